"""Parses and computes formulas such as `AP0 * (0,3 + 0,7 * B / B0)`, with `min` and `max`."""

import re
from collections.abc import Callable, Iterator, Mapping
from decimal import Context, Decimal
from functools import lru_cache
from typing import Annotated, Literal

from msgspec import Struct
from pydantic import PlainValidator

from vertragsgen import limits
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.german.numbers import ARITHMETIC, parse_number
from vertragsgen.inputs.fields import read_text


class Constant(Struct, frozen=True):
    value: Decimal

    def __str__(self) -> str:
        return f"{self.value:f}".replace(".", ",")


class Variable(Struct, frozen=True):
    name: str

    def __str__(self) -> str:
        return self.name


class Sum(Struct, frozen=True):
    terms: tuple[tuple[Literal["+", "-"], "Expression"], ...]

    def __str__(self) -> str:
        return " ".join(f"{sign} {term}" for sign, term in self.terms).removeprefix("+ ")


class Product(Struct, frozen=True):
    factors: tuple[tuple[Literal["*", "/"], "Expression"], ...]

    def __str__(self) -> str:
        return " ".join(f"{sign} {factor}" for sign, factor in self.factors).removeprefix("* ")


class Parentheses(Struct, frozen=True):
    """An expression in brackets. They are kept to print the formula as it was written."""

    inner: "Expression"

    def __str__(self) -> str:
        return f"({self.inner})"


class Call(Struct, frozen=True):
    function: Literal["min", "max"]
    arguments: tuple["Expression", ...]

    def __str__(self) -> str:
        return f"{self.function}({'; '.join(map(str, self.arguments))})"


Expression = Constant | Variable | Sum | Product | Parentheses | Call
Values = Mapping[str, Decimal]

_SIGNS = str.maketrans("×·∙⋅∗÷−–[]₀", "*****/--()0")
_TOKEN = re.compile(r"[0-9]+(?:[.,][0-9]+)*|[^\W\d]\w*(?:\.\w+)*|\S")
_ALLOWED = "Erlaubt sind Zahlen, Namen, + - * /, Klammern, min(a; b) und max(a; b)."
_MENDS = {
    "=": "Schreiben Sie nur, was rechts vom Gleichheitszeichen steht.",
    "%": "Schreiben Sie einen Anteil als Dezimalzahl: 0,85 statt 85 %.",
    "x": "Schreiben Sie * für „mal“.",
    ",": "Trennen Sie Werte mit „;“, und schreiben Sie Zahlen ohne Leerzeichen.",
}
_WITHOUT_GUARD_DIGITS = Context(prec=ARITHMETIC.prec - 15)


@lru_cache(maxsize=1024)
def parse_formula(text: str) -> Expression:
    return _FormulaParser(text).parse()


FormulaField = Annotated[Expression, PlainValidator(lambda given: parse_formula(read_text(given)))]
"""The type of a formula in a model. `str` turns a parsed formula back into text."""


def walk(expression: Expression) -> Iterator[Expression]:
    """Yield `expression` and everything within it, in reading order."""
    yield expression
    match expression:
        case Sum(signed) | Product(signed):
            for _, operand in signed:
                yield from walk(operand)
        case Parentheses(inner):
            yield from walk(inner)
        case Call(_, arguments):
            for argument in arguments:
                yield from walk(argument)


def list_names(expression: Expression) -> tuple[str, ...]:
    """List each name once, in reading order."""
    return tuple(dict.fromkeys(p.name for p in walk(expression) if isinstance(p, Variable)))


def map_operands(expression: Expression, change: Callable[[Expression], Expression]) -> Expression:
    """Copy `expression` with `change` applied to each of its operands."""
    match expression:
        case Sum(terms):
            return Sum(tuple((sign, change(term)) for sign, term in terms))
        case Product(factors):
            return Product(tuple((sign, change(factor)) for sign, factor in factors))
        case Parentheses(inner):
            return Parentheses(change(inner))
        case Call(function, arguments):
            return Call(function, tuple(map(change, arguments)))
    return expression


def list_needed_names(expression: Expression) -> tuple[str, ...]:
    """List the names that need a value, which those with the weight 0 do not."""

    def drop_zero_terms(part: Expression) -> Expression:
        return Constant(Decimal(0)) if is_zero_term(part) else map_operands(part, drop_zero_terms)

    return list_names(drop_zero_terms(expression))


def evaluate(expression: Expression, values: Values) -> Decimal:
    """Compute the unrounded result. A division by zero or a missing name is a BadValueError."""
    return drop_guard_digits(compute(expression, values))


def drop_guard_digits(value: Decimal) -> Decimal:
    """Drop the guard digits, so that 0,015 / 9 * 3 is the exact tie that rounds up."""
    return _WITHOUT_GUARD_DIGITS.plus(value)


