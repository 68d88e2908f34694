"""Each price formula with its legend, dates and rounding (§ 24 Abs. 4 AVBFernwärmeV)."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import lru_cache

from vertragsgen.assembly.prices.math_blocks import formula_block
from vertragsgen.assembly.prices.style import Blocks, cells, paragraph
from vertragsgen.document.blocks import Column, Formula, Heading, Row, Table
from vertragsgen.document.inline import Inlines, Text, lines
from vertragsgen.german.dates import format_date
from vertragsgen.german.numbers import format_number, format_percent, with_unit
from vertragsgen.german.text import enumerate_words
from vertragsgen.german.words import number_in_words
from vertragsgen.pricing.escalation import Escalation
from vertragsgen.pricing.items import Item
from vertragsgen.pricing.model.formulas import Factor, PriceFormula
from vertragsgen.pricing.rates import UnitPrice
from vertragsgen.pricing.schedule import next_adjustment
from vertragsgen.pricing.typeset import CAP, formula_rows, symbol
from vertragsgen.pricing.wording import rounding_text, schedule_text, window_text

_ROLES = {"brennstoff": "Brennstoffkosten", "kosten": "Kostenelement", "markt": "Marktelement"}
_ORDINALS = {1: "ersten", 3: "dritten", 7: "siebten", 8: "achten"}
_COLUMNS = (Column(11), Column(58), Column(12, "right"), Column(19, "right"))
_HEAD = cells("Zeichen", "Bedeutung", "Gewicht", "Basiswert")


def by_formula(items: Iterable[Item]) -> dict[Escalation, list[Item]]:
    found: dict[Escalation, list[Item]] = {}
    for item in items:
        if item.course:
            found.setdefault(item.course.escalation, []).append(item)
    return found


def heading(items: Sequence[Item]) -> Heading:
    names = dict.fromkeys(item.position.price_name for item in items)
    return Heading(3, (Text(enumerate_words(names)),))


def symbol_inlines(name: str, when: str = "neu") -> Inlines:
    shown = symbol(name, when)
    subscript = (Text(shown.subscript, subscript=True),) if shown.subscript else ()
    return (Text(shown.name), *subscript)


@lru_cache(maxsize=64)
def bare_formula(escalation: Escalation) -> tuple[Formula, ...]:
    return tuple(formula_block([row]) for row in formula_rows(escalation))


def explained_formula(
    escalation: Escalation, items: Sequence[Item], start: date | None, dated: bool
) -> Blocks:
    """`dated` adds the days of adjustment, which a clause may rather state in its own words."""
    rows = (*_price_rows(escalation, items), *_factor_rows(escalation))
    schedule = _schedule_sentences(escalation.rule, start) if dated else ()
    terms = " ".join(
        (*schedule, rounding_text(escalation, (p for item in items for p in item.prices)))
    )
    return (*bare_formula(escalation), Table(_COLUMNS, rows, _HEAD), paragraph(terms))


def _price_rows(escalation: Escalation, items: Sequence[Item]) -> Iterator[Row]:
    name = escalation.symbol
    prices = [(item, price) for item in items for price in item.prices]
    measures = enumerate_words(dict.fromkeys(_measure(p) for _, p in prices), "oder")
    yield Row((symbol_inlines(name), *cells(f"Neuer Preis in {measures}", "", "")))
    if escalation.rule.obergrenze:
        meaning = "Obergrenze: Von beiden Ergebnissen gilt das niedrigere."
        yield Row((symbol_inlines(name, CAP), *cells(meaning, "", "")))
    times = {when for own, when in escalation.meanings.values() if own == name}
    meanings = {"basis": "Basispreis", "alt": "Bisheriger Preis, anfangs der Basispreis"}
    for when in (when for when in meanings if when in times):
        for item, price in prices:
            position = item.position
            case = position.gilt_fuer if len(items) > 1 else None
            owner = position.price_name if len({other.id for other in items}) > 1 else None
            meaning = ", ".join(filter(None, (meanings[when], owner, case, price.label)))
            unit = price.unit.money if price.unit.kind != "verbrauch" else price.unit.text
            base = (
                "nach Vereinbarung"
                if price.base is None
                else with_unit(format_number(price.base), unit)
            )
            yield Row((symbol_inlines(name, when), *cells(meaning, "", base)))


def _measure(price: UnitPrice) -> str:
    if price.tax.gross_at is None:
        return f"{price.unit.text} netto"
    return f"{price.unit.text} brutto bei {format_percent(price.tax.gross_at)} Umsatzsteuer"


@lru_cache(maxsize=64)
def _factor_rows(escalation: Escalation) -> tuple[Row, ...]:
    weights, rows = escalation.weights, []
    fixed = Decimal(100) - sum(weights.values())
    if weights and abs(fixed) > Decimal("0.05"):
        rows.append(Row(cells("", "Fester Anteil", format_percent(fixed), "")))
    for name, factor in escalation.factors.items():
        times = dict.fromkeys(when for own, when in escalation.meanings.values() if own == name)
        weight = format_percent(weights[name]) if name in weights else ""
        base = "" if factor.base is None else factor_figure(factor, factor.base)
        meaning = lines([*_factor_lines(name, factor, escalation, "alt" in times)])
        symbols = lines([symbol_inlines(name, when) for when in times])
        rows.append(Row((symbols, meaning, *cells(weight, base))))
    return tuple(rows)


def factor_figure(factor: Factor, value: Decimal) -> str:
    return with_unit(format_number(value), factor.einheit or "")


def source_text(source: str | None, series: str | None, base: str | None) -> str:
    details = ", ".join(filter(None, (series and f"Reihe „{series}“", base)))
    return f"{source} ({details})" if details else source or ""


def _factor_lines(
    name: str, factor: Factor, escalation: Escalation, is_chained: bool
) -> Iterator[Inlines]:
    role = (Text(f" ({_ROLES[factor.rolle]})"),) if factor.rolle else ()
    yield (Text(factor.name, bold=True), *role)
    sentences = []
    if not factor.is_constant:
        sentences.append(f"Es gilt {window_text(factor, escalation.rule)}.")
    if factor.werte:
        dated = (f"ab {format_date(d)} {factor_figure(factor, v)}" for d, v in factor.werte.entries)
        sentences.append(f"Er beträgt {enumerate_words(dated)}.")
    if is_chained:
        sentences.append("„alt“ ist der Wert der vorigen Anpassung, anfangs der Basiswert.")
    if factor.basiszeitraum:
        sentences.append(f"Basiswert: {factor.basiszeitraum.rstrip('.')}.")
    if factor.quelle:
        sentences.append(
            f"Quelle: {source_text(factor.quelle, factor.reihe, factor.basis)}".rstrip(".") + "."
        )
    for change in factor.wechsel:
        source = source_text(change.quelle or "dieselbe Quelle", change.reihe, change.basis)
        sentences.append(
            f"Ab dem {format_date(change.ab)}: {source}, vervielfacht mit dem "
            f"Verkettungsfaktor {format_number(change.verkettungsfaktor)}."
        )
    if sentences:
        yield (Text(" ".join(sentences)),)


def _schedule_sentences(rule: PriceFormula, start: date | None) -> Iterator[str]:
    if rule.preisbindung:
        until = f", also bis zum {format_date(rule.preisbindung.last_day(start))}" if start else ""
        period = rule.preisbindung.declined("akkusativ")
        yield f"Der Preis bleibt ab Lieferbeginn {period} fest{until}."
    if start:
        first = format_date(next_adjustment(rule, start, start))
        first = (
            f", nach Lieferbeginn erstmals zum {first}" if rule.ab else f", erstmals zum {first}"
        )
    elif rule.erstes_jahr:
        ordinal = _ORDINALS.get(rule.erstes_jahr, f"{number_in_words(rule.erstes_jahr)}ten")
        ordinal = ordinal if rule.erstes_jahr < 20 else f"{rule.erstes_jahr}."
        first = f", erstmals im {ordinal} Kalenderjahr nach dem Jahr des Lieferbeginns"
    elif rule.ab:
        first = f", beginnend mit dem {format_date(rule.ab)}"
    else:
        after = "danach" if rule.preisbindung else "nach Lieferbeginn"
        first = f", erstmals zum ersten solchen Tag {after}"
    yield f"Angepasst wird {schedule_text(rule)}{first}."
    if rule.ueberpruefung_ab:
        yield (
            f"Weicht der Preis um mehr als {format_percent(rule.ueberpruefung_ab)} vom Basispreis "
            "ab, kann jede Partei eine Überprüfung der Formel verlangen."
        )
