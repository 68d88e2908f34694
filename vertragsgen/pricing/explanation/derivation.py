"""Explains how a position's amount is computed, line by line in German."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from functools import lru_cache

from vertragsgen.document.math import linear
from vertragsgen.german.dates import format_date
from vertragsgen.german.numbers import append_unit, format_euro, format_number, format_percent
from vertragsgen.german.text import join_words
from vertragsgen.pricing.adjustment import Adjustment, PriceStep
from vertragsgen.pricing.escalation import Escalation
from vertragsgen.pricing.explanation.typeset import typeset_calculation, typeset_formula
from vertragsgen.pricing.explanation.wording import (
    describe_mean,
    describe_open_base,
    describe_quantity,
    describe_quantity_rules,
    describe_seasons,
    format_base_values,
    format_correction_total,
    format_factor_value,
    format_line_total,
    format_percentage,
    format_span,
    format_started_unit,
    name_contract_price,
)
from vertragsgen.pricing.factor_values import FactorValue, describe_periods
from vertragsgen.pricing.items import QuoteItem
from vertragsgen.pricing.model.positions import Rate, Surcharge
from vertragsgen.pricing.quote import Quote
from vertragsgen.pricing.rates import UnitPrice
from vertragsgen.pricing.units import Unit


def explain_item(item: QuoteItem, quote: Quote) -> Iterator[str]:
    position = item.position
    if position.gilt_fuer:
        yield f"Fall: {position.gilt_fuer}"
    if position.bei_bedarf:
        yield "Fällt nur bei Bedarf an"
    if position.mindestbetrag_von:
        yield f"Enthalten in: {quote.items[position.mindestbetrag_von].position.name}"
    if position.nachlass:
        yield "Nachlass: wird abgezogen"
    if position.rueckzahlbar:
        yield "Rückzahlbar: zählt nicht zu den Kosten"
    if chosen := item.percentage:
        names = (quote.items[n].position.name for n in position.prozent_von if n in quote.items)
        band = f" (Stufe {chosen.label})" if chosen.label else ""
        yield f"{format_percentage(chosen)}{band} auf {join_words(names)}"
    for price in item.summed_prices:
        net, gross = (format_number(side) for side in (price.amount.net, price.amount.gross))
        label, unit = f" ({price.label})" if price.label else "", price.unit.text
        yield f"Summe der Preise{label}: {net} netto, {gross} brutto, in {unit}"
    yield from _explain_new_price(item.contractual, quote)
    yield from _explain_adjustments(item.contractual, quote)
    yield from _explain_waiver(item)
    for rate in position.rates:
        yield from _explain_quantity(rate, quote.quantities)
    yield from _explain_lines(item, quote)
    if position.mindestbetrag and not item.corrections:
        yield f"Der Mindestbetrag von {format_euro(position.mindestbetrag.value)} ist erreicht"
    if free := item.free:
        span = format_span(free.first_day, free.last_day)
        yield f"Ohne Entgelt {span}; das sind {format_euro(free.amount.gross)} brutto"
    if item.last_day:
        yield f"Fällt bis zum {format_date(item.last_day)} an"
    if part := item.part_year:
        span, gross = format_span(part.first_day, part.last_day), format_euro(part.amount.gross)
        yield f"Anteilig {span} ({part.unit}: {part.length}): {gross} brutto"


def _explain_quantity(rate: Rate, quantities: Mapping[str, Decimal]) -> Iterator[str]:
    words = [describe_quantity(rate, quantities), *describe_quantity_rules(rate)]
    if rate.je_angefangene:
        words.append(f"je {format_started_unit(rate)}")
    if any(words):
        label = f" ({rate.name})" if isinstance(rate, Surcharge) else ""
        yield f"Menge{label}: {'; '.join(filter(None, words)).removeprefix('bei ')}"
    if split := describe_seasons(rate, quantities):
        yield f"Aufteilung: {split}"


def _explain_lines(item: QuoteItem, quote: Quote) -> Iterator[str]:
    parts = [quote.items[name] for name in item.position.summe_aus if name in quote.items]
    sums: list[str] = []
    for part in parts or [item]:
        name = part.position.name if parts else ""
        sums += (format_line_total(line, name or line.price.label) for line in part.lines)
        sums += (format_correction_total(correction, name) for correction in part.corrections)
    if not (item.vat_rate and item.entries):
        yield from sums
        return
    net, vat = f"{format_euro(item.amount.net)} netto", format_euro(abs(item.amount.vat))
    sign = "−" if item.amount.vat < 0 else "+"
    yield from () if sums == [net] else sums
    rate_text, gross = format_percent(item.vat_rate), format_euro(item.amount.gross)
    yield f"{net} {sign} {vat} Umsatzsteuer ({rate_text}) = {gross} brutto"


def _explain_waiver(item: QuoteItem) -> Iterator[str]:
    if not (waiver := item.waiver):
        return
    lead, source = f"Verzicht {format_span(waiver.von, waiver.bis)}", name_contract_price(item)
    if not item.waived_from:
        yield f"{lead}: ohne Wirkung, denn der Preis {source} ist nicht höher"
        return
    if waiver.nachlass:
        terms = f"{format_percent(waiver.nachlass)} Nachlass"
    elif waiver.preise_vom:
        terms = f"höchstens die Preise vom {format_date(waiver.preise_vom)}"
    else:
        figure = append_unit(format_number(waiver.price or Decimal(0)), str(waiver.einheit))
        terms = f"höchstens {figure} {'brutto' if waiver.netto is None else 'netto'}"
    yield f"{lead}: {terms}" + (f" ({waiver.grund})" if waiver.grund else "")
    for price in (line.price for line in item.lines):
        if full := price.waived_from:
            label = f"{price.label}: " if price.label else ""
            yield f"  {label}{source} {_format_price(full)}, zu zahlen {_format_price(price)}"


def _format_price(price: UnitPrice) -> str:
    figure = append_unit(format_number(price.value or Decimal(0)), price.unit.text)
    return f"{figure} {price.tax.side_text}"


def _explain_new_price(item: QuoteItem, quote: Quote) -> Iterator[str]:
    if not (new := item.position.find_new_price(quote.day)):
        return
    for price in [line.price for line in item.lines] or item.prices:
        if price.listed is None or price.base is None:
            continue
        label = f" ({price.label})" if price.label else ""
        figure = append_unit(format_number(price.add_sign(price.listed)), price.unit.text)
        text = f"Neuer Preis ab dem {format_date(new.ab)}{label}: {figure} {price.tax.side_text}"
        if price.base != price.listed:
            text += (
                f"; ohne den Aufschlag der Formel ist der Basispreis {format_number(price.base)}"
            )
        yield text
    if new.basiswerte:
        yield f"Basiswerte seitdem: {format_base_values(new)}"


def _explain_adjustments(item: QuoteItem, quote: Quote) -> Iterator[str]:
    if not item.history:
        return
    yield from _explain_formula(item.history.escalation)
    for symbol, factor in item.history.escalation.factors.items():
        if factor.is_open:
            yield f"Basiswert von {symbol}: {describe_open_base(factor)}; er steht noch nicht fest"
        elif factor.eigener_basiswert and not item.history.escalation.since:
            value = format_number(factor.base or 0)
            yield f"Basiswert dieses Vertrags: {symbol} = {value} ({factor.basiszeitraum})"
    prices = [line.price for line in item.lines] or item.prices
    chains = [[(step, price) for step in price.step.chain] for price in prices if price.step]
    for steps in zip(*chains, strict=True):
        yield from _explain_inputs(steps[0][0].adjustment)
        for step, price in steps:
            label = f" ({price.label})" if price.label else ""
            yield from _explain_step(step, price.unit, f"{price.tax.side_text}{label}")
    if not item.history.adjustments:
        lead = "Seitdem" if item.history.escalation.since else "Noch"
        yield f"{lead} keine Anpassung; es gelten die Basiswerte"
    if item.history.pending:
        yield f"Für die Anpassung zum {format_date(item.history.pending)} fehlen noch Indexwerte"
    else:
        yield f"Nächste Anpassung: {format_date(quote.next_change(item.history))}"


@lru_cache(maxsize=64)
def _explain_formula(escalation: Escalation) -> tuple[str, ...]:
    return tuple(f"Formel: {linear(row)}" for row in typeset_formula(escalation))


@lru_cache(maxsize=256)
def _explain_inputs(adjustment: Adjustment | None) -> tuple[str, ...]:
    if not adjustment:
        return ("Mit Basiswerten:",)
    values = (
        f"  {symbol} = {_explain_factor(value)}"
        for symbol, value in adjustment.factor_values.items()
    )
    return f"Anpassung zum {format_date(adjustment.day)}:", *values


@lru_cache(maxsize=256)
def _explain_step(step: PriceStep, unit: Unit, ending: str) -> tuple[str, ...]:
    texts: list[str] = []
    for rows in typeset_calculation(step, unit):
        first, *further = map(linear, rows)
        indent = " " * (first.index("=") + 2)
        texts += (f"  {first}", *(f"{indent}{row}" for row in further))
        texts[-1] += f" {ending}"
    return tuple(texts)


def _explain_factor(factor: FactorValue) -> str:
    details = [append_unit("Reihe", factor.series)] if factor.series else []
    details.append(describe_periods(factor))
    if len(factor.entries) > 1:
        details.append(describe_mean(factor))
    if factor.chaining_factor:
        details.append(f"mal Verkettungsfaktor {format_number(factor.chaining_factor)}")
    return f"{format_factor_value(factor)} ({', '.join(details)})"
