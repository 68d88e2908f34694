"""Renders a customer's prices in short, for an offer."""

from msgspec.structs import replace

from vertragsgen.assembly.prices.price_table import render_price_table
from vertragsgen.assembly.prices.style import Blocks, PriceStyle
from vertragsgen.document.blocks import Column, Row, Table
from vertragsgen.document.inline import cells
from vertragsgen.german.dates import format_date
from vertragsgen.german.text import join_words
from vertragsgen.pricing.explanation.wording import describe_schedule
from vertragsgen.pricing.items import QuoteItem
from vertragsgen.pricing.quote import Quote
from vertragsgen.pricing.units import CONSUMPTIONS


def render_own_prices(quote: Quote, style: PriceStyle) -> Blocks:
    """Render the unit prices, without the bands that the customer does not reach."""
    items = (item for item in quote.items.values() if not item.position.mindestbetrag_von)
    listing = {item.id: (_drop_other_bands(item),) for item in items}
    return render_price_table(quote.tariff, listing, style, quote.day)


def _drop_other_bands(item: QuoteItem) -> QuoteItem:
    if item.position.bei_bedarf:
        return item
    # Consumption is only an estimate, so each band that depends on it may come to apply.
    charged = [line.price for line in item.lines]
    kept = (
        price
        for price in item.prices
        if price in charged or not price.rate.ranges or price.rate.band_field in CONSUMPTIONS
    )
    return replace(item, prices=tuple(kept))


def render_price_changes(quote: Quote) -> Blocks:
    """Render a table of the prices that have a formula: when they change and what they follow."""
    rows = []
    for item in quote.items.values():
        if history := item.history:
            escalation, first = history.escalation, format_date(quote.next_change(history))
            timing = f"{describe_schedule(escalation.rule)}, erstmals zum {first}"
            factors = join_words(escalation.factors[s].name for s in escalation.variable_factors)
            rows.append(Row(cells(item.position.price_name, timing, factors or "–")))
    head = cells("Preis", "Anpassung", "Maßgeblich")
    return (Table((Column(22), Column(38), Column(40)), tuple(rows), head),) if rows else ()
