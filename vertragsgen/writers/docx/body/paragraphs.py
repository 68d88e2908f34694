"""Chooses style, number and indent for headings and text."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import count, groupby

from vertragsgen.document.blocks import Heading, Number, Paragraph, Party
from vertragsgen.document.inline import lines
from vertragsgen.document.tree import Annex
from vertragsgen.writers.docx import markup
from vertragsgen.writers.docx.body.runs import MUTED, runs
from vertragsgen.writers.docx.markup import KEEP_NEXT, NEW_PAGE, indent, millimetres, numbered, run
from vertragsgen.writers.docx.styles import SILENT_LIST
from vertragsgen.writers.geometry import BODY, COMPACT, COMPACT_GUTTER, GUTTER, ITEM_GUTTER, SMALL
from vertragsgen.writers.measures import has_blank, is_form_line

_NUMBERED_STYLES = {"paragraph": "Absatz", "letter": "Buchstabe", "bullet": "Spiegelstrich"}
_POINTS = {"Kleingedrucktes": SMALL.size, "Gesetzestext": COMPACT.size}
_NO_NUMBER = numbered(SILENT_LIST)
_KEEP_LINES = "<w:keepLines/>"
_RAGGED = '<w:jc w:val="left"/>'
_COMPACT_ITEM_MM = 4.5
_FORM_LABEL, _FORM_INSET = markup.twips(58), markup.twips(8)
_BOOKMARKS_PER_PASSAGE = 20_000


@dataclass(slots=True)
class Line:
    """A Word paragraph. Its text has the properties in the order that the schema demands."""

    style: str
    content: str = ""
    numbering: str = ""
    indent: str = ""
    ragged: bool = False
    muted: bool = False
    keep: bool = False
    new_page: bool = False
    tabs: str = ""
    spacing: str = ""
    section: str = ""
    unbroken: bool = False

    def __str__(self) -> str:
        # The number takes its colour from the paragraph mark.
        mark = f"<w:rPr>{MUTED}</w:rPr>" if self.muted else ""
        return (
            f'<w:p><w:pPr><w:pStyle w:val="{self.style}"/>{KEEP_NEXT * self.keep}'
            f"{_KEEP_LINES * self.unbroken}{NEW_PAGE * self.new_page}{self.numbering}"
            f"{self.tabs}{self.spacing}{self.indent}"
            f"{_RAGGED * self.ragged}{mark}{self.section}</w:pPr>{self.content}</w:p>"
        )


class Paragraphs:
    """Those of one passage, in reading order. Its `position` keeps their bookmarks' ids apart."""

    def __init__(self, numbering: Iterator[str], position: int) -> None:
        self._numbering = numbering
        self._bookmarks = count((position + 1) * _BOOKMARKS_PER_PASSAGE)

    def annex_title(self, annex: Annex) -> Line:
        return self._title("Anlagentitel", run(annex.title), annex.number, annex.anchor)

    def heading(self, heading: Heading, compact: bool) -> Line:
        style = "Gesetzestitel" if compact else f"Heading{heading.level}"
        line = self._title(style, runs(heading.content), heading.number, heading.anchor)
        if compact and heading.number:
            line.indent = indent(ITEM_GUTTER, ITEM_GUTTER)
        return line

    def _title(self, style: str, content: str, number: Number | None, anchor: str | None) -> Line:
        line = Line(style, self._marked(content, anchor), keep=True)
        if number:
            line.numbering = next(self._numbering)
        else:
            line.numbering, line.indent = _NO_NUMBER, indent(0)
        return line

    def text(self, block: Paragraph, compact: bool, room: int) -> Line:
        style, content, indented, ragged = _layout(block, compact, room)
        numbering = next(self._numbering) if block.number else ""
        content = self._marked(content, block.anchor)
        return Line(style, content, numbering, indented, ragged, block.muted)

    def _marked(self, content: str, anchor: str | None) -> str:
        if not anchor:
            return content
        mark = f'w:id="{next(self._bookmarks)}"'
        return f'<w:bookmarkStart {mark} w:name="{anchor}"/>{content}<w:bookmarkEnd {mark}/>'


@lru_cache(maxsize=2048)
def _layout(block: Paragraph, compact: bool, room: int) -> tuple[str, str, str, bool]:
    """Style, runs, indent, and whether the right edge is ragged."""
    number, style = block.number, _style(block, compact)
    gutter = COMPACT_GUTTER if compact else GUTTER
    left, hanging = (gutter if block.indented else 0), 0.0
    # What the style or the list already says is not repeated in the paragraph.
    usual = style == "Folgetext" or not left
    if number and number.kind in ("letter", "bullet"):
        hanging = _COMPACT_ITEM_MM if compact else ITEM_GUTTER
        left, usual = left + hanging, block.indented and not compact
    elif number:
        left, hanging, usual = gutter, gutter, not compact
    width = int(millimetres(room) - left)
    content = runs(block.content, block.muted, _POINTS.get(style, BODY.size), width)
    # Word would stretch the line before a line break or a long blank to the full width.
    ragged = style != "Zentriert" and ("<w:br/>" in content or has_blank(block.content))
    return style, content, "" if usual else indent(left, hanging), ragged


def _style(block: Paragraph, compact: bool) -> str:
    if block.style == "centered":
        return "Zentriert"
    if compact:
        return "Gesetzestext"
    if block.style == "small":
        return "Kleingedrucktes"
    if block.number:
        return _NUMBERED_STYLES.get(block.number.kind, "Absatz")
    return "Folgetext" if block.indented else "Vertragstext"


def party_lines(party: Party, room: int) -> Iterator[Line]:
    yield Line("Parteiwort", run(party.lead))
    for is_form, group in groupby(party.lines, is_form_line):
        if is_form:
            yield from (_to_fill_in(runs(line[:-1]), room) for line in group)
        else:
            yield Line("Partei", runs(lines(list(group))))
    yield Line("Parteirolle", runs(party.role))


def _to_fill_in(label: str, room: int) -> Line:
    """The line is a tab's leader, so it shrinks as one types on it."""
    tabs = (
        f'<w:tabs><w:tab w:val="left" w:pos="{min(_FORM_LABEL, room // 2)}"/>'
        f'<w:tab w:val="left" w:leader="underscore" w:pos="{room - _FORM_INSET}"/></w:tabs>'
    )
    return Line("Formularzeile", label + markup.TAB * 2, tabs=tabs)
