"""Tells which row of a list is which contract, when the list has no numbers."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from difflib import SequenceMatcher
from typing import Any, Self

from msgspec import Struct

_SIMILAR = 0.85
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_CUSTOMER_NUMBER, _NAME, _STREET, _PLZ, _TOWN, _UNIT = range(6)

Marks = tuple[str, ...]


class Identity(Struct, frozen=True, omit_defaults=True):
    """The customer and the object that is supplied, as the list has them."""

    kundennummer: str = ""
    name: str = ""
    strasse: str = ""
    plz: str = ""
    ort: str = ""
    bezeichnung: str = ""

    @classmethod
    def of(cls, customer: object, premises: object) -> Self:
        address = (_text(premises, n) or _text(customer, n) for n in ("strasse", "plz", "ort"))
        number, unit = _text(customer, "kundennummer"), _text(premises, "bezeichnung")
        return cls(number, _name(customer), *address, unit)  # type: ignore[call-arg]

    @property
    def marks(self) -> Marks:
        """Without what mere spelling changes: case, punctuation, `ä` or `ae`, `Str.`"""
        street = re.sub(r"(?i)stra(ß|ss)e", "str", self.strasse)
        texts = (self.kundennummer.lstrip("0"), self.name, street, self.plz, self.ort)
        return tuple(map(_plain, (*texts, self.bezeichnung)))

    def __str__(self) -> str:
        return ", ".join(filter(None, (self.name, self.strasse, self.ort)))


def but_one(marks: Marks) -> Iterator[tuple[str | None, ...]]:
    """Two rows that differ in one mark have one of these in common."""
    for place in range(len(marks)):
        yield (*marks[:place], None, *marks[place + 1 :])


def is_correction(old: Marks, new: Marks) -> bool:
    """Whether one mark was mended or filled in, and it is still this customer and this object."""
    [place] = (place for place in range(len(old)) if old[place] != new[place])
    before, after = old[place], new[place]
    if not before or place in (_PLZ, _TOWN):
        return True
    if place == _CUSTOMER_NUMBER or (place == _NAME and old[_CUSTOMER_NUMBER]):
        return bool(old[_NAME])
    if place == _NAME and {*before.split()} < {*after.split()}:
        return True
    return SequenceMatcher(None, before[:200], after[:200]).ratio() >= _SIMILAR


def are_strangers(old: Marks, new: Marks) -> bool:
    """Neither the customer's number nor the name is the same, nor are the names alike."""
    if old[_CUSTOMER_NUMBER] and old[_CUSTOMER_NUMBER] == new[_CUSTOMER_NUMBER]:
        return False
    return bool(old[_NAME] and new[_NAME]) and not {*old[_NAME].split()} & {*new[_NAME].split()}


def _name(customer: object) -> str:
    others = customer.get("personen") if isinstance(customer, Mapping) else None
    people: list[Any] = [customer, *(others if isinstance(others, list | tuple) else ())]
    names = (_text(person, part) for person in people for part in ("vorname", "nachname"))
    return _text(customer, "firma") or " ".join(filter(None, names))


def _text(group: object, name: str) -> str:
    given = group.get(name) if isinstance(group, Mapping) else None
    return "" if given is None else " ".join(str(given).encode(errors="ignore").decode().split())


def _plain(text: str) -> str:
    folded = unicodedata.normalize("NFC", text).casefold().translate(_UMLAUTS)
    return " ".join(re.findall(r"[^\W\d]+|\d+", folded))
