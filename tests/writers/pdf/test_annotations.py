"""The fields and comments of an annex are drawn into its pages, as a viewer prints them."""

import shutil
import subprocess
from io import BytesIO

import pytest
from PIL import Image, ImageChops

from tests.writers.pdf import samples as s
from tests.writers.pdf.annotated import (
    BLACK,
    BLUE,
    GREEN,
    HALVES,
    RED,
    WHITE,
    annotated_pdf,
    encrypt,
    mark,
    read_text,
    render,
    stream,
    unicode_string,
    writing,
)
from tests.writers.pdf.test_enclosures import enclosure
from vertragsgen.writers.pdf.external import load_pages

PICTURE = "/AP<</N 5 0 R>>"
REDRAWN = "/NeedAppearances true"
LAYERS = (
    "/OCProperties<</OCGs[6 0 R 7 0 R]/D<</OFF[6 0 R]"
    "/AS[<</Event/Print/Category[/Print]/OCGs[6 0 R 7 0 R]>>]>>>>"
)


@pytest.fixture
def enclose(writer):
    def write(data):
        return writer.write(s.document(s.paragraph("x"), enclosure(data, name="plan.pdf"))).data

    return write


def colours(data, *points):
    """Return the colours at points of an upright page, which count from its lower left corner."""
    image = render(data)
    return [image.getpixel((x, image.height - 1 - y)) for x, y in points]


def find_ink(data):
    """Return the left, lower, right and upper edge of all that is drawn, or None."""
    image = render(data)
    box = ImageChops.invert(image).getbbox()
    return box and (box[0], image.height - box[3], box[2], image.height - box[1])


def warnings(data):
    return [finding.rule for finding in load_pages(enclosure(data)).warnings]


def field(entries, **options):
    return mark("Widget", "/T(Name)/DA(/Helv 12 Tf 0 g)" + entries, **options)


@pytest.mark.parametrize("kind", ["Stamp", "Ink", "FreeText", "Highlight", "Widget/FT/Sig", "Neu"])
def test_a_stored_picture_is_drawn_into_the_page(enclose, kind):
    data = enclose(annotated_pdf(mark(kind, PICTURE), stream(HALVES)))
    assert colours(data, (110, 100), (190, 100)) == [RED, BLUE]
    assert find_ink(data) == (100, 80, 200, 120)


@pytest.mark.parametrize(
    ("matrix", "lower_left", "upper_right"),
    [
        ("2 0 0 3 50 -70", RED, BLUE),
        ("-1 0 0 1 0 0", BLUE, RED),
        ("0 1 -1 0 0 0", RED, BLUE),
        ("0 -1 1 0 0 0", BLUE, RED),
    ],
)
def test_a_picture_fills_its_rectangle_whatever_its_matrix(
    enclose, matrix, lower_left, upper_right
):
    picture = stream(HALVES, f"/BBox[0 0 100 40]/Matrix[{matrix}]")
    data = enclose(annotated_pdf(mark("Stamp", PICTURE, box="250 150 50 30"), picture))
    assert colours(data, (60, 40), (240, 140)) == [lower_left, upper_right]
    assert find_ink(data) == pytest.approx((50, 30, 250, 150), abs=1)


@pytest.mark.skipif(not shutil.which("pdftoppm"), reason="needs Poppler")
@pytest.mark.parametrize("flags", [4, 4 + 16])
@pytest.mark.parametrize("turn", [0, 90, 180, 270])
def test_a_turned_and_cropped_page_has_the_pixels_that_poppler_draws(enclose, turn, flags):
    def draw(data, page):
        command = ["pdftoppm", "-r", "72", "-cropbox", "-f", page, "-l", page, "-"]
        result = subprocess.run(command, input=data, capture_output=True, check=True)
        return Image.open(BytesIO(result.stdout))

    annex = annotated_pdf(
        mark("Stamp", PICTURE, flags, "120 80 180 110"),
        stream(HALVES),
        page=f"/Rotate {turn}/CropBox[40 20 280 190]",
        content="0 1 0 rg 50 30 30 30 re f",
    )
    own, enclosed = draw(annex, "1"), draw(enclose(annex), "2")
    assert {RED, GREEN, BLUE} <= {colour for _, colour in own.getcolors()}
    assert own.size == enclosed.size
    # Poppler snaps the edges of areas to pixels, which moves them with the last digit.
    difference = ImageChops.difference(own, enclosed).convert("L")
    assert difference.histogram()[0] >= own.width * own.height - 200 * (flags != 4)


