"""The catalogue and `options` hold the clauses of the other documents."""

import pytest

from tests.documents import docx_text
from tests.projects import EXAMPLE_NAMES, ROOT, copy_example, example, write
from vertragsgen import Project

CLAUSES = sorted(path.stem for path in (ROOT / "clauses/dokumente").glob("*.md"))


def catalogue_text(project, folder):
    [file] = project.catalogue(folder, formats=["docx"])
    return " ".join(docx_text(file.read_bytes()).split())


@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_the_catalogue_has_every_document_clause(name, tmp_path):
    text = catalogue_text(example(name), tmp_path)
    assert [clause for clause in CLAUSES if f"Aus Klausel {clause}:" not in text] == []
    assert "angebot_gueltigkeit" in text


def test_options_lists_them_apart_from_the_contract(cli):
    listed = cli("options", "waermelieferung", "--json").json
    assert sorted(listed["dokumente"]["klauseln"]) == CLAUSES
    assert listed["dokumente"]["angaben"]["preisblatt_netzverluste"]["vorgabe"] is None
    assert "kuendigung_grund" in listed["dokumente"]["optionen"]
    assert "angebot_gueltigkeit" not in listed["angaben"]
    assert "angaben.angebot_gueltigkeit: frist" in cli("options", "waermelieferung").out


@pytest.mark.parametrize("text", ["{{ angebot.x }}", "::: wenn"])
def test_a_faulty_document_clause_leaves_the_contract_readable(tmp_path, text):
    folder = copy_example(tmp_path)
    write(folder / "clauses/dokument-angebot.md", f"---\ntitel: Angebot\n---\n{text}\n")
    project = Project.load(folder)
    assert project.options()["dokumente"]["klauseln"] == {}
    assert "Die weiteren Dokumente fehlen hier" in catalogue_text(project, tmp_path)


@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_copies_of_both_clauses_pass_the_library_check(name, tmp_path):
    folder = copy_example(tmp_path, name)
    Project.load(folder).copy("dokument-angebot", "dokument-preisblatt")
    assert [f for f in Project.load(folder).check() if "dokument-" in (f.file or "")] == []
