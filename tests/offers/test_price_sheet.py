"""The public price sheet: the prices of its day, the supplier's facts, and no customer."""

import csv
from datetime import date
from decimal import ROUND_HALF_UP, Decimal

import pytest

from tests.documents import docx_text
from tests.projects import EXAMPLE_NAMES, EXAMPLES, copy_example, example, order, refusal, write
from vertragsgen import Project

NETWORK = "waermelieferung"
TARIFF = """
format: 1
positionen:
  grundpreis:
    name: Grundpreis
    einheit: €/Jahr
    faelle:
      - {wenn: stationseigentum=kunde, gilt_fuer: eigene Station, netto: 400}
      - {gilt_fuer: gemietete Station, netto: 500, neue_preise: {ab: 2026-07-01, netto: 600}}
  arbeitspreis: {name: Arbeitspreis, einheit: ct/kWh, netto: 10.00, formel: AP}
  umlage: {name: Umlage, einheit: ct/kWh, netto: {2025-07-01: 0.20, 2026-07-01: 0.30}}
  hausanschluss: {name: Hausanschluss, einheit: €, auf_anfrage: ja}
formeln:
  AP: {formel: AP0 * G/G0, termine: 1. Januar, CALENDAR}
faktoren:
  G: {name: Gas, quelle: Tabelle 7, basiswert: 100, werte: {2023-01-01: 100, 2026-01-01: 120}}
"""
WAIVER = {"position": "arbeitspreis", "von": "2026-01-01", "bis": "2026-12-31"}


def text_of(project, on, *order, **values):
    made = project.document("preisblatt", *order, on=on, values=values or None)
    return " ".join(docx_text(made.docx()).split())


def own_project(tmp_path, calendar="ab: 2023-01-01", settings=None):
    folder = copy_example(tmp_path, NETWORK, settings)
    write(folder / "tarif.yaml", TARIFF.replace("CALENDAR", calendar))
    return Project.load(folder)


def rounded(value, places):
    return value.quantize(Decimal(10) ** -places, ROUND_HALF_UP)


