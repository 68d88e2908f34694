"""The paths and facts that a contract type's clauses can use, known before any order."""

from collections.abc import Mapping
from functools import cached_property
from typing import Literal

from vertragsgen.assembly.prices import CHANGE_PATHS, is_price_path, list_price_paths
from vertragsgen.assembly.values.blanks import blank_type
from vertragsgen.assembly.values.computed import computed_types
from vertragsgen.assembly.values.fields import FIELD_VALUES
from vertragsgen.assembly.values.value import ValueKind, ValueType
from vertragsgen.clause_library.contract_type import ContractType
from vertragsgen.outputs import ContractMode
from vertragsgen.pricing.tariff import Tariff

Mode = ContractMode | Literal["katalog"]
CATALOGUE: Mode = "katalog"
"""The mode of the clause catalogue. It is like `blanko`, but leaves facts open too."""

FACTS = (
    *("verbraucher", "firma", "mehrere_kunden", "andere_lieferanschrift"),
    *("sondervereinbarungen", "formular", "blanko"),
)
STATUTE_TEXT = "verordnung.text"

_GROUPS_OF_ROOTS = ("angaben", "werte", "optionen", "preise", "basiswerte", "vertrag")
_OTHERS = {
    "vertrag.titel": ValueType("text"),
    "vorvertrag.nummer": ValueType("text"),
    "vorvertrag.titel": ValueType("text"),
    "vorvertrag.datum": ValueType("date"),
    **{
        f"sendung.{name}": ValueType("text")
        for name in ("anlagen", "formulare", "widerruf", "email")
    },
    "sendung.exemplare": ValueType("number"),
}
_PRICE_KINDS: dict[str, ValueKind] = {
    **dict.fromkeys(("netto", "ust", "brutto"), "amount"),
    "anzahl": "number",
    **dict.fromkeys(("freimonate", "preisbindung", "endet_nach"), "period"),
    **dict.fromkeys(("frei_bis", "endet", "erste_anpassung", "datum"), "date"),
}


def root_of(path: str) -> tuple[str, list[str]]:
    """Split a path into the value that it begins at and the names of that value's parts."""
    steps = path.split(".")
    length = 2 if steps[0] in _GROUPS_OF_ROOTS else 1
    return ".".join(steps[:length]), steps[length:]


class Vocabulary:
    """Every path that clauses can print, with its type."""

    def __init__(
        self, contract: ContractType, tariff: Tariff | None, more: Mapping[str, ValueType] = {}
    ) -> None:
        self._contract, self._tariff, self._more = contract, tariff, more

    @cached_property
    def paths(self) -> dict[str, ValueType]:
        contract = self._contract
        prices = {**(list_price_paths(self._tariff) if self._tariff else {}), **CHANGE_PATHS}
        return {
            **{path: field.type for path, field in FIELD_VALUES.items()},
            **_OTHERS,
            **self._more,
            **{f"optionen.{name}": ValueType("text") for name in contract.options},
            **{f"angaben.{name}": blank_type(spec) for name, spec in contract.blanks.items()},
            **{
                f"werte.{name}{part}": value_type
                for name, spec in contract.computed.items()
                for part, value_type in computed_types(spec).items()
            },
            **{
                path: _price_type(path, unit, f"{path}.netto" in prices)
                for path, unit in prices.items()
            },
        }

    def type_of(self, path: str) -> ValueType | None:
        return self.paths.get(path)

    def may_be_asked_for(self, path: str) -> bool:
        """Tell whether a condition may name the path. It may name a price that the tariff lacks."""
        return path in self.paths or path == STATUTE_TEXT or is_price_path(path)


def _price_type(path: str, unit: str, has_sides: bool) -> ValueType:
    if path.startswith("basiswerte."):
        return ValueType("number", unit)
    otherwise: ValueKind = "price" if has_sides else "number" if unit else "text"
    return ValueType(_PRICE_KINDS.get(path.rpartition(".")[2], otherwise), unit)
