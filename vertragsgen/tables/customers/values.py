"""Converts one cell to the value of its field, and refuses what a spreadsheet has damaged."""

import re
from datetime import date, timedelta
from decimal import Decimal

from vertragsgen.german.dates import format_short_date, parse_date
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.german.numbers import count_places, parse_number
from vertragsgen.german.text import clean_text
from vertragsgen.inputs.fields import read_long_text, read_yes_no
from vertragsgen.tables.cells import (
    ERROR_CELL,
    ERROR_TEXT,
    Cell,
    FormattedNumber,
    NestedValue,
    UnreadableCell,
)
from vertragsgen.tables.customers.fields import DECLARED_GROUPS
from vertragsgen.tables.customers.headings import ColumnTarget
from vertragsgen.tables.customers.notation import (
    NUMBER_CELL,
    SLASHED_DATE,
    TIME_OF_DAY,
    NotationDetector,
)
from vertragsgen.tables.customers.units import get_units, parse_unit_cell

_TEXT_FORMULA = re.compile(r'="([^"]*)"')
_CHOICE_SEPARATOR = re.compile(r"[,;|+\n]| und ")
_RETYPE_MEND = "Formatieren Sie die Spalte als Text, und geben Sie den Wert neu ein."
_EXPONENT = re.compile(r"\d(?:[.,]\d+)?E\+\d+", re.IGNORECASE)
_MONTH = "(?:Jan|Feb|Mrz|Mär|Mar|Apr|May|Jun|Jul|Aug|Sep|Okt|Oct|Nov|Dez|Dec)"
_CONVERTED_TO_DATE = re.compile(
    rf"\d\d?(?:\. ?|-){_MONTH}|(?:0\d\. ?|\d\d?-)Mai|(?:{_MONTH}|Mai)[ -]\d\d"
)
_MAX_PLACES = 6
_MAX_METERS = 9999
_SHORT_YEAR = re.compile(r"(\d\d?(?:\.\s*\d\d?\.\s*|\.?[\s-]*[^\W\d]+\.?[\s-]*))(\d\d)")
_YEAR_FIRST = re.compile(r"(\d{4})[/.](\d\d?)[/.](\d\d?)|(20\d\d)([01]\d)([0-3]\d)")
_DAY_ZERO = date(1899, 12, 30)
_SERIALS = range((date(2000, 1, 1) - _DAY_ZERO).days, (date(2100, 1, 1) - _DAY_ZERO).days)
_PLACEHOLDER = re.compile(r"NULL|None|NaN|nan|\\N|[Nn]/[Aa]|k\. ?A\.|\?+")
_YES_OR_NO = re.compile(
    r"ja|nein|wahr|falsch|true|false|keine?r?|ohne|privat|[xjn1]", re.IGNORECASE
)
_OPTIONAL_NAMES = (".firma", ".titel", ".zusatz", ".vertreter")
_NO_HOUSE_NUMBER = re.compile(
    r"\d\d?\. ?Mai|\d+[./]\d+[./]\d{4}|\d+\.\d+\.\d*|\d{5}|\d{4}-\d\d-\d\d"
)
_LOST_LETTER = re.compile(r"\?[^\W\d]|[^\W\d]\?")


def read_cell(cell: Cell, target: ColumnTarget, notation: NotationDetector) -> object | None:
    """Read a cell as its field's kind of value. Return None for a cell that only looks filled."""
    if isinstance(cell, UnreadableCell):
        raise cell.error()
    if isinstance(cell, NestedValue):
        return cell.value
    if isinstance(cell, str):
        if not clean_text(cell):
            return None
        if ERROR_TEXT.fullmatch(cell):
            raise ERROR_CELL.error()
        if kept := _TEXT_FORMULA.fullmatch(cell):
            return read_cell(kept[1], target, notation)
    if target.kind == "number":
        return _read_number_cell(cell, target, notation)
    if target.kind == "date":
        return _read_date_cell(cell, target.field, notation)
    if target.kind == "yes_no":
        return "ja" if read_yes_no(cell) else "nein"
    text = _read_text_cell(cell, target)
    if target.kind == "text" or text is None:
        return text
    entries = _CHOICE_SEPARATOR.split(text) if target.kind == "choices" else text.split("\n")
    return [entry.strip() for entry in entries if entry.strip()] or [text]


