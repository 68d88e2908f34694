"""What a supplier's lawyer does with a project, through the command line."""

import re
import shlex
from pathlib import Path

import pytest
from docx import Document

from tests.clause_library.scratch import (
    ON_OFFICIAL_TEXTS,
    as_yaml,
    clause,
    finished_contract,
    lines,
    order,
    project,
)
from tests.platforms.windows import make_link
from tests.projects import ROOT, SHARED, copy_example, edit_yaml, write
from vertragsgen.assembly.lookup.vocabulary import FACTS, Vocabulary
from vertragsgen.assembly.rendering.components import ARGUMENTS
from vertragsgen.clause_library import type_file
from vertragsgen.clause_library.blanks import BlankSpec
from vertragsgen.clause_library.clause import FrontMatter
from vertragsgen.clause_library.computed import ComputedSpec
from vertragsgen.clause_library.contract_type import load_contract_type
from vertragsgen.clause_library.file_index import FileIndex, get_built_in
from vertragsgen.clause_library.options import Option
from vertragsgen.engine.authoring.catalogue import build_catalogue
from vertragsgen.engine.orders.order import load_layers
from vertragsgen.engine.project.defaults import own_defaults
from vertragsgen.engine.project.loading import load_project

PAGE = (ROOT / "docs/clauses.md").read_text(encoding="utf-8")
FILES = dict(re.findall(r"^`([\w/.-]+)`\n```\w+\n(.*?)^```", PAGE, re.MULTILINE | re.DOTALL))
ADAPTED = "clauses/vertraege/contracting.yaml"
CONSUMER = {"kunde.firma": None, "kunde.nachname": "Muster", "kunde.verbraucher": "ja"}


def rules(call):
    return [f["regel"] for f in call.json["befunde"] if f["regel"] not in ON_OFFICIAL_TEXTS]


def paragraphs(path):
    return [" ".join(paragraph.text.split()) for paragraph in Document(path).paragraphs]


def built(cli, folder, *more):
    """The paragraphs of the Word file."""
    call = cli("build", folder / "auftrag.yaml", "--format", "docx", "--json", "--force", *more)
    assert call.code == 0, call.out
    return paragraphs(next(name for name in call.json["dateien"] if name.endswith(".docx")))


def contract(folder):
    return finished_contract(load_project(folder), load_layers(Path(folder) / "auftrag.yaml"))


def test_the_walk_through_works_as_written(cli, tmp_path):
    for name in FILES.keys() - {ADAPTED}:
        write(tmp_path / name, FILES[name])
    for command in re.search(r"```sh\n(.*?)```", PAGE, re.DOTALL)[1].splitlines():
        assert cli(*shlex.split(command)[1:]).code == 0
    assert rules(cli("check", "--json")) == []
    assert (tmp_path / "output/HOF-1.pdf").read_bytes().startswith(b"%PDF")
    assert re.search("^> (.*)", PAGE, re.MULTILINE)[1] in lines(contract(tmp_path).document)
    assert any(
        "seinem Kessel" in p for p in built(cli, tmp_path, "--set", "optionen.reserve=kessel")
    )


def test_the_page_names_every_key_value_and_block(tmp_path):
    loaded = load_project(project(tmp_path, {"a": clause("A")}))
    paths = Vocabulary(loaded.contract, loaded.tariff).paths
    names = {path.rpartition(".")[2] for path in paths if not path.startswith("sendung.")}
    models = (FrontMatter, type_file.ContractTypeFile, Option, BlankSpec, ComputedSpec)
    names.update(FACTS, ARGUMENTS, *ARGUMENTS.values(), *(m.model_fields for m in models))
    assert sorted(names - set(re.findall(r"\w+", PAGE))) == []


def test_clauses_are_added_moved_and_removed_without_a_copy(cli, tmp_path):
    folder = copy_example(tmp_path)
    before = contract(folder).record_data["klauseln"]
    write(folder / ADAPTED, FILES[ADAPTED])
    write(folder / "clauses/foerderung.md", clause("Es gilt [[foerderung]]."))
    assert rules(cli("check", "--project", folder, "--json")) == []
    after = contract(folder)
    assert set(before) ^ set(after.record_data["klauseln"]) == {"gerichtsstand", "foerderung"}
    sections = load_project(folder).contract.layout.abschnitte
    assert sections.index("contracting-zutritt") + 1 == sections.index("contracting-haftung")
    number = sections.index("contracting-preise") + 1
    assert f"Es gilt Ziffer {number}." in lines(after.document)


