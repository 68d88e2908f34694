from pathlib import Path

import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen

from tests.writers.pdf import samples as s
from tests.writers.pdf.test_enclosures import blank_pdf, enclosure
from vertragsgen.document import blocks as b
from vertragsgen.document.inline import Blank, Checkbox, Text
from vertragsgen.document.math import Figure, Fraction, Operator, Symbol
from vertragsgen.document.tree import Letterhead
from vertragsgen.writers.pdf import PdfWriter
from vertragsgen.writers.pdf.fonts import COMMON, SYMBOLS

VALUES = [
    "Müller & Söhne <GbR>",
    "{{ 7*7 }}",
    "#panic() *x* $5 [A] \\",
    "Łukasz Şahin-Nguyễn",
    "\"fi\" 'ffl' -- --- ... ~ // @a <b>",
]


@pytest.mark.parametrize("value", VALUES)
def test_a_value_is_verbatim_in_body_table_header_and_footer(value):
    blocks = (b.Paragraph(s.say(value, field="x")), s.table((value, "1")), b.PageBreak())
    document = s.document(*blocks, s.paragraph("Ende"), running=value)
    first, second = s.page_texts(PdfWriter(Letterhead("W", footer=((value,),))).write(document))
    assert (first.count(value), second.count(value)) == (3, 2)


def test_the_writer_adds_only_page_numbers_and_signature_captions():
    document = s.document(s.paragraph("Text"), s.SIGNATURES)
    assert s.squeezed(PdfWriter(Letterhead("W")).write(document)) == (
        "TextOrt,DatumUnterschriftKundeErikaMustermannOrt,DatumUnterschriftLieferantSeite1von1"
    )


@pytest.mark.parametrize(("field", "divided"), [(None, True), ("kunde.firma", False)])
def test_prose_is_hyphenated_but_a_value_is_not(writer, field, divided):
    word = "Fernwärmeversorgungsunternehmen"
    pdf = writer.write(s.document(b.Paragraph(s.say(f"{word} " * 30, field=field))))
    assert (s.page_texts(pdf)[0].count(word) < 30) == divided


def test_checkboxes_are_text_and_as_large_as_a_capital_letter(writer):
    pdf = writer.write(s.document(b.Paragraph((Checkbox(True), Text(" ja "), Checkbox(False)))))
    assert "☒ja☐" in s.squeezed(pdf)
    widths = [right - left for word, left, _, right, _ in s.word_boxes(pdf) if word in "☐☒"]
    assert len(widths) == 2
    assert min(widths) > 3


@pytest.mark.parametrize("value", ["W" * 300, "1234567890" * 30, "a@b." * 70, "12-" * 90])
def test_an_unbroken_value_stays_within_the_margins_everywhere(writer, value):
    text = s.say(value, field="x")
    blocks = (
        b.Title(value, value),
        b.Parties((b.Party("und", (text,), text),)),
        b.Heading(1, text, b.Number("section", 1, "1")),
        b.Paragraph(text, b.Number("letter", 1, "a)"), indented=True),
        s.paragraph(value, style="notice"),
        b.Signatures((b.Signer("Kunde", text),)),
    )
    pdf = writer.write(s.document(*blocks))
    assert s.squeezed(pdf).count(value) >= 6
    assert all(left > 24.5 and right < 190.5 for _, left, _, right, _ in s.word_boxes(pdf))


def test_an_unbroken_value_stays_in_its_cell(writer):
    pdf = writer.write(s.document(s.table(("Q" * 200, "x"))))
    assert "Q" * 200 in s.squeezed(pdf)
    assert max(right for word, *_, right, _ in s.word_boxes(pdf) if "Q" in word) < 25 + 110


def test_a_blank_wider_than_the_line_is_shortened(writer):
    pdf = writer.write(s.document(b.Paragraph((Blank(500), Text("Ende")))))
    assert max(right for *_, right, _ in s.word_boxes(pdf)) < 190.5


def test_long_formulas_fit_the_line(writer):
    total = (Figure("1,000"), Operator("+")) * 30 + (Figure("2"),)
    wide = b.Formula(((Symbol("P"), Operator("="), Fraction(total, (Symbol("N"),))),))
    pdf = writer.write(s.document(s.formula(25), wide))
    assert s.squeezed(pdf).count("0,25") == 25
    assert s.squeezed(pdf).count("1,000") == 30
    assert max(right for *_, right, _ in s.word_boxes(pdf)) < 190.5


@pytest.mark.parametrize("marks", [{}, {"bold": True}, {"italic": True}])
def test_the_characters_taken_for_granted_are_all_printed(writer, marks):
    characters = COMMON.replace("\xad", "") + SYMBOLS
    pdf = writer.write(s.document(b.Paragraph(s.say(" ".join(characters), **marks))))
    assert set(characters) - set(s.squeezed(pdf)) <= {" ", "\xa0"}


