"""Decides from a file's other values how to read ambiguous numbers and dates, such as 1.500."""

import re
from dataclasses import dataclass, field
from datetime import date

from msgspec import Struct

from vertragsgen.findings import Finding, Level
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.tables.cells import Cell

NUMBER_CELL = re.compile(
    r"(€|EUR)? ?([-−+]? ?\d(?:[\d.,'’]|\s(?=\d))*(?:(?<=,)[-–]{1,2})?)\s*(.*)", re.S
)
"""A number in three groups: a leading currency, the digits, and what follows them."""
SLASHED_DATE = re.compile(r"(\d\d?)[/-](\d\d?)[/-](\d{4})|(\d\d?)/(\d\d?)/(\d\d)")
TIME_OF_DAY = re.compile(r"[ T,]{1,3}\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[AP]M)?$")

_AMBIGUOUS_NUMBER = re.compile(r"[-−+]? ?[1-9]\d{0,2}[.,]\d{3}")
_STYLES = {
    "deutsch": re.compile(r"[-−+]? ?(?:[\d\s'’]+,[\d–-]+|[1-9]\d{0,2}(?:\.\d{3})+(?:,[\d–-]+)?)"),
    "englisch": re.compile(r"[-−+]? ?(?:[\d\s'’]+\.\d+|[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?)"),
}


class _CellExample(Struct, frozen=True):
    text: str
    line: int


@dataclass(slots=True)
class _NotationChoice:
    """A choice between two notations, made by a setting or else by the values in the file."""

    setting: str
    choices: tuple[str, str]
    configured: str | None
    evidence: dict[str, _CellExample] = field(default_factory=dict)

    @property
    def decision(self) -> str | None:
        return self.configured or (next(iter(self.evidence)) if len(self.evidence) == 1 else None)

    def require_decision(self, text: str, rule: str, readings: str) -> str:
        if self.decision:
            return self.decision
        mixed = " Die Datei mischt beide Schreibweisen." if self.evidence else ""
        raise self.ambiguity_error(text, rule, f"{readings}.{mixed}")

    def ambiguity_error(self, text: str, rule: str, readings: str) -> BadValueError:
        first, second = self.choices
        mend = f"Setzen Sie „liste.{self.setting}“ in vertragsgen.yaml auf {first} oder {second}."
        return BadValueError(f"{quoted(text)} ist mehrdeutig: {readings}", mend, rule)

    def report(self, example: _CellExample | None) -> list[Finding]:
        """Report how values like `example` are read. A notation unusual in Germany is a warning."""
        if self.configured or not self.decision or not example:
            return []
        proof = self.evidence[self.decision]
        text = (
            f"Werte wie {quoted(example.text)} werden als „{self.decision}“ gelesen, "
            f"weil in Zeile {proof.line} {quoted(proof.text)} steht."
        )
        mend = f"Mit „liste.{self.setting}“ legen Sie das selbst fest."
        level: Level = "hinweis" if self.decision == self.choices[0] else "warnung"
        return [Finding(self.setting, text, mend, level, line=example.line)]


class NotationDetector:
    """A file's number and date notation. It must observe all such cells before any is read."""

    def __init__(self, number_style: str | None, date_order: str | None) -> None:
        self._numbers = _NotationChoice("zahlenformat", ("deutsch", "englisch"), number_style)
        self._dates = _NotationChoice("datumsformat", ("tag/monat", "monat/tag"), date_order)
        self._ambiguous_date: _CellExample | None = None
        self._has_day_above_12 = False
        self._fields_with_evidence: set[str] = set()
        self._ambiguous_numbers: dict[tuple[str, str, bool], tuple[str, _CellExample]] = {}

    def report(self) -> list[Finding]:
        # A number that is refused as ambiguous is no example of how numbers are read.
        read = (
            example
            for (field, _, _), (figure, example) in self._ambiguous_numbers.items()
            if not self._lacks_evidence(figure, field)
        )
        return self._numbers.report(next(read, None)) + self._dates.report(self._ambiguous_date)

    def observe_number(self, field: str, cell: Cell, line: int) -> None:
        if isinstance(cell, str) and (found := NUMBER_CELL.fullmatch(cell)):
            if _AMBIGUOUS_NUMBER.fullmatch(found[2]):
                kind = (field, found[2][-4], _looks_whole(found[2]))
                self._ambiguous_numbers.setdefault(kind, (found[2], _CellExample(cell, line)))
            elif not re.match(r"[eE][+-]?\d", found[3]):
                for style, pattern in _STYLES.items():
                    if pattern.fullmatch(found[2]):
                        self._numbers.evidence.setdefault(style, _CellExample(cell, line))
                        self._fields_with_evidence.add(field)

    def observe_date(self, cell: Cell, line: int) -> None:
        if isinstance(cell, date):
            self._has_day_above_12 |= cell.day > 12
        elif isinstance(cell, str) and (found := SLASHED_DATE.fullmatch(TIME_OF_DAY.sub("", cell))):
            first, second, _ = map(int, filter(None, found.groups()))
            if min(first, second) <= 12 < max(first, second) <= 31:
                order = self._dates.choices[second > 12]
                self._dates.evidence.setdefault(order, _CellExample(cell, line))
            elif first != second:
                self._ambiguous_date = self._ambiguous_date or _CellExample(cell, line)

    def normalize_number(self, figure: str, field: str) -> str:
        """Rewrite a number with an unambiguous decimal comma, or refuse it."""
        if _AMBIGUOUS_NUMBER.fullmatch(figure):
            whole, fraction = re.sub("[.,]", "", figure), figure.replace(".", ",")
            readings = f"{whole} oder {fraction.rstrip('0').rstrip(',')}"
            style = self._numbers.require_decision(figure, "zahl-mehrdeutig", readings)
            if ("," in figure) != (style == "deutsch"):
                return whole
            if self._lacks_evidence(figure, field):
                raise self._numbers.ambiguity_error(figure, "zahl-mehrdeutig", f"{readings}.")
            return fraction
        if _STYLES["englisch"].fullmatch(figure):
            return figure.replace(",", "").replace(".", ",")
        return figure

    def _lacks_evidence(self, figure: str, field: str) -> bool:
        """Tell whether a fraction lacks evidence in its own column.

        Other columns prove nothing, because one person may type both 14.5 m and 24.000 kWh.
        """
        is_fraction = ("," in figure) == (self._numbers.decision == "deutsch")
        has_evidence = self._numbers.configured or field in self._fields_with_evidence
        return is_fraction and _looks_whole(figure) and not has_evidence

    def order_day_and_month(self, text: str, first: int, second: int) -> tuple[int, int]:
        if max(first, second) > 12 or first == second:
            order = self._dates.configured or self._dates.choices[second > 12]
        else:
            readings = "Tag oder Monat kann zuerst stehen"
            order = self._dates.require_decision(text, "datum-mehrdeutig", readings)
        return (first, second) if order == "tag/monat" else (second, first)

    def may_be_swapped(self, day: date) -> bool:
        """Tell whether a spreadsheet may have swapped day and month in a date cell.

        When it opens foreign dates, it swaps those it can and leaves the rest as text.
        """
        all_texts_are_clear = bool(self._dates.evidence) and not self._ambiguous_date
        return all_texts_are_clear and not self._has_day_above_12 and day.day != day.month


def _looks_whole(figure: str) -> bool:
    return figure.endswith("000" if "," in figure else "0")
