"""A Nachtrag changes only what was asked for, whatever has become of the project since signing."""

import json
import re
from zipfile import ZipFile

import pytest

from tests.after_signing.signed import (
    BEFORE_SUPPLY,
    LATER,
    amend,
    edited_project,
    give_notice,
    hand_over,
    record,
    restated,
    row,
    rows,
    sign,
    text,
    warnings,
    wording,
)
from tests.projects import EXAMPLE_NAMES, ROOT, example, refusal, write

SIGNED = [sign()]
TYPE = "vertraege/waermelieferung.yaml"
VALUES = {
    "objekt.leistung_kw": "12",
    "optionen.endschaft": "verbleib",
    "optionen.stationseigentum": "kunde",
    "optionen.zahlung": "ueberweisung",
    "sondervereinbarungen": "Das Tor bleibt zu.",
}
NEW_CLAUSE = "---\ntitel: Förderung\n---\nDer Kunde meldet Zuschüsse.\n\nEr legt Belege vor.\n"
EDITS = {
    "reworded": {"clauses": {"wl-leistung.md": [("darf mehr oder weniger", "kann auch anders")]}},
    "paragraph added": {
        "clauses": {"wl-endschaft.md": [("{#stilllegung}", "Vorab.\n\n{#stilllegung}")]}
    },
    "paragraph removed": {
        "clauses": {"wl-endschaft.md": [("{{ klausel.netz-leitungsverbleib }}", "")]}
    },
    "label renamed": {"clauses": {"wl-endschaft.md": [("{#ausbau}", "{#rueckbau}")]}},
    "section added": {
        "clauses": {
            "foerderung.md": NEW_CLAUSE,
            TYPE: "basis: waermelieferung\neinordnen: {foerderung: nach wl-gegenstand}\n",
        }
    },
    "section removed": {"clauses": {TYPE: "basis: waermelieferung\nohne: [netz-stoerungen]\n"}},
    "reordered": {
        "clauses": {TYPE: "basis: waermelieferung\neinordnen: {wl-endschaft: vor wl-lieferung}\n"}
    },
    "decimal": {
        "clauses": {TYPE: "basis: waermelieferung\nnummerierung: dezimal\nanlage: Anhang\n"}
    },
    "type renamed": {
        "clauses": {"vertraege/eigen.yaml": "basis: waermelieferung\n"},
        "settings": {"vertrag": "eigen"},
    },
    "defaults": {
        "settings": {
            "vorgaben.optionen.endschaft": "verbleib",
            "vorgaben.angaben.ausbaufrist": "1 Monat",
            "vorgaben.verlaengerung_jahre": "1",
        }
    },
    "tariff": {"tariff": [("48.00", "77.00"), ("10.80", "19.00"), ("0,30 + 0,40", "0,20 + 0,50")]},
}


@pytest.mark.parametrize("edit", EDITS)
def test_an_edit_of_the_project_leaves_the_nachtrag_as_it_was(edit, tmp_path):
    expected, document = (
        amend(SIGNED, VALUES),
        amend(SIGNED, VALUES, project=edited_project(tmp_path, **EDITS[edit])),
    )
    assert sorted(rows(document)) == sorted(rows(expected))
    assert warnings(document) == warnings(expected)
    ours, theirs = (
        {(e.place, e.text) for e in wording([*SIGNED, record(d)])} for d in (document, expected)
    )
    assert ours == theirs


def test_a_contract_with_decimal_numbers_keeps_them(tmp_path):
    layout = {
        "vertraege/contracting.yaml": "basis: contracting\nnummerierung: paragraphen\n"
        "anlage: Anlage\n"
    }
    signed = [sign("contracting", {"optionen.dienstbarkeit": "nein"})]
    values = {
        "optionen.dienstbarkeit": "ja",
        "optionen.mietabtretung": "ja",
        "sondervereinbarungen": "Zu.",
    }
    projects = example("contracting"), edited_project(tmp_path, layout, name="contracting")
    expected, document = (amend(signed, values, project=project) for project in projects)
    assert restated(document) == restated(expected)


