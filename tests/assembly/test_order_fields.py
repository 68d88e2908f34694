"""Every field of an order can be printed, and a price in the unit of its tariff."""

import pytest

from tests.clause_library.scratch import checked, clause, draft, found, lines, project
from vertragsgen.assembly.values.fields import FIELD_VALUES
from vertragsgen.inputs.field_types import describe_model
from vertragsgen.inputs.order import OrderFields

ADDRESS = {"strasse": "Weg 1", "plz": "01067", "ort": "Au"}
ERIKA = {"anrede": "Frau", "vorname": "Erika", "nachname": "Muster", "geburtsdatum": "1964-08-12"}
MAX = {"vorname": "Max", "nachname": "Muster", "geburtsdatum": "1960-02-01"}
NAME = "{{ kunde.anrede }} {{ kunde.titel }} {{ kunde.vorname }} {{ kunde.nachname }}"
PER_MWH = """\
format: 1
positionen:
  arbeitspreis: {name: Arbeitspreis, einheit: €/MWh, netto: 100.00}
  zonenpreis: {name: Zonenpreis, einheit: €/MWh, zonen: [{bis: 10000, netto: 20}, {netto: 10}]}
"""


def printed(folder, text, customer=None, changes=None, **keywords):
    changes = ({"kunde": ADDRESS | customer} if customer else {}) | (changes or {})
    project(folder, {"a": clause(text)}, "abschnitte: [a, verbraucherrechte]", **keywords)
    return lines(draft(folder, changes).document)[1]


def test_no_field_of_an_order_is_without_a_path():
    fields = set(dict(describe_model(OrderFields, None)))
    # These two are printed as `baustein.sondervereinbarungen` and `vorvertrag.nummer`.
    assert fields - FIELD_VALUES.keys() == {"sondervereinbarungen", "vorvertrag"}


@pytest.mark.parametrize(
    ("text", "customer", "expected"),
    [
        (NAME, ERIKA, "Frau Erika Muster"),
        (NAME, ERIKA | {"titel": "Dr."}, "Frau Dr. Erika Muster"),
        (NAME, {"anrede": "Eheleute", "personen": [ERIKA, MAX]}, "Eheleute Erika und Max Muster"),
        ("geb. {{ kunde.geburtsdatum }}", ERIKA, "geb. 12. August 1964"),
        (
            "{{ kunde.geburtsdatum }}",
            {"personen": [ERIKA, MAX]},
            "12. August 1964 und 1. Februar 1960",
        ),
        ("A{wenn kunde.geburtsdatum} B{ende}", {"personen": [ERIKA, {"nachname": "Alt"}]}, "A"),
        ("A{wenn kunde.geburtsdatum} B{ende}", ERIKA | {"firma": "Muster KG"}, "A"),
        ("A{wenn kunde.titel} B{ende}", ERIKA, "A"),
        ("{{ kunde.personen.2.vorname }}", {"vorname": "Eva und Max", "nachname": "Alt"}, "Max"),
        ("A{wenn kunde.personen.2.nachname} B{ende}", ERIKA, "A"),
        ("{{ kunde.firma }}: {{ kunde.personen }}", ERIKA | {"firma": "KG"}, "KG: Erika Muster"),
        ("{{ kunde.firma }}", {"anrede": "Firma", "nachname": "Muster KG"}, "Muster KG"),
        ("{{ kunde.zusatz }} {{ kunde.postfach }}", ERIKA | {"postfach": "12 34"}, "12 34"),
        ("{{ kunde.land }}", ERIKA | {"land": "AT", "plz": "1010"}, "Österreich"),
        ("{{ kunde.verbraucher }}", ERIKA | {"verbraucher": "ja"}, "ja"),
        ("{{ objekt.strasse }}, {{ objekt.plz }} {{ objekt.ort }}", ERIKA, "Weg 1, 01067 Au"),
        ("{{ lieferant.strasse }}, {{ lieferant.plz }}", ERIKA, "Am Kessel 1, 12345"),
    ],
)
def test_a_field_is_printed(tmp_path, text, customer, expected):
    assert printed(tmp_path, text, customer) == expected


