"""The overview in each of its forms, and the commands' manners."""

from datetime import date
from decimal import Decimal

import pytest
from openpyxl import load_workbook

from tests.archive.supplier import DAY, LETTER_FLAGS, Supplier, order, rules
from tests.mailing.office import read_csv
from tests.projects import refusal

ON = ("--on", "2026-12-01")


@pytest.fixture(scope="module")
def stock(tmp_path_factory):
    """Five contracts. Each costs 500 € and 12,000 kWh at 11 ct in 2026: 2,165.80 € gross.

    T-4 begins at the base price of 10 ct, and so with 2,023 € gross.
    """
    supplier = Supplier(tmp_path_factory.mktemp("bestand"))
    renewed = order(1) | {"datum": "2012-01-01", "lieferbeginn": "2012-01-01"}
    coming = order(4) | {"lieferbeginn": "2026-12-15"}
    supplier.sign(renewed, order(2), order(3), coming, order(10, nachname="=1+1"))
    supplier.file_later("kuendigung", "T-2", "2026-03-10")
    supplier.file_later("kuendigung", "T-3", "2026-03-10", optionen__kuendigung_grund="erneuerbare")
    return supplier


@pytest.fixture
def cli(cli, stock):
    return lambda *arguments: cli(*arguments, "--project", stock.root)


def test_each_contract_has_its_status_and_deadlines(cli):
    call = cli("archive", "list", *ON, "--json")
    keys = ("vertragsnummer", "status", "laufzeit_bis", "vertragsende", "kuendigung_bis")
    assert [tuple(map(row.get, keys)) for row in call.json["vertraege"]] == [
        ("T-1", "laufend", "2026-12-31", "2031-12-31", "2031-03-31"),
        ("T-2", "gekuendigt", "2034-12-31", "2034-12-31", None),
        ("T-3", "beendet", "2026-05-10", "2026-05-10", None),
        ("T-4", "vor_lieferbeginn", "2036-12-14", "2036-12-14", "2036-03-14"),
        ("T-10", "laufend", "2034-12-31", "2034-12-31", "2034-03-31"),
    ]
    assert call.json["vertraege"][0]["naechste_anpassung"] == "2027-01-01"
    totals = call.json["summen"]
    assert (totals["in_kraft"], totals["leistung_kw"], call.err) == (4, "40", "")
    assert totals["jahreskosten"] == {"netto": "7160.00", "ust": "1360.40", "brutto": "8520.40"}


def test_a_notice_counts_from_its_day(stock):
    assert stock.archive.show("T-2", "2026-03-09")["status"] == "laufend"
    shown = stock.archive.show("T-2", "2026-03-10")
    assert [(each["dokument"], each["datum"]) for each in shown["dokumente"]] == [
        ("vertrag", date(2025, 1, 1)),
        ("kuendigung", date(2026, 3, 10)),
    ]


def test_the_table_has_the_rows_that_were_searched_and_their_total(cli):
    lines = cli("archive", "list", *ON, "--search", "birke").out.replace("\xa0", " ").splitlines()
    assert lines[4].split()[:4] == ["T-2", "Erika", "Birke", "gekündigt"]
    assert " ".join(lines[5].split()) == "Summe in Kraft 10 2.165,80 €"


def test_the_files_hold_the_same_figures_and_no_formula_of_a_customer(cli, tmp_path):
    for suffix in ("xlsx", "csv", "ics"):
        assert cli("archive", "list", *ON, "--out", f"liste.{suffix}").code == 0
    rows = read_csv(tmp_path / "liste.csv")
    amounts = [row["Jahreskosten brutto (€)"] for row in rows]
    assert amounts == ["2165,80", "2165,80", "", "2023,00", "2165,80"]
    sheet = load_workbook(tmp_path / "liste.xlsx", data_only=True).active
    assert (sheet["B6"].value, sheet["B6"].data_type) == ("Erika =1+1", "s")
    assert 8520.4 in [cell.value for row in sheet.iter_rows(min_row=7) for cell in row]
    assert "DTSTART;VALUE=DATE:20310331" in (tmp_path / "liste.ics").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["kunden.xlsx", "kunden.csv", "kunden.ics"])
def test_only_an_earlier_overview_is_overwritten_unasked(cli, tmp_path, name):
    (tmp_path / name).write_bytes(b"Vertragsnummer;Kunde\n")
    assert cli("archive", "list", "--out", name).code == 1
    assert (tmp_path / name).read_bytes() == b"Vertragsnummer;Kunde\n"
    assert cli("archive", "list", "--out", name, "--force").code == 0
    assert cli("archive", "list", *ON, "--out", name).code == 0


def test_prices_keep_the_first_terms_keys_and_add_the_current_ones(cli):
    terms = cli("prices", "--contract", "T-1", *ON, "--json").json["fristen"]
    assert "2021-12-31" in terms.values() and "2021-03-31" in terms.values()
    assert terms["aktuell"] == {
        "laufzeit_bis": "2026-12-31",
        "vertragsende": "2031-12-31",
        "kuendigung_bis": "2031-03-31",
    }


def test_records_of_one_contract_are_never_counted_twice(stock):
    project, folder = stock.project, stock.root / "archiv/T-2"
    records = sorted(folder.glob("*/akte.json"))
    [together] = project.overview([records], on="2026-12-01")
    assert together == next(iter(project.archive.overview("2026-12-01", search="birke")))
    apart = project.overview([records[0], records[0]], on=DAY)
    assert (len(list(apart)), rules(apart.findings)) == (1, ["akte-passt-nicht"])
    assert apart.totals["jahreskosten"]["netto"] == Decimal(1820)
    assert rules(refusal(project.overview, records[0])) == ["aufruf"]


@pytest.mark.parametrize(
    "arguments",
    [
        ("archive",),
        ("archive", "add"),
        ("archive", "list", "--out", "liste.txt"),
        ("archive", "list", "--page", "0"),
        ("archive", "list", "--set", "a=1"),
        ("archive", "show", "T-1", "--on", "gestern"),
        ("batch", *LETTER_FLAGS),
        ("batch", "--archive"),
        ("batch", "."),
        ("batch", "kunden.csv", "--archive", *LETTER_FLAGS),
        ("check", "--archive", "--contract", "T-1", *LETTER_FLAGS),
        ("build", "--contract", ""),
        ("build", "--contract", "T-1", "--document", "nachtrag"),
        ("prices",),
    ],
)
def test_a_wrong_call_exits_with_2(cli, arguments):
    call = cli(*arguments)
    assert (call.code, call.out) == (2, "")


@pytest.mark.parametrize(
    "command", [("archive", "show"), ("prices", "--contract"), ("check", "--contract")]
)
def test_an_unknown_number_is_refused_with_the_one_that_may_be_meant(cli, command):
    call = cli(*command, "t 02", "--json")
    assert (call.code, call.err) == (1, "")
    assert "Meinten Sie „T-2“?" in call.json["befunde"][0]["text"]
