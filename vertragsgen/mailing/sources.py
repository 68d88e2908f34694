"""The rows of a run: those of a list, or one for each contract in the archive or a folder."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date
from pathlib import Path

from msgspec.structs import replace

from vertragsgen.archive.records import find_record_files, number_of, open_archive, read_if_record
from vertragsgen.archive.storage.store import ArchiveStore
from vertragsgen.engine.orders.history import IN_FORCE, build_history, contract_on
from vertragsgen.engine.orders.record import is_record, parse_record, read_record_bytes
from vertragsgen.engine.project.loading import LoadedProject
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.german.text import join_few
from vertragsgen.inputs.source import Source
from vertragsgen.mailing.numbered_list import NUMBER, NumberedList, NumberedRow
from vertragsgen.mailing.numbering.allocation import RowNumber, refuse_duplicates
from vertragsgen.mailing.numbering.identity import RowIdentity
from vertragsgen.mailing.plan import BatchPlan, Records
from vertragsgen.mailing.storage.ledger import Addressee
from vertragsgen.tables.customers.rows import ListRow

RowSource = Path | Sequence[Path | bytes] | None
"""A list or a folder of records, the records themselves, or None for the archive."""


def open_rows(
    source: RowSource, project: LoadedProject, plan: BatchPlan
) -> "ListRows | RecordRows":
    """Open the rows of a run. Raise VertragsgenError if no row could succeed."""
    kind, store = plan.job.kind, open_archive(project.root)
    project = kind.prepare(project)
    if not (kind.needs_order or kind.is_contract):
        text, mend = (
            f"„{kind.name}“ gilt für keinen einzelnen Kunden.",
            "Erstellen Sie es mit build.",
        )
        raise VertragsgenError(Finding("aufruf", text, mend, field="document"))
    if isinstance(source, Path) and not source.is_dir() and not _is_record_file(source):
        return ListRows(source, project, plan, store)
    if not (kind.follows_signing or plan.job.template):
        text = "Aus Akten entstehen nur die Dokumente, die einem Vertrag folgen."
        mend = "Wählen Sie eines mit --document und --on, etwa preisanpassung."
        raise VertragsgenError(Finding("aufruf", text, mend, field="document"))
    return RecordRows(source, store, plan.job.on or date.today())


class ListRows:
    """A list's rows. Where the document follows signing, the archive's records join each."""

    def __init__(
        self, table: Path, project: LoadedProject, plan: BatchPlan, store: ArchiveStore
    ) -> None:
        self._follows_signing, self._store = plan.job.kind.follows_signing, store
        self._list = NumberedList(table, project, plan.assignments, not self._follows_signing)
        self.findings, names = self._list.findings, sorted(self._list.tariff_names)
        # An office's list may have a column "Tarif" that says something else than a file's name.
        is_file = (n.endswith((".yaml", ".yml")) or project.find_tariff_file(n) for n in names)
        self._ignores_tariffs = bool(names) and not any(is_file)
        if self._ignores_tariffs:
            text = f"Die Spalte „Tarif“ nennt keinen Tarif des Projekts: {join_few(names, 5)}."
            mend = "Sie bleibt unbeachtet. Soll sie gelten, legen Sie die Tarife in „tarife“ ab."
            self.findings.append(Finding("tarif-fehlt", text, mend, "warnung", "tarif", str(table)))

    def __len__(self) -> int:
        return len(self._list)

    def settle_numbers(self, in_folder: Callable[[str], bool], keep: bool = False) -> None:
        self._list.settle_numbers(lambda number: in_folder(number) or number in self._store, keep)

    def __iter__(self) -> Iterator[NumberedRow]:
        for row in self._list:
            if self._ignores_tariffs:
                row = replace(row, data={k: v for k, v in row.data.items() if k != "tarif"})
            if self._follows_signing and row.number and row.data:
                try:
                    row = replace(row, records=_archived(self._store, row.number))
                except VertragsgenError as error:
                    row = replace(row, data={}, findings=row.merge_findings(error.findings))
            yield row


class RecordRows:
    """One row for each contract that is in force on a day."""

    def __init__(self, source: RowSource, store: ArchiveStore, day: date) -> None:
        self._store, self._day = store, day
        self._name = (
            "Archiv" if source is None else str(source) if isinstance(source, Path) else "Akten"
        )
        self.findings: list[Finding] = []
        self._given = {} if source is None else _group_by_number(source)
        numbers = store.numbers() if source is None else sorted(self._given)
        described = ((number, self._describe(number)) for number in numbers)
        self._rows = [(number, to) for number, to in described if to]
        self._numbers = [RowNumber(line, number) for line, (number, _) in enumerate(self._rows, 1)]
        if not numbers:
            text, mend = "Hier liegt kein Vertrag.", "„vertragsgen archive add“ legt Verträge ab."
            raise VertragsgenError(Finding("datei", text, mend, file=self._name))
        if left_out := len(numbers) - len(self._rows):
            text = (
                f"Nicht in Kraft und deshalb nicht dabei: {left_out} von {len(numbers)} Verträgen."
            )
            self.findings.append(Finding("nicht-in-kraft", text, level="hinweis", file=self._name))

    def __len__(self) -> int:
        return len(self._rows)

    def settle_numbers(self, in_folder: Callable[[str], bool], keep: bool = False) -> None:
        refuse_duplicates(self._numbers, range(len(self._rows) + 1))

    def __iter__(self) -> Iterator[NumberedRow]:
        for position, (number, to) in enumerate(self._rows):
            source = ListRow(position + 1, {NUMBER: number}, (), self._name, {})
            findings = tuple(map(source.locate, self._numbers[position].findings))
            row = NumberedRow(position, source, number, source.data, findings, (), signed_by=to)
            try:
                yield replace(row, records=self._records(number))
            except VertragsgenError as error:
                yield replace(row, data={}, findings=row.merge_findings(error.findings))

    def _records(self, number: str) -> Records:
        """Return the given records with the archive's, which may know of later documents."""
        given = (
            (str(each), read_record_bytes(each)) if isinstance(each, Path) else ("Akte", each)
            for each in self._given.get(number, ())
        )
        return (*_archived(self._store, number), *given)

    def _describe(self, number: str) -> Addressee | None:
        """Return the customer, or None if the contract is not in force."""
        try:
            history = build_history(
                parse_record(data, file) for file, data in self._records(number)
            )
            signed = contract_on(history, self._day)
        except VertragsgenError:  # The row will report it.
            return Addressee()
        customer = RowIdentity.of(signed.order.data.get("kunde"), None)
        in_force = signed.status(self._day) in IN_FORCE
        return Addressee(customer.name, customer.plz, customer.ort) if in_force else None


