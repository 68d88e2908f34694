"""What can be asked of the clause library, with or without a project."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from vertragsgen.assembly.lookup.parsed_order import ParsedOrder
from vertragsgen.clause_library.contract_type import ContractType, load_contract_type
from vertragsgen.clause_library.file_index import get_built_in
from vertragsgen.document.tree import Letterhead
from vertragsgen.engine.authoring.catalogue import build_catalogue
from vertragsgen.engine.authoring.copies import save_copies
from vertragsgen.engine.authoring.form_fields import add_conditions, describe_fields
from vertragsgen.engine.authoring.overview import (
    blank_entries,
    build_document_overview,
    build_overview,
    option_entries,
)
from vertragsgen.engine.authoring.project_check import check_built_in_library, check_project
from vertragsgen.engine.documents.stages import document_value_types, with_all_documents
from vertragsgen.engine.project.defaults import own_defaults
from vertragsgen.engine.project.loading import LoadedProject
from vertragsgen.engine.project.writers import ProjectWriters
from vertragsgen.findings import Finding, VertragsgenError, suggest
from vertragsgen.outputs import DEFAULT_FORMATS
from vertragsgen.saving import make_safe_name
from vertragsgen.service.arguments import PathArgument, formats_argument, path_argument

__all__ = ["ClauseLibrary", "blank_entries", "option_entries"]
_NO_SUPPLIER = "vertragsgen"


class ClauseLibrary:
    """A project's clauses, or the built-in ones alone. `Project` documents the methods."""

    def __init__(self, project: LoadedProject | None = None) -> None:
        self._project = project

    def check(self) -> list[Finding]:
        return check_project(self._project) if self._project else check_built_in_library()

    def options(self, contract_type: str | None = None) -> dict[str, Any]:
        if not (self._project or contract_type):
            return {"vertragsarten": list(get_built_in().contract_types)}
        contract, defaults = self._contract_type(contract_type)
        own = self._project if self._project and contract is self._project.contract else None
        tariffs = (own.tariff, *own.other_tariffs) if own else (None,)
        fields = add_conditions(describe_fields(contract, defaults, *tariffs), contract, *tariffs)
        extended, its_defaults, _ = self._with_documents(contract, defaults)
        documents = build_document_overview(extended, its_defaults)
        return build_overview(contract, defaults) | {"felder": fields, "dokumente": documents}

    def catalogue(
        self,
        out: PathArgument,
        contract_type: str | None = None,
        *,
        formats: Iterable[str] = DEFAULT_FORMATS,
        force: bool = False,
    ) -> list[Path]:
        (contract, defaults), project = self._contract_type(contract_type), self._project
        writers = project.writers if project else ProjectWriters(Letterhead(_NO_SUPPLIER))
        author = project.settings.lieferant.firma if project else _NO_SUPPLIER
        contract, defaults, faults = self._with_documents(contract, defaults)
        document = build_catalogue(contract, defaults, author, faults)
        stem = f"{contract.name}-katalog"
        files = {
            f"{make_safe_name(stem)}.{suffix}": writers.write(document, suffix)
            for suffix in formats_argument(formats)
        }
        return save_copies(path_argument("out", out), files, force)

    def _with_documents(
        self, contract: ContractType, defaults: ParsedOrder
    ) -> tuple[ContractType, ParsedOrder, Sequence[Finding]]:
        """Add the clauses of the other documents, or else return the faults that keep them out."""
        try:
            if self._project and contract is self._project.contract:
                project = with_all_documents(self._project)
                return project.contract, project.defaults, ()
            extended = contract.with_documents
            return extended, own_defaults(extended, document_value_types()), ()
        except VertragsgenError as error:
            return contract, defaults, error.findings

    def _contract_type(self, name: str | None) -> tuple[ContractType, ParsedOrder]:
        project = self._project
        if project and name in (None, project.contract.name):
            return project.contract, project.defaults
        if not name:
            text, mend = (
                "Ohne Projekt fehlt die Vertragsart.",
                suggest("", get_built_in().contract_types),
            )
            raise VertragsgenError(Finding("vertragsart-unbekannt", text, mend))
        contract = load_contract_type(project.file_index if project else get_built_in(), str(name))
        return contract, own_defaults(contract)
