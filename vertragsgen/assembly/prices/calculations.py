"""Renders a formula with its numbers: for the adjustment in force, or for an assumed one."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import lru_cache
from itertools import cycle

from vertragsgen.assembly.prices.legend import format_factor, format_source, render_symbol
from vertragsgen.assembly.prices.math_blocks import render_math
from vertragsgen.assembly.prices.style import Blocks, PriceStyle, join_phrases, paragraph
from vertragsgen.document.blocks import Block, Column, Paragraph, Row, Table
from vertragsgen.document.inline import Inlines, Text, cells, lines
from vertragsgen.expressions.formula import Constant
from vertragsgen.german.dates import format_date
from vertragsgen.german.numbers import append_unit, count_places, format_number, format_percent
from vertragsgen.pricing.adjustment import Adjustment, PriceStep, compute_step
from vertragsgen.pricing.escalation import Escalation
from vertragsgen.pricing.explanation.typeset import typeset_calculation
from vertragsgen.pricing.explanation.wording import (
    describe_mean,
    format_factor_value,
)
from vertragsgen.pricing.factor_values import FactorValue, describe_periods
from vertragsgen.pricing.items import QuoteItem
from vertragsgen.pricing.money import round_to
from vertragsgen.pricing.rates import UnitPrice
from vertragsgen.pricing.units import Unit

_ASSUMED_PERCENT = (4, 2, -1, 3)
_ASSUMED_BASE_PRICE = Decimal("100.00")
_COLUMNS = (Column(10), Column(48), Column(19), Column(11, "right"), Column(12, "right"))


def render_example(escalation: Escalation, items: Sequence[QuoteItem], style: PriceStyle) -> Blocks:
    """Render the adjustment in force or, if there is none, one with assumed values."""
    prices = [line.price for item in items for line in item.lines]
    prices += [price for item in items for price in item.prices]
    price = next((price for price in prices if price.base is not None), prices[0])
    label = f" ({price.label})" if price.label else ""
    if price.step and price.step.adjustment:
        day = format_date(price.step.adjustment.day)
        lead = f"So ergibt sich der Preis{label}, der ab dem {day} gilt:"
        return (
            paragraph(lead, keep_with_next=True),
            *render_factor_table(price.step, in_full=False),
            *render_calculation(price.step, price, style),
        )
    base = _ASSUMED_BASE_PRICE if price.base is None else price.base
    places = escalation.count_places(price.unit, base if price.listed is None else price.listed)
    step = compute_step(escalation, base, places, _assume_adjustment(escalation))
    assumed = append_unit(format_number(base), price.unit.text)
    opening = f"der Basispreis ist {assumed} und " if price.base is None else ""
    assumptions = _describe_assumptions(escalation)
    lead_in = (Text(f"Angenommen, {opening}"), *assumptions, Text(f". Dann gilt{label}:"))
    return (Paragraph(lead_in, keep_with_next=True), *render_calculation(step, price, style))


@lru_cache(maxsize=64)
def _assume_adjustment(escalation: Escalation) -> Adjustment:
    factor_values = {}
    symbols = (symbol for symbol in escalation.variable_factors if symbol in escalation.bases)
    for symbol, percent in zip(symbols, cycle(_ASSUMED_PERCENT)):
        start = escalation.bases[symbol]
        value = round_to(start * (100 + percent) / 100, max(1, count_places(start)))
        factor_values[symbol] = FactorValue(Constant(value), value)
    return Adjustment(date.min, factor_values)


@lru_cache(maxsize=64)
def _describe_assumptions(escalation: Escalation) -> Inlines:
    phrases = []
    for symbol, value in _assume_adjustment(escalation).factor_values.items():
        start = escalation.bases[symbol]
        new = format_factor(escalation.factors[symbol], value.value)
        verb = "steigt" if value.value > start else "sinkt"
        trend = "bleibt bei" if value.value == start else f"{verb} von {format_number(start)} auf"
        phrases.append((*render_symbol(symbol), Text(f" {trend} {new}")))
    return join_phrases(phrases) or (Text("alle Werte bleiben, wie sie sind"),)


@lru_cache(maxsize=256)
def _render_step(step: PriceStep, unit: Unit) -> Blocks:
    return tuple(map(render_math, typeset_calculation(step, unit)))


def render_calculation(step: PriceStep, price: UnitPrice, style: PriceStyle) -> Iterator[Block]:
    yield from _render_step(step, price.unit)
    computed = step.result
    result = style.unit_value(price.sides(computed.price), price.unit).text
    result = f"als Nachlass {result}" if price.is_deduction else result
    if price.tax.side_text != price.tax.side:
        result += f" bei {format_percent(price.tax.rate)} Umsatzsteuer"
    if computed.cap is None:
        yield paragraph(f"Das ergibt {result}.")
    elif computed.cap < computed.by_formula:
        yield paragraph(f"Es gilt die Obergrenze: {result}.")
    else:
        yield paragraph(f"Es gilt der Preis nach der Formel: {result}.")


@lru_cache(maxsize=256)
def render_factor_table(step: PriceStep, in_full: bool = True) -> Blocks:
    """Render each factor's value with its period and source, and the values behind each mean."""
    head = cells("Zeichen", "Faktor und Quelle", "Zeitraum", "Wert", "Basiswert")
    rows = tuple(
        row for symbol in step.escalation.factors for row in _render_factor_rows(step, symbol)
    )
    remarks = tuple(inline for remark in _render_remarks(step, in_full) for inline in remark)
    table = (Table(_COLUMNS, rows, head),) if rows else ()
    return (*table, Paragraph(remarks[1:], style="small")) if remarks else table


