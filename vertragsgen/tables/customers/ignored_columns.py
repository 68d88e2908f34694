"""Finds the ignored columns whose cells look like the values of a field that no column fills."""

import re
from collections.abc import Iterator, Mapping, Sequence
from datetime import date

from msgspec import Struct

from vertragsgen.findings import Finding
from vertragsgen.german.addresses import is_house_number, is_plainly_street, split_place
from vertragsgen.german.dates import format_short_date
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.german.names import normalize_name
from vertragsgen.german.party_names import has_legal_form, is_plainly_person, may_be_person
from vertragsgen.inputs.field_types import FieldDescription
from vertragsgen.inputs.identifiers import GERMANY, read_country
from vertragsgen.tables.cells import SheetRow, cell_to_text
from vertragsgen.tables.customers.columns import ListColumn
from vertragsgen.tables.customers.headings import HeadingResolver, normalize_heading
from vertragsgen.tables.customers.samples import YES_OR_NO, ColumnSample, SampledCell, guess_date
from vertragsgen.tables.customers.settings import IGNORE
from vertragsgen.tables.customers.units import find_unit, get_units, parse_unit_cell

Descriptions = Mapping[str, FieldDescription]
"""Fields by their dotted names, each with its type, its values and its default."""

_SECOND_PERSON, _HOUSE_NUMBER = "kunde.personen.2.nachname", "kunde.hausnummer"
_IMPLICIT_DEFAULTS = {
    "objekt.strasse": "Als Lieferort gilt die Anschrift des Kunden",
    _SECOND_PERSON: "Der Vertrag nennt keine zweite Person",
    "kunde.firma": "Jeder Kunde gilt als Privatperson",
    _HOUSE_NUMBER: "Die Straße wird ohne Hausnummer gedruckt",
}
"""What holds for a field that neither a column nor the project gives."""
_HEADING_WORDS = {
    "objekt.leistung_kw": "leistung|heizlast",
    "objekt.waermebedarf_kwh": "verbrauch|bedarf|waermemenge",
    "objekt.leitung_m": "trasse|leitung|laenge",
    "objekt.wohnflaeche_m2": "wohnfl|nutzfl",
    "laufzeit_jahre": "laufzeit|dauer(?:jahre)?$|vertragsbindung",
    "datum": "unterschri|unterzeich|abschluss|geschlossen",
    "lieferbeginn": "beginn|start|liefer|inbetrieb|anschluss",
    "optionen.zahlung": "zahl(?:ungs)?(?:art|weise|methode)|sepa$|lastschrift|einzug$",
    "kunde.plz": "plz|postleit|zip",
    "kunde.ort": "ort$|gemeinde|stadt|town|city",
    "kunde.nachname": "name",
}
_OTHER_DATES = re.compile(
    r"geb|birth|jahrestag|hochzeit|tritt|mitglied|seit|mandat|erstell|angelegt|aender|creat|chang"
    r"|updat|modif|letzte|ende|bis$|kuendig|ables|eich|zahl|vorlage|kontakt|stand$"
)
_OTHER_PEOPLE = re.compile(
    r"anspr|kontakt|bearbeit|berat|betreu|vertrieb|assist|vorgesetzt|kind|monteur|installat"
    r"|erstell|aender|geworben|konto|notiz|bemerk|anrede"
)
_OTHER_FIRMS = re.compile(
    r"bank|institut|liefer|versorg|arbeitgeber|verwalt|installat|bauer|verein"
)
_CO_OWNER = re.compile(
    r"partner(?:in)?$|eigentuemer|^ehe|gatt|besitzer|mieter|inhaber|^(?:mit)?erbe"
)
_INTERVAL = re.compile(r"monat|jähr|quartal", re.IGNORECASE)
_NO = re.compile(r"nein|keine?r?|falsch|0", re.IGNORECASE)
# These stand in many columns, and are an option's value only by chance.
_COMMON_WORD = re.compile(
    r"kunde|lieferant|keine?r?|ohne|aktiv|ruhend|privat|standard|normal|.{0,2}", re.IGNORECASE
)
_YEARS_BACK = 3
_MIN_WORD_LENGTH = 6


class IgnoredColumn(Struct, frozen=True):
    """An ignored column, with a cell that looks like a value of `field`."""

    heading: str
    field: str
    example: SampledCell


