"""PNG and JPEG files, made fit for PDF/A and for Typst's files in memory."""

from functools import lru_cache
from hashlib import sha256
from io import BytesIO
from typing import TYPE_CHECKING, NamedTuple

import msgspec

from vertragsgen import limits
from vertragsgen.document.blocks import Enclosure
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.writers.pdf.typesetter import data_file

if TYPE_CHECKING:
    from PIL.Image import Image as Pixels

PAGE_PIXELS, LOGO_PIXELS = 3508, 1100
"""The longer side: 300 dpi on A4, 600 dpi for the logo."""
_PHOTO_PIXELS = 2400
"""Still 250 dpi at the height of the text, and it bounds the memory that a photo takes."""
_MM_PER_PIXEL = 25.4 / 96
_LARGEST_FILE = limits.MIB
_CHUNK = 1 << 16
_EXIF_ORIENTATION = 0x0112


class Image(NamedTuple):
    file: str
    width: float
    """In millimetres, at the resolution of a screen."""
    height: float
    content: bytes
    """Typst takes only text from memory, so the bytes are lists of numbers."""


def enclosed_image(enclosure: Enclosure) -> Image:
    return image(enclosure.data, enclosure.name, PAGE_PIXELS)


@lru_cache(maxsize=8)
def image(data: bytes, name: str, longer_side: int) -> Image:
    from PIL.Image import DecompressionBombError, DecompressionBombWarning

    try:
        data, (width, height) = _normalized(data, longer_side)
    except (DecompressionBombError, DecompressionBombWarning):
        text = f"Das Bild hat mehr als {limits.IMAGE_PIXELS // 1_000_000} Millionen Bildpunkte."
        finding = Finding("grenze", text, "Verkleinern Sie es.", file=name)
        raise VertragsgenError(finding) from None
    except Exception as error:  # A damaged file makes Pillow raise errors of any kind.
        text = "Das Bild ist beschädigt oder weder PNG noch JPEG."
        mend = "Speichern Sie es neu als PNG oder JPEG."
        raise VertragsgenError(Finding("datei", text, mend, file=name)) from error
    chunks = (data[start : start + _CHUNK] for start in range(0, len(data), _CHUNK))
    content = data_file([msgspec.json.encode(list(chunk)).decode() for chunk in chunks])
    file = f"{sha256(data).hexdigest()[:16]}.json"
    return Image(file, width * _MM_PER_PIXEL, height * _MM_PER_PIXEL, content)


def _normalized(data: bytes, longer_side: int) -> tuple[bytes, tuple[int, int]]:
    """The picture upright, in grey or RGB, and no finer than print needs."""
    from PIL import Image, ImageOps

    with Image.open(BytesIO(data), formats=("PNG", "JPEG")) as opened:
        if opened.width * opened.height > limits.IMAGE_PIXELS:
            raise Image.DecompressionBombError
        small = len(data) <= _LARGEST_FILE and max(opened.size) <= longer_side
        opened.draft(None, None if small else (_PHOTO_PIXELS, _PHOTO_PIXELS))
        opened.load()
        upright = opened.getexif().get(_EXIF_ORIENTATION, 1) == 1
        usual = opened.mode in ("L", "RGB", "RGBA") and "icc_profile" not in opened.info
        if small and upright and usual:
            return data, opened.size
        ImageOps.exif_transpose(opened, in_place=True)
        pixels = _in_rgb(opened)
        if opened.format == "PNG":
            pixels.thumbnail((longer_side, longer_side))
            lossless = _saved(pixels, "PNG")
            if len(lossless) <= _LARGEST_FILE:
                return lossless, pixels.size
    pixels.thumbnail((min(longer_side, _PHOTO_PIXELS),) * 2)
    paper = Image.new("RGB", pixels.size, "white")
    paper.paste(pixels, mask=pixels if pixels.mode == "RGBA" else None)
    return _saved(paper, "JPEG"), pixels.size


def _in_rgb(pixels: "Pixels") -> "Pixels":
    if pixels.mode.startswith("I"):  # Converting 16 bits would clip them instead of scaling.
        pixels = pixels.point(lambda value: value / 257)
    mode = "RGBA" if pixels.has_transparency_data else "RGB"
    return pixels if pixels.mode == mode else pixels.convert(mode)


def _saved(pixels: "Pixels", kind: str) -> bytes:
    buffer = BytesIO()
    pixels.save(buffer, kind, quality=85, icc_profile=None)
    return buffer.getvalue()
