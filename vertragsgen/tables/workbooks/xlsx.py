"""Surveys the sheets of an xlsx file."""

import re
from functools import lru_cache, reduce
from zipfile import ZipFile

from vertragsgen import limits
from vertragsgen.tables.cells import ERROR_CELL
from vertragsgen.tables.workbooks.formats import Mark, mark_of_format
from vertragsgen.tables.workbooks.survey import NOT_COMPUTED, Survey
from vertragsgen.tables.workbooks.xml_events import Attributes, elements, walk

_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}
_TRUE = ("1", "true")
_REFERENCE = re.compile(r"([A-Za-z]{1,7})([1-9]\d{0,9})")


def survey_xlsx(archive: ZipFile) -> list[Survey]:
    members = {name.lower(): name for name in archive.namelist()}
    workbook = elements(archive, "xl/workbook.xml")
    targets = {
        given["Id"]: given["Target"].lower().lstrip("/").removeprefix("xl/")
        for name, given in elements(archive, members["xl/_rels/workbook.xml.rels"])
        if name == "Relationship"
    }
    styles = _style_marks(archive, members.get("xl/styles.xml"))
    lengths = _string_lengths(archive, members.get("xl/sharedstrings.xml"))
    # Programs that cannot compute write 0 as each result, and ask for a recalculation.
    stale = any(given.get("fullCalcOnLoad") in _TRUE for _, given in workbook)
    surveys = []
    for name, given in workbook:
        if name == "sheet":
            survey = Survey(given["name"], given.get("state", "visible") != "visible")
            sheet = _SheetSurveyor(survey, styles, lengths, stale)
            member = members.pop(f"xl/{targets[given['id']]}")
            walk(archive, member, sheet.start, sheet.end, sheet.text)
            surveys.append(survey)
    return surveys


def _style_marks(archive: ZipFile, member: str | None) -> dict[str, Mark | None]:
    formats = dict(_BUILT_IN_FORMATS)
    marks: dict[str, Mark | None] = {}
    group = ""
    for name, given in elements(archive, member) if member else ():
        if name in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            group = name
        elif (group, name) == ("numFmts", "numFmt"):
            formats[given["numFmtId"]] = given.get("formatCode", "")
        elif (group, name) == ("cellXfs", "xf"):
            marks[str(len(marks))] = mark_of_format(formats.get(given.get("numFmtId", ""), ""))
    return marks


def _string_lengths(archive: ZipFile, member: str | None) -> list[int]:
    """calamine copies a shared string into each cell that uses it."""
    lengths = [0]

    def start(name: str, given: Attributes) -> None:
        if name == "si":
            lengths.append(0)
        elif name == "sst" and int(given.get("uniqueCount", 0)) > limits.TABLE_CELLS:
            raise ValueError("More strings are announced than a workbook may hold.")

    def text(characters: str) -> None:
        lengths[-1] += len(characters)

    if member:
        walk(archive, member, start, text=text)
    return lengths[1:]


class _SheetSurveyor:
    def __init__(
        self, survey: Survey, styles: dict[str, Mark | None], lengths: list[int], stale: bool
    ) -> None:
        self._survey, self._styles, self._lengths, self._stale = survey, styles, lengths, stale
        self._row = self._column = -1
        self._cell: Attributes = {}
        self._parts: dict[str, str] = {}
        self._inside = ""

    def start(self, name: str, given: Attributes) -> None:
        self._inside = name
        if name == "c":
            self._cell, self._parts = given, {}
            self._row, self._column = (
                _position(given["r"]) if "r" in given else (self._row, self._column + 1)
            )
        elif name in ("v", "f", "is"):
            self._parts[name] = ""
        elif name == "row":
            self._row, self._column = int(given.get("r", self._row + 2)) - 1, -1
            if given.get("hidden") in _TRUE:
                self._survey.hidden_rows.add(self._row)
        elif name == "mergeCell":
            first, _, last = given["ref"].partition(":")
            self._survey.merge(*_position(first), *_position(last or first))

    def text(self, characters: str) -> None:
        self._survey.characters += len(characters)
        if self._inside == "v":
            self._parts["v"] += characters

    def end(self, name: str) -> None:
        self._inside = ""
        if name == "c" and self._parts:
            self._survey.note(self._row, self._column, self._mark())

    def _mark(self) -> Mark | None:
        kind, value = self._cell.get("t", "n"), self._parts.get("v")
        if kind == "e":
            return ERROR_CELL
        if "f" in self._parts and "is" not in self._parts:
            empty_text = kind == "str" and value == "" and not self._stale
            if not (value or empty_text) or (self._stale and value == "0"):
                return NOT_COMPUTED
        if kind == "s" and value:
            self._survey.characters += self._lengths[int(value)]
        return self._styles.get(self._cell.get("s", "0")) if kind == "n" else None


def _position(reference: str) -> tuple[int, int]:
    found = _REFERENCE.fullmatch(reference)
    if not found:
        raise ValueError("No cell reference.")
    return int(found[2]) - 1, _column(found[1])


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    return reduce(lambda number, letter: number * 26 + int(letter, 36) - 9, letters, 0) - 1
