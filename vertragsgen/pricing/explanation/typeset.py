"""Typesets formulas from the same expressions that are computed."""

from collections.abc import Iterator
from decimal import Decimal

from vertragsgen.document.math import (
    Brackets,
    Figure,
    Fraction,
    MathPart,
    MathRow,
    Operator,
    Symbol,
)
from vertragsgen.expressions.formula import (
    Call,
    Constant,
    Expression,
    Parentheses,
    Product,
    Sum,
    Variable,
    evaluate,
)
from vertragsgen.german.numbers import append_unit, format_number
from vertragsgen.pricing.adjustment import PriceStep
from vertragsgen.pricing.escalation import Escalation, When
from vertragsgen.pricing.units import Unit

EQUALS, ABOUT, TIMES = Operator("="), Operator("≈"), Operator("×")
CAP = "max"


def typeset_symbol(name: str, when: When | str = "neu") -> Symbol:
    """Typeset a name. What follows an underscore becomes a subscript."""
    stem, _, subscript = name.partition("_")
    mark = {"neu": "", "basis": "0"}.get(when, when)
    return Symbol(stem, ",".join(filter(None, (subscript, mark))))


def _typeset_row(expression: Expression, escalation: Escalation) -> MathRow:
    return tuple(_typeset_parts(expression, escalation))


def _typeset_parts(expression: Expression, escalation: Escalation) -> Iterator[MathPart]:
    match expression:
        case Constant(value):
            figure = Figure(format_number(value))
            yield Brackets((figure,)) if value < 0 else figure
        case Variable(name):
            yield typeset_symbol(escalation.refs[name].symbol, escalation.refs[name].when)
        case Parentheses(inner):
            yield Brackets(_typeset_row(inner, escalation))
        case Call(function, arguments):
            joined = [p for a in arguments for p in (Operator(";"), *_typeset_parts(a, escalation))]
            yield from (Figure(function), Brackets(tuple(joined[1:])))
        case Sum(terms):
            for number, (sign, term) in enumerate(terms):
                if number or sign == "-":
                    yield Operator("+" if sign == "+" else "−")
                yield from _typeset_parts(term, escalation)
        case Product(factors):
            rows: list[MathRow] = []
            for operator, factor in factors:
                row = _typeset_row(factor, escalation)
                if operator == "/":
                    row = (Fraction(_strip_brackets(rows.pop()), _strip_brackets(row)),)
                rows.append(row)
            yield from [part for row in rows for part in (TIMES, *row)][1:]


def _strip_brackets(row: MathRow) -> MathRow:
    """Drop the outer brackets, which the bar of a fraction makes needless."""
    return row[0].content if len(row) == 1 and isinstance(row[0], Brackets) else row


def typeset_formula(escalation: Escalation) -> Iterator[MathRow]:
    """Yield a row for the formula, and one for its cap if it has one."""
    for expression, when in zip(escalation.expressions, ("neu", CAP), strict=False):
        yield typeset_symbol(escalation.symbol, when), EQUALS, *_typeset_row(expression, escalation)


def typeset_calculation(step: PriceStep, unit: Unit) -> Iterator[tuple[MathRow, ...]]:
    """Yield the rows that lead from the formula in numbers to the price; then those of the cap."""

    def typeset(when: str, stages: tuple[Expression, ...], result: Decimal) -> tuple[MathRow, ...]:
        rows: list[MathRow] = []
        before = None
        for stage in map(step.substitute, stages):
            value = evaluate(stage, {})
            sign = EQUALS if before in (None, value) else ABOUT
            rows.append((sign, *_typeset_row(stage, step.escalation)))
            before = value
        price = Figure(append_unit(format_number(result), unit.text))
        rows[-1] += (EQUALS if before == result else ABOUT, price)
        return (typeset_symbol(step.escalation.symbol, when), *rows[0]), *rows[1:]

    yield typeset("neu", step.result.stages, step.result.by_formula)
    if step.result.cap is not None:
        yield typeset(CAP, step.escalation.expressions[1:], step.result.cap)
