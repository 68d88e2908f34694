"""Sets the text of a form field or a text comment into its box."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import Literal

from msgspec import Struct

from vertragsgen.writers.pdf.annotations.canvas import BLACK, Canvas, Colour
from vertragsgen.writers.pdf.annotations.entries import Rectangle, UndrawableError
from vertragsgen.writers.pdf.annotations.font import OutlineFont

_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)"
_FONT = re.compile(rf"(/[^\s/]+)\s+({_NUMBER})\s+Tf")
_FILL = re.compile(rf"((?:{_NUMBER}\s+){{1,4}})(?:g|rg|k)\b")
_BOLD, _ITALIC = re.compile("Bold|^/..B[oI]$"), re.compile("Italic|Oblique|^/..(It|Ob|BI)$")
# Shares of the type size: the distance of lines, and how far letters reach above and below one.
LINE_PITCH, _ASCENT, _DESCENT = 1.15, 0.8, 0.2
_PADDING, _USUAL_SIZE, _MIN_SIZE, _SHRINK = 2, 12, 4, 0.97

TextLayout = Literal["line", "wrapped"]


class TextStyle(Struct, frozen=True):
    size: float = 0
    """The size in points, or 0 for as large as fits."""
    colour: Colour = BLACK
    alignment: int = 0
    """0 is left, 1 centred and 2 right."""
    bold: bool = False
    italic: bool = False


def parse_font_name(default_appearance: str) -> str:
    fonts = _FONT.findall(default_appearance)
    return fonts[-1][0] if fonts else ""


def parse_style(default_appearance: str, alignment: int, face: str) -> TextStyle:
    """Read size and colour from the operators in /DA, and the weight from the font's name."""
    fonts, fills = _FONT.findall(default_appearance), _FILL.findall(default_appearance)
    size = abs(float(fonts[-1][1])) if fonts else 0
    colour = [float(number) for number in fills[-1].split()] if fills else BLACK
    return TextStyle(size, colour, alignment, bool(_BOLD.search(face)), bool(_ITALIC.search(face)))


def draw_text(
    canvas: Canvas, text: str, box: Rectangle, style: TextStyle, layout: TextLayout
) -> None:
    """Draw `text` in one line or wrapped. It shrinks where a viewer would cut it."""
    paragraphs = _split_lines(text.rstrip())
    if not any(paragraphs):
        return
    paragraphs = [" ".join(paragraphs)] if layout == "line" else paragraphs
    font = OutlineFont("".join(paragraphs), style.bold, style.italic)
    room = box.width - 2 * _PADDING
    size = style.size or (
        max(box.height - _PADDING, _MIN_SIZE) if layout == "line" else _USUAL_SIZE
    )
    smallest = min(size, _MIN_SIZE)
    while True:
        lines = paragraphs
        if layout == "wrapped":
            lines = [line for each in paragraphs for line in _wrap(each, font, room / size)]
        is_too_high = len(lines) > 1 and len(lines) * LINE_PITCH * size > box.height
        if not is_too_high and max(map(font.measure, lines)) * size <= room + _PADDING / 2:
            break
        if (size := size * _SHRINK) < smallest:
            raise UndrawableError("sein Text passt nicht hinein")
    baseline = _centre_baseline(box, size)
    if layout != "line":
        baseline = max(baseline, box.top - size * (LINE_PITCH - _DESCENT))
    placed = []
    for at, line in enumerate(lines):
        x = box.left + _PADDING + (room - font.measure(line) * size) * style.alignment / 2
        placed.append((x, baseline - at * size * LINE_PITCH, line))
    _show(canvas, font, size, style.colour, placed)


def draw_comb(canvas: Canvas, text: str, box: Rectangle, style: TextStyle, cells: int) -> None:
    """Draw each character in the middle of a cell of its own, as for an IBAN."""
    text = " ".join(_split_lines(text))
    font, pitch = OutlineFont(text, style.bold, style.italic), box.width / cells
    size = style.size or min(box.height - _PADDING, pitch)
    first, baseline = (cells - len(text)) * style.alignment // 2, _centre_baseline(box, size)
    placed = [
        (box.left + (at + 0.5) * pitch - font.measure(character) * size / 2, baseline, character)
        for at, character in enumerate(text, first)
    ]
    _show(canvas, font, size, style.colour, placed)


def _split_lines(text: str) -> list[str]:
    return unicodedata.normalize("NFC", text).replace("\t", " ").replace("\ufeff", "").splitlines()


def _centre_baseline(box: Rectangle, size: float) -> float:
    return box.centre[1] - size * (_ASCENT - _DESCENT) / 2


def _wrap(paragraph: str, font: OutlineFont, room: float) -> Iterator[str]:
    line, *words = paragraph.split(" ")
    for word in words:
        if font.measure(f"{line} {word}") > room:
            yield line
            line = word
        else:
            line += f" {word}"
    yield line


def _show(
    canvas: Canvas,
    font: OutlineFont,
    size: float,
    colour: Colour,
    placed: Sequence[tuple[float, float, str]],
) -> None:
    canvas.set_fill(colour)
    canvas.add("BT", canvas.add_resource("/Font", font.build_dictionary()), size, "Tf")
    for x, y, text in placed:
        canvas.add("1 0 0 1", x, y, "Tm", font.encode(text), "Tj")
    canvas.add("ET")
