"""Writes the empty customer list as an Excel workbook."""

import re
from collections.abc import Sequence
from datetime import date
from io import BytesIO
from itertools import groupby
from pathlib import Path
from textwrap import shorten, wrap
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.utility import xl_col_to_name, xl_range_abs

from vertragsgen import limits
from vertragsgen.engine.authoring.copies import save_copies
from vertragsgen.engine.authoring.empty_list.columns import EmptyColumn, list_columns
from vertragsgen.engine.authoring.empty_list.selection import ListSection
from vertragsgen.engine.project.loading import LoadedProject
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.german.numbers import format_number
from vertragsgen.tables.customers.layout import CHOICES_SHEET, HELP_SHEET

_TITLE_ROW, _HEADING_ROW, _UNIT_ROW, _FIRST_ROW = range(4)
_LAST_ROW = _FIRST_ROW + limits.TABLE_ROWS - 1
_FONT = {"font_name": "Arial", "font_size": 10, "valign": "top"}
_EDGE = {"left": 1, "left_color": "#FFFFFF"}
_DARK = {"bg_color": "#1F3A5F", "font_color": "#FFFFFF"}
_LIGHT = ({"bg_color": "#DCE4EE"}, {"bg_color": "#EEF2F7"})
_TEXT = {"num_format": "@"}
_CELL_STYLES: dict[str, dict[str, object]] = {
    # A unit in the format would hide that "4,5 %" was typed, and stored as 0.045.
    "number": {},
    "date": {"num_format": r"dd\.mm\.yyyy", "align": "left"},
    "list": _TEXT | {"text_wrap": True},
}
_WIDE = re.compile(r".*(?:strasse|firma|vertreter|email|iban|kontoinhaber|bezeichnung)")
_MAX_PROMPT, _MAX_PROMPT_TITLE, _MAX_HELP = 255, 32, 2000
_LINE_POINTS = 13.5
_A4 = 9
_HELP_COLUMNS = {"Spalte": 8, "Überschrift": 34, "Was hineingehört": 75, "Ohne Eintrag gilt": 34}
_INSTRUCTIONS = (
    "Jede Zeile wird ein Vertrag. Beginnen Sie in Zeile 4; die drei Zeilen darüber bleiben stehen.",
    "Spalten mit * müssen gefüllt sein. Was in einer begonnenen Zeile noch fehlt, wird gelb.",
    "Eine leere Zelle bekommt den Wert, den das Projekt vorgibt.",
    "Spalten, die Sie nicht brauchen, dürfen Sie löschen.",
    "Selten gebrauchte Spalten sind am rechten Ende eingeklappt; das Pluszeichen öffnet sie.",
    "Fügen Sie Daten aus anderen Listen nur als Werte ein, damit die Formate erhalten bleiben.",
    "Speichern Sie die Liste, und prüfen Sie sie mit „vertragsgen check“ und ihrem Dateinamen.",
)


def save_empty_list(project: LoadedProject, out: Path, force: bool) -> Path:
    """Save the project's empty list. Without `force`, refuse to replace a file."""
    if out.suffix.lower() != ".xlsx":
        text = "Die leere Kundenliste ist eine Excel-Datei."
        mend = "Nennen Sie eine Datei mit der Endung .xlsx, etwa kunden.xlsx."
        raise VertragsgenError(Finding("aufruf", text, mend, file=str(out)))
    mend = (
        "Wählen Sie einen anderen Namen. Mit --force wird sie ersetzt; "
        "Kunden, die darin stehen, gehen dann verloren."
    )
    return save_copies(out.parent, {out.name: _build_workbook(project)}, force, mend)[0]


def _build_workbook(project: LoadedProject) -> bytes:
    buffer, columns = BytesIO(), list_columns(project)
    title = f"Kundenliste: {project.contract.layout.titel}"
    with Workbook(buffer, {"in_memory": True, "default_format_properties": _FONT}) as workbook:
        workbook.set_properties({"title": title, "author": project.settings.lieferant.firma})
        sheet = workbook.add_worksheet(_name_sheet(project.settings.liste.blatt))
        _write_help_sheet(workbook, title, columns)
        sources = _write_choices_sheet(workbook, columns)
        _write_head(workbook, sheet, columns)
        for place, column in enumerate(columns):
            _format_column(workbook, sheet, place, column)
            rule = _build_validation(column, sources.get(place)) | _build_prompt(column)
            sheet.data_validation(_FIRST_ROW, place, _LAST_ROW, place, rule)
        _mark_missing_cells(workbook, sheet, columns)
        _set_up_view(workbook, sheet, columns)
    return buffer.getvalue()


