import pytest

from tests.documents import docx_text
from tests.projects import EXAMPLE_NAMES, example, order, refusal
from vertragsgen.assembly import people
from vertragsgen.inputs.parties import Customer

ADDRESS = {"strasse": "Musterweg 1", "plz": "01067", "ort": "Dresden"}
ERIKA = {"anrede": "Frau", "titel": "Dr.", "vorname": "Erika", "nachname": "Mustermann"}
MAX = {"anrede": "Herr", "vorname": "Max", "nachname": "Beispiel"}
KIM = {"vorname": "Kim", "nachname": "Probe"}
FIRM = {"firma": "Bau KG", "vertreter": "Max Beispiel"}


@pytest.mark.parametrize(
    ("fields", "salutation", "addressee", "signers"),
    [
        (
            ERIKA,
            "Sehr geehrte Frau Dr. Mustermann",
            ["Frau", "Dr. Erika Mustermann"],
            ("Dr. Erika Mustermann",),
        ),
        (
            MAX | {"anrede": "Herrn", "titel": "Dipl.-Ing."},
            "Sehr geehrter Herr Beispiel",
            ["Herrn", "Dipl.-Ing. Max Beispiel"],
            ("Dipl.-Ing. Max Beispiel",),
        ),
        (
            {"vorname": "Erika", "nachname": "Mustermann"},
            "Guten Tag Erika Mustermann",
            ["Erika Mustermann"],
            ("Erika Mustermann",),
        ),
        (
            {"anrede": "Eheleute", "vorname": "Erika und Max", "nachname": "Beispiel"},
            "Sehr geehrte Eheleute Beispiel",
            ["Eheleute", "Erika und Max Beispiel"],
            ("Erika Beispiel", "Max Beispiel"),
        ),
        (
            {"anrede": "Eheleute", "nachname": "Beispiel"},
            "Sehr geehrte Eheleute Beispiel",
            ["Eheleute", "Beispiel"],
            ("", ""),
        ),
        (
            {"personen": [ERIKA, MAX]},
            "Sehr geehrte Frau Dr. Mustermann, sehr geehrter Herr Beispiel",
            ["Frau Dr. Erika Mustermann", "Herrn Max Beispiel"],
            ("Dr. Erika Mustermann", "Max Beispiel"),
        ),
        (
            {"anrede": "Erbengemeinschaft", "nachname": "Alt", "personen": [ERIKA, MAX, KIM]},
            "Sehr geehrte Damen und Herren",
            [
                "Erbengemeinschaft Alt",
                "Frau Dr. Erika Mustermann",
                "Herrn Max Beispiel",
                "Kim Probe",
            ],
            ("Dr. Erika Mustermann", "Max Beispiel", "Kim Probe"),
        ),
        (FIRM, "Sehr geehrte Damen und Herren", ["Bau KG"], ("Bau KG",)),
        (
            {"firma": "Bau KG"} | MAX,
            "Sehr geehrter Herr Beispiel",
            ["Bau KG", "Herrn Max Beispiel"],
            ("Bau KG",),
        ),
        (MAX | {"briefanrede": "Lieber Max,"}, "Lieber Max", ["Herrn", "Max Beispiel"], None),
    ],
)
def test_salutation_address_and_signers_follow_the_customer(fields, salutation, addressee, signers):
    customer = Customer(**fields, **ADDRESS)
    assert people.salutation(customer) == salutation
    assert people.postal_lines(customer) == [*addressee, "Musterweg 1", "01067 Dresden"]
    assert people.signer_names(customer) == (signers or ("Max Beispiel",))


def test_an_address_abroad_ends_in_capitals_and_keeps_to_six_lines():
    abroad = {"strasse": "Ring 1", "plz": "1010", "ort": "Wien", "land": "Österreich"}
    lines = people.postal_lines(Customer(personen=[ERIKA, MAX, KIM, KIM, KIM], **abroad))
    assert lines[2:] == ["Kim Probe u. a.", "Ring 1", "1010 WIEN", "ÖSTERREICH"]


def text_for(name, fields):
    return docx_text(example(name).assemble(order(name, {"kunde": fields | ADDRESS})).docx())


@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_several_owners_are_all_named_all_sign_and_owe_together(name):
    several, one = text_for(name, {"personen": [ERIKA, MAX, KIM]}), text_for(name, ERIKA)
    for person in ("Dr. Erika Mustermann", "Max Beispiel", "Kim Probe"):
        assert several.count(person) >= 2
    assert "Gesamtschuldner" in several
    assert several.count("nachfolgend gemeinsam") == one.count("nachfolgend gemeinsam") + 1


@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_only_consumers_get_gross_prices_first_and_the_withdrawal_papers(name):
    consumer, firm = text_for(name, ERIKA), text_for(name, FIRM)
    assert "brutto (" in consumer
    assert "netto (" not in consumer
    assert "netto (" in firm
    for paper in ("Widerrufsbelehrung", "Widerrufsformular"):
        assert paper in consumer
        assert paper not in firm
    assert "ist Gerichtsstand" not in consumer
    assert "vertreten durch Max Beispiel" in firm


