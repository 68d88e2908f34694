"""What LibreOffice makes of the files."""

import re

import pytest

from tests.writers.docx import samples
from tests.writers.docx.reading import BODY, changed, needs_libreoffice, printed_pages, squeezed
from tests.writers.docx.samples import PROSE, text
from vertragsgen.document import blocks as b
from vertragsgen.writers.docx import DocxWriter

pytestmark = needs_libreoffice
WRITER = DocxWriter(samples.LETTERHEAD)


@pytest.mark.parametrize(
    ("scheme", "section", "paragraph"), [("dezimal", "0", "1.2"), ("paragraphen", "§0", "(2)")]
)
def test_updated_fields_say_what_was_cached(scheme, section, paragraph):
    data = WRITER.write(samples.contract(scheme))
    # A cached text that is wrong shows that LibreOffice does update the fields.
    data = changed(data, BODY, ">b)</w:t>", ">falsch</w:t>")
    pages = [squeezed(page.extract_text()) for page in printed_pages(data)]
    assert f"Esgelten{section},{paragraph}Buchstabeb)undAnhang2Teil2." in pages[1]
    assert f"{paragraph}DerLieferantversorgt" in pages[1]
    for number, page in enumerate(pages, 1):
        assert f"Seite{number}von{len(pages)}" in page
        assert ("WärmeliefervertragWLV1" in page) == (number > 1)
    assert "¿" not in "".join(pages)


def test_headings_and_signatures_stay_with_their_text_wherever_the_page_ends():
    annexes = []
    for lines in range(24, 38):
        filler = [b.Paragraph(text("Zeile"))] * lines
        signed = (b.Paragraph(text("Schlusssatz")), samples.SIGNATURES)
        titled = (b.Heading(2, text("Zwischentitel")), b.Paragraph(text("Anfang " + PROSE)))
        tabled = (b.Heading(2, text("Tabellentitel")), samples.price_table())
        for ending in (signed, titled, tabled):
            annexes.append(samples.annex(len(annexes) + 1, *filler, *ending))
    data = WRITER.write(samples.document(b.Title("Vertrag"), annexes=tuple(annexes)))
    pages = [squeezed(page.extract_text()) for page in printed_pages(data)]
    assert len(annexes) + 1 < len(pages) < 2 * len(annexes)
    for page in pages:
        assert ("Schlusssatz" in page) == ("UnterschriftKunde" in page) == ("MaxMuster" in page)
        assert ("Zwischentitel" in page) == ("Anfang" in page)
        assert ("Tabellentitel" in page) == ("Grundpreis0" in page)


@pytest.mark.parametrize(
    ("profile", "top", "bottom"),
    [("din5008b", 62.7, 90), ("din5008a", 44.7, 72), ("epost", 69, 90), ("pingen", 60, 85.5)],
)
def test_six_address_lines_lie_in_the_window(profile, top, bottom):
    places = {}

    def note(words, matrix, text_matrix, _font, _size):
        x, y = (matrix[axis] + text_matrix[axis] for axis in (4, 5))
        for word in re.findall(r"\w+", words):
            places.setdefault(word, (x * 25.4 / 72, 297 - y * 25.4 / 72))

    [page] = printed_pages(WRITER.write(samples.letter(profile)))
    page.extract_text(visitor_text=note)
    assert places["Frau"][0] == pytest.approx(25, abs=0.3)
    assert top + 2 < places["Frau"][1] < top + 4.5
    assert places["Frau"][1] < places["ENDE"][1] < bottom
    assert places["Absenderzeile"][1] < top
    assert places["Betreffzeile"][1] > bottom + 8
