"""How a position's amount comes about, line by line in German."""

from collections.abc import Iterator, Mapping
from decimal import Decimal

from vertragsgen.document.math import linear
from vertragsgen.german.dates import format_date
from vertragsgen.german.numbers import format_euro, format_number, format_percent, with_unit
from vertragsgen.german.text import capitalized
from vertragsgen.pricing.adjustment import Step
from vertragsgen.pricing.items import Item
from vertragsgen.pricing.rates import UnitPrice
from vertragsgen.pricing.readings import Reading
from vertragsgen.pricing.typeset import formula_rows, worked_rows
from vertragsgen.pricing.wording import (
    line_sum_text,
    periods_text,
    quantity_rules,
    quantity_text,
    reading_text,
    span_text,
    unit_text,
)


def derivation(item: Item, quantities: Mapping[str, Decimal]) -> Iterator[str]:
    if item.position.gilt_fuer:
        yield f"Fall: {item.position.gilt_fuer}"
    yield from _adjustments(item)
    for rate in item.position.rates:
        yield from map(capitalized, quantity_rules(rate))
        if measured := quantity_text(rate, quantities):
            yield f"{capitalized(measured)} gilt:"
    for line in item.lines:
        if line.price.rate.je_angefangene:
            yield f"Preis in {unit_text(line.price)}"
        yield line_sum_text(line)
    if item.vat_rate and item.lines:
        net, vat = format_euro(item.amount.net), format_euro(item.amount.vat)
        rate_text, gross = format_percent(item.vat_rate), format_euro(item.amount.gross)
        yield f"{net} netto + {vat} Umsatzsteuer ({rate_text}) = {gross} brutto"
    if free := item.free:
        span = span_text(free.first_day, free.last_day)
        yield f"Ohne Entgelt {span}; das sind {format_euro(free.amount.gross)} brutto"
    if item.last_day:
        yield f"Fällt bis zum {format_date(item.last_day)} an"
    if part := item.part_year:
        span, gross = span_text(part.first_day, part.last_day), format_euro(part.amount.gross)
        yield f"Anteilig {span} ({part.unit}: {part.length}): {gross} brutto"


def steps_of(price: UnitPrice) -> list[Step]:
    """All that the price rests on, the earliest first."""
    steps, step = [], price.step
    while step:
        steps.append(step)
        step = step.previous
    return steps[::-1]


def _adjustments(item: Item) -> Iterator[str]:
    if not item.course:
        return
    yield from (f"Formel: {linear(row)}" for row in formula_rows(item.course.escalation))
    prices = [line.price for line in item.lines] or list(item.prices)
    for steps in zip(*(steps_of(price) for price in prices if price.step), strict=True):
        adjustment = steps[0].adjustment
        yield f"Anpassung zum {format_date(adjustment.day)}:" if adjustment else "Mit Basiswerten:"
        for symbol, reading in steps[0].readings.items():
            yield f"  {symbol} = {_reading(reading)}"
        for step, price in zip(steps, (price for price in prices if price.step), strict=True):
            for rows in worked_rows(step, price.unit):
                yield f"  {' '.join(map(linear, rows))} {price.tax.side}"
    if not item.course.adjustments:
        yield "Noch keine Anpassung; es gelten die Basiswerte"
    if item.course.pending:
        yield f"Für die Anpassung zum {format_date(item.course.pending)} fehlen noch Indexwerte"


def _reading(reading: Reading) -> str:
    details = [with_unit("Reihe", reading.series)] if reading.series else []
    details.append(periods_text(reading))
    if len(reading.samples) > 1:
        values = "; ".join(format_number(sample.seen.value) for sample in reading.samples)
        weighted = any(sample.weight != 1 for sample in reading.samples)
        details.append(f"{'gewichtetes ' if weighted else ''}Mittel aus {values}")
    if reading.link:
        details.append(f"mal Verkettungsfaktor {format_number(reading.link)}")
    return f"{reading_text(reading)} ({', '.join(details)})"
