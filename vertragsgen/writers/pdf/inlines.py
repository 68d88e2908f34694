"""Converts inline content to the data that `inline.typ` draws."""

import re
from collections.abc import Mapping
from functools import lru_cache
from itertools import pairwise
from unicodedata import combining

from msgspec.structs import replace

from vertragsgen.document import inline as tree
from vertragsgen.document.inline import Blank, Checkbox, Inline, Inlines, LineBreak, Reference, Text
from vertragsgen.writers.measures import TextArea, fits, max_ems

Json = dict[str, object]

_LONGEST_REAL_WORD = 45
_PIECE_LENGTH = 3
# A line may break at a space, and after a hyphen that a letter follows.
_UNBROKEN = re.compile(r"(?:[^ -]|-(?![^\W\d]))+-?")
# An e-mail or web address is best divided after one of its signs.
_ADDRESS_PART = re.compile(r".+?(?:[@/_]|\.(?=[a-z])|$)")
_VOWELS = re.compile(r"[aeiouyäöü]+", re.IGNORECASE)
_TIED_UNIT = re.compile(r"[\xa0\u202f][^ /]+/?")
_OVERHANG_EMS = 1
"""How far a word may overhang, which is the padding of two cells."""
_MAY_BREAK = {"pieces": ["", ""]}


def to_runs(content: Inlines, area: TextArea) -> list[object]:
    parts = [_convert_inline(inline, area) for inline in content]
    for at in reversed(range(1, len(content))):
        before, inline = content[at - 1], content[at]
        if type(before) is Checkbox and type(inline) is Checkbox:  # A row, as for an IBAN.
            parts.insert(at, _MAY_BREAK)
        elif type(before) is Blank and type(inline) is Text:
            parts[at - 1] = _convert_inline(before, _narrow_for_unit(inline.text, area))
    return parts


def text_to_runs(text: str, area: TextArea) -> list[object]:
    return to_runs((Text(text),), area) if text else []


def _narrow_for_unit(following: str, area: TextArea) -> TextArea:
    """Narrow the area for a blank by the unit that a no-break space ties to it."""
    unit = _TIED_UNIT.match(following)
    left = 1 - max(max_ems(unit[0]) - _OVERHANG_EMS, 0) / area.ems if unit else 1
    return replace(area, width_mm=area.width_mm * max(left, 1 / 3))


def _convert_inline(inline: Inline, area: TextArea) -> object:
    match inline:
        case Text():
            return _convert_text(inline, area)
        case Reference():
            flags = {"struck": inline.struck, "target": inline.anchor}
            return _build_run([inline.text], flags)
        case Checkbox():
            return {"checkbox": tree.plain((inline,))}
        case Blank():
            return {"blank": min(inline.width_mm, area.width_mm)}
        case LineBreak():
            return None


@lru_cache(maxsize=4096)
def _convert_text(text: Text, area: TextArea) -> object:
    flags = {
        "value": text.field is not None,
        "bold": text.bold,
        "italic": text.italic,
        "struck": text.struck,
        "subscript": text.subscript,
    }
    hyphenated = area.hyphenated and text.field is None
    return _build_run(_split_long_words(text.text, area.ems, hyphenated), flags)


def _build_run(pieces: list[str], flags: Mapping[str, object]) -> object:
    set_flags = {name: value for name, value in flags.items() if value}
    return {"pieces": pieces, **set_flags} if set_flags or len(pieces) > 1 else pieces[0]


def _split_long_words(text: str, ems: float, hyphenated: bool) -> list[str]:
    """Cut `text` wherever a line may break within a word that is wider than the line."""
    cuts = [0]
    for match in _UNBROKEN.finditer(text):
        if fits(match[0], ems) or (hyphenated and _needs_no_cuts(match[0], ems)):
            continue
        for part in _ADDRESS_PART.finditer(text, *match.span()):
            step = len(part[0]) if fits(part[0], ems) else _PIECE_LENGTH
            positions = range(part.start(), part.end(), step)
            cuts += (at for at in positions if at > match.start() and not combining(text[at]))
    return [text[start:end] for start, end in pairwise([*cuts, len(text)])]


def _needs_no_cuts(word: str, ems: float) -> bool:
    """Tell whether Typst can hyphenate the word, or it stays clear of the next cell anyway."""
    letters = word.strip(".,:;!?()„“-*")
    return (
        letters.isalpha()
        and len(letters) <= _LONGEST_REAL_WORD
        and (len(_VOWELS.findall(letters)) > 1 or fits(word, ems + _OVERHANG_EMS))
    )
