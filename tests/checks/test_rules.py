"""Each rule with a case just inside its limit and one just outside."""

import re

import pytest

from tests.checks.cases import (
    AGREED,
    COMPARISON,
    CONSUMER,
    CONTACT,
    CONTRIBUTION,
    CONVERTING,
    COUPLE,
    EASEMENT,
    LAYOUT,
    LONG,
    MINIMUM_TAKE,
    OFFICIAL,
    Case,
    form,
    formula,
    notice,
    one_off,
)
from tests.clause_library.scratch import TARIFF, clause, draft, lines
from tests.projects import ROOT
from vertragsgen.checks.acknowledgements import acknowledgeable_rules
from vertragsgen.checks.rules import RULES


def field(name, passing, failing, beside=None, **rest):
    return tuple(Case((beside or {}) | {name: value}, **rest) for value in (passing, failing))


def sheet(text):
    return [{"flur": "7", "blatt": text}]


def saying(text, tariff):
    return Case(clauses={"haupt": clause(text)}, tariff=tariff)


def summing(*more):
    parts = ", ".join(("hausanschluss", *more))
    return f"{REBATE}  anschlusskostenbeitrag: {{name: Beitrag, summe_aus: [{parts}]}}\n"


ELEVEN = f"{TARIFF}abschlaege: 11\n"
REBATE = one_off("hausanschluss", "Anschluss")
REBATE += "  rabatt: {name: Rabatt, einheit: €, netto: 100, nachlass: ja}\n"
SHARES = f"{TARIFF}  anteile: {{name: Anteile, einheit: €, netto: 500, rueckzahlbar: ja}}\n"
TOTAL = "{{ preise.anschlusskostenbeitrag }} {{ preise.hausanschluss }} {{ preise.rabatt }}"
AGREEMENT = {"sondervereinbarungen": ["Der Tank wird entsorgt."]}
AVB = "AVBFernwärmeV"
COOPERATIVE = {"haupt": clause("Wir sind eine Genossenschaft.", "rechtsform: [eG, Genossenschaft]")}


def undecided(changes):
    """A case in which neither the project nor the order says whether the customer is a consumer."""
    return Case({"kunde.firma": None} | changes, settings={"vorgaben.kunde": None})


