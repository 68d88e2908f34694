"""Reads the xls files of Excel 95 to 2003."""

from functools import partial
from io import StringIO
from typing import TYPE_CHECKING

from vertragsgen.tables.cells import ERROR_CELL, Sheet, damaged
from vertragsgen.tables.workbooks.formats import Mark, mark_of_format
from vertragsgen.tables.workbooks.survey import Survey, check_size, failing_as_damaged

if TYPE_CHECKING:
    import xlrd.sheet


def read_xls(data: bytes, file: str) -> list[Sheet]:
    import xlrd

    with failing_as_damaged(file):
        if _has_endless_stream(data):
            raise damaged(file)
        book = xlrd.open_workbook(
            file_contents=data,
            logfile=StringIO(),
            formatting_info=True,
            ragged_rows=True,
            on_demand=True,
        )
        formats = {key: mark_of_format(f.format_str or "") for key, f in book.format_map.items()}
        styles = [formats.get(style.format_key) for style in book.xf_list]
        surveys, sheets = [], []
        for number in range(book.nsheets):
            survey, values = _read_sheet(book.sheet_by_index(number), styles, book.datemode)
            book.unload_sheet(number)
            surveys.append(survey)
            check_size(surveys, file)
            sheets.append(survey.sheet(partial(iter, values), file))
        return sheets


def _read_sheet(
    sheet: "xlrd.sheet.Sheet", styles: list[Mark | None], date_mode: int
) -> tuple[Survey, list[list[object]]]:
    import xlrd

    survey = Survey(sheet.name, bool(sheet.visibility))
    survey.hidden_rows = {row for row, info in sheet.rowinfo_map.items() if info.hidden}
    for row, end_row, column, end_column in sheet.merged_cells:
        survey.merge(row, column, end_row - 1, end_column - 1)
    rows: list[list[object]] = [[] for _ in range(sheet.nrows)]
    for row, values in enumerate(rows):
        for column, cell in enumerate(sheet.row(row)):
            if cell.value == "":
                continue
            value: object = cell.value
            if cell.ctype == xlrd.XL_CELL_BOOLEAN:
                value = bool(value)
            elif cell.ctype == xlrd.XL_CELL_DATE:
                value = _moment(float(cell.value), date_mode)
            values += [""] * (column - len(values)) + [value]
            is_error = cell.ctype == xlrd.XL_CELL_ERROR
            survey.note(row, column, ERROR_CELL if is_error else styles[cell.xf_index or 0])
    return survey, rows


def _moment(serial: float, date_mode: int) -> object:
    """A date, or None for a time of day and for a number beyond the calendar."""
    from xlrd.xldate import xldate_as_datetime

    try:
        return xldate_as_datetime(serial, 1 if date_mode else 0) if serial >= 1 else None
    except (OverflowError, ValueError):
        return None


def _has_endless_stream(data: bytes) -> bool:
    """xlrd would follow a circle of small sectors until memory runs out."""
    from xlrd.compdoc import CompDoc

    document = CompDoc(data, logfile=StringIO())
    for entry in document.dirlist:
        is_small = entry.tot_size < document.min_size_std_stream  # type: ignore[attr-defined]
        if is_small and entry.name.lower() in ("workbook", "book"):
            sector, seen = entry.first_SID, set()
            while sector >= 0 and sector not in seen:
                seen.add(sector)
                sector = document.SSAT[sector]
            if sector >= 0:
                return True
    return False
