"""Finds the paragraphs that a Nachtrag changes, under the numbers that were signed.

Today's clauses are assembled before and after the change. Only what differs between those two is
carried over into the signed wording, so no later edit of the library slips into the contract.
"""

from collections.abc import Iterator
from datetime import date
from difflib import SequenceMatcher
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from vertragsgen.assembly.assembler import AssembledText
from vertragsgen.assembly.prices import BLOCKS, is_price_path
from vertragsgen.clause_library.clause import Clause
from vertragsgen.clause_library.syntax import Placeholder
from vertragsgen.document.blocks import Block, Heading, Paragraph, Table
from vertragsgen.document.inline import plain
from vertragsgen.document.tree import Annex
from vertragsgen.engine.documents.after_signing import Wording
from vertragsgen.engine.documents.amendment import places
from vertragsgen.engine.documents.amendment.places import HEADINGS, Key, Keyed
from vertragsgen.engine.documents.amendment.text_merge import merge_text
from vertragsgen.engine.documents.wording import WordingEntry, list_entries
from vertragsgen.german.text import NBSP


class ParagraphChange(Struct, frozen=True):
    key: str
    old: WordingEntry | None
    new: WordingEntry | None
    after: str | None = None
    """For a new entry, the key of the one before it."""
    is_shown: bool = True
    """Whether it has a row. The paragraphs of an annex or a dropped section have none."""

    def to_record(self) -> dict[str, Any]:
        return {"id": self.key, "nach": self.after, "neu": self.new}


class WordingChanges(Struct, frozen=True):
    changes: tuple[ParagraphChange, ...] = ()
    new_annexes: tuple[Annex, ...] = ()
    unclear: tuple[str, ...] = ()
    """The places whose signed wording is too unlike today's to take the change."""
    is_signed_wording: bool = False


def find_wording_changes(
    signed: Wording | None, before: AssembledText, after: AssembledText, day: date
) -> WordingChanges:
    """Compare the texts. Without `signed` wording, each place is cited by its section's title."""
    return _Comparison(signed, before, after, day).run()


