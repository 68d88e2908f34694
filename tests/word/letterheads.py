"""A letterhead as an office makes it in a German Word."""

from io import BytesIO

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import parse_xml
from docx.shared import Mm, Pt

from tests.projects import copy_example
from tests.writers.docx.reading import rewritten
from tests.writers.docx.samples import picture
from tests.writers.docx.word_files import saved, word_file
from vertragsgen.writers.docx.markup import PREFIXES

CREST = picture((300, 140))
_GERMAN_IDS = {"Normal": "Standard", "Header": "Kopfzeile", "Footer": "Fuzeile"}
_PLACE = (
    '<wp:anchor simplePos="0" relativeHeight="{id}" behindDoc="1" locked="0" layoutInCell="1" '
    'allowOverlap="1"><wp:simplePos x="0" y="0"/>'
    '<wp:positionH relativeFrom="page"><wp:posOffset>{x}</wp:posOffset></wp:positionH>'
    '<wp:positionV relativeFrom="page"><wp:posOffset>{y}</wp:posOffset></wp:positionV>'
    '<wp:extent cx="{width}" cy="{height}"/><wp:wrapNone/><wp:docPr id="{id}" name="Form {id}"/>'
    "{graphic}</wp:anchor>"
)


def _anchored(paragraph, number, x, y):
    """Word's "Hinter den Text", at a fixed place on the page."""
    run = paragraph.add_run()
    inline = run.add_picture(BytesIO(CREST), Mm(30))._inline
    graphic, size = inline.graphic, inline.extent
    anchor = _PLACE.format(id=number, x=Mm(x), y=Mm(y), width=size.cx, height=size.cy, graphic="")
    drawing = parse_xml(f"<w:drawing {PREFIXES}>{anchor}</w:drawing>")
    drawing[0].append(graphic)
    run._r.replace(inline.getparent(), drawing)


def _text_box(paragraph, number, x, y, *lines):
    """Word writes each text box twice: as a shape, and for older programs."""
    text = "".join(f"<w:p><w:r><w:t>{line}</w:t></w:r></w:p>" for line in lines)
    content = f"<w:txbxContent>{text}</w:txbxContent>"
    graphic = (
        '<a:graphic><a:graphicData uri="http://schemas.microsoft.com/office/word/2010/'
        'wordprocessingShape"><wps:wsp><wps:cNvSpPr txBox="1"/><wps:spPr><a:xfrm>'
        f'<a:off x="0" y="0"/><a:ext cx="{Mm(95)}" cy="{Mm(18)}"/></a:xfrm><a:prstGeom prst="rect">'
        f"<a:avLst/></a:prstGeom></wps:spPr><wps:txbx>{content}</wps:txbx><wps:bodyPr/></wps:wsp>"
        "</a:graphicData></a:graphic>"
    )
    place = {"id": number, "x": Mm(x), "y": Mm(y), "width": Mm(95), "height": Mm(18)}
    paragraph._p.append(
        parse_xml(
            f'<w:r {PREFIXES} xmlns:v="urn:schemas-microsoft-com:vml"><mc:AlternateContent>'
            f'<mc:Choice Requires="wps"><w:drawing>{_PLACE.format(**place, graphic=graphic)}'
            "</w:drawing></mc:Choice><mc:Fallback><w:pict>"
            f'<v:rect style="position:absolute"><v:textbox>{content}</v:textbox></v:rect>'
            "</w:pict></mc:Fallback></mc:AlternateContent></w:r>"
        )
    )


def office_letterhead(footer="{{ lieferant.firma }} · {{ lieferant.anschrift }}", sample=""):
    document = docx.Document(BytesIO(word_file(sample)))
    styles = document.styles
    styles["Normal"].font.name, styles["Normal"].font.size = "Times New Roman", Pt(11)
    styles["Normal"].paragraph_format.space_after = Pt(8)
    styles.add_style("Absatz", WD_STYLE_TYPE.PARAGRAPH).font.size = Pt(8)
    page = document.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin, page.right_margin, page.top_margin = Mm(24), Mm(30), Mm(35)
    page.different_first_page_header_footer = True
    first = page.first_page_header.paragraphs[0]
    _anchored(first, 1, 160, 10)
    _text_box(first, 2, 22, 10, "Wärme aus der Nachbarschaft", "Telefon {{ lieferant.telefon }}")
    page.header.paragraphs[0].text = "Folgeblatt zu {{ kopfzeile }}"
    _anchored(page.header.paragraphs[0], 3, 160, 10)
    for part in (page.first_page_footer, page.footer):
        part.paragraphs[0].text, part.paragraphs[0].style = footer, styles["Absatz"]

    def in_german(xml):
        for english, german in _GERMAN_IDS.items():
            for holder in ("w:styleId", "w:pStyle w:val", "w:basedOn w:val"):
                xml = xml.replace(f'{holder}="{english}"'.encode(), f'{holder}="{german}"'.encode())
        return xml

    return rewritten(saved(document), in_german)


def project_with(folder, letterhead, name="geringabnehmer"):
    project = copy_example(folder, name, {"briefkopf.word": "briefkopf.docx"})
    (project / "briefkopf.docx").write_bytes(letterhead)
    return project
