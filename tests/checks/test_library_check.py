"""Each fault that `check` finds in a library, planted, with its file and line."""

import pytest

from tests.checks.cases import formula
from tests.clause_library.scratch import (
    ON_OFFICIAL_TEXTS,
    TARIFF,
    checked,
    clause,
    draft,
    found,
    lines,
    places,
    project,
)
from tests.projects import EXAMPLE_NAMES, EXAMPLES, write
from vertragsgen import limits
from vertragsgen.engine.authoring.project_check import check_built_in_library, check_project
from vertragsgen.engine.project.loading import load_project

OPTIONS = """\
optionen:
  art: {frage: Welche?, eine_von: [kauf, miete, pacht]}
  extra: {frage: Mit Extra?, nur_wenn: art=kauf}"""
SCHEDULE = "werte:\n  x: {abbauplan: 100, schritte: 2, ab: lieferbeginn}"
CHOICE = clause(
    "{wahl art=kauf}Kauf{ende}{wahl art=miete}Miete{ende}{wahl art=pacht}Pacht{ende}"
    "{wenn extra} mit Extra{ende}",
    OPTIONS,
)


def check(folder, text, front="", layout=None, **others):
    return checked(project(folder, {"wahl": CHOICE, "a": clause(text, front), **others}, layout))


def test_the_built_in_library_is_clean():
    assert check_built_in_library() == []


@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_an_example_is_clean_but_for_the_formula_that_it_is_meant_to_warn_of(name):
    one_sided = name in ("geringabnehmer", "vorvertrag-biogas")
    findings = check_project(load_project(EXAMPLES / name))
    rules = [f.rule for f in findings if f.rule not in ON_OFFICIAL_TEXTS]
    assert rules == ["preisformel-elemente"] * one_sided


def test_a_sound_library_has_no_findings(tmp_path):
    text = "::: wenn art=kauf\n{#preis} Eins.\n:::\n\nZwei{wenn extra}, siehe [[a.preis]]{ende}."
    assert check(tmp_path, text) == []


@pytest.mark.parametrize(
    ("text", "front", "rule", "line"),
    [
        ("Eins\nund [[b]].", "", "verweis-ins-leere", 5),
        ("Eins\nund [[wahl.fehlt]].", "", "verweis-ins-leere", 5),
        ("Eins\nund {{ angaben.frist }}.", "", "wert-unbekannt", 5),
        ("{#marke}\n{{ kunde.nmae }}", "", "wert-unbekannt", 5),
        ("Eins.\n\n::: wenn keller\nZwei.\n:::", "", "option-unbekannt", 6),
        ("Eins {wenn art=leihe}zwei{ende}.", "", "wert-unbekannt", 4),
        ("Eins {wenn art}zwei{ende}.", "", "wert-unbekannt", 4),
        ("Eins {{ datum | worte }}.", "", "wert-passt-nicht", 4),
        ("Eins.\n\n{{ werte.x }}", SCHEDULE, "wert-passt-nicht", 8),
        ("Eins.\n\n  Also {{ werte.x }}", SCHEDULE, "wert-passt-nicht", 8),
        ("Eins.\n\n{{ baustein.tabelle }}", "", "baustein-unbekannt", 6),
        ("{{ baustein.unterschriften wer=alle }}", "", "baustein-unbekannt", 4),
        ("Eins.", "angaben:\n  frist: {frage: Frist}", "nicht-verwendet", 4),
        ("Eins.", "optionen:\n  keller: {frage: Keller?}", "nicht-verwendet", 4),
        ("Eins.", "werte:\n  summe: {formel: 1 + 1}", "nicht-verwendet", 4),
        ("Eins.", "optionen:\n  extra: {frage: Nochmals?}", "doppelt-erklaert", 4),
        ("Eins.", "optionen:\n  firma: {frage: Firma?}", "doppelt-erklaert", 4),
        ("{{ werte.x }}", "werte:\n  x: {formel: werte.x + 1}", "kreis", 4),
        ("Eins {wenn art=miete und extra}zwei{ende}.", "", "alternative-unerreichbar", 4),
        ("::: wenn art=kauf\nA\n{wenn art=pacht}B{ende}\n:::", "", "alternative-unerreichbar", 6),
        ("Eins.", "wenn: blanko und nicht formular", "alternative-unerreichbar", 3),
        ("Eins\n{{ preise.grundpries }}.", "", "preis-fehlt", 5),
        ("Eins\nnach Ziffer 7.2.", "", "verweis-getippt", 5),
        ("| a | b |\n| c | siehe Anlage 3 |", "", "verweis-getippt", 5),
        ("Eins.\n\n(2) Zwei.", "", "nummer-getippt", 6),
        ("Eins\nfür 1.200,50 €.", "", "betrag-getippt", 5),
        ("Eins\nzuzüglich 19 % Umsatzsteuer.", "", "steuersatz-getippt", 5),
        ("Ein langer Satz. " * 12 + "\nDer nächste Absatz.", "", "absatz-verbunden", 5),
    ],
)
def test_a_planted_fault_is_found_at_its_line(tmp_path, text, front, rule, line):
    findings = check(tmp_path, text, front)
    assert places(findings) == [(rule, "a.md", line)]
    assert findings[0].mend


