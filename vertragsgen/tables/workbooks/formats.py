"""What a cell's format adds to its number: a unit, or the shape of an identifier."""

import re
from collections.abc import Callable
from decimal import Decimal
from functools import lru_cache, partial

from vertragsgen.german.numbers import ARITHMETIC
from vertragsgen.tables.cells import Cell, Formatted, Unreadable

Mark = Unreadable | Callable[[Decimal], Cell]
"""Stands in for a cell's value, or makes of its number what the spreadsheet shows."""

_LONGEST_FORMAT = 255
_TOKEN = re.compile(r'"[^"]*"|[\\_*].|\[[^]]*]|General|[eE][+-]0+|.', re.IGNORECASE)
_EXPONENT = re.compile(r"\d[eE][+-]\d")
_DIGITS = ("0", "#", "general")
_FIGURE = r"[-−(]?\s?\d(?:[\d.,'’]|\s(?=\d))*+(?:[eE][+-]\d+)?+[-–)]*"
_WITH_UNIT = re.compile(
    rf"-?([€$£]|EUR|CHF|USD)\s*{_FIGURE}|{_FIGURE}\s*((?:[^\W\d]|[€$£%‰]).*)", re.DOTALL
)


def as_percent(number: Decimal) -> Cell:
    return _with_unit("%", number.scaleb(2, ARITHMETIC))


def mark_of_shown(shown: str, value: str) -> Mark | None:
    """For ods, which saves the text that a cell shows beside its value."""
    if len(shown) > _LONGEST_FORMAT:
        return None
    unit = _unit_in(shown)
    if value.isdecimal() and _says_more(shown, value):
        return partial(Formatted, shown=shown, unit=unit)
    return partial(_with_unit, unit) if unit else None


def _says_more(shown: str, digits: str) -> bool:
    """Whether a whole number is shown with more than separators and zeros after its comma."""
    bare = re.sub("[.,'’]", "", shown)
    is_plain = bare.startswith(digits) and not bare[len(digits) :].strip("0")
    return not is_plain and bool(re.search(r"\d", shown)) and not _EXPONENT.search(shown)


@lru_cache(maxsize=1024)
def mark_of_format(number_format: str) -> Mark | None:
    """For xlsx and xls, which save a format such as 0.0%, #,##0 "MWh" or "W-"0000."""
    tokens = [*_TOKEN.findall(number_format[:_LONGEST_FORMAT]), ";"]
    tokens = tokens[: tokens.index(";")]
    if "%" in tokens:
        return as_percent
    unit = _unit_in("".join(map(_sample, tokens)).strip())
    is_whole = not {".", ",", "?", "@"} & set(tokens) and not re.search("E[+-]0", number_format)
    has_digits = any(token.lower() in _DIGITS for token in tokens)
    if is_whole and has_digits and tokens[1:]:
        return partial(_as_identifier, tokens, unit)
    return partial(_with_unit, unit) if unit else None


def _sample(token: str) -> str:
    """What a token of a format prints, with 0 for any digit."""
    if token.lower() in (*_DIGITS, "?"):
        return "0"
    if token.startswith("[$"):
        return token[2:-1].partition("-")[0]
    return "" if token[0] in "[_*" else token.strip('"').removeprefix("\\")


def _unit_in(shown: str) -> str:
    found = _WITH_UNIT.fullmatch(shown)
    return found[1] or found[2] if found else ""


def _with_unit(unit: str, number: Decimal) -> Cell:
    return Formatted(number, f"{number:f}".replace(".", ",") + f" {unit}", unit)


def _as_identifier(tokens: list[str], unit: str, number: Decimal) -> Cell:
    if not 0 <= number < 10**15 or number != number.to_integral_value():
        return _with_unit(unit, number) if unit else number
    digits = str(int(number))
    places = [n for n, token in enumerate(tokens) if token.lower() in _DIGITS]
    shown = list(map(_sample, tokens))
    # Digits fill their places from the right, and the first place takes all that are left.
    for place in reversed(places):
        taken, digits = (digits, "") if place == places[0] else (digits[-1:], digits[:-1])
        shown[place] = taken or ("0" if tokens[place] == "0" else "")
    return Formatted(number, "".join(shown).strip(), unit)
