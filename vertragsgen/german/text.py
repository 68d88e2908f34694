"""Cleaning and joining text."""

import re
import unicodedata
from collections.abc import Iterable
from typing import Literal

from babel.lists import format_list

from vertragsgen.german.locale import GERMAN

NBSP = "\N{NO-BREAK SPACE}"

_LINE_BREAK = re.compile("\r\n|[\r\x0b\x0c\x85\u2028\u2029]")
# A terminal's colours, control characters, and what else is invisible or illegal in XML.
_INVISIBLE = re.compile(
    "\x1b\\[[0-9;]{0,20}m|"
    "[\x00-\x08\x0e-\x1f\x7f-\x84\x86-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069"
    "\ud800-\udfff\ufdd0-\ufdef\ufe00-\ufe0f\ufeff\ufff9-\ufffc\ufffe\uffff]"
)
_SPACES = re.compile("[ \t]+")
_BINDS_TO_NEXT = re.compile(r"(§|\b(?:Abs\.|Nr\.|Art\.|Satz|Buchst\.)) (?=\d|[a-z]\b)")


def clean_text(text: str, keep_lines: bool = False) -> str:
    """Trim and compose text, and drop the invisible characters that pasting brings along."""
    visible = _INVISIBLE.sub(_repair, _LINE_BREAK.sub("\n", text))
    composed = unicodedata.normalize("NFC", visible)
    lines = (_SPACES.sub(" ", line).strip() for line in composed.split("\n"))
    return "\n".join(lines).strip() if keep_lines else " ".join(filter(None, lines))


def strip_controls(text: str) -> str:
    """Drop invisible characters from a file's text. Spaces stay; only line ends break a line."""
    unix = text.replace("\r\n", "\n").replace("\r", "\n")
    return unicodedata.normalize("NFC", _INVISIBLE.sub(_repair, _LINE_BREAK.sub(" ", unix)))


def _repair(found: re.Match[str]) -> str:
    """Drop a control, or restore the "€", "Š" or "„" of Windows-1252 that was read as Latin-1."""
    is_misread = "\x80" <= found[0] <= "\x9f"
    return found[0].encode("latin-1").decode("cp1252", "ignore") if is_misread else ""


def bind_citations(text: str) -> str:
    """Keep "§ 3", "Abs. 2" and the like on one line."""
    return _BINDS_TO_NEXT.sub(rf"\1{NBSP}", text)


def join_words(words: Iterable[str], conjunction: Literal["und", "oder"] = "und") -> str:
    """Join words as "A, B und C"."""
    return format_list(list(words), "or" if conjunction == "oder" else "standard", GERMAN)


def join_few(names: Iterable[str], most: int = 10) -> str:
    """Join names, and shorten a long list to the first `most` "und 5 weitere"."""
    listed = list(names)
    more = len(listed) - most
    return join_words([*listed[:most], f"{more} weitere"] if more > 1 else listed)


def capitalize(text: str) -> str:
    return text[:1].upper() + text[1:]
