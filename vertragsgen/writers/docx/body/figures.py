"""Renders charts and enclosed pictures."""

from itertools import count

from vertragsgen.document.blocks import Chart, Enclosure
from vertragsgen.writers.docx import drawing
from vertragsgen.writers.docx.body.runs import MUTED
from vertragsgen.writers.docx.drawing import polyline, text_box
from vertragsgen.writers.docx.markup import RULE_GREY, millimetres, paragraph, run
from vertragsgen.writers.docx.page import Page
from vertragsgen.writers.docx.styles import tint
from vertragsgen.writers.geometry import CHART_HEIGHT, Area, lay_out_chart

_ANNEX_TITLE_MM = 40
"""The height that a picture leaves for what precedes it on its page."""


class FigureRenderer:
    """The renderer of one document's charts and pictures, each as a run."""

    def __init__(self, page: Page, colour: str) -> None:
        self.media: list[tuple[str, str, bytes]] = []
        """The relationship id, file name and data of each picture drawn."""
        self.numbers = count(9001)
        """The ids for the body's drawings, far above those in a letterhead."""
        self._height = millimetres(page.text_height) - _ANNEX_TITLE_MM
        self._colour = colour

    def render_picture(self, enclosure: Enclosure, width: float) -> str:
        data, box = drawing.fit_picture(enclosure.data, width, self._height, False)
        number = next(self.numbers)
        link, description = f"anlage{number}", enclosure.description or enclosure.name
        self.media.append((link, f"media/{link}.{enclosure.kind}", data))
        return f"<w:r>{drawing.render_picture(number, link, box, description)}</w:r>"

    def render_chart(self, chart: Chart, width: float) -> str:
        """Render a chart as shapes, so that it prints sharply and its labels stay text."""
        shape = lay_out_chart(chart, width)
        shapes = [
            polyline(shape.plot, shape.corners + shape.axis, tint(self._colour)),
            polyline(shape.plot, shape.axis, RULE_GREY, 0.5),
            polyline(shape.plot, shape.corners, self._colour, 1.5),
        ]
        for label in shape.labels:
            value, day = run(label.point.value_label), run(label.point.day_label, MUTED)
            shapes.append(text_box(label.value, paragraph("Diagrammtext", value)))
            shapes.append(text_box(label.day, paragraph("Diagrammtext", day)))
        box = Area(0, 0, width, CHART_HEIGHT)
        return drawing.render_group(next(self.numbers), box, chart.description, "".join(shapes))
