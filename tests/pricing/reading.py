"""Reads printed prices back as a customer with a pocket calculator would."""

import ast
import operator
import re
from fractions import Fraction
from math import floor

from vertragsgen.document.blocks import Chart, Formula, Heading, Paragraph, Table
from vertragsgen.document.inline import plain
from vertragsgen.document.math import linear

_OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}
_AS_PYTHON = str.maketrans({".": "", ",": ".", ";": ",", "×": "*", "−": "-"})
_RESULT = re.compile(r"([\d.]+(?:,\d+)?)\s(?:€|ct)")


def calculate(printed):
    """Exactly, and with nothing of the product's own arithmetic."""
    text = printed.translate(_AS_PYTHON).strip()

    def value(node):
        if isinstance(node, ast.BinOp):
            return _OPERATORS[type(node.op)](value(node.left), value(node.right))
        if isinstance(node, ast.UnaryOp):
            return value(node.operand) * (-1 if isinstance(node.op, ast.USub) else 1)
        if isinstance(node, ast.Call):
            return {"min": min, "max": max}[node.func.id](map(value, node.args))
        return Fraction(ast.get_source_segment(text, node))

    return value(ast.parse(text, mode="eval").body)


def half_up(value, places=2):
    return Fraction(floor(value * 10**places + Fraction(1, 2)), 10**places)


def worked_formulas(blocks):
    """Of each formula with numbers put in: the values of its stages, and the printed price."""
    for block in blocks:
        if isinstance(block, Formula):
            _, *stages, last = re.split("[=≈]", " ".join(map(linear, block.rows)))
            if result := _RESULT.match(last.strip()):
                yield [calculate(stage) for stage in stages], result[1]


def blocks_of(document):
    return [*document.blocks, *(block for annex in document.annexes for block in annex.blocks)]


def text_of(blocks):
    """A line for each paragraph, formula and table row, with plain spaces."""
    return "\n".join(line for block in blocks for line in _lines(block)).replace("\xa0", " ")


def _lines(block):
    if isinstance(block, Paragraph | Heading):
        yield plain(block.content)
    elif isinstance(block, Table):
        for cells in (block.head or (), *(row.cells for row in block.rows)):
            yield " | ".join(map(plain, cells))
    elif isinstance(block, Formula):
        yield " ".join(map(linear, block.rows))
    elif isinstance(block, Chart):
        yield "; ".join(f"{point.day_label} {point.value_label}" for point in block.points)