def test_every_zone_follows_the_index_file():
    with (EXAMPLES / NETWORK / "indizes/erfundene-werte.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.reader(file, delimiter=";") if len(row) > 2]

    def mean(series, first, last):
        found = [r[2] for r in rows if r[0] == series and first <= r[1] <= last]
        return rounded(sum(Decimal(v.replace(",", ".")) for v in found) / len(found), 1)

    goods, wages = (
        mean("investitionsgueter", "2027-10", "2028-09"),
        mean("lohn", "2027-Q4", "2028-Q3"),
    )
    factor = rounded((30 + 40 * goods / 116 + 30 * wages / 110) / 100, 4)
    text = text_of(example(NETWORK), "2029-02-01")
    for zone, base in (("bis 15", 48), ("über 15 bis 50", 42), ("über 50", 36)):
        net = rounded(base * factor, 2)
        figures = f"{rounded(net * Decimal('1.19'), 2)} {net}".replace(".", ",")
        assert f"Grundpreis, {zone} kW € je kW und Jahr {figures}" in text


@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_each_example_is_complete_and_holds_no_customer(name):
    project = example(name)
    assert project.check({}, document="preisblatt", on="2029-02-01") == []
    text = text_of(project, "2029-02-01")
    assert text == text_of(project, "2029-02-01", order(name))
    assert "MWh" in text
    assert "__" not in text
    assert ("nennt die Basispreise" in text) == (name != NETWORK)


@pytest.mark.parametrize(
    ("day", "row"),
    [
        ("2023-06-01", "Arbeitspreis ct/kWh 10,70 10,00"),
        ("2025-12-31", "Arbeitspreis ct/kWh 11,90 10,00"),
        ("2026-01-01", "Arbeitspreis ct/kWh 14,28 12,00"),
        ("2026-06-30", "gemietete Station €/Jahr 595,00 500,00"),
        ("2026-07-01", "gemietete Station €/Jahr 714,00 600,00"),
        ("2026-07-01", "eigene Station €/Jahr 476,00 400,00"),
        ("2026-07-01", "Umlage ct/kWh 0,36 0,30"),
        ("2026-07-01", "Hausanschluss € auf Anfrage"),
    ],
)
def test_prices_and_vat_are_those_of_the_day(tmp_path, day, row):
    assert row in text_of(own_project(tmp_path), day)


def test_a_price_that_begins_later_is_only_announced(tmp_path):
    text = text_of(own_project(tmp_path), "2025-01-01")
    assert "Umlage ct/kWh" not in text
    assert "Ab dem 1. Juli 2025 beträgt der Preis 0,24 ct/kWh brutto" in text


@pytest.mark.parametrize(
    ("calendar", "net", "notice"),
    [
        ("alle_jahre: 1", "11,90 10,00", "nennt die Basispreise"),
        ("ab: 2023-01-01, preisbindung: 2 Jahre", "14,28 12,00", "die an diesem Tag beginnt"),
    ],
)
def test_it_says_where_prices_depend_on_the_start_of_supply(tmp_path, calendar, net, notice):
    text = text_of(own_project(tmp_path, calendar), "2026-03-01")
    assert f"Arbeitspreis ct/kWh {net}" in text
    assert notice in text


@pytest.mark.parametrize("limit", [{}, {"vertraege": ["K-77"]}, {"ausser": ["K-77"]}])
def test_only_a_waiver_for_all_is_shown(tmp_path, limit):
    project = own_project(tmp_path, settings={"verzicht": [WAIVER | {"nachlass": "10 %"} | limit]})
    text = text_of(project, "2026-03-01")
    assert ("Arbeitspreis ct/kWh 12,85 10,80" in text) == (not limit)
    assert "ct/kWh 14,28 12,00" in text
    assert "K-77" not in text
    assert "Verzicht" not in text_of(project, "2027-01-01")


def test_a_ceiling_above_the_base_price_is_stated(tmp_path):
    waiver = WAIVER | {"netto": "11.00", "einheit": "ct/kWh"}
    text = text_of(own_project(tmp_path, "alle_jahre: 1", {"verzicht": [waiver]}), "2026-03-01")
    assert "zahlt jeder Kunde höchstens 13,09 ct/kWh brutto (11,00 ct/kWh netto)" in text


def test_default_prices_replace_the_tariffs(tmp_path):
    prices = {"arbeitspreis": "9.00", "grundpreis": "300"}
    text = text_of(own_project(tmp_path, settings={"vorgaben.preise": prices}), "2026-03-01")
    assert "Arbeitspreis ct/kWh 12,85 10,80" in text
    assert "eigene Station €/Jahr 357,00 300,00" in text
    assert "gemietete Station €/Jahr 357,00 300,00" in text


@pytest.mark.parametrize(
    ("day", "values", "rule"),
    [
        ("2040-01-01", {}, "index-fehlt"),
        ("2025-12-31", {}, "daten-reihenfolge"),
        ("2028-01-01", {"preise": {"arbeitspreis": 5}}, "feld-unveraenderlich"),
        ("2028-01-01", {"tarif": "fehlt"}, "tarif-fehlt"),
        ("2028-01-01", {"angaben": {"preisblatt_erneuerbare": 120}}, "wert-ungueltig"),
        ("2028-01-01", {"angaben": {"preisblatt_verluste": 1}}, "feld-unbekannt"),
    ],
)
def test_what_is_refused(day, values, rule):
    assert {f.rule for f in refusal(text_of, example(NETWORK), day, **values)} == {rule}


def test_missing_facts_are_warned_of_and_left_out(tmp_path):
    project = own_project(tmp_path, settings={"vorgaben.angaben": None})
    findings = project.check(document="preisblatt", on="2026-03-01")
    assert [(f.rule, f.level) for f in findings] == [("preisblatt-angabe", "warnung")] * 4
    assert "Kennzahl" not in text_of(project, "2026-03-01")
    text = text_of(project, "2026-03-01", angaben={"preisblatt_erneuerbare": 0})
    assert "(§ 5 Abs. 3 FFVAV) 0 %" in text
    assert "Netzverluste" not in text


def test_the_command_takes_today_and_another_tariff(cli, tmp_path):
    folder = copy_example(tmp_path, NETWORK)
    write(folder / "tarife/alt.yaml", TARIFF.replace("CALENDAR", "alle_jahre: 1"))
    flags = ("--document", "preisblatt", "--project", folder, "--set", "tarif=alt")
    assert cli("check", *flags).code == 0
    assert cli("build", *flags, "--format", "html").code == 0
    [page] = (tmp_path / "output").iterdir()
    assert page.name == f"preisblatt-alt-{date.today()}.html"
    assert "Tabelle 7" in page.read_text(encoding="utf-8")


SHAPES = """
format: 1
positionen:
  grundpreis:
    name: Grundpreis
    einheit: €/Jahr
    netto: 400
    zuschlaege: [{name: Mehrleistung, einheit: €/kW/Jahr, netto: 40, freimenge: 10}]
  arbeitspreis: {name: Arbeitspreis, einheit: ct/kWh, netto: 10.00}
  warmwasser: {name: Warmwasser, einheit: €/m³, netto: 11}
  anteil: {name: Anteil, einheit: €, netto: 3000, rueckzahlbar: ja}
"""


@pytest.fixture(scope="module")
def shapes(tmp_path_factory):
    folder = copy_example(tmp_path_factory.mktemp("shapes"), NETWORK)
    write(folder / "tarif.yaml", SHAPES)
    return Project.load(folder)


def test_the_allowance_of_a_surcharge_is_not_said_of_its_position(shapes):
    note = "Für den Zuschlag „Mehrleistung“ gilt: Berechnet wird nur, was über 10 kW hinausgeht."
    assert f"Grundpreis: {note}" in text_of(shapes, "2026-01-01")
    found = shapes.prices(order(NETWORK, {"objekt.warmwasser_m3": "40"}))["positionen"]
    assert "Menge (Mehrleistung): 18" in str(found["grundpreis"]["herleitung"])


def test_shares_are_no_charge_and_water_is_not_measured_as_heat(shapes):
    text = text_of(shapes, "2026-01-01")
    assert "Anteil rückzahlbar, kein Entgelt" in text
    assert "Warmwasser nach der gemessenen Menge" in text
