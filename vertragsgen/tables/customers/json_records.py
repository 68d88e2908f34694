"""Reads JSON and JSON Lines as a table, with a column for each key that any record has."""

import json
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache
from typing import Any

from vertragsgen import limits
from vertragsgen.findings import VertragsgenError, closest_match
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.german.text import clean_text
from vertragsgen.inputs.files import file_error
from vertragsgen.tables.cells import Cell, NestedValue, SheetRow, UnreadableCell, make_text_cell
from vertragsgen.tables.customers.fields import GROUPS, FieldKind
from vertragsgen.tables.errors import check_limit, limit_error

_LIST_START = re.compile(r'\s*(\{\s*"(?!sondervereinbarungen")[^"\\]*"\s*:\s*(?=\[\s*[{\]]))?\[\s*')
_AFTER_RECORD = re.compile(r"\s*(?:,\s*|(?=\]))")
_NON_SPACE = re.compile(r"\S")
_TOO_DEEP = (
    "Der Eintrag ist zu tief verschachtelt.",
    f"Erlaubt sind {limits.NESTING} Ebenen.",
    "grenze",
)
_SYNTAX_MEND = "Prüfen Sie dort Kommas, Klammern und Anführungszeichen."


def looks_like_json(text: str) -> bool:
    return bool(re.match(r'\s*(?:\{\s*["}]|\[\s*[\[{\]])', text))


