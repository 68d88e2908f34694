"""Waivers, and the letters on days when a charge begins or ends."""

import json
from datetime import date

import pytest

from tests.pricing.reading import blocks_of, text_of
from tests.pricing.tariffs import (
    TEN_CENT,
    case,
    faults,
    net,
    one_position,
    position,
    priced,
    sides,
    waiver,
)
from tests.pricing.test_letters import draft
from tests.projects import copy_example, edit_yaml, refusal, write
from vertragsgen import Project
from vertragsgen.engine.project.loading import load_project
from vertragsgen.pricing.change import find_price_change
from vertragsgen.pricing.indices import IndexStore

DAY = "2028-06-01"
ZONES = "einheit: €/kW/Jahr, zonen: [{bis: 10, netto: 300, pauschal: ja}, {netto: 40.05}]"
TARIFF = """
format: 1
positionen:
  grundpreis: {name: Grundpreis, einheit: €/Jahr, netto: 500}
  hausanschluss: {name: Hausanschluss, einheit: €, netto: 5000}
  arbeitspreis: {name: Arbeitspreis, einheit: €/MWh, netto: 153.70, formel: AP}
formeln:
  AP: {formel: AP0 * G/G0, termine: 1. Januar}
faktoren:
  G:
    {name: Gas, rolle: brennstoff, quelle: Q, basiswert: 100,
     werte: {2028-01-01: 100, 2029-01-01: 174, 2030-01-01: 150, 2031-01-01: 110}}
"""
ENTRY = {"position": "arbeitspreis", "von": "2029-01-01", "bis": "2030-06-30"}
ENTRY |= {"netto": "180.32", "einheit": "€/MWh"}
OLD_WORDING = """---
titel: Preise
---
Ihre Preise ändern sich{wenn anpassung.formel} wie vereinbart{ende}.

{{ baustein.preisvergleich }}
"""


def project(folder, *entries, tariff_changes=None):
    root = copy_example(folder, "waermelieferung", {"verzicht": list(entries)})
    edit_yaml(write(root / "tarif.yaml", TARIFF), tariff_changes or {})
    return root


def letter(root, on):
    made = draft("waermelieferung", on, {"objekt.waermebedarf_kwh": "10000"}, load_project(root))
    return made and text_of(blocks_of(made.document))


@pytest.mark.parametrize(
    ("terms", "given", "expected"),
    [
        ("einheit: €/MWh, netto: 267.44", "netto: '18,032', einheit: ct/kWh", ("180.32", "214.58")),
        ("einheit: €/kWh, netto: 0.12", "netto: 95, einheit: €/MWh", ("0.095", "0.1131")),
        ("einheit: €/Monat, netto: 50", "netto: 450, einheit: €/Jahr", ("37.50", "44.63")),
        ("einheit: ct/kWh, brutto: 11.90", "netto: 9, einheit: ct/kWh", ("9.00", "10.71")),
        (TEN_CENT, "brutto: 10, brutto_bei: 19, einheit: ct/kWh", ("8.40", "10.00")),
        (TEN_CENT, "brutto: 9.63, brutto_bei: 7, einheit: ct/kWh", ("9.00", "10.71")),
        (TEN_CENT, "netto: 10.01, einheit: ct/kWh", ("10.00", "11.90")),
        (TEN_CENT, "nachlass: 100 %", ("0.00", "0.00")),
    ],
)
def test_the_lower_price_is_charged_in_the_unit_of_the_contract(terms, given, expected):
    found = position(one_position(terms, "brutto_bei: 19"), on=DAY, waivers=[waiver(given)])
    assert sides(found["einzelpreis"]) == expected


@pytest.mark.parametrize(
    ("terms", "given"),
    [
        ("einheit: €/Monat, netto: 50", "netto: 500, einheit: €/Jahr"),
        ("einheit: €/kW/Jahr, netto: 50", "netto: 500, einheit: €/Jahr"),
        (ZONES, "netto: 30, einheit: €/kW/Jahr"),
        ("einheit: €/Jahr, netto: {2027-06-01: 5}", "preise_vom: 2027-01-01"),
    ],
)
def test_a_waiver_that_does_not_fit_a_contract_refuses_it(terms, given):
    found = faults(priced, one_position(terms), on=DAY, waivers=[waiver(given)], leistung_kw=20)
    assert found == [("verzicht-einheit", "verzicht.1")]


