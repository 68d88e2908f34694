"""The blocks of a document: headings, paragraphs, tables and the like.

An `anchor` is unique in its document, ASCII, and fit to be a Word bookmark or a Typst label.
A block that is `indented` lines up with the text of numbered paragraphs, not with their numbers.
A `muted` block is an alternative that was not chosen, and is grey.
"""

from datetime import date
from decimal import Decimal
from typing import Literal

from msgspec import Struct

from vertragsgen.document.inline import Inlines
from vertragsgen.document.math import MathRow


class Origin(Struct, frozen=True, cache_hash=True):
    """The place in the clause library that a block came from. It does not shift with numbers."""

    clause: str
    label: str | None = None
    """The `{#label}` of the paragraph, list item or heading, if it has one."""
    line: int | None = None
    """The line in the clause's file. None for the heading of a section or an annex."""


class BaseBlock(Struct, frozen=True, kw_only=True):
    origin: Origin | None = None


class Number(Struct, frozen=True):
    """An automatic number. `value` counts up by one and begins again when a new list begins.

    ========= ========= ============ ==========
    kind      on        "dezimal"    "paragraphen"
    ========= ========= ============ ==========
    section   Heading   7            § 7
    paragraph Paragraph 7.2          (2)
    letter    Paragraph a)           a)
    bullet    Paragraph –            –
    annex     Annex     Anhang 3     Anlage 3
    part      Heading   2            2
    ========= ========= ============ ==========

    A part is a numbered heading within an annex. The space in `text` is a no-break space.
    """

    kind: Literal["section", "paragraph", "letter", "bullet", "annex", "part"]
    value: int
    text: str


BULLET = Number("bullet", 1, "–")


class Heading(BaseBlock, frozen=True):
    """A heading. Level 1 is a section, 2 a part of an annex, 3 a small title."""

    level: Literal[1, 2, 3]
    content: Inlines
    number: Number | None = None
    anchor: str | None = None


ParagraphStyle = Literal["body", "small", "notice", "centered"]


class Paragraph(BaseBlock, frozen=True):
    """A paragraph or a list item. Neighbouring notices share one frame."""

    content: Inlines
    number: Number | None = None
    anchor: str | None = None
    style: ParagraphStyle = "body"
    indented: bool = False
    muted: bool = False
    keep_with_next: bool = False


class Column(Struct, frozen=True):
    weight: int = 1
    """The column's share of the table's width."""
    align: Literal["left", "center", "right"] = "left"


class Row(Struct, frozen=True):
    cells: tuple[Inlines, ...]
    total: bool = False
    """Whether the row is a sum, which is bold and stands below a rule."""
    muted: bool = False


class Table(BaseBlock, frozen=True):
    """A table. Without `head` it is a list of facts, with labels in the first column."""

    columns: tuple[Column, ...]
    rows: tuple[Row, ...]
    head: tuple[Inlines, ...] | None = None
    indented: bool = False


class Formula(BaseBlock, frozen=True):
    """A formula on display. Each row is a line; rows after the first continue it."""

    rows: tuple[MathRow, ...]
    indented: bool = False


class Title(BaseBlock, frozen=True):
    """The document's title. On a `cover` it is large and stands lower on the page."""

    title: str
    subtitle: str = ""
    cover: bool = False


class Party(Struct, frozen=True):
    lead: str
    """The word before the party: "zwischen" or "und"."""
    lines: tuple[Inlines, ...]
    role: Inlines
    """– nachfolgend „Kunde“ genannt –"""


class Parties(BaseBlock, frozen=True):
    parties: tuple[Party, ...]


class ContentsEntry(Struct, frozen=True):
    number: str
    title: str
    anchor: str
    is_annex: bool = False


class Contents(BaseBlock, frozen=True):
    """The list of sections and annexes, below its own `title`."""

    title: str
    entries: tuple[ContentsEntry, ...]


class Signer(Struct, frozen=True):
    role: str
    name: Inlines
    """The text below the line. It may be empty or hold line breaks."""


class Signatures(BaseBlock, frozen=True):
    """The signature lines. They are never split, and stay with the text before them."""

    signers: tuple[Signer, ...]


class ChartPoint(Struct, frozen=True):
    day: date
    value: Decimal
    day_label: str
    value_label: str


class Chart(BaseBlock, frozen=True):
    """A price over time, in steps: each value holds until the next point."""

    description: str
    points: tuple[ChartPoint, ...]


class Enclosure(BaseBlock, frozen=True):
    """A supplier's file within an annex. Images stand in place; PDF pages follow the annex."""

    name: str
    kind: Literal["pdf", "png", "jpeg"]
    data: bytes
    description: str


class PageBreak(BaseBlock, frozen=True):
    pass


Block = (
    Heading
    | Paragraph
    | Table
    | Formula
    | Title
    | Parties
    | Contents
    | Signatures
    | Chart
    | Enclosure
    | PageBreak
)
