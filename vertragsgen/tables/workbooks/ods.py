"""Collects the metadata of the sheets in an ods file."""

from zipfile import ZipFile

from vertragsgen import limits
from vertragsgen.tables.cells import ERROR_CELL, UnreadableCell
from vertragsgen.tables.workbooks.formats import CellOverride, format_percent_cell, parse_shown_text
from vertragsgen.tables.workbooks.members import Attributes, stream_xml
from vertragsgen.tables.workbooks.sheet_metadata import NOT_COMPUTED, SheetMetadata

_CELLS = ("table-cell", "covered-table-cell")
_DRAWINGS = frozenset(
    {"custom-shape", "frame", "rect", "ellipse", "circle", "line", "connector", "caption"}
    | {"path", "polygon", "polyline", "measure"}
)
# calamine puts the drawing's text before the cell's own.
_UNDER_DRAWING = UnreadableCell(
    "An der Zelle ist ein Textfeld oder eine beschriftete Form verankert.",
    "Verankern Sie die Form an der Seite, oder löschen Sie sie.",
)


def scan_ods(archive: ZipFile) -> list[SheetMetadata]:
    scanner = _OdsScanner()
    stream_xml(archive, "content.xml", scanner.start, scanner.end, scanner.text)
    return scanner.sheets


class _OdsScanner:
    """A handler for the XML events of `content.xml` that builds each sheet's metadata."""

    def __init__(self) -> None:
        self.sheets: list[SheetMetadata] = []
        self._hidden_styles: set[str] = set()
        self._style = ""
        self._row = self._column = self._cells_seen = 0
        self._row_repeats = 1
        self._row_is_hidden = self._in_comment = False
        self._open_drawings = 0
        self._drawing_text = ""
        self._cell: Attributes = {}
        self._shown: str | None = None

    def start(self, name: str, attrs: Attributes) -> None:
        if name in _CELLS:
            self._cell, self._shown, self._drawing_text = attrs, None, ""
        elif name == "p" and not self._in_comment and not self._open_drawings:
            self._shown = self._shown or ""
        elif name == "s" and self.sheets:
            self.sheets[-1].characters += _read_count(attrs, "text:c")
        elif name in _DRAWINGS:
            self._open_drawings += 1
        elif name == "annotation":
            self._in_comment = True
        elif name == "table-row":
            self._column = 0
            self._row_repeats = _read_count(attrs, "table:number-rows-repeated")
            self._row_is_hidden = attrs.get("table:visibility", "visible") != "visible"
        elif name == "table":
            hidden = attrs.get("table:style-name") in self._hidden_styles
            self.sheets.append(SheetMetadata(attrs.get("table:name", ""), hidden))
            self._row = 0
        elif name == "style":
            self._style = attrs.get("style:name", "")
        elif name == "table-properties" and attrs.get("table:display") == "false":
            self._hidden_styles.add(self._style)

    def text(self, characters: str) -> None:
        if self._open_drawings:
            self._drawing_text += characters
        elif self._shown is not None and not self._in_comment:
            self._shown += characters

    def end(self, name: str) -> None:
        if name in _CELLS:
            columns = _read_count(self._cell, "table:number-columns-repeated")
            if self._shown or {"office:value-type", "table:formula"} & self._cell.keys():
                self._add_cell(self.sheets[-1], columns)
            self._column += columns
            self._shown = None
        elif name in _DRAWINGS:
            self._open_drawings -= 1
        elif name == "annotation":
            self._in_comment = False
        elif name == "table-row":
            self._row += self._row_repeats

    def _add_cell(self, metadata: SheetMetadata, columns: int) -> None:
        metadata.add_cell(self._row + self._row_repeats - 1, self._column + columns - 1)
        texts = (self._shown or "", self._drawing_text, self._cell.get("office:string-value", ""))
        length = sum(map(len, texts))
        metadata.characters += length * self._row_repeats * columns
        down, across = (
            _read_count(self._cell, f"table:number-{n}-spanned") for n in ("rows", "columns")
        )
        metadata.add_merge(self._row, self._column, self._row + down - 1, self._column + across - 1)
        self._cells_seen += self._row_repeats * columns
        override = self._find_override()
        # Past the limit the file is refused, so its repeats need not be spelt out.
        if (override or self._row_is_hidden) and self._cells_seen <= limits.TABLE_CELLS:
            for row in range(self._row, self._row + self._row_repeats):
                for column in range(self._column, self._column + columns):
                    metadata.add_cell(row, column, override)
                if self._row_is_hidden:
                    metadata.hidden_rows.add(row)

    def _find_override(self) -> CellOverride | None:
        kind, shown = self._cell.get("office:value-type"), (self._shown or "").strip()
        if self._cell.get("calcext:value-type") == "error":
            return ERROR_CELL
        if not kind and self._shown is None:
            return NOT_COMPUTED
        if kind == "percentage":
            return format_percent_cell
        if kind in ("float", "currency"):
            return parse_shown_text(shown, self._cell.get("office:value", ""))
        return _UNDER_DRAWING if kind == "string" and self._drawing_text.strip() else None


def _read_count(attrs: Attributes, name: str) -> int:
    count = int(attrs.get(name, 1))
    if count < 1:
        raise ValueError("A count must be positive.")
    return count
