"""Word files as a supplier would bring them."""

from io import BytesIO

import docx
from docx.enum.style import WD_STYLE_TYPE

from tests.writers.docx.reading import changed
from vertragsgen.writers.docx.markup import PREFIXES, WORD_TYPE

RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def saved(document):
    buffer = BytesIO()
    document.save(buffer)
    return buffer.getvalue()


def _empty():
    """Without the 800 KB of styles that python-docx brings, which slow each test."""
    document = docx.Document()
    for key, relationship in list(document.part.rels.items()):
        if "/styles" in relationship.reltype:
            del document.part.rels[key]
    document.styles.add_style("Brief", WD_STYLE_TYPE.PARAGRAPH)
    return saved(document)


_EMPTY = _empty()


def word_file(*paragraphs):
    """A paragraph is a text, a tuple of runs, or a list of table rows."""
    document = docx.Document(BytesIO(_EMPTY))
    for paragraph in paragraphs:
        if isinstance(paragraph, list):
            table = document.add_table(len(paragraph), len(paragraph[0]))
            for row, texts in zip(table.rows, paragraph, strict=True):
                for cell, text in zip(row.cells, texts, strict=True):
                    cell.text = text
        else:
            added = document.add_paragraph()
            for count, run in enumerate([paragraph] if isinstance(paragraph, str) else paragraph):
                added.add_run(run).bold = count % 2 == 1
    return saved(document)


def with_body(xml):
    return changed(word_file(), "word/document.xml", "<w:body>", f"<w:body>{xml}")


def line(text, extra=""):
    return f'<w:p>{extra}<w:r><w:t xml:space="preserve">{text}</w:t></w:r></w:p>'


def table(*rows):
    cells = "".join(f"<w:tr><w:tc>{row}</w:tc></w:tr>" for row in rows)
    return f"<w:tbl><w:tblPr/><w:tblGrid><w:gridCol/></w:tblGrid>{cells}</w:tbl><w:p/>"


def with_notes(data, kind, *texts):
    """`kind` is footnote or endnote. The notes have the ids 1, 2, …"""
    notes = f'<w:{kind} w:type="separator" w:id="0"><w:p/></w:{kind}>' + "".join(
        f'<w:{kind} w:id="{number}">{line(text)}</w:{kind}>' for number, text in enumerate(texts, 1)
    )
    part = f"word/{kind}s.xml"
    declared = f'<Override PartName="/{part}" ContentType="{WORD_TYPE}.{kind}s+xml"/>'
    data = changed(data, "[Content_Types].xml", "<Override", f"{declared}<Override")
    data = changed(data, part, "", f"<w:{kind}s {PREFIXES}>{notes}</w:{kind}s>")
    return with_link(data, f"{kind}s", f"{kind}s.xml", "Internal")


def with_link(data, kind, target, mode="External"):
    where = f'Target="{target}" TargetMode="{mode}"'
    link = f'<Relationship Id="link" Type="{RELATIONSHIPS}/{kind}" {where}/>'
    end = "</Relationships>"
    return changed(data, "word/_rels/document.xml.rels", end, link + end)
