import re
from itertools import pairwise

import pytest

from tests.writers.pdf import samples as s
from vertragsgen.document import blocks as b
from vertragsgen.writers.pdf import Pdf


def filler(count):
    return [s.paragraph("Zeile")] * count


def page_with(pdf, words):
    return next(index for index, text in enumerate(s.page_texts(pdf)) if words in text)


def test_each_page_is_numbered_and_all_but_the_first_have_the_running_title(writer):
    pdf = writer.write(s.contract())
    texts = s.page_texts(pdf)
    assert len(texts) == pdf.pages > 5
    for number, text in enumerate(texts, 1):
        assert f"Seite {number} von {len(texts)}" in text
        assert ("Vertrag WLV-1 ·" in text) == (number > 1)


def test_the_contents_and_bookmarks_lead_to_the_headings(writer):
    pdf = writer.write(s.contract(sections=6))
    texts, reader = s.page_texts(pdf), s.reader(pdf)
    listed = re.findall(r"(Abschnitt \d|Beiblatt [A-D]) ?(\d+?)(?= |Seite)", texts[0])
    assert len(listed) == 10
    marks = [mark for mark in reader.outline if not isinstance(mark, list)]
    for title, page in listed:
        assert title in texts[int(page) - 1]
        (mark,) = (mark for mark in marks if mark.title.endswith(title))
        assert reader.get_destination_page_number(mark) == int(page) - 1


def test_annexes_line_up_in_the_contents_however_short_their_numbers(writer):
    rows = (("1", "Satz", False), ("", "Vorwort", True), ("A 1", "Plan", True))
    entries = tuple(b.ContentsEntry(number, title, "s1", annex) for number, title, annex in rows)
    boxes = s.word_boxes(writer.write(s.document(b.Contents("Inhalt", entries))))
    lefts = {word: round(left) for word, left, *_ in boxes}
    assert [lefts[title] for _, title, _ in rows] == [35, 45, 45]


def test_a_reference_is_a_link_to_its_paragraph(writer):
    blocks = (*s.section(2, "N"), b.PageBreak(), *s.section(1, "N"))
    pdf = writer.write(s.document(*blocks))
    reader = s.reader(pdf)
    (link,) = (annotation.get_object() for annotation in reader.pages[0]["/Annots"])
    target = reader.named_destinations[link["/Dest"]]
    (top,) = (top for word, left, top, *_ in s.word_boxes(pdf) if word == "1.1" and left < 26)
    assert reader.get_destination_page_number(target) == 1
    assert top - 6 < 297 - target.top * s.MM <= top + 0.5
    assert "/A" not in link


def test_text_that_reads_like_a_link_of_the_file_stays_as_it_is(writer):
    text = "<</Type/Annot/Subtype/Link/X/A<</Type/Action/S/URI/URI(#p1)>>/Contents(#p1)>>"
    reader = s.reader(writer.write(s.document(b.Heading(1, s.say(text)))))
    assert reader.outline[0].title == text


@pytest.mark.parametrize("lines", range(36, 44, 2))
def test_a_formula_stays_with_its_legend_and_a_last_line_with_what_precedes_it(writer, lines):
    legend = s.table(*[("Legende", "1")] * 3, head="AB")
    pdf = writer.write(s.document(*filler(lines), s.formula(2), legend))
    assert page_with(pdf, "12,34") == page_with(pdf, "Legende")
    pdf = writer.write(s.document(*filler(lines + 2), s.paragraph("Dank"), s.paragraph("Gruß")))
    assert page_with(pdf, "Dank") == page_with(pdf, "Gruß")


@pytest.mark.parametrize("paragraphs", range(16, 22))
def test_no_annex_spills_a_few_lines_onto_another_page(writer, paragraphs):
    annex = s.annex(1, *[s.paragraph(s.PROSE)] * paragraphs)
    pdf = writer.write(s.document(s.paragraph("Text"), annexes=(annex,)))
    assert s.page_texts(pdf)[-1].count("Der Lieferant") > 2


def test_columns_of_short_entries_give_way_to_cramped_text(writer):
    columns = (b.Column(), b.Column(), b.Column(1, "right"))
    row = b.Row((s.say("AP"), s.say(s.PROSE * 2), s.say("12,34")))
    table = b.Table(columns, (row,), tuple(map(s.say, "ABC")))
    lefts = {word: left for word, left, *_ in s.word_boxes(writer.write(s.document(table)))}
    assert lefts["B"] < 40
    assert lefts["12,34"] > 175


