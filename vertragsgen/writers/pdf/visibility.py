"""Finds what an external PDF page shows besides its content: annotations, fields and layers.

A viewer draws some of these from data elsewhere in the file, which is not copied with the page.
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


def find_visible(page: PageObject) -> Iterator[DictionaryObject]:
    """Yield the visible annotations. An empty field without an appearance stream is invisible."""
    for entry in page.annotations or ():
        item = entry.get_object()
        if not isinstance(item, DictionaryObject) or item.get("/Subtype") in _ACTIVE:
            continue
        if int(_get(item, "/F") or 0) & _HIDDEN:
            continue
        if not is_field(item) or is_filled(item) or _find_appearance(item) is not None:
            yield item


def is_field(annotation: DictionaryObject) -> bool:
    return annotation.get("/Subtype") == "/Widget"


def is_filled(field: DictionaryObject) -> bool:
    kind, value = _get_inherited(field, "/FT"), _get_inherited(field, "/V")
    if kind == "/Btn":
        return _get(field, "/AS") not in (None, "/Off")
    if isinstance(value, str | bytes):
        value = value.strip()
    return kind != "/Sig" and isinstance(value, str | bytes | list) and bool(value)


def lacks_appearance(annotation: DictionaryObject) -> bool:
    """Tell whether this is a filled field whose appearance stream lacks its value."""
    if not (is_field(annotation) and is_filled(annotation)):
        return False
    stream = _find_appearance(annotation)
    is_text = _get_inherited(annotation, "/FT") != "/Btn"
    return stream is None or (is_text and not _DRAWS_TEXT.search(stream.get_data()))


def find_hidden_layers(reader: PdfReader) -> list[IndirectObject]:
    """Return the layers that are switched off, on the screen or in print."""
    layers = _get(reader.root_object, "/OCProperties")
    setting = _get(layers, "/D")

    def is_hidden(layer: IndirectObject) -> bool:
        usage = _get(layer.get_object(), "/Usage") if _get(setting, "/AS") else None
        states = (_get(_get(usage, use), f"{use}State") for use in ("/View", "/Print"))
        if layer in (_get(setting, "/OFF") or ()) or "/OFF" in states:
            return True
        is_on = layer in (_get(setting, "/ON") or ())
        return not is_on and _get(setting, "/BaseState") == "/OFF"

    listed = _get(layers, "/OCGs") or ()
    return [layer for layer in listed if isinstance(layer, IndirectObject) and is_hidden(layer)]


def _find_appearance(field: DictionaryObject) -> StreamObject | None:
    stream = _get(_get(field, "/AP"), "/N")
    if not isinstance(stream, StreamObject):  # A box to tick has one for each state.
        stream = _get(stream, _get(field, "/AS"))
    return stream if isinstance(stream, StreamObject) else None


def _get_inherited(field: Any, key: str) -> Any:
    for _ in range(limits.NESTING):
        if (value := _get(field, key)) is not None:
            return value
        field = _get(field, "/Parent")
    return None


def _get(dictionary: Any, key: str) -> Any:
    """Look up `key`. Return None if the dictionary or the entry is absent or null."""
    if not isinstance(dictionary, DictionaryObject) or key not in dictionary:
        return None
    return None if is_null_or_none(dictionary[key]) else dictionary[key]
