"""Gives each row its Vertragsnummer, before any row is built."""

from collections import Counter
from collections.abc import Callable, Container, Iterable
from dataclasses import dataclass

from msgspec import Struct

from vertragsgen.engine.project.mailing_settings import MailingSettings
from vertragsgen.findings import Finding, Level
from vertragsgen.german.text import join_few
from vertragsgen.mailing.numbering.identity import (
    MatchKey,
    RowIdentity,
    are_different_customers,
    is_correction,
    mask_each_field,
)
from vertragsgen.mailing.numbering.register import (
    REGISTER,
    NumberRegister,
    RegisterEntry,
    number_key,
)
from vertragsgen.pricing.grouping import group_by

_MAX_LINES_SHOWN = 12


@dataclass(slots=True)
class RowNumber:
    """The Vertragsnummer of one row while numbers are assigned, with the findings on it."""

    line: int
    number: str | None
    identity: RowIdentity | None = None
    """None if the project has no number pattern, or if the row has no customer name."""
    year: int | None = None
    findings: tuple[Finding, ...] = ()

    def note(self, rule: str, text: str, mend: str, level: Level = "fehler") -> None:
        self.findings += (Finding(rule, text, mend, level, "vertragsnummer"),)


class _KeyedRow(Struct, frozen=True):
    claim: RowNumber
    identity: RowIdentity
    key: MatchKey


class NumberAllocator:
    """The allocator of one list's numbers. A number that is in doubt is not given out again."""

    def __init__(self, register: NumberRegister, table: str, claims: list[RowNumber]) -> None:
        self._register, self._table = register, table
        self._rows = [_KeyedRow(c, c.identity, c.identity.match_key) for c in claims if c.identity]
        self._listed = Counter(number_key(claim.number) for claim in claims if claim.number)
        self._unclaimed = {key: entry.identity.match_key for key, entry in register.entries.items()}
        self._latest = {match_key: key for key, match_key in self._unclaimed.items()}

    def restore_numbers(self) -> None:
        """Give each row the number that it had before, if the register knows it."""
        numbered = [(row, row.claim.number) for row in self._rows if row.claim.number]
        for row in self._find_unnumbered():
            if row.key in self._latest:
                self._assign(row, self._register.entries[self._latest[row.key]].number)
        for row, number in numbered:
            self._check_listed_number(row, number)
        if rows := self._find_unnumbered():
            self._recall_corrected(rows)

    def assign_new_numbers(
        self, settings: MailingSettings, is_in_use: Callable[[str], bool]
    ) -> None:
        """Number the other rows. Skip the numbers in use, even if the register lacks them."""
        assert settings.nummernmuster
        given: dict[MatchKey, str] = {}

        def is_taken(number: str) -> bool:
            return number_key(number) in self._listed or is_in_use(number)

        for row in self._find_unnumbered():
            pattern, year = settings.nummernmuster, row.claim.year
            if pattern.has_year and not year:
                continue
            if row.key not in given:
                pattern = pattern.in_year(year) if year else pattern
                first = settings.erste_nummer
                given[row.key] = self._register.next_number(pattern, first, is_taken)
            self._assign(row, given[row.key])

    def _find_unnumbered(self) -> list[_KeyedRow]:
        return [row for row in self._rows if not (row.claim.number or row.claim.findings)]

    def _check_listed_number(self, row: _KeyedRow, number: str) -> None:
        key = number_key(number)
        entry = self._register.entries.get(key)
        owner = entry.identity if entry else None
        is_foreign = owner and (not owner.name or are_different_customers(owner.match_key, row.key))
        if entry and entry.table and is_foreign:
            text = f"„{number}“ ist schon vergeben, an {entry.identity}."
            mend = f"Leeren Sie die Zelle, oder streichen Sie die Nummer in {REGISTER}."
            row.claim.note("nummer-vergeben", text, mend)
            row.claim.number = None
        elif self._listed[key] > 1:
            # One of the rows was copied from another, so it is unclear whose number this is.
            self._unclaimed.pop(key, None)
        elif not entry or key in self._unclaimed:
            # A number that came from the list is only reserved, so that it is not given out.
            # Once two customers have had it, it is recalled for neither.
            identity = RowIdentity() if is_foreign else row.identity
            self._record(RegisterEntry(number, identity, entry.table if entry else ""), row.key)

    def _recall_corrected(self, rows: list[_KeyedRow]) -> None:
        own = (k for k in self._unclaimed if self._register.entries[k].table == self._table)
        by_masked_key = group_by((m, k) for k in own for m in mask_each_field(self._unclaimed[k]))
        candidates = []
        for row in rows:
            similar = (k for rest in mask_each_field(row.key) for k in by_masked_key.get(rest, ()))
            candidates.append([k for k in similar if is_correction(self._unclaimed[k], row.key)])
        claim_counts = Counter(key for keys in candidates for key in keys)
        for row, keys in zip(rows, candidates, strict=True):
            if len(keys) == 1 and claim_counts[keys[0]] == 1:
                entry = self._register.entries[keys[0]]
                text = f"Die Zeile gilt als Berichtigung von {entry.identity}."
                mend = f"Sie behält „{entry.number}“; ein anderer Vertrag braucht eine eigene."
                row.claim.note("nummer-behalten", text, mend, "warnung")
                self._assign(row, entry.number)

    def _assign(self, row: _KeyedRow, number: str) -> None:
        row.claim.number = number
        self._record(RegisterEntry(number, row.identity, self._table), row.key)

    def _record(self, entry: RegisterEntry, match_key: MatchKey) -> None:
        key = number_key(entry.number)
        self._unclaimed.pop(key, None)
        # Of several numbers that a row has had, the register's last is the one to recall.
        has_another = bool(entry.identity.name) and self._latest.get(match_key, key) != key
        self._register.put(entry, last=has_another)
        if has_another:
            self._latest[match_key] = key


def refuse_duplicates(claims: Iterable[RowNumber], listed: Container[int]) -> None:
    """Refuse all rows that share a number, as any of them may be the wrong one.

    `listed` are the lines whose number stands in the list.
    """
    by_key = group_by((number_key(claim.number), claim) for claim in claims if claim.number)
    for duplicates in (duplicates for duplicates in by_key.values() if len(duplicates) > 1):
        for claim in duplicates:
            others = [other for other in duplicates[:_MAX_LINES_SHOWN] if other is not claim]
            lines = join_few((str(other.line) for other in others), _MAX_LINES_SHOWN)
            where = f"Zeile {lines}{' usw' * (len(duplicates) > _MAX_LINES_SHOWN)}"
            mend = "Geben Sie jeder Zeile eine eigene Nummer, oder löschen Sie die doppelte."
            if claim.line not in listed and others[0].line not in listed:
                text = f"Derselbe Kunde steht mit demselben Objekt auch in {where}."
                mend = "Löschen Sie die doppelte Zeile, oder ergänzen Sie „objekt.bezeichnung“."
            elif others[0].number == claim.number:
                text = f"„{claim.number}“ steht auch in {where}."
            else:
                text = f"„{claim.number}“ ergibt denselben Dateinamen wie die Nummer in {where}."
            claim.note("nummer-doppelt", text, mend)
