"""Finds the list in a file: its sheet, its row of headings, and the rows below them."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice

from vertragsgen import limits
from vertragsgen.findings import Finding, VertragsgenError, suggest
from vertragsgen.german.errors import quoted
from vertragsgen.german.text import a_few, enumerate_words
from vertragsgen.tables.cells import Cell, Sheet, SheetRow, past_limit, text_of
from vertragsgen.tables.customers.headings import Headings, plain
from vertragsgen.tables.customers.units import unit_alone
from vertragsgen.tables.delimited import HEAD_ROWS

_DATEV_FIRST_CELL = ("EXTF", "DTVF")
_TOTAL = re.compile(r"(?:(?:gesamt|zwischen)?(?:summe|ergebnis)|(?:ins)?gesamt|total):?", re.I)
_SUM = re.compile(r"[-\d.,\s]+(?:€|[a-zA-Z²]{1,3})?(?:/\w+)?")


@dataclass(frozen=True, slots=True)
class Table:
    head: SheetRow
    rows: Callable[[], Iterator[SheetRow]]
    """The rows below the headings."""
    separator: str | None = None
    nested: frozenset[str] | None = None
    """For JSON, the headings that come from inside a group."""
    units: Mapping[int, str] = field(default_factory=dict)
    """By column, what a row of units below the headings says."""


def find_table(
    sheets: list[Sheet], headings: Headings, wanted: str | None, file: str
) -> tuple[Table, list[Finding]]:
    filled = [sheet for sheet in sheets if next(sheet.rows(), None)]
    sheet, findings = _choose_sheet(filled, headings, wanted)
    first_rows = list(islice(sheet.rows(), HEAD_ROWS))
    head = max(first_rows, key=headings.score)
    if not headings.score(head):
        raise _no_headings(first_rows[0])
    if _filled(head) > limits.LIST_COLUMNS:
        raise past_limit(file, "Spalten", limits.LIST_COLUMNS, head.line)
    place = first_rows.index(head)
    for row in (_without(head, row) for row in first_rows[:place]):
        if headings.score(row) > 2:
            raise _two_tables(head)
        looks_like_data = _filled(row) >= max(2, _filled(head) * 0.6)
        if looks_like_data and row.at(0) not in _DATEV_FIRST_CELL:
            text = "Die Zeile steht über den Überschriften und wird nicht gelesen."
            mend = "Ist es ein Kunde, verschieben Sie sie unter die Überschriften."
            findings.append(Finding("zeile-ignoriert", text, mend, "warnung", line=row.line))
    below = _without(head, first_rows[place + 1]).cells if first_rows[place + 1 :] else []
    units = _units(head, below, headings)
    # Beside other text the units still count, but the row may be a customer's and is kept.
    only_units = bool(units) and len(units) == sum(cell not in ("", "-", "–") for cell in below)
    start, repeats = place + 1 + only_units, _Repeats(head)

    def rows() -> Iterator[SheetRow]:
        return (row for row in islice(sheet.rows(), start, None) if not repeats(row))

    return Table(head, rows, sheet.separator, units=units), findings


def _without(head: SheetRow, row: SheetRow) -> SheetRow:
    """`row` without the headings that are merged into it."""
    return row._replace(cells=["" if c == head.at(n) else c for n, c in enumerate(row.cells)])


def _units(head: SheetRow, below: Sequence[Cell], headings: Headings) -> dict[int, str]:
    """Only below a number is "Watt" a unit and no name."""
    units = {n: unit for n, cell in enumerate(below) if (unit := unit_alone(text_of(cell)))}
    targets = (headings.target(text_of(head.at(column))) for column in units)
    return units if any(target and target.kind == "number" for target in targets) else {}


def _choose_sheet(
    sheets: list[Sheet], headings: Headings, wanted: str | None
) -> tuple[Sheet, list[Finding]]:
    if not sheets:
        raise VertragsgenError(empty_list())
    names = [sheet.name for sheet in sheets]
    if wanted and any(names):
        named = [s for s in sheets if s.name == wanted]
        named = named or [s for s in sheets if plain(s.name) == plain(wanted)]
        if len(named) != 1:
            text = f"Das Blatt {quoted(wanted)} aus „liste.blatt“ fehlt oder ist leer."
            raise VertragsgenError(Finding("blatt", text, suggest(wanted, names)))
        return named[0], []
    mend = "Nennen Sie das Blatt mit den Kunden unter „liste.blatt“ in vertragsgen.yaml."
    lists = [s for s in sheets if any(map(headings.score, islice(s.rows(), HEAD_ROWS)))]
    lists = [sheet for sheet in lists if not sheet.hidden] or lists or sheets[:1]
    if len(lists) > 1:
        text = f"Mehrere Blätter enthalten eine Liste: {_names(lists)}."
        raise VertragsgenError(Finding("blatt", text, mend))
    others = [sheet for sheet in sheets if sheet is not lists[0]]
    text = f"Gelesen wird nur das Blatt {_names(lists)}, nicht {_names(others)}."
    return lists[0], [Finding("blatt", text, mend, "warnung")] if others else []


def is_total(row: SheetRow) -> bool:
    """A word such as "Summe", and beside it only numbers."""
    filled = (text_of(cell) for cell in row.cells if cell != "")
    return bool(_TOTAL.fullmatch(next(filled, ""))) and all(map(_SUM.fullmatch, filled))


def empty_list() -> Finding:
    mend = "Schreiben Sie in eine Zeile die Überschriften und darunter je Zeile einen Kunden."
    return Finding("liste-leer", "Die Liste enthält keine Kunden.", mend)


def _names(sheets: list[Sheet]) -> str:
    return a_few(quoted(sheet.name) for sheet in sheets)


def _filled(row: SheetRow) -> int:
    return sum(cell != "" for cell in row.cells)


def _no_headings(first: SheetRow) -> VertragsgenError:
    seen = enumerate_words(quoted(text_of(cell)) for cell in first.cells[:5] if cell != "")
    text = f"Die Liste hat keine bekannten Überschriften; sie beginnt mit {seen}."
    mend = (
        "Überschreiben Sie die Spalten etwa mit Vorname, Nachname, Straße, PLZ und Ort, "
        "oder ordnen Sie sie unter „liste.spalten“ in vertragsgen.yaml zu."
    )
    return VertragsgenError(Finding("ueberschriften", text, mend, line=first.line))


def _two_tables(row: SheetRow) -> VertragsgenError:
    text = "Hier beginnt eine zweite Tabelle mit anderen Spalten."
    mend = (
        "Führen Sie beide unter einer Zeile mit Überschriften zusammen, oder teilen Sie die Datei."
    )
    return VertragsgenError(Finding("ueberschriften", text, mend, line=row.line))


class _Repeats:
    """Tells the headings when they come again, as in pasted lists. In another order they fail."""

    def __init__(self, head: SheetRow) -> None:
        self._headings = _folded(head)
        self._known = set(self._headings) - {""}

    def __call__(self, row: SheetRow) -> bool:
        texts = _folded(row)
        shared = len(self._known.intersection(texts))
        if shared < min(3, len(self._known)):
            return False
        if "\n".join(texts).rstrip() != "\n".join(self._headings).rstrip():
            raise _two_tables(row)
        return True


def _folded(row: SheetRow) -> list[str]:
    # A second file that was appended brings its byte-order mark along.
    return [cell.lstrip("\ufeff").lower() if isinstance(cell, str) else "" for cell in row.cells]
