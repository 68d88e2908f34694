"""The file of a contract type, which may state only how it differs from a built-in one."""

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field, PlainValidator

from vertragsgen.clause_library.clause import ClauseIds
from vertragsgen.clause_library.file_index import get_built_in
from vertragsgen.clause_library.roles import Roles
from vertragsgen.findings import Finding, VertragsgenError, raise_on_errors, suggest
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.inputs.fields import Text, YesNo, read_text, whole_number
from vertragsgen.inputs.format_version import FormatVersion
from vertragsgen.inputs.layers import deep_merge
from vertragsgen.inputs.source import Source, is_absent
from vertragsgen.inputs.validation import Model, validate
from vertragsgen.inputs.yaml_reader import load_source

CLAUSE_LIST_KEYS = ("anfang", "abschnitte", "ende", "anlagen")


def _parse_position(given: object) -> tuple[bool, str]:
    match = re.fullmatch(r"(vor|nach)\s(\S+)", read_text(given))
    if not match:
        mend = "Schreiben Sie „vor KLAUSEL“ oder „nach KLAUSEL“."
        raise BadValueError(f"{quoted(given)} nennt keine Stelle im Vertrag.", mend)
    return match[1] == "nach", match[2]


_Position = Annotated[tuple[bool, str], PlainValidator(_parse_position)]
"""Where a clause goes: whether it follows its neighbour, and the neighbour's id."""


class FinalContractAnswers(Model):
    """The options and blanks of the final contract that a pre-contract's wording already fixes."""

    optionen: dict[str, Any] = Field(default_factory=dict)
    angaben: dict[str, Any] = Field(default_factory=dict)


class ContractTypeFile(Model):
    format: FormatVersion = 1
    basis: Text | None = None
    titel: Text = Field(description="Titel des Vertrags")
    untertitel: Text | None = None
    nummerierung: Literal["dezimal", "paragraphen"] = "dezimal"
    erste_nummer: Annotated[int, whole_number(most=99)] = 1
    anlage: Text = "Anlage"
    rollen: Roles = Field(default_factory=Roles)
    vorvertrag: YesNo = False
    liefervertrag: FinalContractAnswers = Field(default_factory=FinalContractAnswers)
    anfang: ClauseIds = ()
    abschnitte: ClauseIds = Field(description="Die Klauseln des Vertrags, in ihrer Reihenfolge")
    ende: ClauseIds = ()
    anlagen: ClauseIds = ()
    einordnen: dict[str, _Position] = Field(default_factory=dict)
    ohne: ClauseIds = ()
    vorgaben: dict[str, Any] = Field(default_factory=dict)
    kopie_von: Text | None = None


def read_type_file(path: Path) -> tuple[ContractTypeFile, Source, Mapping[str, Any]]:
    """Return the definition with `einordnen` applied, its source, and the defaults of `basis`."""
    own = load_source(path)
    base = _load_base(own)
    data = {**base.data, **own.data, **{key: own.data.get(key) for key in ("vorgaben", "ohne")}}
    data["rollen"] = deep_merge(base.data.get("rollen"), own.data.get("rollen"))
    definition = validate(ContractTypeFile, replace(own, data=data))
    changes = _apply_positions(definition, own)
    changes["ohne"] = (*definition.ohne, *base.data.get("ohne", ()))
    return definition.model_copy(update=changes), own, base.part("vorgaben").data


def _load_base(own: Source) -> Source:
    name, types = own.data.get("basis"), get_built_in().contract_types
    if is_absent(name):
        return Source({})
    if not isinstance(name, str) or name not in types:
        text, mend = (
            f"{quoted(name)} ist keine eingebaute Vertragsart.",
            suggest(str(name), types),
        )
        finding = Finding("vertragsart-unbekannt", text, mend, field="basis")
        raise VertragsgenError(own.locate(finding))
    return load_source(types[name])


def _apply_positions(definition: ContractTypeFile, source: Source) -> dict[str, tuple[str, ...]]:
    lists = {key: list(getattr(definition, key)) for key in CLAUSE_LIST_KEYS}
    findings = []
    for name, (is_after, neighbour) in definition.einordnen.items():
        for ids in lists.values():
            ids[:] = (other for other in ids if other != name)
        target = next((ids for ids in lists.values() if neighbour in ids), None)
        if target is None:
            text = f"„{neighbour}“ ist kein anderer Abschnitt und keine Anlage dieser Vertragsart."
            mend = suggest(neighbour, (other for ids in lists.values() for other in ids))
            findings.append(Finding("klausel-unbekannt", text, mend, field=f"einordnen.{name}"))
        else:
            target.insert(target.index(neighbour) + is_after, name)
    raise_on_errors(source.locate_all(findings))
    return {key: tuple(ids) for key, ids in lists.items()}
