"""A cell as a day."""

import re
from datetime import date, timedelta
from decimal import Decimal

from vertragsgen.german.dates import format_short_date, parse_date
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.german.text import clean
from vertragsgen.tables.cells import Cell
from vertragsgen.tables.customers.values.spellings import SLASHED, TIME_OF_DAY, Spellings

_SHORT_YEAR = re.compile(r"(\d\d?\.\s*(?:\d\d?\.|[^\W\d]+\.?)\s*)(\d\d)")
_YEAR_FIRST = re.compile(r"(\d{4})[/.](\d\d?)[/.](\d\d?)|(20\d\d)([01]\d)([0-3]\d)")
_DAY_ZERO = date(1899, 12, 30)
_SERIALS = range((date(2000, 1, 1) - _DAY_ZERO).days, (date(2100, 1, 1) - _DAY_ZERO).days)


def is_serial(cell: Cell) -> bool:
    """Whether a date cell has lost its format and shows the spreadsheet's count of days."""
    text = str(cell) if isinstance(cell, str | Decimal) else ""
    return len(text) == 5 and text.isdecimal() and int(text) in _SERIALS


def read_date_cell(cell: Cell, field: str, spellings: Spellings) -> date:
    is_birth = field.endswith("geburtsdatum")
    if isinstance(cell, date):
        if cell.year < 1905:
            text = f"Die Zelle enthält eine Zahl, die als {format_short_date(cell)} formatiert ist."
            raise BadValueError(text, "Geben Sie das Datum neu ein.", "zelle")
        if spellings.may_be_swapped(cell):
            raise BadValueError(
                f"In {format_short_date(cell)} können Tag und Monat vertauscht sein: Andere Daten "
                "der Liste hat die Tabellenkalkulation nicht als Datum erkannt.",
                "Prüfen Sie alle Daten, und geben Sie die mit Schrägstrich als 01.10.2027 neu ein.",
                "datum-mehrdeutig",
            )
        return parse_date(cell)
    if is_serial(cell) and not is_birth:
        return _DAY_ZERO + timedelta(days=int(str(cell)))
    text = TIME_OF_DAY.sub("", clean(str(cell)))
    if slashed := SLASHED.fullmatch(text):
        first, second, year = filter(None, slashed.groups())
        day, month = spellings.day_and_month(text, int(first), int(second))
        text = f"{day}.{month}.{year}"
    elif year_first := _YEAR_FIRST.fullmatch(text):
        text = "-".join(filter(None, year_first.groups()))
    if short := _SHORT_YEAR.fullmatch(text):
        text = f"{short[1]}{_century(text, int(short[2]), is_birth)}{short[2]}"
    return parse_date(text)


def _century(text: str, year: int, is_birth: bool) -> int:
    if year >= (30 if is_birth else 70):
        return 19
    if year < 50 and not is_birth:
        return 20
    fault = f"In {quoted(text)} ist das Jahrhundert nicht eindeutig."
    raise BadValueError(fault, "Schreiben Sie das Jahr mit vier Ziffern.", "datum-mehrdeutig")
