"""Deductions, percentages, minimums, seasons, hot water, sums, shares, and prices for one zone."""

from datetime import date
from decimal import Decimal

import pytest

from tests.pricing.reading import text_of
from tests.pricing.tariffs import (
    NO_INDICES,
    TEN_CENT,
    case,
    faults,
    one_position,
    position,
    priced,
    sides,
    tariff,
    through_record,
    waiver,
)
from tests.projects import refusal
from vertragsgen.assembly.prices import ChangeView
from vertragsgen.pricing.change import find_price_change
from vertragsgen.pricing.new_price import agree_price
from vertragsgen.pricing.serialization import serialize_quote

FIXED, ONCE = "einheit: €/Jahr, netto: 500", "einheit: €, netto: 5000"
WINTER, SUMMER = "name: Winter, ab: 1. Oktober, netto: 12", "name: Sommer, ab: 1. Mai, netto: 7"
SEASONS = (
    f"einheit: ct/kWh, saisons: [{{{WINTER}}}, {{{SUMMER}, anteil: 15, menge: sommerbedarf_kwh}}]"
)
ZONES = "einheit: ct/kWh, zonen: [{bis: 40000, netto: 7.52}, {auf_anfrage: ja}]"


def positions(head="", **terms):
    rows = (f"  {name}: {{name: {name.title()}, {keys}}}" for name, keys in terms.items())
    return tariff("\n".join((head, "positionen:", *rows)))


def data(shape, on=None, **order):
    return serialize_quote(priced(shape, NO_INDICES, on, **order))


def test_deductions_are_lines_of_their_totals():
    shape = positions(
        grund=FIXED,
        p=TEN_CENT,
        anschluss=ONCE,
        frueh="prozent: 15, prozent_von: anschluss, nachlass: ja",
        mitglied="einheit: ct/kWh, netto: 0.5, nachlass: ja",
    )
    found = data(shape, waermebedarf_kwh=13000)
    assert sides(found["einmalkosten"]) == ("4250.00", "5057.50")
    assert sides(found["jahreskosten"]) == ("1735.00", "2064.65")
    assert sides(found["positionen"]["frueh"]) == ("-750.00", "-892.50")
    assert priced(shape).per_kwh.net == Decimal("9.50")


def test_a_deduction_ends_at_zero_and_takes_nothing_from_shares_or_the_other_total():
    shape = positions(
        p=TEN_CENT,
        anschluss=ONCE,
        anteile="einheit: €, netto: 2000, rueckzahlbar: ja",
        zuschuss="einheit: €, netto: 6000, nachlass: ja",
    )
    found = data(shape)
    assert sides(found["einmalkosten"]) == ("0.00", "0.00")
    assert sides(found["rueckzahlbar"]) == ("2000.00", "2000.00")
    assert found["jahreskosten"]["netto"] == 1000
    assert [line["betrag"] for line in found["positionen"]["zuschuss"]["zeilen"]] == [-6000, 1000]
    assert [f.rule for f in priced(shape).findings] == ["nachlass-begrenzt"]


def test_a_rebate_on_what_a_subsidy_leaves_is_never_a_charge():
    shape = positions(
        anschluss=ONCE,
        zuschuss="einheit: €, netto: 6000, nachlass: ja",
        frueh="prozent: 10, prozent_von: [anschluss, zuschuss], nachlass: ja",
    )
    assert sides(data(shape)["einmalkosten"]) == ("0.00", "0.00")


def test_a_percentage_goes_with_the_positions_that_it_is_taken_of():
    shape = positions(
        p=TEN_CENT,
        grund=f"{FIXED}, endet_nach: 1 Jahr",
        extra=f"{FIXED}, wenn: extra, gilt_fuer: mit Extra",
        treue="prozent: 10, prozent_von: [grund, extra], nachlass: ja",
    )
    assert data(through_record(shape))["jahreskosten"]["netto"] == 1450
    assert data(shape, chosen=["extra"])["jahreskosten"]["netto"] == 1900
    assert "treue" not in data(shape, "2028-10-01")["positionen"]


@pytest.mark.parametrize(("degrees", "net"), [(45, "1229.24"), (50, "1756.05"), (56, "2458.47")])
def test_the_return_temperature_scales_the_grundpreis(degrees, net):
    bands = "[{bis: 45, prozent: -30}, {bis: 55, prozent: 0}, {prozent: 40}]"
    shape = positions(
        grund="einheit: €/kW/Jahr, zonen: [{bis: 15, netto: 96.72}, {netto: 61.05}]",
        t=f"prozent_von: grund, nach: angaben.ruecklauf_max, stufen: {bands}",
    )
    found = priced(shape, leistung_kw=20, blanks={"ruecklauf_max": degrees})
    assert str(found.yearly.net) == str(found.total("fest").net) == net


