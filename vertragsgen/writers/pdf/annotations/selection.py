"""Finds the annotations of a page that a viewer shows and prints, and their stored pictures."""

from collections.abc import Iterator

from pypdf import PageObject
from pypdf.generic import DictionaryObject, StreamObject

from vertragsgen.writers.pdf.annotations.canvas import read_border
from vertragsgen.writers.pdf.annotations.entries import (
    get_entry,
    get_inherited,
    read_rectangle,
    read_string,
)
from vertragsgen.writers.pdf.layers import is_in_visible_layer

# Annotation flags, from table 165.
_HIDDEN, _PRINT, _NO_ROTATE, _NO_VIEW = 2, 4, 16, 32
_INTERACTIVE = ("/Link", "/FileAttachment", "/Screen", "/Movie", "/Sound", "/RichMedia", "/3D")
_WITH_POPUP_TEXT = ("/Text", "/Caret", "/Highlight", "/Underline", "/StrikeOut", "/Squiggly")


def find_annotations(page: PageObject) -> Iterator[DictionaryObject]:
    """Yield the annotations that appear on the screen, on paper or both."""
    for entry in get_entry(page, "/Annots") or ():
        item = entry.get_object()
        kind = get_entry(item, "/Subtype")
        if kind in (None, "/Popup") or _read_flags(item) & _HIDDEN:
            continue
        is_on_screen = not _read_flags(item) & _NO_VIEW and is_in_visible_layer(item, "/View")
        if not (is_on_screen or is_printed(item)):
            continue
        if kind == "/Widget" and not _has_area(item):
            continue
        if kind != "/Link" or _is_framed_link(item):
            yield item


def is_printed(annotation: DictionaryObject) -> bool:
    return bool(_read_flags(annotation) & _PRINT) and is_in_visible_layer(annotation, "/Print")


def stays_upright(annotation: DictionaryObject) -> bool:
    """Tell whether the annotation does not turn with its page."""
    return bool(_read_flags(annotation) & _NO_ROTATE)


def is_field(annotation: DictionaryObject) -> bool:
    return bool(get_entry(annotation, "/Subtype") == "/Widget")


def is_writing(annotation: DictionaryObject) -> bool:
    """Tell whether someone has added this to the page: a comment, or a value in a field."""
    if not is_field(annotation):
        return get_entry(annotation, "/Subtype") not in _INTERACTIVE
    kind, value = get_inherited(annotation, "/FT"), get_inherited(annotation, "/V")
    if kind == "/Btn":
        return find_state(annotation) != "/Off"
    if isinstance(value, list):
        return bool(value)
    return kind != "/Sig" and bool(read_string(value).strip())


def has_unprinted_content(annotation: DictionaryObject) -> bool:
    """Tell whether there is something to read here that a viewer leaves off the paper."""
    kind = get_entry(annotation, "/Subtype")
    if kind in _INTERACTIVE:
        return bool(kind != "/Link")
    if not is_printed(annotation):
        is_signed = get_entry(get_inherited(annotation, "/V"), "/ByteRange") is not None
        return is_signed or is_writing(annotation)
    if kind in _WITH_POPUP_TEXT:
        return bool(read_string(get_entry(annotation, "/Contents")).strip())
    # Some programs tick a box in its value alone, which most viewers do not show.
    value, states = get_inherited(annotation, "/V"), get_entry(annotation, "/AP", "/N")
    is_box = get_inherited(annotation, "/FT") == "/Btn"
    is_ticked = is_box and value != "/Off" and get_entry(states, str(value)) is not None
    return is_ticked and find_state(annotation) == "/Off"


def find_state(annotation: DictionaryObject) -> str:
    """Return the name of the state that a box to tick is in."""
    state = get_entry(annotation, "/AS")
    if state is None:
        state, states = get_inherited(annotation, "/V"), get_entry(annotation, "/AP", "/N")
        name = f"/{read_string(state).removeprefix('/')}"
        if states and not isinstance(states, StreamObject) and name not in states:
            return "/Off"
    return f"/{read_string(state).removeprefix('/') or 'Off'}"


def find_appearance(annotation: DictionaryObject) -> StreamObject | None:
    """Return the picture that the file holds of the annotation in its present state."""
    stream = get_entry(annotation, "/AP", "/N")
    if not isinstance(stream, StreamObject):
        stream = get_entry(stream, find_state(annotation))
    return stream if isinstance(stream, StreamObject) else None


def _has_area(annotation: DictionaryObject) -> bool:
    box = read_rectangle(get_entry(annotation, "/Rect"))
    return bool(box.width and box.height)


def _is_framed_link(link: DictionaryObject) -> bool:
    if not is_printed(link):
        return False
    has_frame = bool(get_entry(link, "/C")) and read_border(link).width > 0
    return has_frame or find_appearance(link) is not None


def _read_flags(annotation: DictionaryObject) -> int:
    return int(get_entry(annotation, "/F") or 0)
