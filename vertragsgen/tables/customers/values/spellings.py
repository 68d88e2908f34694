"""Numbers and dates that read two ways, and the evidence in a file that decides between them."""

import re
from dataclasses import dataclass, field, replace
from datetime import date
from typing import NamedTuple

from vertragsgen.findings import Finding, Level
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.tables.cells import Cell

FIGURE = re.compile(
    r"(€|EUR)? ?([-−+]? ?\d(?:[\d.,'’]|\s(?=\d))*(?:(?<=,)[-–]{1,2})?)\s*(.*)", re.S
)
"""A currency before, the figure, and what follows it."""
SLASHED = re.compile(r"(\d\d?)[/-](\d\d?)[/-](\d{4})|(\d\d?)/(\d\d?)/(\d\d)")
TIME_OF_DAY = re.compile(r"[ T,]{1,3}\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[AP]M)?$")

_TWO_WAYS = re.compile(r"[-−+]? ?[1-9]\d{0,2}[.,]\d{3}")
_STYLES = {
    "deutsch": re.compile(r"[-−+]? ?(?:[\d\s'’]+,[\d–-]+|[1-9]\d{0,2}(?:\.\d{3})+(?:,[\d–-]+)?)"),
    "englisch": re.compile(r"[-−+]? ?(?:[\d\s'’]+\.\d+|[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?)"),
}


class Example(NamedTuple):
    text: str
    line: int


@dataclass(slots=True)
class Question:
    """One thing that a file's values, or else a setting, must decide."""

    setting: str
    choices: tuple[str, str]
    chosen: str | None
    evidence: dict[str, Example] = field(default_factory=dict)
    open_case: Example | None = None

    @property
    def answer(self) -> str | None:
        return self.chosen or (next(iter(self.evidence)) if len(self.evidence) == 1 else None)

    def require(self, text: str, rule: str, readings: str) -> str:
        if self.answer:
            return self.answer
        mixed = " Die Datei mischt beide Schreibweisen." if self.evidence else ""
        raise self.doubt(text, rule, f"{readings}.{mixed}")

    def doubt(self, text: str, rule: str, readings: str) -> BadValueError:
        first, second = self.choices
        mend = f"Setzen Sie „liste.{self.setting}“ in vertragsgen.yaml auf {first} oder {second}."
        return BadValueError(f"{quoted(text)} ist mehrdeutig: {readings}", mend, rule)

    def findings(self) -> list[Finding]:
        """Says how doubtful values were read. What is unusual in Germany is a warning."""
        if self.chosen or not self.answer or not self.open_case:
            return []
        proof = self.evidence[self.answer]
        text = (
            f"Werte wie {quoted(self.open_case.text)} werden als „{self.answer}“ gelesen, "
            f"weil in Zeile {proof.line} {quoted(proof.text)} steht."
        )
        mend = f"Mit „liste.{self.setting}“ legen Sie das selbst fest."
        level: Level = "hinweis" if self.answer == self.choices[0] else "warnung"
        return [Finding(self.setting, text, mend, level, line=self.open_case.line)]


class Spellings:
    """Sees all number and date cells of a file before the first is read."""

    def __init__(self, number_style: str | None, date_order: str | None) -> None:
        self._numbers = Question("zahlenformat", ("deutsch", "englisch"), number_style)
        self._dates = Question("datumsformat", ("tag/monat", "monat/tag"), date_order)
        self._has_late_day = False
        self._fields_with_evidence: set[str] = set()
        self._open_numbers: dict[tuple[str, str, bool], tuple[str, Example]] = {}

    def findings(self) -> list[Finding]:
        # A number that is refused as ambiguous is no example of how numbers are read.
        read = (
            example
            for (field, _, _), (figure, example) in self._open_numbers.items()
            if not self._stays_open(figure, field)
        )
        return (
            replace(self._numbers, open_case=next(read, None)).findings() + self._dates.findings()
        )

    def see_number(self, field: str, cell: Cell, line: int) -> None:
        if isinstance(cell, str) and (found := FIGURE.fullmatch(cell)):
            if _TWO_WAYS.fullmatch(found[2]):
                kind = (field, found[2][-4], _looks_whole(found[2]))
                self._open_numbers.setdefault(kind, (found[2], Example(cell, line)))
            elif not re.match(r"[eE][+-]?\d", found[3]):
                for style, shape in _STYLES.items():
                    if shape.fullmatch(found[2]):
                        self._numbers.evidence.setdefault(style, Example(cell, line))
                        self._fields_with_evidence.add(field)

    def see_date(self, cell: Cell, line: int) -> None:
        if isinstance(cell, date):
            self._has_late_day |= cell.day > 12
        elif isinstance(cell, str) and (found := SLASHED.fullmatch(TIME_OF_DAY.sub("", cell))):
            first, second, _ = map(int, filter(None, found.groups()))
            if min(first, second) <= 12 < max(first, second) <= 31:
                order = self._dates.choices[second > 12]
                self._dates.evidence.setdefault(order, Example(cell, line))
            elif first != second:
                self._dates.open_case = self._dates.open_case or Example(cell, line)

    def with_comma(self, figure: str, field: str) -> str:
        """`figure` in a spelling that reads only one way."""
        if _TWO_WAYS.fullmatch(figure):
            whole, fraction = re.sub("[.,]", "", figure), figure.replace(".", ",")
            readings = f"{whole} oder {fraction.rstrip('0').rstrip(',')}"
            style = self._numbers.require(figure, "zahl-mehrdeutig", readings)
            if ("," in figure) != (style == "deutsch"):
                return whole
            if self._stays_open(figure, field):
                raise self._numbers.doubt(figure, "zahl-mehrdeutig", f"{readings}.")
            return fraction
        if _STYLES["englisch"].fullmatch(figure):
            return figure.replace(",", "").replace(".", ",")
        return figure

    def _stays_open(self, figure: str, field: str) -> bool:
        """One hand types 14.5 m and 24.000 kWh, so another column cannot vouch for a fraction."""
        is_fraction = ("," in figure) == (self._numbers.answer == "deutsch")
        is_vouched_for = self._numbers.chosen or field in self._fields_with_evidence
        return is_fraction and _looks_whole(figure) and not is_vouched_for

    def day_and_month(self, text: str, first: int, second: int) -> tuple[int, int]:
        if max(first, second) > 12 or first == second:
            order = self._dates.chosen or self._dates.choices[second > 12]
        else:
            readings = "Tag oder Monat kann zuerst stehen"
            order = self._dates.require(text, "datum-mehrdeutig", readings)
        return (first, second) if order == "tag/monat" else (second, first)

    def may_be_swapped(self, day: date) -> bool:
        """A spreadsheet that opens foreign dates swaps those it can and leaves the rest text."""
        all_text_is_late = bool(self._dates.evidence) and not self._dates.open_case
        return all_text_is_late and not self._has_late_day and day.day != day.month


def _looks_whole(figure: str) -> bool:
    return figure.endswith("000" if "," in figure else "0")
