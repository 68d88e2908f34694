"""One block, as the drawers in `main.typ` take it, and about how high it will be."""

from msgspec import Struct

from vertragsgen.document import blocks as tree
from vertragsgen.document.inline import Text, lines, plain
from vertragsgen.document.math import Brackets, Fraction, MathRow, linear
from vertragsgen.document.tree import LetterOpening
from vertragsgen.writers import geometry as g
from vertragsgen.writers import measures
from vertragsgen.writers.measures import POINT_MM, TEXT_WIDTH, Room, has_blank, line_count
from vertragsgen.writers.pdf.inlines import Json, inlines, words

_COLUMN_WIDTH = 79
_LINES_KEPT_TOGETHER = 16
# Heights in points, as the layout has them.
_SIGNING_ROOM, _FORMULA_ROW, _FRACTION_ROW = 46, 19, 31
_LEAST_PICTURE_HEIGHT = 90 / POINT_MM


class Drawn(Struct, frozen=True):
    content: Json
    points: float = 0


class Picture(Struct, frozen=True):
    place: int
    """Which of the document's pictures it is, from 1."""
    width: float
    height: float
    description: str


class Notice(Struct, frozen=True):
    paragraphs: tuple[tree.Paragraph, ...]


Drawable = tree.Block | Picture | Notice | LetterOpening


def drawn(block: Drawable, compact: bool) -> Drawn:
    """Headings and enclosures depend on their place, and do not come here as they are."""
    width = _COLUMN_WIDTH if compact else TEXT_WIDTH
    match block:
        case tree.Paragraph():
            return _paragraph(block, width, compact)
        case Notice():
            return _notice(block.paragraphs, width, compact)
        case tree.Table():
            return _table(block, width, compact)
        case tree.Formula():
            return _formula(block, width)
        case tree.Title():
            title = words(block.title, Room(width, 26 if block.cover else 18))
            subtitle = words(block.subtitle, Room(width, 12))
            return Drawn(_of("title", title=title, subtitle=subtitle, cover=block.cover), 50)
        case tree.Parties():
            return Drawn(_of("parties", parties=[_party(party, width) for party in block.parties]))
        case tree.Contents():
            return _contents(block, width)
        case tree.Signatures():
            return _signatures(block, width)
        case tree.Chart():
            shape = g.chart_geometry(block, width)
            chart = _of("chart", description=block.description or "–", shape=shape)
            return Drawn(chart | {"height": g.CHART_HEIGHT}, g.CHART_HEIGHT / POINT_MM + 14)
        case Picture():
            return _picture(block, width)
        case LetterOpening():
            return _letter(block)
        case _:
            return Drawn(_of("page-break", compact=compact))


def heading(block: tree.Heading, depth: int, compact: bool, of_annex: bool = False) -> Drawn:
    level = 0 if of_annex else block.level
    look = g.COMPACT_HEADING if compact and level > 1 else g.HEADINGS[level]
    width = _COLUMN_WIDTH if compact and level else TEXT_WIDTH
    room = Room(width - (30 if of_annex else g.GUTTER), look.size)
    number = block.number.text if block.number else None
    content = _of(
        "heading",
        level=level,
        depth=depth,
        number=number,
        content=inlines(block.content, room),
        bookmark=f"{number or ''} {plain(block.content)}".strip() or "–",
        anchor=block.anchor,
        compact=compact and not of_annex,
    )
    return Drawn(content, _points(look, line_count(block.content, room)) - g.BODY.below)


def _of(kind: str, **entries: object) -> Json:
    return {"kind": kind, **entries}


def _points(look: g.Type, count: int) -> float:
    return look.above + count * look.pitch + look.below


def _paragraph(block: tree.Paragraph, width: float, compact: bool, framed: bool = False) -> Drawn:
    """`framed`: an indented frame around it makes its indent."""
    look = g.COMPACT if compact else g.SMALL if block.style == "small" else g.BODY
    outer, inner = (g.COMPACT_GUTTER,) * 2 if compact else (g.GUTTER, g.ITEM_GUTTER)
    item = block.number is not None and block.number.kind in ("letter", "bullet")
    indented = block.indented and not framed and (item or not block.number)
    indent = outer * indented + (0 if not block.number else inner if item else outer)
    room = Room(width - indent, look.size, block.style != "centered")
    marks = {
        "number": block.number and block.number.text,
        "anchor": block.anchor,
        "item": item,
        "indented": indented,
        "muted": block.muted,
        "compact": compact,
        "small": look is g.SMALL,
        "centered": block.style == "centered",
    }
    content = _of("paragraph", content=inlines(block.content, room))
    content |= {name: value for name, value in marks.items() if value}
    return Drawn(content, _points(look, line_count(block.content, room)))


def _notice(notices: tuple[tree.Paragraph, ...], width: float, compact: bool) -> Drawn:
    indented = all(notice.indented for notice in notices)
    width -= 2 * g.NOTICE_PADDING + g.GUTTER * indented
    inside = [_paragraph(notice, width, compact, indented) for notice in notices]
    points = sum(paragraph.points for paragraph in inside)
    long = points > _LINES_KEPT_TOGETHER * g.BODY.pitch
    content = _of("notice", paragraphs=[p.content for p in inside], indented=indented, long=long)
    return Drawn(content, points + 2 * g.NOTICE_PADDING / POINT_MM + 3)


