"""The named Word styles. The body uses their ids; a letterhead's style of the same name wins."""

from vertragsgen.writers import geometry
from vertragsgen.writers.docx import markup
from vertragsgen.writers.docx.markup import GREY, RULE_GREY, border, exact_height, indent, num_pr
from vertragsgen.writers.geometry import BODY, GUTTER, HEADINGS, TABLE, TextStyle
from vertragsgen.writers.measures import POINT_MM

# Far above the ids that Word gives to the lists of a letterhead.
CLAUSE_LIST, BULLET_LIST, NO_NUMBER_LIST, ANNEX_LIST = 9001, 9002, 9003, 9004

_SIDES = ("top", "left", "bottom", "right")
_KEEP = "<w:keepNext/><w:keepLines/>"
_WHOLE_WORDS = "<w:suppressAutoHyphens/>"
_BOLD = "<w:b/><w:bCs/>"
_LEFT, _CENTRE, _RIGHT = (f'<w:jc w:val="{side}"/>' for side in ("left", "center", "right"))


def render_styles(colour: str, points: float = BODY.size) -> str:
    """Render all `w:style` elements in the supplier's colour. Headings grow with `points`."""
    paragraphs = _text_styles(points) + _heading_styles(colour, points - BODY.size)
    return "".join(paragraphs + _page_styles() + _character_styles() + _table_styles(colour))


def _text_styles(points: float) -> list[str]:
    justified = '<w:widowControl/><w:suppressAutoHyphens w:val="0"/>' + _spacing(BODY)
    body, german = "Vertragstext", _font(points) + '<w:lang w:val="de-DE"/>'
    small, compact = geometry.SMALL, geometry.COMPACT
    return [
        '<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/>'
        "<w:qFormat/></w:style>",
        _derive(body, "Normal", justified + '<w:jc w:val="both"/>', german),
        _derive("Absatz", body, num_pr(CLAUSE_LIST, 1)),
        _derive("Buchstabe", body, num_pr(CLAUSE_LIST, 2)),
        _derive("Spiegelstrich", body, num_pr(BULLET_LIST)),
        _derive("Folgetext", body, indent(GUTTER)),
        _derive("Hinweis", body, ""),
        _derive("Kleingedrucktes", body, _spacing(small), _font(small.size)),
        _derive("Gesetzestext", body, _spacing(compact), _font(compact.size)),
        _derive("Zentriert", body, _WHOLE_WORDS + _CENTRE),
        _derive("Partei", "Zentriert", "<w:keepLines/>" + _space(0, 4, 13.5)),
        _derive("Parteiwort", "Zentriert", _KEEP + _space(10, 8), _font(None, GREY)),
        _derive("Parteirolle", "Partei", _space(4, 14)),
        _derive("Formularzeile", body, _WHOLE_WORDS + _space(8, 0) + indent(8) + _LEFT),
        _derive("Formel", body, "<w:keepLines/>" + _space(2, 6) + _LEFT),
        _derive("Abbildung", body, _space(8, 8) + _CENTRE),
        _derive("Tabellentext", body, _space(0, 0, TABLE.pitch) + _LEFT, _font(TABLE.size)),
        _derive("Tabellenkopf", "Tabellentext", _KEEP, _BOLD),
        _derive("Tabellensumme", "Tabellentext", "", _BOLD),
        _derive("Abstand", "Normal", exact_height(round(TABLE.below * 20))),
    ]


def _heading_styles(colour: str, larger: float) -> list[str]:
    def bold(level: int) -> str:
        return _BOLD + _font(HEADINGS[level].size + larger, colour if level < 2 else "")

    def heading(level: int, numbering: str = "") -> str:
        outline = f'<w:outlineLvl w:val="{level - 1}"/>'
        layout = _KEEP + numbering + _WHOLE_WORDS + _spacing(HEADINGS[level]) + outline
        return _style(f"Heading{level}", f"heading {level}", layout, bold(level))

    title, statute = _KEEP + _WHOLE_WORDS, geometry.COMPACT_HEADING
    annex = f"<w:pageBreakBefore/>{num_pr(ANNEX_LIST)}{_spacing(HEADINGS[0])}"
    rules = "".join(border(side, RULE_GREY, 2, 1) for side in ("bottom", "between"))
    entry = f"<w:pBdr>{rules}</w:pBdr>{_WHOLE_WORDS}{_space(1, 0, BODY.pitch)}"
    entry += indent(GUTTER, GUTTER)
    return [
        *(heading(1, num_pr(CLAUSE_LIST)), heading(2), heading(3)),
        _derive("Anlagentitel", "Heading1", annex, bold(0)),
        _derive("Gesetzestitel", "Heading3", _spacing(statute), _font(statute.size)),
        _style("Title", "Title", title + _space(14, 8) + _CENTRE, _BOLD + _font(18, colour)),
        _derive("Deckblatttitel", "Title", _space(100, 10), _font(26)),
        _style("Subtitle", "Subtitle", title + _space(0, 14) + _CENTRE, _font(12, GREY)),
        _style("TOCHeading", "TOC Heading", _KEEP + _spacing(HEADINGS[1]), bold(1)),
        _style("TOC1", "toc 1", entry, _font(BODY.size + larger)),
        _derive("Betreff", "Normal", title + _space(0, 10), bold(1)),
    ]


