"""Finds the hidden layers of an external PDF. Their setting is not copied with a page."""

from pypdf import PdfReader
from pypdf.generic import IndirectObject

from vertragsgen.writers.pdf.annotations.entries import get_entry


def find_hidden_layers(reader: PdfReader) -> list[IndirectObject]:
    """Return the layers that are switched off, on the screen or in print."""
    layers = get_entry(reader.root_object, "/OCProperties")
    setting = get_entry(layers, "/D")

    def is_hidden(layer: IndirectObject) -> bool:
        usage = get_entry(layer.get_object(), "/Usage") if get_entry(setting, "/AS") else None
        states = (get_entry(get_entry(usage, use), f"{use}State") for use in ("/View", "/Print"))
        if layer in (get_entry(setting, "/OFF") or ()) or "/OFF" in states:
            return True
        is_on = layer in (get_entry(setting, "/ON") or ())
        return not is_on and get_entry(setting, "/BaseState") == "/OFF"

    listed = get_entry(layers, "/OCGs") or ()
    return [layer for layer in listed if isinstance(layer, IndirectObject) and is_hidden(layer)]
