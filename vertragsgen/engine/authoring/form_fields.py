"""Describes every field of a project's orders as a form needs it."""

from collections.abc import Iterator
from typing import Any, get_args

from pydantic import PlainValidator
from pydantic.fields import FieldInfo

from vertragsgen.assembly.lookup.parsed_order import ParsedOrder
from vertragsgen.checks.clauses.field_conditions import field_conditions
from vertragsgen.clause_library.contract_type import ContractType
from vertragsgen.engine.authoring.overview import overview
from vertragsgen.inputs.fields import NumberReader
from vertragsgen.inputs.order import CONDITIONAL_FIELDS, OrderFields
from vertragsgen.inputs.parties import FORMS_OF_ADDRESS
from vertragsgen.inputs.validation import Model, fields_of
from vertragsgen.pricing.tariff import Tariff

Field = dict[str, Any]
_KEYS = ("frage", "hilfe", "typ", "einheit", "min", "ueber", "max", "werte", "spalten", "vorgabe")
_TYPES = {"date": "datum", "bool": "ja_nein", "tuple": "liste"}
_OPTION_TYPES = {"eine_von": "auswahl", "mehrere_von": "mehrfachauswahl", "ja_nein": "ja_nein"}


def describe_options(contract: ContractType, defaults: ParsedOrder, tariff: Tariff | None) -> Field:
    """Return the overview of a contract type, with all fields under `felder` by their path."""
    listed = overview(contract, defaults)
    fields = dict(_model_fields(OrderFields, defaults.order))
    for name, option in listed["optionen"].items():
        fields[f"optionen.{name}"] = option | {"typ": _OPTION_TYPES[option["art"]]}
    for name, blank in listed["angaben"].items():
        fields[f"angaben.{name}"] = blank | {"vorgabe": defaults.order.angaben.get(name)}
    for name, variants in tariff.variants.items() if tariff else ():
        if not (first := variants[0]).sources:
            price = {"frage": first.name, "typ": "preis", "einheit": first.unit.text, "min": 0}
            fields[f"preise.{name}"] = price | {"vorgabe": defaults.order.preise.get(name)}
    conditions = field_conditions(contract, tariff)
    described = {}
    for path, field in fields.items():
        is_conditional = path in CONDITIONAL_FIELDS or not path.startswith(("kunde.", "objekt."))
        counts = conditions.get(path, False) if is_conditional and "." in path else True
        described[path] = _with_all_keys(field) | {"gilt_wenn": counts}
    return listed | {"felder": described}


def _with_all_keys(field: Field) -> Field:
    columns = {
        name: _with_all_keys(column) for name, column in (field.get("spalten") or {}).items()
    }
    return {key: field.get(key) for key in _KEYS} | {"spalten": columns or None}


def _model_fields(
    model: type[Model], defaults: Model | None, prefix: str = ""
) -> Iterator[tuple[str, Field]]:
    for name, declared in fields_of(model).items():
        parts, default = list(_type_parts(declared)), getattr(defaults, name, None)
        names = [getattr(part, "__name__", "") for part in parts]
        inner = next((t for t in parts if isinstance(t, type) and issubclass(t, Model)), None)
        readers = (part.func for part in parts if isinstance(part, PlainValidator))
        field: Field = {"typ": next((_TYPES[n] for n in names if n in _TYPES), "text")}
        if inner and "tuple" not in names:
            yield from _model_fields(inner, default, f"{name}.")
            continue
        if inner:
            field = {"typ": "tabelle", "spalten": dict(_model_fields(inner, None))}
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
