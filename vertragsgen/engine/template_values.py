"""The values that tags in a supplier's own Word files can print."""

from typing import Any

from vertragsgen.assembly.field_values import FIELD_VALUES
from vertragsgen.assembly.people import postal_lines
from vertragsgen.assembly.scope import Scope
from vertragsgen.assembly.values import Absent, Value
from vertragsgen.assembly.vocabulary import FACTS
from vertragsgen.expressions.conditions import Atom
from vertragsgen.inputs.order import OrderFields
from vertragsgen.inputs.parties import Supplier

_NAME_FIELDS = ("anrede", "titel", "vorname", "nachname", "firma", "zusatz")


def supplier_values(supplier: Supplier) -> dict[str, Any]:
    """For a letterhead, which is filled before any order."""
    nobody = OrderFields.model_construct()
    values = {
        path.removeprefix("lieferant."): _text(field.read(nobody, supplier))
        for path, field in FIELD_VALUES.items()
        if path.startswith("lieferant.")
    }
    return {"lieferant": values | {"strasse": supplier.strasse, "plz": supplier.plz}}


def order_values(scope: Scope) -> dict[str, Any]:
    """Every path that a clause can print, nested. A value that has parts is under `text`."""
    values: dict[str, Any] = {}
    paths = scope.surroundings.vocabulary.paths
    groups = {path.rpartition(".")[0] for path in paths}
    for path in paths:
        *steps, last = f"{path}.text".split(".") if path in groups else path.split(".")
        holder = values
        for step in steps:
            holder = holder.setdefault(step, {})
        if steps[:1] != ["optionen"]:
            holder[last] = _text(scope.lookup(path))
    customer, chosen = scope.order.kunde, scope.choices.in_force()
    values["kunde"] |= {name: getattr(customer, name) for name in _NAME_FIELDS}
    values["kunde"]["anschriftzeilen"] = postal_lines(customer)
    values["optionen"] = {
        name: list(choice) if isinstance(choice := chosen.get(name), tuple) else choice
        for name in scope.contract.options
    }
    values["sondervereinbarungen"] = list(scope.order.sondervereinbarungen)
    facts = {name: scope.decide(Atom(name)) for name in FACTS}
    return facts | values | supplier_values(scope.surroundings.supplier)


def _text(found: Value | Absent) -> str | None:
    return found.text or None if isinstance(found, Value) else None
