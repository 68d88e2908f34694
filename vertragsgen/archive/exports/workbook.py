"""Writes the overview as an Excel workbook, row by row so that memory stays level."""

from collections.abc import Iterable
from datetime import date, datetime, time
from decimal import Decimal
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory, gettempdir
from textwrap import wrap
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.utility import xl_range_abs

from vertragsgen.archive.exports.columns import COLUMNS, HEADINGS, TITLE, YES, OverviewRow
from vertragsgen.archive.exports.totals import Totals
from vertragsgen.german.numbers import count_places, format_number, trim_zeros
from vertragsgen.german.text import clean_text
from vertragsgen.saving import catch_write_errors

_KEYS = list(HEADINGS)
_FONT = {"font_name": "Arial", "font_size": 10, "valign": "top"}
_HEAD = {"bold": True, "text_wrap": True, "bg_color": "#1F3A5F", "font_color": "#FFFFFF"}
_TOTAL = {"bold": True, "top": 1, "bg_color": "#E8EDF3"}
_STYLES: dict[str, dict[str, object]] = {
    "text": {"num_format": "@", "text_wrap": True},
    "date": {"num_format": r"dd\.mm\.yyyy", "align": "left"},
    "euro": {"num_format": "#,##0.00"},
}
_MAX_TEXT_LENGTH = 32_000
_MAX_SUPPLIER_LENGTH = 80
_MAX_LINES = 10
_LINE_POINTS = 14
_A4 = 9


def build_workbook(rows: Iterable[OverviewRow], day: date, supplier: str) -> bytes:
    buffer, supplier = BytesIO(), clean_text(supplier)[:_MAX_SUPPLIER_LENGTH]
    title = f"{TITLE} {day:%d.%m.%Y}"
    with catch_write_errors(Path(gettempdir())), TemporaryDirectory() as folder:
        options = {"constant_memory": True, "tmpdir": folder, "default_format_properties": _FONT}
        with Workbook(buffer, options) as workbook:
            created = datetime.combine(day, time())
            workbook.set_properties({"title": title, "author": supplier, "created": created})
            sheet = _OverviewSheet(workbook, title)
            for row in rows:
                sheet.add_row(row)
            sheet.finish(supplier)
    return buffer.getvalue()


class _OverviewSheet:
    """The one sheet, whose rows must be written from top to bottom."""

    def __init__(self, workbook: Any, title: str) -> None:
        self._workbook, self._sheet = workbook, workbook.add_worksheet(title)
        self._formats: dict[tuple[str, int, bool], Any] = {}
        self._totals = Totals()
        self._last_row = 0
        self._sheet.set_row(0, 30)
        left = workbook.add_format(_HEAD)
        # The indent keeps the heading clear of the filter's button.
        right = workbook.add_format(_HEAD | {"align": "right", "indent": 2})
        for place, column in enumerate(COLUMNS):
            self._sheet.set_column(place, place, column.width)
            style = left if column.kind in ("text", "date") else right
            self._sheet.write_string(0, place, column.heading, style)

    def add_row(self, row: OverviewRow) -> None:
        self._totals.add(row)
        self._last_row += 1
        lines = 1
        for place, column in enumerate(COLUMNS):
            if (value := column.read(row)) is None:
                continue
            cell, style = (self._last_row, place), self._find_format(column.kind, value)
            if column.kind == "text":
                self._sheet.write_string(*cell, _guard_text(value), style)
                if len(value) > column.width:
                    lines = max(lines, len(wrap(value, column.width, max_lines=_MAX_LINES)))
            elif column.kind == "date":
                self._sheet.write_datetime(*cell, value, style)
            else:
                self._sheet.write_number(*cell, value, style)
        if lines > 1:  # LibreOffice does not always fit a row to its wrapped text.
            self._sheet.set_row(self._last_row, lines * _LINE_POINTS)

    def finish(self, supplier: str) -> None:
        sheet, last_row = self._sheet, max(self._last_row, 1)
        self._write_totals(last_row)
        sheet.autofilter(0, 0, last_row, len(COLUMNS) - 1)
        sheet.freeze_panes(1, 2)
        sheet.ignore_errors({"number_stored_as_text": f"A2:D{last_row + 1}"})
        sheet.set_paper(_A4)
        sheet.set_landscape()
        sheet.set_margins(left=0.4, right=0.4, top=0.8, bottom=0.7)
        # Dates go on one page and amounts on the next, as one page would be too small to read.
        sheet.set_print_scale(63)
        sheet.set_v_pagebreaks([_KEYS.index("leistung_kw")])
        sheet.print_across()
        sheet.repeat_rows(0)
        sheet.repeat_columns(0, 1)
        sheet.hide_gridlines(0)
        sheet.set_header(f"&L{supplier.replace('&', '&&')}&R&A")
        sheet.set_footer("&RSeite &P von &N")

    def _write_totals(self, last_row: int) -> None:
        """Write the sums below an empty row, which keeps them out of sorting and filtering."""
        sheet, totals, row = self._sheet, self._totals, last_row + 2
        plain = self._workbook.add_format(_TOTAL)
        in_force = _KEYS.index("in_kraft")
        condition = f'{xl_range_abs(1, in_force, last_row, in_force)},"{YES}"'
        sheet.write_row(row, 0, ["Summe", "der Verträge in Kraft"], plain)
        for place, column in enumerate(COLUMNS[2:], 2):
            if place == in_force:
                style = self._workbook.add_format(_TOTAL | {"num_format": "#,##0", "align": "left"})
                sheet.write_formula(row, place, f"=COUNTIF({condition})", style, totals.in_force)
            elif (total := totals.sums.get(column.key)) is not None:
                formula = f"=SUMIF({condition},{xl_range_abs(1, place, last_row, place)})"
                style = self._find_format(column.kind, total, is_total=True)
                sheet.write_formula(row, place, formula, style, float(total))
            else:
                sheet.write_blank(row, place, None, plain)
        if totals.without_price:
            note = f"davon {format_number(totals.without_price)} ohne Jahreskosten"
            sheet.write_string(row + 1, 1, note)

    def _find_format(self, kind: str, value: Any, is_total: bool = False) -> Any:
        """Return a cell's format. A quantity shows the decimal places that it has."""
        places = count_places(trim_zeros(Decimal(value))) if kind == "quantity" else 0
        if (key := (kind, places, is_total)) not in self._formats:
            style = _STYLES.get(kind) or {"num_format": f"#,##0.{'0' * places}".rstrip(".")}
            self._formats[key] = self._workbook.add_format(style | (_TOTAL if is_total else {}))
        return self._formats[key]


def _guard_text(text: str) -> str:
    """Keep text from being cut off or read as markup: XlsxWriter copies "<r>…</r>" as XML."""
    text = text[:_MAX_TEXT_LENGTH]
    return f"{text} " if text.startswith("<r>") else text
