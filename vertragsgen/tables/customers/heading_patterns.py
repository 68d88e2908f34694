"""Patterns for the headings that heat suppliers and office programs use beside the usual ones.

They match normalized headings: lower case, without spaces and punctuation, "ae" for "ä".
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Literal

from msgspec import Struct, structs

CellLayout = Literal["", "name", "surname_comma", "surname_first", "first_name_first", "address"]
"""What a cell holds beyond its own field: a whole name in a certain order, or a whole address."""
CellShape = Literal["any", "words", "person", "street", "place", "number", "date", "payment"]
"""What most cells of a column must look like for its heading to be believed."""


class HeadingPattern(Struct, frozen=True):
    """The headings that stand for a field."""

    regex: str
    field: str
    shape: CellShape = "any"
    layout: CellLayout = ""
    qualifier: str = ""
    """The word that says whose address it is, as in "Rechnung PLZ"."""
    address: str | None = None


_NUMBER = "(?:nummer|nr)"
_SURNAME = "(?:nach|familien|zu)?name"
_PARTY = "(?:kunde|anschlussnehmer|vertragspartner|(?:haus|grundstuecks)?eigentuemer)(?:in)?"
_AGREED = "(?:(?:vereinbart|bestellt|gewuenscht|benoetigt|geplant|geschaetzt|erwartet)e?r?|vorauss"
_AGREED += "(?:ichtlich(?:er?)?)?|vsl|jaehrl(?:icher?)?|max(?:imale)?|vertrags)?"
_PER_YEAR = r"(?:(?:pro|im|je)?jahr|pa|a|20\d\d)?"

_ADDRESS = (
    HeadingPattern(
        rf"(?:strasse|str)(?:(?:und|u|mit)?(?:haus|hs|h)?{_NUMBER})?|street(?:address)?",
        "strasse",
        "words",
    ),
    HeadingPattern(
        "(?:post|wohn)?(?:adresse|anschrift)|address|strasseplzort", "strasse", "place", "address"
    ),
    HeadingPattern(
        rf"(?:haus|hs|h|strassen){_NUMBER}|(?:house|street)(?:number|no|nr)", "hausnummer"
    ),
    HeadingPattern("plz|post(?:leit)?zahl|zip(?:code)?|post(?:al)?code", "plz"),
    HeadingPattern("(?:(?:plz|postleitzahl)(?:und|u)?)?(?:(?:wohn)?ort|stadt)|city|town", "ort"),
    HeadingPattern("land|lkz|laendercode|country(?:region)?", "land"),
)
_CUSTOMER = (
    HeadingPattern("vornamen?|(?:first|given)name", "vorname", "words"),
    HeadingPattern("(?:nach|familien|zu)name|(?:last|family|sur)name", "nachname", "words"),
    HeadingPattern(f"{_SURNAME}(?:und|u)?vornamen?", "nachname", "words", "surname_first"),
    HeadingPattern(
        f"vorname(?:und|u)?{_SURNAME}|vor(?:und|u)?(?:nach|zu)name",
        "nachname",
        "words",
        "first_name_first",
    ),
    HeadingPattern(
        f"{_PARTY}|(?:vollstaendiger|voller|full)?name|name(?:oder)?firma|firma(?:oder)?name",
        "nachname",
        "words",
        "name",
    ),
    HeadingPattern(
        "firma|firmen(?:name|bezeichnung)|unternehmensname|(?:organi[sz]ation|company)(?:name)?",
        "firma",
        "words",
    ),
    HeadingPattern("anrede", "anrede"),
    HeadingPattern("adresszusatz|adressierungszusatz", "zusatz"),
    HeadingPattern("(?:primaere)?email(?:adresse|address|1value)?", "email"),
)
_OTHER = (
    HeadingPattern(
        f"{_AGREED}(?:(?:waerme)?(?:anschluss|nenn)?(?:waerme|heiz)?leistung|anschlusswert|heizlast)",
        "objekt.leistung_kw",
        "number",
    ),
    HeadingPattern(
        f"{_AGREED}(?:jahres)?(?:(?:heiz)?(?:waerme|energie)?(?:bedarf|verbrauch)"
        f"|waerme(?:menge|abnahme)|abnahme(?:menge)?){_PER_YEAR}",
        "objekt.waermebedarf_kwh",
        "number",
    ),
    HeadingPattern(
        "(?:(?:haus)?anschluss)?(?:trassen?|leitungs?|graben|zuleitungs?)(?:laenge|meter)?"
        "|(?:haus)?anschlusslaenge|laenge(?:der|des)?(?:trasse|(?:haus)?anschluss(?:es|leitung)?)",
        "objekt.leitung_m",
        "number",
    ),
    HeadingPattern("beheizte(?:wohn)?flaeche|wohnfl|wfl", "objekt.wohnflaeche_m2", "number"),
    HeadingPattern("(?:anzahl|zahl)(?:der)?(?:we|wohnungen)|we", "objekt.wohneinheiten", "number"),
    HeadingPattern(
        f"{_AGREED}(?:(?:vertrags|liefer|lieferungs|belieferungs|versorgungs|waermeliefer|bezugs)?"
        "(?:beginn|start)(?:datum|termin)?|(?:waerme|be)?(?:lieferung|versorgung|bezug)ab"
        "|beginn(?:der)?(?:waerme|be)?(?:lieferung|versorgung))",
        "lieferbeginn",
        "date",
    ),
    HeadingPattern(
        f"miteigentuemer(?:in)?|zweiter?{_PARTY}|2{_PARTY}|{_PARTY}2",
        "kunde.personen.2.nachname",
        "person",
        "first_name_first",
    ),
    HeadingPattern("zahl(?:ungs)?(?:art|weise|methode)", "optionen.zahlung", "payment"),
)
_BY_UNIT = {
    "kw": HeadingPattern("(?:haus)?(?:anschluss)?", "objekt.leistung_kw", "number"),
    "kwh": HeadingPattern(f"(?:waerme)?{_PER_YEAR}", "objekt.waermebedarf_kwh", "number"),
    "m": HeadingPattern("(?:haus)?anschluss|laenge", "objekt.leitung_m", "number"),
}
"""Headings that name a field only together with its unit: "Anschluss kW"."""

_PLACE_OF_SUPPLY = (
    "(?:liefer|abnahme|verbrauchs|anschluss|objekt|grundstuecks?|gebaeude|liegenschafts?)"
    "(?:stelle|objekt|ort)?(?:adresse|anschrift)?"
)
_QUALIFIERS = (
    ("", "kunde", None),
    (f"(?:des)?(?:kunden|{_PARTY}s?)|kd|customer|mitglieds?|1|address1", "kunde", None),
    ("rechnungs?(?:adresse|anschrift)?", "kunde", None),
    ("privat|home", "kunde", "privat"),
    ("geschaeftlich|dienstlich|business|work", "kunde", "geschaeftlich"),
    (f"(?:de[rs])?{_PLACE_OF_SUPPLY}s?", "objekt", None),
)
"""The words before or after a heading, each with the group and the kind of address they mean."""


@lru_cache(maxsize=4096)
def match_heading(key: str, unit: str) -> HeadingPattern | None:
    """Find the pattern for a normalized heading from which `unit` was taken off."""
    # "KW" alone is a calendar week.
    measure = unit.partition("/")[0].lower() if key or unit != "KW" else ""
    by_unit = [_BY_UNIT[measure]] if measure in _BY_UNIT else []
    for pattern in (*_OTHER, *by_unit):
        if re.fullmatch(pattern.regex, key):
            return pattern
    if unit:
        return None
    # "Anschlussort" holds a street as often as a town.
    if re.fullmatch(_PLACE_OF_SUPPLY, key):
        return HeadingPattern(key, "objekt.strasse", "street", "address")
    return next((pattern for regex, pattern in _list_qualified() if regex.fullmatch(key)), None)


@lru_cache(maxsize=1)
def _list_qualified() -> list[tuple[re.Pattern[str], HeadingPattern]]:
    return list(_combine_with_qualifiers())


def _combine_with_qualifiers() -> Iterator[tuple[re.Pattern[str], HeadingPattern]]:
    for words, group, address in _QUALIFIERS:
        for pattern in (*_ADDRESS, *(_CUSTOMER if group == "kunde" and not address else ())):
            regex = f"(?:{words})(?:{pattern.regex})|(?:{pattern.regex})(?:{words})"
            field, qualifier = f"{group}.{pattern.field}", words if pattern in _ADDRESS else ""
            qualified = structs.replace(pattern, field=field, qualifier=qualifier, address=address)
            yield re.compile(regex), qualified
