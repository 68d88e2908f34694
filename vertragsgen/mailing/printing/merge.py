"""Merges the PDFs of many recipients into one print file."""

import gc
from collections.abc import Iterator, Sequence
from io import BytesIO

from msgspec import Struct
from pypdf import PdfReader, PdfWriter
from pypdf.generic import NameObject

from vertragsgen.mailing.sending.postage import iter_sides
from vertragsgen.mailing.storage.ledger import EnvelopePdf
from vertragsgen.writers.pdf.external import flatten_pdf

# Links, tags and attachments mean nothing on paper, and would drag their whole file along.
# The fields and comments of an annex are part of its pages by then.
_EXCLUDED_KEYS = ("/Annots", "/StructParents", "/Tabs")


class RecipientPdfs(Struct, frozen=True):
    """One recipient's part of a print file."""

    bookmark: str
    pieces: tuple[EnvelopePdf, ...]
    files: tuple[bytes, ...]
    annexes: int = 0
    """How many of the last files are PDF annexes as the supplier gave them."""


def merge_pdfs(title: str, recipients: Sequence[RecipientPdfs], duplex: bool) -> bytes:
    """Build a print file. It has no tags or archive metadata, so it is neither PDF/A nor PDF/UA."""
    # The previous print file is still held by reference cycles.
    gc.collect()
    writer = PdfWriter()
    writer.pdf_header = "%PDF-1.7"
    for recipient in recipients:
        first = len(writer.pages)
        readers = [PdfReader(BytesIO(data), strict=True) for data in _flatten_annexes(recipient)]
        for side in iter_sides(recipient.pieces, duplex):
            if side is None:
                writer.add_blank_page()
            else:
                writer.add_page(readers[side[0]].pages[side[1]], _EXCLUDED_KEYS)
        writer.add_outline_item(title=recipient.bookmark, page_number=first)
    writer.metadata = {"/Title": title, "/Producer": "vertragsgen"}
    writer.page_mode = "/UseOutlines"
    preferences = writer.create_viewer_preferences()
    # Scaled to fit, the address would leave the window.
    preferences[NameObject("/PrintScaling")] = NameObject("/None")
    preferences[NameObject("/Duplex")] = NameObject("/DuplexFlipLongEdge" if duplex else "/Simplex")
    writer.compress_identical_objects()
    buffer = BytesIO()
    writer.write(buffer)
    return buffer.getvalue()


def _flatten_annexes(recipient: RecipientPdfs) -> Iterator[bytes]:
    first = len(recipient.files) - recipient.annexes
    for at, (piece, data) in enumerate(zip(recipient.pieces, recipient.files, strict=True)):
        yield data if at < first else flatten_pdf(data, piece.file)
