import pytest

from tests.clause_library.scratch import clause
from vertragsgen.checks.clauses.hard_coded import check_hard_coded
from vertragsgen.clause_library.clause import parse_clause
from vertragsgen.clause_library.roles import Roles


def rules(text, front="", is_numbered=True):
    parsed = parse_clause(clause(text, front), "a", "a.md", Roles())
    return [finding.rule for finding in check_hard_coded(parsed, is_numbered)]


@pytest.mark.parametrize(
    "text",
    [
        "nach § 3 der Fernwärme- oder Fernkälte-Verbrauchserfassungs- und -Abrechnungsverordnung",
        "nach § 24 Abs. 4 Satz 1 und 2 AVBFernwärmeV",
        "nach den §§ 2 bis 34\nAVBFernwärmeV",
        "nach §§ 305 ff. BGB und §§ 312g, 355–356 BGB",
        "nach § 18 Abs. 1 und § 24 Abs. 1 AVBFernwärmeV",
        "nach § 556c Absatz 1 Satz 1 Nummer 2 des Bürgerlichen Gesetzbuchs",
        "nach § 9 (5) der Verordnung über Allgemeine Bedingungen",
        "nach § 18 Niederspannungsanschlussverordnung",
        "nach § 4 des Mess- und Eichgesetzes",
        "nach § 309 Nr. 9 Buchst. a BGB",
        "nach Art. 6 Abs. 1 lit. b DS-GVO",
        "nach Anlage 2 zu Art. 246a § 1 Abs. 2 EGBGB",
        "nach den Anlagen 1 und 2 zum EGBGB",
        "nach der AVBFernwärmeV, insbesondere ihrem § 33, einstellen",
        "nach BGB § 126",
        "nach **§ 6 Abs. 5** AVBFernwärmeV",
        "nach Abschnitt 4.2 der TAB",
        "wenn die Anlage 14 Tage stillsteht oder die Anlage 50 kW leistet",
        "nach [[a]] Satz 2",
        "Er zahlt {{ angaben.miete | zahl }} € und 70 % der Kosten.",
        "Beträge werden auf einen Cent gerundet und in Euro gezahlt.",
        "Er trägt 70 %. Hinzu kommt die Umsatzsteuer.",
        "Die Laufzeit beträgt {{ laufzeit_jahre }}; Ansprüche verjähren in drei Jahren.",
        "1. Oktober ist der Stichtag.",
        "1.10. ist der Stichtag.",
        "1.10.2027 ist der Stichtag.",
        "1.000 Liter fasst der Speicher.",
        "1.5 MW leistet der Kessel.",
        "d. h. Wärme und Wasser",
        "§ 6 I AVBFernwärmeV bleibt unberührt.",
        "Art. 13 DSGVO gilt.",
        "nach § 32 I 2 und § 33 II, III AVBFernwärmeV",
        "nach § 24 Abs 4 S. 1 Hs. 2 AVB FernwärmeV",
        "nach § 812 Abs. 1 Satz 1 1. Alt. BGB",
        "nach § 312g i. V. m. § 355 BGB und §§ 145 ff BGB",
        "nach § 281 Abs. 1 bzw. § 323 Abs. 2 BGB",
        "nach § 24(4) AVBFernwärmeV und § 3 a.F. EnWG",
        "Die Rechnung ist zwei Wochen nach Zugang fällig.",
        "Der Versorger kündigt Arbeiten mit einer Frist von zwei Wochen an.",
        "Arbeiten sind einen Monat vorher anzukündigen.",
        "Er kann aus wichtigem Grund mit einer Frist von zwei Wochen kündigen.",
        "Ein Mieter kann jederzeit mit zweimonatiger Frist kündigen.",
        "Er kann zum Ende eines Jahres kündigen.",
        "Die Zahlungsfrist verlängert sich um einen Monat.",
        "Die Gewährleistung verlängert sich um zwei Jahre.",
        "Die Laufzeit des Darlehens beträgt fünf Jahre.",
        "Die Daten werden zehn Jahre lang gespeichert.",
        "Zwei Jahre vor dem Ende der Laufzeit verhandeln die Parteien.",
        "Die Verordnung vom 20. Juni 1980 ist Teil des Vertrags.",
    ],
)
def test_a_citation_or_plain_prose_is_left_alone(text):
    assert rules(text) == []


