"""The value of a factor on a day of adjustment: its window of index values, averaged."""

from datetime import date
from decimal import Decimal

from msgspec import Struct

from vertragsgen.expressions.formula import Expression, Number, Product, compute
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.german.dates import format_short_date
from vertragsgen.german.errors import quoted
from vertragsgen.german.numbers import format_number, places_of
from vertragsgen.pricing.indices import IndexStore, Observation
from vertragsgen.pricing.indices.periods import MONTH, QUARTER, YEAR, IndexPeriod
from vertragsgen.pricing.model.formulas import Factor, Window
from vertragsgen.pricing.money import padded, rounded

MISSING = "index-fehlt"
_MOST_PLACES = 8


class Sample(Struct, frozen=True):
    period: IndexPeriod
    seen: Observation
    weight: Decimal = Decimal(1)


class Reading(Struct, frozen=True):
    operand: Expression
    """The value exactly: a number, or a fraction where no decimal number is exact."""
    value: Decimal
    samples: tuple[Sample, ...] = ()
    since: date | None = None
    """Of a value that is dated in the tariff."""
    series: str | None = None
    base: str | None = None
    source: str | None = None
    link: Decimal | None = None
    """The chaining factor that is in the value."""
    is_stale: bool = False


def window_periods(window: Window, day: date) -> list[IndexPeriod]:
    spans = ((window.monate, MONTH), (window.quartale, QUARTER), (window.jahre, YEAR))
    return [
        IndexPeriod.around(day, months, offset)
        for span, months in spans
        if span
        for offset in range(span[0], span[1] + 1)
    ]


def read_factor(factor: Factor, day: date, places: int | None, indices: IndexStore) -> Reading:
    """`places` rounds the mean, before any chaining factor."""
    if factor.werte:
        if entry := factor.werte.on(day):
            return Reading(Number(entry[1]), entry[1], since=entry[0], source=factor.quelle)
        text = f"Für den {format_short_date(day)} nennt der Tarif keinen Wert."
        raise VertragsgenError(Finding(MISSING, text, "Ergänzen Sie ihn unter „werte“."))
    series, base, source, link = factor.reihe or "", factor.basis, factor.quelle, None
    for succession in (succession for succession in factor.wechsel if succession.ab <= day):
        series, base = succession.reihe or series, succession.basis
        source, link = succession.quelle or source, (link or 1) * succession.verkettungsfaktor
    window, is_stale = factor.zeitraum or Window(), False
    if window.letzter_wert is None:
        samples = _samples(window, day, series, base, indices)
    else:
        limit = IndexPeriod.around(day, MONTH, window.letzter_wert)
        period = _latest(series, limit, indices)
        samples = [Sample(period, indices.require(series, period.key, base))]
        is_stale = period.first_month + period.months + YEAR <= limit.first_month
    if base:
        _refuse_impossible_values(series, samples)
    else:
        _refuse_stated_base(series, samples)
    operand = _mean(samples, places, link or Decimal(1))
    value = compute(operand, {})
    return Reading(operand, value, tuple(samples), None, series, base, source, link, is_stale)


def _refuse_impossible_values(series: str, samples: list[Sample]) -> None:
    """A levy may be 0, an index never is: a spreadsheet has written it for an empty cell."""
    if sample := next((sample for sample in samples if sample.seen.value <= 0), None):
        text = (
            f"Die Reihe {quoted(series)} hat für {sample.period.key} den Wert "
            f"{format_number(sample.seen.value)}; ein Index ist immer größer als 0."
        )
        mend = f"Berichtigen Sie den Wert in {sample.seen.file or 'den Indexwerten'}."
        raise VertragsgenError(Finding("wert-ungueltig", text, mend))


def _refuse_stated_base(series: str, samples: list[Sample]) -> None:
    """Otherwise a download on a new base would pass for a fall in prices."""
    if sample := next((sample for sample in samples if sample.seen.base), None):
        text = (
            f"Die Reihe {quoted(series)} steht für {sample.period.key} auf der Basis "
            f"{sample.seen.base}; der Tarif sagt nicht, auf welcher Basis er rechnet."
        )
        mend = f"Gilt der Basiswert auf dieser Basis, ergänzen Sie „basis: {sample.seen.base}“."
        raise VertragsgenError(Finding("index-basis", text, mend))


def _samples(
    window: Window, day: date, series: str, base: str | None, indices: IndexStore
) -> list[Sample]:
    """A year or quarter that the series lacks is made up of its quarters or months."""
    periods = window_periods(window, day)
    finer = [months for months in (YEAR, QUARTER, MONTH) if months <= periods[0].months]
    attempts = []
    for months in finer:
        wanted = [part for period in periods for part in period.split(months)]
        found = [(period, indices.get(series, period.key, base)) for period in wanted]
        weights = window.gewichte or (Decimal(1),) * YEAR
        samples = [Sample(p, seen, weights[p.number - 1]) for p, seen in found if seen]
        if len(samples) == len(wanted):
            return samples
        attempts.append((months, [period for period, seen in found if not seen]))
    kept = {IndexPeriod.parse(key).months for key in indices.periods(series)}
    absent = next((absent for months, absent in attempts if months in kept), attempts[0][1])
    indices.require(series, absent[0].key, base)
    raise AssertionError(absent)


def _latest(series: str, limit: IndexPeriod, indices: IndexStore) -> IndexPeriod:
    """The last period that has begun by the month `limit`, among the series' shortest."""
    periods = [IndexPeriod.parse(key) for key in indices.periods(series)]
    shortest = min((period.months for period in periods), default=MONTH)
    begun = (p for p in periods if p.months == shortest and p.first_month <= limit.first_month)
    return max(begun, default=limit)


def _mean(samples: list[Sample], places: int | None, link: Decimal) -> Expression:
    weighted = sum((sample.seen.value * sample.weight for sample in samples), Decimal(0))
    weights = sum((sample.weight for sample in samples), Decimal(0))
    mean = weighted / weights
    if places is not None and len(samples) > 1:
        return Number(padded(rounded(mean, places) * link, places))
    if mean != rounded(mean, _MOST_PLACES) and len(samples) > 1:
        return Product((("*", Number(weighted * link)), ("/", Number(weights))))
    return Number(padded(mean * link, max(places_of(sample.seen.value) for sample in samples)))
