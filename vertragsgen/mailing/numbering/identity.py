"""Tells which row of a list is which contract, when the list has no numbers."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from difflib import SequenceMatcher
from typing import Any, Self

from msgspec import Struct

_ALIKE = 0.8
_LABEL_LETTERS = 2
_NO_NAMES = {
    *("und", "dr", "prof", "eheleute", "familie", "erbengemeinschaft"),
    *("gmbh", "co", "kg", "ag", "eg", "gbr", "weg"),
}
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
        street, plz, town = (
            _text(premises, name) or _text(customer, name) for name in ("strasse", "plz", "ort")
        )
        number, unit = _text(customer, "kundennummer"), _text(premises, "bezeichnung")
        return cls(number, _name(customer), street, plz, town, unit)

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
    """Whether it is still this customer and this object. The two differ in one mark."""
    [place] = (place for place in range(len(old)) if old[place] != new[place])
    if place == _NAME:
        return bool(old[_CUSTOMER_NUMBER]) or _is_same_name(old[_NAME], new[_NAME])
    is_filled_in = not old[place]
    return is_filled_in or place not in (_STREET, _UNIT) or _is_same_place(old[place], new[place])


def are_strangers(old: Marks, new: Marks) -> bool:
    """For a row that bears the number itself, which is evidence enough unless nothing fits."""
    if old[_CUSTOMER_NUMBER] and old[_CUSTOMER_NUMBER] == new[_CUSTOMER_NUMBER]:
        return False
    is_renamed = old[_STREET:] == new[_STREET:] and {*old[_NAME].split()} & {*new[_NAME].split()}
    return not (is_renamed or _is_same_name(old[_NAME], new[_NAME]))


def share_a_name(old: str, new: str) -> bool:
    """Whether anything in two names, as they are printed, points to one customer."""
    ours, theirs = ({*_plain(name).split()} - _NO_NAMES for name in (old, new))
    return ours == theirs or any(_are_alike(a, b) for a in ours for b in theirs)


def _is_same_place(old: str, new: str) -> bool:
    """`Weg 1` may become `Weg 1a`; but `Weg 14` is not `Weg 16`, nor `Haus A` `Haus B`."""
    ours, theirs = (
        {word for word in text.split() if word.isdecimal() or len(word) <= _LABEL_LETTERS}
        for text in (old, new)
    )
    return (ours <= theirs or theirs <= ours) and _are_alike(old, new)


def _is_same_name(old: str, new: str) -> bool:
    """Words were added or changed places, or one of them was misspelt."""
    gone, added = ({*a.split()} - {*b.split()} for a, b in ((old, new), (new, old)))
    return not gone or (len(gone) == len(added) == 1 and _are_alike(min(gone), min(added)))


def _are_alike(old: str, new: str) -> bool:
    return SequenceMatcher(None, old[:200], new[:200]).ratio() >= _ALIKE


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
