import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from hashlib import sha256
from io import BytesIO
from itertools import pairwise
from pathlib import Path

import docx
import pytest
from PIL import Image

from tests.writers.docx import samples
from tests.writers.docx.reading import members, paragraphs, select, text_of, validation_errors
from tests.writers.docx.samples import AWKWARD, LETTERHEAD, contract, document, text
from tools.build_frame import build_frame
from vertragsgen.document import blocks as b
from vertragsgen.document.inline import Blank, Checkbox, LineBreak, Text
from vertragsgen.document.tree import Letterhead
from vertragsgen.writers import geometry
from vertragsgen.writers.docx import DocxWriter
from vertragsgen.writers.docx.frame.prepared import FRAME_PATH
from vertragsgen.writers.geometry import LOGO

WRITER = DocxWriter(LETTERHEAD)
CONTRACT = WRITER.write(contract())
STYLES = "word/styles.xml"
MM = 36_000


def written(*blocks, **details):
    return WRITER.write(document(*blocks, **details))


def test_the_shipped_frame_is_what_its_source_builds():
    assert FRAME_PATH.read_bytes() == build_frame(), "run tools/build_frame.py"


@pytest.mark.parametrize("tree", [contract(), samples.letter(), document()])
def test_the_file_is_valid(tree):
    assert validation_errors(WRITER.write(tree)) == set()


def test_a_supplier_needs_neither_logo_nor_footer():
    data = DocxWriter(Letterhead("Musterwärme")).write(document(samples.section(1)))
    assert validation_errors(data) == set()
    assert "".join(paragraphs(data, "word/footer2.xml")) == "Seite 1 von 1"
    assert not [name for name in members(data) if "media" in name]


def test_the_page_is_a4_and_the_text_german_and_hyphenated():
    page = docx.Document(BytesIO(CONTRACT)).sections[0]
    lengths = (page.page_width, page.page_height, page.left_margin, page.right_margin)
    assert [round(length.mm) for length in lengths] == [210, 297, 25, 20]
    assert select(CONTRACT, "//w:docDefaults//w:lang/@w:val", STYLES) == ["de-DE"]
    assert select(CONTRACT, "w:autoHyphenation", "word/settings.xml")


def test_every_paragraph_has_a_style_that_exists():
    defined = set(select(CONTRACT, "//w:style/@w:styleId", STYLES))
    for data in (CONTRACT, WRITER.write(samples.letter())):
        assert not select(data, "//w:p[not(w:pPr/w:pStyle)]")
        assert set(select(data, "(//w:pStyle | //w:rStyle | //w:tblStyle)/@w:val")) <= defined


def test_the_letterhead_gives_colour_logo_and_footer():
    colour = "//w:style[@w:styleId = 'Heading1']//w:color/@w:val"
    assert select(CONTRACT, colour, STYLES) == ["2E7D5B"]
    assert b"1F4E79" not in members(CONTRACT)[STYLES]
    for number in (1, 2):
        [size] = select(CONTRACT, "//wp:extent", f"word/header{number}.xml")
        assert (int(size.get("cx")), int(size.get("cy"))) == pytest.approx(
            (LOGO.height * MM * 450 / 140, LOGO.height * MM)
        )
        cells = select(CONTRACT, "//w:tc", f"word/footer{number}.xml")
        columns = tuple(tuple(map(text_of, select(cell, "w:p"))) for cell in cells)
        assert columns == LETTERHEAD.footer


def test_the_running_title_begins_on_the_second_page():
    page = docx.Document(BytesIO(CONTRACT)).sections
    assert [each.different_first_page_header_footer for each in page] == [True, False, False]
    assert page[0].first_page_header.tables[0].cell(0, 0).text == ""
    assert page[0].header.tables[0].cell(0, 0).text == "Wärmeliefervertrag WLV-1"


@pytest.mark.parametrize("awkward", AWKWARD)
def test_any_text_appears_verbatim_everywhere(awkward):
    table = b.Table((b.Column(),), (b.Row((text(awkward),)),))
    tree = document(b.Paragraph(text(awkward)), table, running_title=text(awkward), title=awkward)
    data = DocxWriter(Letterhead(awkward, logo=LETTERHEAD.logo, footer=((awkward,),))).write(tree)
    assert paragraphs(data)[:2] == [awkward, awkward]
    assert awkward in paragraphs(data, "word/header2.xml")
    assert awkward in paragraphs(data, "word/footer1.xml")
    assert docx.Document(BytesIO(data)).core_properties.title == awkward


