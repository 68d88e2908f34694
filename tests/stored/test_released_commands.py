"""A script written against release 0.1.0. It uses every command, flag and exit code."""

import csv
import io
import json
import subprocess
import sys
from pathlib import Path

import pytest

import vertragsgen

NUMBER = "GA-2027-0001"
COMMANDS = ["init", "build", "prices", "options", "check", "index", "batch", "schema", "copy"]
CONTRACT_TYPES = [
    *("contracting", "geringabnehmer", "vorvertrag-biogas", "vorvertrag-kommunal"),
    "waermelieferung",
]
LETTER = "--document preisanpassung --on 2029-01-01"
REPORT_COLUMNS = [
    *("Zeile", "Vertragsnummer", "Kunde", "PLZ und Ort", "Status"),
    *("Fehler und Warnungen", "Hinweise", "Dateien"),
]


@pytest.fixture
def run(cli):
    """A function that runs a command line and checks its exit code."""

    def call(line, code=0):
        result = cli(*line.split())
        assert result.code == code, result.out + result.err
        return result

    return call


@pytest.fixture(params=["build auftrag.yaml", "batch liste.csv --jobs 1 --set kunde.plz=37999"])
def write(request, run):
    """A function that runs `build` or `batch` with the flags that both have.

    It returns the path, less the suffix, that the first contract has in `a`.
    """

    def call(flags, code=0):
        run(f"{request.param} --out a --format docx {flags}", code)
        return f"a/{NUMBER}" if request.param.startswith("build") else "a/GA-1"

    return call


def read_json(path):
    return json.loads(Path(path).read_bytes())


def read_csv(path):
    data = Path(path).read_bytes()
    assert data.startswith(b"\xef\xbb\xbf")
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig")), delimiter=";"))


def rules(call):
    return {finding["regel"] for finding in call.json["befunde"]}


def grundpreis(prices):
    return prices["positionen"]["grundpreis"]["netto"]


def test_help_and_version(run):
    for command in ("", *COMMANDS):
        assert "--json" in run(f"{command} -h").out
        assert "--json" in run(f"{command} --help").out
        assert run(f"{command} --version").out == f"vertragsgen {vertragsgen.__version__}\n"


def test_the_package_runs_as_a_program(projects):
    home = Path(vertragsgen.__file__).parents[1]
    command = [sys.executable, "-m", "vertragsgen", "index", projects / "fehlt.csv", "--json"]
    done = subprocess.run(command, cwd=home, capture_output=True, check=False)
    assert (done.returncode, json.loads(done.stdout)["befunde"][0]["regel"]) == (1, "datei")


@pytest.mark.parametrize(
    "line",
    [
        "prices auftrag.yaml",
        "build auftrag.yaml --template brief.docx",
        "check auftrag.yaml",
        "batch liste.csv --jobs 1 --template brief.docx",
        "options",
        "schema",
        "copy messung",
    ],
)
def test_project_and_json_stand_before_or_after_the_command(cli, line):
    flags = "--project fehlt --json"
    for words in (f"{flags} {line}", f"{line} {flags}"):
        call = cli(*words.split())
        assert (call.code, rules(call)) == (1, {"datei"})


def test_commands_that_need_no_project_take_the_flag_too(run):
    assert run("--json init a --project fehlt").json["dateien"]
    assert run("--json index vpi.csv --project fehlt").json["reihen"]


def test_the_project_is_named_or_lies_above_the_input_or_the_working_directory(run, monkeypatch):
    monkeypatch.chdir("akten")
    assert run("options --json").json["vertrag"] == "geringabnehmer"
    for project in ("../../vorvertrag-biogas", "../../vorvertrag-biogas/vertragsgen.yaml"):
        assert run(f"options --json --project={project}").json["vertrag"] == "vorvertrag-biogas"
    prices = run("prices ../../contracting/auftrag.yaml --json").json
    assert grundpreis(prices) == "8220.00"  # 120 kW at 68.50 €


def test_init(run, files_in):
    listed = run("init ../a --json").json["dateien"]
    assert listed
    assert all(Path(path).is_file() for path in listed)
    assert {"vertragsgen.yaml", "tarif.yaml", "auftrag.yaml", "kunden.csv"} <= files_in("../a")
    assert run("options --project ../a --json").json["vertrag"] == "waermelieferung"
    run("init ../a --example geringabnehmer", code=1)


@pytest.mark.parametrize("name", CONTRACT_TYPES)
def test_init_with_an_example(run, name):
    run(f"init ../a --example {name}")
    assert f"vertrag: {name}" in Path("../a/vertragsgen.yaml").read_text(encoding="utf-8")


def test_build_with_its_defaults(run):
    paths = [Path(line) for line in run("build auftrag.yaml").out.splitlines()]
    assert paths == [Path(f"output/{NUMBER}.{suffix}") for suffix in ("docx", "pdf", "json")]
    assert paths[1].read_bytes().startswith(b"%PDF-")
    record = read_json(paths[2])
    assert (record["dokument"], record["modus"]) == ("vertrag", "reinschrift")


