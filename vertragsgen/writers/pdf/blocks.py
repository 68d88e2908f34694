"""Converts one block to the data that `main.typ` draws, and estimates its height."""

from msgspec import Struct

from vertragsgen.document import blocks as tree
from vertragsgen.document.inline import Text, lines, plain
from vertragsgen.document.math import Brackets, Fraction, MathRow, linear
from vertragsgen.document.tree import LetterOpening
from vertragsgen.writers import geometry as g
from vertragsgen.writers import measures
from vertragsgen.writers.measures import POINT_MM, TEXT_WIDTH, TextArea, count_lines, has_blank
from vertragsgen.writers.pdf.inlines import Json, text_to_runs, to_runs

_COLUMN_WIDTH = 79
_LINES_KEPT_TOGETHER = 16
# Heights in points, as the layout has them.
_SIGNATURE_HEIGHT, _FORMULA_ROW, _FRACTION_ROW = 46, 19, 31
_MIN_PICTURE_HEIGHT = 90 / POINT_MM


class BlockData(Struct, frozen=True):
    """A block's data for Typst, with its estimated height in points."""

    content: Json
    points: float = 0


class PlacedPicture(Struct, frozen=True):
    number: int
    """The position among the document's pictures, from 1."""
    width: float
    height: float
    description: str


class NoticeBox(Struct, frozen=True):
    paragraphs: tuple[tree.Paragraph, ...]


Drawable = tree.Block | PlacedPicture | NoticeBox | LetterOpening


def build_block(block: Drawable, compact: bool) -> BlockData:
    """Build a block's data. Headings and enclosures come separately, as their position matters."""
    width = _COLUMN_WIDTH if compact else TEXT_WIDTH
    match block:
        case tree.Paragraph():
            return _build_paragraph(block, width, compact)
        case NoticeBox():
            return _build_notice(block.paragraphs, width, compact)
        case tree.Table():
            return _build_table(block, width, compact)
        case tree.Formula():
            return _build_formula(block, width)
        case tree.Title():
            title = text_to_runs(block.title, TextArea(width, 26 if block.cover else 18))
            subtitle = text_to_runs(block.subtitle, TextArea(width, 12))
            return BlockData(_node("title", title=title, subtitle=subtitle, cover=block.cover), 50)
        case tree.Parties():
            parties = [_build_party(party, width) for party in block.parties]
            return BlockData(_node("parties", parties=parties))
        case tree.Contents():
            return _build_contents(block, width)
        case tree.Signatures():
            return _build_signatures(block, width)
        case tree.Chart():
            shape = g.lay_out_chart(block, width)
            chart = _node("chart", description=block.description or "–", shape=shape)
            return BlockData(chart | {"height": g.CHART_HEIGHT}, g.CHART_HEIGHT / POINT_MM + 14)
        case PlacedPicture():
            return _build_picture(block, width)
        case LetterOpening():
            return _build_letter(block)
        case _:
            return BlockData(_node("page-break", compact=compact))


def build_heading(
    block: tree.Heading, depth: int, compact: bool, of_annex: bool = False
) -> BlockData:
    level = 0 if of_annex else block.level
    style = g.COMPACT_HEADING if compact and level > 1 else g.HEADINGS[level]
    width = _COLUMN_WIDTH if compact and level else TEXT_WIDTH
    area = TextArea(width - (30 if of_annex else g.GUTTER), style.size)
    number = block.number.text if block.number else None
    content = _node(
        "heading",
        level=level,
        depth=depth,
        number=number,
        content=to_runs(block.content, area),
        bookmark=f"{number or ''} {plain(block.content)}".strip() or "–",
        anchor=block.anchor,
        compact=compact and not of_annex,
    )
    return BlockData(content, _height(style, count_lines(block.content, area)) - g.BODY.below)


def _node(kind: str, **entries: object) -> Json:
    return {"kind": kind, **entries}


