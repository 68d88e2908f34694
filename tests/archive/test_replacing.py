"""No run destroys a record, and none makes an archived contract anew with other terms."""

import shutil
from decimal import Decimal
from zipfile import ZipFile

import pytest

from tests.archive.supplier import (
    LETTER,
    Supplier,
    energy_price,
    file_of,
    order,
    row,
    rules,
)
from tests.mailing.office import contents, statuses
from tests.projects import ROOT, refusal
from tests.stored.conftest import TEMPLATE_PARTS
from vertragsgen import Project
from vertragsgen.mailing.output import folder as output_folder

SIGNED, TODAY = Decimal("10.00"), Decimal("12.50")


@pytest.fixture
def supplier(tmp_path):
    return Supplier(tmp_path)


@pytest.fixture
def built(supplier):
    """A run has made T-1 under the first tariff, and the second is in force."""
    supplier.run(supplier.save([row(1)]))
    supplier.first = {n: data for n, data in contents(supplier.out).items() if n.startswith("T-1")}
    supplier.change_tariff()
    return supplier


def assert_kept(supplier):
    assert contents(supplier.out / "veraltet") == supplier.first
    assert energy_price(supplier.out / "T-1.json") == TODAY


def test_a_rerun_after_a_tariff_change_keeps_the_earlier_record(built):
    table = built.save([row(1), row(2)])
    assert statuses(built.run(table)) == ["erstellt"] * 2
    assert rules(built.batch.findings) == ["akte-ersetzt"]
    assert_kept(built)
    built.run(table)
    assert rules(built.batch.findings) == []
    assert_kept(built)


def test_a_rerun_in_another_format_keeps_the_documents_too(built):
    built.run(built.save([row(1)]), formats="html")
    assert_kept(built)


def test_without_the_ledger_only_force_replaces_a_record_and_keeps_it(built):
    shutil.rmtree(built.out / ".vertragsgen")
    assert statuses(built.run(built.save([row(1)]))) == ["abgelehnt"]
    assert energy_price(built.out / "T-1.json") == SIGNED
    built.run(built.save([row(1)]), force=True)
    (built.out / "veraltet/bericht.csv").unlink()
    assert_kept(built)


def test_a_run_that_stops_before_it_writes_loses_nothing(built, monkeypatch):
    def stop(*_, **__):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(output_folder, "replace_files", stop)
        built.run(built.save([row(1)]))
    built.run(built.save([row(1)]))
    assert rules(built.batch.findings) == ["akte-ersetzt"]
    assert_kept(built)


def test_build_with_force_keeps_each_earlier_version(built):
    result = built.project.build(order(1), built.out, formats="docx", force=True)
    assert rules(result.findings) == ["akte-ersetzt"]
    assert_kept(built)
    built.change_tariff({"positionen.arbeitspreis.netto": "14"})
    built.project.build(order(1), built.out, formats="docx", force=True)
    assert energy_price(built.out / "veraltet/T-1-2.json") == TODAY


def test_save_with_force_keeps_the_record_and_says_so(built):
    contract = built.project.assemble(order(1))
    contract.save(built.out, formats="docx", force=True)
    assert rules(contract.findings) == ["akte-ersetzt"]
    assert_kept(built)


@pytest.mark.parametrize(
    "edit",
    [
        lambda data: b"\xef\xbb\xbf" + data.replace(b"\n", b"\r\n"),
        lambda data: data.decode().encode("utf-16"),
        lambda data: data[:-20],
    ],
    ids=["bom", "utf16", "cut"],
)
def test_a_record_that_an_editor_has_touched_is_kept_too(built, edit):
    built.first["T-1.json"] = edit(built.first["T-1.json"])
    (built.out / "T-1.json").write_bytes(built.first["T-1.json"])
    built.project.build(order(1), built.out, formats="docx", force=True)
    assert_kept(built)


def test_a_pdf_is_kept_if_it_alone_carries_the_record(supplier):
    supplier.run(supplier.save([row(1)]), formats="pdf")
    (supplier.out / "T-1.json").unlink()
    supplier.first = {"T-1.pdf": (supplier.out / "T-1.pdf").read_bytes()}
    supplier.change_tariff()
    supplier.run(supplier.save([row(1)]), formats="pdf")
    assert_kept(supplier)


def test_a_corrected_name_leaves_nothing_behind(supplier):
    supplier.run(supplier.save([row(1)]))
    supplier.run(supplier.save([row(1, Vorname="Erica")]))
    assert not (supplier.out / "veraltet").exists()


