"""The contracting example, read from the finished files."""

import re
from decimal import ROUND_HALF_UP, Decimal
from functools import cache

import pytest

from tests.documents import docx_text, pdf_text
from tests.projects import EXAMPLES, example, order

SECTIONS = [
    "Präambel",
    "Vertragsgegenstand und Laufzeit",
    "Umfang der Wärmelieferung",
    "Versorgungsanlage und Eigentum",
    "Verbleib der Versorgungsanlage bei Vertragsende (Endschaft)",
    "Betriebsräume und bauliche Leistungen",
    "Dienstbarkeit",
    "Anschlusskostenbeitrag",
    "Preise",
    "Preisanpassung",
    "Messung, Abrechnung und Zahlung",
    "Störungen, Ersatzversorgung und Vertragsstrafe",
    "Haftung und Versicherung",
    "Zutritt",
    "Änderung der Verhältnisse und außerordentliche Kündigung",
    "Schlussbestimmungen",
]
ANNEXES = [
    "Technische Anforderungen",
    "Bauliche Zuständigkeiten",
    "Eigentumsgrenzen, Übergabe- und Messstellen",
    "Eintragungsbewilligung",
    "Preisblatt",
    "AVBFernwärmeV",
    "Ausschreibung",
]
# Per option and value, words that stand in the contract with this value and with no other.
OPTIONS = {
    "versorgung": {
        "raumheizung": ["Raumheizung", "Heizkurve", "Heizperiode"],
        "trinkwasser": ["Trinkwasser", "Warmwasser"],
    },
    "beheizung": {"heizperiode": ["Heizperiode"], "ganzjaehrig": ["Juni bis August"]},
    "anlage_auf_grundstueck": {
        "ja": ["Schlüsselkasten"],
        "nein": ["Heizzentrale Am Heizwerk 4"],
    },
    "ausschreibung": {"ja": ["Ausschreibung", "14. September 2026"], "nein": []},
    "endschaft": {
        "ausbau": ["baut der Wärmelieferant die Versorgungsanlage aus"],
        "bauteile": ["„Verbleib“", "Unterhalt Endschaft"],
    },
    "raeume": {"unentgeltlich": ["unentgeltlich überlassen"], "miete": ["Miete von 120,00 €"]},
    "mietvertrag": {
        "ja": ["einen gesonderten Mietvertrag"],
        "nein": ["Mietvertrag wird nicht geschlossen"],
    },
    "dienstbarkeit": {
        "ja": ["Eintragungsbewilligung", "§ 1090 BGB", "Leitungsrecht"],
        "nein": ["Dienstbarkeit wird nicht bestellt"],
    },
    "eigentumsart": {
        "alleineigentum": ["Alleineigentum"],
        "miteigentum": ["Miteigentum", "Die Eigentümer bestellen", "Weitere Eigentümer"],
        "erbbaurecht": ["Erbbaurecht", "Erbbaugrundbuch"],
    },
    "anschlusskostenbeitrag": {
        "keiner": ["keinen Anschlusskostenbeitrag", "wird nicht erhoben"],
        "einmalzahlung": ["Bürgschaftsurkunde", "Abbauplan", "einmalig 48.000,00 €"],
        "raten": ["Monatsraten", "Bürgschaft wird nicht gestellt"],
    },
    "buergschaft_erstes_anfordern": {"ja": ["Anfordern"], "nein": ["Nachweis des Anspruchs"]},
    "buergschaft_abbau": {"zehntel": ["ein Zehntel"], "fuenfzehntel": ["ein Fünfzehntel"]},
    "erstbefuellung": {
        "kunde": ["(Erstbefüllung) trägt der Kunde."],
        "lieferant": ["(Erstbefüllung) trägt der Wärmelieferant."],
    },
    "mietabtretung": {"ja": ["Mietforderungen", "acht Wochen mit einer Zahlung"], "nein": []},
    "versicherung": {
        "gebaeudeversicherung": ["Ansprüche gegen den Versicherer"],
        "lieferant": ["versichert die Versorgungsanlage"],
    },
    "maschinenbruch": {"ja": ["Maschinenbruch"], "nein": []},
}
SHARED_OPTIONS = {
    "zahlung": {"lastschrift": ["SEPA-Lastschriftmandat"], "ueberweisung": ["überweist"]},
    "umstellung": {"ja": ["Kostenvergleich", "WärmeLV"], "nein": []},
    "abweichung_vereinbart": {"ja": ["Zustimmung zu Abweichungen"], "nein": []},
}
ALL_OPTIONS = OPTIONS | SHARED_OPTIONS
VALUES = [(option, value) for option, values in ALL_OPTIONS.items() for value in values]
HOME = {"strasse": "Musterweg 1", "plz": "12345", "ort": "Musterstadt"}
ERIKA = {"anrede": "Frau", "vorname": "Erika", "nachname": "Mustermann"}
MAX = {"anrede": "Herr", "vorname": "Max", "nachname": "Mustermann"}