def _height(style: g.TextStyle, count: int) -> float:
    return style.above + count * style.pitch + style.below


def _build_paragraph(
    block: tree.Paragraph, width: float, compact: bool, framed: bool = False
) -> BlockData:
    """Build a paragraph. If it is `framed`, the frame around it supplies its indent."""
    style = g.COMPACT if compact else g.SMALL if block.style == "small" else g.BODY
    outer, inner = (g.COMPACT_GUTTER,) * 2 if compact else (g.GUTTER, g.ITEM_GUTTER)
    item = block.number is not None and block.number.kind in ("letter", "bullet")
    indented = block.indented and not framed and (item or not block.number)
    indent = outer * indented + (0 if not block.number else inner if item else outer)
    area = TextArea(width - indent, style.size, block.style != "centered")
    flags = {
        "number": block.number and block.number.text,
        "anchor": block.anchor,
        "item": item,
        "indented": indented,
        "muted": block.muted,
        "compact": compact,
        "small": style is g.SMALL,
        "centered": block.style == "centered",
    }
    content = _node("paragraph", content=to_runs(block.content, area))
    content |= {name: value for name, value in flags.items() if value}
    return BlockData(content, _height(style, count_lines(block.content, area)))


def _build_notice(notices: tuple[tree.Paragraph, ...], width: float, compact: bool) -> BlockData:
    indented = all(notice.indented for notice in notices)
    width -= 2 * g.NOTICE_PADDING + g.GUTTER * indented
    inside = [_build_paragraph(notice, width, compact, indented) for notice in notices]
    points = sum(paragraph.points for paragraph in inside)
    long = points > _LINES_KEPT_TOGETHER * g.BODY.pitch
    content = _node("notice", paragraphs=[p.content for p in inside], indented=indented, long=long)
    return BlockData(content, points + 2 * g.NOTICE_PADDING / POINT_MM + 3)


def _build_table(table: tree.Table, width: float, compact: bool) -> BlockData:
    style = g.COMPACT if compact else g.TABLE
    areas = measures.size_columns(table, width - g.GUTTER * table.indented, style.size)
    rows = [*([tree.Row(table.head)] if table.head else []), *table.rows]
    heights = [max(map(count_lines, row.cells, areas)) for row in rows]
    long = len(rows) > measures.ROWS_KEPT_TOGETHER or sum(heights) > _LINES_KEPT_TOGETHER
    content = _node(
        "table",
        widths=[round(area.width_mm + 2 * g.CELL_PADDING, 2) for area in areas],
        sides=[column.align for column in table.columns],
        head=table.head and list(map(to_runs, table.head, areas)),
        rows=[
            _build_row(row, areas, whole=long and 1 < height <= _LINES_KEPT_TOGETHER)
            for row, height in zip(table.rows, heights[bool(table.head) :], strict=True)
        ],
        indented=table.indented,
        compact=compact,
        long=long,
    )
    padding = 2 * g.CELL_PADDING_ABOVE / POINT_MM - (style.pitch - style.size)
    to_write_in = sum(any(map(has_blank, row.cells)) for row in rows) * measures.WRITING_GAP
    return BlockData(content, _height(style, sum(heights)) + len(rows) * padding + to_write_in)


def _build_row(row: tree.Row, areas: list[TextArea], whole: bool) -> Json:
    is_form = any(map(has_blank, row.cells))
    flags = {"total": row.total, "muted": row.muted, "whole": whole, "form": is_form}
    cells = [
        None if len(cell) == 1 and has_blank(cell) else to_runs(cell, area)
        for cell, area in zip(row.cells, areas, strict=True)
    ]
    return {"cells": cells} | {name: True for name, value in flags.items() if value}


