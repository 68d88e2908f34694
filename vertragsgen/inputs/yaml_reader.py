"""YAML and JSON into plain data with line numbers.

YAML scalars stay text, so that `01067` is never octal, `0.064` never a float and `no` never false:
each field reads its own type. Only `null`, `~` and nothing at all mean no value.
"""

import json
import re
from collections.abc import Iterator
from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import Any

import yaml

from vertragsgen import limits
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.german.errors import quoted
from vertragsgen.german.numbers import NUMBER_WITH_COMMA
from vertragsgen.german.text import NBSP, without_controls
from vertragsgen.inputs.files import read_text
from vertragsgen.inputs.source import Source

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_QUOTE_IT = 'Setzen Sie den Wert in gerade Anführungszeichen: "…".'
_SINGLE_QUOTES = "Schreiben Sie einen Wert mit „\\“ in einfache Anführungszeichen: '…'."
# What "Haus\Nord", "1\Links" and "2\Parterre" become between double quotes.
_SWALLOWED_CAPITAL = re.compile("[\x85\u2028\u2029][a-zäöü]")
_COMMENT_WITHOUT_SPACE = re.compile(r"\s*(#[^\s#].*)")
# "Rohr 1,5" or "1,5 m", but not the two numbers of "[1,5]".
_DECIMAL_COMMA = re.compile(r".* .*\d\n,\d|.*\d\n,\d+\s*[^\s\d,.\]-]")
_BEFORE_VALUE = re.compile(r"^[ \xa0-]*(?:[\w.-]+:[ \xa0]+)?", re.MULTILINE)
_LOOKS_LIKE_JSON = re.compile(r'\s*\{\s*"')


def load_source(path: Path) -> Source:
    return parse_source(read_text(path), str(path))


def parse_source(text: str, file: str) -> Source:
    """JSON where the file is named so or begins so, and YAML otherwise."""
    suffix = Path(file).suffix.lower()
    if suffix == ".json" or (suffix not in (".yaml", ".yml") and _LOOKS_LIKE_JSON.match(text)):
        return parse_json(text, file)
    return parse_yaml(text, file)


def parse_yaml(text: str, file: str, first_line: int = 1) -> Source:
    """A file of fields. An empty one has none."""
    plain = without_controls(text)
    if NBSP in plain:
        # Text copied from a web page has them where YAML needs real spaces.
        plain = _BEFORE_VALUE.sub(lambda found: found[0].replace(NBSP, " "), plain)
    reader = _Reader(plain, file, first_line)
    data = reader.read()
    if reader.findings:
        raise VertragsgenError(reader.findings)
    return Source(_fields({} if data is None else data, file), file, reader.lines)


def parse_json(text: str, file: str) -> Source:
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        fields: dict[str, Any] = {}
        for key, value in pairs:
            if key in fields:
                raise VertragsgenError(_duplicate(key, file, None))
            fields[key] = value
        return fields

    try:
        data = json.loads(
            text, parse_float=Decimal, parse_int=Decimal, object_pairs_hook=unique, strict=False
        )
    except json.JSONDecodeError as error:
        fault = f"Das JSON ist in Spalte {error.colno} fehlerhaft."
        mend = "Prüfen Sie dort Kommas, Klammern und Anführungszeichen."
        raise VertragsgenError(
            Finding("syntax", fault, mend, file=file, line=error.lineno)
        ) from None
    except (RecursionError, InvalidOperation):
        raise VertragsgenError(_too_complex(file, None)) from None
    if _nested_too_deeply(data):
        raise VertragsgenError(_too_complex(file, None))
    return Source(_fields(data, file), file, _json_lines(text, file))


def _json_lines(text: str, file: str) -> dict[str, int]:
    # The JSON parser keeps no positions, but nearly all JSON is YAML too.
    reader = _Reader(without_controls(text).replace("\t", " "), file, 1)
    reader.read()
    return reader.lines


def _nested_too_deeply(data: Any) -> bool:
    level = [data]
    for _ in range(limits.NESTING):
        groups = [item for item in level if isinstance(item, dict | list)]
        level = [inner for g in groups for inner in (g.values() if isinstance(g, dict) else g)]
    return bool(level)


