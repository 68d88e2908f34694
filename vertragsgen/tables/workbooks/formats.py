"""Applies what a cell's format adds to its number: a unit, or the layout of an identifier."""

import re
from collections.abc import Callable
from decimal import Decimal
from functools import lru_cache, partial

from vertragsgen.german.numbers import ARITHMETIC
from vertragsgen.tables.cells import Cell, FormattedNumber, UnreadableCell

CellOverride = UnreadableCell | Callable[[Decimal], Cell]
"""A replacement for a cell's value, or a function that formats its number as the sheet does."""

_MAX_FORMAT_LENGTH = 255
_TOKEN = re.compile(r'"[^"]*"|[\\_*].|\[[^]]*]|General|[eE][+-]0+|.', re.IGNORECASE)
_EXPONENT = re.compile(r"\d[eE][+-]\d")
_DIGITS = ("0", "#", "general")
_NUMBER = r"[-−(]?\s?\d(?:[\d.,'’]|\s(?=\d))*+(?:[eE][+-]\d+)?+[-–)]*"
_NUMBER_WITH_UNIT = re.compile(
    rf"-?([€$£]|EUR|CHF|USD)\s*{_NUMBER}|{_NUMBER}\s*((?:[^\W\d]|[€$£%‰]).*)", re.DOTALL
)


def format_percent_cell(number: Decimal) -> Cell:
    return _format_with_unit("%", number.scaleb(2, ARITHMETIC))


def parse_shown_text(shown: str, value: str) -> CellOverride | None:
    """Derive the override from the displayed text, which ods saves beside a cell's value."""
    if len(shown) > _MAX_FORMAT_LENGTH:
        return None
    unit = _find_unit(shown)
    if value.isdecimal() and _shows_more_than_digits(shown, value):
        return partial(FormattedNumber, shown=shown, unit=unit)
    return partial(_format_with_unit, unit) if unit else None


def _shows_more_than_digits(shown: str, digits: str) -> bool:
    """Tell whether a whole number is shown with more than separators and decimal zeros."""
    bare = re.sub("[.,'’]", "", shown)
    is_plain = bare.startswith(digits) and not bare[len(digits) :].strip("0")
    return not is_plain and bool(re.search(r"\d", shown)) and not _EXPONENT.search(shown)


@lru_cache(maxsize=1024)
def parse_number_format(number_format: str) -> CellOverride | None:
    """Derive the override from an Excel format such as 0.0%, #,##0 "MWh" or "W-"0000."""
    tokens = [*_TOKEN.findall(number_format[:_MAX_FORMAT_LENGTH]), ";"]
    tokens = tokens[: tokens.index(";")]
    if "%" in tokens:
        return format_percent_cell
    unit = _find_unit("".join(map(_render_token, tokens)).strip())
    is_whole = not {".", ",", "?", "@"} & set(tokens) and not re.search("E[+-]0", number_format)
    has_digits = any(token.lower() in _DIGITS for token in tokens)
    if is_whole and has_digits and tokens[1:]:
        return partial(_format_identifier, tokens, unit)
    return partial(_format_with_unit, unit) if unit else None


def _render_token(token: str) -> str:
    """Return what a token of a format prints, with 0 for any digit."""
    if token.lower() in (*_DIGITS, "?"):
        return "0"
    if token.startswith("[$"):
        return token[2:-1].partition("-")[0]
    return "" if token[0] in "[_*" else token.strip('"').removeprefix("\\")


def _find_unit(shown: str) -> str:
    found = _NUMBER_WITH_UNIT.fullmatch(shown)
    return found[1] or found[2] if found else ""


def _format_with_unit(unit: str, number: Decimal) -> Cell:
    return FormattedNumber(number, f"{number:f}".replace(".", ",") + f" {unit}", unit)


def _format_identifier(tokens: list[str], unit: str, number: Decimal) -> Cell:
    if not 0 <= number < 10**15 or number != number.to_integral_value():
        return _format_with_unit(unit, number) if unit else number
    digits = str(int(number))
    places = [n for n, token in enumerate(tokens) if token.lower() in _DIGITS]
    shown = list(map(_render_token, tokens))
    # Digits fill their places from the right, and the first place takes all that are left.
    for place in reversed(places):
        taken, digits = (digits, "") if place == places[0] else (digits[-1:], digits[:-1])
        shown[place] = taken or ("0" if tokens[place] == "0" else "")
    return FormattedNumber(number, "".join(shown).strip(), unit)
