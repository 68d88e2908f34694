"""Turns the document tree into the bytes of a PDF."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from math import sqrt
from pathlib import Path
from typing import TYPE_CHECKING

from msgspec.json import encode

from vertragsgen.document.blocks import Block, Enclosure, Heading, Paragraph
from vertragsgen.document.inline import Inlines, Text, lines, plain
from vertragsgen.document.tree import Document, Letterhead
from vertragsgen.findings import Finding, VertragsgenError, raise_on_errors
from vertragsgen.writers import geometry
from vertragsgen.writers.measures import TEXT_WIDTH, TextArea, max_ems
from vertragsgen.writers.pdf import pictures
from vertragsgen.writers.pdf.blocks import PlacedPicture
from vertragsgen.writers.pdf.fonts import SYMBOLS, FontSet
from vertragsgen.writers.pdf.inlines import Json, to_runs
from vertragsgen.writers.pdf.parts import PartEncoder
from vertragsgen.writers.pdf.postprocess import ObjectBundle, insert_bundles, resolve_links
from vertragsgen.writers.pdf.result import FRONT_SIDE, Pdf
from vertragsgen.writers.pdf.typesetter import Standards, Typesetter, build_data_file

if TYPE_CHECKING:
    from vertragsgen.writers.pdf.external import ExternalPdf

_RUNNING_TITLE = TextArea(geometry.LOGO.x - geometry.MARGIN_LEFT - 5, 8)
_RUNNING_LINES = 3


class PdfWriter:
    """The writer of one supplier's PDFs. It is safe to share between threads.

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
        self._fonts = FontSet(fonts)
        self._typesetter = Typesetter(self._fonts.fonts, layout)
        self._footer = () if stationery else letterhead.footer
        self._external: list[ExternalPdf] = []
        self._pictures: list[ObjectBundle] = []
        self._design: Json = {"colour": letterhead.colour, "logo": None, "stationery": None}
        if stationery and stationery.kind == "pdf":
            from vertragsgen.writers.pdf.external import load_stationery

            self._external.append(load_stationery(stationery))
            sheet = (geometry.PAGE_WIDTH, geometry.PAGE_HEIGHT, self._external[0].bundle)
            self._put_on_each_page("stationery", pictures.PdfImage(*sheet))
        elif stationery:
            image = pictures.load_image(stationery.data, stationery.name)
            self._put_on_each_page("stationery", image)
        elif letterhead.logo:
            logo = pictures.load_image(letterhead.logo.data, "Logo", pictures.LOGO_PIXELS)
            self._put_on_each_page("logo", logo)

    def find_unprintable(self, document: Document) -> list[Finding]:
        """Report the characters of `document` and the footer that no font has, by field."""
        return self._fonts.find_missing(self._printed_parts(document))

    def write(self, document: Document, record: bytes | None = None) -> Pdf:
        """Write the PDF. `record`, which is UTF-8, is attached as vertragsakte.json."""
        raise_on_errors([*self.find_unprintable(document), *_check_enclosures(document)])
        images = [*self._pictures]

        def add_picture(enclosure: Enclosure) -> PlacedPicture:
            image = pictures.load_image(enclosure.data, enclosure.name)
            images.append(image.bundle)
            description = enclosure.description or enclosure.name
            return PlacedPicture(len(images), image.width, image.height, description)

        files = _build_files(document, record, PartEncoder(add_picture))
        files["letterhead.json"] = self._letterhead_json
        enclosed = _load_pdfs(document.all_blocks())
        standards = _choose_standards(self._external + enclosed)
        if not standards and self._fonts.may_lack_a_style(self._printed_parts(document)):
            # Only for a standard does Typst refuse a missing character. Else it draws an empty box.
            self._typesetter.typeset(files, document.day, ("a-3b",))
        data = self._typesetter.typeset(files, document.day, standards)
        data = resolve_links(data, _collect_anchors(document))
        return Pdf(insert_bundles(data, images, [file.bundle for file in enclosed]))

    def _printed_parts(self, document: Document) -> list[object]:
        parts: list[object] = [document.title, document.running_title, document.letter]
        parts += ((annex.number, annex.title) for annex in document.annexes)
        parts += (block for block in document.all_blocks() if type(block) is not Enclosure)
        return [*parts, self._footer]

    def _put_on_each_page(self, name: str, image: pictures.PdfImage) -> None:
        self._pictures.append(image.bundle)
        self._design[name] = {"count": 1, "width": image.width, "height": image.height}

    @cached_property
    def _letterhead_json(self) -> bytes:
        area = TextArea(TEXT_WIDTH / max(len(self._footer), 1) - 4, 7)
        columns = (lines([(Text(text),) for text in column]) for column in self._footer)
        shared = vars(geometry).items()
        letterhead = self._design | {
            "fonts": self._fonts.families,
            "symbols": SYMBOLS,
            "footer": [to_runs(column, area) for column in columns],
            "geometry": {
                name.lower().replace("_", "-"): value
                for name, value in shared
                if name.isupper() and not name.startswith("_") and not isinstance(value, dict)
            },
        }
        return build_data_file(encode(letterhead))


