import pytest
from msgspec.structs import replace

from tests.writers.pdf import samples as s
from vertragsgen.writers.pdf import PdfWriter

# Left, top, right and bottom in millimetres, as the standard and the services give them.
WINDOWS = {
    "din5008b": (25, 62.7, 105, 90),
    "din5008a": (25, 44.7, 105, 72),
    "epost": (23, 69, 108, 90),
    "pingen": (22, 60, 107.5, 85.5),
}
KEEP_FREE = {
    "epost": [(23, 52, 108, 68), (0, 0, 12, 297)],
    "pingen": [(20, 40, 109.5, 60), (0, 0, 5, 297), (205, 0, 210, 297), (0, 292, 210, 297)],
}
SHORT = ("Xfrau", "Xname", "Xweg", "Xort")
CROWDED = ("Xlang " * 25, "X" * 70, *SHORT)
SLACK = 0.5  # A word's box includes the font's line gap.


@pytest.mark.parametrize("recipient", [SHORT, CROWDED])
@pytest.mark.parametrize("profile", WINDOWS)
def test_the_address_lies_in_the_window_and_nothing_else_does(writer, profile, recipient):
    left, top, right, bottom = WINDOWS[profile]
    boxes = s.word_boxes(writer.write(s.letter(profile, recipient)))
    inside = [
        word
        for word, x0, y0, x1, y1 in boxes
        if left - 0.01 <= x0 and x1 <= right and top - SLACK <= y0 and y1 <= bottom + SLACK
    ]
    assert "".join(inside) == "".join(recipient).replace(" ", "")


@pytest.mark.parametrize("profile", KEEP_FREE)
def test_the_zones_of_the_mailing_service_stay_free(profile):
    footer = (("Eine lange Zeile im Fuß des Briefs",) * 9,) * 4
    writer = PdfWriter(replace(s.LETTERHEAD, footer=footer))
    for word, x0, y0, x1, y1 in s.word_boxes(writer.write(s.letter(profile, CROWDED))):
        for left, top, right, bottom in KEEP_FREE[profile]:
            assert x1 < left or x0 > right or y1 < top or y0 > bottom - SLACK, word


def test_information_block_and_subject_stand_where_din_5008_puts_them(writer):
    corners = {word: (x, y) for word, x, y, *_ in s.word_boxes(writer.write(s.letter("din5008b")))}
    assert corners["Vertragsnummer"] == pytest.approx((125, 50), abs=SLACK)
    assert corners["Liefervertrag"] == pytest.approx((25, 98.5), abs=SLACK)


@pytest.mark.parametrize(
    ("profile", "marks"),
    [
        ("din5008b", [105, 148.5, 210]),
        ("din5008a", [87, 148.5, 192]),
        ("epost", []),
        ("pingen", []),
    ],
)
def test_the_marks_are_those_of_the_profile(writer, profile, marks):
    found = []

    def visit(operator, _operands, matrix, _text_matrix):
        if operator == b"S" and matrix[4] * s.MM < 20:
            found.append(round(297 - matrix[5] * s.MM, 1))

    s.reader(writer.write(s.letter(profile))).pages[0].extract_text(visitor_operand_before=visit)
    assert sorted(found) == marks


def test_a_long_firm_name_is_broken_at_full_size(writer):
    firm = "Xgenossenschaft " * 5
    boxes = s.word_boxes(writer.write(s.letter("din5008b", (firm, *SHORT[2:]))))
    usual = s.word_boxes(writer.write(s.letter("din5008b", SHORT)))
    wide, expected = (
        [box[3] - box[1] for box in found if box[0] == "Xort"] for found in (boxes, usual)
    )
    assert wide == pytest.approx(expected)


def test_an_ordinary_mail_address_stays_on_one_line(writer):
    document, address = s.letter("din5008b"), "vertrag@musterwaerme-nord.example"
    details = (*document.letter.details, ("E-Mail", s.say(address)))
    pdf = writer.write(replace(document, letter=replace(document.letter, details=details)))
    assert [right < 190.1 for word, *_, right, _ in s.word_boxes(pdf) if word == address] == [True]
