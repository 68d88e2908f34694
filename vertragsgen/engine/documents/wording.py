"""A contract's printed wording as plain entries, each with the place by which it is cited."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import Literal

from msgspec import Struct, field

from vertragsgen.assembly.assembler import AssembledText
from vertragsgen.document import blocks as b
from vertragsgen.document.inline import Inlines, Text, plain
from vertragsgen.document.math import linear
from vertragsgen.document.tree import Annex
from vertragsgen.engine.documents.agreed_text import is_declined, is_form_note, strip_form_marks
from vertragsgen.german.text import NBSP

EntryKind = Literal["abschnitt", "anlage", "titel", "absatz", "zeile"]
HEADING, PARAGRAPH, LETTER, UNNUMBERED = range(4)
"""The levels of entries. A numbered part of an annex is on the level of a paragraph."""
_BAR = Text(" | ")


class WordingEntry(Struct, frozen=True, omit_defaults=True):
    """A heading, a paragraph or a table row, as a record keeps it."""

    text: str
    clause: str = field(name="klausel")
    kind: EntryKind = field(default="absatz", name="art")
    label: str | None = field(default=None, name="marke")
    number: str = field(default="", name="nummer")
    """Its own printed number, such as "(2)"."""
    place: str = field(default="", name="stelle")
    """The numbered place that it is or stands in, such as "§ 7 (2)"."""
    is_void: bool = field(default=False, name="gilt_nicht")
    """Whether it was not ticked, or a Nachtrag dropped it. Its number stays taken."""

    @property
    def level(self) -> int:
        if self.kind in ("abschnitt", "anlage"):
            return HEADING
        if self.number[:1].isalpha():
            return LETTER
        return PARAGRAPH if self.number.strip("–") else UNNUMBERED

    @property
    def readable_text(self) -> str:
        """The text, with the cells of a row joined as in a sentence."""
        if self.kind != "zeile":
            return self.text
        return self.text.replace(_BAR.text, ": ", 1).replace(_BAR.text, "; ")


Wording = dict[str, WordingEntry]
"""A contract's wording in order. Each entry keeps its key when others change."""


class WordingEdit(Struct, frozen=True, omit_defaults=True):
    """A change to one entry, as the record of a later document keeps it."""

    key: str = field(name="id")
    new: WordingEntry = field(name="neu")
    after: str | None = field(default=None, name="nach")
    """For a new entry, the key of the one before it."""
    based_on: str | None = field(default=None, name="alt")
    """For an entry in which only some words change, the text that they were changed in."""


class PrintedEntry(Struct, frozen=True):
    """An entry of a text that was just assembled, with what a record does not keep."""

    entry: WordingEntry
    content: Inlines
    origin: b.Origin
    part: str
    """The clause of its section or annex, or "" outside of them."""
    anchor: str | None = None


def record_wording(text: AssembledText) -> list[WordingEntry]:
    return [printed.entry for printed in list_entries(text)]


def list_entries(text: AssembledText) -> Iterator[PrintedEntry]:
    """Yield the entries of a text in their order. The enclosed ordinance is left out."""
    statute = {clause.id for clause in text.clauses if clause.calls_block("verordnung")}
    yield from _list_part(text.blocks, None, text)
    for annex in text.annexes:
        blocks = [x for x in annex.blocks if not (x.origin and x.origin.clause in statute)]
        yield from _list_part(blocks, annex, text)


def _list_part(
    blocks: Sequence[b.Block], annex: Annex | None, text: AssembledText
) -> Iterator[PrintedEntry]:
    part = whole = current = ""
    applies = not annex or annex.applies
    if annex and annex.origin:
        part, number = annex.origin.clause, annex.number.text if annex.number else ""
        whole = current = number or annex.title
        entry = WordingEntry(annex.title, part, "anlage", None, number, whole, not applies)
        yield PrintedEntry(entry, (Text(annex.title),), annex.origin, part, annex.anchor)
    for block, following in zip_longest(blocks, blocks[1:]):
        origin = block.origin or b.Origin("")
        if not annex and origin.clause in text.matter:
            part, whole, current, applies = "", "", "", True
        if is_form_note(block):
            continue
        if not isinstance(block, b.Paragraph | b.Heading):
            for line, is_muted in _list_rows(block):
                content, is_void = strip_form_marks(line), is_muted or not applies
                entry = WordingEntry(
                    plain(content), origin.clause, "zeile", None, "", current, is_void
                )
                yield PrintedEntry(entry, content, origin, part)
            continue
        kind: EntryKind = "titel" if isinstance(block, b.Heading) else "absatz"
        content, own = strip_form_marks(block.content), block.number.text if block.number else ""
        words, place = plain(content), current
        if isinstance(block, b.Heading) and block.level == 1:
            kind, part, applies = "abschnitt", origin.clause, origin.clause in text.in_force
            whole = current = place = join_place("", own) if own else words
        elif block.number and block.number.kind == "letter":
            place = join_place(current, own) if current else ""
        elif block.number and block.number.kind in ("part", "paragraph"):
            current = place = join_place(whole, own, is_part=block.number.kind == "part")
        # A title is never grey itself, but the text below it is.
        is_void = getattr(following if kind == "titel" else block, "muted", False) or not applies
        entry = WordingEntry(words, origin.clause, kind, origin.label, own, place, is_void)
        yield PrintedEntry(entry, content, origin, part, block.anchor)


def join_place(parent: str, number: str, is_part: bool = False) -> str:
    """Cite a number within its parent: "§ 7 (2)", "Ziffer 7.2", or "Anlage 3 Nr. 2" for a part."""
    if is_part:
        return f"{parent} Nr.{NBSP}{number}"
    if number[0].isdigit():
        return f"Ziffer{NBSP}{number}"
    return f"{parent}{NBSP}{number}" if parent else number


def _list_rows(block: b.Block) -> Iterator[tuple[Inlines, bool]]:
    """Yield the lines of a block that is no paragraph, each with whether it was not chosen."""
    match block:
        case b.Table():
            head = [b.Row(block.head or (), muted=all(row.muted for row in block.rows))]
            for row in (*(head if block.head else ()), *block.rows):
                line = tuple(inline for cell in row.cells for inline in (_BAR, *cell))[1:]
                yield line, row.muted or is_declined(line)
        case b.Formula():
            yield (Text(" ".join(map(linear, block.rows))),), False
        case b.Parties():
            for party in block.parties:
                yield from (
                    (line, False) for line in ((Text(party.lead),), *party.lines, party.role)
                )
        case b.Title():
            yield (Text(f"{block.title} {block.subtitle}".strip()),), False
        case b.Enclosure():
            yield (Text(block.name),), False
