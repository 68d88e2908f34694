"""The unit of a price, such as €/kW/Jahr. It says what is counted and how often it is paid."""

import re
from decimal import Decimal
from typing import Literal

from msgspec import Struct

from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.german.numbers import append_unit, count_places, format_number, trim_zeros
from vertragsgen.inputs.fields import read_text
from vertragsgen.inputs.order import UNITS
from vertragsgen.limits import NUMBER_DIGITS
from vertragsgen.pricing.money import MONTHS, Amount, pad_places

ChargeKind = Literal["einmalig", "fest", "verbrauch"]


class Measure(Struct, frozen=True):
    """Something that a price is charged for, such as a kW or a metre."""

    field: str | None
    """The field of the order's `objekt` that holds the quantity."""
    symbol: str
    """The text after a quantity."""
    noun: str
    """The text after "je"."""
    size: int = 1
    """The number of the field's units in one of these."""


MEASURES = {
    "kW": Measure("leistung_kw", "kW", "kW"),
    "kWh": Measure("waermebedarf_kwh", "kWh", "kWh"),
    "MWh": Measure("waermebedarf_kwh", "MWh", "MWh", 1000),
    "m": Measure("leitung_m", "m", "Meter"),
    "m²": Measure("wohnflaeche_m2", "m²", "m²"),
    "Zähler": Measure("zaehler", "Zähler", "Zähler"),
    "Wohnung": Measure("wohneinheiten", "Wohnungen", "Wohnung"),
    "l/h": Measure("durchfluss_lh", "l/h", "l/h"),
    "Stück": Measure(None, "Stück", "Stück"),
}
_SPELLINGS = {
    **{name.lower(): name for name in (*MEASURES, "€", "ct", "Jahr", "Monat")},
    "eur": "€",
    "euro": "€",
    "cent": "ct",
    "a": "Jahr",
    "meter": "m",
    "m2": "m²",
    "qm": "m²",
    "kwth": "kW",
    "zaehler": "Zähler",
    "we": "Wohnung",
    "stueck": "Stück",
}
_WORD = re.compile(r"l/h|[^\s/()·*]+", re.IGNORECASE)


class Unit(Struct, frozen=True):
    """The currency of a price, the measure that it is charged for, and how often it is due."""

    money: str = "€"
    per: str | None = None
    time: str | None = None

    def __str__(self) -> str:
        """Format the unit as a tariff writes it."""
        return "/".join(part for part in (self.money, self.per, self.time) if part)

    @property
    def text(self) -> str:
        """The unit as a document prints it."""
        if self.per and (self.time or self.per in ("l/h", "Zähler", "Wohnung", "Stück")):
            time = f" und {self.time}" if self.time else ""
            return f"{self.money} je {MEASURES[self.per].noun}{time}"
        return str(self)

    @property
    def kind(self) -> ChargeKind:
        if self.per in ("kWh", "MWh"):
            return "verbrauch"
        return "fest" if self.time else "einmalig"

    @property
    def field(self) -> str | None:
        return MEASURES[self.per].field if self.per else None

    @property
    def size(self) -> int:
        return MEASURES[self.per].size if self.per else 1

    @property
    def quantity_unit(self) -> str:
        """The unit in which orders and tariffs give the quantity."""
        return "kWh" if self.kind == "verbrauch" else MEASURES[self.per].symbol if self.per else ""

    @property
    def places(self) -> int:
        """The least number of decimals of a computed price: whole cents, or 0,01 ct for a kWh."""
        return 4 if (self.money, self.per) == ("€", "kWh") else 2

    @property
    def flat(self) -> "Unit":
        """The same unit without its measure, for a flat price."""
        return Unit(self.money, None, self.time)

    @property
    def times_a_year(self) -> int:
        return MONTHS if self.time == "Monat" else 1

    def to_euro(self, value: Decimal) -> Decimal:
        return value.scaleb(-2) if self.money == "ct" else value

    def to_cent_per_kwh(self, price: Decimal) -> Decimal:
        return pad_places(self.to_euro(price) * 100 / self.size, 2)

    def convert_exactly(self, price: Decimal, other: "Unit") -> Decimal | None:
        """Convert a price to another unit. Return None if no decimal number is exact there."""
        if self.kind != other.kind or (self.per != other.per and self.kind != "verbrauch"):
            return None
        if self == other:
            return price
        euros = self.to_euro(price) * self.times_a_year * other.size / self.size
        converted = euros / other.times_a_year / other.to_euro(Decimal(1))
        is_exact = count_places(trim_zeros(converted)) <= NUMBER_DIGITS
        return pad_places(converted, 2) if is_exact else None

    def convert_to_kwh(self, price: Amount) -> Amount:
        return Amount(self.to_cent_per_kwh(price.net), self.to_cent_per_kwh(price.gross))


EURO, EURO_A_YEAR, CENT_PER_KWH = Unit(), Unit(time="Jahr"), Unit("ct", "kWh")


def parse_unit(given: object) -> Unit:
    tokens = [word.lower() for word in _WORD.findall(read_text(given))]
    words = [_SPELLINGS.get(word, "?") for word in tokens if word not in ("je", "pro", "und")]
    money = words.pop(0) if words and words[0] in ("€", "ct") else None
    per = words.pop(0) if words and words[0] in MEASURES else None
    time = words.pop(0) if words and words[0] in ("Jahr", "Monat") else None
    if not money or words or (time and per in ("kWh", "MWh")):
        raise BadValueError(
            f"{quoted(given)} ist keine Preiseinheit.",
            "Schreiben Sie etwa €, €/Monat, €/kW/Jahr, ct/kWh oder €/m. "
            f"Mengen sind: {', '.join(MEASURES)}.",
        )
    return Unit(money, per, time)


def get_field_unit(field: str) -> str:
    """Return the unit of a quantity of the order's `objekt`, or "" for a blank."""
    counted = (m.symbol for m in MEASURES.values() if m.field == field)
    return next(counted, UNITS[field][0] if field in UNITS else "")


def format_quantity(quantity: Decimal, unit: str) -> str:
    singular = quantity == 1 and unit == "Wohnungen"
    return append_unit(format_number(quantity), "Wohnung" if singular else unit)
