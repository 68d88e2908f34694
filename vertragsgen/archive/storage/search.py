"""Prepares text for searching, and numbers for sorting."""

import re
from collections.abc import Iterable
from unicodedata import normalize

_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_ACCENTS_AND_CONTROLS = re.compile("[\x00-\x08\u0300-\u036f\ud800-\udfff]")


def split_query(search: str) -> list[str]:
    """Split a search into words in which case, accents and "ü" or "ue" make no difference."""
    return list(dict.fromkeys(_strip_accents(_fold_case(search).translate(_UMLAUTS)).split()))


def build_search_text(texts: Iterable[str]) -> str:
    """Join the distinct words of the texts. "Müller" is there as "mueller" and as "muller"."""
    text = " ".join(texts)
    return " ".join(dict.fromkeys(split_query(text) + _strip_accents(_fold_case(text)).split()))


def build_sort_key(number: str) -> str:
    """Build a key that puts W-2 before W-10, by writing each figure's length before it."""
    return re.sub(r"0*([0-9]+)", lambda m: f"{len(m[1]):03}{m[1]}", number.casefold())


def _fold_case(text: str) -> str:
    return normalize("NFKC", text).casefold()


def _strip_accents(text: str) -> str:
    return _ACCENTS_AND_CONTROLS.sub("", normalize("NFD", text))
