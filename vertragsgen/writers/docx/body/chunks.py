"""Splits a document into chunks at its headings. A recurring one is rendered and deflated once."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import islice, pairwise

from msgspec.structs import replace

from vertragsgen.document import blocks as b
from vertragsgen.document.inline import Text
from vertragsgen.document.tree import Document
from vertragsgen.writers.docx.body.figures import FigureRenderer
from vertragsgen.writers.docx.body.letter import render_opening
from vertragsgen.writers.docx.body.numbering import assign_lists
from vertragsgen.writers.docx.body.renderer import Chunk, ChunkRenderer
from vertragsgen.writers.docx.package import Segment, deflate
from vertragsgen.writers.docx.page import COLUMN_GAP, Page

_Blocks = tuple[b.Block, ...]
_FIGURES = frozenset((b.Chart, b.Enclosure))


class RenderedBody:
    """A document's body as deflated `segments`, and the `lists` and `media` that they use."""

    def __init__(
        self, document: Document, page: Page, colour: str, pdf_names: Mapping[b.Enclosure, str]
    ) -> None:
        self._page, self._pdf_names = page, pdf_names
        figures = FigureRenderer(page, colour)
        self.media = figures.media
        self.segments: list[Segment] = []
        if document.letter:
            opening = render_opening(document.letter, document.title, page, figures.numbers)
            self.segments.append(deflate(opening))
        chunks = list(self._split(document))
        numbers = [chunk.numbers() for chunk in chunks]
        in_order = tuple(number for some in numbers for number in some)
        properties, self.lists = assign_lists(document.numbering, document.annex_term, in_order)
        remaining = iter(properties)
        for at, (chunk, its_numbers) in enumerate(zip(chunks, numbers, strict=True)):
            numbering = tuple(islice(remaining, len(its_numbers)))
            if _FIGURES.isdisjoint(map(type, chunk.blocks)):
                self.segments.append(_render_cached(chunk, at, numbering))
            else:
                self.segments.append(deflate(ChunkRenderer(chunk, at, numbering, figures).xml))

    def _split(self, document: Document) -> Iterator[Chunk]:
        """Split the document. Two columns need a Word section, whose properties come last."""
        page, width = self._page, self._page.text_width
        blocks = self._replace_pdfs(document.blocks)
        parts = [blocks] if document.letter else _split_at_headings(blocks)
        pending = [Chunk(part, width, is_letter=bool(document.letter)) for part in parts]
        section = page.render_section(first=True)
        for annex in document.annexes:
            if pending[-1].compact:
                yield from (*pending[:-1], replace(pending[-1], section=section))
                pending, section = [], page.render_section(first=False)
            title = replace(annex, blocks=())
            first, *others = _split_at_headings(self._replace_pdfs(annex.blocks))
            if annex.compact and annex.blocks:
                pending.append(Chunk((), width, title, section=section))
                column = (width - COLUMN_GAP) // 2
                pending += (Chunk(part, column, compact=True) for part in (first, *others))
                section = page.render_section(False, columns=2, continuous=True)
            else:
                pending += (Chunk(first, width, title), *(Chunk(part, width) for part in others))
                pending[-1] = replace(pending[-1], ends_annex=True)
        yield from (*pending[:-1], replace(pending[-1], section=section, is_last=True))

    def _replace_pdfs(self, blocks: _Blocks) -> _Blocks:
        if b.Enclosure not in map(type, blocks):
            return blocks
        return tuple(
            _file_notice(self._pdf_names.get(block, block.name))
            if isinstance(block, b.Enclosure) and block.kind == "pdf"
            else block
            for block in blocks
        )


@lru_cache(maxsize=512)
def _render_cached(chunk: Chunk, position: int, numbering: tuple[str, ...]) -> Segment:
    return deflate(ChunkRenderer(chunk, position, numbering).xml)


def _split_at_headings(blocks: _Blocks) -> list[_Blocks]:
    cuts = [
        at
        for at, block in enumerate(blocks)
        if type(block) is b.Heading and at and type(blocks[at - 1]) is not b.PageBreak
    ]
    return [blocks[start:end] for start, end in pairwise([0, *cuts, len(blocks)])]


def _file_notice(file: str) -> b.Paragraph:
    words = "Diese Unterlage liegt als eigene Datei bei: "
    return b.Paragraph((Text(words), Text(file, bold=True, field="datei")), style="notice")
