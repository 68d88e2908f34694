from io import BytesIO

import pytest
from PIL import Image, ImageOps

from tests.writers.docx.samples import picture
from vertragsgen.writers.docx.drawing import fit_picture


def camera_data(orientation):
    exif = Image.Exif()
    exif.update({0x0112: orientation, 0x010F: "Musterkamera"})
    return exif.tobytes()


@pytest.mark.parametrize("orientation", range(10))
def test_a_picture_is_turned_as_pillow_would_turn_it(orientation):
    data = picture(exif=camera_data(orientation))
    upright, _ = fit_picture(data, 100, 100, False)
    expected = ImageOps.exif_transpose(Image.open(BytesIO(data)))
    assert Image.open(BytesIO(upright)).tobytes() == expected.tobytes()


@pytest.mark.parametrize("kind", ["PNG", "JPEG"])
@pytest.mark.parametrize(
    ("exif", "is_turned"),
    [
        (b"Exif\0\0no TIFF header", False),
        (b"Exif\0\0MM\0*", False),
        # The maker's name stands where a resolution belongs.
        (camera_data(6).replace(b"\x01\x0f\x00\x02", b"\x01\x1b\x00\x02"), True),
    ],
    ids=["no header", "cut off", "wrong type"],
)
def test_damaged_camera_data_do_not_stop_a_picture(kind, exif, is_turned):
    _, box = fit_picture(picture((400, 200), kind, exif=exif, dpi=(96, 96)), 100, 100, True)
    assert (box.width, box.height) == ((50, 100) if is_turned else (100, 50))
