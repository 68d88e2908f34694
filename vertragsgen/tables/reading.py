"""Any table file as sheets of rows. The content decides the format, not the file's name."""

import re
from dataclasses import replace
from pathlib import Path

from vertragsgen.inputs.encoding import decode
from vertragsgen.inputs.files import read_bytes
from vertragsgen.tables.cells import Sheet, damaged
from vertragsgen.tables.delimited import HeadingScore, read_delimited

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
# Web shops and older programs save HTML or XML under the name of a workbook.
_NO_TABLE = re.compile(r"\s*(?:<[?!a-zA-Z]|%PDF|\{\\rtf)")


def read_sheets(path: Path, score: HeadingScore) -> list[Sheet]:
    return sheets_in(read_bytes(path), str(path), score)


def is_binary(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND_FILE))


def sheets_in(data: bytes, file: str, score: HeadingScore) -> list[Sheet]:
    """A CSV file is one sheet, and a zip archive has one for each CSV file in it."""
    if not is_binary(data):
        return [text_sheet(decode(data, file), file, score)]
    from vertragsgen.tables import workbooks

    if data.startswith(_COMPOUND_FILE):
        return workbooks.read_xls(data, file)
    return workbooks.read_zipped(
        data,
        file,
        lambda name, member: replace(text_sheet(decode(member, file), file, score), name=name),
    )


def text_sheet(text: str, file: str, score: HeadingScore) -> Sheet:
    if _NO_TABLE.match(text) or text.count("\0", 0, 2000) > 10:
        raise damaged(file)
    return read_delimited(text, file, score)
