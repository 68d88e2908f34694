"""A contract's printed wording as plain entries, each with the place by which it is cited."""

from collections.abc import Iterable, Iterator
from typing import Literal

from msgspec import Struct, field

from vertragsgen.assembly.assembler import AssembledText
from vertragsgen.document import blocks as b
from vertragsgen.document.inline import Inlines, Text, plain
from vertragsgen.document.math import linear
from vertragsgen.document.tree import Annex
from vertragsgen.german.text import NBSP

EntryKind = Literal["abschnitt", "anlage", "titel", "absatz", "zeile"]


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
    yield from _list_part(text.blocks, None, text.matter)
    for annex in text.annexes:
        blocks = (x for x in annex.blocks if not (x.origin and x.origin.clause in statute))
        yield from _list_part(blocks, annex, frozenset())


def _list_part(
    blocks: Iterable[b.Block], annex: Annex | None, matter: frozenset[str]
) -> Iterator[PrintedEntry]:
    part = whole = current = ""
    if annex and annex.origin:
        part, number = annex.origin.clause, annex.number.text if annex.number else ""
        whole = current = number or annex.title
        entry = WordingEntry(annex.title, part, "anlage", None, number, whole)
        yield PrintedEntry(entry, (Text(annex.title),), annex.origin, part, annex.anchor)
    for block in blocks:
        origin = block.origin or b.Origin("")
        if origin.clause in matter:
            part = whole = current = ""
        if not isinstance(block, b.Paragraph | b.Heading):
            for content in _list_rows(block):
                entry = WordingEntry(plain(content), origin.clause, "zeile", None, "", current)
                yield PrintedEntry(entry, content, origin, part)
            continue
        kind: EntryKind = "titel" if isinstance(block, b.Heading) else "absatz"
        words, own, place = plain(block.content), block.number.text if block.number else "", current
        if isinstance(block, b.Heading) and block.level == 1:
            kind, part = "abschnitt", origin.clause
            whole = current = place = _cite(own) if own else words
        elif block.number and block.number.kind == "letter":
            place = f"{current}{NBSP}{own}" if current else ""
        elif block.number and block.number.kind == "part":
            current = place = f"{whole} Nr.{NBSP}{own}"
        elif block.number and block.number.kind == "paragraph":
            current = place = _cite(own) if own[0].isdigit() else f"{whole}{NBSP}{own}"
        entry = WordingEntry(words, origin.clause, kind, origin.label, own, place)
        yield PrintedEntry(entry, block.content, origin, part, block.anchor)


def _cite(number: str) -> str:
    return f"Ziffer{NBSP}{number}" if number[0].isdigit() else number


def _list_rows(block: b.Block) -> Iterator[Inlines]:
    """Yield the lines of a block that is no paragraph. Cells are joined by a bar."""
    match block:
        case b.Table():
            for cells in (*([block.head] if block.head else ()), *(r.cells for r in block.rows)):
                yield tuple(inline for cell in cells for inline in (Text(" | "), *cell))[1:]
        case b.Formula():
            yield (Text(" ".join(map(linear, block.rows))),)
        case b.Parties():
            for party in block.parties:
                yield from ((Text(party.lead),), *party.lines, party.role)
        case b.Title():
            yield (Text(f"{block.title} {block.subtitle}".strip()),)
        case b.Enclosure():
            yield (Text(block.name),)