def test_an_objects_own_address_is_not_mixed_with_the_customers(tmp_path):
    own = {"objekt.strasse": "Ring 2"}
    assert (
        printed(
            tmp_path,
            "{{ objekt.strasse }}",
            ERIKA,
            own | {"objekt.plz": "12345", "objekt.ort": "Berg"},
        )
        == "Ring 2"
    )
    findings = found(lambda: printed(tmp_path, "{{ objekt.ort }}", ERIKA, own))
    assert ("feld-fehlt", "objekt.ort") in [(f.rule, f.field) for f in findings]


@pytest.mark.parametrize(
    ("text", "customer", "rule"),
    [
        (NAME, {"personen": [ERIKA, MAX | {"nachname": "Alt"}]}, "wert-passt-nicht"),
        (NAME, {"firma": "Muster KG"}, "feld-fehlt"),
        ("{{ kunde.firma }}", ERIKA, "feld-fehlt"),
        ("{{ kunde.personen.2.nachname }}", ERIKA, "feld-fehlt"),
    ],
)
def test_a_name_that_would_be_wrong_or_empty_is_refused(tmp_path, text, customer, rule):
    findings = found(lambda: printed(tmp_path, text, customer))
    assert {f.rule for f in findings if f.level == "fehler"} == {rule}


def test_the_blank_form_leaves_gaps_for_them(tmp_path):
    text = " ".join(f"{{{{ {path} }}}}" for path in FIELD_VALUES if not path.startswith("lief"))
    assert [f for f in checked(project(tmp_path, {"a": clause(text)})) if f.level == "fehler"] == []


@pytest.mark.parametrize(
    ("path", "expected"),
    [
        ("arbeitspreis.einzelpreis.netto", "10,00 ct/kWh"),
        ("arbeitspreis.tarifpreis.netto", "100,00 €/MWh"),
        ("arbeitspreis.tarifpreis.brutto | zahl", "119,00"),
        ("arbeitspreis.tarifpreis", "119,00 €/MWh brutto (100,00 €/MWh netto)"),
    ],
)
def test_a_consumer_can_read_a_price_in_the_tariffs_unit(tmp_path, path, expected):
    consumer = ERIKA | {"verbraucher": "ja"}
    assert printed(tmp_path, f"{{{{ preise.{path} }}}}", consumer, tariff=PER_MWH) == expected


def test_zones_and_an_own_price_keep_the_tariffs_unit(tmp_path):
    text = "{{ preise.arbeitspreis.tarifpreis.netto }}; {{ preise.zonenpreis.tarifpreis.netto }}"
    own = {"preise.arbeitspreis": "90.00"}
    line = printed(tmp_path, text, ERIKA | {"verbraucher": "ja"}, own, tariff=PER_MWH)
    assert line.startswith("90,00 €/MWh; ")
    assert ("20,00 €/MWh" in line, "10,00 €/MWh" in line, "ct/kWh" in line) == (True, True, False)


@pytest.mark.parametrize(("own", "expected"), [({}, "110,5"), ({"basiswerte.G": "160"}, "160")])
def test_a_base_value_is_the_contracts_own(tmp_path, own, expected):
    tariff = """\
format: 1
positionen:
  grundpreis: {name: Grundpreis, einheit: €/Jahr, netto: 600, formel: GP}
formeln:
  GP: {formel: GP0 * G / G0, termine: 1. Januar, erstes_jahr: 2}
faktoren:
  G: {name: Gaspreis, reihe: gas, quelle: Amt, zeitraum: {jahre: -1}, basiswert: 110.5}
"""
    assert printed(tmp_path, "{{ basiswerte.G }}", changes=own, tariff=tariff) == expected
    assert [f for f in checked(tmp_path) if f.level == "fehler"] == []