def _table(table: tree.Table, width: float, compact: bool) -> Drawn:
    look = g.COMPACT if compact else g.TABLE
    rooms = measures.column_rooms(table, width - g.GUTTER * table.indented, look.size)
    rows = [*([tree.Row(table.head)] if table.head else []), *table.rows]
    heights = [max(map(line_count, row.cells, rooms)) for row in rows]
    long = len(rows) > measures.ROWS_KEPT_TOGETHER or sum(heights) > _LINES_KEPT_TOGETHER
    content = _of(
        "table",
        widths=[round(room.width_mm + 2 * g.CELL_PADDING, 2) for room in rooms],
        sides=[column.align for column in table.columns],
        head=table.head and list(map(inlines, table.head, rooms)),
        rows=[
            _row(row, rooms, whole=long and 1 < height <= _LINES_KEPT_TOGETHER)
            for row, height in zip(table.rows, heights[bool(table.head) :], strict=True)
        ],
        indented=table.indented,
        compact=compact,
        long=long,
    )
    padding = 2 * g.CELL_PADDING_ABOVE / POINT_MM - (look.pitch - look.size)
    to_write_in = sum(any(map(has_blank, row.cells)) for row in rows) * measures.WRITING_ROOM
    return Drawn(content, _points(look, sum(heights)) + len(rows) * padding + to_write_in)


def _row(row: tree.Row, rooms: list[Room], whole: bool) -> Json:
    is_form = any(map(has_blank, row.cells))
    marks = {"total": row.total, "muted": row.muted, "whole": whole, "form": is_form}
    cells = [
        None if len(cell) == 1 and has_blank(cell) else inlines(cell, room)
        for cell, room in zip(row.cells, rooms, strict=True)
    ]
    return {"cells": cells} | {name: True for name, value in marks.items() if value}


def _formula(formula: tree.Formula, width: float) -> Drawn:
    width -= g.GUTTER * formula.indented
    room = Room(width * 0.75 - 15)  # The least that the layout leaves beside the left side.
    rows = [row for row in formula.rows if row]
    points = sum(
        (1 + len(linear(row)) // 110) * (_FRACTION_ROW if "/ " in linear(row) else _FORMULA_ROW)
        for row in rows
    )
    content = _of(
        "formula",
        rows=[{"parts": row, "alt": linear(row), "wide": _is_wide(row, room)} for row in rows],
        room=room.width_mm,
        most_step=width / 4,
        indented=formula.indented,
        long=points > _LINES_KEPT_TOGETHER * g.BODY.pitch,
    )
    return Drawn(content, points + 4)


def _is_wide(row: MathRow, room: Room) -> bool:
    """Whether a part that no line break can divide may be too wide for `room`."""
    for part in row:
        if isinstance(part, Brackets):
            if _is_wide(part.content, room):
                return True
            continue
        halves = (part.numerator, part.denominator) if isinstance(part, Fraction) else ((part,),)
        if not all(measures.fits(linear(half), room.ems) for half in halves):
            return True
    return False


def _party(party: tree.Party, width: float) -> Json:
    """On a form, each line is a label and a blank. They stand in two columns on a wide line."""
    room = Room(width)
    common: Json = {"lead": party.lead, "role": inlines(party.role, room)}
    if width > _COLUMN_WIDTH and party.lines and all(map(measures.is_form_line, party.lines)):
        return common | {"labels": [inlines(line[:-1], room) for line in party.lines]}
    return common | {"lines": inlines(lines([*party.lines]), room)}


def _contents(contents: tree.Contents, width: float) -> Drawn:
    first_annex = next((entry for entry in contents.entries if entry.is_annex), None)
    gutter = measures.annex_gutter(contents, width)
    entries = [
        {
            "number": entry.number,
            "annex-gutter": gutter,
            "title": words(entry.title, Room(width - gutter - g.GUTTER)),
            "anchor": entry.anchor,
            "annex": entry.is_annex,
            "first-annex": entry is first_annex,
        }
        for entry in contents.entries
    ]
    title = heading(tree.Heading(1, (Text(contents.title),)), 1, compact=False)
    return Drawn(_of("contents", heading=title.content, entries=entries))


def _signatures(block: tree.Signatures, width: float) -> Drawn:
    room = Room((width - 12) * 0.6, g.TABLE.size)
    signers = [{"role": one.role, "name": inlines(one.name, room)} for one in block.signers]
    points = sum(
        _SIGNING_ROOM + g.TABLE.pitch * (1 + line_count(one.name, room)) for one in block.signers
    )
    return Drawn(_of("signatures", signers=signers, long=points > 40 * g.BODY.pitch), points)


def _picture(picture: Picture, width: float) -> Drawn:
    width = min(picture.width, width)
    height = picture.height * width / picture.width
    content = _of("picture", count=picture.place, width=width, height=height)
    points = min(height / POINT_MM, _LEAST_PICTURE_HEIGHT)
    return Drawn(content | {"description": picture.description}, points + g.BODY.below)


def _letter(opening: LetterOpening) -> Drawn:
    areas = g.PROFILES[opening.profile]
    marks = [(y, g.FOLD_MARK_LENGTH) for y in areas.folds]
    marks += [(areas.hole, g.HOLE_MARK_LENGTH)] if areas.hole else []
    half = Room(areas.details.width / 2 - 1, 8.5)
    content = _of(
        "letter",
        areas=areas,
        marks=[g.Area(g.MARK_LEFT, y, length, 0) for y, length in marks],
        sender=words(opening.sender, Room(areas.sender.width, 7)),
        recipient=inlines(lines([*opening.recipient]), Room(areas.recipient.width, 10)),
        details=[(words(name, half), inlines(value, half)) for name, value in opening.details],
    )
    return Drawn(content, (areas.subject_y - g.MARGIN_TOP) / POINT_MM)
