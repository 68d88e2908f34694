"""Assembles a document's text: selects and numbers the clauses, then renders them as blocks."""

from collections.abc import Iterator

from msgspec import Struct
from msgspec.structs import replace

from vertragsgen.assembly.lookup.context import ClauseData, Usage
from vertragsgen.assembly.lookup.scope import Scope
from vertragsgen.assembly.rendering.components import ComponentInput, PartListing, render_component
from vertragsgen.assembly.rendering.phrases import PhraseRenderer
from vertragsgen.assembly.selection.condition_resolver import ConditionResolver, TextContext
from vertragsgen.assembly.selection.form_marks import Mark
from vertragsgen.assembly.selection.numbering import Numbering
from vertragsgen.assembly.selection.outline import (
    Caption,
    OutlineBuilder,
    OutlineEntry,
    OutlinePart,
)
from vertragsgen.assembly.values.value import Absent, Value
from vertragsgen.clause_library.clause import Clause
from vertragsgen.clause_library.syntax import Component, Grid, GridRow, Passage, Placeholder
from vertragsgen.document import blocks as b
from vertragsgen.document.blocks import Block, Heading, Origin, Paragraph, Row, Table
from vertragsgen.document.inline import Inlines, Text, plain
from vertragsgen.document.tree import Annex
from vertragsgen.findings import Finding, VertragsgenError, with_location
from vertragsgen.german.text import capitalize


class AssembledText(Struct, frozen=True):
    """The text of a document, with what was used to print it and what was found on the way."""

    title: str
    blocks: tuple[Block, ...]
    annexes: tuple[Annex, ...]
    clauses: tuple[Clause, ...]
    """Every clause of which something is printed."""
    in_force: frozenset[str]
    """The ids of the clauses that apply. A form also prints those that were not chosen."""
    matter: frozenset[str]
    """The ids of the clauses that stand only before or after the sections."""
    usage: Usage
    findings: tuple[Finding, ...]


def assemble_contract(data: ClauseData, form: ClauseData | None = None) -> AssembledText:
    """Assemble the contract. `form` gives the values of text that is printed but not chosen."""
    scope, contract = Scope(data), data.project.contract
    resolver = ConditionResolver(scope, Scope(form) if form else scope)
    outline = OutlineBuilder(resolver)
    outline.add("matter", contract.listed(contract.layout.anfang))
    outline.add("section", contract.listed(contract.layout.abschnitte))
    outline.add("matter", contract.listed(contract.layout.ende))
    outline.add_annexes(contract.layout.anlagen)
    return _Renderer(resolver, outline).render(contract.layout.titel)


def assemble_clause(data: ClauseData, clause_id: str) -> AssembledText:
    """Assemble a document that consists of one clause and its annexes, such as a letter."""
    scope, clause = Scope(data), data.project.contract.clauses[clause_id]
    resolver = ConditionResolver(scope, scope)
    outline = OutlineBuilder(resolver)
    outline.add("matter", [clause])
    outline.add_annexes(())
    renderer = _Renderer(resolver, outline)
    return renderer.render(plain(renderer.phrases.render(clause.title, clause, resolver.root)))


