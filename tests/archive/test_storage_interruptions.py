"""Kills, full disks, and several writers at once."""

import errno
import itertools
import os
import shutil
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from tests.archive.storage_samples import add, entry, history, open_store, read_tree
from vertragsgen.findings import VertragsgenError

OLD = [entry("W-1", "Jörg Geheim", dokument=b"d" * 5000), entry("W-2")]
NEW = [
    entry("W-3", dokument=b"n" * 5000),
    entry("W-1", label="nachtrag", scan=b"a"),
    entry("W-2", dokument=b"late", scan=b"later"),
]
BEFORE = {"W-1": [("001-vertrag", ["dokument.pdf"])], "W-2": [("001-vertrag", [])], "W-3": []}
AFTER = {
    "W-1": [*BEFORE["W-1"], ("002-nachtrag", ["scan.pdf"])],
    "W-2": [("001-vertrag", ["dokument.pdf", "scan.pdf"])],
    "W-3": [("001-vertrag", ["dokument.pdf"])],
}
# Without fork, each step costs the start of a Python, so only some are tried.
STRIDE = 1 if hasattr(os, "fork") else 7
# Each child is killed one step later than the last, on a copy of the archive of its own.
KILLER = """
import itertools, os, shutil, subprocess, sys
from pathlib import Path
from tests.archive.storage_samples import add, open_store
from tests.archive.test_storage_interruptions import NEW, STRIDE
base, action = Path(sys.argv[1]), sys.argv[2]
STEPS = {"open", "mkdir", "rename", "unlink", "rmdir", "write", "fsync", "commit", "close"}
KILLED = 9
def work(root, step):
    steps = itertools.count()
    def kill(frame, event, function):
        if event == "c_return" and function.__name__ in STEPS and next(steps) == step:
            os._exit(KILLED)
    sys.setprofile(kill)
    add(open_store(root), *NEW) if action == "add" else open_store(root).remove("W-1")
    os._exit(0)
def run_child(root, step):
    if not hasattr(os, "fork"):
        return subprocess.call([*sys.orig_argv[:3], root, action, str(step)])
    if not (child := os.fork()):
        work(root, step)
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
if sys.argv[3:]:
    work(base, int(sys.argv[3]))
for step in itertools.count(0, STRIDE):
    root = base.with_name(f"killed-{step}")
    if base.exists():
        shutil.copytree(base, root)
    if (status := run_child(root, step)) != KILLED:
        sys.exit(status)
"""
FILER = """
import sys
from pathlib import Path
from tests.archive.test_storage_interruptions import file_many
file_many(Path(sys.argv[1]), sys.argv[2])
"""


@pytest.fixture
def base(tmp_path):
    add(open_store(tmp_path / "base"), *OLD)
    return tmp_path / "base"


def start(script, *arguments):
    return subprocess.Popen(
        [sys.executable, "-c", script, *arguments], cwd=Path(__file__).parents[2]
    )


def kill_at_every_step(base, action):
    assert start(KILLER, base, action).wait() == 0
    roots = list(base.parent.glob("killed-*"))
    assert len(roots) * STRIDE > 20
    return roots


def assert_whole(root, states):
    """Assert that each contract is in one of the states, and that the list agrees."""
    store = open_store(root)
    found = {number: history(store, number) for number in BEFORE}
    assert all(found[number] in [state[number] for state in states] for number in found), root
    assert store.numbers() == [number for number in found if found[number]], root


def assert_whole_and_repeatable(root):
    root.chmod(0o555)  # A reader that cannot repair anything comes first.
    assert_whole(root, [BEFORE, AFTER])
    root.chmod(0o755)
    assert open_store(root).verify() == [], root
    assert_whole(root, [BEFORE, AFTER])
    assert "abgelehnt" not in add(open_store(root), *NEW)
    assert_whole(root, [AFTER])
    assert open_store(root).verify() == [], root


