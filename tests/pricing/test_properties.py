"""What holds for any tariff."""

import json
import re
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from tests.pricing.reading import calculate, half_up, text_of, worked_formulas
from tests.pricing.reference import FORMULAS, follow_price, waive
from tests.pricing.tariffs import (
    case,
    factor,
    indices,
    one_formula,
    one_position,
    position,
    priced,
    seeded,
    tariff,
    through_record,
    waiver,
)
from vertragsgen.assembly.prices import ChangeView
from vertragsgen.inputs.yaml_reader import parse_json
from vertragsgen.pricing.agreement import serialize_agreed_tariff
from vertragsgen.pricing.change import find_price_change
from vertragsgen.pricing.new_price import agree_price
from vertragsgen.pricing.serialization import serialize_quote
from vertragsgen.pricing.tariff import read_tariff

prices = st.decimals("1", "900", places=2)
levels = st.decimals("60", "250", places=1)
QUARTERS = [f"{year}-Q{n}" for year in (2027, 2028) for n in (2, 3, 4)]
DAY = date(2029, 1, 1)
SHAPES = (
    "P0 * ({rest} + {a} * A/A0 + {b} * B/B0)",
    "P0 * ({rest} + {a} * (0,4 * A/A0 + 0,6 * B/B0) + {b} * B/B0)",
    "P0 * (1 + {a} * (A/A0 - 1) + {b} * (B/B0 - 1))",
    "P_alt * ({rest} + {a} * A/A_alt + {b} * B/B_alt)",
    "P0 * ({rest} + {a} * A/A0 + {b} * min(B/B0; 1,2))",
    "P0 * ({rest} + {b} + {a} * A/A0) + 0,0001 * (B - B0)",
)
ROUNDINGS = ("", "mittel: 1", "faktor: 4", "term: 5", "mittel: 2, term: 6, faktor: 4")


@st.composite
def formulas(draw, caps=("",)):
    """Means of three quarters, which no decimal number holds exactly."""
    a, b = (Decimal(draw(st.integers(1, 45))) / 100 for _ in "ab")
    text = draw(st.sampled_from(SHAPES)).format(a=a, b=b, rest=1 - a - b)
    window = "{quartale: [-3, -1]}"
    rounding, cap = draw(st.sampled_from(ROUNDINGS)), draw(st.sampled_from(caps))
    side = draw(st.sampled_from(("netto", "brutto")))
    return one_formula(
        text,
        factor("A", draw(levels), window, "rolle: brennstoff"),
        factor("B", draw(levels), window),
        rule=f"termine: 1. Januar, rundung: {{{rounding}}}, {cap}",
        terms=f"einheit: €/MWh, {side}: {draw(prices)}",
        head="brutto_bei: 19",
    )


by_quarter = st.fixed_dictionaries(dict.fromkeys(QUARTERS, levels))
stores = st.builds(indices, a=by_quarter, b=by_quarter)
CAPS = ("", "obergrenze: 'P0 * 1,1'", "obergrenze: 'P0 * A/A0'")


@seeded
@given(formulas())
def test_at_base_values_a_formula_gives_the_base_price(shape):
    at_base = {s.lower(): dict.fromkeys(QUARTERS, f.base) for s, f in shape.file.faktoren.items()}
    [price] = priced(shape, indices(**at_base), str(DAY)).items["p"].prices
    assert price.step.adjustment.day == DAY
    assert price.value == shape.positions["p"].price