@pytest.mark.parametrize(
    ("line", "names"),
    [
        ("auftrag.yaml --set vertragsnummer=2027/001", "2027_001.docx 2027_001.json"),
        ("--mode blanko", "geringabnehmer-blanko.docx geringabnehmer-blanko.json"),
        ("auftrag.yaml --document preisanpassung --on 2029-02-01", ""),
        (
            "../contracting/auftrag.yaml --set optionen.ausschreibung=ja --set vertragsnummer=W",
            "W.docx W_ausschreibung.pdf W.json",
        ),
    ],
)
def test_names_of_built_files(run, files_in, line, names):
    listed = run(f"build --format docx --json {line}").json["dateien"]
    assert [Path(path) for path in listed] == [Path("output", name) for name in names.split()]
    assert files_in("output") == set(names.split())


@pytest.mark.parametrize("formats", ["pdf", "docx,pdf"])
def test_formats(run, files_in, formats):
    run(f"build auftrag.yaml {LETTER} --format {formats} --pdf-engine typst")
    assert {Path(name).suffix[1:] for name in files_in("output")} == {*formats.split(","), "json"}


def test_mode_and_force(write):
    stem = write("--document vertrag --mode reinschrift --pdf-engine typst")
    Path(f"{stem}.docx").write_bytes(b"edited")
    write("--mode angekreuzt", code=1)
    write("--mode angekreuzt --force")
    assert read_json(f"{stem}.json")["modus"] == "angekreuzt"
    write("--mode blanko --out b --pdf-engine libreoffice")
    assert {read_json(path)["modus"] for path in Path("b").glob("*.json")} == {"blanko"}


def test_price_letter(write, text_of):
    stem = write(f"{LETTER} --dated 04.12.2028 --index vpi.csv") + "-preisanpassung-2029-01-01"
    record = read_json(f"{stem}.json")
    assert (record["dokument"], grundpreis(record["preise"])) == ("preisanpassung", "1000.00")
    assert "4. Dezember 2028" in text_of(f"{stem}.docx")


def test_template(write, text_of):
    stem = write("--template brief.docx --on 2029-01-01")
    assert text_of(f"{stem}-brief.docx") == f"{Path(stem).name}: 520,80 €"


def test_set_stands_before_or_after_the_command_and_the_last_one_wins(run):
    run(
        "--set laufzeit_jahre=8 --set objekt.leitung_m=30 build --format docx auftrag.yaml "
        "--set laufzeit_jahre=9 --set=objekt.leistung_kw= --set sondervereinbarungen=[Eins,Zwei] "
        "--set kunde.personen.1.vorname=Eva"
    )
    order = read_json(f"output/{NUMBER}.json")["auftrag"]
    assert (order["laufzeit_jahre"], order["objekt"]["leitung_m"]) == (9, "30")
    assert "leistung_kw" not in order["objekt"]
    assert order["sondervereinbarungen"] == ["Eins", "Zwei"]
    assert order["kunde"]["personen"][0]["vorname"] == "Eva"


@pytest.mark.parametrize("command", ["build --format docx", "prices", "check"])
def test_an_order_may_come_from_stdin(run, monkeypatch, command):
    for order, code in (Path("auftrag.yaml").read_bytes(), 0), (b'{"laufzeit": 9}', 1):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(order)))
        run(f"{command} -", code)


def test_prices(run):
    assert "1.547,00" in run("prices auftrag.yaml").out
    Path("oel.csv").write_text("reihe;periode;wert\nheizoel;2028;280\n", encoding="utf-8")
    prices = run(
        "prices auftrag.yaml --json --on 01.01.2029 --index vpi.csv --index oel.csv "
        "--set objekt.waermebedarf_kwh=10000"
    ).json
    # Both indices have doubled: 1,000 € and 10 MWh at 200 €.
    assert prices["jahreskosten"]["netto"] == "3000.00"
    assert prices["stichtag"] == "2029-01-01"
    assert grundpreis(run(f"prices akten/{NUMBER}.json --on 2029-01-01 --json").json) == "520.80"


@pytest.mark.parametrize(
    ("line", "rule"),
    [
        ("auftrag.yaml --set laufzeit_jahre=11", "laufzeit"),
        ("liste.csv", "plz"),
        ("auftrag.yaml --document preisanpassung --on 2040-01-01", "index-fehlt"),
        ("auftrag.yaml --index fehlt.csv", "datei"),
        ("auftrag.yaml --template fehlt.docx", "datei"),
    ],
)
def test_check_refuses(run, line, rule):
    assert rule in rules(run(f"check {line} --json", code=1))


def test_check_passes_and_writes_nothing(run, files_in):
    before = files_in(".")
    run(f"check auftrag.yaml {LETTER} --dated 2028-12-04 --index vpi.csv --pdf-engine typst")
    run("check auftrag.yaml --template brief.docx --pdf-engine libreoffice")
    for mode in ("reinschrift", "angekreuzt", "blanko"):
        run(f"check auftrag.yaml --document vertrag --mode {mode}")
    assert files_in(".") == before


