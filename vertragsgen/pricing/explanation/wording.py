"""German phrases for schedules, windows, quantities and rounding, shared by all that is printed."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from decimal import Decimal

from vertragsgen.expressions.formula import Number
from vertragsgen.german.dates import DayOfYear, format_date, format_short_date, month_name
from vertragsgen.german.numbers import format_euro, format_number, trimmed, with_unit
from vertragsgen.german.periods import Period
from vertragsgen.german.text import NBSP, enumerate_words
from vertragsgen.german.words import before_noun
from vertragsgen.pricing.escalation import Escalation
from vertragsgen.pricing.indices.periods import MONTH, QUARTER, YEAR, IndexPeriod
from vertragsgen.pricing.model.formulas import Factor, PriceFormula, Window
from vertragsgen.pricing.model.positions import Rate
from vertragsgen.pricing.money import MONTHS, rounded
from vertragsgen.pricing.rates import Line, UnitPrice, billed_quantity
from vertragsgen.pricing.readings import Reading, window_periods
from vertragsgen.pricing.units import CENT_PER_KWH, MEASURES, format_quantity, unit_of_field

_RHYTHMS = {12: "jährlich", 6: "halbjährlich", 3: "vierteljährlich", 1: "monatlich"}
_YEARS = {1: "des Folgejahres", 0: "desselben Jahres", -1: "des Vorjahres"}
_SHOWN_PLACES = 4
_ANY_YEAR = 2001


def schedule_text(rule: PriceFormula) -> str:
    """jährlich zum 1. Januar"""
    terms = sorted(rule.termine)
    if rule.alle_jahre > 1:
        return f"alle {Period(rule.alle_jahre, 'Jahr').declined()} zum {terms[0]}"
    gap = MONTHS // len(terms)
    even = [DayOfYear(month, terms[0].day) for month in range(terms[0].month, MONTHS + 1, gap)]
    rhythm = _RHYTHMS.get(gap, "jeweils") if terms == even else "jeweils"
    if rhythm == "monatlich":
        return f"monatlich zum {terms[0].day}.{NBSP}Tag des Monats"
    return f"{rhythm} zum {enumerate_words(map(str, terms))}"


def rounding_text(escalation: Escalation, prices: Iterable[UnitPrice]) -> str:
    rounding = escalation.rule.rundung
    stages = (
        ("jeder Mittelwert", rounding.mittel),
        ("jeder gewichtete Summand", rounding.term),
        ("der Faktor, mit dem der Preis vervielfacht wird,", rounding.faktor),
    )
    named = [f"{stage} auf {_places_text(count)}" for stage, count in stages if count is not None]
    places = {escalation.places(price.unit, price.base) for price in prices}
    price = _places_text(places.pop()) if len(places) == 1 else "die Stellen des Preisblatts"
    last = f"{'' if named else 'nur '}der neue Preis auf {price}"
    return f"Kaufmännisch gerundet wird {enumerate_words([*named, last])}."


def _places_text(places: int) -> str:
    if places == 1:
        return "eine Nachkommastelle"
    return f"{before_noun(places)} Nachkommastellen" if places else "eine ganze Zahl"


def window_text(factor: Factor, rule: PriceFormula) -> str:
    """Which values count, told from the first day of adjustment in the year."""
    window = factor.zeitraum
    if not window:
        return "der am Tag der Anpassung geltende Wert"
    if window.letzter_wert is not None:
        if not window.letzter_wert:
            return "der jüngste Wert am Tag der Anpassung"
        lag = Period(-window.letzter_wert, "Monat").declined("akkusativ")
        return f"der jüngste Wert, der {lag} vor der Anpassung galt"
    first_term = min(rule.termine)
    text = _span_text(window, _ANY_YEAR, window_periods(window, first_term.in_year(_ANY_YEAR)))
    if len(rule.termine) > 1 and not window.jahre:
        text = f"zum {first_term} {text}, zu den übrigen Terminen entsprechend später"
    if window.gewichte:
        weights = (f"{month_name(n)} {format_number(w)}" for n, w in enumerate(window.gewichte, 1))
        text += f"; Gewichte: {', '.join(weights)}"
    return text


def _span_text(window: Window, year: int, periods: list[IndexPeriod]) -> str:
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


def periods_text(reading: Reading) -> str:
    """April bis September 2027"""
    if not reading.samples:
        return f"seit {format_short_date(reading.since)}" if reading.since else ""
    first, last = reading.samples[0].period, reading.samples[-1].period
    end = f"{last.name} {last.year}".strip()
    if first == last:
        return end if last.name else f"Jahr {end}"
    if first.year != last.year:
        return f"{first.name} {first.year} bis {end}".strip()
    return f"{f'{first.number}.' if first.months == QUARTER else first.name} bis {end}"


def mean_text(reading: Reading) -> str:
    """Mittel aus 103,5; 105,9"""
    values = "; ".join(format_number(sample.seen.value) for sample in reading.samples)
    weights = [format_number(sample.weight) for sample in reading.samples]
    weighted = f" mit den Gewichten {'; '.join(weights)}" if len(set(weights)) > 1 else ""
    return f"Mittel aus {values}{weighted}"


def reading_text(reading: Reading) -> str:
    """A mean that never ends is cut short, and says so."""
    if isinstance(reading.operand, Number):
        return format_number(reading.value)
    return f"≈{NBSP}{format_number(reading.value, _SHOWN_PLACES)}"


def unit_text(price: UnitPrice) -> str:
    """With started units: € je angefangene 30 m²"""
    unit = price.unit
    if not price.rate.je_angefangene or not unit.per:
        return unit.text
    time = f" und {unit.time}" if unit.time else ""
    return f"{unit.money} je {started_unit_text(price.rate)}{time}"


def started_unit_text(rate: Rate) -> str:
    """As it stands after "je"."""
    size, unit = rate.je_angefangene or Decimal(1), rate.unit
    if size != 1 or not unit.per:
        return f"angefangene {format_quantity(size, unit.counted)}"
    ending = {"m": "en", "m²": "en", "l/h": "en", "Zähler": "en", "Wohnung": "e"}
    return f"angefangen{ending.get(unit.per, 'es')} {MEASURES[unit.per].noun}"


def counted_unit(rate: Rate) -> str:
    """The unit of a billed quantity. Several metres or the like as one started unit have none."""
    return "" if rate.je_angefangene not in (None, 1) else rate.unit.counted


def quantity_rules(rate: Rate) -> Iterator[str]:
    unit = rate.unit.counted
    yearly = " im Jahr" if rate.unit.kind == "verbrauch" else ""
    if rate.mindestmenge:
        yield f"berechnet werden mindestens {format_quantity(rate.mindestmenge, unit)}{yearly}"
    if rate.freimenge:
        free = format_quantity(rate.freimenge, unit)
        yield f"berechnet wird nur, was über {free}{yearly} hinausgeht"


def quantity_text(rate: Rate, quantities: Mapping[str, Decimal]) -> str:
    """The order's own figure, where the calculation does not show it."""
    field = rate.band_field if rate.stufen else rate.counted_field
    given = quantities.get(field or "")
    if given is None or (field == rate.counted_field and billed_quantity(rate, given) == given):
        return ""
    return f"bei {format_quantity(given, unit_of_field(field or '') or rate.unit.counted)}"


