"""What a foreign page shows beside its own drawing: annotations, form fields and layers.

A viewer draws some of it by what the rest of the file says, and that does not come along.
"""

import re
from collections.abc import Iterator
from typing import Any

from pypdf import PageObject, PdfReader
from pypdf.generic import DictionaryObject, IndirectObject, StreamObject, is_null_or_none

from vertragsgen import limits

_ACTIVE = ("/Link", "/Popup", "/FileAttachment", "/Screen", "/Movie", "/Sound", "/RichMedia", "/3D")
_HIDDEN = 2
_DRAWS_TEXT = re.compile(rb"T[jJ]|Do|[)>]\s*['\"]")


def annotations(page: PageObject) -> Iterator[DictionaryObject]:
    """Those that are seen. An empty field that brings no picture of itself is not."""
    for entry in page.annotations or ():
        whole = entry.get_object()
        if not isinstance(whole, DictionaryObject) or whole.get("/Subtype") in _ACTIVE:
            continue
        hidden = int(_entry(whole, "/F") or 0) & _HIDDEN
        if not hidden and (not is_field(whole) or is_filled(whole) or _picture(whole) is not None):
            yield whole


def is_field(annotation: DictionaryObject) -> bool:
    return annotation.get("/Subtype") == "/Widget"


def is_filled(field: DictionaryObject) -> bool:
    kind, value = _inherited(field, "/FT"), _inherited(field, "/V")
    if kind == "/Btn":
        return _entry(field, "/AS") not in (None, "/Off")
    if isinstance(value, str | bytes):
        value = value.strip()
    return kind != "/Sig" and isinstance(value, str | bytes | list) and bool(value)


def is_left_to_the_viewer(annotation: DictionaryObject) -> bool:
    """A field whose value is not in its picture."""
    if not (is_field(annotation) and is_filled(annotation)):
        return False
    picture = _picture(annotation)
    is_text = _inherited(annotation, "/FT") != "/Btn"
    return picture is None or (is_text and not _DRAWS_TEXT.search(picture.get_data()))


def hidden_layers(reader: PdfReader) -> list[IndirectObject]:
    """Those that are switched off, on the screen or in print."""
    layers = _entry(reader.root_object, "/OCProperties")
    setting = _entry(layers, "/D")

    def is_hidden(layer: IndirectObject) -> bool:
        usage = _entry(layer.get_object(), "/Usage") if _entry(setting, "/AS") else None
        states = (_entry(_entry(usage, use), f"{use}State") for use in ("/View", "/Print"))
        if layer in (_entry(setting, "/OFF") or ()) or "/OFF" in states:
            return True
        is_on = layer in (_entry(setting, "/ON") or ())
        return not is_on and _entry(setting, "/BaseState") == "/OFF"

    listed = _entry(layers, "/OCGs") or ()
    return [layer for layer in listed if isinstance(layer, IndirectObject) and is_hidden(layer)]


def _picture(field: DictionaryObject) -> StreamObject | None:
    picture = _entry(_entry(field, "/AP"), "/N")
    if not isinstance(picture, StreamObject):  # A box to tick has one for each state.
        picture = _entry(picture, _entry(field, "/AS"))
    return picture if isinstance(picture, StreamObject) else None


def _inherited(field: Any, key: str) -> Any:
    for _ in range(limits.NESTING):
        if (value := _entry(field, key)) is not None:
            return value
        field = _entry(field, "/Parent")
    return None


def _entry(dictionary: Any, key: str) -> Any:
    """None where either is absent or null."""
    if not isinstance(dictionary, DictionaryObject) or key not in dictionary:
        return None
    return None if is_null_or_none(dictionary[key]) else dictionary[key]
