"""Reads external PDF files: enclosed pages, stationery, and the attachment of a saved contract."""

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
from vertragsgen.findings import Finding, VertragsgenError, with_location
from vertragsgen.inputs.files import file_error
from vertragsgen.writers import geometry
from vertragsgen.writers.pdf.annotations import selection
from vertragsgen.writers.pdf.annotations.entries import UndrawableError, get_entry, is_true
from vertragsgen.writers.pdf.layers import find_hidden_layers
from vertragsgen.writers.pdf.postprocess import (
    PAGE_TREE,
    ObjectBundle,
    PdfObject,
    build_pdf,
    build_stream,
)

# Without a handler, Python prints what pypdf has to say about a damaged file.
logging.getLogger("pypdf").addHandler(logging.NullHandler())

# All that is visible is copied. Scripts, links and references to the rest of the file are not.
_VISIBLE_KEYS = ("/MediaBox", "/CropBox", "/Rotate", "/UserUnit", "/Resources", "/Contents")
_DECLARES_PDF_A = re.compile(rb"pdfaid:part(?:>|=[\"'])\s*[123]\b")
_CMYK_CHANNELS = 4
_FLATTEN = "Drucken Sie sie in eine neue PDF-Datei, und verwenden Sie diese."


class ExternalPdf(Struct, frozen=True):
    bundle: ObjectBundle
    archival: bool
    """Whether a PDF/A-3b file remains one with this inside."""
    warnings: tuple[Finding, ...] = ()


@lru_cache(maxsize=8)
def load_pages(enclosure: Enclosure) -> ExternalPdf:
    """Copy the pages of `enclosure` as a viewer prints them, with fields and comments drawn in.

    They are read in full, so that no later step can fail.
    """
    with _open_pdf(enclosure.data, enclosure.name) as reader:
        count = len(reader.pages)
        if count > limits.ANNEX_PAGES:
            text = f"Die PDF-Datei hat {count} Seiten, erlaubt sind {limits.ANNEX_PAGES}."
            raise file_error(
                enclosure.name, text, "Legen Sie nur die nötigen Seiten bei.", "grenze"
            )
        if not count:
            raise file_error(
                enclosure.name, "Die PDF-Datei hat keine Seite.", "Speichern Sie sie neu."
            )
        if is_true(get_entry(reader.root_object, "/NeedsRendering")):
            text = "Die PDF-Datei ist ein XFA-Formular, dessen Seiten erst Adobe Reader erzeugt."
            raise file_error(enclosure.name, text, _FLATTEN)
        pages = [_detach_page(reader, at, enclosure.name) for at in range(count)]
        copier = _Copier(count)
        roots = [
            (b"<</Type/Page/Parent", PAGE_TREE, *copier.copy_entries(page), b">>") for page in pages
        ]
        bundle = copier.build_bundle(roots)
        _refuse_hidden_layers(reader, copier, enclosure.name)
        shown = [list(selection.find_annotations(page)) for page in reader.pages]
        # A program that adds a comment may leave the file's claim to PDF/A without keeping to it.
        annotated = any(selection.is_printed(each) for page in shown for each in page)
        warnings = tuple(_check_unprinted(shown, enclosure.name))
        return ExternalPdf(bundle, not annotated and _is_archival(reader), warnings)


def flatten_pdf(data: bytes, file: str) -> bytes:
    """Return the pages that `load_pages` copies from `data`, as a PDF of their own."""
    try:
        # Without a name it is found in the cache, though each recipient's copy has its own.
        return build_pdf(load_pages(Enclosure("", "pdf", data, "")).bundle)
    except VertragsgenError as error:
        raise VertragsgenError(with_location(f, file, None) for f in error.findings) from None


@lru_cache(maxsize=2)
def load_stationery(enclosure: Enclosure) -> ExternalPdf:
    """Copy the single page of `enclosure`, upright and fitted to A4, to be drawn like a picture."""
    with _open_pdf(enclosure.data, enclosure.name) as reader:
        if len(reader.pages) != 1:
            text = f"Das Briefpapier hat {len(reader.pages)} Seiten."
            raise file_error(enclosure.name, text, "Speichern Sie es als PDF mit einer Seite.")
        page, copier = reader.pages[0], _Copier(1)
        if any(map(selection.is_writing, selection.find_annotations(page))):
            text = "Die Kommentare oder ausgefüllten Felder dieser PDF-Datei gingen verloren."
            raise file_error(enclosure.name, text, _FLATTEN)
        form = {key: page.raw_get(key) for key in ("/Resources", "/Group") if key in page}
        form["/BBox"] = page.trimbox
        form["/Matrix"] = ArrayObject(map(generic.FloatObject, _fit_to_unit_square(page).ctm))
        head = (b"/Type/XObject/Subtype/Form/Filter/FlateDecode", *copier.copy_entries(form))
        bundle = copier.build_bundle([build_stream(head, zlib.compress(_read_contents(page)))])
        _refuse_hidden_layers(reader, copier, enclosure.name)
        return ExternalPdf(bundle, _is_archival(reader))


def read_attachment(data: bytes, name: str, file: str) -> bytes | None:
    """Return the attachment `name` of the PDF `data`, if any. `file` names the PDF in findings."""
    with _open_pdf(data, file) as reader:
        return next((held.content for held in reader.attachment_list if held.name == name), None)


