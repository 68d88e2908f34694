"""Finds for each paragraph of today's wording its place in the contract that was signed."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import count
from string import ascii_lowercase

from msgspec.structs import replace

from vertragsgen.document.inline import Inline, Inlines, Reference, Text
from vertragsgen.engine.documents.after_signing import Wording
from vertragsgen.engine.documents.amendment.text_merge import similarity
from vertragsgen.engine.documents.wording import PrintedEntry, WordingEntry
from vertragsgen.german.text import NBSP

Key = tuple[object, ...]
Keyed = dict[Key, PrintedEntry]
HEADINGS = ("abschnitt", "anlage")
_LEAST_SIMILARITY = 0.6
_JOINTS = (Text(NBSP), Text(f" Nr.{NBSP}"))
_ZIFFER = f"Ziffer{NBSP}"


def key_entries(entries: Iterable[PrintedEntry]) -> Keyed:
    """Key the entries by their origin, which is the same under any options."""
    seen, keyed = Counter[Key](), Keyed()
    for each in entries:
        first_cell = each.entry.text.partition(" | ")[0] if each.entry.kind == "zeile" else ""
        key = (each.part, each.origin, each.entry.kind, first_cell)
        seen[key] += 1
        keyed[(*key, seen[key])] = each
    return keyed


def match_signed(today: Keyed, signed: Wording) -> dict[Key, str]:
    """Match entries of the same clause: by label, then by equal text, then by similar text."""
    candidates: dict[tuple[str, str], list[str]] = defaultdict(list)
    for name, entry in signed.items():
        candidates[entry.clause, entry.kind].append(name)
    matched: dict[Key, str] = {}
    for is_exact in (True, False):
        for key, entry in ((k, each.entry) for k, each in today.items() if k not in matched):
            free = candidates[entry.clause, entry.kind]
            scores = [(_score(entry, signed[name], is_exact), name) for name in free]
            score, name = max(scores, key=lambda pair: pair[0], default=(0, ""))
            if score >= _LEAST_SIMILARITY:
                matched[key] = name
                free.remove(name)
    return matched


def _score(today: WordingEntry, signed: WordingEntry, is_exact: bool) -> float:
    if today.label and signed.label:
        return today.label == signed.label
    if today.kind in HEADINGS or today.text == signed.text:
        return 1
    return 0 if is_exact else similarity(today.text, signed.text)


def number_shape(entry: WordingEntry) -> tuple[str, str]:
    """Return what entries of one level share: "(2)" and "(3a)" have the same shape."""
    number = re.sub(r"^[a-z]+\d*\)$", "a)", entry.number)
    return entry.kind, re.sub(r"\d+[a-z]*", "1", number)


def insert_after(new: WordingEntry, earlier: list[WordingEntry], taken: set[str]) -> WordingEntry:
    """Number an entry so that no signed number shifts: "(2a)" follows "(2)", "b1)" follows "b)"."""
    if new.kind == "anlage" and new.number:
        term = new.number.rpartition(NBSP)[0]
        number = next(n for n in (f"{term}{NBSP}{value}" for value in count(1)) if n not in taken)
        return replace(new, number=number, place=number)
    for before in reversed(earlier):
        if new.number.strip("–") and number_shape(before) == number_shape(new):
            places = (
                (n, before.place.removesuffix(before.number) + n) for n in _successors(before)
            )
            number, place = next(pair for pair in places if pair[1] not in taken)
            return replace(new, number=number, place=place)
        if before.kind in HEADINGS and new.kind != "abschnitt":
            break
    place = new.text if new.kind in HEADINGS or not earlier else earlier[-1].place
    return replace(new, number=new.number if new.number == "–" else "", place=place)


def _successors(entry: WordingEntry) -> Iterator[str]:
    if letter := re.fullmatch(r"([a-z]+)\d*\)", entry.number):
        return (f"{letter[1]}{n})" for n in count(1))
    suffixes = (letter * n for n in count(1) for letter in ascii_lowercase)
    return (re.sub(r"(\d)[a-z]*(\)?)$", rf"\g<1>{suffix}\2", entry.number) for suffix in suffixes)


def cite_signed(content: Inlines, today: Keyed, placed: dict[Key, WordingEntry]) -> Inlines:
    """Turn each reference into text that cites the signed number of its target."""
    if not any(type(inline) is Reference for inline in content):
        return content
    targets = {each.anchor: key for key, each in today.items() if each.anchor}
    out: list[Inline] = []
    for inline in content:
        if type(inline) is not Reference:
            out.append(inline)
            continue
        key = targets[inline.anchor]
        own, target = today[key].entry, placed.get(key)
        # "§ 3 (2)" is two references, and the second cites the whole place.
        is_inner = len(out) > 1 and out[-1] in _JOINTS and getattr(out[-2], "field", None) == "ref"
        last = out[-1] if out else None
        has_word = type(last) is Text and last.text.endswith(_ZIFFER)
        if is_inner:
            del out[-2:]
        elif has_word and type(last) is Text:
            out[-1] = replace(last, text=last.text.removesuffix(_ZIFFER))
        is_whole = is_inner or has_word or own.place == own.number
        heading = next(e.entry.text for e in today.values() if e.part == today[key].part)
        cited = (target.place if is_whole else target.number or target.place) if target else ""
        out.append(Text(cited or f"Abschnitt „{heading}“", field="ref"))
    return tuple(inline for inline in out if type(inline) is not Text or inline.text)
