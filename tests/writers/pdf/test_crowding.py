"""Text that has little room stays clear of its neighbours."""

from itertools import combinations

import pytest

from tests.writers.pdf import samples as s
from vertragsgen.document import blocks as b
from vertragsgen.document.inline import Blank, Checkbox, Text, cells
from vertragsgen.document.tree import Annex

RIGHT_MARGIN = 190.1


def words_apart(writer, *blocks, annexes=()):
    """The words of the text, once it is seen that none touches another or the margin."""
    pdf = writer.write(s.document(*blocks, annexes=annexes))
    boxes = [box for box in s.word_boxes(pdf) if 24 < box[2] < 272]
    for (one, *a), (other, *z) in combinations(boxes, 2):
        across, down = (min(a[at + 2], z[at + 2]) - max(a[at], z[at]) for at in (0, 1))
        assert across < 0.1 or down < 1.5, (one, other)
    assert max(right for *_, right, _ in boxes) < RIGHT_MARGIN
    return [word for word, *_ in boxes]


@pytest.mark.parametrize("term", ["Beilage", "Vertragsanlage", "Anlage zum Wärmeliefervertrag"])
def test_the_contents_make_room_for_a_long_word_for_annex(writer, term):
    entry = b.ContentsEntry(f"{term}\xa012", "Preisblatt", "a1", is_annex=True)
    assert "Preisblatt" in words_apart(writer, b.Contents("Inhalt", (entry,)))


@pytest.mark.parametrize("weights", [(3, 80, 3), (1, 20, 1), (1, 200, 1)])
@pytest.mark.parametrize("head", [None, cells("Schritt", "Beschreibung", "Pflicht")])
def test_a_narrow_column_is_widened_for_its_words(writer, weights, head):
    row = b.Row(cells("Schluss", s.PROSE * 2, "zwölf"))
    found = words_apart(writer, b.Table(tuple(map(b.Column, weights)), (row,), head))
    assert {"Schluss", "Der", "zwölf"} <= set(found)


def test_a_syllable_is_divided_where_no_column_has_room_to_spare(writer):
    table = b.Table((b.Column(),) * 16, (b.Row(cells(*["Schrumpf"] * 16)),))
    assert sorted("".join(words_apart(writer, table))) == sorted("Schrumpf" * 16)


def test_a_row_of_boxes_goes_on_in_the_next_line(writer):
    boxes = (Checkbox(False),) * 34
    table = b.Table((b.Column(),) * 3, (b.Row((s.say("IBAN"), boxes, s.say("Bank"))),))
    for block, end in ((b.Paragraph(boxes * 2), RIGHT_MARGIN), (table, 25 + 165 * 2 / 3)):
        rows = [box for box in s.word_boxes(writer.write(s.document(block))) if "☐" in box[0]]
        assert sum(len(word) for word, *_ in rows) == (34 if block is table else 68)
        assert max(right for *_, right, _ in rows) < end


def test_a_blank_leaves_room_for_its_unit(writer):
    cell = (Blank(30), Text("\xa0kWh"))
    table = b.Table((b.Column(),) * 6, (b.Row((cell, s.say("Wärme")) * 3),))
    assert "".join(words_apart(writer, table)).count("kWh") == 3


def test_the_form_of_a_party_fits_a_column(writer):
    labels = ("Straße, Hausnummer: ", "PLZ, Ort: ", "Lieferanschrift, falls abweichend: ")
    party = b.Party("zwischen", tuple((Text(label), Blank(95)) for label in labels), s.say("Kunde"))
    annex = Annex(None, "Beiblatt", "a", (b.Parties((party,)),), compact=True)
    boxes = s.word_boxes(writer.write(s.document(annexes=(annex,))))
    tops = {word: top for word, _, top, *_ in boxes}
    assert tops["Lieferanschrift,"] == tops["abweichend:"] > tops["Ort:"] + 3
