"""A whole document, and the supplier's look that it is drawn in."""

from datetime import date
from typing import Literal

from msgspec import Struct

from vertragsgen.document.blocks import Block, Number
from vertragsgen.document.inline import Inlines

AddressProfile = Literal["din5008b", "din5008a", "epost", "pingen"]
UNDATED = date(2000, 1, 1)
"""The `day` of a document that has no date, such as a blank form."""


class Annex(Struct, frozen=True):
    """Begins on a new page, below its number and title."""

    number: Number | None
    title: str
    anchor: str
    blocks: tuple[Block, ...]
    compact: bool = False
    """Statute text: small type in two columns."""
    returnable: bool = False
    """A form to send back. In duplex print it has a sheet of its own."""
    purpose: str | None = None
    """The `zweck` of its clause, by which a cover letter knows it."""
    applies: bool = True
    """False where it is printed as an alternative that was not chosen."""


class LetterOpening(Struct, frozen=True):
    """The top of a letter's first page. The document's title is the letter's subject line."""

    profile: AddressProfile
    sender: str
    recipient: tuple[Inlines, ...]
    """At most six lines."""
    details: tuple[tuple[str, Inlines], ...]
    """The information block: labels and values."""


class Document(Struct, frozen=True):
    title: str
    running_title: Inlines
    """Identifies the document in the header of each page but the first."""
    author: str
    day: date
    """The only date in the file's metadata, so that equal input gives equal bytes."""
    blocks: tuple[Block, ...]
    annexes: tuple[Annex, ...] = ()
    numbering: Literal["dezimal", "paragraphen"] = "dezimal"
    annex_term: str = "Anlage"
    letter: LetterOpening | None = None


class Picture(Struct, frozen=True):
    kind: Literal["png", "jpeg"]
    data: bytes


class Letterhead(Struct, frozen=True):
    """What every document of a supplier has in common."""

    supplier: str
    colour: str = "1F4E79"
    """Six hex digits."""
    logo: Picture | None = None
    footer: tuple[tuple[str, ...], ...] = ()
    """Up to four columns of lines."""
