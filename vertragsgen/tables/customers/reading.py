"""Opens a customer list. The whole file is scanned once before its first row is read."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from vertragsgen import limits
from vertragsgen.findings import Finding, VertragsgenError, raise_on_errors
from vertragsgen.german.text import join_few
from vertragsgen.inputs.encoding import decode
from vertragsgen.inputs.files import read_bytes
from vertragsgen.tables.cells import Cell, SheetRow, format_column
from vertragsgen.tables.customers.columns import (
    read_columns,
    report_inferred_columns,
    report_unread_columns,
)
from vertragsgen.tables.customers.fields import FieldKind
from vertragsgen.tables.customers.headings import HeadingResolver
from vertragsgen.tables.customers.ignored_columns import Descriptions, IgnoredColumnFinder
from vertragsgen.tables.customers.json_records import JsonRecords, looks_like_json
from vertragsgen.tables.customers.layout import ListTable, empty_list_finding, find_table, is_total
from vertragsgen.tables.customers.notation import NotationDetector
from vertragsgen.tables.customers.party_doubts import find_status_columns
from vertragsgen.tables.customers.row_width import RowWidthCheck
from vertragsgen.tables.customers.rows import ListRow, RowReader
from vertragsgen.tables.customers.samples import ColumnSample
from vertragsgen.tables.customers.settings import ListSettings
from vertragsgen.tables.delimited import parse_csv
from vertragsgen.tables.errors import check_limit
from vertragsgen.tables.reading import BINARY_SIGNATURES, parse_binary


class CustomerList:
    """The rows of a list as they were when it was opened. Each iteration parses them again."""

    findings: tuple[Finding, ...]
    """Warnings and notes about the file as a whole."""
    ignored_headings: dict[str, str]
    """By field, the heading of an ignored column that seems to hold its values."""

    def __init__(
        self,
        path: Path,
        headings: HeadingResolver,
        settings: ListSettings,
        open_fields: Descriptions,
    ) -> None:
        file = str(path)
        table, findings = _parse_table(read_bytes(Path(path)), file, headings, settings)
        self._file, self._table = file, table
        self._columns, unread, faults = read_columns(table, headings)
        raise_on_errors(replace(fault, line=table.header.line or None) for fault in faults)
        self._width_check = RowWidthCheck(table)
        self._notation = NotationDetector(settings.zahlenformat, settings.datumsformat)
        self._reader = RowReader(
            file, self._columns, self._notation, settings.anschrift, find_status_columns(unread)
        )
        self._hidden_rows = settings.ausgeblendete_zeilen
        self._length = 0
        filled, remarks = self._scan_rows()
        self.ignored_headings = {}
        with_cells = [sample for number, sample in unread.items() if number in filled]
        ignored = self._report_ignored(with_cells, headings, open_fields)
        inferred = report_inferred_columns(self._columns)
        every = (*findings, *inferred, *ignored, *remarks, *self._notation.report())
        self.findings = tuple(replace(finding, file=file) for finding in every)
        if not self._length:
            raise VertragsgenError([empty_list_finding(), *self.findings])

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[ListRow]:
        for row in self._select_rows():
            if fault := self._width_check.find_fault(row):
                yield self._reader.refuse(row, fault)
            elif self._is_customer(row):
                yield self._reader.read(row)

    def _report_ignored(
        self, unread: list[ColumnSample], headings: HeadingResolver, open_fields: Descriptions
    ) -> list[Finding]:
        """Warn of the ignored columns in whose place a default is used, and list the others."""
        finder = IgnoredColumnFinder(self._columns, headings, open_fields)
        warnings, others = [], []
        for sample in unread:
            if column := finder.find(sample):
                self.ignored_headings.setdefault(column.field, sample.heading)
            if warning := column and finder.warn(column):
                warnings.append(warning)
            else:
                others.append(sample)
        return [*warnings, *report_unread_columns(others, self._columns, headings)]

    def _select_rows(self) -> Iterator[SheetRow]:
        with_hidden = self._hidden_rows != "auslassen"
        return (row for row in self._table.rows() if with_hidden or not row.hidden)

    def _is_customer(self, row: SheetRow) -> bool:
        return any(row.at(column.number) != "" for column in self._columns) and not is_total(row)

    def _scan_rows(self) -> tuple[set[int], list[Finding]]:
        """Count the rows and observe their notation. Return the filled columns and warnings."""
        numbers = [(c.number, c.target.field) for c in self._columns if c.target.kind == "number"]
        dates = [column.number for column in self._columns if column.target.kind == "date"]
        digits = [c.number for c in self._columns if c.target.field.endswith((".plz", ".telefon"))]
        filled: set[int] = set()
        hidden, skipped = [], []
        for row in self._select_rows():
            if not self._width_check.find_fault(row):
                filled.update(n for n, cell in enumerate(row.cells) if cell != "")
                if not self._is_customer(row):
                    skipped.append(row.line)
                    continue
                for column, field in numbers:
                    self._notation.observe_number(field, row.at(column), row.line)
                self._reader.keeps_zeros |= any(_has_leading_zero(row.at(n)) for n in digits)
                for column in dates:
                    self._notation.observe_date(row.at(column), row.line)
            if row.hidden and not self._hidden_rows:
                hidden.append(row.line)
            self._length += 1
            check_limit(self._length, limits.TABLE_ROWS, "Zeilen", self._file)
        table = self._table
        unnamed = [n for n in sorted(filled) if table.header.at(n) == "" and table.nested is None]
        return filled, list(_build_warnings(unnamed, hidden, skipped))


def read_customer_list(
    path: Path,
    settings: ListSettings,
    fields: Mapping[str, FieldKind],
    open_fields: Descriptions | None = None,
) -> CustomerList:
    """Open a list, or refuse it if it cannot be read safely. A bad row only gets findings.

    Ignored columns are compared with `open_fields`: those that take their default if no column
    fills them. Findings on `settings` name a field under `liste` and no file.
    """
    headings = HeadingResolver(fields, settings.spalten)
    try:
        return CustomerList(path, headings, settings, open_fields or {})
    except VertragsgenError as error:
        raise VertragsgenError(replace(f, file=str(path)) for f in error.findings) from None


def _parse_table(
    data: bytes, file: str, headings: HeadingResolver, settings: ListSettings
) -> tuple[ListTable, list[Finding]]:
    if data.startswith(BINARY_SIGNATURES):
        return find_table(parse_binary(data, file, headings.score), headings, settings.blatt, file)
    text = decode(data, file)
    if looks_like_json(text):
        records = JsonRecords(text, file, headings.fields)
        return ListTable(records.header, records.rows, nested=frozenset(records.nested)), []
    return find_table([parse_csv(text, file, headings.score)], headings, settings.blatt, file)


def _has_leading_zero(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.startswith("0") and len(cell) > 4 and cell.isdecimal()


def _build_warnings(unnamed: list[int], hidden: list[int], skipped: list[int]) -> Iterator[Finding]:
    """Warn about columns without a heading, hidden rows that are read, and skipped rows."""
    if unnamed:
        columns = join_few(map(format_column, unnamed))
        text = f"Spalten ohne Überschrift werden nicht gelesen: {columns}."
        mend = "Geben Sie ihnen eine Überschrift, oder leeren Sie sie."
        yield Finding("spalte-ignoriert", text, mend, "warnung")
    if hidden:
        text = f"Auch ausgeblendete Zeilen werden gelesen: {join_few(map(str, hidden))}."
        mend = "Setzen Sie „liste.ausgeblendete_zeilen“ auf lesen oder auslassen."
        yield Finding("zeile-ausgeblendet", text, mend, "warnung")
    if skipped:
        lines = join_few(map(str, skipped))
        text = f"Zeilen mit Summen oder ohne Wert für ein Feld entfallen: {lines}."
        mend = "Ist darunter ein Kunde, prüfen Sie seine Zeile."
        yield Finding("zeile-ignoriert", text, mend, "warnung")
