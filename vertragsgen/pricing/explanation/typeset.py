"""Formulas as they are printed, from the same expressions that are computed."""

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
    Expression,
    Group,
    Name,
    Number,
    Product,
    Sum,
    evaluate,
)
from vertragsgen.german.numbers import format_number, with_unit
from vertragsgen.pricing.adjustment import Step
from vertragsgen.pricing.escalation import Escalation, When
from vertragsgen.pricing.units import Unit

EQUALS, ABOUT, TIMES = Operator("="), Operator("≈"), Operator("×")
CAP = "max"


def symbol(name: str, when: When | str = "neu") -> Symbol:
    """What follows an underscore is set as a subscript."""
    stem, _, subscript = name.partition("_")
    mark = {"neu": "", "basis": "0"}.get(when, when)
    return Symbol(stem, ",".join(filter(None, (subscript, mark))))


def math_row(expression: Expression, escalation: Escalation) -> MathRow:
    return tuple(_parts(expression, escalation))


def _parts(expression: Expression, escalation: Escalation) -> Iterator[MathPart]:
    match expression:
        case Number(value):
            figure = Figure(format_number(value))
            yield Brackets((figure,)) if value < 0 else figure
        case Name(name):
            yield symbol(escalation.meanings[name].symbol, escalation.meanings[name].when)
        case Group(inner):
            yield Brackets(math_row(inner, escalation))
        case Call(function, arguments):
            joined = [p for a in arguments for p in (Operator(";"), *_parts(a, escalation))]
            yield from (Figure(function), Brackets(tuple(joined[1:])))
        case Sum(terms):
            for number, (sign, term) in enumerate(terms):
                if number or sign == "-":
                    yield Operator("+" if sign == "+" else "−")
                yield from _parts(term, escalation)
        case Product(factors):
            rows: list[MathRow] = []
            for operator, factor in factors:
                row = math_row(factor, escalation)
                rows.append(row if operator == "*" else (Fraction(_bare(rows.pop()), _bare(row)),))
            yield from [part for row in rows for part in (TIMES, *row)][1:]


def _bare(row: MathRow) -> MathRow:
    """The bar of a fraction is bracket enough."""
    return row[0].content if len(row) == 1 and isinstance(row[0], Brackets) else row


def formula_rows(escalation: Escalation) -> Iterator[MathRow]:
    """The formula, and its cap where it has one."""
    for expression, when in zip(escalation.expressions, ("neu", CAP), strict=False):
        yield symbol(escalation.symbol, when), EQUALS, *math_row(expression, escalation)


def worked_rows(step: Step, unit: Unit) -> Iterator[tuple[MathRow, ...]]:
    """The formula with the numbers put in, row by row down to the price; then the cap."""

    def worked(when: str, stages: tuple[Expression, ...], result: Decimal) -> tuple[MathRow, ...]:
        rows: list[MathRow] = []
        before = None
        for stage in map(step.with_numbers, stages):
            value = evaluate(stage, {})
            sign = EQUALS if before in (None, value) else ABOUT
            rows.append((sign, *math_row(stage, step.escalation)))
            before = value
        price = Figure(with_unit(format_number(result), unit.text))
        rows[-1] += (EQUALS if before == result else ABOUT, price)
        return (symbol(step.escalation.symbol, when), *rows[0]), *rows[1:]

    yield worked("neu", step.outcome.stages, step.outcome.by_formula)
    if step.outcome.cap is not None:
        yield worked(CAP, step.escalation.expressions[1:], step.outcome.cap)