def test_a_dangling_reference_comes_with_a_combination_that_shows_it(tmp_path):
    text = "::: wenn art=miete oder extra\n{#ziel} A\n:::\n\n{wenn nicht art=pacht}[[a.ziel]]{ende}"
    [finding] = check(tmp_path, text)
    assert places([finding]) == [("verweis-ins-leere", "a.md", 8)]
    assert "bei art=kauf, extra=nein " in finding.text
    refused = found(draft, tmp_path, {"optionen": {"art": "kauf", "extra": "nein"}})
    assert places(refused)[0] == ("verweis-ins-leere", "a.md", 8)


def test_a_reference_that_dangles_only_on_a_form_is_found(tmp_path):
    front = "optionen:\n  rabatt: {frage: Rabatt?, erfordert: {ja: firma}}"
    text = "::: wenn firma\n{#ziel} Eins.\n:::\n\nZwei {wahl rabatt}[[a.ziel]]{ende}"
    [finding] = check(tmp_path, text, front)
    assert "firma=nein, formular=ja" in finding.text
    person = {"kunde.firma": None, "kunde.nachname": "Muster"}
    order = person | {"optionen": {"art": "miete", "rabatt": "nein"}}
    assert found(draft, tmp_path, order, "angekreuzt")[0].rule == "verweis-ins-leere"
    assert lines(draft(tmp_path, order).document)[-1] == "Zwei"


@pytest.mark.parametrize(
    ("target", "layout"),
    [
        (clause("Text.", "nummeriert: nein"), None),
        (clause("{{ baustein.sondervereinbarungen }}"), None),
        (clause("{wenn extra}Text.{ende}"), None),
        (clause("Text."), "abschnitte: [wahl, a]\nende: [b]"),
    ],
)
def test_a_target_that_may_be_empty_or_has_no_number_dangles(tmp_path, target, layout):
    findings = check(tmp_path, "Siehe [[b]].", layout=layout, b=target)
    assert places(findings) == [("verweis-ins-leere", "a.md", 4)]


def test_a_price_is_there_under_the_condition_that_the_tariff_gives_it(tmp_path):
    tariff = (
        TARIFF
        + "  pacht: {name: Pacht, einheit: €, netto: 5, wenn: art=pacht, gilt_fuer: Pächter}\n"
    )
    text = (
        "::: wenn preise.pacht\n{#ziel} Eins.\n:::\n\n{wenn art=pacht}[[a.ziel]]{ende}\n"
        "{wenn preise.messpreis}{{ preise.messpreis }}{ende}\n{wenn art=miete}[[a.ziel]]{ende}"
    )
    findings = checked(project(tmp_path, {"wahl": CHOICE, "a": clause(text)}, tariff=tariff))
    assert places(findings) == [("verweis-ins-leere", "a.md", 10)]


@pytest.mark.parametrize(
    ("text", "levels"),
    [
        ("{wahl art=kauf}A{ende}{wahl art=miete}B{ende}", ["fehler"]),
        ("{wenn art=kauf}A{ende}{wenn art=miete}B{ende}", ["warnung"]),
        ("{wahl art=kauf}A{sonst}B{ende}", []),
        ("{wenn art=kauf}A{ende}{wenn firma und nicht art=kauf}B{ende}", []),
        ("{{ optionen.art }}{wenn art=kauf}A{ende}", []),
    ],
)
def test_every_value_of_an_option_needs_text(tmp_path, text, levels):
    findings = checked(project(tmp_path, {"a": clause(f"{text}{{wenn extra}}C{{ende}}", OPTIONS)}))
    assert [finding.level for finding in findings] == levels
    assert places(findings) == [("wert-ohne-text", "a.md", 4)] * len(levels)
    assert all("art=pacht" in finding.text for finding in findings)


