"""Each construct of a clause's text, as the contract prints it."""

import pytest

from tests.clause_library.scratch import clause, draft, found, lines, project
from vertragsgen.clause_library.clause import parse_clause
from vertragsgen.clause_library.roles import Roles
from vertragsgen.clause_library.syntax import Component
from vertragsgen.document.blocks import Column
from vertragsgen.document.inline import Blank, Checkbox, LineBreak, Text

OPTION = "optionen:\n  extra: {frage: Extra?, standard: ja}"


def printed(folder, text, front="", layout=None, **others):
    document = draft(project(folder, {"a": clause(text, front), **others}, layout)).document
    return lines(document)[1:]


def nodes(text):
    return parse_clause(text, "a", "a.md", Roles()).nodes


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Eins\nund zwei.", ["Eins und zwei."]),
        ("Eins.\n\nZwei.", ["1.1 Eins.", "1.2 Zwei."]),
        ("Ab dem\n1. Oktober.", ["Ab dem 1. Oktober."]),
        ("Eins:\na) x\n   y\na) z\n\n  Weiter.", ["Eins:", "a) x y", "b) z", "Weiter."]),
        ("- x\n- y", ["– x", "– y"]),
        ("### Kopf\nEins.", ["Kopf", "Eins."]),
        ("A\n\n> B\n> C\n\n{klein} D\n\n{mitte} E\n\nF", ["1.1 A", "B C", "D", "E", "1.2 F"]),
        ("| a | b |\n|---|--:|\n| c \\| d | {{ datum }} |", ["a | b", "c | d | 15. Januar 2027"]),
        ("Eins <!-- weg\nund weg --> zwei\n<!-- weg -->\ndrei.", ["Eins zwei drei."]),
        (r"\*\{\}\[\[\_\_\_\\", ["*{}[[___\\"]),
        ("{{ Der Kunde }}, {{ des Lieferanten }}", ["Der Kunde, des Lieferanten"]),
        ("{{ laufzeit_jahre | dativ }}, {{ laufzeit_jahre|zahl }}", ["zehn Jahren, 10"]),
        ("{{ preise.grundpreis.brutto | worte }}", ["siebenhundertvierzehn Euro"]),
        ("::: wahl extra\nJa.\n::: sonst\nNein.\n:::", ["Ja."]),
        ("::: wenn extra\n::: wenn verbraucher\nA\n::: sonst\nB\n:::\n:::", ["B"]),
        ("Mit {wenn nicht extra}A{sonst}B{wahl firma}C{ende}{ende}.", ["Mit BC."]),
        ("{wenn nicht extra} a) x\nb) y\n{wenn extra} c) z", ["a) y", "b) z"]),
        ("| a |\n{wenn nicht extra} | b |\n{wenn extra} | c |", ["a", "c"]),
        ("A\n\n{wenn nicht extra}B{ende}\n\nC", ["1.1 A", "1.2 C"]),
        (
            "A\n\n{#m} B:\na) {#n} [[a.m]], [[a.n]]",
            ["1.1 A", "1.2 B:", "a) Ziffer 1.2, Ziffer 1.2 a)"],
        ),
    ],
)
def test_a_construct_is_printed(tmp_path, text, expected):
    assert printed(tmp_path, text, OPTION) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("ich/wir (*) und mir/uns (*)", ["ich/wir (*) und mir/uns (*)"]),
        ("Kund*innen und Mieter*innen", ["Kund*innen und Mieter*innen"]),
        ("ich/wir* und mir/uns*", ["ich/wir* und mir/uns*"]),
        ("2 * 3\n* 4", ["2 * 3 * 4"]),
        ("Es gilt:\n* x\n* y", ["Es gilt:", "– x", "– y"]),
        ("Es gilt\n•\tx\n\uf0b7\ty\n–\tz", ["Es gilt", "– x", "– y", "– z"]),
        ("– x\n– y", ["– x", "– y"]),
        ("Der Satz\n– so heißt es – geht weiter.", ["Der Satz – so heißt es – geht weiter."]),
        ("a)\tx\nb)\N{NO-BREAK SPACE}y", ["a) x", "b) y"]),
        ("| a |\n|—|\n| b |", ["a", "b"]),
        ("Wär\xadme\x0bnetz\u200b\n\N{NO-BREAK SPACE}\nZwei", ["1.1 Wärme netz", "1.2 Zwei"]),
        ("{{\N{NO-BREAK SPACE}der\N{NO-BREAK SPACE}Kunde }}", ["der Kunde"]),
    ],
)
def test_text_pasted_from_word_loses_no_character(tmp_path, text, expected):
    assert printed(tmp_path, text) == expected


