"""Renders charts and enclosed files."""

from collections.abc import Iterable, Iterator

from markupsafe import Markup

from vertragsgen.document.blocks import Chart, Enclosure
from vertragsgen.writers.geometry import CHART_HEIGHT, ChartGeometry, lay_out_chart
from vertragsgen.writers.html.markup import data_uri, element
from vertragsgen.writers.measures import TEXT_WIDTH

_NARROW_WIDTH = 72
"""The width in millimetres that holds as many labels as the screen of a small phone."""
_BASELINE = 0.7
"""The place of a label's baseline, as a share of the height of its area."""


def render_chart(chart: Chart) -> Markup:
    """Render a chart as SVG. Its shapes stretch with the page, while its labels keep their size.

    A second set of fewer labels is hidden, for the stylesheet to show on a narrow screen.
    """
    if not chart.points:
        return Markup()
    layout = lay_out_chart(chart, TEXT_WIDTH)
    shapes = element(
        "svg",
        _render_shape("polygon", "area", layout.corners + layout.axis),
        _render_shape("polyline", "axis", layout.axis),
        _render_shape("polyline", "steps", layout.corners),
        viewBox=f"0 {-layout.plot.y} {TEXT_WIDTH} {CHART_HEIGHT}",
        preserveAspectRatio="none",
    )
    narrow = _render_labels(lay_out_chart(chart, _NARROW_WIDTH))
    values = "; ".join(f"ab {point.day_label}: {point.value_label}" for point in chart.points)
    return element(
        "svg",
        element("title", chart.description),
        element("desc", values),
        shapes,
        element("g", *_render_labels(layout), class_="wide"),
        element("g", *narrow, class_="narrow", display="none"),
        role="img",
        text_anchor="middle",
    )


def _render_shape(tag: str, name: str, corners: Iterable[tuple[float, float]]) -> Markup:
    points = " ".join(f"{x:.2f},{y:.2f}" for x, y in corners)
    return element(tag, class_=name, points=points, vector_effect="non-scaling-stroke")


def _render_labels(layout: ChartGeometry) -> Iterator[Markup]:
    for label in layout.labels:
        point = label.point
        for text, area in ((point.value_label, label.value), (point.day_label, label.day)):
            x = (area.x + area.width / 2) / layout.plot.width
            y = (area.y + area.height * _BASELINE) / CHART_HEIGHT
            yield element("text", text, x=f"{x:.2%}", y=f"{y:.2%}")


def render_enclosure(enclosure: Enclosure) -> Markup:
    """Render an image in place, and a PDF as a link that saves it."""
    uri, name = data_uri(enclosure.kind, enclosure.data), enclosure.name
    if enclosure.kind != "pdf":
        return element("img", src=uri, alt=enclosure.description or name)
    # The content decides the kind, so the name may have any suffix.
    name += "" if name.lower().endswith(".pdf") else ".pdf"
    link = element("a", name, href=uri, download=name, title=enclosure.description or None)
    return element("p", "Diese Unterlage liegt als eigene Datei bei: ", link, class_="notice")
