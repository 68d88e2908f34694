"""`archive import` files earlier customers with their own tariffs, prices and dates."""

from datetime import date
from decimal import Decimal

import pytest

from tests.archive.supplier import (
    LETTER,
    TARIFF,
    Supplier,
    energy_price,
    file_of,
    read_record,
    row,
    rules,
)
from tests.mailing.office import statuses
from tests.projects import refusal, write

FACTS = {"Tarif": "alt", "Laufzeit": "10", "Verlängerung": "5", "Kündigungsfrist": "9"}
METER = "positionen:\n  messpreis: {name: Messpreis, einheit: €/Jahr, netto: 80}\n"


@pytest.fixture
def supplier(tmp_path):
    """Its tariff of 2012 has 8 ct, and a Messpreis that today's lacks."""
    old = TARIFF.replace("10.00", "8.00").replace("positionen:\n", METER)
    write(tmp_path / "tarife/alt.yaml", old)
    return Supplier(tmp_path)


def earlier(n, **cells):
    return row(n, **{"Datum": None, "Lieferbeginn": "01.01.2012"} | FACTS | cells)


def imported(supplier, *rows):
    return supplier.archive.import_list(supplier.save(rows))


def recorded_order(supplier):
    return read_record(supplier.root / "archiv/T-1/001-vertrag/akte.json")["auftrag"]


def test_imported_customers_get_letters_by_their_own_tariff_and_prices(supplier):
    own = earlier(2, preise__arbeitspreis="9,00", preise__messpreis="30")
    results = imported(supplier, earlier(1), own)
    assert [(r.status, r.findings) for r in results] == [("abgelegt", ())] * 2
    assert not supplier.out.exists()
    records = [read_record(file_of(r, ".json")) for r in supplier.run(**LETTER)]
    assert list(map(energy_price, records)) == [Decimal("8.80"), Decimal("9.90")]
    # 500 € Grundpreis, the Messpreis, and 12,000 kWh.
    assert [r["preise"]["jahreskosten"]["netto"] for r in records] == ["1636.00", "1718.00"]


def test_a_rerun_changes_nothing_and_other_terms_are_refused(supplier):
    imported(supplier, earlier(1), earlier(2))
    again = imported(supplier, earlier(1), earlier(2, Leistung="12"), earlier(3))
    assert statuses(again) == ["unveraendert", "abgelehnt", "abgelegt"]
    assert [(f.rule, f.line) for f in again[1].findings] == [("archiv-nummer-vergeben", 3)]


def test_each_default_that_is_filed_is_warned_of(supplier):
    supplier.set({"vorgaben.objekt": {"leistung_kw": "15", "wohnflaeche_m2": "99", "ort": "Au"}})
    bare = dict.fromkeys((*FACTS, "Leistung")) | {"objekt.strasse": "Hof 1", "objekt.plz": "34997"}
    [result] = imported(supplier, earlier(1, **bare))
    assert {f.field for f in result.findings if f.rule == "vorgabe-verwendet"} == {
        *("tarif", "laufzeit_jahre", "verlaengerung_jahre", "kuendigungsfrist_monate"),
        *("objekt.leistung_kw", "objekt.ort"),
    }
    filed = recorded_order(supplier)
    assert filed["objekt"].keys() == {"strasse", "plz", "ort", "leistung_kw", "waermebedarf_kwh"}
    assert filed.keys().isdisjoint(("optionen", "angaben"))


def test_todays_dates_and_prices_are_no_facts_of_an_earlier_contract(supplier):
    defaults = {"lieferbeginn": "2027-10-01", "datum": "2027-01-15"}
    supplier.set({f"vorgaben.{k}": v for k, v in defaults.items()})
    supplier.set({"vorgaben.preise": {"arbeitspreis": "7"}})
    results = imported(supplier, earlier(2, Lieferbeginn=None), earlier(1, Tarif=None))
    assert [(f.rule, f.field) for f in results[0].findings if f.level == "fehler"] == [
        ("feld-fehlt", "lieferbeginn")
    ]
    assert "datum" not in recorded_order(supplier)
    assert energy_price(file_of(supplier.run(**LETTER)[0], ".json")) == Decimal("11.00")


@pytest.mark.parametrize("default", [{}, {"vorgaben.tarif": "tarif.yaml"}])
def test_a_contract_from_before_todays_tariff_must_name_its_own(supplier, default):
    supplier.change_tariff({"stand": "2025-01-01"})
    supplier.set(default)
    unnamed, mistyped = imported(supplier, earlier(1, Tarif=None), earlier(2, Tarif="altt"))
    assert rules(unnamed.findings, "fehler") == ["tarif-zu-neu"]
    assert rules(mistyped.findings) == ["tarif-fehlt"]


def test_vertragsbeginn_is_the_start_of_supply_unless_that_has_a_column(supplier):
    imported(supplier, earlier(1, Lieferbeginn=None, Vertragsbeginn="01.07.2013"))
    both = imported(supplier, earlier(2, Vertragsbeginn="01.07.2011"))
    starts = [each["lieferbeginn"] for each in supplier.archive.overview("2025-01-01")]
    assert starts == [date(2013, 7, 1), date(2012, 1, 1)]
    assert rules(both.findings) == ["spalte-ignoriert"]


def test_a_column_that_is_not_read_is_a_warning_on_the_list(supplier, cli):
    supplier.save([earlier(1, **{"gekündigt zum": "31.12.2026"})])
    call = cli("archive", "import", "kunden.csv", "--json")
    [finding] = call.json["befunde"]
    assert (call.code, call.json["abgelegt"], finding["stufe"]) == (0, 1, "warnung")
    assert "gekündigt zum" in finding["text"]


def test_a_bare_price_heading_is_refused_until_it_is_assigned(supplier):
    table = supplier.save([earlier(1, Arbeitspreis="9,00")])
    [fault] = refusal(supplier.archive.import_list, table)
    assert "preise.arbeitspreis" in fault.mend
    supplier.set({"liste.spalten": {"Arbeitspreis": "preise.arbeitspreis"}})
    supplier.archive.import_list(table)
    assert energy_price(file_of(supplier.run(table, **LETTER)[0], ".json")) == Decimal("9.90")


def test_an_imported_contract_is_not_made_anew(supplier):
    imported(supplier, earlier(1))
    [result] = supplier.run(supplier.save([row(1)]))
    assert rules(result.findings) == ["vertrag-archiviert"]
