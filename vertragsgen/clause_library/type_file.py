"""The file of a contract type, which may state only how it differs from a built-in one."""

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import Field, PlainValidator

from vertragsgen.clause_library.clause import Ids
from vertragsgen.clause_library.file_index import built_in
from vertragsgen.clause_library.roles import Roles
from vertragsgen.findings import Finding, VertragsgenError, raise_on_errors, suggest
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.inputs.fields import Text, YesNo, read_text, whole_number
from vertragsgen.inputs.format_version import FormatVersion
from vertragsgen.inputs.layers import overlaid
from vertragsgen.inputs.source import Source, is_absent
from vertragsgen.inputs.validation import Model, validate
from vertragsgen.inputs.yaml_reader import load_source

LISTS = ("anfang", "abschnitte", "ende", "anlagen")


class Beside(NamedTuple):
    is_after: bool
    neighbour: str


def _read_beside(given: object) -> Beside:
    written = re.fullmatch(r"(vor|nach)\s(\S+)", read_text(given))
    if not written:
        mend = "Schreiben Sie „vor KLAUSEL“ oder „nach KLAUSEL“."
        raise BadValueError(f"{quoted(given)} nennt keine Stelle im Vertrag.", mend)
    return Beside(written[1] == "nach", written[2])


class Promised(Model):
    """What a pre-contract's wording settles that the final contract asks as a question."""

    optionen: dict[str, Any] = Field(default_factory=dict)
    angaben: dict[str, Any] = Field(default_factory=dict)


class TypeFile(Model):
    format: FormatVersion = 1
    basis: Text | None = None
    titel: Text = Field(description="Titel des Vertrags")
    untertitel: Text | None = None
    nummerierung: Literal["dezimal", "paragraphen"] = "dezimal"
    erste_nummer: Annotated[int, whole_number(most=99)] = 1
    anlage: Text = "Anlage"
    rollen: Roles = Field(default_factory=Roles)
    vorvertrag: YesNo = False
    liefervertrag: Promised = Field(default_factory=Promised)
    anfang: Ids = ()
    abschnitte: Ids = Field(description="Die Klauseln des Vertrags, in ihrer Reihenfolge")
    ende: Ids = ()
    anlagen: Ids = ()
    einordnen: dict[str, Annotated[Beside, PlainValidator(_read_beside)]] = Field(
        default_factory=dict
    )
    ohne: Ids = ()
    vorgaben: dict[str, Any] = Field(default_factory=dict)
    kopie_von: Text | None = None


def read_type_file(path: Path) -> tuple[TypeFile, Source, Mapping[str, Any]]:
    """The layout with its lists in their final order, the file, and the defaults of its `basis`."""
    own = load_source(path)
    base = _base(own)
    data = {**base.data, **own.data, **{key: own.data.get(key) for key in ("vorgaben", "ohne")}}
    data["rollen"] = overlaid(base.data.get("rollen"), own.data.get("rollen"))
    layout = validate(TypeFile, replace(own, data=data))
    changes: dict[str, tuple[str, ...]] = {
        **_arranged(layout, own),
        "ohne": (*layout.ohne, *base.data.get("ohne", ())),
    }
    return layout.model_copy(update=changes), own, base.part("vorgaben").data


def _base(own: Source) -> Source:
    name, types = own.data.get("basis"), built_in().contract_types
    if is_absent(name):
        return Source({})
    if not isinstance(name, str) or name not in types:
        text, mend = f"{quoted(name)} ist keine eingebaute Vertragsart.", suggest(str(name), types)
        raise VertragsgenError(
            own.locate(Finding("vertragsart-unbekannt", text, mend, field="basis"))
        )
    return load_source(types[name])


def _arranged(layout: TypeFile, source: Source) -> dict[str, tuple[str, ...]]:
    lists = {key: list(getattr(layout, key)) for key in LISTS}
    findings = []
    for name, (is_after, neighbour) in layout.einordnen.items():
        for ids in lists.values():
            ids[:] = (other for other in ids if other != name)
        holder = next((ids for ids in lists.values() if neighbour in ids), None)
        if holder is None:
            text = f"„{neighbour}“ ist kein anderer Abschnitt und keine Anlage dieser Vertragsart."
            mend = suggest(neighbour, (other for ids in lists.values() for other in ids))
            findings.append(Finding("klausel-unbekannt", text, mend, field=f"einordnen.{name}"))
        else:
            holder.insert(holder.index(neighbour) + is_after, name)
    raise_on_errors(source.located(findings))
    return {key: tuple(ids) for key, ids in lists.items()}
