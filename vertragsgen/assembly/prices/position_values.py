"""The values below `preise.ID`."""

from collections.abc import Sequence
from decimal import Decimal

from vertragsgen.assembly.prices.paths import SIDES
from vertragsgen.assembly.prices.style import Reader
from vertragsgen.assembly.values.value import (
    Value,
    date_value,
    percent_value,
    period_value,
    text_value,
)
from vertragsgen.pricing.explanation.wording import counted_unit, schedule_text
from vertragsgen.pricing.items import Item
from vertragsgen.pricing.quote import Quote
from vertragsgen.pricing.rates import UnitPrice
from vertragsgen.pricing.schedule import next_adjustment
from vertragsgen.pricing.units import format_quantity


def customer_value(item: Item, quote: Quote, reader: Reader) -> Value:
    parts = _terms(item, reader) | _amounts(item, reader)
    if item.free:
        parts["frei_bis"] = date_value(item.free.last_day)
        parts["ersparnis"] = reader.value(item.free.amount)
    if item.last_day:
        parts["endet"] = date_value(item.last_day)
    if item.course:
        first = next_adjustment(item.course.escalation.rule, quote.start, quote.start)
        parts["erste_anpassung"] = date_value(first)
    return _whole(item, reader, parts)


def offered_value(offers: Sequence[Item], reader: Reader, is_form: bool) -> Value:
    """What all cases of a position have in common. On a form that may be its amount too."""
    found = [
        _whole(offer, reader, _terms(offer, reader) | _amounts(offer, reader))
        if is_form and (offer.lines or offer.position.bei_bedarf)
        else Value("", parts=_terms(offer, reader))
        for offer in offers
    ]
    first = found[0]
    shared = {k: v for k, v in first.parts.items() if all(o.parts.get(k) == v for o in found)}
    text = first.text if all(other.text == first.text for other in found) else ""
    return Value(text, unit=first.unit, parts=shared)


def _whole(item: Item, reader: Reader, parts: dict[str, Value]) -> Value:
    if not item.position.bei_bedarf:
        return reader.value(item.amount, **parts)
    fee = parts.get("einzelpreis", Value(""))
    return Value(fee.text, unit=fee.unit, parts={**fee.parts, **parts})


def _amounts(item: Item, reader: Reader) -> dict[str, Value]:
    parts = {}
    if item.kind != "einmalig" and item.lines:
        parts["monatlich"] = reader.value(item.monthly)
    if item.quantity is not None:
        parts["menge"] = _quantity(item.quantity, counted_unit(item.lines[0].price.rate))
    return parts


def _terms(item: Item, reader: Reader) -> dict[str, Value]:
    position = item.position
    rate = item.lines[0].price.rate if position.mindestbetrag_von and item.lines else position
    parts = {"name": text_value(position.name)}
    if item.vat_rate is not None:
        parts["ust_satz"] = percent_value(item.vat_rate)
    if rate.mindestmenge:
        parts["mindestmenge"] = _quantity(rate.mindestmenge, rate.unit.counted)
    if position.sources:
        return parts
    for name, quantity in (("freimenge", position.freimenge), ("je", position.je_angefangene)):
        if quantity:
            parts[name] = _quantity(quantity, position.unit.counted)
    if price := _unit_price([line.price for line in item.lines] or item.prices, reader):
        parts["einzelpreis"] = price
    if len({free.dauer for free in position.frei}) == 1:
        parts["freimonate"] = period_value(position.frei[0].dauer)
    if position.endet_nach:
        parts["endet_nach"] = period_value(position.endet_nach)
    if item.course:
        rule = item.course.escalation.rule
        parts["anpassung"] = text_value(schedule_text(rule))
        if rule.preisbindung:
            parts["preisbindung"] = period_value(rule.preisbindung)
        if rule.ueberpruefung_ab:
            parts["ueberpruefung_ab"] = percent_value(rule.ueberpruefung_ab)
    return parts


def _quantity(quantity: Decimal, unit: str) -> Value:
    return Value(format_quantity(quantity, unit), quantity, unit)


def _unit_price(prices: Sequence[UnitPrice], reader: Reader) -> Value | None:
    """Several zones or surcharges are named one after the other, and have no one figure."""
    values = []
    for price in prices:
        if not price.amount:
            return None
        # The clause says what a started unit of 30 m² is; the price is that of one.
        is_bundle = counted_unit(price.rate) != price.rate.unit.counted
        bare = price.unit.flat.text if is_bundle else None
        values.append(reader.unit_value(price.amount, price.unit, bare))
    if len(values) == 1:
        return values[0]

    def joined(texts: list[str]) -> str:
        phrase = ""
        for price, text in zip(prices, texts, strict=True):
            joint = ", " if price.rate is prices[0].rate else " zuzüglich "
            phrase += f"{joint if phrase else ''}{price.label} {text}".replace("  ", " ")
        return phrase.strip()

    sides = {side: Value(joined([value.parts[side].text for value in values])) for side in SIDES}
    return Value(joined([value.text for value in values]), parts=sides)
