"""Parses CSV with any separator.

The `csv` module is not used: after an unclosed quote it swallows rows or gives up, whereas this
parser loses only that row.
"""

import re
from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import islice

from vertragsgen import limits
from vertragsgen.findings import VertragsgenError
from vertragsgen.tables.cells import Cell, Sheet, SheetRow, UnreadableCell, make_text_cell
from vertragsgen.tables.errors import check_limit, damaged_error, limit_error

HeadingScore = Callable[[SheetRow], int]
"""A function that counts the cells of a row which the caller knows as headings."""

HEADER_ROWS = 50
"""The number of rows at the top of a sheet that are searched for headings."""

_UNCLOSED_QUOTE = UnreadableCell(
    "Ein Anführungszeichen wird geöffnet und in der Zelle nicht geschlossen.",
    "Entfernen oder schließen Sie es in einem Texteditor.",
    "anfuehrungszeichen",
    invalidates_row=True,
)

# Web shops and older programs save HTML or XML under the name of a workbook.
_OTHER_FORMAT = re.compile(r"\s*(?:<[?!a-zA-Z]|%PDF|\{\\rtf)")
_SEPARATORS = ("\t", ";", "|", ",")
_SEPARATOR_LINE = re.compile(r'"?sep=([^\w\r\n"])"?[;,\t ]*(?:\r\n?|\n)', re.IGNORECASE)
_LINE = re.compile(r"([^\r\n]*)(?:\r{0,2}\n|\r|\Z)")


def parse_csv(text: str, file: str, score: HeadingScore, name: str = "") -> Sheet:
    """Parse CSV text into a sheet. The separator is detected unless a `sep=` line declares it."""
    if _OTHER_FORMAT.match(text) or text.count("\0", 0, 2000) > 10:
        raise damaged_error(file)
    # DOS ends a file with Ctrl-Z.
    text = text.rstrip("\x1a")
    check_limit(max(text.count("\n"), text.count("\r")), limits.TABLE_LINES, "Zeilen", file)
    longest = limits.TABLE_RECORD_LENGTH
    pieces = (text[start : start + longest] for start in range(0, len(text) - longest, longest))
    if any("\n" not in piece and "\r" not in piece for piece in pieces):
        raise limit_error(file, "Zeichen am Stück", longest)
    if declared := _SEPARATOR_LINE.match(text):
        text, separator = text[declared.end() :], declared[1]
    else:
        present = [separator for separator in _SEPARATORS if separator in text] or [";"]
        separator = max(present, key=partial(_rate_separator, text, file, score))
    check_limit(text.count(separator), limits.TABLE_CELLS, "Zellen", file)
    return Sheet(partial(_parse_rows, text, file, separator), name, separator=separator)


def _rate_separator(text: str, file: str, score: HeadingScore, separator: str) -> tuple[int, int]:
    try:
        rows = list(islice(_parse_rows(text, file, separator), HEADER_ROWS))
    except VertragsgenError:
        rows = []
    divided = sum(len(row.cells) > 1 for row in rows)
    # Commas stand in numbers and names too, so they count for less.
    return max(map(score, rows), default=0), divided * (1 if separator == "," else 2)


def _parse_rows(text: str, file: str, separator: str) -> Iterator[SheetRow]:
    position = line = width = 0
    while position < len(text) and (text_line := _LINE.match(text, position)):
        line += 1
        if '"' in text_line[1]:
            cells, end = _parse_quoted_record(text, position, separator)
            encloses = end > text_line.end() and text.count(separator, position, end) >= len(cells)
            if encloses and _spans_several_rows(text[position:end], separator, width):
                cells, end = _parse_quoted_record(text_line[1], 0, separator)[0], text_line.end()
        else:
            parts = text_line[1].split(separator, limits.TABLE_COLUMNS)
            cells, end = [make_text_cell(part) for part in parts], text_line.end()
        check_limit(len(cells), limits.TABLE_COLUMNS, "Spalten", file, line)
        position = end
        if any(cells):
            width = len(cells) if line <= HEADER_ROWS and len(cells) > width else width
            yield SheetRow(line, cells)


def _parse_quoted_record(text: str, position: int, separator: str) -> tuple[list[Cell], int]:
    cells: list[Cell] = []
    for field in _compile_field_pattern(separator).finditer(text, position):
        quoted, bare, after = field.groups()
        if quoted is not None:
            cells.append(make_text_cell(quoted.replace('""', '"')))
        elif bare.lstrip().startswith('"') and bare.count('"') % 2:
            cells.append(_UNCLOSED_QUOTE)
        else:
            cells.append(make_text_cell(bare))
        position = field.end()
        if after != separator or len(cells) > limits.TABLE_COLUMNS:
            break
    return cells, position


@cache
def _compile_field_pattern(separator: str) -> re.Pattern[str]:
    mark = re.escape(separator)
    return re.compile(rf'(?: *+"((?:[^"]++|"")*+)" *|([^{mark}\r\n]*+))({mark}|\r{{0,2}}\n|\r|\Z)')


def _spans_several_rows(record: str, separator: str, width: int) -> bool:
    """Tell whether a multi-line record is really several rows between two stray quotes."""
    # Running text puts a space after its punctuation; a table does not.
    divider = re.compile(re.escape(separator) + ("(?! )" if separator == "," else ""))
    whole_rows = sum(len(divider.findall(line)) >= width - 1 for line in record.splitlines())
    return width > 1 and whole_rows > 1
