"""New prices from a day: agreed in a Nachtrag, or written into the tariff."""

from datetime import date

import pytest

from tests.pricing.reading import text_of
from tests.pricing.tariffs import (
    NO_INDICES,
    TEN_CENT,
    case,
    factor,
    faults,
    indices,
    net,
    one_formula,
    one_position,
    position,
    priced,
    series,
    tariff,
    through_record,
)
from vertragsgen.assembly.prices import ChangeView, PriceView
from vertragsgen.pricing.change import find_price_change
from vertragsgen.pricing.factor_updates import update_factors
from vertragsgen.pricing.indices import IndexStore
from vertragsgen.pricing.new_price import agree_price

GAS = indices(g={2027: 110, 2028: 120, 2029: 132}, c={2027: 50, 2028: 60, 2029: 70})
JULY = date(2029, 7, 1)
NEW = "neue_preise: {ab: 2029-01-01, netto: 15, basiswerte: {G: 120}}"


def gas(terms=TEN_CENT, formula="P0 * G/G0", head=""):
    return one_formula(formula, factor("G", more="rolle: brennstoff"), terms=terms, head=head)


def agree(shape, given, day=JULY, store=GAS, name="p", **order):
    return through_record(agree_price(shape, case(**order), store, name, given, day), **order)


def printed(shape, block, on=None, **order):
    quote = priced(shape, GAS, on, **order)
    return text_of(PriceView(shape, quote, False, quote.day, GAS).block(block, {}))


def test_the_formula_goes_on_from_the_agreed_price_and_earlier_prices_stay():
    agreed = agree(gas(), "15,00")
    days = ("2027-10-01", "2029-06-30", "2029-07-01", "2030-01-01")
    assert [net(agreed, GAS, day) for day in days] == ["10.00", "12.00", "15.00", "16.50"]


def test_another_position_with_the_same_formula_keeps_its_base():
    shape = tariff(f"""
        positionen:
          p: {{name: Eins, formel: P, {TEN_CENT}}}
          q: {{name: Zwei, formel: P, {TEN_CENT}}}
        formeln: {{P: {{formel: P0 * G/G0, termine: 1. Januar}}}}
        faktoren: {{{factor("G")}}}
    """)
    agreed = agree(shape, 15, name="q")
    assert net(agreed, GAS, "2030-01-01") == "13.20"
    assert (agreed.file.formeln, agreed.file.faktoren) == (shape.file.formeln, shape.file.faktoren)
    legend = printed(agreed, "preisformeln", "2030-01-01")
    assert legend.index("G0 = 100") < legend.index("Zwei") < legend.index("G0 = 120")


def test_an_added_term_is_part_of_the_agreed_price():
    agreed = agree(one_formula("P0 * G/G0 + C / 50", factor("G"), factor("C", 25)), 15)
    # 15,00 less 60/50 is 13,80; then 13,80 × 132/120 + 70/50.
    assert [net(agreed, GAS, day) for day in ("2029-07-01", "2030-01-01")] == ["15.00", "16.58"]
    assert "Basispreis |  | 13,80 ct/kWh" in printed(agreed, "preisformeln", "2029-07-01")


def test_surcharges_go_on_as_if_nothing_had_been_agreed():
    shape = gas(f"{TEN_CENT}, zuschlaege: {{name: Z, einheit: ct/kWh, netto: 1}}")
    lines = position(agree(shape, 15), GAS, "2030-01-01")["zeilen"]
    assert [str(line["einzelpreis"]["netto"]) for line in lines] == ["16.50", "1.32"]


def test_a_price_replaces_zones_and_the_letter_compares_the_years():
    shape = gas("einheit: €/kW/Jahr, zonen: [{bis: 10, netto: 50}, {netto: 40}]")
    agreed = agree(shape, 45, leistung_kw=20)
    change = find_price_change(agreed, case(leistung_kw=20), GAS, JULY)
    text = text_of(ChangeView(change, False).block("preisvergleich", {}))
    assert "Preis €/Jahr | netto brutto | 1.080,00 1.285,20 | 900,00 1.071,00" in text
    assert net(agreed, GAS, "2030-01-01", leistung_kw=20) == "990.00"


def test_a_price_may_change_sides_and_a_bare_number_follows_the_last():
    once = agree(gas(head="brutto_bei: 19"), {"brutto": "17,85"})
    twice = agree(once, "23,80", date(2029, 9, 1))
    assert [net(twice, GAS, day) for day in ("2029-08-31", "2029-09-01")] == ["15.00", "20.00"]


def test_a_second_price_for_the_same_day_replaces_the_first():
    agreed = agree(agree(gas(), 15), 18)
    assert len(agreed.positions["p"].neue_preise) == 1
    assert net(agreed, GAS, "2030-01-01") == "19.80"


def test_an_agreed_price_replaces_later_dates_of_the_old_one():
    dated = one_position("einheit: €/Jahr, netto: {2027-01-01: 100, 2030-01-01: 200}")
    agreed = agree(dated, 150)
    assert net(agreed, on="2030-01-01") == "150.00"
    table = printed(agreed, "preistabelle")
    assert "Ab dem 1. Juli 2029 beträgt der Preis 150,00" in table and "200,00" not in table


