"""A contract's own base values: given in the order, or read from the index."""

from datetime import date

import pytest

from tests.pricing.tariffs import (
    TEN_CENT,
    case,
    factor,
    faults,
    indices,
    months,
    net,
    one_formula,
    position,
    priced,
    series,
    through_record,
)
from vertragsgen.pricing.indices import IndexStore
from vertragsgen.pricing.new_price import agree_price

GAS = indices(g={2023: 150, 2024: 160, 2025: 176, 2026: 220})
ORDER = {"signed": "2024-11-01", "start": "2025-03-01"}
NEXT = "2026-01-01"


def gas(base, formula="P0 * G/G0", more="", **keys):
    return one_formula(formula, factor("G", base, more=more), **keys)


@pytest.mark.parametrize("formula", ["P0 * G/G0", "P_alt * G/G_alt"])
@pytest.mark.parametrize(
    ("base", "given", "price"),
    [
        (100, {"G": 160}, "11.00"),
        ("auf_anfrage", {"G": "160"}, "11.00"),
        ("lieferbeginn", {}, "11.00"),
        ("unterschrift", {}, "11.73"),
        ("unterschrift", {"G": 88}, "20.00"),
    ],
)
def test_the_formula_starts_from_the_contracts_base_value(formula, base, given, price):
    shape, order = gas(base, formula), ORDER | {"basiswerte": given}
    assert (net(shape, GAS, **order), net(shape, GAS, NEXT, **order)) == ("10.00", price)
    assert net(through_record(shape, **order), GAS, NEXT, **ORDER) == price


def test_a_base_value_may_have_a_window_of_its_own():
    shape = gas("unterschrift", more="basiswert_aus: {monate: [-3, -2]}")
    store = indices(g=months(2024, (108, 112), first=8) | {2025: 121})
    found = position(shape, store, NEXT, **ORDER)
    assert (str(found["netto"]), found["basiswerte"]) == ("11.00", {"G": 110})


def test_an_unpublished_base_value_is_noted_and_never_assumed():
    shape, early = gas("lieferbeginn"), indices(g={2023: 150, 2025: 176})
    assert [f.rule for f in priced(shape, early, **ORDER).findings] == ["basiswert-offen"]
    assert position(shape, early, **ORDER)["basiswerte"] == {"G": None}
    assert faults(priced, shape, early, NEXT, **ORDER) == [("index-fehlt", "faktoren.G")]
    found = faults(agree_price, shape, case(**ORDER), early, "p", 12, date(2025, 6, 1))
    assert found == [("index-fehlt", "preise.p")]


def test_a_provisional_or_future_value_is_not_fixed_at_signing():
    store = IndexStore((series("g", {2024: 160, 2025: 176}, provisional=["2024"]),))
    assert position(gas("lieferbeginn"), store, **ORDER)["basiswerte"] == {"G": None}
    later = priced(gas("lieferbeginn"), store, NEXT, **ORDER)
    assert [finding.rule for finding in later.findings] == ["index-vorlaeufig"]
    latest = gas("lieferbeginn", more="basiswert_aus: {letzter_wert: 0}")
    assert position(latest, GAS, **ORDER)["basiswerte"] == {"G": None}


def test_a_nachtrag_goes_on_from_the_contracts_base_value():
    signed = through_record(gas("lieferbeginn"), **ORDER)
    agreed = agree_price(signed, case(**ORDER), GAS, "p", 20, date(2025, 6, 1))
    assert net(through_record(agreed, **ORDER), GAS, NEXT, **ORDER) == "22.00"


def test_an_own_base_value_replaces_that_of_the_price_in_force_and_no_later_one():
    entries = "{ab: 2025-01-01, netto: 12, basiswerte: {G: 120}}"
    entries += ", {ab: 2026-06-01, netto: 14, basiswerte: {G: 200}}"
    shape = gas(100, terms=f"{TEN_CENT}, neue_preise: [{entries}]")
    order = ORDER | {"basiswerte": {"G": 160}}
    assert [net(shape, GAS, day, **order) for day in (NEXT, "2027-01-01")] == ["13.20", "15.40"]


@pytest.mark.parametrize(
    ("shape", "given", "fault"),
    [
        (("auf_anfrage",), {}, ("feld-fehlt", "basiswerte.G")),
        ((100,), {"X": 1}, ("feld-unbekannt", "basiswerte.X")),
        ((100,), {"G": "viel"}, ("wert-ungueltig", "basiswerte.G")),
        ((100,), {"G": 0}, ("formel-ergebnis", "basiswerte.G")),
        ((100, "P0 * G/100"), {"G": 160}, ("formel-basispreis", "basiswerte.G")),
    ],
)
def test_an_orders_base_value_is_checked(shape, given, fault):
    assert faults(priced, gas(*shape), GAS, basiswerte=given, **ORDER) == [fault]


@pytest.mark.parametrize(
    ("keys", "field"),
    [
        ({"base": "angaben.g0"}, "basiswert"),
        ({"base": "unterschrift", "formula": "P0 + G / 100"}, "basiswert"),
        ({"base": "unterschrift", "formula": "P0 * G/100"}, "basiswert"),
        ({"base": "unterschrift", "rule": "termine: 1. Januar, ab: 2024-01-01"}, "basiswert"),
        ({"base": "unterschrift", "more": "basiszeitraum: Mai"}, "basiszeitraum"),
        ({"base": 100, "more": "basiswert_aus: {monate: -1}"}, "basiswert_aus"),
    ],
)
def test_a_tariff_that_needs_a_number_is_refused(keys, field):
    assert [place for _, place in faults(gas, **keys)] == [f"faktoren.G.{field}"]
