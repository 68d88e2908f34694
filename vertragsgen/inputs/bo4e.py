"""A BO4E `Geschaeftspartner`, in camelCase or snake_case, as the fields of a customer."""

from collections.abc import Collection, Mapping
from enum import Enum
from typing import Any

from vertragsgen.findings import nearest
from vertragsgen.inputs.parties import Customer
from vertragsgen.inputs.source import is_absent
from vertragsgen.inputs.validation import fields_of

_MARKS = frozenset({"typ", "adresse", "organisationsname", "kontaktwege"})
_TITLES = {"DR": "Dr.", "PROF": "Prof.", "PROF_DR": "Prof. Dr."}
_CONTACTS = {"E_MAIL": "email", "TELEFONAT": "telefon"}


def as_customer(given: Any) -> Any:
    """Anything that is no Geschaeftspartner comes back as it is.

    Keys of a customer, such as `verbraucher`, may stand beside those of BO4E.
    """
    partner = _fields(given)
    if not _MARKS & partner.keys():
        return given
    address = _fields(partner.get("adresse"))
    street = (address.get("strasse"), address.get("hausnummer"))
    title = partner.get("titel")
    customer = {name: partner.get(name.replace("_", "")) for name in fields_of(Customer)}
    translated = {
        "titel": _TITLES.get(title, title) if isinstance(title, str) else title,
        "firma": partner.get("organisationsname"),
        "briefanrede": partner.get("individuelleanrede"),
        "strasse": _joined(" ", *street) if street[0] else None,
        "plz": address.get("postleitzahl"),
        "ort": address.get("ort"),
        "land": address.get("landescode"),
        "postfach": address.get("postfach"),
        "zusatz": _joined(", ", address.get("coergaenzung"), address.get("adresszusatz")),
        **_contacts(partner.get("kontaktwege")),
    }
    merged = customer | {name: v for name, v in translated.items() if not is_absent(v)}
    given_fields = {name: value for name, value in merged.items() if not is_absent(value)}
    return given_fields | _misspelt(partner, customer)


def _misspelt(partner: Mapping[str, Any], known: Collection[str]) -> dict[str, Any]:
    """Kept, so that they are refused. Other keys are BO4E's, which a contract has no use for."""
    return {
        key: value
        for key, value in partner.items()
        if key not in known and nearest(key, known, cutoff=0.85)
    }


def _joined(separator: str, *parts: Any) -> str:
    return separator.join(str(part) for part in parts if not is_absent(part))


def _contacts(given: Any) -> dict[str, Any]:
    ways = [_fields(way) for way in given] if isinstance(given, list | tuple) else []
    # The last one stays: so the preferred way wins, and else the first.
    ways.reverse()
    ranked = sorted(ways, key=lambda way: way.get("istbevorzugterkontaktweg") is True)
    return {
        _CONTACTS[kind]: way.get("kontaktwert")
        for way in ranked
        if (kind := str(way.get("kontaktart"))) in _CONTACTS
    }


def _fields(given: Any) -> dict[str, Any]:
    data = given.model_dump() if hasattr(given, "model_dump") else given
    if not isinstance(data, Mapping):
        return {}
    return {
        str(key).replace("_", "").lower(): value.value if isinstance(value, Enum) else value
        for key, value in data.items()
    }
