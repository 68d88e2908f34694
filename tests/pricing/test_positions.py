"""Quantities, bands, times and VAT."""

from datetime import date
from decimal import ROUND_DOWN, Decimal, localcontext

import pytest

from tests.pricing.tariffs import (
    factor,
    faults,
    net,
    one_formula,
    one_position,
    position,
    priced,
    sides,
    tariff,
)
from tests.projects import refusal
from vertragsgen.pricing.serialization import serialize_quote

STEPS = "stufen: [{bis: 15, netto: 40}, {von: 16, bis: 30, netto: 35}, {auf_anfrage: ja}]"
ZONES = "zonen: [{bis: 15, netto: 40}, {bis: 30, netto: 35}, {netto: 30}]"
METERS = "nach: zaehlergroesse, stufen: [{bis: 2.5, netto: 7}, {bis: 6, netto: 11}]"
CASES = """
    positionen:
      p:
        name: Grundpreis
        einheit: €/Monat
        faelle:
          - {wenn: art=haus, gilt_fuer: Haus, unterschrift_bis: 2027-04-15, netto: 15}
          - {wenn: art=haus, gilt_fuer: Haus, netto: 20}
          - {wenn: art=block, gilt_fuer: Block, einheit: €/Wohnung/Monat, netto: 8}
"""


@pytest.mark.parametrize(
    ("terms", "order", "expected"),
    [
        ("einheit: €, netto: 4250", {}, "4250.00"),
        ("einheit: €/Monat, netto: 12.50", {}, "150.00"),
        ("einheit: €/kW/Jahr, netto: 37", {"leistung_kw": "15,5"}, "573.50"),
        ("einheit: Euro je kW und Monat, netto: 3", {"leistung_kw": 10}, "360.00"),
        ("einheit: €/m, netto: 220", {"leitung_m": "4,5"}, "990.00"),
        ("einheit: €/m²/Jahr, netto: 1.20", {"wohnflaeche_m2": 140}, "168.00"),
        ("einheit: €/Zähler/Monat, netto: 10", {"zaehler": 3}, "360.00"),
        ("einheit: €/Wohnung/Jahr, netto: 55", {"wohneinheiten": 6}, "330.00"),
        ("einheit: €/(l/h)/Jahr, netto: 2.41", {"durchfluss_lh": 450}, "1084.50"),
        ("einheit: €/Stück, menge: angaben.n, netto: 90", {"blanks": {"n": Decimal(2)}}, "180.00"),
        ("einheit: €/m, netto: 100, freimenge: 15", {"leitung_m": 3}, "0.00"),
        ("einheit: €/kW/Jahr, netto: 37, mindestmenge: 15", {"leistung_kw": 9}, "555.00"),
        ("einheit: €/kW, netto: 50, je_angefangene: 10", {"leistung_kw": 20}, "100.00"),
        ("einheit: €/kW, netto: 50, je_angefangene: 10", {"leistung_kw": "20,1"}, "150.00"),
        (f"einheit: €/kW/Jahr, {STEPS}", {"leistung_kw": 15}, "600.00"),
        (f"einheit: €/kW/Jahr, {STEPS}", {"leistung_kw": "15,5"}, "542.50"),
        (f"einheit: €/kW/Jahr, {STEPS}", {"leistung_kw": 16}, "560.00"),
        (f"einheit: €/kW/Jahr, {ZONES}", {"leistung_kw": "15,5"}, "617.50"),
        (f"einheit: €/kW/Jahr, {ZONES}", {"leistung_kw": 40}, "1425.00"),
        (f"einheit: €/kW/Jahr, mindestmenge: 20, {ZONES}", {"leistung_kw": 5}, "775.00"),
        (f"einheit: €/Monat, {METERS}", {"zaehlergroesse": "2,5"}, "84.00"),
        (f"einheit: €/Monat, {METERS}", {"zaehlergroesse": "3,5"}, "132.00"),
        (
            "einheit: €/Jahr, netto: 300, zuschlaege: "
            "{name: Mehrleistung, einheit: €/kW/Jahr, netto: 20, freimenge: 15}",
            {"leistung_kw": 18},
            "360.00",
        ),
    ],
)
def test_a_position_comes_to_its_price_times_its_quantity(terms, order, expected):
    assert net(one_position(terms), **order) == expected


@pytest.mark.parametrize("price", ["ct/kWh, netto: 6.4", "€/kWh, netto: 0.064", "€/MWh, netto: 64"])
def test_every_price_for_heat_is_reported_in_cent_per_kwh(price):
    found = position(one_position(f"einheit: {price}"))
    assert (str(found["netto"]), found["einheit"]) == ("6.40", "ct/kWh")
    assert sides(found["jahresbetrag"]) == ("640.00", "761.60")


def test_zones_of_consumption_count_in_kwh_whatever_the_unit_of_the_price():
    zones = one_position("einheit: €/MWh, zonen: [{bis: 20000, netto: 100}, {netto: 80}]")
    assert str(position(zones, waermebedarf_kwh=25000)["jahresbetrag"]["netto"]) == "2400.00"