@contextmanager
def _open_pdf(data: bytes, file: str) -> Iterator[PdfReader]:
    try:
        reader = PdfReader(BytesIO(data))
        if reader.is_encrypted and not reader.decrypt(""):
            text = "Die PDF-Datei ist verschlüsselt und öffnet sich nur mit einem Kennwort."
            raise file_error(file, text, "Speichern Sie sie ohne Kennwort.")
        yield reader
    except VertragsgenError:
        raise
    except Exception as error:  # A damaged file makes pypdf raise errors of any kind.
        text = "Die PDF-Datei ist beschädigt, verschlüsselt oder kein PDF."
        raise file_error(file, text, "Speichern Sie sie neu, ohne Kennwort.") from error


def _refuse_hidden_layers(reader: PdfReader, copier: "_Copier", file: str) -> None:
    if any(map(copier.has_copied, find_hidden_layers(reader))):
        text = "Die PDF-Datei hat ausgeblendete Ebenen, die im Dokument sichtbar würden."
        raise file_error(file, text, _FLATTEN)


def _is_archival(reader: PdfReader) -> bool:
    """Tell whether a file declares PDF/A and needs neither its CMYK profile nor its layers."""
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


def _read_contents(page: PageObject) -> bytes:
    contents = page.get_contents()
    return b"" if contents is None else contents.get_data()


def _detach_page(reader: PdfReader, index: int, file: str) -> dict[str, Any]:
    page = reader.pages[index]
    contents = _read_contents(page)
    entries = {key: page.raw_get(key) for key in (*_VISIBLE_KEYS, "/Group") if key in page}
    entries["/MediaBox"] = page.mediabox
    if not any(map(selection.is_printed, selection.find_annotations(page))):
        return entries
    from vertragsgen.writers.pdf.annotations.flatten import flatten_page

    try:
        return entries | flatten_page(page, contents, get_entry(reader.root_object, "/AcroForm"))
    except UndrawableError as error:
        raise file_error(file, f"Auf Seite {index + 1} der PDF-Datei {error}.", _FLATTEN) from None


def _check_unprinted(pages: Sequence[Sequence[DictionaryObject]], file: str) -> Iterator[Finding]:
    numbers = [
        str(number)
        for number, annotations in enumerate(pages, 1)
        if any(map(selection.has_unprinted_content, annotations))
    ]
    if numbers:
        yield Finding(
            "anlage-nicht-gedruckt",
            f"Auf Seite {', '.join(numbers)} der PDF-Datei stehen Notizen, Markierungen, Eingaben "
            "oder Anhänge, die nicht gedruckt werden. Sie fehlen im Dokument und auf dem Papier.",
            "Schreiben Sie auf die Seite selbst, was der Kunde lesen soll, und prüfen Sie es in "
            "der Druckvorschau Ihres PDF-Programms.",
            "warnung",
            file=file,
        )


def _fit_to_unit_square(page: PageObject) -> Transformation:
    box, turned = page.trimbox, Transformation().rotate(-page.rotation)
    xs, ys = zip(*map(turned.apply_on, (box.lower_left, box.upper_right)), strict=True)
    width, height = geometry.PAGE_WIDTH, geometry.PAGE_HEIGHT
    factor = min(width / (max(xs) - min(xs)), height / (max(ys) - min(ys)))
    at_the_top = turned.translate(-min(xs), -max(ys))
    return at_the_top.scale(factor / width, factor / height).translate(0, 1)


class _Copier:
    """A serialiser of PDF objects, which numbers all that they refer to after the `roots`."""

    def __init__(self, roots: int) -> None:
        self._roots = roots
        self._numbers: dict[tuple[int, int], int] = {}
        self._streams: dict[int, int] = {}
        self._referred: list[Any] = []

    def build_bundle(self, roots: Sequence[PdfObject]) -> ObjectBundle:
        # The list grows while it is read.
        others = [tuple(self._serialise_target(target)) for target in self._referred]
        return ObjectBundle((*roots, *others), self._roots)

    def has_copied(self, reference: IndirectObject) -> bool:
        return (reference.idnum, reference.generation) in self._numbers

    def copy_entries(self, dictionary: dict[str, Any]) -> Iterator[bytes | int]:
        for key, value in dictionary.items():
            yield from self._serialise(NameObject(key))
            yield from self._serialise(value)

    def _serialise_target(self, value: Any) -> Iterator[bytes | int]:
        if isinstance(value, StreamObject):
            head = self.copy_entries({k: v for k, v in value.items() if k != "/Length"})
            yield from build_stream(tuple(head), StreamObject.get_data(value))  # Still compressed.
        else:
            yield from self._serialise(value)

    def _serialise(self, value: Any) -> Iterator[bytes | int]:
        if isinstance(value, IndirectObject):
            yield self._assign_number(value)
        elif isinstance(value, StreamObject):  # A stream must be an object of its own.
            if id(value) not in self._streams:
                self._streams[id(value)] = self._roots + len(self._referred)
                self._referred.append(value)
            yield self._streams[id(value)]
        elif isinstance(value, DictionaryObject):
            yield from (b"<<", *self.copy_entries(value), b">>")
        elif isinstance(value, ArrayObject):
            yield from (b"[", *(part for item in value for part in self._serialise(item)), b"]")
        else:
            buffer = BytesIO()
            value.write_to_stream(buffer)
            yield b" " + buffer.getvalue()

    def _assign_number(self, reference: IndirectObject) -> bytes | int:
        target, key = reference.get_object(), (reference.idnum, reference.generation)
        kind = target.get("/Type") if isinstance(target, DictionaryObject) else None
        if target is None or kind in ("/Page", "/Pages", "/Catalog"):
            return b" null"
        if key not in self._numbers:
            self._numbers[key] = self._roots + len(self._referred)
            self._referred.append(target)
        return self._numbers[key]
