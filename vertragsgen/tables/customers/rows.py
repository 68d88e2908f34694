"""Converts one row of a customer list into an order."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import lru_cache, partial
from typing import Any

from msgspec import Struct, structs

from vertragsgen.findings import Finding, Level
from vertragsgen.german.dates import format_short_date
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.inputs.identifiers import GERMANY, read_country
from vertragsgen.tables.cells import Cell, SheetRow, UnreadableCell
from vertragsgen.tables.customers.columns import ListColumn
from vertragsgen.tables.customers.headings import ColumnTarget
from vertragsgen.tables.customers.nesting import arrange_people, nest_values
from vertragsgen.tables.customers.notation import NotationDetector
from vertragsgen.tables.customers.party_doubts import check_employer, check_status
from vertragsgen.tables.customers.splitting import CellSplitter
from vertragsgen.tables.customers.values import is_date_serial, read_cell


class ListRow(Struct, frozen=True):
    """The order in one row of a list, with the findings from reading it."""

    line: int
    """The row's number as the spreadsheet shows it."""
    data: Mapping[str, Any]
    """The order, without empty and unreadable cells. Empty if no cell of the row can be trusted."""
    findings: tuple[Finding, ...]
    file: str
    headings: Mapping[str, str]
    """The heading of the column that fills each field."""

    def locate(self, finding: Finding) -> Finding:
        """Add this file, line and the field's column to a finding, unless it has a file already."""
        if finding.file:
            return finding
        field = finding.field or ""
        while field and field not in self.headings:
            field = field.rpartition(".")[0]
        text = _prefix_column(self.headings[field], finding.text) if field else finding.text
        return replace(finding, text=text, file=self.file, line=self.line)


class RowReader:
    """A reader for the rows of one list, which holds what they all share."""

    def __init__(
        self,
        file: str,
        columns: list[ListColumn],
        notation: NotationDetector,
        address: str | None,
        status_columns: Mapping[int, str],
    ) -> None:
        self.file, self.address, self.status_columns = file, address, status_columns
        self.keeps_zeros = False
        """Whether other numbers in the list begin with a zero, so that none was lost."""
        self._read_cell = partial(read_cell, notation=notation)
        self._read_text = lru_cache(maxsize=2048)(self._read_cell)
        self.columns = sorted(columns, key=lambda c: (c.target.is_fallback, c.target.part))
        self.headings = {c.target.field: c.heading for c in self.columns[::-1] if not c.target.part}

    def read_value(self, cell: Cell, target: ColumnTarget) -> object | None:
        """Read a cell. Texts recur and are cached, but not lists, which their row may change."""
        recurs = isinstance(cell, str) and target.kind not in ("choices", "list")
        return self._read_text(cell, target) if recurs else self._read_cell(cell, target)

    def refuse(self, row: SheetRow, fault: UnreadableCell) -> ListRow:
        finding = Finding(fault.rule, fault.text, fault.mend, file=self.file, line=row.line)
        return ListRow(row.line, {}, (finding,), self.file, {})

    def read(self, row: SheetRow) -> ListRow:
        return _OrderBuilder(self, row).build()


