"""Splits a person's name into its parts, and tells it from the name of an organisation."""

import re
from itertools import pairwise

from msgspec import Struct

from vertragsgen.german.first_names import is_common_first_name

MAX_NAME_LENGTH = 200

_FORM_OF_ADDRESS = re.compile(
    r"(?:Herrn? und Frau|Frau und Herrn?|Herrn?|Frau|Eheleute|Ehepaar|Familie|Fam\.)(?: |$)"
)
_TITLE = re.compile(
    r"(?<![^ ,])(?:(?:Prof|Dr|Dipl|Mag|Ing)\.(?:-\w+\.?)?"
    r"(?: ?(?:med|dent|vet|jur|phil|rer|nat|pol|habil|h\. ?c)\.)* ?)+"
)
_PARTICLES = frozenset(
    ("von", "vom", "van", "zu", "zum", "zur", "de", "del", "di", "da", "der", "den", "ten", "ter")
)
_JOINERS = ("und", "u.", "&", "+")
_NAME_WORD = re.compile(r"[^\W\d_]+(?:[-'’][^\W\d_]+)*\.?")
_LEGAL_FORM = re.compile(
    r"(?i:\bg?(?:Ges\.?)?mbH\b|\bg?GmbH\b|\b(?:Ltd|Inc)\b)|\be\. ?[VGK]\b"
    r"|(?<= )(?:AG|KG|KGaA|[Oo]HG|UG|SE|eG|eV|eK|AöR|KdöR|PartG)\b"
)
_PRIVATE_COMMUNITY = re.compile(
    r"\bWEG\b|(?i:(?:eigentümer|eigentuemer|erben|grundstücks)gemeinschaft|\berben\b)"
)
# Hardly any surname is or ends in one of these.
_ORGANISATION = re.compile(
    r"\b(?:e?GbR|Stadt|Landkreis|Freistaat|Firma|Hotel|Pension|Café|Cafe|Kita|Team|Shop)\b|(?:"
    r"gemeinde|verein|verband|stiftung|gesellschaft|genossenschaft|verwaltung|schule|gymnasium"
    r"|kindergarten|kirche|pfarrei|pfarramt|feuerwehr|sparkasse|volksbank|raiffeisenbank"
    r"|werke|praxis|kanzlei|apotheke|klinik|klinikum|zentrum|institut|gasthaus|gasthof|autohaus"
    r"|gaststätte|restaurant|erei|technik|service|handel|immobilien|betrieb|büro"
    r"|werkstatt|studio|salon|agentur|verlag|logistik|transporte|consulting|holding|söhne"
    r"|bau|ungen|design|systeme|bedarf|landwirtschaft|beratung|solutions|systems|computer|edv)\b",
    re.IGNORECASE,
)
# Surnames end in these too, so they count only in a name's first word.
_TRADE = re.compile(
    r"\w*(?:haus|hof|heim|markt|werk|amt|laden|stube|bad|halle|dienst|club|gut|mühle|park)"
    r"|elektro|blumen|getränke|auto|möbel|mode|optik|sport|taxi|friseur|kfz|sanitär|pizzeria",
    re.IGNORECASE,
)


class NameParts(Struct, frozen=True):
    """The parts of a person's name. A part that is not given is empty."""

    anrede: str = ""
    titel: str = ""
    vorname: str = ""
    nachname: str = ""


def strip_form_and_title(text: str) -> NameParts:
    """Take "Frau" and "Dr." off a name. What remains is returned as the surname."""
    form = _FORM_OF_ADDRESS.match(text)
    rest = text[form.end() :] if form else text
    title = " ".join(found.strip() for found in _TITLE.findall(rest))
    name = " ".join(_TITLE.sub("", rest).split()).strip(", ")
    return NameParts(form[0].strip() if form else "", title, "", name)


def split_at_comma(text: str, any_surname: bool = False) -> NameParts | None:
    """Split "Volk, Dr. Gerda". Return None unless that is plainly a surname and first names.

    Several words before the comma may be a whole name, so they need `any_surname`.
    """
    bare = strip_form_and_title(text)
    surname, _, first = (part.split() for part in bare.nachname.partition(","))
    while first and first[-1] in _PARTICLES:
        surname.insert(0, first.pop())
    is_plain = any_surname or count_name_words(" ".join(surname)) == 1
    return _build_parts(text, first, surname) if is_plain else None


def split_at_space(text: str, surname_first: bool = False) -> NameParts | None:
    """Split "Gerda von Berg", or "Berg Gerda". Return None if the surname's extent is unclear."""
    words = strip_form_and_title(text).nachname.split()
    if surname_first:
        cut = next((n for n, word in enumerate(words, 1) if word not in _PARTICLES), 0)
        first, surname = words[cut:], words[:cut]
    else:
        cut = next((n for n, word in enumerate(words) if word in _PARTICLES), len(words) - 1)
        first, surname = words[:cut], words[cut:]
    # The middle word of "Ana Lopez Garcia" may belong to either.
    further = (
        word for before, word in pairwise(first) if before not in _JOINERS and word not in _JOINERS
    )
    is_plain = all(is_common_first_name(word) or word.endswith(".") for word in further)
    return _build_parts(text, first, surname) if is_plain else None


def _build_parts(text: str, first: list[str], surname: list[str]) -> NameParts | None:
    bare, are_several = strip_form_and_title(text), any(word in _JOINERS for word in first)
    if not (_is_name(first) and _is_name(surname)) or is_organisation(text):
        return None
    # A title beside two first names may be either person's.
    if is_private_community(text) or (bare.titel and are_several):
        return None
    return NameParts(bare.anrede, bare.titel, " ".join(first), " ".join(surname))


def _is_name(words: list[str]) -> bool:
    return bool(words) and all(word in _JOINERS or _NAME_WORD.fullmatch(word) for word in words)


def count_name_words(text: str) -> int:
    """Count the words of a name, without "Frau", titles, and particles such as "von"."""
    words = strip_form_and_title(text[:MAX_NAME_LENGTH]).nachname.split()
    return sum(word.lower() not in _PARTICLES and word not in _JOINERS for word in words)


def has_legal_form(text: str) -> bool:
    """Tell whether a name has a legal form, such as GmbH, whose bearer is never a consumer."""
    return bool(_LEGAL_FORM.search(text))


def is_organisation(text: str) -> bool:
    """Tell whether a name has a legal form or a word such as "Gemeinde" or "Bäckerei"."""
    return has_legal_form(text) or bool(_ORGANISATION.search(text[:MAX_NAME_LENGTH]))


def is_private_community(text: str) -> bool:
    """Tell whether a name is that of a community of owners or heirs."""
    return bool(_PRIVATE_COMMUNITY.search(text)) and not has_legal_form(text)


def may_be_person(text: str) -> bool:
    """Tell whether a name has the form of a person's, and no sign of a business."""
    if len(text) > MAX_NAME_LENGTH or is_organisation(text):
        return False
    bare = strip_form_and_title(text)
    words = bare.nachname.replace(",", " ").split()
    if not _is_name(words):
        return False
    if bare.anrede or bare.titel:
        return True
    is_acronym = words[0].isupper() and not text.isupper() and not words[0].endswith(".")
    is_trade = "," not in text and _TRADE.fullmatch(words[0])
    return 2 <= count_name_words(text) <= 4 and not is_acronym and not is_trade


def is_plainly_person(text: str) -> bool:
    """Tell whether a name may be a person's and has a common first name, a title or "Frau"."""
    if not may_be_person(text):
        return False
    bare = strip_form_and_title(text)
    return bool(bare.anrede or bare.titel) or any(map(is_common_first_name, text.split()))