def test_a_control_character_harms_nothing():
    data = written(b.Paragraph(text("a\x0bb\x00c\ud800d")), b.Paragraph(text("& <")))
    assert paragraphs(data) == ["a b c d", "& <"]


def test_each_reference_and_contents_entry_has_its_bookmark():
    bookmarks = select(CONTRACT, "//w:bookmarkStart/@w:name")
    fields = [each.split() for each in select(CONTRACT, "//w:instrText/text()")]
    references = [field[1] for field in fields if field[0] == "REF"]
    assert references == ["section_0", "target", "item", "annex_2", "part_2"]
    links = select(CONTRACT, "//w:sdt//w:hyperlink/@w:anchor")
    assert len(links) == 8
    assert {*references, *links} <= set(bookmarks)
    assert len(set(select(CONTRACT, "//w:bookmarkStart/@w:id"))) == len(bookmarks)
    assert ["TOC", r"\o", '"1-1"', r"\n", r"\h", r"\z", r"\u"] in fields
    assert "Anhang\u00a02\tPreisblatt und Erläuterungen 2" in paragraphs(CONTRACT)


def test_checkboxes_are_content_controls():
    data = written(b.Paragraph((Checkbox(True), Checkbox(False))))
    assert select(data, "//w:sdt//w14:checked/@w14:val") == ["1", "0"]
    assert paragraphs(data) == ["☒☐"]


def test_only_inserted_values_are_exempt_from_hyphenation():
    data = written(b.Paragraph((Text("Frau "), Text("Mustermann", field="kunde.nachname"))))
    assert select(data, "//w:r[w:rPr/w:rStyle/@w:val = 'Eingabe']/w:t/text()") == ["Mustermann"]
    assert select(data, "//w:style[@w:styleId = 'Eingabe']//w:noProof", STYLES)


def test_a_paragraph_with_a_line_break_is_not_justified():
    data = written(b.Paragraph((Text("a"), LineBreak(), Text("b"))), b.Paragraph(text("c")))
    assert [select(each, "w:pPr/w:jc/@w:val") for each in select(data, "//w:p")] == [["left"], []]


def test_a_blank_has_its_width_but_never_outgrows_its_cell():
    underscore_mm = 0.556 * 25.4 / 72
    table = b.Table((b.Column(1), b.Column(4)), (b.Row(((Blank(50),), ())),), ((), ()))
    in_text, _, _, in_cell, *_ = paragraphs(written(b.Paragraph((Blank(30),)), table))
    assert len(in_text) * geometry.BODY.size * underscore_mm == pytest.approx(30, abs=1)
    assert 27 < len(in_cell) * geometry.TABLE.size * underscore_mm < 165 / 5


def test_a_form_has_room_and_one_line_to_write_on():
    lines = ((Text("Name:"), Blank(60)), (Text("Max, geboren am"), Blank(1)))
    party = b.Party("zwischen", lines, text("Kunde"))
    rows = (b.Row((text("IBAN"), (Blank(),))), b.Row((text("Ort"), text("Dresden"))))
    data = written(b.Parties((party,)), b.Table((b.Column(), b.Column()), rows))
    assert paragraphs(data)[1:6] == ["Name:\t\t", "Max, geboren am_", "Kunde", "IBAN", ""]
    assert select(data, "//w:tabs/w:tab/@w:leader") == ["underscore"]
    assert [text_of(row) for row in select(data, "//w:tr[.//w:spacing]")] == ["IBAN"]
    assert validation_errors(data) == set()


def test_a_table_repeats_its_head_and_does_not_touch_the_next():
    data = written(samples.price_table(), samples.price_table())
    assert [text_of(row) for row in select(data, "//w:tr[w:trPr/w:tblHeader]")] == [
        "Positionnettobrutto"
    ] * 2
    assert not select(data, "//w:tbl[following-sibling::*[1][not(self::w:p)]]")


def test_a_row_that_could_outgrow_the_page_may_split():
    rows = (b.Row((text("kurz"),)), b.Row((text(samples.PROSE * 50),)))
    data = written(b.Table((b.Column(),), rows))
    assert [text_of(row) for row in select(data, "//w:tr[w:trPr/w:cantSplit]")] == ["kurz"]


def test_neighbouring_notices_share_a_frame():
    notice, plain = b.Paragraph(text("N"), style="notice"), b.Paragraph(text("T"))
    data = written(notice, notice, plain, notice)
    assert [text_of(frame) for frame in select(data, "//w:tbl")] == ["NN", "N"]


def test_a_formula_is_office_math():
    data = written(samples.FORMULA)
    assert "".join(select(data, "(//m:oMath)[1]//m:t/text()")) == "AP=AP0×0,4+0,6×GG0"
    assert select(data, "//m:d//m:f/m:den/m:sSub/m:sub//m:t/text()") == ["0"]


