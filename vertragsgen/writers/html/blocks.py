"""Renders the blocks of a document, and ranks its headings."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import groupby
from typing import assert_never

from markupsafe import Markup

from vertragsgen.document import blocks as b
from vertragsgen.document.tree import Annex
from vertragsgen.writers.html.figures import render_chart, render_enclosure
from vertragsgen.writers.html.formula import render_equation
from vertragsgen.writers.html.inlines import NOT_CHOSEN, render_inlines
from vertragsgen.writers.html.markup import (
    classes,
    container,
    element,
    origin_attributes,
    scroll_attributes,
)
from vertragsgen.writers.html.tables import render_table
from vertragsgen.writers.measures import is_form_line

_LIST_TAGS = {"letter": "ol", "bullet": "ul"}
_Figure = b.Table | b.Formula | b.Parties | b.Signatures | b.Chart | b.Enclosure | b.PageBreak


class BlockRenderer:
    """The renderer of the main text or of one annex.

    `rank` is that of the heading above the blocks: 1 for <h1>, or 0 if their first Title is that.
    """

    def __init__(self, rank: int) -> None:
        self._rank = rank
        self._open_levels: list[int] = []

    def render(self, blocks: Iterable[b.Block]) -> Iterator[Markup]:
        for is_notice, neighbours in groupby(blocks, _is_notice):
            rendered = self._render_lists(neighbours)
            if is_notice:
                yield container("div", *rendered, class_="notice", role="note")
            else:
                yield from rendered

    def _render_lists(self, blocks: Iterable[b.Block]) -> Iterator[Markup]:
        for tag, neighbours in groupby(blocks, _find_list_tag):
            rendered = map(self._render_block, neighbours)
            if tag:
                yield container(tag, *rendered)
            else:
                yield from rendered

    def _render_block(self, block: b.Block) -> Markup:
        match block:
            case b.Paragraph():
                return _render_paragraph(block)
            case b.Heading():
                return _render_heading(block, self._open_heading(block.level))
            case b.Title():
                tag = self._open_heading(0) if self._rank else "h1"
                self._rank = self._rank or 1
                return _render_title(block, tag)
            case b.Contents():
                tag = self._open_heading(1)
                self._open_levels.pop()  # What follows is no part of the contents.
                return _render_contents(block, tag)
            case b.Enclosure():  # Its data is too large to keep.
                return _render_figure(block)
            case _:
                return _render_figure_cached(block)

    def _open_heading(self, level: int) -> str:
        """Return the tag for a heading. It skips no rank, even if the levels of the tree do."""
        self._open_levels = [*(above for above in self._open_levels if above < level), level]
        return f"h{max(self._rank, 1) + len(self._open_levels)}"


def render_annex(annex: Annex) -> Markup:
    return container(
        "section",
        element("h2", _render_number(annex.number), annex.title, class_="annex-title"),
        container("div", *BlockRenderer(2).render(annex.blocks), class_="annex-body"),
        id=annex.anchor,
        class_=classes("annex", compact=annex.compact, returnable=annex.returnable),
        **origin_attributes(annex.origin),
    )


def _is_notice(block: b.Block) -> bool:
    return isinstance(block, b.Paragraph) and block.style == "notice"


def _find_list_tag(block: b.Block) -> str | None:
    number = block.number if isinstance(block, b.Paragraph) else None
    return _LIST_TAGS.get(number.kind) if number else None


def _render_number(number: b.Number | None) -> str:
    return element("span", f"{number.text} ", class_="number") if number else ""


@lru_cache(maxsize=2048)
def _render_paragraph(block: b.Paragraph) -> Markup:
    look = classes(
        numbered=bool(block.number),
        indented=block.indented,
        muted=block.muted,
        small=block.style == "small",
        centered=block.style == "centered",
        keep=block.keep_with_next,
    )
    return element(
        "li" if _find_list_tag(block) else "p",
        _render_number(block.number),
        NOT_CHOSEN if block.muted else "",
        render_inlines(block.content),
        id=block.anchor,
        class_=look,
        **origin_attributes(block.origin),
    )


@lru_cache(maxsize=512)
def _render_heading(block: b.Heading, tag: str) -> Markup:
    children = (_render_number(block.number), render_inlines(block.content))
    look = classes(f"level-{block.level}", numbered=bool(block.number))
    return element(tag, *children, id=block.anchor, class_=look, **origin_attributes(block.origin))


def _render_title(block: b.Title, tag: str) -> Markup:
    children = (element(tag, block.title), block.subtitle and element("p", block.subtitle))
    look = classes("title", cover=block.cover)
    return container("div", *children, class_=look, **origin_attributes(block.origin))


@lru_cache(maxsize=64)
def _render_contents(block: b.Contents, tag: str) -> Markup:
    lists = [
        container("ol", *map(_render_entry, entries), class_=classes(annexes=annexes))
        for annexes, entries in groupby(block.entries, lambda entry: entry.is_annex)
    ]
    title, origin = element(tag, block.title, class_="level-1"), origin_attributes(block.origin)
    return container("nav", title, *lists, class_="contents", aria_label=block.title, **origin)


def _render_entry(entry: b.ContentsEntry) -> Markup:
    number = element("span", f"{entry.number} ", class_="number")
    return element("li", element("a", number, entry.title, href=f"#{entry.anchor}"))


def _render_figure(block: _Figure) -> Markup:
    """Render a block that is not running text, in a box that carries its origin."""
    attributes = origin_attributes(block.origin)
    match block:
        case b.Table():
            name, children = "table", [render_table(block)]
            attributes |= scroll_attributes("Tabelle")
        case b.Formula():
            name, children = "formula", [render_equation(row) for row in block.rows if row]
            attributes |= scroll_attributes("Formel")
        case b.Chart():
            name, children = "chart", [render_chart(block)]
        case b.Parties():
            name, children = "parties", [_render_party(party) for party in block.parties]
        case b.Signatures():
            name, children = "signatures", [_render_signer(signer) for signer in block.signers]
        case b.Enclosure():
            name, children = "enclosure", [render_enclosure(block)]
        case b.PageBreak():
            return element("div", class_="page-break", **attributes)
        case _:
            assert_never(block)
    look = classes(name, indented=getattr(block, "indented", False))
    return container("div", *children, class_=look, **attributes) if any(children) else Markup()


_render_figure_cached = lru_cache(maxsize=256)(_render_figure)


def _render_party(party: b.Party) -> Markup:
    lines = (
        element("p", element("span", render_inlines(line[:-1])), blank, class_="form-line")
        if (blank := is_form_line(line) and render_inlines(line[-1:]))
        else element("p", render_inlines(line))
        for line in party.lines
    )
    lead = element("p", party.lead, class_="lead")
    role = element("p", render_inlines(party.role), class_="role")
    return container("div", lead, *lines, role, class_="party")


def _render_signer(signer: b.Signer) -> Markup:
    name = (element("br"), render_inlines(signer.name)) if signer.name else ()
    signature = element("p", f"Unterschrift {signer.role}", *name)
    return container("div", element("p", "Ort, Datum"), signature, class_="signer")
