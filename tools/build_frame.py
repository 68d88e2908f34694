"""Generates `templates/rahmen.docx`. Run it after a change to the styles or the geometry."""

from vertragsgen.writers import geometry
from vertragsgen.writers.docx import markup
from vertragsgen.writers.docx.body.numbering import assign_lists
from vertragsgen.writers.docx.frame import defaults
from vertragsgen.writers.docx.frame.prepared import FRAME_COLOUR, FRAME_PATH
from vertragsgen.writers.docx.markup import PACKAGE, R, field, paragraph, render_part, run, twips
from vertragsgen.writers.docx.package import CONTENT_TYPES, build_entries, pack
from vertragsgen.writers.docx.page import BUILT_IN_PAGE
from vertragsgen.writers.docx.styles import render_styles

_PACKAGE_TYPE = "application/vnd.openxmlformats-package"
_DEFAULTS = (
    "<w:docDefaults><w:rPrDefault><w:rPr>"
    '<w:rFonts w:ascii="Arial" w:hAnsi="Arial" w:eastAsia="Arial" w:cs="Arial"/>'
    f'{markup.font_size(geometry.BODY.size)}<w:lang w:val="de-DE"/>'
    "</w:rPr></w:rPrDefault><w:pPrDefault/></w:docDefaults>"
)
_SETTINGS = (
    f'<w:zoom w:percent="100"/><w:defaultTabStop w:val="{twips(geometry.GUTTER)}"/>'
    f'{defaults.HYPHENATION}<w:characterSpacingControl w:val="doNotCompress"/>'
    f"<w:compat>{defaults.CURRENT_MODE}</w:compat>"
    '<w:decimalSymbol w:val=","/><w:listSeparator w:val=";"/>'
)


def build_frame() -> bytes:
    """Build the file uncompressed, so that its bytes do not depend on the version of zlib."""
    parts = defaults.build_default_parts(FRAME_COLOUR) | {
        "styles": render_part("w:styles", _DEFAULTS + render_styles(FRAME_COLOUR)),
        "numbering": render_part("w:numbering", "".join(assign_lists("dezimal", "Anlage", ())[1])),
        "settings": render_part("w:settings", _SETTINGS),
        "header1": _header_xml(paragraph("Header")),
        "header2": _header_xml(paragraph("Kopftitel", run("Hier steht der Titel des Dokuments."))),
        "footer1": _footer_xml(),
        "footer2": _footer_xml(),
    }
    kinds = {name: name.rstrip("12") for name in parts}
    body = f"<w:body>{paragraph('Vertragstext')}{BUILT_IN_PAGE.render_section(first=True)}</w:body>"
    types = {f"word/{name}.xml": defaults.content_type(kind) for name, kind in kinds.items()} | {
        "word/document.xml": defaults.content_type("document.main"),
        "docProps/core.xml": f"{_PACKAGE_TYPE}.core-properties+xml",
    }
    links = (markup.relationship(name, f"{R}/{kinds[name]}", f"{name}.xml") for name in parts)
    properties = f"{PACKAGE}/relationships/metadata/core-properties"
    members = {f"word/{name}.xml": xml for name, xml in parts.items()} | {
        "word/document.xml": render_part("w:document", body),
        "docProps/core.xml": markup.core_properties("Rahmen", "vertragsgen"),
        "word/_rels/document.xml.rels": markup.relationships("".join(links)),
        "_rels/.rels": markup.relationships(
            markup.relationship("document", f"{R}/officeDocument", "word/document.xml")
            + markup.relationship("core", properties, "docProps/core.xml")
        ),
        CONTENT_TYPES: _render_content_types(types),
    }
    encoded = {name: xml.encode() for name, xml in members.items()}
    return pack(build_entries(encoded, compress=False))


def _render_content_types(types: dict[str, str]) -> str:
    listed = (
        *defaults.PICTURE_TYPES.values(),
        f'<Default Extension="rels" ContentType="{_PACKAGE_TYPE}.relationships+xml"/>',
        '<Default Extension="xml" ContentType="application/xml"/>',
        *(f'<Override PartName="/{name}" ContentType="{kind}"/>' for name, kind in types.items()),
    )
    return f'{markup.DECLARATION}<Types xmlns="{PACKAGE}/content-types">{"".join(listed)}</Types>'


def _header_xml(title: str) -> str:
    logo_width = twips(geometry.LOGO.width + 5)
    widths = [BUILT_IN_PAGE.text_width - logo_width, logo_width]
    cells = markup.cell(widths[0], title, '<w:vAlign w:val="center"/>')
    cells += markup.cell(widths[1], paragraph("Logo", run("Hier steht das Logo.")))
    height = f'<w:trHeight w:val="{twips(geometry.LOGO.height)}"/>'
    table = markup.table("Anordnung", widths, markup.row(cells, True, height))
    return render_part("w:hdr", table + paragraph("Abstand", "", markup.exact_height(20)))


def _footer_xml() -> str:
    columns = paragraph("Fussspalten", run("Hier stehen die Spalten der Fußzeile."))
    pages = run("Seite ") + field("PAGE", "1") + run(" von ") + field("NUMPAGES", "1")
    return render_part("w:ftr", columns + paragraph("Seitenzahl", pages))


if __name__ == "__main__":
    FRAME_PATH.write_bytes(build_frame())
