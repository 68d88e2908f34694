"""Numbering, references and the three modes, on a small contract type of its own."""

import pytest

from tests.documents import W, automatic_numbers, docx_part, element_text, spaced
from tests.projects import copy_example, edit_yaml, refusal, write
from vertragsgen import Project

CLAUSES = {
    "p-eins": """---
titel: Eins
optionen:
  farbe: {frage: "Welche Farbe?", eine_von: [rot, blau]}
  zusatz: {frage: "Mit Zusatz?", standard: nein}
angaben:
  menge: {typ: zahl, einheit: kg, frage: Menge}
---
Anfang, siehe [[p-drei.ziel]].

::: wahl farbe=rot
Rot mit {{ angaben.menge }}.
:::
::: wahl farbe=blau
Blau.
:::

Es gilt {wahl zusatz}der Zusatz {sonst}nichts {ende}.
""",
    "p-zwei": "---\ntitel: Zwei\nwenn: zusatz\nanlagen: [p-beilage]\n---\nZu [[anlage:p-beilage]].",
    "p-drei": "---\ntitel: Drei\n---\nErstens.\n\n{#ziel} Zweitens, nach [[anlage:p-liste]].",
    "p-beilage": "---\ntitel: Beilage\n---\nBeigelegt.",
    "p-liste": "---\ntitel: Liste\n---\nGelistet.",
}
TYPE = """titel: Probe
nummerierung: {style}
anlage: Anhang
rollen: {{kunde: Kunde, lieferant: Lieferant}}
abschnitte: [p-eins, p-zwei, p-drei]
anlagen: [p-beilage, p-liste]
"""
ORDER = {
    "vertragsnummer": "1",
    "datum": "2027-01-15",
    "lieferbeginn": "2027-10-01",
    "kunde": {"firma": "Bau KG"},
    "objekt": {"leistung_kw": 10, "waermebedarf_kwh": 18000},
}
TARIFF = """format: 1
positionen:
  arbeitspreis: {name: Arbeitspreis, einheit: ct/kWh, netto: 10}
"""


@pytest.fixture
def project(tmp_path):
    def load(style="dezimal"):
        folder = copy_example(tmp_path)
        edit_yaml(folder / "vertragsgen.yaml", {"vertrag": "probe", "vorgaben": None})
        write(folder / "tarif.yaml", TARIFF)
        write(folder / "clauses/vertraege/probe.yaml", TYPE.format(style=style))
        for name, text in CLAUSES.items():
            write(folder / f"clauses/{name}.md", text)
        return Project.load(folder)

    return load


def lines(project, mode="reinschrift", angaben=None, **options):
    fields = ORDER | {"optionen": options, "angaben": angaben or {}}
    docx = project.assemble(fields, mode=mode).docx()
    numbers = automatic_numbers(docx)
    numbered = (
        (next(numbers) if each.find(f"{W}pPr/{W}numPr") is not None else "") + element_text(each)
        for each in docx_part(docx).iter(f"{W}p")
    )
    return [line for line in map(spaced, numbered) if line]


def test_reinschrift_prints_what_was_chosen_and_numbers_without_gaps(project):
    assert lines(project(), farbe="blau") == [
        "1 Eins",
        "1.1 Anfang, siehe Ziffer 2.2.",
        "1.2 Blau.",
        "1.3 Es gilt nichts.",
        "2 Drei",
        "2.1 Erstens.",
        "2.2 Zweitens, nach Anhang 1.",
        "Anhang 1 Liste",
        "Gelistet.",
    ]


def test_references_follow_when_a_section_and_its_annex_come_in(project):
    printed = lines(project("paragraphen"), farbe="rot", zusatz="ja", angaben={"menge": "2,5"})
    assert printed[:9] == [
        "§ 1 Eins",
        "(1) Anfang, siehe § 3 (2).",
        "(2) Rot mit 2,5 kg.",
        "(3) Es gilt der Zusatz.",
        "§ 2 Zwei",
        "Zu Anhang 1.",
        "§ 3 Drei",
        "(1) Erstens.",
        "(2) Zweitens, nach Anhang 2.",
    ]


def test_a_blank_is_needed_only_where_its_text_is_chosen(project):
    [finding] = refusal(lines, project(), farbe="rot")
    assert (finding.rule, finding.field) == ("feld-fehlt", "angaben.menge")


def test_angekreuzt_shows_every_alternative_and_strikes_those_within_a_line(project):
    loaded = project()
    printed = lines(loaded, "angekreuzt", farbe="blau")
    assert printed[2].startswith("1.2 ☐ Rot mit")
    assert printed[3:5] == ["1.3 ☒ Blau.", "1.4 Es gilt [☐ der Zusatz] [☒ nichts]."]
    fields = ORDER | {"optionen": {"farbe": "blau"}}
    body = docx_part(loaded.assemble(fields, mode="angekreuzt").docx())
    struck = [element_text(mark.getparent().getparent()) for mark in body.iter(f"{W}strike")]
    assert struck == ["der Zusatz"]


def test_blanko_ticks_nothing_and_prints_no_value_of_the_order(project):
    text = " ".join(lines(project(), "blanko", farbe="rot", angaben={"menge": "777"}))
    assert (text.count("☐"), text.count("☒")) == (4, 0)
    assert "777" not in text
    assert "Beigelegt." in text
