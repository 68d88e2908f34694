"""Parses the periods, base years and values of index files."""

import re
from decimal import Decimal
from functools import lru_cache

from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.german.numbers import parse_number
from vertragsgen.german.text import clean_text
from vertragsgen.tables.cells import Cell, FormattedNumber, UnreadableCell, cell_to_text

NO_VALUE = frozenset({"", "...", "…", ".", "x", "/", "-", "–"})
_BASE = re.compile(r"(?<!\d)((?:19|20)\d\d) ?= ?100(?!\d)")
_YEAR = re.compile(r"(?:19|2[01])\d\d")
_PERIOD = re.compile(rf"({_YEAR.pattern})(?:-(?:(0?[1-9]|1[0-2])|(Q[1-4])))?", re.ASCII)
_FLAGGED = re.compile(r"\((.*\d)\)|(.*\d) ?([eprs])")
# Provisional, estimated, and of limited worth.
_NOT_FINAL = ("p", "s", "()")
_MONTHS = (
    "januar februar märz april mai juni juli august september oktober november dezember",
    "january february march april may june july august september october november december",
)
_PARTS_OF_YEAR = {
    **{name: f"{n:02}" for names in _MONTHS for n, name in enumerate(names.split(), 1)},
    **{name[:3]: f"{n:02}" for names in _MONTHS for n, name in enumerate(names.split(), 1)},
    "maerz": "03",
    "mrz": "03",
    **{f"monat{n:02}": f"{n:02}" for n in range(1, 13)},
    **{
        spelling: f"Q{n}"
        for n, ordinal in enumerate(("1st", "2nd", "3rd", "4th"), 1)
        for spelling in (f"quart{n}", f"{n}.quartal", f"{ordinal}quarter", f"quarter{n}")
    },
}


def find_base(text: str) -> str | None:
    found = _BASE.search(" ".join(text.split()))
    return f"{found[1]}=100" if found else None


def strip_base(label: str) -> str:
    """Remove "(2020=100)" from a label."""
    return re.sub(rf",? ?\(?{_BASE.pattern}\)?", "", label).strip()


def read_base(text: str) -> str:
    """Read a base year, written as "2020=100" or "2020"."""
    base = find_base(text) or find_base(f"{text}=100")
    if not base:
        raise BadValueError(f"{quoted(text)} ist kein Basisjahr.", "Schreiben Sie etwa 2020=100.")
    return base


def is_year(text: str) -> bool:
    return text.isascii() and bool(_YEAR.fullmatch(text))


@lru_cache(maxsize=1024)
def parse_part_of_year(text: str) -> str | None:
    """Convert the name or GENESIS code of a month or quarter to "10" or "Q4", else None."""
    return _PARTS_OF_YEAR.get("".join(clean_text(text).lower().split()))


def is_period(cell: Cell) -> bool:
    return bool(_PERIOD.fullmatch(cell_to_text(cell).upper()))


def read_period(cell: Cell) -> str:
    found = _PERIOD.fullmatch(cell_to_text(cell).upper())
    if not found:
        raise BadValueError(
            f"{quoted(cell_to_text(cell))} ist keine Periode.",
            "Schreiben Sie 2012-10, 2012-Q4 oder 2012. In einer Tabellenkalkulation muss die "
            "Spalte als Text formatiert sein.",
        )
    year, month, quarter = found.groups()
    return f"{year}-{month:0>2}" if month else f"{year}-{quarter}" if quarter else year


def read_value(cell: Cell, flag: str) -> tuple[Decimal | None, bool]:
    """Return the value, or None for a placeholder such as "...", and whether it is provisional."""
    if isinstance(cell, UnreadableCell):
        raise cell.error()
    text = cell_to_text(cell)
    if text.lower() in NO_VALUE:
        return None, False
    if flagged := _FLAGGED.fullmatch(text):
        text, flag = flagged[1] or flagged[2], flagged[3] or "()"
    if isinstance(cell, FormattedNumber) and cell.unit != "%":
        cell = cell.number
    return parse_number(cell if isinstance(cell, Decimal) else text), flag.lower() in _NOT_FINAL
