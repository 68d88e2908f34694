"""Binds the PDFs of many recipients into one print file."""

import gc
from collections.abc import Sequence
from io import BytesIO
from typing import NamedTuple

from pypdf import PdfReader, PdfWriter
from pypdf.generic import NameObject

from vertragsgen.mailing.sending.postage import sides
from vertragsgen.mailing.storage.ledger import Piece

# Links, tags and attachments mean nothing on paper, and would drag their whole file along.
_LEFT_OUT = ("/Annots", "/StructParents", "/Tabs")


class Bundle(NamedTuple):
    """One recipient's part of a print file."""

    bookmark: str
    pieces: tuple[Piece, ...]
    files: tuple[bytes, ...]


def bind(title: str, bundles: Sequence[Bundle], duplex: bool) -> bytes:
    """The file has no tags and no archive metadata, and so claims neither PDF/A nor PDF/UA."""
    # The volume before this one lingers in cycles of references.
    gc.collect()
    writer = PdfWriter()
    writer.pdf_header = "%PDF-1.7"
    for bundle in bundles:
        first = len(writer.pages)
        readers = [PdfReader(BytesIO(data), strict=True) for data in bundle.files]
        for side in sides(bundle.pieces, duplex):
            if side is None:
                writer.add_blank_page()
            else:
                writer.add_page(readers[side[0]].pages[side[1]], _LEFT_OUT)
        writer.add_outline_item(title=bundle.bookmark, page_number=first)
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
