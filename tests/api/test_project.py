import gc
import json
import logging
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from decimal import ROUND_DOWN, Decimal, localcontext

import pytest

from tests.projects import EXAMPLES, copy_example, example, order, refusal
from vertragsgen import Project


def numbered(n):
    changes = {
        "vertragsnummer": f"T-{n}",
        "kunde.firma": f"Probe {n} GmbH",
        "objekt.leistung_kw": 100 + n % 50,
        "objekt.waermebedarf_kwh": 200_000 + n,
        "optionen.dienstbarkeit": n % 2 == 0,
    }
    return order(changes=changes)


def files(contract):
    return contract.docx(), contract.pdf(), contract.record()


def test_eight_threads_get_the_same_bytes_as_one():
    orders = [numbered(n) for n in range(8)]
    alone = [files(example().assemble(each)) for each in orders]
    shared = Project.load(EXAMPLES / "contracting")
    with ThreadPoolExecutor(8) as threads:
        together = list(threads.map(lambda each: files(shared.assemble(each)), orders))
    assert together == alone


def test_the_bytes_depend_on_no_time_zone_locale_or_folder(tmp_path):
    expected = {path.name: path.read_bytes() for path in example().assemble(order()).save(tmp_path)}
    environments = [
        {"TZ": "Pacific/Kiritimati", "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONHASHSEED": "1"},
        {"TZ": "America/Adak", "LC_ALL": "tr_TR.UTF-8", "SOURCE_DATE_EPOCH": "86400"},
    ]
    for position, variables in enumerate(environments):
        folder = copy_example(tmp_path / f"Müller {position}")
        command = [sys.executable, "-m", "vertragsgen", "build", "auftrag.yaml"]
        subprocess.run(command, cwd=folder, env=os.environ | variables, check=True)
        assert {path.name: path.read_bytes() for path in (folder / "output").iterdir()} == expected


def test_the_callers_decimal_context_changes_no_cent():
    with localcontext(prec=4, rounding=ROUND_DOWN):
        narrow = files(Project.load(EXAMPLES / "contracting").assemble(numbered(7)))
    assert narrow == files(example().assemble(numbered(7)))


def test_a_project_holds_on_to_no_contract():
    """`make bench` measures the memory of the whole process over 5,000 calls."""

    def alive():
        gc.collect()
        return sum(
            type(each).__name__ in ("Scope", "FinishedDocument") for each in gc.get_objects()
        )

    project = example()
    before = alive()
    kept = project.assemble(numbered(0))
    assert alive() > before
    del kept
    for n in range(3):
        files(project.assemble(numbered(n)))
    assert alive() == before


def test_the_library_prints_nothing_logs_no_customer_and_touches_no_disk(
    capfd, caplog, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    caplog.set_level(logging.DEBUG)
    project = Project.load(EXAMPLES / "contracting")
    files(project.assemble(order(changes={"optionen.ausschreibung": "ja"})))
    refusal(project.assemble, order(changes={"kunde.plz": "Beispielhöhe"}))
    assert capfd.readouterr() == ("", "")
    assert "Beispielh" not in caplog.text
    assert not list(tmp_path.iterdir())


def test_prices_are_decimals_and_a_copy():
    contract = example().assemble(order())
    contract.prices["abschlag"].clear()
    assert contract.prices["abschlag"]["brutto"] == Decimal("2739.38")
    assert contract.prices["fristen"]["vertragsende"] == date(2037, 9, 30)
    assert example().prices(order()) == contract.prices


def test_the_order_in_a_record_builds_the_same_contract():
    first = example().assemble(order())
    again = example().assemble(json.loads(first.record())["auftrag"])
    assert files(again) == files(first)


def test_a_project_survives_a_change_of_working_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(EXAMPLES)
    project = Project.load("contracting")
    monkeypatch.chdir(tmp_path)
    assert project.assemble(order()).docx() == example().assemble(order()).docx()


@pytest.mark.parametrize(
    "call",
    [
        lambda: example().assemble(order(), mode="leer"),
        lambda: example().assemble(None),
        lambda: example().assemble([order()]),
        lambda: example().assemble(order()).save(".", formats=["odt"]),
        lambda: example().prices(order(), on="bald"),
        lambda: example().price_letter(order(), on=None),
        lambda: Project.load(EXAMPLES / "fehlt"),
        lambda: Project.load(None),
        lambda: Project.load(EXAMPLES / "contracting", indices=[None]),
        lambda: example().batch([order()]),
        lambda: example().fill(b"PK", order()),
        lambda: example().assemble(order()).save("a\0"),
        lambda: example().assemble(order()).save(".", formats=None),
    ],
)
def test_a_wrong_argument_is_a_finding_with_a_mend(call):
    assert all(finding.mend for finding in refusal(call))


@pytest.mark.parametrize(
    ("field", "value", "mend"),
    [
        ("format", "2", "aktualisieren"),
        ("vertrag", "contrakting", "„contracting“"),
        ("lieferant.glaeubiger_id", "DE98ZZZ09999999998", "Bundesbank"),
        ("lieferant.firma", None, "Tragen"),
        ("briefkopf.farbe", "blau", "#1F4E79"),
        ("briefkopf.adressprofil", "din", "din5008b"),
        ("vorgaben.optionen.endschaft", "ausbauen", "„ausbau“"),
        ("vorgaben.laufzeit", "10", "„laufzeit_jahre“"),
    ],
)
def test_a_fault_in_the_project_file_names_its_line(tmp_path, field, value, mend):
    folder = copy_example(tmp_path, settings={field: value})
    [finding] = refusal(Project.load, folder)
    lines = (folder / "vertragsgen.yaml").read_text(encoding="utf-8").splitlines()
    assert finding.file == str(folder / "vertragsgen.yaml")
    assert (value or "lieferant") in lines[finding.line - 1]
    assert mend in finding.mend


@pytest.mark.parametrize(("lines", "levels"), [(4, []), (5, ["warnung"])])
def test_a_footer_too_long_to_be_legible_is_warned_of(tmp_path, lines, levels):
    folder = copy_example(tmp_path, settings={"briefkopf.fusszeile": ["A", ["B"] * lines]})
    findings = Project.load(folder).assemble(order()).findings
    assert [f.level for f in findings if f.field == "briefkopf.fusszeile" and f.line] == levels