@pytest.mark.parametrize(
    "content", ["0.1 0 0 0.1 0 0 cm", "q q 0 0 5 5 re W n", "Q Q 1 0 0 1 9 9 cm"]
)
def test_what_the_page_leaves_open_does_not_move_a_mark(enclose, content):
    data = enclose(annotated_pdf(mark("Stamp", PICTURE), stream(HALVES), content=content))
    assert find_ink(data) == (100, 80, 200, 120)


@pytest.mark.parametrize(
    ("flags", "is_drawn", "is_reported"),
    [
        (4, True, False),
        (4 + 32, True, False),
        (4 + 2, False, False),
        (32, False, False),
        (0, False, True),
    ],
    ids=["printed", "only-printed", "hidden", "neither", "only-on-screen"],
)
def test_only_what_a_viewer_prints_is_drawn(enclose, flags, is_drawn, is_reported):
    annex = annotated_pdf(mark("Stamp", PICTURE, flags), stream(HALVES))
    assert bool(find_ink(enclose(annex))) == is_drawn
    assert warnings(annex) == ["anlage-nicht-gedruckt"] * is_reported


@pytest.mark.parametrize(
    ("layer", "is_drawn"),
    [
        ("6 0 R", True),
        ("7 0 R", False),
        ("<</Type/OCMD/OCGs 7 0 R>>", False),
        ("<</Type/OCMD/OCGs[6 0 R 7 0 R]>>", True),
        ("<</Type/OCMD/OCGs[6 0 R 7 0 R]/P/AllOn>>", False),
        ("<</Type/OCMD/VE[/And 6 0 R[/Not 7 0 R]]>>", True),
    ],
)
def test_a_mark_in_a_layer_is_drawn_if_the_layer_is_printed(enclose, layer, is_drawn):
    layers = (f"<</Type/OCG/Usage<</Print<</PrintState/{state}>>>>>>" for state in ("ON", "OFF"))
    stamp = mark("Stamp", f"{PICTURE}/OC {layer}")
    annex = annotated_pdf(stamp, stream(HALVES), *layers, catalogue=LAYERS)
    assert bool(find_ink(enclose(annex))) == is_drawn


@pytest.mark.parametrize(
    ("annotation", "is_reported"),
    [
        (mark("Text", "/Contents(Leitung liegt tiefer)"), True),
        (mark("Highlight", "/Contents(Gilt nicht)"), True),
        (mark("FileAttachment"), True),
        (field("/FT/Tx/V(Meier)", flags=0), True),
        (field("/FT/Btn/V/Ja/AS/Off/AP<</N<</Ja 5 0 R>>>>"), True),
        (field("/FT/Btn/Ff 65536/MK<</CA(Drucken)>>", flags=0), False),
        (field("/FT/Tx", flags=0), False),
        (mark("Link"), False),
        (mark("Popup", flags=0), False),
    ],
)
def test_what_can_be_read_only_on_the_screen_is_reported(annotation, is_reported):
    assert bool(warnings(annotated_pdf(annotation, stream(HALVES)))) == is_reported


@pytest.mark.parametrize(
    ("state", "colour"),
    [
        ("/AS/Ja", RED),
        ("/AS/Off", GREEN),
        ("/V/Ja", RED),
        ("/Parent<</V/Nein>>", GREEN),
        ("", GREEN),
    ],
)
def test_a_box_shows_the_picture_of_its_state(enclose, state, colour):
    box = field(f"/FT/Btn{state}/AP<</N<</Ja 5 0 R/Off 6 0 R>>>>")
    annex = annotated_pdf(box, stream(HALVES), stream("0 1 0 rg 0 0 100 40 re f"))
    assert colours(enclose(annex), (110, 100)) == [colour]


@pytest.mark.parametrize("kind", ["", "/Ff 32768", *(f"/MK<</CA({c})>>" for c in "8nuH")])
def test_a_box_without_a_picture_is_ticked_only_if_it_is_on(enclose, kind):
    on, off = (enclose(annotated_pdf(field(f"/FT/Btn/AS/{n}{kind}"))) for n in ("Ja", "Off"))
    assert find_ink(on) == pytest.approx((145, 95, 155, 105), abs=2)
    assert find_ink(off) is None


