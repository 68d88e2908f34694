import json

import pytest

from tests.projects import example, order, refusal

CAMEL_CASE = {
    "_typ": "GESCHAEFTSPARTNER",
    "_version": "202501.0.0",
    "anrede": "FRAU",
    "titel": "PROF_DR",
    "vorname": "Erika",
    "nachname": "Mustermann",
    "organisationsname": None,
    "geschaeftspartnerrollen": ["KUNDE"],
    "kontaktwege": [
        {"kontaktart": "E_MAIL", "kontaktwert": "alt@muster.example"},
        {
            "kontaktart": "E_MAIL",
            "kontaktwert": "erika@muster.example",
            "istBevorzugterKontaktweg": True,
        },
        {"kontaktart": "TELEFONAT", "kontaktwert": "01234 0000-1"},
    ],
    "adresse": {
        "strasse": "Musterweg",
        "hausnummer": "1a",
        "postleitzahl": "01067",
        "ort": "Dresden",
        "landescode": "DE",
    },
}
SNAKE_CASE = json.loads(
    json.dumps(CAMEL_CASE).replace("istBevorzugterKontaktweg", "ist_bevorzugter_kontaktweg")
)


def recorded(partner):
    contract = example().assemble(order(changes={"kunde": partner}))
    return json.loads(contract.record())["auftrag"]["kunde"]


@pytest.mark.parametrize("partner", [CAMEL_CASE, SNAKE_CASE])
def test_a_geschaeftspartner_is_a_customer(partner):
    assert recorded(partner) == {
        "anrede": "Frau",
        "titel": "Prof. Dr.",
        "vorname": "Erika",
        "nachname": "Mustermann",
        "strasse": "Musterweg 1a",
        "plz": "01067",
        "ort": "Dresden",
        "land": "DE",
        "email": "erika@muster.example",
        "telefon": "01234 0000-1",
        "verbraucher": True,
    }


def test_an_organisation_is_no_consumer():
    partner = {"anrede": "FIRMA", "organisationsname": "Bau KG", "adresse": CAMEL_CASE["adresse"]}
    customer = recorded(partner)
    assert (customer["firma"], customer["verbraucher"]) == ("Bau KG", False)


@pytest.mark.parametrize(
    ("code", "form"),
    [
        ("EHELEUTE", "Eheleute"),
        ("FAMILIE", "Familie"),
        ("ERBENGEMEINSCHAFT", "Erbengemeinschaft"),
        ("GRUNDSTUECKSGEMEINSCHAFT", "Grundstücksgemeinschaft"),
    ],
)
def test_each_form_of_address_is_known(code, form):
    assert recorded(CAMEL_CASE | {"anrede": code})["anrede"] == form


def test_a_partner_without_an_address_is_refused():
    findings = refusal(example().assemble, order(changes={"kunde": CAMEL_CASE | {"adresse": None}}))
    assert {finding.field for finding in findings} == {"kunde.strasse", "kunde.plz", "kunde.ort"}


def test_both_additions_to_an_address_are_kept():
    address = CAMEL_CASE["adresse"] | {"coErgaenzung": "c/o Probe", "adresszusatz": "Hinterhaus"}
    assert recorded(CAMEL_CASE | {"adresse": address})["zusatz"] == "c/o Probe, Hinterhaus"


def test_a_misspelt_key_of_a_customer_is_refused_beside_those_of_bo4e():
    findings = refusal(recorded, CAMEL_CASE | {"verbaucher": False})
    assert [finding.field for finding in findings] == ["kunde.verbaucher"]
