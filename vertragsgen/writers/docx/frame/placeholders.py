"""Puts the logo, the footer columns and the running title's marker into headers and footers.

A placeholder is a paragraph in one of three styles, or a marker that a letterhead's tag left.
"""

import posixpath
import re
from collections.abc import Iterator
from itertools import count

from vertragsgen.document.tree import Letterhead
from vertragsgen.writers.docx import drawing, markup
from vertragsgen.writers.docx.frame.prepared import Frame
from vertragsgen.writers.docx.markup import R, paragraph, run, twips
from vertragsgen.writers.docx.package import Members, rels_name
from vertragsgen.writers.geometry import LOGO, Area

# Unicode's noncharacters stand in for what a tag cannot give as text.
TITLE_MARKER, LOGO_MARKER = "\ufde0", "\ufde1"

_PLACEHOLDER = re.compile(
    r'<w:p(?: [^>]*)?>(<w:pPr><w:pStyle w:val="(Kopftitel|Logo|Fussspalten)"/>.*?</w:pPr>)'
    r"(.*?)(?=</?w:p[ >])"
)
_FILLABLE_PART = re.compile(b"<w:(hdr|ftr|footnotes|endnotes) ")
_SAMPLE_TEXT = re.compile(r"<w:t(?: [^>]*)?>[^<]*</w:t>")
_NO_HEIGHT = f'<w:pPr><w:pStyle w:val="Abstand"/>{markup.exact_height(20)}</w:pPr>'
_LOGO_LINK = "vertragLogo"


def fill_placeholders(frame: Frame, letterhead: Letterhead) -> Members:
    logo, members, numbers = letterhead.logo, dict(frame.members), count(8001)
    marks = {"Kopftitel": run(TITLE_MARKER), "Logo": run(LOGO_MARKER) if logo else ""}

    def fill(match: re.Match[str]) -> str:
        properties, style, anchored = match[1], match[2], _SAMPLE_TEXT.sub("", match[3])
        if style == "Logo" and "<wp:inline" in anchored:
            return f"<w:p>{properties}{anchored}"
        if style in marks:
            return f"<w:p>{properties}{marks[style]}{anchored}"
        footer = _render_footer(letterhead.footer, frame.page.text_width)
        return f"{footer}<w:p>{_NO_HEIGHT}{anchored}"

    for name, data in frame.members.items():
        if _FILLABLE_PART.search(data, 0, 200):
            xml = _PLACEHOLDER.sub(fill, data.decode())
            if logo and LOGO_MARKER in xml:
                image, box = drawing.fit_picture(logo.data, LOGO.width, LOGO.height, enlarge=True)
                xml = _insert_logo(xml, box, f"Logo {letterhead.supplier}", numbers)
                members |= _logo_members(name, members, logo.kind, image)
            members[name] = xml.encode()
    return members


def _render_footer(footer: tuple[tuple[str, ...], ...], max_width: int) -> str:
    columns = footer or ((),)
    width = max_width // len(columns)
    properties = (
        f"<w:tcBorders>{markup.border('top', markup.RULE_GREY)}</w:tcBorders><w:tcMar>"
        f'<w:top w:w="{twips(1.5)}" w:type="dxa"/><w:right w:w="{twips(2)}" w:type="dxa"/>'
        "</w:tcMar>"
    )
    texts = ("".join(paragraph("Footer", run(line)) for line in c or ("",)) for c in columns)
    cells = "".join(markup.cell(width, text, properties) for text in texts)
    return markup.table("Anordnung", [width] * len(columns), markup.row(cells, True))


def _insert_logo(xml: str, box: Area, description: str, numbers: Iterator[int]) -> str:
    def picture(_: re.Match[str]) -> str:
        drawn = drawing.render_picture(next(numbers), _LOGO_LINK, box, description)
        return markup.between_texts(drawn.replace("<w:drawing>", f"<w:drawing {markup.PREFIXES}>"))

    return re.sub(LOGO_MARKER, picture, xml)


def _logo_members(part: str, members: Members, kind: str, data: bytes) -> Members:
    target, listing = f"media/{_LOGO_LINK}.{kind}", rels_name(part)
    links = members.get(listing, b"").decode() or markup.relationships("")
    link = markup.relationship(_LOGO_LINK, f"{R}/image", target)
    links = links if link in links else markup.add_relationships(links, link)
    return {listing: links.encode(), posixpath.join(posixpath.dirname(part), target): data}
