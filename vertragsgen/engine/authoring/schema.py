"""The JSON Schema of a project's orders."""

from collections.abc import Mapping, Sequence
from typing import Any

from vertragsgen.clause_library.blanks import NUMERIC_TYPES, BlankSpec
from vertragsgen.clause_library.options import Option
from vertragsgen.engine.authoring.form_fields import list_own_prices
from vertragsgen.engine.project.loading import LoadedProject
from vertragsgen.inputs.fields import NUMBER_SCHEMA, TEXT_SCHEMA, YES_NO_SCHEMA
from vertragsgen.inputs.order import OrderFields
from vertragsgen.pricing.base_values import list_base_factors
from vertragsgen.pricing.tariff import Tariff

Schema = dict[str, Any]
_ALWAYS_NEEDED = ("vertragsnummer", "datum", "lieferbeginn", "kunde")


def order_schema(project: LoadedProject) -> Schema:
    """Describe the fields and their shapes. Which are needed depends on the options."""
    contract, defaults = project.contract, project.default_data
    schema = OrderFields.model_json_schema()
    groups = {
        "optionen": {name: _option(option) for name, option in contract.options.items()},
        "angaben": {name: _blank(blank) for name, blank in contract.blanks.items()},
    }
    for group, fields in groups.items():
        for name, default in defaults.get(group, {}).items():
            if name in fields:  # Those of the other documents are not part of the schema.
                fields[name]["default"] = default
        schema["properties"][group] = _group(fields)
    properties = schema["properties"]
    tariffs = (project.tariff, *project.other_tariffs)
    properties["preise"] = _prices(tariffs)
    properties["basiswerte"] = _group(
        {
            symbol: {"description": f"Basiswert für {factor.name}", **NUMBER_SCHEMA}
            for tariff in reversed(tariffs)
            for symbol, factor in list_base_factors(tariff).items()
        }
    )
    partner = {"type": "object", "description": "BO4E Geschaeftspartner", "required": ["adresse"]}
    properties["kunde"] = {"anyOf": [properties["kunde"], partner]}
    properties["sondervereinbarungen"]["type"] = ["array", "string"]
    needed = [{"required": [name]} for name in _ALWAYS_NEEDED if name not in defaults]
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        **schema,
        "title": f"Auftrag: {contract.layout.titel}",
        # A pre-contract brings its customer.
        "allOf": [
            {"anyOf": [rule, {"required": ["vorvertrag"]}]}
            if rule["required"] == ["kunde"]
            else rule
            for rule in needed
        ]
        or [{}],
    }


def _group(fields: Mapping[str, Schema]) -> Schema:
    return {"type": "object", "properties": fields, "additionalProperties": False}


def _prices(tariffs: Sequence[Tariff]) -> Schema:
    sides = _group(dict.fromkeys(("netto", "brutto"), NUMBER_SCHEMA))
    price = [NUMBER_SCHEMA, sides | {"minProperties": 1, "maxProperties": 1}]
    fields = {}
    for name, own in list_own_prices(tariffs).items():
        bands = _group({key: {"anyOf": price} for key in own.band_keys}) | {"minProperties": 1}
        shapes = [*price, bands] if own.band_keys else price
        fields[name] = {"description": f"{own.name} in {own.unit}", "anyOf": shapes}
    return _group(fields)


def _described(schema: Schema, spec: Option | BlankSpec, unit: str = "") -> Schema:
    words = (spec.frage, f"({unit})" if unit else None, spec.hilfe)
    return {"description": " ".join(filter(None, words)), **schema}


def _option(option: Option) -> Schema:
    values = {"enum": list(option.labels)}
    if option.mehrere_von:
        several = {"type": "array", "items": values, "minItems": option.mindestens}
        return _described({"anyOf": [several, values]}, option)
    return _described(values if option.eine_von else YES_NO_SCHEMA, option)


def _blank(blank: BlankSpec) -> Schema:
    if blank.typ in NUMERIC_TYPES:
        bounds = {"minimum": blank.min, "maximum": blank.max}
        shape = NUMBER_SCHEMA | {key: float(v) for key, v in bounds.items() if v is not None}
    elif blank.eine_von:
        shape = {"enum": list(blank.eine_von)}
    elif blank.typ == "tabelle":
        row = _group({name: _blank(column) for name, column in blank.spalten.items()})
        shape = {"type": "array", "items": row, "minItems": 1}
    elif blank.typ == "liste":
        shape = {"type": ["array", "string"], "items": TEXT_SCHEMA}
    else:
        shape = NUMBER_SCHEMA if blank.typ == "text" else TEXT_SCHEMA
    return _described(shape, blank, blank.unit)
