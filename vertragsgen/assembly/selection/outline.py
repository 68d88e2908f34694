"""Builds the outline of a document: the clauses and paragraphs that it prints."""

from dataclasses import dataclass, field
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from vertragsgen.assembly.lookup.vocabulary import CATALOGUE
from vertragsgen.assembly.selection.condition_resolver import ConditionResolver, TextContext
from vertragsgen.assembly.selection.form_marks import Mark
from vertragsgen.assembly.values.gaps import marked_gap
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
from vertragsgen.document.blocks import Number, Origin
from vertragsgen.document.inline import Text, lines
from vertragsgen.expressions.conditions import all_of, any_of


class Caption(Struct, frozen=True):
    """A mark on a line of its own, above the entries that it covers."""

    mark: Mark
    covered: list["OutlineEntry"]


@dataclass(slots=True, eq=False)
class NumberedPlace:
    """A section, annex, paragraph or letter. It gets its anchor once something refers to it."""

    number: Number | None = None
    within: "NumberedPlace | None" = None
    anchor: str | None = None
    list_index: int = 0
    """A counter that tells apart the items of several lists within one place."""


@dataclass(slots=True, eq=False)
class OutlineEntry:
    """A paragraph, table, building block or caption that is printed."""

    node: Passage | Grid | Component | Caption
    clause: Clause
    context: TextContext
    mark: Mark | None = None
    below_caption: bool = False
    own: NumberedPlace | None = None
    """The entry's own number, if it has one. Numbering sets it."""
    place: NumberedPlace | None = None
    """The place that a reference to the entry leads to. Numbering sets it."""

    @property
    def origin(self) -> Origin:
        node = self.node
        if isinstance(node, Caption):
            return replace(node.covered[0].origin, label=None)
        line = (node.head or node.rows[0]).line if isinstance(node, Grid) else node.line
        return Origin(self.clause.id, node.label if isinstance(node, Passage) else None, line)

    @property
    def is_paragraph(self) -> bool:
        """Whether it is plain running text, which a section numbers."""
        node = self.node
        return type(node) is Passage and node.kind == "paragraph" and node.style == "body"


@dataclass(slots=True, eq=False)
class OutlinePart:
    """A section, an annex, or the unnumbered matter before and after the sections."""

    kind: Literal["matter", "section", "annex"]
    clause: Clause
    context: TextContext
    entries: list[OutlineEntry] = field(default_factory=list)
    included: list[tuple[Clause, TextContext, list[OutlineEntry]]] = field(default_factory=list)
    place: NumberedPlace = field(default_factory=NumberedPlace)


