"""The prepared frame, and the built-in one."""

from zipfile import ZipFile

from msgspec import Struct

from vertragsgen.document.tree import Letterhead
from vertragsgen.findings import Finding
from vertragsgen.shipped import TEMPLATES
from vertragsgen.writers.docx.markup import render_part
from vertragsgen.writers.docx.package import Members, unpack
from vertragsgen.writers.docx.page import BUILT_IN_PAGE, Page
from vertragsgen.writers.docx.styles import tint

FRAME_PATH = TEMPLATES / "rahmen.docx"
FRAME_COLOUR = Letterhead("").colour


class Frame(Struct, frozen=True):
    """A Word file with all styles and parts. Each document replaces the three named members."""

    members: Members
    page: Page
    numbering_pieces: list[str]
    """The numbering part in three pieces, between which a document's definitions go."""
    document_name: str = "word/document.xml"
    numbering_name: str = "word/numbering.xml"
    properties_name: str = "docProps/core.xml"
    document_start: str = "<w:body>"
    """The XML in `w:document` that precedes a document's own text."""
    findings: tuple[Finding, ...] = ()


def load_built_in_frame(colour: str) -> Frame:
    """Load and recolour the built-in frame. It has no tags, so no XML library is needed."""
    with ZipFile(FRAME_PATH) as archive:
        members = unpack(archive)
    for name in ("word/styles.xml", "word/theme.xml"):
        pieces = members[name].decode().split(FRAME_COLOUR)
        tinted = (piece.replace(tint(FRAME_COLOUR), tint(colour)) for piece in pieces)
        members[name] = colour.join(tinted).encode()
    return Frame(members, BUILT_IN_PAGE, render_part("w:numbering", "\0\0").split("\0"))
