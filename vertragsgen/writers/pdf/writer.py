"""From the document tree to the bytes of a PDF."""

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
from vertragsgen.writers.measures import TEXT_WIDTH, Room, most_ems
from vertragsgen.writers.pdf import pictures
from vertragsgen.writers.pdf.blocks import Picture
from vertragsgen.writers.pdf.flow import Flow
from vertragsgen.writers.pdf.fonts import SYMBOLS, FontSet
from vertragsgen.writers.pdf.inlines import Json, inlines
from vertragsgen.writers.pdf.layout import layout_sources
from vertragsgen.writers.pdf.postprocess import Graft, with_grafts, with_links
from vertragsgen.writers.pdf.result import FRONT_SIDE, Pdf
from vertragsgen.writers.pdf.typesetter import Claims, Typesetter, data_file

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
        own_files = {path.name: path for path in sorted(layout.glob("*.typ"))} if layout else {}
        self._fonts = FontSet(fonts)
        self._typesetter = Typesetter(self._fonts.fonts, own_files)
        self._footer = () if stationery else letterhead.footer
        self._files = layout_sources(own_files)
        self._foreign: list[ForeignPdf] = []
        self._pictures: list[Graft] = []
        self._look: Json = {"colour": letterhead.colour, "logo": None, "stationery": None}
        if stationery and stationery.kind == "pdf":
            from vertragsgen.writers.pdf.foreign import stationery_pdf

            self._foreign.append(stationery_pdf(stationery))
            sheet = (geometry.PAGE_WIDTH, geometry.PAGE_HEIGHT, self._foreign[0].graft)
            self._put_on_each_page("stationery", pictures.PdfImage(*sheet))
        elif stationery:
            self._put_on_each_page("stationery", pictures.image(stationery.data, stationery.name))
        elif letterhead.logo:
            logo = pictures.image(letterhead.logo.data, "Logo", pictures.LOGO_PIXELS)
            self._put_on_each_page("logo", logo)

    def unprintable(self, document: Document) -> list[Finding]:
        """The characters of `document` and the footer that no font has, field by field."""
        return self._fonts.unprintable(self._printed(document))

    def write(self, document: Document, record: bytes | None = None) -> Pdf:
        """`record`, which is UTF-8, is attached as vertragsakte.json."""
        raise_on_errors([*self.unprintable(document), *_faulty_enclosures(document)])
        images = [*self._pictures]

        def picture(enclosure: Enclosure) -> Picture:
            image = pictures.image(enclosure.data, enclosure.name)
            images.append(image.graft)
            description = enclosure.description or enclosure.name
            return Picture(len(images), image.width, image.height, description)

        files = self._files | _document_files(document, record, Flow(picture))
        files["letterhead.json"] = self._letterhead
        enclosed = _enclosed_pdfs([*_all_blocks(document)])
        claims = _claims(self._foreign + enclosed)
        if not claims and self._fonts.may_lack_a_style(self._printed(document)):
            # Only for a standard does Typst refuse a missing character. Else it draws an empty box.
            self._typesetter.typeset(files, document.day, ("a-3b",))
        data = self._typesetter.typeset(files, document.day, claims)
        data = with_links(data, _anchors(document))
        return Pdf(with_grafts(data, images, [file.graft for file in enclosed]))

    def _printed(self, document: Document) -> list[object]:
        parts: list[object] = [document.title, document.running_title, document.letter]
        parts += ((annex.number, annex.title) for annex in document.annexes)
        parts += (block for block in _all_blocks(document) if type(block) is not Enclosure)
        return [*parts, self._footer]

    def _put_on_each_page(self, name: str, image: pictures.PdfImage) -> None:
        self._pictures.append(image.graft)
        self._look[name] = {"count": 1, "width": image.width, "height": image.height}

    @cached_property
    def _letterhead(self) -> bytes:
        room = Room(TEXT_WIDTH / max(len(self._footer), 1) - 4, 7)
        columns = (lines([(Text(text),) for text in column]) for column in self._footer)
        shared = vars(geometry).items()
        letterhead = self._look | {
            "fonts": self._fonts.families,
            "symbols": SYMBOLS,
            "footer": [inlines(column, room) for column in columns],
            "geometry": {
                name.lower().replace("_", "-"): value
                for name, value in shared
                if name.isupper() and not name.startswith("_") and not isinstance(value, dict)
            },
        }
        return data_file(encode(letterhead))


def _document_files(document: Document, record: bytes | None, flow: Flow) -> dict[str, bytes]:
    """Each part has its own file, so that Typst sees at once which it has drawn before."""
    files: dict[str, bytes] = {}
    parts: list[Json] = []
    enclosed_pages, after_form = 0, False
    for annex in (None, *document.annexes):
        part = flow.annex(annex) if annex else flow.body(document)
        name = f"part-{len(parts)}.json"
        files[name] = data_file(*part.blocks)
        pages = sum(file.graft.roots for file in _enclosed_pdfs((annex or document).blocks))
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
            "content": inlines(document.running_title, _RUNNING_TITLE),
            "scale": _running_scale(document.running_title),
        },
        "parts": parts,
    }
    return files | {"document.json": data_file(encode(content))}


def _claims(foreign: "list[ForeignPdf]") -> Claims:
    """A foreign page brings no tags, and its fonts and colours are only as good as it declares."""
    if not foreign:
        return ("a-3b", "ua-1")
    return ("a-3b",) if all(file.archival for file in foreign) else ()


def _running_scale(title: Inlines) -> float:
    """Half the size of type takes a quarter of the room."""
    line_count = 1 + most_ems(plain(title)) // _RUNNING_TITLE.ems
    return min(1, sqrt(_RUNNING_LINES / line_count))


def _all_blocks(document: Document) -> Iterator[Block]:
    yield from document.blocks
    for annex in document.annexes:
        yield from annex.blocks


def _anchors(document: Document) -> set[str]:
    anchored = (block for block in _all_blocks(document) if isinstance(block, (Heading, Paragraph)))
    return {b.anchor for b in anchored if b.anchor} | {annex.anchor for annex in document.annexes}


def _enclosed_pdfs(blocks: Sequence[Block]) -> "list[ForeignPdf]":
    files = [block for block in blocks if type(block) is Enclosure and block.kind == "pdf"]
    if not files:
        return []
    from vertragsgen.writers.pdf.foreign import foreign_pdf

    return list(map(foreign_pdf, files))


def _faulty_enclosures(document: Document) -> Iterator[Finding]:
    for block in _all_blocks(document):
        if type(block) is Enclosure:
            try:
                if not _enclosed_pdfs([block]):
                    pictures.image(block.data, block.name)
            except VertragsgenError as error:
                yield from error.findings
