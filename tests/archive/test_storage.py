import hashlib
import shutil
import sys
from pathlib import Path

import pytest

from tests.archive.storage_samples import accept, add, entry, history, open_store, read_tree
from vertragsgen.archive.storage.store import NewEntry
from vertragsgen.findings import Finding, VertragsgenError

AMENDMENT = "nachtrag-2031-01-01"
FIRST, SECOND = "W-1/001-vertrag", f"W-1/002-{AMENDMENT}"


@pytest.fixture
def root(tmp_path):
    return tmp_path / "Büro #1 100%" / "archiv"


@pytest.fixture
def store(root):
    store = open_store(root)
    add(
        store,
        entry("W-1", "Jörg Müller", dokument=b"document", scan=b"scan"),
        entry("W-1", "Änne Weiß", AMENDMENT),
        entry("W-2"),
    )
    return store


def problems(store, root):
    return [(f.rule, f.level, Path(f.file).relative_to(root).as_posix()) for f in store.verify()]


def refusal(call, *arguments):
    with pytest.raises(VertragsgenError) as caught:
        call(*arguments)
    return [finding.rule for finding in caught.value.findings]


def test_entries_are_plain_files_with_checksums(store, root):
    files = read_tree(root / FIRST)
    listed = files.pop("pruefsummen.sha256").decode().splitlines()
    assert files["akte.json"] == entry("W-1", "Jörg Müller").record
    assert sorted(listed) == sorted(
        f"{hashlib.sha256(d).hexdigest()}  {n}" for n, d in files.items()
    )
    assert history(store, "W-1") == [
        ("001-vertrag", ["dokument.pdf", "scan.pdf"]),
        (f"002-{AMENDMENT}", []),
    ]
    assert store.verify() == []


def test_the_journal_states_its_format_and_names_nobody(store, root):
    journal = (root / "journal.jsonl").read_text()
    assert journal.startswith('{"format":1}\n')
    assert "w-1" not in journal.lower() and "ller" not in journal


def test_a_later_format_is_refused_and_left_alone(store, root):
    journal = root / "journal.jsonl"
    journal.write_text(journal.read_text().replace('"format":1', '"format": 2'))
    before = read_tree(root)
    calls = [(store.count,), (store.verify,), (store.entries, "W-1"), (store.remove, "W-1")]
    for call in [*calls, (add, store, entry("W-3"))]:
        assert refusal(*call) == ["archiv-format"]
    assert read_tree(root) == before


def test_filing_again_changes_nothing_and_checks_nothing(store, root):
    before, again = read_tree(root), entry("W-1", "Jörg Müller", scan=b"scan")
    assert list(store.add([again], None)) == [(again, "unveraendert", ())]
    assert read_tree(root) == before


def test_later_files_are_added_and_none_is_replaced(store, root):
    before = read_tree(root / FIRST)
    later = entry("W-1", "Jörg Müller", scan=b"second scan")
    [(_, status, [note])] = store.add([later], None)
    assert (status, note.rule, note.level) == ("unveraendert", "archiv-ergaenzt", "hinweis")
    add(store, later)
    assert history(store, "W-1")[0][1] == ["dokument.pdf", "scan.pdf", "scan-2.pdf"]
    assert before.items() < read_tree(root / FIRST).items()
    assert store.verify() == []
    (root / FIRST / "scan-2.pdf").unlink()
    (root / FIRST / "pruefsummen-2.sha256").unlink()
    assert problems(store, root) == [("archiv-fehlt", "fehler", f"{FIRST}/pruefsummen-2.sha256")]


def test_filing_again_brings_back_a_lost_scan_and_adopts_a_copied_one(store, root):
    (root / FIRST / "scan.pdf").unlink()
    (root / FIRST / "anlage.pdf").write_bytes(b"annex")
    add(store, entry("W-1", "Jörg Müller", scan=b"scan", anlage=b"annex"))
    assert history(store, "W-1")[0][1] == ["dokument.pdf", "scan.pdf", "anlage.pdf"]
    assert store.verify() == []