def line_text(line: Line, per_kwh: bool = False) -> str:
    """18 kW × 37,00 € or 12 Monate × 19,99 €, on the defined side."""
    unit, value, factors = line.price.unit, line.value, []
    if per_kwh:
        unit, value = CENT_PER_KWH, unit.in_cent_per_kwh(value)
    if line.quantity is not None and unit.size == 1:
        factors.append(format_quantity(line.quantity, counted_unit(line.price.rate)))
    elif line.quantity is not None:
        factors.append(format_quantity(trimmed(line.quantity / unit.size), unit.per or ""))
    if unit.times_a_year > 1:
        factors.append(with_unit(str(unit.times_a_year), "Monate"))
    money = str(unit) if unit.kind == "verbrauch" else unit.money
    return " × ".join((*factors, with_unit(format_number(value), money)))


def line_sum_text(line: Line, label: str) -> str:
    calculation, result = line_text(line), format_euro(rounded(line.exact))
    sum_text = calculation if calculation == result else f"{calculation} = {result}"
    side = f" {line.price.tax.side_text}" if line.price.tax.rate else ""
    return f"{label}: {sum_text}{side}" if label else f"{sum_text}{side}"


def span_text(first: date, last: date) -> str:
    return f"vom {format_date(first)} bis zum {format_date(last)}"
