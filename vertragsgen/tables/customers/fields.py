"""Lists the fields of an order that columns can fill."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any, Literal, get_args, get_origin

from vertragsgen.inputs.order import OrderFields
from vertragsgen.inputs.validation import Model, fields_of, find_models

FieldKind = Literal["text", "number", "date", "yes_no", "choices", "list"]
"""The type of a field. `choices` are several words in a cell; a `list` has one entry per line."""

DECLARED_GROUPS = ("optionen", "angaben", "preise")
"""The groups whose fields are declared by clauses and tariffs."""
GROUPS = ("kunde", "objekt", *DECLARED_GROUPS)

_KINDS: dict[object, FieldKind] = {Decimal: "number", int: "number", date: "date", bool: "yes_no"}


def order_fields() -> dict[str, FieldKind]:
    """Map each field's dotted name to its kind. A `*` stands for a list position, from 1."""
    return dict(_walk_fields(OrderFields, ""))


def _walk_fields(model: type[Model], prefix: str) -> Iterator[tuple[str, FieldKind]]:
    for name, declared in fields_of(model).items():
        types = list(_walk_types(declared.annotation))
        if inner := next(find_models(declared.annotation), None):
            yield from _walk_fields(inner, f"{prefix}{name}.{'*.' if tuple in types else ''}")
        elif tuple in types:
            yield prefix + name, "list"
        elif dict not in types:
            yield prefix + name, next((_KINDS[t] for t in _KINDS if t in types), "text")


def _walk_types(annotation: Any) -> Iterator[object]:
    yield get_origin(annotation) or annotation
    for argument in get_args(annotation):
        yield from _walk_types(argument)
