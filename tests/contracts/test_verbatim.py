"""What a user writes is printed as it is, and never read as markup."""

import json

import pytest

from tests.documents import (
    W,
    docx_margin_text,
    docx_part,
    docx_text,
    element_text,
    pdf_pages,
    pdf_text,
)
from tests.projects import copy_example, example, order, refusal
from vertragsgen import Project
from vertragsgen.writers.geometry import MARGIN_BOTTOM, PAGE_HEIGHT

TRICKY = ["Müller & Söhne <GbR>", "{{ 7*7 }}", "#panic() *x* $5 [A] \\", "Łukasz Şahin-Nguyễn"]


def unbroken(text):
    """A narrow cell may break a line at a space or a hyphen."""
    return text.replace(" ", "").replace("-", "")


@pytest.mark.parametrize("text", [*TRICKY, "[[preise]] _a_ -- ~ // 'b' \"c\" @d {% e %} ::: |"])
def test_text_is_verbatim_in_body_table_and_footer_of_both_formats(tmp_path, text):
    project = Project.load(copy_example(tmp_path, settings={"briefkopf.fusszeile": [f"F {text}"]}))
    fields = order(changes={"kunde.firma": f"K {text}", "sondervereinbarungen": f"S {text}"})
    fields["angaben"]["grundstuecke"][0]["bezirk"] = f"T {text}"
    contract = project.assemble(fields)
    docx, pdf = contract.docx(), contract.pdf()

    printed = pdf_text(pdf)
    assert f"K {text}" in printed
    for place in "KST":
        assert f"{place} {text}" in docx_text(docx)
        assert unbroken(f"{place} {text}") in unbroken(printed)
    assert f"T {text}" in [element_text(cell).strip() for cell in docx_part(docx).iter(f"{W}tc")]
    assert f"F {text}" in docx_margin_text(docx)
    footer = pdf_pages(pdf, top_mm=PAGE_HEIGHT - MARGIN_BOTTOM)[2]
    assert f"F {text}" in footer
    assert json.loads(contract.record())["auftrag"]["kunde"]["firma"] == f"K {text}"


def test_pasted_control_characters_and_decomposed_umlauts_harm_nothing():
    pasted = "\ufeffMu\u0308l\u00adler\x0b&\t\x1b[32mSöhne\x1b[0m\x00 <GbR>\u200b\u202e\r\n"
    dirty, clean = (
        example().assemble(order(changes={"kunde.firma": name})) for name in (pasted, TRICKY[0])
    )
    assert dirty.docx() == clean.docx()
    assert dirty.pdf() == clean.pdf()


def test_a_character_that_no_font_has_is_a_finding_on_its_field(tmp_path):
    contract = example().assemble(order(changes={"kunde.ort": "Au \U0001f600"}))
    [finding] = refusal(contract.save, tmp_path)
    assert finding.field == "kunde.ort"
    assert not list(tmp_path.iterdir())
