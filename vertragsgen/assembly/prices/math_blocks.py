"""Formulas on display, broken so that they fit the page."""

from collections.abc import Iterable, Iterator

from vertragsgen.document.blocks import Formula
from vertragsgen.document.math import (
    Brackets,
    Figure,
    Fraction,
    MathPart,
    MathRow,
    Operator,
    Symbol,
)

# In digits, with room for the indent of a numbered paragraph.
_WIDTH = 76
_BREAKS_BEFORE = (Operator("+"), Operator("−"), Operator("="), Operator("≈"))


def formula_block(rows: Iterable[MathRow]) -> Formula:
    return Formula(tuple(line for row in rows for line in _broken(row)))


def _width(part: MathPart) -> int:
    match part:
        case Symbol():
            return 3 * len(part.name) // 2 + len(part.subscript) + 1
        case Figure():
            return len(part.text)
        case Operator():
            return 3
        case Brackets():
            return sum(map(_width, part.content)) + 2
        case Fraction():
            return max(sum(map(_width, part.numerator)), sum(map(_width, part.denominator))) + 1


def _broken(row: MathRow) -> Iterator[MathRow]:
    if sum(map(_width, row)) <= _WIDTH:
        yield row
        return
    pieces: list[list[MathPart]] = [[]]
    for part in _opened(row):
        if part in _BREAKS_BEFORE and pieces[-1]:
            pieces.append([])
        pieces[-1].append(part)
    line: list[MathPart] = []
    for piece in pieces:
        if len(line) > 1 and sum(map(_width, line + piece)) > _WIDTH:
            yield tuple(line)
            line = []
        line += piece
    yield tuple(line)


def _opened(row: MathRow) -> Iterator[MathPart]:
    """Brackets too wide for a line become plain signs, between which the line can break."""
    for part in row:
        if isinstance(part, Brackets) and _width(part) > _WIDTH - 16:
            yield from (Figure("("), *_opened(part.content), Figure(")"))
        else:
            yield part
