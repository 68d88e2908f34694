"""Formulas as Office Math, which Word's equation editor can change."""

from functools import lru_cache

from vertragsgen.document.math import (
    Brackets,
    Figure,
    Fraction,
    MathPart,
    MathRow,
    Operator,
    Symbol,
)
from vertragsgen.writers.docx.markup import escape

_FONT = '<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr>'


@lru_cache(maxsize=256)
def equation(row: MathRow) -> str:
    """One line on display, as the content of a paragraph."""
    return (
        '<m:oMathPara><m:oMathParaPr><m:jc m:val="left"/></m:oMathParaPr>'
        f"<m:oMath>{_row(row)}</m:oMath></m:oMathPara>"
    )


def _row(row: MathRow) -> str:
    # LibreOffice prints "¿" for a missing operand, as on a line that begins with "=".
    parts = []
    after_operand = False
    for part in row:
        is_operand = not isinstance(part, Operator)
        parts.append(_part(part) if is_operand or after_operand else _text(" ") + _part(part))
        after_operand = is_operand
    return "".join(parts) + ("" if after_operand else _text(" "))


def _part(part: MathPart) -> str:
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