def test_a_paragraph_that_was_rewritten_is_named_and_not_restated(tmp_path):
    edits = [
        (
            "hält eine Wärmeleistung von **{{ objekt.leistung_kw }}** bereit",
            "stellt {{ objekt.leistung_kw }} zur Verfügung",
        )
    ]
    project = edited_project(tmp_path, {"wl-leistung.md": edits})
    document = amend(SIGNED, {"objekt.leistung_kw": "12"}, project=project)
    [warning] = [f for f in document.findings if f.rule == "nachtrag-wortlaut"]
    assert "§\xa07\xa0(1)" in warning.text
    assert "stellt" not in str(restated(document))


def test_a_reference_to_a_section_that_was_not_signed_is_warned_of(tmp_path):
    clauses = EDITS["section added"]["clauses"] | {
        "wl-endschaft.md": [("zurückkaufen.", "zurückkaufen ([[foerderung]]).")]
    }
    document = amend(
        SIGNED, {"optionen.stationseigentum": "kunde"}, project=edited_project(tmp_path, clauses)
    )
    assert restated(document)[-1][2].endswith("zurückkaufen (Abschnitt „Förderung“).")
    assert "nachtrag-wortlaut" in warnings(document)


def test_no_paragraph_goes_into_a_section_that_was_not_signed(tmp_path):
    clause = f"{NEW_CLAUSE}\n::: wenn endschaft=verbleib\nDer Zuschuss bleibt.\n:::\n"
    project = edited_project(
        tmp_path, EDITS["section added"]["clauses"] | {"foerderung.md": clause}
    )
    document = amend(SIGNED, {"optionen.endschaft": "verbleib"}, project=project)
    assert [place for place, *_ in restated(document)] == ["§ 20 (2)"]
    assert "nachtrag-wortlaut" in warnings(document)


@pytest.mark.parametrize("choice", ["ausbau", "verbleib"])
def test_another_contract_type_lends_the_contract_none_of_its_options(choice):
    signed, project = [sign(changes={"optionen.endschaft": choice})], example("contracting")
    letter = text(give_notice(signed, "2030-01-01", project=project))
    assert "30. September 2037" in letter
    assert "Vereinbart ist" not in letter
    assert "Wärmeleistung von 18 kW" in text(hand_over(signed, project=project))
    document = amend(signed, {"verlaengerung_jahre": "2"}, project=project)
    assert [place for place, *_ in restated(document)] == ["§ 18 (2)"]
    [error] = refusal(amend, signed, {"optionen.endschaft": "bauteile"}, project=project)
    assert error.rule == "feld-unveraenderlich"


BIOGAS = "vorvertrag-biogas"
HOUSE = {"optionen.gebaeude": "mehrfamilienhaus"}


def test_a_price_that_depends_on_the_new_choice_comes_from_todays_tariff(tmp_path):
    project = edited_project(tmp_path, tariff=[("25.99", "30.00")], name=BIOGAS)
    document = amend([sign(BIOGAS)], HOUSE, BEFORE_SUPPLY, project)
    assert row(document, "Grundpreis im Jahr")[1].startswith("360,00 € brutto")
    assert "preis-aus-heutigem-tarif" in warnings(document)


def test_a_price_that_is_agreed_for_the_new_choice_is_that_of_its_variant():
    values = HOUSE | {"preise.grundpreis": "28"}
    document = amend([sign(BIOGAS)], values, BEFORE_SUPPLY, example(BIOGAS))
    assert "Einfamilienhaus" not in text(document).partition("Laufende Preise")[2]
    assert "preis-aus-heutigem-tarif" not in warnings(document)


