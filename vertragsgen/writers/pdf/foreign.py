"""PDF files from elsewhere: enclosed pages, stationery, and the attachment of a saved contract."""

import logging
import re
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from io import BytesIO
from typing import Any

from msgspec import Struct
from pypdf import PageObject, PdfReader, Transformation, generic
from pypdf.generic import ArrayObject, DictionaryObject, IndirectObject, NameObject, StreamObject

from vertragsgen import limits
from vertragsgen.document.blocks import Enclosure
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.writers import geometry
from vertragsgen.writers.pdf import appearance
from vertragsgen.writers.pdf.postprocess import PAGE_TREE, Graft, PdfObject, stream

# Without a handler, Python prints what pypdf has to say about a damaged file.
logging.getLogger("pypdf").addHandler(logging.NullHandler())

# Scripts, links and the ties to the rest of their file stay behind; all that is seen comes along.
_SEEN_OF_A_PAGE = ("/MediaBox", "/CropBox", "/Rotate", "/UserUnit", "/Resources", "/Contents")
_TIES = ("/A", "/AA", "/Dest", "/P", "/Parent", "/Popup", "/IRT", "/StructParent", "/V", "/AF")
_DECLARES_PDF_A = re.compile(rb"pdfaid:part(?:>|=[\"'])\s*[123]\b")
_CMYK_CHANNELS = 4
_FLATTEN = "Drucken Sie sie in eine neue PDF-Datei, und verwenden Sie diese."


class ForeignPdf(Struct, frozen=True):
    graft: Graft
    archival: bool
    """Whether a PDF/A-3b file remains one with this inside."""


@lru_cache(maxsize=8)
def foreign_pdf(enclosure: Enclosure) -> ForeignPdf:
    """The pages of `enclosure`, read in full, so that no later step can fail."""
    with _opened(enclosure.data, enclosure.name) as reader:
        count = len(reader.pages)
        if count > limits.ANNEX_PAGES:
            text = f"Die PDF-Datei hat {count} Seiten, erlaubt sind {limits.ANNEX_PAGES}."
            raise _refusal(enclosure.name, text, "Legen Sie nur die nötigen Seiten bei.", "grenze")
        if not count:
            raise _refusal(enclosure.name, "Die PDF-Datei hat keine Seite.")
        for number, page in enumerate(reader.pages, 1):
            if any(map(appearance.is_left_to_the_viewer, appearance.annotations(page))):
                text = f"Auf Seite {number} der PDF-Datei ginge der Inhalt eines Felds verloren."
                raise _refusal(enclosure.name, text, _FLATTEN)
        pages = list(map(_untied, reader.pages))
        copier = _Copier(count)
        roots = [
            (b"<</Type/Page/Parent", PAGE_TREE, *copier.entries(page), b">>") for page in pages
        ]
        graft = copier.graft(roots)
        _refuse_hidden_layers(reader, copier, enclosure.name)
        annotated = any("/Annots" in page for page in pages)
        return ForeignPdf(graft, not annotated and _is_archival(reader))


@lru_cache(maxsize=2)
def stationery_pdf(enclosure: Enclosure) -> ForeignPdf:
    """The one page of `enclosure`, upright and fitted to A4, to be drawn as a picture is."""
    with _opened(enclosure.data, enclosure.name) as reader:
        if len(reader.pages) != 1:
            text = f"Das Briefpapier hat {len(reader.pages)} Seiten."
            raise _refusal(enclosure.name, text, "Speichern Sie es als PDF mit einer Seite.")
        page, copier = reader.pages[0], _Copier(1)
        shown = appearance.annotations(page)
        if any(not appearance.is_field(each) or appearance.is_filled(each) for each in shown):
            text = "Die Kommentare oder ausgefüllten Felder dieser PDF-Datei gingen verloren."
            raise _refusal(enclosure.name, text, _FLATTEN)
        form = {key: page.raw_get(key) for key in ("/Resources", "/Group") if key in page}
        form["/BBox"] = page.trimbox
        form["/Matrix"] = ArrayObject(map(generic.FloatObject, _onto_unit_square(page).ctm))
        head = (b"/Type/XObject/Subtype/Form/Filter/FlateDecode", *copier.entries(form))
        graft = copier.graft([stream(head, zlib.compress(_drawing(page)))])
        _refuse_hidden_layers(reader, copier, enclosure.name)
        return ForeignPdf(graft, _is_archival(reader))


def attachment(data: bytes, name: str, file: str) -> bytes | None:
    """What the PDF `data`, read from `file`, holds under `name`."""
    with _opened(data, file) as reader:
        return next((held.content for held in reader.attachment_list if held.name == name), None)


