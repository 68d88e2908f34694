"""Draws the comments that a file leaves to the viewer: lines, shapes, highlights and text."""

import re
from collections.abc import Callable, Sequence
from math import atan2, cos, dist, sin

from msgspec.structs import replace
from pypdf.generic import DictionaryObject, StreamObject

from vertragsgen.writers.pdf.annotations import text
from vertragsgen.writers.pdf.annotations.canvas import BLACK, Canvas, Colour, read_border
from vertragsgen.writers.pdf.annotations.entries import (
    Point,
    Rectangle,
    UndrawableError,
    get_entry,
    is_true,
    read_numbers,
    read_points,
    read_rectangle,
    read_string,
)

_CSS_SIZE = re.compile(r"font(?:-size)?\s*:[^;]*?(\d+(?:\.\d+)?)pt")
_CSS_COLOUR = re.compile(r"(?<![-\w])color\s*:\s*#([0-9a-fA-F]{6})")
_NOTE_YELLOW, _NOTE_SIZE = (1, 0.9, 0.3), 20
_FREE_TEXT_SIZE = 10
_NO_PICTURE = "die Datei enthält kein Bild davon"
# The ends of a line that points to the right and stops at the origin (table 176).
_ARROW, _REVERSED = [(-1, 0.5), (0, 0), (-1, -0.5)], [(1, 0.5), (0, 0), (1, -0.5)]
_OPEN_ENDS: dict[str, Sequence[Point]] = {
    "/OpenArrow": _ARROW,
    "/ROpenArrow": _REVERSED,
    "/Butt": [(0, -0.5), (0, 0.5)],
    "/Slash": [(-0.25, -0.43), (0.25, 0.43)],
}
_CLOSED_ENDS: dict[str, Sequence[Point]] = {
    "/ClosedArrow": _ARROW,
    "/RClosedArrow": _REVERSED,
    "/Square": [(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)],
    "/Diamond": [(-0.5, 0), (0, -0.5), (0.5, 0), (0, 0.5)],
    "/Circle": [(cos(step * 0.2618) / 2, sin(step * 0.2618) / 2) for step in range(24)],
}
_END_SIZE = 6
"""The length of an arrowhead, in line widths."""


