from io import BytesIO

import pypdf
import pytest
from PIL import Image

from tests.writers.pdf import samples as s
from vertragsgen import limits
from vertragsgen.document import blocks as b
from vertragsgen.document.tree import Letterhead
from vertragsgen.writers.pdf import Pdf, PdfWriter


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


def claims_a_standard(pdf):
    return b"pdfaid:part" in pdf.data or b"pdfuaid:part" in pdf.data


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
    assert not claims_a_standard(pdf)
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


@pytest.mark.parametrize(("lines", "page"), [(2, 1), (15, 1), (30, 2)])
def test_a_high_picture_fills_the_rest_of_its_page_or_the_next(lines, page):
    blocks = [*[s.paragraph("Zeile")] * lines, enclosure(s.picture((900, 1800)), "png")]
    document = s.document(s.paragraph("Text"), annexes=(s.annex(1, *blocks),))
    pdf = PdfWriter(Letterhead("W")).write(document)
    ((width, height, bottom),) = drawn_pictures(pdf, page)
    assert (height / width, bottom) == pytest.approx((2, 269), abs=0.1)
    assert pdf.pages == page + 1
    assert claims_a_standard(pdf)


@pytest.mark.parametrize(
    ("kind", "mode"),
    [("JPEG", "CMYK"), ("JPEG", "L"), ("PNG", "P"), ("PNG", "1"), ("PNG", "LA"), ("PNG", "I;16")],
)
def test_pictures_of_any_colour_mode_are_enclosed(writer, kind, mode):
    pdf = writer.write(s.document(enclosure(s.picture((96, 48), kind, mode), kind.lower())))
    assert drawn_pictures(pdf, 0)[-1][:2] == pytest.approx((25.4, 12.7), abs=0.01)


def test_a_photo_stored_sideways_stands_upright(writer):
    exif = Image.Exif()
    exif[0x0112] = 6
    pdf = writer.write(s.document(enclosure(s.picture((96, 48), "JPEG", exif=exif), "jpeg")))
    assert drawn_pictures(pdf, 0)[-1][:2] == pytest.approx((12.7, 25.4), abs=0.01)


def test_the_logo_is_on_every_page_within_its_area(writer):
    pdf = writer.write(s.document(s.paragraph("a"), annexes=(s.annex(1),)))
    assert drawn_pictures(pdf, 0) == drawn_pictures(pdf, 1) == [pytest.approx((45, 14, 24), 0.01)]


def test_an_image_as_stationery_replaces_logo_and_footer_and_keeps_the_standards():
    writer = PdfWriter(s.LETTERHEAD, enclosure(s.picture((420, 594)), "png"))
    pdf = writer.write(s.document(s.paragraph("a"), annexes=(s.annex(1),)))
    assert drawn_pictures(pdf, 1) == [pytest.approx((210, 297, 297), abs=0.1)]
    assert "Kesselweg" not in s.squeezed(pdf)
    assert "Seite2von2" in s.squeezed(pdf)
    assert claims_a_standard(pdf)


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
    assert not claims_a_standard(pdf)


def test_stationery_of_two_pages_is_refused():
    (finding,) = s.refusal(PdfWriter, s.LETTERHEAD, enclosure(blank_pdf(2)))
    assert "2 Seiten" in finding.text