FIXTURES = [
    *(
        (
            "rechtsform",
            "warnung",
            None,
            *(Case(clauses=COOPERATIVE, settings={"lieferant.firma": name}) for name in names),
        )
        for names in (
            ("Probewärme eG", "Probewärme GmbH"),
            ("Probewärme e. G. i. G.", "Wärme am Weg"),
            ("Energiegenossenschaft Probe", "Probe EGmbH"),
        )
    ),
    ("laufzeit", "fehler", f"§ 32 Abs. 1 {AVB}", *field("laufzeit_jahre", 10, 11)),
    ("laufzeit", "warnung", f"§ 32 Abs. 1 {AVB}", *field("laufzeit_jahre", 10, 15, AGREED)),
    ("verlaengerung", "fehler", "§ 32", *field("verlaengerung_jahre", 5, 6)),
    ("verlaengerung", "warnung", "§ 32", *field("verlaengerung_jahre", 1, 6, AGREED)),
    ("kuendigungsfrist", "fehler", "§ 32", *field("kuendigungsfrist_monate", 9, 10)),
    ("kuendigungsfrist", "warnung", "§ 32", *field("kuendigungsfrist_monate", 8, 10, AGREED)),
    ("kuendigungsfrist-kurz", "warnung", "§ 32", *field("kuendigungsfrist_monate", 9, 8)),
    (
        "abweichung-erklaerung",
        "fehler",
        "§ 1 Abs. 3",
        Case(LONG),
        Case(LONG, layout=f"{LAYOUT}\nohne: [zustimmung]"),
    ),
    ("abweichung-leer", "warnung", "§ 1 Abs. 3", Case(LONG), Case(AGREED)),
    (
        "preisformel-elemente",
        "warnung",
        "§ 24 Abs. 4",
        Case(tariff=formula("markt")),
        Case(tariff=formula("kosten")),
    ),
    (
        "baukostenzuschuss-anteil",
        "fehler",
        "§ 9 Abs. 1",
        *field("angaben.netzkosten", "10000", "9999,99", tariff=CONTRIBUTION),
    ),
    (
        "baukostenzuschuss-anteil",
        "fehler",
        "§ 9 Abs. 1",
        *field("angaben.netzkosten", None, "0", tariff=CONTRIBUTION),
    ),
    (
        "baukostenzuschuss-getrennt",
        "fehler",
        "§ 9 Abs. 5",
        Case(tariff=one_off("anschluss", "Hausanschluss ohne Baukostenzuschuss")),
        Case(tariff=one_off("anschluss", "Hausanschluß inkl. BKZ")),
    ),
    (
        "baukostenzuschuss-getrennt",
        "fehler",
        "§ 9 Abs. 5",
        Case(tariff=one_off("baukostenzuschuss", "Baukostenzuschuss je Hausanschluss")),
        Case(tariff=one_off("anschlusskostenbeitrag", "Beitrag")),
    ),
    ("zahlungsfrist", "fehler", "§ 27", *field("angaben.zahlungsziel", "14 Tage", "13 Tage")),
    ("zahlungsfrist", "fehler", "§ 27", *field("angaben.zahlungsziel", "2 Wochen", "1 Woche")),
    # Twelve working days from a Monday end on the thirteenth day.
    (
        "zahlungsfrist",
        "fehler",
        "§ 27",
        *field("angaben.zahlungsziel", "13 Werktage", "12 Werktage"),
    ),
    ("vertragsstrafe", "fehler", "§ 23", *field("angaben.faktor", "2", "2,01")),
    (
        "verordnung-fehlt",
        "hinweis",
        "§ 2 Abs. 3",
        Case(settings={"avbfernwaermev": "avb.pdf"}),
        Case(),
    ),
    *(
        (
            "widerruf-fehlt",
            "fehler",
            "312g",
            Case(layout=f"{LAYOUT}\nohne: [{name}]"),
            Case(CONSUMER, layout=f"{LAYOUT}\nohne: [{name}]"),
        )
        for name in ("belehrung", "vordruck")
    ),
    *(
        (
            "widerruf-kontakt",
            "fehler",
            "246a",
            Case(settings={f"lieferant.{name}": None}),
            Case(CONSUMER, settings={f"lieferant.{name}": None}),
        )
        for name in ("telefon", "email")
    ),
    (
        "widerruf-kontakt",
        "fehler",
        "246a",
        Case(CONSUMER, {"belehrung": notice("Am Kessel 1, 01234 0000-1, {{ lieferant.email }}")}),
        Case(CONSUMER, {"belehrung": notice("Am Kessel 1, {{ lieferant.email }}")}),
    ),
    (
        "widerruf-platzhalter",
        "warnung",
        "246a",
        Case(CONSUMER, {"belehrung": notice(more=OFFICIAL)}),
        Case(CONSUMER, {"belehrung": notice(f"{CONTACT} ab dem Tag [1].", OFFICIAL)}),
    ),
    (
        "widerruf-muster",
        "hinweis",
        "246a",
        Case(CONSUMER, {"belehrung": notice(more=OFFICIAL), "vordruck": form(OFFICIAL)}),
        Case(CONSUMER, {"belehrung": notice(more=OFFICIAL)}),
    ),
    ("widerruf-muster", "hinweis", "246a", Case(), Case(CONSUMER)),
    (
        "ratenzahlung-verbraucher",
        "warnung",
        "§ 506 BGB",
        *field("angaben.zins", "0", "0,5", CONSUMER | {"optionen.raten": "ja"}),
    ),
    (
        "ratenzahlung-verbraucher",
        "warnung",
        "§ 506 BGB",
        Case({"optionen.raten": "ja", "angaben.zins": "4"}),
        Case(CONSUMER | {"optionen.raten": "ja", "angaben.zins": "4"}),
    ),
    (
        "umstellung-angaben",
        "fehler",
        "WärmeLV",
        Case(CONVERTING),
        Case(CONVERTING, layout=f"{LAYOUT}\nohne: [vergleich]"),
    ),
    (
        "umstellung-angaben",
        "fehler",
        "WärmeLV",
        Case(CONVERTING),
        Case(CONVERTING, {"vergleich": COMPARISON.replace(".monatlich", "")}),
    ),
    (
        "umstellung-mindestabnahme",
        "fehler",
        "§ 2 Abs. 3 WärmeLV",
        *field("optionen.umstellung", "nein", "ja", tariff=MINIMUM_TAKE),
    ),
    (
        "umstellung-preisformel",
        "warnung",
        "§ 3 WärmeLV",
        *field("optionen.umstellung", "nein", "ja", tariff=formula("kosten")),
    ),
    # (600 € + 18,000 kWh × 10 ct) × 1.19 = 2,856.00 €
    (
        "umstellung-kosten",
        "warnung",
        "§ 556c",
        *field("angaben.bisher", "2856,00", "2855,99", CONVERTING),
    ),
    ("daten-reihenfolge", "fehler", None, *field("lieferbeginn", "2027-01-15", "2027-01-14")),
    (
        "daten-reihenfolge",
        "fehler",
        None,
        *field("kunde.geburtsdatum", "1970-01-01", "2070-01-01", CONSUMER),
    ),
    (
        "daten-reihenfolge",
        "fehler",
        None,
        *field("angaben.erste_rate", "2027-01-15", "2027-01-14", {"optionen.raten": "ja"}),
    ),
    (
        "daten-reihenfolge",
        "fehler",
        None,
        *field("kuendigungsfrist_monate", 11, 12, AGREED | {"laufzeit_jahre": 1}),
    ),
    ("vollbenutzungsstunden", "warnung", None, *field("objekt.waermebedarf_kwh", 5000, 4999)),
    ("vollbenutzungsstunden", "warnung", None, *field("objekt.waermebedarf_kwh", 40000, 40001)),
    (
        "buergschaft-laufzeit",
        "warnung",
        None,
        *field("angaben.schritte", 10, 11, {"optionen.buergschaft": "ja"}),
    ),
    ("grundbuch", "fehler", "§ 28 GBO", Case(), Case(EASEMENT)),
    *(
        (
            "grundbuch",
            "fehler",
            "§ 28 GBO",
            *field("angaben.grundstuecke", sheet("3456 A"), sheet(text), EASEMENT),
        )
        for text in (None, "folgt")
    ),
    (
        "unterzeichner",
        "warnung",
        None,
        Case(CONSUMER),
        Case(COUPLE),
    ),
    *(
        (
            "partei-unklar",
            "warnung",
            "§ 13 BGB",
            undecided(doubtful | {"kunde.verbraucher": "nein"}),
            undecided(doubtful),
        )
        for doubtful in (
            {"kunde.firma": "Maria Müller"},
            {"kunde.firma": "Müller", "kunde.nachname": "Müller"},
            {"kunde.firma": "WEG Ringstraße 5"},
            {"kunde.firma": "Lindenhof", "kunde.anrede": "Eheleute"},
            {"kunde.nachname": "Korn GmbH"},
            {"kunde.nachname": "Gemeinde Eichtal"},
        )
    ),
    (
        "partei-unklar",
        "warnung",
        "§ 13 BGB",
        undecided({"kunde.firma": "Grüne Welle", "kunde.vertreter": "Eva Roth"}),
        undecided({"kunde.firma": "Eva Roth", "kunde.vertreter": "Eva Roth"}),
    ),
    *(
        (
            "email-ungueltig",
            "warnung",
            None,
            Case({"kunde.email": "max.muster@mein-haus.example"}),
            Case({"kunde.email": address}),
        )
        for address in (
            *("max..muster@example.org", "max.@example.org", ".max@example.org"),
            *("max@muster-.example", "max@mein_haus.example"),
        )
    ),
    *(
        ("vorname-fehlt", "warnung", None, Case(CONSUMER | named), Case(CONSUMER | unnamed))
        for named, unnamed in (
            ({"kunde.vorname": "Eva"}, {"kunde.anrede": "Frau"}),
            ({"kunde.nachname": "Eva Muster"}, {"kunde.nachname": "von der Au"}),
        )
    ),
    *(
        ("name-unklar", "warnung", None, Case(CONSUMER), Case(CONSUMER | unclear))
        for unclear in (
            {"kunde.nachname": "Muster, Eva"},
            {"kunde.vorname": "Eva", "kunde.nachname": "Eva Muster"},
        )
    ),
    *(
        (
            "sondervereinbarung-fehlt",
            "fehler",
            None,
            Case(AGREEMENT, {"haupt": clause("{{ baustein.sondervereinbarungen }}")}),
            Case(AGREEMENT, {"haupt": clause(text)}),
        )
        for text in ("Text.", "::: wenn verbraucher\n{{ baustein.sondervereinbarungen }}\n:::")
    ),
    *(
        ("abschlag-wortlaut", "fehler", None, saying(true, ELEVEN), saying(false, ELEVEN))
        for true, false in (
            ("Er zahlt elf monatliche Abschläge.", "Er zahlt monatliche Abschläge."),
            ("{{ abschlag.anzahl }} monatliche Abschläge", "Ein Abschlag ist ein Zwölftel."),
            ("Die Miete ist monatlich fällig.", "Abschläge sind monatlich fällig."),
        )
    ),
    *(
        (
            "preisregel-fehlt",
            level,
            None,
            saying("{{ preise.rabatt.abzug }}", REBATE),
            saying(text, REBATE),
        )
        for level, text in (("warnung", "{{ baustein.preistabelle }}"), ("fehler", "Text."))
    ),
    *(
        ("beitrag-nachlass", "fehler", None, saying(TOTAL, summing("rabatt")), failing)
        for failing in (
            saying(TOTAL, summing()),
            saying(TOTAL.replace("preise.rabatt", "preisregeln.nachlaesse"), summing("rabatt")),
        )
    ),
    (
        "rueckzahlbar-wortlaut",
        "fehler",
        None,
        saying("Außerdem {{ preise.anteile }}.", SHARES),
        saying("Kosten einschließlich der Anteile von {{ preise.anteile }}.", SHARES),
    ),
]


