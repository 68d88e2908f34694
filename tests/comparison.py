"""Compares what the DOCX and the PDF of one document say."""

import re
import unicodedata

from tests.documents import M, W, automatic_numbers, docx_part, element_text, pdf_pages
from vertragsgen.writers.geometry import MARGIN_BOTTOM, MARGIN_TOP

_SLACK_MM = 2
# The PDF draws boxes and blanks, and the DOCX draws the brackets of a formula.
_NOT_COMPARED = re.compile(r"[\s\-☐☒_()]")


def first_difference(docx, pdf, enclosed=()):
    """Each paragraph of the DOCX, with the number that Word gives it, must come next in the PDF.

    Beside them the PDF may hold only the page numbers of the contents and repeated table heads.
    The `enclosed` PDF files stand in the PDF where the DOCX names them.
    """
    foreign = [page for data in enclosed for page in _page_bodies(data)]
    pages = [page for page in _page_bodies(pdf) if page not in foreign]
    printed, position, page_number = _squeezed(" ".join(pages)), 0, ""
    body, numbers = docx_part(docx), automatic_numbers(docx)
    heads = {_squeezed(element_text(m.getparent().getparent())) for m in body.iter(f"{W}tblHeader")}
    for paragraph in body.iter(f"{W}p"):
        number = next(numbers) if paragraph.find(f"{W}pPr/{W}numPr") is not None else ""
        text = _squeezed(number + element_text(paragraph))
        if enclosed and text.endswith(".pdf"):
            continue
        # The parts of a fraction are drawn in another order than they are read.
        same = sorted if paragraph.find(f".//{M}oMath") is not None else str
        repeated = (len(head) for head in heads if printed.startswith(head, position))
        for skipped in (0, *range(1, len(page_number) + 1), *repeated):
            start = position + skipped
            if same(printed[start : start + len(text)]) == same(text):
                break
        else:
            return f"DOCX: {text[:400]}\nPDF:  {printed[position : position + 400]}"
        position = start + len(text)
        if text:
            page_number = re.match(r"\d{0,2}", printed[position:])[0] * _is_listed(paragraph)
    return f"Only in the PDF: {printed[position:][:400]}" if printed[position:] else None


def dangling_references(docx):
    """Fields and links without a bookmark, and fields that show another number than it has."""
    body, numbers, number_at = docx_part(docx), automatic_numbers(docx), {}
    for paragraph in body.iter(f"{W}p"):
        number = next(numbers) if paragraph.find(f"{W}pPr/{W}numPr") is not None else ""
        marks = paragraph.iter(f"{W}bookmarkStart")
        number_at |= {mark.get(f"{W}name"): _squeezed(number) for mark in marks}
    links = {link.get(f"{W}anchor") for link in body.iter(f"{W}hyperlink")}
    references = [(code[1], shown) for code, shown in _fields(body) if code[0] == "REF"]
    assert references
    wrong = {name for name, shown in references if number_at.get(name) != _squeezed(shown)}
    return wrong | links - number_at.keys()


def _fields(body):
    for field in body.iter(f"{W}fldSimple"):
        yield field.get(f"{W}instr").split(), element_text(field)
    for code in body.iter(f"{W}instrText"):
        following = code.getparent().itersiblings()
        yield code.text.split(), next(filter(None, map(element_text, following)), "")


def _page_bodies(pdf):
    return pdf_pages(pdf, MARGIN_TOP - _SLACK_MM, MARGIN_BOTTOM - _SLACK_MM)


def _is_listed(paragraph):
    style = paragraph.find(f"{W}pPr/{W}pStyle")
    return style is not None and style.get(f"{W}val").startswith("TOC")


def _squeezed(text):
    return _NOT_COMPARED.sub("", unicodedata.normalize("NFKC", text))
