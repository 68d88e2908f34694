"""Files that Word, Excel, a PDF viewer or a virus scanner has open."""

import errno
import os
import stat
from pathlib import Path

import pytest

from tests.archive.storage_samples import add, entry, history, open_store, read_tree
from tests.mailing.office import Office, contents, customers, errors, statuses
from tests.platforms.windows import on_windows, open_briefly
from tests.projects import refusal
from vertragsgen.saving import catch_write_errors, make_safe_name, replace_files, save_files

IN_USE = "Die Datei ist in einem anderen Programm geöffnet."
PRINTED = {"formats": "docx,pdf", "print_files": True}


@pytest.fixture
def office(tmp_path):
    return Office(tmp_path / "projekt")


@pytest.fixture
def root(tmp_path):
    add(open_store(tmp_path / "archiv"), entry("W-1", "Jörg Geheim", scan=b"scan"), entry("W-2"))
    return tmp_path / "archiv"


@pytest.mark.parametrize("before", [{"a.docx": b"alt", "a.pdf": b"alt"}, {"a.pdf": b"alt"}])
def test_a_file_that_cannot_be_replaced_undoes_those_before_it(tmp_path, monkeypatch, before):
    def replace(path, target, real=Path.replace):
        if target.suffix == ".pdf":
            raise PermissionError(errno.EACCES, "")
        real(path, target)

    replace_files(tmp_path, before)
    monkeypatch.setattr(Path, "replace", replace)
    with pytest.raises(PermissionError):
        replace_files(tmp_path, dict.fromkeys(("a.docx", "a.pdf", "a.json"), b"neu"))
    assert contents(tmp_path) == before


@on_windows
@pytest.mark.parametrize("formats", ["docx,pdf", "docx"])
def test_a_row_with_an_open_pdf_keeps_all_its_files_until_the_next_run(office, formats):
    def first_rows_files():
        return {path.name: path.read_bytes() for path in office.out.rglob("W-1.*")}

    office.run(customers(2), formats="docx,pdf")
    before = first_rows_files()
    with (office.out / "W-1.pdf").open("rb"):
        first, second = office.run(customers(2, Ort="Neustadt"), formats=formats)
    assert (errors(first), second.status) == (["schreiben"], "erstellt")
    assert IN_USE in first.findings[0].text and "W-1.pdf" in str(first.findings[0])
    assert first_rows_files() == before
    assert statuses(office.run(formats=formats)) == ["erstellt", "unveraendert"]


@on_windows
@pytest.mark.parametrize("name", ["bericht.csv", "druck/porto.csv", "druck/0001-standardbrief.pdf"])
def test_an_open_report_or_print_file_stops_a_run_before_it_changes_anything(office, name):
    office.run(customers(1), **PRINTED)
    before = contents(office.out)
    with (office.out / name).open("rb"):
        [finding] = refusal(office.run, customers(1, Ort="Neustadt"), **PRINTED)
    assert (finding.text, Path(finding.file)) == (IN_USE, office.out / name)
    assert contents(office.out) == before


@on_windows
def test_an_open_document_is_named_and_none_is_replaced(tmp_path):
    before = dict.fromkeys(("a.docx", "a.pdf"), b"alt")
    save_files(tmp_path, before)
    with (tmp_path / "a.pdf").open("rb"):
        [finding] = refusal(save_files, tmp_path, dict.fromkeys(before, b"neu"), force=True)
    assert (finding.text, finding.file) == (IN_USE, str(tmp_path / "a.pdf"))
    assert contents(tmp_path) == before


def test_a_virus_scanner_only_delays_saving(tmp_path):
    replace_files(tmp_path, {"a.pdf": b"alt"})
    with open_briefly(tmp_path / "a.pdf"):
        replace_files(tmp_path, {"a.pdf": b"neu"})
    assert contents(tmp_path) == {"a.pdf": b"neu"}


def test_a_virus_scanner_only_delays_filing(root, monkeypatch):
    def rename(source, target, real=os.rename):
        if Path(source).is_dir() and source not in scanned:
            scanned.add(source)
            error = PermissionError(errno.EACCES, "Zugriff verweigert")
            error.winerror = 5
            raise error
        real(source, target)

    scanned, store = set(), open_store(root)
    monkeypatch.setattr(os, "rename", rename)
    add(store, entry("W-3"), entry("W-1", label="nachtrag"), entry("W-2", scan=b"late"))
    assert len(scanned) == 3
    assert [len(history(store, number)) for number in store.numbers()] == [2, 1, 1]
    assert store.verify() == []


@on_windows
def test_a_contract_with_an_open_scan_is_not_erased_by_half(root):
    store, scan = open_store(root), root / "W-1/001-vertrag/scan.pdf"
    with scan.open("rb"):
        [finding] = refusal(store.remove, "W-1")
        assert add(store, entry("W-1", label="nachtrag")) == ["abgelegt"]
        assert store.verify() == []
    assert (finding.text, finding.file) == (IN_USE, str(scan))
    with open_briefly(scan):
        store.remove("W-1")
    assert store.numbers() == ["W-2"]


def test_read_only_files_from_a_backup_are_erased_too(root):
    for path in (root / "W-1").glob("*/*"):
        path.chmod(stat.S_IREAD)
    open_store(root).remove("W-1")
    assert b"geheim" not in b"".join(read_tree(root).values()).lower()
    assert open_store(root).verify() == []


def test_a_damaged_index_is_rebuilt_while_another_program_has_it_open(root):
    index = root / ".intern/index.sqlite"
    index.write_bytes(b"x" * 9000)
    with index.open("rb"):
        assert add(open_store(root), entry("W-3")) == ["abgelegt"]
    assert open_store(root).numbers() == ["W-1", "W-2", "W-3"]


@on_windows
def test_an_archive_that_may_only_be_read_is_searched_and_verified(root, monkeypatch):
    def open_file(path, mode="r", real=Path.open, **options):
        if mode != "rb":
            raise PermissionError(errno.EACCES, "")
        return real(path, mode, **options)

    (root / ".intern/index.sqlite").unlink()
    before, store = read_tree(root), open_store(root)
    monkeypatch.setattr(Path, "open", open_file)
    assert (store.numbers("geheim"), store.verify()) == (["W-1"], [])
    assert read_tree(root) == before


@on_windows
def test_the_read_only_mark_that_explorer_gives_a_folder_does_not_freeze_the_archive(root):
    (root / "journal.jsonl").unlink()
    root.chmod(stat.S_IREAD)
    assert [finding.rule for finding in open_store(root).verify()] == ["archiv-journal"]
    assert open_store(root).verify() == []


@pytest.mark.parametrize("name", ["CON", "nul", "Aux.pdf", "COM1", "LPT²"])
def test_a_contract_may_have_the_name_of_a_device(root, name):
    store = open_store(root)
    assert add(store, entry(name, con=b"scan")) == ["abgelegt"]
    assert (make_safe_name(name), store.verify()) == (f"_{name}", [])
    assert history(store, name) == [("001-vertrag", ["_con.pdf"])]


@on_windows
def test_a_path_that_is_too_long_is_not_called_missing(tmp_path):
    @catch_write_errors(tmp_path)
    def write_as_without_long_paths():
        raise FileNotFoundError(errno.ENOENT, "", str(tmp_path / ("a" * 130) / ("b" * 130)))

    [finding] = refusal(write_as_without_long_paths)
    assert finding.text == "Der Pfad ist länger, als das System erlaubt."
