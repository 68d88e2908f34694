"""The paper shows of a PDF annex what the contract's PDF shows."""

import pytest

from tests.documents import pdf_pages
from tests.mailing.office import customers, errors
from tests.writers.pdf import annotated as a
from vertragsgen.writers.libreoffice import find_libreoffice

needs_libreoffice = pytest.mark.skipif(not find_libreoffice(), reason="needs LibreOffice")
ENGINES = ["typst", pytest.param("libreoffice", marks=needs_libreoffice)]


def mail(office, annex, engine="typst"):
    (office.root / "anlagen").mkdir()
    (office.root / "anlagen/plan.pdf").write_bytes(annex)
    rows = customers(1, angaben__plan="anlagen/plan.pdf")
    [result] = office.run(rows, pdf_engine=engine, print_files=True)
    return result


@pytest.mark.parametrize("engine", ENGINES)
def test_each_printed_copy_has_the_marks_of_a_protected_annex(office, engine):
    field = a.mark("Widget", "/FT/Tx/V(Zaehler 4711)/DA(/Helv 12 Tf)", box="10 10 200 30")
    annex = a.annotated_pdf(a.mark("Stamp", "/AP<</N 5 0 R>>") + field, a.stream(a.HALVES))
    assert errors(mail(office, a.encrypt(annex, "AES-256"), engine)) == []
    printed = office.batch.print_files[0].read_bytes()
    pages = [at for at, text in enumerate(pdf_pages(printed)) if "Zaehler 4711" in text]
    first, second = (a.render(printed, at) for at in pages)
    assert [first.getpixel((x, 100)) for x in (110, 190)] == [a.RED, a.BLUE]
    assert second == first
    if engine == "typst":
        assert a.render((office.out / "W-1.pdf").read_bytes(), annotations=True) == first


@pytest.mark.parametrize("engine", ENGINES)
def test_a_row_whose_annex_cannot_be_drawn_is_not_printed(office, engine):
    result = mail(office, a.annotated_pdf(a.mark("Stamp")), engine)
    [finding] = [finding for finding in result.findings if finding.level == "fehler"]
    assert "plan.pdf: Auf Seite 1 der PDF-Datei lässt sich ein Stempel" in finding.text
    assert not office.batch.print_files


def test_a_mark_that_is_only_for_the_screen_brings_a_warning(office):
    result = mail(office, a.annotated_pdf(a.mark("Square", flags=0)))
    [finding] = [finding for finding in result.findings if finding.rule == "anlage-nicht-gedruckt"]
    assert finding.level == "warnung"
    assert finding.text.startswith("plan.pdf: Auf Seite 1 ")
    assert office.batch.print_files
