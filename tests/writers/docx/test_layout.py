"""What LibreOffice makes of the files."""

import re

import pytest
from msgspec.structs import replace

from tests.writers.docx import samples
from tests.writers.docx.reading import (
    BODY,
    changed,
    converted,
    needs_libreoffice,
    pages_of,
    squeezed,
)
from tests.writers.docx.samples import PROSE, text
from vertragsgen.document import blocks as b
from vertragsgen.writers.docx import DocxWriter
from vertragsgen.writers.geometry import PROFILES

pytestmark = needs_libreoffice
WRITER = DocxWriter(samples.LETTERHEAD)
EMAIL = "vertrag@musterwaerme.example"
AMOUNT = "123.456.789,00\u00a0€"


def endings():
    annexes = []
    for lines in range(28, 42):
        filler = [b.Paragraph(text("Zeile"))] * lines
        signed = (b.Paragraph(text("Schlusssatz")), samples.SIGNATURES)
        titled = (b.Heading(2, text("Zwischentitel")), b.Paragraph(text("Anfang " + PROSE)))
        tabled = (b.Heading(2, text("Tabellentitel")), samples.price_table())
        for ending in (signed, titled, tabled):
            annexes.append(samples.annex(len(annexes) + 1, *filler, *ending))
    return tuple(annexes)


ENDINGS = endings()


@pytest.fixture(scope="module")
def printed():
    letter = samples.letter(details=1)
    details = (*letter.letter.details, ("E-Mail", text(EMAIL)))
    total = b.Row((text("Summe"), text(AMOUNT)), total=True)
    trees = {profile: samples.letter(profile) for profile in PROFILES} | {
        "endings": samples.document(b.Title("Vertrag"), annexes=ENDINGS),
        "amount": samples.document(b.Table((b.Column(12), b.Column(1, "right")), (total,))),
        "email": replace(letter, letter=replace(letter.letter, details=details)),
    }
    files = {name: WRITER.write(tree) for name, tree in trees.items()}
    for scheme in ("dezimal", "paragraphen"):
        # A cached text that is wrong shows that LibreOffice does update the fields.
        data = WRITER.write(samples.contract(scheme))
        files[scheme] = changed(data, BODY, ">b)</w:t>", ">falsch</w:t>")
    return {name: pages_of(pdf) for name, pdf in converted(files).items()}


def test_a_long_email_address_stays_whole_beside_its_label(printed):
    lines = printed["email"][0].extract_text().splitlines()
    assert squeezed(f"E-Mail {EMAIL}") in map(squeezed, lines)


@pytest.mark.parametrize(
    ("scheme", "section", "paragraph"), [("dezimal", "0", "1.2"), ("paragraphen", "§0", "(2)")]
)
def test_updated_fields_say_what_was_cached(printed, scheme, section, paragraph):
    pages = [squeezed(page.extract_text()) for page in printed[scheme]]
    assert f"Esgelten{section},{paragraph}Buchstabeb)undAnhang2Teil2." in pages[1]
    assert f"{paragraph}DerLieferantversorgt" in pages[1]
    for number, page in enumerate(pages, 1):
        assert f"Seite{number}von{len(pages)}" in page
        assert ("WärmeliefervertragWLV1" in page) == (number > 1)
    assert "¿" not in "".join(pages)


def test_headings_and_signatures_stay_with_their_text_wherever_the_page_ends(printed):
    pages = [squeezed(page.extract_text()) for page in printed["endings"]]
    assert len(ENDINGS) + 1 < len(pages) < 2 * len(ENDINGS)
    for page in pages:
        assert ("Schlusssatz" in page) == ("UnterschriftKunde" in page) == ("MaxMuster" in page)
        assert ("Zwischentitel" in page) == ("Anfang" in page)
        assert ("Tabellentitel" in page) == ("Grundpreis0" in page)


@pytest.mark.parametrize(
    ("profile", "top", "bottom"),
    [("din5008b", 62.7, 90), ("din5008a", 44.7, 72), ("epost", 69, 90), ("pingen", 60, 85.5)],
)
def test_six_address_lines_lie_in_the_window(printed, profile, top, bottom):
    places = {}

    def note(words, matrix, text_matrix, _font, _size):
        x, y = (matrix[axis] + text_matrix[axis] for axis in (4, 5))
        for word in re.findall(r"\w+", words):
            places.setdefault(word, (x * 25.4 / 72, 297 - y * 25.4 / 72))

    [page] = printed[profile]
    page.extract_text(visitor_text=note)
    assert places["Frau"][0] == pytest.approx(25, abs=0.3)
    assert top + 2 < places["Frau"][1] < top + 4.5
    assert places["Frau"][1] < places["ENDE"][1] < bottom
    assert places["Absenderzeile"][1] < top
    assert places["Betreffzeile"][1] > bottom + 8


def test_a_column_grows_so_that_no_amount_is_divided(printed):
    assert squeezed(f"Summe {AMOUNT}") in map(
        squeezed, printed["amount"][0].extract_text().splitlines()
    )
