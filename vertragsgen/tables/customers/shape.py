"""Tells the rows of a text file whose values may have slipped into other columns."""

import re
from collections import Counter
from itertools import islice, pairwise

from vertragsgen.tables.cells import SheetRow, Unreadable, text_of
from vertragsgen.tables.customers.layout import Table

_ROWS_FOR_SHAPE = 5000
_DECIMAL = re.compile(r"-?\d[\d.]*,\d{1,3}(?: ?[^\d\s]+)?")


class Shape:
    """How many cells a row of a text file must have, lest its values stand in other columns."""

    def __init__(self, table: Table) -> None:
        self._separator, self._width = table.separator, len(table.head.cells)
        self._named = max((n + 1 for n, c in enumerate(table.head.cells) if c != ""), default=0)
        self._usual = self._width
        if table.separator:
            # Some programs end only the headings, or only the rows, with a separator.
            widths = Counter(len(row.cells) for row in islice(table.rows(), _ROWS_FOR_SHAPE))
            usual = max(widths, key=lambda w: (widths[w], w == self._width), default=0)
            if usual >= self._named and (usual <= self._width or widths[usual] > 1):
                self._usual = usual

    def fault(self, row: SheetRow) -> Unreadable | None:
        for cell in row.cells:
            if isinstance(cell, Unreadable) and cell.spoils_row:
                return cell
        count = len(row.cells)
        fits = count == self._usual or (count == self._named and row.cells[-1] != "")
        if not self._separator or (fits and not self._overflows(row)):
            return None
        due = self._width if count == self._usual else self._usual
        sign = "Tabulator" if self._separator == "\t" else f"„{self._separator}“"
        mend = (
            f"Setzen Sie Werte, die ein Trennzeichen ({sign}) enthalten, in Anführungszeichen."
            if count > due
            else f"Ergänzen Sie für jede leere Zelle ein Trennzeichen ({sign})."
        )
        text = f"Die Zeile hat {count} statt {due} Zellen; Werte könnten verrutscht sein."
        return Unreadable(text, mend, "zeile-verschoben", spoils_row=True)

    def _overflows(self, row: SheetRow) -> bool:
        """An empty cell too many is harmless, unless a decimal comma may have pushed it there."""
        surplus = row.cells[self._width :]
        if surplus and self._separator == ",":
            pairs = (f"{a},{b}" for a, b in pairwise(map(text_of, row.cells)))
            return any(surplus) or any(map(_DECIMAL.fullmatch, pairs))
        return any(surplus)
