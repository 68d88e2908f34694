"""A price over time, as shapes: sharp in print, and its labels stay text."""

from vertragsgen.document.blocks import Chart
from vertragsgen.writers.docx.body.runs import MUTED
from vertragsgen.writers.docx.drawing import group, outline, text_box
from vertragsgen.writers.docx.markup import RULE_GREY, paragraph, run
from vertragsgen.writers.docx.styles import tint
from vertragsgen.writers.geometry import CHART_HEIGHT, Area, chart_geometry


def chart_drawing(chart: Chart, number: int, width: float, colour: str) -> str:
    shape = chart_geometry(chart, width)
    shapes = [
        outline(shape.plot, shape.corners + shape.axis, tint(colour)),
        outline(shape.plot, shape.axis, RULE_GREY, 0.5),
        outline(shape.plot, shape.corners, colour, 1.5),
    ]
    for label in shape.labels:
        value, day = run(label.point.value_label), run(label.point.day_label, MUTED)
        shapes.append(text_box(label.value, paragraph("Diagrammtext", value)))
        shapes.append(text_box(label.day, paragraph("Diagrammtext", day)))
    return group(number, Area(0, 0, width, CHART_HEIGHT), chart.description, "".join(shapes))
