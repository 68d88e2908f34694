"""Each fault in a clause or a type file is refused with file, line and mend."""

import pytest

from tests.clause_library.scratch import checked, clause, places, project
from tests.projects import refusal
from vertragsgen.clause_library.clause import parse_clause
from vertragsgen.clause_library.roles import Roles


def faults(text):
    return refusal(parse_clause, text, "a", "a.md", Roles())


@pytest.mark.parametrize(
    ("text", "line", "said"),
    [
        ("A\n\n::: wenn x\nB", 3, "Beenden Sie sie mit einer Zeile „:::“"),
        ("A\n:::", 2, "fehlt der Anfang"),
        ("::: wenn x\n::: sonst\n::: sonst\n:::", 3, "fehlt der Anfang"),
        ("A\n::: falls x", 2, "wahl, wenn, sonst oder nichts"),
        ("A\n::: wenn x und\n:::", 2, "„option=wert“"),
        ("A\n::: wenn x == „ja“\n:::", 2, "nicht lesbar"),
        ("A\nB {wenn x}C\n\nD", 2, "Setzen Sie {ende}"),
        ("A\nB {ende}", 2, "Beginnen Sie mit {wenn"),
        ("A\n{wenn x}{sonst}{sonst}{ende}", 2, "Zu {sonst} fehlt"),
        ("A\n{Name}", 2, "doppelten Klammern"),
        ("A\n{% if x %}", 2, "weder wahl, wenn"),
        ("A\nB {#marke}", 2, "Anfang eines Absatzes"),
        ("{#a}{#b} A", 1, "zwei Marken"),
        ("{#a} A\n\n{#a} B", 3, "zweimal"),
        ("A\n\n**B\nC", 3, "\\*"),
        ("A\n\n*B", 3, "bleibt offen"),
        ("A\nB }", 2, "steht allein"),
        ("A\n[[b", 2, "Gegenstück"),
        ("A\n[[Ziffer 7]]", 2, "[[klausel.marke]]"),
        ("A\n{{ der Versorger }}", 2, "{{ des Kunden }}"),
        ("A\n{{ datum | dative }}", 2, "Meinten Sie „dativ“?"),
        ("A\nB {{ klausel.b }}", 2, "allein in einem Absatz"),
        ("A\n{{ klausel.b x=1 }}", 2, "keine Argumente"),
        ("| a | b |\n| c |", 2, "1 Zellen, die Tabelle 2 Spalten"),
        ("A\n<!-- B\nC", 2, "mit -->"),
        ("A\n<!— geheim →", 2, "einfachen Bindestrichen"),
        ("A\ngeheim -->", 2, "fehlt der Anfang"),
        ("---\ntitel: A\nText", 1, "drei Bindestrichen"),
        ("—\ntitel: A\n—\nText", 1, "drei Bindestrichen"),
        ("titel: A\n\nText", 1, "drei Bindestrichen"),
    ],
)
def test_a_fault_in_the_text(text, line, said):
    [finding] = faults(text)
    assert (finding.rule, finding.file, finding.line) == ("syntax", "a.md", line)
    assert finding.mend and said in finding.message