@pytest.mark.parametrize(
    ("rule", "text"),
    [
        *(
            ("verweis-getippt", text)
            for text in (
                "nach Ziffer 7.2",
                "nach Ziff.7",
                "nach den Ziffern 3 bis 5",
                "nach § 7 (2) dieses Vertrags",
                "nach § 7 des Vertrags und der Verordnung",
                "wenn nach § 7 der Kunde die Verordnung erhält",
                "nach Ziffer 7.2 und § 3 BGB",
                "nach § 3 BGB und § 7",
                "nach Absatz 2",
                "in Anlage 3",
                "in Anlage\N{NO-BREAK SPACE}Nr. 3",
                "in **Anhang 1**",
                "in Anlage B",
                "{wenn firma}in Anlage 3{ende}",
            )
        ),
        *(
            ("betrag-getippt", text)
            for text in ("5 €", "5€", "500,– Euro", "EUR 12,50", "9,8 ct/kWh", "5 Mio. €")
        ),
        ("betrag-getippt", "fünfhundert Euro"),
        ("steuersatz-getippt", "zzgl. 19 % gesetzl. MwSt."),
        ("steuersatz-getippt", "die Umsatzsteuer von derzeit 7 Prozent"),
        ("laufzeit-getippt", "Der Vertrag hat eine Laufzeit von fünfzehn Jahren."),
        ("laufzeit-getippt", "Die Vertragslaufzeit beträgt 20 Jahre."),
        ("laufzeit-getippt", "Der Vertrag verlängert sich um jeweils zehn Jahre."),
        ("nummer-getippt", "7.2\tDer Kunde zahlt."),
    ],
)
def test_a_typed_fact_is_found(rule, text):
    assert rules(text) == [rule]


@pytest.mark.parametrize(
    "number",
    [
        *("1.1.", "12.10.", "4.2.3", "4.2.3.", "2a.", "(2a)", "1.)", "[3]", "IV.", "(iv)", "B."),
        *("b.", "(b)", "§ 3a", "§ 7.6", "§3", "Artikel 12:", "Ziffer 4"),
    ],
)
@pytest.mark.parametrize(
    "text", ["Im Winter wird geheizt.", "{{ kunde.name }} zahlt.", "PREISLISTE"]
)
def test_a_typed_number_is_found_in_each_style(number, text):
    assert rules(f"{number} {text}") == ["nummer-getippt"]


def test_a_bare_figure_numbers_only_a_title():
    assert rules("## 3 Preise", is_numbered=False) == ["nummer-getippt"]
    assert rules("## 24 Stunden Bereitschaft\n\n3 Zähler werden gesetzt.") == []


def test_numbered_lines_that_would_run_together_are_found():
    assert rules("Der Kunde duldet:\n1. Leitungen,\n2. Zähler.") == ["absatz-verbunden"]
    assert rules("Der Stichtag ist:\n1. Oktober") == []


@pytest.mark.parametrize(
    ("path", "text"),
    [
        ("laufzeit_jahre", "Geliefert wird <zehn Jahre> lang."),
        ("laufzeit_jahre", "Der Vertrag wird auf <15 Jahre> fest geschlossen."),
        ("laufzeit_jahre", "Der Vertrag wird für die Dauer von <10 (zehn) Jahren> geschlossen."),
        ("laufzeit_jahre", "Die Erstlaufzeit dieses Vertrages beträgt <120 Monate>."),
        ("laufzeit_jahre", "Es gilt eine <zwanzigjährige> Vertragsdauer."),
        ("laufzeit_jahre", "Der Vertrag endet <zehn Jahre> nach der Inbetriebnahme."),
        ("laufzeit_jahre", "| Laufzeit | <10 Jahre> |"),
        ("verlaengerung_jahre", "Danach verlängert er sich um <ein weiteres Jahr>."),
        (
            "verlaengerung_jahre",
            "Es gilt eine Verlängerung um jeweils <fünf Jahre> als vereinbart.",
        ),
        (
            "kuendigungsfrist_monate",
            "Wer ihn beenden will, kündigt mit einer Frist von <sechs Monaten>.",
        ),
        ("kuendigungsfrist_monate", "Die Kündigungsfrist beträgt <ein halbes Jahr>."),
        ("kuendigungsfrist_monate", "Er ist mit <neunmonatiger> Frist kündbar."),
        ("kuendigungsfrist_monate", "Zu kündigen ist spätestens <9 Monate> vor Vertragsende."),
        (
            "kuendigungsfrist_monate",
            "Der Verlängerung ist <drei Monate> vor Ablauf zu widersprechen.",
        ),
        ("lieferbeginn", "Die Lieferung beginnt am <1. Oktober 2027>."),
        ("fristen.vertragsende", "Der Vertrag endet mit Ablauf des <30.09.2037>."),
        ("fristen.kuendigung_bis", "Er kann bis zum <31.12.2036> gekündigt werden."),
    ],
)
def test_a_typed_period_is_named_with_its_field(path, text):
    typed = text.partition("<")[2].partition(">")[0]
    source = clause(text.replace("<", "").replace(">", ""))
    [finding] = check_hard_coded(parse_clause(source, "a", "a.md", Roles()), True)
    assert finding.rule == "laufzeit-getippt"
    assert finding.text.startswith(f"„{typed}“")
    assert f"{{{{ {path} }}}}" in finding.mend


def test_an_official_model_is_left_as_it_is():
    assert rules("Anlage 2 und 40 EUR", "amtliches_muster: true") == []


def test_an_annex_may_number_its_own_paragraphs():
    assert rules("(1) Der Eigentümer bewilligt.", is_numbered=False) == []
