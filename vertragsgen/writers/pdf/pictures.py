"""Converts PNG and JPEG files to PDF images, reusing their compressed data where possible."""

import struct
from collections import defaultdict
from functools import lru_cache
from io import BytesIO
from typing import TYPE_CHECKING

from msgspec import Struct

from vertragsgen import limits
from vertragsgen.inputs.files import file_error
from vertragsgen.writers.images import MM_PER_PIXEL, turn_upright
from vertragsgen.writers.pdf.postprocess import ObjectBundle, PdfObject, build_stream

if TYPE_CHECKING:
    from PIL.Image import Image as Pixels

PAGE_PIXELS, LOGO_PIXELS = 3508, 1100
"""The most pixels on the longer side: 300 dpi on A4, 600 dpi for the logo."""
_PHOTO_PIXELS = 2400
"""The same for a photo, which is still 250 dpi at the height of the text."""
_MAX_BYTES = limits.MIB
"""The size above which a file is recompressed, as each contract of a mailing holds it."""
_PNG_RGB, _PNG_PALETTE = 2, 3
_PNG_DEPTH_AT = 24
_IMAGE = b"/Type/XObject/Subtype/Image/Width %d/Height %d/BitsPerComponent %d/ColorSpace%b"


class PdfImage(Struct, frozen=True):
    width: float
    """The width in millimetres at screen resolution."""
    height: float
    bundle: ObjectBundle


@lru_cache(maxsize=8)
def load_image(data: bytes, name: str, longer_side: int = PAGE_PIXELS) -> PdfImage:
    """Convert an image file. `load_enclosure` has already checked the limit on pixels."""
    try:
        objects, (width, height) = _convert(data, longer_side)
    except Exception as error:  # A damaged file makes Pillow raise errors of any kind.
        text = "Das Bild ist beschädigt oder weder PNG noch JPEG."
        raise file_error(name, text, "Speichern Sie es neu als PNG oder JPEG.") from error
    return PdfImage(width * MM_PER_PIXEL, height * MM_PER_PIXEL, ObjectBundle(tuple(objects)))


def _convert(data: bytes, longer_side: int) -> tuple[list[PdfObject], tuple[int, int]]:
    """Convert a picture to upright grey or RGB, at no more resolution than print needs."""
    from PIL import Image

    with Image.open(BytesIO(data), formats=("PNG", "JPEG")) as opened:
        small = len(data) <= _MAX_BYTES and max(opened.size) <= longer_side
        opened.draft(None, None if small else (_PHOTO_PIXELS, _PHOTO_PIXELS))
        opened.load()
        is_png, turned = opened.format == "PNG", turn_upright(opened)
        if small and turned is opened and _is_embeddable(opened, data):
            return [_embed_png(data) if is_png else _embed_jpeg(data, opened)], opened.size
        pixels = _to_rgb(turned)
        if is_png:
            pixels.thumbnail((longer_side, longer_side))
            colours = _encode(pixels.convert("RGB"), "PNG")
            if len(colours) <= _MAX_BYTES and pixels.mode == "RGB":
                return [_embed_png(colours)], pixels.size
            if len(colours) <= _MAX_BYTES:
                opacity = _encode(pixels.getchannel("A"), "PNG")
                return [_embed_png(colours, b"/SMask", 1), _embed_png(opacity)], pixels.size
        pixels.thumbnail((min(longer_side, _PHOTO_PIXELS),) * 2)
        paper = Image.new("RGB", pixels.size, "white")
        paper.paste(pixels, mask=pixels if pixels.mode == "RGBA" else None)
    return [_embed_jpeg(_encode(paper, "JPEG"), paper)], paper.size


def _is_embeddable(opened: "Pixels", data: bytes) -> bool:
    return (
        opened.mode in ("1", "L", "P", "RGB")
        and not opened.has_transparency_data
        and not opened.info.get("interlace")
        and (opened.format != "PNG" or data[_PNG_DEPTH_AT] <= 8)
    )


def _to_rgb(pixels: "Pixels") -> "Pixels":
    if pixels.mode.startswith("I"):  # Converting 16 bits would clip them instead of scaling.
        pixels = pixels.point(lambda value: value / 257)
    mode = "RGBA" if pixels.has_transparency_data else "RGB"
    return pixels if pixels.mode == mode else pixels.convert(mode)


def _encode(pixels: "Pixels", kind: str) -> bytes:
    buffer = BytesIO()
    pixels.save(buffer, kind, quality=85, icc_profile=None)
    return buffer.getvalue()


def _embed_jpeg(data: bytes, pixels: "Pixels") -> PdfObject:
    space = b"/DeviceRGB" if pixels.mode == "RGB" else b"/DeviceGray"
    return build_stream((_IMAGE % (*pixels.size, 8, space), b"/Filter/DCTDecode"), data)


def _embed_png(data: bytes, *entries: bytes | int) -> PdfObject:
    """Build an image from an opaque PNG without interlacing. PDF packs rows as PNG does."""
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
    return build_stream(head, b"".join(chunks[b"IDAT"]))
