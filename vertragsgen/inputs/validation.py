"""Validates raw data against a model, and reports every error as a German finding."""

import re
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator
from pydantic.fields import FieldInfo
from pydantic_core import ErrorDetails

from vertragsgen.findings import Finding, VertragsgenError, closest_match, suggest
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.inputs.source import Source, is_absent

Location = tuple[int | str, ...]


class Model(BaseModel):
    """The base of all input models: immutable, no unknown fields, and empty means absent."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _drop_empty_fields(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        known = get_fields(cls)
        return {key: v for key, v in data.items() if key not in known or not is_absent(v)}


AnyModel = TypeVar("AnyModel", bound=Model)


@cache
def get_fields(model: type[Model]) -> dict[str, FieldInfo]:
    """Return the model's fields by the names that files use."""
    return {declared.alias or name: declared for name, declared in model.model_fields.items()}


def validate(model: type[AnyModel], source: Source) -> AnyModel:
    """Build the model from a source, or raise all findings with their file and line."""
    try:
        return model.model_validate(source.data)
    except ValidationError as error:
        findings = (_translate_error(model, details) for details in error.errors())
        raise VertragsgenError(source.locate_all(findings)) from None


def validate_partly(
    model: type[AnyModel], data: Mapping[str, Any]
) -> tuple[AnyModel, list[Finding]]:
    """Build the model from the valid part of `data`, and return findings on the rest.

    Later stages can then add their own findings. Every top-level field must be optional.
    """
    findings: list[Finding] = []
    while True:
        try:
            return model.model_validate(data), findings
        except ValidationError as error:
            faults = error.errors()
        # Faults of later rounds only follow from what was taken out.
        findings = findings or [_translate_error(model, details) for details in faults]
        for details in faults:
            location = details["loc"]
            data = _drop_field(data, location[:-1] if details["type"] == "missing" else location)


def _drop_field(data: Any, location: Location) -> Any:
    """Copy `data` without the field at `location`, or without the whole list that holds it."""
    if not location:
        return {}
    key, inner = location[0], location[1:]
    if inner and isinstance(data.get(key), Mapping) and inner[0] in data[key]:
        return {**data, key: _drop_field(data[key], inner)}
    return {name: value for name, value in data.items() if name != key}


def bad_value(error: BadValueError, field: str | None) -> Finding:
    return Finding(error.rule, error.text, error.mend, field=field)


def unknown_field(field: str, mend: str) -> Finding:
    text = f"Das Feld {quoted(field.rpartition('.')[2])} ist unbekannt."
    return Finding("feld-unbekannt", text, mend, field=field)


def missing_field(field: str, meaning: str = "", mend: str = "Tragen Sie es ein.") -> Finding:
    text = f"Das Feld fehlt: {meaning.rstrip('.')}" if meaning else "Das Feld fehlt"
    return Finding("feld-fehlt", text if text.endswith("?") else f"{text}.", mend, field=field)


def _translate_error(model: type[Model], details: ErrorDetails) -> Finding:
    location, kind, given = details["loc"], details["type"], details["input"]
    steps = (str(step + 1 if isinstance(step, int) else step) for step in location)
    field = ".".join(step for step in steps if step != "[key]")
    context = details.get("ctx", {})
    if isinstance(context.get("error"), BadValueError):
        return bad_value(context["error"], field or None)
    if kind in ("extra_forbidden", "invalid_key"):
        return unknown_field(field, _suggest_placement(model, location))
    if kind == "missing":
        declared = get_fields(_find_model_at(model, location[:-1])).get(str(location[-1]))
        return missing_field(field, (declared.description if declared else None) or "")
    if kind == "literal_error":
        mend = suggest(str(given), re.findall(r"'([^']*)'", context["expected"]))
        return Finding(
            "wert-unbekannt", f"{quoted(given)} steht nicht zur Wahl.", mend, field=field
        )
    if kind in ("too_short", "too_long"):
        bound = context.get("min_length", context.get("max_length"))
        mend = f"Geben Sie {'mindestens' if kind == 'too_short' else 'höchstens'} {bound} an."
        return Finding("wert-ungueltig", "Die Zahl der Einträge passt nicht.", mend, field=field)
    if kind in ("list_type", "tuple_type"):
        mend = "Schreiben Sie eine Liste wie [a, b], oder je Zeile einen Eintrag nach „- “."
    elif kind in ("dict_type", "model_type", "mapping_type", "model_attributes_type"):
        mend = "Schreiben Sie darunter eingerückte Felder der Form „name: Wert“."
    else:
        mend = "Prüfen Sie den Wert."
    return Finding(
        "wert-ungueltig", f"{quoted(given)} passt hier nicht.", mend, field=field or None
    )


def _suggest_placement(model: type[Model], location: Location) -> str:
    name, siblings = str(location[-1]), get_fields(_find_model_at(model, location[:-1]))
    if location[:-1] and name.rpartition(".")[2] in siblings:
        return f"Es gehört unmittelbar unter „{location[-2]}“."
    if not closest_match(name, siblings, 0.8):
        for group, declared in get_fields(model).items():
            if any(name in get_fields(inner) for inner in find_models(declared.annotation)):
                return f"Es gehört unter „{group}“."
        if name in get_fields(model):
            return "Es gehört auf die oberste Ebene; entfernen Sie die Einrückung."
    return suggest(name, siblings)


def _find_model_at(model: type[Model], location: Location) -> type[Model]:
    steps = iter(location)
    for step in steps:
        declared = get_fields(model).get(str(step))
        if declared:
            model = next(find_models(declared.annotation), model)
            if "dict[" in str(declared.annotation):
                next(steps, None)
    return model


def find_models(annotation: Any) -> Iterator[type[Model]]:
    """Yield the models that a type annotation mentions, outermost first."""
    if isinstance(annotation, type) and issubclass(annotation, Model):
        yield annotation
    for argument in get_args(annotation):
        yield from find_models(argument)
