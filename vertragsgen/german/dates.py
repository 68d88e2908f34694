"""Parsing and formatting dates, and counting months by BGB §§ 187, 188."""

import re
from calendar import monthrange
from datetime import date, datetime, time, timedelta
from functools import cache, lru_cache

from msgspec import Struct

from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.german.locale import GERMAN, apply_date_pattern
from vertragsgen.german.text import NBSP

ONE_DAY = timedelta(days=1)
FIRST_YEAR, LAST_YEAR = 1900, 2199
FAR_FUTURE = date(LAST_YEAR, 1, 1)
"""The stand-in for an unknown start of supply. The latest rates hold on it."""

_LEAP_YEAR = 2000
_GERMAN_OFFSETS = (timedelta(hours=1), timedelta(hours=2))
_ISO = re.compile(r"(\d{4})-(\d\d?)-(\d\d?)(?:[T ]00:00(?::00(?:\.0+)?)?(?:Z|[+-]\d\d:?\d\d)?)?")
_GERMAN = re.compile(r"(\d\d?)\.\s*(\d\d?\.|[^\W\d]+\.?)\s*(\d{4})?")
_DAY_FIRST = re.compile(r"(?P<day>\d\d?)\.?[\s/-]*(?P<month>[^\W\d]+)\.?[\s/-]*(?P<year>\d{4})")
_MONTH_FIRST = re.compile(r"(?P<month>[^\W\d]+)\.?\s+(?P<day>\d\d?),?\s+(?P<year>\d{4})")
_OTHER_MONTH_NAMES = {
    "jänner": 1,
    "january": 1,
    "february": 2,
    "mrz": 3,
    "maerz": 3,
    "march": 3,
    "may": 5,
    "june": 6,
    "july": 7,
    "october": 10,
    "december": 12,
}


class DayOfYear(Struct, frozen=True, order=True):
    """A day that recurs each year, such as 1. Januar."""

    month: int
    day: int

    def __str__(self) -> str:
        return _format(self.in_year(_LEAP_YEAR), f"d.{NBSP}MMMM")

    def in_year(self, year: int) -> date:
        return date(year, self.month, self.day)


@cache
def format_month(month: int) -> str:
    return _format(date(_LEAP_YEAR, month, 1), "MMMM")


def format_date(day: date) -> str:
    """Format a day as "1. Oktober 2027"."""
    return _format(day, f"d.{NBSP}MMMM y")


def format_short_date(day: date) -> str:
    """Format a day as "01.10.2027"."""
    return _format(day, "dd.MM.y")


@lru_cache(maxsize=1024)
def _format(day: date, pattern: str) -> str:
    """Apply a CLDR pattern. The year is "y": "Y" is the week's, 2026 on 1 January 2027."""
    return apply_date_pattern(day, pattern, GERMAN)


def parse_date(given: object) -> date:
    """Parse 2027-10-01, 01.10.2027, 1. Oktober 2027 or 1 Oct 2027.

    Short years, and slashes between numbers, are ambiguous.
    """
    text = str(_to_german_date(given) if isinstance(given, datetime) else given).strip()
    mend = "Schreiben Sie das Datum wie 01.10.2027 oder 2027-10-01."
    if iso := _ISO.fullmatch(text):
        year, month, day = map(int, iso.groups())
    elif (german := _GERMAN.fullmatch(text)) and german[3]:
        year, month, day = int(german[3]), _parse_month(german[2]), int(german[1])
    elif (named := _DAY_FIRST.fullmatch(text) or _MONTH_FIRST.fullmatch(text)) and (
        month := _parse_month(named["month"])
    ):
        year, day = int(named["year"]), int(named["day"])
    else:
        raise BadValueError(f"{quoted(given)} ist kein eindeutiges Datum.", mend)
    if not FIRST_YEAR <= year <= LAST_YEAR:
        raise BadValueError(
            f"Das Jahr {year} liegt nicht zwischen {FIRST_YEAR} und {LAST_YEAR}.", mend
        )
    try:
        return date(year, month, day)
    except ValueError:
        raise BadValueError(f"Den Tag {quoted(given)} gibt es nicht.", mend) from None


def _to_german_date(moment: datetime) -> date:
    """Take the day, unless it may differ in Germany, whose midnight is 22:00 or 23:00 UTC."""
    offset, day = moment.utcoffset(), moment.date()
    if offset is None or offset in _GERMAN_OFFSETS or moment.time() == time():
        return day
    clock = timedelta(hours=moment.hour, minutes=moment.minute) - offset
    if any((clock + german).days for german in _GERMAN_OFFSETS):
        text = f"{quoted(moment)} kann in Deutschland ein anderer Tag sein."
        raise BadValueError(text, "Übergeben Sie den Tag ohne Uhrzeit.")
    return day


def parse_day_of_year(given: object) -> DayOfYear:
    """Parse "31.12." or "31. Dezember". The day must exist in every year."""
    text = str(given).strip()
    german = _GERMAN.fullmatch(text) or _GERMAN.fullmatch(text + ".")
    if german and not german[3]:
        month, day = _parse_month(german[2]), int(german[1])
        if 1 <= month <= 12 and 1 <= day <= monthrange(2001, month)[1]:
            return DayOfYear(month, day)
    raise BadValueError(
        f"{quoted(given)} ist kein Tag, den es in jedem Jahr gibt.",
        "Schreiben Sie Tag und Monat wie 31.12. oder 31. Dezember.",
    )


def _parse_month(word: str) -> int:
    name = word.rstrip(".").lower()
    if name.isdecimal():
        return int(name)
    names = {format_month(n).lower(): n for n in range(1, 13)} | _OTHER_MONTH_NAMES
    return next((n for full, n in names.items() if len(name) > 2 and full.startswith(name)), 0)


def add_months(day: date, months: int) -> date:
    """Move a day by whole months. A day that the month lacks becomes its last."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


def end_of_months(first_day: date, months: int) -> date:
    """Return the last day of a period that counts its first day."""
    same_number = add_months(first_day, months)
    return same_number - ONE_DAY if same_number.day == first_day.day else same_number


def last_day_for_notice(end: date, months: int) -> date:
    """Return the last day on which a notice of `months` may arrive to take effect at `end`.

    Weekends and holidays do not move it (BGH III ZR 172/04).
    """
    day = add_months(end, -months)
    while add_months(day + ONE_DAY, months) <= end:
        day += ONE_DAY
    return day