class _Renderer:
    def __init__(self, resolver: ConditionResolver, outline: OutlineBuilder) -> None:
        self._resolver, self._outline = resolver, outline
        self._numbering = Numbering(resolver.order.contract.layout, outline.parts)
        self.phrases = PhraseRenderer(resolver, self._numbering)
        self._listed = {
            part: self._listing(part) for part in outline.parts if part.kind != "matter"
        }

    def render(self, title: str) -> AssembledText:
        blocks: list[Block] = []
        annexes: list[Annex] = []
        for part in self._outline.parts:
            if part.kind == "annex":
                annexes.append(self._annex(part))
                continue
            if part.kind == "section":
                words, origin = (Text(self._listed[part].title),), Origin(part.clause.id)
                blocks.append(
                    Heading(1, words, part.place.number, part.place.anchor, origin=origin)
                )
            blocks += self._part(part)
        clauses = tuple(self._outline.clauses.values()), frozenset(self._outline.in_force)
        matter = self._clause_ids("matter") - self._clause_ids("section")
        usage, findings = self._resolver.order.usage(), tuple(self.phrases.findings)
        return AssembledText(
            title, tuple(blocks), tuple(annexes), *clauses, matter, usage, findings
        )

    def _clause_ids(self, kind: str) -> frozenset[str]:
        parts = (part for part in self._outline.parts if part.kind == kind)
        return frozenset(entry.clause.id for part in parts for entry in part.entries)

    def _annex(self, part: OutlinePart) -> Annex:
        blocks, front = self._part(part), part.clause.front
        # Two columns suit running text, not a table or a sheet that names a file.
        is_prose = not any(isinstance(block, Table | b.Enclosure) for block in blocks)
        return Annex(
            part.place.number,
            self._listed[part].title,
            str(part.place.anchor),
            blocks,
            compact=front.satz == "kompakt" and is_prose,
            returnable=front.formular,
            purpose=front.zweck,
            applies=not self._resolver.is_muted(part.context),
            origin=Origin(part.clause.id),
        )

    def _listing(self, part: OutlinePart) -> PartListing:
        title = plain(self.phrases.render(part.clause.title, part.clause, part.context))
        number, anchor = part.place.number.text if part.place.number else "", str(part.place.anchor)
        return PartListing(part.kind == "annex", number, anchor, title, self._note(part.context))

    def _note(self, context: TextContext) -> str:
        if not context.conditions:
            return ""
        return self._resolver.marker.applicability(
            context.conditions, self._resolver.is_muted(context)
        )

    def _part(self, part: OutlinePart) -> tuple[Block, ...]:
        has_numbers = any(entry.own and entry.is_paragraph for entry in part.entries)
        blocks: list[Block] = []
        if note := self._note(part.context):
            words = (Text(f"{capitalize(note)}.", italic=True),)
            origin = Origin(part.clause.id)
            blocks.append(
                Paragraph(words, indented=has_numbers, keep_with_next=True, origin=origin)
            )
        for entry in part.entries:
            indented = has_numbers or (entry.below_caption and part.kind != "section")
            origin = entry.origin
            blocks += (replace(new, origin=origin) for new in self._entry(entry, part, indented))
        return tuple(blocks)

    def _entry(self, entry: OutlineEntry, part: OutlinePart, indented: bool) -> Iterator[Block]:
        node, context = entry.node, entry.context
        if isinstance(node, Passage):
            yield from self._passage(entry, node, part, indented)
        elif isinstance(node, Caption):
            words = self._resolver.marker.caption(node.mark, self._numbering.covering(node.covered))
            muted = self._resolver.is_muted(context)
            yield Paragraph(words, indented=indented, muted=muted, keep_with_next=True)
        elif isinstance(node, Grid):
            rows = tuple(filter(None, (self._row(row, entry) for row in node.rows)))
            head = self._row(node.head, entry) if node.head else None
            if rows:
                yield Table(node.columns, rows, head.cells if head else None, indented)
        else:
            yield from self._adapt(self._component(node, entry), entry, indented)

    def _passage(
        self, entry: OutlineEntry, node: Passage, part: OutlinePart, indented: bool
    ) -> Iterator[Block]:
        lead = self._resolver.marker.lead(entry.mark) if entry.mark else ()
        number, anchor = (entry.own.number, entry.own.anchor) if entry.own else (None, None)
        muted = self._resolver.is_muted(entry.context)
        if (
            len(node.content) == 1
            and isinstance(only := node.content[0], Placeholder)
            and not anchor
        ):
            found = self.phrases.value(only.path, entry.clause, only.line, entry.context)
            if found.blocks and not number and not self.phrases.gap(found, entry.context):
                blocks = (
                    _first_row_only(found.blocks)
                    if muted and type(found) is Absent
                    else found.blocks
                )
                if lead:
                    yield Paragraph(lead, indented=indented, muted=muted, keep_with_next=True)
                yield from self._adapt(blocks, entry, indented)
                return
        content = lead + self.phrases.render(node.content, entry.clause, entry.context)
        if node.kind in ("part", "title"):
            is_major = node.kind == "part" and part.kind != "section"
            yield Heading(2 if is_major else 3, content, number, anchor)
            return
        introduces = bool(content) and type(content[-1]) is Text and content[-1].text[-1] == ":"
        indented = indented and not (number and number.kind == "paragraph")
        yield Paragraph(content, number, anchor, node.style, indented, muted, introduces)

    def _row(self, row: GridRow, entry: OutlineEntry) -> Row | None:
        context = self._resolver.enter(row.guard, entry.context)
        if context is None:
            return None
        first, *others = (self.phrases.render(cell, entry.clause, context) for cell in row.cells)
        if row.guard and context is not entry.context:
            mark = Mark(context.conditions[-1], row.guard.has_checkbox, context.applies)
            first = self._resolver.marker.lead(mark) + first
        return Row((first, *others), muted=self._resolver.is_muted(context))

    def _component(self, node: Component, entry: OutlineEntry) -> tuple[Block, ...]:
        def lookup(path: str) -> Inlines:
            found = self.phrases.value(path, entry.clause, node.line, entry.context)
            if isinstance(found, Value):
                return found.inlines()
            return self.phrases.gap(found, entry.context)

        scope, parts = self._resolver.scope(entry.context), tuple(self._listed.values())
        try:
            return render_component(node.name, node.arguments, ComponentInput(scope, lookup, parts))
        except VertragsgenError as error:
            self.phrases.findings += (
                with_location(f, entry.clause.file, node.line) for f in error.findings
            )
            return ()

    def _adapt(
        self, blocks: tuple[Block, ...], entry: OutlineEntry, indented: bool
    ) -> Iterator[Block]:
        """Indent and grey ready-made blocks like the text around them."""
        muted = self._resolver.is_muted(entry.context)
        for block in blocks:
            if muted and isinstance(block, Paragraph):
                block = replace(block, muted=True)
            elif muted and isinstance(block, Table):
                block = replace(block, rows=tuple(replace(row, muted=True) for row in block.rows))
            if indented and isinstance(block, Paragraph | Table | b.Formula):
                block = replace(block, indented=True)
            yield block


def _first_row_only(empty: tuple[Block, ...]) -> tuple[Block, ...]:
    """Cut empty tables to one row, as nobody fills in an alternative that was not chosen."""
    return tuple(replace(t, rows=t.rows[:1]) if isinstance(t, Table) else t for t in empty)
