"""Builds PDFs with annotations from their source text, and renders pages as PDFium prints them."""

from contextlib import closing
from io import BytesIO

import pypdf
import pypdfium2

RED, GREEN, BLUE = (255, 0, 0), (0, 255, 0), (0, 0, 255)
WHITE, BLACK = (255, 255, 255), (0, 0, 0)
HELVETICA = "/Resources<</Font<</Helv<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>"


def stream(drawing, entries="/BBox[0 0 100 40]"):
    return f"<<{entries}/Length {len(drawing)}>>\nstream\n{drawing}\nendstream"


def writing(words):
    return stream(f"BT /Helv 12 Tf 2 14 Td ({words}) Tj ET", "/BBox[0 0 100 40]" + HELVETICA)


HALVES = "1 0 0 rg 0 0 50 40 re f 0 0 1 rg 50 0 50 40 re f"
"""A picture of 100 by 40 whose left half is red and whose right half is blue."""


def annotated_pdf(annotations, *objects, page="", content="", form="", catalogue=""):
    """Build one page of 300 by 200 points. `objects` are numbered from 5."""
    objects = (
        f"<</Type/Catalog/Pages 2 0 R/AcroForm<</Fields[]{form}>>{catalogue}>>",
        "<</Type/Pages/Kids[3 0 R]/Count 1/MediaBox[0 0 300 200]>>",
        f"<</Type/Page/Parent 2 0 R/Contents 4 0 R/Resources<<>>/Annots[{annotations}]{page}>>",
        stream(content, ""),
        *objects,
    )
    size = len(objects) + 1
    text, table = "%PDF-1.7\n", f"xref\n0 {size}\n0000000000 65535 f \n"
    for number, each in enumerate(objects, 1):
        table += f"{len(text):010} 00000 n \n"
        text += f"{number} 0 obj\n{each}\nendobj\n"
    end = f"trailer\n<</Size {size}/Root 1 0 R>>\nstartxref\n{len(text)}\n%%EOF\n"
    return (text + table + end).encode()


def mark(kind, entries="", flags=4, box="100 80 200 120"):
    return f"<</Type/Annot/Subtype/{kind}/F {flags}/Rect[{box}]{entries}>>"


def unicode_string(text):
    return f"<feff{text.encode('utf-16-be').hex()}>"


def encrypt(data, algorithm, password=""):
    writer, buffer = pypdf.PdfWriter(clone_from=BytesIO(data)), BytesIO()
    writer.encrypt(password, "eigner", permissions_flag=4, algorithm=algorithm)
    writer.write(buffer)
    return buffer.getvalue()


def render(data, page=-1, annotations=False):
    """Render a page at one pixel a point. Without `annotations`, only its content shows."""
    with closing(pypdfium2.PdfDocument(data)) as file:
        bitmap = file[page % len(file)].render(draw_annots=annotations, may_draw_forms=False)
        return bitmap.to_pil().convert("RGB")


def read_text(data, page=-1):
    with closing(pypdfium2.PdfDocument(data)) as file:
        return " ".join(file[page % len(file)].get_textpage().get_text_bounded().split())
