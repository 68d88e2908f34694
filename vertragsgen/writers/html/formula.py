"""Renders formulas as MathML."""

from collections.abc import Iterator
from typing import assert_never

from markupsafe import Markup

from vertragsgen.document.math import Brackets, Figure, Fraction, MathRow, Operator, Symbol, linear
from vertragsgen.writers.html.markup import element

_BREAK_BEFORE = frozenset("=≈+−")


def render_equation(row: MathRow) -> Markup:
    """Render one row as a series of terms, between which the stylesheet wraps the line.

    Browsers do not wrap a formula themselves, and would cut a long one off in print.
    """
    terms: list[list[Markup]] = [[]]
    for html, starts_term in _render_parts(row):
        if starts_term and terms[-1]:
            terms.append([])
        terms[-1].append(html)
    rows, text = (element("mrow", *term) for term in terms), linear(row)
    return element("math", *rows, displaystyle="true", alttext=text, aria_label=text)


def _render_parts(row: MathRow) -> Iterator[tuple[Markup, bool]]:
    """Yield each element, and whether a line may begin with it. Brackets are not nested."""
    for part in row:
        match part:
            case Symbol():
                html = element("mi", part.name, mathvariant="normal")
                if part.subscript:
                    html = element("msub", html, element("mtext", part.subscript))
                yield html, False
            case Figure():
                # Next to an <mtext>, an operator would lose its spacing.
                tag = "mn" if any(map(str.isdigit, part.text)) else "mi"
                yield element(tag, part.text), False
            case Operator():
                yield element("mo", part.sign, form="infix"), part.sign in _BREAK_BEFORE
            case Brackets():
                yield element("mo", "(", form="prefix", stretchy="false"), False
                yield from _render_parts(part.content)
                yield element("mo", ")", form="postfix", stretchy="false"), False
            case Fraction():
                yield element("mfrac", *map(_render_row, (part.numerator, part.denominator))), False
            case _:
                assert_never(part)


def _render_row(row: MathRow) -> Markup:
    return element("mrow", *(html for html, _ in _render_parts(row)))
