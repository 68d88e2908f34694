"""Splits a GENESIS table into title rows, column heads, row heads and values."""

import re
from collections.abc import Iterable
from decimal import Decimal
from itertools import takewhile

from msgspec import Struct

from vertragsgen.pricing.indices.notation import NO_VALUE, is_year, parse_part_of_year
from vertragsgen.tables.cells import Cell, SheetRow, cell_to_text

Labels = tuple[str, ...]

_FIGURE = re.compile(r"\(?[+-]?(?:0|[1-9]\d*)(?:[.,]\d+)*\)?(?: ?[a-z])?")
_FOOTER = ("___", "©", "(C)")


class GenesisGrid(Struct, frozen=True):
    titles: Labels
    columns: dict[int, Labels]
    """The heads above each column of values or flags, from the top."""
    rows: list[tuple[SheetRow, Labels]]
    """Each row of values with its subheadings and the heads on its left."""


def split_table(all_rows: Iterable[SheetRow]) -> GenesisGrid | None:
    """Split a table into its parts. Return None if it has no values or no column heads."""
    rows = list(takewhile(lambda row: not cell_to_text(row.at(0)).startswith(_FOOTER), all_rows))
    starts = [
        next((n for n, cell in enumerate(row.cells) if n and is_value(cell)), 0) for row in rows
    ]
    margin = min(filter(None, starts), default=0)
    if not margin:
        return None
    above = rows[: next(n for n, start in enumerate(starts) if start)]
    heads = [n for n, row in enumerate(above) if _has_content(row.cells[margin:])]
    if not heads:
        return None
    titles = (cell_to_text(cell) for row in above[: heads[0]] for cell in row.cells)
    return GenesisGrid(
        tuple(filter(None, titles)),
        _read_column_heads([above[n] for n in heads], margin),
        _read_row_heads(rows[heads[-1] + 1 :], margin),
    )


def is_value(cell: Cell) -> bool:
    text = cell_to_text(cell)
    if not text or is_year(text):
        return False
    return isinstance(cell, Decimal) or text in NO_VALUE or bool(_FIGURE.fullmatch(text))


def _has_content(cells: Iterable[Cell]) -> bool:
    return any(cell != "" for cell in cells)


def _read_column_heads(heads: list[SheetRow], margin: int) -> dict[int, Labels]:
    columns: dict[int, Labels] = {}
    last: Labels = ("",) * len(heads)
    for column in range(margin, max(len(row.cells) for row in heads)):
        columns[column] = last = _fill_empty_heads(last, [row.at(column) for row in heads])
    return columns


def _read_row_heads(body: list[SheetRow], margin: int) -> list[tuple[SheetRow, Labels]]:
    rows = []
    last: Labels = ("",) * margin
    subheadings: list[Labels] = []
    new: list[Labels] = []
    for row in body:
        cells = [row.at(column) for column in range(margin)]
        own = tuple(map(cell_to_text, cells))
        if not _has_content(row.cells[margin:]) and not any(map(parse_part_of_year, own)):
            new.append(own)
            continue
        # A run of subheadings takes the place of as many of the innermost ones.
        subheadings, new = subheadings[: max(0, len(subheadings) - len(new))] + new, []
        last = _fill_empty_heads(last, cells) if any(own) else own
        rows.append((row, (*(label for labels in subheadings for label in labels), *last)))
    return rows


def _fill_empty_heads(last: Labels, cells: list[Cell]) -> Labels:
    """Fill each empty head from the previous row or column, unless an outer head has changed."""
    labels: list[str] = []
    for before, cell in zip(last, cells, strict=True):
        unchanged = tuple(labels) == last[: len(labels)]
        labels.append(" ".join(cell_to_text(cell).split()) or (before if unchanged else ""))
    return tuple(labels)
