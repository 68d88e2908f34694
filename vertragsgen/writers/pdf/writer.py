"""From the document tree to the bytes of a PDF."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from math import sqrt
from pathlib import Path
from typing import TYPE_CHECKING

from vertragsgen.document.blocks import Block, Enclosure, Heading, Paragraph
from vertragsgen.document.inline import Inlines, Text, lines
from vertragsgen.document.tree import Document, Letterhead
from vertragsgen.findings import Finding, VertragsgenError, refuse_on_errors
from vertragsgen.writers import geometry
from vertragsgen.writers.pdf import pictures
from vertragsgen.writers.pdf.blocks import TEXT_WIDTH, BlockEncoder
from vertragsgen.writers.pdf.fonts import SYMBOLS, FontSet
from vertragsgen.writers.pdf.inlines import Json, Room, inlines, line_count
from vertragsgen.writers.pdf.layout import layout_sources, own_layout_files
from vertragsgen.writers.pdf.result import FRONT_SIDE, Pdf
from vertragsgen.writers.pdf.typesetter import Typesetter, data_file

if TYPE_CHECKING:
    from vertragsgen.writers.pdf.foreign import ForeignPdf

_RUNNING_TITLE = Room(geometry.LOGO.x - geometry.MARGIN_LEFT - 5, 8)
_RUNNING_LINES = 3


class PdfWriter:
    """Writes the documents of one supplier. Safe to share between threads.

    `stationery` lies behind each page in place of logo and footer columns. `fonts` supply the
    characters that Arimo lacks. The .typ files in the folder `layout` replace the built-in ones.
    Equal input gives equal bytes. A faulty file raises `VertragsgenError`.
    """

    def __init__(
        self,
        letterhead: Letterhead,
        stationery: Enclosure | None = None,
        fonts: Sequence[Path] = (),
        layout: Path | None = None,
    ) -> None:
        own_files = own_layout_files(layout)
        self._fonts = FontSet(fonts)
        self._typesetter = Typesetter(self._fonts.fonts, own_files)
        self._footer = () if stationery else letterhead.footer
        self._files = layout_sources(own_files)
        self._stationery_pdf: ForeignPdf | None = None
        logo: Json | None = None
        sheet: Json | None = None
        if stationery and stationery.kind == "pdf":
            from vertragsgen.writers.pdf.foreign import stationery_pdf

            self._stationery_pdf, sheet = stationery_pdf(stationery), {"file": None}
        elif stationery:
            sheet = self._kept(pictures.enclosed_image(stationery))
        elif letterhead.logo:
            logo = self._kept(pictures.image(letterhead.logo.data, "Logo", pictures.LOGO_PIXELS))
        self._look = {"colour": letterhead.colour, "logo": logo, "stationery": sheet}

    def unprintable(self, document: Document) -> list[Finding]:
        """The characters of `document` and the footer that no font has, field by field."""
        parts: list[object] = [document.title, document.running_title, document.letter]
        parts += ((annex.number, annex.title) for annex in document.annexes)
        parts += (block for block in _all_blocks(document) if not isinstance(block, Enclosure))
        return self._fonts.unprintable([*parts, self._footer])

    def write(self, document: Document, record: bytes | None = None) -> Pdf:
        """`record`, which is UTF-8, is attached as vertragsakte.json."""
        refuse_on_errors([*self.unprintable(document), *_faulty_enclosures(document)])
        labels = _labels(document)
        encoder = BlockEncoder(labels)
        blocks = [encoder.letter(document.letter, document.title)] if document.letter else []
        blocks += encoder.blocks(document.blocks)

        annexes: list[Json] = []
        enclosed: list[tuple[str | None, ForeignPdf]] = []
        pending = _enclosed_pdfs(document.blocks)
        for annex in document.annexes:
            annexes.append(
                {
                    "heading": encoder.annex_heading(annex.title, annex.number, annex.anchor),
                    "blocks": encoder.blocks(annex.blocks, annex.compact),
                    "compact": annex.compact,
                    "pages-before": sum(file.pages for file in pending),
                }
            )
            enclosed += ((labels[annex.anchor], file) for file in pending)
            pending = _enclosed_pdfs(annex.blocks)
        enclosed += ((None, file) for file in pending)

        content = {
            "title": document.title,
            "author": document.author,
            "record": None if record is None else record.decode(),
            "furniture": {
                "running-title": inlines(document.running_title, _RUNNING_TITLE),
                "running-scale": _running_scale(document.running_title),
                "pages-after": sum(file.pages for file in pending),
            },
            "blocks": blocks,
            "annexes": annexes,
        }
        files = self._files | {image.file: image.content for image in encoder.images}
        files |= {"letterhead.json": self._letterhead, "document.json": data_file(content)}
        archival = not enclosed and not self._stationery_pdf
        data = self._typesetter.typeset(files, document.day, archival)
        if archival:
            return Pdf(data)
        from vertragsgen.writers.pdf.foreign import combined

        return Pdf(combined(data, enclosed, self._stationery_pdf))

    def _kept(self, image: pictures.Image) -> Json:
        self._files[image.file] = image.content
        return {"file": image.file, "width": image.width, "height": image.height}

    @cached_property
    def _letterhead(self) -> bytes:
        room = Room(TEXT_WIDTH / max(len(self._footer), 1) - 4, 7)
        return data_file(
            {
                **self._look,
                "fonts": self._fonts.families,
                "symbols": SYMBOLS,
                "footer": [inlines(_below_each_other(column), room) for column in self._footer],
                "logo-area": geometry.LOGO,
                "margin": {
                    "left": geometry.MARGIN_LEFT,
                    "right": geometry.MARGIN_RIGHT,
                    "top": geometry.MARGIN_TOP,
                    "bottom": geometry.MARGIN_BOTTOM,
                },
            }
        )


def _running_scale(title: Inlines) -> float:
    """Half the size of type takes a quarter of the room."""
    return min(1, sqrt(_RUNNING_LINES / line_count(title, _RUNNING_TITLE)))


def _below_each_other(texts: tuple[str, ...]) -> Inlines:
    return lines([(Text(text),) for text in texts])


def _all_blocks(document: Document) -> Iterator[Block]:
    yield from document.blocks
    for annex in document.annexes:
        yield from annex.blocks


def _labels(document: Document) -> dict[str, str]:
    """The Typst label of each anchor. That of an annex tells whether it starts a sheet."""
    anchored = (block for block in _all_blocks(document) if isinstance(block, Heading | Paragraph))
    labels = {block.anchor: f"ziel.{block.anchor}" for block in anchored if block.anchor}
    after_form = False
    for annex in document.annexes:
        prefix = FRONT_SIDE if annex.returnable or after_form else "ziel."
        labels[annex.anchor] = prefix + annex.anchor
        after_form = annex.returnable
    return labels


def _enclosed_pdfs(blocks: Sequence[Block]) -> "list[ForeignPdf]":
    files = [block for block in blocks if isinstance(block, Enclosure) and block.kind == "pdf"]
    if not files:
        return []
    from vertragsgen.writers.pdf.foreign import foreign_pdf

    return list(map(foreign_pdf, files))


def _faulty_enclosures(document: Document) -> Iterator[Finding]:
    for block in _all_blocks(document):
        if isinstance(block, Enclosure):
            try:
                _enclosed_pdfs([block]) if block.kind == "pdf" else pictures.enclosed_image(block)
            except VertragsgenError as error:
                yield from error.findings
