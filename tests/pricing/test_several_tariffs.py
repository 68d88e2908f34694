"""A project with more than one tariff."""

import json

import pytest

from tests.documents import docx_text
from tests.projects import copy_example, edit_yaml, order, refusal, write
from vertragsgen import Project

NAME = "waermelieferung"
TARIFF = """\
format: 1
positionen:
  grundpreis: {{name: Grundpreis, einheit: €/Jahr, netto: {}}}
  arbeitspreis: {{name: Arbeitspreis, einheit: ct/kWh, netto: 10}}
{}"""
EXTRA = "  service: {name: Service, einheit: €/Jahr, netto: 60}\n"
CHOICES = [
    {"tarif": "alt", "unterschrift_bis": "2026-12-31"},
    {"tarif": "nord-alt", "unterschrift_bis": "2026-06-30", "statt": "nord"},
]
CASES = """\
format: 1
auftrag: {{datum: 2026-01-01, lieferbeginn: 2027-01-01, objekt: {{waermebedarf_kwh: 1000}}}}
faelle:
  - {{name: Preis, erwartet: {{grundpreis.netto: {}, service.netto: 60}}}}
"""


@pytest.fixture
def folder(tmp_path):
    project = copy_example(tmp_path, NAME, {"tarifwahl": CHOICES})
    (project / "tariftests.yaml").unlink()
    write(project / "tarif.yaml", TARIFF.format(500, ""))
    for name, price, more in (("alt", 400, ""), ("nord", 600, EXTRA), ("nord-alt", 550, "")):
        write(project / "tarife" / f"{name}.yaml", TARIFF.format(price, more))
    return project


@pytest.mark.parametrize(
    ("signed", "named", "price", "recorded"),
    [
        ("2026-12-31", None, 400, "alt"),
        ("2027-01-01", None, 500, None),
        ("2026-07-01", "nord", 600, "nord"),
        ("2026-06-30", "tarife/nord.yaml", 550, "nord-alt"),
        ("2027-01-01", "alt", 400, "alt"),
    ],
)
def test_the_day_of_signing_chooses_the_tariff(folder, signed, named, price, recorded):
    contract = Project.load(folder).assemble(order(NAME) | {"datum": signed, "tarif": named})
    assert contract.prices["positionen"]["grundpreis"]["netto"] == price
    assert json.loads(contract.record())["auftrag"].get("tarif") == recorded


def test_without_a_day_of_signing_no_tariff_is_guessed(folder):
    found = refusal(Project.load(folder).prices, order(NAME, {"datum": None}))
    assert [(f.rule, f.field) for f in found] == [("feld-fehlt", "datum")]


def test_a_blank_form_prints_the_tariff_that_is_named_or_that_the_day_chooses(folder):
    project = Project.load(folder)
    for given, price in (({}, 500), ({"tarif": "nord"}, 600), ({"datum": "2026-01-01"}, 400)):
        assert f"{price},00 € netto" in docx_text(project.assemble(given, mode="blanko").docx())


@pytest.mark.parametrize(
    ("entry", "rule", "field"),
    [
        ({"tarif": "fehlt", "unterschrift_ab": "2030-01-01"}, "tarif-fehlt", ".tarif"),
        ({"tarif": "nord"}, "feld-fehlt", ".unterschrift_bis"),
        ({"tarif": "nord", "unterschrift_ab": "2026-12-31"}, "tarif-ueberschneidung", ""),
    ],
)
def test_a_faulty_choice_is_refused_with_its_line(folder, entry, rule, field):
    edit_yaml(folder / "vertragsgen.yaml", {"tarifwahl": [*CHOICES, entry]})
    [found] = refusal(Project.load, folder)
    assert (found.rule, found.field) == (rule, f"tarifwahl.3{field}") and found.line


def test_check_reads_every_tariff_and_runs_its_own_cases(folder):
    def errors():
        found = (f for f in Project.load(folder).check() if f.level == "fehler")
        return [(f.rule, f.file.rpartition("/")[2]) for f in found]

    write(folder / "tarife/nord.tariftests.yaml", CASES.format(600))
    assert errors() == []
    write(folder / "tarife/nord.tariftests.yaml", CASES.format(550))
    write(folder / "tarife/alt.yaml", TARIFF.format(-1, ""))
    assert errors() == [("tariftest", "nord.tariftests.yaml"), ("wert-ungueltig", "alt.yaml")]


def test_the_schema_and_a_waiver_know_a_position_of_another_tariff(folder):
    entry = {"position": "service", "von": "2028-01-01", "bis": "2028-12-31", "nachlass": 50}
    edit_yaml(folder / "vertragsgen.yaml", {"verzicht": [entry]})
    project = Project.load(folder)
    assert "service" in project.schema()["properties"]["preise"]["properties"]
    found = project.prices(order(NAME) | {"tarif": "nord"}, on="2028-06-01")
    assert found["positionen"]["service"]["netto"] == 30


def test_options_and_lists_know_a_position_of_another_tariff(folder, cli):
    assert "preise.service" in Project.load(folder).options()["felder"]
    rows = (
        "Vertragsnummer;Datum;Lieferbeginn;Anrede;Nachname;Straße;PLZ;Ort;Leistung;Wärmebedarf;"
        "Tarif;preise.service\n"
        "N-1;15.01.2027;01.10.2027;Frau;Muster;Weg 1;34999;Ort;10;15000;nord;45\n"
    )
    table, out = write(folder / "nord.csv", rows), folder / "aus"
    assert cli("batch", table, "--project", folder, "--format", "html", "--out", out).code == 0
    record = json.loads(next(out.rglob("N-1*.json")).read_bytes())
    assert record["preise"]["positionen"]["service"]["netto"] == "45.00"
