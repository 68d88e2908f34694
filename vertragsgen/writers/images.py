"""The size and orientation of images, the same in DOCX and PDF."""

import struct
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from PIL.Image import Image

MM_PER_PIXEL = 25.4 / 96
"""The screen resolution, at which an image is printed unless it must shrink."""

_EXIF_ORIENTATION = 0x0112
_TURNS = {
    2: "FLIP_LEFT_RIGHT",
    3: "ROTATE_180",
    4: "FLIP_TOP_BOTTOM",
    5: "TRANSPOSE",
    6: "ROTATE_270",
    7: "TRANSVERSE",
    8: "ROTATE_90",
}


def turn_upright(image: "Image") -> "Image":
    """Turn an image as its EXIF orientation says. Return the same object if it is upright.

    Damaged EXIF data is ignored, as viewers do. Pillow's `exif_transpose` would raise.
    """
    from PIL.Image import Transpose

    try:
        orientation = image.getexif().get(_EXIF_ORIENTATION, 1) if "exif" in image.info else 1
    except (SyntaxError, struct.error):
        return image
    return image.transpose(Transpose[_TURNS[orientation]]) if orientation in _TURNS else image
