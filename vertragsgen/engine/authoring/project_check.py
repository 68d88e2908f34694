"""Checks a project without an order: its settings, its clauses and its tariffs with their cases."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import chain, islice

from vertragsgen import limits
from vertragsgen.assembly.lookup.vocabulary import Vocabulary
from vertragsgen.assembly.values.value import ValueType
from vertragsgen.checks.acknowledgements import apply_acknowledgements
from vertragsgen.checks.clauses.all_combinations import check_all_combinations
from vertragsgen.checks.clauses.doubled_words import check_doubled_words
from vertragsgen.checks.clauses.hard_coded import check_hard_coded
from vertragsgen.checks.clauses.unused_files import check_unused_clauses
from vertragsgen.checks.clauses.usage import ClauseUsage
from vertragsgen.checks.rules.ordinance import formula_elements, lacking_elements
from vertragsgen.clause_library.contract_type import ContractType, load_contract_type
from vertragsgen.clause_library.file_index import FileIndex, get_built_in
from vertragsgen.engine.authoring.copies import outdated_copies
from vertragsgen.engine.authoring.example_cases import merge_example_failures
from vertragsgen.engine.authoring.index_check import check_index_files
from vertragsgen.engine.authoring.tariff_cases import failed_cases
from vertragsgen.engine.documents.jobs import Job
from vertragsgen.engine.documents.stages import document_value_types, run_job, with_all_documents
from vertragsgen.engine.project.defaults import own_defaults
from vertragsgen.engine.project.loading import LoadedProject
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.inputs.source import Source
from vertragsgen.pricing.tariff import Tariff

_UNUSED = "nicht-verwendet"


def check_project(project: LoadedProject) -> list[Finding]:
    own, tariff, contract = project.file_index - get_built_in(), project.tariff, project.contract
    findings = _drop_if_used_elsewhere(project, list(_check_type(contract, tariff)))
    others = _check_types(project.file_index, own.contract_types.keys() - {contract.name}, findings)
    documents = _check_documents(project, findings)
    findings += check_unused_clauses(own, (documents, *others))
    findings += outdated_copies(own)
    findings += tariff.source.locate_all(map(formula_elements.finding, lacking_elements(tariff)))
    findings += check_index_files(tariff, project.indices)
    findings += merge_example_failures(failed_cases(project), project.example_remains.is_real)
    findings += _check_blank_form(project, {finding.rule for finding in findings})
    findings += project.example_remains.check_annex_files()
    for name in project.tariff_files.list_others():
        findings += _check_other_tariff(project, name, findings)
    return apply_acknowledgements(dict.fromkeys(findings), project.settings.hingenommen)


def _drop_if_used_elsewhere(project: LoadedProject, findings: list[Finding]) -> list[Finding]:
    """Drop the warnings of an unused option or blank that another tariff uses."""
    for tariff in project.other_tariffs if any(f.rule == _UNUSED for f in findings) else ():
        there = check_all_combinations(ClauseUsage(project.contract), tariff)
        findings = [finding for finding in findings if finding.rule != _UNUSED or finding in there]
    return findings


def _check_other_tariff(project: LoadedProject, name: str, known: list[Finding]) -> list[Finding]:
    """Check a further tariff. It may serve only earlier contracts, so wording gets warnings."""
    try:
        tariff = project.with_tariff(name).tariff
    except VertragsgenError as error:
        return list(error.findings)
    combinations = check_all_combinations(ClauseUsage(project.contract), tariff)
    found = [finding for finding in combinations if finding.rule == "preis-fehlt"]
    found += _check_blank_form(project, {formula_elements.id}, name)
    fresh = (f for f in found if f not in known and f.level != "hinweis")
    return [
        *tariff.source.locate_all(map(formula_elements.finding, lacking_elements(tariff))),
        *(replace(f, text=f"Mit dem Tarif „{name}“: {f.text}", level="warnung") for f in fresh),
    ]


def _check_documents(project: LoadedProject, findings: list[Finding]) -> ContractType:
    """Check the clauses of the other kinds of document, as far as the project has its own."""
    try:
        extended = with_all_documents(project)
    except VertragsgenError as error:
        findings += error.findings
        return project.contract
    own = (project.file_index - get_built_in()).clauses
    files = {
        str(own[n])
        for n in own
        if n in extended.contract.clauses and n not in project.contract.clauses
    }
    checked = (
        _check_type(extended.contract, project.tariff, document_value_types()) if files else ()
    )
    findings += (finding for finding in checked if finding.file in files)
    return extended.contract


def check_built_in_library() -> list[Finding]:
    file_index, findings = get_built_in(), list[Finding]()
    contracts = _check_types(file_index, file_index.contract_types, findings)
    findings += check_unused_clauses(file_index, (each.with_documents for each in contracts))
    return list(dict.fromkeys(findings))


def _check_types(
    file_index: FileIndex, names: Iterable[str], findings: list[Finding]
) -> list[ContractType]:
    """Check types that have no tariff, and return those that could be read."""
    contracts = []
    for name in sorted(names):
        try:
            contracts.append(load_contract_type(file_index, name))
            own_defaults(contracts[-1])
        except VertragsgenError as error:
            findings += error.findings
        else:
            findings += _check_type(contracts[-1], None)
    return contracts


def _check_type(
    contract: ContractType, tariff: Tariff | None, values: Mapping[str, ValueType] = {}
) -> Iterator[Finding]:
    text, vocabulary = ClauseUsage(contract), Vocabulary(contract, tariff, values)
    yield from check_all_combinations(text, tariff)
    for clause in contract.clauses.values():
        slips = chain(
            check_hard_coded(clause, clause in text.numbered),
            check_doubled_words(clause, vocabulary),
        )
        yield from islice(slips, limits.CLAUSE_FINDINGS)


def _check_blank_form(
    project: LoadedProject, reported: set[str], tariff: str | None = None
) -> list[Finding]:
    """Check the blank form, which meets every rule that needs no order, with both writers."""
    try:
        result = run_job(
            project, (Source({"tarif": tariff} if tariff else {}),), Job(mode="blanko")
        )
        _ = project.writers.docx
        findings = [*result.findings, *result.find_unprintable()]
    except VertragsgenError as error:
        findings = list(error.findings)
    return [finding for finding in findings if finding.rule not in reported]
