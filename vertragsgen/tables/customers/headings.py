"""Which field a heading means."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

from vertragsgen import limits
from vertragsgen.findings import Finding, closest_match, raise_on_errors, suggest
from vertragsgen.german.errors import quoted
from vertragsgen.tables.cells import SheetRow
from vertragsgen.tables.customers import usual_headings as usual
from vertragsgen.tables.customers.fields import DECLARED_GROUPS, FieldKind
from vertragsgen.tables.customers.settings import IGNORE
from vertragsgen.tables.customers.units import units_of

_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_PLACE = "([1-9][0-9]?)"
_LONGEST_HEADING = 200


class Target(NamedTuple):
    field: str
    kind: FieldKind
    part: int = 0
    """Its place among the columns that are joined into the field."""
    address: str | None = None
    """Which of Outlook's two addresses it belongs to."""
    is_fallback: bool = False
    otherwise: str = ""
    """The field that it fills in a row that says nothing else of this person."""
    unit: str = ""
    """What the heading, or the row below it, says of its numbers."""
    side: str = ""
    """Netto or brutto, where the heading of a price says so."""


@lru_cache(maxsize=4096)
def plain(heading: str) -> str:
    """`heading` without what varies between two people who type it."""
    folded = unicodedata.normalize("NFKC", heading[:_LONGEST_HEADING]).casefold()
    return "".join(filter(str.isalnum, folded.translate(_UMLAUTS))) or folded.strip()


class Headings:
    def __init__(self, fields: Mapping[str, FieldKind], mapping: Mapping[str, str]) -> None:
        self.fields = fields
        self._patterns = [
            (re.compile(_PLACE.join(plain(part.strip(".")) for part in name.split("*"))), name)
            for name in fields
            if "*" in name
        ]
        self._known: dict[str, Target] = {}
        self._spellings: dict[str, str] = {}
        for spelling, target in self._usual():
            self._known.setdefault(plain(spelling), target)
            self._spellings.setdefault(plain(spelling), spelling)
        self._mapped = self._read_mapping(mapping)
        self._mapped_plain = {plain(heading): target for heading, target in self._mapped.items()}
        self._spellings |= {plain(heading): heading for heading in mapping}

    def target(self, heading: str) -> Target | None:
        if self.is_mapped(heading):
            return self._mapped.get(heading, self._mapped_plain[plain(heading)])
        return self.by_name(heading) or self._known.get(plain(heading))

    def is_mapped(self, heading: str) -> bool:
        return plain(heading) in self._mapped_plain

    def score(self, row: SheetRow) -> int:
        """How many of the row's cells are known headings."""
        cells = row.cells[: limits.LIST_COLUMNS]
        texts = {cell for cell in cells if cell and isinstance(cell, str)}
        return sum(self.is_mapped(text) or bool(self.target(text)) for text in texts)

    def by_name(self, name: str) -> Target | None:
        """The target that has this full name, such as `kunde.personen.2.vorname`."""
        if name in self.fields and "*" not in name:
            return Target(name, self.fields[name])
        if name in usual.PARTS:
            field, part = usual.PARTS[name]
            return Target(field, "text", part)
        for pattern, field in self._patterns:
            if found := pattern.fullmatch(plain(name)):
                return Target(field.replace("*", "{}").format(*found.groups()), self.fields[field])
        return None

    def near(self, heading: str, cutoff: float) -> tuple[str, Target | None] | None:
        """The known heading that this one may be a misspelling of, and what that one means."""
        close = closest_match(plain(heading), self._spellings, cutoff)
        return (self._spellings[close], self.target(self._spellings[close])) if close else None

    def declared_field_like(self, heading: str) -> str | None:
        """The option, blank or price that a heading names without its group."""
        for group in DECLARED_GROUPS:
            names = {
                plain(field.partition(".")[2]): field
                for field in self.fields
                if field.startswith(f"{group}.")
            }
            if close := closest_match(plain(heading), names, 0.85 if group == "optionen" else 1):
                return names[close]
        return None

    def examples(self) -> list[str]:
        return [field.replace("*", "1") for field in (*self.fields, *usual.PARTS)]

    def _usual(self) -> Iterator[tuple[str, Target]]:
        names = dict.fromkeys((*self.fields, *usual.PARTS, *usual.HEADINGS))
        targets = {name: target for name in names if (target := self.by_name(name))}
        yield from targets.items()
        for name, target in targets.items():
            group, _, short = name.partition(".")
            units = [unit for unit in units_of(name) or () if unit]
            spellings = [word for word in usual.HEADINGS.get(name, "").split(", ") if word]
            if group == "kunde" or (group == "objekt" and units):
                spellings.insert(0, short)
            for spelling in spellings:
                yield spelling, target
                for unit in units:
                    yield f"{spelling} ({unit})", target
                    yield f"{spelling} in {unit}", target
                    yield f"{spelling} in {unit}n", target
                for kind in usual.ADDRESS_KINDS if name in usual.ADDRESS_FIELDS else ():
                    yield f"{spelling} {kind}", target._replace(address=kind)

    def _read_mapping(self, mapping: Mapping[str, str]) -> dict[str, Target | None]:
        mapped = {
            heading: None if name.lower() == IGNORE else self.by_name(name)
            for heading, name in mapping.items()
        }
        raise_on_errors(
            Finding(
                "feld-unbekannt",
                f"Die Spalte {quoted(heading)} ist dem unbekannten Feld {quoted(name)} zugeordnet.",
                suggest(name, [IGNORE, *self.examples()]),
                field=f"liste.spalten.{heading}",
            )
            for heading, name in mapping.items()
            if not mapped[heading] and name.lower() != IGNORE
        )
        return mapped
