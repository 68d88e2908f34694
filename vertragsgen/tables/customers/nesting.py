"""Builds the nested order from values by full field name."""

from collections.abc import Collection, Mapping
from typing import Any

from vertragsgen.findings import Finding
from vertragsgen.inputs.parties import Person
from vertragsgen.inputs.validation import fields_of

_FIRST, _SECOND = "kunde.personen.1.", "kunde.personen.2."
_OF_ONE_PERSON = ("herr", "herrn", "hr.", "frau", "fr.", "divers")


class _Group(dict[str, Any]):
    """A level made here, as against one that a JSON record brought along."""


def arrange_people(values: dict[str, Any], headings: dict[str, str]) -> None:
    """Moves names to where an order has them: lists keep firms and first persons under "Name"."""

    def move(old: str, new: str) -> None:
        if old in values:
            values[new] = values.pop(old)
        if old in headings:
            headings[new] = headings[old]

    def has(*starts: str) -> bool:
        return any(field.startswith(starts) for field in values)

    form_of_address = str(values.get("kunde.anrede", "")).lower()
    if has(_SECOND) and not has(_FIRST, "kunde.firma"):
        for name in fields_of(Person):
            if name != "anrede" or form_of_address in _OF_ONE_PERSON:
                move(f"kunde.{name}", _FIRST + name)
    elif form_of_address in ("firma", "fa.") and not has("kunde.firma", "kunde.vorname"):
        move("kunde.nachname", "kunde.firma")


def nested(
    values: Mapping[str, Any], unreadable: Collection[str]
) -> tuple[dict[str, Any], list[Finding]]:
    top = _Group()
    findings = []
    for field, value in values.items():
        *steps, name = field.split(".")
        group: Any = top
        for step in steps:
            group = group.setdefault(step, _Group()) if isinstance(group, _Group) else None
        if isinstance(group, _Group) and name not in group:
            group[name] = value
        else:
            text, mend = "Das Feld ist doppelt angegeben.", "Entfernen Sie eine der Angaben."
            findings.append(Finding("feld-doppelt", text, mend, field=field))
    return _with_lists(top, "", unreadable, findings), findings


def _with_lists(value: Any, path: str, unreadable: Collection[str], findings: list[Finding]) -> Any:
    if not isinstance(value, _Group):
        return value
    inner = {k: _with_lists(v, f"{path}{k}.", unreadable, findings) for k, v in value.items()}
    if not path or not all(key.isdecimal() for key in inner):
        return {key: item for key, item in inner.items() if item is not None}
    places = [str(place) for place in range(1, len(inner) + 1)]
    gap = next((place for place in places if place not in inner), None)
    if gap is None:
        return [inner[place] for place in places]
    if not any(f"{field}.".startswith(f"{path}{gap}.") for field in unreadable):
        text = f"Eintrag {gap} ist leer, ein späterer aber gefüllt."
        mend = "Füllen Sie die Spalten der Reihe nach."
        findings.append(Finding("feld-fehlt", text, mend, field=f"{path}{gap}"))
    return None