def test_check_sees_earlier_entries_of_the_same_call_and_may_read_the_archive(root):
    seen = []

    def check(new, earlier):
        other = open_store(root)
        seen.append(([e.name for e in earlier], other.numbers(), other.replaced_by("V-1")))
        yield Finding("probe", "Text.", level="fehler" if new.label == "falsch" else "warnung")

    entries = [entry("A", replaces="V-1"), entry("A", label="falsch"), entry("A", label="zwei")]
    results = list(open_store(root).add(entries, check))
    assert [(status, len(found)) for _, status, found in results] == [
        ("abgelegt", 1),
        ("abgelehnt", 1),
        ("abgelegt", 1),
    ]
    assert seen == [([], [], None), *[(["001-vertrag"], ["A"], "A")] * 2]
    assert history(open_store(root), "A") == [("001-vertrag", []), ("002-zwei", [])]


def test_entries_are_streamed_and_the_lock_is_free_between_results(root):
    store, entries = open_store(root), (entry(f"W-{n}") for n in range(10**9))
    results = store.add(entries, accept)
    assert next(results)[1] == "abgelegt"
    assert add(store, entry("X")) == ["abgelegt"]


@pytest.mark.parametrize(
    "number", ["2027/001", "../x", "CON", "journal.jsonl", ".intern", "Thumbs.db", "Ä 1.", "-"]
)
def test_any_number_stays_in_a_folder_of_its_own(store, root, number):
    assert add(store, entry(number)) == ["abgelegt"]
    assert store.entries(number)[0].record_path.parents[2] == root
    shutil.rmtree(root / ".intern")
    assert number in store.numbers()
    assert store.verify() == []


def test_odd_names_of_files_and_entries_are_made_safe(root):
    files = {"../Scan.PDF": b"1", "akte.json": b"2", "pruefsummen.sha256": b"3"}
    store = open_store(root)
    add(store, NewEntry("A", "a/b", entry("A").record, files))
    assert history(store, "A") == [
        ("001-a_b", ["__scan.pdf", "akte-2.json", "pruefsummen.sha256.txt"])
    ]
    assert store.verify() == []


@pytest.mark.parametrize("other", ["a/1", "A_1", "A 1"])
def test_a_number_that_would_share_a_folder_is_refused(root, other):
    store = open_store(root)
    add(store, entry("A/1"))
    [(_, status, [finding])] = store.add([entry(other)], accept)
    assert (status, finding.rule) == ("abgelehnt", "archiv-nummer")
    assert other in store and "A/2" not in store
    assert store.entries(other) == []
    assert refusal(store.remove, other) == ["archiv-unbekannt"]
    assert store.numbers() == ["A/1"]


def test_a_record_must_be_readable_and_carry_its_number(store):
    bad = [NewEntry("X", "vertrag", b"{"), NewEntry("X", "vertrag", entry("Y").record), entry(" ")]
    assert add(store, *bad) == ["abgelehnt"] * 3
    assert store.count() == 2


def test_numbers_come_in_natural_order_and_in_pages(store):
    add(store, entry("W-10"), entry("w-3"), entry("A-007"), entry("A-10"), entry("W-0"))
    assert store.numbers() == ["A-007", "A-10", "W-0", "W-1", "W-2", "w-3", "W-10"]
    assert store.numbers("w-", 3, 5) == ["w-3", "W-10"]
    assert store.numbers(limit=0) == store.numbers(offset=10**30) == []


@pytest.mark.parametrize(
    ("search", "found"),
    [
        *[
            (s, ["W-1"])
            for s in ("MÜLLER", "mueller", "muller", "Mu\u0308ller", "weiss jörg", "ülle")
        ],
        *[(s, ["X"]) for s in ("%", "_", "[a]*?", "rene", "Bäcker")],
        *[(s, []) for s in ("müller gerda", "g_rda", "g%a", "g*a", "'", "x" * 100_000)],
        ("w-2", ["W-2"]),
        (" \0\udcff", ["W-1", "W-2", "X"]),
    ],
    ids=lambda value: ascii(value)[:20],
)
def test_search(store, search, found):
    add(store, entry("X", "René Baecker 100% a_b [a]*?"))
    assert (store.numbers(search), store.count(search)) == (found, len(found))


