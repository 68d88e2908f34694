"""The source of `templates/rahmen.docx`. After a change, call `write_frame()`."""

from vertragsgen.document.tree import Letterhead
from vertragsgen.shipped import TEMPLATES
from vertragsgen.writers import geometry
from vertragsgen.writers.docx import markup
from vertragsgen.writers.docx.archive import CONTENT_TYPES, pack
from vertragsgen.writers.docx.body.numbering import Numbering
from vertragsgen.writers.docx.frame.additions import CURRENT_MODE
from vertragsgen.writers.docx.markup import DECLARATION, R, field, paragraph, root, run, twips
from vertragsgen.writers.docx.styles import style_definitions

FRAME = TEMPLATES / "rahmen.docx"

_TEXT_WIDTH = twips(geometry.PAGE_WIDTH - geometry.MARGIN_LEFT - geometry.MARGIN_RIGHT)
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_TYPE = "application/vnd.openxmlformats-officedocument.wordprocessingml"
_MARGINS = {
    "top": geometry.MARGIN_TOP,
    "right": geometry.MARGIN_RIGHT,
    "bottom": geometry.MARGIN_BOTTOM,
    "left": geometry.MARGIN_LEFT,
    "header": geometry.LOGO.y,
    "footer": 8,
    "gutter": 0,
}
_DEFAULTS = (
    "<w:docDefaults><w:rPrDefault><w:rPr>"
    '<w:rFonts w:ascii="Arial" w:hAnsi="Arial" w:eastAsia="Arial" w:cs="Arial"/>'
    '<w:sz w:val="20"/><w:szCs w:val="20"/><w:lang w:val="de-DE"/>'
    "</w:rPr></w:rPrDefault><w:pPrDefault/></w:docDefaults>"
)
_SETTINGS = (
    '<w:zoom w:percent="100"/><w:defaultTabStop w:val="624"/>'
    f'<w:characterSpacingControl w:val="doNotCompress"/><w:compat>{CURRENT_MODE}</w:compat>'
    '<w:decimalSymbol w:val=","/><w:listSeparator w:val=";"/>'
)


def build_frame() -> bytes:
    """Not compressed, so that the bytes do not depend on the version of zlib."""
    parts = {
        "styles": root("w:styles", _DEFAULTS + style_definitions(Letterhead("").colour)),
        "numbering": root("w:numbering", "".join(Numbering("dezimal", "Anlage").definitions())),
        "settings": root("w:settings", _SETTINGS),
        "header1": _header(""),
        "header2": _header("{{ kopfzeile }}"),
        "footer1": _footer(),
        "footer2": _footer(),
    }
    kinds = {name: name.rstrip("12") for name in parts}
    overrides = "".join(
        f'<Override PartName="/word/{name}.xml" ContentType="{_TYPE}.{kind}+xml"/>'
        for name, kind in {**kinds, "document": "document.main"}.items()
    )
    members = {f"word/{name}.xml": xml for name, xml in parts.items()} | {
        "word/document.xml": _document(),
        "word/_rels/document.xml.rels": _relationships(kinds),
        "_rels/.rels": _relationships({"word/document": "officeDocument"}),
        CONTENT_TYPES: f'{DECLARATION}<Types xmlns="{_PACKAGE}/content-types"><Default '
        'Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f'<Default Extension="xml" ContentType="application/xml"/>{overrides}</Types>',
    }
    return pack({name: xml.encode() for name, xml in members.items()}, compress=False)


def _relationships(kinds: dict[str, str]) -> str:
    listed = "".join(
        markup.relationship(name.rpartition("/")[2], f"{R}/{kind}", f"{name}.xml")
        for name, kind in kinds.items()
    )
    return f'{DECLARATION}<Relationships xmlns="{_PACKAGE}/relationships">{listed}</Relationships>'


def _document() -> str:
    references = "".join(
        f'<w:{kind}Reference w:type="{pages}" r:id="{kind}{number}"/>'
        for kind in ("header", "footer")
        for number, pages in ((1, "first"), (2, "default"))
    )
    margins = " ".join(f'w:{side}="{twips(width)}"' for side, width in _MARGINS.items())
    size = f'w:w="{twips(geometry.PAGE_WIDTH)}" w:h="{twips(geometry.PAGE_HEIGHT)}"'
    page = f"<w:pgSz {size}/><w:pgMar {margins}/>"
    section = f"<w:sectPr>{references}{page}<w:titlePg/></w:sectPr>"
    return root("w:document", f"<w:body>{paragraph('Vertragstext')}{section}</w:body>")


def _header(title: str) -> str:
    logo_width = twips(geometry.LOGO.width + 5)
    widths = [_TEXT_WIDTH - logo_width, logo_width]
    logo = run("{% if logo %}{{ logo }}{% endif %}")
    cells = markup.cell(widths[0], paragraph("Header", run(title)), '<w:vAlign w:val="center"/>')
    cells += markup.cell(widths[1], paragraph("Header", logo, '<w:jc w:val="right"/>'))
    height = f'<w:trHeight w:val="{twips(geometry.LOGO.height)}"/>'
    table = markup.table("Anordnung", widths, markup.row(cells, True, height))
    return root("w:hdr", table + paragraph("Abstand", "", markup.exact_height(20)))


def _footer() -> str:
    def line(text: str) -> str:
        return paragraph("Footer", run(text))

    lines = line("{%p for zeile in spalte %}") + line("{{ zeile }}") + line("{%p endfor %}")
    padding = (
        f'<w:tcMar><w:top w:w="{twips(1.5)}" w:type="dxa"/>'
        f'<w:right w:w="{twips(2)}" w:type="dxa"/></w:tcMar>'
    )
    rule = f"<w:tcBorders>{markup.border('top', markup.RULE_GREY)}</w:tcBorders>"
    cells = "".join(
        f"<w:tc><w:tcPr>{rule}{padding}</w:tcPr>{content}</w:tc>"
        for content in (line("{%tc for spalte in fusszeile %}"), lines, line("{%tc endfor %}"))
    )
    table = markup.table("Anordnung", [_TEXT_WIDTH // 3] * 3, markup.row(cells, True))
    pages = run("Seite ") + field("PAGE", "1") + run(" von ") + field("NUMPAGES", "1")
    return root("w:ftr", table + paragraph("Seitenzahl", pages))


def write_frame() -> None:
    FRAME.write_bytes(build_frame())
