"""Parses YAML and JSON into plain data with line numbers.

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
from vertragsgen.german.text import NBSP, strip_controls
from vertragsgen.inputs.files import file_error, read_text
from vertragsgen.inputs.source import Source

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_USE_QUOTES = 'Setzen Sie den Wert in gerade Anführungszeichen: "…".'
_USE_SINGLE_QUOTES = "Schreiben Sie einen Wert mit „\\“ in einfache Anführungszeichen: '…'."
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
    """Parse text as JSON if the file's name or first characters say so, and else as YAML."""
    suffix = Path(file).suffix.lower()
    if suffix == ".json" or (suffix not in (".yaml", ".yml") and _LOOKS_LIKE_JSON.match(text)):
        return parse_json(text, file)
    return parse_yaml(text, file)


def parse_yaml(text: str, file: str, first_line: int = 1) -> Source:
    """Parse YAML whose top level is a mapping. An empty file has no fields."""
    plain = strip_controls(text)
    if NBSP in plain:
        # Text copied from a web page has them where YAML needs real spaces.
        plain = _BEFORE_VALUE.sub(lambda found: found[0].replace(NBSP, " "), plain)
    builder = _YamlBuilder(plain, file, first_line)
    data = builder.read()
    if builder.findings:
        raise VertragsgenError(builder.findings)
    return Source(_require_mapping({} if data is None else data, file), file, builder.lines)


