"""How each kind of block and inline is marked up."""

from base64 import b64decode
from typing import get_args

import pytest
from lxml import html
from msgspec.structs import replace

from tests.writers.docx import samples
from tests.writers.docx.samples import annex, letter_item, text
from tests.writers.html.reading import main_of, page_of, texts
from vertragsgen.document import blocks as b
from vertragsgen.document import math
from vertragsgen.document.inline import Blank, Checkbox, Inline, LineBreak, Reference, Text

BLOCKS = {
    b.Heading: samples.section(1),
    b.Paragraph: samples.paragraph(1, 1),
    b.Table: samples.price_table(),
    b.Formula: samples.FORMULA,
    b.Title: b.Title("Vertrag"),
    b.Parties: b.Parties((b.Party("zwischen", (text("Muster"),), text("Kunde")),)),
    b.Contents: b.Contents("Inhalt", (b.ContentsEntry("1", "Preise", "preise"),)),
    b.Signatures: samples.SIGNATURES,
    b.Chart: samples.CHART,
    b.Enclosure: b.Enclosure("plan.png", "png", samples.picture(), "Lageplan"),
    b.PageBreak: b.PageBreak(),
}
INLINES = {
    Text: (Text("Wort"), "text()[.='Wort']"),
    Blank: (Blank(42), "span[@aria-label='Lücke zum Ausfüllen'][@style='--width:42mm']"),
    Checkbox: (Checkbox(True), "span[@role='img'][@aria-label='angekreuzt'][.='☒']"),
    Reference: (Reference("ziffer_7", "7"), "a[@href='#ziffer_7'][.='7']"),
    LineBreak: (LineBreak(), "br"),
}
MATH_PARTS = {
    math.Symbol: (math.Symbol("AP", "0"), "msub[mi='AP'][mtext='0']"),
    math.Figure: (math.Figure("0,4"), "mn[.='0,4']"),
    math.Operator: (math.Operator("×"), "mo[.='×']"),
    math.Fraction: (samples.RATIO, "mfrac[mrow[1]='G'][mrow[2]='G0']"),
    math.Brackets: (math.Brackets((math.Figure("1"),)), "self::*[.='(1)']"),
}


def outline(main):
    return [each.tag for each in main.iter("h1", "h2", "h3", "h4", "h5")]


@pytest.mark.parametrize("kind", get_args(b.Block))
def test_each_kind_of_block_is_drawn_with_its_origin(kind):
    main = main_of(replace(BLOCKS[kind], origin=b.Origin("preise", "grundpreis", 12)))
    [drawn] = main.xpath("*[@data-clause='preise'][@data-label='grundpreis'][@data-line='12']")
    assert len(drawn) or kind is b.PageBreak


@pytest.mark.parametrize("kind", get_args(Inline))
def test_each_kind_of_inline_is_drawn(kind):
    inline, path = INLINES[kind]
    assert main_of(b.Paragraph((inline,))).xpath(f"p/{path}")


@pytest.mark.parametrize("kind", get_args(math.MathPart))
def test_each_part_of_a_formula_is_drawn(kind):
    part, path = MATH_PARTS[kind]
    assert main_of(b.Formula(((part,),))).xpath(f".//math/mrow/{path}")


def test_an_annex_carries_its_origin_as_far_as_it_is_known():
    section = main_of(annexes=(annex(1, origin=b.Origin("preisblatt")),)).find("section")
    assert section.attrib == {"id": "annex_1", "class": "annex", "data-clause": "preisblatt"}


def test_headings_are_ranked_without_gaps():
    one, two, three = (b.Heading(level, text("Titel")) for level in (1, 2, 3))
    blocks = (BLOCKS[b.Title], three, BLOCKS[b.Contents], three, one, three, three, one)
    main = main_of(*blocks, annexes=(annex(1, three, two, three, two),))
    assert " ".join(outline(main)) == "h1 h2 h2 h2 h2 h3 h3 h2 h2 h3 h3 h4 h3"


def test_there_is_one_h1_however_many_titles_there_are():
    title = b.Title("Deckblatt")
    assert texts(main_of(title="Preisblatt"), ".//h1") == ["Preisblatt"]
    assert outline(main_of(title, title, annexes=(annex(1, title),))) == ["h1", "h2", "h2", "h3"]
    assert texts(page_of(replace(samples.letter(), blocks=(title,))), "//h1") == ["Betreffzeile"]


