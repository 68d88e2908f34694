"""Blanks as clauses declare them, and reading an order's value for one."""

from collections.abc import Mapping
from typing import Any, Literal, Self

from pydantic import Field, model_validator

from vertragsgen import limits
from vertragsgen.clause_library.options import DeclaredName, Labels, read_value_or_label
from vertragsgen.expressions.conditions import ConditionField
from vertragsgen.findings import Finding, suggest
from vertragsgen.german.dates import parse_date, parse_day_of_year
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.german.numbers import count_places, trim_zeros
from vertragsgen.german.periods import parse_period
from vertragsgen.inputs.fields import Number, Text, YesNo, number_reader, read_text
from vertragsgen.inputs.order import UNITS
from vertragsgen.inputs.source import is_absent
from vertragsgen.inputs.validation import Model, bad_value, unknown_field

BlankType = Literal[
    "text",
    "zahl",
    "ganzzahl",
    "betrag",
    "prozent",
    "datum",
    "tag",
    "frist",
    "auswahl",
    "liste",
    "tabelle",
    "datei",
]
NUMERIC_TYPES = ("zahl", "ganzzahl", "betrag", "prozent")

_TYPES_BY_CHECK = {
    "zahlungsfrist": ("frist",),
    "vertragsstrafe_faktor": ("zahl", "ganzzahl"),
    "verteilungskosten": ("betrag",),
    "grundbuch": ("tabelle", "text"),
}
IMPLIED_UNITS = {"betrag": "€", "prozent": "%"}
_UNIT_SPELLINGS = {
    **{spellings[0]: spellings for spellings in UNITS.values() if spellings[0]},
    "€": ("€", "EUR", "Euro"),
    "%": ("%", "%/Jahr"),
}
_TYPES_BY_KEY = {
    "einheit": ("zahl", "ganzzahl"),
    "min": NUMERIC_TYPES,
    "max": NUMERIC_TYPES,
    "mehrzeilig": ("text",),
}


class BlankSpec(Model):
    """An entry under `angaben`: a typed value that the order fills in."""

    typ: BlankType = "text"
    frage: Text = Field(description="Was in die Lücke gehört")
    hilfe: Text | None = None
    standard: Any = None
    altvorgabe: Any = None
    """A fact about the supplier that projects of release 0.1.0 get unasked, with a warning."""
    optional: YesNo = False
    einheit: Text | None = None
    min: Number | None = None
    max: Number | None = None
    mehrzeilig: YesNo = False
    eine_von: Labels | None = None
    spalten: dict[DeclaredName, "BlankSpec"] = Field(default_factory=dict)
    nur_wenn: ConditionField | None = None
    pruefung: (
        Literal["zahlungsfrist", "vertragsstrafe_faktor", "verteilungskosten", "grundbuch"] | None
    ) = None

    @model_validator(mode="after")
    def _check_keys(self) -> Self:
        for typ, key in (("auswahl", "eine_von"), ("tabelle", "spalten")):
            if (self.typ == typ) != bool(getattr(self, key)):
                text = f"„typ: {typ}“ und „{key}“ gehören zusammen."
                raise BadValueError(text, "Geben Sie beides an oder keines.")
        for key, types in _TYPES_BY_KEY.items():
            value = getattr(self, key)
            has_effect = value is not False and value not in (None, IMPLIED_UNITS.get(self.typ))
            if has_effect and self.typ not in types:
                text = f"„{key}“ bliebe bei „typ: {self.typ}“ unbeachtet."
                raise BadValueError(text, f"Entfernen Sie es, oder wählen Sie „typ: {types[0]}“.")
        if any(column.typ in ("liste", "tabelle", "datei") for column in self.spalten.values()):
            text = "Eine Spalte kann keine Liste, Tabelle oder Datei sein."
            raise BadValueError(text, "Wählen Sie einen einfachen Typ.")
        if self.min is not None and self.max is not None and self.min > self.max:
            raise BadValueError("„min“ ist größer als „max“.", "Prüfen Sie beide Grenzen.")
        if self.pruefung == "grundbuch" and self.spalten and "blatt" not in self.spalten:
            text = "Die Prüfung „grundbuch“ braucht eine Spalte „blatt“."
            raise BadValueError(text, "Ergänzen Sie die Spalte.")
        if self.pruefung and self.typ not in _TYPES_BY_CHECK[self.pruefung]:
            text = f"Die Prüfung „{self.pruefung}“ passt nicht zum Typ „{self.typ}“."
            raise BadValueError(text, f"Wählen Sie „typ: {_TYPES_BY_CHECK[self.pruefung][0]}“.")
        return self

    @property
    def unit(self) -> str:
        return self.einheit or IMPLIED_UNITS.get(self.typ, "")

    def read(self, given: object, field: str, findings: list[Finding]) -> Any:
        """Parse an order's value. If it is invalid, append to `findings` and return None."""
        try:
            if self.typ in ("liste", "tabelle"):
                return self._read_rows(given, field, findings)
            return self._read_single(given)
        except BadValueError as error:
            findings.append(bad_value(error, field))
            return None

    def _read_single(self, given: object) -> object:
        if self.typ in NUMERIC_TYPES:
            return self._read_number(given)
        if self.eine_von:
            return read_value_or_label(given, self.eine_von)
        readers = {"datum": parse_date, "tag": parse_day_of_year, "frist": parse_period}
        if self.typ in readers:
            return readers[self.typ](given)
        return read_text(given, keep_lines=self.mehrzeilig)

    def _read_number(self, given: object) -> object:
        # Only a plain number, such as a temperature, may be negative without saying so.
        least = 0 if self.min is None and self.typ != "zahl" else self.min
        units = _UNIT_SPELLINGS.get(self.unit, (self.unit,))
        whole = self.typ == "ganzzahl"
        value = number_reader(*units, least=least, most=self.max, whole=whole)(given)
        if self.typ == "betrag" and count_places(trim_zeros(value)) > 2:
            text = f"{quoted(given)} ist genauer als ein Cent."
            raise BadValueError(text, "Geben Sie höchstens zwei Nachkommastellen an.")
        return value

    def _read_rows(self, given: object, field: str, findings: list[Finding]) -> object:
        if self.typ == "liste" and isinstance(given, str):
            given = [row for row in given.splitlines() if row.strip()]
        rows = given if isinstance(given, list | tuple) else [given]
        if not 0 < len(rows) <= limits.BLANK_ROWS:
            mend = f"Geben Sie 1 bis {limits.BLANK_ROWS} Einträge an."
            raise BadValueError("Die Zahl der Einträge passt nicht.", mend)
        if self.typ == "liste":
            return tuple(map(read_text, rows))
        count_before = len(findings)
        table = [self._read_row(row, f"{field}.{n}", findings) for n, row in enumerate(rows, 1)]
        return tuple(table) if len(findings) == count_before else None

    def _read_row(self, row: object, field: str, findings: list[Finding]) -> dict[str, object]:
        if not isinstance(row, Mapping):
            mend = f"Geben Sie je Zeile diese Felder an: {', '.join(self.spalten)}."
            raise BadValueError(f"{quoted(row)} ist keine Zeile der Tabelle.", mend)
        findings += (
            unknown_field(f"{field}.{name}", suggest(str(name), self.spalten))
            for name in row
            if name not in self.spalten
        )
        cells = {
            name: column.standard if is_absent(row.get(name)) else row[name]
            for name, column in self.spalten.items()
        }
        return {
            name: self.spalten[name].read(cell, f"{field}.{name}", findings)
            for name, cell in cells.items()
            if cell is not None
        }
