"""Puts a document into a page with the supplier's header and footer."""

from collections.abc import Iterator

from markupsafe import Markup

from vertragsgen.document.blocks import Title
from vertragsgen.document.inline import lines
from vertragsgen.document.tree import Document, Letterhead, LetterOpening
from vertragsgen.shipped import TEMPLATES
from vertragsgen.writers.html.blocks import BlockRenderer, render_annex
from vertragsgen.writers.html.colours import render_palette
from vertragsgen.writers.html.inlines import render_inlines
from vertragsgen.writers.html.markup import classes, container, data_uri, element

STYLESHEET_PATH = TEMPLATES / "stil.css"
_SECURITY_POLICY = (
    "default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'; "
    "base-uri 'none'; form-action 'none'"
)


class HtmlWriter:
    """The writer of a project's HTML pages. It is made once and safe to share between threads.

    `stylesheet` is the text of a CSS file, which takes the place of the built-in one.
    """

    def __init__(self, letterhead: Letterhead, stylesheet: str | None = None) -> None:
        if stylesheet is None:
            stylesheet = STYLESHEET_PATH.read_text(encoding="utf-8")
        # "</style" would end the element. In CSS, "\/" is another way to write a slash.
        css = stylesheet.removeprefix("\ufeff").replace("</", "<\\/")
        self._style = container("style", Markup(render_palette(letterhead.colour)), Markup(css))
        self._supplier = _render_supplier(letterhead)
        self._footer = _render_footer(letterhead)

    def write(self, document: Document) -> bytes:
        """Write the page in UTF-8."""
        head = container(
            "head",
            element("meta", charset="utf-8"),
            element("meta", http_equiv="Content-Security-Policy", content=_SECURITY_POLICY),
            element("meta", name="viewport", content="width=device-width, initial-scale=1"),
            element("meta", name="author", content=document.author),
            element("title", document.title),
            self._style,
        )
        running_title = element("p", render_inlines(document.running_title), class_="running-title")
        body = container(
            "body",
            container("header", running_title, self._supplier),
            container("main", *_render_main(document)),
            self._footer,
            class_=classes(document.numbering, letter=bool(document.letter)),
        )
        return f"<!DOCTYPE html>\n{container('html', head, body, lang='de')}\n".encode()


def _render_main(document: Document) -> Iterator[Markup]:
    """Render the text and the annexes. A letter's subject, or else the first Title, is the <h1>."""
    if document.letter:
        yield _render_opening(document.letter)
    has_title_block = not document.letter and Title in map(type, document.blocks)
    if not has_title_block:
        yield element("h1", document.title)
    yield from BlockRenderer(0 if has_title_block else 1).render(document.blocks)
    yield from map(render_annex, document.annexes)


def _render_opening(letter: LetterOpening) -> Markup:
    address = container(
        "div",
        element("p", letter.sender, class_="sender"),
        element("p", render_inlines(lines(list(letter.recipient))), class_="recipient"),
    )
    details = [
        container("div", element("dt", label), element("dd", render_inlines(value)))
        for label, value in letter.details
    ]
    return container("div", address, container("dl", *details) if details else "", class_="opening")


def _render_supplier(letterhead: Letterhead) -> Markup:
    if logo := letterhead.logo:
        uri = data_uri(logo.kind, logo.data)
        return element("img", class_="logo", alt=letterhead.supplier, src=uri)
    return element("p", letterhead.supplier, class_="supplier")


def _render_footer(letterhead: Letterhead) -> str:
    columns = [element("p", element("br").join(column)) for column in letterhead.footer]
    return container("footer", *columns) if columns else ""
