"""Separates the body of a Word letterhead into what a contract keeps and sample content."""

import re

from msgspec import Struct

from vertragsgen.writers.docx.markup import exact_height, paragraph, qualify, twips
from vertragsgen.writers.docx.page import A4, Page, build_page
from vertragsgen.writers.docx.xmltree import Element, find, number_drawings, serialise, text_of

_REFERENCES = (qualify("w:headerReference"), qualify("w:footerReference"))
_FLOATS = ".//wp:anchor or *[contains(@style, 'position:absolute')]"
_FIRST_DRAWING = 7001
"""The first drawing id, below those of the logo and of the body's drawings."""
_MARGINS: dict[str, float] = {
    "top": 25,
    "right": 25,
    "bottom": 20,
    "left": 25,
    "header": 12,
    "footer": 12,
    "gutter": 0,
}


class BodyExtract(Struct, frozen=True):
    page: Page
    document_start: str
    """The page background, the body's start tag, and the first page's floating drawings."""
    dropped_text: str
    dropped_pictures: bool
    sample_styles: frozenset[str]
    sample_links: frozenset[str]
    """The relationships that only the dropped content uses."""


def extract_body(document: Element) -> BodyExtract:
    """Take the page setup and floating drawings from `document`, and empty its body."""
    body = find(document, "w:body")[0]
    floating = find(body, f".//w:r[not(ancestor::w:r)]/*[{_FLOATS}]")
    kept = [each for each in floating if not text_of(each).strip()]
    number_drawings(kept, _FIRST_DRAWING)
    page = _read_page(find(body, ".//w:sectPr[not(parent::w:sectPrChange)]"))
    background = "".join(map(serialise, find(document, "w:background")))
    drawings = "".join(f"<w:r>{serialise(picture)}</w:r>" for picture in kept)
    links = {str(each) for each in find(body, ".//@r:*")}
    links -= set(re.findall('="([^"]*)"', page.setup + background + drawings))
    in_line = f".//wp:inline or .//w:r/w:pict[not({_FLOATS})]"
    anchor = drawings and paragraph("Abstand", drawings, exact_height(1))
    extract = BodyExtract(
        page,
        document_start=f"{background}<w:body>{anchor}",
        dropped_text=" ".join(" ".join(map(text_of, body)).split()),
        dropped_pictures=bool(find(body, f"self::*[{in_line}]")),
        sample_styles=frozenset(map(str, find(body, ".//w:pStyle/@w:val"))),
        sample_links=frozenset(links),
    )
    body.clear()
    return extract


def _read_page(sections: list[Element]) -> Page:
    """Read the last section's page setup. An earlier first section supplies the first page."""
    references: dict[tuple[str, str], str] = {}
    initial: dict[tuple[str, str], str] = {}
    for section in sections:
        for each in section.iter(*_REFERENCES):
            kind = "header" if each.tag == _REFERENCES[0] else "footer"
            pages = each.get(qualify("w:type"), "default")
            references[kind, pages] = each.get(qualify("r:id"), "")
        if section is sections[0]:
            initial = dict(references)
    title_page = "w:titlePg[not(@w:val = '0' or @w:val = 'false' or @w:val = 'off')]"
    has_title_page = bool(sections and find(sections[0], title_page))
    if len(sections) > 1:
        shown = "first" if has_title_page else "default"
        references = {key: part for key, part in references.items() if key[1] != "first"}
        references |= {(kind, "first"): part for (kind, on), part in initial.items() if on == shown}
        has_title_page = True

    last = sections[-1:]
    size, margins = _read_lengths(last, "w:pgSz", A4), _read_lengths(last, "w:pgMar", _MARGINS)
    extras = "".join(serialise(e) for each in last for e in find(each, "w:paperSrc | w:pgBorders"))
    return build_page(size, margins, references, has_title_page, extras)


def _read_lengths(sections: list[Element], name: str, defaults: dict[str, float]) -> dict[str, int]:
    lengths = {side: twips(length) for side, length in defaults.items()}
    for element in (found for section in sections for found in find(section, name)):
        for side in lengths:
            given = re.fullmatch(r"(-?\d{1,5})(\.\d*)?", element.get(qualify(f"w:{side}"), ""))
            lengths[side] = int(given[1]) if given else lengths[side]
    return lengths
