"""Sets a passage's blocks one below the other."""

from collections.abc import Iterator

from msgspec import Struct

from vertragsgen.document import blocks as b
from vertragsgen.document.inline import lines
from vertragsgen.document.tree import Annex
from vertragsgen.writers.docx import markup
from vertragsgen.writers.docx.body.contents import contents_list
from vertragsgen.writers.docx.body.figures import Figures
from vertragsgen.writers.docx.body.formula import equations
from vertragsgen.writers.docx.body.paragraphs import Line, Paragraphs, party_lines
from vertragsgen.writers.docx.body.tables import data_table, is_low, signature_table
from vertragsgen.writers.docx.markup import indent, millimetres, run
from vertragsgen.writers.geometry import GUTTER, NOTICE_PADDING, TABLE

_BELOW_TABLE = f'<w:spacing w:before="{round(TABLE.below * 20)}"/>'
_CONTINUATION_MM = 8


class Passage(Struct, frozen=True):
    """Blocks whose layout depends on nothing before or after them."""

    blocks: tuple[b.Block, ...]
    room: int
    annex: Annex | None = None
    """The annex whose title stands above them."""
    compact: bool = False
    is_letter: bool = False
    ends_annex: bool = False
    section: str = ""
    """The properties of the Word section that ends here."""
    is_last: bool = False

    def numbers(self) -> list[b.Number]:
        holders = (self.annex, *self.blocks)
        return [number for each in holders if (number := getattr(each, "number", None))]


class Flow:
    """`numbering` has the `w:numPr` for each of the passage's numbers."""

    def __init__(
        self,
        passage: Passage,
        position: int,
        numbering: tuple[str, ...],
        figures: Figures | None = None,
    ) -> None:
        self._room, self._compact, self._figures = passage.room, passage.compact, figures
        self._paragraphs = Paragraphs(iter(numbering), position)
        self._pieces: list[Line | str] = []
        """Paragraphs stay open to change, and tables are finished text."""
        self._new_page = False
        if passage.annex:
            self._add(self._paragraphs.annex_title(passage.annex))
        self._blocks(passage.blocks, passage.is_letter)
        if passage.ends_annex and isinstance(last := self._pieces[-1], Line):
            # Two stray lines would look lost on the annex's last page.
            last.unbroken = True
        if passage.section:
            self._end_section(passage.section, passage.is_last)
        self.xml = "".join(map(str, self._pieces))

    def _blocks(self, blocks: tuple[b.Block, ...], is_letter: bool) -> None:
        notices: list[b.Paragraph] = []
        before_greeting = len(blocks) - 2 if is_letter else None
        for at, (block, following) in enumerate(zip(blocks, (*blocks[1:], None), strict=False)):
            # One closing sentence is too little to sign below.
            keep = b.Signatures in map(type, blocks[at + 1 : at + 3]) or at == before_greeting
            if not isinstance(block, b.Paragraph):
                has_legend = type(block) is b.Formula and type(following) in (b.Formula, b.Table)
                self._block(block, keep or has_legend)
                continue
            keep = keep or block.keep_with_next or isinstance(following, b.Formula)
            if block.style != "notice":
                self._add(self._paragraphs.text(block, self._compact, self._room), keep)
                continue
            notices.append(block)
            if not (isinstance(following, b.Paragraph) and following.style == "notice"):
                self._add_table(self._notice(notices, keep))
                notices = []

    def _block(self, block: b.Block, keep: bool) -> None:
        match block:
            case b.Table() if block.rows or block.head:
                self._add_table(data_table(block, self._room, keep))
            case b.Signatures() if block.signers:
                self._add_table(signature_table(block, self._room), keep=True)
            case b.Contents():
                self._pieces.append(contents_list(block, self._new_page))
                self._new_page = False
            case b.PageBreak():
                self._new_page = bool(self._pieces)
            case _:
                drawn = list(self._lines(block))
                for line in drawn:
                    self._add(line, keep or line is not drawn[-1])

    def _lines(self, block: b.Block) -> Iterator[Line]:
        """The paragraphs of a block that is never split."""
        match block:
            case b.Heading():
                yield self._paragraphs.heading(block, self._compact)
            case b.Title():
                yield Line("Deckblatttitel" if block.cover else "Title", run(block.title))
                if block.subtitle:
                    yield Line("Subtitle", run(block.subtitle))
            case b.Parties():
                for party in block.parties:
                    yield from party_lines(party, self._room)
            case b.Formula():
                left = GUTTER * block.indented + _CONTINUATION_MM / 2
                room = millimetres(self._room) - left - _CONTINUATION_MM
                drawn = (line for row in block.rows if row for line in equations(row, room))
                for at, line in enumerate(drawn):
                    yield Line("Formel", line, indent=indent(left + _CONTINUATION_MM * (at > 0)))
            case b.Chart() if self._figures and block.points:
                yield Line("Abbildung", self._figures.chart(block, millimetres(self._room)))
            case b.Enclosure() if self._figures:
                yield Line("Abbildung", self._figures.picture(block, millimetres(self._room)))

    def _notice(self, notices: list[b.Paragraph], keep: bool) -> str:
        """One cell frames them all. Paragraph borders would split wherever the indent changes."""
        within_text = all(each.indented and not each.number for each in notices)
        left = markup.twips(GUTTER) if within_text else 0
        width = self._room - left
        inside = width - markup.twips(2 * NOTICE_PADDING)
        drawn = [self._paragraphs.text(each, self._compact, inside) for each in notices]
        for line, notice in zip(drawn, notices, strict=True):
            line.keep = keep
            if not self._compact and (within_text or not (notice.indented or notice.number)):
                line.style, line.indent = "Hinweis", ""
        drawn[-1].spacing = '<w:spacing w:after="0"/>'
        cell = markup.cell(width, "".join(map(str, drawn)))
        row = markup.row(cell, is_low(lines([each.content for each in notices]), width))
        return markup.table("Hinweisrahmen", [width], row, left)

    def _add(self, line: Line, keep: bool = False) -> None:
        line.keep = line.keep or keep
        line.new_page, self._new_page = self._new_page, False
        if self._after_table() and not line.style.startswith(("Heading", "Anlagentitel")):
            line.spacing = line.spacing or _BELOW_TABLE
        self._pieces.append(line)

    def _add_table(self, table: str, keep: bool = False) -> None:
        # Word joins tables that touch.
        if self._new_page or self._after_table():
            self._pieces.append(Line("Abstand", keep=keep, new_page=self._new_page))
            self._new_page = False
        self._pieces.append(table)

    def _after_table(self) -> bool:
        return bool(self._pieces) and isinstance(self._pieces[-1], str)

    def _end_section(self, section: str, is_last: bool) -> None:
        """A section ends in a paragraph, which holds its properties unless it ends the body."""
        last = self._pieces[-1] if self._pieces else None
        if not isinstance(last, Line):
            last = Line("Abstand", spacing=markup.exact_height(1))
            self._pieces.append(last)
        if is_last:
            self._pieces.append(section)
        else:
            last.section = section
