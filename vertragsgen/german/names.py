"""Compares names and addresses as people type them."""

import re
import unicodedata
from difflib import SequenceMatcher

_MIN_SIMILARITY = 0.8
_STOP_WORDS = {
    *("und", "dr", "prof", "eheleute", "familie", "erbengemeinschaft"),
    *("gmbh", "co", "kg", "ag", "eg", "gbr", "weg"),
}
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})


def normalize_name(text: str) -> str:
    folded = unicodedata.normalize("NFC", text).casefold().translate(_UMLAUTS)
    return " ".join(re.findall(r"[^\W\d]+|\d+", folded))


def are_similar(old: str, new: str) -> bool:
    return SequenceMatcher(None, old[:200], new[:200]).ratio() >= _MIN_SIMILARITY


def names_overlap(old: str, new: str) -> bool:
    """Tell whether two printed names have a word in common that points to one customer."""
    ours, theirs = ({*normalize_name(name).split()} - _STOP_WORDS for name in (old, new))
    return ours == theirs or any(are_similar(a, b) for a in ours for b in theirs)
