"""The unit prices of a rate on a day, and the lines that a customer's quantities make of them."""

from collections.abc import Callable, Iterator
from datetime import date
from decimal import ROUND_CEILING, Decimal

from msgspec import Struct

from vertragsgen.findings import VertragsgenError
from vertragsgen.german.dates import format_short_date
from vertragsgen.german.errors import BadValueError
from vertragsgen.german.numbers import places_of, trimmed
from vertragsgen.inputs.validation import bad_value
from vertragsgen.pricing.adjustment import Course, Step
from vertragsgen.pricing.model.positions import Band, Position, Priced, Rate, Surcharge
from vertragsgen.pricing.model.values import Dated
from vertragsgen.pricing.money import ZERO, Amount, Tax, padded
from vertragsgen.pricing.tariff import Tariff
from vertragsgen.pricing.units import Unit, format_quantity, unit_of_field
from vertragsgen.pricing.vat import vat_rate


class UnitPrice(Struct, frozen=True):
    """A row of the price list. Its figures are on the defined side, and None on request."""

    label: str
    """The band or surcharge; empty for a position's only price."""
    unit: Unit
    tax: Tax
    rate: Rate
    base: Decimal | None
    value: Decimal | None
    step: Step | None = None
    dated: Dated | None = None

    def sides(self, value: Decimal) -> Amount:
        return self.tax.sides(value, max(places_of(value), self.unit.places))

    @property
    def amount(self) -> Amount | None:
        return None if self.value is None else self.sides(self.value)


class Line(Struct, frozen=True):
    price: UnitPrice
    value: Decimal
    """The price's value, which is known."""
    quantity: Decimal | None = None
    """In the unit that orders use, or the number of started units. None for a flat price."""

    @property
    def exact(self) -> Decimal:
        """In euro and unrounded; for a year if the price recurs."""
        unit = self.price.unit
        quantity = 1 if self.quantity is None else self.quantity
        return unit.in_euro(self.value) * quantity / unit.size * unit.times_a_year


class UnpricedError(BadValueError):
    """The tariff has no price for the value of `field`, or, without one, for anybody."""

    def __init__(self, text: str, field: str | None, mend: str = "") -> None:
        super().__init__(text, mend, "tarif-ohne-preis")
        self.field = field


def price_list(
    tariff: Tariff, position: Position, day: date, course: Course | None
) -> tuple[UnitPrice, ...]:
    """Every band of the position and of its surcharges."""
    vat, gross_at = vat_rate(day, position.ust), tariff.file.brutto_bei

    def unit_price(rate: Rate, priced: Priced, label: str) -> UnitPrice:
        is_flat = isinstance(priced, Band) and priced.pauschal
        unit = rate.unit.flat if is_flat else rate.unit
        tax = Tax(vat, gross_at if priced.brutto is not None and vat else None)
        dated = priced.price if isinstance(priced.price, Dated) else None
        base = priced.price if isinstance(priced.price, Decimal) else None
        if dated and (entry := dated.on(day)):
            base = entry[1]
        if course and not course.escalation.uses_price:
            base = course.escalation.base_price(unit) if base is None else base
        if base is None:
            return UnitPrice(label, unit, tax, rate, None, None, dated=dated)
        base = padded(base, max(2, places_of(base)))
        step = course.step(base, course.escalation.places(unit, base)) if course else None
        value = step.outcome.price if step else base
        value = padded(value, max(2, places_of(value)))
        return UnitPrice(label, unit, tax, rate, base, value, step, dated)

    try:
        return tuple(
            unit_price(rate, priced, label)
            for rate in position.rates
            for priced, label in zip(rate.bands or (rate,), _labels(rate), strict=True)
        )
    except BadValueError as error:
        finding = bad_value(error, f"formeln.{position.formel}.formel")
        raise VertragsgenError(tariff.source.locate(finding)) from None


def _labels(rate: Rate) -> Iterator[str]:
    name = rate.name if isinstance(rate, Surcharge) else ""
    if not rate.bands:
        yield name
    unit, previous = unit_of_field(rate.band_field or ""), None
    for band in rate.bands:
        words = []
        if (lower := band.ueber if previous is None else previous) is not None:
            words.append(f"über {format_quantity(lower, unit if band.bis is None else '')}")
        elif band.von:
            words.append(f"ab {format_quantity(band.von, unit if band.bis is None else '')}")
        if band.bis is not None:
            words.append(f"bis {format_quantity(band.bis, unit)}")
        previous = band.bis
        yield ", ".join(filter(None, (name, band.name, " ".join(words))))


def billed_quantity(rate: Rate, quantity: Decimal) -> Decimal:
    """After the minimum and the allowance; with started units, their number."""
    billed = max(max(quantity, rate.mindestmenge or quantity) - (rate.freimenge or 0), Decimal(0))
    if rate.je_angefangene:
        return Decimal(int((billed / rate.je_angefangene).to_integral_value(ROUND_CEILING)))
    return trimmed(billed)


def lines_of(
    rate: Rate, prices: tuple[UnitPrice, ...], quantity_of: Callable[[str], Decimal]
) -> list[Line]:
    own = [price for price in prices if price.rate is rate]
    if not rate.bands:
        return [_line(own[0], quantity_of)]
    field = rate.band_field or ""
    measure = quantity_of(field)
    if field == rate.counted_field:
        measure = max(measure, rate.mindestmenge or measure)
    shown = format_quantity(measure, unit_of_field(field))
    fitting = (n for n, band in enumerate(rate.bands) if band.bis is None or measure <= band.bis)
    number, first = next(fitting, None), rate.bands[0]
    below = measure < (first.von or 0) or (first.ueber is not None and measure <= first.ueber)
    if number is None or (below and rate.stufen):
        raise UnpricedError(f"für {shown} keinen Preis", field)
    for price in own[number if rate.stufen else 0 : number + 1]:
        if price.value is None:
            raise _without_price(price, f"für {shown} ", field)
    if rate.stufen:
        return [_line(own[number], quantity_of)]
    lines, lower = [], Decimal(0)
    for band, price in zip(rate.bands[: number + 1], own, strict=False):
        upper = measure if band.bis is None else min(measure, band.bis)
        quantity = None if band.pauschal else trimmed(upper - lower)
        lines.append(Line(price, price.value or ZERO, quantity))
        lower = upper
    return lines


def _without_price(price: UnitPrice, case: str = "", field: str | None = None) -> UnpricedError:
    if not price.dated:
        return UnpricedError(f"{case}einen Preis nur auf Anfrage", field)
    first = format_short_date(price.dated.entries[0][0])
    mend = "Soll bis dahin nichts anfallen, tragen Sie im Tarif für einen früheren Tag 0 ein."
    return UnpricedError(f"{case}erst ab dem {first} einen Preis", "lieferbeginn", mend)


def _line(price: UnitPrice, quantity_of: Callable[[str], Decimal]) -> Line:
    if price.value is None:
        raise _without_price(price)
    if not price.unit.per:
        return Line(price, price.value)
    quantity = quantity_of(price.rate.counted_field or "")
    return Line(price, price.value, billed_quantity(price.rate, quantity))