def _render_factor_rows(step: PriceStep, symbol: str) -> Iterator[Row]:
    factor, value = step.escalation.factors[symbol], step.factor_values.get(symbol)

    def row(when: str, name: str, source: str, *figures: str) -> Row:
        unit = f" in {factor.einheit}" if factor.einheit and when == "neu" else ""
        cited = (Text(source, italic=True, field=f"faktoren.{symbol}.quelle"),)
        meaning = lines([(Text(name + unit),), *([cited] if source else [])])
        return Row((render_symbol(symbol, when), meaning, *cells(*figures)))

    def period_and_value(value: FactorValue) -> tuple[str, str]:
        return describe_periods(value), format_factor_value(value)

    base = "" if factor.base is None or factor.is_open else format_number(factor.base)
    if factor.is_constant:
        yield row("neu", factor.name, factor.quelle or "", "unveränderlich", base, "")
    elif not value:
        yield row("neu", factor.name, "", "ohne Einfluss", "–", base)
    else:
        source = format_source(value.source, value.series, value.base)
        yield row("neu", factor.name, source, *period_and_value(value), base)
        if "alt" in step.escalation.forms_of(symbol) and step.previous:
            earlier = period_and_value(step.previous.factor_values[symbol])
            yield row("alt", "Wert bei der vorigen Anpassung", "", *earlier, "")
        elif "alt" in step.escalation.forms_of(symbol):
            name = "Bei der ersten Anpassung der Basiswert"
            yield row("alt", name, "", factor.basiszeitraum or "", base, "")


def _render_remarks(step: PriceStep, in_full: bool) -> Iterator[Inlines]:
    """Yield the sentences below the table. Each begins with a space."""
    own = step.escalation.symbol
    for when, meaning in (("basis", "der Basispreis"), ("alt", "der bisherige Preis")):
        if in_full and when in step.escalation.forms_of(own):
            yield Text(" "), *render_symbol(own, when), Text(f" ist {meaning}.")
    for symbol, value in step.factor_values.items():
        for predicate in _describe_origin(value, in_full):
            yield Text(" "), *render_symbol(symbol), Text(f" {predicate}.")


def _describe_origin(value: FactorValue, in_full: bool) -> Iterator[str]:
    entries, is_exact = value.entries, isinstance(value.operand, Constant)
    factor = value.chaining_factor
    link = f", mal Verkettungsfaktor {format_number(factor)}" if factor else ""
    if len(entries) > 1 and (in_full or link or not is_exact):
        fraction = "" if is_exact else "; die Formel rechnet ungerundet mit dem Bruch"
        yield f"ist das {describe_mean(value)}{link}{fraction}"
    elif link:
        yield f"ist der veröffentlichte Wert {format_number(entries[0].observation.value)}{link}"
    if any(entry.observation.provisional for entry in entries):
        yield "beruht auf vorläufigen Werten"
