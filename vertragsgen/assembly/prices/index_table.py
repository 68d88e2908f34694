"""Renders an index series by month and year, with its annual means."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from vertragsgen.assembly.prices.legend import format_source
from vertragsgen.assembly.prices.style import Blocks, paragraph, small_print
from vertragsgen.document.blocks import Column, Row, Table
from vertragsgen.document.inline import cells
from vertragsgen.findings import Finding, VertragsgenError, suggest
from vertragsgen.german.errors import quoted
from vertragsgen.german.numbers import count_places, format_number
from vertragsgen.pricing.indices import IndexStore
from vertragsgen.pricing.indices.invented import INVENTED_SOURCE, name_source
from vertragsgen.pricing.indices.periods import MONTH, YEAR, IndexPeriod
from vertragsgen.pricing.model.formulas import Factor
from vertragsgen.pricing.money import round_to
from vertragsgen.pricing.tariff import Tariff

_YEARS_ACROSS = 10
_MOST_YEARS = 14


def render_index_table(tariff: Tariff, name: str | None, day: date, indices: IndexStore) -> Blocks:
    """Render the series with this name or factor symbol, for the periods that are over by `day`."""
    factor = _find_factor(tariff, name)
    if name and not factor and all(found.has_invented_values for found in indices.find(name)):
        factor = _find_factor_by_label(tariff, name)
    series, base = (factor.reihe or "", factor.basis) if factor else (name or "", None)
    if not factor and not indices.periods(series):
        known = [factor.reihe for factor in tariff.file.faktoren.values() if factor.reihe]
        text = f"Die Reihe {quoted(series)} steht weder im Tarif noch in einer Indexdatei."
        raise VertragsgenError(Finding("index-fehlt", text, suggest(series, known)))
    now = IndexPeriod.containing(day, MONTH).first_month
    periods = [IndexPeriod.parse(key) for key in indices.periods(series)]
    past = [period for period in periods if period.first_month + period.months <= now]
    years = sorted({period.year for period in past})[-_MOST_YEARS:]
    found = ((p, _find_value(indices, series, p, base)) for p in past if p.year in years)
    values = {period: value for period, value in found if value is not None}
    is_invented = any(found.has_invented_values for found in indices.find(series))
    source = [small_print(f"Quelle: {INVENTED_SOURCE}.")] if is_invented else []
    if factor:
        credited = format_source(name_source(factor.quelle, is_invented), series, base)
        source = [small_print(f"{factor.name}. Quelle: {credited}.")]
    if not values:
        return (paragraph("Für die Zeit vor dem Vertrag liegen keine Werte vor."), *source)
    years = sorted({period.year for period in values})
    half = (len(years) + 1) // 2
    groups = [years] if len(years) <= _YEARS_ACROSS else [years[:half], years[half:]]
    return (*(_render_table(values, group) for group in groups), *source)


def _find_factor(tariff: Tariff, name: str | None) -> Factor | None:
    indexed = {s: factor for s, factor in tariff.file.faktoren.items() if factor.reihe}
    return next((f for symbol, f in indexed.items() if name in (None, symbol, f.reihe)), None)


def _find_factor_by_label(tariff: Tariff, name: str) -> Factor | None:
    """Find the one factor whose name has this word, as a download calls its series by a code."""
    spelt_out = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
    found = [
        factor
        for factor in tariff.file.faktoren.values()
        if factor.reihe and name.casefold() in factor.name.casefold().translate(spelt_out).split()
    ]
    return found[0] if len(found) == 1 else None


def _find_value(
    indices: IndexStore, series: str, period: IndexPeriod, base: str | None
) -> Decimal | None:
    try:
        found = indices.get(series, period.key, base)
    except VertragsgenError as error:
        # Years on an older base are left out rather than set beside the newer ones.
        if base and error.findings[0].rule == "index-basis":
            return None
        raise
    return found.value if found else None


def _render_table(values: Mapping[IndexPeriod, Decimal], years: list[int]) -> Table:
    length = min(period.months for period in values)
    wholes = [IndexPeriod(year * YEAR, YEAR) for year in years]
    columns = [whole.split(length) for whole in wholes]
    rows = [
        Row(cells(periods[0].name, *(_format_figure(values.get(period)) for period in periods)))
        for periods in zip(*columns, strict=True)
        if length != YEAR
    ]
    means = (
        values.get(whole, _compute_mean([values.get(p) for p in column]))
        for whole, column in zip(wholes, columns, strict=True)
    )
    rows.append(Row(cells("Jahresmittel", *map(_format_figure, means)), total=length != YEAR))
    head = cells("Zeitraum", *map(str, years))
    return Table((Column(5), *[Column(3, "right")] * len(years)), tuple(rows), head)


def _compute_mean(values: list[Decimal | None]) -> Decimal | None:
    known = [value for value in values if value is not None]
    if len(known) < len(values):
        return None
    return round_to(sum(known, Decimal(0)) / len(known), max(1, *map(count_places, known)))


def _format_figure(value: Decimal | None) -> str:
    return "–" if value is None else format_number(value)