def test_marks_within_a_paragraph():
    [passage] = nodes("**a** *b* ***c*** (*d*)\\\n_____[ ] § 3")
    assert [phrase for phrase in passage.content if phrase != Text(" ")] == [
        Text("a", bold=True),
        Text("b", italic=True),
        Text("c", bold=True, italic=True),
        Text(" ("),
        Text("d", italic=True),
        Text(")"),
        LineBreak(),
        Blank(10),
        Checkbox(checked=False),
        Text(" §\N{NO-BREAK SPACE}3"),
    ]


def test_the_second_row_of_a_table_sets_its_columns():
    [grid] = nodes("| a | b | c |\n|------|:-:|--:|\n| d | e | f |")
    assert grid.columns == (Column(6), Column(3, "center"), Column(3, "right"))


@pytest.mark.parametrize("name", ['"Die Stadt"', "„Die Stadt“", "“Die Stadt”"])
def test_an_argument_takes_any_quotation_marks(name):
    arguments = {"wer": "kunde", "kunde": "Die Stadt"}
    assert nodes(f"{{{{ baustein.unterschriften wer=kunde kunde={name} }}}}") == (
        Component("unterschriften", arguments, 1),
    )


@pytest.mark.parametrize(
    ("numbering", "expected"),
    [
        ("dezimal", "1.1 Ziffer 1.2 und 1.3, Anhang 1 Nr. 2"),
        ("paragraphen", "(1) § 1 (2) und (3), Anhang 1 Nr. 2"),
    ],
)
def test_references_follow_the_contract_type(tmp_path, numbering, expected):
    layout = f"abschnitte: [a]\nanlage: Anhang\nnummerierung: {numbering}"
    others = {"b": "Eins.\n\nZwei.", "c": clause("## Eins\n## {#m} Zwei")}
    text = "[[b]], [[anlage:c.m]]\n\n{{ klausel.b }}"
    assert printed(tmp_path, text, "anlagen: [c]", layout, **others)[0] == expected


def test_roles_are_declined(tmp_path):
    roles = "{lieferant: Versorger, kunde: {name: Bauherr, dativ: Bauherrn}}"
    layout = f"abschnitte: [a]\nrollen: {roles}"
    text = "{{ des Lieferanten }}, {{ Beim Kunden }}, {{ rolle.lieferant }}"
    assert printed(tmp_path, text, layout=layout) == ["des Versorgers, Beim Bauherrn, Versorger"]


@pytest.mark.parametrize(
    ("declaration", "expected"),
    [
        ("standard: '{{ datum }} *x*'", "{{ datum }} *x*"),
        ("typ: zahl, einheit: m, standard: '14,5'", "14,5 m"),
        ("typ: ganzzahl, standard: 1200", "1.200"),
        ("typ: betrag, standard: '1.200,50 €'", "1.200,50 €"),
        ("typ: prozent, standard: 4.5", "4,5 %"),
        ("typ: datum, standard: 01.10.2027", "1. Oktober 2027"),
        ("typ: tag, standard: 31.12.", "31. Dezember"),
        ("typ: frist, standard: 4 Wochen", "vier Wochen"),
        ("typ: auswahl, eine_von: {a: Das Erste, b: Das Zweite}, standard: b", "Das Zweite"),
        ("typ: liste, standard: [A, B, C]", "A, B und C"),
    ],
)
def test_a_blank_is_printed_by_its_type(tmp_path, declaration, expected):
    front = f"angaben:\n  x: {{frage: F, {declaration}}}"
    assert printed(tmp_path, "Also {{ angaben.x }}", front) == [f"Also {expected}"]