@seeded
@given(formulas(CAPS), stores, st.sampled_from((date(2028, 1, 1), DAY)))
def test_the_printed_contributions_sum_to_the_change(shape, store, day):
    change = find_price_change(shape, case(), store, day)
    assume(change)
    [move] = change.prices
    whole = move.new.value - move.old.value
    # Old and new price are each rounded to the cent, and their factors to four places.
    slack = Decimal("0.01") + max(move.old.value, move.new.base) / 10000
    assert abs(sum(part.amount for part in move.contributions) - whole) <= slack
    printed = text_of(ChangeView(change, True).block("preisberechnung", {}))
    rows = [line.split(" | ") for line in printed.partition("Beitrag in")[2].splitlines()[1:-1]]
    *parts, total = (calculate(row[-1]) for row in rows if not row[0].startswith("Summe"))
    assert sum(parts) == total == Fraction(whole) / 10
    if share := re.search(r"(\S+) % der Preisänderung \((\S+) von (\S+) ct", printed):
        percent, fuel, change = map(calculate, share.groups())
        assert fuel == parts[0] and abs(fuel / change * 100 - percent) <= Fraction(1, 20)
    else:
        assert "heben einander auf" in printed


@seeded
@given(formulas(CAPS), stores)
def test_the_formula_in_the_letter_read_back_gives_the_printed_price(shape, store):
    change = find_price_change(shape, case(), store, DAY)
    assume(change)
    worked = list(worked_formulas(ChangeView(change, False).block("preisberechnung", {})))
    for stages, printed in worked:
        assert half_up(stages[-1], 2) == calculate(printed)
        # Rounding a factor to four places is the coarsest step between two stages.
        assert abs(stages[0] - stages[-1]) <= Fraction(change.main.new.base) / 1000
    assert min(calculate(printed) for _, printed in worked) == Fraction(change.main.new.value)


@seeded
@given(formulas(CAPS), stores)
def test_a_frozen_tariff_read_back_gives_the_same_prices(shape, store):
    thawed = read_tariff(
        parse_json(json.dumps(serialize_agreed_tariff(shape, case())), "akte.json")
    )
    assert position(thawed, store, str(DAY)) == position(shape, store, str(DAY))


@seeded
@given(st.dictionaries(st.integers(1, 500), prices, min_size=1, max_size=5), prices)
def test_zones_are_continuous(zones, last_price):
    rows = [f"{{bis: {end}, netto: {zones[end]}}}" for end in sorted(zones)]
    shape = one_position(f"einheit: €/kW, zonen: [{', '.join(rows)}, {{netto: {last_price}}}]")
    step, rates = Decimal("0.01"), [*(zones[end] for end in sorted(zones)), last_price]
    for number, end in enumerate(sorted(zones)):
        below, at, above = (
            position(shape, leistung_kw=end + n * step)["netto"] for n in (-1, 0, 1)
        )
        assert abs(at - below - rates[number] * step) <= Decimal("0.005")
        assert abs(above - at - rates[number + 1] * step) <= Decimal("0.005")


@seeded
@given(
    st.lists(st.tuples(prices, st.sampled_from(("netto", "brutto"))), min_size=1, max_size=4),
    st.decimals("0.1", "500", places=1),
    st.sampled_from((("2020-08-01", 16), ("2023-01-01", 7), ("2027-10-01", 19))),
)
def test_net_and_vat_make_the_gross(entries, kw, day_and_rate):
    (start, rate), unit = day_and_rate, "einheit: €/kW/Jahr"
    rows = [f"  p{n}: {{name: P, {unit}, {side}: {p}}}" for n, (p, side) in enumerate(entries)]
    shape = tariff("\n".join(("brutto_bei: 19", "positionen:", *rows)))
    data = serialize_quote(priced(shape, start=start, leistung_kw=kw))
    for amounts in (*data["positionen"].values(), data["jahreskosten"], data["abschlag"]):
        assert amounts["netto"] + amounts["ust"] == amounts["brutto"]
        assert abs(amounts["ust"] - amounts["netto"] * rate / 100) <= Decimal("0.02")
    for amounts, (price, side) in zip(data["positionen"].values(), entries, strict=True):
        if side == "netto" or rate == 19:
            assert Fraction(amounts[side]) == half_up(Fraction(price * kw), 2)


BEGIN, YEARS = date(2027, 10, 1), range(2028, 2033)
days = st.builds(date, st.sampled_from(YEARS), st.sampled_from((1, 1, 7)), st.just(1))
yearly_levels = st.fixed_dictionaries(
    dict.fromkeys(YEARS, st.lists(levels, min_size=3, max_size=3))
)
high_prices = st.decimals("50", "900", places=2)


