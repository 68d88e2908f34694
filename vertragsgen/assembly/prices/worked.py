"""A formula with the numbers put in: the adjustment in force, or an assumed one as an example."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import lru_cache
from itertools import cycle

from vertragsgen.assembly.prices.legend import factor_figure, source_text, symbol_inlines
from vertragsgen.assembly.prices.math_blocks import formula_block
from vertragsgen.assembly.prices.style import Blocks, Reader, enumerated, paragraph
from vertragsgen.document.blocks import Block, Column, Paragraph, Row, Table
from vertragsgen.document.inline import Inlines, Text, cells, lines
from vertragsgen.expressions.formula import Number
from vertragsgen.german.dates import format_date
from vertragsgen.german.numbers import format_number, format_percent, places_of, with_unit
from vertragsgen.pricing.adjustment import Adjustment, Step, take_step
from vertragsgen.pricing.escalation import Escalation
from vertragsgen.pricing.explanation.typeset import worked_rows
from vertragsgen.pricing.explanation.wording import mean_text, periods_text, reading_text
from vertragsgen.pricing.items import Item
from vertragsgen.pricing.money import rounded
from vertragsgen.pricing.rates import UnitPrice
from vertragsgen.pricing.readings import Reading
from vertragsgen.pricing.units import Unit

_ASSUMED_PERCENT = (4, 2, -1, 3)
_ASSUMED_BASE_PRICE = Decimal("100.00")
_COLUMNS = (Column(10), Column(48), Column(19), Column(11, "right"), Column(12, "right"))


def worked_example(escalation: Escalation, items: Sequence[Item], reader: Reader) -> Blocks:
    prices = [line.price for item in items for line in item.lines]
    prices += [price for item in items for price in item.prices]
    price = next((price for price in prices if price.base is not None), prices[0])
    label = f" ({price.label})" if price.label else ""
    if price.step and price.step.adjustment:
        day = format_date(price.step.adjustment.day)
        lead = f"So ergibt sich der Preis{label}, der ab dem {day} gilt:"
        return (
            paragraph(lead, keep_with_next=True),
            *readings_table(price.step, in_full=False),
            *calculation(price.step, price, reader),
        )
    base = _ASSUMED_BASE_PRICE if price.base is None else price.base
    step = take_step(escalation, base, escalation.places(price.unit, base), _assumed(escalation))
    assumed = with_unit(format_number(base), price.unit.text)
    opening = (
        f"Angenommen, der Basispreis ist {assumed} und" if price.base is None else "Angenommen,"
    )
    lead_in = (Text(f"{opening} "), *_assumptions(escalation), Text(f". Dann gilt{label}:"))
    return (Paragraph(lead_in, keep_with_next=True), *calculation(step, price, reader))


@lru_cache(maxsize=64)
def _assumed(escalation: Escalation) -> Adjustment:
    readings = {}
    symbols = (symbol for symbol in escalation.moving if symbol in escalation.bases)
    for symbol, percent in zip(symbols, cycle(_ASSUMED_PERCENT)):
        start = escalation.bases[symbol]
        value = rounded(start * (100 + percent) / 100, max(1, places_of(start)))
        readings[symbol] = Reading(Number(value), value)
    return Adjustment(date.min, readings)


@lru_cache(maxsize=64)
def _assumptions(escalation: Escalation) -> Inlines:
    phrases = []
    for symbol, reading in _assumed(escalation).readings.items():
        start = escalation.bases[symbol]
        new = factor_figure(escalation.factors[symbol], reading.value)
        verb = "steigt" if reading.value > start else "sinkt"
        move = "bleibt bei" if reading.value == start else f"{verb} von {format_number(start)} auf"
        phrases.append((*symbol_inlines(symbol), Text(f" {move} {new}")))
    return enumerated(phrases) or (Text("alle Werte bleiben, wie sie sind"),)


@lru_cache(maxsize=256)
def _worked_formulas(step: Step, unit: Unit) -> Blocks:
    return tuple(map(formula_block, worked_rows(step, unit)))


def calculation(step: Step, price: UnitPrice, reader: Reader) -> Iterator[Block]:
    yield from _worked_formulas(step, price.unit)
    outcome = step.outcome
    result = reader.unit_value(price.sides(outcome.price), price.unit).text
    if price.tax.side_text != price.tax.side:
        result += f" bei {format_percent(price.tax.rate)} Umsatzsteuer"
    if outcome.cap is None:
        yield paragraph(f"Das ergibt {result}.")
    elif outcome.cap < outcome.by_formula:
        yield paragraph(f"Es gilt die Obergrenze: {result}.")
    else:
        yield paragraph(f"Es gilt der Preis nach der Formel: {result}.")


@lru_cache(maxsize=256)
def readings_table(step: Step, in_full: bool = True) -> Blocks:
    """Each value that is put in, with period and source, and what stands behind each mean."""
    head = cells("Zeichen", "Faktor und Quelle", "Zeitraum", "Wert", "Basiswert")
    rows = tuple(row for symbol in step.escalation.factors for row in _factor_rows(step, symbol))
    remarks = tuple(inline for remark in _remarks(step, in_full) for inline in remark)
    table = (Table(_COLUMNS, rows, head),) if rows else ()
    return (*table, Paragraph(remarks[1:], style="small")) if remarks else table


def _factor_rows(step: Step, symbol: str) -> Iterator[Row]:
    factor, reading = step.escalation.factors[symbol], step.readings.get(symbol)

    def row(when: str, name: str, source: str, *figures: str) -> Row:
        unit = f" in {factor.einheit}" if factor.einheit and when == "neu" else ""
        cited = (Text(source, italic=True, field=f"faktoren.{symbol}.quelle"),)
        meaning = lines([(Text(name + unit),), *([cited] if source else [])])
        return Row((symbol_inlines(symbol, when), meaning, *cells(*figures)))

    def period_and_value(reading: Reading) -> tuple[str, str]:
        return periods_text(reading), reading_text(reading)

    base = "" if factor.base is None else format_number(factor.base)
    if factor.is_constant:
        yield row("neu", factor.name, factor.quelle or "", "unveränderlich", base, "")
    elif not reading:
        yield row("neu", factor.name, "", "ohne Einfluss", "–", base)
    else:
        source = source_text(reading.source, reading.series, reading.base)
        yield row("neu", factor.name, source, *period_and_value(reading), base)
        if "alt" in step.escalation.times(symbol) and step.previous:
            earlier = period_and_value(step.previous.readings[symbol])
            yield row("alt", "Wert bei der vorigen Anpassung", "", *earlier, "")
        elif "alt" in step.escalation.times(symbol):
            name = "Bei der ersten Anpassung der Basiswert"
            yield row("alt", name, "", factor.basiszeitraum or "", base, "")


def _remarks(step: Step, in_full: bool) -> Iterator[Inlines]:
    """Each begins with a space."""
    own = step.escalation.symbol
    for when, meaning in (("basis", "der Basispreis"), ("alt", "der bisherige Preis")):
        if in_full and when in step.escalation.times(own):
            yield Text(" "), *symbol_inlines(own, when), Text(f" ist {meaning}.")
    for symbol, reading in step.readings.items():
        for predicate in _origin(reading, in_full):
            yield Text(" "), *symbol_inlines(symbol), Text(f" {predicate}.")


def _origin(reading: Reading, in_full: bool) -> Iterator[str]:
    samples, is_exact = reading.samples, isinstance(reading.operand, Number)
    link = f", mal Verkettungsfaktor {format_number(reading.link)}" if reading.link else ""
    if len(samples) > 1 and (in_full or link or not is_exact):
        fraction = "" if is_exact else "; die Formel rechnet ungerundet mit dem Bruch"
        yield f"ist das {mean_text(reading)}{link}{fraction}"
    elif link:
        yield f"ist der veröffentlichte Wert {format_number(samples[0].seen.value)}{link}"
    if any(sample.seen.provisional for sample in samples):
        yield "beruht auf vorläufigen Werten"
