"""Draws up the selected and numbered text as a document: the assembler's second pass."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from msgspec.structs import replace

from vertragsgen.assembly.lookup.scope import Scope
from vertragsgen.assembly.rendering.components import Listed, Setting, draw_component
from vertragsgen.assembly.rendering.phrases import PhraseRenderer
from vertragsgen.assembly.selection.condition_resolver import ConditionResolver, TextContext
from vertragsgen.assembly.selection.form_marks import Mark
from vertragsgen.assembly.selection.numbering import Numbering
from vertragsgen.assembly.selection.outline import Caption, OutlineEntry, Outliner, Part
from vertragsgen.assembly.values.value import Absent
from vertragsgen.clause_library.clause import Clause
from vertragsgen.clause_library.syntax import Component, Grid, GridRow, Insert, Passage
from vertragsgen.document.blocks import Block, Enclosure, Formula, Heading, Paragraph, Row, Table
from vertragsgen.document.inline import Text, plain
from vertragsgen.document.tree import Annex
from vertragsgen.findings import Finding, VertragsgenError, with_location
from vertragsgen.german.text import capitalized


@dataclass(frozen=True)
class Assembled:
    title: str
    blocks: tuple[Block, ...]
    annexes: tuple[Annex, ...]
    clauses: tuple[Clause, ...]
    findings: tuple[Finding, ...]


def assemble_contract(order: Scope, form: Scope) -> Assembled:
    """`form` gives the values of text that is printed though it does not apply."""
    resolver, contract = ConditionResolver(order, form), order.contract
    outliner = Outliner(resolver)
    outliner.add("matter", contract.listed(contract.layout.anfang))
    outliner.add("section", contract.listed(contract.layout.abschnitte))
    outliner.add("matter", contract.listed(contract.layout.ende))
    outliner.add_annexes(contract.layout.anlagen)
    return _Drawer(resolver, outliner).draw(contract.layout.titel)


def assemble_letter(order: Scope, letter: Clause) -> Assembled:
    resolver = ConditionResolver(order, order)
    outliner = Outliner(resolver)
    outliner.add("matter", [letter])
    outliner.add_annexes(())
    drawer = _Drawer(resolver, outliner)
    return drawer.draw(plain(drawer.phrases.render(letter.title, letter, resolver.root)))


class _Drawer:
    def __init__(self, resolver: ConditionResolver, outliner: Outliner) -> None:
        self._resolver = resolver
        self._outliner = outliner
        self._numbering = Numbering(resolver.order.contract.layout, outliner.parts)
        self.phrases = PhraseRenderer(resolver, self._numbering)
        self._listed = {
            part: self._listing(part) for part in outliner.parts if part.kind != "matter"
        }

    def draw(self, title: str) -> Assembled:
        blocks: list[Block] = []
        annexes: list[Annex] = []
        for part in self._outliner.parts:
            if part.kind == "annex":
                annexes.append(self._annex(part))
                continue
            if part.kind == "section":
                words = (Text(self._listed[part].title),)
                blocks.append(Heading(1, words, part.place.number, part.place.anchor))
            blocks += self._part(part)
        clauses, findings = self._outliner.clauses.values(), self.phrases.findings
        return Assembled(title, tuple(blocks), tuple(annexes), tuple(clauses), tuple(findings))

    def _annex(self, part: Part) -> Annex:
        blocks, front = self._part(part), part.clause.front
        # Two columns suit running text, not a table or a sheet that names a file.
        is_prose = not any(isinstance(block, Table | Enclosure) for block in blocks)
        return Annex(
            part.place.number,
            self._listed[part].title,
            str(part.place.anchor),
            blocks,
            compact=front.satz == "kompakt" and is_prose,
            returnable=front.formular,
            purpose=front.zweck,
            applies=not self._resolver.is_muted(part.context),
        )

    def _listing(self, part: Part) -> Listed:
        title = plain(self.phrases.render(part.clause.title, part.clause, part.context))
        return Listed(part.kind == "annex", part.place, title, self._note(part.context))

    def _note(self, context: TextContext) -> str:
        if not context.conditions:
            return ""
        return self._resolver.marker.applicability(
            context.conditions, self._resolver.is_muted(context)
        )

    def _part(self, part: Part) -> tuple[Block, ...]:
        has_numbers = any(entry.own and entry.is_paragraph for entry in part.entries)
        blocks: list[Block] = []
        if note := self._note(part.context):
            words = (Text(f"{capitalized(note)}.", italic=True),)
            blocks.append(Paragraph(words, indented=has_numbers, keep_with_next=True))
        for entry in part.entries:
            indented = has_numbers or (entry.below_caption and part.kind != "section")
            blocks += self._entry(entry, part, indented)
        return tuple(blocks)

    def _entry(self, entry: OutlineEntry, part: Part, indented: bool) -> Iterator[Block]:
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
            yield from self._fitted(self._component(node, entry), entry, indented)

    def _passage(
        self, entry: OutlineEntry, node: Passage, part: Part, indented: bool
    ) -> Iterator[Block]:
        lead = self._resolver.marker.lead(entry.mark) if entry.mark else ()
        number, anchor = (entry.own.number, entry.own.anchor) if entry.own else (None, None)
        muted = self._resolver.is_muted(entry.context)
        if len(node.content) == 1 and isinstance(only := node.content[0], Insert) and not anchor:
            found = self.phrases.value(only.path, entry.clause, only.line, entry.context)
            if found.blocks and not number:
                blocks = (
                    _shortened(found.blocks) if muted and type(found) is Absent else found.blocks
                )
                if lead:
                    yield Paragraph(lead, indented=indented, muted=muted, keep_with_next=True)
                yield from self._fitted(blocks, entry, indented)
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
            mark = Mark(context.conditions[-1], row.guard.ticked, context.live)
            first = self._resolver.marker.lead(mark) + first
        return Row((first, *others), muted=self._resolver.is_muted(context))

    def _component(self, node: Component, entry: OutlineEntry) -> tuple[Block, ...]:
        context = entry.context
        lookup = partial(self.phrases.value, clause=entry.clause, line=node.line, context=context)
        setting = Setting(self._resolver.scope(context), lookup, tuple(self._listed.values()))
        try:
            return draw_component(node.name, node.arguments, setting)
        except VertragsgenError as error:
            self.phrases.findings += (
                with_location(f, entry.clause.file, node.line) for f in error.findings
            )
            return ()

    def _fitted(
        self, blocks: tuple[Block, ...], entry: OutlineEntry, indented: bool
    ) -> Iterator[Block]:
        """Ready-made blocks, indented and greyed like the text around them."""
        muted = self._resolver.is_muted(entry.context)
        for block in blocks:
            if muted and isinstance(block, Paragraph):
                block = replace(block, muted=True)
            elif muted and isinstance(block, Table):
                block = replace(block, rows=tuple(replace(row, muted=True) for row in block.rows))
            if indented and isinstance(block, Paragraph | Table | Formula):
                block = replace(block, indented=True)
            yield block


def _shortened(empty: tuple[Block, ...]) -> tuple[Block, ...]:
    """Nobody fills in the table of an alternative that was not chosen, so one row shows it."""
    return tuple(replace(b, rows=b.rows[:1]) if isinstance(b, Table) else b for b in empty)
