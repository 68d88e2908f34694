"""Opens the rows of a run, and joins those of a list with the archive."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from pathlib import Path

from msgspec.structs import replace

from vertragsgen.archive.lookup import TAKEOVER, ArchiveLookup
from vertragsgen.archive.record_files import read_if_record
from vertragsgen.engine.orders.record import RecordSource
from vertragsgen.engine.orders.updates import list_updatable_fields
from vertragsgen.engine.project.loading import LoadedProject
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.german.text import join_few
from vertragsgen.inputs.layers import parse_assignments
from vertragsgen.mailing.numbered_list import NUMBER, NumberedList, NumberedRow
from vertragsgen.mailing.plan import BatchPlan
from vertragsgen.mailing.record_rows import RecordRows, as_records
from vertragsgen.tables.customers.party_doubts import UNCLEAR_PARTY
from vertragsgen.tables.customers.splitting import UNCLEAR_NAME

RowSource = Path | Sequence[RecordSource] | None
"""A list or a folder of records, the records themselves, or None for the archive."""
_TARIFF = "tarif"


def open_rows(
    source: RowSource, project: LoadedProject, plan: BatchPlan
) -> "ListRows | RecordRows":
    """Open the rows of a run. Raise VertragsgenError if no row could succeed."""
    job, archive = plan.job, ArchiveLookup(project.root)
    project = job.kind.prepare(project)
    if not (job.kind.needs_order or job.kind.is_contract):
        text = f"„{job.kind.name}“ gilt für keinen einzelnen Kunden."
        raise VertragsgenError(
            Finding("aufruf", text, "Erstellen Sie es mit build.", field="document")
        )
    rows: ListRows | RecordRows
    if isinstance(source, Path) and not _holds_records(source):
        rows = ListRows(source, project, plan, archive)
    else:
        _check_fits_records(plan)
        sources = [source] if isinstance(source, Path) else source
        rows = RecordRows(
            sources, archive, project.settings.lieferant.firma, job.on or date.today()
        )
    if job.kind.follows_signing:
        rows.findings += archive.check_waived_numbers(project)
    return rows


class ListRows:
    """A list's rows. Where the document follows signing, the archive's records join each."""

    def __init__(
        self, table: Path, project: LoadedProject, plan: BatchPlan, archive: ArchiveLookup
    ) -> None:
        kind = plan.job.kind
        self._follows_signing, self._archive = kind.follows_signing, archive
        self._list = NumberedList(table, project, plan.assignments, not kind.follows_signing)
        self.findings = self._list.findings
        self._used_fields = [NUMBER, *list_updatable_fields(project.contract)]
        self._names_party = kind.name == TAKEOVER
        self._used_fields += ["kunde", "optionen"] if self._names_party else []
        if kind.name == "nachtrag":
            text = "Der Nachtrag ändert nur, was --set nennt, und nichts aus den Spalten der Liste."
            self.findings.append(
                Finding("spalte-ignoriert", text, level="hinweis", file=str(table))
            )
        # An office's list may have a column "Tarif" that says something else than a file's name.
        names = sorted(self._list.tariff_names)
        is_file = (n.endswith((".yaml", ".yml")) or project.find_tariff_file(n) for n in names)
        self._ignores_tariffs = bool(names) and not any(is_file)
        if self._ignores_tariffs:
            text = f"Die Spalte „Tarif“ nennt keinen Tarif des Projekts: {join_few(names, 5)}."
            mend = "Sie bleibt unbeachtet. Soll sie gelten, legen Sie die Tarife in „tarife“ ab."
            self.findings.append(Finding("tarif-fehlt", text, mend, "warnung", _TARIFF, str(table)))

    def __len__(self) -> int:
        return len(self._list)

    def settle_numbers(self, in_folder: Callable[[str], bool], keep: bool = False) -> None:
        store = self._archive.store
        if self._follows_signing:
            self._list.exempt_from_register(lambda number: number in store)
        self._list.settle_numbers(lambda number: in_folder(number) or number in store, keep)

    def __iter__(self) -> Iterator[NumberedRow]:
        for row in self._list:
            if self._ignores_tariffs:
                data = {name: value for name, value in row.data.items() if name != _TARIFF}
                findings = tuple(f for f in row.findings if f.field != _TARIFF)
                row = replace(row, data=data, findings=findings)
            yield self._join_archive(row) if self._follows_signing else row

    def _join_archive(self, row: NumberedRow) -> NumberedRow:
        try:
            entries = self._archive.find_entries(row.number) if row.number and row.data else []
        except VertragsgenError as error:
            return replace(row, data={}, findings=row.merge_findings(error.findings))
        if not entries:
            return row
        findings = tuple(
            finding
            for finding in row.findings
            if self._is_used(finding.field)
            and (self._names_party or finding.rule not in (UNCLEAR_NAME, UNCLEAR_PARTY))
        )
        return replace(row, records=as_records(entries), findings=findings)

    def _is_used(self, field: str | None) -> bool:
        """Tell whether a cell counts beside a record. A fault in any other stops no letter."""
        return not field or any(
            f"{field}.".startswith(f"{used}.") or used.startswith(f"{field}.")
            for used in self._used_fields
        )


def _holds_records(path: Path) -> bool:
    try:
        if path.suffix.lower() in (".json", ".pdf") and path.is_file():
            return bool(read_if_record(path))
        return path.is_dir()
    except (OSError, VertragsgenError):  # The reader of lists reports it.
        return False


def _check_fits_records(plan: BatchPlan) -> None:
    """Refuse a run that cannot start from records."""
    if not (plan.job.kind.follows_signing or plan.job.template):
        text = "Aus Akten entstehen nur die Dokumente, die einem Vertrag folgen."
        mend = "Wählen Sie eines mit --document und --on, etwa preisanpassung."
        raise VertragsgenError(Finding("aufruf", text, mend, field="document"))
    if NUMBER in parse_assignments(plan.assignments).data:
        text = "Jeder Vertrag behält die Nummer aus seiner Akte."
        mend = "Für einen einzelnen Vertrag gibt es „vertragsgen build --contract NUMMER“."
        raise VertragsgenError(Finding("aufruf", text, mend, field=NUMBER))
