"""Renders the blocks of one chunk of a document."""

from collections.abc import Iterator

from msgspec import Struct

from vertragsgen.document import blocks as b
from vertragsgen.document.inline import lines
from vertragsgen.document.tree import Annex
from vertragsgen.writers.docx import markup
from vertragsgen.writers.docx.body.figures import FigureRenderer
from vertragsgen.writers.docx.body.formula import render_equations
from vertragsgen.writers.docx.body.paragraphs import (
    ParagraphBuilder,
    WordParagraph,
    build_party,
    render_contents,
)
from vertragsgen.writers.docx.body.tables import is_short_cell, render_signatures, render_table
from vertragsgen.writers.docx.markup import indent, millimetres, run
from vertragsgen.writers.geometry import GUTTER, NOTICE_PADDING, TABLE

_BELOW_TABLE = f'<w:spacing w:before="{round(TABLE.below * 20)}"/>'
_CONTINUATION_MM = 8


class Chunk(Struct, frozen=True):
    """Blocks whose layout depends on nothing before or after them, and so can be cached."""

    blocks: tuple[b.Block, ...]
    max_width: int
    annex: Annex | None = None
    """The annex whose title stands above the blocks."""
    compact: bool = False
    is_letter: bool = False
    ends_annex: bool = False
    section: str = ""
    """The properties of the Word section that ends here."""
    is_last: bool = False

    def numbers(self) -> list[b.Number]:
        holders = (self.annex, *self.blocks)
        return [number for each in holders if (number := getattr(each, "number", None))]


class ChunkRenderer:
    """The `xml` of a chunk. `numbering` has the `w:numPr` for each of the chunk's numbers."""

    def __init__(
        self,
        chunk: Chunk,
        position: int,
        numbering: tuple[str, ...],
        figures: FigureRenderer | None = None,
    ) -> None:
        self._width, self._compact, self._figures = chunk.max_width, chunk.compact, figures
        self._builder = ParagraphBuilder(iter(numbering), position)
        self._output: list[WordParagraph | str] = []
        """Paragraphs, which may still change, and tables as finished XML."""
        self._new_page = False
        if chunk.annex:
            self._add(self._builder.build_annex_title(chunk.annex))
        self._add_blocks(chunk.blocks, chunk.is_letter)
        if chunk.ends_annex and isinstance(last := self._output[-1], WordParagraph):
            # Two stray lines would look lost on the annex's last page.
            last.unbroken = True
        if chunk.section:
            self._end_section(chunk.section, chunk.is_last)
        self.xml = "".join(map(str, self._output))

    def _add_blocks(self, blocks: tuple[b.Block, ...], is_letter: bool) -> None:
        notices: list[b.Paragraph] = []
        before_greeting = len(blocks) - 2 if is_letter else None
        for at, (block, following) in enumerate(zip(blocks, (*blocks[1:], None), strict=False)):
            # Signatures need more than one closing sentence above them on their page.
            keep = b.Signatures in map(type, blocks[at + 1 : at + 3]) or at == before_greeting
            if not isinstance(block, b.Paragraph):
                has_legend = type(block) is b.Formula and type(following) in (b.Formula, b.Table)
                self._add_block(block, keep or has_legend)
                continue
            keep = keep or block.keep_with_next or isinstance(following, b.Formula)
            if block.style != "notice":
                self._add(self._builder.build_text(block, self._compact, self._width), keep)
                continue
            notices.append(block)
            if not (isinstance(following, b.Paragraph) and following.style == "notice"):
                self._add_table(self._render_notices(notices, keep))
                notices = []

    def _add_block(self, block: b.Block, keep: bool) -> None:
        match block:
            case b.Table() if block.rows or block.head:
                self._add_table(render_table(block, self._width, keep))
            case b.Signatures() if block.signers:
                self._add_table(render_signatures(block, self._width), keep=True)
            case b.Contents():
                self._output.append(render_contents(block, self._new_page))
                self._new_page = False
            case b.PageBreak():
                self._new_page = bool(self._output)
            case _:
                rendered = list(self._render_paragraphs(block))
                for line in rendered:
                    self._add(line, keep or line is not rendered[-1])

    def _render_paragraphs(self, block: b.Block) -> Iterator[WordParagraph]:
        """Yield the paragraphs of a block that is never split across pages."""
        width = millimetres(self._width)
        match block:
            case b.Heading():
                yield self._builder.build_heading(block, self._compact)
            case b.Title():
                yield WordParagraph("Deckblatttitel" if block.cover else "Title", run(block.title))
                if block.subtitle:
                    yield WordParagraph("Subtitle", run(block.subtitle))
            case b.Parties():
                for party in block.parties:
                    yield from build_party(party, self._width)
            case b.Formula():
                left = GUTTER * block.indented + _CONTINUATION_MM / 2
                limit = width - left - _CONTINUATION_MM
                rows = (line for row in block.rows if row for line in render_equations(row, limit))
                for at, line in enumerate(rows):
                    inset = indent(left + _CONTINUATION_MM * (at > 0))
                    yield WordParagraph("Formel", line, indent=inset)
            case b.Chart() if self._figures and block.points:
                yield WordParagraph("Abbildung", self._figures.render_chart(block, width))
            case b.Enclosure() if self._figures:
                yield WordParagraph("Abbildung", self._figures.render_picture(block, width))

    def _render_notices(self, notices: list[b.Paragraph], keep: bool) -> str:
        """Frame the notices in one table cell. Paragraph borders split where indents change."""
        within_text = all(each.indented and not each.number for each in notices)
        left = markup.twips(GUTTER) if within_text else 0
        width = self._width - left
        inside = width - markup.twips(2 * NOTICE_PADDING)
        rendered = [self._builder.build_text(each, self._compact, inside) for each in notices]
        for line, notice in zip(rendered, notices, strict=True):
            line.keep = keep
            if not self._compact and (within_text or not (notice.indented or notice.number)):
                line.style, line.indent = "Hinweis", ""
        rendered[-1].spacing = '<w:spacing w:after="0"/>'
        cell = markup.cell(width, "".join(map(str, rendered)))
        row = markup.row(cell, is_short_cell(lines([each.content for each in notices]), width))
        return markup.table("Hinweisrahmen", [width], row, left)

    def _add(self, line: WordParagraph, keep: bool = False) -> None:
        line.keep = line.keep or keep
        line.new_page, self._new_page = self._new_page, False
        if self._after_table() and not line.style.startswith(("Heading", "Anlagentitel")):
            line.spacing = line.spacing or _BELOW_TABLE
        self._output.append(line)

    def _add_table(self, table: str, keep: bool = False) -> None:
        # Word joins tables that touch.
        if self._new_page or self._after_table():
            self._output.append(WordParagraph("Abstand", keep=keep, new_page=self._new_page))
            self._new_page = False
        self._output.append(table)

    def _after_table(self) -> bool:
        return bool(self._output) and isinstance(self._output[-1], str)

    def _end_section(self, section: str, is_last: bool) -> None:
        """End a section. Its last paragraph holds the properties, unless the body ends too."""
        last = self._output[-1] if self._output else None
        if not isinstance(last, WordParagraph):
            last = WordParagraph("Abstand", spacing=markup.exact_height(1))
            self._output.append(last)
        if is_last:
            self._output.append(section)
        else:
            last.section = section
