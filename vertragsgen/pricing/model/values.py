"""Field types that only tariffs have."""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from datetime import date
from decimal import Decimal
from typing import Annotated, Any, Literal, get_args

from msgspec import Struct
from pydantic import PlainValidator

from vertragsgen.findings import suggest
from vertragsgen.german.dates import parse_date
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.german.numbers import round_half_up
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


class MinimumAmount(Struct, frozen=True):
    """The least that a position comes to, in euros."""

    value: Decimal
    side: str | None = None
    """Either "netto" or "brutto"; None for the side on which the position's prices are written."""


BaseRule = Literal["unterschrift", "lieferbeginn", "auf_anfrage"]
"""Where each contract's own base value comes from."""


class EuroPrice(Decimal):
    """A price that was written with its currency, which the position's unit must agree with."""


class PercentValue(Decimal):
    """A percentage that is stored with "%", so that 0,5 % reads back as it is."""


_read_number = number_reader()
_read_amount = number_reader("€", "EUR", least=0)
_read_percent = number_reader("%", above=0, most=100)
_read_offset = number_reader(least=-WINDOW_PERIODS, most=WINDOW_PERIODS, whole=True)


def _is_negative(given: object) -> bool:
    return number_reader("€", "EUR")(given) < 0


def _read_price(given: object) -> Decimal:
    if _is_negative(given):
        mend = "Geben Sie mindestens 0 an. Ein Abzug steht ohne Minus da, mit „nachlass: ja“."
        raise BadValueError(f"{quoted(given)} liegt außerhalb des Erlaubten.", mend)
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


def _read_minimum(given: object) -> MinimumAmount:
    side = None
    if isinstance(given, Mapping):
        if list(given) not in (["netto"], ["brutto"]):
            mend = "Geben Sie eine Zahl an, oder darunter entweder „netto“ oder „brutto“."
            raise BadValueError("Der Mindestbetrag ist nicht eindeutig.", mend)
        [(side, given)] = given.items()
    value = number_reader("€", "EUR", above=0)(given)
    if value != round_half_up(value):
        raise BadValueError(f"{quoted(given)} ist kein Betrag.", "Runden Sie auf ganze Cent.")
    return MinimumAmount(round_half_up(value), side)


def _read_base_value(given: object) -> Decimal | DatedValues | str:
    if isinstance(given, Mapping):
        return _read_dated(given, _read_number)
    if not (isinstance(given, str) and given[:1].isalpha()):
        return _read_number(given)
    with suppress(BadValueError):
        return read_choice(given, get_args(BaseRule))
    mend = (
        "Schreiben Sie eine Zahl, „unterschrift“, „lieferbeginn“ oder „auf_anfrage“. "
        "Ein Auftrag nennt seinen eigenen Wert unter „basiswerte“."
    )
    raise BadValueError(f"{quoted(given)} ist kein Basiswert.", mend)


def read_signed_percent(given: object) -> Decimal:
    value = number_reader("%", least=-100, most=1000)(given)
    # A spreadsheet writes 0.15 for 15 %.
    if 0 < abs(value) < 1 and not str(given).strip().endswith("%"):
        mend = "Schreiben Sie 15 für fünfzehn Prozent, und weniger als ein Prozent mit „%“."
        raise BadValueError(f"{quoted(given)} ist als Prozentsatz nicht eindeutig.", mend)
    return PercentValue(value)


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
BaseValue = Annotated[Decimal | DatedValues | str, PlainValidator(_read_base_value)]
MinimumField = Annotated[MinimumAmount, PlainValidator(_read_minimum)]
SignedPercent = Annotated[Decimal, PlainValidator(read_signed_percent)]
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
