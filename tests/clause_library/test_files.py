"""How clause files are saved and named, how large they may be, and what they cannot reach."""

import pytest

from tests.clause_library.scratch import checked, clause, draft, found, lines, places, project
from tests.platforms.windows import make_link
from tests.projects import ROOT, write
from vertragsgen import limits

TEXT = clause("Wärme für „alle“ – {{ angaben.x }}.", "angaben:\n  x: {frage: F, standard: Maß}")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_from_a_windows_editor_read_the_same(tmp_path, encoding):
    project(tmp_path, {"a": TEXT}, "abschnitte: [a]\nuntertitel: Für Häuser")
    for path in (tmp_path / "clauses").rglob("*.*"):
        path.write_bytes(path.read_text(encoding="utf-8").replace("\n", " \r\n").encode(encoding))
    assert lines(draft(tmp_path).document) == ["1 Titel", "Wärme für „alle“ – Maß."]


@pytest.mark.parametrize("name", ["Messung.MD", "eigene/2027/messung.md"])
def test_an_override_counts_in_any_case_and_folder(tmp_path, name):
    write(project(tmp_path, {}, "abschnitte: [messung]") / "clauses" / name, clause("Eigen."))
    for ignored in (".history/messung.md", "~$messung.md", "messung.docx", "LIESMICH.md"):
        write(tmp_path / "clauses" / ignored, "{")
    assert lines(draft(tmp_path).document) == ["1 Titel", "Eigen."]


@pytest.mark.parametrize(
    ("name", "rule"),
    [
        ("messung.md.txt", "datei"),
        ("vertraege/contracting.yaml.txt", "datei"),
        ("contracting.yaml", "datei"),
        ("alt/a.md", "klausel-doppelt"),
    ],
)
def test_a_file_that_would_be_passed_over_is_refused(tmp_path, name, rule):
    path = write(project(tmp_path, {"a": clause("A")}) / "clauses" / name, "")
    assert [(f.rule, f.file) for f in checked(tmp_path)] == [(rule, str(path))]


def chain(length, text):
    clauses = {f"k{n}": clause(text.replace("NEXT", f"klausel.k{n + 1}")) for n in range(length)}
    return clauses | {f"k{length}": clause("Ende.")}


def options(count, condition):
    dependent = (f"  o{n + 1}: {{frage: F, nur_wenn: {condition(f'o{n}')}}}" for n in range(count))
    return {"k0": clause("A", "\n".join(("optionen:\n  o0: {frage: F}", *dependent)))}


def nested(depth, opening, inner, closing):
    return opening * depth + inner + closing * depth


DEEP = limits.NESTING + 1


@pytest.mark.parametrize(
    ("clauses", "rule"),
    [
        pytest.param({"k0": clause("{{ klausel.k0 }}")}, "kreis", id="includes itself"),
        pytest.param(
            {"k0": clause("{{ klausel.k1 }}"), "k1": clause("A", "anlagen: [k0]")},
            "kreis",
            id="brings its includer",
        ),
        pytest.param(chain(DEEP, "{{ NEXT }}"), "grenze", id="long chain"),
        pytest.param(chain(28, "{{ NEXT }}\n{{ NEXT }}"), "grenze", id="doubling includes"),
        pytest.param(
            chain(6, "{{ NEXT }}\n{{ NEXT }}\n<!--" + "x" * 40_000 + "-->"),
            "grenze",
            id="much text",
        ),
        pytest.param(
            chain(20, nested(20, "::: wenn firma\n", "{{ NEXT }}\n", ":::\n")),
            "grenze",
            id="alternatives across includes",
        ),
        pytest.param(
            {"k0": clause(nested(DEEP, "::: wenn firma\n", "A\n", ":::\n"))}, "grenze", id="blocks"
        ),
        pytest.param(
            {"k0": clause(nested(DEEP, "{wenn firma}", "A", "{ende}"))}, "grenze", id="words"
        ),
        pytest.param(
            {"k0": clause("A", "wenn: " + nested(2000, "(", "firma", ")"))}, "syntax", id="brackets"
        ),
        pytest.param(options(DEEP, str), "grenze", id="dependent options"),
        pytest.param(options(28, lambda o: f"{o} oder {o}"), "grenze", id="doubling options"),
        pytest.param({"k0": clause("\\*" * limits.TEXT_LENGTH)}, "grenze", id="long line"),
        pytest.param({"k0": clause("Wort\n" * 5000)}, "grenze", id="long paragraph"),
        pytest.param({"k0": clause("\n" * limits.CLAUSE_LINES)}, "grenze", id="many lines"),
        pytest.param({"k0": "\n" * (limits.TEXT_FILE_BYTES + 1)}, "grenze", id="large file"),
    ],
)
def test_past_a_limit_the_library_is_refused(tmp_path, clauses, rule):
    findings = checked(project(tmp_path, clauses, "abschnitte: [k0]"))
    assert [finding.rule for finding in findings] == [rule]
    assert findings[0].file.endswith(".md") and findings[0].mend


