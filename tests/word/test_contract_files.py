"""The examples' contracts as Word files."""

import re
import shutil

from tests.documents import docx_text, pdf_pages
from tests.projects import copy_example, example, order, write
from tests.writers.docx.reading import needs_libreoffice, rewritten, select, squeezed, text_of
from vertragsgen import Project
from vertragsgen.writers import geometry
from vertragsgen.writers.libreoffice import convert_to_pdf

_CACHED = re.compile(rb"(> REF .*?<w:t [^>]*>)[^<]*")


@needs_libreoffice
def test_libreoffice_computes_each_reference_as_it_is_cached():
    data = example("geringabnehmer").assemble(order("geringabnehmer"), mode="angekreuzt").docx()
    spoilt = rewritten(data, lambda xml: _CACHED.sub(rb"\1?", xml))
    pages = pdf_pages(convert_to_pdf(spoilt), geometry.MARGIN_TOP - 1, geometry.MARGIN_BOTTOM - 1)
    printed = squeezed("".join(pages))
    referring = select(data, "//w:body/w:p[w:r/w:instrText[contains(., ' REF ')]]")
    assert len(referring) > 10
    assert docx_text(spoilt) != docx_text(data)
    assert [text for text in map(text_of, referring) if squeezed(text) not in printed] == []


def test_each_pdf_annex_is_saved_under_the_name_on_its_sheet(tmp_path):
    project = copy_example(tmp_path)
    first, second = project / "anlagen/Plan Süd.PDF", project / "anlagen/alt/Plan Süd.pdf"
    shutil.copy(project / "anlagen/ausschreibung.pdf", first)
    write(second, "").write_bytes(first.read_bytes() + b"\n")
    changes = {
        "vertragsnummer": "27/1",
        "optionen.ausschreibung": "ja",
        "angaben.zeichnung": "anlagen/Plan Süd.PDF",
        "angaben.ausschreibung_datei": "anlagen/alt/Plan Süd.pdf",
    }
    contract = Project.load(project).assemble(order(changes=changes))
    saved = {p.name: p.read_bytes() for p in contract.save(tmp_path / "out", formats=["docx"])}
    named = re.findall(r"eigene Datei bei: (\S+)", docx_text(saved["27_1.docx"]))
    assert named == ["27_1_Plan_Süd.pdf", "27_1_Plan_Süd-2.pdf"]
    assert [saved[name] for name in named] == [first.read_bytes(), second.read_bytes()]
