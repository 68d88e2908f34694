"""The four network contracts. Expected amounts are worked out by hand from their price lists."""

import json
import re
from functools import cache

import pytest

from tests.contracts.options import declared_options
from tests.documents import W, docx_part, docx_text, element_text, pdf_pages, spaced
from tests.projects import EXAMPLES, copy_example, example, order, refusal
from vertragsgen import Project

SMALL, BIOGAS, MUNICIPAL, FINAL = NAMES = (
    "geringabnehmer",
    "vorvertrag-biogas",
    "vorvertrag-kommunal",
    "waermelieferung",
)
SECTION_STYLE, ANNEX_STYLE = "Heading1", "Anlagentitel"
DORMANT = {"optionen.anschluss": "ruhend"}
ADDRESS = {"strasse": "Hofweg 1", "plz": "34999", "ort": "Musterfurt"}
FIRM = {"kunde": {"firma": "Muster GmbH", "vertreter": "den Geschäftsführer Ole Muster", **ADDRESS}}
HEIRS = ("Ada", "Ben", "Cem")
OWNERS = {"kunde": {"personen": [{"vorname": n, "nachname": "Erbe"} for n in HEIRS], **ADDRESS}}

# One word of each heading that the type must have, in the order of the contract.
SECTIONS = {
    SMALL: "Präambel Gegenstand Vorbehalt Anschluss Eigentumsgrenze Grundstück Wärmeleistung "
    "Voraussetzungen Preise Preisänderung Messung Abrechnung Zahlung Laufzeit Rechtsnachfolge "
    "Zutritt Haftung Vertragsstrafe Widerruf Schluss",
    BIOGAS: "Präambel Zweck Abschluss Rücktritt Geltungsdauer Wärmelieferung Übergabestation "
    "Zutritt Anschlussarbeiten Wärmepreis Preisbindung Messung Abrechnung Zahlung Haftung "
    "Laufzeit Widerruf Schluss",
    MUNICIPAL: "Zweck Betriebsgesellschaft Entscheidung Rücktritt Wärmelieferung Wärmeleistung "
    "Übergabestation Grundstück Anschlusskosten Wärmepreis Preisbindung Messung Abrechnung "
    "Zahlung Haftung Laufzeit Widerruf Eigentümererklärung Schluss",
    FINAL: "Gegenstand Hausanschluss Übergabestation Wärmelieferung Wärmeleistung Anschlusskosten "
    "Wärmepreis Preisänderung Messung Abrechnung Zutritt Störungen Haftung Einstellung Laufzeit "
    "Rechtsnachfolge Vertragsende Widerruf Schluss",
}
CONSUMER_ANNEXES = "Widerrufsbelehrung Widerrufsformular Widerrufsfrist SEPA"
ANNEXES = {
    SMALL: f"Preisblatt Lageskizze AVBFernwärmeV Datenschutz {CONSUMER_ANNEXES}",
    BIOGAS: f"Preisblatt Preisindex AVBFernwärmeV Datenschutz {CONSUMER_ANNEXES}",
    MUNICIPAL: f"Preisblatt AVBFernwärmeV Datenschutz Einwilligung {CONSUMER_ANNEXES}",
    FINAL: f"Preisblatt AVBFernwärmeV Datenschutz {CONSUMER_ANNEXES}",
}
COMMON_OPTIONS = {"zahlung": ["lastschrift", "ueberweisung"], "abweichung_vereinbart": []}
OPTIONS = {
    SMALL: {"umstellung": []},
    BIOGAS: {
        "gebaeude": ["einfamilienhaus", "mehrfamilienhaus", "mehrfamilienhaus_einzelzaehler"],
        "anschlusszeitpunkt": ["netzbau", "nachtraeglich"],
        "nachtspeicher": [],
    },
    MUNICIPAL: {"anschluss": ["aktiv", "ruhend"]},
    FINAL: {
        "stationseigentum": ["lieferant", "kunde"],
        "endschaft": ["ausbau", "verbleib"],
        "umstellung": [],
    },
}


def built(name, changes=None, mode="reinschrift"):
    return example(name).assemble(order(name, changes), mode=mode)


def text(name, changes=None, mode="reinschrift"):
    return docx_text(built(name, changes, mode).docx())


@cache
def plain_text(name):
    return text(name)


def headings(contract, style):
    marks = docx_part(contract.docx()).iter(f"{W}pStyle")
    paragraphs = (mark.getparent().getparent() for mark in marks if mark.get(f"{W}val") == style)
    return [spaced(element_text(paragraph)) for paragraph in paragraphs]


def absent(phrases, printed):
    return [phrase for phrase in phrases.split("|") if phrase not in printed]


