"""Finds the list in a file: its sheet, its header row, and the rows below."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import islice

from msgspec import Struct

from vertragsgen import limits
from vertragsgen.findings import Finding, VertragsgenError, suggest
from vertragsgen.german.errors import quoted
from vertragsgen.german.text import join_few, join_words
from vertragsgen.tables.cells import Cell, Sheet, SheetRow, cell_to_text
from vertragsgen.tables.customers.headings import HeadingResolver, normalize_heading
from vertragsgen.tables.customers.units import parse_unit_cell
from vertragsgen.tables.delimited import HEADER_ROWS
from vertragsgen.tables.errors import check_limit

HELP_SHEET, CHOICES_SHEET = "Ausfüllhilfe", "Auswahllisten"
"""The sheets that the empty list has beside its customers. They are skipped in silence."""
_DATEV_FIRST_CELL = ("EXTF", "DTVF")
_TOTAL = re.compile(r"(?:(?:gesamt|zwischen)?(?:summe|ergebnis)|(?:ins)?gesamt|total):?", re.I)
_AMOUNT = re.compile(r"[-\d.,\s]+(?:€|[a-zA-Z²]{1,3})?(?:/\w+)?")


class ListTable(Struct, frozen=True):
    """The part of a file that holds the customer list."""

    header: SheetRow
    rows: Callable[[], Iterator[SheetRow]]
    """A function that iterates over the rows below the header."""
    separator: str | None = None
    nested: frozenset[str] | None = None
    """For JSON, the headings that come from inside a group."""
    units: Mapping[int, str] = {}
    """The units that a row below the header states, by column number."""


def find_table(
    sheets: list[Sheet], headings: HeadingResolver, wanted: str | None, file: str
) -> tuple[ListTable, list[Finding]]:
    """Locate the list in the sheets. Return it with warnings about what is left unread."""
    sheets = [sheet for sheet in sheets if sheet.name not in (HELP_SHEET, CHOICES_SHEET)]
    filled = [sheet for sheet in sheets if next(sheet.rows(), None)]
    sheet, findings = _choose_sheet(filled, headings, wanted)
    first_rows = list(islice(sheet.rows(), HEADER_ROWS))
    header = max(first_rows, key=lambda row: headings.score(row) + headings.count_known(row))
    if not headings.score(header) or _is_customer(header, first_rows[0], headings):
        raise _no_headings_error(first_rows[0])
    check_limit(_count_filled(header), limits.LIST_COLUMNS, "Spalten", file, header.line)
    position = first_rows.index(header)
    for row in (_blank_merged_headings(header, row) for row in first_rows[:position]):
        if headings.count_known(row) > 2:
            raise _second_table_error(header)
        looks_like_data = _count_filled(row) >= max(2, _count_filled(header) * 0.6)
        if looks_like_data and row.at(0) not in _DATEV_FIRST_CELL:
            text = "Die Zeile steht über den Überschriften und wird nicht gelesen."
            mend = "Ist es ein Kunde, verschieben Sie sie unter die Überschriften."
            findings.append(Finding("zeile-ignoriert", text, mend, "warnung", line=row.line))
    next_rows = first_rows[position + 1 :]
    below = _blank_merged_headings(header, next_rows[0]).cells if next_rows else []
    units = _read_units(header, below, headings)
    # Beside other text the units still count, but the row may be a customer's and is kept.
    only_units = bool(units) and len(units) == sum(cell not in ("", "-", "–") for cell in below)

    def rows() -> Iterator[SheetRow]:
        return _skip_repeated_headers(header, islice(sheet.rows(), position + 1 + only_units, None))

    return ListTable(header, rows, sheet.separator, units=units), findings


def _is_customer(header: SheetRow, first: SheetRow, headings: HeadingResolver) -> bool:
    """Tell whether the best row is only a customer's, with a cell such as the Anrede "Firma"."""
    has_postcode = any(re.fullmatch(r"\d{5}", cell_to_text(cell)) for cell in header.cells)
    return header is not first and has_postcode and headings.score(header) == 1


def _blank_merged_headings(header: SheetRow, row: SheetRow) -> SheetRow:
    """Blank the cells of `row` that only repeat a heading merged into it."""
    return SheetRow(row.line, ["" if c == header.at(n) else c for n, c in enumerate(row.cells)])