def _fields(data: Any, file: str) -> dict[str, Any]:
    if not isinstance(data, dict):
        mend = "Schreiben Sie je Zeile ein Feld, mit Doppelpunkt und Leerzeichen: „name: Wert“."
        raise VertragsgenError(
            Finding("syntax", "Die Datei enthält keine Felder.", mend, file=file)
        )
    return data


def _duplicate(field: str, file: str, line: int | None) -> Finding:
    text, mend = "Das Feld steht doppelt da.", "Entfernen Sie einen der beiden Einträge."
    return Finding("feld-doppelt", text, mend, field=field, file=file, line=line)


def _too_complex(file: str, line: int | None) -> Finding:
    mend = f"Erlaubt sind {limits.NESTING} Ebenen und {limits.YAML_NODES} Werte, Verweise gezählt."
    text = "Die Datei ist zu tief verschachtelt oder hat zu viele oder zu große Werte."
    return Finding("grenze", text, mend, file=file, line=line)


def _cuts_a_number(entry: str, rest: str) -> bool:
    numbers = re.finditer(NUMBER_WITH_COMMA, entry + rest)
    return bool(_DECIMAL_COMMA.match(f"{entry}\n{rest}")) and any(
        number.start() < len(entry) < number.end() for number in numbers
    )


class _Reader:
    """Builds data from the parser's events, and objects wherever YAML would drop characters."""

    def __init__(self, text: str, file: str, first_line: int) -> None:
        self.lines: dict[str, int] = {}
        self.findings: list[Finding] = []
        self._rows = text.split("\n")
        self._file = file
        self._first_line = first_line
        self._events: Iterator[Any] = yaml.parse(text, Loader=_LOADER)
        self._anchors: dict[str, tuple[Any, int]] = {}
        self._unused_anchors: dict[str, tuple[Any, str]] = {}
        self._count = 0

    def read(self) -> Any:
        data = None
        try:
            for event in self._events:
                if isinstance(event, yaml.NodeEvent):
                    value = self._node(event, "", 0)
                    if data is not None and value is not None:
                        mend = "Entfernen Sie die Zeile „---“, oder teilen Sie die Datei."
                        self._object(event, "", "Hier beginnt ein zweites Dokument.", mend)
                    data = data if value is None else value
        except yaml.YAMLError as error:
            self.findings.append(self._syntax(error))
        except VertragsgenError as error:
            self.findings += error.findings
        else:
            for name, (event, path) in self._unused_anchors.items():
                self._object(event, path, f"YAML liest „&{name}“ nicht als Text.", _QUOTE_IT)
        return data

    def _node(self, event: Any, path: str, depth: int) -> Any:
        count_before = self._count
        self._count += 1
        if getattr(event, "tag", None) not in (None, "tag:yaml.org,2002:str"):
            self._object(event, path, "YAML liest ein „!“ am Anfang nicht als Text.", _QUOTE_IT)
        if isinstance(event, yaml.AliasEvent):
            value = self._alias(event, path)
        elif depth > limits.NESTING:
            raise VertragsgenError(_too_complex(self._file, self._line(event)))
        elif isinstance(event, yaml.ScalarEvent):
            value = self._scalar(event, path)
        elif isinstance(event, yaml.SequenceStartEvent):
            value = self._list(bool(event.flow_style), path, depth)
        else:
            value = self._mapping(bool(event.flow_style), path, depth)
        if self._count > limits.YAML_NODES:
            raise VertragsgenError(_too_complex(self._file, self._line(event)))
        if event.anchor and not isinstance(event, yaml.AliasEvent):
            self._anchors[event.anchor] = (value, self._count - count_before)
            if isinstance(event, yaml.ScalarEvent):
                self._unused_anchors[event.anchor] = (event, path)
        return value

    def _alias(self, event: Any, path: str) -> Any:
        if event.anchor not in self._anchors:
            self._object(event, path, f"YAML liest „*{event.anchor}“ nicht als Text.", _QUOTE_IT)
            return None
        self._unused_anchors.pop(event.anchor, None)
        value, size = self._anchors[event.anchor]
        self._count += size
        return value

    def _scalar(self, event: Any, path: str) -> str | None:
        if event.style == '"' and _SWALLOWED_CAPITAL.search(event.value):
            text = "YAML liest „\\N“, „\\L“ und „\\P“ als Zeilenumbruch, ohne den Buchstaben."
            self._object(event, path, text, _SINGLE_QUOTES)
        if event.style:
            return str(event.value)
        if cut := _COMMENT_WITHOUT_SPACE.match(self._rest_of_line(event)):
            mend = f"{_QUOTE_IT} Einem Kommentar geben Sie ein Leerzeichen nach dem „#“."
            self._object(event, path, f"YAML verwirft {quoted(cut[1])} als Kommentar.", mend)
        return None if event.value in ("", "null", "~") else str(event.value)

    def _list(self, bracketed: bool, path: str, depth: int) -> list[Any]:
        items: list[Any] = []
        while not isinstance(event := next(self._events), yaml.SequenceEndEvent):
            inner = f"{path}.{len(items) + 1}"
            self.lines[inner] = self._line(event)
            items.append(self._node(event, inner, depth + 1))
            is_bare = bracketed and isinstance(event, yaml.ScalarEvent) and not event.style
            if is_bare and _cuts_a_number(event.value[-60:], self._rest_of_line(event)):
                text = f"Nach {quoted(event.value)} endet der Eintrag: In [ ] trennt jedes Komma."
                self._object(event, inner, text, _QUOTE_IT)
        return items

    def _mapping(self, braced: bool, path: str, depth: int) -> dict[str, Any]:
        fields: dict[str, Any] = {}
        while not isinstance(event := next(self._events), yaml.MappingEndEvent):
            if not isinstance(event, yaml.ScalarEvent):
                self._object(event, path, "YAML liest „{“ und „[“ nicht als Text.", _QUOTE_IT)
                self._node(event, path, depth + 1)
                self._node(next(self._events), path, depth + 1)
                continue
            key = event.value.strip()
            inner = f"{path}.{key}" if path else key
            if key in fields:
                self.findings.append(_duplicate(inner, self._file, self._line(event)))
            self.lines[inner] = self._line(event)
            fields[key] = self._node(next(self._events), inner, depth + 1)
            if braced and not self._rest_of_line(event).lstrip().startswith(":"):
                text = f"{quoted(key)} steht für sich: Zwischen {{ und }} trennt jedes Komma."
                self._object(event, path, text, _QUOTE_IT)
        inherited = fields.pop("<<") if isinstance(fields.get("<<"), dict) else {}
        return inherited | fields

    def _rest_of_line(self, event: Any) -> str:
        row, column = event.end_mark.line, event.end_mark.column
        return self._rows[row][column : column + 100] if row < len(self._rows) else ""

    def _line(self, event: Any) -> int:
        return int(event.start_mark.line) + self._first_line

    def _object(self, event: Any, path: str, text: str, mend: str) -> None:
        self.findings.append(
            Finding(
                "syntax", text, mend, field=path or None, file=self._file, line=self._line(event)
            )
        )

    def _syntax(self, error: yaml.YAMLError) -> Finding:
        mark = getattr(error, "problem_mark", None)
        problem = f"{getattr(error, 'context', '')} {getattr(error, 'problem', '')}"
        if any(part in problem for part in ("quoted scalar", "flow", "simple key")):
            mark = getattr(error, "context_mark", None) or mark
        row = min(mark.line, len(self._rows) - 1) if mark else 0
        if re.match(r"\s*\t", self._rows[row]):
            mend = "Rücken Sie mit Leerzeichen ein, nicht mit dem Tabulator."
        elif "escape" in problem or "hexdecimal" in problem:
            mend = _SINGLE_QUOTES
        elif "quoted scalar" in problem:
            mend = "Schließen Sie das Anführungszeichen."
        elif "flow" in problem:
            mend = f"Schließen Sie die Klammer. Gehört sie zum Text: {_QUOTE_IT}"
        else:
            mend = (
                "Prüfen Sie die Einrückung und das Leerzeichen nach dem Doppelpunkt, auch in der "
                f"Zeile davor. Enthält der Wert „: “ oder beginnt er mit einem Zeichen: {_QUOTE_IT}"
            )
        text = f"Das YAML ist fehlerhaft bei {quoted(self._rows[row].strip())}."
        return Finding("syntax", text, mend, file=self._file, line=row + self._first_line)
