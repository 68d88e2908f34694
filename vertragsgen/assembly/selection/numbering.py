"""Numbers the selected text without gaps, and words the references to it."""

from functools import cache
from itertools import count, takewhile
from string import ascii_lowercase

from msgspec import Struct

from vertragsgen.assembly.selection.condition_resolver import TextContext
from vertragsgen.assembly.selection.outline import Caption, NumberedPlace, OutlineEntry, OutlinePart
from vertragsgen.clause_library.syntax import Passage
from vertragsgen.clause_library.type_file import ContractTypeFile
from vertragsgen.document.blocks import BULLET, Number
from vertragsgen.document.inline import Inline, Inlines, Reference, Text
from vertragsgen.german.text import NBSP


class _LinkTarget(Struct, frozen=True):
    context: TextContext
    first: NumberedPlace
    last: NumberedPlace

    def nearness(self, link: TextContext) -> tuple[bool, int, bool]:
        """Rank this target: first one that applies, then one in the link's own alternative."""
        pairs = zip(self.context.conditions, link.conditions, strict=False)
        shared = len(list(takewhile(lambda pair: pair[0] == pair[1], pairs)))
        return link.applies and self.context.applies, shared, self.context.applies


class Numbering:
    def __init__(self, layout: ContractTypeFile, parts: list[OutlinePart]) -> None:
        self._layout = layout
        self._is_decimal = layout.nummerierung == "dezimal"
        self._targets: dict[str, list[_LinkTarget]] = {}
        sections, annexes = count(layout.erste_nummer), count(1)
        for position, part in enumerate(parts):
            if part.kind != "matter" and part.clause.front.nummeriert:
                part.place.number = self._part_number(part, sections, annexes)
            part.place.anchor = _anchor(part.place) or f"teil_{position}"
            self._number_entries(part)
            self._register(part)

    def target(self, name: str, context: TextContext) -> Inlines | None:
        """Word the reference to a clause or label. Return None if it has no printed number."""
        if name not in self._targets:
            return None
        # A clause may be printed twice, as in both of two alternatives on a form.
        found, *others = self._targets[name]
        if others:
            found = max(found, *others, key=lambda target: target.nearness(context))
        return self._range(found.first, found.last)

    def covering(self, entries: list[OutlineEntry]) -> Inlines:
        """Word the reference to the numbered paragraphs among `entries`."""
        span = _span(entries)
        return self._range(*span) if span else ()

    def _part_number(
        self, part: OutlinePart, sections: "count[int]", annexes: "count[int]"
    ) -> Number:
        if part.kind == "annex":
            value = next(annexes)
            return Number("annex", value, f"{self._layout.anlage}{NBSP}{value}")
        value = next(sections)
        return Number("section", value, f"{value}" if self._is_decimal else f"§{NBSP}{value}")

    def _number_entries(self, part: OutlinePart) -> None:
        section = part.place.number if part.kind == "section" else None
        paragraphs = sum(entry.is_paragraph for entry in part.entries) if section else 0
        current, values, letters, lists = part.place, count(1), count(1), 0
        for entry in part.entries:
            kind = entry.node.kind if isinstance(entry.node, Passage) else None
            if section and paragraphs > 1 and entry.is_paragraph:
                value, letters = next(values), count(1)
                text = f"{section.value}.{value}" if self._is_decimal else f"({value})"
                current = entry.own = NumberedPlace(Number("paragraph", value, text), part.place)
            elif kind == "part" and part.kind == "annex":
                value, letters = next(values), count(1)
                current = entry.own = NumberedPlace(Number("part", value, str(value)), part.place)
            elif kind == "letter":
                entry.own = NumberedPlace(_letter(next(letters)), current, list_index=lists)
            elif kind == "bullet":
                entry.own = NumberedPlace(BULLET)
            elif kind in ("paragraph", "part", "title") and not section:
                letters, lists = count(1), lists + 1
            entry.place = entry.own if kind == "letter" else current

    def _register(self, part: OutlinePart) -> None:
        whole, numbered = (part.place, part.place), _span(part.entries)
        named = [(part.clause.id, part.context, whole)]
        for clause, context, entries in part.included:
            span = _extent(entries) if entries and part.kind == "section" else None
            if entries:
                named.append((clause.id, context, span if span and span != numbered else whole))
        for position, entry in enumerate(part.entries):
            if isinstance(entry.node, Passage) and entry.node.label and entry.place:
                span = (entry.place, entry.place)
                if _is_heading(entry) and part.kind == "section":
                    # It has no number, and the paragraph above it is not what is meant.
                    below = takewhile(lambda e: not _is_heading(e), part.entries[position + 1 :])
                    span = _extent(list(below)) or span
                named.append((f"{entry.clause.id}.{entry.node.label}", entry.context, span))
            elif isinstance(entry.node, Caption):
                for place in _span(entry.node.covered) or ():
                    _set_anchors(place)
        for name, context, (first, last) in named if part.place.number else ():
            self._targets.setdefault(name, []).append(_LinkTarget(context, first, last))
            _set_anchors(first)
            _set_anchors(last)

    def _range(self, first: NumberedPlace, last: NumberedPlace) -> Inlines:
        if first is last:
            return self._reference(first)
        assert first.number and last.number
        word = "und" if last.number.value == first.number.value + 1 else "bis"
        return (*self._reference(first), Text(f" {word} "), _link(last))

    def _reference(self, place: NumberedPlace) -> Inlines:
        assert place.number
        kind = place.number.kind
        if self._is_decimal and kind in ("section", "paragraph"):
            return (Text(f"Ziffer{NBSP}"), _link(place))
        if not place.within:
            return (_link(place),)
        joint = f" Nr.{NBSP}" if kind == "part" else NBSP
        return (*self._reference(place.within), Text(joint), _link(place))


def _span(entries: list[OutlineEntry]) -> tuple[NumberedPlace, NumberedPlace] | None:
    numbered = [entry.own for entry in entries if entry.own and entry.is_paragraph]
    return (numbered[0], numbered[-1]) if numbered else None


def _extent(entries: list[OutlineEntry]) -> tuple[NumberedPlace, NumberedPlace] | None:
    """Return the first and last of the entries' paragraphs, else letters, else their place."""
    if (span := _span(entries)) or not entries:
        return span
    letters = [e.own for e in entries if e.own and e.own.within]
    if letters and not any(entry.is_paragraph for entry in entries):
        return letters[0], letters[-1]
    return (entries[0].place, entries[0].place) if entries[0].place else None


def _is_heading(entry: OutlineEntry) -> bool:
    return isinstance(entry.node, Passage) and entry.node.kind in ("part", "title")


@cache
def _letter(value: int) -> Number:
    # After z) Word goes on with aa) and bb).
    rounds, position = divmod(value - 1, len(ascii_lowercase))
    return Number("letter", value, f"{ascii_lowercase[position] * (rounds + 1)})")


def _link(place: NumberedPlace) -> Inline:
    assert place.anchor and place.number
    return Reference(place.anchor, place.number.text)


def _set_anchors(place: NumberedPlace | None) -> None:
    while place and not place.anchor:
        place.anchor = _anchor(place)
        place = place.within


def _anchor(place: NumberedPlace) -> str | None:
    if place.number is None:
        return None
    if place.within:
        is_letter = place.number.kind == "letter"
        suffix = f"{place.number.text[:-1]}{place.list_index}" if is_letter else place.number.value
        return f"{place.within.anchor or _anchor(place.within)}_{suffix}"
    return f"{'anlage' if place.number.kind == 'annex' else 'ziffer'}_{place.number.value}"
