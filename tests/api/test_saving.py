import errno
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from threading import Barrier

import pytest

from tests.mailing.office import contents
from tests.projects import refusal
from vertragsgen import VertragsgenError
from vertragsgen.saving import save_files


def files_of(customer):
    return {f"W-1.{suffix}": f"{customer} {suffix}".encode() for suffix in ("docx", "pdf", "json")}


@pytest.mark.parametrize(("names", "saved"), [(("Ahorn", "Birke"), 1), (("Ahorn", "Ahorn"), 2)])
def test_of_two_contracts_saved_at_once_none_replaces_the_other(
    tmp_path, monkeypatch, names, saved
):
    both_are_writing = Barrier(2, timeout=60)
    monkeypatch.setattr(os, "fsync", lambda _: both_are_writing.wait())

    def save(name):
        try:
            save_files(tmp_path, files_of(name))
        except VertragsgenError as error:
            assert [finding.rule for finding in error.findings] == ["datei-vorhanden"]
            return None
        return name

    with ThreadPoolExecutor(2) as threads:
        winners = list(filter(None, threads.map(save, names)))
    assert len(winners) == saved
    assert contents(tmp_path) == files_of(winners[0])


def refuse(*_):
    raise PermissionError(errno.EACCES, "")


@pytest.mark.parametrize("before", [files_of("Ahorn"), {"W-1.pdf": b"Ahorn"}])
def test_a_file_that_is_open_elsewhere_leaves_the_others_as_they_were(
    tmp_path, monkeypatch, before
):
    save_files(tmp_path, before)
    real = Path.replace
    monkeypatch.setattr(
        Path, "replace", lambda path, to: (refuse if to.suffix == ".pdf" else real)(path, to)
    )
    [finding] = refusal(save_files, tmp_path, files_of("Birke"), force=True)
    assert finding.rule == "schreiben"
    assert contents(tmp_path) == before


def test_a_file_system_without_links_will_do(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "link", refuse)
    save_files(tmp_path, files_of("Ahorn"))
    assert contents(tmp_path) == files_of("Ahorn")
