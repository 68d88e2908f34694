"""The runs within a paragraph."""

from functools import lru_cache

from vertragsgen.document.inline import Blank, Checkbox, Inline, Inlines, LineBreak, Reference, Text
from vertragsgen.writers.docx.markup import GREY, field, font_size, run
from vertragsgen.writers.geometry import BODY
from vertragsgen.writers.measures import POINT_MM

MUTED = f'<w:color w:val="{GREY}"/>'
_STRUCK = "<w:strike/>"
_UNDERSCORE_EM = 0.556


@lru_cache(maxsize=2048)
def runs(
    content: Inlines,
    muted: bool = False,
    points: float = BODY.size,
    room_mm: int = 150,
    resize: bool = False,
) -> str:
    """`content` in type of the size `points`, which comes from the style unless `resize` is set.

    No blank is wider than `room_mm`.
    """
    look = MUTED * muted + (font_size(points) if resize else "")
    return "".join(_run(inline, look, points, room_mm) for inline in content)


def underscores(width_mm: int, points: float) -> str:
    """Underlined spaces would be finer, but LibreOffice does not draw them at a line's end."""
    return "_" * max(int(width_mm / (points * _UNDERSCORE_EM * POINT_MM)), 1)


def _run(inline: Inline, look: str, points: float, room_mm: int) -> str:
    match inline:
        case Text():
            return run(inline.text, _properties(inline, look))
        case Reference():
            # \n is the target's number as it is printed there, wherever the reference stands.
            properties = (_STRUCK if inline.struck else "") + look
            return field(rf"REF {inline.anchor} \n \h", inline.text, properties)
        case Blank():
            rule = underscores(min(inline.width_mm, room_mm), points)
            return run(rule, f'<w:rStyle w:val="Leerstelle"/>{look}')
        case Checkbox():
            return _checkbox(inline.checked, look)
        case LineBreak():
            return "<w:r><w:br/></w:r>"


def _properties(text: Text, look: str) -> str:
    style = '<w:rStyle w:val="Eingabe"/>' if text.field else ""
    emphasis = "<w:b/>" * text.bold + "<w:i/>" * text.italic + _STRUCK * text.struck
    return style + emphasis + look + '<w:vertAlign w:val="subscript"/>' * text.subscript


def _checkbox(checked: bool, look: str) -> str:
    properties = f'<w:rStyle w:val="Ankreuzfeld"/>{look}'
    return (
        f"<w:sdt><w:sdtPr><w:rPr>{properties}</w:rPr>"
        f'<w14:checkbox><w14:checked w14:val="{int(checked)}"/>'
        '<w14:checkedState w14:val="2612" w14:font="Segoe UI Symbol"/>'
        '<w14:uncheckedState w14:val="2610" w14:font="Segoe UI Symbol"/></w14:checkbox></w:sdtPr>'
        f"<w:sdtContent>{run('☒' if checked else '☐', properties)}</w:sdtContent></w:sdt>"
    )