def contract(changes=None, mode="reinschrift"):
    return example().assemble(order(changes=changes), mode=mode)


def text_of(changes=None, mode="reinschrift"):
    return docx_text(contract(changes, mode).docx())


@cache
def text_with(option, value):
    return text_of({f"optionen.{option}": [value] if option == "versorgung" else value})


def missing(words, text):
    return [word for word in words if word not in text]


def euro(amount):
    return f"{amount:,.2f} €".translate(str.maketrans(",.", ".,"))


def cents(amount):
    return amount.quantize(Decimal("0.01"), ROUND_HALF_UP)


@pytest.fixture(scope="module")
def pdf():
    return pdf_text(contract({"optionen.ausschreibung": "ja"}).pdf())


def test_sixteen_sections_are_numbered_from_zero(pdf):
    assert len(SECTIONS) == 16
    assert not missing([f"{n} {title} {n}.1 " for n, title in enumerate(SECTIONS)], pdf)
    assert " 16.1 " not in pdf


def test_its_seven_annexes_come_first_and_in_order(pdf):
    assert " ".join(f"Anhang {n} {title}" for n, title in enumerate(ANNEXES, 1)) in pdf


def test_it_has_sixteen_options_beside_the_shared_ones(cli):
    call = cli("--project", EXAMPLES / "contracting", "--json", "options")
    assert len(OPTIONS) == 16
    assert set(call.json["optionen"]) == set(ALL_OPTIONS)


@pytest.mark.parametrize("kind", ["docx", "pdf"])
def test_the_figures_of_the_example_are_printed(kind, pdf):
    figures = [
        "8.220,00 € netto (9.781,80 € brutto)",
        "27.624,00 € netto (32.872,56 € brutto)",
        "Abschlag beträgt 2.739,38 €",
        "48.000,00 € (in Worten: achtundvierzigtausend Euro)",
        "(§ 9 AVBFernwärmeV) 30.000,00 € netto",
        "(§ 10 AVBFernwärmeV) 18.000,00 € netto",
        "1/52",
        "158,08 €",
        "am 15. Januar 2027 in Kraft",
        "beginnt am 1. Oktober 2027",
        "ist der 30. September 2037",
        "spätestens am 31. Dezember 2036",
        "jährlich zum 1. Januar angepasst, erstmals zum 1. Januar 2028",
        "1. Juli und 1. Oktober angepasst, erstmals zum 1. Januar 2028",
    ]
    assert not missing(figures, pdf if kind == "pdf" else text_of())


def test_the_formula_legend_stands_once():
    assert text_of().count("Wärmemarktindex") == 1


@pytest.mark.parametrize(("value", "steps"), [("zehntel", 10), ("fuenfzehntel", 15)])
def test_the_buergschaft_falls_each_year_to_zero(value, steps):
    step = 48_000 // steps
    rows = [
        f"1. Oktober {2027 + year} {euro(step)} {euro(48_000 - year * step)}"
        for year in range(1, steps + 1)
    ]
    assert not missing(rows, text_with("buergschaft_abbau", value))


