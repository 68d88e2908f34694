"""Renders the table of contents: a TOC field without page numbers, so it needs no update."""

from functools import lru_cache

from vertragsgen.document.blocks import Contents
from vertragsgen.writers.docx import markup
from vertragsgen.writers.docx.markup import NEW_PAGE, TAB, indent, paragraph, run
from vertragsgen.writers.measures import annex_gutter

_INSTRUCTION = r'TOC \o "1-1" \n \h \z \u'


@lru_cache(maxsize=64)
def render_contents(contents: Contents, new_page: bool) -> str:
    lines = [paragraph("TOCHeading", run(contents.title), NEW_PAGE * new_page)]
    in_annexes, gutter = False, annex_gutter(contents)
    for count, entry in enumerate(contents.entries, 1):
        layout = ""
        if entry.is_annex and not in_annexes:
            in_annexes, layout = True, '<w:spacing w:before="160"/>'
        if in_annexes:
            layout += indent(gutter, gutter)
        start = markup.field_start(_INSTRUCTION) if count == 1 else ""
        end = markup.FIELD_END if count == len(contents.entries) else ""
        text = (entry.number and run(entry.number)) + TAB + run(entry.title)
        link = f'<w:hyperlink w:anchor="{entry.anchor}" w:history="1">{text}</w:hyperlink>'
        lines.append(paragraph("TOC1", start + link + end, layout))
    return (
        '<w:sdt><w:sdtPr><w:docPartObj><w:docPartGallery w:val="Table of Contents"/>'
        f"<w:docPartUnique/></w:docPartObj></w:sdtPr><w:sdtContent>{''.join(lines)}"
        "</w:sdtContent></w:sdt>"
    )
