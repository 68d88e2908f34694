"""A project's writers, each prepared on first use."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from pathlib import Path
from threading import Lock
from typing import TYPE_CHECKING

from vertragsgen.assembly import people
from vertragsgen.clause_library.enclosures import load_enclosure
from vertragsgen.document.blocks import Enclosure
from vertragsgen.document.tree import Document, Letterhead, Picture
from vertragsgen.engine.project.settings import LetterheadSettings, Settings
from vertragsgen.file_system import list_visible
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.inputs.files import read_bytes, read_text
from vertragsgen.inputs.parties import Supplier

if TYPE_CHECKING:
    from vertragsgen.writers.docx import DocxWriter
    from vertragsgen.writers.html import HtmlWriter
    from vertragsgen.writers.pdf import PdfWriter

FONTS, TEMPLATES, FRAME, STYLESHEET = "schriften", "templates", "rahmen.docx", "stil.css"
_FOOTER_LINES = 4
_FONT_SUFFIXES = (".ttf", ".otf", ".ttc")


class ProjectWriters:
    def __init__(
        self,
        letterhead: Letterhead,
        root: Path | None = None,
        frame: Path | None = None,
        frame_values: Mapping[str, object] | None = None,
        stationery: Enclosure | None = None,
    ) -> None:
        self._letterhead = letterhead
        self._frame = read_bytes(frame) if frame else None
        self._frame_name = str(frame or "")
        self._frame_values = frame_values or {}
        self._stationery = stationery
        fonts = list_visible(root / FONTS) if root else []
        self._fonts = [path for path in fonts if path.suffix.lower() in _FONT_SUFFIXES]
        layout_files = list_visible(root / TEMPLATES, "*.typ") if root else []
        self._layout = root / TEMPLATES if root and layout_files else None
        self.files = [*self._fonts, *layout_files]
        self._stylesheet = root / TEMPLATES / STYLESHEET if root else None
        self.files += (path for path in (frame, self._stylesheet) if path and path.is_file())
        self._docx: DocxWriter | None = None
        self._pdf: PdfWriter | None = None
        self._docx_lock, self._pdf_lock = Lock(), Lock()
        # A faulty letterhead is refused with the project, and not again with each order.
        self.findings = self.docx.findings if frame else ()

    @property
    def docx(self) -> "DocxWriter":
        with self._docx_lock:
            if self._docx is None:
                from vertragsgen.writers.docx import DocxWriter

                frame = (self._frame, self._frame_name, self._frame_values)
                self._docx = DocxWriter(self._letterhead, *frame)
            return self._docx

    @property
    def pdf(self) -> "PdfWriter":
        with self._pdf_lock:
            if self._pdf is None:
                from vertragsgen.writers.pdf import PdfWriter

                self._pdf = PdfWriter(self._letterhead, self._stationery, self._fonts, self._layout)
            return self._pdf

    @cached_property
    def html(self) -> "HtmlWriter":
        from vertragsgen.writers.html import HtmlWriter

        own = self._stylesheet
        return HtmlWriter(self._letterhead, read_text(own) if own in self.files and own else None)

    def write(self, document: Document, suffix: str) -> bytes:
        """Write a document that has no record and encloses no file."""
        if suffix == "pdf":
            return self.pdf.write(document).data
        return (self.docx if suffix == "docx" else self.html).write(document)


def load_writers(
    root: Path, settings: Settings, frame_values: Mapping[str, object]
) -> ProjectWriters:
    head, supplier = settings.briefkopf, settings.lieferant
    written = head.fusszeile
    footer = _footer(supplier) if written is None else tuple(tuple(c.split("\n")) for c in written)
    logo = _logo(root / head.logo) if head.logo else None
    copied = root / TEMPLATES / FRAME
    return ProjectWriters(
        Letterhead(supplier.firma, head.farbe, logo, footer),
        root,
        root / head.word if head.word else copied if copied.is_file() else None,
        frame_values,
        load_enclosure(root / head.briefpapier, "Briefpapier") if head.briefpapier else None,
    )


def check_footer(head: LetterheadSettings) -> Iterator[Finding]:
    """Warn of a long footer. Its type shrinks to fit, from five lines on to under 6 pt."""
    if any(column.count("\n") >= _FOOTER_LINES for column in head.fusszeile or ()):
        text = f"Mit mehr als {_FOOTER_LINES} Zeilen in einer Spalte wird die Schrift sehr klein."
        mend = "Verteilen Sie die Fußzeile auf bis zu vier Spalten."
        yield Finding("briefkopf", text, mend, "warnung", "briefkopf.fusszeile")


def _logo(path: Path) -> Picture:
    image = load_enclosure(path, "Logo")
    if image.kind == "pdf":
        text, mend = "Ein Logo kann kein PDF sein.", "Speichern Sie es als PNG oder JPEG."
        raise VertragsgenError(Finding("datei", text, mend, file=str(path)))
    return Picture(image.kind, image.data)


def _footer(supplier: Supplier) -> tuple[tuple[str, ...], ...]:
    def labelled(label: str, text: str | None) -> str | None:
        return text and f"{label} {text}"

    columns = (
        (supplier.firma, supplier.strasse, people.place_of(supplier)),
        (labelled("Telefon", supplier.telefon), supplier.email, supplier.internet),
        (supplier.registereintrag, labelled("IBAN", supplier.iban)),
    )
    return tuple(lines for column in columns if (lines := tuple(filter(None, column))))
