"""Recognises the invented index values of the examples, in whichever file they have ended up."""

from collections.abc import Mapping
from decimal import Decimal
from functools import cache
from pathlib import Path

from msgspec.structs import replace

from vertragsgen import shipped
from vertragsgen.pricing.indices.series import Series

EXAMPLE_RULE = "beispieldaten"
INVENTED_SOURCE = "erfundene Beispielwerte"
_EXAMPLE_STEM = "erfundene-werte"
_FEWEST_MATCHES = 3
"""One or two values may equal an example's by chance."""


def mark_invented(series: Series) -> Series:
    """Mark the values of a series that are still those of an example.

    In a file that has kept an example's name, a single equal value is enough.
    """
    if series.is_download:
        return series
    values = {(period, entry.value) for period, entry in series.values.items()}
    invented: set[str] = set()
    for example in _load_example_series().get(series.code.casefold(), ()):
        same = values & example
        # A long published series meets the example's by chance more often than a short one.
        is_copied = len(same) >= max(_FEWEST_MATCHES, min(len(values), len(example)) / 4)
        if is_copied or (same and Path(series.file).stem == _EXAMPLE_STEM):
            invented |= {period for period, _ in same}
    if not invented:
        return series
    marked = {p: replace(v, is_invented=p in invented) for p, v in series.values.items()}
    return replace(series, values=marked)


def name_source(stated: str | None, is_invented: bool) -> str | None:
    """Name the source that a document may print. Invented values are credited to nobody else."""
    return INVENTED_SOURCE if is_invented and "erfunden" not in (stated or "") else stated


@cache
def _load_example_series() -> Mapping[str, list[set[tuple[str, Decimal]]]]:
    """Load the periods and values of each example's series, by its name."""
    found: dict[str, list[set[tuple[str, Decimal]]]] = {}
    for path in sorted(shipped.EXAMPLES.glob("*/indizes/*.csv")):
        in_file: dict[str, set[tuple[str, Decimal]]] = {}
        lines = path.read_text(encoding="utf-8").splitlines()
        for line in [line for line in lines if line and not line.startswith("#")][1:]:
            code, period, value = line.split(";")
            in_file.setdefault(code, set()).add((period, Decimal(value.replace(",", "."))))
        for code, values in in_file.items():
            found.setdefault(code, []).append(values)
    return found
