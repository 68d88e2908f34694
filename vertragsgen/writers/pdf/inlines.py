"""The parts of a line, as `inline.typ` takes them."""

import re
from collections.abc import Mapping
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple
from unicodedata import combining

from vertragsgen.document.inline import (
    Blank,
    Checkbox,
    Inline,
    Inlines,
    LineBreak,
    Reference,
    Text,
    plain,
)

Json = dict[str, object]

_POINT_MM = 25.4 / 72
_WIDEST_EM = 1.05
_LONGEST_REAL_WORD = 45
_PIECE_LENGTH = 3
# A line may break at a space, and after a hyphen that a letter follows.
_UNBROKEN = re.compile(r"(?:[^ -]|-(?![^\W\d]))+-?")
# An e-mail or web address is best divided after one of its signs.
_ADDRESS_PART = re.compile(r".+?(?:[@/_]|\.(?=[a-z])|$)")
_EM_WIDTHS = (
    dict.fromkeys(map(chr, range(0x20, 0x180)), 0.58)
    | dict.fromkeys("ABCDEFGHKLNOPQRSTUVXYZÄÖÜ&w", 0.75)
    | dict.fromkeys("mMW@%ÆŒæœ", 0.95)
    | dict.fromkeys("fijlrtI.,:;!|'-/()[]\xa0", 0.32)
    | dict.fromkeys("€–„“", 0.56)
)


class Room(NamedTuple):
    """The line that text is set in. It decides whether a word is too long to stay whole."""

    width_mm: float
    points: float = 10
    hyphenated: bool = False

    @property
    def ems(self) -> float:
        return self.width_mm / (self.points * _POINT_MM)


def inlines(content: Inlines, room: Room, targets: dict[str, str] | None = None) -> list[object]:
    """`targets` has the label of each anchor. A reference without one stays plain text."""
    return [_inline(inline, room, targets or {}) for inline in content]


def words(text: str, room: Room) -> list[object]:
    return inlines((Text(text),), room) if text else []


def line_count(content: Inlines, room: Room) -> int:
    """About how many lines `content` takes; rather too many than too few."""
    breaks = sum(isinstance(inline, LineBreak) for inline in content)
    return 1 + breaks + int(len(plain(content)) * 0.65 / room.ems)


def _inline(inline: Inline, room: Room, targets: dict[str, str]) -> object:
    match inline:
        case Text():
            return _text(inline, room)
        case Reference():
            marks = {"struck": inline.struck, "target": targets.get(inline.anchor)}
            return _run([inline.text], marks)
        case Checkbox():
            return {"checkbox": plain((inline,))}
        case Blank():
            return {"blank": min(inline.width_mm, room.width_mm)}
        case LineBreak():
            return None


@lru_cache(maxsize=4096)
def _text(text: Text, room: Room) -> object:
    marks = {
        "value": text.field is not None,
        "bold": text.bold,
        "italic": text.italic,
        "struck": text.struck,
        "subscript": text.subscript,
    }
    return _run(_pieces(text.text, room.ems, room.hyphenated and text.field is None), marks)


def _run(pieces: list[str], marks: Mapping[str, object]) -> object:
    set_marks = {name: value for name, value in marks.items() if value}
    return {"pieces": pieces, **set_marks} if set_marks or len(pieces) > 1 else pieces[0]


def _pieces(text: str, ems: float, hyphenated: bool) -> list[str]:
    """`text`, cut wherever a line may break within a word that is wider than the line."""
    cuts = [0]
    for match in _UNBROKEN.finditer(text):
        if _fits(match[0], ems) or (hyphenated and _has_syllables(match[0])):
            continue
        for part in _ADDRESS_PART.finditer(text, *match.span()):
            step = len(part[0]) if _fits(part[0], ems) else _PIECE_LENGTH
            places = range(part.start(), part.end(), step)
            cuts += (at for at in places if at > match.start() and not combining(text[at]))
    return [text[start:end] for start, end in pairwise([*cuts, len(text)])]


def _fits(word: str, ems: float) -> bool:
    return len(word) * _WIDEST_EM <= ems or ems >= sum(
        _EM_WIDTHS.get(character, _WIDEST_EM) for character in word
    )


def _has_syllables(word: str) -> bool:
    letters = word.strip(".,:;!?()„“-*")
    return letters.isalpha() and len(letters) <= _LONGEST_REAL_WORD