def _cell_error(text: str, mend: str = _RETYPE_MEND) -> BadValueError:
    return BadValueError(text, mend, "zelle")


def _refuse_exponent(text: str) -> None:
    if _EXPONENT.fullmatch(text):
        raise _cell_error(f"Die Tabellenkalkulation hat den Wert zu {quoted(text)} verkürzt.")


def _read_number_cell(cell: Cell, target: ColumnTarget, notation: NotationDetector) -> object:
    number = _parse_number_cell(cell, target.field, notation)
    if target.field == "objekt.zaehler" and isinstance(number, Decimal) and number > _MAX_METERS:
        fault = f"{quoted(number)} sieht aus wie eine Zählernummer, nicht wie eine Anzahl."
        raise BadValueError(fault, "Benennen Sie die Spalte um, oder lassen Sie sie ignorieren.")
    text = number if isinstance(number, str) else _format_with_comma(number)
    figure, _, own_unit = text.partition(" ")
    # A cell may say "40 €" where its heading says "€/Monat" or "Tsd. €".
    if target.unit and get_units(target.field) is None and _is_part_of_unit(own_unit, target.unit):
        number = f"{figure} {target.unit}"
    return {target.net_or_gross: number} if target.net_or_gross else number


def _is_part_of_unit(own_unit: str, stated: str) -> bool:
    return not own_unit or bool((own := parse_unit_cell(own_unit)) and own in stated)


def _parse_number_cell(cell: Cell, field: str, notation: NotationDetector) -> Decimal | str:
    """Parse a number. If only a clause or tariff can check its unit, return text: "1200 €"."""
    units = get_units(field)
    if isinstance(cell, date):
        text = f"Die Zelle enthält das Datum {format_short_date(cell)} statt einer Zahl."
        mend = "Formatieren Sie sie als Zahl, und geben Sie den Wert mit Komma neu ein."
        raise _cell_error(text, mend)
    if isinstance(cell, Decimal | FormattedNumber):
        number = cell if isinstance(cell, Decimal) else cell.number
        _refuse_unrounded(number)
        # A unit that the format shows, as in 0.0 "MWh", counts like a typed one.
        if isinstance(cell, FormattedNumber) and cell.unit:
            typed = f"{_format_with_comma(number)} {cell.unit}"
            return typed if units is None else parse_number(typed, units)
        return parse_number(number)
    text = clean_text(str(cell))
    found = NUMBER_CELL.fullmatch(text)
    _refuse_exponent(text)
    if not found or _CONVERTED_TO_DATE.fullmatch(text) or found[2].endswith("."):
        return parse_number(cell, units or ())
    figure, unit = notation.normalize_number(found[2], field), f"{found[1] or ''}{found[3]}"
    if units is None and unit and not re.match(r"[\d./-]", unit):
        return f"{_format_with_comma(parse_number(figure))} {unit}"
    return parse_number(f"{figure} {unit}".strip(), units or ())


def _refuse_unrounded(number: Decimal) -> None:
    """Refuse a formula's result that only looks rounded: the contract would print all places."""
    surplus = count_places(number) - _MAX_PLACES
    if surplus > 0 and any(number.as_tuple().digits[-surplus:]):
        text = f"Die Zelle enthält den ungerundeten Wert {quoted(number)}."
        raise _cell_error(text, "Runden Sie ihn, in einer Formel mit RUNDEN.")


def _format_with_comma(number: Decimal) -> str:
    return f"{number:f}".replace(".", ",")


def is_date_serial(cell: Cell) -> bool:
    """Tell whether a date cell has lost its format and shows the spreadsheet's day number."""
    text = str(cell) if isinstance(cell, str | Decimal) else ""
    return len(text) == 5 and text.isdecimal() and int(text) in _SERIALS


