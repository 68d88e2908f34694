"""A project from `init --type`: it invents nothing, says what it lacks, and builds once filled."""

import re
from pathlib import Path

import pytest
import yaml

from tests.documents import docx_text
from tests.indices.samples import FLAT_HEAD
from tests.projects import EXAMPLE_NAMES, EXAMPLES, ROOT, read_yaml, refusal, write
from vertragsgen import Project
from vertragsgen.engine.project.example_data import flatten
from vertragsgen.inputs.yaml_reader import load_source

PAGE = (ROOT / "docs/setup.md").read_text(encoding="utf-8")
SUPPLIER, TARIFF, ORDER, _ = (
    flatten(yaml.load(block, yaml.BaseLoader))
    for block in re.findall(r"^```yaml\n(.*?)^```", PAGE, re.M | re.S)
)
ANSWERS = {
    "netto": "12",
    "brutto": "12",
    "brutto_bei": "19 %",
    "freimenge": "8",
    "frei": "1 Jahr",
    "endet_nach": "3 Jahre",
    "preisbindung": "2 Jahre",
    "termine": "1. Januar",
    "name": "Index",
    "reihe": "CC13-0455",
    "basis": "2020=100",
    "quelle": "Amt",
    "basiswert": "111",
    "basiszeitraum": "2026",
    "zeitraum": "{jahre: -1}",
    "stationseigentum": "kunde",
    "endschaft": "ausbau",
    "versorgung": "raumheizung",
    "wetterort": "Eichtal",
    "netzgebiet": "Eichtal",
    "versorgungsgebiet": "Eichtal",
    "deckung_personen": "900000",
    "deckung_sachen": "800000",
    "baubeginn": "01.06.2027",
    "anschlusszeitpunkt": "netzbau",
    "gebaeude": "einfamilienhaus",
    "anschluss": "aktiv",
    "eigentumsart": "alleineigentum",
    "waermeerzeuger": "Kessel",
    "energietraeger": "Holz",
    "leistung_kw": "10",
    "leitung_m": "9",
    "wohnflaeche_m2": "90",
    "zaehler": "1",
    "bezeichnung": "Haus Probe",
    "je_angefangene": "20",
}


def fill(path, values):
    """Type each value into its empty line, before the comment."""
    lines, numbers = Path(path).read_text(encoding="utf-8").split("\n"), load_source(path).lines
    for field, value in values.items():
        lines[numbers[field] - 1] = lines[numbers[field] - 1].replace(":", f": {value}", 1)
    write(path, "\n".join(lines))


