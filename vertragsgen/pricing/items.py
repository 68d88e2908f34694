"""A position as one customer pays it, with any free period and short first year."""

from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import Literal

from msgspec import Struct

from vertragsgen.german.dates import ONE_DAY
from vertragsgen.pricing.adjustment import PriceHistory
from vertragsgen.pricing.grouping import group_by
from vertragsgen.pricing.model.file import PartYear
from vertragsgen.pricing.model.positions import Position
from vertragsgen.pricing.model.waivers import Waiver
from vertragsgen.pricing.money import (
    MONTHS,
    ZERO,
    Amount,
    Tax,
    pad_places,
    round_to,
    sum_amounts,
    sum_with_vat,
)
from vertragsgen.pricing.rates import Charge, Percentage, UnitPrice
from vertragsgen.pricing.units import EURO, EURO_A_YEAR, ChargeKind, Unit

_DAYS = 365
_MEAN_PLACES = 4


class ProratedAmount(Struct, frozen=True):
    """A period of the supply, and the position's amount for that period."""

    first_day: date
    last_day: date
    length: int
    unit: str
    """The unit of `length`: "Tage" or "Monate"."""
    amount: Amount


class Correction(Struct, frozen=True):
    """A line that is worked out from other amounts, and not from a quantity."""

    cause: Literal["percent", "minimum", "limit"]
    """A percentage, the rest up to a minimum amount, or what a deduction exceeds the cost by."""
    unrounded: Decimal
    tax: Tax
    kind: ChargeKind
    basis: Decimal = ZERO
    """The amount that the percentage is taken of, or the minimum amount."""
    percent: Decimal = ZERO


class SummedPrice(Struct, frozen=True):
    """The unit prices of several positions, added up for one band or season."""

    label: str
    unit: Unit
    amount: Amount


class QuoteItem(Struct, frozen=True):
    """A position with its unit prices, its lines and its amount."""

    id: str
    position: Position
    """The position as agreed, without cases or conditions."""
    kind: ChargeKind
    prices: tuple[UnitPrice, ...]
    lines: tuple[Charge, ...]
    amount: Amount
    """The total of the entries, for a year if the price recurs."""
    history: PriceHistory | None = None
    free: ProratedAmount | None = None
    last_day: date | None = None
    part_year: ProratedAmount | None = None
    is_form: bool = False
    """Whether it is a case on a blank form, so that `position` still has its conditions."""
    waiver: Waiver | None = None
    """The waiver that covers the position on this day, whether or not it lowers a price."""
    waived_from: "QuoteItem | None" = None
    """The item at the contract's prices, if the waiver lowers one of its lines."""
    corrections: tuple[Correction, ...] = ()
    percentages: tuple[Percentage, ...] = ()
    """The price list of a position that is a percentage of others."""
    percentage: Percentage | None = None
    """The one of them that applies."""
    summed_prices: tuple[SummedPrice, ...] = ()
    """The unit prices of a sum, if those of its parts add up."""

    @property
    def entries(self) -> tuple[Charge | Correction, ...]:
        """All that makes up the amount."""
        return (*self.lines, *self.corrections)

    @property
    def is_deduction(self) -> bool:
        """Whether it lowers the cost, as a Nachlass or as a negative percentage."""
        return self.position.nachlass or bool(self.percentage and (self.percentage.value or 0) < 0)

    @property
    def contractual(self) -> "QuoteItem":
        """The item as the contract gives it, whatever is waived of it."""
        return self.waived_from or self

    @property
    def effective_waiver(self) -> Waiver | None:
        """The waiver, if it lowers what the customer pays."""
        return self.waiver if self.waived_from else None

    @property
    def vat_rate(self) -> Decimal | None:
        """The VAT rate in percent; None for a sum of positions with different rates."""
        rates = {price.tax.rate for price in self.prices} or {e.tax.rate for e in self.entries}
        return rates.pop() if len(rates) == 1 else None

    @property
    def monthly(self) -> Amount:
        return sum_lines(self.entries, 1, MONTHS)

    @property
    def quantity(self) -> Decimal | None:
        """The quantity that is billed at the position's own price, without surcharges."""
        own = [line for line in self.lines if line.price.rate is self.lines[0].price.rate]
        if self.position.summe_aus or not own:
            return None
        if own[0].price.rate.saisons:
            return sum((line.quantity or ZERO for line in own), Decimal(0))
        if bands := own[0].price.rate.zonen:
            below = bands[len(own) - 2].bis if len(own) > 1 else 0
            return None if own[-1].quantity is None else own[-1].quantity + (below or 0)
        return own[0].quantity

    @property
    def per_unit(self) -> Amount:
        """The price of a kWh in ct, or of a m³ in €.

        With zones it is the price of the last one, and with seasons the mean over the year.
        """
        by_rate = group_by((id(line.price.rate), line) for line in self.lines)
        return sum_amounts(map(_compute_unit_price, by_rate.values()))

    @property
    def main_figure(self) -> Amount | None:
        """The figure that a summary shows: the price of a kWh, a m³ or a fee, else the amount."""
        if self.position.bei_bedarf:
            return self.prices[0].amount
        return self.per_unit if self.kind == "verbrauch" else self.amount

    @property
    def main_unit(self) -> Unit:
        if self.position.bei_bedarf:
            return self.prices[0].unit
        if self.kind == "verbrauch":
            return self.position.unit.summary_unit
        return EURO if self.kind == "einmalig" else EURO_A_YEAR