class MarkupPainter:
    """The painter of one annotation without an appearance stream. It draws in page coordinates."""

    def __init__(self, annotation: DictionaryObject) -> None:
        self._annotation, self._canvas = annotation, Canvas()
        self._box = read_rectangle(get_entry(annotation, "/Rect"))
        self._border = read_border(annotation)
        self._kind = get_entry(annotation, "/Subtype")

    def build_appearance(self, page: Rectangle) -> StreamObject:
        painters: dict[str, Callable[[], None]] = {
            **dict.fromkeys(("/Square", "/Circle", "/Link"), self._draw_shape),
            **dict.fromkeys(("/Polygon", "/PolyLine"), self._draw_polygon),
            **dict.fromkeys(("/Underline", "/StrikeOut", "/Squiggly"), self._draw_text_lines),
            **dict.fromkeys(("/Text", "/FileAttachment", "/Sound"), self._draw_note),
            "/Highlight": self._draw_highlight,
            "/Ink": self._draw_ink,
            "/Line": self._draw_line,
            "/Caret": self._draw_caret,
            "/FreeText": self._draw_free_text,
        }
        if self._kind not in painters:
            raise UndrawableError(_NO_PICTURE)
        if (opacity := get_entry(self._annotation, "/CA")) is not None:
            self._canvas.set_state({"/CA": opacity, "/ca": opacity})
        painters[self._kind]()
        return self._canvas.build_form(page)

    def _read_colour(self, key: str, default: Colour = ()) -> Colour:
        given = get_entry(self._annotation, key)
        return default if given is None else read_numbers(given)

    def _read_points(self, key: str) -> list[Point]:
        points = read_points(get_entry(self._annotation, key))
        if len(points) < 2:
            raise UndrawableError(_NO_PICTURE)
        return points

    def _read_inner_box(self) -> Rectangle:
        left, bottom, right, top = read_numbers(get_entry(self._annotation, "/RD")) or [0] * 4
        box = self._box
        return Rectangle(box.left + left, box.bottom + bottom, box.right - right, box.top - top)

    def _set_colours(self) -> tuple[bool, bool]:
        """Set the colours of the inside and the outline. Return whether each is visible."""
        canvas, border = self._canvas, self._border
        fill = canvas.set_fill(self._read_colour("/IC"))
        return fill, canvas.set_stroke(self._read_colour("/C", BLACK), border.width, border.dashes)

    def _draw_shape(self) -> None:
        canvas, visible = self._canvas, self._set_colours()
        box = self._read_inner_box().inset(self._border.width / 2)
        if self._kind == "/Link" and self._border.style == "/U":
            canvas.trace_line(box.corners[:2])
        else:
            (canvas.trace_ellipse if self._kind == "/Circle" else canvas.trace_rectangle)(box)
        canvas.paint(*visible)

    def _draw_polygon(self) -> None:
        points, (fill, stroke) = self._read_points("/Vertices"), self._set_colours()
        if self._kind == "/Polygon":
            self._canvas.trace_line(points)
            self._canvas.paint(fill, stroke)
        elif stroke:
            self._draw_with_ends(points, fill)

    def _draw_ink(self) -> None:
        strokes = get_entry(self._annotation, "/InkList")
        if not strokes:
            raise UndrawableError(_NO_PICTURE)
        if self._set_colours()[1]:
            self._canvas.add("1 J 1 j")
            for stroke in strokes:
                points = read_points(stroke.get_object())
                self._canvas.trace_line(points * 2 if len(points) == 1 else points)
            self._canvas.add("S")

    def _draw_line(self) -> None:
        canvas, (start, end) = self._canvas, self._read_points("/L")[:2]
        angle, length = atan2(end[1] - start[1], end[0] - start[0]), dist(start, end)
        canvas.add(cos(angle), sin(angle), -sin(angle), cos(angle), *start, "cm")
        offset, beyond = (float(get_entry(self._annotation, key) or 0) for key in ("/LL", "/LLE"))
        fill, stroke = self._set_colours()
        if stroke:
            for x in (0, length) if offset else ():  # The leaders of a dimension line.
                canvas.trace_line([(x, 0), (x, offset + (beyond if offset > 0 else -beyond))])
            self._draw_with_ends([(0, offset), (length, offset)], fill)
        if is_true(get_entry(self._annotation, "/Cap")):
            caption = read_string(get_entry(self._annotation, "/Contents"))
            above = Rectangle(-length, offset, 2 * length, offset + 14)
            style = text.TextStyle(9, self._read_colour("/C", BLACK), alignment=1)
            text.draw_text(canvas, caption, above, style, "line")

    def _draw_with_ends(self, points: list[Point], fill: bool) -> None:
        canvas, given = self._canvas, get_entry(self._annotation, "/LE")
        canvas.trace_line(points)
        canvas.add("S [] 0 d")
        ends = [end.get_object() for end in given] if isinstance(given, list) else [given]
        size = _END_SIZE * self._border.width
        for end, ((x, y), before) in zip(ends, (points[:2], points[:-3:-1]), strict=False):
            if shape := _OPEN_ENDS.get(end) or _CLOSED_ENDS.get(end):
                angle = atan2(y - before[1], x - before[0])
                a, b = size * cos(angle), size * sin(angle)
                canvas.trace_line([(x + a * u - b * v, y + b * u + a * v) for u, v in shape])
                canvas.add("S" if end in _OPEN_ENDS else "b" if fill else "s")

    def _read_quadrilaterals(self) -> list[list[Point]]:
        """Return each marked piece of text: upper left, upper right, lower left, lower right."""
        points = read_points(get_entry(self._annotation, "/QuadPoints"))
        if len(points) < 4:
            points = [self._box.corners[at] for at in (3, 2, 0, 1)]
        pieces = []
        for a, b, c, d in zip(*[iter(points)] * 4, strict=False):
            # The standard goes round from the lower left. Acrobat and most others go in a Z.
            goes_round = (b[0] - a[0]) * (d[0] - c[0]) + (b[1] - a[1]) * (d[1] - c[1]) < 0
            pieces.append([d, c, a, b] if goes_round else [a, b, c, d])
        return pieces

    def _draw_highlight(self) -> None:
        if self._canvas.set_fill(self._read_colour("/C", (1, 1, 0))):
            self._canvas.set_state({"/BM": "/Multiply"})
            for a, b, c, d in self._read_quadrilaterals():
                self._canvas.trace_line([a, b, d, c])
            self._canvas.add("f")

    def _draw_text_lines(self) -> None:
        if not self._canvas.set_stroke(self._read_colour("/C", BLACK), 1):
            return
        for top, _, start, end in self._read_quadrilaterals():
            height = max(dist(top, start), 1)
            heights = [0.5 if self._kind == "/StrikeOut" else 0.06] * 2
            if self._kind == "/Squiggly":
                heights = [0, 0.14] * min(1 + int(dist(start, end) * 3 / height), 1000)
            points = []
            for at, up in enumerate(heights):
                along = at / (len(heights) - 1)
                axes = zip(start, end, top, strict=True)
                x, y = (s + (e - s) * along + (t - s) * up for s, e, t in axes)
                points.append((x, y))
            self._canvas.trace_line(points)
        self._canvas.add("S")

    def _draw_caret(self) -> None:
        box = self._read_inner_box()
        self._canvas.set_fill(self._read_colour("/C", BLACK))
        self._canvas.trace_line([*box.corners[:2], (box.centre[0], box.top)])
        self._canvas.add("f")

    def _draw_note(self) -> None:
        """Draw a slip of paper. Each viewer has icons of its own."""
        canvas, left, top = self._canvas, self._box.left, self._box.top
        slip = Rectangle(left, top - _NOTE_SIZE, left + _NOTE_SIZE, top).inset(1)
        fill = canvas.set_fill(self._read_colour("/C", _NOTE_YELLOW))
        canvas.set_stroke(BLACK, 0.5)
        canvas.trace_rectangle(slip)
        canvas.paint(fill, stroke=True)
        for y in (slip.centre[1] + step for step in (-4, 0, 4)):
            canvas.trace_line([(slip.left + 3, y), (slip.right - 3, y)])
        canvas.add("S")

    def _draw_free_text(self) -> None:
        canvas, annotation, border = self._canvas, self._annotation, self._border
        operators, css = (read_string(get_entry(annotation, key)) for key in ("/DA", "/DS"))
        alignment = int(get_entry(annotation, "/Q") or 0)
        style = text.parse_style(operators, alignment, text.parse_font_name(operators))
        box = self._read_inner_box()
        fill = canvas.set_fill(self._read_colour("/C"))
        stroke = canvas.set_stroke(style.colour, border.width, border.dashes)
        canvas.trace_rectangle(box.inset(border.width / 2))
        canvas.paint(fill, stroke)
        if get_entry(annotation, "/CL"):
            canvas.set_stroke(style.colour, border.width or 1)
            self._draw_with_ends(self._read_points("/CL"), fill)
        size, colour = _CSS_SIZE.search(css), _CSS_COLOUR.search(css)
        style = replace(
            style,
            size=style.size or (float(size[1]) if size else _FREE_TEXT_SIZE),
            colour=[part / 255 for part in bytes.fromhex(colour[1])] if colour else style.colour,
        )
        content = read_string(get_entry(annotation, "/Contents"))
        if not content and get_entry(annotation, "/RC"):
            raise UndrawableError(_NO_PICTURE)
        inside = canvas.turn_into(
            box.inset(border.width), int(get_entry(annotation, "/Rotate") or 0)
        )
        text.draw_text(canvas, content, inside, style, "wrapped")
