"""What a program written against release 0.1.0 finds in its working directory.

The `test_released_*.py` files are such programs. If one of them fails, mend vertragsgen and not the
test. They import no submodule and no shared test helper, as both may change.
"""

import re
import shutil
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

import pytest

OFFICE = "http://schemas.openxmlformats.org"
TEMPLATE_PARTS = {
    "[Content_Types].xml": f"""<Types xmlns="{OFFICE}/package/2006/content-types">
        <Default Extension="rels"
          ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
        <Override PartName="/word/document.xml" ContentType=
          "application/vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml"/>
        </Types>""",
    "_rels/.rels": f"""<Relationships xmlns="{OFFICE}/package/2006/relationships">
        <Relationship Id="rId1" Target="word/document.xml"
          Type="{OFFICE}/officeDocument/2006/relationships/officeDocument"/>
        </Relationships>""",
    "word/document.xml": f'<w:document xmlns:w="{OFFICE}/wordprocessingml/2006/main"><w:body><w:p>'
    "<w:r><w:t>{{ vertragsnummer }}: {{ preise.grundpreis.netto }}</w:t></w:r>"
    "</w:p></w:body></w:document>",
}


@pytest.fixture
def projects(tmp_path, monkeypatch):
    """The folder with the projects of `format-1.zip`. The working directory is `geringabnehmer`.

    Its order costs 500 € Grundpreis and 8 MWh at 100 €, net. On 1 January 2029 the Grundpreis
    follows the index from 125 to 130.2, which gives 520.80 €. These files lie beside it:

    - `vpi.csv` puts that index at 250, which gives 1,000 €.
    - `liste.csv` has the row GA-1, and in line 3 the row GA-2 with a faulty PLZ.
    - `brief.docx` is a Word template that prints the number and the net Grundpreis.
    """
    folder = tmp_path / "projekte"
    shutil.unpack_archive(Path(__file__).with_name("format-1.zip"), folder)
    monkeypatch.chdir(folder / "geringabnehmer")
    Path("vpi.csv").write_text("reihe;periode;wert\nvpi;2028;250\n", encoding="utf-8")
    Path("liste.csv").write_text(
        "Vertragsnummer;Datum;Vorname;Nachname;Strasse;PLZ;Ort;E-Mail;"
        "objekt.waermebedarf_kwh;objekt.leitung_m;objekt.wohnflaeche_m2\n"
        "GA-1;15.01.2027;Erika;Muster;Am Anger 9;37999;Musterrode;e@post.example;8000;12;85\n"
        "GA-2;15.01.2027;Jan;Probe;Schulweg 5;379;Musterrode;;8000;12;85\n",
        encoding="utf-8",
    )
    with ZipFile("brief.docx", "w") as template:
        for name, xml in TEMPLATE_PARTS.items():
            template.writestr(name, xml)
    return folder


@pytest.fixture
def cli(cli, projects):
    """The command line, run among the stored projects."""
    return cli


@pytest.fixture
def text_of():
    """A function that gives the text of a DOCX, from its bytes or its path."""

    def read(docx):
        with ZipFile(BytesIO(docx) if isinstance(docx, bytes) else docx) as archive:
            xml = archive.read("word/document.xml").decode()
        return " ".join(re.sub("<[^>]*>", "", xml).split())

    return read


@pytest.fixture
def files_in():
    """A function that gives the paths of all files below a folder, relative to it."""
    return lambda folder: {
        path.relative_to(folder).as_posix() for path in Path(folder).rglob("*") if path.is_file()
    }
