"""Figures that suppliers and Destatis have published, each through a tariff file."""

import shutil
from pathlib import Path

import pytest

from tests.pricing.tariffs import (
    factor,
    indices,
    months,
    net,
    one_formula,
    one_position,
    position,
    sides,
    tariff,
)
from tests.projects import SHARED, copy_example, write
from vertragsgen.engine.authoring.tariff_cases import failed_cases
from vertragsgen.engine.project.loading import load_project
from vertragsgen.pricing.indices import IndexStore
from vertragsgen.pricing.tariff_tests.cases import FILE_NAME, load_cases

# Whole tariffs. Each names its source, and has the published figures as its test cases.
TARIFFS = Path(__file__).parent / "published"
TARIFF_NAMES = sorted({path.name.partition(".")[0] for path in TARIFFS.glob("*.yaml")})
SHARES_CLAUSE = """---
titel: Genossenschaftsanteile
angaben:
  anteile: {typ: ganzzahl, frage: Zahl der Anteile, standard: 1}
---
{{ Der Kunde }} zeichnet {{ angaben.anteile }} Anteile.
"""
TYPE_WITH_SHARES = "basis: waermelieferung\neinordnen: {anteile: nach wl-anschlusskosten}\n"

NECHLIN = """
    brutto_bei: 19
    positionen:
      p: {name: Arbeitspreis, einheit: €/kWh, brutto: 0.0934, formel: AP}
    formeln:
      AP:
        formel: AP0 * (0,3 + 0,5 * H/H0 + 0,2 * S/S0)
        termine: 1. Januar
        %s
    faktoren:
      H: {name: Holz, reihe: h, quelle: Q, basiswert: 92.6, zeitraum: {jahre: -1}}
      S: {name: Strom, reihe: s, quelle: Q, basiswert: 109.6, zeitraum: {jahre: -1}}
      %s
"""
CAP = "obergrenze: OEL / 100 / 10 * 1,4 * 0,9"
OIL = "OEL: {name: Heizöl, einheit: ct/l, reihe: oel, quelle: Q, zeitraum: {jahre: -1}}"


@pytest.mark.parametrize(
    ("cap", "oil", "published"),
    [(("", ""), "56.54", "0.0919"), ((CAP, OIL), "56.54", "0.0712"), ((CAP, OIL), "80", "0.0919")],
)
def test_nechlin_charges_the_lower_of_formula_and_cap(cap, oil, published):
    store = indices(h={2016: "90.8"}, s={2016: "106.1"}, oel={2016: oil})
    found = position(tariff(NECHLIN % cap), store, "2017-01-01", start="2015-01-01")
    assert str(found["einzelpreis"]["brutto"]) == published


def test_stadtroda_emission_price_is_factor_times_co2_price():
    stadtroda = one_formula(
        "EF * CO2 / 1000",
        "EF: {name: Emissionsfaktor, wert: 0.35950}",
        "CO2: {name: CO₂-Preis, quelle: BEHG, basiswert: 30, werte: {2024-01-01: 45}}",
        rule="termine: 1. Januar, rundung: {preis: 5}",
        terms="einheit: €/kWh",
    )
    found = position(stadtroda, on="2024-01-01", start="2023-01-01")
    assert str(found["einzelpreis"]["netto"]) == "0.01618"


def mean_of_last_year(store, year):
    """A price of 100 that follows a series with the base value 100 equals its mean."""
    follower = one_formula(
        "P0 * X/X0",
        factor("X", window="{monate: [-12, -1]}"),
        rule="termine: 1. Januar, rundung: {mittel: 1}",
        terms="einheit: €/Jahr, netto: 100",
    )
    return position(follower, store, f"{year + 1}-01-01", start=f"{year}-01-01")["netto"]


def test_stadtroda_mean_of_twelve_months():
    values = "103.5 105.9 108.4 114.6 118.0 122.4 129.2 134.3 139.5 146.4 153.1 140.5"
    assert str(mean_of_last_year(indices(x=months(2022, values.split())), 2022)) == "126.30"


def test_hamburg_adds_vat_to_the_rounded_net_price():
    hamburg = one_formula(
        "P0 * F/F0",
        factor("F", base=1),
        rule="termine: 1. Januar, rundung: {preis: 3}",
        terms="einheit: ct/kWh, netto: 0.489",
    )
    found = position(hamburg, indices(f={2018: "0.6286"}), "2019-01-01", start="2018-01-01")
    assert sides(found) == ("0.307", "0.365")


