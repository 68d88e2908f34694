"""The examples' prices against a calculation of their own, on edges and over ten years."""

from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from random import Random
from shutil import rmtree

import pytest

from tests.pricing.reading import half_up
from tests.pricing.reference import Reference, last_day
from tests.projects import copy_example, order, write
from vertragsgen import Project

CASES = 100
SERIES = {
    "contracting": "instandhaltung lohn brennstoff strom waermemarkt",
    "geringabnehmer": "vpi heizoel",
    "vorvertrag-biogas": "fernwaerme",
    "vorvertrag-kommunal": "investitionsgueter lohn hackschnitzel waermemarkt",
    "waermelieferung": "investitionsgueter lohn erdgas strom waermemarkt co2_preis",
}
OPTIONS = {
    "vorvertrag-biogas": {
        "gebaeude": ("einfamilienhaus", "mehrfamilienhaus", "mehrfamilienhaus_einzelzaehler"),
        "anschlusszeitpunkt": ("netzbau", "nachtraeglich"),
    }
}
STARTS = (
    *("2020-07-01", "2022-09-30", "2023-10-01", "2024-02-29", "2027-03-02", "2027-07-15"),
    *("2027-10-01", "2027-12-31", "2028-01-01", "2028-01-02", "2028-02-29", "2028-03-01"),
)
MONTHS = range(2018 * 12, 2040 * 12)


def invent_index(random, names, folder):
    """By series, and by month counted from the year 0."""
    tenths = {name: {month: random.randint(900, 1900) for month in MONTHS} for name in names}
    rows = (
        f"{name};{month // 12}-{month % 12 + 1:02};{values[month] / 10}\n"
        for name, values in tenths.items()
        for month in MONTHS
    )
    rmtree(folder)
    write(folder / "werte.csv", "".join(("reihe;periode;wert\n", *rows)))
    return {
        name: {m: Fraction(v, 10) for m, v in values.items()} for name, values in tenths.items()
    }


def invent_premises(random, most_kw):
    def near(*edges):
        return Decimal(random.choice(edges)) + Decimal(random.choice(("0", "0.01", "-0.01", "0.5")))

    return {
        "leistung_kw": min(near(7, 15, 20, 30, 50, 100), most_kw),
        "waermebedarf_kwh": random.choice((3199, 3200, 3201, random.randint(2000, 90000))),
        "leitung_m": near(1, 10, 15, 25, 40),
        "wohnflaeche_m2": near(30, 120),
        "zaehler": random.randint(2, 7),
        "zaehlergroesse": near("2.5", 6),
    }


@pytest.mark.parametrize("name", SERIES)
def test_an_example_gives_the_prices_of_the_reference(name, tmp_path):
    random, folder = Random(1), copy_example(tmp_path, name)
    index = invent_index(random, SERIES[name].split(), folder / "indizes")
    project, sample = Project.load(folder), order(name)
    for _ in range(CASES):
        start = date.fromisoformat(random.choice(STARTS))
        term = date(start.year + random.randint(0, 10), random.choice((1, 1, 3, 4, 7, 10)), 1)
        day = max(start, term - timedelta(random.randint(0, 1)))
        premises = invent_premises(random, 30 if name == "vorvertrag-kommunal" else 100)
        options = {key: random.choice(values) for key, values in OPTIONS.get(name, {}).items()}
        given = {"lieferbeginn": start, "datum": start, "objekt": premises}
        given["optionen"] = sample.get("optionen", {}) | options
        found = project.prices(sample | given, on=day)
        reference = Reference(premises, options, start, day, index)
        expected = getattr(reference, name.replace("-", "_"))()
        expected["abschlag"] = tuple(half_up(side / 12) for side in expected["jahreskosten"])
        amounts = found | found["positionen"]
        sides = {key: (amounts[key]["netto"], amounts[key]["brutto"]) for key in expected}
        assert sides == expected, (given, day)
        assert found["fristen"]["vertragsende"] == last_day(start, 120)
