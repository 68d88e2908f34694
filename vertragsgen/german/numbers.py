"""Parsing, rounding and formatting numbers. babel rounds half-even, so it gets rounded values."""

import re
from decimal import ROUND_HALF_UP, Context, Decimal, localcontext
from functools import cache, lru_cache

from babel.numbers import NumberPattern, parse_pattern

from vertragsgen import limits
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.german.locale import GERMAN
from vertragsgen.german.text import NBSP

ARITHMETIC = Context(prec=60, rounding=ROUND_HALF_UP)
"""The context of all arithmetic, whatever the calling program has set."""

NUMBER_WITH_COMMA = r"(?<![\d/])(?<!\d\.)(?:\d{1,3}(?:\.\d{3})+|\d+),\d++(?![./]\d|-\d\d-|[a-f]\b)"
"""A pattern for "1,5" in text, but not dates or parcels: "1.1.,1.7.", "12/1,12/2", "7,7a"."""

_GROUPED_BY_SPACES = re.compile(r"\d{1,3}([ \xa0\u202f'’]\d{3})+([.,]\d+)?")
_AMBIGUOUS = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_GERMAN = re.compile(r"(\d+|[1-9]\d{0,2}(\.\d{3})+),\d+|[1-9]\d{0,2}(\.\d{3}){2,}")
_PLAIN = re.compile(r"\d+(\.\d+)?")


def round_half_up(value: Decimal, places: int = 2) -> Decimal:
    rounded = ARITHMETIC.quantize(value, _quantum(places))
    return rounded if rounded else rounded.copy_abs()


@cache
def _quantum(places: int) -> Decimal:
    return Decimal(f"1e{-places}")


def count_places(value: Decimal) -> int:
    """Count the decimal places that `value` was written with."""
    exponent = value.as_tuple().exponent
    return -exponent if isinstance(exponent, int) and exponent < 0 else 0


def trim_zeros(value: Decimal) -> Decimal:
    """Drop the trailing zeros after the decimal sign."""
    return round_half_up(value, count_places(value.normalize(ARITHMETIC)))


def format_number(value: Decimal | int, places: int | None = None) -> str:
    """Format a number as "1.234,5", with `places` or else with the places that it has."""
    return _format(str(value if places is None else round_half_up(Decimal(value), places)))


def append_unit(figure: str, unit: str) -> str:
    return f"{figure}{NBSP}{unit}" if unit else figure


def format_euro(value: Decimal) -> str:
    return _format(str(round_half_up(value)), "€")


def format_percent(value: Decimal) -> str:
    """Format a number of percent: 19 gives "19 %"."""
    return _format(str(trim_zeros(value)), "%")


@lru_cache(maxsize=1024)
def _format(number: str, symbol: str = "") -> str:
    """Format every digit of `number`. It is text because 1.0 and 1.00 are one key as Decimals."""
    value = Decimal(number)
    pattern = _build_pattern(count_places(value), symbol)
    # babel rounds to the precision of the current context, and multiplies a percentage by 100.
    with localcontext(ARITHMETIC, prec=len(f"{value:f}")):
        scaled = (value or value.copy_abs()).scaleb(-pattern.scale)
        return str(pattern.apply(scaled, GERMAN))


@cache
def _build_pattern(places: int, symbol: str) -> NumberPattern:
    """Build a CLDR pattern. "€" stands in it literally, as "¤" would double the cost of a call."""
    positive = append_unit(f"#,##0.{'0' * places}".rstrip("."), symbol)
    return parse_pattern(f"{positive};−{positive}")


def parse_number(given: object, units: tuple[str, ...] = ()) -> Decimal:
    """Parse 1234.5, "1234,5" or "1.234,5", perhaps followed by one of `units`.

    "1.500" is refused: it is 1500 to a German reader and 1.5 to a program.
    """
    if isinstance(given, str):
        value = _parse_text(given, units)
    elif isinstance(given, int | Decimal) and not isinstance(given, bool):
        value = Decimal(given)
    elif isinstance(given, float):
        # Fifteen digits are what a float holds of the decimal number that was meant.
        value = Decimal(f"{given:.15g}")
    else:
        raise _build_number_error(given, units)
    if not value.is_finite():
        raise _build_number_error(given, units)
    if value.adjusted() >= limits.NUMBER_DIGITS or count_places(value) > limits.NUMBER_DIGITS:
        raise BadValueError(
            f"{quoted(given)} hat zu viele Stellen.",
            f"Erlaubt sind {limits.NUMBER_DIGITS} Stellen vor und nach dem Komma.",
        )
    return round_half_up(value, count_places(value))


def _parse_text(given: str, units: tuple[str, ...]) -> Decimal:
    text = given.strip()
    for unit in sorted(units, key=len, reverse=True):
        if unit and text.lower().endswith(unit.lower()):
            text = text[: -len(unit)].rstrip()
            break
    sign = "-" if text[:1] in ("-", "−") else ""
    digits = re.sub(r",[-–]{1,2}$", ",00", re.sub(r"^[-−+] ?", "", text))
    if _GROUPED_BY_SPACES.fullmatch(digits):
        digits = re.sub(r"[^\d.,]", "", digits)
    if _AMBIGUOUS.fullmatch(digits):
        whole, decimal = digits.replace(".", ""), digits.replace(".", ",")
        raise BadValueError(
            f"{quoted(given)} ist mehrdeutig: Der Punkt kann Tausender oder Dezimalen trennen.",
            f'Schreiben Sie {sign}{whole} oder "{sign}{decimal}".',
            "zahl-mehrdeutig",
        )
    if digits.isascii() and _GERMAN.fullmatch(digits):
        return Decimal(sign + digits.replace(".", "").replace(",", "."))
    if digits.isascii() and _PLAIN.fullmatch(digits):
        return Decimal(sign + digits)
    raise _build_number_error(given, units)


def _build_number_error(given: object, units: tuple[str, ...]) -> BadValueError:
    unit = f" in {units[0]}" if units and units[0] else ""
    return BadValueError(
        f"{quoted(given)} ist keine Zahl{unit}.", "Schreiben Sie zum Beispiel 18 oder 14,5."
    )