class OutlineBuilder:
    def __init__(self, resolver: ConditionResolver) -> None:
        self.parts: list[OutlinePart] = []
        self.clauses: dict[str, Clause] = {}
        """Every clause of which something is printed."""
        self.in_force: set[str] = set()
        """The ids of the clauses with text that is not greyed out."""
        self._resolver = resolver
        self._contract = resolver.order.contract
        self._annex_sources: dict[str, list[tuple[Clause, TextContext]]] = {}
        """For each annex, the parts that bring it, and where."""

    def add(self, kind: Literal["matter", "section"], clauses: list[Clause]) -> None:
        for clause in clauses:
            if part := self._part(kind, clause, self._resolver.root):
                self.parts.append(part)

    def add_annexes(self, listed: tuple[str, ...]) -> None:
        """Add the annexes that printed clauses bring, and the listed ones that no clause brings."""
        waiting = [
            name for name in dict.fromkeys(listed) if name not in self._contract.required_annexes
        ]
        annexes, done = dict[str, OutlinePart](), dict[str, TextContext]()
        # An annex is due again if a later one brings it too, under a wider condition.
        while due := [
            n for n in (*waiting, *self._annex_sources) if done.get(n) != self._annex_context(n)
        ]:
            for name in due:
                clause = self._contract.clauses.get(name)
                for sources in self._annex_sources.values() if name in done else ():
                    sources[:] = (source for source in sources if source[0] is not clause)
                done[name] = self._annex_context(name)
                if clause and (part := self._part("annex", clause, done[name])):
                    annexes[name] = part
        order = {name: position for position, name in enumerate(listed)}
        self.parts += sorted(annexes.values(), key=lambda p: order.get(p.clause.id, len(order)))

    def _annex_context(self, annex: str) -> TextContext:
        sources = self._annex_sources.get(annex)
        if not sources or self._resolver.mode == "reinschrift":
            return self._resolver.root
        return _any_of([context for _, context in sources])

    def _part(
        self, kind: Literal["matter", "section", "annex"], clause: Clause, outer: TextContext
    ) -> OutlinePart | None:
        context = self._resolver.enter(clause.guard, outer)
        part = OutlinePart(kind, clause, context or outer)
        if context is None:
            self._add_gaps(clause.guard, clause, outer, part)
        else:
            self._clause(clause, context, part)
        return part if part.entries else None

    def _clause(self, clause: Clause, context: TextContext, part: OutlinePart) -> None:
        self.clauses[clause.id] = clause
        for annex in clause.front.anlagen:
            self._annex_sources.setdefault(annex, []).append((part.clause, context))
        start = len(part.entries)
        self._nodes(clause.nodes, clause, context, part)
        if not all(self._resolver.is_muted(entry.context) for entry in part.entries[start:]):
            self.in_force.add(clause.id)

    def _nodes(self, nodes: Nodes, clause: Clause, context: TextContext, part: OutlinePart) -> None:
        for node in nodes:
            start = len(part.entries)
            if isinstance(node, Passage):
                if not self._is_empty(node.content, context):
                    part.entries.append(OutlineEntry(node, clause, context))
            elif isinstance(node, Branch):
                if (inner := self._resolver.enter(node.guard, context)) is not None:
                    self._nodes(node.nodes, clause, inner, part)
                    self._mark(part, start, node.guard, context, inner)
                else:
                    self._add_gaps(node.guard, clause, context, part)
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

    def _include(self, node: Include, context: TextContext, part: OutlinePart) -> None:
        clause, start = self._contract.clauses.get(node.clause), len(part.entries)
        if clause and (inner := self._resolver.enter(clause.guard, context)) is not None:
            self._clause(clause, inner, part)
            part.included.append((clause, inner, part.entries[start:]))
            self._mark(part, start, clause.guard, context, inner)
        elif clause:
            self._add_gaps(clause.guard, clause, context, part)

    def _add_gaps(
        self, guard: Guard | None, clause: Clause, context: TextContext, part: OutlinePart
    ) -> None:
        """In a preview, mark where text depends on an option that is not answered yet."""
        for name in self._resolver.open_options(guard):
            words = marked_gap(self._contract, f"optionen.{name}")
            last = part.entries[-1].node if part.entries else None
            if guard and not (isinstance(last, Passage) and last.content == words):
                passage = Passage("continuation", words, guard.line)
                part.entries.append(OutlineEntry(passage, clause, context))

    def _mark(
        self,
        part: OutlinePart,
        start: int,
        guard: Guard | None,
        outer: TextContext,
        inner: TextContext,
    ) -> None:
        covered = part.entries[start:]
        if inner is outer or not covered or guard is None:
            return
        mark, first = Mark(inner.conditions[-1], guard.has_checkbox, inner.applies), covered[0]
        is_text = isinstance(first.node, Passage) and first.node.kind not in ("part", "title")
        # Lists and tables after a paragraph plainly belong to it.
        is_one = len(covered) == 1 or (
            first.is_paragraph and not any(map(_starts_paragraph, covered[1:]))
        )
        if is_text and is_one and first.mark is None:
            first.mark = mark
            return
        for entry in covered:
            entry.below_caption = True
        part.entries.insert(start, OutlineEntry(Caption(mark, covered), first.clause, inner))

    def _is_empty(self, content: Phrases, context: TextContext) -> bool:
        """Tell whether all words of a paragraph stand in alternatives that are left out."""
        for phrase in content:
            if isinstance(phrase, Span):
                inner = self._resolver.enter(phrase.guard, context)
                has_words = inner is not None and not self._is_empty(phrase.content, inner)
                if has_words or self._resolver.open_options(phrase.guard):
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


def _starts_paragraph(entry: OutlineEntry) -> bool:
    node = entry.node
    if isinstance(node, Passage):
        return node.kind in ("paragraph", "part", "title")
    return isinstance(node, Caption)


def _any_of(contexts: list[TextContext]) -> TextContext:
    """Return the context of an annex that is brought in each of `contexts`."""
    unconditional = [context for context in contexts if not context.conditions]
    if unconditional or len(set(contexts)) == 1:
        return (unconditional or contexts)[0]
    either = any_of(all_of(context.conditions) for context in contexts)
    return TextContext(any(context.applies for context in contexts), (either,))
