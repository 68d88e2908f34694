"""vertragsgen options"""

from argparse import Namespace
from collections.abc import Iterator, Mapping
from shutil import get_terminal_size
from textwrap import fill
from typing import Any

from vertragsgen.assembly.lookup.parsed_order import ParsedOrder
from vertragsgen.clause_library.contract_type import ContractType, load_contract_type
from vertragsgen.clause_library.file_index import built_in
from vertragsgen.cli.inputs import nearest_project, project_for
from vertragsgen.cli.output import Output
from vertragsgen.document.tree import Letterhead
from vertragsgen.engine.authoring.catalogue import catalogue
from vertragsgen.engine.authoring.copies import save_copies
from vertragsgen.engine.authoring.overview import (
    blank_entries,
    option_entries,
    overview,
)
from vertragsgen.engine.project.defaults import own_defaults
from vertragsgen.engine.project.loading import LoadedProject
from vertragsgen.engine.project.writers import ProjectWriters
from vertragsgen.findings import Finding, VertragsgenError, suggest
from vertragsgen.outputs import FORMATS
from vertragsgen.saving import safe_name

_NO_SUPPLIER = "vertragsgen"


def run(arguments: Namespace, output: Output) -> int:
    project = project_for(arguments) if nearest_project(arguments) else None
    if project and arguments.contract in (None, project.contract.name):
        contract, defaults = project.contract, project.defaults
    elif arguments.contract:
        contract = load_contract_type(
            project.file_index if project else built_in(), arguments.contract
        )
        defaults = own_defaults(contract)
    elif arguments.catalogue:
        text, mend = "Ohne Projekt fehlt die Vertragsart.", suggest("", built_in().contract_types)
        raise VertragsgenError(Finding("vertragsart-unbekannt", text, mend))
    else:
        _list_contract_types(output)
        return 0
    if arguments.catalogue:
        files = _catalogue_files(contract, defaults, project, arguments.format or FORMATS)
        output.written(save_copies(arguments.out, files, arguments.force))
    elif output.as_json:
        output.json(overview(contract, defaults))
    else:
        output.line("\n".join(_by_clause(overview(contract, defaults))))
    return 0


def _by_clause(listed: Mapping[str, Any]) -> Iterator[str]:
    width = min(get_terminal_size((100, 0)).columns, 100)

    def wrapped(text: str, first: int, further: int) -> str:
        return fill(
            text,
            width,
            initial_indent=" " * first,
            subsequent_indent=" " * further,
            break_long_words=False,
            break_on_hyphens=False,
        )

    groups = {"optionen": [*option_entries(listed)], "angaben": [*blank_entries(listed)]}
    yield f"{listed['titel']} ({listed['vertrag']})"
    for name, clause in listed["klauseln"].items():
        yield f"\nKlausel {name} ({clause['stelle']})" + (
            f": {clause['titel']}" if clause["titel"] else ""
        )
        for group, entries in groups.items():
            for entry in (e for e in entries if listed[group][e.name]["klausel"] == name):
                default = f"; Vorgabe: {entry.default}" if entry.default else ""
                yield wrapped(f"{group}.{entry.name}: {entry.answers}{default}", 2, 4)
                yield wrapped(entry.question, 6, 6)


def _list_contract_types(output: Output) -> None:
    names = list(built_in().contract_types)
    if output.as_json:
        output.json({"vertragsarten": names})
    else:
        output.line("\n  ".join(("Nennen Sie eine dieser Vertragsarten:", *names)))


def _catalogue_files(
    contract: ContractType,
    defaults: ParsedOrder,
    project: LoadedProject | None,
    formats: tuple[str, ...],
) -> dict[str, bytes]:
    writers = project.writers if project else ProjectWriters(Letterhead(_NO_SUPPLIER))
    author = project.settings.lieferant.firma if project else _NO_SUPPLIER
    document, stem = catalogue(contract, defaults, author), safe_name(f"{contract.name}-katalog")
    return {
        f"{stem}.{kind}": writers.docx.write(document)
        if kind == "docx"
        else writers.pdf.write(document).data
        for kind in formats
    }