def test_the_new_choice_is_priced_by_the_tariff_file_that_was_signed(tmp_path):
    project = edited_project(tmp_path, name=BIOGAS)
    tariff = (tmp_path / BIOGAS / "tarif.yaml").read_text(encoding="utf-8")
    write(tmp_path / BIOGAS / "tarife" / "alt.yaml", tariff.replace("25.99", "21.00"))
    signed = sign(BIOGAS, {"tarif": "alt"}, project=project)
    document = amend([signed], HOUSE, BEFORE_SUPPLY, project)
    assert row(document, "Grundpreis im Jahr")[1].startswith("252,00 € brutto")


def test_a_position_that_the_new_choice_drops_takes_its_formula_along(tmp_path):
    edits = [
        (
            "    formel: EP  #",
            "    wenn: stationseigentum=lieferant\n    gilt_fuer: Mietstation\n    formel: EP  #",
        )
    ]
    project = edited_project(tmp_path, tariff=edits)
    signed = sign(project=project)
    document = amend([signed], {"optionen.stationseigentum": "kunde"}, project=project)
    assert row(document, "Emissionspreis")[1] == "–"
    assert "emissionspreis" not in str(project.prices([signed, record(document)], on=LATER))


def test_a_price_for_a_case_that_todays_tariff_lacks_is_warned_of(tmp_path):
    cases = (
        "    faelle:\n"
        "      - {wenn: stationseigentum=lieferant, gilt_fuer: Mietstation, netto: 10.80}\n"
        "      - {wenn: stationseigentum=kunde, gilt_fuer: Eigene Station, netto: 9.80}\n"
    )
    signed = sign(project=edited_project(tmp_path, tariff=[("    netto: 10.80\n", cases)]))
    document = amend([signed], {"optionen.stationseigentum": "kunde"})
    assert warnings(document) == ["preis-aus-heutigem-tarif"]


def format_1_record(name):
    with ZipFile(ROOT / "tests" / "stored" / "format-1.zip") as archive:
        [file] = (n for n in archive.namelist() if n.startswith(f"{name}/akten/"))
        return json.loads(archive.read(file))


@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_a_record_without_wording_gets_no_number_cited(name):
    values = {"optionen.zahlung": "ueberweisung", "verlaengerung_jahre": "2"}
    document = amend([format_1_record(name)], values, BEFORE_SUPPLY, example(name))
    assert "überweist fällige Beträge" in text(document)
    assert "verlängert sich jeweils" not in text(document)
    assert not re.search(r"(Ziffer|Anlage|Anhang) \d|§ \d+ \(|Bisherige Fassung", text(document))


@pytest.fixture
def imported(tmp_path):
    project = edited_project(tmp_path)
    table = write(
        tmp_path / "bestand.csv",
        "Vertragsnummer;Lieferbeginn;Laufzeit;Anrede;Nachname;Straße;PLZ;Ort;Leistung (kW);"
        "Wärmebedarf (kWh);objekt.leitung_m;objekt.zaehlergroesse\n"
        "ALT-1;01.07.2026;10;Herr;Altkunde;Ulmenweg 1;34999;Musterfurt;15;20000;8;1,5\n",
    )
    assert [each.status for each in project.archive.import_list(table)] == ["abgelegt"]
    return project.archive.contract("ALT-1")


@pytest.mark.parametrize(
    ("choice", "words"), [("ausbau", "besenrein"), ("verbleib", "stillgelegt")]
)
def test_todays_default_does_not_pass_for_an_imported_choice(imported, choice, words):
    document = amend(imported, {"optionen.endschaft": choice})
    assert row(document, "Abwicklung nach Vertragsende")[0] == "laut Vertrag"
    assert words in row(document, "Abschnitt „Abwicklung nach Vertragsende“")[0]


def test_an_imported_contract_is_ended_and_handed_over_without_todays_terms(imported):
    letter = text(give_notice(imported, "2030-01-01"))
    assert "Ablauf des 30. Juni 2036" in letter
    assert "Vereinbart ist" not in letter
    assert "Wortlaut des Vertrags" not in text(hand_over(imported))
