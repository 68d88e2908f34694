"""Finds where each clause of a contract type is printed, and under which conditions."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property

from msgspec import Struct

from vertragsgen.clause_library.clause import Clause, SyntaxItem
from vertragsgen.clause_library.contract_type import ContractType
from vertragsgen.clause_library.syntax import (
    Branch,
    Component,
    Guard,
    Guards,
    Include,
    Nodes,
    Passage,
    Phrases,
    Span,
)
from vertragsgen.document.inline import Text
from vertragsgen.expressions.conditions import Atom, Condition, all_of, any_of
from vertragsgen.pricing.tariff import Tariff

CONTRACT = "vertrag"


class Placement(Struct, frozen=True):
    """One place at which a clause is printed."""

    clause: Clause
    document: str
    """`CONTRACT`, or the id of a letter."""
    part: Clause
    """The top-level clause that includes this one, or the clause itself."""
    kind: str
    """What `part` is: "section", "annex", or "matter" for front matter, back matter and letters."""
    guards: Guards

    @property
    def has_number(self) -> bool:
        return self.kind != "matter" and self.part.front.nummeriert

    def condition(self, guards: Guards = ()) -> Condition:
        return join_guards((*self.guards, *guards))


class ClauseUsage:
    def __init__(self, contract: ContractType) -> None:
        self.contract = contract
        self.placements: list[Placement] = []
        self._by_clause: dict[Clause, list[Placement]] = defaultdict(list)
        layout = contract.layout
        annexes = tuple(name for name in layout.anlagen if name not in contract.required_annexes)
        parts = {"matter": layout.anfang + layout.ende, "section": layout.abschnitte}
        for kind, ids in (parts | {"annex": annexes}).items():
            for clause in contract.listed(ids):
                self._place(clause, CONTRACT, clause, kind, ())
        for clause in contract.listed(contract.letters):
            self._place(clause, clause.id, clause, "matter", ())

    def _place(self, clause: Clause, document: str, part: Clause, kind: str, outer: Guards) -> None:
        own = (*outer, clause.guard) if clause.guard else outer
        self.placements.append(Placement(clause, document, part, kind, own))
        self._by_clause[clause].append(self.placements[-1])
        for include, guards in clause.includes:
            for inner in self.contract.listed((include.clause,)):
                self._place(inner, document, part, kind, (*own, *guards))
        for annex in self.contract.listed(clause.front.anlagen):
            self._place(annex, document, annex, "annex", own)

    @cached_property
    def numbered(self) -> set[Clause]:
        """The clauses whose paragraphs get numbers."""
        return {p.clause for p in self.placements if p.kind == "section" and p.has_number}

    def find_all(self, kind: type[SyntaxItem]) -> Iterator[tuple[Placement, SyntaxItem, Guards]]:
        """Yield each node or phrase of a type, once for each place at which it is printed."""
        for placement in self.placements:
            contents = placement.clause.contents
            yield from ((placement, i, guards) for i, guards in contents if isinstance(i, kind))

    def print_condition(self, clause: Clause, guards: Guards = ()) -> Condition:
        """Return the condition under which the clause's text under `guards` is printed anywhere."""
        return any_of(p.condition(guards) for p in self._by_clause[clause])

    def find_content_guards(self, items: Nodes | Phrases, outer: Guards) -> list[Guards]:
        """List the guard chains under which `items` print anything; empty text gets no number."""
        chains: list[Guards] = []
        for item in items:
            if isinstance(item, Branch | Span):
                content = item.nodes if isinstance(item, Branch) else item.content
                chains += self.find_content_guards(content, (*outer, item.guard))
            elif isinstance(item, Passage):
                chains += self.find_content_guards(item.content, outer)
            elif isinstance(item, Include):
                for clause in self.contract.listed((item.clause,)):
                    inner = (*outer, clause.guard) if clause.guard else outer
                    chains += self.find_content_guards(clause.nodes, inner)
            elif isinstance(item, Component) and item.name == "sondervereinbarungen":
                chains.append((*outer, Guard(False, Atom(item.name), item.line)))
            elif not (isinstance(item, Text) and item.text.isspace()):
                chains.append(outer)
            if chains and chains[-1] is outer:
                return [outer]
        return chains


def find_conditions(
    contract: ContractType, tariff: Tariff | None
) -> Iterator[tuple[Condition, str | None, int | None]]:
    """Yield every condition in the clauses and the tariff, with its file and line."""
    for clause in contract.clauses.values():
        yield from ((guard.condition, clause.file, guard.line) for guard, _ in clause.alternatives)
        for name, option in clause.front.optionen.items():
            for condition in filter(None, (option.nur_wenn, *option.erfordert.values())):
                yield condition, clause.file, clause.source.line(f"optionen.{name}")
        for name, blank in clause.front.angaben.items():
            for condition in filter(None, (column.nur_wenn for column in blank.spalten.values())):
                yield condition, clause.file, clause.source.line(f"angaben.{name}")
    if tariff:
        yield from ((c, tariff.source.file, line) for c, _, line in tariff.conditions())


def get_declaration_path(name: str) -> str:
    """Map a path to its declaration: `werte.plan.rate` to `werte.plan`, `art` to `optionen.art`."""
    return ".".join(name.split(".")[:2]) if "." in name else f"optionen.{name}"


def join_guards(guards: Guards) -> Condition:
    return all_of(guard.condition for guard in guards)
