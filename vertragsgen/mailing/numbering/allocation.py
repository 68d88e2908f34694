"""Gives each row its Vertragsnummer, before any row is built."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from vertragsgen.engine.project.mailing_settings import MailingSettings
from vertragsgen.findings import Finding, Level
from vertragsgen.german.text import a_few
from vertragsgen.mailing.numbering.identity import (
    Identity,
    Marks,
    are_strangers,
    but_one,
    is_correction,
)
from vertragsgen.mailing.numbering.register import REGISTER, Holder, Register, number_key

_LINES_NAMED = 12


@dataclass(slots=True)
class Claim:
    """A row's claim to a number."""

    line: int
    number: str | None
    identity: Identity | None = None
    """None without a pattern, and where the row cannot be told from others."""
    year: int | None = None
    findings: tuple[Finding, ...] = ()

    def note(self, rule: str, text: str, mend: str, level: Level = "fehler") -> None:
        self.findings += (Finding(rule, text, mend, level, "vertragsnummer"),)


class _Open(NamedTuple):
    claim: Claim
    identity: Identity
    marks: Marks


class Numbering:
    """Gives out the numbers of one list. A number that is in doubt is not given again."""

    def __init__(self, register: Register, table: str, claims: list[Claim]) -> None:
        self._register, self._table = register, table
        self._rows = [_Open(c, c.identity, c.identity.marks) for c in claims if c.identity]
        self._listed = Counter(number_key(claim.number) for claim in claims if claim.number)
        self._free = {key: holder.identity.marks for key, holder in register.holders.items()}
        self._latest = {marks: key for key, marks in self._free.items()}

    def recall(self) -> None:
        """Finds the rows that have had a number before."""
        numbered = [(row, row.claim.number) for row in self._rows if row.claim.number]
        for row in self._waiting():
            if row.marks in self._latest:
                self._give(row, self._register.holders[self._latest[row.marks]].number)
        for row, number in numbered:
            self._confirm(row, number)
        self._recall_corrected(self._waiting())

    def give_new(self, settings: MailingSettings, in_folder: Container[str]) -> None:
        """`in_folder` are the numbers in the output folder, whatever the register says."""
        assert settings.nummernmuster
        given: dict[Marks, str] = {}

        def is_taken(number: str) -> bool:
            return (key := number_key(number)) in self._listed or key in in_folder

        for row in self._waiting():
            pattern, year = settings.nummernmuster, row.claim.year
            if pattern.has_year and not year:
                continue
            if row.marks not in given:
                pattern = pattern.in_year(year) if year else pattern
                first = settings.erste_nummer
                given[row.marks] = self._register.next_number(pattern, first, is_taken)
            self._give(row, given[row.marks])

    def _waiting(self) -> list[_Open]:
        return [row for row in self._rows if not (row.claim.number or row.claim.findings)]

    def _confirm(self, row: _Open, number: str) -> None:
        key = number_key(number)
        holder = self._register.holders.get(key)
        is_anothers = holder and (
            not holder.identity.name or are_strangers(holder.identity.marks, row.marks)
        )
        if holder and holder.table and is_anothers:
            text = f"„{number}“ ist schon vergeben, an {holder.identity}."
            mend = f"Leeren Sie die Zelle, oder streichen Sie die Nummer in {REGISTER}."
            row.claim.note("nummer-vergeben", text, mend)
            row.claim.number = None
        elif self._listed[key] > 1:
            # One of the rows was copied from another, and none tells whose number it is.
            self._free.pop(key, None)
        elif not holder or key in self._free:
            # A number that a list brought along stays the list's affair; it is only kept free.
            # Once two customers have borne it, it is recalled for neither.
            identity = Identity() if is_anothers else row.identity
            self._enter(Holder(number, identity, holder.table if holder else ""), row.marks)

    def _recall_corrected(self, rows: list[_Open]) -> None:
        near: defaultdict[object, list[str]] = defaultdict(list)
        for key, marks in self._free.items() if rows else ():
            if self._register.holders[key].table == self._table:
                for rest in but_one(marks):
                    near[rest].append(key)
        candidates = [
            [
                key
                for rest in but_one(row.marks)
                for key in near.get(rest, ())
                if is_correction(self._free[key], row.marks)
            ]
            for row in rows
        ]
        suitors = Counter(key for keys in candidates for key in keys)
        for row, keys in zip(rows, candidates, strict=True):
            if len(keys) == 1 and suitors[keys[0]] == 1:
                holder = self._register.holders[keys[0]]
                text = f"Die Zeile gilt als Berichtigung von {holder.identity}."
                mend = f"Sie behält „{holder.number}“; ein anderer Vertrag braucht eine eigene."
                row.claim.note("nummer-behalten", text, mend, "warnung")
                self._give(row, holder.number)

    def _give(self, row: _Open, number: str) -> None:
        row.claim.number = number
        self._enter(Holder(number, row.identity, self._table), row.marks)

    def _enter(self, holder: Holder, marks: Marks) -> None:
        key = number_key(holder.number)
        self._free.pop(key, None)
        # Of several numbers that a row has borne, the register's last is the one to recall.
        has_another = bool(holder.identity.name) and self._latest.get(marks, key) != key
        self._register.enter(holder, last=has_another)
        if has_another:
            self._latest[marks] = key


def refuse_duplicates(claims: Iterable[Claim], listed: Container[int]) -> None:
    """Each of the rows is refused, as any of them may be the wrong one.

    `listed` are the lines whose number stands in the list.
    """
    by_key: defaultdict[str, list[Claim]] = defaultdict(list)
    for claim in claims:
        if claim.number:
            by_key[number_key(claim.number)].append(claim)
    for rivals in (rivals for rivals in by_key.values() if len(rivals) > 1):
        for claim in rivals:
            others = [rival for rival in rivals[:_LINES_NAMED] if rival is not claim]
            lines = a_few((str(other.line) for other in others), _LINES_NAMED)
            where = f"Zeile {lines}{' usw' * (len(rivals) > _LINES_NAMED)}"
            mend = "Geben Sie jeder Zeile eine eigene Nummer, oder löschen Sie die doppelte."
            if claim.line not in listed and others[0].line not in listed:
                text = f"Derselbe Kunde steht mit demselben Objekt auch in {where}."
                mend = "Löschen Sie die doppelte Zeile, oder ergänzen Sie „objekt.bezeichnung“."
            elif others[0].number == claim.number:
                text = f"„{claim.number}“ steht auch in {where}."
            else:
                text = f"„{claim.number}“ ergibt denselben Dateinamen wie die Nummer in {where}."
            claim.note("nummer-doppelt", text, mend)