def test_instalments_are_the_annuity_and_the_last_settles_the_rest():
    debt, monthly = Decimal(48_000), Decimal("0.045") / 12
    rate = cents(debt * monthly / (1 - (1 + monthly) ** -120))
    for _ in range(119):
        debt += cents(debt * monthly) - rate
    last = debt + cents(debt * monthly)
    figures = [
        "Zahl der Monatsraten 120",
        f"Monatsrate {euro(rate)} netto",
        f"Letzte Rate {euro(last)} netto",
        f"Summe aller Raten {euro(119 * rate + last)} netto",
        "ersten Rate 31. Oktober 2027",
        "letzten Rate 30. September 2037",
    ]
    assert not missing(figures, text_with("anschlusskostenbeitrag", "raten"))


@pytest.mark.parametrize(("option", "value"), VALUES)
def test_a_value_brings_its_text_and_leaves_none_of_the_others(option, value):
    text = text_with(option, value)
    for other, words in ALL_OPTIONS[option].items():
        assert missing(words, text) == ([] if other == value else words)
    assert not re.findall(r".{20} [.,;)] .{20}", text)


@pytest.mark.parametrize("mode", ["angekreuzt", "blanko"])
def test_a_form_holds_every_alternative_and_explains_its_boxes(mode):
    text = text_of(mode=mode)
    words = ["Kästchen", "Heizperiode", "Juni bis August", "Erbbaurecht", "ein Fünfzehntel"]
    assert not missing([*words, "Monatsraten", "Mietforderungen", *ANNEXES], text)
    assert ("☒" in text) == ("Beispielhöhe" in text) == (mode == "angekreuzt")


def test_a_period_of_one_is_declined():
    periods = ["beitrag_zahlungsfrist", "zahlungsfrist", "schlussrechnung_zahlungsfrist"]
    text = text_of({f"angaben.{name}": "1 Monat" for name in periods})
    assert text.count("einen Monat nach Zugang") == 4
    assert "ein Monat" not in text


def test_a_consumer_gets_gross_prices_and_withdrawal_but_no_venue():
    consumer, firm = text_of({"kunde": ERIKA | HOME}), text_of()
    words = [
        "57.120,00 € (in Worten: siebenundfünfzigtausendeinhundertzwanzig Euro)",
        "9.781,80 € brutto (8.220,00 € netto)",
        "Widerrufsbelehrung",
        "Widerrufsformular",
        "Verbraucherschlichtungsstelle",
    ]
    assert not missing(words, consumer)
    assert missing(words, firm) == words
    assert "Gerichtsstand der Sitz" in firm
    assert "Gerichtsstand der Sitz" not in consumer


def test_a_couple_is_jointly_liable_and_grants_in_the_plural():
    changes = {"kunde": {"personen": [ERIKA, MAX], **HOME}, "optionen.eigentumsart": "miteigentum"}
    couple = text_of(changes)
    words = ["Gesamtschuldner", "Die Eigentümer bewilligen", "Wir widerrufen"]
    assert not missing(words, couple)
    assert "Weitere Eigentümer" not in couple
    assert missing(words, text_of({"kunde": ERIKA | HOME})) == words


def test_the_cost_comparison_follows_the_waermelv():
    before = 262_500 * Decimal("0.119") + 2_400
    fixed = cents(Decimal("9781.80") * Decimal("0.98"))
    used = cents(262_500 * Decimal("0.8") * Decimal("0.10996") * Decimal("0.97"))
    figures = [
        "je Monat 685,00 € netto (815,15 € brutto)",
        "9,24 ct/kWh netto (10,996 ct/kWh brutto)",
        f"Eigenversorgung, brutto {euro(before)}",
        f"Wärmelieferung, brutto {euro(fixed + used)}",
    ]
    assert not missing(figures, text_with("umstellung", "ja"))


def test_every_row_of_the_customer_list_builds(cli, tmp_path):
    table = EXAMPLES / "contracting" / "kunden.csv"
    call = cli("batch", table, "--out", tmp_path, "--format", "docx", "--jobs", "1")
    assert call.code == 0, call.err
    assert len(list(tmp_path.rglob("WLV-2027-010?.docx"))) == 5
