"""Reads one cell as the kind of value that its field takes, or objects."""

import re
from datetime import date, timedelta
from decimal import Decimal

from vertragsgen.german.dates import format_short_date, parse_date
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.german.numbers import parse_number, places_of
from vertragsgen.german.text import clean
from vertragsgen.inputs.fields import read_long_text, read_yes_no
from vertragsgen.tables.cells import ERROR_CELL, Cell, Formatted, Nested, Unreadable
from vertragsgen.tables.customers.fields import units_of
from vertragsgen.tables.customers.headings import Target
from vertragsgen.tables.customers.spellings import FIGURE, SLASHED, TIME_OF_DAY, Spellings

_AS_TEXT = "Formatieren Sie die Spalte als Text, und geben Sie den Wert neu ein."
_ERROR_TEXT = re.compile(
    r"#(?:NV|N/A|(?:WERT|VALUE|BEZUG|REF|ZAHL|NUM|NULL|DIV/0|ÜBERLAUF|SPILL|KALK|CALC)!|NAME\?|#+)"
    r"|(?:Err|Fehler):5\d\d"
)
_PLACEHOLDER = re.compile(r"NULL|None|NaN|nan|\\N|[Nn]/[Aa]|k\. ?A\.|\?+")
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')
_EXPONENT = re.compile(r"\d(?:[.,]\d+)?E\+\d+", re.IGNORECASE)
_MONTH = "(?:Jan|Feb|Mrz|Mär|Mar|Apr|May|Jun|Jul|Aug|Sep|Okt|Oct|Nov|Dez|Dec)"
_MANGLED_TO_DATE = re.compile(
    rf"\d\d?(?:\. ?|-){_MONTH}|(?:0\d\. ?|\d\d?-)Mai|(?:{_MONTH}|Mai)[ -]\d\d"
)
_NO_HOUSE_NUMBER = re.compile(
    r"\d\d?\. ?Mai|\d+[./]\d+[./]\d{4}|\d+\.\d+\.\d*|\d{5}|\d{4}-\d\d-\d\d"
)
_LOST_LETTER = re.compile(r"\?[^\W\d]|[^\W\d]\?")
_SHORT_YEAR = re.compile(r"(\d\d?\.\s*(?:\d\d?\.|[^\W\d]+\.?)\s*)(\d\d)")
_YEAR_FIRST = re.compile(r"(\d{4})[/.](\d\d?)[/.](\d\d?)|(20\d\d)([01]\d)([0-3]\d)")
_BETWEEN_CHOICES = re.compile(r"[,;|+\n]| und ")
_MOST_PLACES = 6
_DAY_ZERO = date(1899, 12, 30)
_SERIALS = range((date(2000, 1, 1) - _DAY_ZERO).days, (date(2100, 1, 1) - _DAY_ZERO).days)


def read_cell(cell: Cell, target: Target, spellings: Spellings) -> object | None:
    """None for a cell that only looks filled."""
    if isinstance(cell, Unreadable):
        raise cell.error()
    if isinstance(cell, Nested):
        return cell.value
    if isinstance(cell, str):
        if not clean(cell):
            return None
        if _ERROR_TEXT.fullmatch(cell):
            raise ERROR_CELL.error()
        if kept := _KEPT_AS_TEXT.fullmatch(cell):
            return read_cell(kept[1], target, spellings)
    if target.kind == "number":
        number = _number(cell, target.field, spellings)
        if target.field == "objekt.zaehler" and isinstance(number, Decimal) and number > 9999:
            fault = f"{quoted(number)} sieht aus wie eine Zählernummer, nicht wie eine Anzahl."
            raise BadValueError(
                fault, "Benennen Sie die Spalte um, oder lassen Sie sie ignorieren."
            )
        if isinstance(number, Decimal) and target.unit:
            return f"{_written(number)} {target.unit}"
        return number
    if target.kind == "date":
        return _date(cell, target.field, spellings)
    if target.kind == "yes_no":
        return "ja" if read_yes_no(cell) else "nein"
    text = _text(cell, target)
    if target.kind == "text" or text is None:
        return text
    entries = _BETWEEN_CHOICES.split(text) if target.kind == "choices" else text.split("\n")
    return [entry.strip() for entry in entries if entry.strip()] or [text]


def is_serial(cell: Cell) -> bool:
    """Whether a date cell has lost its format and shows the spreadsheet's count of days."""
    text = str(cell) if isinstance(cell, str | Decimal) else ""
    return len(text) == 5 and text.isdecimal() and int(text) in _SERIALS


