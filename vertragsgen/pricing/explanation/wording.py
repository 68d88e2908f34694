"""German phrases for schedules, windows, quantities and rounding, shared by all that is printed."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from decimal import Decimal

from vertragsgen.expressions.formula import Constant
from vertragsgen.german.dates import DayOfYear, format_date, format_month
from vertragsgen.german.numbers import (
    append_unit,
    format_euro,
    format_number,
    format_percent,
    trim_zeros,
)
from vertragsgen.german.periods import Period
from vertragsgen.german.text import NBSP, join_words
from vertragsgen.german.words import spell_before_noun
from vertragsgen.pricing.escalation import Escalation
from vertragsgen.pricing.factor_values import FactorValue, list_window_periods
from vertragsgen.pricing.indices.periods import MONTH, QUARTER, YEAR, IndexPeriod
from vertragsgen.pricing.items import Correction, QuoteItem
from vertragsgen.pricing.model.formulas import Factor, PriceFormula, Window
from vertragsgen.pricing.model.positions import NewPrice, Rate
from vertragsgen.pricing.money import MONTHS, round_to
from vertragsgen.pricing.rates import Charge, Percentage, UnitPrice, get_billed_quantity
from vertragsgen.pricing.units import CENT_PER_KWH, MEASURES, format_quantity, get_field_unit

_RHYTHMS = {12: "jährlich", 6: "halbjährlich", 3: "vierteljährlich", 1: "monatlich"}
_YEARS = {1: "des Folgejahres", 0: "desselben Jahres", -1: "des Vorjahres"}
_SHOWN_PLACES = 4
_ANY_YEAR = 2001


def describe_schedule(rule: PriceFormula) -> str:
    """Describe the days of adjustment, as in "jährlich zum 1. Januar"."""
    terms = sorted(rule.termine)
    if rule.alle_jahre > 1:
        return f"alle {Period(rule.alle_jahre, 'Jahr').decline()} zum {terms[0]}"
    gap = MONTHS // len(terms)
    even = [DayOfYear(month, terms[0].day) for month in range(terms[0].month, MONTHS + 1, gap)]
    rhythm = _RHYTHMS.get(gap, "jeweils") if terms == even else "jeweils"
    if rhythm == "monatlich":
        return f"monatlich zum {terms[0].day}.{NBSP}Tag des Monats"
    return f"{rhythm} zum {join_words(map(str, terms))}"


def describe_rounding(escalation: Escalation, prices: Iterable[UnitPrice]) -> str:
    rounding = escalation.rule.rundung
    stages = (
        ("jeder Mittelwert", rounding.mittel),
        ("jeder gewichtete Summand", rounding.term),
        ("der Faktor, mit dem der Preis vervielfacht wird,", rounding.faktor),
    )
    named = [f"{stage} auf {_format_places(count)}" for stage, count in stages if count is not None]
    places = {escalation.count_places(price.unit, price.listed) for price in prices}
    price = _format_places(places.pop()) if len(places) == 1 else "die Stellen des Preisblatts"
    last = f"{'' if named else 'nur '}der neue Preis auf {price}"
    return f"Kaufmännisch gerundet wird {join_words([*named, last])}."


def _format_places(places: int) -> str:
    if places == 1:
        return "eine Nachkommastelle"
    return f"{spell_before_noun(places)} Nachkommastellen" if places else "eine ganze Zahl"


def describe_window(factor: Factor, rule: PriceFormula) -> str:
    """Describe which index values count, as seen from the year's first day of adjustment."""
    window = factor.zeitraum
    if not window:
        return "der am Tag der Anpassung geltende Wert"
    if window.letzter_wert is not None:
        if not window.letzter_wert:
            return "der jüngste Wert am Tag der Anpassung"
        lag = Period(-window.letzter_wert, "Monat").decline("akkusativ")
        return f"der jüngste Wert, der {lag} vor der Anpassung galt"
    first_term = min(rule.termine)
    text = _describe_window_span(
        window, _ANY_YEAR, list_window_periods(window, first_term.in_year(_ANY_YEAR))
    )
    if len(rule.termine) > 1 and not window.jahre:
        text = f"zum {first_term} {text}, zu den übrigen Terminen entsprechend später"
    if window.gewichte:
        weights = (
            f"{format_month(n)} {format_number(w)}" for n, w in enumerate(window.gewichte, 1)
        )
        text += f"; Gewichte: {', '.join(weights)}"
    return text


