"""Divides a document at its headings. Most passages recur, and are drawn and deflated once."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import islice, pairwise

from msgspec.structs import replace

from vertragsgen.document import blocks as b
from vertragsgen.document.inline import Text
from vertragsgen.document.tree import Document
from vertragsgen.writers.docx.archive import Piece, piece
from vertragsgen.writers.docx.body.figures import Figures
from vertragsgen.writers.docx.body.flow import Flow, Passage
from vertragsgen.writers.docx.body.letter import letter_opening
from vertragsgen.writers.docx.body.numbering import counted
from vertragsgen.writers.docx.page import COLUMN_GAP, Page

_Blocks = tuple[b.Block, ...]
_FIGURES = frozenset((b.Chart, b.Enclosure))


class Body:
    """The `pieces` of one document's body, and the `lists` and `media` that they refer to."""

    def __init__(
        self, document: Document, page: Page, colour: str, beside: Mapping[b.Enclosure, str]
    ) -> None:
        self._page, self._beside = page, beside
        figures = Figures(page, colour)
        self.media = figures.media
        self.pieces: list[Piece] = []
        if document.letter:
            opening = letter_opening(document.letter, document.title, page, figures.numbers)
            self.pieces.append(piece(opening))
        passages = list(self._passages(document))
        numbers = [passage.numbers() for passage in passages]
        in_order = tuple(number for some in numbers for number in some)
        properties, self.lists = counted(document.numbering, document.annex_term, in_order)
        remaining = iter(properties)
        for at, (passage, own) in enumerate(zip(passages, numbers, strict=True)):
            numbering = tuple(islice(remaining, len(own)))
            if _FIGURES.isdisjoint(map(type, passage.blocks)):
                self.pieces.append(_recurring(passage, at, numbering))
            else:
                self.pieces.append(piece(Flow(passage, at, numbering, figures).xml))

    def _passages(self, document: Document) -> Iterator[Passage]:
        """Two columns need a Word section, whose properties stand at its end."""
        page, width = self._page, self._page.text_width
        blocks = self._with_pdfs_named(document.blocks)
        parts = [blocks] if document.letter else _at_headings(blocks)
        held = [Passage(part, width, is_letter=bool(document.letter)) for part in parts]
        section = page.section(first=True)
        for annex in document.annexes:
            if held[-1].compact:
                yield from (*held[:-1], replace(held[-1], section=section))
                held, section = [], page.section(first=False)
            title = replace(annex, blocks=())
            first, *others = _at_headings(self._with_pdfs_named(annex.blocks))
            if annex.compact and annex.blocks:
                held.append(Passage((), width, title, section=section))
                column = (width - COLUMN_GAP) // 2
                held += (Passage(part, column, compact=True) for part in (first, *others))
                section = page.section(False, columns=2, continuous=True)
            else:
                held += (Passage(first, width, title), *(Passage(part, width) for part in others))
                held[-1] = replace(held[-1], ends_annex=True)
        yield from (*held[:-1], replace(held[-1], section=section, is_last=True))

    def _with_pdfs_named(self, blocks: _Blocks) -> _Blocks:
        if b.Enclosure not in map(type, blocks):
            return blocks
        return tuple(
            _pointer_to(self._beside.get(block, block.name))
            if isinstance(block, b.Enclosure) and block.kind == "pdf"
            else block
            for block in blocks
        )


@lru_cache(maxsize=512)
def _recurring(passage: Passage, position: int, numbering: tuple[str, ...]) -> Piece:
    return piece(Flow(passage, position, numbering).xml)


def _at_headings(blocks: _Blocks) -> list[_Blocks]:
    cuts = [
        at
        for at, block in enumerate(blocks)
        if type(block) is b.Heading and at and type(blocks[at - 1]) is not b.PageBreak
    ]
    return [blocks[start:end] for start, end in pairwise([0, *cuts, len(blocks)])]


def _pointer_to(file: str) -> b.Paragraph:
    words = "Diese Unterlage liegt als eigene Datei bei: "
    return b.Paragraph((Text(words), Text(file, bold=True, field="datei")), style="notice")