@pytest.mark.parametrize(
    ("rule", "level", "norm", "passing", "failing"), FIXTURES, ids=[row[0] for row in FIXTURES]
)
def test_a_rule_passes_one_case_and_fails_the_other(tmp_path, rule, level, norm, passing, failing):
    clean = passing.findings(tmp_path / "gut")
    assert [f for f in clean if f.rule == rule or f.level == "fehler"] == []
    findings = [f for f in failing.findings(tmp_path / "schlecht") if f.rule == rule]
    assert {finding.level for finding in findings} == {level}
    for finding in findings:
        assert finding.mend
        assert norm in finding.norm if norm else finding.norm is None


def test_no_rule_lacks_its_fixtures():
    assert sorted(rule.id for rule in RULES) == sorted({row[0] for row in FIXTURES})


def test_the_docs_list_every_rule_with_its_level_and_norm():
    page = (ROOT / "docs/rules.md").read_text(encoding="utf-8")
    rows = dict(re.findall(r"^\| `([\w-]+)` (\|.*)", page, re.MULTILINE))
    english = {"fehler": "error", "warnung": "warning", "hinweis": "note"}
    for rule in RULES:
        assert f"| {english[rule.level]}" in rows[rule.id]
        assert (rule.norm or "") in rows[rule.id]
    assert [name for name in acknowledgeable_rules() if f"`{name}`" not in page] == []


