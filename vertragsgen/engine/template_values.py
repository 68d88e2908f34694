"""The values that tags in a supplier's own Word files can print: those of the clauses."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from vertragsgen.assembly.lookup.scope import Scope
from vertragsgen.assembly.lookup.vocabulary import FACTS
from vertragsgen.assembly.people import postal_lines
from vertragsgen.assembly.rendering.phrases import apply_filter
from vertragsgen.assembly.values.blanks import blank_value
from vertragsgen.assembly.values.fields import FIELD_VALUES
from vertragsgen.assembly.values.value import Absent, Value
from vertragsgen.clause_library.blanks import BlankSpec
from vertragsgen.expressions.conditions import Atom
from vertragsgen.inputs.order import OrderFields
from vertragsgen.inputs.parties import Supplier
from vertragsgen.writers.tag_values import FormattedValue, UnansweredOption

_NAME_FIELDS = ("anrede", "titel", "vorname", "nachname", "firma", "zusatz")


def supplier_values(supplier: Supplier) -> dict[str, Any]:
    """Return the supplier's values. A letterhead is filled with them before any order."""
    nobody = OrderFields.model_construct()
    values = {
        path.removeprefix("lieferant."): _plain(field.read(nobody, supplier))
        for path, field in FIELD_VALUES.items()
        if path.startswith("lieferant.")
    }
    return {"lieferant": values}


def order_values(scope: Scope) -> dict[str, Any]:
    """Return every value that a clause can print, nested by the steps of its path."""
    paths: dict[str, Any] = {}
    for path in scope.project.vocabulary.paths:
        holder = paths
        for step in path.split("."):
            holder = holder.setdefault(step, {})
    own = {
        "optionen": {name: _option(scope, name) for name in scope.contract.options},
        "angaben": {name: _blank(scope, name, s) for name, s in scope.contract.blanks.items()},
        "sondervereinbarungen": list(scope.order.sondervereinbarungen),
        **supplier_values(scope.project.supplier),
    }
    values = {name: _nested(scope, name, paths[name]) for name in paths if name not in own}
    customer = scope.order.kunde
    values["kunde"] |= {name: getattr(customer, name) for name in _NAME_FIELDS}
    values["kunde"]["anschriftzeilen"] = postal_lines(customer)
    return {name: scope.decide(Atom(name)) for name in FACTS} | values | own


def _nested(scope: Scope, path: str, below: Mapping[str, Any]) -> Any:
    if not below:
        return _plain(scope.lookup(path))
    parts = {name: _nested(scope, f"{path}.{name}", inner) for name, inner in below.items()}
    if path not in scope.project.vocabulary.paths:
        return parts
    found = scope.lookup(path)
    return _worded(found, parts) if isinstance(found, Value) else None


def _plain(found: Value | Absent) -> FormattedValue | None:
    return _worded(found, found.text) if isinstance(found, Value) and found.text else None


def _worded(found: Value, value: object) -> FormattedValue:
    return FormattedValue(found.text, value, partial(apply_filter, found))


def _option(scope: Scope, name: str) -> FormattedValue | UnansweredOption | None:
    option, choice = scope.contract.options[name], scope.data.parsed.choices.get(name)
    if scope.choices.applies(name) is False:
        return None
    if choice is None:
        return UnansweredOption(f"{option.frage} Wählen Sie {option.answers}.")
    value = list(choice) if isinstance(choice, tuple) else choice
    return FormattedValue(
        option.describe(choice), value, choices=tuple(option.labels) or ("ja", "nein")
    )


def _blank(scope: Scope, name: str, spec: BlankSpec) -> object:
    raw = scope.data.parsed.blanks.get(name)
    if raw is None or spec.typ == "datei":
        return raw
    if spec.typ == "tabelle":
        columns = spec.spalten.items()
        return [{key: _answer(column, row.get(key)) for key, column in columns} for row in raw]
    return _answer(spec, raw)


def _answer(spec: BlankSpec, raw: Any) -> FormattedValue | None:
    if raw is None:
        return None
    found = blank_value(spec, raw, "")
    if spec.typ == "auswahl":
        return FormattedValue(found.text, raw, choices=tuple(spec.eine_von or ()))
    return _worded(found, list(raw)) if spec.typ == "liste" else _plain(found)
