import sys
import time
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO

import pytest
from pypdf import PdfReader

from tests.documents import pdf_text
from tests.writers.docx.reading import needs_libreoffice, refusal, squeezed
from tests.writers.docx.samples import LETTERHEAD, document
from vertragsgen.document.blocks import Paragraph
from vertragsgen.document.inline import Checkbox, Text
from vertragsgen.writers import libreoffice
from vertragsgen.writers.docx import DocxWriter
from vertragsgen.writers.libreoffice import convert_to_pdf, find_libreoffice

needs_a_shell = pytest.mark.skipif(sys.platform == "win32", reason="the stand-in is a shell script")


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    def install(script):
        program = tmp_path / "soffice"
        program.write_text(script)
        program.chmod(0o755)
        monkeypatch.setattr(libreoffice, "find_libreoffice", lambda: program)

    return install


@needs_libreoffice
def test_conversions_at_the_same_time_give_their_own_pdfs_with_fixed_checkboxes():
    names = ["Müller & Söhne", "Łukasz Şahin"]
    trees = [document(Paragraph((Checkbox(True), Text(name)))) for name in names]
    with ThreadPoolExecutor(2) as pool:
        files = pool.map(convert_to_pdf, map(DocxWriter(LETTERHEAD).write, trees))
    for name, data in zip(names, files, strict=True):
        assert squeezed(f"☒{name}") in squeezed(pdf_text(data))
        assert not PdfReader(BytesIO(data)).get_fields()


@needs_libreoffice
def test_what_is_no_word_file_is_a_finding():
    [finding] = refusal(convert_to_pdf, b"Nur Text")
    assert "kein PDF" in finding.text


def test_without_libreoffice_the_finding_says_what_to_do(monkeypatch):
    monkeypatch.setattr(libreoffice, "find_libreoffice", lambda: None)
    [finding] = refusal(convert_to_pdf, b"")
    assert finding.text == "LibreOffice ist nicht installiert."
    assert "--pdf-engine" in finding.mend


def test_the_usual_place_on_windows_is_searched(tmp_path, monkeypatch):
    program = tmp_path / "LibreOffice" / "program" / "soffice.exe"
    program.parent.mkdir(parents=True)
    program.touch()
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("PROGRAMFILES", str(tmp_path))
    assert find_libreoffice() == program


@needs_a_shell
def test_a_broken_installation_is_a_finding(stand_in):
    stand_in("no program")
    [finding] = refusal(convert_to_pdf, b"")
    assert "lässt sich nicht starten" in finding.text


@needs_a_shell
def test_the_time_limit_also_ends_what_libreoffice_started(stand_in, tmp_path):
    beats = tmp_path / "beats"
    child = f"for n in $(seq 200); do echo >> '{beats}'; sleep 0.05; done"
    stand_in(f"#!/bin/sh\n({child}) &\nwait\n")
    [finding] = refusal(convert_to_pdf, b"", 0.5)
    assert "nach 0,5 Sekunden" in finding.text
    count = beats.stat().st_size
    time.sleep(0.3)
    assert beats.stat().st_size == count
