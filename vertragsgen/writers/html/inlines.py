"""Renders the content of a line."""

from itertools import groupby
from typing import assert_never

from markupsafe import Markup, escape

from vertragsgen.document.inline import Blank, Checkbox, Inline, Inlines, LineBreak, Reference, Text
from vertragsgen.writers.html.markup import element, screen_reader_text

NOT_CHOSEN = screen_reader_text("Nicht gewählt: ")
# Most screen readers pass over <s> in silence.
_STRUCK_START = screen_reader_text("[gestrichen: ")
_STRUCK_END = screen_reader_text(", Ende der Streichung]")


def render_inlines(content: Inlines) -> Markup:
    """Render `content`. Struck neighbours share one <s>, so that it is announced once."""
    parts: list[Markup] = []
    for struck, inlines in groupby(content, lambda inline: getattr(inline, "struck", False)):
        rendered = map(_render_inline, inlines)
        parts += [element("s", _STRUCK_START, *rendered, _STRUCK_END)] if struck else rendered
    return Markup("".join(parts))


def _render_inline(inline: Inline) -> Markup:
    match inline:
        case Text():
            return _render_text(inline)
        case Reference():
            return element("a", inline.text, href=f"#{inline.anchor}")
        case Blank():
            label, style = "Lücke zum Ausfüllen", f"--width:{inline.width_mm}mm"
            return element("span", class_="blank", role="img", aria_label=label, style=style)
        case Checkbox():
            sign, state = ("☒", "angekreuzt") if inline.checked else ("☐", "nicht angekreuzt")
            return element("span", sign, class_="checkbox", role="img", aria_label=state)
        case LineBreak():
            return element("br")
    assert_never(inline)


def _render_text(text: Text) -> Markup:
    html = escape(text.text)
    for tag, is_set in (("sub", text.subscript), ("em", text.italic), ("strong", text.bold)):
        if is_set:
            html = element(tag, html)
    if text.gap or text.field:
        return element("mark" if text.gap else "span", html, data_field=text.field)
    return html