def replace(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    write(path, text.replace(old, new, 1))


def loud(findings):
    return [(f.rule, f.field) for f in findings if f.level != "hinweis"]


@pytest.fixture
def eichtal(tmp_path):
    """The project of docs/setup.md."""
    folder = tmp_path / "eichtal"
    Project.init(folder, contract_type="geringabnehmer")
    fill(folder / "vertragsgen.yaml", SUPPLIER)
    text = (folder / "tarif.yaml").read_text(encoding="utf-8")
    write(folder / "tarif.yaml", re.sub(r"  K:\n(    .*\n)+", "", text))
    windows = {f"faktoren.{symbol}.zeitraum": "{jahre: -1}" for symbol in "BM"}
    fill(folder / "tarif.yaml", {k: v for k, v in TARIFF.items() if "jahre" not in k} | windows)
    fill(folder / "auftrag.yaml", ORDER)
    return folder


def test_the_manuals_supplier_gets_its_contract(eichtal):
    project = Project.load(eichtal)
    assert [(f.rule, f.level) for f in project.check()] == [
        *[("index-reihe", "hinweis")] * 2,
        ("verordnung-fehlt", "hinweis"),
        ("widerruf-muster", "hinweis"),
    ]
    contract = project.assemble(eichtal / "auftrag.yaml")
    assert loud(contract.findings) == []
    assert str(contract.prices["jahreskosten"]["brutto"]) == "2106.30"  # (420 + 1350) × 1,19
    text = docx_text(contract.docx())
    assert "Hackschnitzel verbrennt" in text
    assert not re.search("Biogas|Musterrode|erfunden|nötig:", text)


@pytest.mark.parametrize(
    ("file", "old", "new", "rule"),
    [
        ("vertragsgen.yaml", "2020 51", "2020 15", "iban"),
        ("vertragsgen.yaml", "Eichtal eG", "Eichtal GmbH", "rechtsform"),
        ("vertragsgen.yaml", "telefon: 06299 0000-21", "telefon:", "feld-fehlt"),
        ("vertragsgen.yaml", "laufzeit_jahre: 10", "laufzeit_jahre: 15", "laufzeit"),
        ("tarif.yaml", "0,5 * B", "0,6 * B", "formel-basispreis"),
        ("tarif.yaml", "netto: 11,25  # nötig", "netto:  # nötig", "feld-fehlt"),
        ("indizes/eigene-werte.csv", "basis\n", "basis\nholz;2026;99;2025=100\n", "index-reihe"),
        ("indizes/eigene-werte.csv", "basis\n", "basis\nholtz;2026;120;\n", "index-reihe"),
    ],
)
def test_check_finds_a_slip(eichtal, cli, file, old, new, rule):
    replace(eichtal / file, old, new)
    findings = cli("check", "--project", eichtal, "--json").json["befunde"]
    assert {f["regel"] for f in findings if f["stufe"] != "hinweis"} == {rule}


def test_a_deleted_fact_does_not_fall_back_on_the_biogas_plant(eichtal):
    replace(eichtal / "vertragsgen.yaml", "waermequellen:", "# waermequellen:")
    [error] = refusal(Project.load(eichtal).assemble, eichtal / "auftrag.yaml")
    assert (error.rule, error.field) == ("feld-fehlt", "angaben.waermequellen")


@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_check_lists_every_open_line_in_order(cli, name):
    assert cli("init", "neu", "--type", name).code == 0
    marked = [
        (file, number)
        for file in ("vertragsgen.yaml", "tarif.yaml")
        for number, line in enumerate(Path("neu", file).read_text("utf-8").split("\n"), 1)
        if re.match(r"\s*\w+:  # nötig", line)
    ]
    call = cli("check", "--project", "neu", "--json")
    errors = [f for f in call.json["befunde"] if f["stufe"] == "fehler"]
    assert (call.code, errors[0]["feld"]) == (1, "lieferant.firma")
    assert [(Path(f["datei"]).name, f["zeile"]) for f in errors] == marked
    assert cli("build", "--mode", "blanko", "--project", "neu").code == 1


@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_nothing_is_invented(tmp_path, name):
    files = Project.init(tmp_path, contract_type=name)
    assert {path.suffix for path in files} == {".yaml", ".csv"}
    assert Project.index(tmp_path / "indizes/eigene-werte.csv") == []
    assert flatten(read_yaml(tmp_path / "auftrag.yaml")) == {}
    settings = flatten(read_yaml(tmp_path / "vertragsgen.yaml"))
    assert set(settings) == {"format", "vertrag", "tarif", "altvorgaben"}
    tariff = flatten(read_yaml(tmp_path / "tarif.yaml"))
    assert [key for key in tariff if key.endswith(("netto", "brutto", "basiswert"))] == []


@pytest.mark.parametrize("with_comments", [False, True])
@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_answering_the_open_lines_is_enough(tmp_path, name, with_comments):
    """`with_comments` also switches on every price and term that is prepared as a comment."""
    Project.init(tmp_path, contract_type=name)
    formulas = {"GP": "GP0 * K/K0", "LP": "LP0 * K/K0", "AP": "AP0 * (0,5 * B/B0 + 0,5 * M/M0)"}
    formulas |= {"AP": "AP_alt * FW/FW_alt"} if "biogas" in name else {}
    known = SUPPLIER | ORDER | {f"formeln.{key}.formel": text for key, text in formulas.items()}
    known |= {key: value for key, value in TARIFF.items() if key.endswith("einheit")}
    for path in tmp_path.glob("*.yaml"):
        text = path.read_text(encoding="utf-8")
        if with_comments:
            text = text.replace("mindestmenge:", "mindestmenge: 2000")
            write(path, text := re.sub(r"(?m)^( +)# (?= *[a-z_]+:)", r"\1", text))
        source, lines = load_source(path), text.split("\n")
        empty = [field for field in source.lines if not source.has(field)]
        asked = [
            f for f in empty if path.stem == "auftrag" or "nötig" in lines[source.lines[f] - 1]
        ]
        fill(path, {f: known.get(f) or ANSWERS[f.rpartition(".")[2]] for f in asked})
    row = "61111;2026;MONAT01;Januar;CC13-0455;Fernwärme;111,7;2020=100;PREIS1;Index;e\n"
    write(tmp_path / "indizes/download.csv", FLAT_HEAD + row)
    project = Project.load(tmp_path)
    contract = project.assemble(tmp_path / "auftrag.yaml")
    # The pre-contract on biogas follows the market alone.
    expected = {"preisformel-elemente"} if "biogas" in name else set()
    assert {rule for rule, _ in loud((*project.check(), *contract.findings))} == expected
    assert ("111,7" in docx_text(contract.docx())) == ("biogas" in name)


def test_a_wrong_call_writes_nothing(cli):
    unknown = cli("init", "neu", "--type", "geringabnemer")
    assert "Meinten Sie „geringabnehmer“?" in unknown.err
    assert (
        "--example" in cli("init", "neu", "--type", "contracting", "--example", "contracting").err
    )
    assert not Path("neu").exists()


def test_no_file_is_replaced(tmp_path):
    own = write(tmp_path / "tarif.yaml", (EXAMPLES / "contracting/tarif.yaml").read_text("utf-8"))
    [error] = refusal(Project.init, tmp_path, contract_type="contracting")
    assert (error.rule, list(tmp_path.iterdir())) == ("datei-vorhanden", [own])
