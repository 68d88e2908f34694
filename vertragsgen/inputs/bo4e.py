"""A BO4E `Geschaeftspartner`, in camelCase or snake_case, as the fields of a customer."""

import re
from collections.abc import Collection, Mapping
from decimal import Decimal
from enum import Enum
from itertools import dropwhile
from typing import Any

from vertragsgen.findings import closest_match
from vertragsgen.inputs.parties import FORMS_OF_ADDRESS, GROUP_FORMS, Customer
from vertragsgen.inputs.source import is_absent
from vertragsgen.inputs.validation import fields_of

_MARKS = frozenset({"adresse", "organisationsname", "organisationstyp", "kontaktwege"})
_ADDRESS_KEYS = (
    *("strasse", "hausnummer", "postleitzahl", "ort", "ortsteil"),
    *("landescode", "postfach", "adresszusatz", "coergaenzung"),
)
_GROUPS = frozenset(form.upper().replace("Ü", "UE") for form in GROUP_FORMS)
_FORMS = frozenset({"Herrn", *" ".join(FORMS_OF_ADDRESS).split()})
_GREETING = re.compile(r"\s*(?:sehr|liebe|guten|hallo|werte|moin|grüß|servus|dear)", re.IGNORECASE)
_TITLES = {"DR": "Dr.", "PROF": "Prof.", "PROF_DR": "Prof. Dr."}
_CONTACTS = {"E_MAIL": "email", "TELEFONAT": "telefon"}


def as_customer(given: Any) -> Any:
    """Anything that is no Geschaeftspartner comes back as it is.

    Keys of a customer, such as `verbraucher`, may stand beside those of BO4E.
    """
    partner = _fields(given)
    if not _MARKS & partner.keys() and str(partner.get("typ")).upper() != "GESCHAEFTSPARTNER":
        return given
    address = _fields(partner.get("adresse"))
    street = (address.get("strasse"), address.get("hausnummer"))
    district = address.get("ortsteil")
    if not is_absent(district) and not str(district).startswith(("OT ", "Ortsteil ")):
        district = _joined(" ", "OT", district)
    customer = {name: partner.get(name.replace("_", "")) for name in fields_of(Customer)}
    translated = {
        **_name(partner),
        "strasse": _joined(" ", *street) if street[0] else None,
        "plz": address.get("postleitzahl"),
        "ort": address.get("ort"),
        "land": address.get("landescode"),
        "postfach": address.get("postfach"),
        "zusatz": _joined(", ", address.get("coergaenzung"), address.get("adresszusatz"), district),
        **_contacts(partner.get("kontaktwege")),
    }
    # What stands beside BO4E's keys was put there for this contract.
    beside = {name: v for name, v in customer.items() if name != "titel" and not is_absent(v)}
    merged = translated | beside
    given_fields = {name: value for name, value in merged.items() if not is_absent(value)}
    # No key of an address may vanish that looks like a part of it, such as "hausnr".
    strays = _misspelt(address, _ADDRESS_KEYS, cutoff=0.7)
    strays |= {key: address[key] for key in ("plz", "land", "zusatz") if key in address}
    strays = {f"adresse.{key}": value for key, value in strays.items() if not is_absent(value)}
    return given_fields | _misspelt(partner, customer, cutoff=0.85) | strays


def _name(partner: Mapping[str, Any]) -> dict[str, Any]:
    title, own_form = partner.get("titel"), partner.get("individuelleanrede")
    title = _TITLES.get(title, title) if isinstance(title, str) else title
    rank = _rank(own_form, partner)
    body, kind = partner.get("organisationsname"), partner.get("organisationstyp")
    is_private = (
        str(partner.get("anrede")) in _GROUPS if is_absent(kind) else kind == "PRIVATPERSON"
    )
    if is_private and body == _joined(" ", partner.get("vorname"), partner.get("nachname")):
        body = None
    return {
        "titel": _joined(
            " ", *(word for word in rank or () if word not in str(title).split()), title
        ),
        "briefanrede": own_form if rank is None else None,
        "firma": body,
        "verbraucher": True if is_private else None,
    }


def _rank(own_form: Any, partner: Mapping[str, Any]) -> list[str] | None:
    """The "Pfarrer" of BO4E's own example, or of "Herr Pfarrer". None for a letter's greeting."""
    if not isinstance(own_form, str) or _GREETING.match(own_form):
        return None
    words = list(dropwhile(_FORMS.__contains__, own_form.replace(",", " ").split()))
    names = str(_joined(" ", partner.get("vorname"), partner.get("nachname"))).split()
    return words if _FORMS.union(names).isdisjoint(words) else None


def _misspelt(partner: Mapping[str, Any], known: Collection[str], cutoff: float) -> dict[str, Any]:
    """Kept, so that they are refused. Other keys are BO4E's, which a contract has no use for."""
    return {
        key: value
        for key, value in partner.items()
        if key not in known and closest_match(key, known, cutoff)
    }


def _joined(separator: str, *parts: Any) -> Any:
    """A part that is no text comes back alone, to be refused."""
    given = [part for part in parts if not is_absent(part)]
    unfit = [part for part in given if not isinstance(part, str | int | Decimal)]
    return unfit[0] if unfit else separator.join(map(str, given))


def _contacts(given: Any) -> dict[str, Any]:
    ways = [_fields(way) for way in given] if isinstance(given, list | tuple) else []
    # The last one stays: so the preferred way wins, and else the first.
    ways.reverse()
    ranked = sorted(ways, key=lambda way: way.get("istbevorzugterkontaktweg") is True)
    return {
        _CONTACTS[kind]: way.get("kontaktwert")
        for way in ranked
        if (kind := str(way.get("kontaktart"))) in _CONTACTS
        and not is_absent(way.get("kontaktwert"))
    }


def _fields(given: Any) -> dict[str, Any]:
    data = given.model_dump() if hasattr(given, "model_dump") else given
    if not isinstance(data, Mapping):
        return {}
    return {
        str(key).replace("_", "").lower(): value.value if isinstance(value, Enum) else value
        for key, value in data.items()
    }
