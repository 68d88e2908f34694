"""Mends what loops and conditions leave behind and Word would refuse to open."""

from io import BytesIO

from docxtpl import DocxTemplate  # type: ignore[import-untyped]
from lxml import etree

from vertragsgen.writers.docx.markup import qualified
from vertragsgen.writers.docx.xmltree import Element, find, parse, remove, serialise

_ID = qualified("w:id")
_ENDS_IN_A_PARAGRAPH = "//w:tc | /w:hdr | /w:ftr | //w:txbxContent | //w:footnote | //w:endnote"


def repaired(xml: str, first_drawing: int) -> Element:
    """Raises XMLSyntaxError where tags tore the structure apart."""
    part = parse(xml.encode())
    for empty in ("//w:tr[not(.//w:tc)]", "//w:tbl[not(.//w:tr)]"):
        for element in find(part, empty):
            remove(element)
    for container in find(part, _ENDS_IN_A_PARAGRAPH):
        if not find(container, "(w:p | w:tbl | w:sdt)[last()][not(self::w:tbl)]"):
            etree.SubElement(container, qualified("w:p"))
    _drop_repeated_ids(part)
    for number, drawing in enumerate(find(part, "//wp:docPr"), first_drawing):
        drawing.set("id", str(number))
    return part


def with_fitting_grids(part: Element) -> Element:
    """After `{%tc %}`, a table has more or fewer cells than columns."""
    fitted: Element = DocxTemplate(BytesIO()).fix_tables(serialise(part))
    return fitted


def _drop_repeated_ids(part: Element) -> None:
    etree.strip_attributes(part, qualified("w14:paraId"), qualified("w14:textId"))
    for identity in find(part, "//w:sdtPr/w:id"):
        remove(identity)
    starts, ends = find(part, "//w:bookmarkStart"), find(part, "//w:bookmarkEnd")
    paired = {each.get(_ID) for each in starts} & {each.get(_ID) for each in ends}
    for marks in (starts, ends):
        unseen = set(paired)
        for mark in marks:
            if mark.get(_ID) not in unseen:
                remove(mark)
            unseen.discard(mark.get(_ID))
