"""All shapes of price together, against a calculation of their own."""

from datetime import date
from decimal import Decimal
from fractions import Fraction

from hypothesis import given, settings
from hypothesis import strategies as st

from tests.pricing.reading import half_up
from tests.pricing.reference import Bill, split_year
from tests.pricing.tariffs import case, indices, priced, seeded, tariff, through_record, waiver
from vertragsgen.pricing.change import compute_fuel_share, find_price_change
from vertragsgen.pricing.new_price import agree_price
from vertragsgen.pricing.serialization import serialize_quote

TEXT = """
brutto_bei: 19
abschlaege: {count}
positionen:
  grund:
    name: Grundpreis
    einheit: €/kW/Jahr
    zonen: [{{bis: 15, {fixed_side}: {fixed}}}, {{auf_anfrage: ja}}]
  temperatur:
    name: Rücklauf
    prozent_von: grund
    nach: angaben.ruecklauf_max
    stufen: [{{bis: 50, prozent: {cool}}}, {{prozent: {hot}}}]
  p:
    name: Arbeitspreis
    einheit: ct/kWh
    formel: P
    mindestbetrag: {minimum}
    saisons:
      - {{name: Winter, ab: 1. Oktober, {side}: {winter}}}
      - {{name: Sommer, ab: 1. Mai, {side}: {summer}, anteil: {share}, menge: sommerbedarf_kwh}}
  wasser: {{name: Warmwasser, einheit: €/m³, netto: {water}, ust: ermaessigt}}
  mitglied: {{name: Mitglied, einheit: ct/kWh, {side}: {member}, nachlass: ja}}
  treue: {{name: Treue, prozent: {loyalty}, prozent_von: [grund, temperatur, p, wasser], nachlass: ja}}
  bonus: {{name: Bonus, einheit: €/Jahr, netto: {bonus}, nachlass: ja}}
  anschluss: {{name: Anschluss, einheit: €, {fixed_side}: {connection}}}
  frueh: {{name: Frühbucher, prozent: {early}, prozent_von: anschluss, nachlass: ja}}
  zuschuss: {{name: Zuschuss, einheit: €, netto: {subsidy}, ust: keine, nachlass: ja}}
  anteile: {{name: Anteile, einheit: €, netto: {shares}, rueckzahlbar: ja}}
formeln:
  P: {{formel: "P0 * (0,4 + 0,4 * A/A0 + 0,2 * B/B0)", termine: 1. Januar}}
faktoren:
  A: {{name: A, rolle: brennstoff, quelle: Q, reihe: a, basiswert: unterschrift, zeitraum: {{jahre: -1}}}}
  B: {{name: B, quelle: Q, reihe: b, basiswert: 100, zeitraum: {{jahre: -1}}}}
"""  # noqa: E501


def euros(least, most):
    return st.decimals(least, most, places=2)


sides, levels = st.sampled_from(("netto", "brutto")), st.decimals("60", "250", places=1)
figures = st.fixed_dictionaries(
    {
        **dict.fromkeys(("side", "fixed_side"), sides),
        **dict.fromkeys(("fixed", "agreed", "winter", "summer", "water"), euros(1, 90)),
        **dict.fromkeys(("cool", "hot"), st.integers(-100, 60)),
        **dict.fromkeys(("share", "loyalty", "early"), st.integers(1, 100)),
        **dict.fromkeys(("minimum", "connection", "shares"), euros(1, 9000)),
        **dict.fromkeys(("bonus", "subsidy"), euros(0, 50) | euros(0, 9000)),
        **dict.fromkeys(("a0", "a", "b0", "b"), levels),
        "count": st.integers(1, 12),
        "member": euros(0, 2),
        "kw": st.decimals("1", "60", places=1),
        "kwh": st.integers(3000, 60000),
        "summer_kwh": st.none() | st.integers(0, 3000),
        "m3": st.integers(0, 90),
        "degrees": st.sampled_from((45, 50, 51)),
        "year": st.sampled_from((2022, 2027)),
    }
)
many = settings(seeded, max_examples=60)


def prepare(f):
    """The tariff, the index values, the order, and the day of the first adjustment."""
    year = f["year"]
    store = indices(a={year - 1: f["a0"], year: f["a"]}, b={year: f["b"]})
    order = {
        "start": f"{year}-11-01",
        "signed": f"{year}-03-01",
        "preise": {"grund": {"auf_anfrage": f["agreed"]}},
        "basiswerte": {"B": f["b0"]},
        "blanks": {"ruecklauf_max": f["degrees"]},
        "leistung_kw": f["kw"],
        "waermebedarf_kwh": f["kwh"],
        "sommerbedarf_kwh": f["summer_kwh"],
        "warmwasser_m3": f["m3"],
    }
    return tariff(TEXT.format(**f)), store, order, date(year + 1, 1, 1)


