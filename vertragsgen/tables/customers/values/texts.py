"""A cell as a name, an address or an identifier."""

import re
from datetime import date
from decimal import Decimal

from vertragsgen.german.dates import format_short_date
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.inputs.fields import read_long_text
from vertragsgen.tables.cells import Cell
from vertragsgen.tables.customers.fields import DECLARED_GROUPS
from vertragsgen.tables.customers.headings import Target
from vertragsgen.tables.customers.values.excel_damage import (
    AS_TEXT,
    MANGLED_TO_DATE,
    refuse_shortened,
)

_PLACEHOLDER = re.compile(r"NULL|None|NaN|nan|\\N|[Nn]/[Aa]|k\. ?A\.|\?+")
_ANSWER = re.compile(r"ja|nein|wahr|falsch|true|false|keine?r?|ohne|privat|[xjn1]", re.IGNORECASE)
_OPTIONAL_NAMES = (".firma", ".titel", ".zusatz", ".vertreter")
_NO_HOUSE_NUMBER = re.compile(
    r"\d\d?\. ?Mai|\d+[./]\d+[./]\d{4}|\d+\.\d+\.\d*|\d{5}|\d{4}-\d\d-\d\d"
)
_LOST_LETTER = re.compile(r"\?[^\W\d]|[^\W\d]\?")


def read_text_cell(cell: Cell, target: Target) -> str | None:
    """None for a dash that stands for nothing. Clauses may want to print one."""
    text = _as_text(cell, is_house_number=target.part > 0)
    group = target.field.partition(".")[0]
    if group in ("kunde", "objekt"):
        _check_name(text, target.field)
    return text if group in DECLARED_GROUPS or text.strip("-–—./ ") else None


def _as_text(cell: Cell, is_house_number: bool) -> str:
    if isinstance(cell, bool):
        return "ja" if cell else "nein"
    if isinstance(cell, date):
        text = (
            f"Die Tabellenkalkulation hat aus dem Wert das Datum {format_short_date(cell)} gemacht."
        )
        raise BadValueError(text, AS_TEXT, "zelle")
    if isinstance(cell, Decimal):
        # Beyond fifteen digits a spreadsheet has lost the last, and 2027.10 has lost its zero.
        if cell.adjusted() >= 15 or cell != cell.to_integral_value():
            raise BadValueError(f"{quoted(cell)} ist als Zahl gespeichert.", AS_TEXT, "zelle")
        return str(int(cell))
    text = read_long_text(str(cell))
    refuse_shortened(text)
    if MANGLED_TO_DATE.fullmatch(text) or (is_house_number and _NO_HOUSE_NUMBER.fullmatch(text)):
        fault = (
            f"{quoted(text)} sieht aus, als hätte die Tabellenkalkulation ein Datum daraus gemacht."
        )
        raise BadValueError(fault, AS_TEXT, "zelle")
    if _PLACEHOLDER.fullmatch(text):
        raise BadValueError(
            f"{quoted(text)} ist ein Platzhalter.", "Leeren Sie die Zelle.", "zelle"
        )
    return text


def _check_name(text: str, field: str) -> None:
    """Whatever stands under "Firma" is printed, and turns a consumer into a business."""
    if _LOST_LETTER.search(text):
        fault = f"In {quoted(text)} steht ein Fragezeichen für einen verlorenen Buchstaben."
        raise BadValueError(fault, "Speichern Sie die Liste als „CSV UTF-8“.", "zeichensatz")
    if text == "0":
        fault = "„0“ zeigt eine Formel, die auf eine leere Zelle verweist."
        raise BadValueError(
            fault, 'Leeren Sie die Zelle, oder hängen Sie &"" an die Formel.', "zelle"
        )
    if field.endswith(_OPTIONAL_NAMES) and _ANSWER.fullmatch(text):
        fault = f"{quoted(text)} würde als Teil des Namens gedruckt."
        raise BadValueError(
            fault, "Tragen Sie den Wortlaut ein, oder leeren Sie die Zelle.", "zelle"
        )