@pytest.mark.parametrize(
    ("terms", "order", "field"),
    [
        (f"einheit: €/kW/Jahr, {STEPS}", {"leistung_kw": 31}, "objekt.leistung_kw"),
        (f"einheit: €/Monat, {METERS}", {"zaehlergroesse": 10}, "objekt.zaehlergroesse"),
        ("einheit: €/kW, stufen: [{von: 10, netto: 5}]", {"leistung_kw": 9}, "objekt.leistung_kw"),
        ("einheit: €/kW, zonen: [{bis: 10, netto: 5}]", {"leistung_kw": 11}, "objekt.leistung_kw"),
        ("einheit: €, auf_anfrage: ja", {}, "preise.p"),
        ("einheit: €, netto: {2028-01-01: 5}", {}, "lieferbeginn"),
    ],
)
def test_a_case_without_a_price_is_an_error_on_its_field(terms, order, field):
    assert faults(priced, one_position(terms), **order) == [("tarif-ohne-preis", field)]


def test_all_missing_quantities_are_reported_at_once():
    both = one_position(f"einheit: €/Zähler/Monat, {METERS}")
    assert {field for _, field in faults(priced, both, start=None)} == {
        "lieferbeginn",
        "objekt.zaehler",
        "objekt.zaehlergroesse",
    }


def test_the_first_case_that_holds_gives_the_price():
    cases = tariff(CASES)
    assert net(cases, chosen=["art=haus"], signed="2027-04-15") == "180.00"
    assert net(cases, chosen=["art=haus"], signed="2027-04-16") == "240.00"
    assert net(cases, chosen=["art=block"], wohneinheiten=5) == "480.00"
    assert faults(priced, cases) == [("tarif-ohne-preis", "optionen.art")]


def test_an_order_sets_its_own_price_on_either_side():
    steps = one_position(f"einheit: €/kW/Jahr, {STEPS}", "brutto_bei: 19 %")
    assert net(steps, leistung_kw=50, preise={"p": "30,50"}) == "1525.00"
    assert net(steps, leistung_kw=50, preise={"p": {"brutto": "35,70"}}) == "1500.00"


@pytest.mark.parametrize(
    ("unit", "given"),
    [
        ("€/kW/Jahr", "600 €"),
        ("€/kW", {"netto": "1.500,00 EUR"}),
        ("€/Monat", "240 Euro"),
        ("€/MWh", "0,095 €"),
    ],
)
def test_a_currency_alone_is_refused_where_the_price_is_multiplied(unit, given):
    shape = one_position(f"einheit: {unit}, netto: 1")
    [found] = refusal(priced, shape, leistung_kw=18, preise={"p": given})
    assert found.field == "preise.p" and f"„{unit}“" in found.mend


def test_a_waived_price_is_nothing_in_any_unit():
    shape = one_position("einheit: €/kW/Jahr, netto: 90")
    assert net(shape, leistung_kw=18, preise={"p": "0,00 €"}) == "0.00"


@pytest.mark.parametrize(
    ("unit", "given", "expected"),
    [
        ("€/kW/Jahr", "40 €/kW/Jahr", "720.00"),
        ("€/kW/Jahr", "40 € je kW und Jahr", "720.00"),
        ("€/Jahr", "84 €", "84.00"),
        ("€", "14.500,00 EUR", "14500.00"),
        ("ct/kWh", "9,5 ct", "9.50"),
    ],
)
def test_an_own_price_may_name_its_unit(unit, given, expected):
    shape = one_position(f"einheit: {unit}, netto: 1")
    assert net(shape, leistung_kw=18, preise={"p": given}) == expected


def test_an_own_price_is_refused_if_the_formula_would_not_start_from_it():
    shape = one_formula("0,5 * P0 + 5 * A/A0", factor("A"))
    [found] = refusal(priced, shape, preise={"p": 9})
    assert (found.rule, found.field) == ("formel-basispreis", "preise.p")
    assert "9,5 statt des Preises 9" in found.text


@pytest.mark.parametrize(
    "preise", [{"q": 1}, {"p": -1}, {"p": "1.500"}, {"p": {"brutto": 5}}, {"p": {"x": 5}}]
)
def test_a_faulty_price_in_the_order_is_refused(preise):
    [(_, field)] = faults(priced, one_position("einheit: €, netto: 1"), preise=preise)
    assert field == f"preise.{next(iter(preise))}"


