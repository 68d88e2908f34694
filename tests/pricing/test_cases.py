"""The test cases beside a tariff, those of the examples first."""

import json
from functools import cache

import pytest

from tests.projects import EXAMPLE_NAMES, EXAMPLES, copy_example, example, order, write
from vertragsgen.engine.authoring.tariff_cases import cases_of, failed_cases, run_case
from vertragsgen.engine.project.loading import load_project
from vertragsgen.pricing.tariff_tests.cases import FILE_NAME, load_cases

loaded = cache(lambda name: load_project(EXAMPLES / name))


@pytest.mark.parametrize(
    ("name", "case"),
    [
        pytest.param(name, case, id=f"{name}: {case.name}")
        for name in EXAMPLE_NAMES
        for case in load_cases(EXAMPLES / name / FILE_NAME)
    ],
)
def test_each_case_of_an_example_holds(name, case):
    assert run_case(loaded(name), case) == []


def test_the_contracting_example_has_its_penalty_and_buergschaft():
    values = json.loads(example().assemble(order()).record())["werte"]
    assert {"158.08", "4800.00"} <= set(values.values())


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    return load_project(copy_example(tmp_path_factory.mktemp("cases"), "geringabnehmer"))


def failures(project, *cases):
    shared = "auftrag: {objekt: {waermebedarf_kwh: 8000, leitung_m: 25, wohnflaeche_m2: 120}}"
    rows = (f"  - {{name: Fall, {case}}}" for case in cases)
    write(project.root / FILE_NAME, "\n".join(("format: 1", shared, "faelle:", *rows)))
    return failed_cases(project)


@pytest.mark.parametrize(
    "case",
    [
        "erwartet: {grundpreis: {netto: '500,00 €', ust_satz: 19 %, einheit: EUR/a}}",
        "erwartet: {fristen.vertragsende: 30.09.2037, mindestabnahme.in_summe: nein}",
        "erwartet: {arbeitspreis.zeilen.1.betrag: 800, arbeitspreis.zeilen.2: entfällt}",
        "am: 2029-01-01, indexwerte: {vpi: 250, heizoel: 1}, erwartet: {grundpreis.netto: 1000}",
    ],
)
def test_an_expectation_is_written_as_people_write_it(project, case):
    assert failures(project, case) == []


@pytest.mark.parametrize(
    ("case", "words"),
    [
        ("erwartet: {grundpreis.brutto: 595.01}", "ist 595,00 statt 595,01"),
        ("erwartet: {grundpries.netto: 500}", "Meinten Sie „grundpreis“"),
        ("erwartet: {grundpries: entfällt}", "Meinten Sie „grundpreis“"),
        ("erwartet: {grundpreis.frie: entfällt}", "gibt es bei diesem Auftrag nicht"),
        ("erwartet: {grundpreis: entfällt}", "sollte entfallen"),
        ("erwartet: {grundpreis: 500}", "grundpreis.netto"),
        ("erwartet: {grundpreis.netto: viel}", "„viel“"),
        ("erwartet: {grundpreis.netto: }", "fehlt der erwartete Wert"),
        ("abgelehnt: objekt.leitung_m", "angenommen statt abgelehnt"),
        ("auftrag: {objekt: {leitung_m: -1}}, abgelehnt: datum", "wegen objekt.leitung_m"),
        ("auftrag: {objekt: {leitun_m: 1}}, erwartet: {abschlag.netto: 1}", "„leitung_m“"),
        ("am: 2029-01-01", "„erwartet“ oder „abgelehnt“"),
        ("indexwerte: {vpi: {Januar: 1}}, abgelehnt: datum", "keine Periode"),
    ],
)
def test_a_case_that_does_not_hold_says_why_and_where(project, case, words):
    [found] = failures(project, "erwartet: {grundpreis.netto: 500}", case)
    assert words in found.message
    assert (found.level, found.line) == ("fehler", 5)


def test_check_fails_when_the_tariff_departs_from_its_cases(cli, tmp_path):
    folder = copy_example(tmp_path, "geringabnehmer")
    tariff = folder / "tarif.yaml"
    write(tariff, tariff.read_text(encoding="utf-8").replace("netto: 300.00", "netto: 310.00"))
    call = cli("check", "--project", folder, "--json")
    assert call.code == 1
    assert {f["regel"] for f in call.json["befunde"] if f["stufe"] == "fehler"} == {"tariftest"}


def test_a_project_needs_no_cases(project):
    (project.root / FILE_NAME).unlink(missing_ok=True)
    assert cases_of(project) == ()
