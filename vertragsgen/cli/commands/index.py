"""vertragsgen index"""

from argparse import Namespace
from collections.abc import Iterator
from typing import Any

from vertragsgen.cli.output import Output
from vertragsgen.service.project import Project

_HEAD = ("Reihe", "Name", "Basis", "von", "bis", "Werte", "vorläufig")


def run(arguments: Namespace, output: Output) -> int:
    found = Project.index(arguments.file)
    if output.as_json:
        output.json({"reihen": found})
    elif found:
        output.table(_HEAD, (row for series in found for row in _rows(series)), right=(5,))
    else:
        output.line("Die Datei enthält noch keine Werte.")
    return 0


def _rows(series: dict[str, Any]) -> Iterator[tuple[str, ...]]:
    """Yield one row each for the months, quarters and years that the series has."""
    by_length: dict[tuple[bool, bool], list[str]] = {}
    for period in series["werte"]:
        by_length.setdefault(("-" in period, "Q" in period), []).append(period)
    name = "" if series["name"] == series["code"] else series["name"]
    for periods in by_length.values():
        provisional = [period for period in periods if period in series["vorlaeufig"]]
        since = " bis ".join(dict.fromkeys(provisional[:1] + provisional[-1:]))
        span = (periods[0], periods[-1], str(len(periods)))
        yield (series["code"], name, series["basis"] or "", *span, since)
