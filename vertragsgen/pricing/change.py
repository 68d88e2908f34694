"""Finds which of a customer's prices change on a day, and why."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal

from msgspec import Struct

from vertragsgen.expressions.formula import compute
from vertragsgen.findings import Finding, VertragsgenError, raise_on_errors
from vertragsgen.german.dates import ONE_DAY
from vertragsgen.german.numbers import count_places
from vertragsgen.limits import ROUNDING_PLACES
from vertragsgen.pricing.adjustment import PriceStep, build_history
from vertragsgen.pricing.agreement import PricingInput, resolve_positions
from vertragsgen.pricing.indices import IndexStore
from vertragsgen.pricing.items import QuoteItem
from vertragsgen.pricing.model.positions import Position
from vertragsgen.pricing.model.values import DatedValues
from vertragsgen.pricing.money import Amount, round_to, with_decimal_context
from vertragsgen.pricing.quote import Quote, collect_errors, quote
from vertragsgen.pricing.rates import UnitPrice, list_unit_prices
from vertragsgen.pricing.schedule import list_adjustment_days
from vertragsgen.pricing.tariff import Tariff
from vertragsgen.pricing.vat import VAT_CHANGES


class Contribution(Struct, frozen=True):
    """The part of a price change that one factor causes."""

    symbol: str | None
    """The factor; None for a change that a cap held back earlier and that is made up now."""
    old: Decimal | None
    new: Decimal | None
    amount: Decimal
    """The unrounded amount, in the price's unit and net or gross as the tariff defines it."""
    is_fuel: bool


def sum_fuel(contributions: Iterable[Contribution]) -> Decimal:
    return sum((part.amount for part in contributions if part.is_fuel), Decimal(0))


@with_decimal_context
def compute_fuel_share(contributions: Sequence[Contribution]) -> Decimal | None:
    """Compute the percentage of § 24 Abs. 4 Satz 3 AVBFernwärmeV; it may be < 0 or > 100."""
    # Parts that cancel out may leave a rest in the guard digits.
    whole = round_to(sum((part.amount for part in contributions), Decimal(0)), 2 * ROUNDING_PLACES)
    return round_to(sum_fuel(contributions) / whole * 100, 1) if whole else None


class PriceDiff(Struct, frozen=True):
    """One unit price that the customer pays, before and after the day."""

    item: QuoteItem
    old: UnitPrice
    new: UnitPrice
    before: Amount
    after: Amount
    contributions: tuple[Contribution, ...] = ()
    """The causes, if a formula applies on this day. They sum to the change before rounding."""

    @property
    def is_change(self) -> bool:
        return self.before != self.after

    @property
    def is_new_price(self) -> bool:
        """Whether the price itself changes, and not only its VAT."""
        return self.new.value != self.old.value

    @property
    @with_decimal_context
    def review_deviation(self) -> Decimal | None:
        """The deviation from the base price in percent, if it is enough to allow a review."""
        base, value, step = self.new.base, self.new.value, self.new.step
        threshold = step.escalation.rule.ueberpruefung_ab if step else None
        if not (threshold and base and value is not None and self.contributions):
            return None
        distance = (value - base) / base * 100
        return distance if abs(distance) > threshold else None


class PriceChange(Struct, frozen=True):
    """A customer's prices on the day of a change and on the day before."""

    day: date
    old: Quote
    new: Quote
    prices: tuple[PriceDiff, ...]
    """Every recurring unit price, whether it changes or not."""
    main: PriceDiff
    """The change of the first price per kWh that changes, else the first change."""
    timeline: tuple[tuple[date, Amount], ...]
    """The values of the `main` price, since supply began or as far back as index values reach."""

    @property
    def findings(self) -> tuple[Finding, ...]:
        return tuple(dict.fromkeys(self.old.findings + self.new.findings))


@with_decimal_context
def find_price_change(
    tariff: Tariff, inputs: PricingInput, indices: IndexStore, on: date
) -> PriceChange | None:
    """Compare the prices `on` a day with those before. Return None if no recurring one changes.

    That includes any day up to the start of supply: the first prices are not a change.
    """
    if start := inputs.order.lieferbeginn:
        positions = resolve_positions(tariff, inputs).values()
        if on not in _list_change_days(tariff, positions, start, on):
            return None
    old, new = _quote_both_days(tariff, inputs, indices, on)
    prices = tuple(
        _compare_prices(item, before.price, before.value, after.price, after.value, on)
        for item in new.counted_items("fest", "verbrauch")
        for before, after in zip(old.items[item.id].lines, item.lines, strict=True)
    )
    changed = [price for price in prices if price.is_change]
    if not changed:
        return None
    main = next((price for price in changed if price.item.kind == "verbrauch"), changed[0])
    return PriceChange(on, old, new, prices, main, _build_timeline(main, new, indices))


