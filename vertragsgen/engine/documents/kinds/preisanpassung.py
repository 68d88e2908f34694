"""The price letter, which tells a customer how the prices change on a day."""

from vertragsgen.engine.documents.letter import LetterKind
from vertragsgen.engine.orders.context import OrderContext
from vertragsgen.engine.orders.prices import PriceResult, price_order_change
from vertragsgen.findings import Finding
from vertragsgen.german.dates import format_short_date


class PriceLetterKind(LetterKind):
    name = "preisanpassung"

    def price(self, context: OrderContext) -> PriceResult:
        assert self.job.on
        return price_order_change(context, self.job.on)

    def why_not_due(self, prices: PriceResult) -> Finding | None:
        if prices.change or not self.job.on:
            return None
        text = f"Am {format_short_date(self.job.on)} ändert sich für diesen Vertrag kein Preis."
        return Finding("preis-unveraendert", text, "Es entsteht kein Brief.", "hinweis")


KIND = PriceLetterKind
