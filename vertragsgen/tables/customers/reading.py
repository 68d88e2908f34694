"""Opens a customer list. The whole file is looked through once before its first row is read."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from vertragsgen import limits
from vertragsgen.findings import Finding, VertragsgenError, raise_on_errors
from vertragsgen.german.text import a_few
from vertragsgen.inputs.encoding import decode
from vertragsgen.inputs.files import read_bytes
from vertragsgen.tables.cells import SheetRow, column_letters, past_limit
from vertragsgen.tables.customers.columns import read_columns, unread_columns
from vertragsgen.tables.customers.fields import FieldKind
from vertragsgen.tables.customers.headings import Headings
from vertragsgen.tables.customers.json_records import JsonRecords, looks_like_json
from vertragsgen.tables.customers.layout import Table, empty_list, find_table, is_total
from vertragsgen.tables.customers.rows import ListRow, RowReader
from vertragsgen.tables.customers.settings import ListSettings
from vertragsgen.tables.customers.shape import Shape
from vertragsgen.tables.customers.values.spellings import Spellings
from vertragsgen.tables.reading import is_binary, sheets_in, text_sheet


class CustomerList:
    """The rows as the file had them when it was opened. Each iteration reads them anew."""

    findings: tuple[Finding, ...]
    """Warnings and notes about the file as a whole."""

    def __init__(
        self,
        file: str,
        table: Table,
        headings: Headings,
        settings: ListSettings,
        findings: Iterable[Finding],
    ) -> None:
        self._file, self._table = file, table
        self._columns, unread, faults = read_columns(
            table.head, table.units, headings, table.nested
        )
        raise_on_errors(replace(fault, line=table.head.line or None) for fault in faults)
        self._shape = Shape(table)
        self._spellings = Spellings(settings.zahlenformat, settings.datumsformat)
        self._reader = RowReader(file, self._columns, self._spellings, settings.anschrift)
        self._hidden_rows = settings.ausgeblendete_zeilen
        self._length = 0
        filled, remarks = self._look_through()
        ignored = unread_columns([h for n, h in unread.items() if n in filled], headings)
        headless = [n for n in sorted(filled) if table.head.at(n) == "" and table.nested is None]
        every = (*findings, *ignored, *_headless(headless), *remarks, *self._spellings.findings())
        self.findings = tuple(replace(finding, file=file) for finding in every)
        if not self._length:
            raise VertragsgenError([empty_list(), *self.findings])

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[ListRow]:
        for row in self._wanted_rows():
            if fault := self._shape.fault(row):
                yield self._reader.refused(row, fault)
            elif self._is_customer(row):
                yield self._reader.read(row)

    def _wanted_rows(self) -> Iterator[SheetRow]:
        with_hidden = self._hidden_rows != "auslassen"
        return (row for row in self._table.rows() if with_hidden or not row.hidden)

    def _is_customer(self, row: SheetRow) -> bool:
        return any(row.at(column.number) != "" for column in self._columns) and not is_total(row)

    def _look_through(self) -> tuple[set[int], list[Finding]]:
        """Counts the rows and gathers evidence. Gives the columns that hold anything."""
        numbers = [(c.number, c.target.field) for c in self._columns if c.target.kind == "number"]
        dates = [column.number for column in self._columns if column.target.kind == "date"]
        filled: set[int] = set()
        hidden, left_out = [], []
        for row in self._wanted_rows():
            if not self._shape.fault(row):
                filled.update(n for n, cell in enumerate(row.cells) if cell != "")
                if not self._is_customer(row):
                    left_out.append(row.line)
                    continue
                for column, field in numbers:
                    self._spellings.see_number(field, row.at(column), row.line)
                for column in dates:
                    self._spellings.see_date(row.at(column), row.line)
            if row.hidden and not self._hidden_rows:
                hidden.append(row.line)
            self._length += 1
            if self._length > limits.TABLE_ROWS:
                raise past_limit(self._file, "Zeilen", limits.TABLE_ROWS)
        return filled, [*_hidden(hidden), *_left_out(left_out)]


def read_customer_list(
    path: Path, settings: ListSettings, fields: Mapping[str, FieldKind]
) -> CustomerList:
    """Refuses a file that cannot be read safely as a whole. A bad row only gets findings.

    Findings on `settings` name a field under `liste` and no file.
    """
    file, headings = str(path), Headings(fields, settings.spalten)
    try:
        table, findings = _open(read_bytes(Path(path)), file, headings, settings)
        return CustomerList(file, table, headings, settings, findings)
    except VertragsgenError as error:
        raise VertragsgenError(replace(f, file=file) for f in error.findings) from None


def _open(
    data: bytes, file: str, headings: Headings, settings: ListSettings
) -> tuple[Table, list[Finding]]:
    if is_binary(data):
        return find_table(sheets_in(data, file, headings.score), headings, settings.blatt, file)
    text = decode(data, file)
    if looks_like_json(text):
        records = JsonRecords(text, file, headings.fields)
        return Table(records.head, records.rows, nested=frozenset(records.nested)), []
    return find_table([text_sheet(text, file, headings.score)], headings, settings.blatt, file)


def _headless(columns: list[int]) -> Iterator[Finding]:
    if columns:
        text = (
            f"Spalten ohne Überschrift werden nicht gelesen: {a_few(map(column_letters, columns))}."
        )
        mend = "Geben Sie ihnen eine Überschrift, oder leeren Sie sie."
        yield Finding("spalte-ignoriert", text, mend, "warnung")


def _hidden(lines: list[int]) -> Iterator[Finding]:
    if lines:
        text = f"Auch ausgeblendete Zeilen werden gelesen: {a_few(map(str, lines))}."
        mend = "Setzen Sie „liste.ausgeblendete_zeilen“ auf lesen oder auslassen."
        yield Finding("zeile-ausgeblendet", text, mend, "warnung")


def _left_out(lines: list[int]) -> Iterator[Finding]:
    if lines:
        text = f"Zeilen mit Summen oder ohne Wert für ein Feld entfallen: {a_few(map(str, lines))}."
        mend = "Ist darunter ein Kunde, prüfen Sie seine Zeile."
        yield Finding("zeile-ignoriert", text, mend, "warnung")
