"""Files as a release saved them open whole in this one. The archives are never changed.

Each holds the five examples with a record in `akten/`, and `eigen`: a project with its own wording
and a finished mailing in `versand/`.
"""

import json
import shutil
from pathlib import Path

import pytest

from tests.documents import docx_text
from tests.projects import order
from vertragsgen import Project

PROJECTS = [
    *("contracting", "geringabnehmer", "vorvertrag-biogas", "vorvertrag-kommunal"),
    *("waermelieferung", "eigen"),
]


@pytest.fixture(
    scope="module", params=sorted(Path(__file__).parent.glob("*.zip")), ids=lambda p: p.stem
)
def stored(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("stored")
    shutil.unpack_archive(request.param, folder)
    return folder


def record_in(project):
    return next((project / "akten").glob("*.json"))


def totals(prices):
    return [str(prices[name]["brutto"]) for name in ("jahreskosten", "abschlag", "einmalkosten")]


@pytest.mark.parametrize("name", PROJECTS)
def test_project_order_and_record_keep_their_meaning(stored, cli, name):
    project, then = Project.load(stored / name), json.loads(record_in(stored / name).read_bytes())
    now = json.loads(project.assemble(stored / name / "auftrag.yaml").record())
    for part, value in then["auftrag"].items():
        kept = now["auftrag"][part]
        assert value.items() <= kept.items() if isinstance(value, dict) else value == kept
    assert totals(now["preise"]) == totals(then["preise"])
    assert totals(project.prices(record_in(stored / name))) == totals(then["preise"])
    assert cli("check", "--project", stored / name).code == 0
    assert cli("check", stored / name / "kunden.csv").code == 0


def test_own_wording_is_still_printed(stored):
    contract = Project.load(stored / "eigen").assemble(stored / "eigen/auftrag.yaml")
    assert "Den Förderantrag stellt der Kunde binnen drei Monaten" in docx_text(contract.docx())


@pytest.mark.parametrize("name", ["vorvertrag-biogas", "vorvertrag-kommunal"])
def test_a_precontracts_record_still_leads_to_a_final_contract(stored, name):
    final = stored / "waermelieferung"
    record = Path(shutil.copy(record_in(stored / name), final))
    fields = order("waermelieferung", {"kunde": None, "objekt": None, "vorvertrag": record.name})
    promised = json.loads(record.read_bytes())["preise"]
    assert totals(Project.load(final).assemble(fields).prices) == totals(promised)


def test_a_mailing_keeps_its_numbers_and_knows_its_files(stored):
    folder = stored / "eigen"
    head, *rows = (folder / "kunden.csv").read_text(encoding="utf-8").splitlines()
    (folder / "kunden.csv").write_text("\n".join((head, *reversed(rows))), encoding="utf-8")
    # A changed value makes the run replace the files, which it does only to those that it knows.
    batch = Project.load(folder).batch(
        folder / "kunden.csv", folder / "versand", formats=["docx"], values={"laufzeit_jahre": "9"}
    )
    assert sorted((row.line, row.number, row.status) for row in batch) == [
        (2, "E-2027-002", "erstellt"),
        (3, "E-2027-001", "erstellt"),
    ]