def calculate_bills(given, is_adjusted, waived=0, summer_price=None):
    f = {key: v if v is None or isinstance(v, str) else Fraction(v) for key, v in given.items()}
    yearly, once = (Bill(7 if f["year"] == 2022 else 19) for _ in "12")
    zones = (f["fixed"] * min(f["kw"], 15), f["agreed"] * max(f["kw"] - 15, 0))
    yearly.add("grund", zones, f["fixed_side"], group="fest")
    yearly.add_percent("temperatur", f["cool" if f["degrees"] <= 50 else "hot"], ["grund"], False)
    factor = (2 + 2 * f["a"] / f["a0"] + f["b"] / f["b0"]) / 5 if is_adjusted else 1
    cents = [half_up(f[season] * factor) for season in ("summer", "winter")]
    cents = [
        half_up(price * (100 - waived) / 100) for price in (summer_price or cents[0], cents[1])
    ]
    parts = split_year(f["kwh"], f["share"], f["summer_kwh"])
    yearly.add("p", [c * kwh / 100 for c, kwh in zip(cents, parts, strict=True)], f["side"])
    yearly.raise_to("p", f["minimum"])
    yearly.add("wasser", [f["water"] * f["m3"]], rate=7)
    yearly.add("mitglied", [-f["member"] * f["kwh"] / 100], f["side"])
    yearly.add_percent("treue", f["loyalty"], ["grund", "temperatur", "p", "wasser"], True)
    yearly.add("bonus", [-f["bonus"]], group="fest")
    once.add("anschluss", [f["connection"]], f["fixed_side"])
    once.add_percent("frueh", f["early"], ["anschluss"], True)
    once.add("zuschuss", [-f["subsidy"]], rate=0)
    return yearly, once


def assert_total(found, bill):
    """A total is that of the reference, or if that is negative, zero on one side."""
    expected = bill.total()
    assert found.net >= 0 and found.gross >= 0
    if min(expected) >= 0:
        assert (found.net, found.gross) == expected
    else:
        assert min(found.net, found.gross) <= Decimal("0.01")


@many
@given(figures, st.booleans())
def test_all_shapes_give_the_bill_of_the_reference(f, is_adjusted):
    shape, store, order, day = prepare(f)
    found = priced(shape, store, str(day) if is_adjusted else None, **order)
    yearly, once = calculate_bills(f, is_adjusted)
    assert_total(found.yearly, yearly)
    assert_total(found.total("einmalig"), once)
    for name in ("grund", "p", "wasser"):
        assert (found.items[name].amount.net, found.items[name].amount.gross) == yearly.total(name)
    assert found.abschlag.gross == half_up(Fraction(found.yearly.gross) / f["count"])
    assert found.refundable.gross == found.refundable.net == f["shares"]


@many
@given(figures)
def test_lines_sum_to_the_totals_and_net_and_vat_to_the_gross(f):
    f |= {"side": "netto", "fixed_side": "netto"}
    shape, store, order, day = prepare(f)
    data = serialize_quote(priced(shape, store, str(day), **order))
    sums = dict.fromkeys(("jahreskosten", "einmalkosten", "rueckzahlbar"), 0)
    for item in data["positionen"].values():
        amount = item.get("jahresbetrag", item)
        assert sum(line["betrag"] for line in item["zeilen"]) == amount["netto"]
        assert amount["netto"] + amount["ust"] == amount["brutto"]
        assert amount["netto"] <= 0 or not item.get("nachlass")
        once = "einmalkosten" if item["in_summe"] else "rueckzahlbar"
        sums["jahreskosten" if "jahresbetrag" in item else once] += amount["netto"]
    for name, total in sums.items():
        assert data[name]["netto"] == total >= 0
        assert data[name]["netto"] + data[name]["ust"] == data[name]["brutto"] >= 0


@seeded
@given(figures)
def test_a_record_gives_the_same_prices_as_the_order(f):
    shape, store, order, day = prepare(f)
    signed, bare = through_record(shape, **order), order | {"preise": {}, "basiswerte": {}}
    from_order = serialize_quote(priced(shape, store, str(day), **order))
    assert serialize_quote(priced(signed, store, str(day), **bare)) == from_order


@seeded
@given(figures)
def test_a_letter_has_both_bills_and_the_true_fuel_share(f):
    shape, store, order, day = prepare(f)
    fuel = 2 * (Fraction(f["a"]) / Fraction(f["a0"]) - 1)
    whole = fuel + Fraction(f["b"]) / Fraction(f["b0"]) - 1
    before, after = (calculate_bills(f, is_adjusted)[0] for is_adjusted in (False, True))
    if not (change := find_price_change(shape, case(**order), store, day)):
        assert before.rows == after.rows
        return
    assert_total(change.old.yearly, before)
    assert_total(change.new.yearly, after)
    share = compute_fuel_share(change.main.contributions)
    assert abs(Fraction(share) - 100 * fuel / whole) <= Fraction(1, 20) if whole else share is None


@seeded
@given(figures, st.integers(1, 100), euros(1, 90))
def test_a_waiver_and_a_new_summer_price_reach_minimum_and_percentages(f, percent, summer):
    shape, store, order, day = prepare(f)
    signed, order = through_record(shape, **order), order | {"preise": {}, "basiswerte": {}}
    later = day.replace(month=2)
    agreed = agree_price(signed, case(**order), store, "p", {"sommer": summer}, later)
    waivers = [waiver(f"nachlass: {percent}", day, later)]
    found = priced(through_record(agreed, **order), store, str(later), waivers=waivers, **order)
    assert_total(found.yearly, calculate_bills(f, True, percent, Fraction(summer))[0])
