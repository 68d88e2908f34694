"""The ids of rules in release 0.1.0: each is still reported for its fault, or still accepted."""

from pathlib import Path

import pytest

from vertragsgen import Project

ACKNOWLEDGEABLE = """
    laufzeit verlaengerung kuendigungsfrist kuendigungsfrist-kurz abweichung-leer
    preisformel-elemente verordnung-fehlt widerruf-platzhalter widerruf-muster
    ratenzahlung-verbraucher umstellung-preisformel umstellung-kosten vollbenutzungsstunden
    buergschaft-laufzeit unterzeichner alternative-unerreichbar wert-ohne-text nicht-verwendet
    preis-fehlt anlage-ohne-verweis klausel-doppelt klausel-ungenutzt original-geaendert
    verweis-getippt nummer-getippt betrag-getippt steuersatz-getippt laufzeit-getippt
    absatz-verbunden wort-doppelt feld-ungenutzt preis-ungenutzt preisstand index-vorlaeufig
    index-veraltet vorvertrag-ausstieg vorvertrag-lieferbeginn briefkopf index-ungenutzt
    email-fehlt anschrift-zu-lang formular-rueckseite
"""
OWN_TYPE = "titel: Vertrag\nabschnitte: [probe]\n"
FAULTY_CLAUSE = (
    """---
titel: Probe
anlagen: [beilage]
optionen:
  art: {frage: Art?, eine_von: [kauf, miete, leihe]}
angaben:
  rest: {typ: text, frage: Rest, optional: true}
---
(1) Nach Ziffer 7.2 sind 50,00 € und 19 % Umsatzsteuer zu zahlen.

Der Vertrag hat eine Laufzeit von zehn Jahren, also {{ laufzeit_jahre }} Jahre.

{wahl art=kauf}Kauf{ende} {wahl art=miete}Miete{ende}

{wenn art=kauf und art=miete}Nie.{ende} Der Preis ist {{ preise.messpreis }}.

{{ klausel.messung }}

{{ klausel.messung }}

"""
    + 2 * (8 * "Dieser Satz stammt aus einer Word-Datei. " + "Ende.\n")
)


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text, encoding="utf-8")


def edit(name, old, new):
    text = Path(name).read_text(encoding="utf-8")
    assert old in text
    write(name, text.replace(old, new))


def use_own_type(clause):
    """Replace the project's contract type by one that has only this clause."""
    write("clauses/vertraege/eigener.yaml", OWN_TYPE)
    write("clauses/probe.md", clause)
    settings = Path("vertragsgen.yaml").read_text(encoding="utf-8").partition("vorgaben:")[0]
    settings = settings.replace("vertrag: geringabnehmer", "vertrag: eigener")
    write(
        "vertragsgen.yaml", f"{settings}vorgaben: {{lieferbeginn: 2027-10-01, laufzeit_jahre: 9}}"
    )


@pytest.fixture
def expect(cli):
    """A function that runs a command line and checks that it reports these ids, among others."""

    def call(ids, line, *assignments):
        flags = [f"--set={assignment}" for assignment in assignments]
        findings = cli(*line.split(), *flags, "--json").json["befunde"]
        assert set(ids.split()) - {finding["regel"] for finding in findings} == set(), findings

    return call


def test_every_id_can_still_be_acknowledged(projects):
    reasons = "".join(f"  {name}: Besprochen.\n" for name in ACKNOWLEDGEABLE.split())
    edit("vertragsgen.yaml", "vorgaben:", f"hingenommen:\n{reasons}vorgaben:")
    levels = {f.rule: f.level for f in Project.load(".").assemble("auftrag.yaml").findings}
    assert levels["preisformel-elemente"] == "hinweis"
    assert "verordnung-fehlt" not in levels


