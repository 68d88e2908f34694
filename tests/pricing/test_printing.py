"""The Preisblatt's blocks and the `prices` command."""

import json
from datetime import date

import pytest

from tests.pricing.reading import calculate, half_up, text_of, worked_formulas
from tests.pricing.tariffs import factor, indices, months, one_formula, one_position, priced
from tests.projects import EXAMPLE_NAMES, EXAMPLES, write
from vertragsgen.assembly.prices import PriceView
from vertragsgen.pricing.indices import IndexStore
from vertragsgen.pricing.tariff import load_tariff

DAY = date(2027, 10, 1)


def blocks(tariff, name, quote=None, store=None, consumer=True):
    return PriceView(tariff, quote, consumer, DAY, store or IndexStore()).block(name, {})


def form(example, name, consumer=True):
    return blocks(load_tariff(EXAMPLES / example / "tarif.yaml"), name, consumer=consumer)


def test_a_consumer_reads_gross_first_and_per_kwh_and_a_firm_net_first():
    assert "Arbeitspreis | ct/kWh | 11,90 | 10,00" in text_of(
        form("geringabnehmer", "preistabelle")
    )
    for_a_firm = text_of(form("geringabnehmer", "preistabelle", consumer=False))
    assert "Arbeitspreis | €/MWh | 100,00 | 19,00 | 119,00" in for_a_firm


def test_a_form_lists_every_case_and_band():
    text = text_of(form("vorvertrag-kommunal", "preistabelle"))
    for figure in ("11.900,00", "13.090,00", "auf Anfrage", "5.057,50", "261,80", "660,45"):
        assert figure in text


@pytest.mark.parametrize("example", EXAMPLE_NAMES)
def test_each_worked_example_can_be_recomputed(example):
    worked = list(worked_formulas(form(example, "rechenbeispiele")))
    assert worked
    for stages, printed in worked:
        assert half_up(stages[-1], len(printed.partition(",")[2])) == calculate(printed)


def test_the_legend_multiplies_nested_weights_out_and_states_what_is_shared_once():
    nested = one_formula(
        "P0 * (0,2 + 0,5 * (0,6 * A/A0 + 0,4 * B/B0) + 0,3 * C/C0 + 0,0 * D/D0)",
        *(factor(symbol) for symbol in "ABD"),
        factor("C", 50, "{monate: [-4, -2]}", "basiszeitraum: Mai 2026"),
    )
    text = text_of(blocks(nested, "preisformeln"))
    rows = [line.split(" | ") for line in text.splitlines() if line.count(" | ") == 3]
    weights = {symbol: weight for symbol, _, weight, _ in rows[3:]}
    assert weights == {"": "20 %", "A": "30 %", "B": "20 %", "C": "30 %", "D": "0 %"}
    assert "A, B und D der Jahresdurchschnitt des Vorjahres" in text
    assert "C gilt das Mittel der Monatswerte von September bis November des Vorjahres" in text
    assert "Basiswerts von C: Mai 2026." in text


@pytest.mark.parametrize(
    ("start", "remarks"),
    [
        ("2029-05-01", ["Zuletzt angepasst zum 1. Januar 2029"]),
        ("2031-05-01", ["Zuletzt angepasst zum 1. Januar 2029", "Ab dem 1. Januar 2030 gelten"]),
    ],
)
def test_a_late_contract_prints_the_adjusted_price_with_its_date_and_the_base(start, remarks):
    rule, store = "termine: 1. Januar, ab: 2028-01-01", indices(a={2027: 110, 2028: 121})
    shape = one_formula("P0 * A/A0", factor("A"), rule=rule, head="stand: 2027-01-01")
    quote = priced(shape, store, start=start)
    names = ("preistabelle", "preisformeln", "rechenbeispiele")
    text = "\n".join(text_of(blocks(shape, name, quote, store)) for name in names)
    assert "Preis | ct/kWh | 14,40 | 12,10" in text
    assert "P0 | Basispreis |  | 10,00 ct/kWh" in text and "10,00 × 121 / 100" in text
    assert all(remark in text for remark in ("Basispreise: 1. Januar 2027", *remarks))


def test_the_index_table_has_annual_means_and_ends_before_the_contract():
    shape, store = one_formula("P0 * A/A0", factor("A")), indices(a=months(2026, range(101, 125)))
    text = text_of(blocks(shape, "indextabelle", priced(shape, signed="2027-03-15"), store))
    for row in ("Februar | 102 | 114", "März | 103 | –", "Jahresmittel | 106,5 | –"):
        assert row in text


def test_the_index_table_prints_a_levy_of_zero():
    shape = one_formula("P0 * A/A0", factor("A"))
    store = indices(a=months(2026, [0] * 6 + [3] * 6))
    text = text_of(blocks(shape, "indextabelle", priced(shape, signed="2027-01-15"), store))
    assert "Januar | 0" in text and "Jahresmittel | 1,5" in text


ORDER = EXAMPLES / "vorvertrag-kommunal" / "auftrag.yaml"