@pytest.mark.parametrize("picture", ["", PICTURE])
@pytest.mark.parametrize("kind", ["Tx", "Ch", "Sig", "Btn"])
def test_an_empty_field_keeps_its_box(enclose, kind, picture):
    box = field(f"/FT/{kind}/MK<</BC[1 0 0]/BG[0 1 0]>>/BS<</W 4>>{picture}")
    data = enclose(annotated_pdf(box, stream("/Tx BMC EMC"), form=REDRAWN))
    assert colours(data, (102, 100), (150, 118), (106, 100)) == [RED, RED, GREEN]
    assert find_ink(data) == (100, 80, 200, 120)


@pytest.mark.parametrize(
    ("entries", "shown"),
    [
        ("/FT/Tx/V" + unicode_string("Łoś-Işık 5 €"), "Łoś-Işık 5 €"),
        (r"/FT/Tx/V(M\374ller \(2\))", "Müller (2)"),
        ("/Parent<</FT/Tx/V(Meier)>>", "Meier"),
        ("/FT/Tx/V 6 0 R", "Langtext"),
        (f"/FT/Tx/V(Meier){PICTURE}", "Meier"),
        ("/FT/Tx/Ff 8192/V(geheim)", "******"),
        ("/FT/Ch/Ff 131072/V(b)/Opt[[(a)(Gas)][(b)(Holz)]]", "Holz"),
        ("/FT/Ch/V[(D)]/Opt[(A)(B)(C)(D)(E)]", "D E"),
        ("/FT/Btn/Ff 65536/MK<</CA(Senden)>>", "Senden"),
    ],
)
def test_a_value_without_a_picture_is_written_into_its_field(enclose, entries, shown):
    data = enclose(annotated_pdf(field(entries), writing(""), stream("Langtext", "")))
    assert read_text(data) == shown
    assert find_ink(data)


@pytest.mark.parametrize(
    ("form", "entries", "shown"),
    [
        (REDRAWN, "/V(neu)", "neu"),
        (REDRAWN, "", ""),
        ("/NeedAppearances false", "/V(neu)", "1.234,50"),
        (REDRAWN, "/V(1234.5)/AA<</F<<>>>>", "1.234,50"),
        (REDRAWN, "/V(1234)/AA<</F<<>>>>", "1234"),
    ],
)
def test_an_outdated_picture_gives_way_if_the_file_asks_for_it(enclose, form, entries, shown):
    annex = annotated_pdf(field(f"/FT/Tx{PICTURE}{entries}"), writing("1.234,50"), form=form)
    assert read_text(enclose(annex)) == shown


@pytest.mark.parametrize(("form", "entries"), [("", ""), (REDRAWN, "/PMD<<>>")])
def test_a_barcode_is_not_replaced_by_its_text(enclose, form, entries):
    bars = stream("".join(f"{x} 0 0.5 40 re f " for x in range(100)))
    data = enclose(annotated_pdf(field(f"/FT/Tx/V(4711){PICTURE}{entries}"), bars, form=form))
    assert (read_text(data), find_ink(data)) == ("", (100, 80, 200, 120))


# In Helvetica, "HH" at 12 points is 17.3 wide and 8.6 high.
@pytest.mark.parametrize(
    ("entries", "edges"),
    [
        ("", (102, 96, 119, 105)),
        ("/Q 1", (141, 96, 159, 105)),
        ("/Q 2", (181, 96, 198, 105)),
        ("/Ff 4096", (102, 108, 119, 117)),
        ("/MK<</R 90>>", (145, 82, 154, 99)),
        ("/Ff 16777216/MaxLen 2", (121, 96, 179, 105)),
    ],
    ids=["left", "centred", "right", "multiline", "turned", "comb"],
)
def test_a_value_stands_where_its_field_says(enclose, entries, edges):
    data = enclose(annotated_pdf(field("/FT/Tx/V(HH)" + entries)))
    assert find_ink(data) == pytest.approx(edges, abs=1.5)


@pytest.mark.parametrize("flags", [0, 4096])
def test_a_long_value_shrinks_and_loses_no_word(enclose, flags):
    words = " ".join(["Leitung"] * (12 if flags else 5))
    data = enclose(annotated_pdf(field(f"/FT/Tx/Ff {flags}/V({words})")))
    left, bottom, right, top = find_ink(data)
    assert read_text(data) == words
    assert 100 < left < right < 200
    assert 80 <= bottom < top <= 120


QUAD = "/QuadPoints[100 120 200 120 100 80 200 80]"


