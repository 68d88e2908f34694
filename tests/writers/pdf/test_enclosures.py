from contextlib import closing
from io import BytesIO

import pypdf
import pypdfium2
import pytest
from PIL import Image, ImageChops, ImageStat
from pypdf.annotations import FreeText, Link
from pypdf.constants import AnnotationFlag
from pypdf.generic import DictionaryObject, NameObject, NumberObject

from tests.writers.pdf import samples as s
from vertragsgen import limits
from vertragsgen.document import blocks as b
from vertragsgen.document.tree import Letterhead
from vertragsgen.writers.pdf import Pdf, PdfWriter
from vertragsgen.writers.pdf.external import read_attachment


def enclosure(data, kind="pdf", name="datei"):
    return b.Enclosure(name, kind, data, "Lageplan")


def foreign(*texts):
    blocks = [block for text in texts for block in (s.paragraph(text), b.PageBreak())]
    return PdfWriter(Letterhead("Fremd")).write(s.document(*blocks)).data


def blank_pdf(pages, password=None):
    writer, buffer = pypdf.PdfWriter(), BytesIO()
    for _ in range(pages):
        writer.add_blank_page(100, 100)
    if password is not None:
        writer.encrypt(password, "eigner", algorithm="RC4-128")
    writer.write(buffer)
    return buffer.getvalue()


def drawn_pictures(pdf, page):
    """Width, height and lower edge of each picture, in millimetres."""
    found = []

    def visit(operator, _operands, matrix, _text_matrix):
        if operator == b"Do":
            found.append((matrix[0] * s.MM, matrix[3] * s.MM, 297 - matrix[5] * s.MM))

    s.reader(pdf).pages[page].extract_text(visitor_operand_before=visit)
    return found


def claims(pdf):
    declared = s.reader(pdf).xmp_metadata.stream.get_data()
    return [name for name in ("pdfaid", "pdfuaid") if f"{name}:part".encode() in declared]


def rewritten(data, change):
    writer, buffer = pypdf.PdfWriter(clone_from=BytesIO(data)), BytesIO()
    change(writer)
    writer.write(buffer)
    return buffer.getvalue()


def rendered(pdf, page=0):
    with closing(pypdfium2.PdfDocument(pdf.data)) as file:
        return file[page].render(scale=96 / 72).to_pil().convert("RGB")


def test_the_pages_of_a_pdf_follow_their_annex_and_count(writer):
    annexes = (
        s.annex(1, enclosure(foreign("Eins", "Zwei")), enclosure(foreign("Drei"))),
        s.annex(2, returnable=True),
        s.annex(3, enclosure(foreign("Vier")), compact=True),
    )
    entries = tuple(b.ContentsEntry("", annex.title, annex.anchor) for annex in annexes)
    document = s.document(b.Contents("Inhalt", entries), annexes=annexes)
    pdf = writer.write(document, b"{}")
    expected = ["1 von 8", "2 von 8", "Eins", "Zwei", "Drei", "6 von 8", "7 von 8", "Vier"]
    assert all(words in text for words, text in zip(expected, s.page_texts(pdf), strict=True))
    assert "BeiblattA2BeiblattB6BeiblattC7" in s.squeezed(pdf)
    assert (pdf.pages, pdf.sheet_starts) == (8, (5, 6))
    assert s.reader(pdf).attachments["vertragsakte.json"] == [b"{}"]
    assert writer.write(document, b"{}").data == pdf.data


def test_all_faulty_files_are_reported_at_once(writer):
    files = {
        "leer": ("pdf", b""),
        "halb": ("pdf", foreign("x")[:3000]),
        "kennwort": ("pdf", blank_pdf(1, "geheim")),
        "ohne-seite": ("pdf", blank_pdf(0)),
        "lang": ("pdf", blank_pdf(limits.ANNEX_PAGES + 1)),
        "kein-bild": ("png", b"Text"),
        "halbes-bild": ("jpeg", s.picture(kind="JPEG")[:900]),
    }
    blocks = (enclosure(data, kind, name) for name, (kind, data) in files.items())
    findings = {finding.file: finding for finding in s.refusal(writer.write, s.document(*blocks))}
    assert list(findings) == list(files)
    assert "ist verschlüsselt" in findings["kennwort"].text
    assert findings["lang"].rule == "grenze"


