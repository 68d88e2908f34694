"""The rows of a run over the archive, a folder of records, or records that were passed in."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date

from msgspec.structs import replace

from vertragsgen.archive.lookup import ArchiveLookup
from vertragsgen.archive.record_files import FoundRecord, RecordFinder
from vertragsgen.archive.storage.entries import StoredEntry
from vertragsgen.engine.orders.history import IN_FORCE, build_history, contract_on
from vertragsgen.engine.orders.record import RecordSource, parse_record, read_record_bytes
from vertragsgen.findings import Finding, VertragsgenError, raise_on_errors
from vertragsgen.german.text import join_few
from vertragsgen.mailing.numbered_list import NUMBER, NumberedRow
from vertragsgen.mailing.numbering.allocation import RowNumber, refuse_duplicates
from vertragsgen.mailing.numbering.identity import RowIdentity
from vertragsgen.mailing.plan import Records
from vertragsgen.mailing.storage.ledger import Addressee
from vertragsgen.pricing.grouping import group_by
from vertragsgen.tables.customers.rows import ListRow

_NUMBERS_SHOWN = 8


class RecordRows:
    """One row for each contract that is in force on a day."""

    def __init__(
        self,
        sources: Sequence[RecordSource] | None,
        archive: ArchiveLookup,
        supplier: str,
        day: date,
    ) -> None:
        """Take the contracts from `sources`, or from the archive if there are none."""
        self._store, self._day = archive.store, day
        self._given = {} if sources is None else _find_by_number(sources, supplier)
        numbers = self._store.numbers() if sources is None else sorted(self._given)
        if not numbers:
            text = "Das Archiv ist leer." if sources is None else "Darunter ist kein Vertrag."
            mend = "„vertragsgen archive add“ legt unterschriebene Verträge ab."
            raise VertragsgenError(Finding("datei", text, mend))
        self._customers = {n: customer for n in numbers if (customer := self._find_customer(n))}
        self._claims = [RowNumber(line, number) for line, number in enumerate(self._customers, 1)]
        self.findings: list[Finding] = []
        if left_out := [number for number in numbers if number not in self._customers]:
            text = f"Nicht in Kraft und deshalb nicht dabei: {join_few(left_out, _NUMBERS_SHOWN)}."
            self.findings.append(Finding("nicht-in-kraft", text, level="hinweis"))

    def __len__(self) -> int:
        return len(self._claims)

    def settle_numbers(self, in_folder: Callable[[str], bool], keep: bool = False) -> None:
        refuse_duplicates(self._claims, range(len(self) + 1))

    def __iter__(self) -> Iterator[NumberedRow]:
        for position, (number, customer) in enumerate(self._customers.items()):
            source = ListRow(position + 1, {NUMBER: number}, (), f"Vertrag {number}", {})
            row = NumberedRow(position, source, number, source.data, (), (), signed_by=customer)
            findings = self._claims[position].findings
            if number in self._given and number not in self._store:
                findings += tuple(f for found in self._given[number] for f in found.warnings)
            try:
                row = replace(row, records=self._read_records(number))
            except VertragsgenError as error:
                row, findings = replace(row, data={}), (*findings, *error.findings)
            yield replace(row, findings=row.merge_findings(findings))

    def _read_records(self, number: str) -> Records:
        """Return the given records with the archive's, which may know of later documents."""
        given = (
            (each.file, read_record_bytes(each.source)) for each in self._given.get(number, ())
        )
        return (*as_records(self._store.entries(number)), *given)

    def _find_customer(self, number: str) -> Addressee | None:
        """Return the customer, or None if the contract is not in force."""
        try:
            records = (parse_record(data, file) for file, data in self._read_records(number))
            signed = contract_on(build_history(records), self._day)
        except VertragsgenError:  # The row will report it.
            return Addressee()
        customer = RowIdentity.of(signed.order.data.get("kunde"), None)
        in_force = signed.status(self._day) in IN_FORCE
        return Addressee(customer.name, customer.plz, customer.ort) if in_force else None


def as_records(entries: Sequence[StoredEntry]) -> Records:
    return tuple((str(entry.record_path), entry.record) for entry in entries)


def _find_by_number(sources: Sequence[RecordSource], supplier: str) -> dict[str, list[FoundRecord]]:
    """Group the records of contracts and of the documents that change them."""
    finder = RecordFinder(supplier)
    found = [each for each in finder.find(sources) if each.document == "vertrag" or each.day]
    # A damaged record may be any contract's Nachtrag, so no row can be trusted.
    raise_on_errors(finding for refusal in finder.refusals for finding in refusal)
    return group_by((each.number, each) for each in found)
