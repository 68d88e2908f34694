"""What a Nachtrag may change, and the amounts and days that it gives."""

from datetime import date
from decimal import Decimal

import pytest

from tests.after_signing.signed import (
    BEFORE_SUPPLY,
    LATER,
    NETWORK,
    amend,
    edited_project,
    give_notice,
    record,
    restated,
    row,
    rows,
    sign,
    text,
    warnings,
)
from tests.projects import EXAMPLE_NAMES, example, order, refusal, write

SIGNED = [sign()]


def deadlines(records, day):
    [found] = example(NETWORK).overview([records], on=day)
    return found["vertragsende"], found["kuendigung_bis"]


def test_less_capacity_is_confirmed_with_the_price_of_its_zone():
    document = amend(SIGNED, {"objekt.leistung_kw": "12"}, BEFORE_SUPPLY)
    assert row(document, "Wärmeleistung") == ["18 kW", "12 kW"]
    # 48 € a kW, times the factor by which 15 × 48 € + 3 × 42 € became 862,38 €, to the cent.
    assert row(document, "Grundpreis im Jahr")[1] == "698,72 € brutto (587,16 € netto)"
    assert "unterschreiben müssen Sie dafür nichts" in text(
        amend(SIGNED, {"objekt.leistung_kw": "12"})
    )


def test_more_capacity_needs_both_signatures():
    assert "wenn beide Seiten unterschrieben haben" in text(
        amend(SIGNED, {"objekt.leistung_kw": "25"})
    )


@pytest.mark.parametrize("factor", ["0.6", "1.5"])
@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_a_new_capacity_leaves_the_one_off_costs(name, factor):
    project, signed = example(name), sign(name)
    capacity = Decimal(signed["auftrag"]["objekt"].get("leistung_kw", 10)) * Decimal(factor)
    document = amend([signed], {"objekt.leistung_kw": capacity}, BEFORE_SUPPLY, project)
    after = project.prices([signed, record(document)], on="2028-03-01")
    assert after["einmalkosten"] == project.prices([signed], on="2028-03-01")["einmalkosten"]
    assert not [r for r in restated(document) if "Baukostenzuschuss von" in r[1]]


@pytest.mark.parametrize(
    ("kw", "day", "warned"),
    [
        ("9", LATER, False),
        ("8,9", LATER, True),
        ("12", "2029-03-02", True),
        ("40", "2029-03-02", False),
    ],
)
def test_a_reduction_beyond_the_ordinance_is_warned_of(kw, day, warned):
    assert (
        "leistung-anpassung" in warnings(amend(SIGNED, {"objekt.leistung_kw": kw}, day))
    ) == warned


@pytest.mark.parametrize(("day", "warned"), [("2030-02-01", True), ("2030-03-01", False)])
def test_capacity_falls_once_a_year(day, warned):
    records = [*SIGNED, record(amend(SIGNED, {"objekt.leistung_kw": "15"}))]
    assert (
        "leistung-anpassung" in warnings(amend(records, {"objekt.leistung_kw": "12"}, day))
    ) == warned


def test_renewables_allow_any_reduction():
    document = amend(SIGNED, {"objekt.leistung_kw": "5", "optionen.nachtrag_erneuerbare": "ja"})
    assert "§ 3 Abs. 2" in text(document)
    assert "leistung-anpassung" not in warnings(document)


def test_a_price_without_formula_holds_from_its_day():
    document = amend(SIGNED, {"preise.messpreis": "100"})
    assert row(document, "Messpreis im Jahr")[1] == "119,00 € brutto (100,00 € netto)"
    before, after = (
        example(NETWORK).prices([*SIGNED, record(document)], on=day)["jahreskosten"]["netto"]
        for day in ("2029-02-28", LATER)
    )
    assert after - before == 16


@pytest.mark.parametrize(("price", "expected"), [("12", ["preis-sprung"]), ("120 €/MWh", [])])
def test_a_price_in_another_unit_than_the_tariffs_is_warned_of(price, expected):
    name, values = "geringabnehmer", {"preise.arbeitspreis.netto": price}
    assert warnings(amend([sign(name)], values, project=example(name))) == expected


def test_a_monthly_price_is_converted_to_the_yearly_one_that_was_signed():
    document = amend(SIGNED, {"preise.messpreis": "8,50 € je Monat"})
    assert row(document, "Messpreis im Jahr")[1] == "121,38 € brutto (102,00 € netto)"


def test_special_terms_are_printed_as_they_were_typed():
    assert restated(amend(SIGNED, {"sondervereinbarungen": "A | *B*"}))[-1][2] == "A | *B*"


def test_one_price_in_place_of_bands_has_a_row_even_if_the_amount_stays():
    assert len({*row(amend(SIGNED, {"preise.messpreis": "84"}), "Messpreis im Jahr")}) == 1


def test_a_price_with_formula_holds_from_its_day():
    records = [*SIGNED, record(amend(SIGNED, {"preise.arbeitspreis": "12,5"}))]
    second = amend(records, {"preise.arbeitspreis": "13"}, "2029-06-01")
    assert rows(second)[1][:2] == ["Arbeitspreis", "14,88 ct/kWh brutto (12,50 ct/kWh netto)"]


@pytest.mark.parametrize(
    "values",
    [
        {"objekt.leistung_kw": "18,0"},
        {"preise.arbeitspreis": "11,27"},
        {"optionen.endschaft": "ausbau"},
    ],
)
def test_no_nachtrag_is_made_if_nothing_changes(values):
    assert amend(SIGNED, values) is None


