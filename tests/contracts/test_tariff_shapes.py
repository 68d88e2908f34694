"""What contracts, forms and later documents say of a tariff's deductions and Abschläge."""

import json
import re
from datetime import date

import pytest

from tests.documents import docx_text
from tests.projects import (
    EXAMPLE_NAMES,
    ROOT,
    copy_example,
    edit_yaml,
    order,
    read_yaml,
    refusal,
    write,
)
from vertragsgen import Project

MONTHLY = r"[Mm]onatlich\w* Abschl|Abschlag (im|für einen) Monat|Zwölftel|÷ 12"
SHAPES = {
    "wasser": {"name": "Warmwasser", "einheit": "€/m³", "netto": "11.20", "ust": "ermaessigt"},
    "mitglied": {"name": "Treuerabatt", "einheit": "ct/kWh", "netto": "0.5", "nachlass": "ja"},
    "zuschlag": {"name": "Netzzuschlag", "prozent": "10", "prozent_von": "grundpreis"},
    "zuschuss": {"name": "Zuschuss", "einheit": "€", "netto": "100", "nachlass": "ja"},
    "einlage": {"name": "Einlage", "einheit": "€", "netto": "2500", "rueckzahlbar": "ja"},
}
WATER = {"objekt.warmwasser_m3": 40}


def with_shapes(folder, name, changes=None):
    project = copy_example(folder, name)
    added = {f"positionen.{key}": terms for key, terms in SHAPES.items()} | {"abschlaege": 11}
    if name == "contracting":
        parts = ["baukostenzuschuss", "hausanschluss", "zuschuss"]
        added["positionen.anschlusskostenbeitrag.summe_aus"] = parts
    edit_yaml(project / "tarif.yaml", added | (changes or {}))
    (project / "tariftests.yaml").unlink()
    return project


@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_each_type_states_every_shape_in_its_text_and_no_monthly_abschlag(tmp_path, name):
    project = Project.load(with_shapes(tmp_path, name))
    assert [f for f in project.check() if f.level == "fehler"] == []
    for mode in ("blanko", "angekreuzt", "reinschrift"):
        contract = project.assemble(order(name, WATER), mode=mode)
        text = docx_text(contract.docx())
        assert not re.search(MONTHLY, text) and "elf Abschläge" in text
        assert re.search("als Nachlass: Treuerabatt.*; Zuschuss", text)
        for words in ("Prozentsatz: Netzzuschlag", "rückzahlbare Zahlung: Einlage", "Wassermenge"):
            assert words in text
        assert "preisregel-fehlt" not in {finding.rule for finding in contract.findings}
    assert (
        "Treuerabatt von 0,60 ct/kWh brutto" in text or "Treuerabatt von 0,50 ct/kWh netto" in text
    )
    assert project.prices(contract.record())["positionen"] == contract.prices["positionen"]


def test_the_parts_of_the_contribution_add_up_with_its_deduction(tmp_path):
    project = Project.load(with_shapes(tmp_path, "contracting"))
    text = docx_text(project.assemble(order("contracting", WATER)).docx())
    assert re.search(r"abzüglich Nachlass\s+100,00 € netto", text) and "47.900,00 €" in text


def test_shares_leave_the_one_off_costs_of_the_title_page(tmp_path):
    folder = copy_example(tmp_path, "geringabnehmer")
    edit_yaml(folder / "tarif.yaml", {"positionen.genossenschaftsanteile.rueckzahlbar": "ja"})
    contract = Project.load(folder).assemble(order("geringabnehmer", {"objekt.leitung_m": 26}))
    assert contract.prices["einmalkosten"]["netto"] == 300
    assert "einschließlich der Genossenschaftsanteile" not in docx_text(contract.docx())


