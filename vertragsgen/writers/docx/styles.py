"""The named styles. The body uses their ids; a letterhead's style of the same name wins."""

from vertragsgen.writers import geometry
from vertragsgen.writers.docx import markup
from vertragsgen.writers.docx.markup import GREY, RULE_GREY, border, exact_height, indent, numbered
from vertragsgen.writers.geometry import BODY, GUTTER, HEADINGS, TABLE, Type
from vertragsgen.writers.measures import POINT_MM

# Far above the ids that Word gives to the lists of a letterhead.
CLAUSE_LIST, BULLET_LIST, SILENT_LIST, ANNEX_LIST = 9001, 9002, 9003, 9004

_SIDES = ("top", "left", "bottom", "right")
_KEEP = "<w:keepNext/><w:keepLines/>"
_WHOLE_WORDS = "<w:suppressAutoHyphens/>"
_BOLD = "<w:b/><w:bCs/>"
_LEFT, _CENTRE, _RIGHT = (f'<w:jc w:val="{side}"/>' for side in ("left", "center", "right"))


def style_definitions(colour: str, points: float = BODY.size) -> str:
    """All `w:style` elements, in the supplier's `colour`. Headings grow with the text's size."""
    headings = _headings(colour, points - BODY.size)
    return "".join((*_text(points), *headings, *_furniture(), *_characters(), *_tables(colour)))


def _text(points: float) -> list[str]:
    justified = '<w:widowControl/><w:suppressAutoHyphens w:val="0"/>' + _set(BODY)
    body, german = "Vertragstext", _type(points) + '<w:lang w:val="de-DE"/>'
    small, compact = geometry.SMALL, geometry.COMPACT
    return [
        '<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/>'
        "<w:qFormat/></w:style>",
        _own(body, "Normal", justified + '<w:jc w:val="both"/>', german),
        _own("Absatz", body, numbered(CLAUSE_LIST, 1)),
        _own("Buchstabe", body, numbered(CLAUSE_LIST, 2)),
        _own("Spiegelstrich", body, numbered(BULLET_LIST)),
        _own("Folgetext", body, indent(GUTTER)),
        _own("Hinweis", body, ""),
        _own("Kleingedrucktes", body, _set(small), _type(small.size)),
        _own("Gesetzestext", body, _set(compact), _type(compact.size)),
        _own("Zentriert", body, _WHOLE_WORDS + _CENTRE),
        _own("Partei", "Zentriert", "<w:keepLines/>" + _space(0, 4, 13.5)),
        _own("Parteiwort", "Zentriert", _KEEP + _space(10, 8), _type(None, GREY)),
        _own("Parteirolle", "Partei", _space(4, 14)),
        _own("Formularzeile", body, _WHOLE_WORDS + _space(8, 0) + indent(8) + _LEFT),
        _own("Formel", body, "<w:keepLines/>" + _space(2, 6) + _LEFT),
        _own("Abbildung", body, _space(8, 8) + _CENTRE),
        _own("Tabellentext", body, _space(0, 0, TABLE.pitch) + _LEFT, _type(TABLE.size)),
        _own("Tabellenkopf", "Tabellentext", _KEEP, _BOLD),
        _own("Tabellensumme", "Tabellentext", "", _BOLD),
        _own("Abstand", "Normal", exact_height(round(TABLE.below * 20))),
    ]


def _headings(colour: str, larger: float) -> list[str]:
    def bold(level: int) -> str:
        return _BOLD + _type(HEADINGS[level].size + larger, colour if level < 2 else "")

    def heading(level: int, numbering: str = "") -> str:
        outline = f'<w:outlineLvl w:val="{level - 1}"/>'
        layout = _KEEP + numbering + _WHOLE_WORDS + _set(HEADINGS[level]) + outline
        return _paragraph(f"Heading{level}", f"heading {level}", layout, bold(level))

    title, statute = _KEEP + _WHOLE_WORDS, geometry.COMPACT_HEADING
    annex = f"<w:pageBreakBefore/>{numbered(ANNEX_LIST)}{_set(HEADINGS[0])}"
    rules = "".join(border(side, RULE_GREY, 2, 1) for side in ("bottom", "between"))
    entry = f"<w:pBdr>{rules}</w:pBdr>{_WHOLE_WORDS}{_space(1, 0, BODY.pitch)}"
    entry += indent(GUTTER, GUTTER)
    return [
        *(heading(1, numbered(CLAUSE_LIST)), heading(2), heading(3)),
        _own("Anlagentitel", "Heading1", annex, bold(0)),
        _own("Gesetzestitel", "Heading3", _set(statute), _type(statute.size)),
        _paragraph("Title", "Title", title + _space(14, 8) + _CENTRE, _BOLD + _type(18, colour)),
        _own("Deckblatttitel", "Title", _space(100, 10), _type(26)),
        _paragraph("Subtitle", "Subtitle", title + _space(0, 14) + _CENTRE, _type(12, GREY)),
        _paragraph("TOCHeading", "TOC Heading", _KEEP + _set(HEADINGS[1]), bold(1)),
        _paragraph("TOC1", "toc 1", entry, _type(BODY.size + larger)),
        _own("Betreff", "Normal", title + _space(0, 10), bold(1)),
    ]


