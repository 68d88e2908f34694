"""Compares texts word by word, and carries a change over from one wording to another."""

import re
from collections.abc import Iterable
from difflib import SequenceMatcher

_FIGURE = r"\d+(?:[.,]\d+)*"
_PRICE = rf"{_FIGURE}[^\d()]{{1,30}}?(?:brutto|netto)"
# A price with its other side is one token, or a net figure could land before the word "brutto".
_TOKEN = re.compile(rf"{_PRICE}\s\({_PRICE}\)|{_FIGURE}|\w+|\W")
_CONTEXT = 2
"""How many tokens, a space and a word, must be the same on each side of an edit."""


def merge_text(signed: str, before: str, after: str, renewed: Iterable[str] = ()) -> str | None:
    """Make in `signed` the edits that lead from `before` to `after`. Return None if they clash.

    Figures count as equal when the texts are aligned, as `signed` has the prices of its own day.
    A price in one of the `renewed` texts replaces the signed one even if `before` has it too.
    """
    if all(text.startswith(f"{before} | ") for text in (signed, after)):
        return after  # A ticked contract prints a column that does not apply yet.
    old, new, own = (_TOKEN.findall(text) for text in (before, after, signed))
    prices = {t for text in renewed for t in _TOKEN.findall(text) if t[0].isdigit() and "," in t}
    old = ["0?" if token in prices else token for token in old]
    alike = _compare(_mask(old), _mask(own)).get_matching_blocks()
    for tag, start, end, first, last in reversed(_compare(old, new).get_opcodes()):
        if tag == "equal":
            continue
        low, high = max(start - _CONTEXT, 0), min(end + _CONTEXT, len(old))
        block = next((b for b in alike if b.a <= low and high <= b.a + b.size), None)
        if block is None:
            return None
        own[start + block.b - block.a : end + block.b - block.a] = new[first:last]
    return "".join(own)


def mask_figures(text: str) -> str:
    """Return the text with "0" for each figure and each price."""
    return "".join(_mask(_TOKEN.findall(text)))


def similarity(one: str, other: str) -> float:
    """Return the share of words that two texts have in common, whatever their figures."""
    return _compare(*(re.findall(r"\w+", mask_figures(text)) for text in (one, other))).ratio()


def mark_differences(text: str, other: str) -> list[tuple[str, bool]]:
    """Split a text into pieces, each with whether it differs from the other text."""
    tokens, pieces = _TOKEN.findall(text), list[tuple[str, bool]]()
    for tag, start, end, *_ in _compare(tokens, _TOKEN.findall(other)).get_opcodes():
        piece = "".join(tokens[start:end])
        differs = tag != "equal" or (piece.isspace() and bool(pieces))
        if pieces and pieces[-1][1] == differs:
            piece = pieces.pop()[0] + piece
        pieces += [(piece, differs)] if piece else []
    return pieces


def _compare(one: list[str], other: list[str]) -> "SequenceMatcher[str]":
    return SequenceMatcher(None, one, other, autojunk=False)


def _mask(tokens: list[str]) -> list[str]:
    return ["0" if token[0].isdigit() else token for token in tokens]
