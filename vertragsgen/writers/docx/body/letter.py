"""Renders the top of a letter: address field, information block and fold marks."""

from collections.abc import Iterator

from msgspec.structs import replace

from vertragsgen.document.inline import Inlines, plain
from vertragsgen.document.tree import LetterOpening
from vertragsgen.writers import geometry
from vertragsgen.writers.docx import markup
from vertragsgen.writers.docx.body.runs import MUTED, render_runs
from vertragsgen.writers.docx.drawing import anchor_to_page, polyline, text_box
from vertragsgen.writers.docx.markup import GREY, TAB, exact_height, paragraph, run, twips
from vertragsgen.writers.docx.page import Page
from vertragsgen.writers.geometry import Area, LetterGeometry
from vertragsgen.writers.measures import POINT_MM

_CHARACTER_EM = 0.52
_PITCH = 1.17
_LABEL_CHARACTER_MM = 1.65
_OVERFLOW_MM = 8
"""The extra height of a text box, which would hide what does not fit."""


def render_opening(letter: LetterOpening, subject: str, page: Page, numbers: Iterator[int]) -> str:
    """Render the address, fixed to the page, and the details, which push the subject down."""
    layout = geometry.PROFILES[letter.profile]
    size = _fitting_size([letter.sender], layout.sender, 7, 5)
    line = paragraph("Absender", run(letter.sender, markup.font_size(size) * (size < 7)))
    raised = replace(layout.sender, y=layout.sender.y - _OVERFLOW_MM)
    fixed = _fixed_text(next(numbers), raised, "Absender", line, "b")
    address = _render_recipient(letter.recipient, layout.recipient)
    fixed += _fixed_text(next(numbers), layout.recipient, "Anschrift", address, "t")
    fixed += "".join(_render_marks(layout, numbers))
    lead = max(twips(layout.details.y) - page.top, 20)
    height = max(twips(layout.subject_y) - page.top - lead, 20)
    top = paragraph("Abstand", fixed, exact_height(lead))
    return top + _render_details(letter, layout, page, height) + paragraph("Betreff", run(subject))


def _fixed_text(number: int, area: Area, name: str, paragraphs: str, anchor: str) -> str:
    box = replace(area, height=area.height + _OVERFLOW_MM)
    return anchor_to_page(number, box, name, text_box(replace(box, x=0, y=0), paragraphs, anchor))


def _fitting_size(lines: list[str], area: Area, largest: float, smallest: float) -> float:
    """Return the font size in points at which `lines` fit `area`, rounded down to a half."""
    by_width = area.width / (max(map(len, lines), default=0) or 1) / _CHARACTER_EM
    by_height = area.height / (len(lines) or 1) / _PITCH
    return max(int(min(by_width / POINT_MM, by_height / POINT_MM, largest) * 2) / 2, smallest)


def _render_recipient(lines: tuple[Inlines, ...], area: Area) -> str:
    size = _fitting_size([plain(line) for line in lines], area, 10, 7)
    pitch = exact_height(int(size * _PITCH * 20)) * (size < 10)
    drawn = (render_runs(line, False, size, int(area.width), resize=size < 10) for line in lines)
    return "".join(paragraph("Anschrift", line, pitch) for line in drawn) or paragraph("Anschrift")


def _render_marks(layout: LetterGeometry, numbers: Iterator[int]) -> Iterator[str]:
    marks = [(y, geometry.FOLD_MARK_LENGTH, "Falzmarke") for y in layout.folds]
    if layout.hole:
        marks.append((layout.hole, geometry.HOLE_MARK_LENGTH, "Lochmarke"))
    for y, length, name in marks:
        area = Area(geometry.MARK_LEFT, y - 0.5, length, 1)
        stroke = polyline(Area(0, 0, length, 1), [(0, 0.5), (length, 0.5)], GREY, 0.4)
        yield anchor_to_page(next(numbers), area, name, stroke, decorative=True)


def _render_details(letter: LetterOpening, layout: LetterGeometry, page: Page, height: int) -> str:
    left = min(twips(layout.details.x) - page.left, page.text_width - twips(45))
    width = page.text_width - left
    total = markup.millimetres(width)
    longest = max((len(label) for label, _ in letter.details), default=0)
    labels = min(longest * _LABEL_CHARACTER_MM + 2, total / 2)
    lines = "".join(_render_detail(label, value, labels, total) for label, value in letter.details)
    cell = markup.cell(width, lines + paragraph("Abstand"))
    row = markup.row(cell, True, f'<w:trHeight w:val="{height}"/>')
    return markup.table("Anordnung", [width], row, left)


def _render_detail(label: str, value: Inlines, labels: float, total: float) -> str:
    """Render a label and its value. An overlong e-mail address starts right after its label."""
    longest = max(map(len, plain(value).split()), default=0) * _LABEL_CHARACTER_MM
    start = labels if labels + longest <= total else max(total - longest, 0)
    gap = TAB if start > len(label) * _LABEL_CHARACTER_MM else run(" ")
    content = run(label, MUTED) + gap + render_runs(value, False, 8.5, int(total - start))
    return paragraph("Briefangaben", content, markup.indent(start, start))
