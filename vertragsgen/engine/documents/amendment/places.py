"""Numbers new paragraphs so that no signed number shifts or is given twice."""

import re
from collections.abc import Iterable, Iterator
from itertools import count
from string import ascii_lowercase

from msgspec.structs import replace

from vertragsgen.engine.documents.wording import (
    HEADING,
    LETTER,
    PARAGRAPH,
    UNNUMBERED,
    Wording,
    WordingEntry,
    join_place,
)
from vertragsgen.german.text import NBSP


class PlaceFinder:
    """Walks through a contract, and numbers each new entry after those that it has passed."""

    def __init__(self, signed: Wording, reserved: Iterable[str]) -> None:
        self._taken = {*(entry.place for entry in signed.values()), *reserved}
        annexes = (e.number for e in signed.values() if e.kind == "anlage" and e.number)
        self._annex_word = next(annexes, "").rpartition(NBSP)[0]
        self._last: dict[int, WordingEntry] = {}
        """The last entry of each level within the current section or annex."""
        self._last_section: WordingEntry | None = None
        self._is_in_new_part = False
        self._missing_level = UNNUMBERED
        """The level of the entry that the walk is within, if the contract does not have it."""

    def pass_signed(self, entry: WordingEntry) -> None:
        if entry.level <= self._missing_level:
            self._missing_level = UNNUMBERED
        if entry.level == HEADING:
            self._is_in_new_part = False
        if entry.kind == "abschnitt" and entry.number:
            self._last_section = entry
        self._last = {level: e for level, e in self._last.items() if level < entry.level}
        self._last[entry.level] = entry

    def pass_missing(self, entry: WordingEntry) -> None:
        """Pass an entry of today's text that was not found in the contract."""
        if entry.level < LETTER:
            self._missing_level = min(entry.level, self._missing_level)

    def place_new(self, entry: WordingEntry) -> WordingEntry | None:
        """Give a new entry its number and place. Return None if its parent is missing."""
        if entry.level > self._missing_level:
            return None
        parents = (self._last.get(level) for level in (PARAGRAPH, HEADING) if level < entry.level)
        parent = next((each.place for each in parents if each), "")
        options = self._list_places(entry, parent)
        unnumbered = (entry.number if entry.level == UNNUMBERED else "", parent or entry.text)
        number, place = next((o for o in options if o[1] not in self._taken), unnumbered)
        placed = replace(entry, number=number, place=place)
        self._taken.add(place)
        if number or entry.level == HEADING:
            self.pass_signed(placed)
        self._is_in_new_part |= entry.level == HEADING
        return placed

    def _list_places(self, entry: WordingEntry, parent: str) -> Iterator[tuple[str, str]]:
        """Yield the numbers that an entry could get, each with its place, the best first."""
        if entry.level == UNNUMBERED or not entry.number:
            return
        sibling = self._last_section if entry.level == HEADING else self._last.get(entry.level)
        if entry.kind == "anlage":
            word = self._annex_word or entry.number.rpartition(NBSP)[0]
            yield from ((f"{word}{NBSP}{value}",) * 2 for value in count(1))
        if entry.level == LETTER or (entry.level == PARAGRAPH and self._is_in_new_part):
            number = self._restyle(entry)
            if not sibling or _is_next(sibling.number, number):
                yield number, join_place(parent, number, is_part=entry.kind == "titel")
        if sibling:
            stem = sibling.place.removesuffix(sibling.number)
            yield from ((number, stem + number) for number in _list_successors(sibling.number))

    def _restyle(self, entry: WordingEntry) -> str:
        """Write the number of a new section's paragraph in the style that was signed."""
        if entry.level == LETTER or entry.kind == "titel":
            return entry.number
        section, value = self._last[HEADING].number, re.findall(r"\d+", entry.number)[-1]
        return f"{section}.{value}" if section[:1].isdigit() else f"({value})"


def _is_next(sibling: str, number: str) -> bool:
    """Tell whether a number may follow another. Only letters can come out of order."""
    return not number[0].isalpha() or sibling < number


def _list_successors(number: str) -> Iterator[str]:
    """Yield "(2a)", "(2b)", … after "(2)", and "b1)", "b2)", … after "b)"."""
    if letter := re.fullmatch(r"([a-z]+)\d*\)", number):
        return (f"{letter[1]}{n})" for n in count(1))
    stem, closing = number.rstrip(")").rstrip(ascii_lowercase), ")" * number.endswith(")")
    return (stem + letter * n + closing for n in count(1) for letter in ascii_lowercase)
