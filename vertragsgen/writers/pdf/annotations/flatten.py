"""Makes the printed annotations of a page part of its content."""

from collections.abc import Iterator
from typing import Any

from pypdf import PageObject, Transformation
from pypdf.generic import DictionaryObject, NameObject, StreamObject

from vertragsgen.german.errors import quoted
from vertragsgen.german.text import clean_text
from vertragsgen.writers.pdf.annotations import selection
from vertragsgen.writers.pdf.annotations.canvas import Canvas
from vertragsgen.writers.pdf.annotations.entries import (
    Rectangle,
    UndrawableError,
    build_object,
    build_stream_object,
    get_entry,
    get_inherited,
    is_true,
    read_numbers,
    read_rectangle,
    read_string,
)
from vertragsgen.writers.pdf.annotations.fields import FieldPainter
from vertragsgen.writers.pdf.annotations.markup import MarkupPainter

_NAMES = {"/Stamp": "ein Stempel", "/FreeText": "ein Textkommentar", "/Redact": "eine Schwärzung"}


def flatten_page(page: PageObject, contents: bytes, form: Any) -> dict[str, Any]:
    """Return new /Contents and /Resources for `page`, whose own content is `contents`.

    `form` is the file's /AcroForm. An UndrawableError names the annotation.
    """
    canvas, sheet = Canvas(), read_rectangle(page.mediabox)
    resources = get_entry(page, "/Resources") or DictionaryObject()
    for category in ("/XObject", "/ExtGState"):
        canvas.resources[category] = dict((get_entry(resources, category) or {}).items())
    # As a form, the content cannot pass on a transformation or clip that it leaves open.
    entries = {"/Subtype": "/Form", "/BBox": sheet.edges, "/Resources": resources}
    canvas.add(canvas.add_resource("/XObject", build_stream_object(contents, entries)), "Do")
    for annotation in filter(selection.is_printed, selection.find_annotations(page)):
        try:
            _draw_annotation(canvas, annotation, page, form)
        except UndrawableError as error:
            reason = f"lässt sich {_describe(annotation)} nicht zeichnen: {error}"
            raise UndrawableError(reason) from error
    return {
        "/Contents": build_stream_object(canvas.data),
        "/Resources": build_object(dict(resources.items()) | canvas.resources),
    }


def _describe(annotation: DictionaryObject) -> str:
    if not selection.is_field(annotation):
        return _NAMES.get(get_entry(annotation, "/Subtype"), "ein Kommentar")
    name = clean_text(read_string(get_inherited(annotation, "/T")))
    return f"das Feld {quoted(name)}" if name else "ein Feld"


def _draw_annotation(
    canvas: Canvas, annotation: DictionaryObject, page: PageObject, form: Any
) -> None:
    box = read_rectangle(get_entry(annotation, "/Rect"))
    for appearance, area in _find_pictures(annotation, box, page, form):
        if (fitted := _fit(appearance, area)) is None:
            continue
        canvas.add("q")
        if selection.stays_upright(annotation):  # It pivots on its upper left corner.
            turned = Transformation().translate(-box.left, -box.top).rotate(page.rotation)
            canvas.add(*turned.translate(box.left, box.top).ctm, "cm")
        if mode := _find_blend_mode(annotation, appearance):
            canvas.set_state({"/BM": mode})
        appearance[NameObject("/Subtype")] = NameObject("/Form")
        if not get_entry(appearance, "/Resources") and (shared := get_entry(form, "/DR")):
            appearance[NameObject("/Resources")] = shared
        canvas.add(*fitted.ctm, "cm", canvas.add_resource("/XObject", appearance), "Do Q")


def _find_pictures(
    annotation: DictionaryObject, box: Rectangle, page: PageObject, form: Any
) -> Iterator[tuple[StreamObject, Rectangle]]:
    """Yield each picture of an annotation with the area that it is to fill."""
    if selection.is_field(annotation):
        yield from ((each, box) for each in FieldPainter(annotation, form).build_appearances())
    elif (stored := selection.find_appearance(annotation)) is not None:
        yield stored, box
    elif get_entry(annotation, "/AS") is None or not get_entry(annotation, "/AP", "/N"):
        sheet = read_rectangle(page.mediabox)
        yield MarkupPainter(annotation).build_appearance(sheet), sheet


def _fit(appearance: StreamObject, area: Rectangle) -> Transformation | None:
    """Map the picture's box, after its own matrix, onto `area` (12.5.5). None if it has no size."""
    if get_entry(appearance, "/BBox") is None:
        appearance[NameObject("/BBox")] = build_object([0, 0, area.width, area.height])
    a, b, c, d, e, f = read_numbers(get_entry(appearance, "/Matrix")) or (1, 0, 0, 1, 0, 0)
    corners = read_rectangle(get_entry(appearance, "/BBox")).corners
    drawn = Rectangle.around([(a * x + c * y + e, b * x + d * y + f) for x, y in corners])
    if not (drawn.width and drawn.height and area.width and area.height):
        return None
    at_origin = Transformation().translate(-drawn.left, -drawn.bottom)
    scaled = at_origin.scale(area.width / drawn.width, area.height / drawn.height)
    return scaled.translate(area.left, area.bottom)


def _find_blend_mode(annotation: DictionaryObject, appearance: StreamObject) -> Any:
    """Return how the picture mixes with the page. An isolated highlight would cover its text."""
    is_highlight = get_entry(annotation, "/Subtype") == "/Highlight"
    if is_highlight and is_true(get_entry(appearance, "/Group", "/I")):
        return "/Multiply"
    return get_entry(annotation, "/BM")
