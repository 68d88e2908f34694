"""Turns the header row into columns, and reports the columns that are not read."""

import re
from collections.abc import Collection, Sequence

from msgspec import Struct, structs

from vertragsgen.findings import Finding, closest_match, suggest
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.german.text import clean_text, join_few, join_words
from vertragsgen.inputs.fields import read_text
from vertragsgen.tables.cells import UnreadableCell, cell_to_text, format_column
from vertragsgen.tables.customers import usual_headings as usual
from vertragsgen.tables.customers.fields import DECLARED_GROUPS, GROUPS
from vertragsgen.tables.customers.headings import ColumnTarget, HeadingResolver, normalize_heading
from vertragsgen.tables.customers.inferred_columns import infer_targets
from vertragsgen.tables.customers.layout import ListTable
from vertragsgen.tables.customers.samples import YES_OR_NO, ColumnSample, sample_columns
from vertragsgen.tables.customers.settings import IGNORE
from vertragsgen.tables.customers.units import find_net_or_gross, find_unit, get_units, strip_unit

_ASSIGN_MEND = f"Ordnen Sie die Spalte unter „liste.spalten“ einem Feld oder „{IGNORE}“ zu."
_CONVERT_MEND = "Rechnen Sie die Werte um, und ändern Sie die Überschrift."
_WITH_GROUP = re.compile(r"(\w+) ?[.:] ?\w.*|(option(?:en)?|angaben?)[ _-].+", re.IGNORECASE)
_PLACE_OF_SUPPLY = re.compile(
    r"(?:liefer|objekt|abnahme|verbrauchs|anschluss)(?:adresse|anschrift|stelle)"
    r"(?:strasse|str|plz|ort)?"
)
_MAX_SUGGESTIONS = 300
_MIN_SUGGESTED_LENGTH = 3


class ListColumn(Struct, frozen=True):
    """A column of the list that fills a field."""

    number: int
    heading: str
    target: ColumnTarget


def read_columns(
    table: ListTable, headings: HeadingResolver
) -> tuple[list[ListColumn], dict[int, ColumnSample], list[Finding]]:
    """Return the columns that fill fields, samples of the others by column number, and errors."""
    header, nested = table.header, table.nested
    texts = [clean_text(cell_to_text(cell)) for cell in header.cells]
    columns: list[ListColumn] = []
    faults: list[Finding] = []
    unread = {}
    for number, (cell, heading) in enumerate(zip(header.cells, texts, strict=True)):
        if isinstance(cell, UnreadableCell):
            text = f"Die Überschrift der Spalte {format_column(number)} ist nicht lesbar."
            faults.append(Finding(cell.rule, f"{text} {cell.text}", cell.mend))
            continue
        if headings.is_mapped(heading):
            target = headings.resolve(heading)
        elif nested and heading in nested:
            # The order's model validates the keys from inside a JSON group.
            target = ColumnTarget(heading, headings.fields.get(heading, "text"))
        else:
            before = columns[-1].target if columns and columns[-1].number == number - 1 else None
            target = _resolve_in_context(heading, before, texts, headings)
            target = target or headings.resolve(heading)
        if target:
            target = _add_unit(target, heading, table.units.get(number, ""))
            columns.append(ListColumn(number, heading, target))
        elif heading and not headings.is_mapped(heading):
            unread[number] = heading
    samples = sample_columns(table.rows(), unread)
    columns = _drop_display_name(columns, samples, headings)
    for number, target in infer_targets(samples, [c.target for c in columns], headings).items():
        heading = samples.pop(number).heading
        target = _add_unit(target, heading, table.units.get(number, ""))
        columns.append(ListColumn(number, heading, target))
    faults += filter(None, map(_check_unit, columns))
    # An empty column whose heading is understood loses nothing.
    unknown = (s.heading for s in samples.values() if s.cells or not headings.infer(s.heading))
    faults += filter(None, (_check_encoding(h) or _check_unknown(h, headings) for h in unknown))
    # JSON records may each spell a key their own way; there a clash shows in the record.
    return columns, samples, faults + (_check_duplicates(columns) if nested is None else [])


