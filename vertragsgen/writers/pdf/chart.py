"""Where the steps of a chart lie, and which of them have room for a label."""

from vertragsgen.document.blocks import ChartPoint
from vertragsgen.writers.pdf.inlines import Json

_CHARACTER_MM = 1.6
_LOWEST_STEP = 0.3


def chart_points(points: tuple[ChartPoint, ...], width_mm: float) -> list[Json]:
    """`x` and `y` run from 0 to 1. The first and the last point always have their labels."""
    longest = max(len(label) for point in points for label in (point.day_label, point.value_label))
    label_width = min((longest * _CHARACTER_MM + 2) / width_mm, 0.5)
    last_x = 1 - max(label_width, 1 / len(points))
    days = max((points[-1].day - points[0].day).days, 1)
    xs = [(point.day - points[0].day).days / days * last_x for point in points]
    low, high = min(point.value for point in points), max(point.value for point in points)
    shares = [float((point.value - low) / (high - low)) if high > low else 0.5 for point in points]
    ys = [_LOWEST_STEP + share * (1 - _LOWEST_STEP) for share in shares]

    placed: list[Json] = []
    free_from = 0.0
    for point, x, y in zip(points, xs, ys, strict=True):
        at_an_end = point is points[0] or point is points[-1]
        labelled = at_an_end or free_from <= x <= last_x - label_width
        free_from = x + label_width if labelled else free_from
        below_label = (high for at, high in zip(xs, ys, strict=True) if x <= at < x + label_width)
        placed.append(
            {
                "x": x,
                "y": y,
                "label-y": max(below_label),
                "labelled": labelled,
                "day": point.day_label,
                "value": point.value_label,
            }
        )
    return placed