def test_a_percentage_comes_off_each_zone():
    found = position(one_position(ZONES), on=DAY, waivers=[waiver("nachlass: 10")], leistung_kw=20)
    assert (str(found["netto"]), str(found["verzicht"]["vertragspreis"]["netto"])) == (
        "630.50",
        "700.50",
    )


def test_the_prices_of_an_earlier_day_are_those_that_were_charged():
    frozen = waiver("preise_vom: 2028-12-31", "2029-01-01", "2029-12-31")
    waivers = [waiver("nachlass: 10"), frozen]
    assert net(one_position(TEN_CENT), on="2029-06-01", waivers=waivers) == "9.00"


@pytest.mark.parametrize(
    ("scope", "expected"),
    [("vertraege: t-1", "9.00"), ("vertraege: T-2", "10.00"), ("ausser: [T-1]", "10.00")],
)
def test_a_waiver_covers_only_its_contracts(scope, expected):
    waivers = [waiver(f"nachlass: 10, {scope}")]
    assert net(one_position(TEN_CENT), on=DAY, waivers=waivers) == expected


def test_a_waiver_that_is_prolonged_has_a_letter():
    waivers = [waiver("nachlass: 10"), waiver("nachlass: 10", "2029-01-01", "2029-12-31")]
    shape, order = one_position(TEN_CENT), case(waivers=waivers)
    change = find_price_change(shape, order, IndexStore(), date(2029, 1, 1))
    assert change.old.yearly == change.new.yearly and change.main.new_waiver is waivers[1]


def test_a_contract_and_its_record_know_no_waiver_but_its_prices_on_a_day_do(cli, tmp_path):
    root = project(
        tmp_path, ENTRY, ENTRY | {"von": "2020-01-01", "bis": "2028-12-31", "netto": "9"}
    )
    assert cli("build", root / "auftrag.yaml", "--format", "docx", "--out", "akte").code == 0
    [path] = (tmp_path / "akte").glob("*.json")
    record = path.read_text(encoding="utf-8")
    assert json.loads(record)["preise"]["positionen"]["arbeitspreis"]["netto"] == "15.37"
    found = Project.load(root).prices(path, on=date(2029, 1, 1))["positionen"]["arbeitspreis"]
    assert str(found["netto"]) == "18.032"
    assert str(found["verzicht"]["vertragspreis"]["netto"]) == "26.744"
    table = cli("prices", root / "auftrag.yaml", "--on", "2029-01-01").out
    assert all(words in table for words in ("18,032", "26,744", "01.01.2029–30.06.2030"))


@pytest.mark.parametrize(
    ("changes", "rule", "key"),
    [
        ({"position": "arbeitpreis"}, "wert-unbekannt", "position"),
        ({"position": "hausanschluss"}, "wert-ungueltig", "position"),
        ({"position": "grundpreis"}, "verzicht-einheit", "einheit"),
        ({"bis": "2028-01-01"}, "verzicht-widerspruch", "bis"),
        ({"einheit": ""}, "feld-fehlt", "einheit"),
        ({"netto": "", "brutto": "200"}, "feld-fehlt", "brutto_bei"),
        ({"netto": ""}, "feld-fehlt", "netto"),
        ({"netto": "18 €", "einheit": "ct/kWh"}, "verzicht-widerspruch", "netto"),
        ({"nachlass": "10"}, "verzicht-widerspruch", "nachlass"),
        (
            {"netto": "", "einheit": "", "preise_vom": "2029-01-01"},
            "verzicht-widerspruch",
            "preise_vom",
        ),
        ({"vertraege": []}, "wert-ungueltig", "vertraege"),
        ({"vertraege": ["A"], "ausser": ["B"]}, "verzicht-widerspruch", "ausser"),
    ],
)
def test_a_faulty_entry_is_refused_with_its_line(tmp_path, changes, rule, key):
    root = project(tmp_path, ENTRY | changes)
    [found] = refusal(load_project, root)
    assert (found.rule, found.field) == (rule, f"verzicht.1.{key}")
    lines = (root / "vertragsgen.yaml").read_text(encoding="utf-8").splitlines()
    assert (f"{key}:" if key in ENTRY | changes else "- position") in lines[found.line - 1]


