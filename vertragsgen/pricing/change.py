"""Finds which of a customer's prices change on a day, and why."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Literal

from msgspec import Struct

from vertragsgen.expressions.formula import compute
from vertragsgen.findings import Finding, VertragsgenError, raise_on_errors
from vertragsgen.german.dates import ONE_DAY
from vertragsgen.german.numbers import count_places
from vertragsgen.limits import ROUNDING_PLACES
from vertragsgen.pricing.adjustment import PriceStep
from vertragsgen.pricing.agreement import PricingInput, resolve_positions
from vertragsgen.pricing.corrections import settle_items
from vertragsgen.pricing.indices import IndexStore
from vertragsgen.pricing.items import QuoteItem
from vertragsgen.pricing.model.positions import Position
from vertragsgen.pricing.model.values import DatedValues
from vertragsgen.pricing.model.waivers import Waiver
from vertragsgen.pricing.money import ZERO, Amount, round_to, with_decimal_context
from vertragsgen.pricing.quote import Quote
from vertragsgen.pricing.quote_builder import collect_errors, quote
from vertragsgen.pricing.rates import Charge, NoPriceError, UnitPrice, build_lines
from vertragsgen.pricing.schedule import list_adjustment_days
from vertragsgen.pricing.tariff import Tariff
from vertragsgen.pricing.vat import VAT_CHANGES
from vertragsgen.pricing.waivers import ContractWaivers, select_waivers

_NOTHING = Amount(ZERO, ZERO)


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
    """One unit price that the customer pays, before and after the day.

    `old` and `new` are the contract's prices. `before` and `after` are what is charged.
    """

    item: QuoteItem
    old: UnitPrice
    new: UnitPrice
    before: Amount
    after: Amount
    contributions: tuple[Contribution, ...] = ()
    """The causes, if a formula applies on this day. They sum to the change before rounding."""
    was_free: bool = False
    """Whether a free period ends on the day before, so that `before` is 0."""
    old_waiver: Waiver | None = None
    new_waiver: Waiver | None = None
    """The waivers that lower this price on the day before and on the day."""

    @property
    def is_change(self) -> bool:
        """Whether the customer must be told: of another charge, or of news behind a waiver."""
        is_waived = bool(self.old_waiver or self.new_waiver)
        has_news = self.is_new_price or self.old_waiver is not self.new_waiver
        return self.before != self.after or (is_waived and has_news)

    @property
    def is_new_price(self) -> bool:
        """Whether the contract's price itself changes, and not only its VAT."""
        return (self.new.value, self.new.tax.gross_at) != (self.old.value, self.old.tax.gross_at)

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


class AmountDiff(Struct, frozen=True):
    """A position whose unit prices do not tell its change, with its yearly amounts."""

    item: QuoteItem
    """The position on the day or, if it ends, on the day before."""
    cause: Literal["begins", "ends", "new_price", "correction"]
    """With "correction" it is a percentage, or a minimum or the limit of a deduction applies."""
    before: Amount
    after: Amount


class PriceChange(Struct, frozen=True):
    """A customer's prices on the day of a change and on the day before."""

    day: date
    old: Quote
    """The prices of the day before, without the positions that were free up to that day."""
    new: Quote
    prices: tuple[PriceDiff, ...]
    """Every recurring unit price that both days have, whether it changes or not."""
    amounts: tuple[AmountDiff, ...]
    """The recurring positions that begin, end, get other bands or have a correction."""
    main: PriceDiff | None
    """The change of the first price per kWh that changes, else the first change."""
    timeline: tuple[tuple[date, Amount], ...]
    """What was charged for the `main` price, since supply began or as far as index values reach."""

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
    positions, start = {}, inputs.order.lieferbeginn
    tariff, findings = inputs.bind(tariff, indices, on)
    raise_on_errors(findings)
    selected = select_waivers(inputs.waivers, inputs.order.vertragsnummer)
    waivers = ContractWaivers(selected, tariff, start or on, indices)
    if start:
        positions = resolve_positions(tariff, inputs)
        if on not in _list_change_days(positions, waivers, on):
            return None
    beginning = {name for name, position in positions.items() if _begins_on(position, on)}
    old, new = _quote_both_days(tariff, inputs, indices, on, beginning)
    new = replace(new, findings=tuple(dict.fromkeys((*findings, *new.findings))))
    # A position that was free until yesterday was no basis for a percentage or a deduction.
    charged = settle_items({n: item for n, item in old.items.items() if not _was_free(item, on)})
    diffs = list(_compare_items(old, new, charged))
    prices = tuple(diff for diff in diffs if isinstance(diff, PriceDiff))
    amounts = tuple(diff for diff in diffs if isinstance(diff, AmountDiff))
    changed = [price for price in prices if price.is_change]
    if not changed and all(diff.before == diff.after for diff in amounts):
        return None
    main = min(changed, key=_rank_for_chart, default=None)
    timeline = _build_timeline(main, new, positions[main.item.id], waivers) if main else ()
    return PriceChange(on, replace(old, items=charged), new, prices, amounts, main, timeline)


