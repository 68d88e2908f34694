"""The cells, rows and sheets that every table format is read into."""

import re
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from decimal import Decimal

from msgspec import Struct

from vertragsgen import limits
from vertragsgen.german.errors import BadValueError


class UnreadableCell(Struct, frozen=True):
    """A filled cell without a trustworthy value, and the message that says why."""

    text: str
    mend: str
    rule: str = "zelle"
    invalidates_row: bool = False
    """Whether the other cells of its row cannot be trusted either."""

    def error(self) -> BadValueError:
        return BadValueError(self.text, self.mend, self.rule)


class FormattedNumber(Struct, frozen=True):
    """A number whose cell format adds something to it: 01067, W-0007, 24 MWh or 4,5 %."""

    number: Decimal
    shown: str
    unit: str = ""

    def __str__(self) -> str:
        return self.shown


class NestedValue(Struct, frozen=True):
    """A list or object in a JSON order, which is passed on unchanged."""

    value: object


Cell = str | Decimal | date | bool | FormattedNumber | NestedValue | UnreadableCell
"""The value of a cell. Text is stripped, and an empty cell is the empty string."""

_TOO_LONG = UnreadableCell(
    "Der Text der Zelle ist zu lang.", f"Kürzen Sie ihn auf {limits.TEXT_LENGTH} Zeichen.", "grenze"
)
ERROR_CELL = UnreadableCell(
    "Die Zelle zeigt statt eines Werts einen Fehler wie #NV.",
    "Berichtigen Sie die Formel, oder tragen Sie den Wert ein.",
)
ERROR_TEXT = re.compile(
    r"#(?:NV|N/A|(?:WERT|VALUE|BEZUG|REF|ZAHL|NUM|NULL|DIV/0|ÜBERLAUF|SPILL|KALK|CALC)!|NAME\?|#+)"
    r"|(?:Err|Fehler):5\d\d"
)
"""The text that an error cell becomes when a sheet is saved as CSV."""


class SheetRow(Struct, frozen=True):
    line: int
    """The row's number as a spreadsheet shows it."""
    cells: Sequence[Cell]
    hidden: bool = False

    def at(self, column: int | None) -> Cell:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


class Sheet(Struct, frozen=True):
    rows: Callable[[], Iterator[SheetRow]]
    """A function that iterates over the non-empty rows, from the top at each call."""
    name: str = ""
    hidden: bool = False
    separator: str | None = None
    """The separator of a CSV file, the only format in which cells can shift to another column."""


def make_text_cell(text: str) -> Cell:
    return text.strip() if len(text) <= limits.TEXT_LENGTH else _TOO_LONG


def cell_to_text(cell: Cell) -> str:
    """Return the cell's text for use as a label or heading, or "" if it has none."""
    return "" if isinstance(cell, UnreadableCell | NestedValue) else str(cell)


def format_column(column: int) -> str:
    """Name a column as spreadsheets do: A, B, … Z, AA for 0, 1, … 25, 26."""
    higher, letter = divmod(column, 26)
    return (format_column(higher - 1) if higher else "") + chr(ord("A") + letter)
