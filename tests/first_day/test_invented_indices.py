"""Invented index values beside downloads, and years beside their months."""

import pytest

from tests.documents import docx_text
from tests.projects import copy_example, edit_yaml, order, refusal, write
from vertragsgen import Project
from vertragsgen.german.dates import format_month

ORDER = order("geringabnehmer")
HEAD = "reihe;periode;wert\n"
DOWNLOAD = (
    "Tabelle: 61111-0002\nVerbraucherpreisindex: Deutschland, Monate;;\n"
    ";;Verbraucherpreisindex\n;;2020=100\n"
) + "".join(f"2028;{format_month(month)};126,0\n" for month in range(1, 13))


@pytest.fixture
def folder(tmp_path):
    project = copy_example(tmp_path, "geringabnehmer")
    edit_yaml(project / "tarif.yaml", {"faktoren.VPI.quelle": "Statistisches Bundesamt"})
    return project


def explain(folder):
    result = Project.load(folder).explain_prices(ORDER, on="2029-01-01")
    net = str(result.prices["positionen"]["grundpreis"]["netto"])
    return net, [finding.rule for finding in result.findings]


@pytest.mark.parametrize("name", ["erfundene-werte.csv", "umbenannt.csv"])
def test_a_download_beats_invented_values(folder, name):
    (folder / "indizes/erfundene-werte.csv").rename(folder / "indizes" / name)
    write(folder / "indizes/61111-0002.csv", DOWNLOAD)
    assert explain(folder) == ("504.00", [])  # 500 × 126/125


def test_invented_values_do_not_continue_a_download(folder):
    write(folder / "indizes/61111-0002.csv", DOWNLOAD)
    errors = refusal(Project.load(folder).prices, ORDER, on="2030-01-01")
    assert {(error.rule, error.field) for error in errors} == {("index-fehlt", "faktoren.VPI")}


def test_a_letter_does_not_credit_invented_values_to_destatis(folder):
    letter = Project.load(folder).price_letter(ORDER, on="2029-01-01")
    assert "beispieldaten" in [finding.rule for finding in letter.findings]
    assert "erfundene Beispielwerte (Reihe „vpi“" in docx_text(letter.docx()).replace("\xa0", " ")
    assert "Bundesamt" not in docx_text(letter.docx())


def test_a_value_that_was_typed_over_is_the_suppliers_own(folder):
    path = folder / "indizes/erfundene-werte.csv"
    write(path, path.read_text(encoding="utf-8").replace("2028;130,2", "2028;127,5"))
    assert explain(folder) == ("510.00", [])


def test_one_equal_value_is_chance(folder):
    (folder / "indizes/erfundene-werte.csv").unlink()
    write(folder / "indizes/eigene.csv", f"{HEAD}vpi;2027;127\nvpi;2028;130,2\nheizoel;2028;99\n")
    assert explain(folder) == ("520.80", [])


@pytest.mark.parametrize(
    ("year", "net", "rules"),
    [("126,1", "504.40", []), ("126,2", "504.80", ["index-jahreswert"])],
)
def test_a_year_is_held_to_its_months(folder, year, net, rules):
    write(folder / "indizes/61111-0002.csv", DOWNLOAD)
    write(folder / "indizes/eigene.csv", f"{HEAD}vpi;2028;{year}\n")
    assert explain(folder) == (net, rules)
    assert [f.rule for f in Project.load(folder).check() if f.rule.startswith("index")] == rules


def test_a_year_is_not_held_to_some_of_its_months(folder):
    write(folder / "indizes/61111-0002.csv", DOWNLOAD.rpartition("2028;Dez")[0])
    write(folder / "indizes/eigene.csv", f"{HEAD}vpi;2028;150\n")
    assert explain(folder) == ("600.00", [])