def _name_sheet(wanted: str | None) -> str:
    """Name the sheet as the project's `liste.blatt` does, as far as Excel allows."""
    name = re.sub(r"[\[\]:*?/\\']", " ", wanted or "")[:31].strip()
    is_taken = name.casefold() in (HELP_SHEET.casefold(), CHOICES_SHEET.casefold())
    return name if name and not is_taken else "Kunden"


def _write_head(workbook: Any, sheet: Any, columns: Sequence[EmptyColumn]) -> None:
    """Write the titles of the sections, the headings, and the units below them."""
    sections = groupby(enumerate(columns), key=lambda entry: entry[1].section)
    for number, (section, entries) in enumerate(sections):
        colours = _DARK if section is ListSection.REQUIRED else _LIGHT[number % 2]
        heading = workbook.add_format(colours | _EDGE | {"bold": True, "text_wrap": True})
        unit = workbook.add_format(colours | _EDGE | {"bottom": 1, "font_size": 9})
        band = workbook.add_format(colours | {"italic": True, "font_size": 9})
        for position, (place, column) in enumerate(entries):
            sheet.write(_TITLE_ROW, place, None if position else section.value, band)
            sheet.write_string(_HEADING_ROW, place, _mark_heading(column), heading)
            sheet.write(_UNIT_ROW, place, column.unit or None, unit)
    lines = max(len(wrap(_mark_heading(c), _choose_width(c) - 3)) for c in columns)
    sheet.set_row(_HEADING_ROW, lines * _LINE_POINTS + 3)


def _mark_heading(column: EmptyColumn) -> str:
    return f"{column.heading} *" if column.is_required else column.heading


