"""Renders the price list: every unit price with net, VAT and gross, and how it is applied."""

from collections.abc import Iterator, Sequence
from datetime import date

from vertragsgen.assembly.prices.price_rules import (
    ItemsById,
    describe_condition,
    describe_rules,
    name_sources,
)
from vertragsgen.assembly.prices.style import Blocks, PriceStyle, paragraph, small_print
from vertragsgen.document.blocks import Column, Paragraph, Row, Table
from vertragsgen.document.inline import Inlines, LineBreak, Text, cells
from vertragsgen.german.dates import format_date
from vertragsgen.german.numbers import format_percent
from vertragsgen.german.text import capitalize, join_words
from vertragsgen.pricing.blank_form import build_minimum_lines
from vertragsgen.pricing.explanation.wording import (
    describe_quantity_rules,
    format_base_values,
    format_percentage,
    format_span,
    format_unit,
    name_contract_price,
)
from vertragsgen.pricing.grouping import group_by
from vertragsgen.pricing.items import QuoteItem, sum_lines
from vertragsgen.pricing.model.positions import Position, Rate
from vertragsgen.pricing.rates import list_unit_prices
from vertragsgen.pricing.tariff import Tariff
from vertragsgen.pricing.units import CENT_PER_KWH, EURO, EURO_A_YEAR, RETURN_TEMPERATURE

_EQUIVALENT: Inlines = (Text("das entspricht", italic=True),)
_QUANTITY_NAMES = {
    "leistung_kw": "der Wärmeleistung",
    "waermebedarf_kwh": "dem Jahresverbrauch",
    "leitung_m": "der Länge der Anschlussleitung",
    "wohnflaeche_m2": "der Wohnfläche",
    "zaehler": "der Zahl der Zähler",
    "wohneinheiten": "der Zahl der Wohnungen",
    "durchfluss_lh": "dem Heizwasserdurchfluss",
    "zaehlergroesse": "dem Nenndurchfluss des Zählers",
    "warmwasser_m3": "dem Warmwasser im Jahr",
    "sommerbedarf_kwh": "dem Verbrauch im Sommer",
    RETURN_TEMPERATURE: "der vereinbarten höchsten Rücklauftemperatur",
}


def render_price_table(tariff: Tariff, listing: ItemsById, style: PriceStyle, day: date) -> Blocks:
    every_item = (item for cases in listing.values() for item in cases)
    items = [item for item in every_item if item.summed_prices or not item.position.summe_aus]
    if not items:
        return (paragraph("Es fallen keine Preise an."),)
    rows = tuple(row for item in items for row in _render_rows(tariff, item, style))
    head = (*cells("Position", "Einheit"), *style.render_head(item.vat_rate for item in items))
    table = Table((Column(36), Column(25), *[Column(13, "right")] * 3), rows, head)
    notes = (_render_note(tariff, cases, style, day) for cases in listing.values())
    remarks = " ".join((*_describe_vat(items), *_describe_dates(tariff, items, day)))
    return (table, *([small_print(remarks)] if remarks else []), *filter(None, notes))


def _render_rows(tariff: Tariff, item: QuoteItem, style: PriceStyle) -> Iterator[Row]:
    if item.position.mindestbetrag_von:
        unit = EURO if item.kind == "einmalig" else EURO_A_YEAR
        figures = style.render_figures(item.amount) if item.lines else style.render_gaps()
        yield Row((*cells(item.position.name, unit.text), *figures))
    for percentage in item.percentages:
        name, basis = (
            _render_name(tariff, item, percentage.label),
            name_sources(tariff, item.position),
        )
        figure = format_percentage(percentage)
        is_gap = percentage.value is None and not percentage.label
        shown = style.render_gaps() if is_gap else style.order_sides(*cells(figure, "", figure))
        yield Row((name, *cells(f"Prozent von {basis}"), *shown))
    for total in item.summed_prices:
        figures = style.render_figures(style.convert(total.amount, total.unit), aligned=False)
        unit_text = style.shown_unit(total.unit).text
        yield Row((_render_name(tariff, item, total.label), *cells(unit_text), *figures))
    for price in item.prices:
        name = _render_name(tariff, item, price.label)
        if not price.amount:
            on_request = cells("auf Anfrage", "", "") if price.label else style.render_gaps()
            yield Row((name, *cells(format_unit(price)), *on_request))
            continue
        views = [(format_unit(price), style.render_figures(price.amount, aligned=False))]
        if price.unit.is_heat and price.unit != CENT_PER_KWH:
            views.append(
                (CENT_PER_KWH.text, style.render_figures(price.unit.convert_to_kwh(price.amount)))
            )
        if style.shown_unit(price.unit) != price.unit:
            views.reverse()
        for label, (unit_name, figures) in zip((name, _EQUIVALENT), views, strict=False):
            yield Row((label, *cells(unit_name), *figures))
        if price.waived_from and (full := price.waived_from.amount):
            label = (Text(f"{name_contract_price(item)}, ohne Verzicht", italic=True),)
            figures = style.render_figures(style.convert(full, price.unit))
            yield Row((label, *cells(views[0][0]), *figures))


