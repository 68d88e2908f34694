"""vertragsgen index"""

from argparse import Namespace

from vertragsgen.cli.output import Output
from vertragsgen.pricing.indices import Series, read_index_file
from vertragsgen.pricing.indices.periods import IndexPeriod

_HEAD = ("Reihe", "Name", "Basis", "von", "bis", "Werte", "vorläufig")


def run(arguments: Namespace, output: Output) -> int:
    found = read_index_file(arguments.file)
    if output.as_json:
        output.json({"reihen": [series.to_data() for series in found]})
    elif found:
        output.table(_HEAD, (row for series in found for row in _rows(series)), right=(5,))
    else:
        output.line("Die Datei enthält noch keine Werte.")
    return 0


def _rows(series: Series) -> list[tuple[str, ...]]:
    """One each for the months, quarters and years that the series has."""
    by_length: dict[int, list[str]] = {}
    for period in series.values:
        by_length.setdefault(IndexPeriod.parse(period).months, []).append(period)
    name = "" if series.name == series.code else series.name
    rows: list[tuple[str, ...]] = []
    for periods in by_length.values():
        provisional = [period for period in periods if series.values[period].provisional]
        since = " bis ".join(dict.fromkeys(provisional[:1] + provisional[-1:]))
        span = (periods[0], periods[-1], str(len(periods)))
        rows.append((series.code, name, series.base or "", *span, since))
    return rows
