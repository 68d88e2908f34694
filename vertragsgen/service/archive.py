"""`Archive`: the signed contracts of a project, as `vertragsgen archive` keeps them."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from datetime import date
from os import PathLike
from pathlib import Path
from typing import Any

from vertragsgen.archive import exports
from vertragsgen.archive.exports import STATUS_WORDS as STATUS_WORDS
from vertragsgen.archive.exports import SUFFIXES as SUFFIXES
from vertragsgen.archive.filing import FilingResults as FilingResults
from vertragsgen.archive.filing import file_documents
from vertragsgen.archive.lookup import ArchiveLookup
from vertragsgen.archive.overview import OverviewRow, describe_contract, describe_documents
from vertragsgen.archive.records import history_of, open_archive
from vertragsgen.engine.orders.history import ContractHistory, build_history, contract_on
from vertragsgen.engine.orders.order import AnyOrder, AnyRecord, load_layers
from vertragsgen.engine.project.loading import LoadedProject
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.german.dates import format_short_date
from vertragsgen.law.thresholds import find_threshold
from vertragsgen.saving import catch_write_errors, replace_files
from vertragsgen.service import arguments
from vertragsgen.service.arguments import Day, PathArgument, Values, path_argument

_RESTORE = (
    "Er ist gelöscht. War das ein Irrtum, kopieren Sie seinen Ordner aus der Sicherung zurück."
)


class Overview:
    """The contracts as they stand on a day. It yields a dict for each, as it is read."""

    def __init__(
        self, rows: Iterable[tuple[OverviewRow | None, list[Finding]]], day: date, supplier: str
    ) -> None:
        self._rows, self._supplier, self._totals = iter(rows), supplier, exports.Totals()
        self.day = day
        self.findings: list[Finding] = []
        """The findings on the rows that have been read. A damaged contract has no row."""

    def __iter__(self) -> Iterator[OverviewRow]:
        for row, findings in self._rows:
            self.findings += findings
            if row:
                self._totals.add(row)
                yield row

    @property
    def totals(self) -> dict[str, Any]:
        """The sums over the rows that have been read."""
        return self._totals.to_json()

    def save(self, file: PathArgument, *, force: bool = False) -> Path:
        """Read the rows and write them as `.xlsx`, `.csv` or `.ics`.

        An earlier overview is replaced, and any other file only with `force`.
        """
        path = path_argument("file", file)
        arguments.check_choice("file", path.suffix.lower(), SUFFIXES)
        with catch_write_errors(path.parent):
            if path.is_file() and not (force or exports.is_overview(path.read_bytes())):
                text = "Die Datei gibt es schon, und sie ist keine frühere Übersicht."
                mend = "Wählen Sie einen anderen Namen; --force (force=True) überschreibt sie."
                raise VertragsgenError(Finding("datei-vorhanden", text, mend, file=str(path)))
            data = exports.export_overview(self, self.day, path.suffix, self._supplier)
            path.parent.mkdir(parents=True, exist_ok=True)
            replace_files(path.parent, {path.name: data})
        return path


class Archive:
    """A project's archive. It always shows the files as they are now."""

    def __init__(self, root: Path, load: Callable[[], LoadedProject]) -> None:
        self._root, self._store, self._load = root, open_archive(root), load

    def add(self, *documents: AnyRecord, scan: PathArgument | None = None) -> FilingResults:
        """File signed documents: records, PDFs that carry one, or folders of them."""
        sources = arguments.records_argument("documents", documents)
        paper = path_argument("scan", scan) if scan else None
        return file_documents(self._store, self._load().settings.lieferant.firma, sources, paper)

    def import_list(self, table: PathArgument, *, values: Values | None = None) -> FilingResults:
        """File the contracts in a list, which were signed before the supplier had vertragsgen."""
        from vertragsgen.mailing.importing import import_contracts

        assignments = arguments.assignments_argument(values)
        return import_contracts(
            self._store, self._load(), path_argument("table", table), assignments
        )

    def contract(self, number: str) -> ContractHistory:
        """Return a contract with all that followed it, to be passed in place of an order."""
        return history_of(ArchiveLookup(self._root).require_entries(str(number)))

    def overview(
        self, on: Day | None = None, *, search: str = "", offset: int = 0, limit: int | None = None
    ) -> Overview:
        """List the contracts as they stand on a day, or else today, ordered by their numbers."""
        day, project = arguments.day_argument("on", on) or date.today(), self._load()
        arguments.page_arguments(offset, limit)
        rows = (
            self._row(number, day) for number in self._store.numbers(str(search), offset, limit)
        )
        return Overview(rows, day, project.settings.lieferant.firma)

    def count(self, search: str = "") -> int:
        return self._store.count(str(search))

    def show(self, number: str, on: Day | None = None) -> dict[str, Any]:
        """Return a contract's row of the overview, with its documents under `dokumente`."""
        day = arguments.day_argument("on", on) or date.today()
        entries = ArchiveLookup(self._root).require_entries(str(number))
        replaced_by = self._store.replaced_by(str(number))
        row, findings = describe_contract(self._load(), history_of(entries), day, replaced_by)
        documents = list(describe_documents(entries))
        return row | {
            "dokumente": documents,
            "befunde": [finding.to_json() for finding in findings],
        }

    def verify(self) -> list[Finding]:
        """Report every file that is changed, missing or does not belong."""
        return self._store.verify()

    def remove(self, number: str) -> list[Finding]:
        """Erase a contract wholly. Return a warning if it should still have been kept."""
        try:
            history = history_of(self._store.entries(str(number)))
            findings = list(_check_retention(history, date.today()))
        except VertragsgenError:
            text = f"Ob „{number}“ noch aufzubewahren war, sagen die beschädigten Akten nicht."
            findings = [Finding("aufbewahrung", text, _RESTORE, "warnung")]
        self._store.remove(str(number))
        return findings

    def _row(self, number: str, day: date) -> tuple[OverviewRow | None, list[Finding]]:
        try:
            replaced_by = self._store.replaced_by(number)
            history = history_of(self._store.entries(number))
            return describe_contract(self._load(), history, day, replaced_by)
        except VertragsgenError as error:
            return None, list(error.findings)


