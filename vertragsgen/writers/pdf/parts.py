"""Encodes the body and each annex for Typst, and decides what stays together and how densely."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import groupby
from typing import Literal

from msgspec import Struct
from msgspec.json import encode
from msgspec.structs import replace

from vertragsgen.document import blocks as tree
from vertragsgen.document.inline import Text
from vertragsgen.document.tree import Annex, Document
from vertragsgen.writers import geometry
from vertragsgen.writers.measures import POINT_MM, TEXT_HEIGHT
from vertragsgen.writers.pdf import blocks
from vertragsgen.writers.pdf.blocks import Drawable, NoticeBox, PlacedPicture

_KEEPABLE = (tree.Paragraph, NoticeBox, tree.Table, tree.Formula, tree.Chart, tree.Parties)
_GROUP_END = b"null"
# In points: the text that a last page has at least, and the most that is moved there for that.
_MIN_TAIL, _MAX_TAIL = 7 * geometry.BODY.pitch, 20 * geometry.BODY.pitch
# Shares of a part's height: what the estimate may fall short by, and what dense type saves.
_TOLERANCE, _SAVING = 0.04, 0.14
_MAX_PAGES_ESTIMATED = 3
_AIRY_SPACING = 5
"""The extra points after each block of a short letter, which is set "airy"."""


class EncodedBlock(Struct, frozen=True):
    """A block as JSON, with its estimated height in points."""

    json: bytes
    points: float


class EncodedPart(Struct, frozen=True):
    """The encoded blocks of the body or of one annex, with their estimated height in points."""

    blocks: list[bytes]
    points: float
    setting: Literal["usual", "columns", "dense", "airy"] = "usual"
    """The layout variant. "dense" is a little smaller, to save a last page of a few lines."""


class PartEncoder:
    """The encoder of one document's parts. `picture` registers an enclosed image."""

    def __init__(self, picture: Callable[[tree.Enclosure], PlacedPicture]) -> None:
        self._picture = picture
        self._open_levels: list[int] = []

    def encode_body(self, document: Document) -> EncodedPart:
        if not document.letter:
            return self._encode_part(document.blocks, [])
        subject = self._encode_heading(tree.Heading(1, (Text(document.title),)), compact=False)
        part = self._encode_part(
            document.blocks, [_encode(blocks.build_block, document.letter, False), subject]
        )
        if _to_pages(part.points + _AIRY_SPACING * len(part.blocks)) < 1 - _TOLERANCE:
            part.blocks[1] = _add_flag(subject.json, b"airy")
            return replace(part, setting="airy")
        return _choose_density(part, document.blocks)

    def encode_annex(self, annex: Annex) -> EncodedPart:
        title = tree.Heading(1, (Text(annex.title),), annex.number, annex.anchor)
        opening = [self._encode_heading(title, annex.compact, of_annex=True)]
        part = self._encode_part(annex.blocks, opening, annex.compact)
        if annex.compact:
            return replace(part, setting="columns")
        return _choose_density(part, annex.blocks)

    def _encode_part(
        self, content: Sequence[tree.Block], opening: list[EncodedBlock], compact: bool = False
    ) -> EncodedPart:
        drawables = list(self._group_blocks(content))
        encoded = [
            self._encode_heading(block, compact)
            if isinstance(block, tree.Heading)
            else _encode(blocks.build_block, block, compact)
            for block in drawables
        ]
        kept = list(map(_keeps_with_next, drawables, [*drawables[1:], None]))
        tail = _find_tail(drawables, encoded)
        for at in tail:
            kept[at] |= isinstance(drawables[at], _KEEPABLE)
        output = [
            _add_flag(block.json, b"keep") if keep else block.json
            for block, keep in zip(encoded, kept, strict=True)
        ]
        if tail:
            output[-1] = _add_flag(output[-1], b"whole")
        for at in reversed(range(0 if compact else len(drawables))):
            if isinstance(drawables[at], tree.PageBreak | tree.Contents):
                output[at : at + 1] = (_GROUP_END, output[at], _GROUP_END)
        points = sum(block.points for block in (*opening, *encoded))
        return EncodedPart([*(block.json for block in opening), *output], points)

    def _group_blocks(self, content: Sequence[tree.Block]) -> Iterator[Drawable]:
        for framed, group in groupby(filter(_is_drawn, content), _is_notice):
            if framed:
                yield NoticeBox(tuple(b for b in group if isinstance(b, tree.Paragraph)))
            else:
                yield from (self._picture(b) if isinstance(b, tree.Enclosure) else b for b in group)

    def _encode_heading(
        self, block: tree.Heading, compact: bool, of_annex: bool = False
    ) -> EncodedBlock:
        """Encode a heading at a depth that skips no level, as PDF/UA demands."""
        above = (level for level in self._open_levels if level < block.level)
        self._open_levels = [*above, block.level]
        return _encode(blocks.build_heading, block, len(self._open_levels), compact, of_annex)


# Most blocks of a contract also occur in the previous contract.
@lru_cache(maxsize=2560)
def _encode(build: Callable[..., blocks.BlockData], *arguments: object) -> EncodedBlock:
    layout = build(*arguments)
    return EncodedBlock(encode(layout.content), layout.points)


def _add_flag(block: bytes, mark: bytes) -> bytes:
    return b'{"%b":true,%b' % (mark, block[1:])


def _keeps_with_next(block: Drawable, following: Drawable | None) -> bool:
    if isinstance(following, tree.Signatures):
        return isinstance(block, _KEEPABLE)
    if isinstance(block, tree.Formula):  # Its legend or its result follows.
        unnumbered = isinstance(following, tree.Paragraph) and not following.number
        return unnumbered or isinstance(following, tree.Formula | tree.Table)
    last = block.paragraphs[-1] if isinstance(block, NoticeBox) else block
    return isinstance(last, tree.Paragraph) and last.keep_with_next


def _find_tail(drawables: list[Drawable], encoded: list[EncodedBlock]) -> range:
    """Find the blocks to keep with the last: its whole section if short, else a few lines."""
    last = first = len(drawables) - 1
    points = 0.0
    for at in reversed(range(len(drawables))):
        block, enough = drawables[at], points >= _MIN_TAIL
        points += 0 if isinstance(block, tree.Signatures) else encoded[at].points
        if points > _MAX_TAIL or isinstance(block, tree.PageBreak | PlacedPicture):
            break
        if isinstance(block, tree.Heading) and points >= _MIN_TAIL:
            return range(at, last)
        first = first if enough else at
    return range(first, last)


def _choose_density(part: EncodedPart, content: Sequence[tree.Block]) -> EncodedPart:
    spills = tree.PageBreak not in map(type, content) and any(
        full * (1 - _TOLERANCE) < _to_pages(part.points) < full * (1 + _SAVING)
        for full in range(1, _MAX_PAGES_ESTIMATED + 1)
    )
    return replace(part, setting="dense") if spills else part


def _to_pages(points: float) -> float:
    return points * POINT_MM / TEXT_HEIGHT


def _is_drawn(block: tree.Block) -> bool:
    if isinstance(block, tree.Table):
        return bool(block.columns and (block.rows or block.head))
    if isinstance(block, tree.Enclosure):
        return block.kind != "pdf"
    if isinstance(block, tree.Formula):
        return any(block.rows)
    return not isinstance(block, tree.Chart) or bool(block.points)


def _is_notice(block: tree.Block) -> bool:
    return isinstance(block, tree.Paragraph) and block.style == "notice"
