"""An index series and its values."""

from collections.abc import Mapping
from decimal import Decimal

from msgspec import Struct


class Observation(Struct, frozen=True):
    """The value of a series for one period, and the file that it comes from."""

    value: Decimal
    provisional: bool = False
    base: str | None = None
    """The base year, such as "2020=100"; None if the file does not state it."""
    file: str = ""


class Series(Struct, frozen=True):
    """One series of one file, on one base."""

    code: str
    name: str
    base: str | None
    values: Mapping[str, Observation]
    """The values in order, by period: "2012", "2012-10" or "2012-Q4"."""
    aliases: tuple[str, ...] = ()
    """Further names by which a tariff finds the series."""
    statistic: str = ""
    """The number of the Destatis statistic, such as "61111"."""
    measure: str = ""
    """The code of what is measured, where the download states it."""

    @property
    def file(self) -> str:
        return next((observation.file for observation in self.values.values()), "")

    def to_data(self) -> dict[str, object]:
        return {
            "code": self.code,
            "name": self.name,
            "basis": self.base,
            "werte": {period: f"{entry.value:f}" for period, entry in self.values.items()},
            "vorlaeufig": [period for period, entry in self.values.items() if entry.provisional],
            "weitere_namen": list(self.aliases),
        }
