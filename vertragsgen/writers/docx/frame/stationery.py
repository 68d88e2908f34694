"""Takes from a Word file's body what belongs to the letterhead, and leaves its sample text."""

import re

from msgspec import Struct

from vertragsgen.writers.docx.markup import exact_height, paragraph, qualified, twips
from vertragsgen.writers.docx.page import A4, Page, page_of
from vertragsgen.writers.docx.xmltree import Element, find, number_drawings, serialise, text_of

_REFERENCES = (qualified("w:headerReference"), qualified("w:footerReference"))
_FLOATS = ".//wp:anchor or *[contains(@style, 'position:absolute')]"
_FIRST_DRAWING = 7001
"""Below the ids of the logo and of the body's drawings."""
_MARGINS: dict[str, float] = {
    "top": 25,
    "right": 25,
    "bottom": 20,
    "left": 25,
    "header": 12,
    "footer": 12,
    "gutter": 0,
}


class Stationery(Struct, frozen=True):
    page: Page
    document_start: str
    """The page background, the body's start tag, and the drawings that float on the first page."""
    dropped: str
    """The text that is left out."""
    dropped_pictures: bool
    sample_styles: frozenset[str]
    sample_links: frozenset[str]
    """The relationships that only what is left out needs."""


def take_stationery(document: Element) -> Stationery:
    """Empties the body of `document`."""
    body = find(document, "w:body")[0]
    floating = find(body, f".//w:r[not(ancestor::w:r)]/*[{_FLOATS}]")
    kept = [each for each in floating if not text_of(each).strip()]
    number_drawings(kept, _FIRST_DRAWING)
    page = _page(find(body, ".//w:sectPr[not(parent::w:sectPrChange)]"))
    background = "".join(map(serialise, find(document, "w:background")))
    backdrop = "".join(f"<w:r>{serialise(picture)}</w:r>" for picture in kept)
    links = {str(each) for each in find(body, ".//@r:*")}
    links -= set(re.findall('="([^"]*)"', page.setup + background + backdrop))
    in_line = f".//wp:inline or .//w:r/w:pict[not({_FLOATS})]"
    anchor = backdrop and paragraph("Abstand", backdrop, exact_height(1))
    stationery = Stationery(
        page,
        document_start=f"{background}<w:body>{anchor}",
        dropped=" ".join(" ".join(map(text_of, body)).split()),
        dropped_pictures=bool(find(body, f"self::*[{in_line}]")),
        sample_styles=frozenset(map(str, find(body, ".//w:pStyle/@w:val"))),
        sample_links=frozenset(links),
    )
    body.clear()
    return stationery


def _page(sections: list[Element]) -> Page:
    """The last section's page. An earlier first section gives the first page its header."""
    references: dict[tuple[str, str], str] = {}
    opening: dict[tuple[str, str], str] = {}
    for section in sections:
        for each in section.iter(*_REFERENCES):
            kind = "header" if each.tag == _REFERENCES[0] else "footer"
            pages = each.get(qualified("w:type"), "default")
            references[kind, pages] = each.get(qualified("r:id"), "")
        if section is sections[0]:
            opening = dict(references)
    title_page = "w:titlePg[not(@w:val = '0' or @w:val = 'false' or @w:val = 'off')]"
    own_first_page = bool(sections and find(sections[0], title_page))
    if len(sections) > 1:
        shown = "first" if own_first_page else "default"
        references = {key: part for key, part in references.items() if key[1] != "first"}
        references |= {(kind, "first"): part for (kind, on), part in opening.items() if on == shown}
        own_first_page = True

    last = sections[-1:]
    size, margins = _lengths(last, "w:pgSz", A4), _lengths(last, "w:pgMar", _MARGINS)
    extras = "".join(serialise(e) for each in last for e in find(each, "w:paperSrc | w:pgBorders"))
    return page_of(size, margins, references, own_first_page, extras)


def _lengths(sections: list[Element], name: str, defaults: dict[str, float]) -> dict[str, int]:
    lengths = {side: twips(length) for side, length in defaults.items()}
    for element in (found for section in sections for found in find(section, name)):
        for side in lengths:
            given = re.fullmatch(r"(-?\d{1,5})(\.\d*)?", element.get(qualified(f"w:{side}"), ""))
            lengths[side] = int(given[1]) if given else lengths[side]
    return lengths
