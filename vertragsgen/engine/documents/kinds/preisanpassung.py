"""The price letter, which tells a customer how the prices change on a day."""

from collections.abc import Iterator
from datetime import date

from vertragsgen.engine.documents.letter import LetterKind
from vertragsgen.engine.documents.stages import DocumentFacts
from vertragsgen.engine.orders.context import OrderContext
from vertragsgen.engine.orders.prices import PriceResult, price_order_change
from vertragsgen.findings import Finding
from vertragsgen.german.dates import format_short_date
from vertragsgen.pricing.model.positions import Position
from vertragsgen.pricing.model.values import DatedValues


class PriceLetterKind(LetterKind):
    name, has_document_clause, follows_signing = "preisanpassung", False, True

    def price(self, context: OrderContext) -> PriceResult:
        has_ended = context.signed and context.signed.status(self.job.day) == "beendet"
        return PriceResult() if has_ended else price_order_change(context, self.job.day)

    def derive(self, context: OrderContext, prices: PriceResult) -> DocumentFacts:
        findings = (*warn_without_record(context), *_find_unagreed_prices(context, self.job.day))
        if prices.change:
            return DocumentFacts(findings)
        text = f"Am {format_short_date(self.job.day)} ändert sich für diesen Vertrag kein Preis."
        if context.signed and (end := context.signed.agreed_end) and end < self.job.day:
            text, findings = f"Dieser Vertrag hat am {format_short_date(end)} geendet.", ()
        note = Finding("preis-unveraendert", text, "Es entsteht kein Brief.", "hinweis")
        return DocumentFacts((*findings, note), is_due=False)


def warn_without_record(context: OrderContext) -> tuple[Finding, ...]:
    if context.signed:
        return ()
    text = "Zu diesem Vertrag ist keine Akte bekannt; gerechnet wird mit dem heutigen Tarif."
    mend = (
        "Hat der Kunde zu anderen Preisen unterschrieben, ist das falsch. Legen Sie den Vertrag "
        "mit „vertragsgen archive add“ oder „archive import“ ab."
    )
    return (Finding("preise-ohne-akte", text, mend, "warnung"),)


def _find_unagreed_prices(context: OrderContext, day: date) -> Iterator[Finding]:
    """Warn where today's tariff has a new price from this day, which the customer never signed."""
    current = context.project.tariff
    for name, signed in context.tariff.positions.items() if context.signed else ():
        is_new = any(_has_price_from(variant, day) for variant in current.variants.get(name, ()))
        is_fixed_anew = (
            current.file.stand == day and name in current.positions and not signed.formel
        )
        is_recurring = context.tariff.kind(name) != "einmalig" and signed.is_in_total
        if is_recurring and (is_new or is_fixed_anew) and not _has_price_from(signed, day):
            text = (
                f"Der Tarif des Projekts nennt für „{signed.name}“ einen Preis ab dem "
                f"{format_short_date(day)}, den dieser Vertrag nicht vorsieht."
            )
            mend = f"Vereinbaren Sie ihn mit --document nachtrag --set preise.{name}=PREIS."
            yield Finding(
                "preis-nicht-vereinbart", text, mend, "warnung", norm="§ 24 AVBFernwärmeV"
            )


def _has_price_from(position: Position, day: date) -> bool:
    prices = (priced.price for rate in position.rates for priced in (rate, *rate.bands))
    return any(day in dict(price.entries) for price in prices if isinstance(price, DatedValues))


KIND = PriceLetterKind
