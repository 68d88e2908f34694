"""Formulas over time: their shapes, windows, schedules and index series."""

from datetime import date
from itertools import islice

import pytest

from tests.pricing.tariffs import (
    factor,
    faults,
    indices,
    months,
    net,
    one_formula,
    position,
    priced,
    series,
)
from tests.projects import refusal
from vertragsgen.pricing.blank_form import build_form_items
from vertragsgen.pricing.indices import IndexStore
from vertragsgen.pricing.schedule import iter_adjustment_days
from vertragsgen.pricing.serialization import serialize_quote

A, B, C = factor("A"), factor("B", 200), factor("C", 50)
VALUES = indices(
    a={2027: 110, 2028: 121, 2029: 100}, b={2027: 150, 2028: 260}, c={2027: 60, 2028: 40}
)
YEARLY = "termine: 1. Januar"
HUNDRED = "einheit: €/Jahr, netto: 100"


@pytest.mark.parametrize(
    ("formula", "factors", "first", "second"),
    [
        ("P0 * A/A0", [A], "11.00", "12.10"),
        ("P0 × (0,2 + 0,5 × A/A₀ + 0,3 × B/B_0)", [A, B], "9.75", "11.95"),
        ("P0 * [0,5 * A/A0 + 0,5 * (0,6 * B/B0 + 0,4 * C/C0)]", [A, B, C], "10.15", "11.55"),
        ("P0 * (0,0 * Z/Z0 + 1,0 * A/A0)", [A, factor("Z")], "11.00", "12.10"),
        ("P0 * A/A0 + EF * C / 10", [A, C, "EF: {name: EF, wert: 0.2}"], "12.20", "12.90"),
        ("P0 + 0,02 * (B - B0)", [B], "9.00", "11.20"),
        ("P0 * (1 + 0,5 * (A/A0 - 1))", [A], "10.50", "11.05"),
        ("P_alt * (1 + 0,5 * (A/A_alt - 1))", [A], "10.50", "11.03"),
        ("P0 * max(0,8; min(B/B0; 1,2))", [B], "8.00", "12.00"),
    ],
)
def test_a_formula_gives_the_price_of_each_year(formula, factors, first, second):
    shape = one_formula(formula, *factors)
    assert [net(shape, VALUES, day) for day in ("2028-01-01", "2029-12-31")] == [first, second]


def test_an_additive_term_is_charged_from_the_start():
    assert net(one_formula("P0 * A/A0 + 0,02 * C", A, C)) == "11.00"


def test_a_chain_goes_on_from_the_capped_price():
    capped = one_formula("P_alt * A/A_alt", A, rule=f"{YEARLY}, obergrenze: 'P_alt * 1,05'")
    days = ("2028-01-01", "2029-01-01", "2030-01-01")
    assert [net(capped, VALUES, day) for day in days] == ["10.50", "11.03", "9.12"]


@pytest.mark.parametrize(
    ("rounding", "expected"),
    [
        ("preis: 4", "1052.3571"),  # 1000 × (0,5 × 149,76/140 + 0,5 × 103,5/100)
        ("mittel: 0, preis: 4", "1055.7143"),  # with 150 and 104
        ("term: 3", "1053.00"),  # 0,535 + 0,518
        ("faktor: 4", "1052.40"),
        ("preis: 0", "1052.00"),
    ],
)
def test_only_the_named_stages_are_rounded(rounding, expected):
    window = "{quartale: [-2, -1]}"
    shape = one_formula(
        "P0 * (0,5 * A/A0 + 0,5 * B/B0)",
        factor("A", 140, window),
        factor("B", 100, window),
        rule=f"{YEARLY}, rundung: {{{rounding}}}",
        terms="einheit: €/Jahr, netto: 1000",
    )
    store = indices(a={"2027-Q3": 149, "2027-Q4": "150.52"}, b={"2027-Q3": 103, "2027-Q4": 104})
    assert str(position(shape, store, "2028-01-01")["einzelpreis"]["netto"]) == expected


def test_a_tie_that_division_would_blur_still_rounds_up():
    thirds = one_formula("P0 / A0 * A", factor("A", 9), terms="einheit: €/Jahr, netto: 0.09")
    assert net(thirds, indices(a={2027: "1.5"}), "2028-01-01") == "0.02"


def test_every_band_follows_the_formula_from_its_own_base_price():
    zones = "einheit: €/kW/Jahr, zonen: [{bis: 10, netto: 33.33}, {netto: 21.15}]"
    shape = one_formula("P0 * A/A0", A, terms=zones)
    assert net(shape, VALUES, "2028-01-01", leistung_kw=12) == "413.14"  # 10 × 36,66 + 2 × 23,27


def test_a_price_in_the_order_is_the_base_price():
    assert net(one_formula("P0 * A/A0", A), VALUES, "2028-01-01", preise={"p": 8}) == "8.80"


