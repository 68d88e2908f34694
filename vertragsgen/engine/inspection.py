"""`check` without an input: the project, its clause library and its tariff's test cases."""

from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from vertragsgen import limits
from vertragsgen.checks.coherence import incoherent
from vertragsgen.checks.occurrences import Occurrences
from vertragsgen.checks.rule import acknowledged
from vertragsgen.checks.rules.ordinance import formula_elements, lacking_elements
from vertragsgen.checks.typed_facts import typed_facts
from vertragsgen.engine.contracts import draft_contract
from vertragsgen.engine.copies import outdated_copies
from vertragsgen.engine.overview import own_defaults
from vertragsgen.engine.tariff_cases import failed_cases
from vertragsgen.engine.workspace import CLAUSES, Workspace
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.inputs.source import Source
from vertragsgen.library.contract_type import ContractType, load_contract_type
from vertragsgen.library.shelf import Shelf, built_in, scan
from vertragsgen.pricing.tariff import Tariff


def check_project(workspace: Workspace) -> list[Finding]:
    own = scan(workspace.root / CLAUSES, within=workspace.root)
    tariff, contract = workspace.tariff, workspace.contract
    findings = list(_check_type(contract, tariff))
    reached = {*contract.clauses, *contract.removed}
    for name in sorted(own.contract_types.keys() - {contract.name}):
        findings += _check_named_type(workspace.shelf, name, reached)
    findings += (_unreached(path) for name, path in own.clauses.items() if name not in reached)
    findings += outdated_copies(own)
    findings += tariff.source.located(map(formula_elements.finding, lacking_elements(tariff)))
    findings += failed_cases(workspace)
    findings += _on_the_blank_form(workspace, {finding.rule for finding in findings})
    return acknowledged(dict.fromkeys(findings), workspace.settings.hingenommen)


def check_built_in_library() -> list[Finding]:
    shelf, reached = built_in(), set[str]()
    findings = [f for name in shelf.contract_types for f in _check_named_type(shelf, name, reached)]
    findings += (_unreached(path) for name, path in shelf.clauses.items() if name not in reached)
    return list(dict.fromkeys(findings))


def _check_named_type(shelf: Shelf, name: str, reached: set[str]) -> list[Finding]:
    try:
        contract = load_contract_type(shelf, name)
        reached.update(contract.clauses)
        own_defaults(contract)
    except VertragsgenError as error:
        return list(error.findings)
    return list(_check_type(contract, None))


def _check_type(contract: ContractType, tariff: Tariff | None) -> Iterator[Finding]:
    text = Occurrences(contract)
    yield from incoherent(text, tariff)
    for clause in contract.clauses.values():
        yield from islice(typed_facts(clause, clause in text.numbered), limits.CLAUSE_FINDINGS)


def _on_the_blank_form(workspace: Workspace, reported: set[str]) -> list[Finding]:
    """The form for a consumer meets every rule that needs no order, and tries both writers."""
    try:
        draft = draft_contract(workspace, (Source({}),), "blanko")
        _ = workspace.press.docx
        findings = [*draft.findings, *draft.unprintable()]
    except VertragsgenError as error:
        findings = list(error.findings)
    return [finding for finding in findings if finding.rule not in reported]


def _unreached(path: Path) -> Finding:
    text = "Keine Vertragsart des Projekts enthält diese Klausel."
    mend = "Nennen Sie sie in der Vertragsart, oder prüfen Sie den Dateinamen."
    return Finding("klausel-ungenutzt", text, mend, "warnung", file=str(path), line=1)
