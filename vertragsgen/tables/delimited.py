"""CSV in any separator.

The `csv` module cannot serve: after a quote that is never closed it swallows rows or gives up,
whereas here only that row is lost.
"""

import re
from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import islice

from vertragsgen import limits
from vertragsgen.findings import VertragsgenError
from vertragsgen.tables.cells import Cell, Sheet, SheetRow, Unreadable, past_limit, text_cell

HeadingScore = Callable[[SheetRow], int]
"""How many cells of a row are headings that the caller knows."""

HEAD_ROWS = 50
"""Headings are sought in this many rows."""

OPEN_QUOTE = Unreadable(
    "Ein Anführungszeichen wird geöffnet und in der Zelle nicht geschlossen.",
    "Entfernen oder schließen Sie es in einem Texteditor.",
    "anfuehrungszeichen",
    spoils_row=True,
)

_SEPARATORS = ("\t", ";", "|", ",")
_DECLARED = re.compile(r'"?sep=([^\w\r\n"])"?[;,\t ]*(?:\r\n?|\n)', re.IGNORECASE)
_LINE = re.compile(r"([^\r\n]*)(?:\r{0,2}\n|\r|\Z)")


def read_delimited(text: str, file: str, score: HeadingScore) -> Sheet:
    # DOS ends a file with Ctrl-Z.
    text = text.rstrip("\x1a")
    if max(text.count("\n"), text.count("\r")) > limits.TABLE_LINES:
        raise past_limit(file, "Zeilen", limits.TABLE_LINES)
    longest = limits.TABLE_RECORD_LENGTH
    pieces = (text[start : start + longest] for start in range(0, len(text) - longest, longest))
    if any("\n" not in piece and "\r" not in piece for piece in pieces):
        raise past_limit(file, "Zeichen am Stück", longest)
    if declared := _DECLARED.match(text):
        text, separator = text[declared.end() :], declared[1]
    else:
        present = [separator for separator in _SEPARATORS if separator in text] or [";"]
        separator = max(present, key=partial(_fitness, text, file, score))
    if text.count(separator) > limits.TABLE_CELLS:
        raise past_limit(file, "Zellen", limits.TABLE_CELLS)
    return Sheet(partial(_rows, text, file, separator), separator=separator)


def _fitness(text: str, file: str, score: HeadingScore, separator: str) -> tuple[int, int]:
    try:
        rows = list(islice(_rows(text, file, separator), HEAD_ROWS))
    except VertragsgenError:
        rows = []
    divided = sum(len(row.cells) > 1 for row in rows)
    # Commas stand in numbers and names too, so they count for less.
    return max(map(score, rows), default=0), divided * (1 if separator == "," else 2)


def _rows(text: str, file: str, separator: str) -> Iterator[SheetRow]:
    position = line = width = 0
    while position < len(text) and (physical := _LINE.match(text, position)):
        line += 1
        if '"' in physical[1]:
            cells, end = _quoted_record(text, position, separator)
            encloses = end > physical.end() and text.count(separator, position, end) >= len(cells)
            if encloses and _swallows_rows(text[position:end], separator, width):
                cells, end = _quoted_record(physical[1], 0, separator)[0], physical.end()
        else:
            parts = physical[1].split(separator, limits.TABLE_COLUMNS)
            cells, end = [text_cell(part) for part in parts], physical.end()
        if len(cells) > limits.TABLE_COLUMNS:
            raise past_limit(file, "Spalten", limits.TABLE_COLUMNS, line)
        position = end
        if any(cells):
            width = len(cells) if line <= HEAD_ROWS and len(cells) > width else width
            yield SheetRow(line, cells)


def _quoted_record(text: str, position: int, separator: str) -> tuple[list[Cell], int]:
    cells: list[Cell] = []
    for field in _field(separator).finditer(text, position):
        quoted, bare, after = field.groups()
        if quoted is not None:
            cells.append(text_cell(quoted.replace('""', '"')))
        elif bare.lstrip().startswith('"') and bare.count('"') % 2:
            cells.append(OPEN_QUOTE)
        else:
            cells.append(text_cell(bare))
        position = field.end()
        if after != separator or len(cells) > limits.TABLE_COLUMNS:
            break
    return cells, position


@cache
def _field(separator: str) -> re.Pattern[str]:
    mark = re.escape(separator)
    return re.compile(rf'(?: *+"((?:[^"]++|"")*+)" *|([^{mark}\r\n]*+))({mark}|\r{{0,2}}\n|\r|\Z)')


def _swallows_rows(record: str, separator: str, width: int) -> bool:
    """Whether a record of several lines is really several rows between two stray quotes."""
    # Running text puts a space after its punctuation; a table does not.
    divider = re.compile(re.escape(separator) + ("(?! )" if separator == "," else ""))
    whole_rows = sum(len(divider.findall(line)) >= width - 1 for line in record.splitlines())
    return width > 1 and whole_rows > 1
