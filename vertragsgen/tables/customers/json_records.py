"""JSON and JSON Lines as a table, with a column for each key that any record has."""

import json
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache
from typing import Any

from vertragsgen import limits
from vertragsgen.findings import Finding, VertragsgenError, closest_match
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.german.text import clean
from vertragsgen.tables.cells import Cell, Nested, SheetRow, Unreadable, past_limit, text_cell
from vertragsgen.tables.customers.fields import GROUPS, FieldKind

_OPENING = re.compile(r'\s*(\{\s*"(?!sondervereinbarungen")[^"\\]*"\s*:\s*(?=\[\s*[{\]]))?\[\s*')
_AFTER_RECORD = re.compile(r"\s*(?:,\s*|(?=\]))")
_SPACE = re.compile(r"\s*")
_TOO_DEEP = (
    "Der Eintrag ist zu tief verschachtelt.",
    f"Erlaubt sind {limits.NESTING} Ebenen.",
    "grenze",
)
_MEND = "Prüfen Sie dort Kommas, Klammern und Anführungszeichen."


def looks_like_json(text: str) -> bool:
    return bool(re.match(r'\s*(?:\{\s*["}]|\[\s*[\[{\]])', text))


class JsonRecords:
    """A list of objects, perhaps as the only value of an object, or one object after another."""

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
        self._places: list[tuple[int, int, int]] = []
        line, counted = 1, 0
        for start, end in self._spans():
            if end - start > limits.TABLE_RECORD_LENGTH:
                raise self._too_long(start)
            line, counted = line + text.count("\n", counted, start), start
            self._places.append((line, start, end))
            self._row(line, start, end)
            if len(self._places) > limits.TABLE_ROWS:
                raise past_limit(file, "Zeilen", limits.TABLE_ROWS)
            if len(self._places) * len(self._columns) > limits.TABLE_CELLS:
                raise past_limit(file, "Zellen", limits.TABLE_CELLS)
        # Where records share a line, only their number tells them apart.
        if len({line for line, _, _ in self._places}) < len(self._places):
            self._places = [(n, *place[1:]) for n, place in enumerate(self._places, 1)]
        self.head = SheetRow(0, list(self._columns))

    def rows(self) -> Iterator[SheetRow]:
        return (self._row(*place) for place in self._places)

    def _spans(self) -> Iterator[tuple[int, int]]:
        text = self._text
        if opening := _OPENING.match(text):
            position = opening.end()
            while not text.startswith("]", position):
                end = self._end_of_value(position)
                yield position, end
                if not (after := _AFTER_RECORD.match(text, end)):
                    raise self._broken(end)
                position = after.end()
            if text[position + 1 :].strip() != ("}" if opening[1] else ""):
                raise self._broken(position)
        elif re.match(r"\s*\{\s*\n", text):
            position = len(text) - len(text.lstrip())
            while position < len(text):
                yield position, (end := self._end_of_value(position))
                position = space.end() if (space := _SPACE.match(text, end)) else end
        else:
            yield from (line.span() for line in re.finditer(r"\S[^\r\n]*", text))

    def _end_of_value(self, start: int) -> int:
        """The decoder sees only a piece of the text, lest one huge value fill the memory."""
        longest = limits.TABLE_RECORD_LENGTH
        for length in (longest // 256, longest // 16, longest):
            try:
                return start + self._decoder.raw_decode(self._text[start : start + length])[1]
            except json.JSONDecodeError as error:
                is_cut = start + length < len(self._text)
                # Cutting the text hurts only its last word, or a string.
                is_early = error.pos < length - 20 and not error.msg.startswith("Unterminated")
                if is_early or not is_cut:
                    raise self._broken(start + error.pos) from None
            except RecursionError:
                raise self._refusal(start, *_TOO_DEEP) from None
            except ArithmeticError:
                raise self._broken(start) from None
        raise self._too_long(start)

    def _broken(self, position: int) -> VertragsgenError:
        text = "Das JSON ist fehlerhaft oder keine Liste von Aufträgen."
        return self._refusal(position, text, _MEND, "syntax")

    def _too_long(self, position: int) -> VertragsgenError:
        longest = limits.TABLE_RECORD_LENGTH
        return past_limit(self._file, "Zeichen am Stück", longest, self._line_at(position))

    def _refusal(self, position: int, text: str, mend: str, rule: str) -> VertragsgenError:
        line = self._line_at(position)
        return VertragsgenError(Finding(rule, text, mend, file=self._file, line=line))

    def _line_at(self, position: int) -> int:
        return self._text.count("\n", 0, position) + 1

    def _row(self, line: int, start: int, end: int) -> SheetRow:
        fault = BadValueError("Der Eintrag ist kein gültiges JSON-Objekt.", _MEND, "syntax")
        try:
            with suppress(json.JSONDecodeError, RecursionError, ArithmeticError):
                if isinstance(record := _plain(self._decoder.decode(self._text[start:end])), dict):
                    return SheetRow(line, self._cells(record))
        except BadValueError as error:
            fault = error
        return SheetRow(line, [Unreadable(fault.text, fault.mend, fault.rule, spoils_row=True)])

    def _cells(self, record: dict[str, Any]) -> list[Cell]:
        pairs: list[tuple[str, Cell]] = []
        for key, value in record.items():
            if key in GROUPS and isinstance(value, dict):
                for name, inner in value.items():
                    field = clean(f"{key}.{name}")
                    self.nested.add(field)
                    known = field in self._fields or inner is None
                    pairs.append((field, _cell(inner) if known else Nested(inner)))
            else:
                # Ignoring a misspelt or misshapen group would let the defaults take its place.
                if value and isinstance(value, dict | list) and _is_like_a_group(key):
                    self.nested.add(clean(key))
                pairs.append((key, _cell(value)))
        by_column = {
            self._columns.setdefault(heading, len(self._columns)): cell
            for heading, cell in _unique(tuple(pairs)).items()
        }
        if len(self._columns) > limits.LIST_COLUMNS:
            raise past_limit(self._file, "Spalten", limits.LIST_COLUMNS)
        return [by_column.get(column, "") for column in range(max(by_column, default=-1) + 1)]


@lru_cache(maxsize=limits.LIST_COLUMNS)
def _is_like_a_group(key: str) -> bool:
    return bool(closest_match(key, GROUPS, 0.85))


def _cell(value: object) -> Cell:
    if isinstance(value, str):
        return text_cell(value)
    if isinstance(value, Decimal | bool):
        return value
    return "" if value is None else Nested(value)


def _plain(value: Any, depth: int = 0) -> Any:
    """Objects are decoded as pairs, so that a double key spoils only its own record."""
    if depth > limits.NESTING:
        raise BadValueError(*_TOO_DEEP)
    if isinstance(value, tuple):
        return {key: _plain(inner, depth + 1) for key, inner in _unique(value).items()}
    return [_plain(inner, depth + 1) for inner in value] if isinstance(value, list) else value


def _unique(pairs: tuple[tuple[str, Any], ...]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if key in fields:
            text = f"Das Feld {quoted(key)} steht doppelt da."
            raise BadValueError(text, "Entfernen Sie einen der beiden Einträge.", "feld-doppelt")
        fields[key] = value
    return fields
