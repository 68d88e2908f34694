"""Recognises a contract by its customer and address, for lists that have no Vertragsnummern."""

import re
from collections.abc import Iterator, Mapping
from typing import Any, Self

from msgspec import Struct

from vertragsgen.german.names import are_similar, normalize_name

_MAX_LABEL_LENGTH = 2
_CUSTOMER_NUMBER, _NAME, _STREET, _PLZ, _TOWN, _UNIT = range(6)

MatchKey = tuple[str, ...]


class RowIdentity(Struct, frozen=True, omit_defaults=True):
    """The customer and the object that is supplied, as the list has them."""

    kundennummer: str = ""
    name: str = ""
    strasse: str = ""
    plz: str = ""
    ort: str = ""
    bezeichnung: str = ""

    @classmethod
    def of(cls, customer: object, premises: object) -> Self:
        street, plz, town = (
            _read_field(premises, name) or _read_field(customer, name)
            for name in ("strasse", "plz", "ort")
        )
        number, unit = _read_field(customer, "kundennummer"), _read_field(premises, "bezeichnung")
        return cls(number, _read_name(customer), street, plz, town, unit)

    @property
    def match_key(self) -> MatchKey:
        """The fields without differences of spelling: case, punctuation, `ä` or `ae`, `Str.`"""
        street = re.sub(r"(?i)stra(ß|ss)e", "str", self.strasse)
        texts = (self.kundennummer.lstrip("0"), self.name, street, self.plz, self.ort)
        return tuple(map(normalize_name, (*texts, self.bezeichnung)))

    def __str__(self) -> str:
        return ", ".join(filter(None, (self.name, self.strasse, self.ort)))


def mask_each_field(match_key: MatchKey) -> Iterator[tuple[str | None, ...]]:
    """Yield the key with each field masked in turn. Keys that differ in one field share one."""
    for index in range(len(match_key)):
        yield (*match_key[:index], None, *match_key[index + 1 :])


def is_correction(old: MatchKey, new: MatchKey) -> bool:
    """Tell whether two keys that differ in one field are the same customer and object."""
    [index] = (index for index in range(len(old)) if old[index] != new[index])
    if index == _NAME:
        return bool(old[_CUSTOMER_NUMBER]) or _is_same_name(old[_NAME], new[_NAME])
    is_filled_in = not old[index]
    return is_filled_in or index not in (_STREET, _UNIT) or _is_same_place(old[index], new[index])


def are_different_customers(old: MatchKey, new: MatchKey) -> bool:
    """Tell whether two rows with the same Vertragsnummer are clearly different customers."""
    if old[_CUSTOMER_NUMBER] and old[_CUSTOMER_NUMBER] == new[_CUSTOMER_NUMBER]:
        return False
    is_renamed = old[_STREET:] == new[_STREET:] and {*old[_NAME].split()} & {*new[_NAME].split()}
    return not (is_renamed or _is_same_name(old[_NAME], new[_NAME]))


def _is_same_place(old: str, new: str) -> bool:
    """Compare places: `Weg 1` matches `Weg 1a` but not `Weg 14`; `Haus A` is not `Haus B`."""
    ours, theirs = (
        {word for word in text.split() if word.isdecimal() or len(word) <= _MAX_LABEL_LENGTH}
        for text in (old, new)
    )
    return (ours <= theirs or theirs <= ours) and are_similar(old, new)


def _is_same_name(old: str, new: str) -> bool:
    """Tell whether words were only added or reordered, or one of them was misspelt."""
    gone, added = ({*a.split()} - {*b.split()} for a, b in ((old, new), (new, old)))
    return not gone or (len(gone) == len(added) == 1 and are_similar(min(gone), min(added)))


def _read_name(customer: object) -> str:
    others = customer.get("personen") if isinstance(customer, Mapping) else None
    people: list[Any] = [customer, *(others if isinstance(others, list | tuple) else ())]
    names = (_read_field(person, part) for person in people for part in ("vorname", "nachname"))
    return _read_field(customer, "firma") or " ".join(filter(None, names))


def _read_field(group: object, name: str) -> str:
    given = group.get(name) if isinstance(group, Mapping) else None
    return "" if given is None else " ".join(str(given).encode(errors="ignore").decode().split())
