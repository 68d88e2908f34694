"""Where each part of a contract type's text stands, and under which conditions it is printed."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from vertragsgen.checks.combinations import ALWAYS
from vertragsgen.document.inline import Text
from vertragsgen.expressions.conditions import Atom, Condition, all_of, any_of
from vertragsgen.library.clause import Clause
from vertragsgen.library.contract_type import LETTERS, ContractType
from vertragsgen.library.syntax import (
    Branch,
    Component,
    Guards,
    Include,
    Node,
    Nodes,
    Passage,
    Phrase,
    Phrases,
    Span,
)

CONTRACT = "vertrag"


@dataclass(frozen=True)
class Placement:
    """One place at which a clause is printed."""

    clause: Clause
    document: str
    """`CONTRACT`, or the id of a letter."""
    part: Clause
    """The section, annex or matter that holds the clause; perhaps the clause itself."""
    kind: str
    conditions: tuple[Condition, ...]

    @property
    def has_number(self) -> bool:
        return self.kind != "matter" and self.part.front.nummeriert

    def condition(self, guards: Guards = ()) -> Condition:
        return all_of((*self.conditions, *(guard.condition for guard in guards)))


class Occurrences:
    def __init__(self, contract: ContractType) -> None:
        self.contract = contract
        self.placements: list[Placement] = []
        self._of_clause: dict[Clause, list[Placement]] = defaultdict(list)
        layout = contract.layout
        brought = {name for clause in contract.clauses.values() for name in clause.front.anlagen}
        for kind, ids in (("matter", layout.anfang + layout.ende), ("section", layout.abschnitte)):
            for clause in contract.listed(ids):
                self._place(clause, CONTRACT, clause, kind, ())
        for clause in contract.listed(tuple(n for n in layout.anlagen if n not in brought)):
            self._place(clause, CONTRACT, clause, "annex", ())
        for clause in contract.listed(LETTERS):
            self._place(clause, clause.id, clause, "matter", ())

    def _place(
        self, clause: Clause, document: str, part: Clause, kind: str, outer: tuple[Condition, ...]
    ) -> None:
        own = (*outer, clause.front.wenn) if clause.front.wenn else outer
        self.placements.append(Placement(clause, document, part, kind, own))
        self._of_clause[clause].append(self.placements[-1])
        for include, guards in clause.includes:
            for inner in self.contract.listed((include.clause,)):
                self._place(inner, document, part, kind, (*own, *(g.condition for g in guards)))
        for annex in self.contract.listed(clause.front.anlagen):
            self._place(annex, document, annex, "annex", own)

    @cached_property
    def numbered(self) -> set[Clause]:
        """The clauses whose paragraphs are counted."""
        return {p.clause for p in self.placements if p.kind == "section" and p.has_number}

    def everything(self) -> Iterator[tuple[Placement, Node | Phrase, Guards]]:
        for placement in self.placements:
            for item, guards in placement.clause.contents:
                yield placement, item, guards

    def printed(self, clause: Clause, guards: Guards = ()) -> Condition:
        """When text of `clause` that stands under `guards` is printed anywhere."""
        return any_of(p.condition(guards) for p in self._of_clause[clause])

    def has_content(self, placement: Placement) -> Condition:
        """When the clause prints anything there: one without text has no heading and no number."""
        return all_of((placement.condition(), self._has_nodes(placement.clause.nodes)))

    def _has_nodes(self, nodes: Nodes) -> Condition:
        ways: list[Condition] = []
        for node in nodes:
            if isinstance(node, Branch):
                ways.append(all_of((node.guard.condition, self._has_nodes(node.nodes))))
            elif isinstance(node, Include):
                for clause in self.contract.listed((node.clause,)):
                    ways.append(
                        all_of((clause.front.wenn or ALWAYS, self._has_nodes(clause.nodes)))
                    )
            elif isinstance(node, Component) and node.name == "sondervereinbarungen":
                ways.append(Atom(node.name))
            else:
                ways.append(has_words(node.content) if isinstance(node, Passage) else ALWAYS)
        return ALWAYS if ALWAYS in ways else any_of(ways)


def has_words(content: Phrases) -> Condition:
    """When a paragraph is not empty, as all of it may stand in alternatives."""
    ways = [
        all_of((phrase.guard.condition, has_words(phrase.content)))
        if isinstance(phrase, Span)
        else ALWAYS
        for phrase in content
        if not (isinstance(phrase, Text) and phrase.text.isspace())
    ]
    return ALWAYS if ALWAYS in ways else any_of(ways)
