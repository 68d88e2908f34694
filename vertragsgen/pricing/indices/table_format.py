"""Reads the table CSV and xlsx of GENESIS-Online, with series in columns or in rows.

The heads of a value's row and column together say what it is, wherever each of them stands.
"""

import re
from collections.abc import Iterable
from functools import cache
from itertools import dropwhile

from msgspec import Struct

from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.pricing.indices.collector import DOWNLOAD_AGAIN, SeriesCollector, make_row_error
from vertragsgen.pricing.indices.notation import find_base, is_year, parse_part_of_year, strip_base
from vertragsgen.pricing.indices.series import Descriptor, Series, identify_series
from vertragsgen.pricing.indices.table_grid import GenesisGrid, Labels, is_value, split_table
from vertragsgen.tables.cells import SheetRow, cell_to_text

_TABLE_NUMBER = re.compile(r"\b(\d{5})-\d{4}\b")
_TABLES_OF_THE_WHOLE = ("61111-0001", "61111-0002")
_CODED = re.compile(r"([A-Z]{2,}\d[A-Z\d]*(?:-[A-Z\d.]+)*|DG)(?: (.+))?")
_NO_INDEX = re.compile(
    r"%|‰|^(?:prozent|percent|promille|per mill|veränderung|change on|gewicht|wägung|weight)", re.I
)
_WHOLE_YEAR = re.compile(r"jahr|year|jahresdurchschnitt|annual average", re.I)
_COUNTRY = ("Deutschland", "Germany")
_BY_STATE = re.compile(r"länder", re.I)


class _LabelInfo(Struct, frozen=True):
    """What the titles, a row's heads or a column's heads say about a value."""

    years: Labels
    parts_of_year: Labels
    bases: Labels
    measure: Descriptor | None
    features: tuple[Descriptor, ...]
    is_no_index: bool


def read_table_format(rows: Iterable[SheetRow], collector: SeriesCollector) -> None:
    grid = split_table(rows)
    if not grid or not grid.rows:
        return
    table = _GenesisTable(grid)
    columns = {column: _parse_labels(labels) for column, labels in grid.columns.items()}
    width = len(grid.rows[0][0].cells)
    in_rows = _find_month_levels(labels for _, labels in grid.rows)
    in_columns = _find_month_levels(grid.columns.values())
    with collector.catch_errors(grid.rows[0][0].line - 1):
        for labels in grid.columns.values():
            _check_months(labels, in_columns)
    for row, labels in grid.rows:
        across = _parse_labels(labels)
        with collector.catch_errors(row.line):
            if len(row.cells) < width or any(row.cells[max(width, max(columns) + 1) :]):
                raise make_row_error(DOWNLOAD_AGAIN)
            _check_months(labels, in_rows)
            for column, down in columns.items():
                if row.at(column) == "" or _is_flag(grid, row, column):
                    continue
                if identity := table.identify(across, down):
                    flag = (
                        cell_to_text(row.at(column + 1)) if _is_flag(grid, row, column + 1) else ""
                    )
                    collector.add(identity, table.find_period(across, down), row.at(column), flag)


def _find_month_levels(all_labels: Iterable[Labels]) -> set[int]:
    """Find the levels of heads that hold months or quarters, counted from the innermost."""
    return {
        place
        for labels in all_labels
        for place, label in enumerate(reversed(labels))
        if parse_part_of_year(label)
    }


def _check_months(labels: Labels, places: set[int]) -> None:
    """Refuse an unknown month, which would otherwise pass for a series with yearly values."""
    for place, label in enumerate(reversed(labels)):
        if label and place in places and not _is_time(label):
            raise BadValueError(f"{quoted(label)} ist weder Monat noch Quartal.", DOWNLOAD_AGAIN)


def _is_flag(grid: GenesisGrid, row: SheetRow, column: int) -> bool:
    """Tell whether a cell is a flag: it follows its value under the same heads, or under none."""
    before = grid.columns.get(column - 1)
    same_heads = before is not None and grid.columns.get(column, before) == before
    return same_heads and not (
        is_value(row.at(column)) and cell_to_text(row.at(column))[-1].isdigit()
    )


class _GenesisTable:
    def __init__(self, grid: GenesisGrid) -> None:
        numbered = _TABLE_NUMBER.search(" ".join(grid.titles))
        self._statistic = numbered[1] if numbered else ""
        plain = [title for title in grid.titles if not find_base(title) and not _is_time(title)]
        self._titles = _parse_labels(tuple(title for title in grid.titles if title not in plain))
        # A table of one state or one good names it only in its titles, and must not pass for
        # the whole. What is the same for all values stands in the titles from the country on.
        self._state = Descriptor("", plain[-1]) if any(map(_BY_STATE.search, plain)) else None
        after_country = dropwhile(lambda title: title not in _COUNTRY, plain)
        is_whole = numbered and numbered[0] in _TABLES_OF_THE_WHOLE
        self._subject = () if is_whole else _parse_labels(tuple(after_country)).features
        self._identify = cache(identify_series)

    def identify(self, across: _LabelInfo, down: _LabelInfo) -> Series | None:
        bases = set(across.bases + down.bases or self._titles.bases)
        if across.is_no_index or down.is_no_index or not bases:
            return None
        if len(bases) > 1:
            raise BadValueError(
                "Für den Wert sind mehrere Basisjahre genannt.", "Laden Sie die Reihe einzeln."
            )
        measure = down.measure or across.measure or self._titles.measure or Descriptor("", "")
        features = across.features + down.features or self._subject
        if self._state and not any(not term.code for term in features):
            features += (self._state,)
        identity = self._identify(measure, features, bases.pop(), self._statistic)
        return identity if identity.code else None

    def find_period(self, across: _LabelInfo, down: _LabelInfo) -> str:
        years = set(across.years + down.years or self._titles.years)
        parts = set(across.parts_of_year + down.parts_of_year or self._titles.parts_of_year)
        if len(years) != 1 or len(parts) > 1:
            raise BadValueError(
                "Zu welcher Periode der Wert gehört, ist nicht zu erkennen.", DOWNLOAD_AGAIN
            )
        return "-".join((*years, *parts))


def _is_time(label: str) -> bool:
    return is_year(label) or bool(parse_part_of_year(label) or _WHOLE_YEAR.fullmatch(label))


def _parse_labels(labels: Labels) -> _LabelInfo:
    measure: Descriptor | None = None
    features: list[Descriptor] = []
    for label in dict.fromkeys(label for label in labels if label and not _is_time(label)):
        rest = strip_base(label)
        coded = _CODED.fullmatch(rest)
        if coded:
            features.append(Descriptor(coded[1], coded[2] or ""))
        elif rest != label and rest:
            measure = Descriptor("", rest)
        elif not rest:
            # A bare unit belongs to the head before it.
            measure = features.pop() if features and not features[-1].code else measure
        elif features and not features[-1].label:
            features[-1] = Descriptor(features[-1].code, label)
        else:
            features.append(Descriptor("", label))
    return _LabelInfo(
        tuple(filter(is_year, labels)),
        tuple(filter(None, map(parse_part_of_year, labels))),
        tuple(filter(None, map(find_base, labels))),
        measure,
        tuple(features),
        any(
            _NO_INDEX.search(term.label) for term in (*features, measure) if term and not term.code
        ),
    )
