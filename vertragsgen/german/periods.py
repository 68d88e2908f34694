"""Parsing periods (Fristen) such as "vier Wochen", and wording them in each grammatical case."""

import re
from datetime import date, timedelta
from typing import Literal

from msgspec import Struct

from vertragsgen.german.dates import end_of_months
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.german.text import NBSP
from vertragsgen.german.words import spell_before_noun

Case = Literal["nominativ", "genitiv", "dativ", "akkusativ"]
CASES: tuple[Case, ...] = ("nominativ", "genitiv", "dativ", "akkusativ")
Unit = Literal["Stunde", "Tag", "Werktag", "Woche", "Monat", "Jahr"]

# The four cases of one, then the plural.
_FORMS: dict[Unit, tuple[str, str, str, str, str]] = {
    "Stunde": ("eine Stunde", "einer Stunde", "einer Stunde", "eine Stunde", "Stunden"),
    "Tag": ("ein Tag", "eines Tages", "einem Tag", "einen Tag", "Tage"),
    "Werktag": ("ein Werktag", "eines Werktages", "einem Werktag", "einen Werktag", "Werktage"),
    "Woche": ("eine Woche", "einer Woche", "einer Woche", "eine Woche", "Wochen"),
    "Monat": ("ein Monat", "eines Monats", "einem Monat", "einen Monat", "Monate"),
    "Jahr": ("ein Jahr", "eines Jahres", "einem Jahr", "ein Jahr", "Jahre"),
}
_PERIOD = re.compile(r"(\d{1,3}|[^\W\d]+)\s*(stunde|tag|werktag|woche|monat|jahr)(?:e?n?)", re.I)
_LARGEST_IN_WORDS = 12


class Period(Struct, frozen=True):
    """A length of time in one unit, such as four weeks."""

    length: int
    unit: Unit

    def decline(self, case: Case = "nominativ") -> str:
        *singular, plural = _FORMS[self.unit]
        if self.length == 1:
            return singular[CASES.index(case)]
        noun = plural + "n" if case == "dativ" and not plural.endswith("n") else plural
        if self.length > _LARGEST_IN_WORDS:
            return f"{self.length}{NBSP}{noun}"
        ending = "er" if case == "genitiv" and self.length in (2, 3) else ""
        return f"{spell_before_noun(self.length)}{ending} {noun}"

    def __str__(self) -> str:
        """Format the period as it is written in a file."""
        return f"{self.length} {self.unit if self.length == 1 else _FORMS[self.unit][-1]}"

    @property
    def months(self) -> int | None:
        return {"Monat": self.length, "Jahr": self.length * 12}.get(self.unit)

    @property
    def fewest_days(self) -> int:
        """The whole days that the period lasts at least."""
        if self.unit == "Werktag":
            return self.length + max(0, self.length - 1) // 6
        hours = {"Stunde": 1, "Tag": 24, "Woche": 168, "Monat": 28 * 24, "Jahr": 365 * 24}
        return self.length * hours[self.unit] // 24

    def last_day(self, first_day: date) -> date:
        """Return the end of the period when it counts `first_day`."""
        if self.months is not None:
            return end_of_months(first_day, self.months)
        if self.unit in ("Stunde", "Werktag"):
            raise BadValueError(
                f"Aus der Frist „{self}“ lässt sich kein fester Tag berechnen.",
                "Geben Sie die Frist in Tagen, Wochen, Monaten oder Jahren an.",
            )
        return first_day + timedelta(days=self.fewest_days - 1)


def parse_period(given: object) -> Period:
    written = _PERIOD.fullmatch(str(given).strip())
    if written:
        in_words = {spell_before_noun(n): n for n in range(1, _LARGEST_IN_WORDS + 1)}
        count = written[1].lower()
        length = (
            int(count) if count.isdecimal() else (in_words | {"eine": 1, "einen": 1}).get(count)
        )
        unit = next(unit for unit in _FORMS if unit.casefold() == written[2].casefold())
        if length:
            return Period(length, unit)
    raise BadValueError(
        f"{quoted(given)} ist keine Frist.",
        "Schreiben Sie Zahl und Einheit wie „4 Wochen“; "
        "Einheiten sind Stunden, Tage, Werktage, Wochen, Monate und Jahre.",
    )
