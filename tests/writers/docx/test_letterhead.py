from io import BytesIO

import docx
import pytest
from docx.enum.style import WD_STYLE_TYPE
from docx.shared import Mm, Pt

from tests.writers.docx import samples
from tests.writers.docx.reading import (
    BODY,
    changed,
    members,
    paragraphs,
    refusal,
    select,
    shown_numbers,
    validation_errors,
)
from tests.writers.docx.word_files import line, saved, with_body, with_notes, word_file
from vertragsgen.document.blocks import Enclosure
from vertragsgen.writers.docx import DocxWriter
from vertragsgen.writers.docx.frame.prepared import FRAME_PATH

VALUES = {"lieferant": {"firma": "Müller & Söhne <GbR>"}}
CREST = samples.picture((300, 100))
STYLES = "word/styles.xml"


def letterhead():
    document = docx.Document()
    document.styles["Normal"].font.name = "Georgia"
    document.styles.add_style("Absatz", WD_STYLE_TYPE.PARAGRAPH).font.italic = True
    page = document.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin, page.right_margin, page.top_margin = Mm(30), Mm(40), Mm(35)
    page.different_first_page_header_footer = True
    page.first_page_header.paragraphs[0].add_run("Erste Seite").add_picture(BytesIO(CREST), Mm(30))
    page.header.paragraphs[0].text = "Folgeseite {{ kopfzeile }} {{ logo }}"
    page.footer.add_paragraph("{{ lieferant.firma }}", "Absatz")
    return document


def write(frame, tree=None):
    writer = DocxWriter(samples.LETTERHEAD, frame, "briefkopf.docx", VALUES)
    return writer.write(tree or samples.contract())


def opened(data):
    return docx.Document(BytesIO(data))


OWN = saved(letterhead())
CONTRACT = write(OWN)


def test_headers_pictures_margins_and_font_survive():
    document = opened(CONTRACT)
    page = document.sections[0]
    assert page.different_first_page_header_footer
    assert page.first_page_header.paragraphs[0].text == "Erste Seite"
    assert page.header.paragraphs[0].text == "Folgeseite Wärmeliefervertrag WLV-1 "
    assert page.footer.paragraphs[1].text == "Müller & Söhne <GbR>"
    assert {CREST, samples.LETTERHEAD.logo.data} <= set(members(CONTRACT).values())
    assert {(round(s.left_margin.mm), round(s.right_margin.mm)) for s in document.sections} == {
        (30, 40)
    }
    assert document.styles["Normal"].font.name == "Georgia"
    assert max(map(int, select(CONTRACT, "//w:tblW/@w:w"))) == pytest.approx(140 * 56.7, abs=3)


def test_the_mode_for_an_older_word_is_left():
    mode = "//w:compatSetting[@w:name = 'compatibilityMode']/@w:val"
    assert [select(data, mode, "word/settings.xml") for data in (OWN, CONTRACT)] == [["14"], ["15"]]
    document = letterhead()
    document.settings.element.remove(*select(document.settings.element, "w:compat"))
    oldest = write(saved(document), samples.document())
    assert select(oldest, mode, "word/settings.xml") == ["15"]
    assert validation_errors(oldest) <= validation_errors(OWN)


def test_nothing_invalid_is_added():
    assert validation_errors(CONTRACT) <= validation_errors(OWN)


def test_a_style_with_the_same_id_keeps_its_meaning():
    document = opened(CONTRACT)
    assert document.sections[0].footer.paragraphs[1].style.font.italic
    clause = next(each for each in document.paragraphs if each.text.startswith("Es gelten"))
    assert (clause.style.name, clause.style.font.italic) == ("Vertrag Absatz", None)
    ids = select(CONTRACT, "//w:style/@w:styleId", STYLES)
    assert len(ids) == len(set(ids))


@pytest.mark.parametrize("is_used", [True, False])
def test_the_heading_style_of_a_german_word_counts_if_the_letterhead_uses_it(is_used):
    source = letterhead()
    source.styles["Heading 1"].font.size = Pt(20)
    source.add_paragraph("Muster", "Heading 1" if is_used else None)
    german = changed(saved(source), STYLES, 'w:styleId="Heading1"', 'w:styleId="berschrift1"')
    german = changed(german, BODY, '"Heading1"', '"berschrift1"') if is_used else german
    document = opened(write(german))
    [style] = [each for each in document.styles if each.name == "Heading 1"]
    assert (style.font.size == Pt(20)) == is_used
    assert next(each for each in document.paragraphs if each.text == "Präambel").style == style


@pytest.mark.parametrize(("given", "taken"), [(10.5, 10.5), (14, 11), (6, 9)])
def test_the_text_has_the_letterheads_size_within_bounds_and_headings_are_larger(given, taken):
    source = letterhead()
    source.styles["Normal"].font.size = Pt(given)
    styles = opened(write(saved(source), samples.document())).styles
    assert styles["Heading 2"].font.size > styles["Vertragstext"].font.size == Pt(taken)


def test_the_letterheads_lists_stay_beside_those_of_the_contract():
    lists = "w:num/@w:numId"
    theirs, all_lists = (select(data, lists, "word/numbering.xml") for data in (OWN, CONTRACT))
    assert all_lists[: len(theirs)] == theirs
    assert len(all_lists) == len(set(all_lists))
    assert shown_numbers(CONTRACT) == shown_numbers(write(None))


def test_a_file_without_styles_lists_and_settings_gets_them():
    document = letterhead()
    for key, relationship in list(document.part.rels.items()):
        if relationship.reltype.endswith(("/styles", "/numbering", "/settings")):
            del document.part.rels[key]
    made = opened(write(saved(document)))
    assert len(made.part.numbering_part.element.num_lst) > 3
    assert made.styles["Vertrag Absatz"].base_style.name == "Vertragstext"
    assert select(made.settings.element, "w:autoHyphenation")


