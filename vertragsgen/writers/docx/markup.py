"""Builds WordprocessingML as text. Most functions are named after the element they return."""

import re
from collections.abc import Sequence
from datetime import date

W = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
R = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
NAMESPACES = {
    "w": W,
    "r": R,
    "a": "http://schemas.openxmlformats.org/drawingml/2006/main",
    "m": "http://schemas.openxmlformats.org/officeDocument/2006/math",
    "mc": "http://schemas.openxmlformats.org/markup-compatibility/2006",
    "pic": "http://schemas.openxmlformats.org/drawingml/2006/picture",
    "w14": "http://schemas.microsoft.com/office/word/2010/wordml",
    "wp": "http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing",
    "wpg": "http://schemas.microsoft.com/office/word/2010/wordprocessingGroup",
    "wps": "http://schemas.microsoft.com/office/word/2010/wordprocessingShape",
}
PACKAGE = "http://schemas.openxmlformats.org/package/2006"
OFFICE_TYPE = "application/vnd.openxmlformats-officedocument"
WORD_TYPE = f"{OFFICE_TYPE}.wordprocessingml"
PREFIXES = " ".join(f'xmlns:{prefix}="{uri}"' for prefix, uri in NAMESPACES.items())
DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
GREY = "6B6B6B"
RULE_GREY = "BFBFBF"

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def qualify(name: str) -> str:
    """Expand a name such as `w:p` to lxml's `{namespace}p`."""
    prefix, local = name.split(":")
    return f"{{{NAMESPACES[prefix]}}}{local}"


def escape(text: str) -> str:
    """Escape `text` for an element or attribute. Characters that XML forbids become spaces."""
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return _NOT_IN_XML.sub(" ", text.replace('"', "&quot;"))


def twips(millimetres: float) -> int:
    return round(millimetres * 1440 / 25.4)


def millimetres(twentieths_of_a_point: int) -> float:
    return twentieths_of_a_point * 25.4 / 1440


def emu(millimetres: float) -> int:
    return round(millimetres * 36_000)


def render_part(tag: str, content: str) -> str:
    """Render a whole XML part, with all namespace prefixes declared."""
    return f'{DECLARATION}<{tag} {PREFIXES} mc:Ignorable="w14">{content}</{tag}>'


def run(text: str, properties: str = "") -> str:
    properties = properties and f"<w:rPr>{properties}</w:rPr>"
    return f'<w:r>{properties}<w:t xml:space="preserve">{escape(text)}</w:t></w:r>'


def between_texts(element: str) -> str:
    return f'</w:t>{element}<w:t xml:space="preserve">'


KEEP_NEXT = "<w:keepNext/>"
NEW_PAGE = "<w:pageBreakBefore/>"
TAB = "<w:r><w:tab/></w:r>"
FIELD_END = '<w:r><w:fldChar w:fldCharType="end"/></w:r>'


def field_start(instruction: str, properties: str = "") -> str:
    """Render what precedes a field's cached text. On update, the result gets `properties`."""
    start = f"<w:r><w:rPr>{properties}</w:rPr>" if properties else "<w:r>"
    return (
        f'{start}<w:fldChar w:fldCharType="begin"/></w:r>'
        f'{start}<w:instrText xml:space="preserve"> {escape(instruction)} </w:instrText></w:r>'
        f'{start}<w:fldChar w:fldCharType="separate"/></w:r>'
    )


def field(instruction: str, text: str, properties: str = "") -> str:
    return field_start(instruction, properties) + run(text, properties) + FIELD_END


def paragraph(style: str, content: str = "", properties: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{properties}</w:pPr>{content}</w:p>'


def font_size(points: float) -> str:
    return f'<w:sz w:val="{round(points * 2)}"/><w:szCs w:val="{round(points * 2)}"/>'


def indent(left_mm: float, hanging_mm: float = 0) -> str:
    return f'<w:ind w:left="{twips(left_mm)}" w:hanging="{twips(hanging_mm)}"/>'


def exact_height(height: int) -> str:
    """Render spacing for lines of exactly `height` twips, with no space before or after."""
    return f'<w:spacing w:before="0" w:after="0" w:line="{height}" w:lineRule="exact"/>'


def num_pr(list_id: int, level: int = 0) -> str:
    """Render the `w:numPr` that puts a paragraph into a list."""
    return f'<w:numPr><w:ilvl w:val="{level}"/><w:numId w:val="{list_id}"/></w:numPr>'


def border(side: str, colour: str, eighths_of_a_point: int = 4, space: int = 0) -> str:
    size = f'w:sz="{eighths_of_a_point}" w:space="{space}"'
    return f'<w:{side} w:val="single" {size} w:color="{colour}"/>'


def table(style: str, widths: Sequence[int], rows: str, left: int = 0, head: bool = False) -> str:
    """Render a table with fixed column `widths`, indented by `left`, all in twips."""
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    return (
        f'<w:tbl><w:tblPr><w:tblStyle w:val="{style}"/><w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
        f'<w:tblInd w:w="{left}" w:type="dxa"/><w:tblLayout w:type="fixed"/>'
        f'<w:tblLook w:val="{"0620" if head else "0600"}"/></w:tblPr>'
        f"<w:tblGrid>{grid}</w:tblGrid>{rows}</w:tbl>"
    )


def row(cells: str, unsplit: bool, properties: str = "") -> str:
    properties = "<w:cantSplit/>" * unsplit + properties
    properties = properties and f"<w:trPr>{properties}</w:trPr>"
    return f"<w:tr>{properties}{cells}</w:tr>"


def cell(width: int, content: str, properties: str = "") -> str:
    return f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{properties}</w:tcPr>{content}</w:tc>'


def relationship(relationship_id: str, kind: str, target: str) -> str:
    return f'<Relationship Id="{relationship_id}" Type="{kind}" Target="{target}"/>'


def relationships(listed: str) -> str:
    return f'{DECLARATION}<Relationships xmlns="{PACKAGE}/relationships">{listed}</Relationships>'


def add_relationships(part: str, added: str) -> str:
    return part.replace("</Relationships>", f"{added}</Relationships>")


def core_properties(title: str, author: str, day: date | None = None) -> str:
    moment = day and f'xsi:type="dcterms:W3CDTF">{day.isoformat()}T12:00:00Z'
    dates = (f"<dcterms:{name} {moment}</dcterms:{name}>" for name in ("created", "modified"))
    return (
        f'{DECLARATION}<cp:coreProperties xmlns:cp="{PACKAGE}/metadata/core-properties"'
        ' xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:dcterms="http://purl.org/dc/terms/"'
        ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">'
        f"<dc:title>{escape(title)}</dc:title><dc:creator>{escape(author)}</dc:creator>"
        f"<dc:language>de-DE</dc:language>{''.join(dates) if day else ''}</cp:coreProperties>"
    )
