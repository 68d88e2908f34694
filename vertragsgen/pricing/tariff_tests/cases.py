"""Test cases beside a tariff: an order, perhaps a day, and the amounts that must come out."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

from msgspec import Struct
from pydantic import Field

from vertragsgen.findings import Finding, VertragsgenError, raise_on_errors, suggest
from vertragsgen.german.dates import format_short_date, parse_date
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.german.numbers import format_number, parse_number
from vertragsgen.inputs.fields import Date, Text, read_yes_no
from vertragsgen.inputs.format_version import FormatVersion
from vertragsgen.inputs.layers import deep_merge
from vertragsgen.inputs.source import Source
from vertragsgen.inputs.validation import Model, bad_value, validate
from vertragsgen.inputs.yaml_reader import load_source
from vertragsgen.limits import TARIFF_TESTS
from vertragsgen.pricing.serialization import OPTIONAL_KEYS
from vertragsgen.pricing.tariff_tests.assumed_indices import IndexValues

FILE_NAME = "tariftests.yaml"
_RULE = "tariftest"
_ABSENT = ("entfällt", "entfaellt")


class _TestCaseEntry(Model):
    name: Text = Field(description="Was der Fall prüft")
    auftrag: dict[str, Any] = Field(default_factory=dict)
    am: Date | None = None
    indexwerte: dict[Text, IndexValues] = Field(default_factory=dict)
    erwartet: dict[str, Any] = Field(default_factory=dict)
    abgelehnt: Text | None = None


class _TestCaseFile(Model):
    format: FormatVersion = Field(description="Die Zeile „format: 1“")
    auftrag: dict[str, Any] = Field(default_factory=dict)
    indexwerte: dict[Text, IndexValues] = Field(default_factory=dict)
    faelle: tuple[_TestCaseEntry, ...] = Field(
        min_length=1, max_length=TARIFF_TESTS, description="Die Fälle"
    )


class TariffCase(Struct, frozen=True):
    """An order with the values, or the refusal, that a tariff must give for it."""

    name: str
    order: Source
    """The case's order fields, laid over those that all cases share."""
    on: date | None
    index_values: Mapping[str, IndexValues]
    """Values that replace the project's series, so that a new download changes no case."""
    expected: Mapping[str, object]
    """The expected values as written, by dotted path."""
    refused: str | None
    """The field that an expected refusal names, or its rule."""
    file: Source
    field: str

    def run(
        self, prices: Callable[[], Mapping[str, Any]], positions: Collection[str]
    ) -> list[Finding]:
        """Report each unmet expectation. `prices` returns a serialized quote, or raises."""
        try:
            data = prices()
        except VertragsgenError as error:
            return list(self._check_refusal([f for f in error.findings if f.level == "fehler"]))
        if self.refused:
            return [self._make_failure("abgelehnt", "Der Auftrag wird angenommen statt abgelehnt.")]
        found = {**data, **dict.fromkeys(positions), **data["positionen"]}
        faults = (
            (path, _find_mismatch(found, path, value)) for path, value in self.expected.items()
        )
        return [self._make_failure(f"erwartet.{path}", *fault) for path, fault in faults if fault]

    def _check_refusal(self, errors: list[Finding]) -> Iterator[Finding]:
        if not any(self.refused in (error.field, error.rule) for error in errors if self.refused):
            for error in errors:
                place = f" wegen {error.field}" if error.field else ""
                text = f"Der Auftrag wird{place} abgelehnt [{error.rule}]: {error.text}"
                yield self._make_failure(
                    "abgelehnt" if self.refused else "auftrag", text, error.mend
                )

    def _make_failure(self, key: str, text: str, mend: str = "") -> Finding:
        mend = mend or "Berichtigen Sie den Tarif oder die Erwartung."
        finding = Finding(_RULE, f"Fall „{self.name}“: {text}", mend, field=f"{self.field}.{key}")
        return self.file.locate(finding)


def load_cases(path: Path) -> tuple[TariffCase, ...]:
    source = load_source(path)
    file = validate(_TestCaseFile, source)
    cases = tuple(
        TariffCase(
            entry.name,
            replace(
                source, data=deep_merge(file.auftrag, entry.auftrag), prefix=f"{field}.auftrag."
            ),
            entry.am,
            file.indexwerte | entry.indexwerte,
            dict(_flatten(entry.erwartet)),
            entry.abgelehnt,
            source,
            field,
        )
        for number, entry in enumerate(file.faelle, 1)
        for field in [f"faelle.{number}"]
    )
    raise_on_errors(source.locate_all(fault for case in cases for fault in _check_case(case)))
    return cases


def _flatten(group: Mapping[Any, Any], prefix: str = "") -> Iterator[tuple[str, object]]:
    for key, value in group.items():
        if isinstance(value, Mapping) and value:
            yield from _flatten(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value


def _check_case(case: TariffCase) -> Iterator[Finding]:
    if bool(case.expected) == bool(case.refused):
        mend = "Geben Sie entweder „erwartet“ oder „abgelehnt“ an."
        text = "Der Fall sagt nicht eindeutig, was gelten soll."
        yield Finding(_RULE, text, mend, field=case.field)
    for path, value in case.expected.items():
        if not isinstance(value, str | Decimal | int):
            error = BadValueError("Hier fehlt der erwartete Wert.", "Tragen Sie einen Betrag ein.")
            yield bad_value(error, f"{case.field}.erwartet.{path}")


def _find_mismatch(data: Mapping[str, Any], path: str, expected: object) -> tuple[str, str] | None:
    """Return a message and a mend if the value at `path` is not the expected one."""
    found: Any = data
    for depth, step in enumerate(path.split(".")):
        known = found if isinstance(found, Mapping) else {}
        if isinstance(found, list):
            known = {str(number): entry for number, entry in enumerate(found, 1)}
        may_be_absent = step in known or (depth and (step in OPTIONAL_KEYS or step.isdecimal()))
        if (found := known.get(step)) is None:
            # A misspelt name is absent too, and must not pass for that reason.
            if expected in _ABSENT and may_be_absent:
                return None
            names = [name for name, value in known.items() if value is not None]
            return f"{quoted(path)} gibt es bei diesem Auftrag nicht.", suggest(step, names)
    if expected in _ABSENT:
        return f"{quoted(path)} sollte entfallen, fällt aber an.", ""
    if isinstance(found, Mapping | list):
        return f"{quoted(path)} ist kein einzelner Wert.", f"Schreiben Sie etwa {path}.netto."
    try:
        wanted = _read_like(found, expected)
    except BadValueError as error:
        return error.text, error.mend
    text = f"{path} ist {_format_value(found)} statt {_format_value(wanted)}."
    return None if wanted == found else (text, "")


def _read_like(found: object, expected: object) -> object:
    if isinstance(found, bool):
        return read_yes_no(expected)
    if isinstance(found, date):
        return parse_date(expected)
    if isinstance(found, Decimal | int):
        return parse_number(expected, ("€", "%", "ct/kWh"))
    return str(expected)


def _format_value(value: object) -> str:
    if isinstance(value, bool):
        return "ja" if value else "nein"
    if isinstance(value, date):
        return format_short_date(value)
    return format_number(value) if isinstance(value, Decimal | int) else quoted(value)
