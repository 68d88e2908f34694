"""A contract's record keeps its terms, whatever becomes of the project and the program."""

import json
from decimal import Decimal

import pytest

from tests.documents import docx_text
from tests.projects import EXAMPLE_NAMES, copy_example, edit_yaml, example, order, refusal
from vertragsgen import Project

DAY = "2029-01-01"


def record_of(name, changes=None, mode="reinschrift"):
    return json.loads(example(name).assemble(order(name, changes), mode=mode).record())


@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_a_record_gives_the_prices_of_its_order(name):
    for day in (None, DAY):
        assert example(name).prices(record_of(name), on=day) == example(name).prices(
            order(name), on=day
        )


def test_a_letter_from_the_record_follows_the_signed_tariff(tmp_path):
    name = "geringabnehmer"
    folder = copy_example(tmp_path, name)
    edit_yaml(folder / "tarif.yaml", {"positionen.grundpreis.netto": "900"})
    later, record = Project.load(folder), record_of(name)
    assert later.prices(order(name))["positionen"]["grundpreis"]["netto"] == Decimal(900)
    assert later.prices(record)["positionen"]["grundpreis"]["netto"] == Decimal(500)
    signed = example(name).price_letter(order(name), on=DAY)
    assert docx_text(later.price_letter(record, on=DAY).docx()) == docx_text(signed.docx())


def test_a_record_is_no_order_for_a_contract_and_a_form_has_no_prices():
    assert "Vertragsakte" in refusal(example().assemble, record_of("contracting"))[0].text
    [finding] = refusal(example().prices, record_of("contracting", mode="blanko"))
    assert finding.field == "tarif"


def test_a_record_holds_no_bank_account_that_the_contract_does_not_print():
    account = {"kunde.iban": "DE89 3704 0044 0532 0130 00"}
    by_debit, by_transfer = (
        record_of("contracting", account | {"optionen.zahlung": way})["auftrag"]["kunde"]
        for way in ("lastschrift", "ueberweisung")
    )
    assert by_debit["iban"] == account["kunde.iban"]
    assert "iban" not in by_transfer


def test_a_record_of_a_later_format_asks_for_an_update():
    [finding] = refusal(example().prices, record_of("contracting") | {"format": 2})
    assert "aktualisieren" in finding.mend


def test_a_record_takes_no_fact_from_later_defaults(tmp_path):
    name = "geringabnehmer"
    defaults = {"vorgaben.preise.grundpreis": "900", "vorgaben.kunde.zusatz": "bei Neumann"}
    later, record = Project.load(copy_example(tmp_path, name, defaults)), record_of(name)
    assert later.prices(order(name))["positionen"]["grundpreis"]["netto"] == Decimal(900)
    assert later.prices(record)["positionen"]["grundpreis"]["netto"] == Decimal(500)
    assert "Neumann" not in docx_text(later.price_letter(record, on=DAY).docx())


def test_a_record_opens_with_an_own_price_that_is_finer_than_the_formula_rounds():
    record = record_of("geringabnehmer", {"preise.arbeitspreis": "98,765"})
    price = example("geringabnehmer").prices(record)["positionen"]["arbeitspreis"]
    assert price["einzelpreis"]["netto"] == Decimal("98.765")


def test_a_record_holds_own_prices_as_amounts_however_they_were_typed():
    typed = {"grundpreis": "1.200,50 €", "arbeitspreis": {"netto": 92.5}, "mehrlaenge": None}
    recorded = record_of("geringabnehmer", {"preise": typed})["auftrag"]["preise"]
    assert recorded == {"grundpreis": "1200.50", "arbeitspreis": {"netto": "92.5"}}
