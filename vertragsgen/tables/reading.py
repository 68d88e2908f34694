"""Reads any table file as sheets of rows. The content decides the format, not the file's name."""

from pathlib import Path

from vertragsgen.inputs.encoding import decode
from vertragsgen.inputs.files import read_bytes
from vertragsgen.tables.cells import Sheet
from vertragsgen.tables.delimited import HeadingScore, parse_csv

BINARY_SIGNATURES = _ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def read_sheets(path: Path, score: HeadingScore) -> list[Sheet]:
    """Read the sheets of a file. A CSV file is one sheet, and a zip has one for each CSV in it."""
    data, file = read_bytes(path), str(path)
    if data.startswith(BINARY_SIGNATURES):
        return parse_binary(data, file, score)
    return [parse_csv(decode(data, file), file, score)]


def parse_binary(data: bytes, file: str, score: HeadingScore) -> list[Sheet]:
    """Parse a workbook or zip file. The readers are imported late, to keep the start fast."""
    if data.startswith(_COMPOUND_FILE):
        from vertragsgen.tables.workbooks.xls import read_xls

        return read_xls(data, file)
    from vertragsgen.tables.workbooks import read_zipped

    return read_zipped(data, file, score)
