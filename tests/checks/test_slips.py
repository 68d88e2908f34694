"""Slips of a lawyer or a clerk that would otherwise be printed, or dropped, without a word."""

import re

import pytest

from tests.clause_library.scratch import checked, clause, draft, found, lines, places, project
from tests.projects import ROOT, write

COOLING = "optionen:\n  kuehlung: {frage: Kühlung?}\nanlagen: [b]"
PUMP = "optionen:\n  pumpe: {frage: Wessen?, eine_von: {kunde: Eigene Pumpe, miete: Kunde}}"


@pytest.mark.parametrize(
    ("text", "rule"),
    [
        ("Mit {{ objekt.leistung_kw }} kW.", "wort-doppelt"),
        ("Für {{ laufzeit_jahre }} Jahre.", "wort-doppelt"),
        ("{wenn firma}Für {{ abschlag.netto }} Euro.{ende}", "wort-doppelt"),
        ("| Satz | {{ preise.grundpreis.ust_satz }}% |", "wort-doppelt"),
        ("Nach Ziffer [[a]].", "wort-doppelt"),
        ("Siehe Anlage [[a]].", "wort-doppelt"),
        ("Nach [a.preis].", "verweis-getippt"),
        ("Nach [anlage:preisblatt].", "verweis-getippt"),
        ("1. Erstens.\n2. Zweitens.", "nummer-getippt"),
        ("1) erstens", "nummer-getippt"),
        (":: wenn firma\nText.\n:::", "syntax"),
    ],
)
def test_a_slip_is_found_at_its_line(tmp_path, text, rule):
    assert places(checked(project(tmp_path, {"a": clause(text)}))) == [(rule, "a.md", 4)]


@pytest.mark.parametrize(
    "text",
    [
        "Mit {{ objekt.leistung_kw | zahl }} kW für {{ laufzeit_jahre | zahl }} Jahre.",
        "Mit {{ objekt.leitung_m }} mehr, {{ laufzeit_jahre }} Jahresrechnungen.",
        "Er hält für die Anlage [[a]] ein [sic].",
        "1. März ist der Stichtag.",
        "§ 33 AVBFernwärmeV bleibt unberührt.",
        "§ 6 Abs. 5 AVBFernwärmeV bleibt unberührt.",
    ],
)
def test_sound_text_is_left_alone(tmp_path, text):
    assert checked(project(tmp_path, {"a": clause(text)})) == []


@pytest.mark.parametrize("title", ["§ 3 Preise", "3. Preise"])
def test_a_title_with_its_own_number_is_found(tmp_path, title):
    project(tmp_path, {"a": f"---\ntitel: {title}\n---\nText."})
    assert places(checked(tmp_path)) == [("nummer-getippt", "a.md", 2)]


@pytest.mark.parametrize(("front", "count"), [("", 1), ("wenn: kuehlung", 0)])
def test_an_annex_needs_the_condition_of_its_reference(tmp_path, front, count):
    clauses = {"a": clause("A{wenn kuehlung} [[anlage:b]]{ende}", COOLING), "b": clause("B", front)}
    findings = checked(project(tmp_path, clauses, "abschnitte: [a]"))
    assert places(findings) == [("anlage-ohne-verweis", "b.md", 1)] * count
    assert all("kuehlung=nein" in f.text and "„wenn“" in f.mend for f in findings)


@pytest.mark.parametrize(
    ("target", "said"),
    [
        ("sole", "Meinten Sie „a.sole“?"),
        ("b.x", "„b“ in der Vertragsart"),
        ("messung", "„messung“ in"),
    ],
)
def test_a_dead_reference_names_its_mend(tmp_path, target, said):
    clauses = {"a": clause(f"{{#sole}} Nach [[{target}]]."), "b": clause("{#x} B")}
    [finding] = checked(project(tmp_path, clauses, "abschnitte: [a]"))
    assert said in finding.mend


@pytest.mark.parametrize("name", ["messung.txt", "Messung.docx", "vertraege/contracting.txt"])
def test_an_override_in_another_format_is_refused(tmp_path, name):
    write(project(tmp_path, {"a": clause("A")}) / "clauses" / name, "Neu.")
    assert [f.rule for f in found(draft, tmp_path)] == ["datei"]


def test_notes_and_drafts_may_lie_beside_the_clauses(tmp_path):
    project(tmp_path, {"messung": clause("Neu.")})
    for name in ("messung.docx", "notizen.txt"):
        write(tmp_path / "clauses" / name, "Entwurf")
    assert checked(tmp_path) == []


def test_every_contract_warns_of_a_misnamed_override(tmp_path):
    clauses = {"mesung": clause("Neu."), "entwurf": clause("Später.")}
    project(tmp_path, clauses, "abschnitte: [messung]")
    [warning] = [f for f in draft(tmp_path).findings if f.level == "warnung"]
    assert places([warning]) == [("klausel-ungenutzt", "mesung.md", 1)]
    assert "„messung.md“" in warning.mend
    write(tmp_path / "clauses/vertraege/andere.yaml", "titel: Andere\nabschnitte: [mesung]")
    assert [f for f in draft(tmp_path).findings if f.level == "warnung"] == []


@pytest.mark.parametrize("name", ["Betreiberin", "Genossenschaft", "Stadtwerke", "Wärme GmbH"])
def test_a_role_that_is_not_masculine_is_refused(tmp_path, name):
    project(tmp_path, {"a": clause("A")}, f"abschnitte: [a]\nrollen: {{lieferant: {name}}}")
    assert places(checked(tmp_path)) == [("wert-ungueltig", "probe.yaml", 3)]


@pytest.mark.parametrize(
    ("given", "printed"),
    [("eigene Pumpe", "Eigene Pumpe"), ("Kunde", "Eigene Pumpe"), ("miete", "Kunde")],
)
def test_an_option_takes_its_label_where_no_value_reads_the_same(tmp_path, given, printed):
    project(tmp_path, {"a": clause("{{ optionen.pumpe }}", PUMP)})
    assert lines(draft(tmp_path, {"optionen.pumpe": given}).document)[-1] == printed


def test_the_mend_for_a_long_term_can_be_followed_in_a_new_type(tmp_path):
    project(tmp_path, {"a": clause("{{ laufzeit_jahre }}")})
    assert "Klausel „abweichung“" in found(draft, tmp_path, {"laufzeit_jahre": 15})[0].mend
    project(tmp_path, {}, "abschnitte: [a, abweichung]")
    agreed = draft(tmp_path, {"laufzeit_jahre": 15, "optionen.abweichung_vereinbart": "ja"})
    assert ("laufzeit", "warnung") in [(f.rule, f.level) for f in agreed.findings]


def test_each_clause_that_the_manual_offers_fits_a_new_type(tmp_path):
    page = (ROOT / "docs/clauses.md").read_text(encoding="utf-8")
    rows = re.findall(
        r"^\| \w.* \| (`.*) \|$", page.split("### Shared clauses")[1].split("\n## ")[0], re.M
    )
    *sections, annexes = (re.findall(r"`([\w-]+)`", row) for row in rows)
    assert len(sections) > 3
    for name in (name for row in sections for name in row):
        layout = f"abschnitte: [a]\nanlagen: [{', '.join(annexes)}]"
        clauses = {"a": clause(f"[[anlage:preisblatt]]\n\n{{{{ klausel.{name} }}}}")}
        settings = {"lieferant.glaeubiger_id": "DE98ZZZ09999999999"}
        assert checked(project(tmp_path / name, clauses, layout, settings=settings)) == []
