"""Files that an order or the project encloses, and the folders that they may come from."""

import json
import shutil
from hashlib import sha256
from io import BytesIO
from zipfile import ZipFile

import pytest
from lxml import etree
from PIL import Image
from pypdf import PdfReader

from tests.documents import docx_text, pdf_pages, pdf_text
from tests.platforms.windows import make_link
from tests.projects import EXAMPLES, SHARED, copy_example, example, order, refusal, write
from vertragsgen import Project

TENDER = EXAMPLES / "contracting/anlagen/ausschreibung.pdf"
OFFICIAL = SHARED / "data/recht/avbfernwaermev.xml"
STATUTE = """<?xml version="1.0" encoding="UTF-8"?>{doctype}
<dokumente>
<norm><metadaten><jurabk>AVBFernwärmeV</jurabk><ausfertigung-datum>1980-06-20</ausfertigung-datum>
<fundstelle><periodikum>BGBl I</periodikum><zitstelle>1980, 742</zitstelle></fundstelle>
<langue>Erfundene Probeverordnung</langue>
<standangabe><standtyp>Stand</standtyp>
<standkommentar>Probestand 2026</standkommentar></standangabe>
</metadaten></norm>
<norm><metadaten><enbez>§ 1</enbez><titel>Probe</titel></metadaten><textdaten><text><Content>
<P>(1) Erster Probesatz{entity}: <DL><DT>1.</DT><DD><LA>eins,</LA></DD></DL> und Schluss.</P>
</Content></text></textdaten></norm>
</dokumente>"""


def with_statute(tmp_path, name, data):
    folder = copy_example(tmp_path, settings={"avbfernwaermev": name})
    (folder / name).write_bytes(data)
    return folder


def zipped(text):
    buffer = BytesIO()
    with ZipFile(buffer, "w") as archive:
        archive.writestr("BJNR007420980.xml", text)
    return buffer.getvalue()


def is_on_the_statute(finding):
    return finding.norm and "§ 2 Abs. 3" in finding.norm.replace("\xa0", " ")


def test_without_the_statute_a_note_says_how_to_enclose_it():
    [note] = filter(is_on_the_statute, example().assemble(order()).findings)
    assert note.level == "hinweis"
    assert "avbfernwaermev" in note.mend


@pytest.mark.parametrize(("name", "pack"), [("avb.xml", str.encode), ("xml.zip", zipped)])
def test_the_statutes_xml_is_typeset_with_its_stand(tmp_path, name, pack):
    folder = with_statute(tmp_path, name, pack(STATUTE.format(doctype="", entity="")))
    contract = Project.load(folder).assemble(order())
    for text in (docx_text(contract.docx()), pdf_text(contract.pdf())):
        assert "Stand: Probestand 2026" in text
        assert "§ 1 Probe (1) Erster Probesatz: 1. eins, und Schluss." in text
    assert not any(map(is_on_the_statute, contract.findings))


@pytest.mark.skipif(not OFFICIAL.exists(), reason="needs the official download")
def test_no_word_of_the_official_download_is_lost(tmp_path):
    folder = with_statute(tmp_path, "avb.xml", OFFICIAL.read_bytes())
    printed = "".join(docx_text(Project.load(folder).assemble(order()).docx()).split())
    paragraphs = etree.parse(OFFICIAL).findall("norm/textdaten/text/Content/P")
    assert len(paragraphs) > 100
    for paragraph in paragraphs:
        assert "".join("".join(paragraph.itertext()).split()) in printed


def test_the_statutes_xml_resolves_no_entity(tmp_path):
    own = write(tmp_path / "eigene.txt", "geheim")
    doctype = f'<!DOCTYPE dokumente [<!ENTITY x SYSTEM "{own.as_uri()}">]>'
    data = STATUTE.format(doctype=doctype, entity="&x;").encode()
    [finding] = refusal(Project.load, with_statute(tmp_path, "avb.xml", data))
    assert "Entitäten" in finding.text