def test_a_letter_that_is_not_due_any_more_is_kept(supplier):
    supplier.sign(order(1))
    table = supplier.save([row(1)])
    [letter] = supplier.run(table, **LETTER)
    supplier.file_later("kuendigung", "T-1", "2025-06-15", optionen__kuendigung_grund="erneuerbare")
    assert statuses(supplier.run(table, **LETTER)) == ["entfallen"]
    assert sorted(contents(supplier.out / "veraltet")) == sorted(p.name for p in letter.files)
    assert not any(path.exists() for path in letter.files)


def test_an_archived_contract_is_not_rebuilt_with_other_terms(built):
    built.archive.add(built.out)
    table, project = built.save([row(1), row(2)]), built.project
    refused, new = built.run(table, force=True)
    assert (rules(refused.findings, "fehler"), new.status) == (["vertrag-archiviert"], "erstellt")
    assert rules(built.check(table), "fehler") == ["vertrag-archiviert"]
    assert rules(refusal(project.build, order(1), built.out, force=True)) == ["vertrag-archiviert"]
    assert rules(refusal(project.assemble, order(1))) == ["vertrag-archiviert"]
    assert energy_price(built.out / "T-1.json") == SIGNED


def test_a_row_is_refused_once_another_version_is_filed_though_it_has_not_changed(built):
    table = built.save([row(1)])
    built.run(table)
    built.archive.add(built.out / "veraltet")
    assert rules(built.run(table)[0].findings, "fehler") == ["vertrag-archiviert"]


def test_an_unchanged_list_of_archived_contracts_reruns_cleanly(supplier):
    table, values = supplier.save([row(1), row(2)]), {"preise.arbeitspreis": "9,5"}
    supplier.run(table, values=values)
    supplier.archive.add(supplier.out)
    assert statuses(supplier.run(table, values=values)) == ["unveraendert"] * 2
    again = supplier.run(table, values=values, out=supplier.root / "neu", mode="angekreuzt")
    assert statuses(again) == ["erstellt"] * 2
    assert statuses(supplier.run(table)) == ["abgelehnt"] * 2


def test_contracts_of_the_first_release_are_filed_as_they_are_and_rerun(tmp_path):
    shutil.unpack_archive(ROOT / "tests/stored/format-1.zip", tmp_path)
    for path in sorted(tmp_path.glob("*/akten/*.json")):
        root = path.parent.parent
        project = Project.load(root)
        [result] = project.archive.add(path)
        assert rules(result.findings) == ["archiv-ohne-pdf"]
        assert (
            root / "archiv" / path.stem / "001-vertrag/akte.json"
        ).read_bytes() == path.read_bytes()
        [listed] = project.archive.overview("2027-12-01")
        assert listed["jahreskosten"]
        project.archive.remove(path.stem)
        rebuilt = project.build(root / "auftrag.yaml", path.parent, formats="docx", force=True)
        assert "akte-ersetzt" not in rules(rebuilt.findings)


def test_an_archived_contract_is_rebuilt_only_while_its_clauses_print_the_same(supplier):
    supplier.sign(order(1))
    [clause] = (p for p in supplier.project.copy("netz-faelligkeit") if p.suffix == ".md")
    original = clause.read_text(encoding="utf-8")
    clause.write_text(original.replace("---\n", "---\n# Eine Notiz.\n", 1), encoding="utf-8")
    assert rules(supplier.project.check(order(1))) == []
    clause.write_text(f"{original}\nBarzahlung ist ausgeschlossen.\n", encoding="utf-8")
    assert rules(supplier.project.check(order(1))) == ["vertrag-archiviert"]


def test_a_word_template_says_that_it_does_not_use_the_archived_terms(built):
    with ZipFile(template := built.root / "brief.docx", "w") as package:
        for name, xml in TEMPLATE_PARTS.items():
            package.writestr(name, xml)
    built.archive.add(built.out)
    table = built.save([row(1)])
    [result] = built.run(table, template=template)
    single = built.project.build(order(1), built.out, template=template)
    for findings in (result.findings, single.findings, built.check(table, template=template)):
        assert rules(findings) == ["vertrag-archiviert"]
    assert rules(built.run(table, template=template, on="2026-01-01")[0].findings) == []


def test_the_number_pattern_skips_archived_numbers(supplier):
    supplier.sign(order(1), order(2) | {"vertragsnummer": "t-2"})
    supplier.set({"serie.nummernmuster": "T-{nr}"})
    [result] = supplier.run(supplier.save([row(5, Vertragsnummer=None)]))
    assert file_of(result, ".json").name == "T-3.json"