def _drop_display_name(
    columns: list[ListColumn], samples: dict[int, ColumnSample], headings: HeadingResolver
) -> list[ListColumn]:
    """Drop "Name" beside "Family Name", where it holds the whole name."""
    surnames = ("familyname", "lastname")
    if not any(s.cells and normalize_heading(s.heading) in surnames for s in samples.values()):
        return columns
    return [c for c in columns if c.heading.lower() != "name" or headings.is_mapped(c.heading)]


def report_inferred_columns(columns: Sequence[ListColumn]) -> list[Finding]:
    """Say in one note how the columns without a usual heading are read."""
    inferred = [
        f"{quoted(c.heading)} als {c.target.field}" for c in columns if c.target.is_inferred
    ]
    text = f"Gelesen wird {join_few(inferred, 30)}."
    mend = "Unter „liste.spalten“ lässt sich das ändern."
    return [Finding("spalte-gedeutet", text, mend, "hinweis")] if inferred else []


def report_unread_columns(
    unread: Collection[ColumnSample], columns: Sequence[ListColumn], headings: HeadingResolver
) -> list[Finding]:
    """Warn about each unread heading that resembles a known one, and list the rest in one note."""
    findings, others = [], []
    for heading, sample in {sample.heading: sample for sample in unread}.items():
        near = headings.find_similar(heading, 0.8) if len(unread) <= _MAX_SUGGESTIONS else None
        if near and _may_be_meant(sample, near[1], columns):
            text = f"Die Spalte {quoted(heading)} wird nicht gelesen."
            field = "" if near[0] == near[1].field else f" ({near[1].field})"
            mend = f"Meinten Sie „{near[0]}“{field}? {_ASSIGN_MEND}"
            findings.append(Finding("spalte-ignoriert", text, mend, "warnung"))
        else:
            others.append(quoted(heading))
    if others:
        text = f"Nicht gelesen {'werden die Spalten' if others[1:] else 'wird die Spalte'}"
        mend = "Unter „liste.spalten“ lässt sich jede Spalte einem Feld zuordnen."
        findings.append(
            Finding("spalte-ignoriert", f"{text} {join_few(others, 30)}.", mend, "hinweis")
        )
    return findings


def _may_be_meant(sample: ColumnSample, near: ColumnTarget, columns: Sequence[ListColumn]) -> bool:
    """Tell whether a column could fill the field whose heading it resembles."""
    if len(normalize_heading(sample.heading)) < _MIN_SUGGESTED_LENGTH:
        return False
    if near.kind == "yes_no":
        return sample.is_mostly(YES_OR_NO.fullmatch)
    if near.kind in ("number", "date") and not sample.is_mostly(re.compile(r"\d").search):
        return False
    # "Telefon 2" adds nothing to a contract, but "Vorname 3" may name someone who signs.
    has_column = any((c.target.field, c.target.part) == (near.field, near.part) for c in columns)
    return near.field.endswith("name") or not has_column


def _resolve_in_context(
    heading: str, before: ColumnTarget | None, texts: list[str], headings: HeadingResolver
) -> ColumnTarget | None:
    """Resolve a heading whose meaning depends on other headings or on the column before it."""
    if heading in usual.DATEV_FALLBACKS and usual.DATEV_MARKER in texts:
        return ColumnTarget(usual.DATEV_FALLBACKS[heading], "text", is_fallback=True)
    if normalize_heading(heading).startswith("debitor") and (target := headings.resolve(heading)):
        others = (text for text in texts if not normalize_heading(text).startswith("debitor"))
        return structs.replace(target, is_fallback=target in map(headings.resolve, others))
    if normalize_heading(heading) == "name2":
        fields = {target.field for target in map(headings.resolve, texts) if target}
        if "kunde.personen.2.vorname" in fields and "kunde.personen.2.nachname" not in fields:
            return ColumnTarget("kunde.personen.2.nachname", "text", alternative="kunde.zusatz")
    if not before:
        return None
    group, _, name = before.field.partition(".")
    previous = "hausnummer" if before.part == 1 else name
    follows = usual.BY_NEIGHBOUR.get((previous, normalize_heading(heading)))
    target = headings.find_by_name(f"{group}.{follows}") if follows else None
    return target and structs.replace(target, address=before.address)


