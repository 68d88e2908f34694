import errno
import io
import json
import os
import sys
from pathlib import Path

import pytest
from pypdf import PdfReader

from tests.documents import docx_text
from tests.projects import EXAMPLES, copy_example, order, write

ORDER = EXAMPLES / "contracting/auftrag.yaml"
NUMBER = order()["vertragsnummer"]
WORD_ONLY = ("--format", "docx")


def names_in(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return sorted(path.relative_to(folder).as_posix() for path in files)


def test_build_writes_both_formats_and_the_record_into_output(cli, tmp_path):
    call = cli("build", ORDER)
    assert call.code == 0
    assert names_in(tmp_path) == [f"output/{NUMBER}.{kind}" for kind in ("docx", "json", "pdf")]
    assert sorted(call.out.split()) == [str(Path(name)) for name in names_in(tmp_path)]
    attached = PdfReader(tmp_path / f"output/{NUMBER}.pdf").attachments["vertragsakte.json"]
    assert attached == [(tmp_path / f"output/{NUMBER}.json").read_bytes()]


def test_with_json_stdout_holds_nothing_else(cli):
    call = cli("--json", "build", ORDER, *WORD_ONLY)
    assert call.json["dateien"] == [str(Path(f"output/{NUMBER}.{x}")) for x in ("docx", "json")]
    assert {"regel", "stufe", "feld", "text"} <= call.json["befunde"][0].keys()


def test_a_refusal_lists_every_fault_and_writes_nothing(cli, tmp_path):
    faults = ("--set", "optionen.endschaft=abriss", "--set", "kunde.plz=1", "--set", "datum=")
    call = cli("build", ORDER, *faults, "--json")
    errors = {f["feld"] for f in call.json["befunde"] if f["stufe"] == "fehler"}
    assert (call.code, errors) == (1, {"optionen.endschaft", "kunde.plz", "datum"})
    in_words = cli("build", ORDER, *faults)
    assert (in_words.code, in_words.out) == (1, "")
    assert "Abgelehnt: 3 Fehler" in in_words.err
    assert not names_in(tmp_path)


def test_faults_of_order_and_project_come_together(cli, tmp_path):
    project = copy_example(tmp_path, settings={"briefkopf.farbe": "blau"})
    call = cli("build", write(project / "auftrag.yaml", "a: [1"), "--json")
    assert {f["regel"] for f in call.json["befunde"]} == {"syntax", "wert-ungueltig"}


def test_another_contract_is_replaced_only_with_force(cli, tmp_path):
    other = ("--set", "objekt.leistung_kw=121", *WORD_ONLY)
    assert cli("build", ORDER, *WORD_ONLY).code == 0
    path = tmp_path / f"output/{NUMBER}.docx"
    first = path.read_bytes()
    assert cli("build", ORDER, *WORD_ONLY).code == 0
    refused = cli("build", ORDER, *other)
    assert (refused.code, path.read_bytes()) == (1, first)
    assert "--force" in refused.err
    assert cli("build", ORDER, *other, "--force").code == 0
    assert "121 kW" in docx_text(path.read_bytes())


def test_a_full_disk_leaves_no_file_at_all(cli, tmp_path, monkeypatch):
    synced = []

    def fill_up(descriptor):
        synced.append(descriptor)
        if len(synced) == 2:
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", fill_up)
    call = cli("build", ORDER, *WORD_ONLY)
    assert (call.code, names_in(tmp_path)) == (1, [])
    assert "Datenträger ist voll" in call.err


def test_an_output_folder_that_is_a_file_is_reported(cli, tmp_path):
    call = cli("build", ORDER, *WORD_ONLY, "--out", write(tmp_path / "datei", ""))
    assert call.code == 1
    assert "Ausgabeordner" in call.err


@pytest.mark.parametrize(
    ("number", "stem"),
    [("2027/001", "2027_001"), ("../x", "__x"), ("C:\\a b", "C__a_b"), ("nul", "_nul"), (".", "_")],
)
def test_any_vertragsnummer_gives_a_safe_name_in_the_folder(cli, tmp_path, number, stem):
    assert cli("build", ORDER, "--set", f"vertragsnummer={number}", *WORD_ONLY).code == 0
    assert names_in(tmp_path) == [f"output/{stem}.docx", f"output/{stem}.json"]
    record = json.loads((tmp_path / f"output/{stem}.json").read_bytes())
    assert record["auftrag"]["vertragsnummer"] == number


@pytest.mark.parametrize("text", [ORDER.read_text(encoding="utf-8"), json.dumps(order())])
def test_an_order_can_come_from_stdin(cli, monkeypatch, text):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
    call = cli("prices", "-", "--project", ORDER.parent, "--json")
    assert call.json["positionen"]["grundpreis"]["netto"] == "8220.00"


def test_set_reaches_into_lists_and_takes_several_values(cli, tmp_path):
    cell, uses = "angaben.grundstuecke.1.blatt=9876", "optionen.versorgung=[trinkwasser]"
    assert cli("build", ORDER, "--set", cell, "--set", uses, *WORD_ONLY).code == 0
    printed = json.loads((tmp_path / f"output/{NUMBER}.json").read_bytes())["auftrag"]
    assert printed["angaben"]["grundstuecke"] == [
        order()["angaben"]["grundstuecke"][0] | {"blatt": "9876"}
    ]
    assert printed["optionen"]["versorgung"] == ["trinkwasser"]


def test_the_blank_form_needs_no_order(cli, tmp_path):
    call = cli("build", "--mode", "blanko", "--project", ORDER.parent, *WORD_ONLY)
    assert call.code == 0
    assert "output/contracting-blanko.docx" in names_in(tmp_path)


def test_a_missing_file_and_a_missing_project_are_told_apart(cli, tmp_path):
    assert "Meinten Sie „auftrag.yaml“?" in cli("build", ORDER.with_name("auftrag.yml")).err
    assert "vertragsgen init" in cli("build", write(tmp_path / "a.yaml", "datum: 1")).err


def test_a_format_that_is_left_from_the_earlier_contract_is_pointed_out(cli, tmp_path):
    def outdated(*flags):
        findings = cli("build", ORDER, *WORD_ONLY, "--json", *flags).json["befunde"]
        return [Path(f["datei"]).name for f in findings if f["regel"] == "datei-veraltet"]

    write(tmp_path / f"output/{NUMBER}.pdf", "")
    assert outdated() == outdated("--force") == []
    assert outdated("--set", "objekt.leistung_kw=121", "--force") == [f"{NUMBER}.pdf"]


def test_set_may_stand_on_both_sides_of_the_command(cli):
    before = ("--set", "vertragsnummer=A", "--set", "kunde.ort=Vorn")
    assert cli(*before, "build", ORDER, *WORD_ONLY, "--set", "vertragsnummer=B").code == 0
    assert json.loads(Path("output/B.json").read_bytes())["auftrag"]["kunde"]["ort"] == "Vorn"


@pytest.mark.parametrize("command", ["check", "schema"])
def test_set_without_an_order_is_a_wrong_call(cli, command):
    assert cli("--set", "datum=2027-01-01", command).code == 2


def test_a_number_as_the_only_key_is_an_unknown_field(cli):
    call = cli("build", ORDER, "--set", "1=x", "--json")
    assert [f["feld"] for f in call.json["befunde"] if f["stufe"] == "fehler"] == ["1"]
