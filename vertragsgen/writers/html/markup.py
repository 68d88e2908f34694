"""Builds HTML elements. Text and attribute values are escaped here, and nowhere else."""

from base64 import b64encode

from markupsafe import Markup, escape

from vertragsgen.document.blocks import Origin

Attributes = dict[str, str | int | None]
_VOID_ELEMENTS = frozenset(("br", "col", "img", "meta"))


def element(tag: str, /, *children: str, **attributes: str | int | None) -> Markup:
    """Build an element. A child is text unless it is `Markup`.

    The keywords `class_` and `aria_label` give "class" and "aria-label". None is left out.
    """
    html = f"<{tag}"
    for name, value in attributes.items():
        if value is not None:
            html += f' {name.rstrip("_").replace("_", "-")}="{escape(value)}"'
    if tag in _VOID_ELEMENTS:
        return Markup(f"{html}>")
    return Markup(f"{html}>{''.join(map(escape, children))}</{tag}>")


def container(tag: str, /, *children: str, **attributes: str | int | None) -> Markup:
    """Build an element with each child on a line of its own. Empty children are left out."""
    lines = "".join(f"{escape(child)}\n" for child in children if child)
    return element(tag, Markup(f"\n{lines}"), **attributes)


def classes(*names: str, **flags: bool) -> str | None:
    """Join the `names` and the flags that are set, as the value of a class attribute."""
    return " ".join((*names, *(name for name, is_set in flags.items() if is_set))) or None


def origin_attributes(origin: Origin | None) -> Attributes:
    if origin is None:
        return {}
    return {"data_clause": origin.clause, "data_label": origin.label, "data_line": origin.line}


def scroll_attributes(label: str) -> Attributes:
    """Return the attributes of a box that scrolls sideways, so that the keyboard reaches it."""
    return {"role": "group", "aria_label": label, "tabindex": 0}


def screen_reader_text(text: str) -> Markup:
    """Put into words what the eye takes from the formatting."""
    return element("span", text, class_="visually-hidden")


def data_uri(kind: str, data: bytes) -> str:
    media_type = "application/pdf" if kind == "pdf" else f"image/{kind}"
    return f"data:{media_type};base64,{b64encode(data).decode()}"
