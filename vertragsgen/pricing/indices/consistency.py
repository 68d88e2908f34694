"""Compares the value of a year or a quarter with the mean of its months or quarters."""

from decimal import Decimal

from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.german.errors import quoted
from vertragsgen.german.numbers import count_places, format_number
from vertragsgen.german.text import join_words
from vertragsgen.pricing.indices.periods import MONTH, QUARTER, IndexPeriod
from vertragsgen.pricing.indices.series import Observation
from vertragsgen.pricing.indices.store import IndexStore
from vertragsgen.pricing.money import round_to

_PARTS = {MONTH: "Monate", QUARTER: "Quartale"}


def check_against_parts(
    indices: IndexStore, code: str, period: IndexPeriod, given: Observation, base: str | None
) -> Finding | None:
    """Warn if a value differs from the mean of its parts by more than rounding explains.

    It is no error, as some statistics weight their months.
    """
    for months in (length for length in _PARTS if length < period.months):
        try:
            found = [indices.get(code, p.key, given.base or base) for p in period.split(months)]
        except VertragsgenError:  # The parts contradict each other, or are on another base.
            continue
        parts = [part for part in found if part]
        if len(parts) < len(found):
            continue
        places = max(count_places(entry.value) for entry in (given, *parts))
        mean = sum((part.value for part in parts), Decimal(0)) / len(parts)
        if abs(mean - given.value) <= Decimal(1).scaleb(-max(places, 1)):
            return None
        files = join_words(sorted({part.file for part in parts}))
        text = (
            f"Die Reihe {quoted(code)} hat für {period.key} den Wert {format_number(given.value)} "
            f"in {given.file}, aber das Mittel ihrer {_PARTS[months]} in {files} ist "
            f"{format_number(round_to(mean, max(places, 1)))}."
        )
        mend = (
            f"Gerechnet wird mit dem Wert für {period.key}; entfernen Sie ihn, wenn er falsch ist."
        )
        return Finding("index-jahreswert", text, mend, "warnung")
    return None