def test_an_annex_goes_with_the_clause_that_brings_it(tmp_path):
    clauses = {
        "a": clause("A\n\n{{ klausel.b }}", "anlagen: [geteilt]"),
        "b": clause("B", "anlagen: [eigen, geteilt]"),
        "eigen": clause("E"),
        "geteilt": clause("G"),
    }
    layout = "abschnitte: [a]\nanlagen: [eigen, geteilt]\nohne: [b]"
    document = finished_contract(
        load_project(project(tmp_path, clauses, layout)), load_layers(order())
    )
    assert lines(document.document) == ["1 Titel", "A", "Anlage 1 Titel", "G"]


def test_a_reference_to_a_removed_clause_says_how_to_get_rid_of_it(cli, tmp_path):
    project(tmp_path, {"a": clause("[[b]]"), "b": clause("B")}, "abschnitte: [a, b]\nohne: [b]")
    call = cli("check")
    assert call.code == 1
    assert "a.md, Zeile 4" in call.out and "vertragsgen copy a" in call.out


def test_a_type_inherits_roles_and_the_defaults_that_still_apply(tmp_path, monkeypatch):
    base = write(
        tmp_path / "basis.yaml",
        "titel: Alt\nabschnitte: [a, b, c]\nohne: [c]\nrollen: {kunde: Abnehmer}\n"
        "vorgaben: {angaben: {x: geerbt, y: geerbt, z: geerbt}}",
    )
    monkeypatch.setattr(type_file, "get_built_in", lambda: FileIndex({}, {"alt": base}))
    clauses = {
        "a": clause(
            "{{ rolle.kunde }} {{ rolle.lieferant }} {{ angaben.x }} {{ angaben.y }}",
            "angaben: {x: {frage: F}, y: {frage: F}}",
        ),
        "b": clause("{{ angaben.z }}", "angaben: {z: {frage: F}}"),
        "c": clause("C"),
    }
    layout = "basis: alt\nohne: b\nrollen: {lieferant: Anbieter}\nvorgaben: {angaben: {y: eigen}}"
    made = finished_contract(load_project(project(tmp_path, clauses, layout)), load_layers(order()))
    assert made.document.title == "Probevertrag"
    assert lines(made.document) == ["1 Titel", "Abnehmer Anbieter geerbt eigen"]


class TestCopy:
    @pytest.fixture
    def folder(self, tmp_path):
        write(tmp_path / "auftrag.yaml", as_yaml(order()))
        return project(tmp_path, {}, "abschnitte: [messung]")

    def test_a_copy_changes_nothing_until_it_is_edited(self, cli, folder):
        before = built(cli, folder)
        assert cli("copy", "messung.md").out.split() == [str(Path("clauses/messung.md"))]
        assert built(cli, folder) == before
        path = folder / "clauses/messung.md"
        write(path, path.read_text(encoding="utf-8") + "\nEin eigener Absatz.\n")
        assert built(cli, folder) == [*before, "Ein eigener Absatz."]
        assert rules(cli("check", "--json")) == []

    def test_an_edited_copy_is_replaced_only_by_force(self, cli, folder):
        path = write(folder / "clauses/eigene/messung.md", clause("Eigen."))
        call = cli("copy", "messung")
        assert call.code == 1 and "Ihre Änderungen" in call.err
        assert "Eigen." in path.read_text(encoding="utf-8")
        assert cli("copy", "messung", "--force").code == 0
        assert "kopie_von" in path.read_text(encoding="utf-8")

    def test_an_unknown_name_copies_nothing(self, cli, folder):
        call = cli("copy", "avb", "mesung", "../x")
        assert call.code == 1 and "Meinten Sie „messung“?" in call.err
        assert not (folder / "clauses/avb.md").exists()

    def test_nothing_is_written_through_a_link_out_of_the_project(self, cli, tmp_path):
        write(tmp_path / "projekt/vertragsgen.yaml", "")
        (tmp_path / "aussen").mkdir()
        make_link(tmp_path / "projekt/clauses", tmp_path / "aussen")
        assert cli("copy", "messung", "--project", "projekt").code == 1
        assert list((tmp_path / "aussen").iterdir()) == []

    def test_every_built_in_file_still_loads_as_a_copy(self, cli, folder):
        assert cli("copy", *get_built_in().clauses, *get_built_in().contract_types).code == 0
        assert rules(cli("check", "--json")) == []

    @pytest.mark.parametrize(
        ("file_index", "name"), [("clauses", "messung"), ("contract_types", "contracting")]
    )
    def test_check_says_when_the_original_has_changed(
        self, cli, folder, monkeypatch, file_index, name
    ):
        copy = Path(cli("copy", name).out.strip())
        originals = getattr(get_built_in(), file_index)
        newer = write(folder / "neu", originals[name].read_text(encoding="utf-8") + "\n# Neu\n")
        monkeypatch.setitem(originals, name, newer)
        [notice] = [f for f in cli("check", "--json").json["befunde"] if f["stufe"] == "warnung"]
        assert (notice["regel"], Path(notice["datei"])) == ("original-geaendert", copy)
        rows = copy.read_text(encoding="utf-8").split("\n")
        rows[notice["zeile"] - 1] = re.search("„(kopie_von: .*)“", notice["text"])[1]
        write(copy, "\n".join(rows))
        assert rules(cli("check", "--json")) == []


