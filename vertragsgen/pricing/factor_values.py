"""Finds the value of a factor on a day of adjustment by averaging its window of index values."""

from datetime import date
from decimal import Decimal

from msgspec import Struct

from vertragsgen.expressions.formula import Constant, Expression, Product, compute
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.german.dates import format_short_date
from vertragsgen.german.errors import quoted
from vertragsgen.german.numbers import count_places, format_number
from vertragsgen.pricing.indices import IndexStore, Observation
from vertragsgen.pricing.indices.consistency import check_against_parts
from vertragsgen.pricing.indices.invented import EXAMPLE_RULE, name_source
from vertragsgen.pricing.indices.periods import MONTH, QUARTER, YEAR, IndexPeriod
from vertragsgen.pricing.model.formulas import Factor, Window
from vertragsgen.pricing.money import pad_places, round_to

MISSING_INDEX_RULE = "index-fehlt"
_MOST_PLACES = 8


class WindowEntry(Struct, frozen=True):
    """One index value in a factor's window, with its weight in the mean."""

    period: IndexPeriod
    observation: Observation
    weight: Decimal = Decimal(1)


class FactorValue(Struct, frozen=True):
    """The value of a factor on a day of adjustment, and where it comes from."""

    operand: Expression
    """The exact value: a number, or a fraction where no decimal number is exact."""
    value: Decimal
    entries: tuple[WindowEntry, ...] = ()
    since: date | None = None
    """The day from which the value holds, if it is dated in the tariff."""
    series: str | None = None
    base: str | None = None
    source: str | None = None
    chaining_factor: Decimal | None = None
    """The Verkettungsfaktor by which the value has been multiplied."""
    is_stale: bool = False
    doubts: tuple[Finding, ...] = ()
    """The warnings on its index values."""


def list_window_periods(window: Window, day: date) -> list[IndexPeriod]:
    spans = ((window.monate, MONTH), (window.quartale, QUARTER), (window.jahre, YEAR))
    return [
        IndexPeriod.containing(day, months, offset)
        for span, months in spans
        if span
        for offset in range(span[0], span[1] + 1)
    ]


def describe_periods(factor: FactorValue) -> str:
    """Name the periods behind a value, as in "April bis September 2027"."""
    if not factor.entries:
        return f"seit {format_short_date(factor.since)}" if factor.since else ""
    first, last = factor.entries[0].period, factor.entries[-1].period
    end = f"{last.name} {last.year}".strip()
    if first == last:
        return end if last.name else f"Jahr {end}"
    if first.year != last.year:
        return f"{first.name} {first.year} bis {end}".strip()
    return f"{f'{first.number}.' if first.months == QUARTER else first.name} bis {end}"


def read_base_value(factor: Factor, places: int | None, indices: IndexStore) -> FactorValue:
    """Find the value of an open base on its `basistag`."""
    assert factor.basistag
    window = {"zeitraum": factor.basiswert_aus or factor.zeitraum}
    return read_factor(factor.model_copy(update=window), factor.basistag, places, indices)


def read_factor(factor: Factor, day: date, places: int | None, indices: IndexStore) -> FactorValue:
    """Find a factor's value on a day. `places` rounds the mean before any chaining factor."""
    if factor.werte:
        if entry := factor.werte.find_entry(day):
            return FactorValue(Constant(entry[1]), entry[1], since=entry[0], source=factor.quelle)
        text = f"Für den {format_short_date(day)} nennt der Tarif keinen Wert."
        raise VertragsgenError(Finding(MISSING_INDEX_RULE, text, "Ergänzen Sie ihn unter „werte“."))
    series, base, source, link = factor.reihe or "", factor.basis, factor.quelle, None
    for change in (change for change in factor.wechsel if change.ab <= day):
        series, base = change.reihe or series, change.basis
        source, link = change.quelle or source, (link or 1) * change.verkettungsfaktor
    window, is_stale = factor.zeitraum or Window(), False
    if window.letzter_wert is None:
        entries = _read_window(window, day, series, base, indices)
    else:
        limit = IndexPeriod.containing(day, MONTH, window.letzter_wert)
        period = _find_latest_period(series, limit, indices)
        entries = [WindowEntry(period, indices.require(series, period.key, base))]
        is_stale = period.first_month + period.months + YEAR <= limit.first_month
    if base:
        _refuse_impossible_values(series, entries)
    else:
        _refuse_stated_base(series, entries)
    operand = _compute_mean(entries, places, link or Decimal(1))
    value = compute(operand, {})
    found = (check_against_parts(indices, series, e.period, e.observation, base) for e in entries)
    doubts = tuple(filter(None, found))
    invented = next((entry.observation for entry in entries if entry.observation.is_invented), None)
    credited = name_source(source, bool(invented))
    if invented and credited != source:
        doubts += (_make_invented_warning(series, source, invented.file),)
    return FactorValue(
        operand, value, tuple(entries), None, series, base, credited, link, is_stale, doubts
    )


