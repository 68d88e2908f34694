"""Reads the project's own index format: `reihe;periode;wert`, and a few optional columns."""

from collections.abc import Iterable

from vertragsgen.findings import closest_match
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.inputs.fields import read_text, read_yes_no
from vertragsgen.pricing.indices.collector import SeriesCollector, make_row_error
from vertragsgen.pricing.indices.notation import is_year, read_base, read_period
from vertragsgen.pricing.indices.series import Series
from vertragsgen.tables.cells import (
    ERROR_CELL,
    ERROR_TEXT,
    Cell,
    SheetRow,
    UnreadableCell,
    cell_to_text,
)

_REQUIRED = ("reihe", "periode", "wert")
_COLUMNS = (*_REQUIRED, "basis", "vorlaeufig", "name")
_FLAGS = {"": False, "e": False, "r": False, "p": True, "v": True}


def count_own_headings(row: SheetRow) -> int:
    return 0 if is_comment(row) else len(set(_read_headings(row)) & set(_REQUIRED))


def read_own_format(
    head: SheetRow, rows: Iterable[SheetRow], collector: SeriesCollector, separator: str | None
) -> None:
    names = _read_headings(head)
    with collector.catch_errors(head.line):
        _check_headings(names)
        for row in rows:
            if not is_comment(row) and _read_headings(row) != names:
                with collector.catch_errors(row.line):
                    _add_value(_map_cells(row, names, separator), collector)


def _read_headings(row: SheetRow) -> list[str]:
    return [cell_to_text(cell).lower().replace("ä", "ae") for cell in row.cells]


def is_comment(row: SheetRow) -> bool:
    """Tell whether a row starts with "#". One with values after an error such as "#NV" does not."""
    first = cell_to_text(row.at(0))
    return first.startswith("#") and not (ERROR_TEXT.fullmatch(first) and any(row.cells[1:]))


def _check_headings(names: list[str]) -> None:
    for name in filter(None, names):
        # Other columns are notes, but a misspelt "basis" would switch off a check.
        if name not in _COLUMNS and (close := closest_match(name, _COLUMNS, 0.7)):
            raise BadValueError(
                f"Die Spalte {quoted(name)} ist unbekannt.", f"Meinten Sie „{close}“?"
            )
    for name in _COLUMNS:
        if names.count(name) > 1:
            raise BadValueError(f"Die Spalte „{name}“ steht doppelt.", "Entfernen Sie eine.")
        if name in _REQUIRED and name not in names:
            raise BadValueError(
                f"Die Spalte „{name}“ fehlt.", "Beginnen Sie mit reihe;periode;wert."
            )


def _map_cells(row: SheetRow, names: list[str], separator: str | None) -> dict[str, Cell]:
    for cell in row.cells:
        if isinstance(cell, UnreadableCell):
            raise cell.error()
    headless = (c for n, c in enumerate(row.cells) if n >= len(names) or not names[n])
    cut_short = separator and len(row.cells) <= max(map(names.index, _REQUIRED))
    after_value = cell_to_text(row.at(names.index("wert") + 1))
    split_at_comma = separator == "," and after_value.isdecimal() and not is_year(after_value)
    if cut_short or split_at_comma or any(cell != "" for cell in headless):
        raise make_row_error("Trennen Sie die Spalten mit Semikolon: fernwaerme;2012-10;117,4")
    return dict.fromkeys(_COLUMNS, "") | dict(zip(names, row.cells, strict=False))


def _add_value(cells: dict[str, Cell], collector: SeriesCollector) -> None:
    code, name, base, flag = (
        cell_to_text(cells[c]) for c in ("reihe", "name", "basis", "vorlaeufig")
    )
    if not code:
        raise BadValueError("Der Name der Reihe fehlt.", "Tragen Sie ihn in jede Zeile ein.")
    if ERROR_TEXT.fullmatch(code):
        raise ERROR_CELL.error()
    identity = Series(read_text(code), read_text(name or code), read_base(base) if base else None)
    provisional = _FLAGS[flag.lower()] if flag.lower() in _FLAGS else read_yes_no(flag)
    collector.add(
        identity, read_period(cells["periode"]), cells["wert"], "p" if provisional else ""
    )
