import subprocess
import sys
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator

from tests.projects import EXAMPLE_NAMES, EXAMPLES, order, write
from vertragsgen import __version__

ORDER = EXAMPLES / "contracting/auftrag.yaml"


@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_init_gives_a_project_that_checks_and_builds(cli, tmp_path, name):
    assert cli("init", "neu", "--example", name).code == 0
    assert cli("check", "--project", "neu").code == 0
    assert cli("build", "neu/auftrag.yaml", "--format", "docx").code == 0
    assert list((tmp_path / "output").glob("*.docx"))


def test_init_overwrites_nothing(cli, tmp_path):
    own = write(tmp_path / "neu/vertragsgen.yaml", "meins")
    assert cli("init", "neu").code == 1
    assert [path.read_text() for path in own.parent.iterdir()] == ["meins"]


def test_prices_have_the_fixed_shape(cli):
    prices = cli("prices", ORDER, "--json").json
    fixed = {"netto": "8220.00", "brutto": "9781.80", "ust_satz": "19", "einheit": "EUR/a"}
    assert fixed.items() <= prices["positionen"]["grundpreis"].items()
    assert prices["positionen"]["arbeitspreis"]["einheit"] == "ct/kWh"
    assert {"netto": "27624.00", "brutto": "32872.56"}.items() <= prices["jahreskosten"].items()
    assert {"netto": "2302.00", "brutto": "2739.38"}.items() <= prices["abschlag"].items()
    assert prices["fristen"] == {"vertragsende": "2037-09-30", "kuendigung_bis": "2036-12-31"}


@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_the_schema_takes_the_example_and_refuses_a_misspelling(cli, name):
    schema = cli("schema", "--project", EXAMPLES / name).json
    Draft202012Validator.check_schema(schema)
    validator = Draft202012Validator(schema)
    assert not [error.message for error in validator.iter_errors(order(name))]
    for fault in ({"objekt.leistung": "1"}, {"optionen.zahlung": "bar"}, {"datum": None}):
        assert not validator.is_valid(order(name, fault))


@pytest.mark.parametrize(
    "arguments",
    [
        [],
        ["bauen"],
        ["build"],
        ["build", "a", "--format", "odt"],
        ["build", "a", "--mode", "leer"],
        ["build", "a", "--set", "kein-wert"],
        ["build", "a", "--document", "preisanpassung"],
        ["build", "a", "--forc"],
        ["prices", "a", "--on", "1/2/2028"],
        ["prices", "a", "--on"],
        ["batch", "a", "--jobs", "0"],
    ],
)
def test_a_wrong_call_gives_exit_2_and_speaks_german(cli, arguments):
    call = cli(*arguments)
    assert (call.code, call.out) == (2, "")
    assert call.err.startswith("Falscher Aufruf.")
    assert not {"argument", "invalid", "expected", "required"} & set(call.err.split())


@pytest.mark.parametrize("flag", ["--help", "--version"])
def test_help_and_version_load_no_writer_and_no_heavy_library(flag):
    command = [sys.executable, "-X", "importtime", "-m", "vertragsgen", flag]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "vertragsgen.cli" in loaded
    assert not loaded & {"vertragsgen.writers", "typst", "docx", "pypdf", "pydantic", "babel"}
    assert (__version__ if flag == "--version" else "Befehle") in done.stdout


@pytest.mark.parametrize("command", ["build", "batch", "check"])
def test_an_input_in_a_folder_that_cannot_be_entered_is_a_finding(cli, command):
    call = cli(command, f"{'a' * 300}/kunden.csv", "--json")
    assert call.code == 1 and call.json["befunde"]


def test_a_missing_order_is_named_before_the_missing_project(cli, tmp_path):
    assert [f["regel"] for f in cli("build", "fehlt.yaml", "--json").json["befunde"]] == ["datei"]
    found = cli("build", write(tmp_path / "a.yaml", "datum: 2027-01-01"), "--json").json["befunde"]
    assert [finding["regel"] for finding in found] == ["projekt-fehlt"]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows keeps a working directory")
def test_a_deleted_working_directory_does_not_hide_the_orders_project(cli, tmp_path):
    tmp_path.rmdir()
    assert cli("check", ORDER).code == 0


def test_a_closed_standard_input_is_an_empty_order(cli, monkeypatch):
    monkeypatch.setattr(sys, "stdin", None)
    assert cli("build", "-", "--project", ORDER.parent).code == 1


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_output_that_is_sent_to_a_full_disk_ends_with_one_line():
    command = [sys.executable, "-m", "vertragsgen", "prices", ORDER, "--json"]
    with Path("/dev/full").open("w") as full:
        call = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, encoding="utf-8")
    [line] = call.stderr.splitlines()
    assert call.returncode == 1 and "voll" in line
