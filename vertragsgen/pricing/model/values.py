"""Field types that only tariffs have."""

import re
from collections.abc import Callable, Mapping
from datetime import date
from decimal import Decimal
from typing import Annotated, Any

from msgspec import Struct
from pydantic import PlainValidator

from vertragsgen.findings import suggest
from vertragsgen.german.dates import parse_date
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.german.periods import Period, parse_period
from vertragsgen.inputs.fields import number, number_reader, read_choice, read_text, whole_number
from vertragsgen.inputs.order import UNITS
from vertragsgen.limits import ROUNDING_PLACES, TARIFF_YEARS, WINDOW_PERIODS
from vertragsgen.pricing.indices.notation import read_base
from vertragsgen.pricing.units import Unit, parse_unit

BLANK_PREFIX = "angaben."


class DatedValues(Struct, frozen=True):
    """Values that each hold from a given day, in order of date."""

    entries: tuple[tuple[date, Decimal], ...]

    def find_entry(self, day: date) -> tuple[date, Decimal] | None:
        return next((entry for entry in reversed(self.entries) if entry[0] <= day), None)


class EuroPrice(Decimal):
    """A price that was written with its currency, which the position's unit must agree with."""


_read_number = number_reader()
_read_amount = number_reader("€", "EUR", least=0)
_read_percent = number_reader("%", above=0, most=100)
_read_offset = number_reader(least=-WINDOW_PERIODS, most=WINDOW_PERIODS, whole=True)


def _read_price(given: object) -> Decimal:
    amount = _read_amount(given)
    return EuroPrice(amount) if str(given).strip().lower().endswith(("€", "eur")) else amount


def _read_dated(given: object, read: Callable[[object], Decimal] = _read_price) -> DatedValues:
    mend = "Schreiben Sie darunter je Zeile einen Tag und den Wert ab dann: „2028-01-01: 55“."
    if not isinstance(given, Mapping) or not given:
        raise BadValueError(f"{quoted(given)} nennt keine Werte mit Datum.", mend)
    entries = {parse_date(day): read(value) for day, value in given.items()}
    if len(entries) < len(given):
        raise BadValueError("Ein Tag steht doppelt da.", mend, "feld-doppelt")
    return DatedValues(tuple(sorted(entries.items())))


def _read_span(given: object) -> tuple[int, int]:
    ends = given if isinstance(given, list | tuple) else [given, given]
    offsets = [int(_read_offset(end)) for end in ends]
    if len(offsets) != 2 or offsets[0] > offsets[1]:
        mend = "Schreiben Sie eine Zahl wie -1, oder Anfang und Ende wie [-4, -2]."
        raise BadValueError("Das ist kein Zeitraum.", mend)
    return offsets[0], offsets[1]


def _read_months(given: object) -> Period:
    period = parse_period(given)
    if not period.months or period.months > TARIFF_YEARS * 12:
        mend = f"Geben Sie die Dauer in Monaten oder Jahren an, höchstens {TARIFF_YEARS} Jahre."
        raise BadValueError(f"{quoted(given)} passt hier nicht.", mend)
    return period


def _read_vat_rate(given: object) -> Decimal:
    rate = _read_percent(given)
    if rate != rate.to_integral_value():
        mend = "Geben Sie ihn in ganzen Prozent an, etwa 19 %."
        raise BadValueError(f"{quoted(given)} ist kein Umsatzsteuersatz.", mend)
    return rate


def _read_quantity_field(given: object) -> str:
    name = read_text(given).removeprefix("objekt.")
    if name not in UNITS and not re.fullmatch(r"angaben\.\w+", name):
        raise BadValueError(
            f"{quoted(given)} ist keine Menge des Auftrags.",
            suggest(name, [*UNITS, "angaben.NAME"]),
            "wert-unbekannt",
        )
    return name


def _make_name_validator(pattern: str, mend: str) -> PlainValidator:
    def read(given: object) -> str:
        name = read_text(given)
        if not re.fullmatch(pattern, name):
            raise BadValueError(f"{quoted(name)} taugt nicht als Name.", mend)
        return name

    return PlainValidator(read)


def one_of(literal: Any) -> PlainValidator:
    return PlainValidator(lambda given: read_choice(given, literal.__args__))


Price = Annotated[
    Decimal | DatedValues,
    PlainValidator(lambda v: _read_dated(v) if isinstance(v, Mapping) else _read_price(v)),
]
DatedField = Annotated[DatedValues, PlainValidator(lambda given: _read_dated(given, _read_number))]
SinglePrice = Annotated[Decimal, PlainValidator(_read_price)]
BaseValue = Annotated[
    Decimal | DatedValues,
    PlainValidator(
        lambda v: _read_dated(v, _read_number) if isinstance(v, Mapping) else _read_number(v)
    ),
]
SpanField = Annotated[tuple[int, int], PlainValidator(_read_span)]
"""The first and last period, counted from that of the adjustment: -1 is the one before."""
Offset = Annotated[int, whole_number(least=-WINDOW_PERIODS, most=0)]
Months = Annotated[Period, PlainValidator(_read_months)]
Years = Annotated[int, whole_number("Jahre", least=1, most=TARIFF_YEARS)]
Places = Annotated[int, whole_number("Stellen", most=ROUNDING_PLACES)]
Quantity = Annotated[Decimal, number(least=0)]
Positive = Annotated[Decimal, number(above=0)]
# Both refuse 0.3 and 0.19, which are a spreadsheet's way to write 30 % and 19 %.
Percent = Annotated[Decimal, number("%", least=1, most=100)]
VatRate = Annotated[Decimal, PlainValidator(_read_vat_rate)]
BaseYear = Annotated[str, PlainValidator(lambda given: read_base(read_text(given)))]
UnitField = Annotated[Unit, PlainValidator(parse_unit)]
QuantityField = Annotated[str, PlainValidator(_read_quantity_field)]
PositionId = Annotated[
    str,
    _make_name_validator(
        r"[a-z][a-z0-9_]*", "Verwenden Sie Kleinbuchstaben ohne Umlaute, Ziffern und „_“."
    ),
]
SymbolName = Annotated[
    str,
    _make_name_validator(
        r"(?!(min|max)$)[^\W\d_]\w*(?<!_alt)(?<!0)",
        "Verwenden Sie Buchstaben, Ziffern und „_“, ohne „0“ oder „_alt“ am Ende.",
    ),
]
