"""Prices a position without a customer, in each of its cases, for a blank form."""

from datetime import date
from decimal import Decimal

from msgspec.structs import replace

from vertragsgen.german.dates import FIRST_YEAR, LAST_YEAR
from vertragsgen.pricing.adjustment import build_history
from vertragsgen.pricing.corrections import top_up_to_minimum
from vertragsgen.pricing.indices import IndexStore
from vertragsgen.pricing.indices.periods import IndexPeriod
from vertragsgen.pricing.items import QuoteItem, sum_lines
from vertragsgen.pricing.model.positions import Position
from vertragsgen.pricing.money import with_decimal_context
from vertragsgen.pricing.rates import (
    Charge,
    NoPriceError,
    UnitPrice,
    build_lines,
    list_percentages,
    list_unit_prices,
)
from vertragsgen.pricing.sums import sum_unit_prices
from vertragsgen.pricing.tariff import Tariff


@with_decimal_context
def build_form_items(
    tariff: Tariff, name: str, day: date, indices: IndexStore
) -> tuple[QuoteItem, ...]:
    """Build an item per case for a supply from `day`, with lines if it needs no quantity."""
    position, kind = tariff.positions[name], tariff.kind(name)
    if position.summe_aus:
        total = QuoteItem(name, position, kind, (), (), sum_lines(()))
        # Where a part depends on the customer's case, no one sum holds for all.
        listed = (tariff.positions[part] for part in position.summe_aus)
        if any(part.faelle or part.wenn or part.unterschrift_bis for part in listed):
            return (total,)
        parts = [build_form_items(tariff, part, day, indices)[0] for part in position.summe_aus]
        return (replace(total, summed_prices=sum_unit_prices(position, parts)),)
    if source := position.mindestbetrag_von:
        minimums = map(build_minimum_lines, build_form_items(tariff, source, day, indices))
        return tuple(
            QuoteItem(name, position, kind, (), lines, sum_lines(lines)) for lines in minimums
        )
    items = []
    for variant in tariff.variants[name]:
        history = None
        if escalation := tariff.find_escalation(variant, day):
            symbol = escalation.symbol
            until = day if day.year < LAST_YEAR else _find_last_known_day(tariff, symbol, indices)
            history = build_history(tariff, escalation, until, until, indices, lenient=True)
        terms = variant.apply_new_prices(day)
        prices = list_unit_prices(tariff, terms, day, history)
        lines = _build_lines_without_order(terms, prices, None) if prices else ()
        top_up = top_up_to_minimum(tariff, terms, lines, day)
        amount = sum_lines((*lines, *top_up))
        item = QuoteItem(name, terms, kind, prices, lines, amount, history, is_form=True)
        items.append(replace(item, corrections=top_up, percentages=list_percentages(terms)))
    return tuple(items)


def _find_last_known_day(tariff: Tariff, symbol: str, indices: IndexStore) -> date:
    """Estimate how far the values of the factors reach, for a form without any date."""
    escalation = tariff.escalations[symbol]
    years = [FIRST_YEAR]
    for factor in (escalation.factors[name] for name in escalation.variable_factors):
        if factor.werte:
            years.append(factor.werte.entries[-1][0].year)
        for series in factor.series:
            years += (IndexPeriod.parse(key).year + 1 for key in indices.periods(series)[-1:])
    return date(max(years), 12, 31)


@with_decimal_context
def build_minimum_lines(item: QuoteItem) -> tuple[Charge, ...]:
    """Build the lines for the minimum quantity. Return none if its cost depends on the order."""
    position = item.position
    if not position.mindestmenge:
        return ()
    return _build_lines_without_order(position, item.prices, position.counted_field)


def _build_lines_without_order(
    position: Position, prices: tuple[UnitPrice, ...], zero_field: str | None
) -> tuple[Charge, ...]:
    def get_quantity(field: str) -> Decimal:
        if field != zero_field:
            raise NoPriceError("ohne Auftrag keinen Preis", field)
        return Decimal(0)

    rates = (position,) if zero_field else position.rates
    try:
        return tuple(line for rate in rates for line in build_lines(rate, prices, get_quantity))
    except NoPriceError:
        return ()
