"""Builds a nested order from values that are keyed by dotted field name."""

from collections.abc import Collection, Mapping
from typing import Any

from vertragsgen.findings import Finding
from vertragsgen.inputs.parties import Person
from vertragsgen.inputs.validation import get_fields

_FIRST_PERSON, _SECOND_PERSON = "kunde.personen.1.", "kunde.personen.2."
_SINGLE_PERSON_FORMS = ("herr", "herrn", "hr.", "frau", "fr.", "divers")


class _CreatedLevel(dict[str, Any]):
    """A level that this module created, as opposed to a dict that came from a JSON record."""


def arrange_people(values: dict[str, Any], headings: dict[str, str]) -> None:
    """Move names to their fields in an order: lists put firms and first persons under "Name"."""

    def move(old: str, new: str) -> None:
        if old in values:
            values[new] = values.pop(old)
        if old in headings:
            headings[new] = headings[old]

    def has(*starts: str) -> bool:
        return any(field.startswith(starts) for field in values)

    form_of_address = str(values.get("kunde.anrede", "")).lower()
    if has(_SECOND_PERSON) and not has(_FIRST_PERSON, "kunde.firma"):
        for name in get_fields(Person):
            if name != "anrede" or form_of_address in _SINGLE_PERSON_FORMS:
                move(f"kunde.{name}", _FIRST_PERSON + name)
    elif form_of_address in ("firma", "fa.") and not has("kunde.firma", "kunde.vorname"):
        move("kunde.nachname", "kunde.firma")


def nest_values(
    values: Mapping[str, Any], unreadable: Collection[str]
) -> tuple[dict[str, Any], list[Finding]]:
    """Build the order, and report doubled fields and gaps in lists that are not `unreadable`."""
    top = _CreatedLevel()
    findings = []
    for field, value in values.items():
        *steps, name = field.split(".")
        group: Any = top
        for step in steps:
            group = (
                group.setdefault(step, _CreatedLevel())
                if isinstance(group, _CreatedLevel)
                else None
            )
        if isinstance(group, _CreatedLevel) and name not in group:
            group[name] = value
        else:
            text, mend = "Das Feld ist doppelt angegeben.", "Entfernen Sie eine der Angaben."
            findings.append(Finding("feld-doppelt", text, mend, field=field))
    return _convert_lists(top, "", unreadable, findings), findings


def _convert_lists(
    value: Any, path: str, unreadable: Collection[str], findings: list[Finding]
) -> Any:
    if not isinstance(value, _CreatedLevel):
        return value
    inner = {k: _convert_lists(v, f"{path}{k}.", unreadable, findings) for k, v in value.items()}
    if not path or not all(key.isdecimal() for key in inner):
        return {key: item for key, item in inner.items() if item is not None}
    positions = [str(position) for position in range(1, len(inner) + 1)]
    gap = next((position for position in positions if position not in inner), None)
    if gap is None:
        return [inner[position] for position in positions]
    if not any(f"{field}.".startswith(f"{path}{gap}.") for field in unreadable):
        text = f"Eintrag {gap} ist leer, ein späterer aber gefüllt."
        mend = "Füllen Sie die Spalten der Reihe nach."
        findings.append(Finding("feld-fehlt", text, mend, field=f"{path}{gap}"))
    return None