def test_options(run, monkeypatch, projects):
    assert "optionen.zahlung" in run("options").out
    monkeypatch.chdir(projects)
    assert set(CONTRACT_TYPES) <= set(run("options --json").json["vertragsarten"])
    assert run("options contracting --json").json["vertrag"] == "contracting"


def test_catalogue(run, files_in):
    run("options vorvertrag-biogas --catalogue")
    assert files_in("output") == {"vorvertrag-biogas-katalog.docx", "vorvertrag-biogas-katalog.pdf"}
    line, path = "options --catalogue --out a --format docx", Path("a/geringabnehmer-katalog.docx")
    assert [Path(name) for name in run(f"{line} --json").json["dateien"]] == [path]
    path.write_bytes(b"edited")
    run(line, code=1)
    run(f"{line} --force")
    assert path.read_bytes().startswith(b"PK")


def test_index(run):
    assert "vpi" in run("index vpi.csv").out
    [series] = run("index vpi.csv --json").json["reihen"]
    assert (series["code"], series["werte"]) == ("vpi", {"2028": "250"})


def test_schema_is_json_without_the_flag(run):
    assert run("schema").json["$schema"] == "https://json-schema.org/draft/2020-12/schema"


def test_copy(run, files_in):
    run("copy messung anschreiben geringabnehmer")
    assert {"messung.md", "anschreiben.md", "vertraege/geringabnehmer.yaml"} <= files_in("clauses")
    Path("clauses/messung.md").write_bytes(b"edited")
    run("copy messung", code=1)
    run("copy --force messung")
    assert b"kopie_von" in Path("clauses/messung.md").read_bytes()


def test_batch_reports_each_row(run):
    counts = {"erstellt": 1, "unveraendert": 0, "abgelehnt": 1, "entfallen": 0}
    line = "batch liste.csv --format docx --jobs 1 --json"
    result = run(line, code=1).json
    assert counts.items() <= result.items()
    assert [Path(path) for path in result["dateien"]] == [Path("output/bericht.csv")]
    assert run(line, code=1).json["unveraendert"] == 1
    good, bad = read_csv("output/bericht.csv")
    assert [name for name in good if name in REPORT_COLUMNS] == REPORT_COLUMNS
    cells = ["2", "GA-1", "Erika Muster", "37999 Musterrode", "erstellt"]
    assert [good[name] for name in REPORT_COLUMNS[:5]] == cells
    assert good["Dateien"] == "GA-1.docx, GA-1.json"
    assert (bad["Status"], bool(bad["Fehler und Warnungen"])) == ("abgelehnt", True)


def test_batch_without_a_price_change(run):
    line = "batch liste.csv --document preisanpassung --on 2029-02-01 --set kunde.plz=37999 --json"
    assert run(f"{line} --jobs 1").json["entfallen"] == 2
    assert read_csv("output/bericht.csv")[0]["Status"] == "kein Brief"


def test_batch_for_print_and_email(run, files_in):
    with Path("vertragsgen.yaml").open("a", encoding="utf-8") as settings:
        settings.write("serie: {porto: {grossbrief: 1.80}}\n")
    run("batch liste.csv --print --email --jobs 1", code=1)
    assert files_in("output") >= {
        *("GA-1.docx", "GA-1.pdf", "GA-1.json", "bericht.csv", "anschreiben/GA-1.pdf"),
        *("email/GA-1.eml", "druck/0001-grossbrief.pdf", "druck/porto.csv"),
    }
    row = read_csv("output/bericht.csv")[0]
    printed = ["Sendungsart", "Blatt", "Gramm", "Druckdatei", "Ab Seite"]
    columns = [*REPORT_COLUMNS[:5], *printed, *REPORT_COLUMNS[5:]]
    assert [name for name in row if name in columns] == columns
    assert (row["Druckdatei"], row["Ab Seite"]) == ("druck/0001-grossbrief.pdf", "1")
    assert int(row["Gramm"]) == 5 * int(row["Blatt"]) + 25
    postage, total = read_csv("output/druck/porto.csv")
    assert list(postage.items())[:6] == [
        ("Sendungsart", "Großbrief"),
        ("Sendungen", "1"),
        ("Blatt", row["Blatt"]),
        ("Gramm", row["Gramm"]),
        ("Porto je Sendung (€)", "1,80"),
        ("Porto (€)", "1,80"),
    ]
    assert (total["Sendungsart"], total["Porto (€)"]) == ("Summe", "1,80")


def test_a_refusal_exits_with_1_and_writes_nothing(run):
    call = run("build auftrag.yaml --set laufzeit_jahre=11", code=1)
    assert (call.out, "[laufzeit]" in call.err) == ("", True)
    assert not Path("output").exists()


@pytest.mark.parametrize(
    "line",
    ["bauen", "prices", "prices auftrag.yaml --on bald", "batch liste.csv --jobs 0"],
)
def test_a_wrong_call_exits_with_2(run, line):
    assert run(line, code=2).out == ""


def test_ctrl_c_exits_with_130(cli, monkeypatch):
    class InterruptedInput(io.BytesIO):
        def read(self, *_):
            raise KeyboardInterrupt

    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(InterruptedInput()))
    assert cli("build", "-").code == 130