def test_an_agreed_price_survives_a_rebased_index():
    old = factor("G", more="basis: 2020=100")
    change = "wechsel: {ab: 2030-01-01, basis: 2025=100, verkettungsfaktor: 1.2}"
    store = IndexStore(
        (series("g", {2028: 120}, "2020=100"), series("g", {2029: 110}, "2025=100", "neu.csv"))
    )
    agreed = agree(one_formula("P0 * G/G0", old), 15, store=store)
    current = one_formula("P0 * G/G0", factor("G", more=f"basis: 2020=100, {change}"))
    assert net(update_factors(agreed, current), store, "2030-01-01") == "16.50"


def test_example_derivation_and_later_letter_use_the_new_base():
    agreed = agree(gas(), 15)
    assert "G steigt von 120 auf 124,8" in printed(agreed, "rechenbeispiele", "2029-07-01")
    assert "Werte der Anpassung zum 1. Januar 2029" in printed(agreed, "preisformeln", "2029-07-01")
    assert "Basiswerte seitdem: G = 120" in position(agreed, GAS, "2030-01-01")["herleitung"]
    view = ChangeView(find_price_change(agreed, case(), GAS, date(2030, 1, 1)), False)
    assert "| 120 | 132 | +1,5000" in text_of(view.block("preisberechnung", {}))
    chart = "01.01.2029 12,00; 01.07.2029 15,00; 01.01.2030 16,50"
    assert chart in text_of(view.block("preisverlauf", {}))


@pytest.mark.parametrize(
    ("shape", "name", "given", "rule"),
    [
        (gas(), "q", 15, "feld-unbekannt"),
        (gas(), "p", "-1", "wert-ungueltig"),
        (gas(), "p", {"brutto": 15}, "wert-ungueltig"),
        (gas(formula="P0 * G/100"), "p", 15, "formel-basispreis"),
        (gas(formula="P0 * G/G0 + G / 10"), "p", 5, "formel-basispreis"),
        (gas("einheit: ct/kWh", "G / 10"), "p", 15, "wert-ungueltig"),
        (gas(f"{TEN_CENT}, endet_nach: 1 Jahr"), "p", 15, "wert-ungueltig"),
    ],
)
def test_a_price_that_cannot_hold_is_refused_at_its_field(shape, name, given, rule):
    assert faults(agree, shape, given, name=name) == [(rule, f"preise.{name}")]


def test_a_price_is_refused_while_its_base_values_are_not_out():
    assert faults(agree, gas(), 15, store=NO_INDICES) == [("index-fehlt", "preise.p")]


def test_a_later_customer_and_an_own_price_start_at_the_new_base_values():
    shape, later = gas(f"{TEN_CENT}, {NEW}"), {"start": "2029-03-01"}
    assert net(shape, GAS, **later) == "15.00"
    assert (
        net(through_record(shape, preise={"p": 20}, **later), GAS, "2030-01-01", **later) == "22.00"
    )
    assert net(shape, GAS, "2030-01-01", preise={"p": 20}) == "26.40"


def test_dated_base_prices_go_with_dated_base_values():
    terms = "einheit: ct/kWh, netto: {2027-01-01: 10, 2029-01-01: 12.50}"
    shape = one_formula("P0 * G/G0", factor("G", "{2027-01-01: 100, 2029-01-01: 120}"), terms=terms)
    days = ("2028-01-01", "2029-01-01", "2030-01-01")
    assert [net(through_record(shape), GAS, day) for day in days] == ["11.00", "12.50", "13.75"]


def test_a_dated_base_value_without_its_price_is_refused():
    dated = factor("G", "{2027-01-01: 100, 2029-01-01: 120}")
    assert faults(one_formula, "P0 * G/G0", dated) == [
        ("tarif-widerspruch", "faktoren.G.basiswert")
    ]


@pytest.mark.parametrize(
    ("entry", "rule", "field"),
    [
        ("{ab: 2029-01-01, netto: 15}", "feld-fehlt", ".1.basiswerte.G"),
        ("{ab: 2029-01-01, basiswerte: {G: 1}}", "feld-fehlt", ".1.netto"),
        (
            "{ab: 2029-01-01, netto: 1, basiswerte: {G: 1, X: 1}}",
            "feld-unbekannt",
            ".1.basiswerte.X",
        ),
        ("{ab: 2029-01-01, netto: {2030-01-01: 1}, basiswerte: {G: 1}}", "tarif-widerspruch", ".1"),
        (2 * "{ab: 2029-01-01, netto: 1, basiswerte: {G: 1}}, ", "tarif-widerspruch", ""),
    ],
)
def test_a_faulty_entry_is_refused(entry, rule, field):
    found = faults(gas, f"{TEN_CENT}, neue_preise: [{entry}]")
    assert found == [(rule, f"positionen.p.neue_preise{field}")]


def test_a_base_value_of_zero_is_refused():
    found = faults(gas, f"{TEN_CENT}, {NEW.replace('120', '0')}")
    assert [field for _, field in found] == ["positionen.p.neue_preise.1"]
