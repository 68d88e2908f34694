"""A cell as a quantity or an amount."""

import re
from datetime import date
from decimal import Decimal

from vertragsgen.german.dates import format_short_date
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.german.numbers import parse_number, places_of
from vertragsgen.german.text import clean
from vertragsgen.tables.cells import Cell, Formatted
from vertragsgen.tables.customers.headings import Target
from vertragsgen.tables.customers.units import unit_alone, units_of
from vertragsgen.tables.customers.values.excel_damage import MANGLED_TO_DATE, refuse_shortened
from vertragsgen.tables.customers.values.spellings import FIGURE, Spellings

_MOST_PLACES = 6
_MOST_METERS = 9999


def read_number_cell(cell: Cell, target: Target, spellings: Spellings) -> object:
    number = _number(cell, target.field, spellings)
    if target.field == "objekt.zaehler" and isinstance(number, Decimal) and number > _MOST_METERS:
        fault = f"{quoted(number)} sieht aus wie eine Zählernummer, nicht wie eine Anzahl."
        raise BadValueError(fault, "Benennen Sie die Spalte um, oder lassen Sie sie ignorieren.")
    figure, _, own_unit = (number if isinstance(number, str) else _written(number)).partition(" ")
    # A cell may say "40 €" where its heading says "€/Monat" or "Tsd. €".
    if target.unit and units_of(target.field) is None and _is_part_of(own_unit, target.unit):
        number = f"{figure} {target.unit}"
    return {target.side: number} if target.side else number


def _is_part_of(own_unit: str, stated: str) -> bool:
    return not own_unit or bool((own := unit_alone(own_unit)) and own in stated)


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
            typed = f"{_written(number)} {cell.unit}"
            return typed if units is None else parse_number(typed, units)
        return parse_number(number)
    text = clean(str(cell))
    found = FIGURE.fullmatch(text)
    refuse_shortened(text)
    if not found or MANGLED_TO_DATE.fullmatch(text) or found[2].endswith("."):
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