def _build_files(
    document: Document, record: bytes | None, encoder: PartEncoder
) -> dict[str, bytes]:
    """Build the data files, one for each part so that Typst can reuse those it has drawn."""
    files: dict[str, bytes] = {}
    parts: list[Json] = []
    enclosed_pages, after_form = 0, False
    for annex in (None, *document.annexes):
        part = encoder.encode_annex(annex) if annex else encoder.encode_body(document)
        name = f"part-{len(parts)}.json"
        files[name] = build_data_file(*part.blocks)
        pages = sum(file.bundle.roots for file in _load_pdfs((annex or document).blocks))
        starts_sheet = annex and (annex.returnable or after_form)
        parts.append(
            {
                "file": name,
                "setting": part.setting,
                "front-side": FRONT_SIDE + annex.anchor if annex and starts_sheet else None,
                "enclosed": [*range(enclosed_pages + 1, enclosed_pages + pages + 1)],
            }
        )
        enclosed_pages += pages
        after_form = bool(annex and annex.returnable)
    content = {
        "title": document.title,
        "author": document.author,
        "record": None if record is None else record.decode(),
        "running-title": {
            "content": to_runs(document.running_title, _RUNNING_TITLE),
            "scale": _running_scale(document.running_title),
        },
        "parts": parts,
    }
    return files | {"document.json": build_data_file(encode(content))}


def _choose_standards(external: "list[ExternalPdf]") -> Standards:
    """Choose the standards to declare. External pages are untagged, and PDF/A only if declared."""
    if not external:
        return ("a-3b", "ua-1")
    return ("a-3b",) if all(file.archival for file in external) else ()


def _running_scale(title: Inlines) -> float:
    """Return the factor that fits the running title. Half the size takes a quarter of the area."""
    line_count = 1 + max_ems(plain(title)) // _RUNNING_TITLE.ems
    return min(1, sqrt(_RUNNING_LINES / line_count))


def _collect_anchors(document: Document) -> set[str]:
    anchored = (block for block in document.all_blocks() if isinstance(block, (Heading, Paragraph)))
    return {b.anchor for b in anchored if b.anchor} | {annex.anchor for annex in document.annexes}


def _load_pdfs(blocks: Sequence[Block]) -> "list[ExternalPdf]":
    files = [block for block in blocks if type(block) is Enclosure and block.kind == "pdf"]
    if not files:
        return []
    from vertragsgen.writers.pdf.external import load_pages

    return list(map(load_pages, files))


def _check_enclosures(document: Document) -> Iterator[Finding]:
    for block in document.all_blocks():
        if type(block) is Enclosure:
            try:
                if not _load_pdfs([block]):
                    pictures.load_image(block.data, block.name)
            except VertragsgenError as error:
                yield from error.findings
