"""Converts a quote to plain data, with Decimals and dates as leaves."""

from decimal import Decimal
from typing import Any

from vertragsgen.german.numbers import count_places
from vertragsgen.pricing.adjustment import Adjustment
from vertragsgen.pricing.explanation.derivation import explain_item
from vertragsgen.pricing.explanation.wording import format_correction
from vertragsgen.pricing.items import Correction, ProratedAmount, QuoteItem
from vertragsgen.pricing.model.waivers import Waiver
from vertragsgen.pricing.money import Amount, pad_places, round_to, with_decimal_context
from vertragsgen.pricing.quote import Quote
from vertragsgen.pricing.rates import Charge
from vertragsgen.pricing.units import Unit

_FACTOR_PLACES = 10
OPTIONAL_KEYS = (
    *("netto", "ust", "brutto", "jahresbetrag", "monatlich", "menge", "einzelpreis"),
    *("frei", "rumpfjahr", "endet", "preisstand", "naechste_anpassung", "anpassungen"),
    *("neuer_preis", "prozent", "mindestbetrag", "einzelpreise", "basiswerte"),
)
"""The keys that only some positions have."""


@with_decimal_context
def serialize_quote(quote: Quote) -> dict[str, Any]:
    return {
        "stichtag": quote.day,
        "positionen": {name: _dump_item(item, quote) for name, item in quote.items.items()},
        "jahreskosten": _dump_amount(quote.yearly),
        "abschlag": _dump_amount(quote.abschlag),
        "einmalkosten": _dump_amount(quote.total("einmalig")),
        "abschlaege": quote.tariff.file.abschlaege,
        "rueckzahlbar": _dump_amount(quote.refundable),
    }


def _dump_amount(amount: Amount) -> dict[str, Decimal]:
    return {"netto": amount.net, "ust": amount.vat, "brutto": amount.gross}


def _dump_item(item: QuoteItem, quote: Quote) -> dict[str, Any]:
    is_fee, figure = item.position.bei_bedarf, item.main_figure
    lines = [_dump_line(line) for line in item.lines]
    data: dict[str, Any] = {
        "name": item.position.name,
        **{
            key: pad_places(value, 2)
            for key, value in (_dump_amount(figure) if figure else {}).items()
        },
        "ust_satz": item.vat_rate,
        "einheit": _dump_unit(item.main_unit),
        "in_summe": item.position.is_in_total,
    }
    if item.kind != "einmalig" and not is_fee:
        data |= {"jahresbetrag": _dump_amount(item.amount), "monatlich": _dump_amount(item.monthly)}
    if item.quantity is not None:
        data["menge"] = item.quantity
    if len(lines) == 1 and not (item.position.summe_aus and item.corrections):
        data["einzelpreis"] = dict(lines[0]["einzelpreis"])
    data |= _dump_rules(item)
    if item.free:
        data["frei"] = _dump_period(item.free) | {"ersparnis": _dump_amount(item.free.amount)}
    if item.part_year:
        data["rumpfjahr"] = _dump_period(item.part_year) | _dump_amount(item.part_year.amount)
    if item.last_day:
        data["endet"] = item.last_day
    if waiver := item.effective_waiver:
        data["verzicht"] = _dump_waiver(waiver, item.contractual)
    if new := item.position.find_new_price(quote.day):
        data["neuer_preis"] = {"ab": new.ab, "basiswerte": dict(new.basiswerte)}
    if history := item.history:
        applied = history.adjustments
        base_day = history.escalation.since or quote.tariff.file.stand
        data["preisstand"] = applied[-1].day if applied else base_day
        data["naechste_anpassung"] = quote.next_change(history)
        data["anpassungen"] = [_dump_adjustment(adjustment) for adjustment in applied]
        factors = history.escalation.factors.items()
        own = {
            s: None if f.is_open else f.base for s, f in factors if f.is_open or f.eigener_basiswert
        }
        data |= {"basiswerte": own} if own else {}
    data["zeilen"] = [*lines, *map(_dump_correction, item.corrections)]
    data["herleitung"] = [text.strip().replace("\xa0", " ") for text in explain_item(item, quote)]
    return data


def _dump_rules(item: QuoteItem) -> dict[str, Any]:
    """Dump the keys of a deduction, a percentage, a minimum, a refundable payment or a sum."""
    position = item.position
    data: dict[str, Any] = {
        key: True for key in ("nachlass", "rueckzahlbar") if getattr(position, key)
    }
    if item.percentage:
        data["prozent"] = item.percentage.value
    if position.mindestbetrag:
        data["mindestbetrag"] = position.mindestbetrag.value
    summed = [_dump_amount(p.amount) | {"einheit": _dump_unit(p.unit)} for p in item.summed_prices]
    if len(summed) == 1:
        data["einzelpreis"] = summed[0]
    elif summed:
        labels = ({"bezeichnung": price.label} for price in item.summed_prices)
        data["einzelpreise"] = [{**a, **b} for a, b in zip(labels, summed, strict=True)]
    return data


def _dump_correction(correction: Correction) -> dict[str, Any]:
    return {
        "bezeichnung": format_correction(correction).replace("\xa0", " "),
        **dict.fromkeys(("menge", "einzelpreis")),
        "definiert": correction.tax.side,
        "basispreis": None,
        "betrag": correction.unrounded,
    }


def _dump_waiver(waiver: Waiver, contractual: QuoteItem) -> dict[str, Any]:
    figure = _dump_amount(contractual.main_figure or contractual.amount)
    return {
        "von": waiver.von,
        "bis": waiver.bis,
        "grund": waiver.grund,
        "vertragspreis": {
            **{key: pad_places(value, 2) for key, value in figure.items()},
            "jahresbetrag": _dump_amount(contractual.amount),
            "zeilen": [
                *map(_dump_line, contractual.lines),
                *map(_dump_correction, contractual.corrections),
            ],
        },
    }


def _dump_period(period: ProratedAmount) -> dict[str, Any]:
    return {"von": period.first_day, "bis": period.last_day, period.unit.lower(): period.length}


def _dump_unit(unit: Unit) -> str:
    return str(unit).replace("€", "EUR").replace("Jahr", "a")


def _dump_line(line: Charge) -> dict[str, Any]:
    price = line.price
    return {
        "bezeichnung": price.label or None,
        "menge": line.quantity,
        "einzelpreis": _dump_amount(price.sides(line.value)) | {"einheit": _dump_unit(price.unit)},
        "definiert": price.tax.side,
        "basispreis": price.base,
        "betrag": round_to(line.unrounded),
    }


def _dump_adjustment(adjustment: Adjustment) -> dict[str, Any]:
    return {
        "datum": adjustment.day,
        "faktoren": {
            symbol: {
                "wert": round_to(factor.value, min(count_places(factor.value), _FACTOR_PLACES)),
                "reihe": factor.series,
                "werte": {entry.period.key: entry.observation.value for entry in factor.entries},
                "verkettungsfaktor": factor.chaining_factor,
            }
            for symbol, factor in adjustment.factor_values.items()
        },
    }
