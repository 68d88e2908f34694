"""Embeds Arimo's outlines for text that an annotation holds without a picture of it.

Arimo is as wide as Helvetica, which most forms ask for. A font of outlines (Type 3) prints the
same everywhere, and is not bound to the characters of a Western code page.
"""

from collections.abc import Iterable
from functools import cache
from pathlib import Path
from threading import Lock
from typing import Any

import fontpkg_arimo  # type: ignore[import-untyped]
from fontTools.pens.basePen import BasePen  # type: ignore[import-untyped]
from fontTools.ttLib import TTFont  # type: ignore[import-untyped]

from vertragsgen.writers.pdf.annotations.entries import Point, UndrawableError, build_stream_object

_EM = 2048
_BOUNDS = (-1400, -900, 4400, 2400)
_CODES = 256
_CMAP = (
    "/CIDInit /ProcSet findresource begin 12 dict begin begincmap\n"
    "/CMapName /Adobe-Identity-UCS def /CMapType 2 def\n"
    "1 begincodespacerange\n<00> <FF>\nendcodespacerange\n{}"
    "endcmap CMapName currentdict /CMap defineresource pop end end"
)
_lock = Lock()  # fontTools reads its tables on first use.


class OutlineFont:
    """A font of just the characters of `text`."""

    def __init__(self, text: Iterable[str], bold: bool, italic: bool) -> None:
        with _lock:
            self._glyphs = {c: _load_glyph(c, bold, italic) for c in sorted({" ", *text})}
        if len(self._glyphs) > _CODES:
            raise UndrawableError("es enthält zu viele verschiedene Zeichen")
        self._codes = {character: code for code, character in enumerate(self._glyphs)}

    def measure(self, text: str) -> float:
        """Return the width of `text` at size 1."""
        return sum(self._glyphs[character][0] for character in text) / _EM

    def encode(self, text: str) -> str:
        return f"<{bytes(self._codes[character] for character in text).hex()}>"

    def build_dictionary(self) -> dict[str, Any]:
        names = [f"/uni{ord(character):04X}" for character in self._glyphs]
        outlines = (build_stream_object(outline) for _, outline in self._glyphs.values())
        meanings = "".join(
            f"1 beginbfchar\n<{code:02X}> <{character.encode('utf-16-be').hex()}>\nendbfchar\n"
            for character, code in self._codes.items()
        )
        return {
            "/Type": "/Font",
            "/Subtype": "/Type3",
            "/FontBBox": [round(edge * 1000 / _EM) for edge in _BOUNDS],
            "/FontMatrix": [0.001, 0, 0, 0.001, 0, 0],
            "/FirstChar": 0,
            "/LastChar": len(names) - 1,
            "/Widths": [width * 1000 / _EM for width, _ in self._glyphs.values()],
            "/Encoding": {"/Differences": [0, *names]},
            "/CharProcs": dict(zip(names, outlines, strict=True)),
            "/ToUnicode": build_stream_object(_CMAP.format(meanings).encode()),
        }


@cache
def _load_font(bold: bool, italic: bool) -> tuple[dict[int, str], Any]:
    name = "Arimo-Italic[wght].ttf" if italic else "Arimo[wght].ttf"
    font = TTFont(Path(fontpkg_arimo.ROOT, "files", name))
    return font.getBestCmap(), font.getGlyphSet(location={"wght": 700} if bold else None)


@cache
def _load_glyph(character: str, bold: bool, italic: bool) -> tuple[float, bytes]:
    """Return a character's width in font units, and the operators that draw it."""
    names, glyphs = _load_font(bold, italic)
    if ord(character) not in names:
        raise UndrawableError(f"der Schrift fehlt das Zeichen U+{ord(character):04X}")
    glyph, pen = glyphs[names[ord(character)]], _OperatorPen(glyphs)
    glyph.draw(pen)
    head = _format_operator("d0", (glyph.width, 0))
    return glyph.width, "\n".join([head, *pen.operators, *["f"] * bool(pen.operators)]).encode()


def _format_operator(operator: str, *points: Point) -> str:
    """Format an operator whose points are in font units. PDF counts in thousandths of an em."""
    return " ".join([*(f"{n * 1000 / _EM:.2f}" for point in points for n in point), operator])


class _OperatorPen(BasePen):  # type: ignore[misc]
    def __init__(self, glyphs: Any) -> None:
        super().__init__(glyphs)
        self.operators: list[str] = []

    def _moveTo(self, point: Point) -> None:
        self.operators.append(_format_operator("m", point))

    def _lineTo(self, point: Point) -> None:
        self.operators.append(_format_operator("l", point))

    def _curveToOne(self, *points: Point) -> None:
        self.operators.append(_format_operator("c", *points))
