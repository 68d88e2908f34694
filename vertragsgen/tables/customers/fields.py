"""Lists the fields of an order that columns can fill."""

from collections.abc import Mapping
from typing import Literal

from vertragsgen.inputs.field_types import FieldDescription

FieldKind = Literal["text", "number", "date", "yes_no", "choices", "list"]
"""The type of a field. `choices` are several words in a cell; a `list` has one entry per line."""

DECLARED_GROUPS = ("optionen", "angaben", "preise")
"""The groups whose fields are declared by clauses and tariffs."""
GROUPS = ("kunde", "objekt", *DECLARED_GROUPS, "basiswerte")

_KINDS: dict[str, FieldKind] = {
    **dict.fromkeys(("zahl", "ganzzahl", "betrag", "prozent", "preis"), "number"),
    "datum": "date",
    "ja_nein": "yes_no",
    "mehrfachauswahl": "choices",
    "liste": "list",
}


def list_column_fields(fields: Mapping[str, FieldDescription]) -> dict[str, FieldKind]:
    """Map each field's dotted name to its kind. A `*` stands for a list position, from 1."""
    kinds = {}
    for path, field in fields.items():
        columns = {f"{path}.*.{name}": each for name, each in (field.get("spalten") or {}).items()}
        for name, each in (columns or {path: field}).items():
            kinds[name] = _KINDS.get(each["typ"], "text")
    return kinds
