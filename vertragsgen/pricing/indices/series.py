"""An index series and its values."""

from collections.abc import Mapping
from decimal import Decimal

from msgspec import Struct


class Observation(Struct, frozen=True):
    value: Decimal
    provisional: bool = False
    base: str | None = None
    """Such as "2020=100"; None where the file does not say."""
    file: str = ""


class Series(Struct, frozen=True):
    """One series of one file, on one base."""

    code: str
    name: str
    base: str | None
    values: Mapping[str, Observation]
    """By period, in order: "2012", "2012-10" or "2012-Q4"."""
    aliases: tuple[str, ...] = ()
    """Further names by which a tariff finds the series."""
    statistic: str = ""
    """The number of the Destatis statistic, such as "61111"."""
    measure: str = ""
    """The code of what is measured, where the download states it."""

    def to_data(self) -> dict[str, object]:
        return {
            "code": self.code,
            "name": self.name,
            "basis": self.base,
            "werte": {period: f"{seen.value:f}" for period, seen in self.values.items()},
            "vorlaeufig": [period for period, seen in self.values.items() if seen.provisional],
            "weitere_namen": list(self.aliases),
        }
