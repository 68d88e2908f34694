"""What every table format is read into."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from vertragsgen import limits
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.german.errors import BadValueError


@dataclass(frozen=True, slots=True)
class Unreadable:
    """A cell that holds something, but no value that could be trusted."""

    text: str
    mend: str
    rule: str = "zelle"
    spoils_row: bool = False
    """The other cells of its row cannot be trusted either."""

    def error(self) -> BadValueError:
        return BadValueError(self.text, self.mend, self.rule)


@dataclass(frozen=True, slots=True)
class Formatted:
    """A number to which its format adds something: 01067, W-0007, 24 MWh or 4,5 %."""

    number: Decimal
    shown: str
    unit: str = ""

    def __str__(self) -> str:
        return self.shown


@dataclass(frozen=True, slots=True)
class Nested:
    """A part of a JSON order that is no cell, and is handed on as it is."""

    value: object


Cell = str | Decimal | date | bool | Formatted | Nested | Unreadable
"""An empty cell is the empty text, and text is trimmed."""

TOO_LONG = Unreadable(
    "Der Text der Zelle ist zu lang.", f"Kürzen Sie ihn auf {limits.TEXT_LENGTH} Zeichen.", "grenze"
)
ERROR_CELL = Unreadable(
    "Die Zelle zeigt statt eines Werts einen Fehler wie #NV.",
    "Berichtigen Sie die Formel, oder tragen Sie den Wert ein.",
)
ERROR_TEXT = re.compile(
    r"#(?:NV|N/A|(?:WERT|VALUE|BEZUG|REF|ZAHL|NUM|NULL|DIV/0|ÜBERLAUF|SPILL|KALK|CALC)!|NAME\?|#+)"
    r"|(?:Err|Fehler):5\d\d"
)
"""What is left of an error cell in a text file."""


class SheetRow(NamedTuple):
    line: int
    """The row's number as a spreadsheet shows it."""
    cells: Sequence[Cell]
    hidden: bool = False

    def at(self, column: int | None) -> Cell:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


@dataclass(frozen=True, slots=True)
class Sheet:
    rows: Callable[[], Iterator[SheetRow]]
    """Starts anew with each call, and leaves out empty rows."""
    name: str = ""
    hidden: bool = False
    separator: str | None = None
    """Only a text file has one, and only there can cells slip into another column."""


def text_cell(text: str) -> Cell:
    return text.strip() if len(text) <= limits.TEXT_LENGTH else TOO_LONG


def text_of(cell: Cell) -> str:
    """A cell as a label or heading."""
    return "" if isinstance(cell, Unreadable | Nested) else str(cell)


def column_letters(column: int) -> str:
    """A, B, … Z, AA for 0, 1, … 25, 26."""
    higher, letter = divmod(column, 26)
    return (column_letters(higher - 1) if higher else "") + chr(ord("A") + letter)


def damaged(file: str) -> VertragsgenError:
    text = "Die Datei ist beschädigt, mit einem Kennwort geschützt oder keine Tabelle."
    mend = "Speichern Sie sie ohne Kennwort neu als xlsx, ods oder CSV."
    return VertragsgenError(Finding("datei", text, mend, file=file))


def past_limit(file: str, what: str, limit: int, line: int | None = None) -> VertragsgenError:
    text = f"Die Tabelle hat mehr als die erlaubten {limit:,} {what}.".replace(",", ".")
    mend = "Teilen Sie die Tabelle, oder löschen Sie Zellen, die weit abseits stehen."
    return VertragsgenError(Finding("grenze", text, mend, file=file, line=line))
