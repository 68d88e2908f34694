"""Chooses style, number and indent for headings, text, parties and the table of contents."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import count, groupby

from vertragsgen.document.blocks import Contents, Heading, Number, Paragraph, Party
from vertragsgen.document.inline import lines
from vertragsgen.document.tree import Annex
from vertragsgen.writers.docx import markup
from vertragsgen.writers.docx.body.runs import MUTED, render_runs
from vertragsgen.writers.docx.markup import (
    KEEP_NEXT,
    NEW_PAGE,
    TAB,
    indent,
    millimetres,
    num_pr,
    paragraph,
    run,
)
from vertragsgen.writers.docx.styles import NO_NUMBER_LIST
from vertragsgen.writers.geometry import BODY, COMPACT, COMPACT_GUTTER, GUTTER, ITEM_GUTTER, SMALL
from vertragsgen.writers.measures import annex_gutter, has_blank, is_form_line

_NUMBERED_STYLES = {"paragraph": "Absatz", "letter": "Buchstabe", "bullet": "Spiegelstrich"}
_POINTS = {"Kleingedrucktes": SMALL.size, "Gesetzestext": COMPACT.size}
_NO_NUMBER = num_pr(NO_NUMBER_LIST)
_KEEP_LINES = "<w:keepLines/>"
_RAGGED = '<w:jc w:val="left"/>'
_COMPACT_ITEM_MM = 4.5
_FORM_LABEL, _FORM_INSET = markup.twips(58), markup.twips(8)
_BOOKMARKS_PER_CHUNK = 20_000
_TOC_INSTRUCTION = r'TOC \o "1-1" \n \h \z \u'


@dataclass(slots=True)
class WordParagraph:
    """A Word paragraph. `str` renders it, with the properties in the order of the schema."""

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


class ParagraphBuilder:
    """The builder of a chunk's paragraphs, in order. `position` keeps bookmark ids unique."""

    def __init__(self, numbering: Iterator[str], position: int) -> None:
        self._numbering = numbering
        self._bookmarks = count((position + 1) * _BOOKMARKS_PER_CHUNK)

    def build_annex_title(self, annex: Annex) -> WordParagraph:
        return self._build_title("Anlagentitel", run(annex.title), annex.number, annex.anchor)

    def build_heading(self, heading: Heading, compact: bool) -> WordParagraph:
        style = "Gesetzestitel" if compact else f"Heading{heading.level}"
        content = render_runs(heading.content)
        line = self._build_title(style, content, heading.number, heading.anchor)
        if compact and heading.number:
            line.indent = indent(ITEM_GUTTER, ITEM_GUTTER)
        return line

    def _build_title(
        self, style: str, content: str, number: Number | None, anchor: str | None
    ) -> WordParagraph:
        line = WordParagraph(style, self._add_bookmark(content, anchor), keep=True)
        if number:
            line.numbering = next(self._numbering)
        else:
            line.numbering, line.indent = _NO_NUMBER, indent(0)
        return line

    def build_text(self, block: Paragraph, compact: bool, max_width: int) -> WordParagraph:
        style, content, indented, ragged = _lay_out(block, compact, max_width)
        numbering = next(self._numbering) if block.number else ""
        content = self._add_bookmark(content, block.anchor)
        return WordParagraph(style, content, numbering, indented, ragged, block.muted)

    def _add_bookmark(self, content: str, anchor: str | None) -> str:
        if not anchor:
            return content
        mark = f'w:id="{next(self._bookmarks)}"'
        return f'<w:bookmarkStart {mark} w:name="{anchor}"/>{content}<w:bookmarkEnd {mark}/>'


@lru_cache(maxsize=2048)
def _lay_out(block: Paragraph, compact: bool, max_width: int) -> tuple[str, str, str, bool]:
    """Return a paragraph's style, runs and indent, and whether its right edge is ragged."""
    number, style = block.number, _choose_style(block, compact)
    gutter = COMPACT_GUTTER if compact else GUTTER
    left, hanging = (gutter if block.indented else 0), 0.0
    # What the style or the list already says is not repeated in the paragraph.
    inherited = style == "Folgetext" or not left
    if number and number.kind in ("letter", "bullet"):
        hanging = _COMPACT_ITEM_MM if compact else ITEM_GUTTER
        left, inherited = left + hanging, block.indented and not compact
    elif number:
        left, hanging, inherited = gutter, gutter, not compact
    width = int(millimetres(max_width) - left)
    content = render_runs(block.content, block.muted, _POINTS.get(style, BODY.size), width)
    # Word would stretch the line before a line break or a long blank to the full width.
    ragged = style != "Zentriert" and ("<w:br/>" in content or has_blank(block.content))
    return style, content, "" if inherited else indent(left, hanging), ragged


def _choose_style(block: Paragraph, compact: bool) -> str:
    if block.style == "centered":
        return "Zentriert"
    if compact:
        return "Gesetzestext"
    if block.style == "small":
        return "Kleingedrucktes"
    if block.number:
        return _NUMBERED_STYLES.get(block.number.kind, "Absatz")
    return "Folgetext" if block.indented else "Vertragstext"


def build_party(party: Party, max_width: int) -> Iterator[WordParagraph]:
    yield WordParagraph("Parteiwort", run(party.lead))
    for is_form, group in groupby(party.lines, is_form_line):
        if is_form:
            yield from (_build_form_line(render_runs(line[:-1]), max_width) for line in group)
        else:
            yield WordParagraph("Partei", render_runs(lines(list(group))))
    yield WordParagraph("Parteirolle", render_runs(party.role))


def _build_form_line(label: str, max_width: int) -> WordParagraph:
    """Build a line to fill in. Its rule is a tab leader, which shrinks as one types on it."""
    tabs = (
        f'<w:tabs><w:tab w:val="left" w:pos="{min(_FORM_LABEL, max_width // 2)}"/>'
        f'<w:tab w:val="left" w:leader="underscore" w:pos="{max_width - _FORM_INSET}"/></w:tabs>'
    )
    return WordParagraph("Formularzeile", label + markup.TAB * 2, tabs=tabs)


@lru_cache(maxsize=64)
def render_contents(contents: Contents, new_page: bool) -> str:
    """Render the table of contents: a TOC field without page numbers, so it needs no update."""
    rendered = [paragraph("TOCHeading", run(contents.title), NEW_PAGE * new_page)]
    in_annexes, gutter = False, annex_gutter(contents)
    for position, entry in enumerate(contents.entries, 1):
        layout = ""
        if entry.is_annex and not in_annexes:
            in_annexes, layout = True, '<w:spacing w:before="160"/>'
        if in_annexes:
            layout += indent(gutter, gutter)
        start = markup.field_start(_TOC_INSTRUCTION) if position == 1 else ""
        end = markup.FIELD_END if position == len(contents.entries) else ""
        text = (entry.number and run(entry.number)) + TAB + run(entry.title)
        link = f'<w:hyperlink w:anchor="{entry.anchor}" w:history="1">{text}</w:hyperlink>'
        rendered.append(paragraph("TOC1", start + link + end, layout))
    return (
        '<w:sdt><w:sdtPr><w:docPartObj><w:docPartGallery w:val="Table of Contents"/>'
        f"<w:docPartUnique/></w:docPartObj></w:sdtPr><w:sdtContent>{''.join(rendered)}"
        "</w:sdtContent></w:sdt>"
    )