class _Comparison:
    def __init__(
        self, signed: Wording | None, before: AssembledText, after: AssembledText, day: date
    ) -> None:
        self._old, self._new = (places.key_entries(list_entries(text)) for text in (before, after))
        self._annexes, self._day, self._is_known = after.annexes, day, signed is not None
        self._signed = _cite_by_title(self._old) if signed is None else signed
        self._matched = places.match_signed(self._old, self._signed)
        self._placed = {key: self._signed[name] for key, name in self._matched.items()}
        """For each entry of either text, the signed entry or the place that it is to get."""
        self._old_parts, self._new_parts = (
            {e.part for e in t.values()} for t in (self._old, self._new)
        )
        annexes = {annex.origin.clause for annex in before.annexes if annex.origin}
        self._fixed = {"", *(c.id for c in before.clauses if c.id in annexes and _is_fixed(c))}
        self._unclear: dict[str, None] = {}

    def run(self) -> WordingChanges:
        self._place_new_entries()
        annexes = tuple(
            self._detach(annex)
            for annex in self._annexes
            if annex.origin and annex.origin.clause not in self._old_parts
        )
        attached = {annex.origin.clause for annex in annexes if annex.origin}
        changes = (*self._changes(attached),)
        return WordingChanges(changes, annexes, tuple(self._unclear), self._is_known)

    def _steps(self) -> Iterator[tuple[Key | None, Key | None]]:
        """Pair the entries in order. One alternative takes the place of the other."""
        old, new = list(self._old), list(self._new)
        for tag, a, b, c, d in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
            dropped = old[a:b]
            for key in new[c:d]:
                fitting = (k for k in dropped if tag == "equal" or self._can_replace(k, key))
                if (twin := next(fitting, None)) is not None:
                    yield from ((gone, None) for gone in dropped[: dropped.index(twin)])
                    dropped = dropped[dropped.index(twin) + 1 :]
                yield twin, key
            yield from ((gone, None) for gone in dropped)

    def _can_replace(self, old: Key, new: Key) -> bool:
        ours, theirs = self._old[old], self._new[new]
        is_level = places.number_shape(ours.entry) == places.number_shape(theirs.entry)
        return is_level and ours.part == theirs.part and old in self._matched

    def _place_new_entries(self) -> None:
        earlier: list[WordingEntry] = []
        taken = {entry.place for entry in self._signed.values()}
        parent: tuple[str, str] | None = None
        for old, key in self._steps():
            if key and (old != key) and (entry := self._new[key].entry):
                inner = entry.place.removeprefix(parent[0]) if parent else entry.place
                is_child = parent and inner != entry.place and inner[:1] in ("", NBSP, ".", " ")
                if old and not (is_child and entry.number):
                    placed = replace(
                        entry, number=self._placed[old].number, place=self._placed[old].place
                    )
                elif not self._is_known:
                    placed = replace(entry, number="", place=_title_of(self._new, key))
                elif parent and is_child and entry.kind not in HEADINGS:
                    place = parent[1] + inner
                    number = (
                        place.rpartition(NBSP)[2]
                        if inner and entry.number.strip("–")
                        else entry.number
                    )
                    placed = replace(entry, number=number, place=place)
                else:
                    placed = places.insert_after(entry, earlier, taken)
                if entry.number.strip("–") and not is_child and not old:
                    parent = entry.place, placed.place
                self._placed[key] = placed
                taken.add(placed.place)
            if known := self._placed.get(key or old or ()):
                earlier.append(known)

    def _changes(self, attached: set[str]) -> Iterator[ParagraphChange]:
        last: str | None = None
        for position, (old, key) in enumerate(self._steps()):
            part = (self._new[key] if key else self._old[old or ()]).part
            name = self._matched.get(old or ())
            signed = self._signed[name] if name else None
            if part in self._fixed and part in self._new_parts:
                pass
            elif key is None:
                if name and signed:
                    is_shown = part in self._new_parts or signed.kind in HEADINGS
                    yield ParagraphChange(name, signed, None, is_shown=is_shown)
                elif part in self._new_parts:
                    self._unclear[_title_of(self._old, old or ())] = None
            elif old != key:
                new = replace(self._placed[key], text=self._text(self._new, key))
                is_shown = part not in attached or new.kind == "anlage"
                name = name or f"{self._day}-{part}-{position}"
                yield ParagraphChange(name, signed, new, last, is_shown)
            elif (before := self._text(self._old, key)) != (after := self._text(self._new, key)):
                merged = signed and (
                    merge_text(signed.text, before, after) if self._is_known else after
                )
                if name and signed and merged:
                    yield ParagraphChange(name, signed, replace(signed, text=merged))
                else:
                    self._unclear[signed.place if signed else _title_of(self._new, key)] = None
            last = name or last

    def _text(self, entries: Keyed, key: Key) -> str:
        return plain(places.cite_signed(entries[key].content, entries, self._placed))

    def _detach(self, annex: Annex) -> Annex:
        """Turn an annex that the contract gains into one that can stand behind the Nachtrag."""

        def cite(block: Block) -> Block:
            if isinstance(block, Paragraph | Heading):
                content = places.cite_signed(block.content, self._new, self._placed)
                return replace(block, content=content, anchor=None)
            if isinstance(block, Table):
                cells = (
                    tuple(places.cite_signed(cell, self._new, self._placed) for cell in row.cells)
                    for row in block.rows
                )
                rows = (replace(row, cells=new) for row, new in zip(block.rows, cells, strict=True))
                return replace(block, rows=tuple(rows))
            return block

        key = next(key for key, each in self._new.items() if each.anchor == annex.anchor)
        number = self._placed[key].number
        title = f"{number} zum Vertrag: {annex.title}" if number else annex.title
        blocks = tuple(map(cite, annex.blocks))
        return replace(annex, number=None, title=title, anchor=f"neu_{annex.anchor}", blocks=blocks)


def _is_fixed(annex: Clause) -> bool:
    """Tell whether an annex stays as it was signed: a form, a notice, or a calculation."""
    paths = (item.path for item in annex.find_all(Placeholder))
    is_calculation = any(is_price_path(path) or path.startswith("werte.") for path in paths)
    front = annex.front
    return is_calculation or annex.calls_block(*BLOCKS) or front.formular or bool(front.zweck)


def _title_of(entries: Keyed, key: Key) -> str:
    heading = next(each.entry for each in entries.values() if each.part == entries[key].part)
    return f"{'Anlage' if heading.kind == 'anlage' else 'Abschnitt'} „{heading.text}“"


def _cite_by_title(entries: Keyed) -> Wording:
    """Stand in for wording that is not known: today's text, without any number."""
    return {
        str(position): replace(each.entry, number="", place=_title_of(entries, key))
        for position, (key, each) in enumerate(entries.items())
    }
