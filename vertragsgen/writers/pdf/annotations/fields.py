"""Draws the form fields that a file leaves to the viewer: their boxes, values and ticks."""

import re
from collections.abc import Iterator, Sequence
from math import cos, pi, sin
from typing import Any

from msgspec.structs import replace
from pypdf import PageObject
from pypdf.generic import DictionaryObject, NameObject, StreamObject

from vertragsgen.writers.pdf.annotations import text
from vertragsgen.writers.pdf.annotations.canvas import Canvas, read_border
from vertragsgen.writers.pdf.annotations.entries import (
    Point,
    Rectangle,
    UndrawableError,
    build_object,
    get_entry,
    get_inherited,
    is_true,
    read_numbers,
    read_rectangle,
    read_string,
)
from vertragsgen.writers.pdf.annotations.selection import find_appearance, find_state

# Field flags, from tables 226, 228 and 230.
_MULTILINE, _PASSWORD, _RADIO, _PUSH_BUTTON, _COMBO, _COMB = (
    1 << bit for bit in (12, 13, 15, 16, 17, 24)
)
_DRAWS_IMAGE, _PATH_SEGMENT = re.compile(rb"\s(?:Do|ID)\b"), re.compile(rb"\s(?:re|l|c)\b")
_MAX_BORDER_SEGMENTS = 60
_SELECTED = (0.6, 0.75, 0.85)
_LIST_SIZE = 12
# Shapes within a square from -1 to 1, by the character that stands for them in ZapfDingbats.
_TICK = [(-1, 0), (-0.75, 0.2), (-0.35, -0.4), (0.75, 1), (1, 0.8), (-0.35, -0.95)]
_CROSS = [(0, 0.25), (0.75, 1), (1, 0.75), (0.25, 0), (1, -0.75), (0.75, -1)]
_SYMBOLS: dict[str, Sequence[Point]] = {
    **dict.fromkeys("5678", _CROSS + [(-x, -y) for x, y in _CROSS]),
    "n": [(-0.8, -0.8), (0.8, -0.8), (0.8, 0.8), (-0.8, 0.8)],
    "u": [(0, -1), (1, 0), (0, 1), (-1, 0)],
    "H": [(r * sin(n * pi / 5), r * cos(n * pi / 5)) for n, r in enumerate([1, 0.4] * 5)],
}


def _holds_drawing(picture: StreamObject) -> bool:
    """Tell whether a picture has more than a border and text, such as a barcode or outlines."""
    data = picture.get_data()
    return (
        bool(_DRAWS_IMAGE.search(data)) or len(_PATH_SEGMENT.findall(data)) > _MAX_BORDER_SEGMENTS
    )


