"""A buyer steps into the contract, or an heir succeeds to it."""

import json

import pytest

from tests.after_signing.signed import (
    BEFORE_SUPPLY,
    BUYER,
    amend,
    edited_project,
    give_notice,
    hand_over,
    record,
    restated,
    row,
    sign,
    text,
    warnings,
)
from tests.projects import EXAMPLE_NAMES, example, order, refusal, write

ADDRESS = {path: value for path, value in BUYER.items() if path[6:] in ("strasse", "plz", "ort")}
CUSTOMERS = {
    "Paul Probekauf": BUYER,
    "Eheleute Anna und Jonas Probekauf": BUYER
    | {"kunde.anrede": "Eheleute", "kunde.vorname": "Anna und Jonas"},
    "Probebau GmbH": ADDRESS | {"kunde.firma": "Probebau GmbH", "kunde.vertreter": "Ida Prokura"},
}
PRIVATE = {
    "kunde.iban": "DE02 1203 0000 0000 2020 51",
    "kunde.geburtsdatum": "1961-05-17",
    "kunde.email": "erika@privat.example",
    "kunde.telefon": "05699 424242",
    "kunde.kundennummer": "K-777123",
    "angaben.mandatsreferenz": "MANDAT-4711",
}
TRACES = ("2020 51", "1961", "privat.example", "424242", "777123", "4711")
SIGNED = [sign()]
MANDATE = "Als Kontoinhaber ermächtige ich"


def signed_by(customer):
    fields = {path[6:]: value for path, value in CUSTOMERS[customer].items()}
    return [sign(changes={"kunde": json.loads(json.dumps(fields).replace("Probe", "Muster"))})]


@pytest.mark.parametrize("buyer", CUSTOMERS)
@pytest.mark.parametrize("seller", CUSTOMERS)
def test_anyone_can_hand_over_to_anyone(seller, buyer):
    document = hand_over(signed_by(seller), CUSTOMERS[buyer])
    assert row(document, "Bisheriger Kunde")[0].startswith(seller.replace("Probe", "Muster"))
    assert f"Neuer Kunde {buyer}, Birkenweg 3" in text(document)
    assert ("So widerrufen Sie" in text(document)) == ("GmbH" not in buyer)
    assert ("uebernahme-pruefen" in warnings(document)) == (
        "GmbH" in seller and "GmbH" not in buyer
    )


@pytest.mark.parametrize("mode", ["reinschrift", "angekreuzt"])
@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_the_enclosed_wording_is_what_applies(name, mode):
    words = text(hand_over([sign(name, mode=mode)], project=example(name)))
    assert "zahlt durch SEPA-Lastschrift" in words
    assert "überweist fällige Beträge" not in words
    assert "☒" not in words


def test_nothing_personal_reaches_the_new_customer(tmp_path):
    clause = [
        ("{#stilllegung}", "Konto {{ kunde.iban }}, Post an {{ kunde.email }}.\n\n{#stilllegung}")
    ]
    project = edited_project(tmp_path, {"wl-endschaft.md": clause})
    records = [sign(changes=PRIVATE, project=project)]
    buyer = BUYER | {"kunde.email": "paul@neu.example"}
    documents = [hand_over(records, buyer, project=project)]
    records.append(record(documents[0]))
    documents += [
        project.price_letter(records, on="2030-01-01"),
        amend(records, {"optionen.endschaft": "verbleib"}, "2030-01-01", project),
        give_notice(records, "2030-01-01", project=project),
        hand_over(records, CUSTOMERS["Probebau GmbH"], "2031-01-01", project),
    ]
    for document in documents:
        assert [
            trace for trace in TRACES if trace in text(document) + document.record().decode()
        ] == []
    assert not [d for d in documents[1:] if "Mustermann" in text(d)]


def test_the_object_keeps_its_address():
    records = [*SIGNED, record(hand_over(SIGNED))]
    letter = text(give_notice(records, "2030-01-01"))
    assert "Sehr geehrter Herr Probekauf" in letter
    assert "für das Objekt Lindenweg 12, 34999 Musterfurt" in letter
    assert "Sehr geehrte Frau Dr. Mustermann" in text(give_notice(records, "2029-02-28"))


def test_a_firm_that_took_over_from_a_consumer_gets_each_amount_on_its_own_side():
    records = [*SIGNED, record(hand_over(SIGNED, CUSTOMERS["Probebau GmbH"], BEFORE_SUPPLY))]
    document = amend(records, {"preise.messpreis": "100"})
    assert restated(document)[0][2].endswith("100,00 € netto (119,00 € brutto).")


def test_an_heir_gets_a_confirmation():
    words = text(hand_over(SIGNED, BUYER | {"optionen.uebernahme_grund": "erbe"}))
    assert "§ 1922 BGB" in words
    assert "So widerrufen Sie" not in words
    assert "alle drei Seiten" not in words


def test_before_supply_no_meter_is_read():
    assert "Zählerstand an diesem Tag" not in text(hand_over(SIGNED, on=BEFORE_SUPPLY))
    document = hand_over(SIGNED, BUYER | {"angaben.uebernahme_zaehlerstand": "41250"})
    assert row(document, "Zählerstand an diesem Tag") == ["41.250 kWh"]


