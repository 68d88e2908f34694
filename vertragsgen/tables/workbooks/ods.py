"""Surveys the sheets of an ods file."""

from zipfile import ZipFile

from vertragsgen import limits
from vertragsgen.tables.cells import ERROR_CELL, Unreadable
from vertragsgen.tables.workbooks.formats import Mark, as_percent, mark_of_shown
from vertragsgen.tables.workbooks.survey import NOT_COMPUTED, Survey
from vertragsgen.tables.workbooks.xml_events import Attributes, walk

_CELLS = ("table-cell", "covered-table-cell")
_DRAWINGS = frozenset(
    {"custom-shape", "frame", "rect", "ellipse", "circle", "line", "connector", "caption"}
    | {"path", "polygon", "polyline", "measure"}
)
# calamine puts the drawing's text before the cell's own.
_UNDER_DRAWING = Unreadable(
    "An der Zelle ist ein Textfeld oder eine beschriftete Form verankert.",
    "Verankern Sie die Form an der Seite, oder löschen Sie sie.",
)


def survey_ods(archive: ZipFile) -> list[Survey]:
    surveyor = _Surveyor()
    walk(archive, "content.xml", surveyor.start, surveyor.end, surveyor.text)
    return surveyor.surveys


class _Surveyor:
    def __init__(self) -> None:
        self.surveys: list[Survey] = []
        self._hidden_styles: set[str] = set()
        self._style = ""
        self._row = self._column = self._cells_seen = 0
        self._rows = 1
        self._row_is_hidden = self._in_comment = False
        self._open_drawings = 0
        self._caption = ""
        self._cell: Attributes = {}
        self._shown: str | None = None

    def start(self, name: str, given: Attributes) -> None:
        if name in _CELLS:
            self._cell, self._shown, self._caption = given, None, ""
        elif name == "p" and not self._in_comment and not self._open_drawings:
            self._shown = self._shown or ""
        elif name == "s" and self.surveys:
            self.surveys[-1].characters += _count(given, "text:c")
        elif name in _DRAWINGS:
            self._open_drawings += 1
        elif name == "annotation":
            self._in_comment = True
        elif name == "table-row":
            self._column, self._rows = 0, _count(given, "table:number-rows-repeated")
            self._row_is_hidden = given.get("table:visibility", "visible") != "visible"
        elif name == "table":
            hidden = given.get("table:style-name") in self._hidden_styles
            self.surveys.append(Survey(given.get("table:name", ""), hidden))
            self._row = 0
        elif name == "style":
            self._style = given.get("style:name", "")
        elif name == "table-properties" and given.get("table:display") == "false":
            self._hidden_styles.add(self._style)

    def text(self, characters: str) -> None:
        if self._open_drawings:
            self._caption += characters
        elif self._shown is not None and not self._in_comment:
            self._shown += characters

    def end(self, name: str) -> None:
        if name in _CELLS:
            columns = _count(self._cell, "table:number-columns-repeated")
            if self._shown or {"office:value-type", "table:formula"} & self._cell.keys():
                self._note(self.surveys[-1], columns)
            self._column += columns
            self._shown = None
        elif name in _DRAWINGS:
            self._open_drawings -= 1
        elif name == "annotation":
            self._in_comment = False
        elif name == "table-row":
            self._row += self._rows

    def _note(self, survey: Survey, columns: int) -> None:
        survey.note(self._row + self._rows - 1, self._column + columns - 1)
        texts = (self._shown or "", self._caption, self._cell.get("office:string-value", ""))
        length = sum(map(len, texts))
        survey.characters += length * self._rows * columns
        down, across = (
            _count(self._cell, f"table:number-{n}-spanned") for n in ("rows", "columns")
        )
        survey.merge(self._row, self._column, self._row + down - 1, self._column + across - 1)
        self._cells_seen += self._rows * columns
        mark = self._mark()
        # Past the limit the file is refused, so its repeats need not be spelt out.
        if (mark or self._row_is_hidden) and self._cells_seen <= limits.TABLE_CELLS:
            for row in range(self._row, self._row + self._rows):
                for column in range(self._column, self._column + columns):
                    survey.note(row, column, mark)
                if self._row_is_hidden:
                    survey.hidden_rows.add(row)

    def _mark(self) -> Mark | None:
        kind, shown = self._cell.get("office:value-type"), (self._shown or "").strip()
        if self._cell.get("calcext:value-type") == "error":
            return ERROR_CELL
        if not kind and self._shown is None:
            return NOT_COMPUTED
        if kind == "percentage":
            return as_percent
        if kind in ("float", "currency"):
            return mark_of_shown(shown, self._cell.get("office:value", ""))
        return _UNDER_DRAWING if kind == "string" and self._caption.strip() else None


def _count(given: Attributes, name: str) -> int:
    count = int(given.get(name, 1))
    if count < 1:
        raise ValueError("A count must be positive.")
    return count
