"""Finds the same paragraph in three texts: today's before and after a change, and the signed."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from difflib import SequenceMatcher

from vertragsgen.document.inline import Reference
from vertragsgen.engine.documents.amendment.text_merge import mask_figures, similarity
from vertragsgen.engine.documents.wording import HEADING, PrintedEntry, Wording, WordingEntry

Key = tuple[object, ...]
Keyed = dict[Key, PrintedEntry]
"""A text assembled from today's clauses. An entry has the same key under any options."""
Step = tuple[Key | None, Key | None]
"""An entry before and after a change. None stands for one that is new or dropped."""
_LEAST_SIMILARITY = 0.6


def key_entries(entries: Iterable[PrintedEntry]) -> Keyed:
    listed, seen, keyed = list(entries), Counter[Key](), Keyed()
    parts = {each.anchor: each.part for each in listed}
    for each in listed:
        row = (
            mask_figures(each.entry.text.partition(" | ")[0]) if each.entry.kind == "zeile" else ""
        )
        # The list of annexes begins each row with a number, which shifts.
        key = (each.part, each.origin, each.entry.kind, parts.get(listed_anchor(each) or "", row))
        seen[key] += 1
        keyed[(*key, seen[key])] = each
    return keyed


def listed_anchor(printed: PrintedEntry) -> str | None:
    """Return the anchor of the annex that a row lists, if it is a row of the list of annexes."""
    first = printed.content[0] if printed.entry.kind == "zeile" and printed.content else None
    return first.anchor if type(first) is Reference and first.anchor.startswith("anlage") else None


def match_signed(old: Keyed, new: Keyed, signed: Wording) -> dict[Key, str]:
    """Return for today's entries the key of the signed one, as far as there is one.

    An entry that only the new text has is matched if the contract plainly has it already.
    """
    free = {name: entry for name, entry in signed.items() if not entry.is_void}
    matched: dict[Key, str] = {}

    def take(key: Key, name: str) -> None:
        if key not in matched and name in free:
            matched[key] = name
            del free[name]

    # The last trait finds a paragraph whose clause was renamed, or that moved to another one.
    for today, trait in (
        *((old, _label), (old, _text_in_clause), (old, _masked_text_in_clause)),
        *((new, _label), (old, _masked_text)),
    ):
        candidates = defaultdict(list)
        for name, entry in free.items():
            candidates[trait(entry)].append(name)
        for key, each in today.items():
            for name in candidates[found] if (found := trait(each.entry)) else ():
                take(key, name)
    scores = [
        (similarity(each.entry.text, entry.text), key, name)
        for key, each in old.items()
        if key not in matched
        for name, entry in free.items()
        if (entry.clause, entry.kind) == (each.entry.clause, each.entry.kind)
    ]
    for score, key, name in sorted(scores, key=lambda scored: -scored[0]):
        if score >= _LEAST_SIMILARITY:
            take(key, name)
    return matched


def _label(entry: WordingEntry) -> Hashable:
    has_name = entry.label or entry.level == HEADING
    return (entry.clause, entry.kind, entry.label) if has_name else None


def _text_in_clause(entry: WordingEntry) -> Hashable:
    return entry.clause, entry.kind, entry.text


def _masked_text_in_clause(entry: WordingEntry) -> Hashable:
    return entry.clause, entry.kind, mask_figures(entry.text)


def _masked_text(entry: WordingEntry) -> Hashable:
    return None if entry.kind == "zeile" else (entry.kind, mask_figures(entry.text))


def pair_entries(old: Keyed, new: Keyed, can_replace: Callable[[Key, Key], bool]) -> Iterator[Step]:
    """Walk through both texts in order. One alternative takes the place of the other."""
    before, after = list(old), list(new)
    for tag, a, b, c, d in SequenceMatcher(None, before, after, autojunk=False).get_opcodes():
        if tag == "equal":
            yield from ((key, key) for key in before[a:b])
            continue
        dropped = before[a:b]
        for key in after[c:d]:
            replaced = next((each for each in dropped if can_replace(each, key)), None)
            while replaced and (gone := dropped.pop(0)) != replaced:
                yield gone, None
            yield replaced, key
        yield from ((gone, None) for gone in dropped)
