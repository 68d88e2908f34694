"""Reads the files that go into a document as they are: annexes, the logo, stationery."""

from io import BytesIO
from pathlib import Path
from typing import Literal

from vertragsgen import limits
from vertragsgen.document.blocks import Enclosure
from vertragsgen.german.text import clean_text
from vertragsgen.inputs.files import file_error, read_bytes

_Kind = Literal["pdf", "png", "jpeg"]
_SIGNATURES: dict[_Kind, bytes] = {"pdf": b"%PDF-", "png": b"\x89PNG\r\n", "jpeg": b"\xff\xd8\xff"}
_SAVE_AGAIN = "Speichern Sie die Datei neu als PDF, PNG oder JPEG."


def load_enclosure(path: Path, description: str) -> Enclosure:
    """Load a PDF, PNG or JPEG. The content decides the kind, as the suffix may be wrong."""
    data = read_bytes(path)
    kind = next((kind for kind, start in _SIGNATURES.items() if data.startswith(start)), None)
    if kind is None and _SIGNATURES["pdf"] in data[:1024]:
        kind = "pdf"
    if kind is None:
        raise file_error(path, "Die Datei ist weder ein PDF noch ein PNG oder JPEG.", _SAVE_AGAIN)
    if kind != "pdf":
        _check_image(path, data)
    return Enclosure(clean_text(path.name), kind, data, description)


def _check_image(path: Path, data: bytes) -> None:
    from PIL.JpegImagePlugin import JpegImageFile
    from PIL.PngImagePlugin import PngImageFile

    reader = PngImageFile if data.startswith(_SIGNATURES["png"]) else JpegImageFile
    try:
        with reader(BytesIO(data)) as image:
            if image.width * image.height > limits.IMAGE_PIXELS:
                text = f"Das Bild hat mehr als {limits.IMAGE_PIXELS // 10**6} Megapixel."
                raise file_error(path, text, "Verkleinern Sie es.", "grenze")
            if isinstance(image, JpegImageFile):
                image.draft("L", (64, 64))
                image.load()
            image.verify()
    except (OSError, SyntaxError, ValueError):
        raise file_error(path, "Das Bild ist beschädigt.", _SAVE_AGAIN) from None
