"""Carries a change over from today's wording of a paragraph to the wording that was signed."""

import re
from difflib import SequenceMatcher

_TOKEN = re.compile(r"\d+(?:[.,]\d+)*|\w+|\W")


def merge_text(signed: str, before: str, after: str) -> str | None:
    """Make in `signed` the edits that lead from `before` to `after`. Return None if they clash.

    Figures count as equal when the texts are aligned, as `signed` has the prices of its own day.
    """
    old, new, own = (_TOKEN.findall(text) for text in (before, after, signed))
    alike = SequenceMatcher(None, _mask(old), _mask(own), autojunk=False).get_matching_blocks()
    for tag, start, end, first, last in reversed(
        SequenceMatcher(None, old, new, autojunk=False).get_opcodes()
    ):
        if tag == "equal":
            continue
        # An edit needs a word of context on each side, or it might land in another sentence.
        low, high = max(start - 2, 0), min(end + 2, len(old))
        block = next((b for b in alike if b.a <= low and high <= b.a + b.size), None)
        if block is None:
            return None
        own[start + block.b - block.a : end + block.b - block.a] = new[first:last]
    return "".join(own)


def similarity(one: str, other: str) -> float:
    """Return the share of words that two texts have in common, whatever their figures."""
    words = (_mask(text.split()) for text in (one, other))
    return SequenceMatcher(None, next(words), next(words), autojunk=False).ratio()


def _mask(tokens: list[str]) -> list[str]:
    return ["0" if token[0].isdigit() else token for token in tokens]
