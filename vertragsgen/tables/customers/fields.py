"""The order's fields as columns can fill them."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any, Literal, get_args, get_origin

from vertragsgen.inputs.order import OrderFields
from vertragsgen.inputs.validation import Model, fields_of

FieldKind = Literal["text", "number", "date", "yes_no", "choices", "list"]
"""`choices` are several words in one cell; a `list` has one entry in each line of the cell."""

DECLARED_GROUPS = ("optionen", "angaben", "preise")
"""Clauses and tariffs declare the fields of these groups."""
GROUPS = ("kunde", "objekt", *DECLARED_GROUPS)

_KINDS: dict[object, FieldKind] = {Decimal: "number", int: "number", date: "date", bool: "yes_no"}


def order_fields() -> dict[str, FieldKind]:
    """The fields of every order by full name. A `*` stands for a place in a list, from 1."""
    return dict(_fields(OrderFields, ""))


def _fields(model: type[Model], prefix: str) -> Iterator[tuple[str, FieldKind]]:
    for name, declared in fields_of(model).items():
        types = list(_types_in(declared.annotation))
        inner = next((t for t in types if isinstance(t, type) and issubclass(t, Model)), None)
        if inner:
            yield from _fields(inner, f"{prefix}{name}.{'*.' if tuple in types else ''}")
        elif tuple in types:
            yield prefix + name, "list"
        elif dict not in types:
            yield prefix + name, next((_KINDS[t] for t in _KINDS if t in types), "text")


def _types_in(annotation: Any) -> Iterator[object]:
    yield get_origin(annotation) or annotation
    for argument in get_args(annotation):
        yield from _types_in(argument)