def test_waivers_may_overlap_only_for_different_contracts(tmp_path):
    named, old = (
        ENTRY | {"vertraege": ["A"]},
        ENTRY | {"position": "alt", "fuer_altvertraege": "ja"},
    )
    [found] = refusal(load_project, project(tmp_path / "a", ENTRY, named))
    assert (found.rule, found.field) == ("verzicht-widerspruch", "verzicht.2")
    apart = project(tmp_path / "b", ENTRY | {"ausser": ["A"]}, named, old)
    assert len(load_project(apart).settings.verzicht) == 3


def test_letters_tell_of_a_waiver_from_its_first_day_to_its_end(tmp_path):
    root = project(tmp_path, ENTRY)
    first, during, after = (letter(root, on) for on in ("2029-01-01", "2030-01-01", "2030-07-01"))
    for text in (first, during):
        assert "vom 1. Januar 2029 bis zum 30. Juni 2030 weniger" in text
        assert "Wie vereinbart" not in text
    assert "18,290 15,370 | 21,458 18,032" in first and "18,290 15,370 | 31,825 26,744" in first
    assert "100,0 % der Preisänderung (11,3738 von 11,3738" in first
    assert "01.10.2027 18,290; 01.01.2029 21,458" in first
    assert "bleiben zum 1. Januar 2030 unverändert" in during and "27,435 23,055" in during
    assert "Verzicht endet mit dem 30. Juni 2030" in after
    # 2.805,50 € and 2.303,20 € net are 3.338,55 € and 2.740,81 € gross.
    assert "steigen Ihre Jahreskosten um 597,74 € brutto (502,30 € netto)" in after


def test_a_waiver_stops_to_count_when_the_formula_falls_below_it(tmp_path):
    root = project(tmp_path, ENTRY | {"bis": "2031-06-30"})
    text = letter(root, "2031-01-01")
    assert "Wieder in der vertraglichen Höhe" in text and "Verzicht endet" not in text
    assert letter(root, "2031-07-01") is None


def test_wording_without_the_waiver_is_refused_only_while_one_applies(tmp_path):
    root = project(tmp_path, ENTRY)
    copy = write(root / "clauses" / "preisanpassung.md", OLD_WORDING)
    [found] = refusal(letter, root, "2029-01-01")
    assert (found.rule, found.file) == ("verzicht-wortlaut", str(copy))
    assert "21,458 18,032 | 27,435 23,055" in letter(root, "2030-07-01")


RENT = {"name": "Miete", "einheit": "€/Monat", "netto": "10"}


@pytest.mark.parametrize("wording", [None, OLD_WORDING], ids=("shipped", "copy"))
@pytest.mark.parametrize(
    ("terms", "words", "abschlag"),
    [
        ({"frei": "6 Monate"}, "erstmals berechnen wir: Miete", "202,00 169,75 | 213,90 179,75"),
        ({"endet_nach": "6 Monate"}, "nicht mehr: Miete", "213,90 179,75 | 202,00 169,75"),
        ({"netto": {"2028-04-01": "10"}}, "hinzu: Miete", "202,00 169,75 | 213,90 179,75"),
    ],
)
def test_a_charge_that_begins_or_ends_has_a_letter(tmp_path, wording, terms, words, abschlag):
    root = project(tmp_path, tariff_changes={"positionen.miete": RENT | terms})
    if wording:
        write(root / "clauses" / "preisanpassung.md", wording)
    text = letter(root, "2028-04-01")
    assert f"Abschlag €/Monat | brutto netto | {abschlag}" in text
    assert (words in text) != bool(wording) and "ohne diese Ersparnis" not in text
    assert letter(root, "2028-04-02") is None