def _quote_both_days(
    tariff: Tariff, inputs: PricingInput, indices: IndexStore, on: date
) -> list[Quote]:
    quotes: list[Quote] = []
    findings: list[Finding] = []
    for day in (on - ONE_DAY, on):
        with collect_errors(findings):
            quotes.append(quote(tariff, inputs, indices, day))
    raise_on_errors(findings)
    return quotes


def _list_change_days(
    tariff: Tariff, positions: Iterable[Position], start: date, last: date
) -> list[date]:
    days = set(VAT_CHANGES)
    for position in positions:
        if position.formel:
            days.update(list_adjustment_days(tariff.file.formeln[position.formel], start, last))
        for priced in (priced for rate in position.rates for priced in (rate, *rate.bands)):
            if isinstance(priced.price, DatedValues):
                days.update(day for day, _ in priced.price.entries)
    return sorted(day for day in days if start < day <= last)


def _compare_prices(
    item: QuoteItem, old: UnitPrice, before: Decimal, new: UnitPrice, after: Decimal, day: date
) -> PriceDiff:
    step = new.step
    is_adjusted = step and step.adjustment and step.adjustment.day == day
    found = _split_by_factor(step, old.step, before) if step and is_adjusted else ()
    return PriceDiff(item, old, new, old.sides(before), new.sides(after), found)


def _split_by_factor(
    new: PriceStep, old: PriceStep | None, old_price: Decimal
) -> tuple[Contribution, ...]:
    """Substitute the new values one by one, so that the parts always sum to the whole."""
    escalation = new.escalation
    # On the last price, a factor without `_alt` tells this step alone: it starts at its base.
    restarting = {s for s in new.factors if old and escalation.restarts_at_base(s)}
    earlier = {s: value for s, value in old.factors.items() if s not in restarting} if old else {}
    before = escalation.bases | earlier
    now = {ref.symbol: name for name, ref in escalation.refs.items() if ref.when == "neu"}
    values = {name: value for name, value in new.values.items() if name not in now.values()}
    values |= {name: before[symbol] for symbol, name in now.items() if symbol in before}

    def price(values: Mapping[str, Decimal], capped: bool) -> Decimal:
        expressions = escalation.expressions[: 2 if capped and escalation.can_cap(values) else 1]
        return min(compute(expression, values) for expression in expressions)

    # A base price may lie above the cap, which then first bites with the first of its own factors.
    was_capped = bool(old and old.adjustment)
    capped = was_capped or price(values, True) == price(values, False)
    last, found = price(values, capped), []
    is_level = round_to(last, count_places(old_price)) == old_price
    if old and not is_level and last != price(old.values, was_capped):
        found.append(Contribution(None, None, None, last - old_price, False))
    for number, (symbol, value) in enumerate(new.factors.items(), 1):
        if symbol in now:
            values[now[symbol]] = value
        capped = capped or symbol in escalation.cap_factors or number == len(new.factors)
        current, is_fuel = price(values, capped), escalation.factors[symbol].rolle == "brennstoff"
        start = None if symbol in restarting else before.get(symbol)
        found.append(Contribution(symbol, start, value, current - last, is_fuel))
        last = current
    return tuple(found)


def _build_timeline(
    main: PriceDiff, new: Quote, indices: IndexStore
) -> tuple[tuple[date, Amount], ...]:
    tariff, position = new.tariff, main.item.position
    row = next(n for n, price in enumerate(main.item.prices) if price is main.new)
    points: list[tuple[date, Amount]] = []
    for day in (new.start, *_list_change_days(tariff, [position], new.start, new.day)):
        try:
            history = None
            if position.formel:
                history = build_history(
                    tariff, position.formel, new.start, day, indices, lenient=False
                )
            amount = list_unit_prices(tariff, position, day, history)[row].amount
        except VertragsgenError:
            # Steps with one left out would show a price that never held.
            points.clear()
            continue
        if amount and (not points or points[-1][1] != amount):
            points.append((day, amount))
    return tuple(points)
