"""Describes every field of a project's orders as a form needs it."""

from typing import Any

from vertragsgen.assembly.lookup.parsed_order import ParsedOrder
from vertragsgen.checks.clauses.field_conditions import field_conditions
from vertragsgen.clause_library.contract_type import ContractType
from vertragsgen.engine.authoring.overview import describe_blank, describe_option
from vertragsgen.inputs.field_types import FieldDescription, describe_model
from vertragsgen.inputs.order import CONDITIONAL_FIELDS, OrderFields
from vertragsgen.pricing.tariff import Tariff

Fields = dict[str, FieldDescription]
_KEYS = ("frage", "hilfe", "typ", "einheit", "min", "ueber", "max", "werte", "vorgabe")
_OPTION_TYPES = {"eine_von": "auswahl", "mehrere_von": "mehrfachauswahl", "ja_nein": "ja_nein"}


def describe_fields(contract: ContractType, defaults: ParsedOrder, tariff: Tariff | None) -> Fields:
    """Describe each field by its path: those of every order, options, blanks and own prices."""
    fields = dict(describe_model(OrderFields, defaults.order))
    for name, option in contract.options.items():
        field = fields[f"optionen.{name}"] = describe_option(option)
        field |= {"typ": _OPTION_TYPES[field["art"]], "vorgabe": defaults.choices.get(name)}
    for name, blank in contract.blanks.items():
        default = defaults.order.angaben.get(name)
        fields[f"angaben.{name}"] = describe_blank(blank) | {"vorgabe": default}
    for name, (first, *_) in tariff.variants.items() if tariff else ():
        if not first.sources:
            price = {"frage": first.name, "typ": "preis", "einheit": first.unit.text, "min": 0}
            fields[f"preise.{name}"] = price | {"vorgabe": defaults.order.preise.get(name)}
    return {path: _with_all_keys(field) for path, field in fields.items()}


def add_conditions(fields: Fields, contract: ContractType, tariff: Tariff | None) -> Fields:
    """Add to each field, under `gilt_wenn`, the condition under which it counts."""
    conditions = field_conditions(contract, tariff)

    def condition(path: str) -> Any:
        is_declared = path.startswith(("optionen.", "angaben.", "preise."))
        return conditions.get(path, False) if is_declared or path in CONDITIONAL_FIELDS else True

    return {path: field | {"gilt_wenn": condition(path)} for path, field in fields.items()}


def _with_all_keys(field: FieldDescription) -> FieldDescription:
    columns = {name: _with_all_keys(each) for name, each in (field.get("spalten") or {}).items()}
    return {key: field.get(key) for key in _KEYS} | {"spalten": columns or None}