@pytest.mark.parametrize(
    ("kw", "monthly"),
    [(8, "34.10"), (15, "34.10"), (50, "225.90"), (100, "448.90"), (150, "663.90")],
)
def test_flexwaerme_zones(kw, monthly):
    zones = one_position(
        "einheit: €/kW/Monat, zonen: [{bis: 15, netto: 34.10, pauschal: ja}, "
        "{bis: 50, netto: 5.48}, {bis: 100, netto: 4.46}, {bis: 150, netto: 4.30}]"
    )
    assert str(position(zones, leistung_kw=kw)["monatlich"]["netto"]) == monthly


def test_karlsruhe_rounds_nine_months_half_up():
    karlsruhe = one_position(
        "einheit: €/kW/Monat, netto: 2.8725", "rumpfjahr: {bis: 31. Dezember, nach: monate}"
    )
    found = position(karlsruhe, start="2024-04-01", leistung_kw=322)["rumpfjahr"]
    assert (found["monate"], str(found["netto"])) == (9, "8324.51")


@pytest.mark.parametrize("name", TARIFF_NAMES)
def test_a_published_tariff_gives_its_published_figures(name, tmp_path):
    folder = copy_example(tmp_path, "waermelieferung")
    (folder / FILE_NAME).unlink()
    write(folder / "clauses/anteile.md", SHARES_CLAUSE)
    write(folder / "clauses/vertraege/waermelieferung.yaml", TYPE_WITH_SHARES)
    shutil.copytree(TARIFFS, folder / "tarife", ignore=lambda _, files: others(name, files))
    assert load_cases(folder / "tarife" / f"{name}.{FILE_NAME}")
    assert failed_cases(load_project(folder)) == []


def others(name, files):
    return [file for file in files if not file.startswith(f"{name}.")]


def destatis(name):
    path = SHARED / "data" / "destatis" / name
    if not path.exists():
        pytest.skip("no Destatis downloads beside the checkout")
    return IndexStore.load([path])


def test_each_annual_value_of_district_heat_is_the_mean_of_its_months():
    compared = 0
    for found in destatis("fernwaerme-2000-2013.csv").series:
        store = indices(x={key: seen.value for key, seen in found.values.items() if "-" in key})
        for year in (key for key in found.values if key.isdecimal()):
            assert mean_of_last_year(store, int(year)) == found.values[year].value
            compared += 1
    assert compared == 26


@pytest.mark.parametrize(
    ("file", "code", "window", "on", "published"),
    [
        ("61111-0002_table_de_2024.csv", "VPI", "{jahre: -1}", "2022-01-01", "103.10"),
        ("61111-0002_table_de_2024.csv", "VPI", "{jahre: -1}", "2024-01-01", "116.70"),
        ("61111-0002_table_de_2024.csv", "VPI", "{monate: -3}", "2025-01-01", "120.20"),
        ("61111-0002_ffcsv_new.zip", "VPI", "{jahre: -1}", "2023-01-01", "110.20"),
        ("61111-0002_ffcsv_new.zip", "VPI", "{monate: -3}", "2023-01-01", "113.50"),
        ("61111-0003_ffcsv_old.csv", "CC13-0455", "{jahre: -1}", "2022-01-01", "101.00"),
        ("61111-0003_ffcsv_old.csv", "CC13-0455", "{jahre: -1}", "2023-01-01", "125.80"),
        ("61111-0003_ffcsv_old.csv", "CC13-0455", "{jahre: -1}", "2024-01-01", "138.50"),
        ("62361-0001_ffcsv_new.csv", "VST075", "{monate: -11}", "2024-01-01", "98.20"),
        ("62361-0001_ffcsv_new.csv", "VST074", "{monate: -11}", "2024-01-01", "93.90"),
    ],
)
def test_a_tariff_reads_published_values_from_downloads(file, code, window, on, published):
    store = destatis(file)
    keys = f"reihe: {code}, basis: {store.find(code)[0].base}, zeitraum: {window}"
    follower = one_formula(
        "P0 * X/X0",
        f"X: {{name: Index, quelle: Destatis, basiswert: 100, {keys}}}",
        rule="termine: 1. Januar, rundung: {mittel: 1}",
        terms="einheit: €/Jahr, netto: 100",
    )
    assert net(follower, store, on, start="2020-01-01") == published
