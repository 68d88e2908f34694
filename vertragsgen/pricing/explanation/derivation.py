"""How a position's amount comes about, line by line in German."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from functools import lru_cache

from vertragsgen.document.math import linear
from vertragsgen.german.dates import format_date
from vertragsgen.german.numbers import format_euro, format_number, format_percent, with_unit
from vertragsgen.pricing.adjustment import Adjustment, Step
from vertragsgen.pricing.escalation import Escalation
from vertragsgen.pricing.explanation.typeset import formula_rows, worked_rows
from vertragsgen.pricing.explanation.wording import (
    line_sum_text,
    mean_text,
    periods_text,
    quantity_rules,
    quantity_text,
    reading_text,
    span_text,
    started_unit_text,
)
from vertragsgen.pricing.items import Item
from vertragsgen.pricing.model.positions import Rate
from vertragsgen.pricing.quote import Quote
from vertragsgen.pricing.readings import Reading
from vertragsgen.pricing.units import Unit


def derivation(item: Item, quote: Quote) -> Iterator[str]:
    position = item.position
    if position.gilt_fuer:
        yield f"Fall: {position.gilt_fuer}"
    if position.bei_bedarf:
        yield "Fällt nur bei Bedarf an"
    if position.mindestbetrag_von:
        yield f"Enthalten in: {quote.items[position.mindestbetrag_von].position.name}"
    yield from _adjustments(item, quote)
    for rate in position.rates:
        yield from _quantity(rate, quote.quantities)
    yield from _lines(item, quote)
    if free := item.free:
        span = span_text(free.first_day, free.last_day)
        yield f"Ohne Entgelt {span}; das sind {format_euro(free.amount.gross)} brutto"
    if item.last_day:
        yield f"Fällt bis zum {format_date(item.last_day)} an"
    if part := item.part_year:
        span, gross = span_text(part.first_day, part.last_day), format_euro(part.amount.gross)
        yield f"Anteilig {span} ({part.unit}: {part.length}): {gross} brutto"


def _quantity(rate: Rate, quantities: Mapping[str, Decimal]) -> Iterator[str]:
    words = [quantity_text(rate, quantities), *quantity_rules(rate)]
    if rate.je_angefangene:
        words.append(f"je {started_unit_text(rate)}")
    if any(words):
        yield f"Menge: {'; '.join(filter(None, words)).removeprefix('bei ')}"


def _lines(item: Item, quote: Quote) -> Iterator[str]:
    parts = [quote.items[name] for name in item.position.summe_aus if name in quote.items]
    sums = [
        line_sum_text(line, part.position.name if parts else line.price.label)
        for part in parts or [item]
        for line in part.lines
    ]
    if not (item.vat_rate and item.lines):
        yield from sums
        return
    net, vat = f"{format_euro(item.amount.net)} netto", format_euro(item.amount.vat)
    yield from () if sums == [net] else sums
    rate_text, gross = format_percent(item.vat_rate), format_euro(item.amount.gross)
    yield f"{net} + {vat} Umsatzsteuer ({rate_text}) = {gross} brutto"


def _adjustments(item: Item, quote: Quote) -> Iterator[str]:
    if not item.course:
        return
    yield from _formula(item.course.escalation)
    prices = [line.price for line in item.lines] or item.prices
    chains = [[(step, price) for step in price.step.chain] for price in prices if price.step]
    for steps in zip(*chains, strict=True):
        yield from _inputs(steps[0][0].adjustment)
        for step, price in steps:
            label = f" ({price.label})" if price.label else ""
            yield from _worked(step, price.unit, f"{price.tax.side_text}{label}")
    if not item.course.adjustments:
        yield "Noch keine Anpassung; es gelten die Basiswerte"
    if item.course.pending:
        yield f"Für die Anpassung zum {format_date(item.course.pending)} fehlen noch Indexwerte"
    else:
        yield f"Nächste Anpassung: {format_date(quote.next_change(item.course))}"


@lru_cache(maxsize=64)
def _formula(escalation: Escalation) -> tuple[str, ...]:
    return tuple(f"Formel: {linear(row)}" for row in formula_rows(escalation))


@lru_cache(maxsize=256)
def _inputs(adjustment: Adjustment | None) -> tuple[str, ...]:
    if not adjustment:
        return ("Mit Basiswerten:",)
    values = (f"  {symbol} = {_reading(value)}" for symbol, value in adjustment.readings.items())
    return f"Anpassung zum {format_date(adjustment.day)}:", *values


@lru_cache(maxsize=256)
def _worked(step: Step, unit: Unit, ending: str) -> tuple[str, ...]:
    texts: list[str] = []
    for rows in worked_rows(step, unit):
        first, *further = map(linear, rows)
        indent = " " * (first.index("=") + 2)
        texts += (f"  {first}", *(f"{indent}{row}" for row in further))
        texts[-1] += f" {ending}"
    return tuple(texts)


def _reading(reading: Reading) -> str:
    details = [with_unit("Reihe", reading.series)] if reading.series else []
    details.append(periods_text(reading))
    if len(reading.samples) > 1:
        details.append(mean_text(reading))
    if reading.link:
        details.append(f"mal Verkettungsfaktor {format_number(reading.link)}")
    return f"{reading_text(reading)} ({', '.join(details)})"
