"""Lists the unit prices of a position on a day, and applies them to a customer's quantities."""

from collections.abc import Callable, Iterator
from contextlib import nullcontext, suppress
from datetime import date
from decimal import ROUND_CEILING, Decimal
from functools import partial

from msgspec import Struct

from vertragsgen.findings import VertragsgenError
from vertragsgen.german.dates import ONE_DAY, DayOfYear, format_short_date
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.german.numbers import count_places, trim_zeros
from vertragsgen.inputs.validation import bad_value
from vertragsgen.pricing.adjustment import PriceHistory, PriceStep, build_history
from vertragsgen.pricing.indices import IndexStore
from vertragsgen.pricing.model.positions import Band, Position, PriceFields, Rate, Season, Surcharge
from vertragsgen.pricing.model.values import DatedValues
from vertragsgen.pricing.money import ZERO, Amount, Tax, pad_places, round_to
from vertragsgen.pricing.tariff import Tariff
from vertragsgen.pricing.units import ChargeKind, Unit, format_quantity, get_field_unit
from vertragsgen.pricing.vat import vat_rate

_LEAP_YEAR = 2000


class UnitPrice(Struct, frozen=True):
    """A row of the price list, net or gross as in the tariff. Figures are None if on request."""

    label: str
    """The name of the band or surcharge; empty for a position's only price."""
    unit: Unit
    tax: Tax
    rate: Rate
    base: Decimal | None
    value: Decimal | None
    step: PriceStep | None = None
    dated: DatedValues | None = None
    listed: Decimal | None = None
    """The price as the tariff states it. Unlike `base`, a new price includes any added terms."""
    waived_from: "UnitPrice | None" = None
    """The contract's price, if a waiver has lowered `value`. `base` and `step` belong to that."""
    is_deduction: bool = False
    """Whether it is deducted. Its figures have no sign, but the amounts made of them have."""

    @property
    def contractual(self) -> "UnitPrice":
        """The price that the contract gives, whatever is waived of it."""
        return self.waived_from or self

    def sides(self, value: Decimal) -> Amount:
        return self.tax.sides(self.add_sign(value), max(count_places(value), self.unit.places))

    def add_sign(self, value: Decimal) -> Decimal:
        return value.copy_negate() if self.is_deduction and value else value

    @property
    def amount(self) -> Amount | None:
        return None if self.value is None else self.sides(self.value)


class Charge(Struct, frozen=True):
    """A unit price and the quantity that is charged at it."""

    price: UnitPrice
    value: Decimal
    """The value of `price`, which is never None here."""
    quantity: Decimal | None = None
    """The quantity in the order's unit, or the number of started units. None for a flat price."""

    @property
    def unrounded(self) -> Decimal:
        """The amount in euros, for a year if the price recurs."""
        unit = self.price.unit
        quantity = 1 if self.quantity is None else self.quantity
        value = unit.to_euro(self.price.add_sign(self.value))
        return value * quantity / unit.size * unit.times_a_year

    @property
    def tax(self) -> Tax:
        return self.price.tax

    @property
    def kind(self) -> ChargeKind:
        return self.price.unit.kind


class Percentage(Struct, frozen=True):
    """A row of the price list for a position that is a percentage of others."""

    label: str
    value: Decimal | None
    """The percentage, negative if it lowers the cost; None if it is on request."""


class MissingQuantityError(VertragsgenError, LookupError):
    """The order does not give a quantity."""


class NoPriceError(BadValueError):
    """The tariff has no price for the order's value of `field`, or for anybody if that is None."""

    def __init__(
        self, text: str, field: str | None, mend: str = "", is_on_request: bool = False
    ) -> None:
        super().__init__(text, mend, "tarif-ohne-preis")
        self.field, self.is_on_request = field, is_on_request


