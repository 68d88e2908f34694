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


def test_an_official_model_is_left_as_it_is():
    assert rules("Anlage 2 und 40 EUR", "amtliches_muster: true") == []


def test_an_annex_may_number_its_own_paragraphs():
    assert rules("(1) Der Eigentümer bewilligt.", is_numbered=False) == []