def _make_invented_warning(series: str, source: str | None, file: str) -> Finding:
    text = (
        f"Der Preis beruht auf erfundenen Werten der Reihe {quoted(series)} in {file}, "
        f"nicht auf der Quelle {quoted(source)}."
    )
    mend = "Löschen Sie die Datei, und legen Sie die veröffentlichten Werte in den Ordner."
    return Finding(EXAMPLE_RULE, text, mend, "warnung")


def _refuse_impossible_values(series: str, entries: list[WindowEntry]) -> None:
    """Refuse an index of 0 or less: spreadsheets write 0 for empty cells. A levy may be 0."""
    if entry := next((entry for entry in entries if entry.observation.value <= 0), None):
        text = (
            f"Die Reihe {quoted(series)} hat für {entry.period.key} den Wert "
            f"{format_number(entry.observation.value)}; ein Index ist immer größer als 0."
        )
        mend = f"Berichtigen Sie den Wert in {entry.observation.file or 'den Indexwerten'}."
        raise VertragsgenError(Finding("wert-ungueltig", text, mend))


def _refuse_stated_base(series: str, entries: list[WindowEntry]) -> None:
    """Refuse values with a base year, as a download on a new base would pass for a fall."""
    if entry := next((entry for entry in entries if entry.observation.base), None):
        base = entry.observation.base
        text = (
            f"Die Reihe {quoted(series)} steht für {entry.period.key} auf der Basis {base}; "
            "der Tarif sagt nicht, auf welcher Basis er rechnet."
        )
        mend = f"Gilt der Basiswert auf dieser Basis, ergänzen Sie „basis: {base}“."
        raise VertragsgenError(Finding("index-basis", text, mend))


def _read_window(
    window: Window, day: date, series: str, base: str | None, indices: IndexStore
) -> list[WindowEntry]:
    """Read a window's values. A missing year or quarter is made up of its quarters or months."""
    periods = list_window_periods(window, day)
    finer = [months for months in (YEAR, QUARTER, MONTH) if months <= periods[0].months]
    attempts = []
    for months in finer:
        wanted = [part for period in periods for part in period.split(months)]
        found = [(period, indices.get(series, period.key, base)) for period in wanted]
        weights = window.gewichte or (Decimal(1),) * YEAR
        entries = [WindowEntry(p, value, weights[p.number - 1]) for p, value in found if value]
        if len(entries) == len(wanted):
            return entries
        attempts.append((months, [period for period, value in found if not value]))
    kept = {IndexPeriod.parse(key).months for key in indices.periods(series)}
    absent = next((absent for months, absent in attempts if months in kept), attempts[0][1])
    indices.require(series, absent[0].key, base)
    raise AssertionError(absent)


def _find_latest_period(series: str, limit: IndexPeriod, indices: IndexStore) -> IndexPeriod:
    """Find the last of the series' shortest periods that has begun by the month `limit`."""
    periods = [IndexPeriod.parse(key) for key in indices.periods(series)]
    shortest = min((period.months for period in periods), default=MONTH)
    begun = (p for p in periods if p.months == shortest and p.first_month <= limit.first_month)
    return max(begun, default=limit)


def _compute_mean(entries: list[WindowEntry], places: int | None, link: Decimal) -> Expression:
    weighted = sum((entry.observation.value * entry.weight for entry in entries), Decimal(0))
    weights = sum((entry.weight for entry in entries), Decimal(0))
    mean = weighted / weights
    if places is not None and len(entries) > 1:
        return Constant(pad_places(round_to(mean, places) * link, places))
    if mean != round_to(mean, _MOST_PLACES) and len(entries) > 1:
        return Product((("*", Constant(weighted * link)), ("/", Constant(weights))))
    places = max(count_places(entry.observation.value) for entry in entries)
    return Constant(pad_places(mean * link, places))
