"""The text of finished files, read back by other programs than those that wrote them."""

from io import BytesIO
from zipfile import ZipFile

import pypdfium2
from lxml import etree

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
M = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"
_POINTS_PER_MM = 72 / 25.4
# What pdfium and Typst put where a word is divided at the end of a line.
_DIVISIONS = ("\u00ad\r\n", "\u00ad", "\ufffe", "\x02")


def spaced(text):
    return " ".join(text.split())


def docx_part(data, name="word/document.xml"):
    with ZipFile(BytesIO(data)) as archive:
        return etree.fromstring(archive.read(name))


def element_text(element):
    pieces = element.iter(f"{W}t", f"{M}t", f"{W}br", f"{W}tab", f"{W}p")
    return "".join(piece.text or "" if piece.tag.endswith("}t") else " " for piece in pieces)


def docx_text(data):
    """The body, without automatic numbers."""
    return spaced(element_text(docx_part(data)))


def docx_margin_text(data):
    """All headers and footers."""
    with ZipFile(BytesIO(data)) as archive:
        names = [n for n in archive.namelist() if n.startswith(("word/header", "word/footer"))]
    return spaced(" ".join(element_text(docx_part(data, name)) for name in names))


def pdf_pages(data, top_mm=0, bottom_mm=0):
    """The text of each page, less the margins."""
    document, texts = pypdfium2.PdfDocument(data), []
    for page in document:
        top = page.get_height() - top_mm * _POINTS_PER_MM
        text = page.get_textpage().get_text_bounded(bottom=bottom_mm * _POINTS_PER_MM, top=top)
        for division in _DIVISIONS:
            text = text.replace(division, "")
        texts.append(spaced(text))
    document.close()
    return texts


def pdf_text(data):
    """Headers and footers included."""
    return " ".join(pdf_pages(data))


def automatic_numbers(data):
    """The number of each paragraph that has `numPr`, counted by the rules of ECMA-376, 17.9."""
    numbering, counters = docx_part(data, "word/numbering.xml"), {}
    abstract_of = {
        n.get(f"{W}numId"): _value(n, "abstractNumId") for n in numbering.iter(f"{W}num")
    }
    levels_of = {
        abstract.get(f"{W}abstractNumId"): abstract.findall(f"{W}lvl")
        for abstract in numbering.iter(f"{W}abstractNum")
    }
    for properties in docx_part(data).iter(f"{W}numPr"):
        abstract = abstract_of.get(_value(properties, "numId"))
        if abstract is None:
            yield ""
            continue
        level, levels = int(_value(properties, "ilvl")), levels_of[abstract]
        counts = counters.get(abstract, [])[: level + 1]
        if len(counts) > level:
            counts[level] += 1
        starts = [int(_value(each, "start")) for each in levels[len(counts) : level + 1]]
        counters[abstract] = counts = counts + starts
        shown = _value(levels[level], "lvlText")
        for place, (count, each) in enumerate(zip(counts, levels, strict=False), 1):
            is_letter = _value(each, "numFmt") == "lowerLetter"
            shown = shown.replace(f"%{place}", chr(96 + count) if is_letter else str(count))
        yield shown


def _value(element, child):
    return element.find(f"{W}{child}").get(f"{W}val")
