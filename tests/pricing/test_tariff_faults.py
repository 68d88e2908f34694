"""What makes a tariff file unsound is refused when it is read, with field and line."""

import pytest

from tests.pricing.tariffs import factor, faults, net, one_formula, one_position, tariff
from tests.projects import refusal
from vertragsgen import limits

A, B = factor("A"), factor("B")
CONFLICT = "tarif-widerspruch"


def bands(*entries, key="stufen"):
    return f"einheit: €/kW, {key}: [{', '.join(f'{{netto: 1, {entry}}}' for entry in entries)}]"


@pytest.mark.parametrize(
    ("terms", "rule", "field"),
    [
        (bands("bis: 15", "von: 20"), "tarif-luecke", "stufen.2"),
        (bands("bis: 15", "ueber: 16"), "tarif-luecke", "stufen.2"),
        (bands("bis: 15.0", "von: 15.5"), "tarif-luecke", "stufen.2"),
        (bands("von: 5", key="zonen"), "tarif-luecke", "zonen"),
        (bands("bis: 15", "von: 15"), "tarif-ueberschneidung", "stufen.2"),
        (bands("bis: 15", "bis: 10"), "tarif-ueberschneidung", "stufen.2"),
        (bands("", "bis: 10"), "feld-fehlt", "stufen.1.bis"),
        (bands("von: 9, bis: 5"), CONFLICT, "stufen.1.bis"),
        ("einheit: €, stufen: [{netto: 1}]", "feld-fehlt", "nach"),
        ("einheit: €", "feld-fehlt", "netto"),
        ("netto: 1", "feld-fehlt", "einheit"),
        ("einheit: €/Stück, netto: 1", "feld-fehlt", "menge"),
        ("einheit: €, netto: 1, auf_anfrage: ja", CONFLICT, "auf_anfrage"),
        ("einheit: €, netto: 1, freimenge: 5", CONFLICT, "freimenge"),
        ("einheit: €, netto: 1, frei: 1 Jahr", CONFLICT, "frei"),
        ("einheit: €/Jahr, netto: 1, frei: 2 Jahre, endet_nach: 1 Jahr", CONFLICT, "endet_nach"),
        ("einheit: €, netto: 1, wenn: a", "feld-fehlt", "gilt_fuer"),
        ("einheit: €, faelle: [{netto: 1}, {netto: 2}]", CONFLICT, "faelle.2"),
        ("einheit: €, netto: 1, formel: X", "formel-unbekannt", "formel"),
        ("summe_aus: [q]", "wert-unbekannt", "summe_aus"),
        ("einheit: €/kWh/Jahr, netto: 1", "wert-ungueltig", "einheit"),
        ("einheit: €/kW, netto: 1, menge: leistung", "wert-unbekannt", "menge"),
        ("einheit: €, netto: -1", "wert-ungueltig", "netto"),
        ("einheit: ct/kWh, netto: 0.11 €", CONFLICT, "netto"),
        ("einheit: ct/kWh, netto: {2027-01-01: 0.11 EUR}", CONFLICT, "netto"),
        (
            "einheit: ct/kWh, faelle: [{stufen: [{netto: 1 €}]}]",
            CONFLICT,
            "faelle.1.stufen.1.netto",
        ),
        (
            "einheit: €/Jahr, netto: 1, zuschlaege: {name: Z, netto: 1}",
            "feld-fehlt",
            "zuschlaege.1.einheit",
        ),
        ("einheit: €, neto: 1", "feld-unbekannt", "neto"),
    ],
)
def test_a_faulty_position_is_refused(terms, rule, field):
    assert faults(one_position, terms) == [(rule, f"positionen.p.{field}")]


@pytest.mark.parametrize("price", ["'1.500'", "1.500", ".nan", "1e999999"])
def test_a_price_that_is_not_plainly_one_number_is_refused(price):
    assert faults(one_position, f"einheit: €, netto: {price}")[0][1] == "positionen.p.netto"


def test_a_price_in_euro_may_say_so():
    assert net(one_position("einheit: €, netto: 6500 €")) == "6500.00"


@pytest.mark.parametrize("rate", ["0.19", "1.19"])
def test_a_vat_rate_written_as_a_factor_is_refused(rate):
    found = faults(one_position, "einheit: €, brutto: 119", f"brutto_bei: {rate}")
    assert found == [("wert-ungueltig", "brutto_bei")]