# January 2026 is 101, and each month is one more.
RISING = indices(a=months(2026, range(101, 137)))
WINTER = "[170, 150, 130, 80, 40, 13, 13, 14, 30, 80, 120, 160]"


@pytest.mark.parametrize(
    ("window", "day", "expected"),
    [
        ("{monate: -3}", "2028-01-01", "122.00"),
        ("{jahre: -1}", "2028-01-01", "118.50"),
        ("{jahre: -1}", "2028-07-01", "118.50"),
        ("{monate: [-15, -4]}", "2028-01-01", "115.50"),
        ("{monate: [-4, -2]}", "2028-01-01", "122.00"),
        ("{monate: [-4, -2]}", "2028-07-01", "128.00"),
        ("{quartale: [-3, -2]}", "2028-01-01", "118.50"),
        ("{quartale: -1}", "2028-07-01", "129.00"),
        (f"{{monate: [-12, -1], gewichte: {WINTER}}}", "2028-01-01", "117.97"),
        (f"{{monate: [-2, 0], gewichte: {WINTER}}}", "2028-01-01", "124.11"),
        ("{letzter_wert: -2}", "2028-01-01", "123.00"),
        ("{letzter_wert: 0}", "2029-07-01", "136.00"),
    ],
)
def test_a_window_takes_its_values_counted_from_the_adjustment(window, day, expected):
    rule = "termine: [1. Januar, 1. Juli]"
    shape = one_formula("P0 * A/A0", factor("A", window=window), rule=rule, terms=HUNDRED)
    assert net(shape, RISING, day) == expected


def test_a_published_annual_value_comes_before_the_mean_of_its_months():
    store = indices(a={**months(2027, [110] * 12), 2027: 111})
    assert net(one_formula("P0 * A/A0", A), store, "2028-01-01") == "11.10"


@pytest.mark.parametrize(
    ("rule", "start", "days"),
    [
        (YEARLY, "2027-10-01", "2028-01-01 2029-01-01"),
        (YEARLY, "2028-01-01", "2029-01-01 2030-01-01"),
        ("termine: [1.10., 1.4.]", "2027-10-01", "2028-04-01 2028-10-01 2029-04-01"),
        ("termine: [1.1., 1.4., 1.7., 1.10.]", "2027-08-15", "2027-10-01 2028-01-01 2028-04-01"),
        (f"{YEARLY}, erstes_jahr: 2", "2027-10-01", "2029-01-01 2030-01-01"),
        (f"{YEARLY}, preisbindung: 3 Jahre", "2028-01-01", "2031-01-01 2032-01-01"),
        (f"{YEARLY}, preisbindung: 3 Jahre", "2028-01-02", "2032-01-01"),
        ("termine: 1. März, preisbindung: 3 Jahre", "2028-02-29", "2031-03-01"),
        (f"{YEARLY}, alle_jahre: 3, preisbindung: 3 Jahre", "2027-10-01", "2031-01-01 2034-01-01"),
        (f"{YEARLY}, ab: 2026-01-01", "2027-10-01", "2026-01-01 2027-01-01 2028-01-01"),
        (f"{YEARLY}, ab: 2026-01-01, alle_jahre: 3", "2027-10-01", "2026-01-01 2029-01-01"),
        (f"{YEARLY}, ab: 2027-01-01, preisbindung: 2 Jahre", "2027-10-01", "2027-01-01 2030-01-01"),
    ],
)
def test_a_schedule_gives_the_days_of_adjustment(rule, start, days):
    formula = one_formula("P0 * A/A0", A, rule=rule).file.formeln["P"]
    found = islice(iter_adjustment_days(formula, date.fromisoformat(start)), len(days.split()))
    assert " ".join(map(str, found)) == days


OLD = series("a", {2027: 110, 2028: 120}, "2020=100", "alt.csv")
NEW = series("a", {2028: 96, 2029: 100}, "2025=100", "neu.csv")
REBASED = "basis: 2020=100, wechsel: {ab: 2029-06-01, basis: 2025, verkettungsfaktor: 1.25}"


@pytest.mark.parametrize("formula", ["P0 * A/A0", "P_alt * A/A_alt"])
def test_a_rebased_series_is_chained_to_the_old_base(formula):
    shape, store = one_formula(formula, factor("A", more=REBASED)), IndexStore((OLD, NEW))
    assert [net(shape, store, day) for day in ("2029-12-31", "2030-01-01")] == ["12.00", "12.50"]


def test_successions_multiply_their_chaining_factors():
    successions = (
        "wechsel: [{ab: 2029-01-01, reihe: b, quelle: R, verkettungsfaktor: 0.5}, "
        "{ab: 2030-01-01, reihe: c, quelle: S, verkettungsfaktor: 4}]"
    )
    shape = one_formula("P0 * A/A0", factor("A", more=successions))
    store = indices(a={2027: 110}, b={2028: 230}, c={2029: 61})
    found = [net(shape, store, f"{year}-01-01") for year in (2028, 2029, 2030)]
    assert found == ["11.00", "11.50", "12.20"]


