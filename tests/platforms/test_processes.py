"""The program's streams, and workers that are stopped."""

import os
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import pytest

from tests.projects import EXAMPLES, ROOT
from vertragsgen.mailing.workers.processes import ProcessPool
from vertragsgen.writers import libreoffice

PROGRAM = [sys.executable, "-m", "vertragsgen"]
ORDER = EXAMPLES / "contracting/auftrag.yaml"
# Like LibreOffice, it keeps the document open while it works.
CONVERTER = """
import pathlib, sys, time
with open(sys.argv[1], "rb"):
    pathlib.Path(sys.argv[2]).touch()
    time.sleep(120)
"""
PARENT = """
import sys
from pathlib import Path
from tests.platforms.test_processes import start_converting
pool = start_converting(Path(sys.argv[1]))
sys.stdin.read()
"""


@pytest.mark.parametrize("command", [["schema", "--project", ORDER.parent], ["prices", ORDER]])
def test_output_into_a_closed_pipe_ends_quietly(command):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "wb") as closed:
        call = subprocess.run([*PROGRAM, *command], cwd=ROOT, stdout=closed, stderr=subprocess.PIPE)
    assert call.returncode == 1
    assert b"Error" not in call.stderr


def test_redirected_output_is_utf_8():
    command = [*PROGRAM, "prices", ORDER, "--on", "2028-01-01"]
    call = subprocess.run(command, cwd=ROOT, capture_output=True, check=True)
    text = call.stdout.decode("utf-8")
    assert "≈" in text and "€" in text and "\\u" not in text


def convert_slowly(folder):
    def start(command, real=subprocess.Popen, **options):
        if command[0] == "soffice":
            command = [sys.executable, "-c", CONVERTER, command[-1], folder / "begonnen"]
        return real(command, **options)

    tempfile.tempdir = str(folder / "temp")
    subprocess.Popen = start
    libreoffice.find_libreoffice = lambda: Path("soffice")
    libreoffice.convert_to_pdf(b"Vertrag")


def start_converting(folder):
    (folder / "temp").mkdir()
    pool = ProcessPool(1)
    pool.submit(partial(convert_slowly, folder))
    return pool


def wait_until(condition):
    deadline = time.monotonic() + 90
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.05)
    return condition()


def test_a_stopped_run_leaves_no_contract_in_the_temporary_folder(tmp_path):
    pool = start_converting(tmp_path)
    try:
        assert wait_until((tmp_path / "begonnen").exists)
        assert list(tmp_path.glob("temp/*/dokument.docx"))
    finally:
        pool.shutdown()
    assert not list(tmp_path.glob("temp/*"))


def test_a_killed_run_leaves_none_either(tmp_path):
    command = [sys.executable, "-c", PARENT, tmp_path]
    with subprocess.Popen(command, cwd=ROOT, stdin=subprocess.PIPE) as parent:
        assert wait_until((tmp_path / "begonnen").exists)
        parent.kill()
    assert wait_until(lambda: not list((tmp_path / "temp").iterdir()))