@pytest.mark.parametrize(
    "path",
    [
        "netz/netz-abrechnung.md",
        "netz/netz-faelligkeit.md",
        "waermelieferung/wl-titelseite.md",
        "briefe/preisanpassung.md",
        "contracting/contracting-abrechnung.md",
        "contracting/contracting-ueberblick.md",
    ],
)
def test_a_copy_that_knows_only_monthly_abschlaege_is_refused(tmp_path, path):
    name = "contracting" if path.startswith("contracting") else "waermelieferung"
    folder, text = with_shapes(tmp_path, name), (ROOT / "clauses" / path).read_text("utf-8")
    monthly = r"\{wenn abschlag\.jeden_monat\}([^{]*(?:\{\{[^{]*)*)(?:\{sonst\}.*?)?\{ende\}"
    copy = write(folder / "clauses" / path, re.sub(monthly, r"\1", text, flags=re.DOTALL))
    project, given = Project.load(folder), order(name, WATER)
    if path.startswith("briefe"):
        found = refusal(project.price_letter, given, on="2029-01-01")
    else:
        found = refusal(project.assemble, given)
    assert [(f.rule, f.file) for f in found] == [("abschlag-wortlaut", str(copy))]


def test_a_letter_counts_the_abschlaege_and_names_a_deduction_that_ends(tmp_path):
    ending = SHAPES["mitglied"] | {"endet_nach": "15 Monate"}
    project = Project.load(
        with_shapes(tmp_path, "waermelieferung", {"positionen.mitglied": ending})
    )
    record = project.assemble(order("waermelieferung", WATER)).record()
    text = docx_text(project.price_letter(record, on="2029-01-01").docx())
    assert "Sie zahlen elf Abschläge im Jahr" in text and not re.search(MONTHLY, text)
    assert "ziehen wir nicht mehr ab: Treuerabatt" in text


def test_a_final_contract_takes_over_the_shapes_and_the_base_value_of_signing(tmp_path):
    earlier = with_shapes(tmp_path, "vorvertrag-kommunal")
    symbols = list(read_yaml(earlier / "tarif.yaml")["faktoren"])
    for symbol, rule in zip(symbols, ("unterschrift", "lieferbeginn"), strict=False):
        base = {"basiswert": rule, "basiszeitraum": None, "basiswert_aus": {"jahre": 0}}
        edit_yaml(earlier / "tarif.yaml", {f"faktoren.{symbol}.{k}": v for k, v in base.items()})
    promised = Project.load(earlier).assemble(order("vorvertrag-kommunal", WATER))
    folder = copy_example(tmp_path, "waermelieferung")
    (folder / "akte.json").write_bytes(promised.record())
    recorded = json.loads(promised.record())
    assert recorded["tarif"]["faktoren"][symbols[1]]["basiswert"] == "lieferbeginn"
    taken_over = dict.fromkeys(("kunde", "objekt", "laufzeit_jahre", "optionen"))
    given = order("waermelieferung", taken_over | {"vorvertrag": "akte.json"})
    given |= {"datum": "2028-06-01", "lieferbeginn": "2029-10-01"}
    final = Project.load(folder).assemble(given)
    for total in ("jahreskosten", "abschlag", "einmalkosten", "rueckzahlbar"):
        assert final.prices[total] == promised.prices[total]
    first, second = (json.loads(final.record())["tarif"]["faktoren"][s] for s in symbols[:2])
    signed = date.fromisoformat(recorded["auftrag"]["datum"])
    assert str(signed.year) in first.get("basistag", first.get("basiszeitraum"))
    assert "2029" in second.get("basistag", second.get("basiszeitraum"))


def test_a_record_keeps_a_base_value_when_the_index_is_revised(tmp_path):
    folder = copy_example(tmp_path, "geringabnehmer")
    base = {"faktoren.VPI.basiswert": "unterschrift", "faktoren.VPI.basiszeitraum": None}
    edit_yaml(folder / "tarif.yaml", base)
    rows = "reihe;periode;wert\nvpi;2026;{}\nvpi;2028;132\nheizoel;2028;140\n"
    write(folder / "indizes/erfundene-werte.csv", rows.format(120))
    given = order("geringabnehmer", {"datum": "2027-01-15", "lieferbeginn": "2027-10-01"})
    record = Project.load(folder).assemble(given).record()
    write(folder / "indizes/erfundene-werte.csv", rows.format(110))
    found = Project.load(folder).prices(record, on="2029-01-01")
    assert found["positionen"]["grundpreis"]["netto"] == 550