def test_a_pdf_annex_is_in_the_pdf_and_beside_the_docx(tmp_path):
    contract = example().assemble(order(changes={"optionen.ausschreibung": "ja"}))
    paths = contract.save(tmp_path)
    [beside] = [path for path in paths if path.read_bytes() == TENDER.read_bytes()]
    assert beside.name in docx_text(contract.docx())
    assert pdf_pages(TENDER.read_bytes())[0] in pdf_text(contract.pdf())


@pytest.mark.parametrize("kind", ["png", "jpeg"])
def test_a_picture_stands_in_both_formats_whatever_its_name_says(tmp_path, kind):
    folder = copy_example(tmp_path)
    Image.new("RGB", (321, 123), "red").save(folder / "anlagen/plan.bild", kind)
    contract = Project.load(folder).assemble(
        order(changes={"angaben.zeichnung": "anlagen\\plan.bild"})
    )
    with ZipFile(BytesIO(contract.docx())) as archive:
        media = [archive.read(name) for name in archive.namelist() if "media/" in name]
    assert (321, 123) in [Image.open(BytesIO(data)).size for data in media]
    pictures = (
        each.get_object()
        for page in PdfReader(BytesIO(contract.pdf())).pages
        for each in page["/Resources"].get("/XObject", {}).values()
    )
    assert (321, 123) in [(each.get("/Width"), each.get("/Height")) for each in pictures]


@pytest.mark.parametrize("kind", ["png", "jpeg"])
def test_a_picture_with_damaged_camera_data_is_printed(tmp_path, kind):
    folder = copy_example(tmp_path)
    Image.new("RGB", (321, 123)).save(folder / "anlagen/schema.png", kind, exif=b"Exif\0\0MM\0*")
    assert b"/Width 321/Height 123" in Project.load(folder).assemble(order()).pdf()


def test_the_record_has_the_hash_of_each_of_two_files_with_one_name(tmp_path):
    folder = copy_example(tmp_path)
    Image.new("RGB", (40, 20), "red").save(folder / "schema.png")
    changes = {"optionen.ausschreibung": "ja", "angaben.ausschreibung_datei": "schema.png"}
    record = json.loads(Project.load(folder).assemble(order(changes=changes)).record())
    files = (folder / "schema.png", folder / "anlagen/schema.png")
    assert list(record["dateien"]) == ["schema.png", "schema.png (2)"]
    assert {*record["dateien"].values()} == {
        f"sha256:{sha256(file.read_bytes()).hexdigest()}" for file in files
    }


@pytest.mark.parametrize("data", [b"", b"Text", b"\x89PNG\r\n\x1a\nhalb", b"%PDF-1.7 halb"])
def test_a_damaged_annex_is_refused_and_nothing_is_written(tmp_path, data):
    folder = copy_example(tmp_path)
    (folder / "anlagen/schema.png").write_bytes(data)
    [finding] = refusal(lambda: Project.load(folder).assemble(order()).save(tmp_path / "aus"))
    assert "schema.png" in str(finding)
    assert not (tmp_path / "aus").exists()


@pytest.mark.parametrize("field", ["angaben.zeichnung", "vorvertrag"])
@pytest.mark.parametrize("way", ["../fremd.png", "absolute", "anlagen/link.png"])
def test_an_order_cannot_name_a_file_outside_the_permitted_folders(tmp_path, field, way):
    folder = copy_example(tmp_path)
    outside = shutil.copy(folder / "logo.png", tmp_path / "fremd.png")
    make_link(folder / "anlagen/link.png", outside)
    path = str(outside) if way == "absolute" else way
    [finding] = refusal(Project.load(folder).assemble, order(changes={field: path}))
    assert (finding.rule, finding.field) == ("pfad-gesperrt", field)


def test_the_project_can_permit_a_folder_outside_itself(tmp_path):
    folder = copy_example(tmp_path, settings={"ordner": ["anlagen", "../archiv"]})
    (tmp_path / "archiv").mkdir()
    shutil.copy(folder / "anlagen/schema.png", tmp_path / "archiv")
    contract = Project.load(folder).assemble(
        order(changes={"angaben.zeichnung": "../archiv/schema.png"})
    )
    assert docx_text(contract.docx()) == docx_text(example().assemble(order()).docx())
