"""The offer: its figures, how long it holds, and what it must not promise."""

from email import message_from_bytes, policy

import pytest

from tests.documents import docx_text, pdf_pages
from tests.projects import EXAMPLE_NAMES, copy_example, example, order, refusal, write
from vertragsgen import Project

NETWORK, BIOGAS = "waermelieferung", "vorvertrag-biogas"


def offer(name=NETWORK, changes=None, **job):
    return example(name).document("angebot", order(name, changes), **job)


def text_of(document):
    return " ".join(docx_text(document.docx()).split())


@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_each_example_has_two_pages_and_no_gap(name):
    made = offer(name)
    text = text_of(made)
    assert len(pdf_pages(made.pdf())) == 2
    assert "gilt bis zum 12. Februar 2027. Es ist noch nicht der Vertrag" in text
    assert ("zunächst einen Vorvertrag" in text) == name.startswith("vorvertrag")
    assert "__" not in text


def test_a_consumer_reads_gross_first():
    # Once: 18 × 90 + 6.500 + 4,5 × 280 = 9.380 net.
    assert "Summe 11.162,20 € 9.380,00 € 1.782,20 €" in text_of(offer())
    # A year: 12 × 19,99 + 24.000 × 0,064 = 1.775,88 gross, which is 147,99 a month.
    text = text_of(offer(BIOGAS))
    assert "Jahreskosten 1.775,88 €" in text
    assert "147,99 €" in text


def test_a_firm_reads_net_first():
    # 120 × 68,50 + 210 × 92,40 = 27.624 net.
    text = text_of(offer("contracting"))
    assert "Jahreskosten 27.624,00 € 5.248,56 € 32.872,56 €" in text
    assert "Widerruf" not in text


def test_instalments_are_stated_with_their_interest():
    rate = 48000 * 0.00375 / (1 - 1.00375**-120)
    text = text_of(offer("contracting", {"optionen.anschlusskostenbeitrag": "raten"}))
    assert f"Raten von {rate:.2f} € netto".replace(".", ",") in text
    assert "4,5 % Zinsen" in text


@pytest.mark.parametrize(
    ("dated", "period", "last_day"),
    [
        ("2027-03-01", "10 Tage", "11. März 2027"),
        ("2027-01-31", "1 Monat", "28. Februar 2027"),
        ("2027-02-28", "1 Monat", "28. März 2027"),
        ("2027-09-20", "4 Wochen", "1. Oktober 2027"),
    ],
)
def test_it_holds_from_the_letters_date_until_supply_at_most(dated, period, last_day):
    changes = {"angaben.angebot_gueltigkeit": period, "datum": None}
    assert f"gilt bis zum {last_day}." in text_of(offer(changes=changes, dated=dated))


@pytest.mark.parametrize(
    ("dated", "building", "last_day", "free"),
    [
        ("2027-04-01", "einfamilienhaus", "15. April 2027", "24 Monate"),
        ("2027-04-16", "einfamilienhaus", "14. Mai 2027", "zwölf Monate"),
        ("2027-04-01", "mehrfamilienhaus", "29. April 2027", ""),
    ],
)
def test_it_ends_with_a_price_for_early_signers(dated, building, last_day, free):
    made = offer(BIOGAS, {"optionen.gebaeude": building}, dated=dated)
    assert f"gilt bis zum {last_day}." in text_of(made)
    assert ("binnen vier Wochen" in text_of(made)) == (free != "24 Monate")
    assert (f"entfällt der Preis für {free}" in text_of(made)) == bool(free)
    assert ("angebot-verkuerzt" in {f.rule for f in made.findings}) == (free == "24 Monate")


@pytest.mark.parametrize(
    ("changes", "rule"),
    [
        ({"laufzeit_jahre": "20"}, "laufzeit"),
        ({"verlaengerung_jahre": "6"}, "verlaengerung"),
        ({"datum": "2027-11-01"}, "daten-reihenfolge"),
        ({"datum": None}, "feld-fehlt"),
        ({"objekt.leistung_kw": "150", "objekt.waermebedarf_kwh": "250000"}, "tarif-ohne-preis"),
        ({"angaben.angebot_gueltigkeit": "5 Werktage"}, "wert-ungueltig"),
    ],
)
def test_what_is_refused(changes, rule):
    assert [f.rule for f in refusal(offer, changes=changes)] == [rule]


def test_an_agreed_deviation_is_named():
    text = text_of(offer(changes={"laufzeit_jahre": "20", "optionen.abweichung_vereinbart": "ja"}))
    assert "20 Jahre" in text
    assert "nur, wenn Sie gesondert zustimmen" in text


def test_it_needs_nothing_that_only_the_contract_prints():
    bare = {"angaben": None, "optionen.eigentumsart": None, "optionen.dienstbarkeit": None}
    assert refusal(example().assemble, order(changes=bare))
    assert offer("contracting", bare).findings == ()


def test_special_agreements_are_printed():
    assert "Der Tank bleibt." in text_of(
        offer(changes={"sondervereinbarungen": ["Der Tank bleibt."]})
    )


def test_both_documents_fit_a_contract_type_of_ones_own(tmp_path):
    folder = copy_example(tmp_path, NETWORK, {"vertrag": "hof", "vorgaben": None})
    write(folder / "clauses/vertraege/hof.yaml", "titel: Hof\nabschnitte: [hof-text]\n")
    write(folder / "clauses/hof-text.md", "---\ntitel: Lieferung\n---\nEs wird geliefert.\n")
    project = Project.load(folder)
    text = text_of(project.document("angebot", order(NETWORK, {"angaben": None})))
    assert "Summe 11.162,20 €" in text
    assert "Laufzeit" not in text
    assert "Laufende Preise" in text_of(project.document("preisblatt", on="2027-01-01"))
    assert project.catalogue(tmp_path, formats=["docx"])


def test_a_list_is_printed_and_mailed_but_not_archived(tmp_path):
    folder = copy_example(tmp_path, NETWORK)
    project, out = Project.load(folder), tmp_path / "out"
    run = project.batch(
        folder / "kunden.csv", out, document="angebot", print_files=True, email=True
    )
    assert {row.status for row in run} == {"erstellt"}
    assert run.print_files[0].exists()
    draft = (out / "email/WLV-2027-0101-angebot.eml").read_bytes()
    body = message_from_bytes(draft, policy=policy.default).get_body().get_content()
    assert "unser Angebot WLV-2027-0101." in body
    [filed] = project.archive.add(out / "WLV-2027-0101-angebot.pdf")
    assert (filed.status, project.archive.count()) == ("abgelehnt", 0)
