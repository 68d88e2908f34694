"""Renders formulas as Office Math, which Word's equation editor can change."""

from functools import lru_cache
from itertools import pairwise

from msgspec import Struct
from msgspec.structs import replace

from vertragsgen.document import math
from vertragsgen.document.math import Brackets, Figure, Fraction, MathRow, Operator, Symbol
from vertragsgen.writers.docx.markup import escape

_FONT = '<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr>'
_CHARACTER_MM, _OPERATOR_MM = 2.1, 3.6
"""Widths at 12 points, the size in which LibreOffice sets every formula."""


class _MathTerm(Struct, frozen=True):
    """An operand and the operator before it, which stay on one line."""

    sign: str
    xml: str
    width: float


@lru_cache(maxsize=256)
def render_equations(row: MathRow, max_mm: float) -> tuple[str, ...]:
    """Render a row as one equation for each line, since LibreOffice does not wrap them."""
    lines = [_render_row(row)] if _measure(row) <= max_mm else _wrap(row, max_mm)
    layout = '<m:oMathParaPr><m:jc m:val="left"/></m:oMathParaPr>'
    return tuple(f"<m:oMathPara>{layout}<m:oMath>{xml}</m:oMath></m:oMathPara>" for xml in lines)


def _wrap(row: MathRow, limit: float) -> list[str]:
    lines: list[str] = []
    left = 0.0
    for term in _split_terms(row, limit):
        if not lines or term.width > left:
            lines.append(_text(" ") if term.sign else "")
            left = limit
        lines[-1] += term.sign + term.xml
        left -= term.width
    return lines


def _split_terms(row: MathRow, limit: float) -> list[_MathTerm]:
    """Split a row into terms. Products and brackets are split only if they are too wide."""
    terms = []
    for summand in _split(row, "=≈+−;"):
        for piece in [summand] if _measure(summand) <= limit else _split(summand, "×"):
            signed = isinstance(piece[0], Operator)
            sign, operand = _render_part(piece[0]) if signed else "", piece[signed:]
            match operand:
                case (Brackets(content),) if _measure(piece) > limit:
                    inner = _split_terms(content, limit - 2 * _OPERATOR_MM)
                    if len(inner) > 2 and "<m:f>" not in inner[0].xml:
                        # The bracket grows with what it holds, so it should hold a fraction.
                        a, b = inner[:2]
                        inner[:2] = [_MathTerm(a.sign, a.xml + b.sign + b.xml, a.width + b.width)]
                    first = (_text(" ") + inner[0].sign if inner[0].sign else "") + inner[0].xml
                    width = inner[0].width + 2 * _OPERATOR_MM
                    inner[0] = _MathTerm(sign, _half_bracket("end", first), width)
                    inner[-1] = replace(inner[-1], xml=_half_bracket("beg", inner[-1].xml))
                    terms += inner
                case _:
                    terms.append(_MathTerm(sign, _render_row(operand), _measure(piece)))
    return terms or [_MathTerm("", _render_row(()), 0)]


def _split(row: MathRow, signs: str) -> list[MathRow]:
    cuts = [at for at, part in enumerate(row) if isinstance(part, Operator) and part.sign in signs]
    return [row[start:end] for start, end in pairwise([0, *cuts, len(row)]) if start < end]


def _half_bracket(without: str, xml: str) -> str:
    return f'<m:d><m:dPr><m:{without}Chr m:val=""/></m:dPr><m:e>{xml}</m:e></m:d>'


def _measure(row: MathRow) -> float:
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
                width += _OPERATOR_MM + _measure(part.content)
            case Fraction():
                width += _CHARACTER_MM + max(_measure(part.numerator), _measure(part.denominator))
    return width


def _render_row(row: MathRow) -> str:
    # LibreOffice prints "¿" for a missing operand, as on a line that begins with "=".
    parts = []
    after_operand = False
    for part in row:
        is_operand = not isinstance(part, Operator)
        filler = "" if is_operand or after_operand else _text(" ")
        parts.append(filler + _render_part(part))
        after_operand = is_operand
    return "".join(parts) + ("" if after_operand else _text(" "))


def _render_part(part: math.MathPart) -> str:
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
            return f"<m:d><m:e>{_render_row(part.content)}</m:e></m:d>"
        case Fraction():
            above, below = _render_row(part.numerator), _render_row(part.denominator)
            return f"<m:f><m:num>{above}</m:num><m:den>{below}</m:den></m:f>"


def _text(text: str) -> str:
    """Render upright text, spaced as typed. As math, a decimal comma would get a gap after it."""
    return f'<m:r><m:rPr><m:nor/></m:rPr><m:t xml:space="preserve">{escape(text)}</m:t></m:r>'