def _archived(store: ArchiveStore, number: str) -> Records:
    return tuple((str(entry.record_path), entry.record) for entry in store.entries(number))


def _is_record_file(path: Path) -> bool:
    if path.suffix.lower() not in (".json", ".pdf") or not path.is_file():
        return False
    try:
        return bool(read_if_record(path))
    except VertragsgenError:  # The reader of lists reports it.
        return False


def _group_by_number(source: Path | Sequence[Path | bytes]) -> dict[str, list[Path | bytes]]:
    """Group the records of contracts and of the documents that change them."""
    groups: dict[str, list[Path | bytes]] = {}
    for each, record in _read_records(source):
        is_contract = (
            record.data.get("dokument") == "vertrag" and record.data.get("modus") != "blanko"
        )
        if (is_contract or "gilt_ab" in record.data) and (number := number_of(record)):
            groups.setdefault(number, []).append(each)
    return groups


def _read_records(source: Path | Sequence[Path | bytes]) -> Iterable[tuple[Path | bytes, Source]]:
    if isinstance(source, Path) and source.is_dir():
        found = ((path, read_if_record(path)) for path in find_record_files(source))
        yield from ((path, read[1]) for path, read in found if read)
        return
    for each in [source] if isinstance(source, Path) else source:
        data, name = (
            (read_record_bytes(each), str(each)) if isinstance(each, Path) else (each, "Akte")
        )
        if not is_record(record := parse_record(data, name)):
            mend = "Übergeben Sie Akten, oder den Pfad einer Kundenliste."
            raise VertragsgenError(Finding("datei", "Das ist keine Vertragsakte.", mend, file=name))
        yield each, record