@pytest.mark.parametrize("damage", ["deleted", "garbage", "cut", "pages", "stale"])
def test_the_index_is_rebuilt(store, root, damage):
    index = root / ".intern" / "index.sqlite"
    old = index.read_bytes()
    add(store, entry("W-3", "Otto Neu", replaces="W-2"), entry("W-2", "Erbe", AMENDMENT))
    new = index.read_bytes()
    index.unlink()
    spoilt = {
        "garbage": b"x" * 9000,
        "cut": new[:5000],
        "pages": new[:8192].ljust(len(new), b"\xff"),
        "stale": old,
    }
    if damage in spoilt:
        index.write_bytes(spoilt[damage])
    assert (store.numbers("erbe"), store.replaced_by("W-2")) == (["W-2"], "W-3")
    assert store.verify() == []


@pytest.mark.parametrize("has_folder", [False, True])
def test_reading_without_an_archive_creates_nothing(tmp_path, has_folder):
    store = open_store(tmp_path if has_folder else tmp_path / "archiv")
    assert store.numbers() == store.entries("A") == store.verify() == []
    assert (store.count(), store.replaced_by("A"), "A" in store) == (0, None, False)
    assert refusal(store.remove, "A") == ["archiv-unbekannt"]
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(sys.platform == "win32", reason="chmod cannot protect a folder on Windows")
@pytest.mark.parametrize("has_index", [False, True])
def test_a_read_only_archive_is_read_and_left_alone(store, root, has_index):
    if not has_index:
        shutil.rmtree(root / ".intern")
    (root / FIRST / "scan.pdf").write_bytes(b"other")
    root.chmod(0o555)
    before = read_tree(root)
    assert (store.numbers("müller"), len(store.entries("W-1"))) == (["W-1"], 2)
    assert problems(store, root) == [("archiv-veraendert", "fehler", f"{FIRST}/scan.pdf")]
    assert read_tree(root) == before
    root.chmod(0o755)


def change_record(root):
    (root / FIRST / "akte.json").write_bytes(entry("W-9", "Fremd").record)


def change_record_and_checksum(root):
    record, sums = root / FIRST / "akte.json", root / FIRST / "pruefsummen.sha256"
    old = hashlib.sha256(record.read_bytes()).hexdigest()
    change_record(root)
    sums.write_text(sums.read_text().replace(old, hashlib.sha256(record.read_bytes()).hexdigest()))


def copy_foreign_entry(root):
    shutil.copytree(root / "W-2/001-vertrag", root / "W-1/003-vertrag")


DAMAGES = [
    (change_record, "archiv-veraendert", f"{FIRST}/akte.json"),
    (change_record_and_checksum, "archiv-veraendert", f"{FIRST}/pruefsummen.sha256"),
    (lambda root: (root / FIRST / "akte.json").unlink(), "archiv-fehlt", f"{FIRST}/akte.json"),
    (lambda root: shutil.rmtree(root / SECOND), "archiv-fehlt", SECOND),
    (lambda root: shutil.rmtree(root / "W-1"), "archiv-fehlt", "W-1"),
    (copy_foreign_entry, "archiv-falscher-ordner", "W-1/003-vertrag"),
    (lambda r: shutil.copytree(r / SECOND, r / "W-1/002-a"), "archiv-doppelt", "W-1/002-a"),
]


@pytest.mark.parametrize(("damage", "rule", "file"), DAMAGES)
def test_a_damaged_history_is_reported_and_never_used(store, root, damage, rule, file):
    damage(root)
    assert refusal(store.entries, "W-1") == [rule]
    assert problems(store, root) == problems(store, root) == [(rule, "fehler", file)]
    assert store.numbers() == ["W-1", "W-2"]
    assert add(store, entry("W-1", label="neu"), entry("W-3")) == ["abgelehnt", "abgelegt"]
    shutil.rmtree(root / ".intern")
    assert refusal(store.entries, "W-1") == [rule]
    store.remove("W-1")
    assert store.verify() == []