@pytest.mark.parametrize("name", NAMES)
def test_a_type_has_its_sections_and_annexes_in_order(name):
    contract = built(name)
    titles = iter(headings(contract, SECTION_STYLE))
    assert [w for w in SECTIONS[name].split() if not any(w in title for title in titles)] == []
    annexes = zip(ANNEXES[name].split(), headings(contract, ANNEX_STYLE), strict=True)
    assert [word for word, title in annexes if word not in title] == []


@pytest.mark.parametrize("name", NAMES)
def test_a_type_has_exactly_its_options(name):
    declared = {key: list(option.labels) for key, option in declared_options(name).items()}
    assert declared == COMMON_OPTIONS | OPTIONS[name]


@pytest.mark.parametrize("name", NAMES)
def test_every_type_states_its_term_and_the_statutory_notices(name):
    term = "zehn Jahre|fünf Jahre|neun Monaten|30. September 2037|31. Dezember 2036"
    notices = "§ 3 Abs. 1 AVB|§ 3 Abs. 2 AVB|§ 6 Abs. 5 AVB|§ 16 AVB|§ 4 FFVAV|zwei Wochen"
    assert absent(f"{term}|{notices}", plain_text(name)) == []


@pytest.mark.parametrize(
    ("name", "changes", "figures"),
    [
        (
            SMALL,
            {},
            "595,00 € brutto (500,00 € netto)|11,90 ct/kWh brutto|3.200 kWh|25 m|357,00 €/m|30 m²"
            "|380,80 € brutto (320,00 € netto)|70 °C|50 °C|Ende Februar|5 Prozentpunkten"
            "|1. Januar 2029|C.A.R.M.E.N.|1.547,00 €|1.249,50 €|2.000,00 €",
        ),
        (SMALL, {"objekt.wohnflaeche_m2": 121}, "2.500,00 €"),
        (SMALL, {"objekt.waermebedarf_kwh": 2600}, "975,80 € brutto (820,00 € netto)"),
        (SMALL, {"objekt.leistung_kw": None}, "Planer"),
        (
            BIOGAS,
            {},
            "19,99 € brutto|0,064 €/kWh brutto|15 m|100,00 €/m brutto|400,00 € brutto|25 m²"
            "|24 Monate|30. September 2029|479,76 €|drei Jahre|1. März 2031|117,4|Jahresmittel"
            "|30. September 2028",
        ),
        (BIOGAS, {"datum": "2027-04-15"}, "24 Monate|479,76 €"),
        (BIOGAS, {"datum": "2027-04-16"}, "zwölf Monate|spart dadurch 239,88 €"),
        (BIOGAS, {"optionen.gebaeude": "mehrfamilienhaus"}, "25,99 € brutto"),
        (
            BIOGAS,
            {"optionen.gebaeude": "mehrfamilienhaus_einzelzaehler", "objekt.zaehler": 4},
            "65,99 € brutto",
        ),
        (BIOGAS, {"optionen.anschlusszeitpunkt": "nachtraeglich"}, "250,00 €/m|4.625,00 € brutto"),
        (
            BIOGAS,
            {"optionen.nachtspeicher": "ja", "angaben.umruestzeit": "1 Monat"},
            "Heizkörper|einen Monat Zeit|31. Oktober 2027",
        ),
        (
            MUNICIPAL,
            {},
            "11.900,00 € brutto (10.000,00 € netto)|10 m|261,80 €/m brutto|13.078,10 €|44,03 €"
            "|15 kW|660,45 €|8,40 ct/kWh brutto|sechs Wochen|einem Monat|1,50 m|230 V, 50 Hz"
            "|70 °C|50 °C|alle drei Jahre zum 1. Januar|1. Januar 2031|3. Mai 2027|Bürgerbüro",
        ),
        (MUNICIPAL, {"objekt.leistung_kw": "20,1"}, "13.090,00 € brutto (11.000,00 € netto)"),
        (MUNICIPAL, {"objekt.leistung_kw": 45, "preise.hausanschluss": 14500}, "17.255,00 €"),
        (
            MUNICIPAL,
            DORMANT,
            "5.057,50 € brutto (4.250,00 € netto)|44,03 €/Monat brutto|zwei Jahre|vier Jahre"
            "|30. September 2029|1. Oktober 2029|30. September 2031|8,40 ct/kWh brutto"
            "|Wärmemarktindex",
        ),
        (FINAL, {}, "Messpreis|Emissionspreis|1.927,80 €|7.735,00 €|1.499,40 €|11.162,20 €"),
    ],
)
def test_the_text_gives_the_figures_and_dates(name, changes, figures):
    assert absent(figures, text(name, changes) if changes else plain_text(name)) == []


