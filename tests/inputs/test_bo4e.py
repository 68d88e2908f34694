import json
import warnings

import pytest

from tests.projects import example, order, refusal
from vertragsgen.inputs.bo4e import convert_bo4e_customer

with warnings.catch_warnings():
    warnings.simplefilter("ignore", DeprecationWarning)  # It uses old features of pydantic.
    import bo4e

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
        {"kontaktart": "TELEFON", "kontaktwert": "01234 0000-1"},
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


REAL = bo4e.Geschaeftspartner.model_validate(CAMEL_CASE)


@pytest.mark.parametrize(
    "partner",
    [
        CAMEL_CASE,
        SNAKE_CASE,
        REAL,
        REAL.model_dump(),
        json.loads(REAL.model_dump_json(by_alias=True)),
    ],
)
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


@pytest.mark.parametrize("kind", bo4e.Organisationstyp)
def test_of_partners_with_only_a_persons_name_just_the_private_one_is_a_consumer(kind):
    customer = recorded(REAL.model_copy(update={"organisationstyp": kind}))
    assert customer["verbraucher"] is (kind is bo4e.Organisationstyp.PRIVATPERSON)


@pytest.mark.parametrize("form", bo4e.Anrede)
@pytest.mark.parametrize("title", bo4e.Titel)
def test_each_form_and_title_of_the_package_is_read(form, title):
    changes = {"anrede": form, "titel": title, "organisationsname": "Hof KG"}
    customer = recorded(REAL.model_copy(update=changes))
    assert customer["anrede"].upper().replace("Ü", "UE") == form.value
    assert customer["titel"].upper().replace(".", "").replace(" ", "_") == title.value


@pytest.mark.parametrize("kind", [*bo4e.Kontaktart, "TELEFONAT"])
def test_only_a_telephone_number_is_printed_as_one(kind):
    partner = CAMEL_CASE | {"kontaktwege": [{"kontaktart": kind, "kontaktwert": "01234 5"}]}
    expected = "01234 5" if kind in (bo4e.Kontaktart.TELEFON, "TELEFONAT") else None
    assert convert_bo4e_customer(partner).get("telefon") == expected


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


@pytest.mark.parametrize(("form", "greeting"), [("Liebe Erika", "Liebe Erika"), ("Pfarrer", None)])
def test_an_own_form_of_address_opens_a_letter_only_if_it_greets(form, greeting):
    assert (
        convert_bo4e_customer(CAMEL_CASE | {"individuelleAnrede": form}).get("briefanrede")
        == greeting
    )


def at(**changes):
    return {"adresse": CAMEL_CASE["adresse"] | changes}


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (at(ortsteil="Pillnitz", _typ="ADRESSE", zusatzAttribute=[]), {"zusatz": "OT Pillnitz"}),
        (
            {"individuelleAnrede": "Pfarrerin"},
            {"titel": "Pfarrerin Prof. Dr."},
        ),
        ({"individuelleAnrede": "Frau Pfarrerin Dr."}, {"titel": "Pfarrerin Prof. Dr."}),
        *(
            ({"individuelleAnrede": form}, {"titel": "Prof. Dr."})
            for form in ("Frau", "Frau Mustermann", "Hi Erika,", "Verehrte Frau Professorin")
        ),
        (
            {"anrede": "FAMILIE", "organisationstyp": "UNTERNEHMEN", "organisationsname": "Hof KG"},
            {"verbraucher": False},
        ),
        ({"email": "eigen@muster.example"}, {"email": "eigen@muster.example"}),
        (
            {"kontaktwege": [{"kontaktart": "E_MAIL"}, CAMEL_CASE["kontaktwege"][0]]},
            {"email": "alt@muster.example"},
        ),
        (
            {"organisationstyp": "PRIVATPERSON", "organisationsname": "Erika Mustermann"},
            {"firma": None, "verbraucher": True},
        ),
        ({"anrede": "ERBENGEMEINSCHAFT", "organisationsname": "Erben Alt"}, {"verbraucher": True}),
        ({"organisationstyp": "PRIVATPERSON", "verbraucher": False}, {"verbraucher": False}),
    ],
)
def test_what_bo4e_says_of_a_customer_reaches_the_contract(changes, expected):
    customer = recorded(CAMEL_CASE | changes)
    assert {name: customer.get(name) for name in expected} == expected


@pytest.mark.parametrize(
    ("partner", "field"),
    [
        (CAMEL_CASE | at(hausnummer=None, hausnr="1a"), "kunde.adresse.hausnr"),
        (CAMEL_CASE | at(land="FR"), "kunde.adresse.land"),
        (CAMEL_CASE | at(hausnummer=1.0), "kunde.strasse"),
        ({"typ": "privat", "nachname": "Alt", "namensvorsatz": "von"}, "kunde.namensvorsatz"),
    ],
)
def test_a_part_of_name_or_address_that_would_be_lost_is_refused(partner, field):
    assert field in [finding.field for finding in refusal(recorded, partner)]


def test_a_customers_key_in_the_address_is_sent_to_its_place():
    (finding,) = refusal(recorded, CAMEL_CASE | at(land="FR"))
    assert finding.mend == "Es gehört unmittelbar unter „kunde“."
