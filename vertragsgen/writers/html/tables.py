"""Renders tables."""

from collections.abc import Iterator

from markupsafe import Markup

from vertragsgen.document.blocks import Column, Row, Table
from vertragsgen.document.inline import Inlines, plain
from vertragsgen.writers.html.inlines import NOT_CHOSEN, render_inlines
from vertragsgen.writers.html.markup import classes, container, element


def render_table(table: Table) -> Markup:
    """Render a table. The first cell of each row is that row's header."""
    if not (table.rows or table.head):
        return Markup()
    total = sum(column.weight for column in table.columns)
    widths = (element("col", style=f"width:{c.weight / total:.1%}") for c in table.columns)
    titles = zip(table.head or (), table.columns, strict=False)
    head = element("tr", *(_render_cell(title, column, "col") for title, column in titles))
    rows = (
        element("tr", *_render_cells(row, table), class_=classes(total=row.total, muted=row.muted))
        for row in table.rows
    )
    return container(
        "table",
        element("colgroup", *widths),
        element("thead", head) if table.head else "",
        container("tbody", *rows),
        class_=classes(facts=not table.head),
    )


def _render_cells(row: Row, table: Table) -> Iterator[Markup]:
    for at, (content, column) in enumerate(zip(row.cells, table.columns, strict=True)):
        is_header = at == 0 and len(row.cells) > 1
        yield _render_cell(content, column, "row" if is_header else None, row.muted and at == 0)


def _render_cell(
    content: Inlines, column: Column, scope: str | None, muted: bool = False
) -> Markup:
    """Render a header for `scope`, or else a data cell. A cell without words heads nothing."""
    if scope and not plain(content).strip("_ "):
        scope = None
    align = None if column.align == "left" else column.align
    children = (NOT_CHOSEN if muted else "", render_inlines(content))
    return element("th" if scope else "td", *children, scope=scope, class_=align)