@pytest.mark.parametrize(
    ("ids", "project", "assignments"),
    [
        (
            "laufzeit verlaengerung kuendigungsfrist daten-reihenfolge vollbenutzungsstunden",
            "geringabnehmer",
            "laufzeit_jahre=11 verlaengerung_jahre=6 kuendigungsfrist_monate=10 datum=2028-01-01 "
            "objekt.leistung_kw=600",
        ),
        (
            "kuendigungsfrist-kurz preisformel-elemente verordnung-fehlt widerruf-muster "
            "unterzeichner feld-ungenutzt",
            "geringabnehmer",
            "kuendigungsfrist_monate=3 kunde.personen= kunde.nachname=Muster",
        ),
        (
            "abweichung-leer umstellung-mindestabnahme umstellung-preisformel umstellung-kosten",
            "geringabnehmer",
            "optionen.abweichung_vereinbart=ja optionen.umstellung=ja angaben.brennstoffpreis=1",
        ),
        (
            "baukostenzuschuss-anteil zahlungsfrist vertragsstrafe",
            "waermelieferung",
            "angaben.verteilungskosten=100 angaben.zahlungsfrist=3\xa0Tage "
            "optionen.vertragsstrafe=ja angaben.vertragsstrafe_faktor=3",
        ),
        (
            "grundbuch buergschaft-laufzeit",
            "contracting",
            "angaben.grundstuecke.1.blatt=folgt laufzeit_jahre=5",
        ),
        (
            "ratenzahlung-verbraucher",
            "contracting",
            "kunde.verbraucher=ja optionen.anschlusskostenbeitrag=raten angaben.zinssatz=4 "
            "angaben.ratenzahl=24",
        ),
        ("preis-ungenutzt", "contracting", "optionen.anschlusskostenbeitrag=keiner"),
        ("preisstand", "waermelieferung", "lieferbeginn=2045-01-01"),
        (
            "iban plz feld-unbekannt wert-ungueltig feld-fehlt",
            "geringabnehmer",
            "kunde.iban=DE00 kunde.plz=1 farbe=rot datum=bald vertragsnummer=",
        ),
    ],
)
def test_ids_for_an_order(expect, ids, project, assignments):
    expect(ids, f"check ../{project}/auftrag.yaml", *assignments.split(" "))


@pytest.mark.parametrize(
    ("ids", "file", "old", "new"),
    [
        ("glaeubiger-id", "vertragsgen.yaml", "DE98ZZZ", "DE97ZZZ"),
        ("widerruf-kontakt", "vertragsgen.yaml", "telefon:", "# telefon:"),
        ("hinnahme-ungueltig", "vertragsgen.yaml", "ordner:", "hingenommen: {plz: Egal}\nordner:"),
        ("briefkopf", "vertragsgen.yaml", "logo: logo.png", "fusszeile: [[a, b, c, d, e, f]]"),
        ("faktor-unvollstaendig", "tarif.yaml", "basiswert: 125.0", ""),
        ("formel-basispreis", "tarif.yaml", "0,8 *", "0,7 *"),
        (
            "baukostenzuschuss-getrennt",
            "tarif.yaml",
            "name: Genossenschaftsanteile",
            "name: Baukostenzuschuss und Hausanschluss",
        ),
    ],
)
def test_ids_for_a_project(expect, ids, file, old, new):
    edit(file, old, new)
    expect(ids, "check auftrag.yaml")


def test_ids_for_index_values(expect):
    write("vpi.csv", "reihe;periode;wert;vorlaeufig\nvpi;2028;250;ja\n")
    write("fremd.csv", "reihe;periode;wert\nkupfer;2028;250\n")
    line = "prices --on 2029-01-01"
    expect(
        "index-vorlaeufig index-ungenutzt", f"{line} auftrag.yaml --index vpi.csv --index fremd.csv"
    )
    write("strom.csv", "reihe;periode;wert\nstrom;2020-01;28\n")
    expect("index-veraltet", f"{line} ../contracting/auftrag.yaml --index strom.csv")


def test_ids_after_a_precontract(expect, projects):
    record = projects / "vorvertrag-biogas/akten/VVB-2027-0001.json"
    record.rename(projects / "waermelieferung/akte.json")
    line = "check ../waermelieferung/auftrag.yaml"
    expect("vorvertrag-ausstieg", line, "vorvertrag=akte.json", "lieferbeginn=2033-01-01")
    expect("vorvertrag-lieferbeginn", line, "vorvertrag=akte.json", "lieferbeginn=2028-01-01")


def test_ids_for_what_a_contract_type_lacks(expect):
    options = "{umstellung: {frage: Umstellung}, abweichung_vereinbart: {frage: Abweichung}}"
    use_own_type(f"---\ntitel: Probe\noptionen: {options}\n---\nText.\n")
    expect(
        "abweichung-erklaerung widerruf-fehlt umstellung-angaben sondervereinbarung-fehlt",
        "check auftrag.yaml",
        *("optionen.umstellung=ja", "optionen.abweichung_vereinbart=ja", "angaben="),
        "sondervereinbarungen=Text",
    )


