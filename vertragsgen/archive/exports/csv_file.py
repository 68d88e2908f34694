"""Writes the overview as CSV for German Excel."""

from collections.abc import Iterable
from decimal import Decimal
from itertools import chain
from typing import Any

from msgspec import Struct

from vertragsgen.archive.exports.columns import COLUMNS, HEADINGS, OverviewColumn, OverviewRow
from vertragsgen.german.numbers import round_half_up
from vertragsgen.tables.excel_csv import encode_csv


class _UnguardedCell(Struct, frozen=True):
    """A date or number that Excel is meant to recognise, which `encode_csv` prevents for text."""

    text: str

    def __str__(self) -> str:
        return self.text


def build_csv(rows: Iterable[OverviewRow]) -> bytes:
    cells = ([_format_cell(column, row) for column in COLUMNS] for row in rows)
    return encode_csv(chain([list(HEADINGS.values())], cells))


def _format_cell(column: OverviewColumn, row: OverviewRow) -> Any:
    value = column.read(row)
    if value is None or column.kind == "text":
        return value
    if column.kind == "date":
        return _UnguardedCell(f"{value:%d.%m.%Y}")
    if column.kind == "quantity":
        return _UnguardedCell(f"{Decimal(value):f}".replace(".", ","))
    return round_half_up(value)
