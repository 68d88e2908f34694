"""Converts a BO4E `Geschaeftspartner`, in camelCase or snake_case, to the fields of a customer."""

import re
from collections.abc import Collection, Mapping
from decimal import Decimal
from enum import Enum
from itertools import dropwhile
from typing import Any

from vertragsgen.findings import closest_match
from vertragsgen.inputs.parties import FORMS_OF_ADDRESS, GROUP_FORMS, Customer
from vertragsgen.inputs.source import is_absent
from vertragsgen.inputs.validation import get_fields

_BO4E_KEYS = frozenset({"adresse", "organisationsname", "organisationstyp", "kontaktwege"})
_ADDRESS_KEYS = (
    *("strasse", "hausnummer", "postleitzahl", "ort", "ortsteil"),
    *("landescode", "postfach", "adresszusatz", "coergaenzung"),
)
_GROUP_FORMS = frozenset(form.upper().replace("Ü", "UE") for form in GROUP_FORMS)
_FORM_WORDS = frozenset({"Herrn", *" ".join(FORMS_OF_ADDRESS).split()})
_GREETING = re.compile(r"\s*(?:sehr|liebe|guten|hallo|werte|moin|grüß|servus|dear)", re.IGNORECASE)
_TITLES = {"DR": "Dr.", "PROF": "Prof.", "PROF_DR": "Prof. Dr."}
_BUSINESS_KINDS = ("UNTERNEHMEN", "KOMMUNALE_EINRICHTUNG", "STAATLICHE_BEHOERDE")
# TELEFONAT is the name in versions of BO4E before 202401.
_CONTACTS = {"E_MAIL": "email", "TELEFON": "telefon", "TELEFONAT": "telefon"}


def convert_bo4e_customer(given: Any) -> Any:
    """Convert a Geschaeftspartner to a customer's fields. Return anything else unchanged.

    Keys of a customer, such as `verbraucher`, may stand beside those of BO4E.
    """
    partner = _normalize_keys(given)
    if not _BO4E_KEYS & partner.keys() and str(partner.get("typ")).upper() != "GESCHAEFTSPARTNER":
        return given
    address = _normalize_keys(partner.get("adresse"))
    street = (address.get("strasse"), address.get("hausnummer"))
    district = address.get("ortsteil")
    if not is_absent(district) and not str(district).startswith(("OT ", "Ortsteil ")):
        district = _join(" ", "OT", district)
    customer = {name: partner.get(name.replace("_", "")) for name in get_fields(Customer)}
    translated = {
        **_convert_name(partner),
        "strasse": _join(" ", *street) if street[0] else None,
        "plz": address.get("postleitzahl"),
        "ort": address.get("ort"),
        "land": address.get("landescode"),
        "postfach": address.get("postfach"),
        "zusatz": _join(", ", address.get("coergaenzung"), address.get("adresszusatz"), district),
        **_convert_contacts(partner.get("kontaktwege")),
    }
    # What stands beside BO4E's keys was put there for this contract.
    overrides = {name: v for name, v in customer.items() if name != "titel" and not is_absent(v)}
    merged = translated | overrides
    given_fields = {name: value for name, value in merged.items() if not is_absent(value)}
    # No key of an address may vanish that looks like a part of it, such as "hausnr".
    unknown = _find_misspelt(address, _ADDRESS_KEYS, cutoff=0.7)
    unknown |= {key: address[key] for key in ("plz", "land", "zusatz") if key in address}
    unknown = {f"adresse.{key}": value for key, value in unknown.items() if not is_absent(value)}
    # All other keys are BO4E's own, which a contract has no use for.
    return given_fields | _find_misspelt(partner, customer, cutoff=0.85) | unknown


def _convert_name(partner: Mapping[str, Any]) -> dict[str, Any]:
    title, salutation = partner.get("titel"), partner.get("individuelleanrede")
    title = _TITLES.get(title, title) if isinstance(title, str) else title
    extra_title = _extract_title(salutation, partner)
    company, kind = partner.get("organisationsname"), partner.get("organisationstyp")
    kind = "" if is_absent(kind) else str(kind).upper()
    is_private = kind == "PRIVATPERSON" if kind else str(partner.get("anrede")) in _GROUP_FORMS
    if is_private and company == _join(" ", partner.get("vorname"), partner.get("nachname")):
        company = None
    new_words = (word for word in extra_title or () if word not in str(title).split())
    return {
        "titel": _join(" ", *new_words, title),
        "briefanrede": salutation if extra_title is None else None,
        "firma": company,
        "verbraucher": is_private if is_private or kind in _BUSINESS_KINDS else None,
    }


def _extract_title(salutation: Any, partner: Mapping[str, Any]) -> list[str] | None:
    """Extract a title such as "Pfarrer" from "Herr Pfarrer". Return None for a greeting."""
    if not isinstance(salutation, str) or _GREETING.match(salutation):
        return None
    words = list(dropwhile(_FORM_WORDS.__contains__, salutation.replace(",", " ").split()))
    names = str(_join(" ", partner.get("vorname"), partner.get("nachname"))).split()
    return words if _FORM_WORDS.union(names).isdisjoint(words) else None


def _find_misspelt(
    data: Mapping[str, Any], known: Collection[str], cutoff: float
) -> dict[str, Any]:
    """Pick the keys that resemble `known` ones, so that validation refuses them as misspelt."""
    return {
        key: value
        for key, value in data.items()
        if key not in known and closest_match(key, known, cutoff)
    }


def _join(separator: str, *parts: Any) -> Any:
    """Join the parts that are present. Return a non-text part alone, for validation to refuse."""
    given = [part for part in parts if not is_absent(part)]
    unfit = [part for part in given if not isinstance(part, str | int | Decimal)]
    return unfit[0] if unfit else separator.join(map(str, given))


def _convert_contacts(given: Any) -> dict[str, Any]:
    ways = [_normalize_keys(way) for way in given] if isinstance(given, list | tuple) else []
    # The last one stays: so the preferred way wins, and else the first.
    ways.reverse()
    ranked = sorted(ways, key=lambda way: way.get("istbevorzugterkontaktweg") is True)
    return {
        _CONTACTS[kind]: way.get("kontaktwert")
        for way in ranked
        if (kind := str(way.get("kontaktart")).upper()) in _CONTACTS
        and not is_absent(way.get("kontaktwert"))
    }


def _normalize_keys(given: Any) -> dict[str, Any]:
    data = given.model_dump() if hasattr(given, "model_dump") else given
    if not isinstance(data, Mapping):
        return {}
    return {
        str(key).replace("_", "").lower(): value.value if isinstance(value, Enum) else value
        for key, value in data.items()
    }