def test_a_missing_contract_without_a_name_can_be_removed_by_its_key(store, root):
    shutil.rmtree(root / "W-1")
    shutil.rmtree(root / ".intern")
    [finding] = store.verify()
    assert "W-1" in store
    store.remove(finding.text.partition("Kennung ")[2].split()[0])
    assert store.verify() == []


def test_damage_beside_the_record_does_not_stop_reading(store, root):
    (root / FIRST / "scan.pdf").unlink()
    (root / FIRST / "dokument.pdf").unlink()
    (root / FIRST / "dokument.pdf").mkdir()
    for name in ("notiz.txt", "W-1/notiz.txt", f"{FIRST}/notiz.txt", "Thumbs.db", "W-1/.DS_Store"):
        (root / name).write_text("x")
    (root / "W-1/2031-briefe").mkdir()
    shutil.copytree(root / "W-2", root / "W-2 - Kopie")
    shutil.copytree(root / "W-2", root / "W-2_alt")
    assert (len(store.entries("W-1")), store.numbers()) == (2, ["W-1", "W-2"])
    assert problems(store, root) == [
        ("archiv-unlesbar", "fehler", f"{FIRST}/dokument.pdf"),
        ("archiv-fehlt", "fehler", f"{FIRST}/scan.pdf"),
        ("archiv-fremd", "warnung", "W-1/2031-briefe"),
        ("archiv-fremd", "warnung", "W-1/notiz.txt"),
        ("archiv-fremd", "warnung", f"{FIRST}/notiz.txt"),
        ("archiv-falscher-ordner", "fehler", "W-2_alt/001-vertrag"),
        ("archiv-fremd", "warnung", "W-2 - Kopie"),
        ("archiv-fremd", "warnung", "notiz.txt"),
    ]


def test_a_lost_journal_is_a_warning_and_is_written_anew(store, root):
    (root / "journal.jsonl").unlink()
    assert len(store.entries("W-1")) == 2
    assert problems(store, root) == [("archiv-journal", "warnung", "journal.jsonl")]
    shutil.rmtree(root / SECOND)
    assert problems(store, root) == [("archiv-fehlt", "fehler", SECOND)]


def test_a_gap_shows_even_without_the_journal(store, root):
    (root / "journal.jsonl").unlink()
    shutil.rmtree(root / FIRST)
    assert refusal(store.entries, "W-1") == ["archiv-fehlt"]


def test_a_cut_off_line_is_dropped_and_a_damaged_one_reported(store, root):
    journal = root / "journal.jsonl"
    journal.write_bytes(journal.read_bytes() + b'{"art":"abg')
    add(store, entry("W-3"))
    assert store.verify() == []
    journal.write_bytes(journal.read_bytes() + b"\xff\n")
    assert [(f.rule, f.line) for f in store.verify()] == [("archiv-journal", 6)]


def test_folders_from_a_backup_are_taken_in(store, root, tmp_path):
    shutil.copytree(root / "W-1", tmp_path / "backup")
    store.remove("W-1")
    shutil.copytree(tmp_path / "backup", root / "W-1")
    assert store.numbers("müller") == ["W-1"]
    assert problems(store, root) == [("archiv-aufgenommen", "warnung", "W-1")]
    assert store.verify() == []


def test_removing_leaves_no_trace_and_frees_the_number(store, root):
    add(store, *(entry(f"X-{n}") for n in range(300)))
    store.remove("W-1")
    assert not [path for path in root.rglob("*") if "W-1" in path.name]
    content = b"".join(read_tree(root).values()).lower()
    for trace in ("w-1", "müller", "mueller", "muller", "weiss"):
        assert trace.encode() not in content
    assert ("W-1" in store, store.entries("W-1"), store.verify()) == (False, [], [])
    assert add(store, entry("W-1", "Otto Neu")) == ["abgelegt"]
    assert (history(store, "W-1"), store.verify()) == ([("001-vertrag", [])], [])