def list_unit_prices(
    tariff: Tariff, position: Position, day: date, history: PriceHistory | None
) -> tuple[UnitPrice, ...]:
    """List the unit price of each band and surcharge. `position` has its new prices applied."""
    if position.prozent_von:
        return ()
    vat, gross_at = vat_rate(day, position.vat_kind), tariff.file.brutto_bei
    make_price = partial(UnitPrice, is_deduction=position.nachlass)

    def unit_price(rate: Rate, priced: PriceFields, label: str) -> UnitPrice:
        is_flat = isinstance(priced, Band) and priced.pauschal
        unit = rate.unit.flat if is_flat else rate.unit
        tax = Tax(vat, gross_at if priced.brutto is not None and vat else None)
        dated = priced.price if isinstance(priced.price, DatedValues) else None
        base = priced.price if isinstance(priced.price, Decimal) else None
        if dated and (entry := dated.find_entry(day)):
            base = entry[1]
        if history and not history.escalation.uses_price:
            base = history.escalation.compute_base_price(unit) if base is None else base
        if base is None:
            return make_price(label, unit, tax, rate, None, None, dated=dated)
        listed = base = pad_places(base, max(2, count_places(base)))
        step = None
        if history:
            if history.escalation.since:
                base = history.escalation.derive_base_price(listed)
            step = history.compute_last_step(base, history.escalation.count_places(unit, listed))
        value = step.result.price if step else listed
        value = pad_places(value, max(2, count_places(value)))
        return make_price(label, unit, tax, rate, base, value, step, dated, listed)

    try:
        return tuple(
            unit_price(rate, priced, label)
            for rate in position.rates
            for priced, label in zip(rate.bands or (rate,), _format_labels(rate), strict=True)
        )
    except BadValueError as error:
        finding = bad_value(error, f"formeln.{position.formel}.formel")
        raise VertragsgenError(tariff.source.locate(finding)) from None


def list_percentages(position: Position) -> tuple[Percentage, ...]:
    """List the percentage of each band. A position with prices has none."""
    if not position.prozent_von:
        return ()
    sign = -1 if position.nachlass else 1
    return tuple(
        Percentage(label, None if priced.prozent is None else sign * priced.prozent)
        for priced, label in zip(
            position.bands or (position,), _format_labels(position), strict=True
        )
    )


def choose_percentage(position: Position, get_quantity: Callable[[str], Decimal]) -> Percentage:
    """Choose the percentage that applies to the order's quantities."""
    number, case = 0, ""
    if position.stufen:
        number, _, case = _find_band(position, get_quantity)
    chosen = list_percentages(position)[number]
    if chosen.value is None:
        raise NoPriceError(f"{case}einen Prozentsatz nur auf Anfrage", position.band_field)
    return chosen


def price_position(
    tariff: Tariff, position: Position, start: date, day: date, indices: IndexStore
) -> tuple[Position, tuple[UnitPrice, ...]]:
    """Return an agreed position as it stands on a day, and its unit prices on that day."""
    escalation, position = tariff.find_escalation(position, day), position.apply_new_prices(day)
    history = build_history(tariff, escalation, start, day, indices) if escalation else None
    return position, list_unit_prices(tariff, position, day, history)


def _format_labels(rate: Rate) -> Iterator[str]:
    name = rate.name if isinstance(rate, Surcharge) else ""
    if not rate.bands:
        yield name
    for season in rate.saisons or ():
        days = f"{season.ab} bis {_find_last_day(season, rate.saisons or ())}"
        yield ", ".join(filter(None, (name, f"{season.name} vom {days}")))
    unit, previous = get_field_unit(rate.band_field or ""), None
    for band in rate.ranges:
        words = []
        if (lower := band.ueber if previous is None else previous) is not None:
            words.append(f"über {format_quantity(lower, unit if band.bis is None else '')}")
        elif band.von:
            words.append(f"ab {format_quantity(band.von, unit if band.bis is None else '')}")
        if band.bis is not None:
            words.append(f"bis {format_quantity(band.bis, unit)}")
        previous = band.bis
        yield ", ".join(filter(None, (name, band.name, " ".join(words))))


def _find_last_day(season: Season, seasons: tuple[Season, ...]) -> str:
    starts = sorted(other.ab for other in seasons)
    following = next((start for start in starts if start > season.ab), starts[0])
    if following == DayOfYear(3, 1):
        return "Ende Februar"
    last = following.in_year(_LEAP_YEAR) - ONE_DAY
    return str(DayOfYear(last.month, last.day))


def get_billed_quantity(rate: Rate, quantity: Decimal) -> Decimal:
    """Apply the minimum and the allowance. Where started units are charged, return their number."""
    billed = max(max(quantity, rate.mindestmenge or quantity) - (rate.freimenge or 0), Decimal(0))
    if rate.je_angefangene:
        return Decimal(int((billed / rate.je_angefangene).to_integral_value(ROUND_CEILING)))
    return trim_zeros(billed)


