"""Renders the inline content of a paragraph as runs."""

from functools import lru_cache

from vertragsgen.document.inline import Blank, Checkbox, Inline, Inlines, LineBreak, Reference, Text
from vertragsgen.writers.docx.markup import GREY, field, font_size, run
from vertragsgen.writers.geometry import BODY
from vertragsgen.writers.measures import POINT_MM

MUTED = f'<w:color w:val="{GREY}"/>'
_STRUCK = "<w:strike/>"
_UNDERSCORE_EM = 0.556


@lru_cache(maxsize=2048)
def render_runs(
    content: Inlines,
    muted: bool = False,
    points: float = BODY.size,
    max_mm: int = 150,
    resize: bool = False,
) -> str:
    """Render `content` for the font size `points`, which the style sets unless `resize` is true.

    No blank is wider than `max_mm`.
    """
    shared = MUTED * muted + (font_size(points) if resize else "")
    return "".join(_render_inline(inline, shared, points, max_mm) for inline in content)


def underscores(width_mm: int, points: float) -> str:
    """Return a blank as underscores. LibreOffice drops underlined spaces at the end of a line."""
    return "_" * max(int(width_mm / (points * _UNDERSCORE_EM * POINT_MM)), 1)


def _render_inline(inline: Inline, shared: str, points: float, max_mm: int) -> str:
    match inline:
        case Text():
            return run(inline.text, _properties(inline, shared))
        case Reference():
            # \n is the target's number as it is printed there, wherever the reference stands.
            properties = (_STRUCK if inline.struck else "") + shared
            return field(rf"REF {inline.anchor} \n \h", inline.text, properties)
        case Blank():
            rule = underscores(min(inline.width_mm, max_mm), points)
            return run(rule, f'<w:rStyle w:val="Leerstelle"/>{shared}')
        case Checkbox():
            return _render_checkbox(inline.checked, shared)
        case LineBreak():
            return "<w:r><w:br/></w:r>"


def _properties(text: Text, shared: str) -> str:
    style = '<w:rStyle w:val="Eingabe"/>' if text.field else ""
    emphasis = "<w:b/>" * text.bold + "<w:i/>" * text.italic + _STRUCK * text.struck
    return style + emphasis + shared + '<w:vertAlign w:val="subscript"/>' * text.subscript


def _render_checkbox(checked: bool, shared: str) -> str:
    properties = f'<w:rStyle w:val="Ankreuzfeld"/>{shared}'
    return (
        f"<w:sdt><w:sdtPr><w:rPr>{properties}</w:rPr>"
        f'<w14:checkbox><w14:checked w14:val="{int(checked)}"/>'
        '<w14:checkedState w14:val="2612" w14:font="Segoe UI Symbol"/>'
        '<w14:uncheckedState w14:val="2610" w14:font="Segoe UI Symbol"/></w14:checkbox></w:sdtPr>'
        f"<w:sdtContent>{run('☒' if checked else '☐', properties)}</w:sdtContent></w:sdt>"
    )
