"""The price list: every unit price with net, VAT and gross, and how each is applied."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date

from vertragsgen.assembly.prices.style import Blocks, Reader, amount_columns, paragraph, small
from vertragsgen.document.blocks import Column, Paragraph, Row, Table
from vertragsgen.document.inline import Inlines, LineBreak, Text, cells
from vertragsgen.german.dates import format_date
from vertragsgen.german.numbers import format_percent
from vertragsgen.german.text import capitalized, enumerate_words
from vertragsgen.pricing.explanation.wording import quantity_rules, unit_text
from vertragsgen.pricing.grouping import group_by
from vertragsgen.pricing.items import Item, amount_of
from vertragsgen.pricing.model.positions import Conditional, Position
from vertragsgen.pricing.offers import minimum_lines
from vertragsgen.pricing.rates import UnitPrice
from vertragsgen.pricing.tariff import Tariff
from vertragsgen.pricing.units import CENT_PER_KWH, EURO, EURO_A_YEAR

Listing = Mapping[str, Sequence[Item]]
"""By position: the customer's one item, or on a form one for each case."""

_SAME: Inlines = (Text("das entspricht", italic=True),)
_GROUNDS = {
    "leistung_kw": "der Wärmeleistung",
    "waermebedarf_kwh": "dem Jahresverbrauch",
    "leitung_m": "der Länge der Anschlussleitung",
    "wohnflaeche_m2": "der Wohnfläche",
    "zaehler": "der Zahl der Zähler",
    "wohneinheiten": "der Zahl der Wohnungen",
    "durchfluss_lh": "dem Heizwasserdurchfluss",
    "zaehlergroesse": "dem Nenndurchfluss des Zählers",
}


def price_table(tariff: Tariff, listing: Listing, reader: Reader, day: date) -> Blocks:
    items = [item for cases in listing.values() for item in cases if not item.position.summe_aus]
    if not items:
        return (paragraph("Es fallen keine Preise an."),)
    rows = tuple(row for item in items for row in _rows(tariff, item, reader))
    head = (*cells("Position", "Einheit"), *reader.head(item.vat_rate for item in items))
    table = Table((Column(36), Column(25), *amount_columns(3, 13)), rows, head)
    notes = (_note(cases, reader, day) for cases in listing.values())
    remarks = " ".join((*_vat_remarks(items), *_date_remarks(tariff, items, day)))
    return (table, *([small(remarks)] if remarks else []), *filter(None, notes))


def _rows(tariff: Tariff, item: Item, reader: Reader) -> Iterator[Row]:
    if item.position.mindestbetrag_von:
        unit = EURO if item.kind == "einmalig" else EURO_A_YEAR
        figures = reader.figures(item.amount) if item.lines else reader.gaps()
        yield Row((*cells(item.position.name, unit.text), *figures))
    for price in item.prices:
        name = _name(tariff, item, price)
        if not price.amount:
            on_request = cells("auf Anfrage", "", "") if price.label else reader.gaps()
            yield Row((name, *cells(unit_text(price)), *on_request))
            continue
        views = [(unit_text(price), reader.figures(price.amount, aligned=False))]
        if item.kind == "verbrauch" and price.unit != CENT_PER_KWH:
            views.append((CENT_PER_KWH.text, reader.figures(price.unit.per_kwh(price.amount))))
        if reader.unit(price.unit) != price.unit:
            views.reverse()
        for label, (unit_name, figures) in zip((name, _SAME), views, strict=False):
            yield Row((label, *cells(unit_name), *figures))


def _name(tariff: Tariff, item: Item, price: UnitPrice) -> Inlines:
    position, listed = item.position, tariff.positions[item.id]
    name = ", ".join(filter(None, (position.price_name, price.label)))
    # An agreed position has lost its conditions; a form states them all.
    is_form = any(position is variant for variant in tariff.variants[item.id])
    outer = listed.gilt_fuer if listed.faelle and is_form else None
    case = ", ".join(filter(None, (outer, _condition(position))))
    if not case and is_form and len(listed.faelle) > 1:
        case = "in allen übrigen Fällen"
    return (Text(name), LineBreak(), Text(case, italic=True)) if case else (Text(name),)


def _condition(conditional: Conditional) -> str:
    last_day = conditional.unterschrift_bis
    signing = f"bei Unterschrift bis zum {format_date(last_day)}" if last_day else None
    return ", ".join(filter(None, (conditional.gilt_fuer, signing)))