def test_a_long_formula_is_broken_before_a_plus_and_loses_nothing():
    data = written(samples.LONG_FORMULA)
    lines = ["".join(select(line, ".//m:t/text()")).strip() for line in select(data, "//m:oMath")]
    assert "".join(lines) == "AP=AP0×0,1" + "+0,15×123,4598,7" * 9 + "+Ende"
    assert {line[0] for line in lines[1:]} == {"+"}
    assert len(select(data, "//m:endChr")) == len(select(data, "//m:begChr")) == 1
    assert validation_errors(data) == set()


def test_a_picture_fits_the_page_and_has_its_description():
    [drawing] = select(CONTRACT, "//wp:inline[.//pic:pic]")
    width, height = (int(each) / MM for each in select(drawing, "wp:extent/@*"))
    assert width / height == pytest.approx(1600 / 2400)
    assert 150 < height < 297 - 2 * 28
    assert select(drawing, "wp:docPr/@descr") == ["Lageplan"]
    [link] = select(drawing, ".//a:blip/@r:embed")
    picture = docx.Document(BytesIO(CONTRACT)).part.related_parts[link]
    assert picture.blob == samples.picture((1600, 2400), "JPEG")


def test_a_photo_that_was_stored_sideways_stands_upright():
    exif = Image.Exif()
    exif[0x0112] = 6
    photo = samples.picture((400, 200), "JPEG", exif=exif)
    data = written(b.Enclosure("foto.jpg", "jpeg", photo, "Foto"))
    [stored] = [content for name, content in members(data).items() if name.endswith(".jpeg")]
    assert Image.open(BytesIO(stored)).size == (200, 400)
    width, height = map(int, select(data, "//wp:extent/@*"))
    assert height == 2 * width


def test_signatures_take_two_blocks_onto_their_page():
    data = written(*(b.Paragraph(text(words)) for words in "abc"), samples.SIGNATURES)
    assert list(map(text_of, select(data, "//w:body/w:p[w:pPr/w:keepNext]"))) == ["b", "c"]


def test_a_formula_stays_with_its_legend_and_a_greeting_with_the_text_before_it():
    kept = "//w:body/w:p[w:pPr/w:keepNext]"
    assert len(select(written(samples.FORMULA, samples.price_table()), kept)) == 2
    assert len(select(written(samples.FORMULA, b.Paragraph(text("Text"))), kept)) == 1
    blocks = (b.Paragraph(text(words)) for words in ("Anfang", "Schluss", "Gruß"))
    letter = written(*blocks, letter=samples.letter().letter)
    assert list(map(text_of, select(letter, kept))) == ["Schluss"]


@pytest.mark.parametrize("values", [(5,), (0, 0), (-2, 3), tuple(range(60))])
def test_a_chart_keeps_its_labels_apart_and_shows_the_latest(values):
    day = samples.CHART.points[0].day
    points = tuple(b.ChartPoint(day, v, f"Tag {n}", f"{v},00 ct") for n, v in enumerate(values))
    data = written(b.Chart("Verlauf", points))
    assert paragraphs(data)[-1] == f"Tag {len(values) - 1}"
    boxes = select(data, "//wps:wsp[contains(., 'Tag')]//a:xfrm")
    edges = [(int(box[0].get("x")), int(box[0].get("x")) + int(box[1].get("cx"))) for box in boxes]
    assert all(left[1] <= right[0] + 500 for left, right in pairwise(edges))


def test_threads_get_the_same_bytes():
    trees = [contract(sections=2 + count % 4) for count in range(16)]
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(WRITER.write, trees)) == [WRITER.write(tree) for tree in trees]


def test_another_time_zone_and_locale_give_the_same_bytes_and_no_xml_library_is_loaded():
    code = (
        "import hashlib, sys; from tests.writers.docx.samples import *; "
        "from vertragsgen.writers.docx import DocxWriter; "
        "print(hashlib.sha256(DocxWriter(LETTERHEAD).write(contract())).hexdigest(), "
        "*{'docx', 'docxtpl', 'jinja2', 'lxml'} & set(sys.modules))"
    )
    elsewhere = {"TZ": "Pacific/Kiritimati", "LC_ALL": "C", "PYTHONHASHSEED": "7"}
    printed = subprocess.check_output(
        [sys.executable, "-c", code], env=os.environ | elsewhere, cwd=Path(__file__).parents[3]
    )
    assert printed.decode().strip() == sha256(CONTRACT).hexdigest()