class IgnoredColumnFinder:
    """A search among a list's ignored columns for the values of fields that have no column."""

    def __init__(
        self, columns: Sequence[ListColumn], headings: HeadingResolver, fields: Descriptions
    ) -> None:
        """Take the columns that are read, and the fields that are not set for the whole run."""
        self._columns, self._headings = columns, headings
        filled = {c.target.field for c in columns if not c.target.part}
        self._fields = {name: field for name, field in fields.items() if name not in filled}
        if "kunde.personen" in fields and not any(f.startswith("kunde.personen.") for f in filled):
            self._fields[_SECOND_PERSON] = {}
        has_numbers = any(c.target.part == 1 and c.target.field == "kunde.strasse" for c in columns)
        if "kunde.strasse" in fields and not has_numbers:
            self._fields[_HOUSE_NUMBER] = {}

    def find(self, sample: ColumnSample) -> IgnoredColumn | None:
        """Find the field that a column seems meant for. One that has a default comes first."""
        if not (self._fields and sample.cells):
            return None
        matches = (self._match_heading, self._match_party, self._match_values)
        found = [
            IgnoredColumn(sample.heading, field, cells[0])
            for match in matches
            for field, cells in match(sample)
            if field in self._fields and cells
        ]
        return max(found, key=lambda each: bool(self._describe_default(each.field)), default=None)

    def warn(self, column: IgnoredColumn) -> Finding | None:
        """Build the warning on a column in whose place a default is used, if there is one."""
        if not (default := self._describe_default(column.field)):
            return None
        text = (
            f"Die Spalte {quoted(column.heading)} wird nicht gelesen, enthält aber Werte wie "
            f"{quoted(column.example.text)}. {default}."
        )
        mend = (
            f"Ordnen Sie die Spalte unter „liste.spalten“ in vertragsgen.yaml „{column.field}“ zu, "
            f"oder „{IGNORE}“, wenn sie etwas anderes meint."
        )
        return Finding(
            "spalte-statt-vorgabe",
            text,
            mend,
            "warnung",
            column.field,
            line=column.example.row.line,
        )

    def _describe_default(self, name: str) -> str | None:
        field = self._fields[name]
        default = field.get("vorgabe")
        if default is None:
            is_price = field.get("typ") == "preis"
            return "Es gilt der Preis des Tarifs" if is_price else _IMPLICIT_DEFAULTS.get(name)
        return f"Für alle Zeilen gilt die Vorgabe {quoted(_format_default(default))}"

    def _match_heading(self, sample: ColumnSample) -> Iterator[tuple[str, list[SampledCell]]]:
        """Yield the field that the heading names, where the cells or the unit did not fit it."""
        pattern = self._headings.match(sample.heading)
        if pattern and pattern.shape == "street":
            yield pattern.field, [cell for cell in sample.cells if is_plainly_street(cell.text)]
        elif pattern and pattern.shape in ("number", "date", "person"):
            yield pattern.field, [cell for cell in sample.cells if not _NO.fullmatch(cell.text)]

    def _match_party(self, sample: ColumnSample) -> Iterator[tuple[str, list[SampledCell]]]:
        """Yield the fields of names and addresses, each with the cells that say something new."""
        key = normalize_heading(sample.heading)
        new = [cell for cell in sample.cells if not self._is_repeated(cell)]
        if sample.is_mostly(is_plainly_street):
            has_street = "kunde.strasse" not in self._fields
            yield ("objekt.strasse", new) if has_street else ("kunde.strasse", sample.cells)
        elif sample.is_mostly(split_place) and not sample.is_mostly(_has_unit):
            yield ("kunde.ort" if "kunde.ort" in self._fields else "objekt.strasse"), new
        is_person = may_be_person if _CO_OWNER.search(key) else is_plainly_person
        if not _OTHER_PEOPLE.search(key) and sample.is_mostly(is_person):
            private = [cell for cell in new if not self._read(cell.row, "kunde.firma")]
            yield ("kunde.nachname" if self._lacks_name() else _SECOND_PERSON), private
        if not _OTHER_FIRMS.search(key) and sample.is_mostly(has_legal_form):
            yield "kunde.firma", new
        if not re.search("geb|nation|angeh|sprach|lang|bundes", key) and sample.is_mostly(_country):
            abroad = [cell for cell in sample.cells if _country(cell.text) not in (None, GERMANY)]
            yield "kunde.land", abroad if re.search("land|staat|country", key) else []
        if re.search("haus|str|nummer$|nr$", key) and sample.is_mostly(is_house_number):
            streets = [self._read(cell.row, "kunde.strasse") for cell in sample.cells]
            are_bare = all(street and not re.search(r"\d", street) for street in streets)
            yield _HOUSE_NUMBER, sample.cells if are_bare else []

    def _match_values(self, sample: ColumnSample) -> Iterator[tuple[str, list[SampledCell]]]:
        """Yield the other fields, each with the cells that differ from its default."""
        key = normalize_heading(sample.heading)
        are_dates, are_numbers = sample.has_shape("date"), sample.has_shape("number")
        for name, field in self._fields.items():
            kind, is_named = field.get("typ"), _is_named(key, name)
            default = normalize_name(_format_default(field.get("vorgabe")))
            other = (cell for cell in sample.cells if normalize_name(cell.text) != default)
            if kind == "datum" and are_dates and (is_named or not _OTHER_DATES.search(key)):
                if is_named or name == "lieferbeginn":
                    yield name, _find_other_dates(sample, field.get("vorgabe"), is_named)
            elif kind in ("auswahl", "mehrfachauswahl") and name != "kunde.anrede":
                yield name, _find_other_choices(sample, field, is_named)
            elif kind == "ja_nein" and is_named and sample.is_mostly(YES_OR_NO.fullmatch):
                yield name, list(other)
            elif kind in ("zahl", "ganzzahl", "betrag", "prozent", "preis") and are_numbers:
                is_quantity = is_named and not re.search("nr$|nummer|stand", key)
                yield name, list(other) if is_quantity or _has_own_unit(sample, name) else []
            elif kind == "text" and is_named and name in _HEADING_WORDS:
                yield name, list(other)

    def _lacks_name(self) -> bool:
        return "kunde.nachname" in self._fields and "kunde.firma" in self._fields

    def _read(self, row: SheetRow, prefix: str) -> str:
        cells = (row.at(c.number) for c in self._columns if c.target.field.startswith(prefix))
        return " ".join(filter(None, map(cell_to_text, cells)))

    def _is_repeated(self, cell: SampledCell) -> bool:
        """Tell whether a cell only repeats what the row's columns say of the customer."""
        own, known = (
            set(normalize_name(re.sub(r"(?i)stra(ß|ss)e", "str", text)).split())
            for text in (cell.text, self._read(cell.row, "kunde."))
        )
        return own - {"herr", "herrn", "frau", "deutschland"} <= known