def test_an_order_and_a_nachtrag_set_a_percentage():
    shape = positions(p=TEN_CENT, r="auf_anfrage: ja, prozent_von: p, nachlass: ja")
    assert faults(priced, shape) == [("tarif-ohne-preis", "preise.r")]
    assert faults(priced, shape, preise={"r": "0.15"}) == [("wert-ungueltig", "preise.r")]
    signed = through_record(shape, preise={"r": "0,5 %"})
    agreed = through_record(agree_price(signed, case(), NO_INDICES, "r", 20, date(2029, 1, 1)))
    change = find_price_change(agreed, case(), NO_INDICES, date(2029, 1, 1))
    assert (change.old.yearly.net, change.new.yearly.net) == (995, 800)
    assert "R (−0,5 %, dann −20 %)" in text_of(ChangeView(change, True).block("preisvergleich", {}))


def test_a_letter_takes_no_percentage_of_a_price_that_was_free():
    shape = positions(
        p=TEN_CENT,
        grund=f"{FIXED}, frei: 1 Jahr",
        r="prozent: 10, prozent_von: [p, grund], nachlass: ja",
    )
    change = find_price_change(shape, case(), NO_INDICES, date(2028, 10, 1))
    assert (change.old.yearly.net, change.new.yearly.net) == (900, 1350)


def test_a_waiver_cannot_lower_a_deduction():
    shape = positions(grund=FIXED, p=f"{TEN_CENT}, nachlass: ja")
    found = faults(priced, shape, on="2028-01-01", waivers=[waiver("nachlass: 10")])
    assert found == [("wert-ungueltig", "verzicht.1")]


@pytest.mark.parametrize(("kwh", "net"), [(13000, 1500), (15000, 1500), (15001, "1500.10")])
def test_a_position_comes_to_at_least_its_minimum(kwh, net):
    found = priced(one_position(f"{TEN_CENT}, mindestbetrag: 1500"), waermebedarf_kwh=kwh)
    assert found.yearly.net == Decimal(net) and found.has_minimum_take


def test_a_minimum_keeps_its_side_under_an_own_price_on_the_other():
    shape = one_position(f"{TEN_CENT}, mindestbetrag: 1500", "brutto_bei: 19")
    signed = through_record(shape, preise={"p": {"brutto": "11.90"}})
    assert sides(data(signed)["jahreskosten"]) == ("1500.00", "1785.00")


def test_the_abschlag_divides_by_the_tariffs_number():
    shape = through_record(positions("abschlaege: 11", grund=FIXED, p=TEN_CENT))
    found = data(shape, waermebedarf_kwh=13000)
    assert (found["abschlaege"], str(found["abschlag"]["brutto"])) == (11, "194.73")


@pytest.mark.parametrize(("start", "gross"), [("2024-04-01", "11.98"), ("2020-08-01", "11.76")])
def test_hot_water_bears_the_reduced_rate_and_is_no_price_per_kwh(start, gross):
    shape = positions(heizung=TEN_CENT, p="einheit: €/m³, netto: 11.20, ust: ermaessigt")
    found = position(shape, start=start, warmwasser_m3=40)
    assert (*sides(found), found["einheit"]) == ("11.20", gross, "EUR/m³")
    whole = priced(shape, start=start, warmwasser_m3=40)
    assert (whole.yearly.net, whole.per_kwh.net) == (1448, 10)
    assert faults(priced, shape) == [("feld-fehlt", "objekt.warmwasser_m3")]


@pytest.mark.parametrize(("summer", "net"), [(2000, "1460.00"), (None, "1462.50"), (0, "1560.00")])
def test_the_year_is_split_by_the_order_or_else_by_the_tariff(summer, net):
    found = position(one_position(SEASONS), waermebedarf_kwh=13000, sommerbedarf_kwh=summer)
    assert (str(found["jahresbetrag"]["netto"]), found["menge"]) == (net, 13000)


def test_a_season_cannot_take_more_than_the_year_and_its_start_is_no_price_change():
    shape = one_position(SEASONS)
    found = faults(priced, shape, sommerbedarf_kwh=10001)
    assert found == [("tarif-ohne-preis", "objekt.sommerbedarf_kwh")]
    assert find_price_change(shape, case(), NO_INDICES, date(2028, 5, 1)) is None


