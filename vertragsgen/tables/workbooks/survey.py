"""What a sheet shows beyond its bare values, and the rows that result from both."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from functools import partial
from itertools import chain, repeat
from math import isfinite
from typing import Any

from vertragsgen import limits
from vertragsgen.findings import VertragsgenError
from vertragsgen.tables.cells import (
    ERROR_CELL,
    Cell,
    Sheet,
    SheetRow,
    Unreadable,
    damaged,
    past_limit,
    text_cell,
)
from vertragsgen.tables.workbooks.formats import Mark
from vertragsgen.tables.workbooks.measuring import check_text_size

Values = Callable[[], Iterator[Iterable[Any]]]

NOT_COMPUTED = Unreadable(
    "Die Zelle enthält eine Formel, deren Ergebnis nicht gespeichert ist.",
    "Öffnen Sie die Datei in der Tabellenkalkulation, berechnen Sie sie neu und speichern Sie sie.",
)
_TIME = Unreadable(
    "Die Zelle enthält eine Uhrzeit oder Dauer.",
    "Formatieren Sie sie als Text, und geben Sie den Wert neu ein.",
)


@dataclass(slots=True)
class Survey:
    """Rows and columns count from 0."""

    name: str
    hidden: bool = False
    height: int = 0
    width: int = 0
    characters: int = 0
    marks: dict[int, dict[int, Mark]] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    merged: dict[int, dict[int, tuple[int, int]]] = field(default_factory=dict)
    """By first row and column, the last row and column that a merged cell covers."""

    def note(self, row: int, column: int, mark: Mark | None = None) -> None:
        """Notes a filled cell."""
        if row >= self.height:
            self.height = row + 1
        if column >= self.width:
            self.width = column + 1
        if mark:
            self.marks.setdefault(row, {})[column] = mark

    def merge(self, row: int, column: int, last_row: int, last_column: int) -> None:
        if (last_row, last_column) != (row, column):
            self.merged.setdefault(row, {})[column] = last_row, last_column

    def sheet(self, values: Values, file: str) -> Sheet:
        return Sheet(partial(self._rows, values, file), self.name, self.hidden)

    def _rows(self, values: Values, file: str) -> Iterator[SheetRow]:
        covering: dict[int, tuple[int, list[Cell]]] = {}
        with failing_as_damaged(file):
            for row, given in zip(range(self.height), chain(values(), repeat(())), strict=False):
                cells = [_cell(value) for value in given]
                cells += [""] * (self.width - len(cells))
                for column, mark in self.marks.get(row, {}).items():
                    if isinstance(mark, Unreadable):
                        cells[column] = mark
                    elif isinstance(number := cells[column], Decimal):
                        cells[column] = mark(number)
                if cells.count("") == len(cells):
                    continue
                for column, (last_row, last_column) in self.merged.get(row, {}).items():
                    # Covered cells may keep what they held, which nobody sees any more.
                    if covered := cells[column : last_column + 1]:
                        covering[column] = last_row, [covered[0], *[""] * (len(covered) - 1)]
                covering = {n: merged for n, merged in covering.items() if row <= merged[0]}
                for column, (_, shown) in covering.items():
                    cells[column : column + len(shown)] = shown
                yield SheetRow(row + 1, cells, row in self.hidden_rows)


def _cell(value: object) -> Cell:
    if isinstance(value, str):
        return text_cell(value)
    if isinstance(value, bool):
        return value
    if isinstance(value, int | float):
        # Fifteen digits are what a spreadsheet holds of the number that was typed.
        return Decimal(f"{value:.15g}") if isfinite(value) else ERROR_CELL
    if isinstance(value, date):
        return value.date() if isinstance(value, datetime) else value
    return _TIME


def check_size(surveys: list[Survey], file: str) -> None:
    if sum(survey.height * survey.width for survey in surveys) > limits.TABLE_CELLS:
        raise past_limit(file, "Zellen", limits.TABLE_CELLS)
    if any(survey.height > limits.TABLE_LINES for survey in surveys):
        raise past_limit(file, "Zeilen", limits.TABLE_LINES)
    if any(survey.width > limits.TABLE_COLUMNS for survey in surveys):
        raise past_limit(file, "Spalten", limits.TABLE_COLUMNS)
    check_text_size(sum(survey.characters for survey in surveys), file)


@contextmanager
def failing_as_damaged(file: str) -> Iterator[None]:
    """Parsers of binary formats fail on damaged input with every kind of exception."""
    try:
        yield
    except VertragsgenError:
        raise
    except BaseException as error:
        # A panic in calamine derives from BaseException, and its class cannot be imported.
        if isinstance(error, Exception) or type(error).__name__ == "PanicException":
            raise damaged(file) from None
        raise
