"""How index files write periods, bases and values."""

import re
from decimal import Decimal

from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.german.numbers import parse_number
from vertragsgen.tables.cells import Cell, Unreadable, text_of

_NO_VALUE = frozenset({"", "...", "…", ".", "x", "/", "-", "–"})
_BASE = re.compile(r"(?<!\d)((?:19|20)\d\d) ?= ?100(?!\d)")
_YEAR = re.compile(r"(?:19|2[01])\d\d")
_PERIOD = re.compile(rf"({_YEAR.pattern})(?:-(?:(0?[1-9]|1[0-2])|(Q[1-4])))?", re.ASCII)
_MONTHS = (
    "januar februar märz april mai juni juli august september oktober november dezember",
    "january february march april may june july august september october november december",
)
_PARTS_OF_YEAR = {
    **{name: f"{n:02}" for names in _MONTHS for n, name in enumerate(names.split(), 1)},
    **{f"monat{n:02}": f"{n:02}" for n in range(1, 13)},
    **{
        spelling: f"Q{n}"
        for n, ordinal in enumerate(("1st", "2nd", "3rd", "4th"), 1)
        for spelling in (f"quart{n}", f"{n}.quartal", f"{ordinal}quarter", f"quarter{n}")
    },
}


def base_in(text: str) -> str | None:
    found = _BASE.search(" ".join(text.split()))
    return f"{found[1]}=100" if found else None


def read_base(text: str) -> str:
    """Reads "2020=100" and "2020"."""
    base = base_in(text) or base_in(f"{text}=100")
    if not base:
        raise BadValueError(f"{quoted(text)} ist kein Basisjahr.", "Schreiben Sie etwa 2020=100.")
    return base


def is_year(text: str) -> bool:
    return text.isascii() and bool(_YEAR.fullmatch(text))


def part_of_year(text: str) -> str | None:
    """The end of a period, "10" or "Q4", for a month or quarter by name or GENESIS code."""
    return _PARTS_OF_YEAR.get("".join(text.lower().split()))


def read_period(cell: Cell) -> str:
    found = _PERIOD.fullmatch(text_of(cell).upper())
    if not found:
        raise BadValueError(
            f"{quoted(text_of(cell))} ist keine Periode.",
            "Schreiben Sie 2012-10, 2012-Q4 oder 2012. In einer Tabellenkalkulation muss die "
            "Spalte als Text formatiert sein.",
        )
    year, month, quarter = found.groups()
    return f"{year}-{month:0>2}" if month else f"{year}-{quarter}" if quarter else year


def read_value(cell: Cell) -> Decimal | None:
    """None for the signs that stand for no value."""
    if isinstance(cell, Unreadable):
        raise BadValueError(cell.text, cell.mend, cell.rule)
    if isinstance(cell, Decimal):
        return parse_number(cell)
    text = text_of(cell)
    return None if text.lower() in _NO_VALUE else parse_number(text)