def _rank_for_chart(price: PriceDiff) -> tuple[bool, bool]:
    return price.item.is_deduction, not price.new.unit.is_heat


def _quote_both_days(
    tariff: Tariff, inputs: PricingInput, indices: IndexStore, on: date, beginning: set[str]
) -> list[Quote]:
    quotes: list[Quote] = []
    findings: list[Finding] = []
    for day, without in ((on - ONE_DAY, beginning), (on, set())):
        with collect_errors(findings):
            quotes.append(quote(tariff, inputs, indices, day, without))
    raise_on_errors(findings)
    return quotes


def _begins_on(position: Position, day: date) -> bool:
    """Tell whether a position has only dated prices, and none before this day."""
    prices = (priced.price for rate in position.rates for priced in rate.bands or (rate,))
    is_first = all(isinstance(p, DatedValues) and p.entries[0][0] == day for p in prices)
    return is_first and not position.find_new_price(day - ONE_DAY)


def _was_free(item: QuoteItem, day: date) -> bool:
    """Tell whether a position's free period ends on the day before."""
    return bool(item.free and item.free.last_day + ONE_DAY == day)


def _list_change_days(
    positions: Mapping[str, Position], waivers: ContractWaivers, last: date
) -> list[date]:
    days, tariff, start = set(VAT_CHANGES), waivers.tariff, waivers.start
    for name, position in positions.items():
        days.update(waivers.list_change_days(name))
        if position.formel:
            days.update(list_adjustment_days(tariff.file.formeln[position.formel], start, last))
        periods = (position.endet_nach, *(free.dauer for free in position.frei))
        days.update(period.last_day(start) + ONE_DAY for period in periods if period)
        days.update(new.ab for new in position.neue_preise)
        rates = (*position.rates, *(r for new in position.neue_preise for r in new.zuschlaege))
        for priced in (priced for rate in rates for priced in (rate, *rate.bands)):
            if isinstance(priced.price, DatedValues):
                days.update(day for day, _ in priced.price.entries)
    return sorted(day for day in days if start < day <= last)


def _compare_items(
    old: Quote, new: Quote, charged: Mapping[str, QuoteItem]
) -> Iterator[PriceDiff | AmountDiff]:
    """Compare each recurring position. `charged` holds those that were paid the day before."""
    for item in new.counted_items("fest", "verbrauch"):
        earlier = old.items.get(item.id)
        paid = charged[item.id].amount if item.id in charged else _NOTHING
        if not earlier:
            yield AmountDiff(item, "begins", _NOTHING, item.amount)
        elif _are_comparable(earlier.lines, item.lines):
            for row in range(len(item.lines)):
                yield _compare_prices(earlier, item, row, new.day)
            if item.corrections or charged.get(item.id, earlier).corrections:
                yield AmountDiff(item, "correction", paid, item.amount)
        else:
            yield AmountDiff(item, "new_price", paid, item.amount)
    for item in old.counted_items("fest", "verbrauch"):
        if item.id not in new.items:
            yield AmountDiff(item, "ends", charged.get(item.id, item).amount, _NOTHING)


def _compare_prices(earlier: QuoteItem, item: QuoteItem, row: int, day: date) -> PriceDiff:
    before, after = earlier.lines[row], item.lines[row]
    old, new, step = before.price.contractual, after.price.contractual, after.price.step
    is_adjusted = step and step.adjustment and step.adjustment.day == day
    found = _split_by_factor(step, old.step, old.value or ZERO) if step and is_adjusted else ()
    was_free = _was_free(item, day)
    paid = _NOTHING if was_free else before.price.sides(before.value)
    old_waiver = earlier.waiver if before.price.waived_from else None
    new_waiver = item.waiver if after.price.waived_from else None
    charged = after.price.sides(after.value)
    return PriceDiff(item, old, new, paid, charged, found, was_free, old_waiver, new_waiver)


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
    main: PriceDiff, new: Quote, position: Position, waivers: ContractWaivers
) -> tuple[tuple[date, Amount], ...]:
    name, current = main.item.id, main.item.lines
    row = next(n for n, line in enumerate(current) if line.price.contractual is main.new)
    points: list[tuple[date, Amount]] = []
    for day in (new.start, *_list_change_days({name: position}, waivers, new.day)):
        try:
            terms, prices = waivers.list_charged_prices(name, position, day)
            get_quantity = new.quantities.__getitem__
            lines = [line for r in terms.rates for line in build_lines(r, prices, get_quantity)]
        except (VertragsgenError, NoPriceError, KeyError):
            lines = []
        if not _are_comparable(lines, current):
            # Steps with one left out would show a price that never held.
            points.clear()
            continue
        amount = lines[row].price.sides(lines[row].value)
        if not points or points[-1][1] != amount:
            points.append((day, amount))
    return tuple(points)


def _are_comparable(old: Sequence[Charge], new: Sequence[Charge]) -> bool:
    """Tell whether the lines pair up. A new price may have other bands than the old one."""
    if len(old) != len(new):
        return False
    return all(
        (a.price.unit, a.quantity) == (b.price.unit, b.quantity)
        for a, b in zip(old, new, strict=True)
    )