def _check_encoding(heading: str) -> Finding | None:
    try:
        read_text(heading)
    except BadValueError as error:
        return Finding(error.rule, f"Die Überschrift {error.text}", error.mend)
    return None


def _check_unknown(heading: str, headings: HeadingResolver) -> Finding | None:
    """Refuse a heading that seems meant for a field: if ignored, a default would replace it."""
    grouped = _WITH_GROUP.fullmatch(heading)
    bare = strip_unit(heading)
    quantity = headings.resolve(bare) if bare else None
    if grouped and (grouped[2] or closest_match(grouped[1], GROUPS, 0.85)):
        mend = f"{suggest(heading, headings.list_field_names())} {_ASSIGN_MEND}"
    elif _PLACE_OF_SUPPLY.fullmatch(normalize_heading(heading)):
        mend = f"Der Lieferort steht in objekt.strasse, objekt.plz und objekt.ort. {_ASSIGN_MEND}"
    elif quantity and (units := get_units(quantity.field)) and units[0]:
        mend = f"Das Feld „{quantity.field}“ verlangt Werte in {units[0]}. {_ASSIGN_MEND}"
    elif meant := _suggest_field(heading, headings) or _suggest_field(bare, headings):
        mend = f"Meinten Sie „{meant}“? {_ASSIGN_MEND}"
    else:
        return None
    return Finding("spalte-unbekannt", f"Die Spalte {quoted(heading)} gehört zu keinem Feld.", mend)


def _suggest_field(heading: str, headings: HeadingResolver) -> str | None:
    if without_group := headings.find_declared_field(heading):
        return without_group
    near = headings.find_similar(heading, 0.85)
    return near[0] if near and near[1].field.partition(".")[0] in DECLARED_GROUPS else None


def _add_unit(target: ColumnTarget, heading: str, below: str) -> ColumnTarget:
    """Add the unit that the heading, or the row of units `below` it, states for the numbers."""
    if target.kind != "number":
        return target
    unit, net_or_gross = find_unit(heading, target.field), find_net_or_gross(heading, target.field)
    # "€" below "€/Monat" says less than the heading does.
    return structs.replace(target, unit=unit if below in unit else below, net_or_gross=net_or_gross)


def _check_unit(column: ListColumn) -> Finding | None:
    field, stated = column.target.field, column.target.unit
    units = get_units(field)
    if not units or not stated or stated.lower() in map(str.lower, units):
        return None
    expected = units[0] or "eine Anzahl"
    text = f"Die Spalte {quoted(column.heading)} nennt {stated}, ihr Feld verlangt {expected}."
    return Finding("spalte-einheit", text, _CONVERT_MEND, field=field)


def _check_duplicates(columns: list[ListColumn]) -> list[Finding]:
    by_target: dict[ColumnTarget, list[ListColumn]] = {}
    for column in columns:
        unitless = structs.replace(column.target, unit="", net_or_gross="")
        by_target.setdefault(unitless, []).append(column)
    findings = []
    for target, same in by_target.items():
        if len(same) > 1:
            names = (f"{format_column(c.number)} {quoted(c.heading)}" for c in same[:5])
            text = f"Die Spalten {join_words(names)} füllen dasselbe Feld."
            mend = f"Ordnen Sie eine unter „liste.spalten“ einem anderen Feld oder „{IGNORE}“ zu."
            if len({normalize_heading(c.heading) for c in same[:5]}) < len(same[:5]):
                mend = "Entfernen Sie eine, oder geben Sie ihr eine andere Überschrift."
            findings.append(Finding("spalte-doppelt", text, mend, field=target.field))
    return findings