class _OrderBuilder:
    """The values and findings that are collected while one row is read."""

    def __init__(self, reader: RowReader, row: SheetRow) -> None:
        self._reader, self._row = reader, row
        self._headings = dict(reader.headings)
        self._findings: list[Finding] = []
        self._values: dict[str, Any] = {}
        self._failed: set[str] = set()

    def build(self) -> ListRow:
        by_field: dict[str, list[tuple[ListColumn, object]]] = {}
        for column in self._select_columns():
            if (value := self._read_column(column)) is not None:
                by_field.setdefault(column.target.field, []).append((column, value))
        self._reassign_second_name(by_field)
        for field, found in by_field.items():
            if field not in self._failed:
                self._join_columns(field, found)
        for group in ("kunde", "objekt"):
            self._restore_postcode(group)
        targets = {field: found[0][0].target for field, found in by_field.items()}
        layouts = {field: target.layout for field, target in targets.items()}
        doubts = [
            *CellSplitter(self._values, self._headings, layouts).split(),
            *check_employer(self._values, targets),
            *check_status(self._values, self._row, self._reader.status_columns),
        ]
        arrange_people(self._values, self._headings)
        data, faults = nest_values(self._values, self._failed)
        row = ListRow(self._row.line, data, (), self._reader.file, self._headings)
        return structs.replace(
            row, findings=(*self._findings, *map(row.locate, (*doubts, *faults)))
        )

    def _reassign_second_name(self, by_field: dict[str, list[tuple[ListColumn, object]]]) -> None:
        """Treat "Name 2" as an address line such as "c/o Berg" if the row has no second person."""
        for field, [(column, _), *_] in list(by_field.items()):
            if other := column.target.alternative:
                person = field.rpartition(".")[0]
                if sum(name.startswith(person) for name in (*by_field, *self._failed)) == 1:
                    by_field.setdefault(other, []).extend(by_field.pop(field))

    def _select_columns(self) -> list[ListColumn]:
        filled = [c for c in self._reader.columns if self._row.at(c.number) != ""]
        # Outlook fills in the country of an address that is otherwise empty.
        addresses = {
            column.target.address: column
            for column in filled
            if column.target.address and column.target.field != "kunde.land"
        }
        chosen = next(iter(addresses)) if len(addresses) == 1 else self._reader.address
        if len(addresses) > 1 and not chosen:
            text = "Die Zeile hat eine private und eine geschäftliche Anschrift."
            mend = "Setzen Sie „liste.anschrift“ in vertragsgen.yaml auf privat oder geschaeftlich."
            self._report(addresses["privat"], "anschrift-mehrdeutig", text, mend)
            # Either address will do for the row's other checks; without one, it would be missing.
            chosen = "privat"
        return [column for column in filled if column.target.address in (None, chosen)]

    def _read_column(self, column: ListColumn) -> object | None:
        cell, target = self._row.at(column.number), column.target
        try:
            value = self._reader.read_value(cell, target)
        except BadValueError as error:
            self._report(column, error.rule, error.text, error.mend)
            return None
        if target.field == "kunde.telefon" and isinstance(cell, Decimal):
            text = f"{quoted(value)} ist als Zahl gespeichert, ohne führende Null, und entfällt."
            self._report(column, "zelle", text, "Formatieren Sie die Spalte als Text.", "warnung")
            return None
        if isinstance(value, date) and is_date_serial(cell):
            text = f"Die Zahl {cell} wird als Datum gelesen: {format_short_date(value)}."
            self._report(column, "zelle", text, "Formatieren Sie die Spalte als Datum.", "warnung")
        return value

    def _join_columns(self, field: str, found: list[tuple[ListColumn, object]]) -> None:
        """Join a field's columns into one value: street and house number, or one value twice."""
        parts: dict[int, object] = {}
        for column, value in found:
            target = column.target
            if target.part not in parts:
                parts[target.part] = value
                if not target.part:
                    self._headings[field] = column.heading
            elif parts[target.part] != value and not target.is_fallback:
                text = f"{quoted(value)} widerspricht {quoted(parts[target.part])} im selben Feld."
                self._report(column, "spalte-doppelt", text, "Leeren Sie eine Zelle.")
                return
        column, last = found[-1]
        if set(parts) == {0}:
            self._values[field] = parts[0]
        elif not isinstance(main := parts.get(0), str):
            text = f"{quoted(last)} steht allein, ohne Straße oder Namen."
            self._report(column, "feld-fehlt", text, "Füllen Sie beide Spalten.")
        elif 1 in parts and re.search(r"\d ?[a-zA-Z]?$", main) and not _is_numbered_road(main):
            text = f"{quoted(main)} endet schon mit einer Hausnummer."
            mend = "Schreiben Sie die Hausnummer nur in eine der beiden Spalten."
            self._report(column, "spalte-doppelt", text, mend)
        else:
            self._values[field] = " ".join(str(parts[place]) for place in sorted(parts))

    def _restore_postcode(self, group: str) -> None:
        """Restore the zero that spreadsheets drop from 01067. Abroad, four digits are complete."""
        field, country = f"{group}.plz", f"{group}.land"
        found = re.fullmatch(r"([1-9][0-9]{3,4})(?:[.,]0+)?", str(self._values.get(field)))
        if not found:
            return
        self._values[field] = found[1]
        with suppress(BadValueError):
            is_german = read_country(self._values.get(country, GERMANY)) == GERMANY
            if len(found[1]) == 4 and is_german and country not in self._failed:
                self._values[field] = f"0{found[1]}"
                text = f"{found[1]} wird als 0{found[1]} gelesen."
                mend = "Für eine Anschrift im Ausland geben Sie das Land an."
                column = ListColumn(0, self._headings[field], ColumnTarget(field, "text"))
                is_text = found[1] in self._row.cells
                level: Level = "warnung" if is_text and self._reader.keeps_zeros else "hinweis"
                self._report(column, "plz-ergaenzt", text, mend, level)

    def _report(
        self, column: ListColumn, rule: str, text: str, mend: str, level: Level = "fehler"
    ) -> None:
        field, text = column.target.field, _prefix_column(column.heading, text)
        file, line = self._reader.file, self._row.line
        self._findings.append(Finding(rule, text, mend, level, field, file, line))
        if level == "fehler":
            self._failed.add(field)


def _prefix_column(heading: str, text: str) -> str:
    return f"Spalte {quoted(heading)}: {text}"


def _is_numbered_road(street: str) -> bool:
    """Recognise streets such as Berlin's "Straße 12", Mannheim's "Q 7" and "An der B 96"."""
    return bool(re.fullmatch(r"(?:Straße|Strasse|Str\.|Weg|(?:.* )?[A-U]) ?\d+", street))
