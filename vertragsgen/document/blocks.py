"""What stands on a page, one below the other.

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


class Heading(Struct, frozen=True):
    """Level 1 is a section of the contract, 2 a part of an annex, 3 a small run-in title."""

    level: Literal[1, 2, 3]
    content: Inlines
    number: Number | None = None
    anchor: str | None = None


ParagraphStyle = Literal["body", "small", "notice", "centered"]


class Paragraph(Struct, frozen=True):
    """A notice stands out in a frame, which neighbouring notices share."""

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
    """A sum: bold, below a rule."""
    muted: bool = False


class Table(Struct, frozen=True):
    """Without `head` it is a list of facts: labels in the first column, values beside them."""

    columns: tuple[Column, ...]
    rows: tuple[Row, ...]
    head: tuple[Inlines, ...] | None = None
    indented: bool = False


class Formula(Struct, frozen=True):
    """A formula on display. Each row is a line; rows after the first continue it."""

    rows: tuple[MathRow, ...]
    indented: bool = False


class Title(Struct, frozen=True):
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


class Parties(Struct, frozen=True):
    parties: tuple[Party, ...]


class ContentsEntry(Struct, frozen=True):
    number: str
    title: str
    anchor: str
    is_annex: bool = False


class Contents(Struct, frozen=True):
    """The list of sections and annexes, below its own `title`."""

    title: str
    entries: tuple[ContentsEntry, ...]


class Signer(Struct, frozen=True):
    role: str
    name: Inlines
    """Printed below the line; may be empty or hold line breaks."""


class Signatures(Struct, frozen=True):
    """For each signer a line for place and date and one for the signature.

    The block is never split, and stays with the text before it.
    """

    signers: tuple[Signer, ...]


class ChartPoint(Struct, frozen=True):
    day: date
    value: Decimal
    day_label: str
    value_label: str


class Chart(Struct, frozen=True):
    """A price over time, in steps: each value holds until the next point."""

    description: str
    points: tuple[ChartPoint, ...]


class Enclosure(Struct, frozen=True):
    """A supplier's file within an annex. Images stand in place; PDF pages follow the annex."""

    name: str
    kind: Literal["pdf", "png", "jpeg"]
    data: bytes
    description: str


class PageBreak(Struct, frozen=True):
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
