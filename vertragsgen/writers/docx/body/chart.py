"""A price over time, as shapes: sharp in print, and its labels stay text."""

from vertragsgen.document.blocks import Chart
from vertragsgen.writers.docx.drawing import group, outline, text_box
from vertragsgen.writers.docx.markup import GREY, RULE_GREY, paragraph, run
from vertragsgen.writers.docx.styles import tint
from vertragsgen.writers.geometry import Area

_HEIGHT = 42.0
_LABEL_HEIGHT = 4.5
_CHARACTER_MM = 1.6
_CENTRED = '<w:jc w:val="center"/>'


def chart_drawing(chart: Chart, number: int, width: float, colour: str) -> str:
    """Each value is a step of the same width, on an axis that begins at zero."""
    points = chart.points
    plot = Area(0, _LABEL_HEIGHT, width, _HEIGHT - 2 * _LABEL_HEIGHT - 1)
    low = min(0.0, *(float(point.value) for point in points))
    span = max(0.0, *(float(point.value) for point in points)) - low or 1
    step = width / len(points)
    heights = [plot.height * (1 - (float(point.value) - low) / span) for point in points]
    corners = [(step * (at + side), y) for at, y in enumerate(heights) for side in (0, 1)]
    axis = [(width, plot.height * (1 + low / span)), (0.0, plot.height * (1 + low / span))]
    shapes = [
        outline(plot, corners + axis, tint(colour)),
        outline(plot, axis, RULE_GREY, 0.5),
        outline(plot, corners, colour, 1.5),
    ]

    longest = max(len(label) for point in points for label in (point.day_label, point.value_label))
    label_width = min(max(step, longest * _CHARACTER_MM + 1), width)
    free_up_to = width
    labels: list[str] = []
    # Where labels would touch, the later ones win.
    for at in reversed(range(len(points))):
        x = min(max(step * (at + 0.5) - label_width / 2, 0), width - label_width)
        if x + label_width <= free_up_to + 0.01:
            free_up_to = x
            neighbours = heights[int(x / step + 0.01) : int((x + label_width) / step + 0.99)]
            above = Area(x, min(neighbours, default=heights[at]), label_width, _LABEL_HEIGHT)
            below = Area(x, _HEIGHT - _LABEL_HEIGHT, label_width, _LABEL_HEIGHT)
            day = run(points[at].day_label, f'<w:color w:val="{GREY}"/>')
            labels[:0] = (_label(above, run(points[at].value_label)), _label(below, day))
    return group(number, Area(0, 0, width, _HEIGHT), chart.description, "".join(shapes + labels))


def _label(box: Area, content: str) -> str:
    return text_box(box, paragraph("Diagrammtext", content, _CENTRED))
