"""The syntax tree of a clause. Its fixed words are already nodes of the document tree."""

from collections.abc import Iterator
from typing import Literal

from msgspec import Struct

from vertragsgen.document.blocks import Column, ParagraphStyle
from vertragsgen.document.inline import Inline
from vertragsgen.expressions.conditions import Condition


class Guard(Struct, frozen=True):
    """The condition under which a piece of text is printed."""

    has_checkbox: bool
    """True for `wahl`, which a form prints with a checkbox; False for `wenn`."""
    condition: Condition
    line: int


class Placeholder(Struct, frozen=True):
    """A placeholder for a value: `{{ path | filter }}`."""

    path: str
    filter: str | None
    line: int
    bold: bool = False
    italic: bool = False


class Link(Struct, frozen=True):
    """A cross-reference: `[[clause]]` or `[[clause.label]]`."""

    target: str
    line: int


class Span(Struct, frozen=True):
    """Conditional text within a paragraph: `{wenn …}…{ende}`."""

    guard: Guard
    content: "Phrases"


Phrase = Inline | Placeholder | Link | Span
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

    @property
    def all_rows(self) -> tuple[GridRow, ...]:
        return (self.head, *self.rows) if self.head else self.rows


class Include(Struct, frozen=True):
    """Another clause that is printed at this place: `{{ klausel.ID }}`."""

    clause: str
    line: int


class Component(Struct, frozen=True):
    """A building block that the program generates: `{{ baustein.NAME argument=value }}`."""

    name: str
    arguments: dict[str, str]
    line: int


class Branch(Struct, frozen=True):
    """Conditional paragraphs, lists or tables: `::: wenn …`."""

    guard: Guard
    nodes: "Nodes"


Node = Passage | Grid | Include | Component | Branch
Nodes = tuple[Node, ...]
Guards = tuple[Guard, ...]


def walk(parts: Nodes | Phrases, guards: Guards = ()) -> Iterator[tuple[Node | Phrase, Guards]]:
    """Yield every node and phrase with the guards that enclose it, outermost first.

    For a branch, a span or a guarded row, the last guard is its own.
    """
    for part in parts:
        inner = (*guards, part.guard) if isinstance(part, Branch | Span) else guards
        yield part, inner
        if isinstance(part, Branch):
            yield from walk(part.nodes, inner)
        elif isinstance(part, Passage | Span):
            yield from walk(part.content, inner)
        elif isinstance(part, Grid):
            for row in part.all_rows:
                cells = tuple(phrase for cell in row.cells for phrase in cell)
                yield from walk((Span(row.guard, cells),) if row.guard else cells, inner)