def compute(expression: Expression, values: Values) -> Decimal:
    """Compute like `evaluate`, but keep the guard digits for further arithmetic."""
    match expression:
        case Constant(value):
            return value
        case Variable(name):
            if name not in values:
                raise BadValueError(f"{quoted(name)} hat keinen Wert.", "Prüfen Sie den Namen.")
            return values[name]
        case Parentheses(inner):
            return compute(inner, values)
        case Call(function, arguments):
            return (min if function == "min" else max)(compute(a, values) for a in arguments)
        case Sum(terms):
            total = Decimal(0)
            for sign, term in terms:
                step = ARITHMETIC.add if sign == "+" else ARITHMETIC.subtract
                total = step(total, compute(term, values))
            return total
        case Product():
            return _compute_product(expression, values)


def is_zero_term(expression: Expression) -> bool:
    """Tell whether this is a product with the factor 0, whose names need no values."""
    return isinstance(expression, Product) and ("*", Constant(Decimal(0))) in expression.factors


def _compute_product(product: Product, values: Values) -> Decimal:
    if is_zero_term(product):
        return Decimal(0)
    result = Decimal(1)
    for sign, factor in product.factors:
        value = compute(factor, values)
        if sign == "/" and not value:
            text = f"Die Formel teilt durch null: {quoted(factor)} ist 0."
            raise BadValueError(text, "Prüfen Sie diesen Wert.", "formel-ergebnis")
        result = (ARITHMETIC.multiply if sign == "*" else ARITHMETIC.divide)(result, value)
        if result and result.adjusted() >= 2 * limits.NUMBER_DIGITS:
            text = f"Das Ergebnis von {quoted(product)} ist zu groß."
            raise BadValueError(text, "Prüfen Sie die Formel und ihre Werte.", "grenze")
    return result


class _FormulaParser:
    def __init__(self, text: str) -> None:
        self._text = text
        self._tokens: list[str] = _TOKEN.findall(text.translate(_SIGNS))[::-1]

    def parse(self) -> Expression:
        if len(self._tokens) > limits.FORMULA_TOKENS:
            mend = f"Erlaubt sind {limits.FORMULA_TOKENS} Zahlen, Namen und Rechenzeichen."
            raise BadValueError("Die Formel ist zu lang.", mend, "grenze")
        expression = self._parse_sum(0)
        if self._tokens:
            raise self._make_error("ein Rechenzeichen")
        return expression

    def _accept(self, *tokens: str) -> str | None:
        return self._tokens.pop() if self._tokens and self._tokens[-1] in tokens else None

    def _parse_sum(self, depth: int) -> Expression:
        if depth > limits.NESTING:
            mend = f"Erlaubt sind {limits.NESTING} Klammern ineinander."
            raise BadValueError("Die Formel ist zu tief verschachtelt.", mend, "grenze")
        terms: list[tuple[Literal["+", "-"], Expression]] = []
        while (sign := self._accept("+", "-")) or not terms:
            terms.append(("-" if sign == "-" else "+", self._parse_product(depth)))
        return terms[0][1] if len(terms) == 1 and terms[0][0] == "+" else Sum(tuple(terms))

    def _parse_product(self, depth: int) -> Expression:
        factors: list[tuple[Literal["*", "/"], Expression]] = [("*", self._parse_operand(depth))]
        while sign := self._accept("*", "/"):
            factors.append(("/" if sign == "/" else "*", self._parse_operand(depth)))
        return factors[0][1] if len(factors) == 1 else Product(tuple(factors))

    def _parse_operand(self, depth: int) -> Expression:
        if self._accept("("):
            group = Parentheses(self._parse_sum(depth + 1))
            self._expect(")")
            return group
        if function := self._accept("min", "max"):
            self._expect("(")
            arguments = [self._parse_sum(depth + 1)]
            while self._accept(";"):
                arguments.append(self._parse_sum(depth + 1))
            self._expect(")" if len(arguments) > 1 else ";")
            return Call("min" if function == "min" else "max", tuple(arguments))
        first = self._tokens[-1][0] if self._tokens else ""
        if first.isascii() and first.isdigit():
            return Constant(parse_number(self._tokens.pop()))
        if first.isalpha():
            return Variable(self._tokens.pop())
        raise self._make_error("eine Zahl, ein Name oder „(“")

    def _expect(self, token: str) -> None:
        if not self._accept(token):
            raise self._make_error(f"„{token}“")

    def _make_error(self, expected: str) -> BadValueError:
        place = f"Vor {quoted(self._tokens[-1])}" if self._tokens else "Am Ende"
        text = f"Die Formel {quoted(self._text)} ist nicht lesbar: {place} fehlt {expected}."
        mend = _MENDS.get(self._tokens[-1] if self._tokens else "", _ALLOWED)
        return BadValueError(text, mend, "syntax")