def _note(cases: Sequence[Item], reader: Reader, day: date) -> Paragraph | None:
    """One paragraph for a position. What only some of its cases say names those cases."""
    said = [list(_sentences(item, reader, day)) for item in cases]
    shared = [sentence for sentence in said[0] if all(sentence in other for other in said)]
    text = " ".join(shared)
    for item, sentences in zip(cases, said, strict=True):
        if own := [sentence for sentence in sentences if sentence not in shared]:
            label = capitalized(_condition(item.position)) or "In allen übrigen Fällen"
            text += f" {label} – {' '.join(own)}"
    return paragraph(text.strip(), cases[0].position.price_name) if text else None


def _sentences(item: Item, reader: Reader, day: date) -> Iterator[str]:
    position = item.position
    if position.hinweis:
        yield position.hinweis
    if position.bei_bedarf:
        yield "Der Preis fällt nur bei Bedarf an."
    for rate in position.rates:
        ground = _GROUNDS.get(rate.band_field or "", "der vereinbarten Menge")
        if rate.zonen:
            yield f"Die Zonen richten sich nach {ground}."
            yield "Jeder Preis gilt für den Teil, der in seine Zone fällt."
        elif rate.stufen:
            yield f"Die Stufe richtet sich nach {ground}; es gilt allein ihr Preis."
        elif rate.je_angefangene not in (None, 1):
            yield f"Der Betrag richtet sich nach {ground}."
        for rule in quantity_rules(rate):
            yield f"{capitalized(rule)}."
    if position.mindestmenge and (lines := minimum_lines(item)):
        yearly = "" if item.kind == "einmalig" else " im Jahr"
        yield f"Der Mindestbetrag ist{yearly} {reader.value(amount_of(lines)).text}."
    yield from _time_sentences(position, bool(item.free and item.free.last_day < day))
    for price in item.prices:
        for since, value in price.dated.entries if price.dated else ():
            if since > day:
                later = reader.unit_value(price.sides(value), price.unit).text
                label = f" ({price.label})" if price.label else ""
                yield f"Ab dem {format_date(since)} beträgt der Preis{label} {later}."


def _time_sentences(position: Position, free_is_over: bool) -> Iterator[str]:
    spans = []
    for number, free in enumerate(position.frei):
        condition = _condition(free) or ("sonst" if number else "")
        spans.append(f"{condition} für {free.dauer.declined('akkusativ')}".strip())
    if spans and not free_is_over:
        yield f"Ab Lieferbeginn entfällt der Preis {', '.join(spans)}."
    if position.endet_nach:
        period = position.endet_nach.declined("dativ")
        yield f"Berechnet wird er längstens bis zum Ablauf von {period} ab Lieferbeginn."


def _vat_remarks(items: Sequence[Item]) -> Iterator[str]:
    prices = [(item.position.price_name, price) for item in items for price in item.prices]
    taxed = [(name, price.tax) for name, price in prices if price.tax.rate]
    if by_rate := group_by(dict.fromkeys((format_percent(tax.rate), name) for name, tax in taxed)):
        several = len(by_rate) > 1
        rates = (f"{r} ({', '.join(names)})" if several else r for r, names in by_rate.items())
        yield f"Die Bruttopreise enthalten {enumerate_words(rates)} Umsatzsteuer (USt.)."
    if untaxed := dict.fromkeys(name for name, price in prices if not price.tax.rate):
        yield f"Ohne Umsatzsteuer: {enumerate_words(untaxed)}."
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
            f"Gerechnet wird bei {enumerate_words(f'„{name}“' for name in gross)} mit dem "
            "Bruttopreis, sonst mit dem Nettopreis; der jeweils andere ist daraus gerundet."
        )
    elif taxed:
        yield "Gerechnet wird mit den Nettopreisen; die Bruttopreise sind daraus gerundet."


def _date_remarks(tariff: Tariff, items: Sequence[Item], today: date) -> Iterator[str]:
    adjusted: dict[date, dict[str, None]] = {}
    pending: dict[date, dict[str, None]] = {}
    for name, course in ((item.position.price_name, item.course) for item in items):
        if course and course.adjustments:
            adjusted.setdefault(course.adjustments[-1].day, {})[name] = None
        if course and course.pending:
            pending.setdefault(course.pending, {})[name] = None
    if since := tariff.file.stand:
        for item in items:
            later = (day for p in item.prices if p.dated for day, _ in p.dated.entries[1:])
            if last := max((day for day in later if since < day <= today), default=None):
                adjusted.setdefault(last, {})[item.position.price_name] = None
        yield f"Stand der {'Basispreise' if adjusted else 'Preise'}: {format_date(since)}."
    for day, names in adjusted.items():
        yield f"Zuletzt angepasst zum {format_date(day)}: {enumerate_words(names)}."
    for day, names in pending.items():
        yield (
            f"Ab dem {format_date(day)} gelten für {enumerate_words(names)} die Preise, die sich "
            "aus den Formeln ergeben; die Indexwerte dafür liegen noch nicht vor."
        )
