"""An index series by month and year, with its annual means."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from vertragsgen.assembly.prices.legend import source_text
from vertragsgen.assembly.prices.style import Blocks, amount_columns, paragraph, small
from vertragsgen.document.blocks import Column, Row, Table
from vertragsgen.document.inline import cells
from vertragsgen.findings import Finding, VertragsgenError, suggest
from vertragsgen.german.errors import quoted
from vertragsgen.german.numbers import format_number, places_of
from vertragsgen.pricing.indices import IndexStore
from vertragsgen.pricing.indices.periods import MONTH, YEAR, IndexPeriod
from vertragsgen.pricing.model.formulas import Factor
from vertragsgen.pricing.money import rounded
from vertragsgen.pricing.tariff import Tariff

_YEARS_ACROSS = 10
_MOST_YEARS = 14


def index_table(tariff: Tariff, name: str | None, day: date, indices: IndexStore) -> Blocks:
    """`name` is a series or a factor's symbol. Nothing is printed that was not over by `day`."""
    factor = _factor(tariff, name)
    series, base = (factor.reihe or "", factor.basis) if factor else (name or "", None)
    if not factor and not indices.periods(series):
        known = [factor.reihe for factor in tariff.file.faktoren.values() if factor.reihe]
        text = f"Die Reihe {quoted(series)} steht weder im Tarif noch in einer Indexdatei."
        raise VertragsgenError(Finding("index-fehlt", text, suggest(series, known)))
    now = IndexPeriod.around(day, MONTH).first_month
    periods = [IndexPeriod.parse(key) for key in indices.periods(series)]
    past = [period for period in periods if period.first_month + period.months <= now]
    years = sorted({period.year for period in past})[-_MOST_YEARS:]
    values = {
        p: value for p in past if p.year in years if (value := _value(indices, series, p, base))
    }
    source = []
    if factor:
        source = [small(f"{factor.name}. Quelle: {source_text(factor.quelle, series, base)}.")]
    if not values:
        return (paragraph("Für die Zeit vor dem Vertrag liegen keine Werte vor."), *source)
    years = sorted({period.year for period in values})
    half = (len(years) + 1) // 2
    groups = [years] if len(years) <= _YEARS_ACROSS else [years[:half], years[half:]]
    return (*(_table(values, group) for group in groups), *source)


def _factor(tariff: Tariff, name: str | None) -> Factor | None:
    indexed = {s: factor for s, factor in tariff.file.faktoren.items() if factor.reihe}
    return next((f for symbol, f in indexed.items() if name in (None, symbol, f.reihe)), None)


def _value(
    indices: IndexStore, series: str, period: IndexPeriod, base: str | None
) -> Decimal | None:
    try:
        seen = indices.get(series, period.key, base)
    except VertragsgenError as error:
        # Years on an older base are left out rather than set beside the newer ones.
        if base and error.findings[0].rule == "index-basis":
            return None
        raise
    return seen.value if seen else None


def _table(values: Mapping[IndexPeriod, Decimal], years: list[int]) -> Table:
    length = min(period.months for period in values)
    wholes = [IndexPeriod(year * YEAR, YEAR) for year in years]
    columns = [whole.split(length) for whole in wholes]
    rows = [
        Row(cells(periods[0].name, *(_figure(values.get(period)) for period in periods)))
        for periods in zip(*columns, strict=True)
        if length != YEAR
    ]
    means = (
        values.get(whole) or _mean([values.get(p) for p in column])
        for whole, column in zip(wholes, columns, strict=True)
    )
    rows.append(Row(cells("Jahresmittel", *map(_figure, means)), total=length != YEAR))
    head = cells("Zeitraum", *map(str, years))
    return Table((Column(5), *amount_columns(len(years), 3)), tuple(rows), head)


def _mean(values: list[Decimal | None]) -> Decimal | None:
    known = [value for value in values if value is not None]
    if len(known) < len(values):
        return None
    return rounded(sum(known, Decimal(0)) / len(known), max(1, *map(places_of, known)))


def _figure(value: Decimal | None) -> str:
    return "–" if value is None else format_number(value)