@pytest.mark.parametrize("lines", range(38, 44))
def test_headings_and_signatures_stay_with_their_text(writer, lines):
    heading = b.Heading(1, s.say("Haftung"))
    for first in (s.paragraph("Erster Satz " + s.PROSE), s.table(("Erster Satz", "1"), head="AB")):
        pdf = writer.write(s.document(*filler(lines), heading, first))
        assert page_with(pdf, "Haftung") == page_with(pdf, "Erster Satz")
    pdf = writer.write(s.document(*filler(lines - 5), s.paragraph("Schlusswort"), s.SIGNATURES))
    assert page_with(pdf, "Schlusswort") == page_with(pdf, "Unterschrift Lieferant")


def test_a_table_repeats_its_head_and_loses_no_row(writer):
    rows = [(f"Posten {number}.", "1") for number in range(90)]
    texts = s.page_texts(writer.write(s.document(s.table(*rows, head=("Was", "Betrag")))))
    assert len(texts) > 1
    assert all("Betrag" in text for text in texts)
    assert all(name in "".join(texts) for name, _ in rows)


def test_blocks_taller_than_a_page_flow_on(writer):
    tall = "Wort " * 2000
    signers = (b.Signer("Kunde", s.say("Name")),) * 14
    blocks = (s.table((tall, "1")), s.paragraph(tall, style="notice"), b.Signatures(signers))
    boxes = s.word_boxes(writer.write(s.document(*blocks)))
    bottoms = [bottom for word, *_, bottom in boxes if word in ("Wort", "Name")]
    assert len(bottoms) == 4014
    assert max(bottoms) < 272.5


def test_a_statute_stands_in_two_columns(writer):
    statute = s.annex(1, *[s.paragraph("Absatz")] * 100, compact=True)
    pdf = writer.write(s.document(s.paragraph("Text"), annexes=(statute,)))
    assert {round(word[1], 1) for word in s.word_boxes(pdf) if word[0] == "Absatz"} == {25, 110.5}


def test_forms_and_what_follows_them_start_a_sheet(writer):
    annexes = (
        s.annex(1, *filler(50)),
        s.annex(2, returnable=True),
        s.annex(3, compact=True),
        s.annex(4),
        s.annex(5, returnable=True),
    )
    pdf = writer.write(s.document(s.paragraph("Text"), b.PageBreak(), annexes=annexes))
    assert (pdf.pages, pdf.sheet_starts) == (7, (3, 4, 6))
    assert s.refusal(lambda: Pdf(pdf.data[:5000]).pages)[0].rule == "datei"


def test_the_labels_of_a_dense_chart_do_not_touch(writer):
    boxes = s.word_boxes(writer.write(s.document(s.chart(40))))
    days = sorted((left, right, word) for word, left, _, right, _ in boxes if word[:3] == "01.")
    assert len(days) >= 6
    assert days[-1][2] == "01.10.2029"
    assert all(before[1] < after[0] for before, after in pairwise(days))


def test_empty_blocks_do_no_harm(writer):
    blocks = (b.Heading(2, ()), b.Paragraph(()), b.Formula(()), b.Chart("", ()), b.Title(""))
    more = (b.Table((b.Column(),), ()), b.Signatures(()), b.Parties(()), b.Contents("", ()))
    assert writer.write(s.document(*blocks, *more, s.chart(1))).pages == 1


@pytest.mark.parametrize("compact", [False, True])
def test_what_follows_a_page_break_or_a_high_picture_begins_at_the_top(writer, compact):
    picture = b.Enclosure("plan.png", "png", s.picture((400, 2000)), "Plan")
    blocks = (*filler(2), b.PageBreak(), s.paragraph("Oben"), picture, s.paragraph("Oben"))
    pdf = writer.write(
        s.document(s.paragraph("x"), annexes=(s.annex(1, *blocks, compact=compact),))
    )
    assert [top < 36 for word, _, top, *_ in s.word_boxes(pdf) if word == "Oben"] == [True, True]
    assert pdf.pages == (3 if compact else 4)


@pytest.mark.parametrize("entries", range(46, 51))
def test_the_first_heading_after_the_contents_stays_with_its_text(writer, entries):
    contents = b.Contents("Inhalt", (b.ContentsEntry("1", "Titel", "s1"),) * entries)
    pdf = writer.write(s.document(contents, *s.section(1, "N"), *s.section(2, "N")))
    assert page_with(pdf, "Abschnitt 1") == page_with(pdf, "Der Lieferant")
