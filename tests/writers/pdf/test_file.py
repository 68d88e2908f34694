import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from pathlib import Path

import pytest

from tests.writers.pdf import samples as s
from vertragsgen import shipped
from vertragsgen.writers.pdf import PdfWriter


def tags(node):
    node = node.get_object()
    if isinstance(node, list):
        return [tag for child in node for tag in tags(child)]
    return [node, *tags(node["/K"])] if isinstance(node, dict) and "/K" in node else []


def test_the_file_is_archival_tagged_and_carries_its_record(writer):
    record = '{\n  "kunde": "Müller \\"//\\""\n}\n'.encode()
    reader = s.reader(writer.write(s.contract(), record))
    claims = reader.xmp_metadata.stream.get_data()
    assert b"pdfaid:part>3<" in claims and b"pdfuaid:part>1<" in claims
    assert reader.attachments == {"vertragsakte.json": [record]}
    assert reader.root_object["/AF"][0].get_object()["/AFRelationship"] == "/Data"
    assert (reader.metadata.title, reader.metadata.author) == ("Liefervertrag", "Wärmewerk")
    assert reader.metadata.creation_date.date() == date(2027, 1, 15)
    described = {
        tag["/Alt"] for tag in tags(reader.root_object["/StructTreeRoot"]) if "/Alt" in tag
    }
    formula = "AP = AP0 × (0,30 + 0,25 × I0 / I00 + 0,25 × I1 / I10)"
    assert {formula, "Verlauf des Arbeitspreises", "Plan"} <= described


def test_threads_and_earlier_documents_do_not_change_the_bytes(writer):
    documents = [s.contract(f"Kunde {count}", 1 + count % 3) for count in range(6)]
    alone = [writer.write(document).data for document in documents]
    with ThreadPoolExecutor(4) as pool:
        assert [pdf.data for pdf in pool.map(writer.write, documents[::-1])] == alone[::-1]
    assert len(set(alone)) == 6


def test_a_new_process_in_another_time_zone_and_locale_gives_the_same_bytes(writer):
    code = (
        "import sys; from tests.writers.pdf.samples import *;"
        "from vertragsgen.writers.pdf import PdfWriter;"
        "sys.stdout.buffer.write(PdfWriter(LETTERHEAD).write(contract()).data)"
    )
    elsewhere = os.environ | {"TZ": "Pacific/Kiritimati", "LC_ALL": "C", "SOURCE_DATE_EPOCH": "1"}
    checkout = Path(__file__).parents[3]
    data = subprocess.check_output([sys.executable, "-c", code], env=elsewhere, cwd=checkout)
    writer.write(s.contract("Jemand anderes", 5))
    assert data == writer.write(s.contract()).data


def with_theme(folder, addition):
    theme = (shipped.TEMPLATES / "theme.typ").read_text("utf-8")
    (folder / "theme.typ").write_text(f"{addition}\n{theme}", "utf-8")
    return PdfWriter(s.LETTERHEAD, layout=folder)


def test_a_file_of_the_project_replaces_the_built_in_one(tmp_path):
    theme = (shipped.TEMPLATES / "theme.typ").read_text("utf-8")
    (tmp_path / "theme.typ").write_text(theme.replace("shared.gutter * 1mm", "20mm"), "utf-8")
    document = s.document(s.paragraph("Eingerückt", indented=True))
    boxes = s.word_boxes(PdfWriter(s.LETTERHEAD, layout=tmp_path).write(document))
    assert [round(left) for word, left, *_ in boxes if word == "Eingerückt"] == [45]


def test_copies_of_all_built_in_files_are_accepted_and_change_nothing(tmp_path, writer):
    for file in shipped.TEMPLATES.glob("*.typ"):
        (tmp_path / file.name).write_bytes(file.read_bytes())
    copied = PdfWriter(s.LETTERHEAD, layout=tmp_path)
    assert copied.write(s.contract()).data == writer.write(s.contract()).data


@pytest.mark.parametrize(
    "path", ["geheim.txt", "../geheim.txt", "{folder}/geheim.txt", "writer.py"]
)
def test_a_layout_reads_no_file(tmp_path, monkeypatch, path):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "geheim.txt").write_text("Inhalt")
    writer = with_theme(tmp_path, f'#panic(read("{path.format(folder=tmp_path.as_posix())}"))')
    (finding,) = s.refusal(writer.write, s.document())
    assert (finding.file, finding.line) == (str(tmp_path / "theme.typ"), 1)
    assert "Inhalt" not in finding.text


@pytest.mark.parametrize(
    "code",
    [
        '#import "@local/paket:1.0.0": *',
        '#import ("@local" + "/paket:1.0.0")',
        '#import "a.typ".replace("a.typ", "@local/paket:1.0.0"): *',
        '#include "@local/paket:1.0.0"',
        '#eval("1")',
        '#dictionary(std).at("ev" + "al")',
    ],
)
def test_a_layout_that_could_load_a_package_is_refused_before_it_runs(tmp_path, code):
    (finding,) = s.refusal(with_theme, tmp_path, f"\n{code}")
    assert (finding.rule, finding.line) == ("layout-gesperrt", 2)


def test_pages_keep_their_numbers_under_a_watermark_of_the_project(tmp_path, writer):
    page = (shipped.TEMPLATES / "page.typ").read_text("utf-8")
    marked = page.replace("foreground: page-end", 'foreground: text(1pt, "Entwurf")')
    (tmp_path / "page.typ").write_text(marked, "utf-8")
    texts = s.page_texts(PdfWriter(s.LETTERHEAD, layout=tmp_path).write(s.contract()))
    assert all("Entwurf" in text for text in texts)
    usual = s.page_texts(writer.write(s.contract()))
    assert [text.replace("Entwurf", "").strip() for text in texts] == [*map(str.strip, usual)]
