"""What a tariff says before any customer is known: every case of a position, for a blank form."""

from datetime import date
from decimal import Decimal

from vertragsgen.german.dates import FIRST_YEAR, LAST_YEAR
from vertragsgen.pricing.adjustment import course
from vertragsgen.pricing.indices import IndexStore
from vertragsgen.pricing.indices.periods import IndexPeriod
from vertragsgen.pricing.items import Item, amount_of
from vertragsgen.pricing.model.positions import Position
from vertragsgen.pricing.money import with_decimal_context
from vertragsgen.pricing.rates import Line, UnitPrice, UnpricedError, lines_of, price_list
from vertragsgen.pricing.tariff import Tariff


@with_decimal_context
def offers(tariff: Tariff, name: str, day: date, indices: IndexStore) -> tuple[Item, ...]:
    """An item for each case, for a supply from `day`. It has lines if it needs no quantity."""
    position, kind = tariff.positions[name], tariff.kind(name)
    if position.summe_aus:
        return (Item(name, position, kind, (), (), amount_of(())),)
    if source := position.mindestbetrag_von:
        minimums = (minimum_lines(offer) for offer in offers(tariff, source, day, indices))
        return tuple(Item(name, position, kind, (), lines, amount_of(lines)) for lines in minimums)
    items = []
    for variant in tariff.variants[name]:
        symbol = variant.formel
        adjusted = None
        if symbol:
            until = day if day.year < LAST_YEAR else _horizon(tariff, symbol, indices)
            adjusted = course(tariff, symbol, until, until, indices, lenient=True)
        prices = price_list(tariff, variant, day, adjusted)
        lines = _lines_without_order(variant, prices, None)
        items.append(Item(name, variant, kind, prices, lines, amount_of(lines), adjusted))
    return tuple(items)


def _horizon(tariff: Tariff, symbol: str, indices: IndexStore) -> date:
    """For a form without any date: about as far as the values of the factors reach."""
    escalation = tariff.escalations[symbol]
    years = [FIRST_YEAR]
    for factor in (escalation.factors[moving] for moving in escalation.moving):
        if factor.werte:
            years.append(factor.werte.entries[-1][0].year)
        for series in factor.series:
            years += (IndexPeriod.parse(key).year + 1 for key in indices.periods(series)[-1:])
    return date(max(years), 12, 31)


@with_decimal_context
def minimum_lines(item: Item) -> tuple[Line, ...]:
    """What the minimum quantity costs; nothing where that depends on the order."""
    position = item.position
    if not position.mindestmenge:
        return ()
    return _lines_without_order(position, item.prices, position.counted_field)


def _lines_without_order(
    position: Position, prices: tuple[UnitPrice, ...], nil_field: str | None
) -> tuple[Line, ...]:
    def quantity_of(field: str) -> Decimal:
        if field != nil_field:
            raise UnpricedError("ohne Auftrag keinen Preis", field)
        return Decimal(0)

    rates = (position,) if nil_field else position.rates
    try:
        return tuple(line for rate in rates for line in lines_of(rate, prices, quantity_of))
    except UnpricedError:
        return ()
