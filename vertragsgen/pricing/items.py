"""A position as one customer pays it, with any free period and short first year."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from msgspec import Struct

from vertragsgen.german.dates import ONE_DAY
from vertragsgen.pricing.adjustment import PriceHistory
from vertragsgen.pricing.model.file import PartYear
from vertragsgen.pricing.model.positions import Position
from vertragsgen.pricing.model.waivers import Waiver
from vertragsgen.pricing.money import MONTHS, Amount, sum_amounts, sum_with_vat
from vertragsgen.pricing.rates import Charge, UnitPrice
from vertragsgen.pricing.units import CENT_PER_KWH, EURO, EURO_A_YEAR, ChargeKind, Unit

_DAYS = 365


class ProratedAmount(Struct, frozen=True):
    """A period of the supply, and the position's amount for that period."""

    first_day: date
    last_day: date
    length: int
    unit: str
    """The unit of `length`: "Tage" or "Monate"."""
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
    """The total of the lines, for a year if the price recurs."""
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
        rates = {price.tax.rate for price in self.prices or [line.price for line in self.lines]}
        return rates.pop() if len(rates) == 1 else None

    @property
    def monthly(self) -> Amount:
        return sum_lines(self.lines, 1, MONTHS)

    @property
    def quantity(self) -> Decimal | None:
        """The quantity that is billed at the position's own price, without surcharges."""
        own = [line for line in self.lines if line.price.rate is self.lines[0].price.rate]
        if self.position.summe_aus or not own:
            return None
        if bands := own[0].price.rate.zonen:
            below = bands[len(own) - 2].bis if len(own) > 1 else 0
            return None if own[-1].quantity is None else own[-1].quantity + (below or 0)
        return own[0].quantity

    @property
    def per_kwh(self) -> Amount:
        """The price of a kWh in ct. With zones it is the price of the last kWh."""
        last = {id(line.price.rate): line for line in self.lines}.values()
        return sum_amounts(
            line.price.unit.convert_to_kwh(line.price.sides(line.value)) for line in last
        )

    @property
    def main_figure(self) -> Amount | None:
        """The figure that a summary shows: the price of a kWh or a fee, else the amount."""
        if self.position.bei_bedarf:
            return self.prices[0].amount
        return self.per_kwh if self.kind == "verbrauch" else self.amount

    @property
    def main_unit(self) -> Unit:
        if self.position.bei_bedarf:
            return self.prices[0].unit
        return {"einmalig": EURO, "fest": EURO_A_YEAR, "verbrauch": CENT_PER_KWH}[self.kind]


def sum_lines(lines: Iterable[Charge], part: int = 1, whole: int = 1) -> Amount:
    return sum_with_vat((line.unrounded * part / whole, line.price.tax) for line in lines)


def prorate_free_period(
    position: Position, lines: tuple[Charge, ...], start: date
) -> ProratedAmount | None:
    if not position.frei:
        return None
    period = position.frei[0].dauer
    months = period.months or 0
    saved = sum_lines(lines, months, MONTHS)
    return ProratedAmount(start, period.last_day(start), months, "Monate", saved)


def prorate_first_year(
    rule: PartYear,
    lines: tuple[Charge, ...],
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