def build_lines(
    rate: Rate, prices: tuple[UnitPrice, ...], get_quantity: Callable[[str], Decimal]
) -> list[Charge]:
    """Build a rate's lines for the order's quantities: one, or one for each zone or season."""
    own = [price for price in prices if price.rate is rate]
    if not rate.bands:
        return [_build_line(own[0], get_quantity)]
    if rate.saisons:
        return _build_season_lines(rate, own, get_quantity)
    number, measure, case = _find_band(rate, get_quantity)
    for price in own[number if rate.stufen else 0 : number + 1]:
        if price.value is None:
            raise _make_no_price_error(price, case, rate.band_field)
    if rate.stufen:
        return [_build_line(own[number], get_quantity)]
    lines, lower = [], Decimal(0)
    for band, price in zip(rate.ranges[: number + 1], own, strict=False):
        upper = measure if band.bis is None else min(measure, band.bis)
        quantity = None if band.pauschal else trim_zeros(upper - lower)
        lines.append(Charge(price, price.value or ZERO, quantity))
        lower = upper
    return lines


def _find_band(rate: Rate, get_quantity: Callable[[str], Decimal]) -> tuple[int, Decimal, str]:
    """Find the band of the order's quantity. Return its index, the quantity, and "für 20 kW "."""
    field = rate.band_field or ""
    measure = get_quantity(field)
    if field == rate.counted_field:
        measure = max(measure, rate.mindestmenge or measure)
    case = f"für {format_quantity(measure, get_field_unit(field))} "
    fitting = (n for n, band in enumerate(rate.ranges) if band.bis is None or measure <= band.bis)
    number, first = next(fitting, None), rate.ranges[0]
    below = measure < (first.von or 0) or (first.ueber is not None and measure <= first.ueber)
    if number is None or (below and rate.stufen):
        raise NoPriceError(f"{case}keinen Preis", field)
    return number, measure, case


def _build_season_lines(
    rate: Rate, prices: list[UnitPrice], get_quantity: Callable[[str], Decimal]
) -> list[Charge]:
    """Split the year's use. A share is rounded to whole units, and one season takes the rest."""
    whole, seasons = trim_zeros(get_quantity(rate.counted_field or "")), rate.saisons or ()
    parts: dict[str, Decimal] = {}
    for season in (season for season in seasons if season.menge):
        with suppress(LookupError) if season.anteil else nullcontext():
            parts[season.name] = get_quantity(season.menge or "")
        if sum(parts.values()) > whole:
            total = format_quantity(whole, rate.unit.quantity_unit)
            mend = f"Die Saisons können zusammen höchstens {total} haben. Prüfen Sie die Mengen."
            raise NoPriceError("für mehr als den Jahresverbrauch keinen Preis", season.menge, mend)
    for season in seasons:
        if season.anteil and season.name not in parts:
            share = round_to(whole * season.anteil / 100, count_places(whole))
            parts[season.name] = min(share, whole - sum(parts.values()))
    lines, rest = [], whole - sum(parts.values())
    for season, price in zip(seasons, prices, strict=True):
        if price.value is None:
            raise _make_no_price_error(price, f"für {quoted(season.name)} ")
        lines.append(Charge(price, price.value, trim_zeros(parts.get(season.name, rest))))
    return lines


def _make_no_price_error(
    price: UnitPrice, case: str = "", field: str | None = None
) -> NoPriceError:
    if not price.dated:
        return NoPriceError(f"{case}einen Preis nur auf Anfrage", field, is_on_request=True)
    first = format_short_date(price.dated.entries[0][0])
    mend = "Soll bis dahin nichts anfallen, tragen Sie im Tarif für einen früheren Tag 0 ein."
    return NoPriceError(f"{case}erst ab dem {first} einen Preis", "lieferbeginn", mend)


def _build_line(price: UnitPrice, get_quantity: Callable[[str], Decimal]) -> Charge:
    if price.value is None:
        raise _make_no_price_error(price)
    if not price.unit.per:
        return Charge(price, price.value)
    quantity = get_quantity(price.rate.counted_field or "")
    return Charge(price, price.value, get_billed_quantity(price.rate, quantity))