def _render_name(tariff: Tariff, item: QuoteItem, label: str) -> Inlines:
    position, listed = item.position, tariff.positions[item.id]
    name = ", ".join(filter(None, (position.price_name, label)))
    # An agreed position has lost its conditions; a form states them all.
    outer = listed.gilt_fuer if listed.faelle and item.is_form else None
    case = ", ".join(filter(None, (outer, describe_condition(position))))
    if not case and item.is_form and len(listed.faelle) > 1:
        case = "in allen übrigen Fällen"
    return (Text(name), LineBreak(), Text(case, italic=True)) if case else (Text(name),)


def _render_note(
    tariff: Tariff, cases: Sequence[QuoteItem], style: PriceStyle, day: date
) -> Paragraph | None:
    """Render one paragraph for a position. A sentence that only some cases have names them."""
    said = [
        [
            *_describe_terms(item, style, day),
            *describe_rules(tariff, item, style, day),
            *_describe_new_prices(tariff, item, style, day),
        ]
        for item in cases
    ]
    shared = [sentence for sentence in said[0] if all(sentence in other for other in said)]
    text = " ".join(shared)
    for item, sentences in zip(cases, said, strict=True):
        if own := [sentence for sentence in sentences if sentence not in shared]:
            label = capitalize(describe_condition(item.position)) or "In allen übrigen Fällen"
            text += f" {label} – {' '.join(own)}"
    return paragraph(text.strip(), cases[0].position.price_name) if text else None


def _describe_terms(item: QuoteItem, style: PriceStyle, day: date) -> Iterator[str]:
    position = item.position
    if position.hinweis:
        yield position.hinweis
    if waiver := item.effective_waiver:
        yield (
            f"Wir verzichten {format_span(waiver.von, waiver.bis)} auf einen Teil des Preises "
            f"{name_contract_price(item)} und fordern ihn nicht nach."
        )
    if position.bei_bedarf:
        yield "Der Preis fällt nur bei Bedarf an."
    what = "Satz" if position.prozent_von else "Preis"
    yield from _describe_rate(position, what)
    for surcharge in position.zuschlaege:
        if sentences := " ".join(_describe_rate(surcharge, what)):
            yield f"Für den Zuschlag „{surcharge.name}“ gilt: {sentences}"
    has_least_cost = position.mindestmenge and not (position.mindestbetrag or position.nachlass)
    if has_least_cost and (lines := build_minimum_lines(item)):
        yearly = "" if item.kind == "einmalig" else " im Jahr"
        yield f"Der Mindestbetrag ist{yearly} {style.value(sum_lines(lines)).text}."
    yield from _describe_time_limits(position, bool(item.free and item.free.last_day < day))
    for price in item.contractual.prices:
        is_own = price.rate is position
        replacing = (new.ab for new in position.neue_preise if is_own or new.zuschlaege)
        replaced = next((first for first in replacing if first > day), date.max)
        for since, value in price.dated.entries if price.dated else ():
            if day < since < replaced:
                later = style.unit_value(price.sides(value), price.unit).text
                label = f" ({price.label})" if price.label else ""
                yield f"Ab dem {format_date(since)} beträgt der Preis{label} {later}."


def _describe_rate(rate: Rate, what: str) -> Iterator[str]:
    """Say how the band and the billed quantity of one price are found."""
    basis = _QUANTITY_NAMES.get(rate.band_field or "", "der vereinbarten Menge")
    if rate.zonen:
        yield f"Die Zonen richten sich nach {basis}."
        yield "Jeder Preis gilt für den Teil, der in seine Zone fällt."
    elif rate.stufen:
        yield f"Die Stufe richtet sich nach {basis}; es gilt allein ihr {what}."
    elif rate.je_angefangene not in (None, 1):
        yield f"Der Betrag richtet sich nach {basis}."
    for rule in describe_quantity_rules(rate):
        yield f"{capitalize(rule)}."


