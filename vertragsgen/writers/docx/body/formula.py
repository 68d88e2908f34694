"""Formulas as Office Math, which Word's equation editor can change."""

from functools import lru_cache
from itertools import pairwise

from msgspec import Struct
from msgspec.structs import replace

from vertragsgen.document import math
from vertragsgen.document.math import Brackets, Figure, Fraction, MathRow, Operator, Symbol
from vertragsgen.writers.docx.markup import escape

_FONT = '<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr>'
_CHARACTER_MM, _OPERATOR_MM = 2.1, 3.6
"""LibreOffice sets every formula in 12 points."""


class _Term(Struct, frozen=True):
    """What stays on one line: an operand and the operator before it."""

    sign: str
    xml: str
    width: float


@lru_cache(maxsize=256)
def equations(row: MathRow, room_mm: float) -> tuple[str, ...]:
    """The row as the contents of paragraphs. LibreOffice would let a long one run off the page."""
    lines = [_row(row)] if _width(row) <= room_mm else _broken(row, room_mm)
    layout = '<m:oMathParaPr><m:jc m:val="left"/></m:oMathParaPr>'
    return tuple(f"<m:oMathPara>{layout}<m:oMath>{xml}</m:oMath></m:oMathPara>" for xml in lines)


def _broken(row: MathRow, room: float) -> list[str]:
    lines: list[str] = []
    left = 0.0
    for term in _terms(row, room):
        if not lines or term.width > left:
            lines.append(_text(" ") if term.sign else "")
            left = room
        lines[-1] += term.sign + term.xml
        left -= term.width
    return lines


def _terms(row: MathRow, room: float) -> list[_Term]:
    """Products stay together unless they are too wide. Wide brackets are opened up."""
    terms = []
    for summand in _split(row, "=≈+−;"):
        for piece in [summand] if _width(summand) <= room else _split(summand, "×"):
            signed = isinstance(piece[0], Operator)
            sign, operand = _part(piece[0]) if signed else "", piece[signed:]
            match operand:
                case (Brackets(content),) if _width(piece) > room:
                    inner = _terms(content, room - 2 * _OPERATOR_MM)
                    if len(inner) > 2 and "<m:f>" not in inner[0].xml:
                        # The bracket grows with what it holds, so it should hold a fraction.
                        a, b = inner[:2]
                        inner[:2] = [_Term(a.sign, a.xml + b.sign + b.xml, a.width + b.width)]
                    first = (_text(" ") + inner[0].sign if inner[0].sign else "") + inner[0].xml
                    inner[0] = _Term(sign, _half("end", first), inner[0].width + 2 * _OPERATOR_MM)
                    inner[-1] = replace(inner[-1], xml=_half("beg", inner[-1].xml))
                    terms += inner
                case _:
                    terms.append(_Term(sign, _row(operand), _width(piece)))
    return terms or [_Term("", _row(()), 0)]


def _split(row: MathRow, signs: str) -> list[MathRow]:
    cuts = [at for at, part in enumerate(row) if isinstance(part, Operator) and part.sign in signs]
    return [row[start:end] for start, end in pairwise([0, *cuts, len(row)]) if start < end]


def _half(without: str, xml: str) -> str:
    return f'<m:d><m:dPr><m:{without}Chr m:val=""/></m:dPr><m:e>{xml}</m:e></m:d>'


def _width(row: MathRow) -> float:
    width = 0.0
    for part in row:
        match part:
            case Symbol():
                width += _CHARACTER_MM * (1.3 * len(part.name) + 0.6 * len(part.subscript))
            case Figure():
                width += _CHARACTER_MM * len(part.text)
            case Operator():
                width += _OPERATOR_MM
            case Brackets():
                width += _OPERATOR_MM + _width(part.content)
            case Fraction():
                width += _CHARACTER_MM + max(_width(part.numerator), _width(part.denominator))
    return width


def _row(row: MathRow) -> str:
    # LibreOffice prints "¿" for a missing operand, as on a line that begins with "=".
    parts = []
    after_operand = False
    for part in row:
        is_operand = not isinstance(part, Operator)
        parts.append(_part(part) if is_operand or after_operand else _text(" ") + _part(part))
        after_operand = is_operand
    return "".join(parts) + ("" if after_operand else _text(" "))


def _part(part: math.MathPart) -> str:
    match part:
        case Symbol(name, ""):
            return _text(name)
        case Symbol(name, subscript):
            return f"<m:sSub><m:e>{_text(name)}</m:e><m:sub>{_text(subscript)}</m:sub></m:sSub>"
        case Figure():
            return _text(part.text)
        case Operator(";"):
            return _text("; ")
        case Operator():
            return f"<m:r>{_FONT}<m:t>{escape(part.sign)}</m:t></m:r>"
        case Brackets():
            return f"<m:d><m:e>{_row(part.content)}</m:e></m:d>"
        case Fraction():
            above, below = _row(part.numerator), _row(part.denominator)
            return f"<m:f><m:num>{above}</m:num><m:den>{below}</m:den></m:f>"


def _text(text: str) -> str:
    """Upright, and spaced as typed: as mathematics, a decimal comma would get a gap after it."""
    return f'<m:r><m:rPr><m:nor/></m:rPr><m:t xml:space="preserve">{escape(text)}</m:t></m:r>'