@pytest.mark.parametrize(
    ("front", "line", "said"),
    [
        ("id: b", 3, "nicht der Dateiname"),
        ("nummerirt: nein", 3, "Meinten Sie „nummeriert“?"),
        ("titel: Nochmals", 3, "doppelt"),
        ("wenn: a oder", 3, "nicht lesbar"),
        ("zweck: widerufsformular", 3, "Meinten Sie „widerrufsformular“?"),
        ("optionen:\n\tx: {frage: F}", 4, "Tabulator"),
        ("optionen:\n  x: {titel: T}", 4, "Das Feld fehlt"),
        ("optionen:\n  mein keller: {frage: F}", 4, "taugt nicht als Name"),
        ("angaben:\n  a.b: {frage: F}", 4, "taugt nicht als Name"),
        ("optionen:\n  x: {frage: F, eine_von: [a], mehrere_von: [b]}", 4, "eines von beiden"),
        ("optionen:\n  x: {frage: F, eine_von: [ja, nein]}", 4, "keine Liste"),
        ("optionen:\n  x: {frage: F, mehrere_von: [a], mindestens: 2}", 4, "Senken Sie"),
        ("optionen:\n  x: {frage: F, erfordert: {jaa: y}}", 4, "Meinten Sie „ja“?"),
        ("angaben:\n  x: {frage: F, typ: euro}", 4, "betrag"),
        ("angaben:\n  x: {frage: F, typ: auswahl}", 4, "„eine_von“ gehören zusammen"),
        ("angaben:\n  x: {frage: F, typ: zahl, min: 2, max: 1}", 4, "größer als"),
        ("angaben:\n  x: {frage: F, pruefung: zahlungsfrist}", 4, "„typ: frist“"),
        (
            "angaben:\n  x: {frage: F, typ: tabelle, spalten: {y: {frage: F, typ: liste}}}",
            4,
            "einfachen Typ",
        ),
        (
            "angaben:\n  x: {frage: F, typ: tabelle, pruefung: grundbuch,\n"
            "    spalten: {y: {frage: F}}}",
            4,
            "Spalte „blatt“",
        ),
        ("werte:\n  x: {typ: zahl}", 4, "genau eines"),
        ("werte:\n  x: {fristende: 1 Jahr}", 4, "fehlt „ab“"),
        ("werte:\n  x: {preis: 1, ab: datum}", 4, "gehört nicht"),
        ("werte:\n  x: {ratenplan: 1, anzahl: 2, ab: datum}", 4, "„zins“ oder „rate“"),
    ],
)
def test_a_fault_in_the_front_matter(front, line, said):
    [finding] = faults(clause("Text.", front))
    assert (finding.file, finding.line) == ("a.md", line)
    assert finding.mend and said in finding.message


def test_all_faults_of_all_files_come_at_once(tmp_path):
    project(tmp_path, {"a": clause("{x}\n\n[[", "satz: eng"), "b": clause(":::")})
    expected = [("wert-unbekannt", "a.md", 3), *(("syntax", "a.md", n) for n in (5, 7))]
    assert places(checked(tmp_path)) == [*expected, ("syntax", "b.md", 4)]


def test_a_faulty_default_is_reported_where_it_is_declared(tmp_path):
    front = "angaben:\n  x:\n    typ: frist\n    frage: F\n    standard: bald"
    project(tmp_path, {"a": clause("{{ angaben.x }}", front)})
    assert places(checked(tmp_path)) == [("wert-ungueltig", "a.md", 4)]


def test_a_section_needs_a_title(tmp_path):
    assert places(checked(project(tmp_path, {"a": "Text."}))) == [("feld-fehlt", "a.md", 1)]


@pytest.mark.parametrize(
    ("layout", "line", "said"),
    [
        ("abschnitte:\n  - haftung\n  - haftunk", 4, "Meinten Sie „haftung“?"),
        ("abschnitte: [haftung]\nnummerierung: römisch", 3, "dezimal, paragraphen"),
        ("abschnitte: [haftung]\nohne:\n  - haftunk", 4, "Meinten Sie „haftung“?"),
        ("abschnitte: [haftung]\nohne: [messung]", 3, "kommt in dieser Vertragsart nicht vor"),
        ("abschnitte: [haftung]\nohne: [anschreiben]", 3, "hat jede Vertragsart"),
        ("abschnitte: [haftung]\neinordnen:\n  neu: nach haftung", 4, "„neu“ gibt es nicht"),
        ("abschnitte: [haftung]\neinordnen:\n  messung: nach haftunk", 4, "„haftung“?"),
        ("abschnitte: [haftung]\neinordnen:\n  messung: hinten", 4, "„nach KLAUSEL“"),
        ("abschnitte: [haftung]\nvorgaben:\n  angaben: {x: 1}", 4, "„x“ ist unbekannt"),
        ("basis: contrakting", 2, "Meinten Sie „contracting“?"),
        ("basis: [a]", 2, "keine eingebaute Vertragsart"),
    ],
)
def test_a_fault_in_the_type_file(tmp_path, layout, line, said):
    [finding] = checked(project(tmp_path, {"haftung": clause("Text.")}, layout))
    assert places([finding])[0][1:] == ("probe.yaml", line)
    assert said in finding.message