@pytest.mark.parametrize(
    ("day", "heat", "standard"),
    [
        ("2006-12-31", 16, 16),
        ("2007-01-01", 19, 19),
        ("2020-06-30", 19, 19),
        ("2020-07-01", 16, 16),
        ("2020-12-31", 16, 16),
        ("2021-01-01", 19, 19),
        ("2022-09-30", 19, 19),
        ("2022-10-01", 7, 19),
        ("2024-03-31", 7, 19),
        ("2024-04-01", 19, 19),
    ],
)
def test_vat_is_that_of_the_day_of_supply(day, heat, standard):
    for kind, rate in (("waerme", heat), ("regelsatz", standard), ("keine", 0)):
        found = position(one_position(f"einheit: €, netto: 100, ust: {kind}"), start=day)
        assert (found["ust_satz"], found["brutto"]) == (rate, 100 + rate)


def test_a_gross_price_keeps_its_net_under_another_rate_and_says_so():
    gross = one_position("einheit: €/Jahr, brutto: 119", "brutto_bei: 19 %")
    assert sides(position(gross)) == ("100.00", "119.00")
    reduced = position(gross, start="2023-01-01")
    assert sides(reduced) == ("100.00", "107.00")
    assert reduced["herleitung"][0] == "119,00 € brutto bei 19 % USt."


def test_vat_is_added_once_to_the_sum_of_the_lines():
    rows = "\n".join(f"  {n}: {{name: N, einheit: €/Jahr, netto: 10.02}}" for n in "abc")
    # Each line alone is 11,92 € gross.
    assert sides(serialize_quote(priced(tariff(f"positionen:\n{rows}")))["jahreskosten"]) == (
        "30.06",
        "35.77",
    )


def test_under_another_rate_vat_is_added_once_to_net_and_gross_prices_together():
    mixed = tariff("""
        brutto_bei: 19 %
        positionen:
          a: {name: A, einheit: €/Jahr, netto: 10.07}
          b: {name: B, einheit: €/Jahr, brutto: 119.08}
        """)
    # 7 % of 10,07 + 100,07 are 7,71; of each alone, 0,70 and 7,00.
    yearly = serialize_quote(priced(mixed, start="2023-01-01"))["jahreskosten"]
    assert sides(yearly) == ("110.14", "117.85")


def test_sums_minimums_and_fees_count_in_no_total():
    data = serialize_quote(
        priced(
            tariff("""
        positionen:
          heat: {name: Arbeitspreis, einheit: €/MWh, netto: 100, mindestmenge: 3200}
          least: {name: Mindestabnahme, mindestbetrag_von: heat}
          a: {name: A, einheit: €, netto: 100}
          b: {name: B, einheit: €, netto: 50, ust: keine}
          both: {name: Beide, summe_aus: [a, b]}
          fee: {name: Mahnung, einheit: €, netto: 2.50, ust: keine, bei_bedarf: ja}
        """)
        )
    )
    assert sides(data["jahreskosten"]) == ("1000.00", "1190.00")
    assert sides(data["einmalkosten"]) == sides(data["positionen"]["both"]) == ("150.00", "169.00")
    assert sides(data["positionen"]["least"]) == ("320.00", "380.80")
    assert sides(data["positionen"]["fee"]) == ("2.50", "2.50")


def test_a_dated_levy_has_the_price_of_its_day():
    levy = one_position("einheit: ct/kWh, netto: {2027-01-01: 0.289, 2028-07-01: 0}")
    assert [net(levy, on=day) for day in ("2028-06-30", "2028-07-01")] == ["0.289", "0.00"]
    [early] = refusal(priced, levy, start="2026-12-31")
    assert "erst ab dem 01.01.2027" in early.text


def test_a_free_period_is_stated_beside_the_regular_price():
    found = position(one_position("einheit: €/Monat, netto: 20, frei: 18 Monate"))
    assert (str(found["netto"]), found["frei"]["bis"]) == ("240.00", date(2029, 3, 31))
    assert sides(found["frei"]["ersparnis"]) == ("360.00", "428.40")


def test_a_position_ends_after_its_time():
    ending = one_position("einheit: €/Monat, netto: 20, endet_nach: 4 Jahre")
    assert net(ending, on="2031-09-30") == "240.00"
    assert not priced(ending, on="2031-10-01").items


@pytest.mark.parametrize(
    ("start", "more", "expected"),
    [
        ("2027-10-01", "", (92, "184.00")),
        ("2028-02-29", "", (307, "614.00")),
        ("2027-12-31", "", (1, "2.00")),
        ("2027-10-01", "frei: 2 Monate", (31, "62.00")),
        ("2027-10-01", "frei: 3 Monate", None),
        ("2028-01-01", "", None),
    ],
)
def test_a_part_year_counts_its_days_over_365(start, more, expected):
    yearly = one_position(f"einheit: €/Jahr, netto: 730, {more}", "rumpfjahr: {bis: 31. Dezember}")
    part = position(yearly, start=start).get("rumpfjahr")
    assert (part and (part["tage"], str(part["netto"]))) == expected


def test_the_callers_decimal_context_changes_no_price():
    with localcontext(prec=3, rounding=ROUND_DOWN):
        found = position(one_position("einheit: €/kW/Jahr, netto: 68.57"), leistung_kw="120,5")
    assert sides(found) == ("8262.69", "9832.60")
