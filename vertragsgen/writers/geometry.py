"""The dimensions that DOCX and PDF share, in millimetres from the top left corner of A4.

The Typst layout receives the public constants and the fields of the classes under these names.
"""

from msgspec import Struct

from vertragsgen.document.blocks import Chart, ChartPoint
from vertragsgen.document.tree import AddressProfile

PAGE_WIDTH, PAGE_HEIGHT = 210, 297
MARGIN_LEFT, MARGIN_RIGHT, MARGIN_TOP, MARGIN_BOTTOM = 25, 20, 26, 25
MARK_LEFT, FOLD_MARK_LENGTH, HOLE_MARK_LENGTH = 5, 4, 6
GUTTER, ITEM_GUTTER, COMPACT_GUTTER = 10, 6, 5.5
"""The width for the number of a paragraph, of a list item, and of either in a statute."""
CELL_PADDING, CELL_PADDING_ABOVE, NOTICE_PADDING = 1.8, 1.0, 2.5


class TextStyle(Struct, frozen=True):
    """A font size with its spacing, in points. `above` and `below` add to the line `pitch`."""

    size: float
    pitch: float
    above: float = 0
    below: float = 0


BODY = TextStyle(9.5, 12, below=4.5)
SMALL = TextStyle(8, 10, below=4)
TABLE = TextStyle(8.5, 10.5, above=5, below=7)
COMPACT = TextStyle(7.5, 9, below=2.5)
HEADINGS = (
    TextStyle(13, 16, 0, 8),
    TextStyle(11, 14, 12, 4),
    TextStyle(10, 12.5, 9, 3),
    TextStyle(9.5, 12, 7, 2),
)
"""The heading styles by level. The first is for the title of an annex."""
COMPACT_HEADING = TextStyle(8, 9.5, 5, 2)


class Area(Struct, frozen=True):
    x: float
    y: float
    width: float
    height: float


LOGO = Area(145, 9, 45, 12)
"""The area of the logo, which keeps its proportions and is aligned to the top right."""


class LetterGeometry(Struct, frozen=True):
    """The positions on the first page of a letter. The defaults are those of DIN 5008 form B."""

    sender: Area
    """The return address: one small line."""
    recipient: Area
    """The address, of up to six lines."""
    details: Area = Area(125, 50, 65, 40)
    """The information block. It may grow downwards, and then moves the subject line."""
    subject_y: float = 98.5
    folds: tuple[float, ...] = ()
    hole: float | None = None


PROFILES: dict[AddressProfile, LetterGeometry] = {
    "din5008b": LetterGeometry(
        sender=Area(25, 57.5, 80, 4),
        recipient=Area(25, 62.7, 80, 27.3),
        folds=(105, 210),
        hole=148.5,
    ),
    "din5008a": LetterGeometry(
        sender=Area(25, 39.5, 80, 4),
        recipient=Area(25, 44.7, 80, 27.3),
        details=Area(125, 32, 65, 40),
        subject_y=80.5,
        folds=(87, 192),
        hole=148.5,
    ),
    "epost": LetterGeometry(
        # The service prints between the two areas, and in the left 12 mm of each page.
        sender=Area(25, 46, 83, 4),
        recipient=Area(25, 69, 83, 21),
    ),
    "pingen": LetterGeometry(
        # The window holds the recipient alone, so the sender stands above the franking zone.
        # That zone reaches from 40 to 60 mm down, and 5 mm at each edge of a page stay empty.
        sender=Area(25, 35, 82.5, 4),
        recipient=Area(25, 60, 82.5, 25.5),
    ),
}


CHART_HEIGHT = 42.0
_LABEL_HEIGHT = 4.5
_CHARACTER_WIDTH = 1.6


class ChartLabel(Struct, frozen=True):
    point: ChartPoint
    value: Area
    day: Area


class ChartGeometry(Struct, frozen=True):
    """A chart's shapes. `corners` and `axis` are relative to `plot`, labels to the whole chart."""

    plot: Area
    corners: tuple[tuple[float, float], ...]
    axis: tuple[tuple[float, float], ...]
    labels: tuple[ChartLabel, ...]


def lay_out_chart(chart: Chart, width: float) -> ChartGeometry:
    """Lay out steps of equal width above an axis at zero. Of labels that touch, keep the later."""
    points = chart.points
    plot = Area(0, _LABEL_HEIGHT, width, CHART_HEIGHT - 2 * _LABEL_HEIGHT - 1)
    values = [float(point.value) for point in points]
    low = min(0, *values)
    span = max(0, *values) - low or 1
    zero, *heights = (plot.height * (1 - (value - low) / span) for value in (0, *values))
    step = width / len(points)
    corners = tuple((step * (at + side), y) for at, y in enumerate(heights) for side in (0, 1))

    longest = max(len(label) for point in points for label in (point.day_label, point.value_label))
    label_width = min(max(step, longest * _CHARACTER_WIDTH + 1), width)
    labels: list[ChartLabel] = []
    for at in reversed(range(len(points))):
        x = min(max(step * (at + 0.5) - label_width / 2, 0), width - label_width)
        if not labels or x + label_width <= labels[0].day.x + 0.01:
            spanned = heights[int(x / step + 0.01) : int((x + label_width) / step + 0.99)]
            above = Area(x, min(spanned, default=heights[at]), label_width, _LABEL_HEIGHT)
            below = Area(x, CHART_HEIGHT - _LABEL_HEIGHT, label_width, _LABEL_HEIGHT)
            labels.insert(0, ChartLabel(points[at], above, below))
    return ChartGeometry(plot, corners, ((width, zero), (0, zero)), tuple(labels))
