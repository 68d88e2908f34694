"""Adds up the unit prices of the positions that a `summe_aus` names."""

from collections.abc import Sequence
from decimal import Decimal

from vertragsgen.german.numbers import count_places
from vertragsgen.pricing.grouping import group_by
from vertragsgen.pricing.items import QuoteItem, SummedPrice
from vertragsgen.pricing.model.positions import Position
from vertragsgen.pricing.money import ZERO, sum_with_vat
from vertragsgen.pricing.rates import UnitPrice
from vertragsgen.pricing.units import Unit


def find_sum_unit(total: Position, parts: Sequence[Position]) -> Unit | None:
    """Find the unit in which the parts' prices add up. Flat prices do only if the sum names one."""
    unit = total.einheit or parts[0].unit
    is_alike = all(part.counts_like(parts[0]) for part in parts)
    is_wanted = bool(total.einheit or unit.per)
    return unit if is_wanted and is_alike and all(p.adds_up_in(unit) for p in parts) else None


def sum_unit_prices(total: Position, parts: Sequence[QuoteItem]) -> tuple[SummedPrice, ...]:
    """Add up the prices that are charged, for each zone or season of the part that has several.

    Return none if they do not add up, as where two parts are divided in different ways.
    """
    if not (unit := find_sum_unit(total, [part.position for part in parts])):
        return ()
    prices = (p for part in parts for p in [line.price for line in part.lines] or part.prices)
    rates = list(group_by((id(price.rate), price) for price in prices).values())
    divisions = {(r[0].rate.bands_key, *(price.label for price in r)) for r in rates if len(r) > 1}
    if len(divisions) > 1:
        return ()
    labels = divisions.pop()[1:] if divisions else ("",)
    rows = ([rate[n if len(rate) > 1 else 0] for rate in rates] for n in range(len(labels)))
    return tuple(
        _add_prices(label, unit, row)
        for label, row in zip(labels, rows, strict=True)
        if all(price.value is not None for price in row)
    )


def _add_prices(label: str, unit: Unit, prices: list[UnitPrice]) -> SummedPrice:
    def convert(price: UnitPrice) -> Decimal:
        return price.unit.convert_exactly(price.add_sign(price.value or ZERO), unit) or ZERO

    values = [(convert(price), price.tax) for price in prices]
    places = max(unit.places, *(count_places(value) for value, _ in values))
    return SummedPrice(label, unit, sum_with_vat(values, places))
