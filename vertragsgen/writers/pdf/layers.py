"""Tells which layers of an external PDF are hidden. Their setting is not copied with a page."""

from typing import Any, Literal

from pypdf import PdfReader
from pypdf.generic import DictionaryObject, IndirectObject

from vertragsgen.writers.pdf.annotations.entries import get_entry

_Use = Literal["/View", "/Print"]


def find_hidden_layers(reader: PdfReader) -> list[IndirectObject]:
    """Return the layers that are switched off, on the screen or in print."""
    listed = get_entry(reader.root_object, "/OCProperties", "/OCGs") or ()
    return [
        layer
        for layer in listed
        if isinstance(layer, IndirectObject)
        and not (_is_on(layer, "/View") and _is_on(layer, "/Print") and _is_on(layer, None))
    ]


def is_in_visible_layer(annotation: DictionaryObject, use: _Use) -> bool:
    """Tell whether the layers of an annotation let it be seen on the screen, or in print."""
    membership = get_entry(annotation, "/OC")
    if membership is None:
        return True
    if expression := get_entry(membership, "/VE"):
        return _evaluate(expression, use)
    members = annotation.raw_get("/OC")
    if get_entry(membership, "/Type") == "/OCMD":
        members = get_entry(membership, "/OCGs") or []
        members = members if isinstance(members, list) else membership.raw_get("/OCGs")
    states = [_is_on(each, use) for each in (members if isinstance(members, list) else [members])]
    policies = {"/AllOn": all(states), "/AnyOff": not all(states), "/AllOff": not any(states)}
    return not states or policies.get(get_entry(membership, "/P"), any(states))


def _evaluate(expression: Any, use: _Use) -> bool:
    """Evaluate a layer, or an array of /And, /Or or /Not and its operands."""
    if not isinstance(expression.get_object(), list):
        return _is_on(expression, use)
    operator, *operands = expression.get_object()
    states = [_evaluate(operand, use) for operand in operands]
    return {"/And": all(states), "/Or": any(states)}.get(operator, not any(states))


def _is_on(layer: Any, use: _Use | None) -> bool:
    """Tell whether a layer is on for a use, or without one as the file is opened."""
    if not isinstance(layer, IndirectObject):
        return True
    setting = get_entry(layer.pdf.root_object, "/OCProperties", "/D")
    state = use and get_entry(layer.get_object(), "/Usage", use, f"{use}State")
    if state and get_entry(setting, "/AS"):
        return bool(state != "/OFF")
    if layer in (get_entry(setting, "/OFF") or ()):
        return False
    return layer in (get_entry(setting, "/ON") or ()) or get_entry(setting, "/BaseState") != "/OFF"
