"""A contract type with all its clauses and what they declare."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Generic, TypeVar

from vertragsgen.clause_library.blanks import BlankSpec
from vertragsgen.clause_library.clause import Clause
from vertragsgen.clause_library.clause_loader import ClauseLoader
from vertragsgen.clause_library.computed import ComputedSpec
from vertragsgen.clause_library.file_index import CONTRACT_TYPES, FileIndex
from vertragsgen.clause_library.options import Option
from vertragsgen.clause_library.type_file import LISTS, TypeFile, read_type_file
from vertragsgen.findings import Finding, VertragsgenError, raise_on_errors, suggest
from vertragsgen.inputs.layers import overlaid
from vertragsgen.inputs.source import Source

COVER_LETTER, PRICE_LETTER = LETTERS = ("anschreiben", "preisanpassung")
"""The clauses that every contract type has beside its contract."""

Spec = TypeVar("Spec")


class Declared(dict[str, Spec], Generic[Spec]):
    """The options, blanks or computed values of a contract type, by name."""

    def __init__(self, group: str) -> None:
        self.group = group
        self.owners: dict[str, Clause] = {}

    def at(self, name: str, finding: Finding) -> Finding:
        """`finding`, placed where `name` is declared."""
        source, field = self.owners[name].source, f"{self.group}.{name}"
        return source.locate(replace(finding, field=field))


@dataclass(frozen=True, eq=False)
class ContractType:
    name: str
    layout: TypeFile
    source: Source
    clauses: dict[str, Clause]
    """All that the contract and its letters can reach."""
    removed: frozenset[str]
    """Those named under `ohne`, and the clauses and annexes that only they would bring."""
    file_index: FileIndex
    options: Declared[Option]
    blanks: Declared[BlankSpec]
    computed: Declared[ComputedSpec]

    @cached_property
    def brought(self) -> tuple[str, ...]:
        """The annexes that come with a clause."""
        return tuple(name for clause in self.clauses.values() for name in clause.front.anlagen)

    def listed(self, ids: tuple[str, ...]) -> list[Clause]:
        return [self.clauses[name] for name in ids if name in self.clauses]


def load_contract_type(file_index: FileIndex, name: str) -> ContractType:
    if name not in file_index.contract_types:
        text, mend = (
            f"Die Vertragsart „{name}“ gibt es nicht.",
            suggest(name, file_index.contract_types),
        )
        mend += f" Eine eigene steht in clauses/{CONTRACT_TYPES}/NAME.yaml."
        raise VertragsgenError(Finding("vertragsart-unbekannt", text, mend, field="vertrag"))
    layout, source, inherited = read_type_file(file_index.contract_types[name])
    kept, dropped = _gathered(file_index, layout, source)
    findings = [*kept.findings]
    options, blanks, computed = (
        _declared(group, kept.clauses, findings) for group in ("optionen", "angaben", "werte")
    )
    defaults = overlaid(_still_declared(inherited, options, blanks), layout.vorgaben)
    source = replace(source, data={**source.data, "vorgaben": defaults})
    removed = frozenset({*layout.ohne, *dropped.clauses} - kept.clauses.keys())
    contract = ContractType(
        name, layout, source, kept.clauses, removed, file_index, options, blanks, computed
    )
    if not findings:
        findings += _removed_in_vain(contract, kept.passed_over | _held_by(dropped))
    raise_on_errors([*findings, *_untitled(contract)])
    return contract


def _gathered(
    file_index: FileIndex, layout: TypeFile, source: Source
) -> tuple[ClauseLoader, ClauseLoader]:
    """What the contract type holds, and what the clauses under `ohne` would add."""
    removed = tuple(name for name in layout.ohne if name not in LETTERS)
    kept, dropped = (
        ClauseLoader(file_index, layout.rollen, removed),
        ClauseLoader(file_index, layout.rollen),
    )
    for name in removed:
        dropped.add(name, None, None)
    # An annex goes with the clause that brings it, though it is listed for its order.
    orphans = {name for clause in dropped.clauses.values() for name in clause.front.anlagen}
    for key in LISTS:
        for name in getattr(layout, key):
            if key != "anlagen" or name not in orphans:
                kept.add(name, source.file, _line(source, key, name))
    for letter in LETTERS:
        kept.add(letter, source.file, None)
    return kept, dropped


def _held_by(dropped: ClauseLoader) -> set[str]:
    clauses = dropped.clauses.values()
    included = {include.clause for clause in clauses for include, _ in clause.includes}
    return included | {name for clause in clauses for name in clause.front.anlagen}


def _line(source: Source, key: str, name: str) -> int | None:
    written = source.data.get(key)
    if isinstance(written, list) and name in written:
        return source.line(f"{key}.{written.index(name) + 1}")
    return source.line(f"einordnen.{name}") or source.line(key)


def _removed_in_vain(contract: ContractType, met: set[str]) -> Iterator[Finding]:
    for name in contract.layout.ohne:
        if name in LETTERS:
            text = f"Den Brief „{name}“ hat jede Vertragsart."
            mend = "Streichen Sie ihn hier; seinen Text ändern Sie in einer Kopie."
        elif name not in met:
            text = f"Die Klausel „{name}“ kommt in dieser Vertragsart nicht vor."
            mend = suggest(name, contract.clauses)
        else:
            continue
        file, line = contract.source.file, _line(contract.source, "ohne", name)
        yield Finding("klausel-unbekannt", text, mend, field="ohne", file=file, line=line)


def _still_declared(defaults: Mapping[str, Any], *groups: Declared[Any]) -> dict[str, Any]:
    """The defaults of a `basis`, less those for clauses that are gone."""
    return {**defaults} | {
        declared.group: {n: v for n, v in defaults[declared.group].items() if n in declared}
        for declared in groups
        if declared.group in defaults
    }


def _declared(group: str, clauses: dict[str, Clause], findings: list[Finding]) -> Declared[Any]:
    declared: Declared[Any] = Declared(group)
    for clause in clauses.values():
        for name, spec in getattr(clause.front, group).items():
            first = declared.owners.get(name)
            declared[name], declared.owners[name] = spec, clause
            if first:
                text = f"„{name}“ ist schon in der Klausel „{first.id}“ erklärt."
                mend = "Entfernen Sie eine Erklärung, oder wählen Sie einen anderen Namen."
                findings.append(declared.at(name, Finding("doppelt-erklaert", text, mend)))
    return declared


def _untitled(contract: ContractType) -> list[Finding]:
    headed = (*contract.layout.abschnitte, *contract.layout.anlagen, *contract.brought, *LETTERS)
    text = "Die Klausel steht als Abschnitt, Anlage oder Brief und hat keine Überschrift."
    mend = "Schreiben Sie „titel: …“ zwischen zwei Zeilen „---“ an den Anfang der Datei."
    return [
        Finding("feld-fehlt", text, mend, field="titel", file=clause.file, line=1)
        for clause in contract.listed(headed)
        if not clause.title
    ]
