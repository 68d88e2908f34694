"""What changes for one customer on one day, and why."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal

from msgspec import Struct

from vertragsgen.expressions.formula import compute
from vertragsgen.findings import Finding, VertragsgenError, raise_on_errors
from vertragsgen.german.dates import ONE_DAY
from vertragsgen.german.numbers import places_of
from vertragsgen.limits import ROUNDING_PLACES
from vertragsgen.pricing.adjustment import Step, course
from vertragsgen.pricing.case import Case, agreed_positions
from vertragsgen.pricing.indices import IndexStore
from vertragsgen.pricing.items import Item
from vertragsgen.pricing.model.positions import Position
from vertragsgen.pricing.model.values import Dated
from vertragsgen.pricing.money import Amount, rounded, with_decimal_context
from vertragsgen.pricing.quote import Quote, quote
from vertragsgen.pricing.rates import UnitPrice, price_list
from vertragsgen.pricing.schedule import days_until
from vertragsgen.pricing.tariff import Tariff
from vertragsgen.pricing.vat import VAT_CHANGES


class Contribution(Struct, frozen=True):
    symbol: str | None
    """None for what a limit on the step held back before and lets through now."""
    old: Decimal | None
    new: Decimal | None
    amount: Decimal
    """Unrounded, in the unit and on the defined side of the price."""
    is_fuel: bool


def fuel_amount(contributions: Iterable[Contribution]) -> Decimal:
    return sum((part.amount for part in contributions if part.is_fuel), Decimal(0))


@with_decimal_context
def fuel_share(contributions: Sequence[Contribution]) -> Decimal | None:
    """In percent (§ 24 Abs. 4 Satz 3 AVBFernwärmeV). It may be negative or exceed 100."""
    # Parts that cancel out may leave a rest in the guard digits.
    whole = rounded(sum((part.amount for part in contributions), Decimal(0)), 2 * ROUNDING_PLACES)
    return rounded(fuel_amount(contributions) / whole * 100, 1) if whole else None


class Move(Struct, frozen=True):
    """One unit price that the customer pays, before and after."""

    item: Item
    old: UnitPrice
    new: UnitPrice
    before: Amount
    after: Amount
    contributions: tuple[Contribution, ...] = ()
    """Where a formula has moved the price on this day. They sum to the change before rounding."""

    @property
    def is_change(self) -> bool:
        return self.before != self.after

    @property
    def is_new_price(self) -> bool:
        """Not by VAT alone."""
        return self.new.value != self.old.value

    @property
    @with_decimal_context
    def beyond_threshold(self) -> Decimal | None:
        """The distance from the base price in percent, where it allows a review."""
        base, value, step = self.new.base, self.new.value, self.new.step
        threshold = step.escalation.rule.ueberpruefung_ab if step else None
        if not (threshold and base and value is not None and self.contributions):
            return None
        distance = (value - base) / base * 100
        return distance if abs(distance) > threshold else None


class PriceChange(Struct, frozen=True):
    day: date
    old: Quote
    new: Quote
    moves: tuple[Move, ...]
    """Of every recurring price, changed or not."""
    lead: Move
    """The change that matters most: that of the first price per kWh, if one changes."""
    history: tuple[tuple[date, Amount], ...]
    """Of the `lead` price, since the start of supply or as far back as index values reach."""

    @property
    def findings(self) -> tuple[Finding, ...]:
        return tuple(dict.fromkeys(self.old.findings + self.new.findings))


@with_decimal_context
def price_change(tariff: Tariff, case: Case, indices: IndexStore, on: date) -> PriceChange | None:
    """None if no recurring price of this customer changes `on` that day.

    So it is, too, until supply has begun: the first prices are not a change.
    """
    start = case.order.lieferbeginn
    if start and on not in _change_days(tariff, agreed_positions(tariff, case).values(), start, on):
        return None
    old, new = _both_quotes(tariff, case, indices, on)
    moves = tuple(
        _move(item, before.price, before.value, after.price, after.value, on)
        for item in new.counted("fest", "verbrauch")
        for before, after in zip(old.items[item.id].lines, item.lines, strict=True)
    )
    changed = [move for move in moves if move.is_change]
    if not changed:
        return None
    lead = next((move for move in changed if move.item.kind == "verbrauch"), changed[0])
    return PriceChange(on, old, new, moves, lead, _history(lead, new, indices))


def _both_quotes(tariff: Tariff, case: Case, indices: IndexStore, on: date) -> list[Quote]:
    quotes: list[Quote] = []
    findings: list[Finding] = []
    for day in (on - ONE_DAY, on):
        try:
            quotes.append(quote(tariff, case, indices, day))
        except VertragsgenError as error:
            findings += error.findings
    raise_on_errors(findings)
    return quotes


def _change_days(
    tariff: Tariff, positions: Iterable[Position], start: date, last: date
) -> list[date]:
    days = set(VAT_CHANGES)
    for position in positions:
        if position.formel:
            days.update(days_until(tariff.file.formeln[position.formel], start, last))
        for priced in (priced for rate in position.rates for priced in (rate, *rate.bands)):
            if isinstance(priced.price, Dated):
                days.update(day for day, _ in priced.price.entries)
    return sorted(day for day in days if start < day <= last)


def _move(
    item: Item, old: UnitPrice, before: Decimal, new: UnitPrice, after: Decimal, day: date
) -> Move:
    step = new.step
    is_adjusted = step and step.adjustment and step.adjustment.day == day
    found = _contributions(step, old.step, before) if step and is_adjusted else ()
    return Move(item, old, new, old.sides(before), new.sides(after), found)


def _contributions(new: Step, old: Step | None, old_price: Decimal) -> tuple[Contribution, ...]:
    """Puts in the new values one at a time, so that the parts sum to the whole in any formula."""
    escalation = new.escalation
    # On the last price, a factor without `_alt` tells this step alone: it starts at its base.
    afresh = {s for s in new.factors if old and escalation.starts_afresh(s)}
    earlier = {s: value for s, value in old.factors.items() if s not in afresh} if old else {}
    before = escalation.bases | earlier
    now = {ref.symbol: name for name, ref in escalation.meanings.items() if ref.when == "neu"}
    values = {name: value for name, value in new.values.items() if name not in now.values()}
    values |= {name: before[symbol] for symbol, name in now.items() if symbol in before}

    def price(values: Mapping[str, Decimal], capped: bool) -> Decimal:
        expressions = escalation.expressions[: 2 if capped and escalation.can_cap(values) else 1]
        return min(compute(expression, values) for expression in expressions)

    # A base price may lie above the cap, which then first bites with the first of its own factors.
    was_capped = bool(old and old.adjustment)
    capped = was_capped or price(values, True) == price(values, False)
    last, found = price(values, capped), []
    is_level = rounded(last, places_of(old_price)) == old_price
    if old and not is_level and last != price(old.values, was_capped):
        found.append(Contribution(None, None, None, last - old_price, False))
    for number, (symbol, value) in enumerate(new.factors.items(), 1):
        if symbol in now:
            values[now[symbol]] = value
        capped = capped or symbol in escalation.cap_factors or number == len(new.factors)
        current, is_fuel = price(values, capped), escalation.factors[symbol].rolle == "brennstoff"
        start = None if symbol in afresh else before.get(symbol)
        found.append(Contribution(symbol, start, value, current - last, is_fuel))
        last = current
    return tuple(found)


def _history(lead: Move, new: Quote, indices: IndexStore) -> tuple[tuple[date, Amount], ...]:
    tariff, position = new.tariff, lead.item.position
    row = next(n for n, price in enumerate(lead.item.prices) if price is lead.new)
    points: list[tuple[date, Amount]] = []
    for day in (new.start, *_change_days(tariff, [position], new.start, new.day)):
        try:
            adjusted = None
            if position.formel:
                adjusted = course(tariff, position.formel, new.start, day, indices, lenient=False)
            amount = price_list(tariff, position, day, adjusted)[row].amount
        except VertragsgenError:
            # Steps with one left out would show a price that never held.
            points.clear()
            continue
        if amount and (not points or points[-1][1] != amount):
            points.append((day, amount))
    return tuple(points)
