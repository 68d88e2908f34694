"""How a picture stands on the page, the same in DOCX and PDF."""

import struct
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from PIL.Image import Image

MM_PER_PIXEL = 25.4 / 96
"""A picture that need not shrink has the resolution of a screen."""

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


def upright(image: "Image") -> "Image":
    """`image` itself, unless a camera stored it sideways.

    Damaged camera data are passed over, as viewers do. Pillow's `exif_transpose` would raise.
    """
    from PIL.Image import Transpose

    try:
        orientation = image.getexif().get(_EXIF_ORIENTATION, 1) if "exif" in image.info else 1
    except (SyntaxError, struct.error):
        return image
    return image.transpose(Transpose[_TURNS[orientation]]) if orientation in _TURNS else image