@pytest.mark.parametrize(
    ("declaration", "part", "expected"),
    [
        ("formel: preise.grundpreis.netto / 7", "", "85,71 €"),
        ("formel: objekt.leistung_kw / 3, typ: zahl, stellen: 1, einheit: kW", "", "3,3 kW"),
        ("fristende: 6 Monate, ab: lieferbeginn", "", "31. März 2028"),
        ("tag_nach: fristen.vertragsende", "", "1. Oktober 2037"),
        ("preis: 100", ".brutto", "119,00 €"),
        ("abbauplan: 1000, schritte: 4, ab: lieferbeginn", ".schritt", "250,00 €"),
        ("ratenplan: 1200, anzahl: 12, zins: 0, ab: lieferbeginn", ".rate.netto", "100,00 €"),
    ],
)
def test_a_value_is_computed(tmp_path, declaration, part, expected):
    front = f"werte:\n  x: {{{declaration}}}"
    assert printed(tmp_path, f"{{{{ werte.x{part} }}}}", front) == [expected]


@pytest.mark.parametrize(
    "text",
    [
        "nach Art. 6 Abs. 1 lit.\nf) DSGVO",
        "nach Art. 6 Abs. 1 Buchstabe\na) DSGVO",
        "nach Art. 6 Abs. 1\nb) DSGVO",
        "a) nach Art. 6 Abs. 1\n   f) DSGVO",
        "a) erstens\n   i) dies\n   ii) das",
        "Der Rücklauf ist\n> 60 Grad warm.",
        ">60 Grad sind zu warm.",
        "5 €*/Jahr und 7 €*/Monat",
        "(netto)*, sonst (brutto)*.",
        "(a+b)*(c+d) oder (e+f)*g",
        "Preis** und Kosten** sind (**) oder (**)",
    ],
)
def test_what_only_looks_like_markup_is_printed_as_written(tmp_path, text):
    assert printed(tmp_path, text) == [" ".join(text.split())]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a) x\n   - u\nb) y", ["a) x", "– u", "b) y"]),
        ("a) x\n  b) y", ["a) x", "b) y"]),
        ("a) x\n\n  oder\nb) y", ["a) x", "oder", "b) y"]),
        ("Es gilt:\nc) x\nf) y", ["Es gilt:", "a) x", "b) y"]),
        ("Es gilt:\n> 14 Tage\n> 2 Wochen", ["Es gilt:", "14 Tage 2 Wochen"]),
        ("**Frist**\n> 14 Tage", ["Frist", "14 Tage"]),
        ("Es gilt **dies:**\n> 14 Tage", ["Es gilt dies:", "14 Tage"]),
        ("**... und** so", ["... und so"]),
        ("*... und* so", ["... und so"]),
        ("*Kund*innen zahlen* Wärme**liefer**ung", ["Kund*innen zahlen Wärmelieferung"]),
        ("{{ datum }}*, {{ datum }}*.", ["15. Januar 2027*, 15. Januar 2027*."]),
        ("> ::: wenn verbraucher\n> A\n> ::: sonst\n> B\n> :::", ["B"]),
    ],
)
def test_markup_beside_what_resembles_it_still_works(tmp_path, text, expected):
    assert printed(tmp_path, text) == expected


FILE = "angaben:\n  x: {typ: datei, frage: F}"


@pytest.mark.parametrize(
    ("text", "rule"),
    [
        (clause("| a | b |\n|---|---|\n\n| c | d |"), "syntax"),
        ("<!-- Entwurf -->\n---\nwenn: verbraucher\n---\nText", "syntax"),
        ("wenn: verbraucher\n---\nText", "syntax"),
        (clause("**A****B**"), "syntax"),
        (clause("A\n\n{{ angaben.x }}", FILE), "wert-passt-nicht"),
        (clause("A\n\n  {wenn firma}{{ angaben.x }}{ende}", FILE), "wert-passt-nicht"),
        (clause("A", "angaben:\n  x: {typ: betrag, frage: F, einheit: €/m}"), "wert-ungueltig"),
        (clause("A", "angaben:\n  x: {frage: F, max: 3}"), "wert-ungueltig"),
        (clause("A", "werte:\n  x: {formel: 10/3, einheit: ct/kWh}"), "wert-ungueltig"),
        (clause("A", "werte:\n  x: {formel: 10/3, stellen: 4}"), "wert-ungueltig"),
    ],
)
def test_what_would_be_lost_in_print_is_refused(tmp_path, text, rule):
    folder = project(tmp_path, {"a": clause("{{ klausel.b }}"), "b": text}, "abschnitte: [a]")
    assert [finding.rule for finding in found(draft, folder)] == [rule]