@pytest.mark.parametrize(
    ("kind", "entries", "inked", "bare"),
    [
        ("Ink", "/InkList[[100 80 150 120][150 100 200 100]]", (175, 100), (125, 85)),
        ("Line", "/L[100 80 200 120]", (150, 100), (150, 115)),
        ("Line", "/L[100 100 200 100]/LE[/None/ClosedArrow]/IC[1 0 0]", (180, 105), (120, 105)),
        ("Line", "/L[100 90 200 90]/LL 20", (150, 110), (150, 90)),
        ("PolyLine", "/Vertices[100 80 150 120 200 80]", (125, 100), (150, 80)),
        ("Polygon", "/Vertices[100 80 150 120 200 80]", (150, 80), (150, 95)),
        ("Square", "", (101, 81), (150, 100)),
        ("Circle", "/IC[1 0 0]", (150, 100), (101, 81)),
        ("Link", "", (101, 100), (150, 100)),
        ("Highlight", QUAD, (105, 100), (95, 100)),
        ("Highlight", "/QuadPoints[100 80 200 80 200 120 100 120]", (105, 100), (95, 100)),
        ("Caret", "", (150, 90), (105, 115)),
        ("FreeText", "/Contents(a)", (190, 90), (205, 90)),
    ],
)
def test_a_comment_without_a_picture_is_drawn_from_its_shape(enclose, kind, entries, inked, bare):
    data = enclose(annotated_pdf(mark(kind, "/C[1 0 0]/BS<</W 4>>" + entries)))
    assert colours(data, inked, bare) == [RED, WHITE]


@pytest.mark.parametrize(("kind", "y"), [("Underline", 82), ("Squiggly", 83), ("StrikeOut", 100)])
def test_text_is_struck_through_its_middle_and_underlined_at_its_foot(enclose, kind, y):
    left, bottom, right, top = find_ink(enclose(annotated_pdf(mark(kind, QUAD))))
    assert (left, (bottom + top) / 2, right) == pytest.approx((100, y, 200), abs=1)


@pytest.mark.parametrize("picture", ["", PICTURE])
def test_text_shows_through_a_highlight(enclose, picture):
    group = "/BBox[0 0 100 40]/Group<</S/Transparency/I true>>"
    highlight = mark("Highlight", "/C[1 0 0]" + picture)
    annex = annotated_pdf(highlight, stream(HALVES, group), content="110 90 10 10 re f")
    assert colours(enclose(annex), (115, 95), (130, 95)) == [BLACK, RED]


def test_a_translucent_comment_stays_so(enclose):
    data = enclose(annotated_pdf(mark("Square", "/IC[0]/CA 0.5")))
    assert colours(data, (150, 100))[0] == pytest.approx((127, 127, 127), abs=2)


@pytest.mark.parametrize(
    ("annotation", "words"),
    [
        (mark("Stamp", "/Name/Approved"), "ein Stempel"),
        (mark("Redact"), "eine Schwärzung"),
        (mark("Ink"), "ein Kommentar"),
        (mark("FreeText", "/RC(<p>Text</p>)"), "ein Textkommentar"),
        (field("/FT/Tx/V" + unicode_string("热")), "U+70ED"),
        (field(f"/FT/Tx/V({'lang ' * 99})"), "das Feld „Name“"),
        (field("/FT/Tx/V(4711)/PMD<<>>"), "Strichcode"),
        (field("/FT/Btn/Ff 32768/V/Ja"), "was gewählt ist"),
    ],
)
def test_what_cannot_be_drawn_is_refused(enclose, annotation, words):
    (finding,) = s.refusal(enclose, annotated_pdf(annotation))
    assert (finding.file, finding.text[:12]) == ("plan.pdf", "Auf Seite 1 ")
    assert words in finding.text


def test_a_form_whose_pages_only_adobe_reader_makes_is_refused(enclose):
    (finding,) = s.refusal(enclose, annotated_pdf("", catalogue="/NeedsRendering true"))
    assert "XFA" in finding.text


@pytest.mark.parametrize("algorithm", ["RC4-128", "AES-128", "AES-256-R5", "AES-256"])
def test_a_protected_pdf_is_enclosed_unless_it_needs_a_password(enclose, algorithm):
    marks = mark("Stamp", PICTURE) + field("/FT/Tx/V(Meier)", box="10 10 90 30")
    annex = annotated_pdf(marks, stream(HALVES), content="0 1 0 rg 0 150 50 50 re f")
    data = enclose(encrypt(annex, algorithm))
    assert (colours(data, (110, 100), (9, 190)), read_text(data)) == ([RED, GREEN], "Meier")
    (finding,) = s.refusal(enclose, encrypt(annex, algorithm, "geheim"))
    assert "nur mit einem Kennwort" in finding.text
