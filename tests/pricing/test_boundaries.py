"""Prices at the very cent, quantity or day on which a rule turns."""

from decimal import Decimal

import pytest

from tests.clause_library.scratch import clause, order, project
from tests.projects import refusal, write
from vertragsgen import Project


@pytest.fixture
def price(tmp_path):
    """Price the single position `p` of a tariff, for an order with `changes`."""

    def price(terms, changes=None, on=None, more="", indices=""):
        tariff = f"format: 1\npositionen:\n  p: {{name: Preis, {terms}}}\n{more}"
        project(tmp_path, {"text": clause("Text")}, tariff=tariff)
        if indices:
            write(tmp_path / "indizes/werte.csv", f"reihe;periode;wert\n{indices}")
        return Project.load(tmp_path).prices(order(changes), on=on)["positionen"]["p"]

    return price


def formula(factor, rule="termine: 1. Januar", expression="P0 * G/G0"):
    return (
        f'formeln: {{P: {{formel: "{expression}", {rule}}}}}\n'
        f"faktoren: {{G: {{name: Index, quelle: Amt, {factor}}}}}"
    )


@pytest.mark.parametrize(
    ("base", "index", "net"), [("5.50", "3.03", "5.56"), ("1.00", "0.165", "0.06")]
)
def test_half_a_cent_rounds_up_after_a_division_that_does_not_end(price, base, index, net):
    """5,50 / 3 * 3,03 is 5,555, though 1,8333… * 3,03 falls short of it at any precision."""
    more = formula(f"basiswert: 3, werte: {{2027-01-01: {index}}}", expression="P0 / G0 * G")
    found = price(f"einheit: €/Jahr, netto: {base}, formel: P", on="2028-01-01", more=more)
    assert found["netto"] == Decimal(net)


def test_the_allowance_is_taken_off_the_minimum_quantity(price):
    """10 kW count as 15, of which 5 are free."""
    found = price("einheit: €/kW/Jahr, netto: 40, mindestmenge: 15, freimenge: 5")
    assert (found["menge"], found["netto"]) == (10, 400)


def test_a_band_over_a_quantity_leaves_that_quantity_out(price):
    terms = "einheit: €/kW/Jahr, stufen: [{ueber: 10, bis: 50, netto: 40}, {netto: 30}]"
    assert price(terms, {"objekt.leistung_kw": "10,5"})["netto"] == 420
    [finding] = refusal(price, terms, {"objekt.leistung_kw": "10"})
    assert (finding.rule, finding.field) == ("tarif-ohne-preis", "objekt.leistung_kw")


def test_a_part_year_never_costs_more_than_twelve_months(price):
    """20 June 2027 to 15 June 2028 touches thirteen calendar months."""
    more = "rumpfjahr: {bis: 15. Juni, nach: monate}"
    found = price("einheit: €/Jahr, netto: 1200", {"lieferbeginn": "2027-06-20"}, more=more)
    assert found["rumpfjahr"]["netto"] == 1200


@pytest.mark.parametrize(("window", "net"), [("quartale", 130), ("jahre", 110)])
def test_an_adjustment_in_december_counts_from_its_own_quarter_and_year(price, window, net):
    values = {"2027": 110, "2028": 120, "2028-Q3": 130, "2028-Q4": 140}
    indices = "".join(f"g;{period};{value}\n" for period, value in values.items())
    more = formula(f"basiswert: 100, reihe: g, zeitraum: {{{window}: -1}}", "termine: 1. Dezember")
    terms = "einheit: €/Jahr, netto: 100, formel: P"
    assert price(terms, on="2028-12-01", more=more, indices=indices)["netto"] == net
