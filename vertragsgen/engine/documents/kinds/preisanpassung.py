"""The price letter, which tells a customer how the prices change on a day."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from decimal import Decimal

from vertragsgen.engine.documents.letter import LetterKind
from vertragsgen.engine.documents.stages import DocumentFacts
from vertragsgen.engine.orders.context import OrderContext
from vertragsgen.engine.orders.prices import PriceResult, price_order_change
from vertragsgen.findings import Finding
from vertragsgen.german.dates import format_short_date
from vertragsgen.german.errors import BadValueError
from vertragsgen.pricing.model.positions import Position
from vertragsgen.pricing.model.values import DatedValues
from vertragsgen.pricing.tariff import Tariff


class PriceLetterKind(LetterKind):
    name, has_document_clause, follows_signing = "preisanpassung", False, True

    def price(self, context: OrderContext) -> PriceResult:
        if _explain_not_in_force(context, self.job.day):
            return PriceResult()
        return price_order_change(context, self.job.day)

    def derive(self, context: OrderContext, prices: PriceResult) -> DocumentFacts:
        day, findings = self.job.day, tuple[Finding, ...]()
        if not (text := _explain_not_in_force(context, day)):
            findings = (*check_record_is_known(context), *_find_unagreed_prices(context, day))
            if prices.change:
                return DocumentFacts(findings)
            text = f"Am {format_short_date(day)} ändert sich für diesen Vertrag kein Preis."
        note = Finding("preis-unveraendert", text, "Es entsteht kein Brief.", "hinweis")
        return DocumentFacts((*findings, note), is_due=False)


def _explain_not_in_force(context: OrderContext, day: date) -> str | None:
    """Say why a signed contract gets no letter, whatever its prices do."""
    signed = context.signed
    if signed and signed.agreed_end and signed.agreed_end < day:
        return f"Dieser Vertrag hat am {format_short_date(signed.agreed_end)} geendet."
    # Only one who names a pre-contract's record means it; a list merely has its row.
    if signed and signed.head.ist_vorvertrag and signed.history.order:
        return "Zu dieser Nummer liegt ein Vorvertrag im Archiv."
    return None


def check_record_is_known(context: OrderContext) -> tuple[Finding, ...]:
    """Warn if no record stands for the order. Refuse a later document's without its contract."""
    if context.signed and context.signed.head.gilt_ab:
        text = "Das ist die Akte eines späteren Dokuments; die des Vertrags fehlt."
        mend = "Nennen Sie beide, oder legen Sie den Vertrag im Archiv ab."
        return (Finding("akte-fehlt", text, mend, file=context.signed.history.file),)
    if context.signed:
        return ()
    text = "Zu diesem Vertrag ist keine Akte bekannt; gerechnet wird mit dem heutigen Tarif."
    mend = (
        "Hat der Kunde zu anderen Preisen unterschrieben, ist das falsch. Legen Sie den Vertrag "
        "mit „vertragsgen archive add“ oder „archive import“ ab."
    )
    return (Finding("preise-ohne-akte", text, mend, "warnung"),)


def _find_unagreed_prices(context: OrderContext, day: date) -> Iterator[Finding]:
    """Warn where the project's tariff has a new price from this day, which was never signed."""
    if not context.signed:
        return
    tariffs = [context.project.tariff]
    if own := context.signed.order.data.get("tarif"):
        with suppress(BadValueError):
            tariffs.append(context.project.with_tariff(str(own)).tariff)
    for name, signed in context.tariff.positions.items():
        is_recurring = context.tariff.kind(name) != "einmalig" and signed.is_in_total
        is_new = any(_sets_price_anew(tariff, name, signed, day) for tariff in tariffs)
        if is_recurring and is_new and not _has_price_from(signed, day):
            text = (
                f"Der Tarif des Projekts nennt für „{signed.name}“ einen Preis ab dem "
                f"{format_short_date(day)}, den dieser Vertrag nicht vorsieht."
            )
            mend = f"Vereinbaren Sie ihn mit --document nachtrag --set preise.{name}=PREIS."
            yield Finding(
                "preis-nicht-vereinbart", text, mend, "warnung", norm="§ 24 AVBFernwärmeV"
            )


def _sets_price_anew(tariff: Tariff, name: str, signed: Position, day: date) -> bool:
    """Tell whether a tariff dates a price to a day, or begins then with another fixed price."""
    variants = tariff.variants.get(name, ())
    if variants and tariff.file.stand == day and not signed.formel:
        return all(_list_prices(variant) != _list_prices(signed) for variant in variants)
    return any(_has_price_from(variant, day) for variant in variants)


def _has_price_from(position: Position, day: date) -> bool:
    dated = (price for price in _list_prices(position) if isinstance(price, DatedValues))
    is_agreed_anew = any(new.ab == day for new in position.neue_preise)
    return is_agreed_anew or any(day in dict(price.entries) for price in dated)


def _list_prices(position: Position) -> list[Decimal | DatedValues | None]:
    entries = (priced for rate in position.rates for priced in (rate, *rate.bands))
    return [priced.prozent if position.prozent_von else priced.price for priced in entries]


KIND = PriceLetterKind
