"""Reads the flat CSV of GENESIS-Online: a column per measure until 2024, a row per value since."""

import re
from collections.abc import Iterable, Iterator
from functools import cache

from vertragsgen.german.errors import BadValueError
from vertragsgen.pricing.indices.collector import DOWNLOAD_AGAIN, SeriesCollector, make_row_error
from vertragsgen.pricing.indices.notation import find_base, parse_part_of_year, read_period
from vertragsgen.pricing.indices.series import Descriptor, identify_series
from vertragsgen.tables.cells import Cell, SheetRow, cell_to_text

_STATISTIC = ("statistik_code", "statistics_code")
_TIME = ("zeit", "time")
_FEATURE = re.compile(r"(\d+_(?:auspraegung|variable_attribute))_code")


def count_flat_headings(row: SheetRow) -> int:
    names = {cell_to_text(cell).lower() for cell in row.cells}
    return sum(not names.isdisjoint(spellings) for spellings in (_STATISTIC, _TIME))


def read_flat_format(head: SheetRow, rows: Iterable[SheetRow], collector: SeriesCollector) -> None:
    layout = _FlatLayout(head)
    identity_of = cache(identify_series)
    for row in rows:
        if count_flat_headings(row) > 1:
            layout = _FlatLayout(row)
            continue
        with collector.catch_errors(row.line):
            if len(row.cells) < layout.width or any(row.cells[layout.width :]):
                raise make_row_error(DOWNLOAD_AGAIN)
            for measure, base, value, flag in layout.read_indices(row):
                period, features = layout.read_period_and_features(row)
                identity = identity_of(measure, features, base, layout.get_text(row, *_STATISTIC))
                collector.add(identity, period, value, flag)


class _FlatLayout:
    def __init__(self, head: SheetRow) -> None:
        headings = [cell_to_text(cell) for cell in head.cells]
        self._columns = {name.lower(): n for n, name in enumerate(headings) if name}
        self.width = max(self._columns.values()) + 1
        self._features = [m[1] for name in self._columns if (m := _FEATURE.fullmatch(name))]
        # Such as PREIS1__Verbraucherpreisindex__2020=100, with its flag in …__q.
        self._measures = [
            (
                Descriptor(parts[0], parts[1].replace("_", " ")),
                base,
                name,
                "__".join([*parts[:2], "q"]),
            )
            for name in headings
            if len(parts := name.split("__")) == 3 and (base := find_base(parts[2]))
        ]

    def get_cell(self, row: SheetRow, *names: str) -> Cell:
        columns = (self._columns.get(name.lower()) for name in names)
        return row.at(next((column for column in columns if column is not None), None))

    def get_text(self, row: SheetRow, *names: str) -> str:
        return cell_to_text(self.get_cell(row, *names))

    def read_indices(self, row: SheetRow) -> Iterator[tuple[Descriptor, str, Cell, str]]:
        """Yield measure, base, value and flag of each index. A rate of change has no base."""
        for measure, base, value, flag in self._measures:
            yield measure, base, self.get_cell(row, value), self.get_text(row, flag)
        if unit := find_base(self.get_text(row, "value_unit")):
            measure = self._read_descriptor(row, "value_variable")
            yield measure, unit, self.get_cell(row, "value"), self.get_text(row, "value_q")

    def read_period_and_features(self, row: SheetRow) -> tuple[str, tuple[Descriptor, ...]]:
        period, features = read_period(self.get_cell(row, *_TIME)), []
        for feature in (self._read_descriptor(row, prefix) for prefix in self._features):
            if part := parse_part_of_year(feature.code):
                period = read_period(f"{period}-{part}")
            elif feature.code.startswith(("MONAT", "QUART")):
                raise BadValueError("Monat oder Quartal ist unbekannt.", DOWNLOAD_AGAIN)
            else:
                features.append(feature)
        return period, tuple(features)

    def _read_descriptor(self, row: SheetRow, prefix: str) -> Descriptor:
        return Descriptor(
            self.get_text(row, f"{prefix}_code"), self.get_text(row, f"{prefix}_label")
        )