def parse_json(text: str, file: str) -> Source:
    def to_dict(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        fields: dict[str, Any] = {}
        for key, value in pairs:
            if key in fields:
                raise VertragsgenError(_duplicate_finding(key, file, None))
            fields[key] = value
        return fields

    try:
        data = json.loads(
            text, parse_float=Decimal, parse_int=Decimal, object_pairs_hook=to_dict, strict=False
        )
    except json.JSONDecodeError as error:
        fault = f"Das JSON ist in Spalte {error.colno} fehlerhaft."
        mend = "Prüfen Sie dort Kommas, Klammern und Anführungszeichen."
        raise file_error(file, fault, mend, "syntax", error.lineno) from None
    except (RecursionError, InvalidOperation):
        raise _complexity_error(file, None) from None
    if _is_nested_too_deeply(data):
        raise _complexity_error(file, None)
    fields = _require_mapping(data, file)
    # The JSON parser keeps no positions, but nearly all JSON is YAML too.
    builder = _YamlBuilder(strip_controls(text).replace("\t", " "), file, 1)
    builder.read()
    return Source(fields, file, builder.lines)


def _is_nested_too_deeply(data: Any) -> bool:
    level = [data]
    for _ in range(limits.NESTING):
        groups = [item for item in level if isinstance(item, dict | list)]
        level = [inner for g in groups for inner in (g.values() if isinstance(g, dict) else g)]
    return bool(level)


def _require_mapping(data: Any, file: str) -> dict[str, Any]:
    if not isinstance(data, dict):
        mend = "Schreiben Sie je Zeile ein Feld, mit Doppelpunkt und Leerzeichen: „name: Wert“."
        raise file_error(file, "Die Datei enthält keine Felder.", mend, "syntax")
    return data


def _duplicate_finding(field: str, file: str, line: int | None) -> Finding:
    text, mend = "Das Feld steht doppelt da.", "Entfernen Sie einen der beiden Einträge."
    return Finding("feld-doppelt", text, mend, field=field, file=file, line=line)


def _complexity_error(file: str, line: int | None) -> VertragsgenError:
    mend = f"Erlaubt sind {limits.NESTING} Ebenen und {limits.YAML_NODES} Werte, Verweise gezählt."
    text = "Die Datei ist zu tief verschachtelt oder hat zu viele oder zu große Werte."
    return file_error(file, text, mend, "grenze", line)


def _splits_number(entry: str, rest: str) -> bool:
    numbers = re.finditer(NUMBER_WITH_COMMA, entry + rest)
    return bool(_DECIMAL_COMMA.match(f"{entry}\n{rest}")) and any(
        number.start() < len(entry) < number.end() for number in numbers
    )


class _YamlBuilder:
    """A builder of data from YAML events, which reports wherever YAML would drop characters."""

    def __init__(self, text: str, file: str, first_line: int) -> None:
        self.lines: dict[str, int] = {}
        self.findings: list[Finding] = []
        self._rows = text.split("\n")
        self._file = file
        self._first_line = first_line
        self._events: Iterator[Any] = yaml.parse(text, Loader=_LOADER)
        self._anchors: dict[str, tuple[Any, int]] = {}
        self._unused_anchors: dict[str, tuple[Any, str]] = {}
        self._node_count = 0

    def read(self) -> Any:
        data = None
        try:
            for event in self._events:
                if isinstance(event, yaml.NodeEvent):
                    value = self._read_node(event, "", 0)
                    if data is not None and value is not None:
                        mend = "Entfernen Sie die Zeile „---“, oder teilen Sie die Datei."
                        self._report(event, "", "Hier beginnt ein zweites Dokument.", mend)
                    data = data if value is None else value
        except yaml.YAMLError as error:
            self.findings.append(self._translate_error(error))
        except VertragsgenError as error:
            self.findings += error.findings
        else:
            for name, (event, path) in self._unused_anchors.items():
                self._report(event, path, f"YAML liest „&{name}“ nicht als Text.", _USE_QUOTES)
        return data

    def _read_node(self, event: Any, path: str, depth: int) -> Any:
        count_before = self._node_count
        self._node_count += 1
        if getattr(event, "tag", None) not in (None, "tag:yaml.org,2002:str"):
            self._report(event, path, "YAML liest ein „!“ am Anfang nicht als Text.", _USE_QUOTES)
        if isinstance(event, yaml.AliasEvent):
            value = self._read_alias(event, path)
        elif depth > limits.NESTING:
            raise _complexity_error(self._file, self._get_line(event))
        elif isinstance(event, yaml.ScalarEvent):
            value = self._read_scalar(event, path)
        elif isinstance(event, yaml.SequenceStartEvent):
            value = self._read_list(bool(event.flow_style), path, depth)
        else:
            value = self._read_mapping(bool(event.flow_style), path, depth)
        if self._node_count > limits.YAML_NODES:
            raise _complexity_error(self._file, self._get_line(event))
        if event.anchor and not isinstance(event, yaml.AliasEvent):
            self._anchors[event.anchor] = (value, self._node_count - count_before)
            if isinstance(event, yaml.ScalarEvent):
                self._unused_anchors[event.anchor] = (event, path)
        return value

    def _read_alias(self, event: Any, path: str) -> Any:
        if event.anchor not in self._anchors:
            self._report(event, path, f"YAML liest „*{event.anchor}“ nicht als Text.", _USE_QUOTES)
            return None
        self._unused_anchors.pop(event.anchor, None)
        value, size = self._anchors[event.anchor]
        self._node_count += size
        return value

    def _read_scalar(self, event: Any, path: str) -> str | None:
        if event.style == '"' and _SWALLOWED_CAPITAL.search(event.value):
            text = "YAML liest „\\N“, „\\L“ und „\\P“ als Zeilenumbruch, ohne den Buchstaben."
            self._report(event, path, text, _USE_SINGLE_QUOTES)
        if event.style:
            return str(event.value)
        if cut := _COMMENT_WITHOUT_SPACE.match(self._get_line_rest(event)):
            mend = f"{_USE_QUOTES} Einem Kommentar geben Sie ein Leerzeichen nach dem „#“."
            self._report(event, path, f"YAML verwirft {quoted(cut[1])} als Kommentar.", mend)
        return None if event.value in ("", "null", "~") else str(event.value)

    def _read_list(self, bracketed: bool, path: str, depth: int) -> list[Any]:
        items: list[Any] = []
        while not isinstance(event := next(self._events), yaml.SequenceEndEvent):
            inner = f"{path}.{len(items) + 1}"
            self.lines[inner] = self._get_line(event)
            items.append(self._read_node(event, inner, depth + 1))
            is_bare = bracketed and isinstance(event, yaml.ScalarEvent) and not event.style
            if is_bare and _splits_number(event.value[-60:], self._get_line_rest(event)):
                text = f"Nach {quoted(event.value)} endet der Eintrag: In [ ] trennt jedes Komma."
                self._report(event, inner, text, _USE_QUOTES)
        return items

    def _read_mapping(self, braced: bool, path: str, depth: int) -> dict[str, Any]:
        fields: dict[str, Any] = {}
        while not isinstance(event := next(self._events), yaml.MappingEndEvent):
            if not isinstance(event, yaml.ScalarEvent):
                self._report(event, path, "YAML liest „{“ und „[“ nicht als Text.", _USE_QUOTES)
                self._read_node(event, path, depth + 1)
                self._read_node(next(self._events), path, depth + 1)
                continue
            key = event.value.strip()
            inner = f"{path}.{key}" if path else key
            if key in fields:
                self.findings.append(_duplicate_finding(inner, self._file, self._get_line(event)))
            self.lines[inner] = self._get_line(event)
            fields[key] = self._read_node(next(self._events), inner, depth + 1)
            if braced and not self._get_line_rest(event).lstrip().startswith(":"):
                text = f"{quoted(key)} steht für sich: Zwischen {{ und }} trennt jedes Komma."
                self._report(event, path, text, _USE_QUOTES)
        inherited = fields.pop("<<") if isinstance(fields.get("<<"), dict) else {}
        return inherited | fields

    def _get_line_rest(self, event: Any) -> str:
        row, column = event.end_mark.line, event.end_mark.column
        return self._rows[row][column : column + 100] if row < len(self._rows) else ""

    def _get_line(self, event: Any) -> int:
        return int(event.start_mark.line) + self._first_line

    def _report(self, event: Any, path: str, text: str, mend: str) -> None:
        field, line = path or None, self._get_line(event)
        self.findings.append(Finding("syntax", text, mend, field=field, file=self._file, line=line))

    def _translate_error(self, error: yaml.YAMLError) -> Finding:
        mark = getattr(error, "problem_mark", None)
        problem = f"{getattr(error, 'context', '')} {getattr(error, 'problem', '')}"
        if any(part in problem for part in ("quoted scalar", "flow", "simple key")):
            mark = getattr(error, "context_mark", None) or mark
        row = min(mark.line, len(self._rows) - 1) if mark else 0
        if re.match(r"\s*\t", self._rows[row]):
            mend = "Rücken Sie mit Leerzeichen ein, nicht mit dem Tabulator."
        elif "escape" in problem or "hexdecimal" in problem:
            mend = _USE_SINGLE_QUOTES
        elif "quoted scalar" in problem:
            mend = "Schließen Sie das Anführungszeichen."
        elif "flow" in problem:
            mend = f"Schließen Sie die Klammer. Gehört sie zum Text: {_USE_QUOTES}"
        else:
            mend = (
                "Prüfen Sie die Einrückung und das Leerzeichen nach dem Doppelpunkt, auch in der "
                "Zeile davor. Enthält der Wert „: “ oder beginnt er mit einem Zeichen: "
                + _USE_QUOTES
            )
        text = f"Das YAML ist fehlerhaft bei {quoted(self._rows[row].strip())}."
        return Finding("syntax", text, mend, file=self._file, line=row + self._first_line)
