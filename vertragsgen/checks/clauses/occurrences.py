"""Where each part of a contract type's text stands, and under which conditions it is printed."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from vertragsgen.clause_library.clause import Clause
from vertragsgen.clause_library.contract_type import LETTERS, ContractType
from vertragsgen.clause_library.syntax import (
    Branch,
    Component,
    Guard,
    Guards,
    Include,
    Node,
    Nodes,
    Passage,
    Phrase,
    Phrases,
    Span,
)
from vertragsgen.document.inline import Text
from vertragsgen.expressions.conditions import Atom, Condition, all_of, any_of
from vertragsgen.pricing.tariff import Tariff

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
    guards: Guards

    @property
    def has_number(self) -> bool:
        return self.kind != "matter" and self.part.front.nummeriert

    def condition(self, guards: Guards = ()) -> Condition:
        return under((*self.guards, *guards))


class Occurrences:
    def __init__(self, contract: ContractType) -> None:
        self.contract = contract
        self.placements: list[Placement] = []
        self._of_clause: dict[Clause, list[Placement]] = defaultdict(list)
        layout = contract.layout
        for kind, ids in (("matter", layout.anfang + layout.ende), ("section", layout.abschnitte)):
            for clause in contract.listed(ids):
                self._place(clause, CONTRACT, clause, kind, ())
        for clause in contract.listed(
            tuple(n for n in layout.anlagen if n not in contract.brought)
        ):
            self._place(clause, CONTRACT, clause, "annex", ())
        for clause in contract.listed(LETTERS):
            self._place(clause, clause.id, clause, "matter", ())

    def _place(self, clause: Clause, document: str, part: Clause, kind: str, outer: Guards) -> None:
        own = (*outer, clause.guard) if clause.guard else outer
        self.placements.append(Placement(clause, document, part, kind, own))
        self._of_clause[clause].append(self.placements[-1])
        for include, guards in clause.includes:
            for inner in self.contract.listed((include.clause,)):
                self._place(inner, document, part, kind, (*own, *guards))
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

    def ways_to_content(self, nodes: Nodes, outer: Guards) -> list[Guards]:
        """Under which guards `nodes` print anything: a clause without text has no number."""
        ways: list[Guards] = []
        for node in nodes:
            if isinstance(node, Branch):
                ways += self.ways_to_content(node.nodes, (*outer, node.guard))
            elif isinstance(node, Include):
                for clause in self.contract.listed((node.clause,)):
                    inner = (*outer, clause.guard) if clause.guard else outer
                    ways += self.ways_to_content(clause.nodes, inner)
            elif isinstance(node, Component) and node.name == "sondervereinbarungen":
                ways.append((*outer, Guard(False, Atom(node.name), node.line)))
            else:
                ways += ways_to_words(node.content, outer) if isinstance(node, Passage) else [outer]
            if ways and ways[-1] is outer:
                return [outer]
        return ways


def conditions(
    contract: ContractType, tariff: Tariff | None
) -> Iterator[tuple[Condition, str | None, int | None]]:
    """Every condition, wherever it is written, with its file and line."""
    for clause in contract.clauses.values():
        if clause.guard:
            yield clause.guard.condition, clause.file, clause.guard.line
        for item, _ in clause.contents:
            if isinstance(item, Branch | Span):
                yield item.guard.condition, clause.file, item.guard.line
        for name, option in clause.front.optionen.items():
            line = clause.source.line(f"optionen.{name}")
            yield from (
                (c, clause.file, line) for c in (option.nur_wenn, *option.erfordert.values()) if c
            )
        for name, blank in clause.front.angaben.items():
            line = clause.source.line(f"angaben.{name}")
            yield from (
                (c.nur_wenn, clause.file, line) for c in blank.spalten.values() if c.nur_wenn
            )
    for condition, _, line in tariff.conditions() if tariff else ():
        yield condition, tariff.source.file if tariff else None, line


def declaration_of(name: str) -> str:
    """`werte.plan` for `werte.plan.rate`, and `optionen.art` for the `art` of a condition."""
    return ".".join(name.split(".")[:2]) if "." in name else f"optionen.{name}"


def ways_to_words(content: Phrases, outer: Guards) -> list[Guards]:
    """Under which guards a paragraph is not empty, as all of it may stand in alternatives."""
    ways: list[Guards] = []
    for phrase in content:
        if isinstance(phrase, Span):
            ways += ways_to_words(phrase.content, (*outer, phrase.guard))
        elif not (isinstance(phrase, Text) and phrase.text.isspace()):
            return [outer]
    return ways


def under(guards: Guards) -> Condition:
    return all_of(guard.condition for guard in guards)