def test_a_label_on_a_title_stands_for_the_paragraphs_below_it(tmp_path):
    text = "[[a.m]]\n\n### {#m} Kopf\nB\n\nC\n\n### Weiter\nD"
    assert printed(tmp_path, text)[0] == "1.1 Ziffer 1.2 und 1.3"


def test_a_reference_to_an_included_list_covers_all_its_letters(tmp_path):
    text, layout = "[[b]]\n\nB:\n\n{{ klausel.b }}", "abschnitte: [a]"
    assert (
        printed(tmp_path, text, "", layout, b="a) x\nb) y\nc) z")[0] == "1.1 Ziffer 1.2 a) bis c)"
    )


@pytest.mark.parametrize(("mode", "outer"), [("angekreuzt", "1.3"), ("blanko", "1.2")])
def test_a_reference_to_a_clause_printed_twice_leads_to_the_right_copy(tmp_path, mode, outer):
    text = "[[b.m]]\n\n::: wahl nicht extra\n{{ klausel.b }}\n::: sonst\n{{ klausel.b }}\n:::"
    folder = project(tmp_path, {"a": clause(text, OPTION), "b": "{#m} [[b.m]]"}, "abschnitte: [a]")
    references = [row.split()[-1] for row in lines(draft(folder, mode=mode).document)[1:]]
    assert references == [outer, "1.2", "1.3"]


def test_an_annex_applies_if_a_later_annex_brings_it_too(tmp_path):
    clauses = {
        "a": clause("{{ klausel.b }}\n\n{{ klausel.c }}", OPTION),
        "b": clause("B", "wenn: nicht extra\nanlagen: [plan]"),
        "c": clause("C", "anlagen: [technik]"),
        "technik": clause("T", "anlagen: [plan]"),
        "plan": clause("P"),
    }
    document = draft(project(tmp_path, clauses, "abschnitte: [a]"), mode="angekreuzt").document
    assert lines(document)[3:] == ["Anlage 1 Titel", "P", "Anlage 2 Titel", "T"]
    assert all(annex.applies for annex in document.annexes)


def test_a_label_with_a_conjunction_is_one_value(tmp_path):
    labels = "{a: Heizung und Wasser, b: Kälte/Klima, c: Dampf}"
    front = f"optionen:\n  x: {{frage: F, mehrere_von: {labels}}}"
    folder = project(tmp_path, {"a": clause("{{ optionen.x }}", front)})
    document = draft(folder, {"optionen.x": "kälte/klima, Heizung und Wasser"}).document
    assert lines(document)[1] == "Heizung und Wasser und Kälte/Klima"


@pytest.mark.parametrize(
    ("declared", "given", "expected"),
    [
        ("typ: betrag, einheit: €", "3", "3,00 €"),
        ("typ: prozent, einheit: '%'", "3 %/Jahr", "3 %"),
        ("typ: zahl, einheit: kWh", "300 kWh/Jahr", "300 kWh"),
        ("typ: zahl, einheit: m², mehrzeilig: nein", "3 qm", "3 m²"),
    ],
)
def test_a_blanks_own_unit_may_be_said_again(tmp_path, declared, given, expected):
    front = f"angaben:\n  x: {{frage: F, {declared}}}"
    folder = project(tmp_path, {"a": clause("{{ angaben.x }}", front)})
    assert lines(draft(folder, {"angaben.x": given}).document)[1] == expected


def test_a_computed_amount_may_name_its_currency(tmp_path):
    front = "werte:\n  x: {formel: 10/4, einheit: €}"
    assert printed(tmp_path, "{{ werte.x }}", front) == ["2,50 €"]
