"""Describes every field of a project's orders as a form needs it."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from msgspec import Struct

from vertragsgen.assembly.lookup.parsed_order import ParsedOrder
from vertragsgen.checks.clauses.field_conditions import field_conditions
from vertragsgen.clause_library.contract_type import ContractType
from vertragsgen.engine.authoring.overview import describe_blank, describe_option
from vertragsgen.german.text import join_words
from vertragsgen.inputs.field_types import FieldDescription, describe_model
from vertragsgen.inputs.order import CONDITIONAL_FIELDS, OrderFields
from vertragsgen.pricing.base_values import list_base_factors
from vertragsgen.pricing.grouping import group_by
from vertragsgen.pricing.own_prices import ON_REQUEST, list_band_keys
from vertragsgen.pricing.tariff import Tariff

Fields = dict[str, FieldDescription]
_KEYS = ("frage", "hilfe", "typ", "einheit", "min", "ueber", "max", "werte", "vorgabe")
_OPTION_TYPES = {"eine_von": "auswahl", "mehrere_von": "mehrfachauswahl", "ja_nein": "ja_nein"}


class OwnPriceField(Struct, frozen=True):
    """An entry of an order's `preise`, over all tariffs that have the position."""

    name: str
    unit: str
    band_keys: tuple[str, ...]
    """The keys below it that price single zones or seasons."""


def list_own_prices(tariffs: Sequence[Tariff]) -> dict[str, OwnPriceField]:
    """List the positions for which an order can give a price, under any of the tariffs."""
    priced = (entry for tariff in tariffs for entry in tariff.variants.items())
    fields = {}
    for name, cases in group_by(entry for entry in priced if not entry[1][0].sources).items():
        units = ("%" if first.prozent_von else first.unit.text for first, *_ in cases)
        terms = (v.apply_new_prices(day) for c in cases for v in c for day in (date.min, date.max))
        # Of Stufen only one applies, so the position's own field serves for it.
        keys = dict.fromkeys(key for v in terms if not v.stufen for key in list_band_keys(v))
        unit = join_words(dict.fromkeys(units), "oder")
        fields[name] = OwnPriceField(cases[0][0].name, unit, tuple(keys))
    return fields


def describe_fields(contract: ContractType, defaults: ParsedOrder, *given: Tariff | None) -> Fields:
    """Describe each field by its path: those of every order, options, blanks and own prices.

    The positions and factors of all `given` tariffs count.
    """
    fields = dict(describe_model(OrderFields, defaults.order))
    for name, option in contract.options.items():
        field = fields[f"optionen.{name}"] = describe_option(option)
        field |= {"typ": _OPTION_TYPES[field["art"]], "vorgabe": defaults.choices.get(name)}
    for name, blank in contract.blanks.items():
        default = defaults.order.angaben.get(name)
        fields[f"angaben.{name}"] = describe_blank(blank) | {"vorgabe": default}
    tariffs = [tariff for tariff in given if tariff]
    for name, own in list_own_prices(tariffs).items():
        price: FieldDescription = {"frage": own.name, "einheit": own.unit}
        price |= {"typ": "prozent"} if own.unit == "%" else {"typ": "preis", "min": 0}
        fields[f"preise.{name}"] = price | {"vorgabe": defaults.order.preise.get(name)}
        for key in own.band_keys:
            band = "Zone auf Anfrage" if key == ON_REQUEST else key.capitalize()
            fields[f"preise.{name}.{key}"] = price | {"frage": f"{own.name}, {band}"}
    for symbol, factor in (entry for each in tariffs for entry in list_base_factors(each).items()):
        base = {"frage": f"Basiswert für {factor.name}", "typ": "zahl", "einheit": factor.einheit}
        default = defaults.order.basiswerte.get(symbol)
        fields.setdefault(f"basiswerte.{symbol}", base | {"min": 0, "vorgabe": default})
    return {path: _with_all_keys(field) for path, field in fields.items()}


def add_conditions(fields: Fields, contract: ContractType, *tariffs: Tariff | None) -> Fields:
    """Add to each field, under `gilt_wenn`, the condition under which it counts."""
    conditions = field_conditions(contract, *tariffs)

    def condition(path: str) -> Any:
        is_declared = path.startswith(("optionen.", "angaben.", "preise.", "basiswerte."))
        # The price of a zone counts where that of its position does.
        path = ".".join(path.split(".")[:2]) if path.startswith("preise.") else path
        return conditions.get(path, False) if is_declared or path in CONDITIONAL_FIELDS else True

    return {path: field | {"gilt_wenn": condition(path)} for path, field in fields.items()}


def _with_all_keys(field: FieldDescription) -> FieldDescription:
    columns = {name: _with_all_keys(each) for name, each in (field.get("spalten") or {}).items()}
    return {key: field.get(key) for key in _KEYS} | {"spalten": columns or None}
