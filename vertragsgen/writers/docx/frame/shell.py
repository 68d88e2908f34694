"""A Word file that is ready to take a contract, and the one that vertragsgen brings."""

from zipfile import ZipFile

from msgspec import Struct

from vertragsgen.document.tree import Letterhead
from vertragsgen.findings import Finding
from vertragsgen.shipped import TEMPLATES
from vertragsgen.writers.docx.archive import Members, unpack
from vertragsgen.writers.docx.markup import root
from vertragsgen.writers.docx.page import BUILT_IN_PAGE, Page
from vertragsgen.writers.docx.styles import tint

FRAME = TEMPLATES / "rahmen.docx"
FRAME_COLOUR = Letterhead("").colour


class Shell(Struct, frozen=True):
    """It has all styles and parts. The names are those of the members that a document replaces."""

    members: Members
    page: Page
    around_lists: list[str]
    """The numbering part in three pieces, between which a document's definitions go."""
    document_name: str = "word/document.xml"
    numbering_name: str = "word/numbering.xml"
    properties_name: str = "docProps/core.xml"
    document_start: str = "<w:body>"
    """The XML in `w:document` that precedes a document's own text."""
    findings: tuple[Finding, ...] = ()


def built_in_shell(colour: str) -> Shell:
    """The file is known and has no tags, so no XML library has to be loaded for it."""
    with ZipFile(FRAME) as archive:
        members = unpack(archive)
    for name in ("word/styles.xml", "word/theme.xml"):
        pieces = members[name].decode().split(FRAME_COLOUR)
        tinted = (piece.replace(tint(FRAME_COLOUR), tint(colour)) for piece in pieces)
        members[name] = colour.join(tinted).encode()
    return Shell(members, BUILT_IN_PAGE, root("w:numbering", "\0\0").split("\0"))
