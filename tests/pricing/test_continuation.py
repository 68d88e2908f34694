"""A tariff frozen in a pre-contract follows its indices for the whole term."""

import json
from datetime import date
from fractions import Fraction

import pytest

from tests.pricing.reading import half_up
from tests.pricing.tariffs import factor, faults, indices, net, one_formula, priced, series
from tests.projects import copy_example, edit_yaml, example, order, refusal, write
from vertragsgen import Project
from vertragsgen.pricing.factor_updates import update_factors
from vertragsgen.pricing.indices import IndexStore

TO_2025 = "{ab: 2029-01-01, basis: 2025, verkettungsfaktor: 1.25}"
TO_2030 = "{ab: 2030-01-01, basis: 2030, verkettungsfaktor: 2}"
STORE = IndexStore(
    (
        series("a", {2027: 110}, "2020=100", "1.csv"),
        series("a", {2028: 96}, "2025=100", "2.csv"),
        series("a", {2029: 50}, "2030=100", "3.csv"),
    )
)


def following(more, base=100, price=10):
    terms = f"einheit: ct/kWh, netto: {price}"
    return one_formula("P0 * A/A0", factor("A", base, more=more), terms=terms)


@pytest.mark.parametrize(
    ("frozen", "current"),
    [
        ("basis: 2020", f"basis: 2020, wechsel: [{TO_2025}, {TO_2030}]"),
        ("", f"basis: 2020, wechsel: [{TO_2025}, {TO_2030}]"),
        (f"basis: 2020, wechsel: {TO_2025}", f"basis: 2020, wechsel: [{TO_2025}, {TO_2030}]"),
        (f"basis: 2020, wechsel: {TO_2025}", f"basis: 2025, wechsel: {TO_2030}"),
    ],
)
def test_later_successions_carry_over_once_and_prices_do_not(frozen, current):
    tariff = update_factors(following(frozen), following(current, price=99))
    found = [net(tariff, STORE, f"{year}-01-01") for year in (2028, 2029, 2030)]
    assert found == ["11.00", "12.00", "12.50"]


@pytest.mark.parametrize("frozen", ["basis: 2020", ""])
def test_a_factor_that_began_on_another_base_carries_nothing_over(frozen):
    tariff = update_factors(
        following(frozen), following(f"basis: 2025, wechsel: {TO_2030}", base=96)
    )
    assert faults(priced, tariff, STORE, "2030-01-01") == [("index-basis", "faktoren.A")]


def test_dated_values_are_added_but_never_changed():
    def with_values(values):
        return one_formula(
            "P0 * A/A0", f"A: {{name: CO₂, quelle: Q, basiswert: 50, werte: {values}}}"
        )

    tariff = update_factors(
        with_values("{2028-01-01: 55}"), with_values("{2028-01-01: 70, 2029-01-01: 60}")
    )
    assert [net(tariff, indices(), f"{year}-01-01") for year in (2028, 2029)] == ["11.00", "12.00"]


@pytest.fixture
def final(tmp_path):
    """A project for final contracts, and an order that follows the biogas pre-contract."""
    folder = copy_example(tmp_path, "waermelieferung")
    record = example("vorvertrag-biogas").assemble(order("vorvertrag-biogas")).record()
    (folder / "vorvertrag.json").write_bytes(record)
    changes = {"kunde": None, "objekt": None, "vorvertrag": "vorvertrag.json"}
    return folder, order("waermelieferung", changes)


def test_a_final_contract_is_adjusted_for_ten_years_across_a_rebasing(final):
    folder, contract = final
    old, new = {2030: 121, 2031: 127, 2032: 130}, {2033: 106, 2034: 103, 2035: 108, 2036: 111}
    rows = [f"fernwaerme;{year}-10;{value};2020" for year, value in old.items()]
    rows += [f"fernwaerme;{year}-10;{value};2030" for year, value in new.items()]
    write(folder / "indizes" / "vorvertraege.csv", "\n".join(("reihe;periode;wert;basis", *rows)))
    [found] = refusal(Project.load(folder).prices, contract, on="2034-03-01")
    assert found.rule == "index-basis"

    succession = {"ab": "2034-01-01", "basis": "2030=100", "verkettungsfaktor": "1.25"}
    carried = {"name": "Fernwärme", "reihe": "fernwaerme", "basis": "2020=100"}
    carried |= {"wechsel": succession, "fuer_vorvertraege": "ja"}
    edit_yaml(folder / "tarif.yaml", {"faktoren.FW": carried})
    project = Project.load(folder)
    price, before = Fraction("6.40"), Fraction("117.4")
    for year, level in (old | {y: v * Fraction("1.25") for y, v in new.items()}).items():
        price, before = half_up(price * (1 + Fraction("0.85") * (level / before - 1)), 2), level
        letter = project.price_letter(contract, on=date(year + 1, 3, 1))
        assert Fraction(letter.prices["positionen"]["arbeitspreis"]["brutto"]) == price
    assert json.loads(letter.record())["tarif"]["faktoren"]["FW"]["wechsel"]
