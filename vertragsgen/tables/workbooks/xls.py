"""Reads the xls files of Excel 95 to 2003."""

from functools import partial
from io import StringIO

import xlrd
from xlrd.compdoc import CompDoc

from vertragsgen.tables.cells import ERROR_CELL, Sheet
from vertragsgen.tables.errors import catch_parser_errors, damaged_error
from vertragsgen.tables.workbooks.formats import CellOverride, parse_number_format
from vertragsgen.tables.workbooks.sheet_metadata import SheetMetadata, check_sheet_sizes


def read_xls(data: bytes, file: str) -> list[Sheet]:
    with catch_parser_errors(file):
        if _has_sector_cycle(data):
            raise damaged_error(file)
        book = xlrd.open_workbook(
            file_contents=data,
            logfile=StringIO(),
            formatting_info=True,
            ragged_rows=True,
            on_demand=True,
        )
        formats = {n: parse_number_format(f.format_str or "") for n, f in book.format_map.items()}
        styles = [formats.get(style.format_key) for style in book.xf_list]
        all_metadata, sheets = [], []
        for number in range(book.nsheets):
            metadata, values = _read_sheet(book.sheet_by_index(number), styles, book.datemode)
            book.unload_sheet(number)
            all_metadata.append(metadata)
            check_sheet_sizes(all_metadata, file)
            sheets.append(metadata.build_sheet(partial(iter, values), file))
        return sheets


def _read_sheet(
    sheet: xlrd.sheet.Sheet, styles: list[CellOverride | None], date_mode: int
) -> tuple[SheetMetadata, list[list[object]]]:
    metadata = SheetMetadata(sheet.name, bool(sheet.visibility))
    metadata.hidden_rows = {row for row, info in sheet.rowinfo_map.items() if info.hidden}
    for row, end_row, column, end_column in sheet.merged_cells:
        metadata.add_merge(row, column, end_row - 1, end_column - 1)
    rows: list[list[object]] = [[] for _ in range(sheet.nrows)]
    for row, values in enumerate(rows):
        for column, cell in enumerate(sheet.row(row)):
            if cell.value == "":
                continue
            value: object = cell.value
            if cell.ctype == xlrd.XL_CELL_BOOLEAN:
                value = bool(value)
            elif cell.ctype == xlrd.XL_CELL_DATE:
                value = _convert_serial(float(cell.value), date_mode)
            values += [""] * (column - len(values)) + [value]
            is_error = cell.ctype == xlrd.XL_CELL_ERROR
            metadata.add_cell(row, column, ERROR_CELL if is_error else styles[cell.xf_index or 0])
    return metadata, rows


def _convert_serial(serial: float, date_mode: int) -> object:
    """Convert a serial number to a date. Return None for a time or a number beyond the calendar."""
    try:
        return xlrd.xldate_as_datetime(serial, 1 if date_mode else 0) if serial >= 1 else None
    except (OverflowError, ValueError):
        return None


def _has_sector_cycle(data: bytes) -> bool:
    """Detect a cycle of small sectors, which xlrd would follow until memory runs out."""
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
