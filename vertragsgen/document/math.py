"""The parts of a typeset formula."""

from msgspec import Struct


class Symbol(Struct, frozen=True):
    """A name such as AP, with an optional subscript such as 0 or "alt"."""

    name: str
    subscript: str = ""


class Figure(Struct, frozen=True):
    """Upright text: a formatted number, perhaps with its unit, or a function's name."""

    text: str


class Operator(Struct, frozen=True):
    """One of = ≈ + − × and the separator ;"""

    sign: str


class Fraction(Struct, frozen=True):
    numerator: "MathRow"
    denominator: "MathRow"


class Brackets(Struct, frozen=True):
    content: "MathRow"


MathPart = Symbol | Figure | Operator | Fraction | Brackets
MathRow = tuple[MathPart, ...]


def linear(row: MathRow) -> str:
    """Write a formula on one line, as a pocket calculator or a screen reader takes it."""
    return "".join(map(_linear, row)).strip()


def _linear(part: MathPart) -> str:
    match part:
        case Symbol():
            joint = "_" if part.subscript and not part.subscript.isdigit() else ""
            return f"{part.name}{joint}{part.subscript}"
        case Figure():
            return part.text
        case Operator():
            return "; " if part.sign == ";" else f" {part.sign} "
        case Brackets():
            return f"({linear(part.content)})"
        case Fraction():
            return f"{_operand(part.numerator)} / {_operand(part.denominator)}"


def _operand(row: MathRow) -> str:
    single = len(row) == 1 and not isinstance(row[0], Fraction)
    return linear(row) if single else f"({linear(row)})"
