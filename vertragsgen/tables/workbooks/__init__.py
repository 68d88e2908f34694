"""Reads xlsx, ods and xls workbooks.

calamine reads the values of xlsx and ods. It returns error cells and formulas without a result as
empty, knows no number formats, and allocates every cell up to the farthest one. So the XML of each
sheet is first scanned for this metadata. xls is read by xlrd, which reports all of it.
"""

from collections.abc import Iterable, Iterator
from functools import partial
from io import BytesIO
from typing import Any

from python_calamine import CalamineSheet, CalamineWorkbook

from vertragsgen.file_system import is_hidden
from vertragsgen.inputs.encoding import decode
from vertragsgen.inputs.files import open_zip
from vertragsgen.tables.cells import Sheet
from vertragsgen.tables.delimited import HeadingScore, parse_csv
from vertragsgen.tables.errors import catch_parser_errors, check_text_size, damaged_error
from vertragsgen.tables.workbooks.members import check_members
from vertragsgen.tables.workbooks.ods import scan_ods
from vertragsgen.tables.workbooks.sheet_metadata import SheetMetadata, check_sheet_sizes
from vertragsgen.tables.workbooks.xlsx import scan_xlsx


def read_zipped(data: bytes, file: str, score: HeadingScore) -> list[Sheet]:
    """Read an xlsx file, an ods file, or a zip archive of CSV files."""
    with open_zip(data, file) as archive, catch_parser_errors(file):
        check_members(archive, file)
        names = archive.namelist()
        if "xl/workbook.xml" in names:
            return _load_sheets(data, file, scan_xlsx(archive))
        if "content.xml" in names:
            return _load_sheets(data, file, scan_ods(archive))
        tables = [
            n for n in names if n.lower().endswith(".csv") and not is_hidden(n.split("/")[-1])
        ]
        if not tables:
            raise damaged_error(file)
        check_text_size(sum(archive.getinfo(name).file_size for name in tables), file)
        return [parse_csv(decode(archive.read(n), file), file, score, n) for n in tables]


def _load_sheets(data: bytes, file: str, all_metadata: list[SheetMetadata]) -> list[Sheet]:
    check_sheet_sizes(all_metadata, file)
    workbook = CalamineWorkbook.from_filelike(BytesIO(data))
    return [
        metadata.build_sheet(partial(_iter_values, workbook.get_sheet_by_name(metadata.name)), file)
        for metadata in all_metadata
        if metadata.height
    ]


def _iter_values(sheet: CalamineSheet) -> Iterator[Iterable[Any]]:
    # calamine begins with the first row, but with the first column that holds a value.
    if sheet.start:
        margin = [""] * sheet.start[1]
        yield from (margin + values for values in sheet.iter_rows())
