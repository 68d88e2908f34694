"""Parts and settings that every frame has."""

from vertragsgen.writers.docx import markup
from vertragsgen.writers.docx.markup import DECLARATION, GREY, NAMESPACES, RULE_GREY, render_part

PICTURE_TYPES = {
    kind: f'<Default Extension="{kind}" ContentType="image/{kind}"/>' for kind in ("png", "jpeg")
}
CURRENT_MODE = (
    '<w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word"'
    ' w:val="15"/>'
)
HYPHENATION = '<w:autoHyphenation/><w:consecutiveHyphenLimit w:val="3"/><w:doNotHyphenateCaps/>'


def content_type(kind: str) -> str:
    return f"{markup.OFFICE_TYPE if kind == 'theme' else markup.WORD_TYPE}.{kind}+xml"


def build_default_parts(colour: str) -> dict[str, str]:
    """Build the parts that every frame needs, keyed by their kind of relationship."""
    arial = '<w:font w:name="Arial"><w:family w:val="swiss"/><w:pitch w:val="variable"/></w:font>'
    numbering, fonts = render_part("w:numbering", ""), render_part("w:fonts", arial)
    return {"numbering": numbering, "fontTable": fonts, "theme": _render_theme(colour)}


def _render_theme(colour: str) -> str:
    """Render a theme that puts the supplier's colour into Word's palette."""
    accents = (colour, GREY, RULE_GREY, "C55A11", "548235", "2E75B6")
    palette = {"dk1": "000000", "lt1": "FFFFFF", "dk2": GREY, "lt2": "F2F2F2"}
    palette |= {f"accent{number}": each for number, each in enumerate(accents, 1)}
    palette |= {"hlink": colour, "folHlink": GREY}
    colours = "".join(f'<a:{k}><a:srgbClr val="{v}"/></a:{k}>' for k, v in palette.items())
    font = '<a:latin typeface="Arial"/><a:ea typeface=""/><a:cs typeface=""/>'
    fill = '<a:solidFill><a:schemeClr val="phClr"/></a:solidFill>'
    formats = {
        "fillStyleLst": fill,
        "lnStyleLst": f'<a:ln w="6350">{fill}</a:ln>',
        "effectStyleLst": "<a:effectStyle><a:effectLst/></a:effectStyle>",
        "bgFillStyleLst": fill,
    }
    lists = "".join(f"<a:{name}>{entry * 3}</a:{name}>" for name, entry in formats.items())
    return (
        f'{DECLARATION}<a:theme xmlns:a="{NAMESPACES["a"]}" name="Vertrag"><a:themeElements>'
        f'<a:clrScheme name="Vertrag">{colours}</a:clrScheme><a:fontScheme name="Vertrag">'
        f"<a:majorFont>{font}</a:majorFont><a:minorFont>{font}</a:minorFont></a:fontScheme>"
        f'<a:fmtScheme name="Vertrag">{lists}</a:fmtScheme></a:themeElements></a:theme>'
    )
