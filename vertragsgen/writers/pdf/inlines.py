"""The parts of a line, as `inline.typ` takes them."""

import re
from collections.abc import Mapping
from functools import lru_cache
from itertools import pairwise
from unicodedata import combining

from msgspec.structs import replace

from vertragsgen.document import inline as tree
from vertragsgen.document.inline import Blank, Checkbox, Inline, Inlines, LineBreak, Reference, Text
from vertragsgen.writers.measures import Room, fits, most_ems

Json = dict[str, object]

_LONGEST_REAL_WORD = 45
_PIECE_LENGTH = 3
# A line may break at a space, and after a hyphen that a letter follows.
_UNBROKEN = re.compile(r"(?:[^ -]|-(?![^\W\d]))+-?")
# An e-mail or web address is best divided after one of its signs.
_ADDRESS_PART = re.compile(r".+?(?:[@/_]|\.(?=[a-z])|$)")
_VOWELS = re.compile(r"[aeiouyäöü]+", re.IGNORECASE)
_TIED = re.compile(r"[\xa0\u202f][^ /]+/?")
_OVERHANG_EMS = 1
"""What the padding of two cells takes up."""
_MAY_BREAK = {"pieces": ["", ""]}


def inlines(content: Inlines, room: Room) -> list[object]:
    parts = [_inline(inline, room) for inline in content]
    for at in reversed(range(1, len(content))):
        before, inline = content[at - 1], content[at]
        if type(before) is Checkbox and type(inline) is Checkbox:  # A row, as for an IBAN.
            parts.insert(at, _MAY_BREAK)
        elif type(before) is Blank and type(inline) is Text:
            parts[at - 1] = _inline(before, _beside_unit(inline.text, room))
    return parts


def words(text: str, room: Room) -> list[object]:
    return inlines((Text(text),), room) if text else []


def _beside_unit(following: str, room: Room) -> Room:
    """What is left for a blank by the unit that a no-break space ties to it."""
    unit = _TIED.match(following)
    left = 1 - max(most_ems(unit[0]) - _OVERHANG_EMS, 0) / room.ems if unit else 1
    return replace(room, width_mm=room.width_mm * max(left, 1 / 3))


def _inline(inline: Inline, room: Room) -> object:
    match inline:
        case Text():
            return _text(inline, room)
        case Reference():
            marks = {"struck": inline.struck, "target": inline.anchor}
            return _run([inline.text], marks)
        case Checkbox():
            return {"checkbox": tree.plain((inline,))}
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
        if fits(match[0], ems) or (hyphenated and _is_left_to_typst(match[0], ems)):
            continue
        for part in _ADDRESS_PART.finditer(text, *match.span()):
            step = len(part[0]) if fits(part[0], ems) else _PIECE_LENGTH
            places = range(part.start(), part.end(), step)
            cuts += (at for at in places if at > match.start() and not combining(text[at]))
    return [text[start:end] for start, end in pairwise([*cuts, len(text)])]


def _is_left_to_typst(word: str, ems: float) -> bool:
    """It has syllables to be divided into, or just one that stays clear of the next cell."""
    letters = word.strip(".,:;!?()„“-*")
    return (
        letters.isalpha()
        and len(letters) <= _LONGEST_REAL_WORD
        and (len(_VOWELS.findall(letters)) > 1 or fits(word, ems + _OVERHANG_EMS))
    )