def overview_of_records(
    project: LoadedProject, contracts: Iterable[AnyOrder], on: Day | None
) -> Overview:
    """List contracts that are each given as a record, or as a list of records."""
    day, listed = arguments.day_argument("on", on) or date.today(), set[str]()
    if isinstance(contracts, bytes | str | PathLike | Mapping) or not isinstance(
        contracts, Iterable
    ):
        text, mend = "Das ist keine Liste von Verträgen.", "Übergeben Sie [akte, …]."
        raise arguments.call_error("contracts", text, mend)

    def describe(records: AnyOrder) -> tuple[OverviewRow | None, list[Finding]]:
        try:
            [first] = load_layers(records)
            history = first if isinstance(first, ContractHistory) else build_history([first])
            row, findings = describe_contract(project, history, day)
        except VertragsgenError as error:
            return None, list(error.findings)
        if (number := row["vertragsnummer"]) in listed or history.data.get("dokument") != "vertrag":
            text = f"Diese Akte zu „{number}“ steht nicht bei den übrigen des Vertrags."
            mend = "Übergeben Sie die Akten jedes Vertrags zusammen, als eine Liste."
            return None, [Finding("akte-passt-nicht", text, mend, file=history.file)]
        listed.add(number)
        return row, findings

    return Overview(map(describe, contracts), day, project.settings.lieferant.firma)


def _check_retention(history: ContractHistory, today: date) -> Iterator[Finding]:
    """Warn within the retention period, which runs from the end of the contract's last year."""
    signed, limit = contract_on(history, date.max), find_threshold("aufbewahrung_jahre", today)
    end = signed.agreed_end or (signed.start if signed.head.ist_vorvertrag else None)
    until = date(end.year + limit.value, 12, 31) if end else None
    if until is None or today <= until:
        why = f"war bis zum {format_short_date(until)} aufzubewahren" if until else "läuft noch"
        text = f"Der Vertrag „{signed.number}“ {why}."
        yield Finding("aufbewahrung", text, _RESTORE, "warnung", norm=limit.norm)
