"""Builds the values that clauses name as `preise.ID` and below."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from vertragsgen.assembly.prices.paths import SIDES
from vertragsgen.assembly.prices.price_rules import compute_minimum
from vertragsgen.assembly.prices.style import PriceStyle
from vertragsgen.assembly.values.value import (
    Value,
    date_value,
    percent_value,
    period_value,
    text_value,
)
from vertragsgen.pricing.explanation.wording import describe_schedule, get_billed_unit
from vertragsgen.pricing.items import QuoteItem, SummedPrice
from vertragsgen.pricing.money import sum_amounts
from vertragsgen.pricing.quote import Quote
from vertragsgen.pricing.rates import UnitPrice
from vertragsgen.pricing.schedule import find_next_adjustment
from vertragsgen.pricing.units import format_quantity


def build_customer_value(item: QuoteItem, quote: Quote, style: PriceStyle) -> Value:
    parts = _build_terms(item, style) | _build_amounts(item, style)
    own = [quote.items[name] for name in item.position.summe_aus if name in quote.items]
    parts |= build_deduction(own or [item], style)
    if added := [part.amount for part in own if part.percentage and not part.is_deduction]:
        parts["aufschlag"] = style.value(sum_amounts(added))
    if minimum := compute_minimum(quote.tariff, item.position, quote.day):
        parts["mindestbetrag"] = style.value(minimum)
    if item.free:
        parts["frei_bis"] = date_value(item.free.last_day)
        parts["ersparnis"] = style.value(item.free.amount)
    if item.last_day:
        parts["endet"] = date_value(item.last_day)
    if item.history:
        first = find_next_adjustment(item.history.escalation.rule, quote.start, quote.start)
        parts["erste_anpassung"] = date_value(first)
    return _build_main_value(item, style, parts)


def build_deduction(items: Iterable[QuoteItem], style: PriceStyle) -> dict[str, Value]:
    """Build the part `abzug`, which has no sign, if any of the items is a deduction."""
    amounts = [item.amount for item in items if item.is_deduction]
    return {"abzug": style.value(sum_amounts(amounts).negate())} if amounts else {}


def build_common_value(cases: Sequence[QuoteItem], style: PriceStyle, is_form: bool) -> Value:
    """Build what all cases of a position have in common. On a form that may include its amount."""
    found = [
        _build_main_value(item, style, _build_terms(item, style) | _build_amounts(item, style))
        if is_form and (item.lines or item.position.bei_bedarf)
        else Value("", parts=_build_terms(item, style))
        for item in cases
    ]
    first = found[0]
    shared = {k: v for k, v in first.parts.items() if all(o.parts.get(k) == v for o in found)}
    text = first.text if all(other.text == first.text for other in found) else ""
    return Value(text, unit=first.unit, parts=shared)


def _build_main_value(item: QuoteItem, style: PriceStyle, parts: dict[str, Value]) -> Value:
    if not item.position.bei_bedarf:
        return style.value(item.amount, **parts)
    fee = parts.get("einzelpreis", Value(""))
    return Value(fee.text, unit=fee.unit, parts={**fee.parts, **parts})


def _build_amounts(item: QuoteItem, style: PriceStyle) -> dict[str, Value]:
    parts = {}
    if item.kind != "einmalig" and item.entries:
        parts["monatlich"] = style.value(item.monthly)
    if item.quantity is not None:
        parts["menge"] = _build_quantity(item.quantity, get_billed_unit(item.lines[0].price.rate))
    return parts


def _build_terms(item: QuoteItem, style: PriceStyle) -> dict[str, Value]:
    position = item.position
    rate = item.lines[0].price.rate if position.mindestbetrag_von and item.lines else position
    parts = {"name": text_value(position.name)}
    styles = {"einzelpreis": style, "tarifpreis": PriceStyle(style.is_consumer, keeps_unit=True)}
    if item.vat_rate is not None:
        parts["ust_satz"] = percent_value(item.vat_rate)
    if rate.mindestmenge:
        parts["mindestmenge"] = _build_quantity(rate.mindestmenge, rate.unit.quantity_unit)
    if position.rueckzahlbar:
        parts["rueckzahlbar"] = text_value("ja")
    if item.summed_prices:
        parts |= {name: _build_summed_price(item.summed_prices, s) for name, s in styles.items()}
    percentages = [item.percentage] if item.percentage else item.percentages
    if len(percentages) == 1 and (percent := percentages[0].value) is not None:
        parts["prozent"] = percent_value(abs(percent) if position.nachlass else percent)
    if position.sources:
        return parts
    for name, quantity in (("freimenge", position.freimenge), ("je", position.je_angefangene)):
        if quantity:
            parts[name] = _build_quantity(quantity, position.unit.quantity_unit)
    for name, shown in styles.items():
        if price := _build_unit_price([line.price for line in item.lines] or item.prices, shown):
            parts[name] = price
    if len({free.dauer for free in position.frei}) == 1:
        parts["freimonate"] = period_value(position.frei[0].dauer)
    if position.endet_nach:
        parts["endet_nach"] = period_value(position.endet_nach)
    if item.history:
        rule = item.history.escalation.rule
        parts["anpassung"] = text_value(describe_schedule(rule))
        if rule.preisbindung:
            parts["preisbindung"] = period_value(rule.preisbindung)
        if rule.ueberpruefung_ab:
            parts["ueberpruefung_ab"] = percent_value(rule.ueberpruefung_ab)
    return parts


def _build_quantity(quantity: Decimal, unit: str) -> Value:
    return Value(format_quantity(quantity, unit), quantity, unit)


def _build_summed_price(prices: Sequence[SummedPrice], style: PriceStyle) -> Value:
    values = [(price.label, style.unit_value(price.amount, price.unit)) for price in prices]
    if len(values) == 1:
        return values[0][1]

    def join(side: str | None) -> str:
        return ", ".join(f"{label} {(v.parts[side] if side else v).text}" for label, v in values)

    return Value(join(None), parts={side: Value(join(side)) for side in SIDES})


def _build_unit_price(prices: Sequence[UnitPrice], style: PriceStyle) -> Value | None:
    """Build the unit price. Several zones or surcharges are listed as text, without a number."""
    if not prices:
        return None
    values = []
    for price in prices:
        if not price.amount:
            return None
        # The clause says what a started unit of 30 m² is; the price is that of one.
        is_bundle = get_billed_unit(price.rate) != price.rate.unit.quantity_unit
        bare = price.unit.flat.text if is_bundle else None
        values.append(style.unit_value(price.amount, price.unit, bare))
    if len(values) == 1:
        return values[0]

    def join(texts: list[str]) -> str:
        phrase = ""
        for price, text in zip(prices, texts, strict=True):
            joint = ", " if price.rate is prices[0].rate else " zuzüglich "
            label = f"in der Saison {price.label}" if price.rate.saisons else price.label
            phrase += f"{joint if phrase else ''}{label} {text}".replace("  ", " ")
        return phrase.strip()

    sides = {side: Value(join([value.parts[side].text for value in values])) for side in SIDES}
    return Value(join([value.text for value in values]), parts=sides)