SUPPLIER = "{{ lieferant.anschrift }}, {{ lieferant.telefon }}, {{ lieferant.email }}"
# Invented, but with the marks that the official models have.
LOOKALIKES = (
    "### Recht\n\nSchreiben Sie uns ([2]) eine Erklärung (z. B. einen Brief).",
    "–\tAn [hier Anschrift]:\n–\tIch/Wir (*) trete(n) (*) zurück\n–\tDatum\n\n(*) Streichen.",
)


def official_models():
    path = SHARED / "data/recht/egbgb-246a-anlagen.md"
    if not path.exists():
        pytest.skip("The official models are not at hand.")
    text = path.read_text(encoding="utf-8")
    notice = re.sub(r"\{Name\}.*?Adresse\}", "[2]", text[text.rindex("**Widerrufsrecht**") :])
    return notice, text[text.index("**Muster-Widerrufsformular**") : text.index("## KEIN")]


@pytest.mark.parametrize("models", [lambda: LOOKALIKES, official_models], ids=["own", "official"])
def test_the_official_notice_and_form_are_pasted_in(cli, tmp_path, models):
    project(tmp_path, {}, "abschnitte: [verbraucherrechte]", settings={"vorgaben": None})
    write(tmp_path / "auftrag.yaml", as_yaml(order(CONSUMER)))
    names, texts = ("widerrufsbelehrung", "widerrufsformular"), models()

    def paste(fill):
        for path, text in zip(cli("copy", *names, "--force").out.split(), texts, strict=True):
            front = Path(path).read_text(encoding="utf-8").partition("\n---\n")[0]
            write(path, f"{front}\namtliches_muster: true\n---\n{fill(text)}")
        return {finding["regel"] for finding in cli("check", "--json").json["befunde"]}

    assert "widerruf-muster" in cli("check").out
    assert paste(str) == {"widerruf-kontakt", "widerruf-platzhalter", "verordnung-fehlt"}
    assert paste(lambda text: re.sub(r"\[.*?\]", SUPPLIER, text)) == {"verordnung-fehlt"}
    printed = " ".join(built(cli, tmp_path))
    for piece in re.split(r"\n|\[.*?\]", "\n".join(texts).replace("**", "")):
        assert " ".join(piece.lstrip("#-–").split()) in printed


def test_an_order_s_own_agreements_are_numbered_and_printed_as_written(cli, tmp_path):
    project(tmp_path, {"a": clause("A")}, "abschnitte: [a, sondervereinbarungen]")
    path = write(tmp_path / "auftrag.yaml", as_yaml(order()))
    assert lines(contract(tmp_path).document) == ["1 Titel", "A"]
    agreed = ["Der *Hund* bleibt {{ datum }} [[a]] im Zwinger.", "Zweitens."]
    edit_yaml(path, {"sondervereinbarungen": agreed})
    assert built(cli, tmp_path)[-2:] == agreed
    assert re.fullmatch(r"2\.\d Zweitens\.", lines(contract(tmp_path).document)[-1])