def test_prices_as_json_have_the_promised_shape(cli):
    data = cli("prices", ORDER, "--set", "objekt.leistung_kw=15", "--json").json
    base = {"netto": "555.00", "brutto": "660.45", "ust_satz": "19", "einheit": "EUR/a"}
    assert base.items() <= data["positionen"]["grundpreis"].items()
    assert [p["einheit"] for p in data["positionen"].values()] == ["EUR/a", "ct/kWh", "EUR", "EUR"]
    assert (data["jahreskosten"]["brutto"], data["abschlag"]["brutto"]) == ("2676.45", "223.04")
    assert data["fristen"] == {"vertragsende": "2037-09-30", "kuendigung_bis": "2036-12-31"}


def test_prices_on_a_day_show_their_derivation_from_the_given_index_file(cli, tmp_path):
    values = write(tmp_path / "neu.csv", "reihe;periode;wert\nfernwaerme;2030-10;125,0")
    order = EXAMPLES / "vorvertrag-biogas" / "auftrag.yaml"
    out = cli("prices", order, "--on", "01.03.2031", "--index", values).out.replace("\xa0", " ")
    assert "FW = 125,0 (Reihe fernwaerme, Oktober 2030)" in out
    assert "0,064 × (1 + 0,85 × (125,0 / 117,4 − 1)) ≈ 0,0675 €/kWh brutto" in out
    assert "24.000 kWh × 0,0675 €/kWh = 1.620,00 € brutto" in out


def test_prices_refuse_a_case_that_the_tariff_does_not_price(cli):
    call = cli("prices", ORDER, "--set", "objekt.leistung_kw=31", "--json")
    assert (call.code, call.json["befunde"][0]["feld"]) == (1, "objekt.leistung_kw")


def test_a_worked_example_spells_the_price_of_its_own_customer():
    shape = one_formula("P0 * A/A0", factor("A"), rule="termine: 1. Januar, rundung: {preis: 2}")
    for price in ("7,50", "7,5000"):
        quote = priced(shape, preise={"p": price})
        assert f"P = {price} × " in text_of(blocks(shape, "rechenbeispiele", quote))


@pytest.mark.parametrize(
    ("names", "mends"),
    [
        (["vpi", "heizoel"], []),
        (["heizoel", "heizoel_erzeuger"], []),
        (["vpi", "heizöl"], ["Meinten Sie „heizoel“?"]),
        (["gas"], ["Er verwendet „vpi“, „heizoel“ und „hackschnitzel“."]),
    ],
)
def test_index_values_that_the_tariff_would_pass_over_are_a_warning(cli, tmp_path, names, mends):
    rows = "".join(f"{name};2028;150,0\n" for name in names)
    write(tmp_path / "neu.csv", f"reihe;periode;wert\n{rows}")
    order = EXAMPLES / "geringabnehmer" / "auftrag.yaml"
    call = cli("prices", order, "--on", "2029-01-01", "--index", "neu.csv", "--json")
    found = json.loads(call.out)["befunde"]
    assert [(f["regel"], f["stufe"]) for f in found] == [("index-ungenutzt", "warnung")] * len(
        mends
    )
    assert all(mend in finding["text"] for mend, finding in zip(mends, found, strict=True))


@pytest.mark.parametrize(
    ("formula", "base", "has_weights"),
    [
        ("P0 * (1,2 * A/A0 - 0,2 * B/B0)", 100, True),
        ("P0 * A/A0 * B/B0", 100, False),
        ("P_alt * (0,5 + 0,5 * A/B)", 100, False),
        ("P0 * A/A0 + 0,1 * (B - B0)", 0, False),
    ],
)
def test_the_legend_gives_weights_only_for_a_weighted_sum(formula, base, has_weights):
    text = text_of(blocks(one_formula(formula, factor("A"), factor("B", base)), "preisformeln"))
    assert ("Gewicht" in text) == has_weights
    assert "Fester Anteil" not in text


def test_only_a_form_speaks_of_all_other_cases():
    cases = "faelle: [{unterschrift_bis: 2027-03-31, netto: 50}, {netto: 90}]"
    shape = one_position(f"einheit: €, {cases}")
    assert "Preis in allen übrigen Fällen | € | 107,10" in text_of(blocks(shape, "preistabelle"))
    assert "Preis | € | 59,50" in text_of(blocks(shape, "preistabelle", priced(shape)))


def test_a_dated_price_is_not_passed_off_as_that_of_the_tariffs_date():
    terms = "einheit: €/Jahr, netto: {2026-01-01: 500, 2028-07-01: 600}"
    shape = one_position(terms, "stand: 2026-01-01")
    before, after = (
        text_of(blocks(shape, "preistabelle", priced(shape, on=day)))
        for day in ("2028-06-30", "2028-07-01")
    )
    assert "Stand der Preise: 1. Januar 2026." in before and "Zuletzt" not in before
    assert "Basispreise: 1. Januar 2026. Zuletzt angepasst zum 1. Juli 2028: Preis." in after
