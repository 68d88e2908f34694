"""Spans, shades and merges table cells.

A tag leaves a cell's property in its run, and `apply_properties` moves it to the cell. docxtpl
would ignore conditions around the tag, and break the schema's order of the properties.
"""

import re
from io import BytesIO

from docxtpl import DocxTemplate  # type: ignore[import-untyped]
from lxml import etree

from vertragsgen.writers.docx.markup import qualify
from vertragsgen.writers.docx.xmltree import Element, find, local_name, remove, serialise

MAX_COLUMNS = 63
"""The most columns with which Word opens a table."""

_VALUE = qualify("w:val")
_FIRST_PROPERTIES = ("cnfStyle", "tcW", "gridSpan", "hMerge", "vMerge", "tcBorders", "shd")


def render_property(kind: str, value: object) -> str:
    """Render the cell property for a tag, or raise ValueError with the mend.

    For a merging tag, `value` says whether this is the loop's first iteration.
    """
    if kind == "colspan":
        if not re.fullmatch("[1-9][0-9]?", str(value)) or int(str(value)) > MAX_COLUMNS:
            raise ValueError(f"Geben Sie eine Zahl von 1 bis {MAX_COLUMNS} an.")
        return f'<w:gridSpan w:val="{value}"/>'
    if kind == "cellbg":
        if not (colour := re.fullmatch("#?([0-9A-Fa-f]{6}|auto)", str(value))):
            raise ValueError("Geben Sie die Farbe mit sechs Hex-Ziffern an, etwa „EEEEEE“.")
        return f'<w:shd w:val="clear" w:color="auto" w:fill="{colour[1]}"/>'
    name = "vMerge" if kind == "vm" else "hMerge"
    return f'<w:{name} w:val="{"restart" if value else "continue"}"/>'


def apply_properties(part: Element) -> None:
    is_mark = "self::w:gridSpan or self::w:shd or self::w:vMerge or self::w:hMerge"
    marks = find(part, f"//w:r/*[{is_mark}][ancestor::w:tc]")
    merged: dict[Element, bool] = {}
    for mark, cell in [(each, next(each.iterancestors(qualify("w:tc")))) for each in marks]:
        continues = mark.get(_VALUE) == "continue"
        if local_name(mark.tag) == "hMerge":
            merged[cell] = continues
            remove(mark)
            continue
        _set_property(cell, mark)
        if continues:
            etree.strip_elements(cell, qualify("w:r"))
    _merge_horizontally(merged)


def fit_grids(part: Element) -> Element:
    """Fit each table's grid to its cells, whose number `{%tc %}` may have changed."""
    fitted: Element = DocxTemplate(BytesIO()).fix_tables(serialise(part))
    return fitted


def has_too_many_columns(part: Element) -> bool:
    return any(sum(map(_span, find(row, "w:tc"))) > MAX_COLUMNS for row in find(part, "//w:tr"))


def _merge_horizontally(continuing: dict[Element, bool]) -> None:
    first_in_row: dict[Element | None, Element] = {}
    for cell, continues in continuing.items():
        first = first_in_row.get(cell.getparent())
        if first is None or not continues:
            first_in_row[cell.getparent()] = cell
        else:
            span = {_VALUE: str(_span(first) + _span(cell))}
            _set_property(first, etree.Element(qualify("w:gridSpan"), span))
            remove(cell)


def _span(cell: Element) -> int:
    return next((int(each.get(_VALUE, "1")) for each in find(cell, "w:tcPr/w:gridSpan")), 1)


def _set_property(cell: Element, new: Element) -> None:
    properties = cell.find(qualify("w:tcPr"))
    if properties is None:
        cell.insert(0, properties := etree.Element(qualify("w:tcPr")))
    for old in properties.findall(str(new.tag)):
        remove(old)
    earlier = _FIRST_PROPERTIES[: _FIRST_PROPERTIES.index(local_name(new.tag))]
    properties.insert(sum(local_name(each.tag) in earlier for each in properties), new)
