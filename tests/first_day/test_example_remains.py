"""What a real supplier's project has kept of the example that it began as."""

import shutil

import pytest

from tests.documents import docx_text
from tests.projects import EXAMPLE_NAMES, ROOT, copy_example, edit_yaml, example, order, write
from vertragsgen import Project

NAME = {"lieferant.firma": "Nahwärme Eichtal eG"}
NEW_RULES = ("beispieldaten", "altvorgabe", "rechtsform", "index-jahreswert", "index-reihe")
OWN_CUSTOMER = {
    "kunde": {"vorname": "Paula", "nachname": "Probe", "strasse": "Ring 5", "plz": "74743"}
    | {"ort": "Eichtal"}
}


def left(findings, rule="beispieldaten"):
    found = (finding for finding in findings if finding.rule == rule)
    return [f.field or f.file.replace("\\", "/").rpartition("/")[2] for f in found]


@pytest.fixture
def real(tmp_path):
    return copy_example(tmp_path, "geringabnehmer", NAME)


@pytest.fixture
def released(tmp_path):
    shutil.unpack_archive(ROOT / "tests/stored/format-1.zip", tmp_path)
    return tmp_path


@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_an_unchanged_example_gets_no_warning(released, name):
    for project in (example(name), Project.load(released / name)):
        findings = (*project.check(), *project.check(order(name)))
        assert [finding for finding in findings if finding.rule in NEW_RULES] == []


@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_a_released_example_is_recognised_once_it_is_renamed(released, name):
    edit_yaml(released / name / "vertragsgen.yaml", NAME)
    project = Project.load(released / name)
    keys = ("strasse", "plz", "ort", "telefon", "email", "internet", "vertreter", "iban")
    expected = {f"lieferant.{key}" for key in (*keys, "glaeubiger_id")}
    expected |= {"briefkopf.logo", "positionen.arbeitspreis", "formeln.AP", "erfundene-werte.csv"}
    assert expected <= set(left(project.check()))
    assert expected <= set(left(project.assemble(released / name / "auftrag.yaml").findings))


def test_a_changed_value_is_not_reported_but_a_half_changed_one_is(real):
    changes = {"lieferant.telefon": "06299 1", "lieferant.register": "AG Musterstadt, GnR 77"}
    changes |= {"lieferant.iban": None, "briefkopf.fusszeile": ["IBAN DE89370400440532013000"]}
    edit_yaml(real / "vertragsgen.yaml", changes)
    edit_yaml(real / "tarif.yaml", {"positionen.grundpreis.netto": "420"})
    found = set(left(Project.load(real).check()))
    assert {"lieferant.register", "briefkopf.fusszeile.1"} <= found
    assert not found & {"lieferant.telefon", "positionen.grundpreis", "vorgaben.laufzeit_jahre"}


def test_one_value_can_be_confirmed(real):
    before = left(Project.load(real).check())
    reason = {"beispieldaten/positionen.grundpreis": "Beschlossen."}
    edit_yaml(real / "vertragsgen.yaml", {"hingenommen": reason})
    before.remove("positionen.grundpreis")
    assert left(Project.load(real).check()) == before


def test_pictures_are_known_under_any_name(real):
    (real / "logo.png").rename(real / "unser.png")
    (real / "anlagen/lageskizze.png").rename(real / "anlagen/volk.png")
    edit_yaml(real / "vertragsgen.yaml", {"briefkopf.logo": "unser.png"})
    project = Project.load(real)
    assert {"briefkopf.logo", "volk.png"} <= set(left(project.check()))
    enclosing = order("geringabnehmer", {"angaben.lageskizze": "anlagen/volk.png"})
    assert "angaben.lageskizze" in left(project.assemble(enclosing).findings)
    assert "angaben.lageskizze" not in left(project.assemble(order("geringabnehmer")).findings)


def test_the_examples_order_typed_over_keeps_its_land_register(tmp_path):
    folder = copy_example(tmp_path, "contracting", NAME)
    text = (folder / "auftrag.yaml").read_text(encoding="utf-8")
    path = write(folder / "volk.yaml", text.replace("leistung_kw: 120", "leistung_kw: 90"))
    findings = Project.load(folder).check(path)
    [finding] = (f for f in findings if f.file == str(path) and "Noch wie" in f.text)
    assert "angaben.grundstuecke" in finding.text
    assert "preise.hausanschluss" in finding.text
    assert "leistung_kw" not in finding.text
    assert "brennstoffpreis" not in finding.text  # It is not printed.


def test_another_customer_may_have_the_examples_quantities(real):
    findings = Project.load(real).assemble(order("geringabnehmer", OWN_CUSTOMER)).findings
    assert not [name for name in left(findings) if name.startswith(("kunde", "objekt", "datum"))]


def test_a_released_project_keeps_its_biogas_plant_with_a_warning(released):
    folder = released / "geringabnehmer"
    edit_yaml(folder / "vertragsgen.yaml", NAME)
    project = Project.load(folder)
    contract = project.assemble(folder / "auftrag.yaml")
    assert "Abwärme einer Biogasanlage" in docx_text(contract.docx())
    assert left(contract.findings, "altvorgabe") == ["angaben.waermequellen"]
    assert left(project.check(), "altvorgabe") == ["angaben.waermequellen"]
    own = order("geringabnehmer", {"angaben.waermequellen": "Wir heizen mit Holz."})
    assert left(project.assemble(own).findings, "altvorgabe") == []


def test_changed_prices_give_one_message_on_the_examples_cases(tmp_path):
    folder = copy_example(tmp_path, "geringabnehmer")
    prices = {"positionen.grundpreis.netto": "420", "positionen.arbeitspreis.netto": "112.50"}
    edit_yaml(folder / "tarif.yaml", prices)
    assert [f.level for f in Project.load(folder).check() if f.rule == "tariftest"] == ["fehler"]
    edit_yaml(folder / "vertragsgen.yaml", NAME)
    with (folder / "tariftests.yaml").open("a", encoding="utf-8") as cases:
        cases.write("\n  - {name: Eigener, erwartet: {grundpreis.netto: 421}}\n")
    own, merged = (f for f in Project.load(folder).check() if f.rule == "tariftest")
    assert (own.level, merged.level) == ("fehler", "warnung")
    assert "420,00 statt 421" in own.text
