"""Collects drawing operators and their resources for one appearance."""

from collections.abc import Sequence
from itertools import count
from typing import Any

from msgspec import Struct
from pypdf.generic import DictionaryObject, StreamObject

from vertragsgen.writers.pdf.annotations.entries import (
    Point,
    Rectangle,
    build_stream_object,
    get_entry,
    read_numbers,
)

Colour = Sequence[float]
"""Grey, RGB or CMYK. Without components it is transparent."""
BLACK = (0.0,)

_COLOUR_OPERATORS = {1: "g", 3: "rg", 4: "k"}
_KAPPA = 0.5523
"""How far the control points of a quarter circle lie from its ends, as a share of the radius."""


class BorderStyle(Struct, frozen=True):
    width: float
    style: str
    dashes: list[float]


def read_border(annotation: DictionaryObject) -> BorderStyle:
    """Read the style of a border or line, from /BS or else the older /Border (12.5.4)."""
    if (given := get_entry(annotation, "/BS")) is not None:
        width, style = get_entry(given, "/W"), get_entry(given, "/S") or "/S"
        dashes = (read_numbers(get_entry(given, "/D")) or [3]) if style == "/D" else []
        return BorderStyle(1 if width is None else float(width), style, dashes)
    older = [item.get_object() for item in get_entry(annotation, "/Border") or ()]
    dashes = read_numbers(older[3]) if older[3:] else []
    return BorderStyle(float(older[2]) if older[2:] else 1, "/S", dashes)


class Canvas:
    def __init__(self) -> None:
        self._lines: list[str] = []
        self.resources: dict[str, dict[str, Any]] = {}

    @property
    def data(self) -> bytes:
        return "\n".join(self._lines).encode()

    def add(self, *tokens: str | float) -> None:
        self._lines.append(" ".join(t if isinstance(t, str) else f"{t:.6f}" for t in tokens))

    def add_resource(self, category: str, value: Any) -> str:
        """Register a font, form or graphics state, and return its name."""
        named = self.resources.setdefault(category, {})
        name = next(n for at in count(len(named)) if (n := f"/Mark{at}") not in named)
        named[name] = value
        return name

    def set_state(self, state: dict[str, Any]) -> None:
        self.add(self.add_resource("/ExtGState", state), "gs")

    def set_fill(self, colour: Colour) -> bool:
        """Set the colour for areas and text. Return False if it is transparent."""
        if operator := _COLOUR_OPERATORS.get(len(colour)):
            self.add(*colour, operator)
        return bool(operator)

    def set_stroke(self, colour: Colour, width: float, dashes: Sequence[float] = ()) -> bool:
        """Set the pen for lines. Return False if they would be invisible."""
        if operator := _COLOUR_OPERATORS.get(len(colour)):
            pattern = dashes if any(dashes) else ()
            self.add(*colour, operator.upper(), width, "w [", *pattern, "] 0 d")
        return bool(operator) and width > 0

    def trace_line(self, points: Sequence[Point]) -> None:
        for at, point in enumerate(points):
            self.add(*point, "l" if at else "m")

    def trace_rectangle(self, box: Rectangle) -> None:
        self.add(box.left, box.bottom, box.width, box.height, "re")

    def trace_ellipse(self, box: Rectangle) -> None:
        (x, y), a, b = box.centre, box.width / 2, box.height / 2
        c, d = a * _KAPPA, b * _KAPPA
        self.add(x + a, y, "m")
        self.add(x + a, y + d, x + c, y + b, x, y + b, "c")
        self.add(x - c, y + b, x - a, y + d, x - a, y, "c")
        self.add(x - a, y - d, x - c, y - b, x, y - b, "c")
        self.add(x + c, y - b, x + a, y - d, x + a, y, "c")

    def paint(self, fill: bool, stroke: bool) -> None:
        """Close the traced path, and fill or outline it."""
        self.add(("b" if stroke else "f") if fill else ("s" if stroke else "n"))

    def turn_into(self, box: Rectangle, degrees: int) -> Rectangle:
        """Move the origin into `box`, turned anticlockwise. Return the box as seen from there."""
        quarter = degrees // 90 % 4
        cos, sin = ((1, 0), (0, 1), (-1, 0), (0, -1))[quarter]
        self.add(cos, sin, -sin, cos, *box.corners[quarter], "cm")
        size = (box.height, box.width) if quarter % 2 else (box.width, box.height)
        return Rectangle(0, 0, *size)

    def build_form(self, box: Rectangle) -> StreamObject:
        entries = {"/Subtype": "/Form", "/BBox": box.edges, "/Resources": self.resources}
        return build_stream_object(self.data, entries)
