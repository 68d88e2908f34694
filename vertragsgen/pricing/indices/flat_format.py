"""The flat CSV of GENESIS-Online: a column per measure until 2024, a row per value since."""

import re
from collections.abc import Iterable, Iterator
from functools import cache

from vertragsgen.german.errors import BadValueError
from vertragsgen.pricing.indices.collector import DOWNLOAD_AGAIN, Collector, shifted_row
from vertragsgen.pricing.indices.naming import Term, identify
from vertragsgen.pricing.indices.notation import base_in, part_of_year, read_period
from vertragsgen.tables.cells import Cell, SheetRow, text_of

_STATISTIC = ("statistik_code", "statistics_code")
_TIME = ("zeit", "time")
_FEATURE = re.compile(r"(\d+_(?:auspraegung|variable_attribute))_code")


def flat_headings(row: SheetRow) -> int:
    names = {text_of(cell).lower() for cell in row.cells}
    return sum(not names.isdisjoint(spellings) for spellings in (_STATISTIC, _TIME))


def read_flat(head: SheetRow, rows: Iterable[SheetRow], collector: Collector) -> None:
    layout = _Layout(head)
    identity_of = cache(identify)
    for row in rows:
        if flat_headings(row) > 1:
            layout = _Layout(row)
            continue
        with collector.at(row.line):
            if len(row.cells) < layout.width or any(row.cells[layout.width :]):
                raise shifted_row(DOWNLOAD_AGAIN)
            for measure, base, value, flag in layout.indices(row):
                period, features = layout.period_and_features(row)
                identity = identity_of(measure, features, base, layout.text(row, *_STATISTIC))
                collector.add(identity, period, value, flag)


class _Layout:
    def __init__(self, head: SheetRow) -> None:
        headings = [text_of(cell) for cell in head.cells]
        self._columns = {name.lower(): n for n, name in enumerate(headings) if name}
        self.width = max(self._columns.values()) + 1
        self._features = [m[1] for name in self._columns if (m := _FEATURE.fullmatch(name))]
        # Such as PREIS1__Verbraucherpreisindex__2020=100, with its flag in …__q.
        self._measures = [
            (Term(parts[0], parts[1].replace("_", " ")), base, name, "__".join([*parts[:2], "q"]))
            for name in headings
            if len(parts := name.split("__")) == 3 and (base := base_in(parts[2]))
        ]

    def cell(self, row: SheetRow, *names: str) -> Cell:
        columns = (self._columns.get(name.lower()) for name in names)
        return row.at(next((column for column in columns if column is not None), None))

    def text(self, row: SheetRow, *names: str) -> str:
        return text_of(self.cell(row, *names))

    def indices(self, row: SheetRow) -> Iterator[tuple[Term, str, Cell, str]]:
        """Measure, base, value and flag of the row's index values. Rates of change have no base."""
        for measure, base, value, flag in self._measures:
            yield measure, base, self.cell(row, value), self.text(row, flag)
        if unit := base_in(self.text(row, "value_unit")):
            measure = self._term(row, "value_variable")
            yield measure, unit, self.cell(row, "value"), self.text(row, "value_q")

    def period_and_features(self, row: SheetRow) -> tuple[str, tuple[Term, ...]]:
        period, features = read_period(self.cell(row, *_TIME)), []
        for term in (self._term(row, prefix) for prefix in self._features):
            if part := part_of_year(term.code):
                period = read_period(f"{period}-{part}")
            elif term.code.startswith(("MONAT", "QUART")):
                raise BadValueError("Monat oder Quartal ist unbekannt.", DOWNLOAD_AGAIN)
            else:
                features.append(term)
        return period, tuple(features)

    def _term(self, row: SheetRow, prefix: str) -> Term:
        return Term(self.text(row, f"{prefix}_code"), self.text(row, f"{prefix}_label"))