def _page_styles() -> list[str]:
    def ruled(colour: str, space: int) -> str:
        return f"<w:pBdr>{border('top', colour, 4, space)}</w:pBdr>"

    signature = "<w:keepLines/>" + ruled("000000", 2) + _space(36, 1)
    return [
        _style("Header", "header", _WHOLE_WORDS + _space(0, 0), _font(8, GREY)),
        _style("Footer", "footer", _WHOLE_WORDS + _space(0, 0, 8.5), _font(7, GREY)),
        _derive("Kopftitel", "Header", ""),
        _derive("Logo", "Header", _RIGHT),
        _derive("Fussspalten", "Footer", ""),
        _derive("Seitenzahl", "Footer", _RIGHT),
        _derive("Unterschriftslinie", "Tabellentext", signature, _font(8, GREY)),
        _derive("Absender", "Normal", _WHOLE_WORDS + exact_height(170), _font(7, GREY)),
        _derive("Anschrift", "Normal", _WHOLE_WORDS + exact_height(235), _font(10)),
        _derive("Briefangaben", "Tabellentext", _WHOLE_WORDS, _font(8.5)),
        _derive("Diagrammtext", "Normal", _WHOLE_WORDS + exact_height(190) + _CENTRE, _font(8)),
    ]


def _character_styles() -> list[str]:
    font = " ".join(f'w:{script}="Segoe UI Symbol"' for script in ("ascii", "eastAsia", "hAnsi"))
    return [
        # Word does not hyphenate what it does not proof; LibreOffice, what has no language.
        _custom_style("character", "Eingabe", '<w:rPr><w:noProof/><w:lang w:val="zxx"/></w:rPr>'),
        _custom_style("character", "Leerstelle", "<w:rPr><w:noProof/></w:rPr>"),
        _custom_style("character", "Ankreuzfeld", f"<w:rPr><w:rFonts {font}/></w:rPr>"),
    ]


def _table_styles(colour: str) -> list[str]:
    def table(name: str, borders: str, above: float, beside: float, head: str = "") -> str:
        padding = zip(_SIDES, map(markup.twips, (above, beside) * 2), strict=True)
        sides = "".join(f'<w:{side} w:w="{size}" w:type="dxa"/>' for side, size in padding)
        borders = borders and f"<w:tblBorders>{borders}</w:tblBorders>"
        properties = f"<w:tblPr>{borders}<w:tblCellMar>{sides}</w:tblCellMar></w:tblPr>"
        return _custom_style("table", name, properties + head)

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
    """Mix a tenth of `colour` with white."""
    return bytes(round(255 - (255 - part) / 10) for part in bytes.fromhex(colour)).hex().upper()


def _style_name(style_id: str) -> str:
    """Prefix a style's name, as a letterhead may use "Absender" or "Betreff" for something else."""
    return style_id if style_id.startswith("Vertrag") else f"Vertrag {style_id}"


def _custom_style(kind: str, style_id: str, properties: str) -> str:
    start = f'<w:style w:type="{kind}" w:customStyle="1" w:styleId="{style_id}">'
    return f'{start}<w:name w:val="{_style_name(style_id)}"/>{properties}</w:style>'


def _derive(style_id: str, base: str, layout: str, font: str = "") -> str:
    return _style(style_id, _style_name(style_id), layout, font, base)


def _style(style_id: str, name: str, layout: str, font: str, base: str = "Normal") -> str:
    custom = ' w:customStyle="1"' if name == _style_name(style_id) else ""
    following = "Absatz" if style_id == "Heading1" else "Vertragstext"
    after = f'<w:next w:val="{following}"/>' if "Heading" in style_id + base else ""
    return (
        f'<w:style w:type="paragraph"{custom} w:styleId="{style_id}"><w:name w:val="{name}"/>'
        f'<w:basedOn w:val="{base}"/>{after}<w:qFormat/>'
        f"<w:pPr>{layout}</w:pPr><w:rPr>{font}</w:rPr></w:style>"
    )


def _spacing(kind: TextStyle) -> str:
    return _space(kind.above, kind.below, kind.pitch)


def _space(before: float, after: float, pitch: float | None = None) -> str:
    """Render paragraph spacing from lengths in points."""
    line = f' w:line="{round(pitch * 20)}" w:lineRule="atLeast"' if pitch else ""
    return f'<w:spacing w:before="{round(before * 20)}" w:after="{round(after * 20)}"{line}/>'


def _font(points: float | None, colour: str = "") -> str:
    paint = colour and f'<w:color w:val="{colour}"/>'
    return paint + (markup.font_size(points) if points else "")
