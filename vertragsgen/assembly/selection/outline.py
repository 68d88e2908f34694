"""Selects what a document prints: the first of the assembler's two passes."""

from dataclasses import dataclass, field
from typing import Literal

from vertragsgen.assembly.lookup.vocabulary import CATALOGUE
from vertragsgen.assembly.selection.condition_resolver import ConditionResolver, TextContext
from vertragsgen.assembly.selection.form_marks import Mark
from vertragsgen.clause_library.clause import Clause
from vertragsgen.clause_library.syntax import (
    Branch,
    Component,
    Grid,
    Guard,
    Include,
    Nodes,
    Passage,
    Phrases,
    Span,
)
from vertragsgen.document.blocks import Number
from vertragsgen.document.inline import Text, lines
from vertragsgen.expressions.conditions import all_of, any_of


@dataclass(slots=True)
class Caption:
    """A mark on a line of its own, above the entries that it covers."""

    mark: Mark
    covered: list["OutlineEntry"]


@dataclass(slots=True, eq=False)
class Place:
    """A numbered spot. It gets its anchor once something refers to it."""

    number: Number | None = None
    within: "Place | None" = None
    anchor: str | None = None
    list_index: int = 0
    """Tells apart the items of several lists within one place."""


@dataclass(slots=True, eq=False)
class OutlineEntry:
    node: Passage | Grid | Component | Caption
    clause: Clause
    context: TextContext
    mark: Mark | None = None
    below_caption: bool = False
    own: Place | None = None
    """Set by numbering, if the entry has a number."""
    place: Place | None = None
    """Set by numbering: where a reference to the entry leads."""

    @property
    def is_paragraph(self) -> bool:
        """Plain running text, which a section numbers."""
        node = self.node
        return type(node) is Passage and node.kind == "paragraph" and node.style == "body"


@dataclass(slots=True, eq=False)
class Part:
    kind: Literal["matter", "section", "annex"]
    clause: Clause
    context: TextContext
    entries: list[OutlineEntry] = field(default_factory=list)
    included: list[tuple[Clause, TextContext, list[OutlineEntry]]] = field(default_factory=list)
    place: Place = field(default_factory=Place)