def test_a_sum_of_unit_prices_is_a_unit_price_and_keeps_its_amount():
    parts = {"a": "einheit: €/MWh, netto: 154.48", "b": "einheit: ct/kWh, netto: 0.45"}
    found = position(positions(**parts, p="summe_aus: [a, b]"))
    assert sides(found["einzelpreis"]) == ("158.98", "189.19")
    assert (str(found["netto"]), found["einheit"]) == ("1589.80", "EUR/a")
    in_cents = position(positions(**parts, p="summe_aus: [a, b], einheit: ct/kWh"))
    assert sides(in_cents["einzelpreis"]) == ("15.898", "18.919")


def test_a_sum_has_a_price_for_each_season():
    rebate = "einheit: ct/kWh, netto: 0.5, nachlass: ja"
    found = position(positions(a=SEASONS, b=rebate, p="summe_aus: [a, b]"))
    assert [str(price["netto"]) for price in found["einzelpreise"]] == ["11.50", "6.50"]


def test_the_refusal_advises_a_price_for_the_one_zone():
    shape = one_position(ZONES)
    [found] = refusal(priced, shape, waermebedarf_kwh=47000)
    assert "preise.p.auf_anfrage" in found.mend
    own = priced(shape, waermebedarf_kwh=47000, preise={"p": {"auf_anfrage": "7,00"}})
    assert own.yearly.net == 3498 and not own.findings
    bare = priced(shape, waermebedarf_kwh=47000, preise={"p": "7,00"})
    assert bare.yearly.net == 3290 and [f.rule for f in bare.findings] == ["preis-ersetzt-zonen"]


def test_a_nachtrag_prices_the_zone_that_a_signed_contract_left_open():
    signed, given = through_record(one_position(ZONES)), {"auf_anfrage": 7}
    agreed = through_record(agree_price(signed, case(), NO_INDICES, "p", given, date(2029, 1, 1)))
    assert priced(agreed, on="2029-01-01", waermebedarf_kwh=47000).yearly.net == 3498


@pytest.mark.parametrize(
    ("terms", "field"),
    [
        ("einheit: €, netto: -750", "netto"),
        ("einheit: Prozent, netto: 5", "einheit"),
        ("einheit: €, prozent: 5", "prozent"),
        ("prozent: 0.15, prozent_von: a", "prozent"),
        ("prozent: -101, prozent_von: a", "prozent"),
        ("prozent: -5, prozent_von: a, nachlass: ja", "prozent"),
        ("prozent_von: a", "prozent"),
        ("netto: 5, prozent_von: a", "netto"),
        ("prozent: 5, prozent_von: x", "prozent_von"),
        ("prozent: 5, prozent_von: p", "prozent_von"),
        ("prozent: 5, prozent_von: [a, a]", "prozent_von"),
        ("prozent: 5, prozent_von: [a, b]", "prozent_von"),
        ("prozent: 5, prozent_von: a, einheit: €", "einheit"),
        ("prozent: 5, prozent_von: a, ust: keine", "ust"),
        ("prozent: 5, prozent_von: b, endet_nach: 1 Jahr", "endet_nach"),
        ("prozent_von: a, stufen: [{bis: 5, prozent: 1}, {prozent: 2}]", "nach"),
        (f"{FIXED}, nachlass: ja, mindestbetrag: 5", "mindestbetrag"),
        (f"{FIXED}, nachlass: ja, frei: 1 Jahr", "frei"),
        (f"{FIXED}, mindestbetrag: 0", "mindestbetrag"),
        (f"{FIXED}, rueckzahlbar: ja", "rueckzahlbar"),
        (f"{ONCE}, rueckzahlbar: ja, ust: regelsatz", "ust"),
        (f"{ONCE}, rueckzahlbar: ja, nachlass: ja", "nachlass"),
        ("einheit: €/m³/Jahr, netto: 1", "einheit"),
        (f"einheit: ct/kWh, saisons: [{{{WINTER}}}, {{{SUMMER}}}]", "saisons"),
        (SEASONS.replace("1. Mai", "1. Oktober"), "saisons"),
        (SEASONS.replace("ct/kWh", "€/Monat"), "saisons"),
        (SEASONS.replace("sommerbedarf_kwh", "leistung_kw"), "saisons.2.menge"),
        (f"{SEASONS}, mindestmenge: 100", "mindestmenge"),
        ("summe_aus: [a], einheit: €/kW/Jahr", "einheit"),
    ],
)
def test_a_shape_that_cannot_be_priced_is_refused_with_its_line(terms, field):
    found = refusal(positions, a=TEN_CENT, b=ONCE, p=terms)
    assert (f"positionen.p.{field}", 6) in [(finding.field, finding.line) for finding in found]


@pytest.mark.parametrize("count", [0, 13, "1.5"])
def test_the_number_of_abschlaege_is_at_most_twelve(count):
    assert faults(positions, f"abschlaege: {count}", p=TEN_CENT) == [
        ("wert-ungueltig", "abschlaege")
    ]
