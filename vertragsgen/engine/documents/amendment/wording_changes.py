"""Finds the paragraphs that a Nachtrag changes, under the numbers that were signed.

Today's clauses are assembled before and after the change. Only what differs between those two is
carried over into the signed wording, so no later edit of the library slips into the contract.
"""

from collections.abc import Collection, Iterable, Iterator
from itertools import dropwhile, takewhile

from msgspec import Struct
from msgspec.structs import replace

from vertragsgen.assembly.assembler import AssembledText
from vertragsgen.assembly.prices import BLOCKS, is_price_path
from vertragsgen.clause_library.clause import Clause
from vertragsgen.clause_library.syntax import Component, Placeholder
from vertragsgen.document.inline import plain
from vertragsgen.document.tree import Annex
from vertragsgen.engine.documents.amendment import matching
from vertragsgen.engine.documents.amendment.citations import Citations
from vertragsgen.engine.documents.amendment.matching import Key
from vertragsgen.engine.documents.amendment.places import PlaceFinder
from vertragsgen.engine.documents.amendment.text_merge import mask_figures, merge_text
from vertragsgen.engine.documents.wording import (
    HEADING,
    LETTER,
    Wording,
    WordingEdit,
    WordingEntry,
    list_entries,
)


class ParagraphChange(Struct, frozen=True):
    old: WordingEntry | None
    edit: WordingEdit
    is_shown: bool = True
    """Whether it has a row. The paragraphs of a new annex or a dropped section have none."""


class WordingChanges(Struct, frozen=True):
    changes: tuple[ParagraphChange, ...] = ()
    new_annexes: tuple[Annex, ...] = ()
    unclear: tuple[str, ...] = ()
    """The places whose signed wording is too unlike today's to take the change."""
    missing_targets: tuple[str, ...] = ()
    """What new text refers to, and the contract does not have."""
    outdated_forms: tuple[str, ...] = ()
    """The signed forms that would read differently under the new terms."""
    is_signed_wording: bool = False


def find_wording_changes(
    signed: Wording | None,
    before: AssembledText,
    after: AssembledText,
    key_prefix: str,
    reserved: Iterable[str] = (),
    renewed: Collection[str] = (),
) -> WordingChanges:
    """Compare the texts. Without `signed` wording, each place is cited by its section's title.

    New entries get keys that begin with `key_prefix`, and none of the `reserved` places.
    `renewed` holds the texts of the prices that are agreed anew.
    """
    return _WordingComparison(signed, before, after, key_prefix, renewed).run(reserved)