def _choose_width(column: EmptyColumn) -> int:
    """Make room for the heading in three lines, for the unit, and for what will be typed."""
    is_wide = _WIDE.fullmatch(column.path) or column.kind == "list"
    is_short = column.kind != "text" or column.choices or column.path.endswith(("plz", "titel"))
    typed = max((28 if is_wide else 9 if is_short else 16, *map(len, column.choices)))
    longest_word = max(map(len, column.heading.split())) + 2 * column.is_required
    needs = (min(typed, 38), longest_word + 1, len(column.heading) // 3 + 4, len(column.unit) + 1)
    return max(needs) + 3


def _format_column(workbook: Any, sheet: Any, place: int, column: EmptyColumn) -> None:
    style = workbook.add_format(_CELL_STYLES.get(column.kind, _TEXT))
    folded = {"level": 1, "hidden": True} if column.section is ListSection.RARE else {}
    sheet.set_column(place, place, _choose_width(column), style, folded)


def _build_validation(column: EmptyColumn, source: str | None) -> dict[str, object]:
    if source:
        message = "Wählen Sie einen Eintrag aus der Liste."
        # A some-of option takes combinations that the drop-down does not offer.
        strict = column.kind != "choices"
        return {
            "validate": "list",
            "source": source,
            "error_message": message,
            "show_error": strict,
        }
    if column.kind == "date":
        message = "Schreiben Sie ein Datum wie 01.10.2027."
        first = date(1905, 1, 1)
        return {"validate": "date", "criteria": ">=", "value": first, "error_message": message}
    if column.kind != "number":
        return {"validate": "any"}
    # A cell holds "4,5 %" as 0.045, so that a lower bound would refuse it.
    least = None if column.type == "prozent" and (column.least or 0) > 0 else column.least
    bounds = [("ab", least), ("bis", column.most)]
    words = "".join(f" {word} {format_number(b)}" for word, b in bounds if b is not None)
    is_whole = column.type == "ganzzahl"
    return {
        "validate": "integer" if is_whole else "decimal",
        "criteria": "between",
        "minimum": -(10**12) if least is None else least,
        "maximum": 10**12 if column.most is None else column.most,
        "error_message": f"Schreiben Sie eine {'ganze ' * is_whole}Zahl{words}, ohne Einheit.",
    }


def _build_prompt(column: EmptyColumn) -> dict[str, object]:
    """Build the note that a selected cell shows. The help sheet has it at full length."""
    default = f" Ohne Eintrag gilt: {column.default}" if column.default else ""
    title = column.heading.rpartition(": ")[2]
    return {
        "input_title": title[:_MAX_PROMPT_TITLE],
        "input_message": shorten(f"{column.help}{default}", _MAX_PROMPT, placeholder=" …"),
        "error_title": title[:_MAX_PROMPT_TITLE],
    }


def _mark_missing_cells(workbook: Any, sheet: Any, columns: Sequence[EmptyColumn]) -> None:
    """Colour the required cells that are still empty in a row that has been begun."""
    yellow, row = workbook.add_format({"bg_color": "#FFF2B3"}), _FIRST_ROW + 1
    cells = {column.path: f"${xl_col_to_name(place)}{row}" for place, column in enumerate(columns)}
    is_begun = f"COUNTA($A{row}:{cells[columns[-1].path]})>0"
    for place, column in enumerate(columns):
        if column.is_required:
            is_name = column.path in ("kunde.vorname", "kunde.nachname")
            empty = (cells[path] for path in (column.path, *["kunde.firma"] * is_name))
            formula = f"=AND({is_begun},{','.join(f'LEN({cell})=0' for cell in empty)})"
            rule = {"type": "formula", "criteria": formula, "format": yellow}
            sheet.conditional_format(_FIRST_ROW, place, _LAST_ROW, place, rule)


def _set_up_view(workbook: Any, sheet: Any, columns: Sequence[EmptyColumn]) -> None:
    last, paths = len(columns) - 1, [column.path for column in columns[:3]]
    # Sorting by the filter's buttons leaves the three rows of the head in place.
    sheet.autofilter(_UNIT_ROW, 0, _LAST_ROW, last)
    frozen = paths.index("kunde.nachname") + 1 if "kunde.nachname" in paths else 0
    sheet.freeze_panes(_FIRST_ROW, frozen)
    sheet.set_selection(_FIRST_ROW, 0, _FIRST_ROW, 0)
    sheet.set_column(last + 1, last + 1, 40, None, {"collapsed": True})
    note = workbook.add_format({"italic": True, "font_size": 9})
    sheet.write_string(_TITLE_ROW, last + 1, "Das Pluszeichen öffnet weitere Spalten.", note)
    sheet.ignore_errors({"number_stored_as_text": f"A1:{xl_col_to_name(last)}{_LAST_ROW + 1}"})
    sheet.set_paper(_A4)
    sheet.set_landscape()
    sheet.repeat_rows(_TITLE_ROW, _UNIT_ROW)


def _write_choices_sheet(workbook: Any, columns: Sequence[EmptyColumn]) -> dict[int, str]:
    """Write the entries of the drop-downs, and return their ranges by the column's place.

    A list within the rule itself could hold no comma, and only 255 characters.
    """
    sheet, sources = workbook.add_worksheet(CHOICES_SHEET), dict[int, str]()
    style = workbook.add_format(_TEXT)
    for place, column in enumerate(columns):
        if column.choices:
            at = len(sources)
            for row, choice in enumerate(column.choices):
                _write_text(sheet, row, at, choice, style)
            sources[place] = f"={CHOICES_SHEET}!{xl_range_abs(0, at, len(column.choices) - 1, at)}"
    sheet.hide()
    return sources


def _write_help_sheet(workbook: Any, title: str, columns: Sequence[EmptyColumn]) -> None:
    sheet = workbook.add_worksheet(HELP_SHEET)
    _write_text(sheet, 0, 0, title, workbook.add_format({"bold": True, "font_size": 13}))
    sheet.write_column(2, 0, _INSTRUCTIONS)
    row = len(_INSTRUCTIONS) + 3
    sheet.write_row(row, 0, list(_HELP_COLUMNS), workbook.add_format(_DARK | {"bold": True}))
    sheet.repeat_rows(row)
    widths = list(_HELP_COLUMNS.values())
    for place, width in enumerate(widths):
        sheet.set_column(place, place, width)
    band = workbook.add_format(_LIGHT[0] | {"bold": True})
    style = workbook.add_format({"text_wrap": True, "bottom": 1, "bottom_color": "#D0D5DC"})
    for section, entries in groupby(enumerate(columns), key=lambda entry: entry[1].section):
        sheet.write_row(row := row + 1, 0, [section.value, None, None, None], band)
        for place, column in entries:
            choices = f"\nZur Wahl: {' | '.join(column.choices)}" if column.choices else ""
            texts = (xl_col_to_name(place), _mark_heading(column), column.help + choices)
            row, lines = row + 1, 1
            for at, text in enumerate((*texts, column.default)):
                _write_text(sheet, row, at, text, style)
                parts = text[:_MAX_HELP].split("\n")
                lines = max(lines, sum(len(wrap(part, widths[at])) for part in parts))
            sheet.set_row(row, lines * _LINE_POINTS + 2)
    sheet.hide_gridlines(2)
    sheet.set_paper(_A4)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)


def _write_text(sheet: Any, row: int, place: int, text: str, style: Any) -> None:
    """Write text that is never a formula or markup: XlsxWriter copies "<r>…</r>" as XML."""
    sheet.write_string(row, place, text[:_MAX_HELP] + " " * text.startswith("<r>"), style)
