"""The documents after signing, for a contract with every shape of a tariff."""

from decimal import Decimal

import pytest

from tests.after_signing.shapes import has, shaped_project, sign_shaped, table
from tests.after_signing.signed import (
    BUYER,
    amend,
    give_notice,
    hand_over,
    record,
    restated,
    sign,
    text,
    warnings,
)
from tests.projects import refusal

SUMMER = "Arbeitspreis, Sommer vom 1. Mai bis 30. September"
DEBIT_BONUS = {
    "positionen.treue.wenn": "zahlung=lastschrift",
    "positionen.treue.gilt_fuer": "bei Lastschrift",
}


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    return shaped_project(tmp_path_factory.mktemp("formen"))


@pytest.fixture(scope="module")
def signed(project):
    return sign_shaped(project)


def test_a_new_percentage_is_agreed_and_counts(project, signed):
    document = amend(signed, {"preise.netz": "12"}, project=project)
    assert table(document)["Netzzuschlag"] == ["+10 %", "+12 %"]
    later = project.prices([signed, record(document)], on="2030-01-01")["positionen"]
    assert later["netz"]["netto"] == Decimal("116.10")  # 12 % of 18 × 53,75
    assert amend(signed, {"preise.netz": "10 %"}, project=project) is None


def test_a_price_for_one_season_restates_the_other_at_its_new_base(project, signed):
    document = amend(signed, {"preise.arbeitspreis.sommer": "80 €/MWh"}, project=project)
    assert table(document)[SUMMER][1] == "9,52 ct/kWh brutto (8,00 ct/kWh netto)"
    [(_, old, new)] = restated(document)
    assert "12,00 ct/kWh" in old and "11,88 ct/kWh" in new and "12,00" not in new
    later = project.prices([signed, record(document)], on="2030-01-01")["positionen"]
    # 11,88 and 8,00 ct, each times 115/110.
    assert later["arbeitspreis"]["jahresbetrag"]["netto"] == 204 * Decimal("12.42") + 36 * Decimal(
        "8.36"
    )


def test_a_price_for_a_zone_that_is_not_reached_has_its_row(project, signed):
    document = amend(signed, {"preise.wasser.auf_anfrage": "9"}, project=project)
    expected = ["auf Anfrage", "9,63 €/m³ brutto (9,00 €/m³ netto)"]
    assert table(document)["Warmwasser, über 200 m³"] == expected


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ({"preise.arbeitspreis": "11"}, ["preis-ersetzt-zonen"]),
        ({"preise.arbeitspreis.sommer": "80"}, ["preis-sprung"]),
        ({"preise.netz": "120"}, ["preis-sprung"]),
        ({"preise.treue": "10 €/MWh"}, []),
    ],
)
def test_doubtful_prices_are_warned_of(project, signed, values, expected):
    assert warnings(amend(signed, values, project=project)) == expected


def test_a_figure_is_refused_where_it_may_be_a_percentage_or_an_amount(project, signed, tmp_path):
    flat = {"name": "Netzzuschlag", "einheit": "€/Jahr", "netto": "90"}
    other = shaped_project(tmp_path, {"positionen.netz": flat})
    cases = ((other, signed, "12 %"), (project, sign_shaped(other), "100 €/Jahr"))
    for today, contract, plain in cases:
        found = refusal(amend, contract, {"preise.netz": "50"}, project=today)
        assert [f.rule for f in found] == ["preis-mehrdeutig"]
        assert amend(contract, {"preise.netz": plain}, project=today)
    found = refusal(amend, signed, {"preise.netz.netto": "50"}, project=project)
    assert [f.rule for f in found] == ["preis-mehrdeutig"]


def test_a_lower_capacity_names_the_minimum_that_holds_the_cost_up(project, signed):
    values = {"objekt.leistung_kw": 12, "objekt.warmwasser_m3": 30}
    document, sentence = amend(signed, values, project=project), "Der vereinbarte Mindestbetrag"
    assert has(document, f"Grundpreis: {sentence}", "unterschreiben müssen Sie dafür nichts")
    # (800 + 80 + 2.673 + 120 − 120) × 1,19 + 330 × 1,07 = 4.581,17
    assert table(document)["Abschlag, 11-mal im Jahr"][1].startswith("416,47 € brutto")
    again = amend([signed, record(document)], {"objekt.leistung_kw": 10}, "2030-04-01", project)
    assert sentence in text(again) and "Grundpreis im Jahr" not in table(again)
    assert sentence not in text(amend(signed, {"objekt.leistung_kw": 17}, project=project))


def test_an_option_changes_the_parts_of_a_percentage_and_keeps_its_own_rate(tmp_path):
    parts = ["arbeitspreis", "umlage", "treue"]
    derived = {"positionen.netz.prozent_von": parts, "positionen.gesamt.summe_aus": parts}
    project = shaped_project(tmp_path, DEBIT_BONUS | derived)
    signed = sign_shaped(project, {"preise": {"netz": "5"}})
    document = amend(signed, {"optionen.zahlung": "ueberweisung"}, project=project)
    assert "preis-aus-heutigem-tarif" not in warnings(document)
    prices = project.prices([signed, record(document)], on="2029-03-01")["positionen"]
    assert "treue" not in prices
    assert prices["netz"]["jahresbetrag"]["netto"] == Decimal("139.65")  # 5 % of 2.673 + 120
    records = [signed, record(document)]
    records.append(
        record(amend(records, {"optionen.zahlung": "lastschrift"}, "2029-06-01", project))
    )
    prices = project.prices(records, on="2029-06-01")["positionen"]
    assert prices["netz"]["jahresbetrag"]["netto"] == Decimal("133.65")


def test_a_takeover_and_a_notice_know_water_shares_and_the_number_of_abschlaege(project, signed):
    values = BUYER | {"angaben.uebernahme_wasserzaehlerstand": "57"}
    document = hand_over(signed, values, project=project)
    assert table(document)["Stand des Warmwasserzählers"] == ["57 m³"]
    assert table(document)["Abschlag"][0].endswith("; elf Abschläge im Jahr")
    assert has(document, "als rückzahlbare Zahlung vereinbart wurde (Anteile)")
    assert warnings(document) == []
    notice = give_notice(signed, "2030-01-10", project=project)
    assert has(notice, "und den Warmwasserzähler ab", "zurückerhalten (Anteile)")


def test_a_plain_contract_gets_nothing_of_todays_shapes(project):
    plain = sign(changes={"vertragsnummer": "W-2"})
    for document in (
        hand_over(plain, project=project),
        give_notice(plain, "2030-01-10", project=project),
    ):
        letter = text(document).partition("Laufende Preise")[0]
        assert not any(word in letter for word in ("Warmwasserz", "rückzahlbar", "elf Abschläge"))


def test_a_takeover_warns_of_a_deduction_with_a_condition(tmp_path):
    project = shaped_project(tmp_path, DEBIT_BONUS)
    document = hand_over(sign_shaped(project), project=project)
    assert [f.field for f in document.findings if f.level == "warnung"] == ["preise.treue"]
