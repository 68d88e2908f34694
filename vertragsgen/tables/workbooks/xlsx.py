"""Collects the metadata of the sheets in an xlsx file."""

import re
from functools import lru_cache, reduce
from zipfile import ZipFile

from vertragsgen import limits
from vertragsgen.tables.cells import ERROR_CELL
from vertragsgen.tables.workbooks.formats import CellOverride, parse_number_format
from vertragsgen.tables.workbooks.members import Attributes, list_elements, stream_xml
from vertragsgen.tables.workbooks.sheet_metadata import NOT_COMPUTED, SheetMetadata

_Styles = dict[str, CellOverride | None]
_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}
_TRUE = ("1", "true")
_REFERENCE = re.compile(r"([A-Za-z]{1,7})([1-9]\d{0,9})")


def scan_xlsx(archive: ZipFile) -> list[SheetMetadata]:
    members = {name.lower(): name for name in archive.namelist()}
    workbook = list_elements(archive, "xl/workbook.xml")
    targets = {
        attrs["Id"]: attrs["Target"].lower().lstrip("/").removeprefix("xl/")
        for name, attrs in list_elements(archive, members["xl/_rels/workbook.xml.rels"])
        if name == "Relationship"
    }
    styles = _read_styles(archive, members.get("xl/styles.xml"))
    lengths = _read_string_lengths(archive, members.get("xl/sharedstrings.xml"))
    # Programs that cannot compute write 0 as each result, and ask for a recalculation.
    stale = any(attrs.get("fullCalcOnLoad") in _TRUE for _, attrs in workbook)
    sheets = []
    for name, attrs in workbook:
        if name == "sheet":
            metadata = SheetMetadata(attrs["name"], attrs.get("state", "visible") != "visible")
            scanner = _WorksheetScanner(metadata, styles, lengths, stale)
            member = members.pop(f"xl/{targets[attrs['id']]}")
            stream_xml(archive, member, scanner.start, scanner.end, scanner.text)
            sheets.append(metadata)
    return sheets


def _read_styles(archive: ZipFile, member: str | None) -> _Styles:
    formats = dict(_BUILT_IN_FORMATS)
    overrides: _Styles = {}
    group = ""
    for name, attrs in list_elements(archive, member) if member else ():
        if name in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            group = name
        elif (group, name) == ("numFmts", "numFmt"):
            formats[attrs["numFmtId"]] = attrs.get("formatCode", "")
        elif (group, name) == ("cellXfs", "xf"):
            code = formats.get(attrs.get("numFmtId", ""), "")
            overrides[str(len(overrides))] = parse_number_format(code)
    return overrides


def _read_string_lengths(archive: ZipFile, member: str | None) -> list[int]:
    """Measure the shared strings, because calamine copies one into each cell that uses it."""
    lengths = [0]

    def start(name: str, attrs: Attributes) -> None:
        if name == "si":
            lengths.append(0)
        elif name == "sst" and int(attrs.get("uniqueCount", 0)) > limits.TABLE_CELLS:
            raise ValueError("More strings are announced than a workbook may hold.")

    def text(characters: str) -> None:
        lengths[-1] += len(characters)

    if member:
        stream_xml(archive, member, start, text=text)
    return lengths[1:]


class _WorksheetScanner:
    """A handler for the XML events of one worksheet that fills in its metadata."""

    def __init__(
        self, metadata: SheetMetadata, styles: _Styles, lengths: list[int], stale: bool
    ) -> None:
        self._metadata, self._styles, self._lengths, self._stale = metadata, styles, lengths, stale
        self._row = self._column = -1
        self._cell: Attributes = {}
        self._cell_children: dict[str, str] = {}
        self._open_element = ""

    def start(self, name: str, attrs: Attributes) -> None:
        self._open_element = name
        if name == "c":
            self._cell, self._cell_children = attrs, {}
            self._row, self._column = (
                _parse_reference(attrs["r"]) if "r" in attrs else (self._row, self._column + 1)
            )
        elif name in ("v", "f", "is"):
            self._cell_children[name] = ""
        elif name == "row":
            self._row, self._column = int(attrs.get("r", self._row + 2)) - 1, -1
            if attrs.get("hidden") in _TRUE:
                self._metadata.hidden_rows.add(self._row)
        elif name == "mergeCell":
            first, _, last = attrs["ref"].partition(":")
            self._metadata.add_merge(*_parse_reference(first), *_parse_reference(last or first))

    def text(self, characters: str) -> None:
        self._metadata.characters += len(characters)
        if self._open_element == "v":
            self._cell_children["v"] += characters

    def end(self, name: str) -> None:
        self._open_element = ""
        if name == "c" and self._cell_children:
            self._metadata.add_cell(self._row, self._column, self._find_override())

    def _find_override(self) -> CellOverride | None:
        kind, value = self._cell.get("t", "n"), self._cell_children.get("v")
        if kind == "e":
            return ERROR_CELL
        if "f" in self._cell_children and "is" not in self._cell_children:
            empty_text = kind == "str" and value == "" and not self._stale
            if not (value or empty_text) or (self._stale and value == "0"):
                return NOT_COMPUTED
        if kind == "s" and value:
            self._metadata.characters += self._lengths[int(value)]
        return self._styles.get(self._cell.get("s", "0")) if kind == "n" else None


def _parse_reference(reference: str) -> tuple[int, int]:
    found = _REFERENCE.fullmatch(reference)
    if not found:
        raise ValueError("No cell reference.")
    return int(found[2]) - 1, _parse_column(found[1])


@lru_cache(maxsize=1024)
def _parse_column(letters: str) -> int:
    return reduce(lambda number, letter: number * 26 + int(letter, 36) - 9, letters, 0) - 1