class Outliner:
    def __init__(self, resolver: ConditionResolver) -> None:
        self.parts: list[Part] = []
        self.clauses: dict[str, Clause] = {}
        """Every clause of which something is printed."""
        self._resolver = resolver
        self._contract = resolver.order.contract
        self._bringers: dict[str, list[tuple[Clause, TextContext]]] = {}
        """For each annex, the parts that bring it, and where."""

    def add(self, kind: Literal["matter", "section"], clauses: list[Clause]) -> None:
        for clause in clauses:
            if part := self._part(kind, clause, self._resolver.root):
                self.parts.append(part)

    def add_annexes(self, listed: tuple[str, ...]) -> None:
        """Those that were brought or that no clause brings, the listed ones first."""
        waiting = [name for name in dict.fromkeys(listed) if name not in self._contract.brought]
        annexes, done = dict[str, Part](), dict[str, TextContext]()
        # An annex is due again if a later one brings it too, under a wider condition.
        while due := [n for n in (*waiting, *self._bringers) if done.get(n) != self._brought(n)]:
            for name in due:
                clause = self._contract.clauses.get(name)
                for bringers in self._bringers.values() if name in done else ():
                    bringers[:] = (bringer for bringer in bringers if bringer[0] is not clause)
                done[name] = self._brought(name)
                if clause and (part := self._part("annex", clause, done[name])):
                    annexes[name] = part
        order = {name: position for position, name in enumerate(listed)}
        self.parts += sorted(annexes.values(), key=lambda p: order.get(p.clause.id, len(order)))

    def _brought(self, annex: str) -> TextContext:
        bringers = self._bringers.get(annex)
        if not bringers or self._resolver.mode == "reinschrift":
            return self._resolver.root
        return _any_of([context for _, context in bringers])

    def _part(
        self, kind: Literal["matter", "section", "annex"], clause: Clause, outer: TextContext
    ) -> Part | None:
        context = self._resolver.enter(clause.guard, outer)
        if context is None:
            return None
        part = Part(kind, clause, context)
        self._clause(clause, context, part)
        return part if part.entries else None

    def _clause(self, clause: Clause, context: TextContext, part: Part) -> None:
        self.clauses[clause.id] = clause
        for annex in clause.front.anlagen:
            self._bringers.setdefault(annex, []).append((part.clause, context))
        start = len(part.entries)
        self._nodes(clause.nodes, clause, context, part)
        for entry in part.entries[start:]:
            if not self._resolver.is_muted(entry.context):
                self._resolver.order.clauses_in_force.add(clause.id)
                break

    def _nodes(self, nodes: Nodes, clause: Clause, context: TextContext, part: Part) -> None:
        for node in nodes:
            start = len(part.entries)
            if isinstance(node, Passage):
                if not self._is_empty(node.content, context):
                    part.entries.append(OutlineEntry(node, clause, context))
            elif isinstance(node, Branch):
                if (inner := self._resolver.enter(node.guard, context)) is not None:
                    self._nodes(node.nodes, clause, inner, part)
                    self._mark(part, start, node.guard, context, inner)
            elif isinstance(node, Include):
                self._include(node, context, part)
            elif isinstance(node, Component) and self._resolver.mode == CATALOGUE:
                words = (Text(f"‹Baustein {node.name}›", italic=True),)
                part.entries.append(
                    OutlineEntry(Passage("continuation", words, node.line), clause, context)
                )
            elif isinstance(node, Component) and node.name == "sondervereinbarungen":
                part.entries += (OutlineEntry(p, clause, context) for p in self._agreements(node))
            else:
                part.entries.append(OutlineEntry(node, clause, context))

    def _include(self, node: Include, context: TextContext, part: Part) -> None:
        clause, start = self._contract.clauses.get(node.clause), len(part.entries)
        if clause and (inner := self._resolver.enter(clause.guard, context)) is not None:
            self._clause(clause, inner, part)
            part.included.append((clause, inner, part.entries[start:]))
            self._mark(part, start, clause.guard, context, inner)

    def _mark(
        self, part: Part, start: int, guard: Guard | None, outer: TextContext, inner: TextContext
    ) -> None:
        covered = part.entries[start:]
        if inner is outer or not covered or guard is None:
            return
        mark, first = Mark(inner.conditions[-1], guard.ticked, inner.live), covered[0]
        is_text = isinstance(first.node, Passage) and first.node.kind not in ("part", "title")
        # Lists and tables after a paragraph plainly belong to it.
        is_one = len(covered) == 1 or (
            first.is_paragraph and not any(map(_begins_anew, covered[1:]))
        )
        if is_text and is_one and first.mark is None:
            first.mark = mark
            return
        for entry in covered:
            entry.below_caption = True
        part.entries.insert(start, OutlineEntry(Caption(mark, covered), first.clause, inner))

    def _is_empty(self, content: Phrases, context: TextContext) -> bool:
        """All of a paragraph may stand in alternatives. It then takes no number without them."""
        for phrase in content:
            if isinstance(phrase, Span):
                inner = self._resolver.enter(phrase.guard, context)
                if inner is not None and not self._is_empty(phrase.content, inner):
                    return False
            elif not (isinstance(phrase, Text) and phrase.text.isspace()):
                return False
        return True

    def _agreements(self, node: Component) -> list[Passage]:
        passages = []
        for position, text in enumerate(self._resolver.order.order.sondervereinbarungen, 1):
            name = f"sondervereinbarungen.{position}"
            rows = [(Text(row, field=name),) for row in text.split("\n") if row]
            passages.append(Passage("paragraph", lines([*rows]), node.line))
        return passages


def _begins_anew(entry: OutlineEntry) -> bool:
    node = entry.node
    if isinstance(node, Passage):
        return node.kind in ("paragraph", "part", "title")
    return isinstance(node, Caption)


def _any_of(contexts: list[TextContext]) -> TextContext:
    """The context of an annex that is brought in each of `contexts`."""
    unconditional = [context for context in contexts if not context.conditions]
    if unconditional or len(set(contexts)) == 1:
        return (unconditional or contexts)[0]
    either = any_of(all_of(context.conditions) for context in contexts)
    return TextContext(any(context.live for context in contexts), (either,))