def _build_formula(formula: tree.Formula, width: float) -> BlockData:
    width -= g.GUTTER * formula.indented
    area = TextArea(width * 0.75 - 15)  # The least that the layout leaves beside the left side.
    rows = [row for row in formula.rows if row]
    points = sum(
        (1 + len(linear(row)) // 110) * (_FRACTION_ROW if "/ " in linear(row) else _FORMULA_ROW)
        for row in rows
    )
    content = _node(
        "formula",
        rows=[{"parts": row, "alt": linear(row), "wide": _is_wide(row, area)} for row in rows],
        room=area.width_mm,
        most_step=width / 4,
        indented=formula.indented,
        long=points > _LINES_KEPT_TOGETHER * g.BODY.pitch,
    )
    return BlockData(content, points + 4)


def _is_wide(row: MathRow, area: TextArea) -> bool:
    """Tell whether a part that no line break can divide may be too wide for `area`."""
    for part in row:
        if isinstance(part, Brackets):
            if _is_wide(part.content, area):
                return True
            continue
        halves = (part.numerator, part.denominator) if isinstance(part, Fraction) else ((part,),)
        if not all(measures.fits(linear(half), area.ems) for half in halves):
            return True
    return False


def _build_party(party: tree.Party, width: float) -> Json:
    """Build a party. Lines of a label and a blank go in two columns if there is the width."""
    area = TextArea(width)
    common: Json = {"lead": party.lead, "role": to_runs(party.role, area)}
    if width > _COLUMN_WIDTH and party.lines and all(map(measures.is_form_line, party.lines)):
        return common | {"labels": [to_runs(line[:-1], area) for line in party.lines]}
    return common | {"lines": to_runs(lines([*party.lines]), area)}


def _build_contents(contents: tree.Contents, width: float) -> BlockData:
    first_annex = next((entry for entry in contents.entries if entry.is_annex), None)
    gutter = measures.annex_gutter(contents, width)
    entries = [
        {
            "number": entry.number,
            "annex-gutter": gutter,
            "title": text_to_runs(entry.title, TextArea(width - gutter - g.GUTTER)),
            "anchor": entry.anchor,
            "annex": entry.is_annex,
            "first-annex": entry is first_annex,
        }
        for entry in contents.entries
    ]
    title = build_heading(tree.Heading(1, (Text(contents.title),)), 1, compact=False)
    return BlockData(_node("contents", heading=title.content, entries=entries))


def _build_signatures(block: tree.Signatures, width: float) -> BlockData:
    area = TextArea((width - 12) * 0.6, g.TABLE.size)
    signers = [{"role": one.role, "name": to_runs(one.name, area)} for one in block.signers]
    points = sum(
        _SIGNATURE_HEIGHT + g.TABLE.pitch * (1 + count_lines(one.name, area))
        for one in block.signers
    )
    return BlockData(_node("signatures", signers=signers, long=points > 40 * g.BODY.pitch), points)


def _build_picture(picture: PlacedPicture, width: float) -> BlockData:
    width = min(picture.width, width)
    height = picture.height * width / picture.width
    content = _node("picture", count=picture.number, width=width, height=height)
    points = min(height / POINT_MM, _MIN_PICTURE_HEIGHT)
    return BlockData(content | {"description": picture.description}, points + g.BODY.below)


def _build_letter(opening: LetterOpening) -> BlockData:
    areas = g.PROFILES[opening.profile]
    marks = [(y, g.FOLD_MARK_LENGTH) for y in areas.folds]
    marks += [(areas.hole, g.HOLE_MARK_LENGTH)] if areas.hole else []
    half = TextArea(areas.details.width / 2 - 1, 8.5)
    content = _node(
        "letter",
        areas=areas,
        marks=[g.Area(g.MARK_LEFT, y, length, 0) for y, length in marks],
        sender=text_to_runs(opening.sender, TextArea(areas.sender.width, 7)),
        recipient=to_runs(lines([*opening.recipient]), TextArea(areas.recipient.width, 10)),
        details=[(text_to_runs(key, half), to_runs(text, half)) for key, text in opening.details],
    )
    return BlockData(content, (areas.subject_y - g.MARGIN_TOP) / POINT_MM)
