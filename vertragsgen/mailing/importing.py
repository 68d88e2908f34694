"""Files the contracts in a customer list, which were signed before the supplier had vertragsgen."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from vertragsgen.archive.filing import CONTRACT, FilingResult, FilingResults, file_entries
from vertragsgen.archive.storage.entries import NewEntry
from vertragsgen.archive.storage.store import ArchiveStore
from vertragsgen.engine.documents.imported import build_imported_record, without_customer_defaults
from vertragsgen.engine.orders.order import load_layers
from vertragsgen.engine.orders.record import encode_record
from vertragsgen.engine.project.loading import LoadedProject
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.mailing.numbered_list import NumberedList, NumberedRow

# The term runs from the start of supply, which lists of existing customers often call so.
_START = {"Vertragsbeginn": "lieferbeginn"}


def import_contracts(
    store: ArchiveStore, project: LoadedProject, table: Path, assignments: tuple[str, ...]
) -> FilingResults:
    """File a record for each row. A faulty row stops no other."""
    project = without_customer_defaults(project)
    rows, results = _open_list(table, project, assignments), FilingResults()
    rows.settle_numbers(lambda number: False)
    results.findings = tuple(map(_warn_if_unread, rows.findings))

    def build_entries() -> Iterator[tuple[NewEntry, tuple[NumberedRow, tuple[Finding, ...]]]]:
        for row in rows:
            record, findings = _build_record(project, row, assignments)
            if record and row.number and not row.is_refused:
                yield NewEntry(row.number, CONTRACT, record), (row, findings)
            else:
                results.append(FilingResult(row.number, "abgelehnt", row.merge_findings(findings)))

    for _, (row, findings), status, refusals in file_entries(store, build_entries()):
        results.append(FilingResult(row.number, status, row.merge_findings((*refusals, *findings))))
    return results


def _open_list(table: Path, project: LoadedProject, assignments: tuple[str, ...]) -> NumberedList:
    """Open the list. "Vertragsbeginn" is the start of supply, unless another column gives that."""
    settings = project.settings
    columns = settings.liste.model_copy(update={"spalten": _START | settings.liste.spalten})
    with suppress(VertragsgenError):
        extended = replace(project, settings=settings.model_copy(update={"liste": columns}))
        return NumberedList(table, extended, assignments, gives_numbers=False)
    return NumberedList(table, project, assignments, gives_numbers=False)


def _build_record(
    project: LoadedProject, row: NumberedRow, assignments: tuple[str, ...]
) -> tuple[bytes | None, tuple[Finding, ...]]:
    if not row.data:
        return None, ()
    try:
        record, findings = build_imported_record(project, load_layers(row.data, assignments))
    except VertragsgenError as error:
        return None, error.findings
    return encode_record(record), findings


def _warn_if_unread(finding: Finding) -> Finding:
    """Make a warning of the note on unread columns: one may say that a contract has ended."""
    return replace(finding, level="warnung") if finding.rule == "spalte-ignoriert" else finding
