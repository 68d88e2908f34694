"""Warns of a row that names its own town and takes the PLZ of another from the defaults."""

from collections.abc import Iterator, Mapping
from typing import Any

from vertragsgen.findings import Finding
from vertragsgen.german.errors import quoted
from vertragsgen.german.names import normalize_name


def check_default_postcode(
    order: Mapping[str, Any], defaults: Mapping[str, Any]
) -> Iterator[Finding]:
    """Compare the addresses in a row's order with those in the project's defaults."""
    for group in ("kunde", "objekt"):
        own, default = order.get(group), defaults.get(group)
        if not (isinstance(own, Mapping) and isinstance(default, Mapping)) or "plz" in own:
            continue
        town, default_town, postcode = own.get("ort"), default.get("ort"), default.get("plz")
        if not (town and default_town and postcode):
            continue
        if normalize_name(str(default_town)) not in normalize_name(str(town)):
            text = (
                f"Zu {quoted(town)} fehlt die PLZ. Gedruckt wird die Vorgabe {postcode}, "
                f"die zu {quoted(default_town)} gehört."
            )
            yield Finding("plz-vorgabe", text, "Ergänzen Sie die PLZ.", "warnung", f"{group}.plz")
