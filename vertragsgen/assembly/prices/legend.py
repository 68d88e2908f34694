"""Explains each symbol of a price formula (§ 24 Abs. 4 AVBFernwärmeV)."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import lru_cache

from vertragsgen.assembly.prices.style import join_phrases
from vertragsgen.assembly.values.value import gap
from vertragsgen.document.blocks import Column, Paragraph, Row, Table
from vertragsgen.document.inline import Inline, Inlines, Text, cells, lines
from vertragsgen.german.dates import format_date
from vertragsgen.german.numbers import append_unit, format_number, format_percent
from vertragsgen.german.text import NBSP, join_words
from vertragsgen.pricing.escalation import Escalation
from vertragsgen.pricing.explanation.typeset import CAP, typeset_symbol
from vertragsgen.pricing.explanation.wording import describe_open_base, describe_window
from vertragsgen.pricing.grouping import group_by
from vertragsgen.pricing.items import QuoteItem
from vertragsgen.pricing.model.formulas import Factor
from vertragsgen.pricing.rates import UnitPrice

_ROLES = {"brennstoff": "Brennstoffkosten", "kosten": "Kostenelement", "markt": "Marktelement"}
_COLUMNS = (Column(10), Column(62), Column(10, "right"), Column(18, "right"))
_HEAD = cells("Zeichen", "Bedeutung", "Gewicht", "Basiswert")
_WEIGHT_COLUMN = 2
# Weights are rounded, so their sum may miss 100 by a little.
_NO_FIXED_SHARE = Decimal("0.05")


def render_legend(escalation: Escalation, items: Sequence[QuoteItem]) -> Table:
    rows = (*_render_price_rows(escalation, items), *_render_factor_rows(escalation))
    if escalation.weights:
        return Table(_COLUMNS, rows, _HEAD)
    columns = (_COLUMNS[0], Column(72), _COLUMNS[-1])
    return Table(columns, tuple(Row(_drop_weight(row.cells)) for row in rows), _drop_weight(_HEAD))


def _drop_weight(row: tuple[Inlines, ...]) -> tuple[Inlines, ...]:
    return row[:_WEIGHT_COLUMN] + row[_WEIGHT_COLUMN + 1 :]


def render_symbol(name: str, when: str = "neu") -> Inlines:
    shown = typeset_symbol(name, when)
    subscript = (Text(shown.subscript, subscript=True),) if shown.subscript else ()
    return (Text(shown.name), *subscript)


def format_factor(factor: Factor, value: Decimal) -> str:
    return append_unit(format_number(value), factor.einheit or "")


def format_source(source: str | None, series: str | None, base: str | None) -> str:
    details = ", ".join(filter(None, (series and f"Reihe{NBSP}„{series}“", base)))
    return " ".join(filter(None, (source, details and f"({details})")))


def _render_price_rows(escalation: Escalation, items: Sequence[QuoteItem]) -> Iterator[Row]:
    name = escalation.symbol
    prices = [(item, price) for item in items for price in item.prices]
    measures = join_words(dict.fromkeys(_format_unit_and_tax(p) for _, p in prices), "oder")
    yield Row((render_symbol(name), *cells(f"Neuer Preis in {measures}", "", "")))
    if escalation.rule.obergrenze:
        meaning = "Obergrenze: Von beiden Ergebnissen gilt das niedrigere."
        yield Row((render_symbol(name, CAP), *cells(meaning, "", "")))
    meanings = {"basis": "Basispreis", "alt": "Bisheriger Preis, anfangs der Basispreis"}
    for when in (when for when in meanings if when in escalation.forms_of(name)):
        for item, price in prices:
            position = item.position
            case = position.gilt_fuer if len(items) > 1 else None
            owner = position.price_name if len({other.id for other in items}) > 1 else None
            meaning = ", ".join(filter(None, (meanings[when], owner, case, price.label)))
            yield Row((render_symbol(name, when), *cells(meaning, "", _format_base_price(price))))


def _format_base_price(price: UnitPrice) -> str:
    if price.base is None:
        return "nach Vereinbarung"
    unit = price.unit.text if price.unit.kind == "verbrauch" else price.unit.money
    return append_unit(format_number(price.base), unit)


def _format_unit_and_tax(price: UnitPrice) -> str:
    if price.tax.gross_at is None:
        return f"{price.unit.text} netto"
    return f"{price.unit.text} brutto bei {format_percent(price.tax.gross_at)} Umsatzsteuer"


@lru_cache(maxsize=64)
def _render_factor_rows(escalation: Escalation) -> tuple[Row, ...]:
    weights, rows = escalation.weights, []
    fixed = Decimal(100) - sum(weights.values())
    if weights and abs(fixed) > _NO_FIXED_SHARE:
        rows.append(Row(cells("", "Fester Anteil", format_percent(fixed), "")))
    for name, factor in escalation.factors.items():
        forms = escalation.forms_of(name)
        weight = format_percent(weights[name]) if name in weights else ""
        figure = "" if factor.base is None else format_factor(factor, factor.base)
        figure = "siehe unten" if factor.is_open else figure
        [base] = cells("" if "alt" in forms else figure)
        if "basis" in forms:
            base = (
                *render_symbol(name, "basis"),
                Text(f": {figure}" if factor.is_open else f"{NBSP}= {figure}"),
            )
        if factor.basiswert == "auf_anfrage":
            base = (*render_symbol(name, "basis"), Text(f"{NBSP}= "), *gap(width_mm=14))
        meaning = lines([*_describe_factor(name, factor)])
        rows.append(Row((render_symbol(name), meaning, *cells(weight), base)))
        if "alt" in forms:
            earlier = "Wert bei der vorigen Anpassung, anfangs der Basiswert"
            rows.append(Row((render_symbol(name, "alt"), *cells(earlier, "", figure))))
    return tuple(rows)


def _describe_factor(name: str, factor: Factor) -> Iterator[Inlines]:
    role = (Text(f" ({_ROLES[factor.rolle]})"),) if factor.rolle else ()
    yield (Text(factor.name, bold=True), *role)
    if factor.werte:
        dated = (f"ab {format_date(d)} {format_factor(factor, v)}" for d, v in factor.werte.entries)
        yield (Text(f"Werte: {join_words(dated)}"),)
    if factor.quelle:
        source = format_source(factor.quelle, factor.reihe, factor.basis)
        yield (Text(f"Quelle: {source}", field=f"faktoren.{name}.quelle"),)
    for change in factor.wechsel:
        source = format_source(change.quelle or "dieselbe Quelle", change.reihe, change.basis)
        link = f"vervielfacht mit dem Verkettungsfaktor {format_number(change.verkettungsfaktor)}"
        yield (Text(f"Ab dem {format_date(change.ab)}: {source}, {link}"),)


@lru_cache(maxsize=64)
def render_windows(escalation: Escalation) -> tuple[Paragraph, ...]:
    """Say which values count at an adjustment and as the base, once for factors that agree."""
    variable = [(render_symbol(s), f) for s, f in escalation.factors.items() if not f.is_constant]
    windows = group_by((describe_window(f, escalation.rule), s) for s, f in variable)
    bases = group_by((f.basiszeitraum, s) for s, f in variable if f.basiszeitraum)
    content: list[Inline] = []
    for window, symbols in windows.items():
        opening = " Für " if content else "Bei der Anpassung gilt für "
        verb = " gilt" if content else ""
        content += (Text(opening), *join_phrases(symbols), Text(f"{verb} {window}."))
    for period, symbols in bases.items():
        lead = f" Grundlage {'der Basiswerte' if len(symbols) > 1 else 'des Basiswerts'}"
        owners = () if len(symbols) == len(variable) else (Text(" von "), *join_phrases(symbols))
        content += (Text(lead), *owners, Text(f": {period.rstrip('.')}."))
    open_bases = group_by((describe_open_base(f), s) for s, f in variable if f.is_open)
    for rule, symbols in open_bases.items():
        content += (Text(" Basiswert von "), *join_phrases(symbols), Text(f" ist {rule}."))
    return (Paragraph(tuple(content)),) if content else ()
