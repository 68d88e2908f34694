"""Splits addresses that are written in one piece."""

import re

from msgspec import Struct, structs

_MAX_LENGTH = 300
_COUNTRY_PREFIXES = {"D": "", "DE": "", "A": "AT", "AT": "AT", "CH": "CH", "NL": "NL", "L": "LU"}
# Without its dash, the "A" in "Weg 1 A 52074 Aachen" belongs to the house number.
_PLACE = rf"(?:({'|'.join(_COUNTRY_PREFIXES)})- ?)?(\d{{5}}|\d{{4}}(?: ?[A-Z]{{2}}(?= ))?)"
_POSTCODE_AND_TOWN = re.compile(rf"{_PLACE}(?:,? | ?/ ?)([^\W\d][^,]{{2,}}|[^\W\d][a-z])")
_WHOLE_ADDRESS = re.compile(rf"(.*?[^\s,;]) ?[,; ] ?{_PLACE} ([^\W\d][^,]*)(?:, ?([^\d,]+))?")
_HOUSE_NUMBER = r"\d{1,4} ?[a-zA-Z]?(?: ?[-–/+] ?\d{0,4} ?[a-zA-Z]?)?"
_STREET = rf"[^\W\d][^,@]*[^\W\d]\.? ?{_HOUSE_NUMBER}"
_STREET_AND_TOWN = re.compile(rf"({_STREET})(?:, ?([^\W\d][^\d,]+))?")
_PART_OF_HOUSE = re.compile(
    r"(?:haus|gebäude|geschoss|bau|flügel|wohnung|scheune|halle|werkstatt)\b"
    r"|\b(?:[EODU]G|Whg|links|rechts|Mitte|oben|unten|hinten|vorne?|OT|Ortsteil)\b",
    re.IGNORECASE,
)
_STREET_WORD = re.compile(
    r"(?:stra(?:ß|ss)e|str\.?|weg|gasse|platz|allee|ring|damm|ufer|steig|pfad|markt|berg|hof|feld"
    r"|graben|chaussee|anger) ?\d|^(?:Am|An de[rnm]|Auf de[rm]|Im|In de[rn]|Zu[mr]|Hinter) ",
    re.IGNORECASE,
)


class AddressParts(Struct, frozen=True):
    """The parts of an address. A part that is not given is empty."""

    strasse: str = ""
    plz: str = ""
    ort: str = ""
    land: str = ""


def split_place(text: str) -> AddressParts | None:
    """Split "74743 Eichtal" or "A-4020 Linz". Return None for any other text."""
    found = _POSTCODE_AND_TOWN.fullmatch(_join_lines(text))
    return found and AddressParts("", found[2], found[3], _COUNTRY_PREFIXES.get(found[1], ""))


def split_address(text: str) -> AddressParts | None:
    """Split "Weg 3, 74743 Eichtal" or "74743 Eichtal, Weg 3". Return None for any other text."""
    found = _WHOLE_ADDRESS.fullmatch(_join_lines(text))
    if not found:
        place, _, street = _join_lines(text).partition(", ")
        parts = split_place(place) if re.fullmatch(_STREET, street) else None
        return parts and structs.replace(parts, strasse=street)
    street, prefix, postcode, town, country = found.groups()
    # In "Postfach 1234 Nord" and "Ring 1020 b" the number is no PLZ.
    if len(postcode) == 4 and not (prefix or re.search(r"\d", street)):
        return None
    return AddressParts(street, postcode, town, country or _COUNTRY_PREFIXES.get(prefix, ""))


def split_street_and_town(text: str) -> AddressParts | None:
    """Split "Weg 3, Eichtal", but not "Weg 3, Hinterhaus"."""
    found = _STREET_AND_TOWN.fullmatch(_join_lines(text))
    is_town = found and found[2] and not _PART_OF_HOUSE.search(found[2])
    return AddressParts(found[1], "", found[2]) if found and is_town else None


def may_be_street(text: str) -> bool:
    """Tell whether a text is, or starts with, words and a house number."""
    return bool(split_address(text) or re.match(rf"{_STREET}(?:,|$)", _join_lines(text)))


def is_plainly_street(text: str) -> bool:
    """Tell "Schulweg 3" and a whole address from texts such as "Bauabschnitt 3"."""
    return may_be_street(text) and bool(split_address(text) or _STREET_WORD.search(text))


def is_house_number(text: str) -> bool:
    return bool(re.fullmatch(_HOUSE_NUMBER, text))


def _join_lines(text: str) -> str:
    return re.sub(r",?\n+", ", ", text) if len(text) <= _MAX_LENGTH else ""
