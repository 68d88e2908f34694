"""Resolves a column heading to the field that it fills."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from functools import lru_cache

from msgspec import Struct, structs

from vertragsgen import limits
from vertragsgen.findings import Finding, closest_match, raise_on_errors, suggest
from vertragsgen.german.errors import quoted
from vertragsgen.tables.cells import SheetRow
from vertragsgen.tables.customers import usual_headings as usual
from vertragsgen.tables.customers.fields import DECLARED_GROUPS, FieldKind
from vertragsgen.tables.customers.heading_patterns import CellLayout, HeadingPattern, match_heading
from vertragsgen.tables.customers.settings import IGNORE
from vertragsgen.tables.customers.units import MAX_HEADING_LENGTH, get_units, split_off_unit

_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})


class ColumnTarget(Struct, frozen=True):
    """The field that a column fills, and how it does so."""

    field: str
    kind: FieldKind
    part: int = 0
    """The column's position among the columns that are joined into the field."""
    address: str | None = None
    """Which of Outlook's two addresses the column belongs to."""
    is_fallback: bool = False
    alternative: str = ""
    """The field to fill instead if the row says nothing else about this person."""
    unit: str = ""
    """The unit that the heading, or the row below it, states."""
    net_or_gross: str = ""
    """Netto or brutto, where the heading of a price says so."""
    layout: CellLayout = ""
    is_inferred: bool = False
    """Whether the field follows from a pattern, not from a usual or a mapped heading."""


@lru_cache(maxsize=4096)
def normalize_heading(heading: str) -> str:
    """Drop what varies between typists: case, spaces, punctuation and the spelling of umlauts."""
    folded = unicodedata.normalize("NFKC", heading[:MAX_HEADING_LENGTH]).casefold()
    return "".join(filter(str.isalnum, folded.translate(_UMLAUTS))) or folded.strip()


def _compile_pattern(name: str) -> re.Pattern[str]:
    parts = (normalize_heading(part.strip(".")) for part in name.split("*"))
    return re.compile("([1-9][0-9]?)".join(parts))


def _list_texts(row: SheetRow) -> set[str]:
    return {cell for cell in row.cells[: limits.LIST_COLUMNS] if cell and isinstance(cell, str)}


class HeadingResolver:
    """The known headings: field names, their usual spellings, and the project's own mapping."""

    def __init__(self, fields: Mapping[str, FieldKind], mapping: Mapping[str, str]) -> None:
        self.fields = fields
        self._patterns = [(_compile_pattern(name), name) for name in fields if "*" in name]
        self._known: dict[str, ColumnTarget] = {}
        self._spellings: dict[str, str] = {}
        for spelling, target in self._list_usual_headings():
            self._known.setdefault(normalize_heading(spelling), target)
            self._spellings.setdefault(normalize_heading(spelling), spelling)
        self._mapped = self._read_mapping(mapping)
        self._mapped_by_key = {normalize_heading(h): target for h, target in self._mapped.items()}
        self._spellings |= {normalize_heading(heading): heading for heading in mapping}

    def resolve(self, heading: str) -> ColumnTarget | None:
        if self.is_mapped(heading):
            return self._mapped.get(heading, self._mapped_by_key[normalize_heading(heading)])
        return self.find_by_name(heading) or self._known.get(normalize_heading(heading))

    def is_mapped(self, heading: str) -> bool:
        return normalize_heading(heading) in self._mapped_by_key

    def match(self, heading: str) -> HeadingPattern | None:
        """Find the pattern that a heading fits."""
        words, unit = split_off_unit(heading)
        key = normalize_heading(words)
        return match_heading(key if key.isalnum() else "", unit)

    def infer(self, heading: str) -> ColumnTarget | None:
        """Find the target that a heading's pattern suggests, unless it states another unit."""
        pattern = self.match(heading)
        target = self.find_by_name(pattern.field) if pattern else None
        if not (pattern and target):
            return None
        unit = split_off_unit(heading)[1].lower()
        if unit and unit not in map(str.lower, get_units(target.field) or ()):
            return None
        has_comma = pattern.layout == "surname_first" and "," in heading
        layout: CellLayout = "surname_comma" if has_comma else pattern.layout
        return structs.replace(target, address=pattern.address, layout=layout, is_inferred=True)

    def score(self, row: SheetRow) -> int:
        """Count the cells of a row that are known headings or fit a pattern."""
        return sum(self._is_known(text) or bool(self.infer(text)) for text in _list_texts(row))

    def count_known(self, row: SheetRow) -> int:
        """Count the cells of a row that are usual or mapped headings."""
        return sum(map(self._is_known, _list_texts(row)))

    def _is_known(self, heading: str) -> bool:
        return self.is_mapped(heading) or bool(self.resolve(heading))

    def find_by_name(self, name: str) -> ColumnTarget | None:
        """Find the target with this dotted name, such as `kunde.personen.2.vorname`."""
        if name in self.fields and "*" not in name:
            return ColumnTarget(name, self.fields[name])
        if name in usual.PARTS:
            field, part = usual.PARTS[name]
            return ColumnTarget(field, "text", part)
        for pattern, field in self._patterns:
            if found := pattern.fullmatch(normalize_heading(name)):
                numbered = field.replace("*", "{}").format(*found.groups())
                return ColumnTarget(numbered, self.fields[field])
        return None

    def find_similar(self, heading: str, cutoff: float) -> tuple[str, ColumnTarget] | None:
        """Find the heading of a field that this one may be a misspelling of, with its target."""
        close = closest_match(normalize_heading(heading), self._spellings, cutoff)
        target = self.resolve(self._spellings[close]) if close else None
        return (self._spellings[close], target) if close and target else None

    def find_declared_field(self, heading: str) -> str | None:
        """Find the option, blank or price that a heading names without its group."""
        for group in DECLARED_GROUPS:
            names = {
                normalize_heading(field.partition(".")[2]): field
                for field in self.fields
                if field.startswith(f"{group}.")
            }
            cutoff = 0.85 if group == "optionen" else 1
            if close := closest_match(normalize_heading(heading), names, cutoff):
                return names[close]
        return None

    def list_field_names(self) -> list[str]:
        return [field.replace("*", "1") for field in (*self.fields, *usual.PARTS)]

    def _list_usual_headings(self) -> Iterator[tuple[str, ColumnTarget]]:
        names = dict.fromkeys((*self.fields, *usual.PARTS, *usual.HEADINGS))
        targets = {name: target for name in names if (target := self.find_by_name(name))}
        yield from targets.items()
        for name, target in targets.items():
            group, _, short = name.partition(".")
            units = [unit for unit in get_units(name) or () if unit]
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
                    yield f"{spelling} {kind}", structs.replace(target, address=kind)

    def _read_mapping(self, mapping: Mapping[str, str]) -> dict[str, ColumnTarget | None]:
        mapped = {
            heading: None if name.lower() == IGNORE else self.find_by_name(name)
            for heading, name in mapping.items()
        }
        raise_on_errors(
            Finding(
                "feld-unbekannt",
                f"Die Spalte {quoted(heading)} ist dem unbekannten Feld {quoted(name)} zugeordnet.",
                suggest(name, [IGNORE, *self.list_field_names()]),
                field=f"liste.spalten.{heading}",
            )
            for heading, name in mapping.items()
            if not mapped[heading] and name.lower() != IGNORE
        )
        return mapped
