"""A supplier's own PDF files: enclosed pages and stationery.

Typst embeds no PDF in PDF/A, so pypdf puts them in afterwards. Their fonts, colours and tags are
unknown, and a file that holds them claims no standard.
"""

import logging
from collections.abc import Sequence
from functools import lru_cache
from io import BytesIO
from typing import NamedTuple, cast

from pypdf import PageObject, PdfReader, PdfWriter, Transformation
from pypdf.generic import (
    ArrayObject,
    DecodedStreamObject,
    DictionaryObject,
    FloatObject,
    NameObject,
    PdfObject,
)

from vertragsgen import limits
from vertragsgen.document.blocks import Enclosure
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.writers import geometry
from vertragsgen.writers.pdf.result import destinations

# Without a handler, Python prints what pypdf has to say about a damaged file.
logging.getLogger("pypdf").addHandler(logging.NullHandler())

_POINTS_PER_MM = 72 / 25.4
# Scripts, links and the ties to the rest of their file stay behind; all that is seen comes along.
_PAGE_TIES = ("/AA", "/B", "/StructParents", "/Metadata", "/AF", "/PieceInfo", "/Thumb")
_ANNOTATION_TIES = ("/A", "/AA", "/Dest", "/P", "/Parent", "/Popup", "/IRT", "/StructParent", "/V")
_ACTIVE = ("/Link", "/Popup", "/FileAttachment", "/Screen", "/Movie", "/Sound", "/RichMedia", "/3D")


class ForeignPdf(NamedTuple):
    data: bytes
    pages: int


@lru_cache(maxsize=8)
def foreign_pdf(enclosure: Enclosure) -> ForeignPdf:
    """The pages of `enclosure`, read in full and written anew, so that no later step can fail."""

    def refusal(rule: str, text: str, mend: str) -> VertragsgenError:
        return VertragsgenError(Finding(rule, text, mend, file=enclosure.name))

    try:
        reader = PdfReader(BytesIO(enclosure.data))
        if reader.is_encrypted and not reader.decrypt(""):
            mend = "Speichern Sie sie ohne Kennwort und ohne Schutz."
            raise refusal("datei", "Die PDF-Datei ist verschlüsselt.", mend)
        pages = len(reader.pages)
        if pages > limits.ANNEX_PAGES:
            text = f"Die PDF-Datei hat {pages} Seiten, erlaubt sind {limits.ANNEX_PAGES}."
            raise refusal("grenze", text, "Legen Sie nur die nötigen Seiten bei.")
        if not pages:
            raise refusal("datei", "Die PDF-Datei hat keine Seite.", "Speichern Sie sie neu.")
        writer = PdfWriter()
        for page in reader.pages:
            writer.add_page(_untied(page))
        return ForeignPdf(_saved(writer), pages)
    except VertragsgenError:
        raise
    except Exception as error:  # A damaged file makes pypdf raise errors of any kind.
        text = "Die PDF-Datei ist beschädigt, verschlüsselt oder kein PDF."
        raise refusal("datei", text, "Speichern Sie sie neu, ohne Kennwort.") from error


@lru_cache(maxsize=2)
def stationery_pdf(enclosure: Enclosure) -> ForeignPdf:
    """One A4 page with `enclosure` upright and fitted."""
    sheet = foreign_pdf(enclosure)
    if sheet.pages != 1:
        text = f"Das Briefpapier hat {sheet.pages} Seiten."
        mend = "Speichern Sie es als PDF mit einer Seite."
        raise VertragsgenError(Finding("datei", text, mend, file=enclosure.name))
    width, height = geometry.PAGE_WIDTH * _POINTS_PER_MM, geometry.PAGE_HEIGHT * _POINTS_PER_MM
    try:
        page = PdfWriter(clone_from=BytesIO(sheet.data)).pages[0]
        if page.rotation:
            page.transfer_rotation_to_content()
        box = page.trimbox
        factor = min(width / box.width, height / box.height)
        to_corner = Transformation().translate(-box.left, -box.top).scale(factor)
        writer = PdfWriter()
        a4 = writer.add_blank_page(width, height)
        a4.merge_transformed_page(page, to_corner.translate(0, height))
        return ForeignPdf(_saved(writer), 1)
    except Exception as error:  # As above.
        text, mend = "Das Briefpapier ist beschädigt.", "Speichern Sie es neu."
        raise VertragsgenError(Finding("datei", text, mend, file=enclosure.name)) from error


def combined(
    data: bytes, enclosed: Sequence[tuple[str | None, ForeignPdf]], stationery: ForeignPdf | None
) -> bytes:
    """`data` on `stationery`, with each file before the destination it names, or at the end."""
    reader = PdfReader(BytesIO(data), strict=True)
    starts = destinations(reader)
    writer = PdfWriter(clone_from=reader)
    writer.pdf_header = reader.pdf_header
    if stationery:
        _lay_under(writer, PdfReader(BytesIO(stationery.data)).pages[0])
    inserted = 0
    for before, file in enclosed:
        place = starts[before] if before else len(reader.pages)
        for page in PdfReader(BytesIO(file.data)).pages:
            writer.insert_page(page, place + inserted)
            inserted += 1
    return _saved(writer)


def _untied(page: PageObject) -> PageObject:
    if (contents := page.get_contents()) is not None:
        contents.get_data()
    for key in _PAGE_TIES:
        page.pop(key, None)
    annotations = (entry.get_object() for entry in page.annotations or ())
    seen = [
        annotation
        for annotation in annotations
        if isinstance(annotation, DictionaryObject) and annotation.get("/Subtype") not in _ACTIVE
    ]
    for annotation in seen:
        if annotation.get("/Subtype") == "/Widget":  # A filled-in field stays as a picture of it.
            annotation[NameObject("/Subtype")] = NameObject("/Stamp")
        for key in _ANNOTATION_TIES:
            annotation.pop(key, None)
    page[NameObject("/Annots")] = ArrayObject(
        getattr(annotation, "indirect_reference", None) or annotation for annotation in seen
    )
    return page


def _lay_under(writer: PdfWriter, sheet: PageObject) -> None:
    """All pages share one copy of `sheet`; merging it into each would parse them all."""

    def stream(data: bytes, entries: dict[str, PdfObject]) -> PdfObject:
        new = DecodedStreamObject()
        new.set_data(data)
        new.update({NameObject(key): value for key, value in entries.items()})
        return writer._add_object(new.flate_encode())  # pypdf has no public way to do this.

    contents = sheet.get_contents()
    form = stream(
        contents.get_data() if contents is not None else b"",
        {
            "/Subtype": NameObject("/Form"),
            "/BBox": ArrayObject(map(FloatObject, sheet.mediabox)),
            "/Resources": sheet["/Resources"].clone(writer),
        },
    )
    call = stream(b"q /Briefpapier Do Q\n", {})
    for page in writer.pages:
        resources = cast(DictionaryObject, page["/Resources"])
        forms = resources.setdefault(NameObject("/XObject"), DictionaryObject()).get_object()
        forms[NameObject("/Briefpapier")] = form
        page[NameObject("/Contents")] = ArrayObject([call, page.raw_get("/Contents")])


def _saved(writer: PdfWriter) -> bytes:
    buffer = BytesIO()
    writer.write(buffer)
    return buffer.getvalue()