class TestOptions:
    FRONT = """\
optionen:
  art: {frage: Welche Art?, hilfe: Siehe Angebot., eine_von: [kauf, miete]}
  extra: {frage: Mit Extra?, standard: nein, nur_wenn: art=kauf, erfordert: {ja: firma}}
angaben:
  tiefe: {typ: zahl, einheit: m, frage: Tiefe, min: 1, max: 3, standard: 1.5}"""
    TEXT = """\
::: wahl art=kauf
Kauf{wenn extra} mit Extra{ende} in {{ angaben.tiefe }}.
::: sonst
Miete für {{ kunde.name }}.
:::
{{ klausel.b }}
Schluss."""

    @pytest.fixture(autouse=True)
    def _project(self, tmp_path):
        clauses = {"a": clause(self.TEXT, self.FRONT), "b": clause("Privat.", "wenn: verbraucher")}
        project(tmp_path, clauses, "abschnitte: [a]", settings={"vorgaben.angaben.tiefe": 2})

    def test_the_list_shows_the_project_s_defaults(self, cli):
        assert cli("options").out.splitlines()[2:11] == [
            "Klausel a (abschnitte): Titel",
            "  optionen.art: kauf, miete",
            "      Welche Art? Siehe Angebot.",
            "  optionen.extra: ja, nein; Vorgabe: nein",
            "      Mit Extra? Nur wenn art=kauf. „ja“ erfordert firma.",
            "  angaben.tiefe: zahl (m) ab 1 bis 3; Vorgabe: 2\N{NO-BREAK SPACE}m",
            "      Tiefe",
            "",
            "Klausel b (in a): Titel",
        ]

    def test_json_has_the_same_facts(self, cli):
        listed = cli("options", "--json").json
        assert listed["optionen"]["art"]["werte"] == {"kauf": "Kauf", "miete": "Miete"}
        assert listed["optionen"]["extra"]["vorgabe"] is False
        assert listed["angaben"]["tiefe"]["max"] == "3"
        assert Path(listed["klauseln"]["b"]["datei"]) == Path("clauses/b.md")

    def test_another_type_can_be_named(self, cli):
        assert cli("options", "contracting", "--json").json["vertrag"] == "contracting"
        assert "Meinten Sie „contracting“?" in cli("options", "contrakting").err

    def test_the_catalogue_has_every_alternative_with_its_condition(self, cli):
        word_file, pdf = cli("options", "--catalogue").out.split()
        printed = paragraphs(word_file)
        start = printed.index("Aus Klausel a:")
        assert printed[start + 1 : start + 8] == [
            "Nur wenn art=kauf: Kauf [wenn extra: mit Extra] in 2 m.",
            "Nur wenn nicht art=kauf: Miete für ‹kunde.name›.",
            "Nur wenn verbraucher (Ziffer 1.3):",
            "Aus Klausel b:",
            "Privat.",
            "Weiter aus Klausel a:",
            "Schluss.",
        ]
        assert Path(pdf).read_bytes().startswith(b"%PDF")


def test_without_a_project_the_types_are_listed(cli):
    assert cli("options", "--json").json == {"vertragsarten": list(get_built_in().contract_types)}
    assert cli("options", "--catalogue").code == 1


@pytest.mark.parametrize("name", get_built_in().contract_types)
def test_a_built_in_catalogue_names_each_clause_of_the_contract(name):
    kind = load_contract_type(get_built_in(), name)
    printed = "\n".join(lines(build_catalogue(kind, own_defaults(kind), "Probe")))
    assert [name for name in kind.clauses if f"Aus Klausel {name}:" not in printed] == []


def test_the_catalogue_has_the_letters_after_the_contract_s_annexes(tmp_path):
    clauses = {
        "a": clause("[[anlage:b]]", "anlagen: [b]"),
        "b": clause("Anlage."),
        "anschreiben": clause("{wenn sendung.email}Anbei.{ende}"),
        "preisanpassung": clause("Siehe [[anlage:c]].", "anlagen: [c]"),
        "c": clause("{{ anpassung.datum }}"),
    }
    loaded = load_project(project(tmp_path, clauses, "abschnitte: [a]"))
    printed = lines(build_catalogue(loaded.contract, loaded.defaults, "Probe"))
    rows = [row for row in printed if not row.startswith("Aus Klausel")]
    start = rows.index("Anlage 1 Titel")
    assert rows[start + 2 : start + 8] == [
        "Brief: Titel",
        "[wenn sendung.email: Anbei.]",
        "Brief: Titel",
        "Siehe Anlage 2.",
        "Anlage 2 Titel",
        "‹anpassung.datum›",
    ]