def test_only_a_single_family_house_has_months_without_grundpreis():
    assert "spart dadurch" not in text(BIOGAS, {"optionen.gebaeude": "mehrfamilienhaus"})


def test_a_dormant_connection_has_no_end_of_term_yet():
    assert "2037" not in text(MUNICIPAL, DORMANT)


def test_fifteen_years_need_the_customers_separate_consent():
    longer = {"laufzeit_jahre": 15}
    assert [finding.field for finding in refusal(built, BIOGAS, longer)] == ["laufzeit_jahre"]
    printed = text(BIOGAS, longer | {"optionen.abweichung_vereinbart": "ja"})
    assert absent("30. September 2042|Zustimmung zu Abweichungen", printed) == []


@pytest.mark.parametrize("name", NAMES)
def test_a_firm_gets_net_prices_first_and_a_venue_but_no_withdrawal(name):
    for_firm, for_consumer = text(name, FIRM), plain_text(name)
    assert re.search("brutto|netto", for_firm)[0] == "netto"
    assert re.search("brutto|netto", for_consumer)[0] == "brutto"
    assert absent("Widerrufsbelehrung|Kaufmann,|Ole Muster", for_firm) == ["Widerrufsbelehrung"]
    assert absent("Widerrufsbelehrung|Kaufmann,", for_consumer) == ["Kaufmann,"]


@pytest.mark.parametrize("name", NAMES)
def test_several_owners_are_all_named_and_jointly_liable(name):
    assert absent("|".join(("Gesamtschuldner", *HEIRS)), text(name, OWNERS)) == []


@pytest.mark.parametrize("name", NAMES)
def test_both_forms_have_the_same_sections_and_say_how_to_read_them(name):
    has_checkbox, blank = (built(name, mode=mode) for mode in ("angekreuzt", "blanko"))
    assert headings(has_checkbox, SECTION_STYLE) == headings(blank, SECTION_STYLE)
    printed = docx_text(blank.docx())
    assert "Mustermann" not in printed
    assert "Vordruck" in printed
    assert "Vordruck" not in plain_text(name)


@pytest.mark.parametrize("mode", ["reinschrift", "angekreuzt", "blanko"])
def test_the_data_sheet_fills_the_first_page_and_no_more(mode):
    first, second, *_ = pdf_pages(built(MUNICIPAL, mode=mode).pdf())
    assert absent("Datenblatt|Bisherige Heizung|kWh|Kommunalunternehmen|Planwerte", first) == []
    assert "Zweck des Vorvertrags" in second


@pytest.mark.parametrize(
    ("name", "changes", "kept", "dropped"),
    [
        (BIOGAS, {}, "Wiesenweg 4|239,88 €|0,064 €/kWh|400,00 €|24 Monate|479,76 €", "Messpreis"),
        (MUNICIPAL, {}, "Brunnengasse 7|792,54 €|8,40 ct/kWh|13.078,10 €", "Ruhender Anschluss"),
        (MUNICIPAL, DORMANT, "Ruhender Anschluss|5.057,50 €|30. September 2031", "2037"),
    ],
)
def test_a_final_contract_keeps_what_its_precontract_agreed(tmp_path, name, changes, kept, dropped):
    folder = copy_example(tmp_path, FINAL, {"ordner": ["akten"]})
    record = built(name, changes).record()
    (folder / "akten").mkdir()
    (folder / "akten/vorvertrag.json").write_bytes(record)
    dates = {"datum": "2027-06-01", "lieferbeginn": "2027-10-01"}
    final = {"vertragsnummer": "E-1", "vorvertrag": "akten/vorvertrag.json", **dates}
    printed = docx_text(Project.load(folder).assemble(final).docx())
    number = json.loads(record)["auftrag"]["vertragsnummer"]
    assert absent(f"Nr. {number} vom 15. Januar 2027|{kept}", printed) == []
    assert dropped not in printed


def test_the_standard_contract_has_no_warning_and_no_word_of_a_precontract():
    assert [f for f in built(FINAL).findings if f.level != "hinweis"] == []
    assert "Vorvertrag" not in plain_text(FINAL)


@pytest.mark.parametrize("name", NAMES)
def test_every_row_of_the_customer_list_is_accepted(cli, name):
    call = cli("check", EXAMPLES / name / "kunden.csv")
    assert call.code == 0, call.err


def test_no_two_examples_share_a_contract_number():
    rows = (EXAMPLES.joinpath(name, "kunden.csv").read_text("utf-8").splitlines() for name in NAMES)
    numbers = [row.partition(";")[0] for table in rows for row in table[1:]]
    numbers += (order(name)["vertragsnummer"] for name in NAMES)
    assert len(set(numbers)) == len(numbers)