def _describe_new_prices(
    tariff: Tariff, item: QuoteItem, style: PriceStyle, day: date
) -> Iterator[str]:
    """Name the base values of a new price that is in force, and each one that is still to come."""
    position = item.position
    if (current := position.find_new_price(day)) and current.basiswerte:
        yield (
            f"Ab dem {format_date(current.ab)} geht die Preisformel vom Preis dieses Tages aus, "
            f"mit den Basiswerten {format_base_values(current)}."
        )
    for new in (new for new in position.neue_preise if item.prices and new.ab > day):
        terms = position.apply_new_prices(new.ab)
        figures = []
        for price in list_unit_prices(tariff, terms, new.ab, None):
            if price.rate is terms or new.zuschlaege:
                amount, label = price.amount, f" ({price.label})" if price.label else ""
                text = style.unit_value(amount, price.unit).text if amount else "auf Anfrage"
                figures.append(text + label)
        yield f"Ab dem {format_date(new.ab)} beträgt der Preis {join_words(figures)}."
        if new.basiswerte:
            bases = format_base_values(new)
            yield f"Von ihm geht die Preisformel dann aus, mit den Basiswerten {bases}."


def _describe_time_limits(position: Position, free_is_over: bool) -> Iterator[str]:
    spans = []
    for number, free in enumerate(position.frei):
        condition = describe_condition(free) or ("sonst" if number else "")
        spans.append(f"{condition} für {free.dauer.decline('akkusativ')}".strip())
    if spans and not free_is_over:
        yield f"Ab Lieferbeginn entfällt der Preis {', '.join(spans)}."
    if position.endet_nach:
        period = position.endet_nach.decline("dativ")
        verb = "Gewährt" if position.nachlass else "Berechnet"
        yield f"{verb} wird er längstens bis zum Ablauf von {period} ab Lieferbeginn."


def _describe_vat(items: Sequence[QuoteItem]) -> Iterator[str]:
    prices = [(item.position.price_name, price) for item in items for price in item.prices]
    taxed = [(name, price.tax) for name, price in prices if price.tax.rate]
    if by_rate := group_by(dict.fromkeys((format_percent(tax.rate), name) for name, tax in taxed)):
        several = len(by_rate) > 1
        rates = (f"{r} ({', '.join(names)})" if several else r for r, names in by_rate.items())
        yield f"Die Bruttopreise enthalten {join_words(rates)} Umsatzsteuer (USt.)."
    if untaxed := dict.fromkeys(name for name, price in prices if not price.tax.rate):
        yield f"Ohne Umsatzsteuer: {join_words(untaxed)}."
    gross = dict.fromkeys(name for name, tax in taxed if tax.gross_at == tax.rate)
    if other := next((tax.gross_at for _, tax in taxed if tax.side_text != tax.side), None):
        yield (
            f"Preise, die brutto mit {format_percent(other)} Umsatzsteuer vereinbart sind, "
            "behalten bei einem anderen Steuersatz ihren Nettowert."
        )
    elif gross and all(tax.gross_at == tax.rate for _, tax in taxed):
        yield "Gerechnet wird mit den Bruttopreisen; die Nettopreise sind daraus gerundet."
    elif gross:
        yield (
            f"Gerechnet wird bei {join_words(f'„{name}“' for name in gross)} mit dem "
            "Bruttopreis, sonst mit dem Nettopreis; der jeweils andere ist daraus gerundet."
        )
    elif taxed:
        yield "Gerechnet wird mit den Nettopreisen; die Bruttopreise sind daraus gerundet."


def _describe_dates(tariff: Tariff, items: Sequence[QuoteItem], today: date) -> Iterator[str]:
    adjusted: dict[date, dict[str, None]] = {}
    pending: dict[date, dict[str, None]] = {}
    for name, history in ((item.position.price_name, item.history) for item in items):
        if history and history.adjustments:
            adjusted.setdefault(history.adjustments[-1].day, {})[name] = None
        if history and history.pending:
            pending.setdefault(history.pending, {})[name] = None
    for item in items:
        new = item.position.find_new_price(today)
        if new and not (item.history and item.history.adjustments):
            adjusted.setdefault(new.ab, {})[item.position.price_name] = None
    if since := tariff.file.stand:
        for item in items:
            later = (day for p in item.prices if p.dated for day, _ in p.dated.entries[1:])
            if last := max((day for day in later if since < day <= today), default=None):
                adjusted.setdefault(last, {})[item.position.price_name] = None
        kind = "Basispreise" if adjusted else "Preise"
        if any(item.position.find_new_price(today) for item in items):
            kind = "ursprünglichen Preise"
        yield f"Stand der {kind}: {format_date(since)}."
    for day, names in adjusted.items():
        yield f"Zuletzt angepasst zum {format_date(day)}: {join_words(names)}."
    for day, names in pending.items():
        yield (
            f"Ab dem {format_date(day)} gelten für {join_words(names)} die Preise, die sich "
            "aus den Formeln ergeben; die Indexwerte dafür liegen noch nicht vor."
        )