def test_a_gross_price_needs_its_rate():
    assert faults(one_position, "einheit: €, brutto: 119") == [("feld-fehlt", "brutto_bei")]


@pytest.mark.parametrize(
    ("formula", "result"),
    [
        ("P0 * (0,3 + 0,5 * A/A0 + 0,3 * B/B0)", "11"),
        ("P0 * (0,5 * A/A0 + 0,4999 * B/B0)", "9,999"),
        ("P_alt * (0,5 * A/A_alt + 0,4 * B/B_alt)", "9"),
        ("P0 * 0,9 * A/A0 + 0,01 * B", "9"),
        ("P0 * (0,5 * A + 0,5 * B/B0)", "505"),
    ],
)
def test_weights_that_do_not_sum_to_one_are_refused(formula, result):
    [found] = refusal(one_formula, formula, A, B)
    assert (found.rule, found.field) == ("formel-basispreis", "formeln.P.formel")
    assert f"Formel {result} statt des Basispreises 10,00" in found.text


@pytest.mark.parametrize(
    "key", ["basiswert: 100", "quelle: Q", "reihe: a", "zeitraum: {jahre: -1}"]
)
def test_a_factor_must_be_complete(key):
    found = faults(one_formula, "P0 * A/A0", A.replace(f"{key},", ""))
    assert found == [("faktor-unvollstaendig", f"faktoren.A.{key.partition(':')[0]}")]


@pytest.mark.parametrize(
    ("formula", "factors", "expected"),
    [
        ("P0 * A/xxx", [A], ("formel-unbekannt", "formeln.P.formel")),
        ("P * A/A0", [A], ("formel-unbekannt", "formeln.P.formel")),
        ("P0 * A/A0", [A, B], ("formel-ungenutzt", "faktoren.B")),
        ("P0 * A/A0", [factor("A", 0)], ("formel-ergebnis", "formeln.P.formel")),
        ("P0 * A/A0", [factor("A", more="basis: alt")], ("wert-ungueltig", "faktoren.A.basis")),
        ("P0 * (A/A0", [A], ("syntax", "formeln.P.formel")),
    ],
)
def test_a_faulty_formula_is_refused(formula, factors, expected):
    assert faults(one_formula, formula, *factors) == [expected]


@pytest.mark.parametrize(
    "window",
    [
        "{}",
        "{monate: -1, jahre: -1}",
        "{monate: [-2, -4]}",
        "{monate: }",
        f"{{monate: {-limits.WINDOW_PERIODS - 1}}}",
        f"{{jahre: -1, gewichte: {[1] * 12}}}",
    ],
)
def test_a_faulty_window_is_refused(window):
    [(_, field)] = faults(one_formula, "P0 * A/A0", factor("A", window=window))
    assert field.startswith("faktoren.A.zeitraum")


@pytest.mark.parametrize(
    ("rule", "field"),
    [
        ("termine: [1.1., 1. Januar]", "termine"),
        ("termine: [1.1., 1.7.], alle_jahre: 2", "alle_jahre"),
        ("termine: 1.1., ab: 2028-02-01", "ab"),
        ("termine: 1.1., ueberpruefung_ab: 0.3", "ueberpruefung_ab"),
        ("termine: 1.1., rundung: {term: 2}", "rundung.term"),
        (f"termine: 1.1., rundung: {{preis: {limits.ROUNDING_PLACES + 1}}}", "rundung.preis"),
        (f"termine: 1.1., preisbindung: {limits.TARIFF_YEARS + 1} Jahre", "preisbindung"),
    ],
)
def test_a_faulty_schedule_or_rounding_is_refused(rule, field):
    assert [f for _, f in faults(one_formula, "P0 * A/A0", A, rule=rule)] == [f"formeln.P.{field}"]


def test_too_many_bands_are_refused():
    many = bands(*(f"bis: {n + 1}" for n in range(limits.TARIFF_ENTRIES + 1)))
    assert faults(one_position, many) == [("wert-ungueltig", "positionen.p.stufen")]


def test_all_faults_come_at_once_with_their_lines():
    text = """\
        positionen:
          a: {name: A, einheit: €}
          b: {name: B, einheit: €, netto: 1, formel: X}
    """
    assert [(f.file, f.line) for f in refusal(tariff, text)] == [("tarif.yaml", n) for n in (3, 4)]