def test_characters_without_a_font_are_findings_on_their_fields(writer):
    document = s.document(
        b.Paragraph(s.say("王 Ελένη Иванова", field="kunde.nachname")),
        annexes=(s.annex(1, s.table(("🔥", "\uf0b7"))),),
    )
    name, cell = writer.find_unprintable(document)
    assert (name.field, cell.field) == ("kunde.nachname", "x")
    assert "das Zeichen „王“ (U+738B)." in name.text
    assert "U+1F525" in cell.text and "U+F0B7" in cell.text
    assert "schriften/" in name.mend
    assert s.refusal(writer.write, document) == (name, cell)


def test_a_character_in_the_footer_or_half_of_one_is_a_finding_too(writer):
    assert PdfWriter(Letterhead("W", footer=(("王",),))).find_unprintable(s.document())
    assert "U+D83D" in s.refusal(writer.write, s.document(s.paragraph("\ud83d")))[0].text


def font_with(character, path: Path, bold=False):
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    pen.lineTo((0, 700))
    pen.lineTo((700, 0))
    pen.closePath()
    font = FontBuilder(1000)
    font.setupGlyphOrder([".notdef", "sign"])
    font.setupCharacterMap({ord(character): "sign"})
    font.setupGlyf({".notdef": TTGlyphPen(None).glyph(), "sign": pen.glyph()})
    font.setupHorizontalMetrics({".notdef": (800, 0), "sign": (800, 0)})
    font.setupHorizontalHeader(ascent=800, descent=-200)
    style = "Bold" if bold else "Regular"
    font.setupNameTable({"familyName": "Probe", "styleName": style, "psName": f"Probe-{style}"})
    font.setupOS2(fsType=0, usWeightClass=700 if bold else 400)
    font.setupPost()
    font.save(path)
    return path


def test_a_font_of_the_project_supplies_what_arimo_lacks(tmp_path):
    writer = PdfWriter(s.LETTERHEAD, fonts=[font_with("王", tmp_path / "probe.ttf")])
    assert "Herr王" in s.squeezed(writer.write(s.document(s.paragraph("Herr 王"))))
    assert writer.find_unprintable(s.document(s.paragraph("李")))


@pytest.mark.parametrize("enclosed", [(), (enclosure(blank_pdf(1)),)])
def test_a_character_that_its_font_lacks_in_bold_is_refused_whatever_the_file_claims(
    tmp_path, enclosed
):
    files = [font_with("王", tmp_path / "a.ttf"), font_with("李", tmp_path / "b.ttf", bold=True)]
    writer = PdfWriter(s.LETTERHEAD, fonts=files)
    assert "Herr王" in s.squeezed(writer.write(s.document(s.paragraph("Herr 王"), *enclosed)))
    bold = s.document(b.Paragraph(s.say("Herr 王", bold=True)), *enclosed)
    (finding,) = s.refusal(writer.write, bold)
    assert finding.rule == "zeichen-fehlt"
    assert "„王“" in finding.text


def test_a_file_that_is_no_font_is_a_finding(tmp_path):
    file = tmp_path / "kaputt.ttf"
    file.write_bytes(b"nichts")
    assert s.refusal(PdfWriter, s.LETTERHEAD, fonts=[file])[0].file == str(file.resolve())


def test_a_long_mail_address_is_divided_after_its_signs(writer):
    cells = ("x", "kundenservice@waermewerk.beispielstadt.example", "y", "z")
    found = [word for word, *_ in s.word_boxes(writer.write(s.document(s.table(cells))))]
    assert {"kundenservice@", "waermewerk."} <= set(found)


@pytest.mark.parametrize("kept", [False, True])
def test_each_style_of_paragraph_has_its_size_and_place(writer, kept):
    styles = ("body", "small", "centered")
    blocks = [s.paragraph(style, style=style, keep_with_next=kept) for style in styles]
    filler = [s.paragraph(s.PROSE)] * 8
    statute = s.annex(1, s.paragraph("statute", keep_with_next=kept), *filler, compact=True)
    boxes = s.word_boxes(writer.write(s.document(*blocks, *filler, annexes=(statute,))))
    heights = {word: bottom - top for word, _, top, _, bottom in boxes}
    sizes = [9.5 * heights[word] / heights["body"] for word in ("small", "statute")]
    assert sizes == pytest.approx([8, 7.5], abs=0.05)
    (middle,) = ((left + right) / 2 for word, left, _, right, _ in boxes if word == "centered")
    assert middle == pytest.approx(107.5, abs=0.1)


def test_the_blanks_of_a_party_on_a_form_line_up(writer):
    lines = tuple((Text(label), Blank(70)) for label in ("Name: ", "Lieferanschrift: "))
    boxes = s.word_boxes(writer.write(s.document(b.Parties((b.Party("und", lines, ()),)))))
    (_, left, top, *_), (_, below_left, below_top, *_) = (
        box for box in boxes if box[0] in ("Name:", "Lieferanschrift:")
    )
    assert (below_left, below_top - top) == pytest.approx((left, 7), abs=0.01)
