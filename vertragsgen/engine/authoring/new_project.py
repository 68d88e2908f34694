"""Starts a project for real use, whose files ask for every fact and invent none."""

import json
import textwrap
from collections.abc import Iterable, Iterator
from pathlib import Path
from string import Template
from typing import Any

from vertragsgen import shipped
from vertragsgen.clause_library.contract_type import ContractType, load_contract_type
from vertragsgen.clause_library.file_index import get_built_in
from vertragsgen.engine.authoring.copies import save_copies
from vertragsgen.engine.project.example_data import ORDER_FILE, TARIFF_FILE
from vertragsgen.engine.project.loading import INDICES
from vertragsgen.engine.project.open_fields import REQUIRED_MARK
from vertragsgen.engine.project.settings import PROJECT_FILE
from vertragsgen.inputs.order import Premises
from vertragsgen.inputs.validation import get_fields
from vertragsgen.inputs.yaml_reader import load_source

_FORMS = shipped.EXAMPLES / "leer"
_OWN_INDICES = (
    "# Downloads von Destatis gehören unverändert in diesen Ordner, andere Werte hierher.\n"
    "reihe;periode;wert;basis\n"
)


def list_startable_types() -> tuple[str, ...]:
    return tuple(sorted(path.stem for path in _FORMS.glob("*.yaml")))


def start_empty_project(folder: Path, contract_type: str) -> list[Path]:
    """Write the files of a project with this contract type. No file of the user's is replaced."""
    form = load_source(_FORMS / f"{contract_type}.yaml").data
    contract = load_contract_type(get_built_in(), contract_type)
    premise = f"Der Wortlaut dieser Vertragsart setzt voraus: {form['voraussetzung']}"
    values = {
        "vertrag": contract_type,
        "voraussetzung": textwrap.indent(textwrap.fill(premise, 98), "# "),
        "vorgaben": textwrap.indent("\n".join(_write_defaults(contract, form)), "  "),
        "auftrag": "\n".join(_write_order_fields(contract, form["auftrag"])),
        "tarif": form["tarif"].rstrip(),
    }
    templates = {PROJECT_FILE: "projekt.txt", TARIFF_FILE: "tarif.txt", ORDER_FILE: "auftrag.txt"}
    files = {
        name: Template((_FORMS / template).read_text(encoding="utf-8")).substitute(values).encode()
        for name, template in templates.items()
    }
    files[f"{INDICES}/eigene-werte.csv"] = _OWN_INDICES.encode("utf-8-sig")
    return save_copies(folder, files, mend="Wählen Sie einen neuen oder leeren Ordner.")


def _write_defaults(contract: ContractType, form: Any) -> Iterator[str]:
    """Write the questions that need an answer, and as comments the terms that have a default."""
    for group, specs in (("optionen", contract.options), ("angaben", contract.blanks)):
        yield f"{group}:"
        for field in (field for field in form["vorgaben"] if field.startswith(f"{group}.")):
            yield f"  {field.partition('.')[2]}:  {REQUIRED_MARK} {_describe(contract, field)}"
        for name, spec in specs.items():
            field = f"{group}.{name}"
            if isinstance(spec.standard, str) and field not in form["vorgaben"] + form["auftrag"]:
                yield f"  # {name}: {_quote(spec.standard)}  # {_describe(contract, field)}"


def _write_order_fields(contract: ContractType, fields: Iterable[str]) -> Iterator[str]:
    last_group = None
    for field in fields:
        group, _, name = field.partition(".")
        if group != last_group:
            yield f"\n{group}:" if last_group else f"{group}:"
        last_group = group
        yield f"  {name}:  # {_describe(contract, field)}"


def _describe(contract: ContractType, field: str) -> str:
    group, _, name = field.partition(".")
    if group == "objekt":
        return get_fields(Premises)[name].description or ""
    if group == "optionen":
        return f"{contract.options[name].frage} ({contract.options[name].answers})"
    blank = contract.blanks[name]
    return f"{blank.frage} ({blank.unit})" if blank.unit else blank.frage


def _quote(value: str) -> str:
    return json.dumps(value, ensure_ascii=False) if ": " in value or " #" in value else value