def test_the_object_is_at_the_customers_address_unless_it_has_its_own():
    at_home = {f"objekt.{part}": None for part in ADDRESS}
    assert "Lieferanschrift:" in docx_text(example().assemble(order()).docx())
    text = docx_text(example().assemble(order(changes=at_home)).docx())
    assert "Lieferanschrift:" not in text
    assert "Lindenhof, Musterallee 10" in text


@pytest.mark.parametrize(
    ("fields", "signers"),
    [
        ({"vorname": "Erika, Tom und Max"}, ("Erika Alt", "Tom Alt", "Max Alt")),
        ({"vorname": "Erika/Max"}, ("Erika Alt", "Max Alt")),
        ({"vorname": "Erika&Max"}, ("Erika Alt", "Max Alt")),
        ({"vorname": "ERIKA UND MAX"}, ("ERIKA Alt", "MAX Alt")),
        ({"vorname": "Erika\xa0u.Max"}, ("Erika Alt", "Max Alt")),
        ({"vorname": "Dr. Erika M. und Max"}, ("Dr. Erika M. Alt", "Max Alt")),
        ({"personen": [{"vorname": "Erika und Max"}, KIM]}, ("Erika Alt", "Max Alt", "Kim Probe")),
        ({"vorname": "Kim und Max", "personen": [{"vorname": "Max"}]}, ("Kim Alt", "Max Alt")),
        ({"anrede": "Frau", "personen": [MAX | {"nachname": "Alt"}]}, ("Alt", "Max Alt")),
        ({"vorname": "Anna, Maria"}, ("Anna, Maria Alt",)),
        ({"vorname": "Max", "personen": [MAX]}, ("Max Alt", "Max Beispiel")),
        ({"anrede": "Frau", "personen": [MAX]}, ("Alt", "Max Beispiel")),
        ({"titel": "Dr.", "vorname": "Max", "personen": [{"vorname": "Max"}]}, ("Dr. Max Alt",)),
        (
            {"vorname": "Kim und Max", "personen": [{"vorname": "Kim"}, {"vorname": "Max"}]},
            ("Kim Alt", "Max Alt"),
        ),
    ],
)
def test_everyone_who_is_named_signs_once(fields, signers):
    assert people.signer_names(Customer(nachname="Alt", **fields)) == signers


@pytest.mark.parametrize(
    "fields",
    [
        {"vorname": "Erika und Max", "nachname": "Alt und Neu"},
        {"firma": "Bau KG", "vorname": "Erika"},
        {"personen": [MAX], "vorname": "Erika"},
        {"anrede": "Erbengemeinschaft", "vertreter": "Max Beispiel"},
    ],
)
def test_a_first_name_without_a_clear_surname_is_refused(fields):
    assert [f.field for f in refusal(text_for, "contracting", fields)] == ["kunde.nachname"]


def test_what_is_given_and_not_printed_gets_a_note_and_stays_out_of_the_record():
    customer = {"firma": "Bau KG", "geburtsdatum": "01.02.1970"} | MAX | ADDRESS
    contract = example().assemble(order(changes={"kunde": customer, "objekt.wohneinheiten": 7}))
    unused = {f.field for f in contract.findings if f.rule == "feld-ungenutzt"}
    assert {"kunde.geburtsdatum", "objekt.wohneinheiten"} <= unused
    assert "objekt.bezeichnung" not in unused
    assert b"1970-02-01" not in contract.record()


@pytest.mark.parametrize(
    ("fields", "warns"),
    [
        ({"vorname": "Anna Maria und Max", "nachname": "Alt"}, True),
        ({"nachname": "Erika und Max Alt"}, True),
        ({"personen": [{"anrede": "Eheleute", "nachname": "Alt"}, KIM]}, True),
        ({"vorname": "Max und Anna Maria", "nachname": "Alt"}, False),
        ({"vorname": "Max", "nachname": "von und zu Alt"}, False),
        ({"anrede": "Firma", "nachname": "Alt & Söhne"}, False),
    ],
)
def test_a_signer_whose_name_is_unclear_gets_a_warning(fields, warns):
    findings = example().assemble(order(changes={"kunde": fields | ADDRESS})).findings
    assert any(finding.rule == "unterzeichner" for finding in findings) == warns


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        (
            {"anrede": "Frau und Herr", "vorname": "Erika und Max", "nachname": "Alt"},
            "zwischen Frau und Herrn Erika und Max Alt",
        ),
        (
            {"anrede": "Erbengemeinschaft", "nachname": "Erbengemeinschaft Alt"},
            "zwischen Erbengemeinschaft Alt",
        ),
        ({"personen": [{"anrede": "Firma", "nachname": "Bau KG"}, KIM]}, "Bau KG Kim Probe, geb"),
        (KIM | {"anrede": "Frau", "personen": [KIM, MAX]}, "Frau Kim Probe, geboren"),
        (
            MAX | {"titel": "-", "firma": "–", "vertreter": "./."},
            "zwischen Herrn Max Beispiel, geb",
        ),
    ],
)
def test_the_party_is_named_as_the_order_means_it(fields, words):
    text = text_for("contracting", fields)
    assert words in text
    assert "Widerrufsbelehrung" in text


def test_a_person_made_of_dashes_does_not_sign():
    dashed = MAX | {"personen": [{"vorname": "-", "nachname": "-"}]}
    assert text_for("contracting", dashed) == text_for("contracting", MAX)