def _compute_unit_price(lines: list[Charge]) -> Amount:
    def convert(line: Charge) -> Amount:
        return line.price.unit.convert_to_summary(line.price.sides(line.value))

    if not lines[0].price.rate.saisons:
        return convert(lines[-1])
    used = any(line.quantity for line in lines)
    weights = [(line.quantity or ZERO) if used else Decimal(1) for line in lines]
    prices = list(zip(map(convert, lines), weights, strict=True))
    net = sum((price.net * weight for price, weight in prices), ZERO) / sum(weights)
    gross = sum((price.gross * weight for price, weight in prices), ZERO) / sum(weights)
    return Amount(round_unit_price(net), round_unit_price(gross))


def round_unit_price(value: Decimal) -> Decimal:
    """Round a price per unit that is only a mean or a share, and that nothing is billed at."""
    return pad_places(round_to(value, _MEAN_PLACES), 2)


def sum_lines(lines: Iterable[Charge | Correction], part: int = 1, whole: int = 1) -> Amount:
    return sum_with_vat((line.unrounded * part / whole, line.tax) for line in lines)


def prorate_free_period(
    position: Position, lines: Sequence[Charge | Correction], start: date
) -> ProratedAmount | None:
    if not position.frei:
        return None
    period = position.frei[0].dauer
    months = period.months or 0
    saved = sum_lines(lines, months, MONTHS)
    return ProratedAmount(start, period.last_day(start), months, "Monate", saved)


def prorate_first_year(
    rule: PartYear,
    lines: Sequence[Charge | Correction],
    start: date,
    free: ProratedAmount | None,
    end: date | None,
) -> ProratedAmount | None:
    """Compute what is due in a first billing year. Return None if it is a whole one or empty."""
    last = rule.bis.in_year(start.year)
    last = last if last >= start else rule.bis.in_year(start.year + 1)
    first = free.last_day + ONE_DAY if free else start
    is_whole = first - ONE_DAY == rule.bis.in_year(last.year - 1)
    last = min(last, end or last)
    if is_whole or first > last:
        return None
    if rule.nach == "tage":
        days = (last - first).days + 1
        return ProratedAmount(first, last, days, "Tage", sum_lines(lines, days, _DAYS))
    months = min(MONTHS, (last.year - first.year) * MONTHS + last.month - first.month + 1)
    return ProratedAmount(first, last, months, "Monate", sum_lines(lines, months, MONTHS))
