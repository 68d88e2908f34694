"""Sets a document's blocks one below the other."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from vertragsgen.document import blocks as b
from vertragsgen.document.inline import Text, lines
from vertragsgen.document.tree import Annex, Document
from vertragsgen.writers.docx import drawing, markup
from vertragsgen.writers.docx.body.chart import chart_drawing
from vertragsgen.writers.docx.body.contents import contents_list
from vertragsgen.writers.docx.body.formula import equations
from vertragsgen.writers.docx.body.letter import letter_opening
from vertragsgen.writers.docx.body.numbering import Numbering
from vertragsgen.writers.docx.body.paragraphs import Line, Paragraphs
from vertragsgen.writers.docx.body.runs import runs
from vertragsgen.writers.docx.body.tables import data_table, is_low, signature_table
from vertragsgen.writers.docx.markup import indent, millimetres, run
from vertragsgen.writers.docx.page import COLUMN_GAP, Page
from vertragsgen.writers.geometry import GUTTER, NOTICE_PADDING, TABLE

_BELOW_TABLE = f'<w:spacing w:before="{round(TABLE.below * 20)}"/>'
_CONTINUATION_MM = 8
_ANNEX_TITLE_MM = 40
"""Height that a picture leaves for what precedes it on its page."""


@dataclass(frozen=True, slots=True)
class Media:
    relationship: str
    kind: str
    data: bytes


class Flow:
    """The body of one document. `xml`, `numbering` and `media` are complete once it is made."""

    def __init__(
        self,
        document: Document,
        page: Page,
        colour: str,
        backdrop: str,
        beside: Mapping[b.Enclosure, str],
    ) -> None:
        self.numbering = Numbering(document.numbering, document.annex_term)
        self.media: list[Media] = []
        self._page = page
        self._colour = colour
        self._beside = beside
        self._paragraphs = Paragraphs(self.numbering)
        self._drawings = drawing.numbers()
        self._pieces: list[Line | str] = []
        """Paragraphs stay open to change, and tables are finished text."""
        self._section = page.section(first=True)
        self._compact = False
        self._room = page.text_width
        self._new_page = False
        is_letter = document.letter and len(document.blocks) > 1
        self._before_greeting = document.blocks[-2] if is_letter else None

        if backdrop:
            self._add(Line("Abstand", backdrop, spacing=markup.exact_height(1)))
        if document.letter:
            self._pieces += letter_opening(document.letter, page, self._drawings)
            self._pieces.append(Line("Betreff", run(document.title)))
        self._blocks(document.blocks)
        for annex in document.annexes:
            self._annex(annex)
        self._last_line()
        self.xml = "".join(map(str, self._pieces)) + self._section

    def _annex(self, annex: Annex) -> None:
        if self._compact:
            self._begin_section(columns=1, continuous=False)
        self._new_page = False
        self._add(self._paragraphs.annex_title(annex))
        if annex.compact and annex.blocks:
            self._begin_section(columns=2, continuous=True)
        self._blocks(annex.blocks)

    def _begin_section(self, columns: int, continuous: bool) -> None:
        self._last_line().section = self._section
        self._section = self._page.section(False, columns, continuous)
        self._compact = columns > 1
        self._room = (self._page.text_width - COLUMN_GAP * (columns - 1)) // columns

    def _blocks(self, blocks: tuple[b.Block, ...]) -> None:
        notices: list[b.Paragraph] = []
        for block, following in zip(blocks, (*blocks[1:], None), strict=False):
            keep = isinstance(following, b.Signatures) or block is self._before_greeting
            if isinstance(block, b.Formula):
                keep = keep or isinstance(following, b.Formula | b.Table)
            if isinstance(block, b.Paragraph):
                keep = keep or block.keep_with_next or isinstance(following, b.Formula)
                if block.style != "notice":
                    self._add(self._paragraphs.text(block, self._compact, self._room), keep)
                    continue
                notices.append(block)
                if not (isinstance(following, b.Paragraph) and following.style == "notice"):
                    self._add_table(self._notice(notices, keep))
                    notices = []
            else:
                self._block(block, keep)

    def _block(self, block: b.Block, keep: bool) -> None:
        match block:
            case b.Table() if block.rows or block.head:
                self._add_table(data_table(block, self._room, keep))
            case b.Signatures() if block.signers:
                self._add_table(signature_table(block, self._room), keep=True)
            case b.Contents():
                self._pieces.append(contents_list(block, self._new_page))
                self._new_page = False
            case b.Enclosure(kind="pdf"):
                name = self._beside.get(block, block.name)
                self._add_table(self._notice([_pointer_to(name)], keep))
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
                    yield Line("Parteiwort", run(party.lead))
                    yield Line("Partei", runs(lines(list(party.lines))))
                    yield Line("Partei", runs(party.role))
            case b.Formula():
                left = GUTTER * block.indented + _CONTINUATION_MM / 2
                room = millimetres(self._room) - left - _CONTINUATION_MM
                drawn = (line for row in block.rows if row for line in equations(row, room))
                for at, line in enumerate(drawn):
                    yield Line("Formel", line, indent=indent(left + _CONTINUATION_MM * (at > 0)))
            case b.Chart() if block.points:
                number, width = next(self._drawings), millimetres(self._room)
                yield Line("Abbildung", chart_drawing(block, number, width, self._colour))
            case b.Enclosure():
                yield Line("Abbildung", f"<w:r>{self._picture(block)}</w:r>")

    def _picture(self, enclosure: b.Enclosure) -> str:
        height = millimetres(self._page.text_height) - _ANNEX_TITLE_MM
        data, box = drawing.fit_picture(enclosure.data, millimetres(self._room), height, False)
        number = next(self._drawings)
        self.media.append(Media(f"anlage{number}", enclosure.kind, data))
        description = enclosure.description or enclosure.name
        return drawing.picture(number, self.media[-1].relationship, box, description)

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

    def _last_line(self) -> Line:
        """A section ends in a paragraph."""
        last = self._pieces[-1] if self._pieces else None
        if not isinstance(last, Line) or last.section:
            last = Line("Abstand", spacing=markup.exact_height(1))
            self._pieces.append(last)
        return last


def _pointer_to(file: str) -> b.Paragraph:
    words = "Diese Unterlage liegt als eigene Datei bei: "
    return b.Paragraph((Text(words), Text(file, bold=True, field="datei")), style="notice")
