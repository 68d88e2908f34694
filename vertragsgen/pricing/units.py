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
    "m³": Measure("warmwasser_m3", "m³", "m³"),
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
    "m3": "m³",
    "cbm": "m³",
    "kwth": "kW",
    "zaehler": "Zähler",
    "we": "Wohnung",
    "stueck": "Stück",
}
_HEAT = ("kWh", "MWh")
_CONSUMED = (*_HEAT, "m³")
CONSUMPTIONS = {
    "waermebedarf_kwh": "die Wärme",
    "sommerbedarf_kwh": "der Verbrauch im Sommer",
    "warmwasser_m3": "das Warmwasser",
}
"""The object's quantities that are only planned and then metered, each with its German name."""
RETURN_TEMPERATURE = "angaben.ruecklauf_max"
"""The blank in which the built-in contracts agree the highest return temperature."""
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
        if self.per in _CONSUMED:
            return "verbrauch"
        return "fest" if self.time else "einmalig"

    @property
    def is_heat(self) -> bool:
        """Whether it is a price per kWh or MWh."""
        return self.per in _HEAT

    def is_like(self, other: "Unit") -> bool:
        """Tell whether prices in both units can belong to one position."""
        return (self.kind, self.is_heat) == (other.kind, other.is_heat)

    @property
    def summary_unit(self) -> "Unit":
        """The unit in which a summary shows a price for consumption."""
        return CENT_PER_KWH if self.is_heat else Unit("€", self.per)

    @property
    def field(self) -> str | None:
        return MEASURES[self.per].field if self.per else None

    @property
    def size(self) -> int:
        return MEASURES[self.per].size if self.per else 1

    @property
    def quantity_unit(self) -> str:
        """The unit in which orders and tariffs give the quantity."""
        return "kWh" if self.is_heat else MEASURES[self.per].symbol if self.per else ""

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
        if self.kind != other.kind or self.quantity_unit != other.quantity_unit:
            return None
        if self == other:
            return price
        euros = self.to_euro(price) * self.times_a_year * other.size / self.size
        converted = euros / other.times_a_year / other.to_euro(Decimal(1))
        is_exact = count_places(trim_zeros(converted)) <= NUMBER_DIGITS
        return pad_places(converted, 2) if is_exact else None

    def convert_to_kwh(self, price: Amount) -> Amount:
        return Amount(self.to_cent_per_kwh(price.net), self.to_cent_per_kwh(price.gross))

    def convert_to_summary(self, price: Amount) -> Amount:
        if self.is_heat:
            return self.convert_to_kwh(price)
        return Amount(self.to_euro(price.net), self.to_euro(price.gross))


EURO, EURO_A_YEAR, CENT_PER_KWH = Unit(), Unit(time="Jahr"), Unit("ct", "kWh")


def parse_unit(given: object) -> Unit:
    tokens = [word.lower() for word in _WORD.findall(read_text(given))]
    words = [_SPELLINGS.get(word, "?") for word in tokens if word not in ("je", "pro", "und")]
    money = words.pop(0) if words and words[0] in ("€", "ct") else None
    per = words.pop(0) if words and words[0] in MEASURES else None
    time = words.pop(0) if words and words[0] in ("Jahr", "Monat") else None
    if "%" in tokens or "prozent" in tokens:
        mend = "Schreiben Sie statt Einheit und Preis „prozent: 15“ und „prozent_von: POSITION“."
        raise BadValueError(f"{quoted(given)} ist keine Preiseinheit.", mend)
    if not money or words or (time and per in _CONSUMED):
        raise BadValueError(
            f"{quoted(given)} ist keine Preiseinheit.",
            "Schreiben Sie etwa €, €/Monat, €/kW/Jahr, ct/kWh oder €/m. "
            f"Mengen sind: {', '.join(MEASURES)}.",
        )
    return Unit(money, per, time)


def get_field_unit(field: str) -> str:
    """Return the unit of a quantity of the order's `objekt`, or "" for any other blank."""
    if field == RETURN_TEMPERATURE:
        return "°C"
    counted = (m.symbol for m in MEASURES.values() if m.field == field)
    return next(counted, UNITS[field][0] if field in UNITS else "")


def format_quantity(quantity: Decimal, unit: str) -> str:
    singular = quantity == 1 and unit == "Wohnungen"
    return append_unit(format_number(quantity), "Wohnung" if singular else unit)