@contextmanager
def _opened(data: bytes, file: str) -> Iterator[PdfReader]:
    try:
        reader = PdfReader(BytesIO(data))
        if reader.is_encrypted and not reader.decrypt(""):
            mend = "Speichern Sie sie ohne Kennwort und ohne Schutz."
            raise _refusal(file, "Die PDF-Datei ist verschlüsselt.", mend)
        yield reader
    except VertragsgenError:
        raise
    except Exception as error:  # A damaged file makes pypdf raise errors of any kind.
        text = "Die PDF-Datei ist beschädigt, verschlüsselt oder kein PDF."
        raise _refusal(file, text, "Speichern Sie sie neu, ohne Kennwort.") from error


def _refusal(
    file: str, text: str, mend: str = "Speichern Sie sie neu.", rule: str = "datei"
) -> VertragsgenError:
    return VertragsgenError(Finding(rule, text, mend, file=file))


def _refuse_hidden_layers(reader: PdfReader, copier: "_Copier", file: str) -> None:
    if any(map(copier.has_copied, appearance.hidden_layers(reader))):
        text = "Die PDF-Datei hat ausgeblendete Ebenen, die im Dokument sichtbar würden."
        raise _refusal(file, text, _FLATTEN)


def _is_archival(reader: PdfReader) -> bool:
    """It declares PDF/A, and needs neither the print colours nor the layers of its own file."""
    root: Any = reader.root_object
    try:
        intents = root.get("/OutputIntents", ArrayObject()).get_object()
        return (
            bool(_DECLARES_PDF_A.search(root["/Metadata"].get_data()))
            and "/OCProperties" not in root
            and all(i.get_object()["/DestOutputProfile"]["/N"] != _CMYK_CHANNELS for i in intents)
        )
    except Exception:  # What cannot be read declares nothing.
        return False


def _drawing(page: PageObject) -> bytes:
    contents = page.get_contents()
    return b"" if contents is None else contents.get_data()


def _untied(page: PageObject) -> dict[str, Any]:
    _drawing(page)
    entries = {key: page.raw_get(key) for key in (*_SEEN_OF_A_PAGE, "/Group") if key in page}
    entries["/MediaBox"] = page.mediabox
    seen = ArrayObject()
    for whole in appearance.annotations(page):
        annotation = DictionaryObject({k: v for k, v in whole.items() if k not in _TIES})
        if appearance.is_field(whole):  # It stays as a picture of itself.
            annotation[NameObject("/Subtype")] = NameObject("/Stamp")
        seen.append(annotation)
    return entries | ({"/Annots": seen} if seen else {})


def _onto_unit_square(page: PageObject) -> Transformation:
    box, turned = page.trimbox, Transformation().rotate(-page.rotation)
    xs, ys = zip(*map(turned.apply_on, (box.lower_left, box.upper_right)), strict=True)
    width, height = geometry.PAGE_WIDTH, geometry.PAGE_HEIGHT
    factor = min(width / (max(xs) - min(xs)), height / (max(ys) - min(ys)))
    at_the_top = turned.translate(-min(xs), -max(ys))
    return at_the_top.scale(factor / width, factor / height).translate(0, 1)


class _Copier:
    """Spells out objects, and numbers all that they refer to after the `roots`."""

    def __init__(self, roots: int) -> None:
        self._roots = roots
        self._numbers: dict[tuple[int, int], int] = {}
        self._referred: list[Any] = []

    def graft(self, roots: Sequence[PdfObject]) -> Graft:
        # The list grows while it is read.
        others = [tuple(self._spelled(target)) for target in self._referred]
        return Graft((*roots, *others), self._roots)

    def has_copied(self, reference: IndirectObject) -> bool:
        return (reference.idnum, reference.generation) in self._numbers

    def entries(self, dictionary: dict[str, Any]) -> Iterator[bytes | int]:
        for key, value in dictionary.items():
            yield from self._spelled(NameObject(key))
            yield from self._spelled(value)

    def _spelled(self, value: Any) -> Iterator[bytes | int]:
        if isinstance(value, IndirectObject):
            yield self._number(value)
        elif isinstance(value, StreamObject):
            head = self.entries({key: entry for key, entry in value.items() if key != "/Length"})
            yield from stream(tuple(head), StreamObject.get_data(value))  # As it is packed.
        elif isinstance(value, DictionaryObject):
            yield from (b"<<", *self.entries(value), b">>")
        elif isinstance(value, ArrayObject):
            yield from (b"[", *(part for item in value for part in self._spelled(item)), b"]")
        else:
            buffer = BytesIO()
            value.write_to_stream(buffer)
            yield b" " + buffer.getvalue()

    def _number(self, reference: IndirectObject) -> bytes | int:
        target, key = reference.get_object(), (reference.idnum, reference.generation)
        kind = target.get("/Type") if isinstance(target, DictionaryObject) else None
        if target is None or kind in ("/Page", "/Pages", "/Catalog"):
            return b" null"
        if key not in self._numbers:
            self._numbers[key] = self._roots + len(self._referred)
            self._referred.append(target)
        return self._numbers[key]