def _is_named(key: str, field: str) -> bool:
    """Tell whether a normalized heading holds the field's name, or a word for it."""
    name = normalize_heading(field.rpartition(".")[2])
    words = _HEADING_WORDS.get(field)
    return (len(name) >= _MIN_WORD_LENGTH and name in key) or bool(words and re.search(words, key))


def _has_unit(text: str) -> bool:
    return bool(parse_unit_cell(text.partition(" ")[2]))


def _has_own_unit(sample: ColumnSample, field: str) -> bool:
    """Tell whether the heading or the cells state the unit of one of the object's quantities."""
    units = [unit for unit in get_units(field) or () if unit not in ("", "Stück")]
    in_cells = sample.is_mostly(lambda text: text.lstrip("0123456789., ") in units)
    in_heading = field.startswith("objekt.") and find_unit(sample.heading, field) in units
    return in_cells or in_heading


def _find_other_dates(sample: ColumnSample, default: object, is_named: bool) -> list[SampledCell]:
    """Find the dates that differ from the default. Those long before it mean something else."""
    if not isinstance(default, date):
        return sample.cells
    days = ((cell, guess_date(cell.text)) for cell in sample.cells)
    earliest = 0 if is_named else default.year - _YEARS_BACK
    return [cell for cell, day in days if day and day != default and day.year >= earliest]


def _find_other_choices(
    sample: ColumnSample, field: FieldDescription, is_named: bool
) -> list[SampledCell]:
    """Find the cells that name another value of an option than its default."""
    labels, default = field.get("werte") or {}, field.get("vorgabe")
    defaults = set(default) if isinstance(default, tuple | list) else {default}

    def find_values(text: str) -> set[str]:
        parts = {normalize_heading(part) for part in (text, *re.split(r"[,;/+-]| und ", text))}
        return {v for v, label in labels.items() if parts & {*map(normalize_heading, (v, label))}}

    is_telling = sample.is_mostly(find_values) and any(
        find_values(cell.text) and not _COMMON_WORD.fullmatch(cell.text) for cell in sample.cells
    )
    if not (is_named or is_telling) or sample.has_shape("number") or sample.has_shape("date"):
        return []
    cells = (cell for cell in sample.cells if not _INTERVAL.search(cell.text) or is_telling)
    # A cross under "Lastschrift" chooses what the heading names.
    named = ((c, sample.heading if c.text.lower() in ("x", "ja") else c.text) for c in cells)
    return [cell for cell, text in named if find_values(text) != defaults]


def _country(text: str) -> str | None:
    try:
        return read_country(text)
    except BadValueError:
        return None


def _format_default(default: object) -> str:
    if isinstance(default, bool):
        return "ja" if default else "nein"
    if isinstance(default, tuple | list):
        return ", ".join(map(str, default))
    return format_short_date(default) if isinstance(default, date) else str(default)
