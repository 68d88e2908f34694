"""A whole document, and the supplier's look that it is drawn in."""

from datetime import date
from typing import Literal

from msgspec import Struct

from vertragsgen.document.blocks import Block, Number, Origin
from vertragsgen.document.inline import Inlines

AddressProfile = Literal["din5008b", "din5008a", "epost", "pingen"]
UNDATED = date(2000, 1, 1)
"""The `day` of a document that has no date, such as a blank form."""


class Annex(Struct, frozen=True):
    """An annex. It begins on a new page, below its number and title."""

    number: Number | None
    title: str
    anchor: str
    blocks: tuple[Block, ...]
    compact: bool = False
    """Whether it is set in small type and two columns, as statute text is."""
    returnable: bool = False
    """Whether it is a form to send back, which has a sheet of its own in duplex print."""
    purpose: str | None = None
    """The `zweck` of its clause, by which a cover letter knows it."""
    applies: bool = True
    """Whether it applies. A form also prints annexes that were not chosen."""
    origin: Origin | None = None


class LetterOpening(Struct, frozen=True):
    """The top of a letter's first page. The document's title is the letter's subject line."""

    profile: AddressProfile
    sender: str
    recipient: tuple[Inlines, ...]
    """The address, in at most six lines."""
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

    def all_blocks(self) -> tuple[Block, ...]:
        """Return the blocks of the main text, followed by those of the annexes."""
        return (*self.blocks, *(block for annex in self.annexes for block in annex.blocks))


class Picture(Struct, frozen=True):
    kind: Literal["png", "jpeg"]
    data: bytes


class Letterhead(Struct, frozen=True):
    """The supplier's name, colour, logo and footer, which all documents share."""

    supplier: str
    colour: str = "1F4E79"
    """Six hex digits."""
    logo: Picture | None = None
    footer: tuple[tuple[str, ...], ...] = ()
    """Up to four columns of lines."""