def test_filing_survives_a_kill_at_every_step(base):
    for root in kill_at_every_step(base, "add"):
        assert_whole_and_repeatable(root)


def test_the_first_filing_survives_a_kill_at_every_step(tmp_path):
    for root in kill_at_every_step(tmp_path / "none", "add"):
        store = open_store(root)
        assert history(store, "W-3") in ([], AFTER["W-3"])
        assert store.verify() == [], root
        add(store, *NEW)
        assert store.numbers() == ["W-1", "W-2", "W-3"]


def test_removing_survives_a_kill_at_every_step(base):
    states = [BEFORE, BEFORE | {"W-1": []}]
    for step, root in enumerate(kill_at_every_step(base, "remove")):
        if step % 2:
            root.chmod(0o555)
            assert_whole(root, states)
            root.chmod(0o755)
        store = open_store(root)
        assert store.verify() == [], root
        assert_whole(root, states)
        assert (b"geheim" in b"".join(read_tree(root).values()).lower()) == ("W-1" in store)


def test_a_full_disk_at_every_step_gives_a_finding_and_harms_nothing(base, monkeypatch):
    def fail_when_full(function):
        def call(*arguments, **options):
            if next(calls) >= step:
                raise OSError(errno.ENOSPC, "No space left on device")
            return function(*arguments, **options)

        return call

    for step in itertools.count():
        root, calls = shutil.copytree(base, base.with_name(f"full-{step}")), itertools.count()
        with monkeypatch.context() as patch:
            for name in ("fsync", "mkdir", "rename"):
                patch.setattr(os, name, fail_when_full(getattr(os, name)))
            try:
                add(open_store(root), *NEW)
                break
            except VertragsgenError as error:
                assert error.findings[0].text == "Der Datenträger ist voll."
            assert_whole(root, [BEFORE, AFTER])
        assert_whole_and_repeatable(root)
    assert step > 20


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no limit on a file's size")
@pytest.mark.parametrize("limit", [0, 100, 600, 4000, 6000, 20_000])
def test_writes_that_break_off_harm_nothing(base, limit):
    import resource

    handler = signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limits[1]))
    try:
        with pytest.raises(VertragsgenError):
            add(open_store(base), *NEW)
        assert_whole(base, [BEFORE, AFTER])
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        signal.signal(signal.SIGXFSZ, handler)
    assert_whole_and_repeatable(base)


def test_a_folder_that_is_open_in_another_program_stays_whole(base, monkeypatch):
    def refuse(*_):
        raise PermissionError(errno.EACCES, "Access is denied")

    monkeypatch.setattr(os, "rename", refuse)
    with pytest.raises(VertragsgenError, match="schließen Sie"):
        open_store(base).remove("W-1")
    assert_whole(base, [BEFORE])
    assert open_store(base).verify() == []


def file_many(root, name):
    store = open_store(root)
    for n in range(10):
        add(store, entry("GEMEINSAM", f"{name} {n}", scan=b"x"), entry(f"W-{n}"), entry(name))
        store.remove(name)


def test_processes_and_threads_file_and_read_at_once(tmp_path):
    root, store = tmp_path / "archiv", open_store(tmp_path / "archiv")
    processes = [start(FILER, root, name) for name in "PQ"]
    with ThreadPoolExecutor() as pool:
        threads = [pool.submit(file_many, root, name) for name in "TU"]
        while any(p.poll() is None for p in processes) or not all(t.done() for t in threads):
            assert all(len(stored.files) == 1 for stored in store.entries("GEMEINSAM"))
            assert all(len(store.entries(name)) <= 1 for name in "PQTU")
            assert all(store.entries(number) for number in store.numbers("w-"))
    assert [p.wait() for p in processes] + [t.result() for t in threads] == [0, 0, None, None]
    assert [e.name for e in store.entries("GEMEINSAM")] == [f"{n:03}-vertrag" for n in range(1, 41)]
    assert (store.count(), store.verify()) == (11, [])
