"""Files the contracts in a customer list, which were signed before the supplier had vertragsgen."""

from collections.abc import Iterator
from pathlib import Path

from vertragsgen.archive.filing import FilingResult, check_entry
from vertragsgen.archive.storage.entries import NewEntry
from vertragsgen.archive.storage.store import ArchiveStore
from vertragsgen.engine.documents.imported import build_imported_record, without_customer_defaults
from vertragsgen.engine.orders.order import layers_of
from vertragsgen.engine.orders.record import encode_record
from vertragsgen.engine.project.loading import LoadedProject
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.mailing.numbered_list import NumberedList, NumberedRow


def import_contracts(
    store: ArchiveStore, project: LoadedProject, table: Path, assignments: tuple[str, ...]
) -> list[FilingResult]:
    """File a record for each row. A faulty row stops no other."""
    project = without_customer_defaults(project)
    rows = NumberedList(table, project, assignments, gives_numbers=False)
    rows.settle_numbers(lambda number: False)
    results: list[FilingResult] = []
    waiting: dict[str, tuple[NumberedRow, tuple[Finding, ...]]] = {}

    def entries() -> Iterator[NewEntry]:
        for row in rows:
            record, findings = None, tuple[Finding, ...]()
            try:
                if row.data:
                    record, findings = build_imported_record(
                        project, layers_of(row.data, assignments)
                    )
            except VertragsgenError as error:
                findings = error.findings
            if record and row.number and not row.is_refused:
                waiting[row.number] = row, findings
                yield NewEntry(row.number, "vertrag", encode_record(record))
            else:
                results.append(FilingResult(row.number, "abgelehnt", row.merge_findings(findings)))

    for entry, status, refusals in store.add(entries(), check_entry):
        row, findings = waiting.pop(entry.number)
        results.append(
            FilingResult(entry.number, status, row.merge_findings((*refusals, *findings)))
        )
    if results:  # The findings on the list as a whole come with its first result.
        first = results[0]
        results[0] = FilingResult(first.number, first.status, (*rows.findings, *first.findings))
    return results