def _text(cell: Cell, target: Target) -> str | None:
    if isinstance(cell, bool):
        return "ja" if cell else "nein"
    if isinstance(cell, date):
        text = (
            f"Die Tabellenkalkulation hat aus dem Wert das Datum {format_short_date(cell)} gemacht."
        )
        raise BadValueError(text, _AS_TEXT, "zelle")
    if isinstance(cell, Decimal):
        # Beyond fifteen digits a spreadsheet has lost the last, and 2027.10 has lost its zero.
        if cell.adjusted() >= 15 or cell != cell.to_integral_value():
            raise BadValueError(f"{quoted(cell)} ist als Zahl gespeichert.", _AS_TEXT, "zelle")
        return str(int(cell))
    text = read_long_text(str(cell))
    is_house_number = target.part > 0
    if _EXPONENT.fullmatch(text):
        raise _shortened(text)
    if _MANGLED_TO_DATE.fullmatch(text) or (is_house_number and _NO_HOUSE_NUMBER.fullmatch(text)):
        fault = (
            f"{quoted(text)} sieht aus, als hätte die Tabellenkalkulation ein Datum daraus gemacht."
        )
        raise BadValueError(fault, _AS_TEXT, "zelle")
    if _PLACEHOLDER.fullmatch(text):
        raise BadValueError(
            f"{quoted(text)} ist ein Platzhalter.", "Leeren Sie die Zelle.", "zelle"
        )
    if target.field.startswith(("kunde.", "objekt.")):
        if _LOST_LETTER.search(text):
            fault = f"In {quoted(text)} steht ein Fragezeichen für einen verlorenen Buchstaben."
            raise BadValueError(fault, "Speichern Sie die Liste als „CSV UTF-8“.", "zeichensatz")
        # A dash under "Firma" must not turn a consumer into a business.
        return text if text.strip("-–—./ ") else None
    return text


def _shortened(text: str) -> BadValueError:
    fault = f"Die Tabellenkalkulation hat den Wert zu {quoted(text)} verkürzt."
    return BadValueError(fault, _AS_TEXT, "zelle")


def _number(cell: Cell, field: str, spellings: Spellings) -> Decimal | str:
    """A number whose unit only its clause or tariff can judge stays text: "1200 €"."""
    units = units_of(field)
    if isinstance(cell, date):
        text = f"Die Zelle enthält das Datum {format_short_date(cell)} statt einer Zahl."
        mend = "Formatieren Sie sie als Zahl, und geben Sie den Wert mit Komma neu ein."
        raise BadValueError(text, mend, "zelle")
    if isinstance(cell, Decimal | Formatted):
        number = cell if isinstance(cell, Decimal) else cell.number
        _refuse_unrounded(number)
        # A unit that the format shows, as in 0.0 "MWh", counts like a typed one.
        if isinstance(cell, Formatted) and cell.unit:
            return cell.shown if units is None else parse_number(cell.shown, units)
        return parse_number(number)
    text = clean(str(cell))
    found = FIGURE.fullmatch(text)
    if _EXPONENT.fullmatch(text):
        raise _shortened(text)
    if not found or _MANGLED_TO_DATE.fullmatch(text) or found[2].endswith("."):
        return parse_number(cell, units or ())
    figure, unit = spellings.with_comma(found[2], field), f"{found[1] or ''}{found[3]}"
    if units is None and unit and not re.match(r"[\d./-]", unit):
        return f"{_written(parse_number(figure))} {unit}"
    return parse_number(f"{figure} {unit}".strip(), units or ())


def _refuse_unrounded(number: Decimal) -> None:
    """The result of a formula looks rounded, but the contract would print all its places."""
    surplus = places_of(number) - _MOST_PLACES
    if surplus > 0 and any(number.as_tuple().digits[-surplus:]):
        text = f"Die Zelle enthält den ungerundeten Wert {quoted(number)}."
        raise BadValueError(text, "Runden Sie ihn, in einer Formel mit RUNDEN.", "zelle")


def _written(number: Decimal) -> str:
    return f"{number:f}".replace(".", ",")


def _date(cell: Cell, field: str, spellings: Spellings) -> date:
    is_birth = field.endswith("geburtsdatum")
    if isinstance(cell, date):
        if cell.year < 1905:
            text = f"Die Zelle enthält eine Zahl, die als {format_short_date(cell)} formatiert ist."
            raise BadValueError(text, "Geben Sie das Datum neu ein.", "zelle")
        if spellings.may_be_swapped(cell):
            raise BadValueError(
                f"In {format_short_date(cell)} können Tag und Monat vertauscht sein: Andere Daten "
                "der Liste hat die Tabellenkalkulation nicht als Datum erkannt.",
                "Prüfen Sie alle Daten, und geben Sie die mit Schrägstrich als 01.10.2027 neu ein.",
                "datum-mehrdeutig",
            )
        return parse_date(cell)
    if is_serial(cell) and not is_birth:
        return _DAY_ZERO + timedelta(days=int(str(cell)))
    text = TIME_OF_DAY.sub("", clean(str(cell)))
    if slashed := SLASHED.fullmatch(text):
        first, second, year = filter(None, slashed.groups())
        day, month = spellings.day_and_month(text, int(first), int(second))
        text = f"{day}.{month}.{year}"
    elif year_first := _YEAR_FIRST.fullmatch(text):
        text = "-".join(filter(None, year_first.groups()))
    if short := _SHORT_YEAR.fullmatch(text):
        text = f"{short[1]}{_century(text, int(short[2]), is_birth)}{short[2]}"
    return parse_date(text)


def _century(text: str, year: int, is_birth: bool) -> int:
    if year >= (30 if is_birth else 70):
        return 19
    if year < 50 and not is_birth:
        return 20
    fault = f"In {quoted(text)} ist das Jahrhundert nicht eindeutig."
    raise BadValueError(fault, "Schreiben Sie das Jahr mit vier Ziffern.", "datum-mehrdeutig")
