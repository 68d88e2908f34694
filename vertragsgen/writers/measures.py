"""How much room text takes, estimated. To measure it, Typst would have to set it twice."""

from math import ceil

from msgspec import Struct
from msgspec.structs import replace

from vertragsgen.document.blocks import Contents, Table
from vertragsgen.document.inline import Blank, Inlines, LineBreak, plain
from vertragsgen.writers import geometry

POINT_MM = 25.4 / 72
TEXT_WIDTH = geometry.PAGE_WIDTH - geometry.MARGIN_LEFT - geometry.MARGIN_RIGHT
TEXT_HEIGHT = geometry.PAGE_HEIGHT - geometry.MARGIN_TOP - geometry.MARGIN_BOTTOM
WRITING_ROOM = 8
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


class Room(Struct, frozen=True):
    """The line that text is set in. It decides whether a word is too long to stay whole."""

    width_mm: float
    points: float = geometry.BODY.size
    hyphenated: bool = False

    @property
    def ems(self) -> float:
        return self.width_mm / (self.points * POINT_MM)


def has_blank(content: Inlines) -> bool:
    return any(isinstance(inline, Blank) for inline in content)


def is_form_line(line: Inlines) -> bool:
    """A short label, a colon and one blank. Such lines of a party stand in two columns."""
    label = plain(line[:-1]).rstrip()
    is_label = label.endswith(":") and len(label) < _LONGEST_LABEL and not has_blank(line[:-1])
    return is_label and has_blank(line[-1:])


def most_ems(text: str) -> float:
    """`text` is no wider than this, even in bold."""
    return sum(_EM_WIDTHS.get(character, _WIDEST_EM) for character in text)


def fits(word: str, ems: float) -> bool:
    return len(word) * _WIDEST_EM <= ems or most_ems(word) <= ems


def line_count(content: Inlines, room: Room) -> int:
    """The lines that `content` takes if it is ordinary German."""
    return sum(max(ceil(ems / room.ems), 1) for ems in _line_widths(content, room.points))


def annex_gutter(contents: Contents, width: float = TEXT_WIDTH) -> float:
    """The room for the annexes' numbers in a list of contents.

    The least is a default tab stop, where the titles also stand once Word has rebuilt the list.
    """
    ems = max((most_ems(entry.number) for entry in contents.entries if entry.is_annex), default=0)
    return min(max(ems * geometry.BODY.size * POINT_MM + 2, 2 * geometry.GUTTER), width * 0.6)


def column_rooms(table: Table, width: float, points: float) -> list[Room]:
    """By the columns' weights, but so that no figure is divided and no text is cramped."""
    share = width / sum(column.weight for column in table.columns)
    widths = (share * column.weight - 2 * geometry.CELL_PADDING for column in table.columns)
    rows = [*([table.head] if table.head else []), *(row.cells for row in table.rows)]
    columns = list(zip(*rows, strict=False))
    rooms = _with_whole_syllables(table, columns, [Room(inner, points, True) for inner in widths])
    rooms = _with_whole_figures(table, _uncramped(columns, rooms) if table.head else rooms)
    return _with_whole_syllables(table, columns, rooms)


def _with_whole_syllables(
    table: Table, columns: list[tuple[Inlines, ...]], rooms: list[Room]
) -> list[Room]:
    """A column whose words would run into the next takes what it lacks from wide ones of text."""
    em = rooms[0].points * POINT_MM
    syllable = _SYLLABLE_EMS * em
    lacking, spare = [0.0] * len(rooms), [0.0] * len(rooms)
    for at, (column, cells, room) in enumerate(zip(table.columns, columns, rooms, strict=False)):
        if room.width_mm < syllable:
            widest = max(most_ems(word) for cell in cells for word in plain(cell).split(" "))
            short_by = min(widest * em, syllable) - room.width_mm
            lacking[at] = short_by if short_by > geometry.CELL_PADDING else 0
        elif column.align != "right":
            spare[at] = room.width_mm - syllable
    moved = min(sum(lacking), sum(spare))
    widths = [room.width_mm for room in rooms]
    if moved:
        for at in range(len(rooms)):
            widths[at] += moved * (lacking[at] / sum(lacking) - spare[at] / sum(spare))
    return [replace(rooms[0], width_mm=max(width, 1)) for width in widths]


def _uncramped(columns: list[tuple[Inlines, ...]], rooms: list[Room]) -> list[Room]:
    """Columns of short entries give way to those of long text."""
    points = rooms[0].points
    cramped = [
        any(max(_line_widths(cell, points)) > _LINES_OF_A_CRAMPED_CELL * room.ems for cell in cells)
        for cells, room in zip(columns, rooms, strict=True)
    ]
    if not any(cramped):
        return rooms
    spare = [
        max(room.width_mm - _needed(cells, points), 0)
        for cells, room in zip(columns, rooms, strict=True)
    ]
    gain = sum(spare) / sum(cramped)
    return [
        replace(room, width_mm=room.width_mm - given + gain * takes)
        for room, given, takes in zip(rooms, spare, cramped, strict=True)
    ]


def _with_whole_figures(table: Table, rooms: list[Room]) -> list[Room]:
    """A column of figures, which is aligned right, takes what it lacks from those of text."""
    lacking, text_width = [0.0] * len(rooms), 0.0
    for at, (column, room) in enumerate(zip(table.columns, rooms, strict=True)):
        if column.align != "right":
            text_width += room.width_mm
            continue
        words = (word for row in table.rows for word in plain(row.cells[at]).split(" "))
        ems = max((most_ems(word) for word in words if not fits(word, room.ems)), default=room.ems)
        lacking[at] = (ems - room.ems) * room.points * POINT_MM
    if not 0 < sum(lacking) < text_width / 2:
        return rooms
    kept = 1 - sum(lacking) / text_width
    return [
        replace(room, width_mm=room.width_mm * (1 if column.align == "right" else kept) + more)
        for column, room, more in zip(table.columns, rooms, lacking, strict=True)
    ]


def _needed(cells: tuple[Inlines, ...], points: float) -> float:
    if any(map(has_blank, cells)):
        return TEXT_WIDTH
    return max(most_ems(plain(cell)) for cell in cells) * points * POINT_MM + 1


def _line_widths(content: Inlines, points: float) -> list[float]:
    """In em, from one forced break to the next."""
    widths = [0.0]
    for inline in content:
        if isinstance(inline, LineBreak):
            widths.append(0)
        elif isinstance(inline, Blank):
            widths[-1] += inline.width_mm / (points * POINT_MM)
        else:
            widths[-1] += len(getattr(inline, "text", "[]")) * _AVERAGE_EM
    return widths
