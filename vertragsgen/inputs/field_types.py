"""Describes the fields that every order has: their type, unit, bounds and default."""

from collections.abc import Iterator
from typing import Any, get_args

from pydantic import PlainValidator
from pydantic.fields import FieldInfo

from vertragsgen.inputs.fields import NumberReader
from vertragsgen.inputs.parties import FORMS_OF_ADDRESS
from vertragsgen.inputs.validation import Model, find_models, get_fields

FieldDescription = dict[str, Any]
"""A field as `options --json` describes it."""
_TYPES = {"date": "datum", "bool": "ja_nein", "tuple": "liste"}


def describe_model(
    model: type[Model], defaults: Model | None, prefix: str = ""
) -> Iterator[tuple[str, FieldDescription]]:
    for name, declared in get_fields(model).items():
        parts, default = list(_type_parts(declared)), getattr(defaults, name, None)
        names = [getattr(part, "__name__", "") for part in parts]
        inner = next(find_models(declared.annotation), None)
        readers = (part.func for part in parts if isinstance(part, PlainValidator))
        field: FieldDescription = {"typ": next((_TYPES[n] for n in names if n in _TYPES), "text")}
        if inner and "tuple" not in names:
            yield from describe_model(inner, default, f"{name}.")
            continue
        if inner:
            field = {"typ": "tabelle", "spalten": dict(describe_model(inner, None))}
            default = [row.model_dump(exclude_none=True) for row in default or ()] or None
        elif number := next((r for r in readers if isinstance(r, NumberReader)), None):
            field = {
                "typ": "ganzzahl" if number.whole else "zahl",
                "einheit": number.units[0] or None,
            }
            field |= {"min": number.least, "ueber": number.above, "max": number.most}
        elif name == "anrede":
            field = {"typ": "auswahl", "werte": {form: form for form in FORMS_OF_ADDRESS}}
        if "dict" not in names:
            shown = None if default == () else default
            yield prefix + name, field | {"frage": declared.description, "vorgabe": shown}


def _type_parts(declared: FieldInfo) -> Iterator[Any]:
    """Yield a field's type, the types nested in it, and their validators."""
    waiting = [declared.annotation, *declared.metadata]
    while waiting:
        yield (part := waiting.pop(0))
        waiting += get_args(part)
