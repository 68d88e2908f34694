"""Puts logo, footer columns and the running title's mark into headers and footers.

A place is a paragraph in one of three styles, or the mark that a letterhead's tag left.
"""

import posixpath
import re
from collections.abc import Iterator
from itertools import count

from vertragsgen.document.tree import Letterhead
from vertragsgen.writers.docx import drawing, markup
from vertragsgen.writers.docx.archive import Members, relationships_of
from vertragsgen.writers.docx.frame.shell import Shell
from vertragsgen.writers.docx.markup import R, paragraph, run, twips
from vertragsgen.writers.geometry import LOGO, Area

# Unicode's noncharacters stand in for what a tag cannot give as text.
RUNNING_TITLE, LOGO_MARK = "\ufde0", "\ufde1"

_PLACE = re.compile(
    r'<w:p(?: [^>]*)?>(<w:pPr><w:pStyle w:val="(Kopftitel|Logo|Fussspalten)"/>.*?</w:pPr>)'
    r"(.*?)(?=</?w:p[ >])"
)
_PART_WITH_PLACES = re.compile(b"<w:(hdr|ftr|footnotes|endnotes) ")
_SAMPLE_TEXT = re.compile(r"<w:t(?: [^>]*)?>[^<]*</w:t>")
_NO_HEIGHT = f'<w:pPr><w:pStyle w:val="Abstand"/>{markup.exact_height(20)}</w:pPr>'
_LOGO_LINK = "vertragLogo"


def with_places_filled(shell: Shell, letterhead: Letterhead) -> Members:
    logo, members, numbers = letterhead.logo, dict(shell.members), count(8001)
    marks = {"Kopftitel": run(RUNNING_TITLE), "Logo": run(LOGO_MARK) if logo else ""}

    def filled(place: re.Match[str]) -> str:
        properties, style, anchored = place[1], place[2], _SAMPLE_TEXT.sub("", place[3])
        if style == "Logo" and "<wp:inline" in anchored:
            return f"<w:p>{properties}{anchored}"
        if style in marks:
            return f"<w:p>{properties}{marks[style]}{anchored}"
        return f"{_columns(letterhead.footer, shell.page.text_width)}<w:p>{_NO_HEIGHT}{anchored}"

    for name, data in shell.members.items():
        if _PART_WITH_PLACES.search(data, 0, 200):
            xml = _PLACE.sub(filled, data.decode())
            if logo and LOGO_MARK in xml:
                image, box = drawing.fit_picture(logo.data, LOGO.width, LOGO.height, enlarge=True)
                xml = _with_logo(xml, box, f"Logo {letterhead.supplier}", numbers)
                members |= _logo_members(name, members, logo.kind, image)
            members[name] = xml.encode()
    return members


def _columns(footer: tuple[tuple[str, ...], ...], room: int) -> str:
    columns = footer or ((),)
    width = room // len(columns)
    look = (
        f"<w:tcBorders>{markup.border('top', markup.RULE_GREY)}</w:tcBorders><w:tcMar>"
        f'<w:top w:w="{twips(1.5)}" w:type="dxa"/><w:right w:w="{twips(2)}" w:type="dxa"/>'
        "</w:tcMar>"
    )
    texts = ("".join(paragraph("Footer", run(line)) for line in c or ("",)) for c in columns)
    cells = "".join(markup.cell(width, text, look) for text in texts)
    return markup.table("Anordnung", [width] * len(columns), markup.row(cells, True))


def _with_logo(xml: str, box: Area, description: str, numbers: Iterator[int]) -> str:
    def picture(_: re.Match[str]) -> str:
        drawn = drawing.picture(next(numbers), _LOGO_LINK, box, description)
        drawn = drawn.replace("<w:drawing>", f"<w:drawing {markup.PREFIXES}>")
        return f'</w:t>{drawn}<w:t xml:space="preserve">'

    return re.sub(LOGO_MARK, picture, xml)


def _logo_members(part: str, members: Members, kind: str, data: bytes) -> Members:
    target, listing = f"media/{_LOGO_LINK}.{kind}", relationships_of(part)
    links = members.get(listing, b"").decode() or markup.relationships("")
    link = markup.relationship(_LOGO_LINK, f"{R}/image", target)
    links = links if link in links else markup.with_relationships(links, link)
    return {listing: links.encode(), posixpath.join(posixpath.dirname(part), target): data}
