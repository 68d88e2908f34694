"""Renders data tables and the signature block."""

from functools import lru_cache

from vertragsgen.document.blocks import Column, Row, Signatures, Table
from vertragsgen.document.inline import Inlines, LineBreak, plain
from vertragsgen.writers.docx import markup
from vertragsgen.writers.docx.body.runs import render_runs
from vertragsgen.writers.docx.markup import KEEP_NEXT, millimetres, paragraph, run, twips
from vertragsgen.writers.geometry import CELL_PADDING, GUTTER, TABLE
from vertragsgen.writers.measures import ROWS_KEPT_TOGETHER, WRITING_GAP, has_blank, size_columns

_SUM_RULE = f"<w:tcBorders>{markup.border('top', '000000', 6)}</w:tcBorders>"
_FORM_SPACING = f'<w:spacing w:before="{WRITING_GAP * 20}"/>'
_LINES_KEPT_TOGETHER = 15
_CHARACTER_MM = 1.7


@lru_cache(maxsize=256)
def render_table(table: Table, max_width: int, keep_with_next: bool) -> str:
    """Render a table. A short one stays on one page; a long one leaves no row on its own."""
    left = twips(GUTTER) if table.indented else 0
    rooms = size_columns(table, millimetres(max_width - left), TABLE.size)
    widths = tuple(twips(each.width_mm + 2 * CELL_PADDING) for each in rooms)
    rows = []
    if table.head is not None:
        head = _render_cells(Row(table.head), table.columns, widths, "Tabellenkopf", False, True)
        rows.append(markup.row(head, True, "<w:tblHeader/>"))
    last = len(table.rows) - 1
    is_short = len(rows) + len(table.rows) <= ROWS_KEPT_TOGETHER
    for index, row in enumerate(table.rows):
        unsplit = _is_short_row(row, widths)
        keep = keep_with_next
        if index < last:
            at_an_end = index in (0, last - 1) or table.rows[index + 1].total
            keep = unsplit and (is_short or at_an_end)
        style = "Tabellensumme" if row.total else "Tabellentext"
        cells = _render_cells(row, table.columns, widths, style, keep, bool(table.head))
        rows.append(markup.row(cells, unsplit))
    return markup.table("Vertragstabelle", widths, "".join(rows), left, table.head is not None)


@lru_cache(maxsize=1024)
def _render_cells(
    row: Row,
    columns: tuple[Column, ...],
    widths: tuple[int, ...],
    style: str,
    keep: bool,
    has_head: bool,
) -> str:
    cells, is_form = [], any(map(has_blank, row.cells))
    for content, column, width in zip(row.cells, columns, widths, strict=True):
        layout = KEEP_NEXT * keep + _FORM_SPACING * (is_form and not row.muted)
        # In a list of facts the rule below the row is the line to write on.
        if is_form and not has_head and len(content) == 1 and has_blank(content):
            content = ()
        if column.align != "left":
            layout += f'<w:jc w:val="{column.align}"/>'
        inner_mm = int(millimetres(width) - 2 * CELL_PADDING)
        text = render_runs(content, row.muted, TABLE.size, inner_mm)
        cells.append(markup.cell(width, paragraph(style, text, layout), _SUM_RULE * row.total))
    return "".join(cells)


@lru_cache(maxsize=1024)
def _is_short_row(row: Row, widths: tuple[int, ...]) -> bool:
    return all(map(is_short_cell, row.cells, widths))


def is_short_cell(content: Inlines, width: int) -> bool:
    """Tell whether a cell is short enough to keep unsplit. Word cuts off one taller than a page."""
    wrapped = len(plain(content)) * _CHARACTER_MM / max(millimetres(width), 1)
    return wrapped + content.count(LineBreak()) < _LINES_KEPT_TOGETHER


def render_signatures(signatures: Signatures, max_width: int) -> str:
    gap = twips(12)
    place = (max_width - gap) * 2 // 5
    widths = [place, gap, max_width - gap - place]
    rows = []
    for count, signer in enumerate(signatures.signers, 1):
        keep = KEEP_NEXT if count < len(signatures.signers) else ""
        signature = paragraph("Unterschriftslinie", run(f"Unterschrift {signer.role}"), keep)
        if signer.name:
            name = render_runs(signer.name, False, TABLE.size, int(millimetres(widths[-1])))
            signature += paragraph("Tabellentext", name, keep)
        place_and_date = paragraph("Unterschriftslinie", run("Ort, Datum"), keep)
        contents = (place_and_date, paragraph("Tabellentext", "", keep), signature)
        rows.append(markup.row("".join(map(markup.cell, widths, contents)), True))
    return markup.table("Anordnung", widths, "".join(rows))
