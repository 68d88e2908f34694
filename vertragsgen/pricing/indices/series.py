"""An index series with its values, and the names that it has in every download format."""

from collections.abc import Iterable, Mapping
from decimal import Decimal

from msgspec import Struct


class Observation(Struct, frozen=True):
    """The value of a series for one period, and the file that it comes from."""

    value: Decimal
    provisional: bool = False
    base: str | None = None
    """The base year, such as "2020=100"; None if the file does not state it."""
    file: str = ""
    is_invented: bool = False
    """Whether it is one of the examples' invented values."""


class Series(Struct, frozen=True):
    """One series of one file, on one base."""

    code: str
    name: str
    base: str | None
    values: Mapping[str, Observation] = {}
    """The values in order, by period: "2012", "2012-10" or "2012-Q4"."""
    aliases: tuple[str, ...] = ()
    """Further names by which a tariff finds the series."""
    statistic: str = ""
    """The number of the Destatis statistic, such as "61111"."""
    measure: str = ""
    """The code of what is measured, where the download states it."""
    code_in_full: str = ""
    """The code with the measure. It replaces a code that several measures of a file share."""

    @property
    def file(self) -> str:
        return next((observation.file for observation in self.values.values()), "")

    @property
    def is_download(self) -> bool:
        return bool(self.code_in_full)

    @property
    def has_invented_values(self) -> bool:
        return any(observation.is_invented for observation in self.values.values())

    def to_data(self) -> dict[str, object]:
        return {
            "code": self.code,
            "name": self.name,
            "basis": self.base,
            "werte": {period: f"{entry.value:f}" for period, entry in self.values.items()},
            "vorlaeufig": [period for period, entry in self.values.items() if entry.provisional],
            "weitere_namen": list(self.aliases),
        }


class Descriptor(Struct, frozen=True):
    """The measure of a series, or one feature that distinguishes it within its table."""

    code: str
    label: str

    @property
    def key(self) -> str:
        return self.code or self.label


# Table downloads print a measure's label but not its code. The first name is the code.
_MEASURES = {
    "61111": (("PREIS1", "VPI", "Verbraucherpreisindex", "Consumer price index", "61111-0002"),),
    "62361": (
        ("VST074", "Reallohnindex", "Index of real earnings"),
        ("VST075", "Nominallohnindex", "Index of nominal earnings"),
    ),
}
_WHOLE = frozenset({"", "dg", "deutschland", "germany", "insgesamt", "total"})


def identify_series(
    measure: Descriptor, features: Iterable[Descriptor], base: str, statistic: str
) -> Series:
    """Make an empty series, named after its features, or after its measure if it has none."""
    key = measure.key.lower()
    known = (names for names in _MEASURES.get(statistic, ()) if key in map(str.lower, names))
    measure_code, *other_names = next(known, (measure.key,))
    distinctive = sorted(
        {term for term in features if term.key.lower() not in _WHOLE}, key=lambda term: term.key
    )
    code = "/".join(term.key for term in distinctive) or measure_code
    in_full = f"{measure_code}/{code}" if distinctive and measure_code else code
    aliases = [in_full, *([] if distinctive else other_names)]
    if statistic:
        aliases += [f"{statistic}/{code}", f"{statistic}/{in_full}"]
    name = ", ".join(term.label or term.code for term in distinctive) or measure.label or code
    others = tuple(alias for alias in dict.fromkeys(aliases) if alias != code)
    return Series(code, name, base, {}, others, statistic, measure.code, in_full)