def test_an_extension_counts_ten_years_from_its_day():
    records = [*SIGNED, record(amend(SIGNED, {"laufzeit_jahre": "15"}, "2032-10-01"))]
    assert deadlines(records, "2033-01-01") == (date(2042, 9, 30), date(2041, 12, 31))
    [error] = refusal(amend, SIGNED, {"laufzeit_jahre": "15"}, "2032-09-30")
    assert error.rule == "laufzeit"


def test_a_longer_term_needs_the_separate_declaration():
    document = amend(SIGNED, {"laufzeit_jahre": "20", "optionen.abweichung_vereinbart": "ja"})
    assert "laufzeit" in warnings(document)
    assert "Zustimmung zu Abweichungen" in text(document)


def test_a_long_term_may_shrink_but_not_lose_its_declaration():
    signed = [sign(changes={"laufzeit_jahre": "20", "optionen.abweichung_vereinbart": "ja"})]
    assert "laufzeit-verkuerzt" in warnings(amend(signed, {"laufzeit_jahre": "15"}))
    [error] = refusal(amend, signed, {"optionen.abweichung_vereinbart": "nein"})
    assert error.rule == "laufzeit"


@pytest.mark.parametrize(
    ("day", "end"),
    [
        (LATER, date(2039, 9, 30)),
        ("2037-10-01", date(2039, 9, 30)),
        ("2037-10-02", date(2042, 9, 30)),
    ],
)
def test_a_new_length_of_renewal_leaves_the_renewals_that_have_begun(day, end):
    # The example's index values end in 2034.
    nachtrag = record(amend(SIGNED, {"verlaengerung_jahre": "2"})) | {"gilt_ab": day}
    assert deadlines([*SIGNED, nachtrag], "2038-01-01")[0] == end


def test_a_new_address_of_the_customer_leaves_the_object():
    moved = {"kunde.strasse": "Seeblick 1", "kunde.plz": "34998", "kunde.ort": "Beispielheim"}
    letter = text(give_notice([*SIGNED, record(amend(SIGNED, moved))], "2030-01-01"))
    assert "Seeblick 1" in letter
    assert "für das Objekt Lindenweg 12, 34999 Musterfurt" in letter


def test_replacing_special_terms_is_warned_of_and_adding_is_not():
    signed = [sign(changes={"sondervereinbarungen": ["Das Tor bleibt zu."]})]
    assert "sondervereinbarung-ersetzt" in warnings(amend(signed, {"sondervereinbarungen": "Neu."}))
    added = amend(signed, {"sondervereinbarungen.2": "Neu."})
    assert (restated(added), warnings(added)) == ([["§ 22 (2a)", "(neu)", "Neu."]], [])


def test_a_new_account_needs_a_new_mandate():
    assert warnings(amend(SIGNED, {"kunde.iban": "DE89370400440532013000"})) == [
        "nachtrag-formular"
    ]


def test_no_label_of_a_choice_is_a_question():
    document = amend(SIGNED, {"optionen.endschaft": "verbleib", "optionen.zahlung": "ueberweisung"})
    assert row(document, "Zahlungsweise") == ["Lastschrift", "Überweisung"]
    assert not [cells for cells in rows(document) if cells[0].endswith("?")]


def test_a_final_contract_keeps_the_prices_of_its_precontract(tmp_path):
    file = tmp_path / "vorvertraege" / "akte.json"
    precontract = example("vorvertrag-biogas").assemble(order("vorvertrag-biogas"))
    write(file, precontract.record().decode())
    project = edited_project(tmp_path, settings={"ordner": [str(file.parent)]})
    fields = {"vertragsnummer": "E-1", "datum": "2027-06-01", "vorvertrag": str(file)}
    signed = record(project.assemble(fields | {"lieferbeginn": "2028-10-01"}))
    document = amend([signed], {"optionen.endschaft": "verbleib"}, project=project)
    assert [cells[2][:20] for cells in restated(document)] == ["Bis auf den Zähler b"]
    before, after = (project.prices(r, on=LATER) for r in ([signed], [signed, record(document)]))
    assert (after["jahreskosten"], after["einmalkosten"]) == (
        before["jahreskosten"],
        before["einmalkosten"],
    )


@pytest.mark.parametrize(
    ("values", "rule"),
    [
        ({}, "nachtrag-leer"),
        ({"objekt.leistung_kw": "viel"}, "wert-ungueltig"),
        ({"objekt.leistung_kw": ""}, "feld-fehlt"),
        ({"objekt": "x"}, "wert-ungueltig"),
        ({"optionen": "x"}, "wert-ungueltig"),
        ({"optionen.gibtsnicht": "ja"}, "feld-unbekannt"),
        ({"optionen.endschaft": "abriss"}, "wert-unbekannt"),
        ({"optionen.kuendigung_grund": "erneuerbare"}, "feld-unveraenderlich"),
        ({"angaben.brennstoffpreis": "12"}, "optionen-unvereinbar"),
        ({"preise.gibtsnicht": "1"}, "feld-unbekannt"),
        ({"preise.arbeitspreis": "teuer"}, "wert-ungueltig"),
        ({"preise.hausanschluss": "1"}, "wert-ungueltig"),
        ({"vertragsnummer": "X"}, "feld-unveraenderlich"),
        ({"lieferbeginn": "2028-01-01"}, "daten-reihenfolge"),
        ({"laufzeit_jahre": "1"}, "daten-reihenfolge"),
        ({"verlaengerung_jahre": "6"}, "verlaengerung"),
        ({"kunde.vorname": "Hans"}, "kunde-abweichend"),
        ({"kunde.firma": "Mustermann GmbH"}, "kunde-abweichend"),
        ({"kunde.verbraucher": "nein"}, "feld-unveraenderlich"),
    ],
)
def test_a_wrong_value_is_refused(values, rule):
    assert {error.rule for error in refusal(amend, SIGNED, values)} == {rule}