def test_the_deepest_library_that_is_allowed_builds(tmp_path):
    clauses = chain(limits.NESTING, "{{ NEXT }}")
    words = nested(limits.NESTING, "{wenn firma}", "Ende.", "{ende}")
    clauses[f"k{limits.NESTING}"] = nested(
        limits.NESTING, "::: wenn firma\n", f"{words}\n", ":::\n"
    )
    assert checked(project(tmp_path, clauses, "abschnitte: [k0]")) == []
    assert lines(draft(tmp_path).document) == ["1 Titel", "Ende."]


@pytest.mark.parametrize("fault", ["}\n\n", "[[fehlt]]\n\n"])
def test_the_faults_that_are_listed_are_bounded(tmp_path, fault):
    findings = checked(project(tmp_path, {"a": clause(fault * 1000)}))
    assert len(findings) == limits.CLAUSE_FINDINGS


@pytest.mark.parametrize(
    ("text", "front"),
    [
        ("{{ kunde.__class__ }}", ""),
        ("{{ kunde.model_fields }}", ""),
        ("{{ datum.year }}", ""),
        ("{{ vertrag.titel.upper }}", ""),
        ("{{ preise.grundpreis.netto.real }}", ""),
        ("{{ 7*7 }}", ""),
        ("{{ datum | __str__ }}", ""),
        ("{{ baustein.__init__ }}", ""),
        ("{wenn kunde.__dict__}A{ende}", ""),
        ("{{ werte.x }}", "werte:\n  x: {formel: datum.__class__}"),
        ("{{ werte.x }}", "werte:\n  x: {formel: \"__import__('os')\"}"),
        ("A", "satz: !!python/object/apply:os.getcwd []"),
        ("{{ klausel.../geheim }}", ""),
        ("A", "anlagen: [../../geheim]"),
    ],
)
def test_a_clause_reaches_no_python_and_no_other_file(tmp_path, text, front):
    write(tmp_path / "geheim.md", clause("Geheim."))
    findings = found(draft, project(tmp_path / "projekt", {"a": clause(text, front)}))
    assert {(f.level, f.file) for f in findings} == {
        ("fehler", str(tmp_path / "projekt/clauses/a.md"))
    }


@pytest.mark.parametrize("path", ["../geheim.png", "verknuepft.png", "{outside}/geheim.png"])
def test_a_default_encloses_no_file_from_outside(tmp_path, path):
    (tmp_path / "geheim.png").write_bytes(next(ROOT.glob("examples/*/logo.png")).read_bytes())
    front = f"angaben:\n  x: {{typ: datei, frage: F, standard: '{path.format(outside=tmp_path)}'}}"
    folder = project(tmp_path / "projekt", {"a": clause("{{ angaben.x }}", front)})
    make_link(folder / "verknuepft.png", tmp_path / "geheim.png")
    assert places(found(draft, folder))[0] == ("pfad-gesperrt", "a.md", 4)


@pytest.mark.parametrize(
    ("link", "target"),
    [("b.md", "aussen/b.md"), ("mehr", "aussen"), ("vertraege/zweite.yaml", "aussen/b.md")],
)
def test_a_link_out_of_the_project_is_refused(tmp_path, link, target):
    write(tmp_path / "aussen/b.md", clause("Geheim."))
    path = project(tmp_path / "projekt", {"a": clause("A")}) / "clauses" / link
    make_link(path, tmp_path / target)
    assert [(f.rule, f.file) for f in checked(tmp_path / "projekt")] == [
        ("pfad-gesperrt", str(path))
    ]


def test_links_within_the_project_are_followed_but_not_in_circles(tmp_path):
    project(tmp_path, {}, "abschnitte: [a, b]")
    write(tmp_path / "texte/a.md", clause("A"))
    make_link(tmp_path / "clauses/texte", tmp_path / "texte")
    make_link(tmp_path / "texte/zurueck", tmp_path / "clauses")
    make_link(tmp_path / "clauses/b.md", tmp_path / "clauses/b.md")
    assert places(checked(tmp_path)) == [("datei", "b.md", None)]