def _furniture() -> list[str]:
    def ruled(colour: str, space: int) -> str:
        return f"<w:pBdr>{border('top', colour, 4, space)}</w:pBdr>"

    signature = "<w:keepLines/>" + ruled("000000", 2) + _space(36, 1)
    return [
        _paragraph("Header", "header", _WHOLE_WORDS + _space(0, 0), _type(8, GREY)),
        _paragraph("Footer", "footer", _WHOLE_WORDS + _space(0, 0, 8.5), _type(7, GREY)),
        _own("Kopftitel", "Header", ""),
        _own("Logo", "Header", _RIGHT),
        _own("Fussspalten", "Footer", ""),
        _own("Seitenzahl", "Footer", _RIGHT),
        _own("Unterschriftslinie", "Tabellentext", signature, _type(8, GREY)),
        _own("Absender", "Normal", _WHOLE_WORDS + exact_height(170), _type(7, GREY)),
        _own("Anschrift", "Normal", _WHOLE_WORDS + exact_height(235), _type(10)),
        _own("Briefangaben", "Tabellentext", _WHOLE_WORDS, _type(8.5)),
        _own("Diagrammtext", "Normal", _WHOLE_WORDS + exact_height(190) + _CENTRE, _type(8)),
    ]


def _characters() -> list[str]:
    font = " ".join(f'w:{script}="Segoe UI Symbol"' for script in ("ascii", "eastAsia", "hAnsi"))
    return [
        # Word does not hyphenate what it does not proof; LibreOffice, what has no language.
        _custom("character", "Eingabe", '<w:rPr><w:noProof/><w:lang w:val="zxx"/></w:rPr>'),
        _custom("character", "Leerstelle", "<w:rPr><w:noProof/></w:rPr>"),
        _custom("character", "Ankreuzfeld", f"<w:rPr><w:rFonts {font}/></w:rPr>"),
    ]


def _tables(colour: str) -> list[str]:
    def table(name: str, borders: str, above: float, beside: float, head: str = "") -> str:
        padding = zip(_SIDES, map(markup.twips, (above, beside) * 2), strict=True)
        sides = "".join(f'<w:{side} w:w="{size}" w:type="dxa"/>' for side, size in padding)
        borders = borders and f"<w:tblBorders>{borders}</w:tblBorders>"
        properties = f"<w:tblPr>{borders}<w:tblCellMar>{sides}</w:tblCellMar></w:tblPr>"
        return _custom("table", name, properties + head)

    # A line's pitch and the rule bring some of the padding with them.
    above = geometry.CELL_PADDING_ABOVE - (TABLE.pitch - TABLE.size + 0.5) / 2 * POINT_MM
    rules = "".join(border(side, RULE_GREY) for side in ("top", "bottom", "insideH"))
    frame = "".join(border(side, colour, 6) for side in _SIDES)
    shade = f'<w:shd w:val="clear" w:color="auto" w:fill="{tint(colour)}"/>'
    head = f'<w:tblStylePr w:type="firstRow"><w:tcPr>{shade}</w:tcPr></w:tblStylePr>'
    return [
        table("Vertragstabelle", rules, above, geometry.CELL_PADDING, head),
        table("Hinweisrahmen", frame, geometry.NOTICE_PADDING - 0.5, geometry.NOTICE_PADDING),
        table("Anordnung", "", 0, 0),
    ]


def tint(colour: str) -> str:
    """A tenth of `colour` on white."""
    return bytes(round(255 - (255 - part) / 10) for part in bytes.fromhex(colour)).hex().upper()


def _name(style_id: str) -> str:
    """A letterhead may well have a style "Absender" or "Betreff" that means something else."""
    return style_id if style_id.startswith("Vertrag") else f"Vertrag {style_id}"


def _custom(kind: str, style_id: str, properties: str) -> str:
    start = f'<w:style w:type="{kind}" w:customStyle="1" w:styleId="{style_id}">'
    return f'{start}<w:name w:val="{_name(style_id)}"/>{properties}</w:style>'


def _own(style_id: str, base: str, layout: str, type_: str = "") -> str:
    return _paragraph(style_id, _name(style_id), layout, type_, base)


def _paragraph(style_id: str, name: str, layout: str, type_: str, base: str = "Normal") -> str:
    custom = ' w:customStyle="1"' if name == _name(style_id) else ""
    following = "Absatz" if style_id == "Heading1" else "Vertragstext"
    after = f'<w:next w:val="{following}"/>' if "Heading" in style_id + base else ""
    return (
        f'<w:style w:type="paragraph"{custom} w:styleId="{style_id}"><w:name w:val="{name}"/>'
        f'<w:basedOn w:val="{base}"/>{after}<w:qFormat/>'
        f"<w:pPr>{layout}</w:pPr><w:rPr>{type_}</w:rPr></w:style>"
    )


def _set(kind: Type) -> str:
    return _space(kind.above, kind.below, kind.pitch)


def _space(before: float, after: float, pitch: float | None = None) -> str:
    """All in points."""
    line = f' w:line="{round(pitch * 20)}" w:lineRule="atLeast"' if pitch else ""
    return f'<w:spacing w:before="{round(before * 20)}" w:after="{round(after * 20)}"{line}/>'


def _type(points: float | None, colour: str = "") -> str:
    ink = colour and f'<w:color w:val="{colour}"/>'
    return ink + (markup.font_size(points) if points else "")