class FieldPainter:
    """The painter of one widget. `form` is the file's /AcroForm, which holds the defaults."""

    def __init__(self, widget: DictionaryObject, form: Any) -> None:
        self._widget, self._form = widget, form
        self._kind = get_inherited(widget, "/FT")
        self._flags = int(get_inherited(widget, "/Ff") or 0)
        self._canvas = Canvas()

    def build_appearances(self) -> Iterator[StreamObject]:
        """Yield what shows the field, from back to front. The file's own picture is preferred."""
        stored = find_appearance(self._widget)
        is_redrawn = is_true(get_entry(self._form, "/NeedAppearances"))
        if stored is not None and not self._shows_value(stored, is_redrawn):
            stored = None
        if stored is None or is_redrawn:
            box = read_rectangle(get_entry(self._widget, "/Rect"))
            turn = int(get_entry(self._widget, "/MK", "/R") or 0)
            inside = self._draw_box(self._canvas.turn_into(box, turn))
            if stored is None:
                self._draw_value(inside)
            yield self._canvas.build_form(box)
        if stored is not None:
            yield stored

    def _shows_value(self, stored: StreamObject, may_be_stale: bool) -> bool:
        if self._kind not in ("/Tx", "/Ch"):
            return True
        values = ["".join(value.split()) for value in self._read_values()]
        is_trusted = not may_be_stale or self._is_barcode
        if is_trusted and (not any(values) or _holds_drawing(stored)):
            return True
        shown = "".join(self._extract_text(stored).split())
        if is_trusted or not any(values):
            return bool(shown) == any(values)
        if get_entry(get_inherited(self._widget, "/AA"), "/F") is not None:
            # A script has formatted the value, as 1234.5 to "1.234,50 €".
            digits, wanted = (re.sub(r"\D", "", each) for each in (shown, values[0]))
            if wanted and digits.strip("0") == wanted.strip("0"):
                return True
        return not self._is_list and shown == "".join(values)

    def _extract_text(self, stored: StreamObject) -> str:
        page = PageObject()
        resources = get_entry(stored, "/Resources") or get_entry(self._form, "/DR") or {}
        page[NameObject("/Resources")] = build_object(resources)
        page[NameObject("/Contents")] = stored
        try:
            return page.extract_text()
        except Exception:  # A picture that cannot be read is drawn anew.
            return ""

    @property
    def _is_barcode(self) -> bool:
        return get_entry(self._widget, "/PMD") is not None

    @property
    def _is_list(self) -> bool:
        return self._kind == "/Ch" and not self._flags & _COMBO

    def _read_options(self) -> list[tuple[str, str]]:
        """Return the stored value and the label of each choice."""
        options = (option.get_object() for option in get_inherited(self._widget, "/Opt") or ())
        pairs = (option if isinstance(option, list) else [option] for option in options)
        return [(read_string(p[0].get_object()), read_string(p[-1].get_object())) for p in pairs]

    def _read_values(self) -> list[str]:
        """Return the field's text, or the labels of what is chosen."""
        value = get_inherited(self._widget, "/V")
        items = [item.get_object() for item in value] if isinstance(value, list) else [value]
        values = [f"{v}" if isinstance(v, int | float) else read_string(v) for v in items]
        if self._kind == "/Tx":
            return ["*" * len(each) for each in values] if self._flags & _PASSWORD else values
        labels = dict(self._read_options())
        return [labels.get(each, each) for each in values]

    def _read_style(self) -> text.TextStyle:
        def look_up(key: str) -> Any:
            own = get_inherited(self._widget, key)
            return get_entry(self._form, key) if own is None else own

        operators = read_string(look_up("/DA"))
        name = text.parse_font_name(operators)
        face = get_entry(self._form, "/DR", "/Font", name, "/BaseFont") or name
        return text.parse_style(operators, int(look_up("/Q") or 0), face)

    def _draw_box(self, box: Rectangle) -> Rectangle:
        """Draw background and border, and return the room within them."""
        canvas, border = self._canvas, read_border(self._widget)
        is_round = self._kind == "/Btn" and self._flags & _RADIO and self._read_symbol() == "l"
        if is_round:
            box = Rectangle.around([box.centre]).inset(-min(box.width, box.height) / 2)
        trace = canvas.trace_ellipse if is_round else canvas.trace_rectangle
        if canvas.set_fill(read_numbers(get_entry(self._widget, "/MK", "/BG"))):
            trace(box)
            canvas.add("f")
        colour = read_numbers(get_entry(self._widget, "/MK", "/BC"))
        if not canvas.set_stroke(colour, border.width, border.dashes):
            return box
        middle = box.inset(border.width / 2)
        if border.style == "/U":
            canvas.trace_line([(box.left, middle.bottom), (box.right, middle.bottom)])
        else:
            trace(middle)
            cells = self._count_cells()
            for x in (box.width * cell / cells for cell in range(1, cells)):
                canvas.trace_line([(x, box.bottom), (x, box.top)])
        canvas.add("S")
        return box.inset(border.width)

    def _count_cells(self) -> int:
        """Return the number of cells of a comb field, or 0 for any other."""
        is_comb = self._kind == "/Tx" and self._flags & (_COMB | _MULTILINE) == _COMB
        cells = int(get_inherited(self._widget, "/MaxLen") or 0) if is_comb else 0
        # Cells narrower than a point would be one dark bar.
        box = read_rectangle(get_entry(self._widget, "/Rect"))
        return cells if 0 < cells <= max(box.width, box.height) else 0

    def _draw_value(self, box: Rectangle) -> None:
        canvas, style = self._canvas, self._read_style()
        if self._is_barcode and any(self._read_values()):
            raise UndrawableError("die Datei enthält kein Bild seines Strichcodes")
        if self._kind == "/Btn" and self._flags & _PUSH_BUTTON:
            caption = read_string(get_entry(self._widget, "/MK", "/CA"))
            text.draw_text(canvas, caption, box, replace(style, alignment=1), "line")
        elif self._kind == "/Btn":
            self._draw_symbol(box, style)
        elif self._is_list:
            self._draw_list(box, style)
        elif self._kind != "/Sig" and (value := " ".join(self._read_values())).strip():
            if len(value) <= (cells := self._count_cells()):
                text.draw_comb(canvas, value, box, style, cells)
            else:
                layout: text.TextLayout = "wrapped" if self._flags & _MULTILINE else "line"
                text.draw_text(canvas, value, box, style, layout)

    def _read_symbol(self) -> str:
        usual = "l" if self._flags & _RADIO else "4"
        return read_string(get_entry(self._widget, "/MK", "/CA")) or usual

    def _draw_symbol(self, box: Rectangle, style: text.TextStyle) -> None:
        state = find_state(self._widget)
        if state == "/Off":
            return
        if self._flags & _RADIO and get_entry(self._widget, "/AS") is None:
            raise UndrawableError("es ist unklar, was gewählt ist")
        canvas, symbol = self._canvas, self._read_symbol()
        (x, y), radius = (
            box.centre,
            0.35 * min(box.width, box.height, 1.2 * style.size or box.width),
        )
        canvas.set_fill(style.colour)
        if symbol == "l":
            canvas.trace_ellipse(Rectangle(x, y, x, y).inset(-0.8 * radius))
        else:
            shape = _SYMBOLS.get(symbol, _TICK)
            canvas.trace_line([(x + dx * radius, y + dy * radius) for dx, dy in shape])
        canvas.add("f")

    def _draw_list(self, box: Rectangle, style: text.TextStyle) -> None:
        """Draw the rows that fit, scrolled so that what is chosen is among them."""
        style = replace(style, size=style.size or _LIST_SIZE)
        chosen = [value for value in self._read_values() if value]
        labels = [label for _, label in self._read_options()]
        labels += [value for value in chosen if value not in labels]
        pitch = min(style.size * text.LINE_PITCH, box.height)
        count = int(box.height / pitch) if pitch > 0 else 0
        first = int(get_inherited(self._widget, "/TI") or 0)
        if not {*chosen} <= {*labels[first : first + count]}:
            first = min(map(labels.index, chosen))
        if not {*chosen} <= {*labels[first : first + count]}:
            raise UndrawableError("die Auswahl passt nicht hinein")
        for at, label in enumerate(labels[first : first + count]):
            row = Rectangle(box.left, box.top - (at + 1) * pitch, box.right, box.top - at * pitch)
            if label in chosen:
                self._canvas.set_fill(_SELECTED)
                self._canvas.trace_rectangle(row)
                self._canvas.add("f")
            text.draw_text(self._canvas, label, row, style, "line")
