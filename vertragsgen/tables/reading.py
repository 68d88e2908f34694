"""Any table file as sheets of rows. The content decides the format, not the file's name."""

from pathlib import Path

from vertragsgen.inputs.encoding import decode
from vertragsgen.inputs.files import read_bytes
from vertragsgen.tables.cells import Sheet
from vertragsgen.tables.delimited import HeadingScore, read_delimited


def read_sheets(path: Path, score: HeadingScore) -> list[Sheet]:
    return [read_delimited(decode(read_bytes(path), str(path)), str(path), score)]
