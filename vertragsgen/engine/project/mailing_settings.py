"""The `serie` group of the project file."""

import re
from decimal import Decimal
from typing import Annotated, Literal

from msgspec import Struct
from pydantic import Field, PlainValidator, WithJsonSchema

from vertragsgen import limits
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.inputs.fields import TEXT_SCHEMA, YesNo, number, read_text, whole_number
from vertragsgen.inputs.validation import Model
from vertragsgen.limits import CONTRACT_NUMBER_LENGTH

_COUNTER, _YEAR = re.compile(r"\{nr(?::0?([1-9])d?)?\}"), "{jahr}"
_MOST_DIGITS = 9

PostageClass = Literal[
    "standardbrief",
    "kompaktbrief",
    "grossbrief",
    "maxibrief",
    "paket",
    "standardbrief_ausland",
    "kompaktbrief_ausland",
    "grossbrief_ausland",
    "maxibrief_ausland",
    "paket_ausland",
]


class NumberPattern(Struct, frozen=True):
    """A pattern such as `WLV-{jahr}-{nr:4}`: a counter, with text before and after it."""

    before: str
    digits: int
    after: str

    @property
    def has_year(self) -> bool:
        return _YEAR in self.before + self.after

    def in_year(self, year: int) -> "NumberPattern":
        before, after = (text.replace(_YEAR, str(year)) for text in (self.before, self.after))
        return NumberPattern(before, self.digits, after)

    def number(self, count: int) -> str:
        return f"{self.before}{count:0{self.digits}}{self.after}"

    def __str__(self) -> str:
        return f"{self.before}{{nr}}{self.after}"


def _read_pattern(given: object) -> NumberPattern:
    text = read_text(given)
    parts = _COUNTER.split(text)
    if len(parts) != 3 or re.search("[{}]", (parts[0] + parts[2]).replace(_YEAR, "")):
        mend = 'Es braucht einmal {nr} oder {nr:4} und kann {jahr} enthalten: "W-{jahr}-{nr:4}".'
        raise BadValueError(f"{quoted(text)} ist kein Nummernmuster.", mend)
    if len(parts[0] + parts[2]) + _MOST_DIGITS > CONTRACT_NUMBER_LENGTH:
        raise BadValueError("Das Nummernmuster ist zu lang.", "Kürzen Sie es.")
    return NumberPattern(parts[0], int(parts[1] or 1), parts[2])


class MailingSettings(Model):
    nummernmuster: (
        Annotated[NumberPattern, PlainValidator(_read_pattern), WithJsonSchema(TEXT_SCHEMA)] | None
    ) = Field(default=None, description="Vertragsnummern für Zeilen, die keine haben")
    erste_nummer: Annotated[int, whole_number(most=10**_MOST_DIGITS - 1)] = Field(
        default=1, description="Wo das Muster zu zählen beginnt"
    )
    exemplare: Annotated[int, whole_number(least=1, most=9)] = Field(
        default=2, description="Wie oft der Vertrag im Umschlag liegt"
    )
    duplex: YesNo = Field(default=True, description="Ob beidseitig gedruckt wird")
    seiten_je_datei: Annotated[int, whole_number(least=1, most=limits.VOLUME_PAGES)] = Field(
        default=1000, description="Höchste Seitenzahl einer Druckdatei"
    )
    porto: dict[PostageClass, Annotated[Decimal, number("€", "EUR", least=0)]] = Field(
        default_factory=dict, description="Das Porto je Sendungsart in Euro"
    )