def _describe_window_span(window: Window, year: int, periods: list[IndexPeriod]) -> str:
    def year_of(period: IndexPeriod) -> str:
        ago = year - period.year
        if ago == 2:
            return "des vorletzten Jahres"
        return _YEARS.get(-ago) or f"des {abs(ago)}.{NBSP}Jahres {'davor' if ago > 0 else 'danach'}"

    first, last = periods[0], periods[-1]
    if first.months == YEAR:
        if first == last:
            return f"der Jahresdurchschnitt {year_of(first)}"
        return f"das Mittel der Jahreswerte {year_of(first)} bis {year_of(last)}"
    if first == last:
        article = "das " if first.months == QUARTER else ""
        return f"der Wert für {article}{first.name} {year_of(first)}"
    mean = "das gewichtete Mittel" if window.gewichte else "das Mittel"
    values = "Monatswerte" if first.months == MONTH else "Quartalswerte"
    begin = first.split(MONTH)[0].name + (f" {year_of(first)}" if first.year != last.year else "")
    return f"{mean} der {values} von {begin} bis {last.split(MONTH)[-1].name} {year_of(last)}"


def format_base_values(new: NewPrice) -> str:
    """Format the base values of a new price, as in "G = 120 und W = 131,5"."""
    return join_words(f"{s}{NBSP}={NBSP}{format_number(v)}" for s, v in new.basiswerte.items())


def describe_mean(factor: FactorValue) -> str:
    """List the values behind a mean, as in "Mittel aus 103,5; 105,9"."""
    values = "; ".join(format_number(entry.observation.value) for entry in factor.entries)
    weights = [format_number(entry.weight) for entry in factor.entries]
    weighted = f" mit den Gewichten {'; '.join(weights)}" if len(set(weights)) > 1 else ""
    return f"Mittel aus {values}{weighted}"


def format_factor_value(factor: FactorValue) -> str:
    """Format the value. A mean without an exact decimal form is rounded and marked with "≈"."""
    if isinstance(factor.operand, Constant):
        return format_number(factor.value)
    return f"≈{NBSP}{format_number(factor.value, _SHOWN_PLACES)}"


def format_unit(price: UnitPrice) -> str:
    """Format a price's unit, including any started units, as in "€ je angefangene 30 m²"."""
    unit = price.unit
    if not price.rate.je_angefangene or not unit.per:
        return unit.text
    time = f" und {unit.time}" if unit.time else ""
    return f"{unit.money} je {format_started_unit(price.rate)}{time}"


def format_started_unit(rate: Rate) -> str:
    """Format the words after "je", as in "angefangene 30 m²"."""
    size, unit = rate.je_angefangene or Decimal(1), rate.unit
    if size != 1 or not unit.per:
        return f"angefangene {format_quantity(size, unit.quantity_unit)}"
    ending = {"m": "en", "m²": "en", "l/h": "en", "Zähler": "en", "Wohnung": "e"}
    return f"angefangen{ending.get(unit.per, 'es')} {MEASURES[unit.per].noun}"


def get_billed_unit(rate: Rate) -> str:
    """Return the unit of the billed quantity, or "" if a started unit is larger than one."""
    return "" if rate.je_angefangene not in (None, 1) else rate.unit.quantity_unit


def describe_quantity_rules(rate: Rate) -> Iterator[str]:
    unit = rate.unit.quantity_unit
    yearly = " im Jahr" if rate.unit.kind == "verbrauch" else ""
    if rate.mindestmenge:
        yield f"berechnet werden mindestens {format_quantity(rate.mindestmenge, unit)}{yearly}"
    if rate.freimenge:
        free = format_quantity(rate.freimenge, unit)
        yield f"berechnet wird nur, was über {free}{yearly} hinausgeht"


def describe_quantity(rate: Rate, quantities: Mapping[str, Decimal]) -> str:
    """State the order's own quantity. Return "" if the calculation shows it anyway."""
    field = rate.band_field if rate.stufen else rate.counted_field
    given = quantities.get(field or "")
    if given is None or (field == rate.counted_field and get_billed_quantity(rate, given) == given):
        return ""
    return f"bei {format_quantity(given, get_field_unit(field or '') or rate.unit.quantity_unit)}"


def format_line(line: Charge, per_kwh: bool = False) -> str:
    """Format a line, net or gross as defined: "18 kW × 37,00 €" or "12 Monate × 19,99 €"."""
    unit, value, factors = line.price.unit, line.price.add_sign(line.value), []
    if per_kwh:
        unit, value = CENT_PER_KWH, unit.to_cent_per_kwh(value)
    if line.quantity is not None and unit.size == 1:
        factors.append(format_quantity(line.quantity, get_billed_unit(line.price.rate)))
    elif line.quantity is not None:
        factors.append(format_quantity(trim_zeros(line.quantity / unit.size), unit.per or ""))
    if unit.times_a_year > 1:
        factors.append(append_unit(str(unit.times_a_year), "Monate"))
    money = str(unit) if unit.kind == "verbrauch" else unit.money
    return " × ".join((*factors, append_unit(format_number(value), money)))


