"""What one customer pays on one day, with its totals."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any

from vertragsgen.findings import Finding
from vertragsgen.pricing.adjustment import PriceHistory
from vertragsgen.pricing.items import (
    QuoteItem,
    round_unit_price,
    sum_lines,
)
from vertragsgen.pricing.money import ZERO, Amount, sum_amounts, with_decimal_context
from vertragsgen.pricing.schedule import find_next_adjustment
from vertragsgen.pricing.tariff import Tariff
from vertragsgen.pricing.units import ChargeKind


@dataclass(frozen=True)
class Quote:
    """One customer's prices on one day. A free period is listed beside them, not deducted."""

    tariff: Tariff
    day: date
    start: date
    signed: date | None
    items: Mapping[str, QuoteItem]
    quantities: Mapping[str, Decimal]
    """The order's quantities that the prices depend on, by field."""
    findings: tuple[Finding, ...]
    own_prices: Mapping[str, Any]
    """The order's own prices as they were read."""

    def counted_items(self, *kinds: ChargeKind) -> list[QuoteItem]:
        """Return the items of these kinds that are part of a total."""
        return [i for i in self.items.values() if i.position.is_in_total and i.kind in kinds]

    @with_decimal_context
    def total(self, *kinds: ChargeKind) -> Amount:
        items = (item for item in self.items.values() if item.position.is_in_total)
        return sum_lines(entry for item in items for entry in item.entries if entry.kind in kinds)

    @property
    def refundable_items(self) -> list[QuoteItem]:
        return [item for item in self.items.values() if item.position.rueckzahlbar]

    @property
    @with_decimal_context
    def refundable(self) -> Amount:
        """The sum of the payments that are no cost, as they are paid back."""
        return sum_amounts(item.amount for item in self.refundable_items)

    @cached_property
    def yearly(self) -> Amount:
        return self.total("fest", "verbrauch")

    @cached_property
    @with_decimal_context
    def abschlag(self) -> Amount:
        return self.yearly.divide(self.tariff.file.abschlaege)

    @property
    @with_decimal_context
    def per_kwh(self) -> Amount:
        """The sum of all prices per kWh, in ct."""
        return sum_amounts(map(self._compute_per_kwh, self.counted_items("fest", "verbrauch")))

    def _compute_per_kwh(self, item: QuoteItem) -> Amount:
        if not item.percentage:
            return item.per_unit if item.position.unit.is_heat else Amount(ZERO, ZERO)
        sources = (self.items[name] for name in item.position.prozent_von if name in self.items)
        basis, share = sum_amounts(map(self._compute_per_kwh, sources)), item.percentage.value or 0
        return Amount(*(round_unit_price(side * share / 100) for side in (basis.net, basis.gross)))

    @property
    def has_minimum_take(self) -> bool:
        """Whether heat is paid for that is not used, by a least quantity or a least amount."""
        positions = (i.position for i in self.counted_items("verbrauch") if not i.is_deduction)
        return any(p.mindestbetrag or any(r.mindestmenge for r in p.rates) for p in positions)

    def next_change(self, history: PriceHistory) -> date:
        """Return the day of the next adjustment that is not yet in the price."""
        return history.pending or find_next_adjustment(
            history.escalation.rule, self.start, self.day
        )
