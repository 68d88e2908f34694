"""Reads from a contract with ticked boxes the text that applies, without boxes and notes."""

import re
from collections.abc import Iterator

from msgspec.structs import replace

from vertragsgen.document.blocks import Block, Paragraph
from vertragsgen.document.inline import Checkbox, Inline, Inlines, Reference, Text, plain

_OPEN, _CLOSE = Text("["), Text("]")


def is_form_note(block: Block) -> bool:
    """Tell whether a paragraph only says when the text below it applies."""
    if type(block) is not Paragraph or block.number or not block.keep_with_next:
        return False
    match block.content:
        case (Checkbox(), _, Text(bold=True), *_) | (Checkbox(), _):
            return True
        case (Text(italic=True, text=words), *_):
            return words.startswith(("Nur bei ", "Nur ohne ", "Nur (", "Gilt nur "))
    return False


def is_declined(content: Inlines) -> bool:
    """Tell whether a line of the list of annexes names one that was not agreed."""
    return bool(content) and _is_annex_note(content[-1]) and "nicht vereinbart" in plain(content)


def strip_form_marks(content: Inlines) -> Inlines:
    """Drop the boxes, the notes and the alternatives that are struck out within a sentence."""
    if not any(map(_is_mark, content)):
        return content
    inlines, kept = [*_split_brackets(content)], list[Inline]()
    opened: list[tuple[int, bool]] = []
    last_box: int | None = None
    for inline, following in zip(inlines, [*inlines[1:], Text("")], strict=True):
        if inline == _OPEN:
            opened.append((len(kept), _is_mark(following) or type(following) is Checkbox))
        kept.append(inline)
        if inline == _CLOSE and opened:
            start, is_alternative = opened.pop()
            if is_alternative:
                mark, *words = kept[start + 1 : -1]
                del kept[start:]
                if not any(map(_is_struck, words)):
                    # Of two boxes side by side, both may be ticked.
                    is_second = type(mark) is Checkbox and _is_blank(kept, since=last_box)
                    kept += [Text("und ")] * is_second + _trim_start(words)
                    last_box = len(kept) if type(mark) is Checkbox else None
    return _tidy_spaces([inline for inline in kept if not _is_mark(inline)])


def _is_blank(inlines: list[Inline], since: int | None) -> bool:
    return since is not None and plain(tuple(inlines[since:])).isspace()


def _is_mark(inline: Inline) -> bool:
    if type(inline) is Text:
        return inline.struck or (inline.italic and (_is_lead(inline) or _is_annex_note(inline)))
    return inline == Checkbox(True)


def _is_lead(text: Text) -> bool:
    return bool(re.fullmatch(r"(Nur )?\(*(bei|ohne) „.*: ", text.text))


def _is_annex_note(inline: Inline) -> bool:
    return type(inline) is Text and inline.italic and inline.text.startswith(" (gilt nur ")


def _is_struck(inline: Inline) -> bool:
    return isinstance(inline, Text | Reference) and inline.struck


def _split_brackets(content: Inlines) -> Iterator[Inline]:
    for inline in content:
        if type(inline) is Text and inline == Text(inline.text):
            yield from (Text(piece) for piece in re.split(r"([\[\]])", inline.text) if piece)
        else:
            yield inline


def _trim_start(inlines: list[Inline]) -> list[Inline]:
    if inlines and type(first := inlines[0]) is Text:
        return [replace(first, text=first.text.lstrip()), *inlines[1:]]
    return inlines


def _tidy_spaces(inlines: list[Inline]) -> Inlines:
    """Remove the spaces that stood around the marks."""
    out: list[Inline] = []
    for inline in inlines:
        if out and type(last := out[-1]) is Text and type(inline) is Text:
            joined = re.sub(r" +(?=[.,;:)](?!\w))", "", last.text + inline.text)
            out[-1] = Text(re.sub(r" \s+", " ", joined))
        else:
            out.append(inline)
    if out and type(last := out[-1]) is Text:
        out[-1] = Text(last.text.rstrip())
    return tuple(_trim_start(out))