@pytest.mark.parametrize(
    ("basis", "files", "rule", "words"),
    [
        ("basis: 2020=100", [series("a", {2027: 1})], "index-fehlt", []),
        ("basis: 2020=100", [], "index-fehlt", []),
        ("basis: 2020=100", [NEW], "index-basis", ["2020=100", "2025=100"]),
        ("", [NEW], "index-basis", ["basis: 2025=100"]),
        ("", [OLD, NEW], "index-basis", ["alt.csv", "neu.csv"]),
        ("basis: 2020", [OLD, series("a", {2028: 121})], "index-widerspruch", ["werte.csv"]),
    ],
)
def test_a_doubtful_index_value_is_an_error_naming_series_and_period(basis, files, rule, words):
    shape = one_formula("P0 * A/A0", factor("A", more=basis))
    [found] = refusal(priced, shape, IndexStore(tuple(files)), "2029-01-01")
    assert (found.rule, found.field, found.file) == (rule, "faktoren.A", "tarif.yaml")
    assert all(word in found.message for word in ("„a“", "2028", *words))


def test_a_missing_month_is_named_although_the_window_is_a_year():
    [found] = refusal(
        priced, one_formula("P0 * A/A0", A), indices(a=months(2027, [100] * 10)), "2028-01-01"
    )
    assert "2027-11" in found.text


def test_all_missing_series_are_reported_at_once():
    shape = one_formula("P0 * (0,5 * A/A0 + 0,5 * B/B0)", A, B)
    assert [field for _, field in faults(priced, shape, on="2028-01-01")] == [
        "faktoren.A",
        "faktoren.B",
    ]


def test_a_provisional_value_gives_the_price_with_a_warning():
    store = IndexStore((series("a", {2027: 110}, provisional=["2027"]),))
    found = priced(one_formula("P0 * A/A0", A), store, "2028-01-01")
    assert str(found.per_kwh.net) == "11.00"
    assert [(f.rule, f.level) for f in found.findings] == [("index-vorlaeufig", "warnung")]


def test_a_latest_value_older_than_a_year_is_warned_of():
    shape = one_formula("P0 * A/A0", factor("A", window="{letzter_wert: 0}"))
    assert not priced(shape, RISING, "2029-01-01").findings
    assert [f.rule for f in priced(shape, RISING, "2030-01-01").findings] == ["index-veraltet"]


@pytest.mark.parametrize(
    ("formula", "value"), [("P0 * A0/A", 0), ("P0 + (A - A0)", 50)], ids=["by zero", "negative"]
)
def test_a_result_that_is_no_price_is_refused(formula, value):
    found = faults(priced, one_formula(formula, A), indices(a={2027: value}), "2028-01-01")
    assert found == [("formel-ergebnis", "formeln.P.formel")]


@pytest.mark.parametrize("formula", ["P0 * A/A0", "P_alt * A/A_alt"])
def test_a_late_start_has_the_prices_in_force_or_the_latest_known(formula):
    shape = one_formula(formula, A, rule=f"{YEARLY}, ab: 2028-01-01")
    assert net(shape, VALUES, start="2029-05-01") == "12.10"
    late = priced(shape, VALUES, start="2032-05-01")
    found = serialize_quote(late)["positionen"]["p"]
    assert (str(found["netto"]), found["preisstand"]) == ("10.00", date(2030, 1, 1))
    assert found["naechste_anpassung"] == date(2031, 1, 1)
    assert [(f.rule, f.level) for f in late.findings] == [("preisstand", "hinweis")]
    assert faults(position, shape, VALUES, "2032-05-01", start="2032-05-01")[0][0] == "index-fehlt"


def test_a_form_without_any_date_stops_at_the_last_known_value():
    dated = "A: {name: A, quelle: Q, basiswert: 50, werte: {2028-01-01: 55, 2029-01-01: 60}}"
    shape = one_formula("P0 * A/A0", dated, rule=f"{YEARLY}, ab: 2028-01-01")
    [offer] = build_form_items(shape, "p", date(2199, 1, 1), IndexStore())
    assert offer.history.adjustments[-1].day == date(2029, 1, 1)
    assert str(offer.prices[0].value) == "12.00"


@pytest.mark.parametrize("value", [0, -4])
def test_an_index_must_be_positive_but_a_price_need_not(value):
    formula, store = "P0 * (0,5 + 0,5 * A/A0)", indices(a={2027: value})
    index = one_formula(formula, factor("A", more="basis: 2020=100"))
    [found] = refusal(priced, index, store, "2028-01-01")
    assert (found.rule, found.field) == ("wert-ungueltig", "faktoren.A")
    assert "„a“ hat für 2027" in found.text
    price = one_formula(formula, factor("A", more="einheit: €/MWh"))
    assert net(price, store, "2028-01-01") == {0: "5.00", -4: "4.80"}[value]
