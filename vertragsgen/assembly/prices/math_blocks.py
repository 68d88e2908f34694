"""Renders displayed formulas, wrapped to fit the page."""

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


def render_math(rows: Iterable[MathRow]) -> Formula:
    return Formula(tuple(line for row in rows for line in _wrap_row(row)))


def _estimate_width(row: Iterable[MathPart]) -> int:
    return sum(map(_estimate_part_width, row))


def _estimate_part_width(part: MathPart) -> int:
    match part:
        case Symbol():
            return 3 * len(part.name) // 2 + len(part.subscript) + 1
        case Figure():
            return len(part.text)
        case Operator():
            return 3
        case Brackets():
            return _estimate_width(part.content) + 2
        case Fraction():
            return max(_estimate_width(part.numerator), _estimate_width(part.denominator)) + 1


def _wrap_row(row: MathRow) -> Iterator[MathRow]:
    if _estimate_width(row) <= _WIDTH:
        yield row
        return
    pieces: list[list[MathPart]] = [[]]
    for part in _flatten_wide_brackets(row):
        if part in _BREAKS_BEFORE and pieces[-1]:
            pieces.append([])
        pieces[-1].append(part)
    line: list[MathPart] = []
    for piece in pieces:
        if len(line) > 1 and _estimate_width(line + piece) > _WIDTH:
            yield tuple(line)
            line = []
        line += piece
    yield tuple(line)


def _flatten_wide_brackets(row: MathRow) -> Iterator[MathPart]:
    """Turn brackets that are too wide for a line into plain signs, so that it can wrap inside."""
    for part in row:
        if isinstance(part, Brackets) and _estimate_part_width(part) > _WIDTH - 16:
            yield from (Figure("("), *_flatten_wide_brackets(part.content), Figure(")"))
        else:
            yield part
