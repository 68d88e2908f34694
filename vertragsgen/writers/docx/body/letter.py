"""The top of a letter: address field, information block and fold marks."""

from collections.abc import Iterator

from msgspec.structs import replace

from vertragsgen.document.inline import Inlines, plain
from vertragsgen.document.tree import LetterOpening
from vertragsgen.writers import geometry
from vertragsgen.writers.docx import markup
from vertragsgen.writers.docx.body.runs import MUTED, runs
from vertragsgen.writers.docx.drawing import on_page, outline, text_box
from vertragsgen.writers.docx.markup import GREY, TAB, exact_height, paragraph, run, twips
from vertragsgen.writers.docx.page import Page
from vertragsgen.writers.geometry import Area, LetterGeometry
from vertragsgen.writers.measures import POINT_MM

_CHARACTER_EM = 0.52
_PITCH = 1.17
_LABEL_CHARACTER_MM = 1.65
_OVERFLOW_MM = 8
"""A text box hides what does not fit, so each is taller than its area."""


def letter_opening(letter: LetterOpening, subject: str, page: Page, numbers: Iterator[int]) -> str:
    """The address is fixed to the page. The information block pushes the subject line down."""
    places = geometry.PROFILES[letter.profile]
    size = _fitting_size([letter.sender], places.sender, 7, 5)
    line = paragraph("Absender", run(letter.sender, markup.font_size(size) * (size < 7)))
    raised = replace(places.sender, y=places.sender.y - _OVERFLOW_MM)
    fixed = _fixed_text(next(numbers), raised, "Absender", line, "b")
    address = _recipient(letter.recipient, places.recipient)
    fixed += _fixed_text(next(numbers), places.recipient, "Anschrift", address, "t")
    fixed += "".join(_marks(places, numbers))
    lead = max(twips(places.details.y) - page.top, 20)
    height = max(twips(places.subject_y) - page.top - lead, 20)
    anchor = paragraph("Abstand", fixed, exact_height(lead))
    return anchor + _details(letter, places, page, height) + paragraph("Betreff", run(subject))


def _fixed_text(number: int, area: Area, name: str, paragraphs: str, anchor: str) -> str:
    box = replace(area, height=area.height + _OVERFLOW_MM)
    return on_page(number, box, name, text_box(replace(box, x=0, y=0), paragraphs, anchor))


def _fitting_size(lines: list[str], area: Area, largest: float, smallest: float) -> float:
    """In points, rounded down to a half."""
    by_width = area.width / (max(map(len, lines), default=0) or 1) / _CHARACTER_EM
    by_height = area.height / (len(lines) or 1) / _PITCH
    return max(int(min(by_width / POINT_MM, by_height / POINT_MM, largest) * 2) / 2, smallest)


def _recipient(lines: tuple[Inlines, ...], area: Area) -> str:
    size = _fitting_size([plain(line) for line in lines], area, 10, 7)
    pitch = exact_height(int(size * _PITCH * 20)) * (size < 10)
    drawn = (runs(line, False, size, int(area.width), resize=size < 10) for line in lines)
    return "".join(paragraph("Anschrift", line, pitch) for line in drawn) or paragraph("Anschrift")


def _marks(places: LetterGeometry, numbers: Iterator[int]) -> Iterator[str]:
    marks = [(y, geometry.FOLD_MARK_LENGTH, "Falzmarke") for y in places.folds]
    if places.hole:
        marks.append((places.hole, geometry.HOLE_MARK_LENGTH, "Lochmarke"))
    for y, length, name in marks:
        area = Area(geometry.MARK_LEFT, y - 0.5, length, 1)
        stroke = outline(Area(0, 0, length, 1), [(0, 0.5), (length, 0.5)], GREY, 0.4)
        yield on_page(next(numbers), area, name, stroke, decorative=True)


def _details(letter: LetterOpening, places: LetterGeometry, page: Page, height: int) -> str:
    left = min(twips(places.details.x) - page.left, page.text_width - twips(45))
    width = page.text_width - left
    room = markup.millimetres(width)
    longest = max((len(label) for label, _ in letter.details), default=0)
    labels = min(longest * _LABEL_CHARACTER_MM + 2, room / 2)
    lines = "".join(_detail(label, value, labels, room) for label, value in letter.details)
    cell = markup.cell(width, lines + paragraph("Abstand"))
    row = markup.row(cell, True, f'<w:trHeight w:val="{height}"/>')
    return markup.table("Anordnung", [width], row, left)


def _detail(label: str, value: Inlines, labels: float, room: float) -> str:
    """An e-mail address that is too long for its column begins right after its label."""
    longest = max(map(len, plain(value).split()), default=0) * _LABEL_CHARACTER_MM
    start = labels if labels + longest <= room else max(room - longest, 0)
    gap = TAB if start > len(label) * _LABEL_CHARACTER_MM else run(" ")
    content = run(label, MUTED) + gap + runs(value, False, 8.5, int(room - start))
    return paragraph("Briefangaben", content, markup.indent(start, start))
