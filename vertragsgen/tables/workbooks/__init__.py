"""xlsx, ods and xls.

calamine reads the values of xlsx and ods. It gives error cells and formulas without a result as
empty, knows no number formats, and reserves memory for every cell up to the farthest. So each
sheet is surveyed first. xls is read by xlrd, which tells all this itself.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from io import BytesIO
from typing import TYPE_CHECKING, Any

from vertragsgen.inputs.files import open_zip
from vertragsgen.tables.cells import Sheet, damaged
from vertragsgen.tables.workbooks.measuring import check_members, check_text_size
from vertragsgen.tables.workbooks.ods import survey_ods
from vertragsgen.tables.workbooks.survey import Survey, check_size, failing_as_damaged
from vertragsgen.tables.workbooks.xls import read_xls
from vertragsgen.tables.workbooks.xlsx import survey_xlsx

if TYPE_CHECKING:
    from python_calamine import CalamineSheet

__all__ = ["read_xls", "read_zipped"]


def read_zipped(data: bytes, file: str, read_csv: Callable[[str, bytes], Sheet]) -> list[Sheet]:
    with open_zip(data, file) as archive, failing_as_damaged(file):
        check_members(archive, file)
        names = archive.namelist()
        if "xl/workbook.xml" in names:
            return _with_values(data, file, survey_xlsx(archive))
        if "content.xml" in names:
            return _with_values(data, file, survey_ods(archive))
        tables = [n for n in names if n.lower().endswith(".csv") and not n.startswith("__MACOSX")]
        if not tables:
            raise damaged(file)
        check_text_size(sum(archive.getinfo(name).file_size for name in tables), file)
        return [read_csv(name, archive.read(name)) for name in tables]


def _with_values(data: bytes, file: str, surveys: list[Survey]) -> list[Sheet]:
    from python_calamine import CalamineWorkbook

    check_size(surveys, file)
    workbook = CalamineWorkbook.from_filelike(BytesIO(data))
    return [
        survey.sheet(partial(_values, workbook.get_sheet_by_name(survey.name)), file)
        for survey in surveys
        if survey.height
    ]


def _values(sheet: "CalamineSheet") -> Iterator[Iterable[Any]]:
    # calamine begins with the first row, but with the first column that holds a value.
    if sheet.start:
        margin = [""] * sheet.start[1]
        yield from (margin + values for values in sheet.iter_rows())
