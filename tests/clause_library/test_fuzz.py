"""Whatever a clause or a type file holds, the result is a document or a finding."""

import re
from random import Random

from tests.checks.cases import CLAUSES, LAYOUT
from tests.clause_library.scratch import clause, finished_contract, order, project
from vertragsgen import VertragsgenError
from vertragsgen.engine.authoring.catalogue import build_catalogue
from vertragsgen.engine.authoring.project_check import check_project
from vertragsgen.engine.orders.order import load_layers
from vertragsgen.engine.project.loading import load_project

FRONT = """\
optionen:
  art: {frage: F, eine_von: [x, y], standard: x}
  teile: {frage: F, mehrere_von: [p, q], standard: [p], nur_wenn: art=x, erfordert: {q: firma}}
angaben:
  liste: {typ: liste, frage: F, standard: [A, B]}
  tag: {typ: tag, frage: F, standard: 31.12.}
  frist: {typ: frist, frage: F, standard: 4 Wochen}
  zahl: {typ: zahl, frage: F, standard: 3, min: 0}
werte:
  ende: {fristende: angaben.frist, ab: lieferbeginn}
  teil: {formel: 100 / angaben.zahl, typ: zahl, stellen: 1}
  miete: {preis: angaben.zahl}"""
WORDS = (
    *("Wort", "Ende:", ".", "(", "§ 3", "5 €", "**fett**", "*", "\\", "\\\n", "____", "[ ]", "\t"),
    *("[[a]]", "[[b]]", "[[haupt]]", "{{ der Kunde }}", "{{ optionen.teile }}", "{{ kunde.iban }}"),
    *("{{ angaben.liste }}", "{{ angaben.tag | dativ }}", "{{ werte.teil | worte }}", "\xa0"),
    *("{{ werte.ende }}", "{{ werte.miete }}", "{{ anpassung.datum }}"),
    *("{wahl art=y}W{sonst} {ende}", "{wenn nicht teile=q}[[a]]{ende}", "{wenn firma}\\\n{ende}"),
)
STARTS = ("", "", "", "  ", "a) ", "- ", "> ", "## ", "### ", "{klein} ", "{wahl art=y} a) ", "| ")
BLOCKS = (
    *(
        "{{ klausel.b }}",
        "  {{ werte.plan }}",
        "| a | b |\n|--|-:|",
        "| | |\n|-|-|\n{wahl art=y} | c | |",
        "{#m} M [[a.m]]",
    ),
    *(
        f"{{{{ baustein.{name} }}}}"
        for name in ("inhalt", "parteien", "seitenumbruch", "verordnung")
    ),
    *(
        f"{{{{ baustein.{name} }}}}"
        for name in ("preistabelle nur=x", "indextabelle", "preisverlauf")
    ),
)
CONDITIONS = ("art=x", "nicht art=x", "teile=q oder firma", "blanko", "nicht (art=y und teile=p)")
SCRAPS = (*'{}[]|*\\:-#"&!\n\t 0', "\n:::\n", "null", "[]", "{}", "-1", "1e99", "datum", "ja", "\0")


def body(random, depth=2):
    def block():
        roll = random.random()
        if roll < 0.2 and depth:
            word, inner = random.choice(("wenn", "wahl")), body(random, depth - 1)
            return f"::: {word} {random.choice(CONDITIONS)}\n{inner}\n:::"
        if roll < 0.4:
            return random.choice(BLOCKS)
        return random.choice(STARTS) + " ".join(random.choices(WORDS, k=random.randint(0, 3)))

    return "\n\n".join(block() for _ in range(random.randint(1, 4)))


def damaged(random, text):
    pieces = re.findall(r"[\w.]+|\W", text)
    pieces[random.randrange(len(pieces))] = random.choice((*SCRAPS, *pieces))
    return "".join(pieces)


def attempt(folder, random):
    """How many of the steps gave a result."""
    files = CLAUSES | {"a": clause(body(random), FRONT), "b": clause("{wenn art=x}B{ende}")}
    kind = random.choice(("anfang", "anlagen", "abschnitte"))
    layout = LAYOUT + "\nanfang: []\nohne: []\neinordnen: {a: nach haupt, b: vor vordruck}"
    if kind != "abschnitte":
        layout = layout.replace("anfang: []", "anfang: [a]") if kind == "anfang" else layout
        layout = layout.replace("a: nach haupt, ", "a: vor vordruck, " * (kind == "anlagen"))
    victim = random.choice(("a", "haupt", "layout", None, None))
    if victim in files:
        files[victim] = damaged(random, files[victim])
    project(folder, files, damaged(random, layout) if victim == "layout" else layout)
    try:
        loaded = load_project(folder)
    except VertragsgenError as error:
        assert all(finding.file and finding.text for finding in error.findings)
        return 0
    check_project(loaded)
    layers = load_layers(order({"optionen.raten": "ja", "optionen.buergschaft": "ja"}))
    results = 0
    for mode in ("reinschrift", "angekreuzt", "katalog"):
        try:
            if mode == "katalog":
                document = build_catalogue(loaded.contract, loaded.defaults, "Probe")
            else:
                document = finished_contract(loaded, layers, mode).document
            results += bool(loaded.writers.docx.write(document))
        except VertragsgenError as error:
            assert error.findings
    return results


def test_a_random_library_gives_documents_or_findings(tmp_path):
    results = [attempt(tmp_path, Random(seed)) for seed in range(30)]
    # Both ends must be reached, or the test has stopped meaning anything.
    assert results.count(0) > 2 and results.count(3) > 2
