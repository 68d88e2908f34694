"""Field types for the input models. Each reads what people write, with German errors."""

import re
from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from enum import Enum
from typing import Annotated, Any

from msgspec import Struct
from pydantic import PlainValidator, WithJsonSchema

from vertragsgen import limits
from vertragsgen.findings import suggest
from vertragsgen.german.dates import DayOfYear, parse_date, parse_day_of_year
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.german.numbers import append_unit, format_number, parse_number
from vertragsgen.german.periods import Period, parse_period
from vertragsgen.german.text import clean_text

_YES = frozenset({"ja", "j", "true", "wahr", "yes", "x", "1"})
_NO = frozenset({"nein", "n", "false", "falsch", "no", "-", "0"})
# UTF-8 that was read as Windows-1252: accents, Polish and Turkish letters, signs, punctuation.
_GARBLED = re.compile(
    "\N{REPLACEMENT CHARACTER}|Ã[¡-ª¬-º¼-¿Ÿ„–œ‡‰˜]|[ÄÅ][‚„Ÿž›™‡¡°±º¼¾]|Â[§°²³·\xa0]|â€|â‚¬"
)
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ß": "ss", " ": "_", "-": "_"})

NUMBER_SCHEMA: dict[str, Any] = {"type": ["number", "string"]}
TEXT_SCHEMA: dict[str, Any] = {"type": "string"}
YES_NO_SCHEMA: dict[str, Any] = {"enum": [True, False, "ja", "nein"]}


def read_text(given: object, keep_lines: bool = False) -> str:
    if isinstance(given, Enum):
        given = given.value
    is_number = isinstance(given, int | Decimal) and not isinstance(given, bool)
    if not isinstance(given, str) and not is_number:
        mend = 'Geben Sie einen Text an, im Zweifel in Anführungszeichen: "…".'
        raise BadValueError(f"{quoted(given)} ist kein Text.", mend)
    written = given if isinstance(given, str) else str(Decimal(given))  # type: ignore[arg-type]
    if len(written) > limits.TEXT_LENGTH:
        mend = f"Kürzen Sie ihn auf {limits.TEXT_LENGTH} Zeichen."
        raise BadValueError("Der Text ist zu lang.", mend, "grenze")
    text = clean_text(written, keep_lines)
    if _GARBLED.search(text):
        mend = "Berichtigen Sie die Umlaute, und speichern Sie die Quelle als UTF-8."
        raise BadValueError(f"{quoted(text)} enthält verstümmelte Zeichen.", mend, "zeichensatz")
    if not text:
        raise BadValueError("Der Text ist leer.", "Tragen Sie einen Wert ein.", "feld-fehlt")
    return text


def read_long_text(given: object) -> str:
    return read_text(given, keep_lines=True)


def read_yes_no(given: object) -> bool:
    word = str(given).strip().lower() if isinstance(given, str | bool | Decimal | int) else ""
    if word not in _YES | _NO:
        raise BadValueError(
            f"{quoted(given)} ist weder ja noch nein.", "Schreiben Sie ja oder nein."
        )
    return word in _YES


def read_choice(given: object, choices: Iterable[str]) -> str:
    """Read one of `choices`, in any letter case and with umlauts written either way."""
    by_spelling = {_spelling(choice): choice for choice in choices}
    word = read_text(given)
    if _spelling(word) not in by_spelling:
        mend = suggest(word, by_spelling.values())
        raise BadValueError(f"{quoted(word)} steht nicht zur Wahl.", mend, "wert-unbekannt")
    return by_spelling[_spelling(word)]


def _spelling(word: str) -> str:
    return word.lower().translate(_UMLAUTS)


class NumberReader(Struct, frozen=True):
    """A function that reads a number within bounds. The first of `units` is the number's own."""

    units: tuple[str, ...]
    least: Decimal | int | None = None
    above: Decimal | int | None = None
    most: Decimal | int | None = None
    whole: bool = False

    def __call__(self, given: object) -> Decimal:
        value = parse_number(given, self.units)
        if self.whole and value != value.to_integral_value():
            raise BadValueError(f"{quoted(given)} ist keine ganze Zahl.", "Runden Sie den Wert.")
        if self.least is not None and value < self.least:
            raise self._out_of_range(given, "mindestens", self.least)
        if self.above is not None and value <= self.above:
            raise self._out_of_range(given, "mehr als", self.above)
        if self.most is not None and value > self.most:
            raise self._out_of_range(given, "höchstens", self.most)
        return Decimal(int(value)) if self.whole else value

    def _out_of_range(self, given: object, demand: str, bound: Decimal | int) -> BadValueError:
        shown = append_unit(format_number(bound), self.units[0] if self.units else "")
        mend = f"Geben Sie {demand} {shown} an."
        return BadValueError(f"{quoted(given)} liegt außerhalb des Erlaubten.", mend)


class _IntegerReader(NumberReader, frozen=True):
    def __call__(self, given: object) -> Any:
        return int(super().__call__(given))


def number_reader(*units: str, **bounds: Any) -> NumberReader:
    return NumberReader(units, **bounds)


def number(*units: str, **bounds: Any) -> PlainValidator:
    """Make the validator for `Annotated[Decimal, number("kW", above=0)]`."""
    return PlainValidator(NumberReader(units, **bounds), json_schema_input_type=float | str)


def whole_number(*units: str, least: int = 0, most: int | None = None) -> PlainValidator:
    """Make the validator for `Annotated[int, whole_number(least=1)]`."""
    read = _IntegerReader(units, least, most=most, whole=True)
    return PlainValidator(read, json_schema_input_type=int | str)


def listed(given: object) -> object:
    """Wrap a single value in a list, as one value may stand where a list is expected."""
    return given if isinstance(given, list | tuple) else [given]


Text = Annotated[str, PlainValidator(read_text), WithJsonSchema(TEXT_SCHEMA)]
LongText = Annotated[str, PlainValidator(read_long_text), WithJsonSchema(TEXT_SCHEMA)]
YesNo = Annotated[bool, PlainValidator(read_yes_no), WithJsonSchema(YES_NO_SCHEMA)]
Number = Annotated[Decimal, number()]
Date = Annotated[date, PlainValidator(parse_date), WithJsonSchema(TEXT_SCHEMA)]
Day = Annotated[DayOfYear, PlainValidator(parse_day_of_year), WithJsonSchema(TEXT_SCHEMA)]
Frist = Annotated[Period, PlainValidator(parse_period), WithJsonSchema(TEXT_SCHEMA)]
