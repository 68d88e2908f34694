"""What a heading, or a row below it, says about its numbers is never lost."""

import pytest

from tests.tables.lists import orders, read, refusal, rules

KW, KWH, PRICE = "objekt.leistung_kw", "objekt.waermebedarf_kwh", "preise.grundpreis"


@pytest.mark.parametrize(
    ("heading", "field"),
    [
        *((heading, KWH) for heading in ("Bedarf MWh", "Bedarf_MWh", "Bedarf kWh/Monat")),
        *((heading, KWH) for heading in ("Bedarf (Tsd. kWh)", "Bedarf in Liter", "Bedarf (€)")),
        *((heading, KW) for heading in ("Kessel (W)", "Kessel/MW")),
        ("Dauer (Monate)", "laufzeit_jahre"),
        ("Frist in Wochen", "kuendigungsfrist_monate"),
        ("Durchfluss (m³/h)", "objekt.durchfluss_lh"),
    ],
)
def test_a_mapping_converts_no_unit(tmp_path, heading, field):
    (finding,) = refusal(tmp_path, f"{heading}\n24\n", spalten={heading: field})
    assert (finding.rule, finding.field, finding.line) == ("spalte-einheit", field, 1)


@pytest.mark.parametrize(
    ("heading", "field"),
    [
        *((heading, KWH) for heading in ("Bedarf in kWh pro Jahr", "Bedarf KWH/a", "Jahr 2025")),
        *((heading, KWH) for heading in ("Verbrauch 12 Monate", "Bedarf (m. WW)", "in k Wh")),
        *((heading, KWH) for heading in ("kWh/J", "kWh (Mittel dreier Jahre)")),
        *((heading, KW) for heading in ("kW je Objekt", "kW/Anschluss")),
        ("Liter pro Stunde", "objekt.durchfluss_lh"),
        ("Zählergröße_m3_h", "objekt.zaehlergroesse"),
        ("Wohnungen (Stück)", "objekt.wohneinheiten"),
        ("Dauer in Jahren", "laufzeit_jahre"),
        ("Trasse in Metern", "objekt.leitung_m"),
        ("Fläche (qm)", "objekt.wohnflaeche_m2"),
    ],
)
def test_the_fields_own_unit_and_other_words_pass(tmp_path, heading, field):
    (order,) = orders(read(tmp_path, f"{heading}\n24\n", spalten={heading: field}))
    assert order.get("objekt", order) == {field.rpartition(".")[2]: 24}


@pytest.mark.parametrize(
    ("heading", "cell", "expected"),
    [
        ("GP (ct/kW)", "12,5", "12,5 ct/kW"),
        ("GP (Euro/Monat)", "40", "40 €/Monat"),
        ("GP in € je kW und Jahr", "40", "40 €/kW/Jahr"),
        ("GP (€/Monat)", "40 EUR", "40 €/Monat"),
        ("GP (€)", "40 ct", "40 ct"),
        ("GP (T€)", "40", "40 T€"),
        ("GP (€/Jahr je Anschluss)", "40", "40 €/Jahr"),
        ("GP (€ je Wohnung)", "40", "40 €/Wohnung"),
        ("GP bis 30 kW", "40", 40),
        ("GP brutto", "40", {"brutto": 40}),
        ("Nettopreis (€)", "40", {"netto": "40 €"}),
    ],
)
def test_what_the_heading_of_a_price_says_goes_with_its_numbers(tmp_path, heading, cell, expected):
    (row,) = read(tmp_path, f"Ort;{heading}\n;{cell}\n", spalten={heading: PRICE})
    assert row.data == {"preise": {"grundpreis": expected}}


def test_a_net_and_a_gross_column_cannot_fill_one_price(tmp_path):
    mapping = {"GP netto": PRICE, "GP brutto": PRICE}
    (finding,) = refusal(tmp_path, "GP netto;GP brutto\n100;119\n", spalten=mapping)
    assert finding.rule == "spalte-doppelt"


def test_a_row_of_units_is_checked_and_is_no_customer(tmp_path):
    content = "Name;Wärmebedarf;preise.grundpreis\n-;[{}];in €/kW\nA;24;40\n"
    assert orders(read(tmp_path, content.format("kWh"))) == [
        {
            "kunde": {"nachname": "A"},
            "objekt": {"waermebedarf_kwh": 24},
            "preise": {"grundpreis": "40 €/kW"},
        }
    ]
    assert refusal(tmp_path, content.format("MWh"))[0].rule == "spalte-einheit"


def test_units_count_in_a_row_that_holds_other_text_too(tmp_path):
    content = "Wärmebedarf;Lieferbeginn\n{};TT.MM.JJJJ\n24;01.10.2027\n"
    assert refusal(tmp_path, content.format("MWh"))[0].rule == "spalte-einheit"
    hints, customer = read(tmp_path, content.format("kWh"))
    assert (bool(rules(hints)), rules(customer)) == (True, [])


def test_a_customer_named_like_a_unit_is_kept(tmp_path):
    assert orders(read(tmp_path, "Name;Leistung\nWatt;\n")) == [{"kunde": {"nachname": "Watt"}}]
