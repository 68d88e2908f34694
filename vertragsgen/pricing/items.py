"""A position as one customer pays it."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from msgspec import Struct

from vertragsgen.german.dates import ONE_DAY
from vertragsgen.pricing.adjustment import Course
from vertragsgen.pricing.model.file import PartYear
from vertragsgen.pricing.model.positions import Position
from vertragsgen.pricing.money import MONTHS, Amount, added, total
from vertragsgen.pricing.rates import Line, UnitPrice
from vertragsgen.pricing.units import CENT_PER_KWH, EURO, EURO_A_YEAR, Kind, Unit

_DAYS = 365


class Stretch(Struct, frozen=True):
    """A part of the supply, and what the position comes to in it."""

    first_day: date
    last_day: date
    length: int
    unit: str
    """Tage or Monate."""
    amount: Amount


class Item(Struct, frozen=True):
    id: str
    position: Position
    """As agreed: without cases or conditions."""
    kind: Kind
    prices: tuple[UnitPrice, ...]
    lines: tuple[Line, ...]
    amount: Amount
    """Per year if it recurs."""
    course: Course | None = None
    free: Stretch | None = None
    last_day: date | None = None
    part_year: Stretch | None = None

    @property
    def vat_rate(self) -> Decimal | None:
        """None for a sum of positions with different rates."""
        rates = {price.tax.rate for price in self.prices or [line.price for line in self.lines]}
        return rates.pop() if len(rates) == 1 else None

    @property
    def monthly(self) -> Amount:
        return amount_of(self.lines, 1, MONTHS)

    @property
    def quantity(self) -> Decimal | None:
        """What the position's own price is billed for, without surcharges."""
        own = [line for line in self.lines if line.price.rate is self.lines[0].price.rate]
        if self.position.summe_aus or not own:
            return None
        if bands := own[0].price.rate.zonen:
            below = bands[len(own) - 2].bis if len(own) > 1 else 0
            return None if own[-1].quantity is None else own[-1].quantity + (below or 0)
        return own[0].quantity

    @property
    def per_kwh(self) -> Amount:
        """In ct. With zones it is the price of the last kWh."""
        last = {id(line.price.rate): line for line in self.lines}.values()
        return added(line.price.unit.per_kwh(line.price.sides(line.value)) for line in last)

    @property
    def headline(self) -> Amount | None:
        """The figure that stands for it: the price of a kWh or a fee, else the amount."""
        if self.position.bei_bedarf:
            return self.prices[0].amount
        return self.per_kwh if self.kind == "verbrauch" else self.amount

    @property
    def headline_unit(self) -> Unit:
        if self.position.bei_bedarf:
            return self.prices[0].unit
        return {"einmalig": EURO, "fest": EURO_A_YEAR, "verbrauch": CENT_PER_KWH}[self.kind]


def amount_of(lines: Iterable[Line], part: int = 1, whole: int = 1) -> Amount:
    return total((line.exact * part / whole, line.price.tax) for line in lines)


def free_stretch(position: Position, lines: tuple[Line, ...], start: date) -> Stretch | None:
    if not position.frei:
        return None
    period = position.frei[0].dauer
    months = period.months or 0
    saved = amount_of(lines, months, MONTHS)
    return Stretch(start, period.last_day(start), months, "Monate", saved)


def part_year(
    rule: PartYear, lines: tuple[Line, ...], start: date, free: Stretch | None, end: date | None
) -> Stretch | None:
    """What is due in a first billing year that is not a whole one."""
    last = rule.bis.in_year(start.year)
    last = last if last >= start else rule.bis.in_year(start.year + 1)
    first = free.last_day + ONE_DAY if free else start
    is_whole = first - ONE_DAY == rule.bis.in_year(last.year - 1)
    last = min(last, end or last)
    if is_whole or first > last:
        return None
    if rule.nach == "tage":
        days = (last - first).days + 1
        return Stretch(first, last, days, "Tage", amount_of(lines, days, _DAYS))
    months = min(MONTHS, (last.year - first.year) * MONTHS + last.month - first.month + 1)
    return Stretch(first, last, months, "Monate", amount_of(lines, months, MONTHS))