@pytest.mark.parametrize(
    ("rule", "case"),
    [
        ("iban", Case({"kunde.iban": "DE37 0000 0000 0000 0000 00"})),
        ("glaeubiger-id", Case(settings={"lieferant.glaeubiger_id": "DE97ZZZ09999999999"})),
        ("plz", Case({"kunde.plz": "123456"})),
        ("formel-basispreis", Case(tariff=formula("markt", "AP0 * (0,5 * B/B0 + 0,4 * M/M0)"))),
        ("faktor-unvollstaendig", Case(tariff=formula("markt", base=""))),
        ("faktor-unvollstaendig", Case(tariff=formula("markt").replace("quelle: Erfunden,", ""))),
        ("faktor-unvollstaendig", Case(tariff=re.sub(", zeitraum: {.*?}", "", formula("markt")))),
    ],
)
def test_the_readers_enforce_the_other_rules(tmp_path, rule, case):
    assert {f.rule for f in case.findings(tmp_path) if f.level == "fehler"} == {rule}
    assert f"`{rule}`" in (ROOT / "docs/rules.md").read_text(encoding="utf-8")


def test_valid_identifiers_pass(tmp_path):
    order = {"kunde.iban": "DE36 0000 0000 0000 0000 00", "kunde.plz": "01067"}
    case = Case(order, settings={"lieferant.glaeubiger_id": "DE98ZZZ09999999999"})
    assert {finding.level for finding in case.findings(tmp_path)} == {"hinweis"}


def test_a_blank_form_needs_no_land_register_sheet(tmp_path):
    case = Case(settings={"vorgaben.optionen.dienstbarkeit": "ja"})
    assert "grundbuch" in [f.rule for f in case.findings(tmp_path, "angekreuzt")]
    assert "grundbuch" not in [f.rule for f in case.findings(tmp_path, "blanko")]


def test_the_mend_names_the_highest_lawful_contribution(tmp_path):
    case = Case({"angaben.netzkosten": "9999,99"}, tariff=CONTRIBUTION)
    assert "6.999,99" in case.findings(tmp_path)[0].mend


def test_the_declaration_lists_each_deviation(tmp_path):
    order = LONG | {"kuendigungsfrist_monate": 3}
    listed = [row for row in lines(draft(Case().project(tmp_path), order).document) if "§" in row]
    assert len(listed) == 2
    assert "15 Jahre" in listed[0] and "höchstens zehn Jahre" in listed[0]
    assert "drei Monate" in listed[1] and "neun Monate" in listed[1]