def format_line_total(line: Charge, label: str) -> str:
    calculation, result = format_line(line), format_euro(round_to(line.unrounded))
    sum_text = calculation if calculation == result else f"{calculation} = {result}"
    side = f" {line.price.tax.side_text}" if line.price.tax.rate else ""
    return f"{label}: {sum_text}{side}" if label else f"{sum_text}{side}"


def format_signed_percent(percent: Decimal) -> str:
    return f"{'+' if percent > 0 else ''}{format_percent(percent)}"


def format_percentage(percentage: Percentage) -> str:
    return "auf Anfrage" if percentage.value is None else format_signed_percent(percentage.value)


def format_correction(correction: Correction) -> str:
    """Say what a correction is, as in "−15 % von 5.000,00 €"."""
    if correction.cause == "percent":
        return f"{format_signed_percent(correction.percent)} von {format_euro(correction.basis)}"
    if correction.cause == "minimum":
        return f"Rest bis zum Mindestbetrag von {format_euro(correction.basis)}"
    return "Kürzung, soweit der Nachlass die Kosten übersteigt"


def format_correction_total(correction: Correction, label: str) -> str:
    sign = " =" if correction.cause == "percent" else ":"
    side = f" {correction.tax.side_text}" if correction.tax.rate else ""
    text = f"{format_correction(correction)}{sign} {format_euro(correction.unrounded)}{side}"
    return f"{label}: {text}" if label else text


def describe_seasons(rate: Rate, quantities: Mapping[str, Decimal]) -> str:
    """Say how the year's use is split over the seasons. Return "" if the rate has none."""
    parts = []
    for season in rate.saisons or ():
        if season.takes_rest:
            continue
        if (given := quantities.get(season.menge or "")) is not None:
            parts.append(f"{season.name} {format_quantity(given, rate.unit.quantity_unit)}")
        elif season.anteil:
            parts.append(f"{season.name} {format_percent(season.anteil)}")
        else:
            parts.append(f"{season.name} nach Angabe des Kunden")
    rest = [f"{season.name} der Rest" for season in rate.saisons or () if season.takes_rest]
    return ", ".join((*parts, *rest))


def describe_open_base(factor: Factor) -> str:
    """Say which value becomes a contract's own base value, after "Basiswert ist"."""
    if factor.basiswert == "auf_anfrage":
        return "der Wert, den die Parteien vereinbaren und in die Tabelle eintragen"
    event = "des Lieferbeginns" if factor.basiswert == "lieferbeginn" else "der Unterschrift"
    day = f" ({format_date(factor.basistag)})" if factor.basistag else ""
    window = factor.basiswert_aus or factor.zeitraum
    if not window:
        return f"der Wert, der am Tag {event}{day} gilt"
    if window.letzter_wert is not None:
        month = _name_offset(window.letzter_wert, "Monat", f"{event}{day}")
        return f"der jüngste Wert bis einschließlich {month}"
    spans = {"Monat": window.monate, "Quartal": window.quartale, "Jahr": window.jahre}
    noun, (first, last) = next((noun, span) for noun, span in spans.items() if span)
    if first == last:
        return f"der Wert {_name_offset(first, noun, f'{event}{day}')}"
    mean = "das gewichtete Mittel" if window.gewichte else "das Mittel"
    begin, end = _name_offset(first, noun, event), _name_offset(last, noun, f"{event}{day}")
    return f"{mean} der Werte vom Beginn {begin} bis zum Ende {end}"


def _name_offset(offset: int, noun: str, event: str) -> str:
    """Name a period in the genitive, as in "des 2. Monats vor dem Monat der Unterschrift"."""
    genitive = "Jahres" if noun == "Jahr" else f"{noun}s"
    if not offset:
        return f"des {genitive} {event}"
    number = f"{abs(offset)}.{NBSP}" if abs(offset) > 1 else ""
    return f"des {number}{genitive} {'vor' if offset < 0 else 'nach'} dem {noun} {event}"


def describe_abschlaege(count: int) -> str:
    """Count the Abschläge of a year in the accusative: "einen Abschlag", "elf Abschläge"."""
    return "einen Abschlag" if count == 1 else f"{spell_before_noun(count)} Abschläge"


def get_abschlag_unit(count: int) -> str:
    return "€/Monat" if count == MONTHS else f"€, {count}-mal im Jahr"


def name_contract_price(item: QuoteItem) -> str:
    """Name the source of the price that a waiver lowers, as in "Arbeitspreis nach der Formel"."""
    return "nach der Formel" if item.history else "nach dem Vertrag"


def format_span(first: date, last: date) -> str:
    return f"vom {format_date(first)} bis zum {format_date(last)}"