def _read_units(header: SheetRow, row: Sequence[Cell], headings: HeadingResolver) -> dict[int, str]:
    """Read the units below the header. Without one in a number column, "Watt" is a name."""
    units = {n: unit for n, cell in enumerate(row) if (unit := parse_unit_cell(cell_to_text(cell)))}
    texts = (cell_to_text(header.at(column)) for column in units)
    targets = (headings.resolve(text) or headings.infer(text) for text in texts)
    return units if any(target and target.kind == "number" for target in targets) else {}


def _choose_sheet(
    sheets: list[Sheet], headings: HeadingResolver, wanted: str | None
) -> tuple[Sheet, list[Finding]]:
    if not sheets:
        raise VertragsgenError(empty_list_finding())
    names = [sheet.name for sheet in sheets]
    if wanted and any(names):
        named = [s for s in sheets if s.name == wanted]
        key = normalize_heading(wanted)
        named = named or [s for s in sheets if normalize_heading(s.name) == key]
        if len(named) != 1:
            text = f"Das Blatt {quoted(wanted)} aus „liste.blatt“ fehlt oder ist leer."
            raise VertragsgenError(Finding("blatt", text, suggest(wanted, names)))
        return named[0], []
    mend = "Nennen Sie das Blatt mit den Kunden unter „liste.blatt“ in vertragsgen.yaml."
    lists = [s for s in sheets if any(map(headings.count_known, islice(s.rows(), HEADER_ROWS)))]
    lists = lists or [s for s in sheets if any(map(headings.score, islice(s.rows(), HEADER_ROWS)))]
    lists = [sheet for sheet in lists if not sheet.hidden] or lists or sheets[:1]
    if len(lists) > 1:
        text = f"Mehrere Blätter enthalten eine Liste: {_format_names(lists)}."
        raise VertragsgenError(Finding("blatt", text, mend))
    others = [sheet for sheet in sheets if sheet is not lists[0]]
    text = f"Gelesen wird nur das Blatt {_format_names(lists)}, nicht {_format_names(others)}."
    return lists[0], [Finding("blatt", text, mend, "warnung")] if others else []


def is_total(row: SheetRow) -> bool:
    """Tell whether a row is a total: a word such as "Summe", and beside it only numbers."""
    filled = (cell_to_text(cell) for cell in row.cells if cell != "")
    return bool(_TOTAL.fullmatch(next(filled, ""))) and all(map(_AMOUNT.fullmatch, filled))


def empty_list_finding() -> Finding:
    mend = "Schreiben Sie in eine Zeile die Überschriften und darunter je Zeile einen Kunden."
    return Finding("liste-leer", "Die Liste enthält keine Kunden.", mend)


def _format_names(sheets: list[Sheet]) -> str:
    return join_few(quoted(sheet.name) for sheet in sheets)


def _count_filled(row: SheetRow) -> int:
    return sum(cell != "" for cell in row.cells)


def _no_headings_error(first: SheetRow) -> VertragsgenError:
    seen = join_words(quoted(cell_to_text(cell)) for cell in first.cells[:5] if cell != "")
    text = f"Die Liste hat keine bekannten Überschriften; sie beginnt mit {seen}."
    mend = (
        "Überschreiben Sie die Spalten etwa mit Vorname, Nachname, Straße, PLZ und Ort, "
        "oder ordnen Sie sie unter „liste.spalten“ in vertragsgen.yaml zu."
    )
    return VertragsgenError(Finding("ueberschriften", text, mend, line=first.line))


def _second_table_error(row: SheetRow) -> VertragsgenError:
    text = "Hier beginnt eine zweite Tabelle mit anderen Spalten."
    mend = (
        "Führen Sie beide unter einer Zeile mit Überschriften zusammen, oder teilen Sie die Datei."
    )
    return VertragsgenError(Finding("ueberschriften", text, mend, line=row.line))


def _skip_repeated_headers(header: SheetRow, rows: Iterator[SheetRow]) -> Iterator[SheetRow]:
    """Drop repeats of the header row, as in pasted lists. Refuse a repeat with other columns."""
    headings = _lowercase_cells(header)
    known = set(headings) - {""}
    for row in rows:
        texts = _lowercase_cells(row)
        if len(known.intersection(texts)) < min(3, len(known)):
            yield row
        elif "\n".join(texts).rstrip() != "\n".join(headings).rstrip():
            raise _second_table_error(row)


def _lowercase_cells(row: SheetRow) -> list[str]:
    # A second file that was appended brings its byte-order mark along.
    return [cell.lstrip("\ufeff").lower() if isinstance(cell, str) else "" for cell in row.cells]