class _WordingComparison:
    def __init__(
        self,
        signed: Wording | None,
        before: AssembledText,
        after: AssembledText,
        key_prefix: str,
        renewed: Collection[str],
    ) -> None:
        self._renewed = renewed
        self._old = matching.key_entries(list_entries(before))
        self._new = matching.key_entries(list_entries(after))
        self._placed: dict[Key, WordingEntry] = {}
        """For each entry of either text, the signed entry or the place that it is to get."""
        self._cite_old = Citations(self._old, self._placed)
        self._cite_new = Citations(self._new, self._placed)
        self._is_known, self._key_prefix = signed is not None, key_prefix
        self._signed = self._stand_in() if signed is None else signed
        self._matched = matching.match_signed(self._old, self._new, self._signed)
        self._placed |= {key: self._signed[name] for key, name in self._matched.items()}

        old_annexes = {annex.origin.clause for annex in before.annexes if annex.origin}
        annexes = {annex.origin.clause: annex for annex in after.annexes if annex.origin}
        self._attached = {name: a for name, a in annexes.items() if name not in old_annexes}
        kept = [clause for clause in after.clauses if clause.id in old_annexes]
        self._forms = {clause.id for clause in kept if clause.front.formular or clause.front.zweck}
        self._calculations = {clause.id for clause in kept if _is_calculation(clause)}
        self._price_blocks = {
            (clause.id, block.line)
            for clause in (*before.clauses, *after.clauses)
            for block in clause.find_all(Component)
            if block.name in BLOCKS
        }
        self._unclear, self._missing, self._outdated = list[str](), list[str](), list[str]()

    def run(self, reserved: Iterable[str]) -> WordingChanges:
        steps = list(matching.pair_entries(self._old, self._new, self._can_replace))
        self._place_new_entries(steps, PlaceFinder(self._signed, reserved))
        changes, last = list[ParagraphChange](), None
        for position, (old, new) in enumerate(steps):
            name = self._matched.get(old or new or ())
            if self._is_fixed(old, new):
                self._note_outdated_form(old, new)
            elif old and old == new:
                changes += self._reword(old)
            elif old and not new:
                changes += self._drop(old)
            elif new and new not in self._matched:
                name = name or f"{self._key_prefix}-{position}"
                changes += self._add(new, name, last)
            last = name if name and (old or new) in self._placed else last
        annexes = tuple(map(self._detach, self._attached.values()))
        notes = (tuple(dict.fromkeys(n)) for n in (self._unclear, self._missing, self._outdated))
        unclear, missing, outdated = notes
        changes = self._hide_within_dropped(changes)
        return WordingChanges((*changes,), annexes, unclear, missing, outdated, self._is_known)

    def _stand_in(self) -> Wording:
        """Stand in for wording that is not known: today's text, without any number."""
        return {
            str(position): replace(each.entry, number="", place=self._cite_old.title(key))
            for position, (key, each) in enumerate(self._old.items())
        }

    def _can_replace(self, old: Key, new: Key) -> bool:
        ours, theirs = self._old[old], self._new[new]
        is_alike = (ours.entry.kind, ours.entry.level) == (theirs.entry.kind, theirs.entry.level)
        is_free = old in self._matched and new not in self._matched
        return is_alike and is_free and ours.part == theirs.part

    def _is_fixed(self, old: Key | None, new: Key | None) -> bool:
        """Tell whether an entry stays as it was signed: on the cover, a form or a Preisblatt."""
        printed = self._new[new] if new else self._old[old or ()]
        if printed.part not in self._calculations:
            return not printed.part or printed.part in self._forms
        if (printed.origin.clause, printed.origin.line) in self._price_blocks:
            return True
        # The Nachtrag's own Preisblatt has the new figures, so only other words are restated.
        texts = (self._old[old].entry.text if old else "", printed.entry.text if new else "")
        return mask_figures(texts[0]) == mask_figures(texts[1])

    def _place_new_entries(self, steps: list[matching.Step], finder: PlaceFinder) -> None:
        for old, new in steps:
            if signed := self._placed.get(old or new or ()):
                finder.pass_signed(signed)
                if new and new not in self._placed:
                    entry = self._new[new].entry
                    self._placed[new] = replace(entry, number=signed.number, place=signed.place)
            elif old and new:
                finder.pass_missing(self._old[old].entry)
            elif new and not self._is_fixed(old, new):
                entry = self._new[new].entry
                if not self._is_known:
                    self._placed[new] = replace(entry, number="", place=self._cite_new.title(new))
                elif placed := finder.place_new(entry):
                    self._placed[new] = placed

    def _reword(self, key: Key) -> Iterator[ParagraphChange]:
        before, after = self._old_text(key), self._new_text(key)
        if before == after:
            return
        signed = self._placed.get(key)
        text = signed and (
            merge_text(signed.text, before, after, self._renewed) if self._is_known else after
        )
        if not (signed and text):
            self._unclear.append(signed.place if signed else self._cite_new.title(key))
        elif text != signed.text:
            self._note_missing_targets(key, text)
            edit = WordingEdit(self._matched[key], replace(signed, text=text), based_on=signed.text)
            yield ParagraphChange(signed, edit)

    def _drop(self, key: Key) -> Iterator[ParagraphChange]:
        if (name := self._matched.get(key)) is None:
            # Of a section that the contract lacks, or that goes as a whole, nothing is left over.
            if any(each.part == self._old[key].part for each in self._new.values()):
                self._unclear.append(self._cite_old.title(key))
            return
        signed, is_shown = self._signed[name], not matching.listed_anchor(self._old[key])
        old = signed if self._is_known else replace(signed, text=self._old_text(key))
        yield ParagraphChange(old, WordingEdit(name, replace(signed, is_void=True)), is_shown)
        for inner in self._list_within(name):
            if inner not in self._matched.values() and not (entry := self._signed[inner]).is_void:
                yield ParagraphChange(entry, WordingEdit(inner, replace(entry, is_void=True)))

    def _add(self, key: Key, name: str, after: str | None) -> Iterator[ParagraphChange]:
        if key not in self._placed:
            self._unclear.append(self._cite_new.title(key))
            return
        printed, new = self._new[key], replace(self._placed[key], text=self._new_text(key))
        self._note_missing_targets(key, new.text)
        is_attached = printed.part in self._attached and new.level != HEADING
        is_shown = not (is_attached or matching.listed_anchor(printed))
        old = self._signed.get(name)
        yield ParagraphChange(old, WordingEdit(name, new, None if old else after), is_shown)

    def _list_within(self, name: str) -> Iterator[str]:
        """Yield the signed entries that belong to a section, an annex or a numbered paragraph."""
        level, following = self._signed[name].level, dropwhile(name.__ne__, self._signed)
        next(following)
        if level < LETTER:
            yield from takewhile(
                lambda n: self._signed[n].level > level and self._signed[n].place, following
            )

    def _hide_within_dropped(self, changes: list[ParagraphChange]) -> list[ParagraphChange]:
        edits = (change.edit for change in changes)
        headings = (e.key for e in edits if e.new.is_void and e.new.level == HEADING)
        hidden = {inner for name in headings for inner in self._list_within(name)}
        return [replace(c, is_shown=False) if c.edit.key in hidden else c for c in changes]

    def _note_missing_targets(self, key: Key, text: str) -> None:
        titles = self._cite_new.find_missing(self._new[key].content)
        self._missing += (title for title in titles if title in text)

    def _note_outdated_form(self, old: Key | None, new: Key | None) -> None:
        key, cite = (new, self._cite_new) if new else (old or (), self._cite_old)
        is_form = (self._new if new else self._old)[key].part in self._forms
        if is_form and (old != new or self._old_text(key) != self._new_text(key)):
            self._outdated.append(cite.title(key))

    def _old_text(self, key: Key) -> str:
        return plain(self._cite_old.rewrite(self._old[key].content))

    def _new_text(self, key: Key) -> str:
        return plain(self._cite_new.rewrite(self._new[key].content))

    def _detach(self, annex: Annex) -> Annex:
        """Turn an annex that the contract gains into one that can stand behind the Nachtrag."""
        key = next(key for key, each in self._new.items() if each.anchor == annex.anchor)
        number = self._placed[key].number
        title = f"{number} zum Vertrag: {annex.title}" if number else annex.title
        blocks = tuple(map(self._cite_new.rewrite_block, annex.blocks))
        return replace(annex, number=None, title=title, anchor=f"neu_{annex.anchor}", blocks=blocks)


def _is_calculation(annex: Clause) -> bool:
    paths = (item.path for item in annex.find_all(Placeholder))
    has_amounts = any(is_price_path(path) or path.startswith("werte.") for path in paths)
    return (has_amounts or annex.calls_block(*BLOCKS)) and not annex.front.formular
