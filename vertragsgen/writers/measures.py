"""Estimates the space that text takes. To measure it, Typst would have to set it twice."""

from math import ceil

from msgspec import Struct
from msgspec.structs import replace

from vertragsgen.document.blocks import Contents, Table
from vertragsgen.document.inline import Blank, Inlines, LineBreak, plain
from vertragsgen.writers import geometry

POINT_MM = 25.4 / 72
TEXT_WIDTH = geometry.PAGE_WIDTH - geometry.MARGIN_LEFT - geometry.MARGIN_RIGHT
TEXT_HEIGHT = geometry.PAGE_HEIGHT - geometry.MARGIN_TOP - geometry.MARGIN_BOTTOM
WRITING_GAP = 8
"""The space in points above a table row that has a blank to fill in by hand."""
ROWS_KEPT_TOGETHER = 12
_LONGEST_LABEL = 40
_AVERAGE_EM, _WIDEST_EM = 0.47, 1.05
_LINES_OF_A_CRAMPED_CELL = 3
_SYLLABLE_EMS = 5
_EM_WIDTHS = (
    dict.fromkeys(map(chr, range(0x20, 0x180)), 0.58)
    | dict.fromkeys("ABCDEFGHKLNOPQRSTUVXYZÄÖÜ&w", 0.75)
    | dict.fromkeys("mMW@%ÆŒæœ", 0.95)
    | dict.fromkeys("fijlrtI.,:;!|'-/()[]\xa0", 0.32)
    | dict.fromkeys("€–„“", 0.56)
)


class TextArea(Struct, frozen=True):
    """The width and font size of a line, which decide whether a word must be broken."""

    width_mm: float
    points: float = geometry.BODY.size
    hyphenated: bool = False

    @property
    def ems(self) -> float:
        return self.width_mm / (self.points * POINT_MM)


def has_blank(content: Inlines) -> bool:
    return any(isinstance(inline, Blank) for inline in content)


def is_form_line(line: Inlines) -> bool:
    """Tell whether a line is a short label, a colon and one blank, to be set in two columns."""
    label = plain(line[:-1]).rstrip()
    is_label = label.endswith(":") and len(label) < _LONGEST_LABEL and not has_blank(line[:-1])
    return is_label and has_blank(line[-1:])


def max_ems(text: str) -> float:
    """Return an upper bound for the width of `text` in em, even in bold."""
    return sum(_EM_WIDTHS.get(character, _WIDEST_EM) for character in text)


def fits(word: str, ems: float) -> bool:
    return len(word) * _WIDEST_EM <= ems or max_ems(word) <= ems


def count_lines(content: Inlines, area: TextArea) -> int:
    """Estimate the number of lines that `content` takes, if it is ordinary German."""
    return sum(max(ceil(ems / area.ems), 1) for ems in _line_widths(content, area.points))


def annex_gutter(contents: Contents, width: float = TEXT_WIDTH) -> float:
    """Return the width in millimetres for the annex numbers in a table of contents.

    It is at least a default tab stop, where the titles stand once Word has rebuilt the table.
    """
    ems = max((max_ems(entry.number) for entry in contents.entries if entry.is_annex), default=0)
    return min(max(ems * geometry.BODY.size * POINT_MM + 2, 2 * geometry.GUTTER), width * 0.6)


def size_columns(table: Table, width: float, points: float) -> list[TextArea]:
    """Size the columns by their weights, then adjust them so that numbers and text fit."""
    share = width / sum(column.weight for column in table.columns)
    widths = (share * column.weight - 2 * geometry.CELL_PADDING for column in table.columns)
    rows = [*([table.head] if table.head else []), *(row.cells for row in table.rows)]
    columns = list(zip(*rows, strict=False))
    areas = _fit_syllables(table, columns, [TextArea(inner, points, True) for inner in widths])
    areas = _fit_numbers(table, _fit_long_text(columns, areas) if table.head else areas)
    return _fit_syllables(table, columns, areas)


def _fit_syllables(
    table: Table, columns: list[tuple[Inlines, ...]], areas: list[TextArea]
) -> list[TextArea]:
    """Widen the columns whose words would overflow, at the cost of wide text columns."""
    em = areas[0].points * POINT_MM
    syllable = _SYLLABLE_EMS * em
    lacking, spare = [0.0] * len(areas), [0.0] * len(areas)
    for at, (column, cells, area) in enumerate(zip(table.columns, columns, areas, strict=False)):
        if area.width_mm < syllable:
            widest = max(max_ems(word) for cell in cells for word in plain(cell).split(" "))
            short_by = min(widest * em, syllable) - area.width_mm
            lacking[at] = short_by if short_by > geometry.CELL_PADDING else 0
        elif column.align != "right":
            spare[at] = area.width_mm - syllable
    moved = min(sum(lacking), sum(spare))
    widths = [area.width_mm for area in areas]
    if moved:
        for at in range(len(areas)):
            widths[at] += moved * (lacking[at] / sum(lacking) - spare[at] / sum(spare))
    return [replace(areas[0], width_mm=max(width, 1)) for width in widths]


def _fit_long_text(columns: list[tuple[Inlines, ...]], areas: list[TextArea]) -> list[TextArea]:
    """Move spare width from columns of short entries to columns of long text."""
    points = areas[0].points
    cramped = [
        any(max(_line_widths(cell, points)) > _LINES_OF_A_CRAMPED_CELL * area.ems for cell in cells)
        for cells, area in zip(columns, areas, strict=True)
    ]
    if not any(cramped):
        return areas
    spare = [
        max(area.width_mm - _unwrapped_width(cells, points), 0)
        for cells, area in zip(columns, areas, strict=True)
    ]
    gain = sum(spare) / sum(cramped)
    return [
        replace(area, width_mm=area.width_mm - given + gain * takes)
        for area, given, takes in zip(areas, spare, cramped, strict=True)
    ]


def _fit_numbers(table: Table, areas: list[TextArea]) -> list[TextArea]:
    """Widen right-aligned columns until their numbers fit, at the cost of text columns."""
    lacking, text_width = [0.0] * len(areas), 0.0
    for at, (column, area) in enumerate(zip(table.columns, areas, strict=True)):
        if column.align != "right":
            text_width += area.width_mm
            continue
        words = (word for row in table.rows for word in plain(row.cells[at]).split(" "))
        ems = max((max_ems(word) for word in words if not fits(word, area.ems)), default=area.ems)
        lacking[at] = (ems - area.ems) * area.points * POINT_MM
    if not 0 < sum(lacking) < text_width / 2:
        return areas
    kept = 1 - sum(lacking) / text_width
    return [
        replace(area, width_mm=area.width_mm * (1 if column.align == "right" else kept) + more)
        for column, area, more in zip(table.columns, areas, lacking, strict=True)
    ]


def _unwrapped_width(cells: tuple[Inlines, ...], points: float) -> float:
    if any(map(has_blank, cells)):
        return TEXT_WIDTH
    return max(max_ems(plain(cell)) for cell in cells) * points * POINT_MM + 1


def _line_widths(content: Inlines, points: float) -> list[float]:
    """Estimate the width in em of each stretch between forced line breaks."""
    widths = [0.0]
    for inline in content:
        if isinstance(inline, LineBreak):
            widths.append(0)
        elif isinstance(inline, Blank):
            widths[-1] += inline.width_mm / (points * POINT_MM)
        else:
            widths[-1] += len(getattr(inline, "text", "[]")) * _AVERAGE_EM
    return widths
