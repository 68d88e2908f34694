"""The numbers and references that Word shows in a finished contract."""

from string import ascii_lowercase

import pytest

from tests.clause_library.scratch import clause, order, project
from tests.documents import W, automatic_numbers, docx_part, element_text, spaced
from vertragsgen import Project


def build_docx(folder, clauses, layout):
    texts = {name: clause(text) for name, text in clauses.items()}
    return Project.load(project(folder, texts, layout)).assemble(order()).docx()


def numbers_by_text(data):
    """Map the text of each numbered paragraph to the number that Word counts for it."""
    paragraphs = [each.getparent().getparent() for each in docx_part(data).iter(f"{W}numPr")]
    texts = (spaced(element_text(paragraph)) for paragraph in paragraphs)
    return dict(zip(texts, map(spaced, automatic_numbers(data)), strict=True))


def references(data):
    """Return what stands between "Siehe" and the full stop, for each such paragraph."""
    texts = (spaced(element_text(paragraph)) for paragraph in docx_part(data).iter(f"{W}p"))
    return [text[len("Siehe ") : -1] for text in texts if text.startswith("Siehe ")]


@pytest.mark.parametrize(
    ("scheme", "paragraphs", "reference"),
    [("dezimal", ["1.1", "1.2"], "Ziffer 1.2 b)"), ("paragraphen", ["(1)", "(2)"], "§ 1 (2) b)")],
)
def test_letters_restart_in_each_paragraph(tmp_path, scheme, paragraphs, reference):
    clauses = {
        "ware": "Obst\n\na) Apfel\nb) Birne\n\nGemüse\n\na) Kohl\nb) {#lauch} Lauch",
        "verweis": "Siehe [[ware.lauch]].",
    }
    data = build_docx(tmp_path, clauses, f"nummerierung: {scheme}\nabschnitte: [ware, verweis]")
    shown = numbers_by_text(data)
    assert [shown["Obst"], shown["Gemüse"]] == paragraphs
    assert [shown[text] for text in ("Apfel", "Birne", "Kohl", "Lauch")] == ["a)", "b)"] * 2
    assert references(data) == [reference]


@pytest.mark.parametrize(
    ("second_list", "reference"),
    [("## Gemüse", "Anlage 1 Nr. 2 b)"), ("Dazu", "Anlage 1 Nr. 1 b)")],
)
def test_letters_restart_in_each_list_of_an_annex(tmp_path, second_list, reference):
    clauses = {
        "verweis": "Siehe [[anlage:ware.lauch]].",
        "ware": f"## Obst\n\na) Apfel\nb) Birne\n\n{second_list}\n\na) Kohl\nb) {{#lauch}} Lauch",
    }
    data = build_docx(tmp_path, clauses, "abschnitte: [verweis]\nanlagen: [ware]")
    shown = numbers_by_text(data)
    assert [shown[text] for text in ("Apfel", "Birne", "Kohl", "Lauch")] == ["a)", "b)"] * 2
    assert references(data) == [reference]


def test_references_to_the_same_letter_of_two_lists_lead_to_different_items(tmp_path):
    clauses = {
        "verweis": "Siehe [[anlage:ware.apfel]].\n\nSiehe [[anlage:ware.kohl]].",
        "ware": "Obst\n\na) {#apfel} Apfel\n\nGemüse\n\na) {#kohl} Kohl",
    }
    body = docx_part(build_docx(tmp_path, clauses, "abschnitte: [verweis]\nanlagen: [ware]"))
    marked = {
        mark.get(f"{W}name"): spaced(element_text(mark.getparent()))
        for mark in body.iter(f"{W}bookmarkStart")
    }
    codes = [code.text for code in body.iter(f"{W}instrText")]
    codes += [field.get(f"{W}instr") for field in body.iter(f"{W}fldSimple")]
    targets = [marked[code.split()[1]] for code in codes if code.split()[0] == "REF"]
    assert [text for text in targets if text in ("Apfel", "Kohl")] == ["Apfel", "Kohl"]


@pytest.mark.parametrize("first", [0, 5])
def test_the_first_number_moves_the_sections_but_not_the_annexes(tmp_path, first):
    clauses = {"verweis": "Obst\n\nSiehe [[anlage:ware]].", "ware": "Apfel"}
    layout = f"erste_nummer: {first}\nabschnitte: [verweis]\nanlagen: [ware]"
    data = build_docx(tmp_path, clauses, layout)
    assert numbers_by_text(data)["Obst"] == f"{first}.1"
    assert references(data) == ["Anlage 1"]


def test_letters_after_z_are_doubled_as_word_doubles_them(tmp_path):
    items = "\n".join(f"a) Sorte {letter}" for letter in ascii_lowercase)
    text = f"Siehe [[ware.apfel]].\n\nSiehe [[ware.birne]].\n\n{items}\n"
    clauses = {"ware": text + "a) {#apfel} Apfel\na) {#birne} Birne"}
    data = build_docx(tmp_path, clauses, "abschnitte: [ware]")
    assert references(data) == ["Ziffer 1.2 aa)", "Ziffer 1.2 bb)"]
