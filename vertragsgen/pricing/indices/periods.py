"""The month, quarter or year that an index value stands for."""

from datetime import date

from msgspec import Struct

from vertragsgen.german.dates import format_month

MONTH, QUARTER, YEAR = 1, 3, 12
"""Lengths in months."""


class IndexPeriod(Struct, frozen=True, order=True):
    first_month: int
    """The first month, counted from January of the year 0."""
    months: int

    @classmethod
    def containing(cls, day: date, months: int, offset: int = 0) -> "IndexPeriod":
        """Return the period of that length which contains `day`, or the one `offset` periods on."""
        return cls(((day.year * YEAR + day.month - 1) // months + offset) * months, months)

    @classmethod
    def parse(cls, key: str) -> "IndexPeriod":
        year, _, part = key.partition("-")
        months = QUARTER if "Q" in part else MONTH if part else YEAR
        return cls(int(year) * YEAR + (int(part.lstrip("Q") or 1) - 1) * months, months)

    @property
    def year(self) -> int:
        return self.first_month // YEAR

    @property
    def number(self) -> int:
        """The number of the month or quarter within its year."""
        return self.first_month % YEAR // self.months + 1

    @property
    def key(self) -> str:
        part = {MONTH: f"-{self.number:02}", QUARTER: f"-Q{self.number}", YEAR: ""}[self.months]
        return f"{self.year}{part}"

    @property
    def name(self) -> str:
        """The German name of the month or quarter, without the year."""
        if self.months == YEAR:
            return ""
        return format_month(self.number) if self.months == MONTH else f"{self.number}.\xa0Quartal"

    def split(self, months: int) -> list["IndexPeriod"]:
        starts = range(self.first_month, self.first_month + self.months, months)
        return [IndexPeriod(start, months) for start in starts]
