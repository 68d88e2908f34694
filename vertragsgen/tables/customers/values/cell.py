"""Reads one cell as the kind of value that its field takes, or objects."""

import re

from vertragsgen.german.text import clean
from vertragsgen.inputs.fields import read_yes_no
from vertragsgen.tables.cells import ERROR_CELL, ERROR_TEXT, Cell, Nested, Unreadable
from vertragsgen.tables.customers.headings import Target
from vertragsgen.tables.customers.values.dates import read_date_cell
from vertragsgen.tables.customers.values.numbers import read_number_cell
from vertragsgen.tables.customers.values.spellings import Spellings
from vertragsgen.tables.customers.values.texts import read_text_cell

_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')
_BETWEEN_CHOICES = re.compile(r"[,;|+\n]| und ")


def read_cell(cell: Cell, target: Target, spellings: Spellings) -> object | None:
    """None for a cell that only looks filled."""
    if isinstance(cell, Unreadable):
        raise cell.error()
    if isinstance(cell, Nested):
        return cell.value
    if isinstance(cell, str):
        if not clean(cell):
            return None
        if ERROR_TEXT.fullmatch(cell):
            raise ERROR_CELL.error()
        if kept := _KEPT_AS_TEXT.fullmatch(cell):
            return read_cell(kept[1], target, spellings)
    if target.kind == "number":
        return read_number_cell(cell, target, spellings)
    if target.kind == "date":
        return read_date_cell(cell, target.field, spellings)
    if target.kind == "yes_no":
        return "ja" if read_yes_no(cell) else "nein"
    text = read_text_cell(cell, target)
    if target.kind == "text" or text is None:
        return text
    entries = _BETWEEN_CHOICES.split(text) if target.kind == "choices" else text.split("\n")
    return [entry.strip() for entry in entries if entry.strip()] or [text]
