"""Writes CSV for German Excel, so that text is never taken for a formula, a number or a date."""

import csv
import re
from collections.abc import Iterable
from decimal import Decimal
from io import BytesIO, TextIOWrapper

Cell = str | int | Decimal | None

_MAX_CELL_LENGTH = 32_000
_FORMULA = re.compile(r"[=+\-@＝＋－＠]")
_MONTH = "(?:jan|feb|mär|mrz|apr|mai|jun|jul|aug|sep|okt|nov|dez)(?:r?uar|z|il|i|ust|t?ember|ober)?"
# Excel would show 0012 as 12, 2027/01 as a month and 1E5 as 100000.
_NUMBER_OR_DATE = re.compile(
    rf"(?![1-9]\d{{0,10}}$)(?:\d[\d.,:/ %€-]*|[\d,]+e[+-]?\d+|[\d./ -]*{_MONTH}[./ -]*\d+)",
    re.IGNORECASE,
)


def encode_csv(rows: Iterable[Iterable[Cell]]) -> bytes:
    buffer = BytesIO()
    with TextIOWrapper(buffer, "utf-8-sig", errors="replace", newline="") as text:
        csv.writer(text, delimiter=";").writerows(map(_format_cell, row) for row in rows)
        text.flush()
        return buffer.getvalue()


def _format_cell(cell: Cell) -> str:
    if isinstance(cell, Decimal):
        return f"{cell:.2f}".replace(".", ",")
    if not isinstance(cell, str):
        return "" if cell is None else str(cell)
    text = re.sub(r"[\x00-\x20\x85\u2028\u2029]+", " ", cell).strip()[:_MAX_CELL_LENGTH]
    return f"'{text}" if _FORMULA.match(text) or _NUMBER_OR_DATE.fullmatch(text) else text