def test_a_pdf_that_opens_without_a_password_is_enclosed(writer):
    assert writer.write(s.document(s.paragraph("x"), enclosure(blank_pdf(2, "")))).pages == 3


@pytest.mark.parametrize(("lines", "page"), [(2, 1), (15, 1), (33, 2)])
def test_a_high_picture_fills_the_rest_of_its_page_or_the_next(lines, page):
    blocks = [*[s.paragraph("Zeile")] * lines, enclosure(s.picture((900, 1800)), "png")]
    document = s.document(s.paragraph("Text"), annexes=(s.annex(1, *blocks),))
    pdf = PdfWriter(Letterhead("W")).write(document)
    ((width, height, bottom),) = drawn_pictures(pdf, page)
    assert (height / width, bottom) == pytest.approx((2, 272), abs=0.1)
    assert pdf.pages == page + 1
    assert claims(pdf) == ["pdfaid", "pdfuaid"]


@pytest.mark.parametrize(
    ("kind", "mode"),
    [("JPEG", mode) for mode in ("RGB", "CMYK", "L")]
    + [("PNG", mode) for mode in ("RGB", "RGBA", "P", "1", "L", "LA")],
)
def test_a_picture_of_any_colour_mode_looks_as_its_file_does(writer, kind, mode):
    data = s.picture((97, 48), kind, mode)
    pdf = writer.write(s.document(enclosure(data, kind.lower())))
    assert drawn_pictures(pdf, 0)[-1][:2] == pytest.approx((25.66, 12.7), abs=0.01)
    with closing(pypdfium2.PdfDocument(pdf.data)) as file:
        *_, drawn = file[0].get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE])
        embedded = drawn.get_bitmap().to_pil().convert("RGB")
    difference = ImageChops.difference(embedded, Image.open(BytesIO(data)).convert("RGB"))
    assert max(ImageStat.Stat(difference).mean) <= (3 if mode == "CMYK" else 0)


def test_the_page_shows_through_a_transparent_picture_and_16_bits_keep_their_shade(writer):
    def at_the_top(image):
        buffer = BytesIO()
        image.save(buffer, "PNG")
        pdf = writer.write(s.document(enclosure(buffer.getvalue(), "png")))
        return rendered(pdf).getpixel((400, 120))

    half_black = Image.new("RGBA", (200, 50), (0, 0, 0, 128))
    assert at_the_top(half_black) == pytest.approx((127, 127, 127), abs=2)
    assert at_the_top(Image.new("I;16", (200, 50), 16384)) == pytest.approx((64, 64, 64), abs=2)


def test_a_photo_stored_sideways_stands_upright(writer):
    exif = Image.Exif()
    exif[0x0112] = 6
    pdf = writer.write(s.document(enclosure(s.picture((96, 48), "JPEG", exif=exif), "jpeg")))
    assert drawn_pictures(pdf, 0)[-1][:2] == pytest.approx((12.7, 25.4), abs=0.01)


def test_the_logo_is_on_every_page_within_its_area(writer):
    pdf = writer.write(s.document(s.paragraph("a"), annexes=(s.annex(1),)))
    assert drawn_pictures(pdf, 0) == drawn_pictures(pdf, 1) == [pytest.approx((38.6, 12, 21), 0.01)]


def test_an_image_as_stationery_replaces_logo_and_footer_and_keeps_the_standards():
    writer = PdfWriter(s.LETTERHEAD, enclosure(s.picture((420, 594)), "png"))
    pdf = writer.write(s.document(s.paragraph("a"), annexes=(s.annex(1),)))
    assert drawn_pictures(pdf, 1) == [pytest.approx((210, 297, 297), abs=0.1)]
    assert "Kesselweg" not in s.squeezed(pdf)
    assert "Seite2von2" in s.squeezed(pdf)
    assert claims(pdf) == ["pdfaid", "pdfuaid"]


