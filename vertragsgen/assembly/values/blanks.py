"""Formats the values of blanks for printing."""

from collections.abc import Callable, Mapping
from typing import Any

from vertragsgen.assembly.values.value import (
    Absent,
    Value,
    ValueKind,
    ValueType,
    date_value,
    euro_value,
    gap,
    number_value,
    percent_value,
    period_value,
    text_value,
)
from vertragsgen.clause_library.blanks import NUMERIC_TYPES, BlankSpec
from vertragsgen.document.blocks import BULLET, Column, Paragraph, Row, Table
from vertragsgen.document.inline import Inlines, Text
from vertragsgen.findings import Finding
from vertragsgen.german.text import join_words
from vertragsgen.inputs.validation import missing_field

_EMPTY_ROWS = 2
_KINDS: dict[str, ValueKind] = {
    "zahl": "number",
    "ganzzahl": "number",
    "prozent": "number",
    "betrag": "amount",
    "datum": "date",
    "tag": "period",
    "frist": "period",
    "tabelle": "table",
}


def blank_type(spec: BlankSpec) -> ValueType:
    return ValueType(_KINDS.get(spec.typ, "text"), spec.unit)


def blank_value(spec: BlankSpec, raw: Any, field: str) -> Value:
    """Format a blank of any type but a table and a file."""
    match spec.typ:
        case "zahl" | "ganzzahl":
            return number_value(raw, spec.unit)
        case "betrag":
            return euro_value(raw)
        case "prozent":
            return percent_value(raw)
        case "datum":
            return date_value(raw)
        case "frist":
            return period_value(raw)
        case "auswahl":
            return Value((spec.eine_von or {})[raw], raw)
        case "liste":
            items = tuple(Paragraph((Text(item, field=field),), BULLET) for item in raw)
            return Value(join_words(raw), raw, field=field, blocks=items)
        case "tag":
            return Value(str(raw), raw)
        case _:
            return text_value(raw, field)


def absent_blank(spec: BlankSpec, field: str) -> Absent:
    findings = () if spec.optional else (missing_field(field, spec.frage),)
    if spec.typ != "tabelle":
        return Absent(findings)
    cells = tuple(gap(column.unit, 14) for column in spec.spalten.values())
    return Absent(findings, (_table(spec.spalten, [cells] * _EMPTY_ROWS),))


def table_value(
    spec: BlankSpec,
    rows: tuple[dict[str, Any], ...],
    field: str,
    applies: Callable[[BlankSpec], bool | None],
    keeps_all_columns: bool,
) -> Value | Absent:
    """Format a table. `applies` decides a column's condition, or leaves it open with None."""
    states = {name: applies(column) for name, column in spec.spalten.items()}
    columns = {n: c for n, c in spec.spalten.items() if states[n] is not False or keeps_all_columns}
    findings: list[Finding] = []

    def cell(row: Mapping[str, Any], name: str, place: str) -> Inlines:
        column = columns[name]
        if states[name] is False or (name not in row and column.optional):
            return (Text("–"),)
        if name in row:
            return blank_value(column, row[name], place).inlines()
        findings.append(missing_field(place, column.frage))
        return gap(column.unit, 14)

    cells = [
        tuple(cell(row, name, f"{field}.{position}.{name}") for name in columns)
        for position, row in enumerate(rows, 1)
    ]
    blocks = (_table(columns, cells),)
    return Absent(tuple(findings), blocks) if findings else Value("", rows, blocks=blocks)


def _table(columns: Mapping[str, BlankSpec], rows: list[tuple[Inlines, ...]]) -> Table:
    def width(position: int, head: str) -> int:
        texts = [i.text for row in rows for i in row[position] if isinstance(i, Text)]
        longest_word = max(len(word) for text in (head, *texts) for word in text.split(" "))
        return max(min(longest_word, 24), min(max(map(len, texts), default=0) // 2, 30), 8) + 2

    return Table(
        tuple(
            Column(
                width(position, column.frage), "right" if column.typ in NUMERIC_TYPES else "left"
            )
            for position, column in enumerate(columns.values())
        ),
        tuple(map(Row, rows)),
        tuple((Text(column.frage),) for column in columns.values()),
    )