def test_a_namesake_is_told_apart_by_address_or_birthday():
    signed = signed_by("Paul Probekauf")
    same = BUYER | {"kunde.nachname": "Musterkauf"}
    assert hand_over(signed, same) is None
    for difference in ({"kunde.geburtsdatum": "1999-01-01"}, {"kunde.strasse": "Seeblick 1"}):
        assert "uebernahme-pruefen" in warnings(hand_over(signed, same | difference))


def test_another_representative_is_a_nachtrag():
    signed, values = signed_by("Probebau GmbH"), {"kunde.vertreter": "Uwe Nachfolger"}
    assert hand_over(signed, ADDRESS | values | {"kunde.firma": "Musterbau GmbH"}) is None
    assert "Ida Prokura Uwe Nachfolger" in text(amend(signed, values))


@pytest.mark.parametrize(
    ("signed", "values", "has_mandate"),
    [
        ("lastschrift", {}, True),
        ("lastschrift", {"optionen.zahlung": "ueberweisung"}, False),
        ("ueberweisung", {}, False),
        ("ueberweisung", {"optionen.zahlung": "lastschrift"}, True),
        ("ueberweisung", {"kunde.iban": "DE89370400440532013000"}, True),
    ],
)
def test_the_buyer_chooses_how_to_pay(signed, values, has_mandate):
    document = hand_over([sign(changes={"optionen.zahlung": signed})], BUYER | values)
    assert (MANDATE in text(document)) == has_mandate


def test_the_buyers_choice_counts_afterwards():
    takeover = hand_over(SIGNED, BUYER | {"optionen.zahlung": "ueberweisung"})
    document = amend([*SIGNED, record(takeover)], {"optionen.zahlung": "lastschrift"}, "2030-01-01")
    assert row(document, "Zahlungsweise") == ["Überweisung", "Lastschrift"]
    assert "Anlage 7 zum Vertrag: SEPA-Lastschriftmandat" in text(document)
    assert not [cells for cells in restated(document) if cells[1] == "(neu)"]


def test_a_row_of_a_list_names_the_new_customer(tmp_path, cli):
    project = edited_project(tmp_path)
    project.archive.add(project.assemble(order("waermelieferung")).record())
    table = write(
        tmp_path / "kaeufer.csv",
        "Vertragsnummer;Anrede;Nachname;Straße;PLZ;Ort;optionen.zahlung\n"
        "WLV-2027-0001;Herr;Probekauf;Birkenweg 3;34998;Beispielheim;ueberweisung\n",
    )
    arguments = ("--project", tmp_path / "waermelieferung", "--out", "neu", "--format", "html")
    assert (
        cli("batch", table, "--document", "uebernahme", "--on", "2029-03-01", *arguments).code == 0
    )
    [file] = (tmp_path / "neu").glob("*.json")
    change = json.loads(file.read_bytes())["aenderung"]["auftrag"]
    assert (change["kunde"]["nachname"], change["optionen.zahlung"]) == (
        "Probekauf",
        "ueberweisung",
    )


OWN_TYPE = {
    "vertraege/eigen.yaml": "titel: Eigener Vertrag\nabschnitte: [eigen-kern]\n"
    "ende: [unterschriften]\n",
    "eigen-kern.md": "---\ntitel: Lieferung\n---\nGeliefert werden {{ objekt.leistung_kw }} ab dem "
    "{{ lieferbeginn }} für {{ laufzeit_jahre }}.\n",
}


def test_an_own_contract_type_needs_none_of_the_shared_clauses(tmp_path):
    settings = {"vertrag": "eigen", "vorgaben.optionen": None, "vorgaben.angaben": None}
    project = edited_project(tmp_path, OWN_TYPE, settings)
    changes = {"angaben": None, "kunde": {"firma": "Musterbau GmbH", "vertreter": "Ida Prokura"}}
    records = [sign(changes=changes | ADDRESS, project=project)]
    words = text(hand_over(records, project=project))
    assert [
        w for w in ("Geliefert werden 18 kW", "So widerrufen Sie", MANDATE) if w not in words
    ] == []
    assert (
        restated(amend(records, {"objekt.leistung_kw": "12"}, project=project))[0][0] == "Ziffer 1"
    )
    assert "30. September 2037" in text(give_notice(records, "2030-01-01", project=project))


def test_the_suppliers_own_withdrawal_notice_is_enclosed(tmp_path):
    own = [
        ("zweck: widerruf", "zweck: widerruf\namtliches_muster: true"),
        ("So widerrufen Sie", "Eigener Text"),
    ]
    document = hand_over(SIGNED, project=edited_project(tmp_path, {"widerrufsbelehrung.md": own}))
    assert "Eigener Text" in text(document)
    [note] = [finding for finding in document.findings if finding.rule == "widerruf-muster"]
    assert "copy widerrufsformular“" in note.mend


@pytest.mark.parametrize(
    ("values", "rule"),
    [
        ({}, "feld-fehlt"),
        ({"kunde.nachname": "Probekauf"}, "feld-fehlt"),
        (BUYER | {"kunde.iban": "DE00"}, "iban"),
        (BUYER | {"objekt.leistung_kw": "12"}, "feld-unveraenderlich"),
        (BUYER | {"optionen.endschaft": "verbleib"}, "feld-unveraenderlich"),
        (BUYER | {"angaben.uebernahme_zaehlerstand": "-1"}, "wert-ungueltig"),
        ({"kunde": "Paul"}, "wert-ungueltig"),
    ],
)
def test_a_wrong_value_is_refused(values, rule):
    assert {error.rule for error in refusal(hand_over, SIGNED, values)} == {rule}
