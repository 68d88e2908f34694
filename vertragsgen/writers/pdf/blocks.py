"""The blocks of a document, as the drawers in `main.typ` take them."""

from collections.abc import Iterator
from itertools import groupby

from vertragsgen.document import blocks as tree
from vertragsgen.document.inline import Inlines, Text, lines, plain
from vertragsgen.document.math import linear
from vertragsgen.document.tree import LetterOpening
from vertragsgen.writers import geometry
from vertragsgen.writers.pdf.inlines import Json, Room, inlines, line_count, words
from vertragsgen.writers.pdf.pictures import Image, enclosed_image

TEXT_WIDTH = geometry.PAGE_WIDTH - geometry.MARGIN_LEFT - geometry.MARGIN_RIGHT
_COLUMN_WIDTH = 79
_GUTTER, _ITEM_GUTTER, _CELL_PADDING = 11, 7, 3.6
_LINES_KEPT_TOGETHER = 16
_ROWS_KEPT_TOGETHER = 8
_LONGEST_SECTION_NUMBER = len("§ 100")


class BlockEncoder:
    """Encodes the blocks of one document in their order, and collects its `images`."""

    def __init__(self, targets: dict[str, str]) -> None:
        self.images: list[Image] = []
        self._targets = targets
        self._open_levels: list[int] = []
        self._compact = False

    def blocks(self, blocks: tuple[tree.Block, ...], compact: bool = False) -> list[Json]:
        self._compact = compact
        encoded: list[Json] = []
        for source, block in self._grouped(blocks):
            if isinstance(source, tree.Signatures) and encoded:
                _keep_with_next(encoded[-1])
            if isinstance(source, tree.Paragraph) and source.keep_with_next:
                _keep_with_next(block)
            encoded.append(block)
        return encoded

    def heading(
        self, level: int, content: Inlines, number: tree.Number | None, anchor: str | None
    ) -> Json:
        """Level 0 is an annex's title. The `depth` skips no level, as PDF/UA demands."""
        rank = max(level, 1)
        self._open_levels = [*(above for above in self._open_levels if above < rank), rank]
        printed = number.text if number else None
        room = Room(self._width - 30, 14) if level == 0 else Room(self._width - _GUTTER, 12)
        return {
            "kind": "heading",
            "level": level,
            "depth": len(self._open_levels),
            "number": printed,
            "content": self._inlines(content, room),
            "bookmark": f"{printed or ''} {plain(content)}".strip() or "–",
            "anchor": self._targets.get(anchor or ""),
            "compact": self._compact and level > 0,
        }

    def annex_heading(self, title: str, number: tree.Number | None, anchor: str) -> Json:
        self._compact = False
        return self.heading(0, (Text(title),), number, anchor)

    def letter(self, opening: LetterOpening, subject: str) -> Json:
        areas = geometry.PROFILES[opening.profile]
        marks = [(y, geometry.FOLD_MARK_LENGTH) for y in areas.folds]
        marks += [(areas.hole, geometry.HOLE_MARK_LENGTH)] if areas.hole else []
        half = Room(areas.details.width / 2 - 1, 8.5)
        return {
            "kind": "letter",
            "areas": areas,
            "marks": [geometry.Area(geometry.MARK_LEFT, y, length, 0) for y, length in marks],
            "sender": words(opening.sender, Room(areas.sender.width, 7)),
            "recipient": inlines(lines([*opening.recipient]), Room(areas.recipient.width, 7)),
            "details": [
                (words(name, half), inlines(value, half)) for name, value in opening.details
            ],
            "subject": self.heading(1, (Text(subject),), None, None),
        }

    @property
    def _width(self) -> float:
        return _COLUMN_WIDTH if self._compact else TEXT_WIDTH

    def _inlines(self, content: Inlines, room: Room) -> list[object]:
        return inlines(content, room, self._targets)

    def _grouped(self, blocks: tuple[tree.Block, ...]) -> Iterator[tuple[tree.Block, Json]]:
        """Neighbouring notices become one block, which comes with the last of them."""
        for framed, group in groupby(filter(_is_drawn, blocks), _is_notice):
            if framed:
                notices = [block for block in group if isinstance(block, tree.Paragraph)]
                yield notices[-1], self._notice(notices)
            else:
                yield from ((block, self._block(block)) for block in group)

    def _block(self, block: tree.Block) -> Json:
        match block:
            case tree.Paragraph():
                return self._paragraph(block, self._width)
            case tree.Heading():
                return self.heading(block.level, block.content, block.number, block.anchor)
            case tree.Table():
                return self._table(block)
            case tree.Formula():
                rows = [{"parts": row, "alt": linear(row)} for row in block.rows if row]
                long = sum(1 + len(linear(row)) // 70 for row in block.rows) > _ROWS_KEPT_TOGETHER
                return {"kind": "formula", "rows": rows, "indented": block.indented, "long": long}
            case tree.Title():
                return {
                    "kind": "title",
                    "title": words(block.title, Room(self._width, 26 if block.cover else 18)),
                    "subtitle": words(block.subtitle, Room(self._width, 12)),
                    "cover": block.cover,
                }
            case tree.Parties():
                return {"kind": "parties", "parties": list(map(self._party, block.parties))}
            case tree.Contents():
                return self._contents(block)
            case tree.Signatures():
                return self._signatures(block)
            case tree.Chart():
                return {
                    "kind": "chart",
                    "description": block.description or "–",
                    "height": geometry.CHART_HEIGHT,
                    "shape": geometry.chart_geometry(block, self._width),
                }
            case tree.Enclosure():
                return self._picture(block)
            case tree.PageBreak():
                return {"kind": "page-break"}

    def _paragraph(self, block: tree.Paragraph, width: float, at_margin: bool = False) -> Json:
        points = 7.5 if self._compact else 10
        room = Room(width - _GUTTER - _ITEM_GUTTER, points, block.style != "centered")
        return {
            "kind": "paragraph",
            "content": self._inlines(block.content, room),
            "number": block.number.text if block.number else None,
            "item": block.number is not None and block.number.kind in ("letter", "bullet"),
            "anchor": self._targets.get(block.anchor or ""),
            "style": block.style,
            "indented": block.indented and not at_margin,
            "muted": block.muted,
            "compact": self._compact,
        }

    def _notice(self, notices: list[tree.Paragraph]) -> Json:
        indented = all(notice.indented for notice in notices)
        width = self._width - 6 - _GUTTER * indented
        height = sum(line_count(notice.content, Room(width)) for notice in notices)
        return {
            "kind": "notice",
            "paragraphs": [self._paragraph(notice, width, indented) for notice in notices],
            "indented": indented,
            "long": height > _LINES_KEPT_TOGETHER,
        }

    def _table(self, table: tree.Table) -> Json:
        weights = sum(column.weight for column in table.columns)
        share = (self._width - _GUTTER * table.indented) / weights
        widths = (max(share * column.weight - _CELL_PADDING, 1) for column in table.columns)
        rooms = [Room(width, 9, True) for width in widths]
        heights = [max(map(line_count, row.cells, rooms)) for row in table.rows]
        return {
            "kind": "table",
            "columns": table.columns,
            "head": table.head and list(map(self._inlines, table.head, rooms)),
            "rows": [
                {
                    "cells": list(map(self._inlines, row.cells, rooms)),
                    "total": row.total,
                    "muted": row.muted,
                    "long": height > _LINES_KEPT_TOGETHER,
                }
                for row, height in zip(table.rows, heights, strict=True)
            ],
            "indented": table.indented,
            "compact": self._compact,
            "long": len(heights) > _ROWS_KEPT_TOGETHER or sum(heights) > _LINES_KEPT_TOGETHER,
        }

    def _party(self, party: tree.Party) -> Json:
        room = Room(self._width)
        return {
            "lead": party.lead,
            "lines": self._inlines(lines([*party.lines]), room),
            "role": self._inlines(party.role, room),
        }

    def _contents(self, contents: tree.Contents) -> Json:
        entries: list[Json] = []
        in_annexes = False
        for entry in contents.entries:
            first_annex = not in_annexes and len(entry.number) > _LONGEST_SECTION_NUMBER
            in_annexes |= first_annex
            entries.append(
                {
                    "number": entry.number,
                    "title": words(entry.title, Room(self._width - 3 * _GUTTER)),
                    "anchor": self._targets.get(entry.anchor, entry.anchor),
                    "annex": in_annexes,
                    "first-annex": first_annex,
                }
            )
        heading = self.heading(1, (Text(contents.title),), None, None)
        return {"kind": "contents", "heading": heading, "entries": entries}

    def _signatures(self, block: tree.Signatures) -> Json:
        room = Room((self._width - 12) * 0.6, 9)
        # The room to sign in is as high as five lines, and fifty fill a page.
        height = sum(6 + line_count(signer.name, room) for signer in block.signers)
        signers = [
            {"role": signer.role, "name": self._inlines(signer.name, room)}
            for signer in block.signers
        ]
        return {"kind": "signatures", "signers": signers, "long": height > 50}

    def _picture(self, enclosure: tree.Enclosure) -> Json:
        image = enclosed_image(enclosure)
        self.images.append(image)
        width = min(image.width, self._width)
        return {
            "kind": "picture",
            "file": image.file,
            "width": width,
            "height": image.height * width / image.width,
            "description": enclosure.description or enclosure.name,
        }


def _is_drawn(block: tree.Block) -> bool:
    match block:
        case tree.Enclosure():
            return block.kind != "pdf"
        case tree.Chart():
            return bool(block.points)
        case tree.Formula():
            return any(block.rows)
        case tree.Table():
            return bool(block.columns and (block.rows or block.head))
    return True


def _is_notice(block: tree.Block) -> bool:
    return isinstance(block, tree.Paragraph) and block.style == "notice"


def _keep_with_next(block: Json) -> None:
    if block["kind"] in ("paragraph", "notice", "table", "formula", "chart", "parties"):
        block["keep"] = True
