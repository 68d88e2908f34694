"""A formula with the numbers put in: the adjustment in force, or an assumed one as an example."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import lru_cache
from itertools import cycle

from vertragsgen.assembly.prices.formulas import factor_figure, source_text, symbol_inlines
from vertragsgen.assembly.prices.math_blocks import formula_block
from vertragsgen.assembly.prices.style import Blocks, Reader, cells, paragraph, small
from vertragsgen.document.blocks import Block, Column, Paragraph, Row, Table
from vertragsgen.document.inline import Inline, Text, lines
from vertragsgen.expressions.formula import Number
from vertragsgen.german.dates import format_date
from vertragsgen.german.numbers import format_number, places_of, with_unit
from vertragsgen.pricing.adjustment import Adjustment, Step, take_step
from vertragsgen.pricing.escalation import Escalation
from vertragsgen.pricing.items import Item
from vertragsgen.pricing.money import rounded
from vertragsgen.pricing.rates import UnitPrice
from vertragsgen.pricing.readings import Reading, plain_reading
from vertragsgen.pricing.typeset import worked_rows
from vertragsgen.pricing.wording import periods_text, reading_text

_ASSUMED_PERCENT = (4, 2, -1, 3)
_ASSUMED_BASE_PRICE = Decimal("100.00")
_COLUMNS = (Column(11), Column(41), Column(22), Column(13, "right"), Column(13, "right"))


def worked_example(escalation: Escalation, items: Sequence[Item], reader: Reader) -> Blocks:
    prices = [line.price for item in items for line in item.lines]
    prices += [price for item in items for price in item.prices]
    price = next((price for price in prices if price.base is not None), prices[0])
    label = f" ({price.label})" if price.label else ""
    if price.step and price.step.adjustment:
        day = format_date(price.step.adjustment.day)
        lead = f"So ergibt sich der Preis{label}, der seit dem {day} gilt:"
        return (
            paragraph(lead, keep_with_next=True),
            *readings_table(price.step, with_samples=False),
            *calculation(price.step, price, reader),
        )
    base = _ASSUMED_BASE_PRICE if price.base is None else price.base
    step = _assumed_step(escalation, base, escalation.places(price.unit, base))
    assumed = with_unit(format_number(base), price.unit.text)
    opening = (
        f"Angenommen, der Basispreis ist {assumed} und" if price.base is None else "Angenommen,"
    )
    lead_in = (Text(f"{opening} "), *_assumptions(step), Text(f". Dann gilt{label}:"))
    return (Paragraph(lead_in, keep_with_next=True), *calculation(step, price, reader))


@lru_cache(maxsize=256)
def _assumed_step(escalation: Escalation, base: Decimal, places: int) -> Step:
    readings = {}
    symbols = (symbol for symbol in escalation.moving if symbol in escalation.bases)
    for symbol, percent in zip(symbols, cycle(_ASSUMED_PERCENT)):
        start = escalation.bases[symbol]
        value = rounded(start * (100 + percent) / 100, max(1, places_of(start)))
        readings[symbol] = plain_reading(value)
    return take_step(escalation, base, places, Adjustment(date.min, readings))


def _assumptions(step: Step) -> Iterator[Inline]:
    escalation = step.escalation
    if not step.factors:
        yield Text("alle Werte bleiben, wie sie sind")
    for number, (symbol, value) in enumerate(step.factors.items(), 1):
        if number > 1:
            yield Text(" und " if number == len(step.factors) else ", ")
        factor, start = escalation.factors[symbol], escalation.bases[symbol]
        yield from symbol_inlines(symbol)
        new = factor_figure(factor, value)
        if value == start:
            yield Text(f" bleibt bei {new}")
        else:
            verb = "steigt" if value > start else "sinkt"
            yield Text(f" {verb} von {format_number(start)} auf {new}")


def calculation(step: Step, price: UnitPrice, reader: Reader) -> Iterator[Block]:
    yield from map(formula_block, worked_rows(step, price.unit))
    outcome = step.outcome
    result = reader.unit_value(price.sides(outcome.price), price.unit).text
    if outcome.cap is None:
        yield paragraph(f"Das ergibt {result}.")
    else:
        which = (
            "die Obergrenze" if outcome.cap < outcome.by_formula else "der Preis nach der Formel"
        )
        yield paragraph(f"Es gilt {which}: {result}.")


def readings_table(step: Step, with_samples: bool = True) -> Iterator[Block]:
    """Each index with its period and source, and the published values behind each mean."""
    rows = []
    for symbol, reading in step.readings.items():
        factor = step.escalation.factors[symbol]
        source = source_text(reading.source, reading.series, reading.base)
        meaning = lines([(Text(factor.name),), (Text(source, italic=True),)])
        value = with_unit(reading_text(reading), factor.einheit or "")
        base = "" if factor.base is None else factor_figure(factor, factor.base)
        rows.append(
            Row((symbol_inlines(symbol), meaning, *cells(periods_text(reading), value, base)))
        )
    yield Table(
        _COLUMNS,
        tuple(rows),
        cells("Zeichen", "Faktor und Quelle", "Zeitraum", "Wert", "Basiswert"),
    )
    remarks = [
        r for s, reading in step.readings.items() for r in _remarks(s, reading, with_samples)
    ]
    if remarks:
        yield small(" ".join(remarks))


def _remarks(symbol: str, reading: Reading, with_samples: bool) -> Iterable[str]:
    samples, is_exact = reading.samples, isinstance(reading.operand, Number)
    published = "; ".join(format_number(sample.seen.value) for sample in samples)
    link = f", mal Verkettungsfaktor {format_number(reading.link)}" if reading.link else ""
    if len(samples) > 1 and (with_samples or link or not is_exact):
        mean = "gewichtete Mittel" if any(sample.weight != 1 for sample in samples) else "Mittel"
        fraction = "" if is_exact else "; die Formel rechnet ungerundet mit dem Bruch"
        yield f"{symbol} ist das {mean} aus {published}{link}{fraction}."
    elif link:
        yield f"{symbol} ist der veröffentlichte Wert {published}{link}."
    if any(sample.seen.provisional for sample in samples):
        yield f"{symbol} beruht auf vorläufigen Werten."
