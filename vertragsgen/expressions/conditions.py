"""Parses and evaluates conditions such as `endschaft=ausbau und nicht verbraucher`."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from typing import Annotated, Literal

from msgspec import Struct
from pydantic import PlainValidator

from vertragsgen import limits
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.inputs.fields import read_text


class Atom(Struct, frozen=True):
    """The simplest condition: an option with a value, a yes/no option, or a fact."""

    name: str
    value: str | None = None

    def __str__(self) -> str:
        return f"{self.name}={self.value}" if self.value else self.name


class Not(Struct, frozen=True):
    operand: "Condition"

    def __str__(self) -> str:
        return f"nicht {_format_operand(self.operand)}"


class Junction(Struct, frozen=True):
    """Several conditions joined by "und" or by "oder"."""

    word: Literal["und", "oder"]
    operands: tuple["Condition", ...]

    def __str__(self) -> str:
        return f" {self.word} ".join(map(_format_operand, self.operands))


Condition = Atom | Not | Junction


def _format_operand(condition: Condition) -> str:
    return f"({condition})" if isinstance(condition, Junction) else str(condition)


def holds(condition: Condition, is_true: Callable[[Atom], bool]) -> bool:
    if isinstance(condition, Atom):
        return is_true(condition)
    if isinstance(condition, Not):
        return not holds(condition.operand, is_true)
    results = (holds(operand, is_true) for operand in condition.operands)
    return all(results) if condition.word == "und" else any(results)


def simplify(condition: Condition, decide: Callable[[Atom], bool | None]) -> Condition | bool:
    """Reduce `condition` by the atoms that `decide` knows. It returns None for the others."""
    if isinstance(condition, Atom):
        decided = decide(condition)
        return condition if decided is None else decided
    if isinstance(condition, Not):
        operand = simplify(condition.operand, decide)
        return not operand if isinstance(operand, bool) else negate(operand)
    decisive = condition.word == "oder"
    results = [simplify(operand, decide) for operand in condition.operands]
    if any(result is decisive for result in results):
        return decisive
    rest = tuple(result for result in results if not isinstance(result, bool))
    if not rest:
        return not decisive
    return _join(condition.word, rest)


def negate(condition: Condition) -> Condition:
    return condition.operand if isinstance(condition, Not) else Not(condition)


def all_of(conditions: Iterable[Condition]) -> Condition:
    """Join conditions with "und". With none, the result always holds."""
    return _join("und", tuple(conditions))


def any_of(conditions: Iterable[Condition]) -> Condition:
    """Join conditions with "oder". With none, the result never holds."""
    return _join("oder", tuple(conditions))


def _join(word: Literal["und", "oder"], operands: tuple[Condition, ...]) -> Condition:
    return operands[0] if len(operands) == 1 else Junction(word, operands)


def iter_atoms(condition: Condition) -> Iterator[Atom]:
    if isinstance(condition, Atom):
        yield condition
    else:
        for operand in (condition.operand,) if isinstance(condition, Not) else condition.operands:
            yield from iter_atoms(operand)


_TOKEN = re.compile(r"[\w.-]+(?:\s*=\s*[\w-]+)?|\S")
_ATOM = re.compile(r"([^\W\d][\w.-]*)(?:\s*=\s*([\w-]+))?")


@lru_cache(maxsize=1024)
def parse_condition(text: str) -> Condition:
    tokens = _TOKEN.findall(text)[::-1]

    def make_error() -> BadValueError:
        return BadValueError(
            f"Die Bedingung {quoted(text)} ist nicht lesbar.",
            "Schreiben Sie „option“ oder „option=wert“, dazu und, oder, nicht und Klammern.",
            "syntax",
        )

    def accept(token: str) -> bool:
        return bool(tokens) and tokens[-1] == token and bool(tokens.pop())

    def parse_junction(word: Literal["und", "oder"], depth: int) -> Condition:
        operands: list[Condition] = []
        while not operands or accept(word):
            operands.append(
                parse_junction("und", depth) if word == "oder" else parse_operand(depth)
            )
        return _join(word, tuple(operands))

    def parse_operand(depth: int) -> Condition:
        if depth > limits.NESTING:
            raise make_error()
        if accept("nicht"):
            return negate(parse_operand(depth + 1))
        if accept("("):
            inner = parse_junction("oder", depth + 1)
            if accept(")"):
                return inner
        elif tokens and (atom := _ATOM.fullmatch(tokens.pop())) and atom[1] not in ("und", "oder"):
            name = atom[1].removeprefix("optionen.")
            if atom[2] == "nein":
                return Not(Atom(name))
            return Atom(name, None if atom[2] == "ja" else atom[2])
        raise make_error()

    condition = parse_junction("oder", 0)
    if tokens:
        raise make_error()
    return condition


ConditionField = Annotated[
    Condition, PlainValidator(lambda given: parse_condition(read_text(given)))
]
"""The type of a condition in a model. `str` turns a parsed condition back into text."""