def test_a_copy_of_the_built_in_frame_serves_as_a_letterhead():
    data = write(FRAME_PATH.read_bytes())
    assert validation_errors(data) == set()
    built_in = write(None)
    assert members(data)[BODY] == members(built_in)[BODY]
    for part in ("word/header2.xml", "word/footer1.xml"):
        assert paragraphs(data, part) == paragraphs(built_in, part)
    assert samples.LETTERHEAD.logo.data in members(data).values()


def test_sample_text_is_left_out_with_a_note():
    frame = word_file("Sehr geehrte {{ kunde.name }},", "Mustertext")
    writer = DocxWriter(samples.LETTERHEAD, frame, "briefkopf.docx")
    [note] = writer.findings
    assert (note.level, note.file) == ("hinweis", "briefkopf.docx")
    assert "Sehr geehrte {{ kunde.name }}, Mustertext" in note.text
    assert paragraphs(writer.write(samples.document())) == [""]
    assert DocxWriter(samples.LETTERHEAD, OWN, "briefkopf.docx", VALUES).findings == ()


def test_shapes_that_float_in_the_body_stay_unless_they_hold_text():
    data = write(write(None, samples.letter()), samples.letter("epost"))
    names = select(data, "//wp:anchor/wp:docPr/@name")
    assert names == ["Falzmarke", "Falzmarke", "Lochmarke", "Absender", "Anschrift"]
    assert validation_errors(data) == set()


def test_no_id_stands_twice_when_an_earlier_document_is_the_letterhead():
    ids = select(write(write(None, samples.letter()), samples.letter()), "//wp:docPr/@id")
    assert len(ids) == len(set(ids)) > 6
    plan = samples.document(Enclosure("plan.png", "png", CREST, "Plan"))
    links = select(write(write(None, plan), plan), "*/@Id", "word/_rels/document.xml.rels")
    assert len(links) == len(set(links))


def test_a_picture_in_the_logos_place_gets_no_second_logo_beside_it():
    data = write(write(None, samples.document()), samples.document())
    assert [select(data, "//wp:docPr/@id", f"word/header{n}.xml") for n in (1, 2)] == [["1"], ["2"]]


def test_a_loop_cannot_blow_the_header_up_with_logos():
    document = opened(word_file())
    document.sections[0].header.paragraphs[
        0
    ].text = "{% for a in range(9999) %}{{ logo }}{% endfor %}"
    [finding] = refusal(write, saved(document))
    assert "mehr als 5000-mal" in finding.text


def test_pictures_and_footnotes_of_the_sample_text_do_not_stay_in_the_file():
    sample = line("Muster", '<w:r><w:footnoteReference w:id="1"/></w:r>')
    document = opened(with_notes(with_body(sample), "footnote", "Vertraulich {{ kunde.name }}"))
    document.add_picture(BytesIO(CREST))
    content = b"".join(members(write(saved(document), samples.document())).values())
    assert CREST not in content
    assert b"Vertraulich" not in content


def test_an_old_kind_of_picture_in_the_line_is_noted_too():
    frame = with_body('<w:p><w:r><w:pict><v:shape style="width:9pt"/></w:pict></w:r></w:p>')
    [note] = DocxWriter(samples.LETTERHEAD, frame, "briefkopf.docx").findings
    assert "Ein Bild in der Zeile" in note.text


def test_a_content_control_in_the_header_does_not_take_the_contracts_title():
    document = opened(word_file())
    document.sections[0].header.paragraphs[0].text = "Stadtwerke"
    typed = "<w:r><w:t>Stadtwerke</w:t></w:r>"
    binding = '<w:dataBinding w:xpath="/coreProperties/title" w:storeItemID="{6C3C8BC8}"/>'
    control = f"<w:sdt><w:sdtPr>{binding}</w:sdtPr><w:sdtContent>{typed}</w:sdtContent></w:sdt>"
    data = write(changed(saved(document), "word/header1.xml", typed, control), samples.document())
    assert paragraphs(data, "word/header1.xml") == ["Stadtwerke"]
    assert select(data, "//w:dataBinding", "word/header1.xml") == []


@pytest.mark.parametrize(
    ("part", "before"), [(STYLES, "<w:style "), ("word/numbering.xml", "<w:num ")]
)
def test_comments_in_the_xml_change_nothing(part, before):
    frame = FRAME_PATH.read_bytes()
    assert write(changed(frame, part, before, f"<!--here-->{before}")) == write(frame)


def test_a_first_section_gives_the_first_page_its_header():
    document = docx.Document()
    document.sections[0].header.paragraphs[0].text = "Vorn"
    later = document.add_section().header
    later.is_linked_to_previous = False
    later.paragraphs[0].text = "Hinten"
    page = opened(write(saved(document))).sections[0]
    assert page.different_first_page_header_footer
    assert [part.paragraphs[0].text for part in (page.first_page_header, page.header)] == [
        "Vorn",
        "Hinten",
    ]


def test_an_unknown_name_in_a_footer_is_a_finding():
    document = letterhead()
    document.sections[0].footer.paragraphs[0].text = "Ihre {{ lieferant.frima }}"
    [finding] = refusal(write, saved(document))
    assert "Fußzeile „Ihre {{ lieferant.frima }}“" in finding.text
    assert "Meinten Sie „firma“?" in finding.mend


def test_margins_that_leave_no_room_are_refused():
    document = letterhead()
    document.sections[0].right_margin = Mm(150)
    [finding] = refusal(write, saved(document))
    assert "Seitenrändern" in finding.text
