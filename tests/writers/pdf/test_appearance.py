"""Layers and stationery look as they do in their own file, or are refused."""

import pytest

from tests.writers.pdf import samples as s
from tests.writers.pdf.test_enclosures import enclosure
from vertragsgen.writers.pdf import PdfWriter

FIELD = "<</Subtype/Widget/Rect[50 400 400 450]%s>>"
WITH_TEXT, WITHOUT_TEXT = "6 0 R", "7 0 R"
LAYER, UNUSED_LAYER = "4 0 R", "5 0 R"


def sheet(annotation="", layers=""):
    """One page that draws in `LAYER`."""

    def stream(drawing):
        return f"<</BBox[0 0 350 50]/Length {len(drawing)}>>\nstream\n{drawing}\nendstream"

    objects = (
        f"<</Type/Catalog/Pages 2 0 R/OCProperties<</OCGs[4 0 R 5 0 R]/D<<{layers}>>>>>>",
        "<</Type/Pages/Kids[3 0 R]/Count 1/MediaBox[0 0 595 842]>>",
        f"<</Type/Page/Parent 2 0 R/Contents 8 0 R/Annots[{annotation}]"
        "/Resources<</Properties<</L 4 0 R>>>>>>",
        "<</Type/OCG/Name(Entwurf)/Usage<</Print<</PrintState/OFF>>>>>>",
        "<</Type/OCG/Name(Leer)>>",
        stream("BT (Meier) Tj ET"),
        stream("/Tx BMC EMC"),
        stream("/OC /L BDC 0 0 99 99 re f EMC"),
    )
    text, table = "%PDF-1.7\n", "xref\n0 9\n0000000000 65535 f \n"
    for number, content in enumerate(objects, 1):
        table += f"{len(text):010} 00000 n \n"
        text += f"{number} 0 obj\n{content}\nendobj\n"
    end = f"trailer\n<</Size 9/Root 1 0 R>>\nstartxref\n{len(text)}\n%%EOF\n"
    return enclosure((text + table + end).encode(), name="plan.pdf")


@pytest.mark.parametrize(
    "layers",
    [f"/OFF[{LAYER}]", "/BaseState/OFF", f"/AS[<</Event/Print/Category[/Print]/OCGs[{LAYER}]>>]"],
)
def test_a_hidden_layer_is_refused_as_it_would_show(writer, layers):
    file = sheet(layers=layers)
    findings = (
        *s.refusal(writer.write, s.document(file)),
        *s.refusal(PdfWriter, s.LETTERHEAD, file),
    )
    assert ["ausgeblendete Ebenen" in finding.text for finding in findings] == [True, True]


@pytest.mark.parametrize("layers", ["", f"/OFF[{UNUSED_LAYER}]", f"/BaseState/OFF/ON[{LAYER}]"])
def test_layers_that_hide_nothing_come_along(writer, layers):
    assert writer.write(s.document(s.paragraph("x"), sheet(layers=layers))).pages == 2


@pytest.mark.parametrize(
    "annotation",
    [
        "<</Subtype/FreeText/Contents(Neue IBAN)/Rect[0 0 99 20]>>",
        FIELD % f"/FT/Tx/V(Meier)/AP<</N {WITH_TEXT}>>",
    ],
)
def test_stationery_that_was_written_on_is_refused(annotation):
    (finding,) = s.refusal(PdfWriter, s.LETTERHEAD, sheet(annotation))
    assert "Kommentare" in finding.text


def test_stationery_may_have_links_and_empty_fields():
    file = sheet("<</Subtype/Link/Rect[0 0 9 9]>>" + FIELD % f"/FT/Tx/AP<</N {WITHOUT_TEXT}>>")
    assert PdfWriter(s.LETTERHEAD, file).write(s.document(s.paragraph("x"))).pages == 1