def test_id_for_an_unfinished_official_model(expect):
    front = "titel: Widerruf\nzweck: widerruf\namtliches_muster: true"
    write("clauses/widerrufsbelehrung.md", f"---\n{front}\n---\nSchreiben Sie an [Name].\n")
    expect("widerruf-platzhalter", "check auftrag.yaml")


def test_ids_for_doubtful_wording(expect):
    use_own_type(FAULTY_CLAUSE)
    write("clauses/beilage.md", "---\ntitel: Beilage\n---\nText.\n")
    write("clauses/vergessen.md", "---\ntitel: Vergessen\n---\nText.\n")
    write("clauses/messung.md", "---\nkopie_von: abcdefabcdefabcd\n---\nText.\n")
    expect(
        "wert-ohne-text alternative-unerreichbar nicht-verwendet preis-fehlt anlage-ohne-verweis "
        "klausel-doppelt klausel-ungenutzt original-geaendert verweis-getippt nummer-getippt "
        "wort-doppelt betrag-getippt steuersatz-getippt laufzeit-getippt absatz-verbunden",
        "check",
    )


@pytest.mark.parametrize(
    ("rule", "text"),
    [
        ("syntax", "{wenn firma}Offen."),
        ("kreis", "{{ klausel.probe }}"),
        pytest.param("grenze", "Wort " * 200_000, id="grenze"),
        ("klausel-unbekannt", "{{ klausel.fehlt }}"),
        ("option-unbekannt", "{wenn farbe=rot}Rot.{ende}"),
        ("wert-unbekannt", "{{ kunde.farbe }}"),
        ("baustein-unbekannt", "{{ baustein.fehlt }}"),
        ("wert-passt-nicht", "{{ kunde.ort | worte }}"),
        ("verweis-ins-leere", "Siehe [[probe.fehlt]]."),
    ],
)
def test_ids_for_broken_wording(expect, rule, text):
    use_own_type(f"---\ntitel: Probe\n---\n{text}\n")
    expect(rule, "check")


def test_id_for_an_option_that_two_clauses_declare(expect):
    write("clauses/messung.md", "---\noptionen: {zahlung: {frage: Zahlung}}\n---\nText.\n")
    expect("doppelt-erklaert", "check")


def test_ids_for_files(expect):
    for suffix in ("docx", "pdf", "json"):
        write(f"output/GA-2027-0001.{suffix}", "An earlier contract")
    expect("datei-veraltet", "build auftrag.yaml --format docx --force")
    edit("tarif.yaml", "grundpreis:", "festpreis:")
    expect("word-vorlage", "check auftrag.yaml --template brief.docx")


def test_ids_for_sending(expect):
    street = "kunde.strasse=" + "Sehr lange Straße " * 5
    line = "batch liste.csv --document preisanpassung --on 2029-01-01 --print --email --jobs 1"
    expect("email-fehlt anschrift-zu-lang", line, street, "kunde.email=")


def test_ids_for_numbers(expect):
    line = "batch ../eigen/kunden.csv --out ../eigen/versand --template brief.docx --jobs 1"
    edit("../eigen/kunden.csv", "Ahornstraße 3", "Ahornstraße 3a")
    expect("nummer-behalten", line)
    edit("../eigen/kunden.csv", "Datum;", "Vertragsnummer;Datum;")
    edit(
        "../eigen/kunden.csv", "15.01.2027;01.10.2027;Herr", "E-2027-002;15.01.2027;01.10.2027;Herr"
    )
    edit("../eigen/kunden.csv", "\n15.01.2027", "\nX-1;15.01.2027")
    expect("nummer-vergeben", line)


def test_ids_for_a_list(expect):
    edit("liste.csv", "GA-2", "GA-1")
    expect("nummer-doppelt", "check liste.csv", "kunde.plz=37999")
    edit("liste.csv", "objekt.leitung_m", "objekt.leitunk_m")
    expect("spalte-unbekannt", "check liste.csv")


def test_ids_for_a_call(expect, monkeypatch):
    expect("preis-unveraendert", "check auftrag.yaml --document preisanpassung --on 2029-02-01")
    monkeypatch.chdir("..")
    expect("projekt-fehlt", "schema")
    expect("vertragsart-unbekannt", "options fehlt")
    expect("aufruf", "init neu --example fehlt")