def test_items_form_lists_and_their_numbers_are_text():
    bullet = b.Paragraph(text("Strich"), b.BULLET)
    main = main_of(samples.paragraph(7, 2), letter_item(1), letter_item(2), bullet)
    assert [each.tag for each in main] == ["h1", "p", "ol", "ul"]
    assert [line.split()[0] for line in texts(main, "p | */li")] == ["7.2", "a)", "b)", "–"]


def test_neighbouring_notices_share_a_frame():
    notice = b.Paragraph(text("Hinweis"), style="notice")
    main = main_of(notice, replace(notice, number=b.BULLET), b.Paragraph(text("Text")), notice)
    frames = main.xpath("*[@role='note']")
    assert [[each.tag for each in frame] for frame in frames] == [["p", "ul"], ["p"]]


def test_tables_have_headers_for_columns_and_rows():
    main = main_of(samples.price_table(1))
    assert texts(main, ".//thead//th[@scope='col']") == ["Position", "netto", "brutto"]
    assert texts(main, ".//tbody//th[@scope='row']") == ["Grundpreis 0", "Summe"]
    assert texts(main, ".//tr[@class='total']/td[@class='right']") == ["1.665,00 €", ""]


def test_the_labels_of_facts_are_row_headers_unless_they_are_empty():
    rows = (b.Row((text("Leistung"), text("18 kW"))), b.Row(((), text("19 kW"))))
    main = main_of(b.Table((b.Column(), b.Column()), rows))
    assert texts(main, ".//th") == texts(main, ".//th[@scope='row']") == ["Leistung"]


def test_what_was_not_chosen_is_said_in_words():
    struck = (Text("nach ", struck=True), Reference("p", "7", struck=True))
    row = b.Row((text("Strom"), text("5 €")), muted=True)
    main = main_of(
        b.Paragraph((Checkbox(False), Text(" Miete")), muted=True),
        b.Paragraph(struck),
        b.Table((b.Column(), b.Column()), (row,)),
    )
    assert texts(main, ".//*[@class='muted']/self::p | .//*[@class='muted']/th") == [
        "Nicht gewählt: ☐ Miete",
        "Nicht gewählt: Strom",
    ]
    assert main.xpath("p/span/@aria-label") == ["nicht angekreuzt"]
    assert texts(main, ".//s") == ["[gestrichen: nach 7, Ende der Streichung]"]


def test_text_keeps_its_look_its_field_and_its_gap():
    content = (
        Text("2", subscript=True, italic=True, bold=True),
        Text("Muster", field="kunde.name"),
        Text("[offen]", field="datum", gap=True),
    )
    assert html.tostring(main_of(b.Paragraph(content)).find("p"), with_tail=False) == (
        b"<p><strong><em><sub>2</sub></em></strong>"
        b'<span data-field="kunde.name">Muster</span><mark data-field="datum">[offen]</mark></p>'
    )


def test_a_formula_has_a_linear_alternative_and_wraps_before_its_terms():
    first, second = main_of(samples.FORMULA).iter("math")
    assert first.get("alttext") == first.get("aria-label") == "AP = AP0 × (0,4 + 0,6 × G / G0)"
    assert texts(first, "mrow") == ["AP", "=AP0×(0,4", "+0,6×GG0)"]
    assert second.get("alttext") == "≈ 12,35 ct/kWh"


def test_a_chart_is_described_with_all_its_values():
    [chart] = main_of(replace(samples.CHART, points=samples.CHART.points[:2])).xpath("*/svg")
    assert chart.get("role") == "img"
    assert texts(chart, "title | desc") == [
        "Arbeitspreis seit 2027",
        "ab 01.01.2027: 11,00 ct; ab 01.01.2028: 13,00 ct",
    ]


def test_an_image_is_embedded_with_its_description():
    [image] = main_of(BLOCKS[b.Enclosure]).iter("img")
    kind, data = image.get("src").split(",")
    assert (kind, b64decode(data)) == ("data:image/png;base64", samples.picture())
    assert image.get("alt") == "Lageplan"


@pytest.mark.parametrize(("name", "saved"), [("Plan.PDF", "Plan.PDF"), ("a.html", "a.html.pdf")])
def test_an_enclosed_pdf_is_saved_as_a_pdf(name, saved):
    [link] = main_of(b.Enclosure(name, "pdf", b"%PDF-", "Plan")).iter("a")
    assert link.get("href") == "data:application/pdf;base64,JVBERi0="
    assert link.get("download") == link.text == saved


def test_empty_blocks_leave_no_empty_boxes():
    empty = (b.Table((b.Column(),), ()), b.Chart("", ()), b.Formula(((),)), b.Signatures(()))
    assert [each.tag for each in main_of(*empty)] == ["h1"]
