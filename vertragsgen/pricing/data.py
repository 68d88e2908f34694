"""A quote as plain data, with Decimals and dates as leaves."""

from decimal import Decimal
from typing import Any

from vertragsgen.german.numbers import places_of
from vertragsgen.pricing.adjustment import Adjustment
from vertragsgen.pricing.explanation.derivation import derivation
from vertragsgen.pricing.items import Item, Stretch
from vertragsgen.pricing.money import Amount, padded, rounded, with_decimal_context
from vertragsgen.pricing.quote import Quote
from vertragsgen.pricing.rates import Line
from vertragsgen.pricing.units import Unit

_READING_PLACES = 10
OPTIONAL_KEYS = (
    *("netto", "ust", "brutto", "jahresbetrag", "monatlich", "menge", "einzelpreis"),
    *("frei", "rumpfjahr", "endet", "preisstand", "naechste_anpassung", "anpassungen"),
)
"""What only some positions have."""


@with_decimal_context
def quote_data(quote: Quote) -> dict[str, Any]:
    return {
        "stichtag": quote.day,
        "positionen": {name: _item(item, quote) for name, item in quote.items.items()},
        "jahreskosten": _sides(quote.yearly),
        "abschlag": _sides(quote.abschlag),
        "einmalkosten": _sides(quote.total("einmalig")),
    }


def _sides(amount: Amount) -> dict[str, Decimal]:
    return {"netto": amount.net, "ust": amount.vat, "brutto": amount.gross}


def _item(item: Item, quote: Quote) -> dict[str, Any]:
    is_fee, figure = item.position.bei_bedarf, item.headline
    lines = [_line(line) for line in item.lines]
    data: dict[str, Any] = {
        "name": item.position.name,
        **{key: padded(value, 2) for key, value in (_sides(figure) if figure else {}).items()},
        "ust_satz": item.vat_rate,
        "einheit": _unit(item.headline_unit),
        "in_summe": item.position.is_in_total,
    }
    if item.kind != "einmalig" and not is_fee:
        data |= {"jahresbetrag": _sides(item.amount), "monatlich": _sides(item.monthly)}
    if item.quantity is not None:
        data["menge"] = item.quantity
    if len(lines) == 1:
        data["einzelpreis"] = dict(lines[0]["einzelpreis"])
    if item.free:
        data["frei"] = _stretch(item.free) | {"ersparnis": _sides(item.free.amount)}
    if item.part_year:
        data["rumpfjahr"] = _stretch(item.part_year) | _sides(item.part_year.amount)
    if item.last_day:
        data["endet"] = item.last_day
    if course := item.course:
        applied = course.adjustments
        data["preisstand"] = applied[-1].day if applied else quote.tariff.file.stand
        data["naechste_anpassung"] = quote.next_change(course)
        data["anpassungen"] = [_adjustment(adjustment) for adjustment in applied]
    data["zeilen"] = lines
    data["herleitung"] = [text.strip().replace("\xa0", " ") for text in derivation(item, quote)]
    return data


def _stretch(stretch: Stretch) -> dict[str, Any]:
    return {"von": stretch.first_day, "bis": stretch.last_day, stretch.unit.lower(): stretch.length}


def _unit(unit: Unit) -> str:
    return str(unit).replace("€", "EUR").replace("Jahr", "a")


def _line(line: Line) -> dict[str, Any]:
    price = line.price
    return {
        "bezeichnung": price.label or None,
        "menge": line.quantity,
        "einzelpreis": _sides(price.sides(line.value)) | {"einheit": _unit(price.unit)},
        "definiert": price.tax.side,
        "basispreis": price.base,
        "betrag": rounded(line.exact),
    }


def _adjustment(adjustment: Adjustment) -> dict[str, Any]:
    return {
        "datum": adjustment.day,
        "faktoren": {
            symbol: {
                "wert": rounded(reading.value, min(places_of(reading.value), _READING_PLACES)),
                "reihe": reading.series,
                "werte": {sample.period.key: sample.seen.value for sample in reading.samples},
                "verkettungsfaktor": reading.link,
            }
            for symbol, reading in adjustment.readings.items()
        },
    }
