"""PNG and JPEG files as the images of a PDF. Their packed data is taken over wherever it can be."""

import struct
from collections import defaultdict
from functools import lru_cache
from io import BytesIO
from typing import TYPE_CHECKING

from msgspec import Struct

from vertragsgen import limits
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.writers.pdf.postprocess import Graft, PdfObject, stream
from vertragsgen.writers.pixels import MM_PER_PIXEL, upright

if TYPE_CHECKING:
    from PIL.Image import Image as Pixels

PAGE_PIXELS, LOGO_PIXELS = 3508, 1100
"""The longer side: 300 dpi on A4, 600 dpi for the logo."""
_PHOTO_PIXELS = 2400
"""Still 250 dpi at the height of the text."""
_LARGEST_FILE = limits.MIB
"""A larger one is packed anew, as each contract of a mailing holds it."""
_PNG_RGB, _PNG_PALETTE = 2, 3
_PNG_DEPTH_AT = 24
_IMAGE = b"/Type/XObject/Subtype/Image/Width %d/Height %d/BitsPerComponent %d/ColorSpace%b"


class PdfImage(Struct, frozen=True):
    width: float
    """In millimetres, at the resolution of a screen."""
    height: float
    graft: Graft


@lru_cache(maxsize=8)
def image(data: bytes, name: str, longer_side: int = PAGE_PIXELS) -> PdfImage:
    """`data` is within the limit on pixels, as `load_enclosure` has seen to."""
    try:
        objects, (width, height) = _normalized(data, longer_side)
    except Exception as error:  # A damaged file makes Pillow raise errors of any kind.
        text = "Das Bild ist beschädigt oder weder PNG noch JPEG."
        mend = "Speichern Sie es neu als PNG oder JPEG."
        raise VertragsgenError(Finding("datei", text, mend, file=name)) from error
    return PdfImage(width * MM_PER_PIXEL, height * MM_PER_PIXEL, Graft(tuple(objects)))


def _normalized(data: bytes, longer_side: int) -> tuple[list[PdfObject], tuple[int, int]]:
    """The picture upright, in grey or RGB, and no finer than print needs."""
    from PIL import Image

    with Image.open(BytesIO(data), formats=("PNG", "JPEG")) as opened:
        small = len(data) <= _LARGEST_FILE and max(opened.size) <= longer_side
        opened.draft(None, None if small else (_PHOTO_PIXELS, _PHOTO_PIXELS))
        opened.load()
        is_png, turned = opened.format == "PNG", upright(opened)
        if small and turned is opened and _stands_as_it_is(opened, data):
            return [_png(data) if is_png else _jpeg(data, opened)], opened.size
        pixels = _in_rgb(turned)
        if is_png:
            pixels.thumbnail((longer_side, longer_side))
            colours = _saved(pixels.convert("RGB"), "PNG")
            if len(colours) <= _LARGEST_FILE and pixels.mode == "RGB":
                return [_png(colours)], pixels.size
            if len(colours) <= _LARGEST_FILE:
                opacity = _saved(pixels.getchannel("A"), "PNG")
                return [_png(colours, b"/SMask", 1), _png(opacity)], pixels.size
        pixels.thumbnail((min(longer_side, _PHOTO_PIXELS),) * 2)
        paper = Image.new("RGB", pixels.size, "white")
        paper.paste(pixels, mask=pixels if pixels.mode == "RGBA" else None)
    return [_jpeg(_saved(paper, "JPEG"), paper)], paper.size


def _stands_as_it_is(opened: "Pixels", data: bytes) -> bool:
    return (
        opened.mode in ("1", "L", "P", "RGB")
        and not opened.has_transparency_data
        and not opened.info.get("interlace")
        and (opened.format != "PNG" or data[_PNG_DEPTH_AT] <= 8)
    )


def _in_rgb(pixels: "Pixels") -> "Pixels":
    if pixels.mode.startswith("I"):  # Converting 16 bits would clip them instead of scaling.
        pixels = pixels.point(lambda value: value / 257)
    mode = "RGBA" if pixels.has_transparency_data else "RGB"
    return pixels if pixels.mode == mode else pixels.convert(mode)


def _saved(pixels: "Pixels", kind: str) -> bytes:
    buffer = BytesIO()
    pixels.save(buffer, kind, quality=85, icc_profile=None)
    return buffer.getvalue()


def _jpeg(data: bytes, pixels: "Pixels") -> PdfObject:
    space = b"/DeviceRGB" if pixels.mode == "RGB" else b"/DeviceGray"
    return stream((_IMAGE % (*pixels.size, 8, space), b"/Filter/DCTDecode"), data)


def _png(data: bytes, *entries: bytes | int) -> PdfObject:
    """PDF packs rows as PNG does. The file must be opaque and not interlaced."""
    chunks: defaultdict[bytes, list[bytes]] = defaultdict(list)
    at = len(b"\x89PNG\r\n\x1a\n")
    while at + 8 <= len(data) and b"IEND" not in chunks:
        length, kind = struct.unpack_from(">I4s", data, at)
        chunks[kind].append(data[at + 8 : at + 8 + length])
        at += length + 12
    width, height, depth, colour_type = struct.unpack_from(">IIBB", chunks[b"IHDR"][0])
    space, channels = (b"/DeviceRGB", 3) if colour_type == _PNG_RGB else (b"/DeviceGray", 1)
    if colour_type == _PNG_PALETTE:
        palette = chunks[b"PLTE"][0]
        space = b"[/Indexed/DeviceRGB %d<%b>]" % (len(palette) // 3 - 1, palette.hex().encode())
    rows = b"/Predictor 15/Colors %d/BitsPerComponent %d/Columns %d" % (channels, depth, width)
    packing = b"/Filter/FlateDecode/DecodeParms<<%b>>" % rows
    head = (_IMAGE % (width, height, depth, space), packing, *entries)
    return stream(head, b"".join(chunks[b"IDAT"]))
