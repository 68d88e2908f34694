"""A clause's text after parsing. Fixed words are already nodes of the document tree."""

from collections.abc import Iterator
from typing import Literal

from msgspec import Struct

from vertragsgen.document.blocks import Column, ParagraphStyle
from vertragsgen.document.inline import Inline
from vertragsgen.expressions.conditions import Condition, negated


class Guard(Struct, frozen=True):
    """`wahl`, which is an alternative to tick, or `wenn`, which is not."""

    ticked: bool
    condition: Condition
    line: int

    def opposite(self) -> "Guard":
        return Guard(self.ticked, negated(self.condition), self.line)


class Insert(Struct, frozen=True):
    """{{ path | filter }}"""

    path: str
    filter: str | None
    line: int
    bold: bool = False
    italic: bool = False


class Link(Struct, frozen=True):
    """[[target]], where the target is a clause's id, or that and a label after a dot."""

    target: str
    line: int


class Span(Struct, frozen=True):
    guard: Guard
    content: "Phrases"


Phrase = Inline | Insert | Link | Span
Phrases = tuple[Phrase, ...]


PassageKind = Literal["paragraph", "continuation", "letter", "bullet", "part", "title"]


class Passage(Struct, frozen=True):
    """A paragraph, a list item or a heading."""

    kind: PassageKind
    content: Phrases
    line: int
    label: str | None = None
    style: ParagraphStyle = "body"


class GridRow(Struct, frozen=True):
    cells: tuple[Phrases, ...]
    guard: Guard | None
    line: int


class Grid(Struct, frozen=True):
    columns: tuple[Column, ...]
    head: GridRow | None
    rows: tuple[GridRow, ...]


class Include(Struct, frozen=True):
    """{{ klausel.ID }}"""

    clause: str
    line: int


class Component(Struct, frozen=True):
    """{{ baustein.NAME argument=value }}"""

    name: str
    arguments: dict[str, str]
    line: int


class Branch(Struct, frozen=True):
    guard: Guard
    nodes: "Nodes"


Node = Passage | Grid | Include | Component | Branch
Nodes = tuple[Node, ...]
Guards = tuple[Guard, ...]


def walk(parts: Nodes | Phrases, guards: Guards = ()) -> Iterator[tuple[Node | Phrase, Guards]]:
    """Every node and phrase, with the guards that it stands under.

    A branch, span or guarded row comes with its own guard as the last.
    """
    for part in parts:
        inner = (*guards, part.guard) if isinstance(part, Branch | Span) else guards
        yield part, inner
        if isinstance(part, Branch):
            yield from walk(part.nodes, inner)
        elif isinstance(part, Passage | Span):
            yield from walk(part.content, inner)
        elif isinstance(part, Grid):
            for row in (part.head, *part.rows) if part.head else part.rows:
                cells = tuple(phrase for cell in row.cells for phrase in cell)
                yield from walk((Span(row.guard, cells),) if row.guard else cells, inner)