def test_a_pdf_as_stationery_lies_behind_each_page_but_the_enclosed_ones():
    sheet = foreign("Briefkopf")
    annex = s.annex(1, enclosure(foreign("Fremd")))
    pdf = PdfWriter(s.LETTERHEAD, enclosure(sheet)).write(
        s.document(s.SIGNATURES, annexes=(annex,))
    )
    assert [text.strip().startswith("Briefkopf") for text in s.page_texts(pdf)] == [
        True,
        True,
        False,
    ]
    places = [
        box[1:3] for file in (Pdf(sheet), pdf) for box in s.word_boxes(file) if "kopf" in box[0]
    ]
    assert places[1:] == [pytest.approx(places[0], abs=0.1)] * 2
    assert claims(pdf) == ["pdfaid"]


def test_stationery_of_two_pages_is_refused():
    (finding,) = s.refusal(PdfWriter, s.LETTERHEAD, enclosure(blank_pdf(2)))
    assert "2 Seiten" in finding.text


@pytest.mark.parametrize(
    ("turn", "dark"), [(0, (50, 50)), (90, (740, 50)), (180, (740, 1070)), (270, (50, 1070))]
)
def test_stationery_is_turned_as_its_file_says_and_fills_the_sheet(turn, dark):
    image, buffer = Image.new("RGB", (297, 210) if turn % 180 else (210, 297), "white"), BytesIO()
    image.paste("black", (0, 0, 30, 30))
    image.save(buffer, "PDF")
    sheet = rewritten(buffer.getvalue(), lambda file: file.pages[0].rotate(turn))
    page = rendered(PdfWriter(s.LETTERHEAD, enclosure(sheet)).write(s.document()))
    corners = [(x, y) for x in (50, 740) for y in (50, 1070)]
    assert [corner for corner in corners if page.getpixel(corner)[0] < 50] == [dark]


def annotate(file):
    note = FreeText(text="Vermerk", rect=(10, 50, 90, 80))
    note.flags = AnnotationFlag.PRINT
    file.add_annotation(0, note)
    file.add_annotation(0, Link(rect=(0, 0, 9, 9), url="https://fremd.example"))


def for_print(file):
    profile = file.root_object["/OutputIntents"][0]["/DestOutputProfile"]
    profile[NameObject("/N")] = NumberObject(4)


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (lambda _: None, ["pdfaid"]),
        (lambda file: file.root_object.pop("/Metadata"), []),
        (
            lambda file: file.root_object.update({NameObject("/OCProperties"): DictionaryObject()}),
            [],
        ),
        (annotate, []),
        (for_print, []),
    ],
)
def test_a_file_with_foreign_pages_claims_only_what_they_allow(writer, change, expected):
    pdf = writer.write(s.document(s.paragraph("x"), enclosure(rewritten(foreign("y"), change))))
    assert claims(pdf) == expected


def test_an_enclosed_page_keeps_its_size_turn_and_notes_but_not_its_links(writer):
    def change(file):
        annotate(file)
        file.pages[0].rotate(90)

    pdf = writer.write(s.document(s.paragraph("x"), enclosure(rewritten(blank_pdf(1), change))))
    page = pypdf.PdfReader(BytesIO(pdf.data), strict=True).pages[1]
    assert (list(page.mediabox), page.rotation) == ([0, 0, 100, 100], 90)
    assert page.extract_text().strip() == "Vermerk"
    assert b"fremd.example" not in pdf.data


def test_an_attachment_is_read_by_its_name(writer, capfd):
    data = writer.write(s.document(s.paragraph("x")), b"{}").data
    assert read_attachment(data, "vertragsakte.json", "a.pdf") == b"{}"
    assert read_attachment(data, "anderes.json", "a.pdf") is None
    assert s.refusal(read_attachment, data[:900], "vertragsakte.json", "a.pdf")[0].file == "a.pdf"
    assert capfd.readouterr() == ("", "")
