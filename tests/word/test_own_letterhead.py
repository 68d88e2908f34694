"""`briefkopf.word`, from the project file to the printed page."""

import shutil
from io import BytesIO

import docx
import pytest

from tests.documents import automatic_numbers, docx_margin_text, docx_part, docx_text, pdf_pages
from tests.projects import copy_example, example, order, refusal
from tests.word.letterheads import CREST, office_letterhead, project_with
from tests.writers.docx.reading import (
    changed,
    converted,
    members,
    needs_libreoffice,
    validation_errors,
)
from vertragsgen import Project
from vertragsgen.writers.docx.frame.prepared import FRAME_PATH

NAME = "geringabnehmer"
LETTERHEAD = office_letterhead()


def contract(project):
    return Project.load(project).assemble(order(NAME)).docx()


def test_the_contract_is_the_same_on_any_letterhead(tmp_path):
    own, usual = contract(project_with(tmp_path, LETTERHEAD)), example(NAME).assemble(order(NAME))
    assert docx_text(own) == docx_text(usual.docx())
    assert list(automatic_numbers(own)) == list(automatic_numbers(usual.docx()))
    assert validation_errors(own) <= validation_errors(LETTERHEAD)
    assert CREST in members(own).values()
    assert "{{" not in docx_margin_text(own)
    document = docx.Document(BytesIO(own))
    assert document.styles["Vertragstext"].base_style.font.name == "Times New Roman"
    assert {round(section.right_margin.mm) for section in document.sections} == {30}


@needs_libreoffice
def test_a_letterhead_that_libreoffice_saved_prints_on_every_page(cli, tmp_path):
    project = project_with(tmp_path, converted({"word": LETTERHEAD}, "docx")["word"])
    call = cli(
        *("build", project / "auftrag.yaml", "--pdf-engine", "libreoffice"),
        *("--set", "vertragsnummer=A-1"),
    )
    assert call.code == 0, call.err
    first, *later = pdf_pages((tmp_path / "output/A-1.pdf").read_bytes())
    assert "Wärme aus der Nachbarschaft" in first
    assert "Folgeblatt" not in first
    assert len(later) > 3
    for page in later:
        assert "Folgeblatt zu" in page
        assert "Nr. A-1" in page
        assert "Wärme aus der Nachbarschaft" not in page


def test_properties_that_libreoffice_links_by_a_wrong_type_do_not_stand_twice(tmp_path):
    right = "package/2006/relationships/metadata"
    wrong = changed(LETTERHEAD, "_rels/.rels", right, right.replace("package", "officedocument"))
    links = docx_part(contract(project_with(tmp_path, wrong)), "_rels/.rels")
    [link] = (each for each in links if each.get("Target") == "docProps/core.xml")
    assert right in link.get("Type")


def test_a_copy_of_the_frame_in_the_projects_templates_takes_its_place(tmp_path):
    project = copy_example(tmp_path, NAME)
    (project / "templates").mkdir()
    edited = changed(FRAME_PATH.read_bytes(), "word/footer2.xml", "Seite ", "Blatt ")
    (project / "templates/rahmen.docx").write_bytes(edited)
    margins = docx_margin_text(contract(project))
    assert "Blatt 1 von" in margins
    assert order(NAME)["vertragsnummer"] in margins
    assert "Hier steh" not in margins


@pytest.mark.parametrize("command", ["build", "check"])
def test_text_that_is_left_out_of_the_letterhead_is_noted(cli, tmp_path, command):
    project = project_with(tmp_path, office_letterhead(sample="Bankverbindung siehe Rückseite"))
    call = cli(command, project / "auftrag.yaml", "--json")
    assert call.code == 0
    [note] = [each for each in call.json["befunde"] if each["regel"] == "briefkopf"]
    assert "Bankverbindung siehe Rückseite" in note["text"]


@pytest.mark.parametrize(
    ("footer", "said"),
    [
        ("Ihre {{ lieferant.firma }", "fehlt das Ende"),
        ("Für {{ kunde.name }}", "„kunde“ ist unbekannt"),
    ],
)
def test_a_broken_tag_stops_the_project_and_is_quoted(tmp_path, footer, said):
    [finding] = refusal(Project.load, project_with(tmp_path, office_letterhead(footer)))
    assert f"Fußzeile „{footer}“" in finding.text
    assert said in finding.text
    assert finding.file.endswith("briefkopf.docx")


def test_a_letterhead_that_is_missing_or_no_word_file_is_named(cli, tmp_path):
    project = project_with(tmp_path, b"")
    shutil.copy(project / "logo.png", project / "briefkopf.docx")
    wrong = cli("build", project / "auftrag.yaml")
    (project / "briefkopf.docx").unlink()
    for call in (wrong, cli("build", project / "auftrag.yaml")):
        assert call.code == 1
        assert "briefkopf.docx" in call.err
    assert not (tmp_path / "output").exists()
