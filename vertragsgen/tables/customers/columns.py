"""Turns a row of headings into columns, and says which are left unread."""

import re
from collections.abc import Collection, Mapping
from itertools import combinations
from typing import NamedTuple

from vertragsgen.findings import Finding, closest_match, suggest
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.german.text import a_few, clean, enumerate_words
from vertragsgen.inputs.fields import read_text
from vertragsgen.tables.cells import SheetRow, Unreadable, column_letters, text_of
from vertragsgen.tables.customers import usual_headings as usual
from vertragsgen.tables.customers.fields import DECLARED_GROUPS, GROUPS
from vertragsgen.tables.customers.headings import Headings, Target, plain
from vertragsgen.tables.customers.settings import IGNORE
from vertragsgen.tables.customers.units import (
    side_in_heading,
    unit_in_heading,
    units_of,
    without_unit,
)

_ASSIGN = f"Ordnen Sie die Spalte unter „liste.spalten“ einem Feld oder „{IGNORE}“ zu."
_CONVERT = "Rechnen Sie die Werte um, und ändern Sie die Überschrift."
_WITH_GROUP = re.compile(r"(\w+) ?[.:] ?\w.*|(option(?:en)?|angaben?)[ _-].+", re.IGNORECASE)
_PLACE_OF_SUPPLY = re.compile(
    r"(?:liefer|objekt|abnahme|verbrauchs|anschluss)(?:adresse|anschrift|stelle)"
    r"(?:strasse|str|plz|ort)?"
)
_SECOND = "kunde.personen.2."
_MOST_SUGGESTIONS = 300


class Column(NamedTuple):
    number: int
    heading: str
    target: Target


def read_columns(
    head: SheetRow, units: Mapping[int, str], headings: Headings, nested: Collection[str] | None
) -> tuple[list[Column], dict[int, str], list[Finding]]:
    """The columns that fill fields, the headings of those nobody asked to ignore, and faults.

    `nested` is given for JSON: the keys from inside a group, which the order's model judges.
    """
    texts = [clean(text_of(cell)) for cell in head.cells]
    columns: list[Column] = []
    faults: list[Finding] = []
    unread = {}
    for number, (cell, heading) in enumerate(zip(head.cells, texts, strict=True)):
        if isinstance(cell, Unreadable):
            text = f"Die Überschrift der Spalte {column_letters(number)} ist nicht lesbar."
            faults.append(Finding(cell.rule, f"{text} {cell.text}", cell.mend))
            continue
        if headings.is_mapped(heading):
            target = headings.target(heading)
        elif nested and heading in nested:
            target = Target(heading, headings.fields.get(heading, "text"))
        else:
            before = columns[-1] if columns and columns[-1].number == number - 1 else None
            target = _in_context(heading, before, texts, headings) or headings.target(heading)
        if target:
            columns.append(_with_unit(Column(number, heading, target), units.get(number, "")))
        elif heading and not headings.is_mapped(heading):
            unread[number] = heading
    faults += filter(None, map(_wrong_unit, columns))
    faults += filter(None, (_garbled(h) or _meant_as_field(h, headings) for h in unread.values()))
    # JSON records may each spell a key their own way; there a clash shows in the record.
    return columns, unread, faults + (_doubles(columns) if nested is None else [])


def unread_columns(unread: Collection[str], headings: Headings) -> list[Finding]:
    """A warning for each heading that is near a known one, and one note for all the others."""
    findings, others = [], []
    for heading in dict.fromkeys(unread):
        near = headings.near(heading, 0.8) if len(unread) <= _MOST_SUGGESTIONS else None
        if near and near[1]:
            text = f"Die Spalte {quoted(heading)} wird nicht gelesen."
            field = "" if near[0] == near[1].field else f" ({near[1].field})"
            mend = f"Meinten Sie „{near[0]}“{field}? {_ASSIGN}"
            findings.append(Finding("spalte-ignoriert", text, mend, "warnung"))
        else:
            others.append(quoted(heading))
    if others:
        text = f"Nicht gelesen {'werden die Spalten' if others[1:] else 'wird die Spalte'}"
        mend = "Unter „liste.spalten“ lässt sich jede Spalte einem Feld zuordnen."
        findings.append(
            Finding("spalte-ignoriert", f"{text} {a_few(others, 30)}.", mend, "hinweis")
        )
    return findings


