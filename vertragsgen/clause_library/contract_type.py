"""A contract type with all its clauses and what they declare."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, TypeVar

from vertragsgen.clause_library.blanks import BlankSpec
from vertragsgen.clause_library.clause import Clause
from vertragsgen.clause_library.clause_loader import ClauseLoader
from vertragsgen.clause_library.computed import ComputedSpec
from vertragsgen.clause_library.file_index import CONTRACT_TYPES, FileIndex
from vertragsgen.clause_library.options import Option
from vertragsgen.clause_library.type_file import CLAUSE_LIST_KEYS, ContractTypeFile, read_type_file
from vertragsgen.findings import Finding, VertragsgenError, raise_on_errors, suggest
from vertragsgen.inputs.layers import deep_merge
from vertragsgen.inputs.source import Source
from vertragsgen.outputs import DOCUMENTS

LETTER_IDS = ("anschreiben", "preisanpassung")
"""The ids of the letters that every contract type has in addition to its contract."""
DOCUMENT_PREFIX = "dokument-"
"""The clause `dokument-KIND` is the text of another kind of document, such as a Nachtrag."""

Spec = TypeVar("Spec")


class Declarations(dict[str, Spec]):
    """The options, blanks or computed values of a contract type, by name."""

    def __init__(self, group: str) -> None:
        self.group = group
        self.owners: dict[str, Clause] = {}

    def at(self, name: str, finding: Finding) -> Finding:
        """Return `finding` with the file, line and field at which `name` is declared."""
        source, field = self.owners[name].source, f"{self.group}.{name}"
        return source.locate(replace(finding, field=field))


@dataclass(frozen=True, eq=False)
class ContractType:
    name: str
    layout: ContractTypeFile
    source: Source
    clauses: dict[str, Clause]
    """Every clause that the contract or its letters can print, by id."""
    removed: frozenset[str]
    """The ids under `ohne`, and the clauses and annexes that only those would pull in."""
    file_index: FileIndex
    options: Declarations[Option]
    blanks: Declarations[BlankSpec]
    computed: Declarations[ComputedSpec]
    letters: tuple[str, ...] = LETTER_IDS
    """The ids of the clauses that each are a document of their own."""

    @cached_property
    def with_documents(self) -> "ContractType":
        """This type with the clauses of the other kinds of document, which no contract needs."""
        wanted = (f"{DOCUMENT_PREFIX}{kind}" for kind in DOCUMENTS)
        ids = tuple(name for name in wanted if name in self.file_index.clauses)
        loader = ClauseLoader(self.file_index, self.layout.rollen)
        for name in ids:
            loader.add(name, self.source.file, None)
        findings = [*loader.findings]
        clauses = self.clauses | {n: c for n, c in loader.clauses.items() if n not in self.clauses}
        declared = _collect_all_declarations(clauses, findings)
        removed, letters = self.removed.difference(clauses), (*LETTER_IDS, *ids)
        head = (self.name, self.layout, self.source, clauses, removed, self.file_index)
        extended = ContractType(*head, *declared, letters)
        raise_on_errors([*findings, *_check_titles(extended)])
        return extended

    def is_for_documents(self, clause: Clause) -> bool:
        return clause.id.startswith(DOCUMENT_PREFIX) and self.letters != LETTER_IDS

    def documents_declare(self, group: str, name: str) -> bool:
        """Tell whether an option or a blank belongs to one of the other kinds of document."""
        with suppress(VertragsgenError):  # Those documents report their own faults.
            extended = self.with_documents
            return name in (extended.options if group == "optionen" else extended.blanks)
        return name.startswith(tuple(f"{kind}_" for kind in DOCUMENTS))

    @cached_property
    def required_annexes(self) -> tuple[str, ...]:
        """The ids of the annexes that a clause requires in its front matter."""
        return tuple(name for clause in self.clauses.values() for name in clause.front.anlagen)

    def listed(self, ids: tuple[str, ...]) -> list[Clause]:
        """Return the clauses with these ids, skipping any that were removed."""
        return [self.clauses[name] for name in ids if name in self.clauses]


def load_contract_type(file_index: FileIndex, name: str) -> ContractType:
    if name not in file_index.contract_types:
        text = f"Die Vertragsart „{name}“ gibt es nicht."
        mend = suggest(name, file_index.contract_types)
        mend += f" Eine eigene steht in clauses/{CONTRACT_TYPES}/NAME.yaml."
        raise VertragsgenError(Finding("vertragsart-unbekannt", text, mend, field="vertrag"))
    layout, source, inherited = read_type_file(file_index.contract_types[name])
    kept, dropped = _load_clauses(file_index, layout, source)
    findings = [*kept.findings]
    options, blanks, computed = _collect_all_declarations(kept.clauses, findings)
    defaults = deep_merge(_drop_undeclared(inherited, options, blanks), layout.vorgaben)
    source = replace(source, data={**source.data, "vorgaben": defaults})
    removed = frozenset({*layout.ohne, *dropped.clauses} - kept.clauses.keys())
    contract = ContractType(
        name, layout, source, kept.clauses, removed, file_index, options, blanks, computed
    )
    if not findings:
        findings += _check_removals(contract, kept.skipped | dropped.children)
    raise_on_errors([*findings, *_check_titles(contract)])
    return contract


def _load_clauses(
    file_index: FileIndex, layout: ContractTypeFile, source: Source
) -> tuple[ClauseLoader, ClauseLoader]:
    """Load the clauses that the contract type keeps and, apart, those that `ohne` drops."""
    removed = tuple(name for name in layout.ohne if name not in LETTER_IDS)
    kept = ClauseLoader(file_index, layout.rollen, removed)
    dropped = ClauseLoader(file_index, layout.rollen)
    for name in removed:
        dropped.add(name, None, None)
    # An annex is removed with the clause that requires it, even if `anlagen` lists it.
    orphans = {name for clause in dropped.clauses.values() for name in clause.front.anlagen}
    for key in CLAUSE_LIST_KEYS:
        for name in getattr(layout, key):
            if key != "anlagen" or name not in orphans:
                kept.add(name, source.file, _find_line(source, key, name))
    for letter in LETTER_IDS:
        kept.add(letter, source.file, None)
    return kept, dropped


def _find_line(source: Source, key: str, name: str) -> int | None:
    entries = source.data.get(key)
    if isinstance(entries, list) and name in entries:
        return source.line(f"{key}.{entries.index(name) + 1}")
    return source.line(f"einordnen.{name}") or source.line(key)


def _check_removals(contract: ContractType, referenced: set[str]) -> Iterator[Finding]:
    """Report each entry under `ohne` that removes nothing."""
    for name in contract.layout.ohne:
        if name in LETTER_IDS:
            text = f"Den Brief „{name}“ hat jede Vertragsart."
            mend = "Streichen Sie ihn hier; seinen Text ändern Sie in einer Kopie."
        elif name not in referenced:
            text = f"Die Klausel „{name}“ kommt in dieser Vertragsart nicht vor."
            mend = suggest(name, contract.clauses)
        else:
            continue
        file, line = contract.source.file, _find_line(contract.source, "ohne", name)
        yield Finding("klausel-unbekannt", text, mend, field="ohne", file=file, line=line)


def _drop_undeclared(defaults: Mapping[str, Any], *groups: Declarations[Any]) -> dict[str, Any]:
    """Return the defaults of a `basis` without those that no clause declares any more."""
    return {**defaults} | {
        declared.group: {n: v for n, v in defaults[declared.group].items() if n in declared}
        for declared in groups
        if declared.group in defaults
    }


def _collect_all_declarations(
    clauses: dict[str, Clause], findings: list[Finding]
) -> tuple[Declarations[Any], Declarations[Any], Declarations[Any]]:
    collect = partial(_collect_declarations, clauses=clauses, findings=findings)
    return collect("optionen"), collect("angaben"), collect("werte")


def _collect_declarations(
    group: str, clauses: dict[str, Clause], findings: list[Finding]
) -> Declarations[Any]:
    declared: Declarations[Any] = Declarations(group)
    for clause in clauses.values():
        for name, spec in getattr(clause.front, group).items():
            first = declared.owners.get(name)
            declared[name], declared.owners[name] = spec, clause
            if first:
                text = f"„{name}“ ist schon in der Klausel „{first.id}“ erklärt."
                mend = "Entfernen Sie eine Erklärung, oder wählen Sie einen anderen Namen."
                findings.append(declared.at(name, Finding("doppelt-erklaert", text, mend)))
    return declared


def _check_titles(contract: ContractType) -> list[Finding]:
    ids = (
        *contract.layout.abschnitte,
        *contract.layout.anlagen,
        *contract.required_annexes,
        *contract.letters,
    )
    text = "Die Klausel steht als Abschnitt, Anlage oder Brief und hat keine Überschrift."
    mend = "Schreiben Sie „titel: …“ zwischen zwei Zeilen „---“ an den Anfang der Datei."
    return [
        Finding("feld-fehlt", text, mend, field="titel", file=clause.file, line=1)
        for clause in contract.listed(ids)
        if not clause.title
    ]
