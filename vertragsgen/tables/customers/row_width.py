"""Detects rows of a CSV file whose values may have shifted into other columns."""

import re
from collections import Counter
from itertools import islice, pairwise

from vertragsgen.tables.cells import SheetRow, UnreadableCell, cell_to_text
from vertragsgen.tables.customers.layout import ListTable

_SAMPLE_ROWS = 5000
_DECIMAL = re.compile(r"-?\d[\d.]*,\d{1,3}(?: ?[^\d\s]+)?")


class RowWidthCheck:
    """A check that each row of a CSV file has the expected number of cells."""

    def __init__(self, table: ListTable) -> None:
        self._separator, self._width = table.separator, len(table.header.cells)
        self._named_width = max(
            (n + 1 for n, c in enumerate(table.header.cells) if c != ""), default=0
        )
        self._usual_width = self._width
        if table.separator:
            # Some programs end only the headings, or only the rows, with a separator.
            widths = Counter(len(row.cells) for row in islice(table.rows(), _SAMPLE_ROWS))
            usual = max(widths, key=lambda w: (widths[w], w == self._width), default=0)
            if usual >= self._named_width and (usual <= self._width or widths[usual] > 1):
                self._usual_width = usual

    def find_fault(self, row: SheetRow) -> UnreadableCell | None:
        """Return the reason why no cell of the row can be trusted, or None if the row is sound."""
        for cell in row.cells:
            if isinstance(cell, UnreadableCell) and cell.invalidates_row:
                return cell
        count = len(row.cells)
        fits = count == self._usual_width or (count == self._named_width and row.cells[-1] != "")
        if not self._separator or (fits and not self._overflows(row)):
            return None
        expected = self._width if count == self._usual_width else self._usual_width
        sign = "Tabulator" if self._separator == "\t" else f"„{self._separator}“"
        mend = (
            f"Setzen Sie Werte, die ein Trennzeichen ({sign}) enthalten, in Anführungszeichen."
            if count > expected
            else f"Ergänzen Sie für jede leere Zelle ein Trennzeichen ({sign})."
        )
        text = f"Die Zeile hat {count} statt {expected} Zellen; Werte könnten verrutscht sein."
        return UnreadableCell(text, mend, "zeile-verschoben", invalidates_row=True)

    def _overflows(self, row: SheetRow) -> bool:
        """Tell whether surplus cells matter. Empty ones do if a decimal comma may be the cause."""
        surplus = row.cells[self._width :]
        if surplus and self._separator == ",":
            pairs = (f"{a},{b}" for a, b in pairwise(map(cell_to_text, row.cells)))
            return any(surplus) or any(map(_DECIMAL.fullmatch, pairs))
        return any(surplus)
