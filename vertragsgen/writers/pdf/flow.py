"""The blocks of a document in their order: what stays together, and how densely a part is set."""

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
from vertragsgen.writers.pdf.blocks import Drawable, Notice, Picture

_KEEPABLE = (tree.Paragraph, Notice, tree.Table, tree.Formula, tree.Chart, tree.Parties)
_PASSAGE_END = b"null"
# In points: the text that a last page has at least, and the most that is moved there for that.
_LEAST_TAIL, _MOST_TAIL = 7 * geometry.BODY.pitch, 20 * geometry.BODY.pitch
# Shares of a part's height: what the estimate may fall short by, and what dense type saves.
_DOUBT, _SAVING = 0.04, 0.14
_MOST_PAGES_ESTIMATED = 3
_AIR = 5
"""What each block of an airy letter adds, in points."""


class Encoded(Struct, frozen=True):
    json: bytes
    points: float


class Part(Struct, frozen=True):
    """What stands between the starts of two annexes."""

    blocks: list[bytes]
    points: float
    setting: Literal["usual", "columns", "dense", "airy"] = "usual"
    """A dense part would spill a few lines onto another page, and is set a little smaller."""


class Flow:
    """Encodes the parts of one document. `picture` takes note of an enclosed image."""

    def __init__(self, picture: Callable[[tree.Enclosure], Picture]) -> None:
        self._picture = picture
        self._open_levels: list[int] = []

    def body(self, document: Document) -> Part:
        if not document.letter:
            return self._part(document.blocks, [])
        subject = self._heading(tree.Heading(1, (Text(document.title),)), compact=False)
        part = self._part(document.blocks, [_encoded(document.letter, False), subject])
        if _pages(part.points + _AIR * len(part.blocks)) < 1 - _DOUBT:
            part.blocks[1] = _marked(subject.json, b"airy")
            return replace(part, setting="airy")
        return _fitted(part, document.blocks)

    def annex(self, annex: Annex) -> Part:
        title = tree.Heading(1, (Text(annex.title),), annex.number, annex.anchor)
        opening = [self._heading(title, annex.compact, of_annex=True)]
        part = self._part(annex.blocks, opening, annex.compact)
        return replace(part, setting="columns") if annex.compact else _fitted(part, annex.blocks)

    def _part(
        self, content: Sequence[tree.Block], opening: list[Encoded], compact: bool = False
    ) -> Part:
        drawables = list(self._drawables(content))
        encoded = [
            self._heading(block, compact)
            if isinstance(block, tree.Heading)
            else _encoded(block, compact)
            for block in drawables
        ]
        kept = [_keeps(*pair) for pair in zip(drawables, [*drawables[1:], None], strict=False)]
        tail = _tail(drawables, encoded)
        for at in tail:
            kept[at] |= isinstance(drawables[at], _KEEPABLE)
        spelled = [
            _marked(block.json, b"keep") if keep else block.json
            for block, keep in zip(encoded, kept, strict=True)
        ]
        if tail:
            spelled[-1] = _marked(spelled[-1], b"whole")
        for at in reversed(range(0 if compact else len(drawables))):
            if isinstance(drawables[at], tree.PageBreak | tree.Contents):
                spelled[at : at + 1] = (_PASSAGE_END, spelled[at], _PASSAGE_END)
        points = sum(block.points for block in (*opening, *encoded))
        return Part([*(block.json for block in opening), *spelled], points)

    def _drawables(self, content: Sequence[tree.Block]) -> Iterator[Drawable]:
        for framed, group in groupby(filter(_is_drawn, content), _is_notice):
            if framed:
                yield Notice(tuple(block for block in group if isinstance(block, tree.Paragraph)))
            else:
                yield from (self._picture(b) if isinstance(b, tree.Enclosure) else b for b in group)

    def _heading(self, block: tree.Heading, compact: bool, of_annex: bool = False) -> Encoded:
        """Its depth skips no level, as PDF/UA demands."""
        above = (level for level in self._open_levels if level < block.level)
        self._open_levels = [*above, block.level]
        return _encoded_heading(block, len(self._open_levels), compact, of_annex)


# Most blocks of a contract are those of the one before.
@lru_cache(maxsize=2048)
def _encoded(block: Drawable, compact: bool) -> Encoded:
    layout = blocks.drawn(block, compact)
    return Encoded(encode(layout.content), layout.points)


@lru_cache(maxsize=512)
def _encoded_heading(block: tree.Heading, depth: int, compact: bool, of_annex: bool) -> Encoded:
    layout = blocks.heading(block, depth, compact, of_annex)
    return Encoded(encode(layout.content), layout.points)


def _marked(block: bytes, mark: bytes) -> bytes:
    return b'{"%b":true,%b' % (mark, block[1:])


def _keeps(block: Drawable, following: Drawable | None) -> bool:
    if isinstance(following, tree.Signatures):
        return isinstance(block, _KEEPABLE)
    if isinstance(block, tree.Formula):  # Its legend or its result follows.
        unnumbered = isinstance(following, tree.Paragraph) and not following.number
        return unnumbered or isinstance(following, tree.Formula | tree.Table)
    last = block.paragraphs[-1] if isinstance(block, Notice) else block
    return isinstance(last, tree.Paragraph) and last.keep_with_next


def _tail(drawables: list[Drawable], encoded: list[Encoded]) -> range:
    """The blocks that go with the last one: its whole section if that is short, else some lines."""
    last = first = len(drawables) - 1
    points = 0.0
    for at in reversed(range(len(drawables))):
        block, enough = drawables[at], points >= _LEAST_TAIL
        points += 0 if isinstance(block, tree.Signatures) else encoded[at].points
        if points > _MOST_TAIL or isinstance(block, tree.PageBreak | Picture):
            break
        if isinstance(block, tree.Heading) and points >= _LEAST_TAIL:
            return range(at, last)
        first = first if enough else at
    return range(first, last)


def _fitted(part: Part, content: Sequence[tree.Block]) -> Part:
    spills = tree.PageBreak not in map(type, content) and any(
        full * (1 - _DOUBT) < _pages(part.points) < full * (1 + _SAVING)
        for full in range(1, _MOST_PAGES_ESTIMATED + 1)
    )
    return replace(part, setting="dense") if spills else part


def _pages(points: float) -> float:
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
