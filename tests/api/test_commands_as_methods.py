"""Each command has its method on `Project`, and both give the same."""

import json
from pathlib import Path

import pytest

from tests.projects import EXAMPLES, example, order, refusal
from vertragsgen import Project

FOLDER = EXAMPLES / "waermelieferung"
ORDER = FOLDER / "auftrag.yaml"


def as_json(value):
    return json.loads(json.dumps(value, default=str))


@pytest.mark.parametrize("source", [None, ORDER, FOLDER / "kunden.csv", FOLDER / "fehlt.yaml"])
def test_check(cli, source):
    printed = cli("check", *[source] * bool(source), "--project", FOLDER, "--json").json
    findings = example("waermelieferung").check(source)
    assert findings and [finding.to_json() for finding in findings] == printed["befunde"]


def test_check_returns_errors_and_raises_only_for_a_wrong_call():
    [error, *_] = example().check(order(), values={"laufzeit_jahre": 11})
    assert (error.rule, error.level) == ("laufzeit", "fehler")
    assert [f.field for f in refusal(example().check, order(), document="preisanpassung")] == ["on"]


@pytest.mark.parametrize("command", ["schema", "options"])
def test_schema_and_options(cli, command):
    printed = cli(command, "--project", FOLDER, "--json").json
    assert as_json(getattr(example("waermelieferung"), command)()) == printed


def test_build(cli):
    cli("build", ORDER, "--document", "preisanpassung", "--on", "2029-01-01", "--format", "docx")
    result = example("waermelieferung").build(ORDER, "neu", on="2029-01-01", formats=["docx"])
    assert [path.suffix for path in result.files] == [".docx", ".json"]
    assert all(path.read_bytes() == Path("output", path.name).read_bytes() for path in result.files)


def test_init_copy_catalogue_and_index(tmp_path):
    assert tmp_path / "tarif.yaml" in Project.init(tmp_path, example="waermelieferung")
    project = Project.load(tmp_path)
    assert project.copy("messung") == [tmp_path / "clauses/messung.md"]
    [catalogue] = project.catalogue(tmp_path, formats=["docx"])
    assert catalogue.name == "waermelieferung-katalog.docx"
    (tmp_path / "i.csv").write_text("reihe;periode;wert\ngas;2027;101,5\n", encoding="utf-8")
    assert [series["werte"] for series in Project.index(tmp_path / "i.csv")] == [{"2027": "101.5"}]


def test_an_order_may_be_an_open_file():
    with ORDER.open("rb") as file:
        assert example("waermelieferung").prices(file) == example("waermelieferung").prices(ORDER)