class JsonRecords:
    """The orders in a JSON text: a list, an object around one list, or a series of objects."""

    def __init__(self, text: str, file: str, fields: Mapping[str, FieldKind]) -> None:
        self._text, self._file, self._fields = text, file, fields
        self._decoder = json.JSONDecoder(
            parse_float=Decimal,
            parse_int=Decimal,
            parse_constant=str,
            object_pairs_hook=tuple,
            strict=False,
        )
        self._columns: dict[str, int] = {}
        self.nested: set[str] = set()
        """The headings that come from inside a group such as `kunde`."""
        self._spans: list[tuple[int, int, int]] = []
        line, counted = 1, 0
        for start, end in self._find_spans():
            if end - start > limits.TABLE_RECORD_LENGTH:
                raise self._length_error(start)
            line, counted = line + text.count("\n", counted, start), start
            self._spans.append((line, start, end))
            self._parse_row(line, start, end)
            check_limit(len(self._spans), limits.TABLE_ROWS, "Zeilen", file)
            check_limit(len(self._spans) * len(self._columns), limits.TABLE_CELLS, "Zellen", file)
        # Where records share a line, only their number tells them apart.
        if len({line for line, _, _ in self._spans}) < len(self._spans):
            self._spans = [(n, *span[1:]) for n, span in enumerate(self._spans, 1)]
        self.header = SheetRow(0, list(self._columns))

    def rows(self) -> Iterator[SheetRow]:
        return (self._parse_row(*span) for span in self._spans)

    def _find_spans(self) -> Iterator[tuple[int, int]]:
        text = self._text
        if opening := _LIST_START.match(text):
            position = opening.end()
            while not text.startswith("]", position):
                end = self._find_value_end(position)
                yield position, end
                if not (after := _AFTER_RECORD.match(text, end)):
                    raise self._syntax_error(end)
                position = after.end()
            if text[position + 1 :].strip() != ("}" if opening[1] else ""):
                raise self._syntax_error(position)
        elif re.match(r"\s*\{\s*\n", text):
            position = 0
            while record := _NON_SPACE.search(text, position):
                position = self._find_value_end(record.start())
                yield record.start(), position
        else:
            yield from (line.span() for line in re.finditer(r"\S[^\r\n]*", text))

    def _find_value_end(self, start: int) -> int:
        """Find where a value ends. Only a slice is decoded, so a huge value cannot fill memory."""
        longest = limits.TABLE_RECORD_LENGTH
        for length in (longest // 256, longest // 16, longest):
            try:
                return start + self._decoder.raw_decode(self._text[start : start + length])[1]
            except json.JSONDecodeError as error:
                is_cut = start + length < len(self._text)
                # Cutting the text hurts only its last word, or a string.
                is_early = error.pos < length - 20 and not error.msg.startswith("Unterminated")
                if is_early or not is_cut:
                    raise self._syntax_error(start + error.pos) from None
            except RecursionError:
                raise file_error(self._file, *_TOO_DEEP, self._line_at(start)) from None
            except ArithmeticError:
                raise self._syntax_error(start) from None
        raise self._length_error(start)

    def _syntax_error(self, position: int) -> VertragsgenError:
        text = "Das JSON ist fehlerhaft oder keine Liste von Aufträgen."
        return file_error(self._file, text, _SYNTAX_MEND, "syntax", self._line_at(position))

    def _length_error(self, position: int) -> VertragsgenError:
        longest = limits.TABLE_RECORD_LENGTH
        return limit_error(self._file, "Zeichen am Stück", longest, self._line_at(position))

    def _line_at(self, position: int) -> int:
        return self._text.count("\n", 0, position) + 1

    def _parse_row(self, line: int, start: int, end: int) -> SheetRow:
        fault = BadValueError("Der Eintrag ist kein gültiges JSON-Objekt.", _SYNTAX_MEND, "syntax")
        try:
            with suppress(json.JSONDecodeError, RecursionError, ArithmeticError):
                record = _convert_pairs(self._decoder.decode(self._text[start:end]))
                if isinstance(record, dict):
                    return SheetRow(line, self._build_cells(record))
        except BadValueError as error:
            fault = error
        cell = UnreadableCell(fault.text, fault.mend, fault.rule, invalidates_row=True)
        return SheetRow(line, [cell])

    def _build_cells(self, record: dict[str, Any]) -> list[Cell]:
        pairs: list[tuple[str, Cell]] = []
        for key, value in record.items():
            if key in GROUPS and isinstance(value, dict):
                for name, inner in value.items():
                    field = clean_text(f"{key}.{name}")
                    self.nested.add(field)
                    known = field in self._fields or inner is None
                    pairs.append((field, _convert_value(inner) if known else NestedValue(inner)))
            else:
                # Ignoring a misspelt or misshapen group would let the defaults take its place.
                if value and isinstance(value, dict | list) and _resembles_group(key):
                    self.nested.add(clean_text(key))
                pairs.append((key, _convert_value(value)))
        by_column = {
            self._columns.setdefault(heading, len(self._columns)): cell
            for heading, cell in _build_dict(tuple(pairs)).items()
        }
        check_limit(len(self._columns), limits.LIST_COLUMNS, "Spalten", self._file)
        return [by_column.get(column, "") for column in range(max(by_column, default=-1) + 1)]


@lru_cache(maxsize=limits.LIST_COLUMNS)
def _resembles_group(key: str) -> bool:
    return bool(closest_match(key, GROUPS, 0.85))


def _convert_value(value: object) -> Cell:
    if isinstance(value, str):
        return make_text_cell(value)
    if isinstance(value, Decimal | bool):
        return value
    return "" if value is None else NestedValue(value)


def _convert_pairs(value: Any, depth: int = 0) -> Any:
    """Turn decoded pairs into dicts. Pairs let a duplicate key invalidate only its own record."""
    if depth > limits.NESTING:
        raise BadValueError(*_TOO_DEEP)
    if isinstance(value, tuple):
        return {key: _convert_pairs(inner, depth + 1) for key, inner in _build_dict(value).items()}
    return [_convert_pairs(v, depth + 1) for v in value] if isinstance(value, list) else value


def _build_dict(pairs: tuple[tuple[str, Any], ...]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if key in fields:
            text = f"Das Feld {quoted(key)} steht doppelt da."
            raise BadValueError(text, "Entfernen Sie einen der beiden Einträge.", "feld-doppelt")
        fields[key] = value
    return fields