def build_course(shape, price, base, by_year):
    """A tariff with its index store, and the exact mean for each day of adjustment."""
    cap = f"obergrenze: '{shape[1]}'" if shape[1] else ""
    signed = one_formula(
        shape[0],
        factor("A", base, "{quartale: [-3, -1]}"),
        rule=f"termine: 1. Januar, {cap}",
        terms=f"einheit: €/MWh, netto: {price}",
    )
    quarters = {f"{y - 1}-Q{n}": v for y, three in by_year.items() for n, v in enumerate(three, 2)}
    means = {date(year, 1, 1): Fraction(sum(three)) / 3 for year, three in by_year.items()}
    return signed, indices(a=quarters), means


def unit_price(shape, store, day, **order):
    return Fraction(position(shape, store, str(day), **order)["einzelpreis"]["netto"])


@pytest.mark.parametrize("shape", FORMULAS, ids=range(len(FORMULAS)))
@settings(seeded, max_examples=12)
@given(
    high_prices, levels, yearly_levels, st.dictionaries(days, high_prices, min_size=1, max_size=3)
)
def test_agreed_prices_give_the_course_of_the_reference(shape, price, base, by_year, agreed):
    signed, store, means = build_course(shape, price, base, by_year)
    for day in sorted(agreed):
        signed = through_record(agree_price(signed, case(), store, "p", agreed[day], day))
    exact = {day: Fraction(value) for day, value in agreed.items()}
    for day in {*means, *agreed, *(day - timedelta(1) for day in agreed)}:
        expected = follow_price(shape, Fraction(price), Fraction(base), means, exact, BEGIN, day)
        assert unit_price(signed, store, day) == expected, day


@seeded
@given(formulas(CAPS), by_quarter, by_quarter, prices)
def test_an_agreed_price_stays_while_the_indices_do(shape, a, b, price):
    still = [{key: values[f"2027{key[4:]}"] for key in QUARTERS} for values in (a, b)]
    store = indices(a=still[0], b=still[1])
    agreed = agree_price(shape, case(), store, "p", price, date(2028, 5, 1))
    [later] = priced(agreed, store, str(DAY)).items["p"].prices
    assert later.step.adjustment.day == DAY and later.value == price


@seeded
@given(
    st.sampled_from(list(FORMULAS)),
    high_prices,
    yearly_levels,
    st.sampled_from(("netto", "nachlass", "preise_vom")),
    high_prices,
    st.lists(days, min_size=2, max_size=2, unique=True).map(sorted),
)
def test_a_waiver_lowers_its_period_alone_and_each_step_has_a_letter(
    shape, price, by_year, form, figure, period
):
    signed, store, means = build_course(shape, price, 100, by_year)
    (first, after), one = period, timedelta(1)
    figure = figure // 10 if form == "nachlass" else figure
    terms = {
        "netto": f"netto: '{str(figure / 10).replace('.', ',')}', einheit: ct/kWh",
        "nachlass": f"nachlass: {figure}",
        "preise_vom": f"preise_vom: {first - one}",
    }
    waivers = [waiver(terms[form], first, after - one)]

    def full(day):
        return follow_price(shape, Fraction(price), Fraction(100), means, {}, BEGIN, day)

    def charged(day):
        lower = waive(form, Fraction(figure), full(day), full(first - one))
        return lower if first <= day < after else full(day)

    for day in {*means, first, after}:
        assert unit_price(signed, store, day, waivers=waivers) == charged(day)
        change = find_price_change(signed, case(waivers=waivers), store, day)
        is_news = (charged(day), full(day)) != (charged(day - one), full(day - one))
        assert bool(change) == is_news
        if change:
            assert change.old.yearly.net == 10 * charged(day - one)
            assert change.timeline[-1][1].net == charged(day)
