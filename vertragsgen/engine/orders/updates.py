"""What a list or an order may tell about a signed contract: only what can change by itself."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from vertragsgen.assembly.values.fields import ADDRESS_FIELDS
from vertragsgen.clause_library.contract_type import ContractType
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.german.names import are_similar, normalize_name
from vertragsgen.inputs.identifiers import GERMANY
from vertragsgen.inputs.layers import REMOVED
from vertragsgen.inputs.source import Source, is_absent
from vertragsgen.pricing.units import CONSUMPTIONS

_ADDRESS = (*ADDRESS_FIELDS, "land", "postfach")
_CONTACT = ("email", "briefanrede")
_NAMES = ("firma", "vorname", "nachname", "personen")
_FILLERS = {
    *("und", "u", "dr", "prof", "herr", "frau", "eheleute", "familie", "erbengemeinschaft"),
    *("gmbh", "mbh", "co", "kg", "ag", "eg", "gbr", "ohg", "ug", "von", "van", "de", "der", "zu"),
}


def list_updatable_fields(contract: ContractType) -> list[str]:
    """List the paths that `take_updates` reads of a row."""
    fields = [f"kunde.{name}" for name in (*_NAMES, *_ADDRESS, *_CONTACT)]
    for declared in (contract.options, contract.blanks):
        own = (name for name, by in declared.owners.items() if contract.is_for_documents(by))
        fields += (f"{declared.group}.{name}" for name in own)
    return [*fields, *(f"objekt.{name}" for name in CONSUMPTIONS)]


def take_updates(order: Source, signed: Source, contract: ContractType) -> Source:
    """Take the address, e-mail and last consumption, and the fields of later documents."""
    customer, known = order.part("kunde"), signed.part("kunde")
    if not _is_same_customer(customer.data, known.data):
        given, recorded = (
            " und ".join(_list_names(each.data)[: 1 if each.has("firma") else None])
            for each in (customer, known)
        )
        text = f"Nach der Akte gehört dieser Vertrag „{recorded}“, nicht „{given}“."
        mend = (
            "Prüfen Sie die Vertragsnummer. Einen neuen Kunden nennt das Dokument „uebernahme“, "
            "einen neuen Namen ein Nachtrag mit --set kunde.nachname=NAME."
        )
        raise VertragsgenError(order.locate(Finding("kunde-abweichend", text, mend, field="kunde")))
    contact = {name: customer.data[name] for name in _CONTACT if customer.has(name)}
    data = {"kunde": contact | _take_address(customer, known)}
    for path in filter(order.has, list_updatable_fields(contract)):
        group, _, name = path.partition(".")
        if group != "kunde":
            data.setdefault(group, {})[name] = order.data[group][name]
    return replace(order, data=data)


def _take_address(customer: Source, known: Source) -> dict[str, Any]:
    """Replace the address as a whole, so that no new street lands in the old town."""
    given = {name: customer.data[name] for name in _ADDRESS if customer.has(name)}
    towns = {normalize_name(str(each.get("ort"))) for each in (given, known.data)}
    if len(towns) == 1 and "land" not in given and known.data.get("land", GERMANY) != GERMANY:
        # Without a country, the reader of lists takes four digits for a PLZ that lost its zero.
        given["land"], plz = known.data["land"], str(given.get("plz"))
        if len(plz) == len(str(known.data.get("plz"))) + 1:
            given["plz"] = plz.removeprefix("0")
    if all(value == known.data.get(name) for name, value in given.items()):
        return {}
    if given.keys().isdisjoint(ADDRESS_FIELDS):
        return {"postfach": given["postfach"]} if "postfach" in given else {}
    if "postfach" in given:
        given.setdefault("strasse", known.data.get("strasse"))
    return dict.fromkeys(_ADDRESS, REMOVED) | given


def _is_same_customer(given: Mapping[str, Any], known: Mapping[str, Any]) -> bool:
    """Tell whether a row names no one, or someone whom the record names too."""
    ours, theirs = _list_names(given), _list_names(known)
    if not (is_absent(given.get("firma")) or is_absent(known.get("firma"))):
        # One manager may stand for many firms, and a firm may get another contact person.
        ours, theirs = ours[:1], theirs[:1]
    return not ours or any(_contains(a, b) or _contains(b, a) for a in ours for b in theirs)


def _list_names(customer: Mapping[str, Any]) -> list[str]:
    """List the firm's name, and then the full name of each person."""
    others = customer.get("personen")
    others = list(others.values()) if isinstance(others, Mapping) else others
    surname, names = None, [_read_name(customer, "firma")]
    for person in (customer, *(others if isinstance(others, list | tuple) else ())):
        if isinstance(person, Mapping):
            first, last = _read_name(person, "vorname"), _read_name(person, "nachname")
            surname = last or surname
            names.append(f"{first} {surname or ''}".strip() if first or last else "")
    return [name for name in names if name]


def _read_name(person: Mapping[str, Any], field: str) -> str:
    name = person.get(field)
    return str(name) if not is_absent(name) and normalize_name(str(name)) else ""


def _contains(whole: str, part: str) -> bool:
    """Tell whether each word of a name occurs in another, perhaps misspelt or as its initial."""
    words, wanted = (
        {*normalize_name(name).split()} - _FILLERS or {normalize_name(name)}
        for name in (whole, part)
    )
    return all(any(_is_same_word(word, each) for word in words) for each in wanted)


def _is_same_word(word: str, wanted: str) -> bool:
    if word == wanted or wanted.isdecimal():
        return word == wanted
    return word[:1] == wanted or are_similar(word, wanted)