@pytest.mark.parametrize(("text", "count"), [("Text.", 1), ("Siehe [[anlage:b]].", 0)])
def test_an_annex_must_be_referred_to_from_elsewhere(tmp_path, text, count):
    layout = "abschnitte: [wahl, a]\nanlagen: [b]"
    findings = check(tmp_path, text, layout=layout, b=clause("Das ist [[anlage:b]]."))
    assert places(findings) == [("anlage-ohne-verweis", "b.md", 1)] * count


def test_a_clause_that_is_printed_twice_or_never_is_found(tmp_path):
    text = "{{ klausel.b }}\n::: wenn extra\n{{ klausel.b }}\n:::"
    findings = check(tmp_path, text, "", "abschnitte: [wahl, a]", b=clause("B"), c=clause("C"))
    assert places(findings) == [("klausel-doppelt", "b.md", 1), ("klausel-ungenutzt", "c.md", 1)]


def test_a_project_s_other_contract_types_are_checked_too(tmp_path):
    project(tmp_path, {"a": clause("A"), "b": clause("[[a]]")}, "abschnitte: [a]")
    write(tmp_path / "clauses/vertraege/zweite.yaml", "titel: Zweite\nabschnitte: [b]\n")
    assert places(checked(tmp_path)) == [("verweis-ins-leere", "b.md", 4)]


def test_conditions_too_intricate_to_decide_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "COMBINATION_STEPS", 20)
    assert places(check(tmp_path, "Text.")) == [("grenze", "probe.yaml", None)]


class TestFaultsOfPublishedContracts:
    def test_the_annex_list_is_numbered_like_the_annexes(self, tmp_path):
        annexes = {"b": clause("B", "wenn: extra"), "c": clause("C").replace("Titel", "Lageplan")}
        layout = "abschnitte: [wahl, a]\nanlagen: [b, c]"
        text = "[[anlage:c]]{wenn extra}[[anlage:b]]{ende}\n\n{{ baustein.anlagenverzeichnis }}"
        assert check(tmp_path, text, "", layout, **annexes) == []
        printed = lines(draft(tmp_path, {"optionen.art": "miete"}).document)
        assert printed[-4:] == ["Anlage 1", "Anlage 1 | Lageplan", "Anlage 1 Lageplan", "C"]

    def test_a_typed_annex_list_or_annex_title_is_caught(self, tmp_path):
        numbered = clause("B").replace("Titel", "Anlage 2 Lageplan")
        findings = check(tmp_path, "- Anlage 1: Preise\n- Anhang II: Plan", b=numbered)
        assert places(findings) == [
            ("verweis-getippt", file, line)
            for file, line in (("a.md", 4), ("a.md", 5), ("b.md", 2))
        ]

    @pytest.mark.parametrize(
        ("tariff", "rule", "line"),
        [
            (formula("markt", "AP0 * (0,5 * B/B0 + 0,45 * M/M0)"), "formel-basispreis", 6),
            (formula("markt", base=""), "faktor-unvollstaendig", 8),
            (
                TARIFF.replace(
                    "netto: 600}",
                    "nach: leistung_kw,\n    stufen: [{bis: 15, netto: 500},\n"
                    "              {von: 20, netto: 600}]}",
                ),
                "tarif-luecke",
                5,
            ),
        ],
        ids=["weights", "base value", "gap between bands"],
    )
    def test_a_faulty_tariff_is_caught(self, tmp_path, tariff, rule, line):
        findings = checked(project(tmp_path, {"a": clause("A")}, tariff=tariff))
        assert places(findings) == [(rule, "tarif.yaml", line)]

    def test_a_term_of_15_years_is_caught_as_a_default_and_in_the_text(self, tmp_path):
        layout = "abschnitte: [a]\nvorgaben:\n  laufzeit_jahre: 15"
        project(tmp_path, {"a": clause("Die Laufzeit beträgt 15 Jahre.")}, layout)
        assert places(checked(tmp_path)) == [
            ("laufzeit-getippt", "a.md", 4),
            ("laufzeit", "probe.yaml", 4),
        ]