def _read_date_cell(cell: Cell, field: str, notation: NotationDetector) -> date:
    is_birth = field.endswith("geburtsdatum")
    if isinstance(cell, date):
        if cell.year < 1905:
            text = f"Die Zelle enthält eine Zahl, die als {format_short_date(cell)} formatiert ist."
            raise _cell_error(text, "Geben Sie das Datum neu ein.")
        if notation.may_be_swapped(cell):
            raise BadValueError(
                f"In {format_short_date(cell)} können Tag und Monat vertauscht sein: Andere Daten "
                "der Liste hat die Tabellenkalkulation nicht als Datum erkannt.",
                "Prüfen Sie alle Daten, und geben Sie die mit Schrägstrich als 01.10.2027 neu ein.",
                "datum-mehrdeutig",
            )
        return parse_date(cell)
    if is_date_serial(cell) and not is_birth:
        return _DAY_ZERO + timedelta(days=int(str(cell)))
    text = TIME_OF_DAY.sub("", clean_text(str(cell)))
    if slashed := SLASHED_DATE.fullmatch(text):
        first, second, year = filter(None, slashed.groups())
        day, month = notation.order_day_and_month(text, int(first), int(second))
        text = f"{day}.{month}.{year}"
    elif year_first := _YEAR_FIRST.fullmatch(text):
        text = "-".join(filter(None, year_first.groups()))
    if short := _SHORT_YEAR.fullmatch(text):
        text = f"{short[1]}{_choose_century(text, int(short[2]), is_birth)}{short[2]}"
    return parse_date(text)


def _choose_century(text: str, year: int, is_birth: bool) -> int:
    if year >= (30 if is_birth else 70):
        return 19
    if year < 50 and not is_birth:
        return 20
    fault = f"In {quoted(text)} ist das Jahrhundert nicht eindeutig."
    raise BadValueError(fault, "Schreiben Sie das Jahr mit vier Ziffern.", "datum-mehrdeutig")


def _read_text_cell(cell: Cell, target: ColumnTarget) -> str | None:
    """Read a text. Return None for a lone dash, except in the fields that clauses declare."""
    text = _convert_to_text(cell, is_house_number=target.part > 0)
    group = target.field.partition(".")[0]
    if group in ("kunde", "objekt"):
        _check_name(text, target.field)
    return text if group in DECLARED_GROUPS or text.strip("-–—./ ") else None


def _convert_to_text(cell: Cell, is_house_number: bool) -> str:
    if isinstance(cell, bool):
        return "ja" if cell else "nein"
    if isinstance(cell, date):
        day = format_short_date(cell)
        raise _cell_error(f"Die Tabellenkalkulation hat aus dem Wert das Datum {day} gemacht.")
    if isinstance(cell, Decimal):
        # Beyond fifteen digits a spreadsheet has lost the last, and 2027.10 has lost its zero.
        if cell.adjusted() >= 15 or cell != cell.to_integral_value():
            raise _cell_error(f"{quoted(cell)} ist als Zahl gespeichert.")
        return str(int(cell))
    text = read_long_text(str(cell))
    _refuse_exponent(text)
    if _CONVERTED_TO_DATE.fullmatch(text) or (is_house_number and _NO_HOUSE_NUMBER.fullmatch(text)):
        raise _cell_error(
            f"{quoted(text)} sieht aus, als hätte die Tabellenkalkulation ein Datum daraus gemacht."
        )
    if _PLACEHOLDER.fullmatch(text):
        raise _cell_error(f"{quoted(text)} ist ein Platzhalter.", "Leeren Sie die Zelle.")
    return text


def _check_name(text: str, field: str) -> None:
    """Refuse what is no name. Any text under "Firma" is printed and makes a consumer a business."""
    if _LOST_LETTER.search(text):
        fault = f"In {quoted(text)} steht ein Fragezeichen für einen verlorenen Buchstaben."
        raise BadValueError(fault, "Speichern Sie die Liste als „CSV UTF-8“.", "zeichensatz")
    if text == "0":
        fault = "„0“ zeigt eine Formel, die auf eine leere Zelle verweist."
        raise _cell_error(fault, 'Leeren Sie die Zelle, oder hängen Sie &"" an die Formel.')
    if field.endswith(_OPTIONAL_NAMES) and _YES_OR_NO.fullmatch(text):
        fault = f"{quoted(text)} würde als Teil des Namens gedruckt."
        raise _cell_error(fault, "Tragen Sie den Wortlaut ein, oder leeren Sie die Zelle.")