def _in_context(
    heading: str, before: Column | None, texts: list[str], headings: Headings
) -> Target | None:
    """What a heading means only beside certain others."""
    if heading in usual.DATEV_FALLBACKS and usual.DATEV_SIGN in texts:
        return Target(usual.DATEV_FALLBACKS[heading], "text", is_fallback=True)
    if plain(heading) == "name2":
        fields = {target.field for target in map(headings.target, texts) if target}
        if f"{_SECOND}vorname" in fields and f"{_SECOND}nachname" not in fields:
            return Target(f"{_SECOND}nachname", "text", otherwise="kunde.zusatz")
    return _after(before.target, heading, headings) if before else None


def _after(before: Target, heading: str, headings: Headings) -> Target | None:
    group, _, name = before.field.partition(".")
    follows = usual.BY_NEIGHBOUR.get(("hausnummer" if before.part == 1 else name, plain(heading)))
    target = headings.by_name(f"{group}.{follows}") if follows else None
    return target and target._replace(address=before.address)


def _garbled(heading: str) -> Finding | None:
    try:
        read_text(heading)
    except BadValueError as error:
        return Finding(error.rule, f"Die Überschrift {error.text}", error.mend)
    return None


def _meant_as_field(heading: str, headings: Headings) -> Finding | None:
    """Were such a column ignored, a default would take the place of what it says."""
    grouped = _WITH_GROUP.fullmatch(heading)
    bare = without_unit(heading)
    quantity = headings.target(bare) if bare else None
    if grouped and (grouped[2] or closest_match(grouped[1], GROUPS, 0.85)):
        mend = f"{suggest(heading, headings.examples())} {_ASSIGN}"
    elif _PLACE_OF_SUPPLY.fullmatch(plain(heading)):
        mend = f"Der Lieferort steht in objekt.strasse, objekt.plz und objekt.ort. {_ASSIGN}"
    elif quantity and (units := units_of(quantity.field)) and units[0]:
        mend = f"Das Feld „{quantity.field}“ verlangt Werte in {units[0]}. {_ASSIGN}"
    elif meant := _declared_field(heading, headings) or _declared_field(bare, headings):
        mend = f"Meinten Sie „{meant}“? {_ASSIGN}"
    else:
        return None
    return Finding("spalte-unbekannt", f"Die Spalte {quoted(heading)} gehört zu keinem Feld.", mend)


def _declared_field(heading: str, headings: Headings) -> str | None:
    if without_group := headings.declared_field_like(heading):
        return without_group
    near = headings.near(heading, 0.85)
    is_declared = near and near[1] and near[1].field.partition(".")[0] in DECLARED_GROUPS
    return near[0] if near and is_declared else None


def _with_unit(column: Column, below: str) -> Column:
    """With what the heading, or the row of units `below` it, says of the numbers."""
    heading, target = column.heading, column.target
    if target.kind != "number":
        return column
    unit, side = unit_in_heading(heading, target.field), side_in_heading(heading, target.field)
    # "€" below "€/Monat" says less than the heading does.
    unit = unit if below in unit else below
    return column._replace(target=target._replace(unit=unit, side=side))


def _wrong_unit(column: Column) -> Finding | None:
    field, stated = column.target.field, column.target.unit
    units = units_of(field)
    if not units or not stated or stated.lower() in map(str.lower, units):
        return None
    due = units[0] or "eine Anzahl"
    text = f"Die Spalte {quoted(column.heading)} nennt {stated}, ihr Feld verlangt {due}."
    return Finding("spalte-einheit", text, _CONVERT, field=field)


def _doubles(columns: list[Column]) -> list[Finding]:
    by_target: dict[Target, list[Column]] = {}
    for column in columns:
        by_target.setdefault(column.target._replace(unit="", side=""), []).append(column)
    return [
        Finding(
            "spalte-doppelt",
            f"Die Spalten {enumerate_words(map(_named, same[:5]))} füllen dasselbe Feld.",
            "Entfernen Sie eine, oder geben Sie ihr eine andere Überschrift."
            if any(plain(a.heading) == plain(b.heading) for a, b in combinations(same[:5], 2))
            else f"Ordnen Sie eine unter „liste.spalten“ einem anderen Feld oder „{IGNORE}“ zu.",
            field=target.field,
        )
        for target, same in by_target.items()
        if len(same) > 1
    ]


def _named(column: Column) -> str:
    return f"{column_letters(column.number)} {quoted(column.heading)}"
