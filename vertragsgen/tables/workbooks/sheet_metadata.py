"""What a sheet shows beyond its raw values, and the rows that are built from both."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from functools import partial
from itertools import chain, repeat
from math import isfinite
from typing import Any

from vertragsgen import limits
from vertragsgen.tables.cells import (
    ERROR_CELL,
    Cell,
    Sheet,
    SheetRow,
    UnreadableCell,
    make_text_cell,
)
from vertragsgen.tables.errors import catch_parser_errors, check_limit, check_text_size
from vertragsgen.tables.workbooks.formats import CellOverride

RawRows = Callable[[], Iterator[Iterable[Any]]]

NOT_COMPUTED = UnreadableCell(
    "Die Zelle enthält eine Formel, deren Ergebnis nicht gespeichert ist.",
    "Öffnen Sie die Datei in der Tabellenkalkulation, berechnen Sie sie neu und speichern Sie sie.",
)
_TIME_CELL = UnreadableCell(
    "Die Zelle enthält eine Uhrzeit oder Dauer.",
    "Formatieren Sie sie als Text, und geben Sie den Wert neu ein.",
)


@dataclass(slots=True)
class SheetMetadata:
    """A sheet's size, cell overrides, hidden rows and merged cells. Positions count from 0."""

    name: str
    hidden: bool = False
    height: int = 0
    width: int = 0
    characters: int = 0
    overrides: dict[int, dict[int, CellOverride]] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    merged: dict[int, dict[int, tuple[int, int]]] = field(default_factory=dict)
    """The last row and column of each merged cell, by its first row and column."""

    def add_cell(self, row: int, column: int, override: CellOverride | None = None) -> None:
        """Record a filled cell, and grow the sheet to include it."""
        if row >= self.height:
            self.height = row + 1
        if column >= self.width:
            self.width = column + 1
        if override:
            self.overrides.setdefault(row, {})[column] = override

    def add_merge(self, row: int, column: int, last_row: int, last_column: int) -> None:
        if (last_row, last_column) != (row, column):
            self.merged.setdefault(row, {})[column] = last_row, last_column

    def build_sheet(self, values: RawRows, file: str) -> Sheet:
        return Sheet(partial(self._build_rows, values, file), self.name, self.hidden)

    def _build_rows(self, values: RawRows, file: str) -> Iterator[SheetRow]:
        open_merges: dict[int, tuple[int, list[Cell]]] = {}
        with catch_parser_errors(file):
            for row, given in zip(range(self.height), chain(values(), repeat(())), strict=False):
                cells = [_convert_value(value) for value in given]
                cells += [""] * (self.width - len(cells))
                for column, override in self.overrides.get(row, {}).items():
                    if isinstance(override, UnreadableCell):
                        cells[column] = override
                    elif isinstance(number := cells[column], Decimal):
                        cells[column] = override(number)
                if cells.count("") == len(cells):
                    continue
                for column, (last_row, last_column) in self.merged.get(row, {}).items():
                    # Covered cells may keep what they held, which nobody sees any more.
                    if covered := cells[column : last_column + 1]:
                        open_merges[column] = last_row, [covered[0], *[""] * (len(covered) - 1)]
                open_merges = {n: merged for n, merged in open_merges.items() if row <= merged[0]}
                for column, (_, shown) in open_merges.items():
                    cells[column : column + len(shown)] = shown
                yield SheetRow(row + 1, cells, row in self.hidden_rows)


def _convert_value(value: object) -> Cell:
    if isinstance(value, str):
        return make_text_cell(value)
    if isinstance(value, bool):
        return value
    if isinstance(value, int | float):
        # Fifteen digits are what a spreadsheet holds of the number that was typed.
        return Decimal(f"{value:.15g}") if isfinite(value) else ERROR_CELL
    if isinstance(value, date):
        return value.date() if isinstance(value, datetime) else value
    return _TIME_CELL


def check_sheet_sizes(sheets: list[SheetMetadata], file: str) -> None:
    check_limit(sum(s.height * s.width for s in sheets), limits.TABLE_CELLS, "Zellen", file)
    check_limit(max((s.height for s in sheets), default=0), limits.TABLE_LINES, "Zeilen", file)
    check_limit(max((s.width for s in sheets), default=0), limits.TABLE_COLUMNS, "Spalten", file)
    check_text_size(sum(sheet.characters for sheet in sheets), file)
