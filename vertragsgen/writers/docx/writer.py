"""Puts a document's body into the prepared frame."""

import posixpath
from collections.abc import Mapping
from types import MappingProxyType

from vertragsgen.document.blocks import Enclosure
from vertragsgen.document.inline import Blank, plain
from vertragsgen.document.tree import Document, Letterhead
from vertragsgen.writers.docx import markup
from vertragsgen.writers.docx.archive import entries, joined, pack, piece, relationships_of
from vertragsgen.writers.docx.body.passages import Body
from vertragsgen.writers.docx.body.runs import underscores
from vertragsgen.writers.docx.frame.places import RUNNING_TITLE, with_places_filled
from vertragsgen.writers.docx.frame.shell import built_in_shell
from vertragsgen.writers.geometry import SMALL


class DocxWriter:
    """Made once for a project, and safe to share between threads.

    `frame` is the supplier's own Word letterhead, `frame_name` its name in findings, and
    `frame_values` what its tags may print.
    """

    def __init__(
        self,
        letterhead: Letterhead,
        frame: bytes | None = None,
        frame_name: str = "",
        frame_values: Mapping[str, object] = MappingProxyType({}),
    ) -> None:
        if frame is None:
            shell = built_in_shell(letterhead.colour)
        else:
            from vertragsgen.writers.docx.frame.own import own_shell

            shell = own_shell(letterhead, frame, frame_name, frame_values)
        self.findings = shell.findings
        """Notes on what was left out of the supplier's letterhead."""
        self._shell, self._colour = shell, letterhead.colour
        members = with_places_filled(shell, letterhead)
        self._links = members.pop(relationships_of(shell.document_name)).decode()
        for replaced in (shell.document_name, shell.numbering_name, shell.properties_name):
            del members[replaced]
        titled = [n for n in members if n.endswith(".xml") and RUNNING_TITLE.encode() in members[n]]
        self._titled = {name: members.pop(name).decode() for name in titled}
        self._unchanging = entries(members)
        around = markup.root("w:document", f"{shell.document_start}\0</w:body>")
        self._start, self._end = map(piece, around.split("\0"))

    def write(
        self, document: Document, beside: Mapping[Enclosure, str] = MappingProxyType({})
    ) -> bytes:
        """A Word file cannot hold a PDF. `beside` has the names under which those are saved."""
        shell = self._shell
        body = Body(document, shell.page, self._colour, beside)
        before, between, after = shell.around_lists
        abstract, concrete = body.lists
        links = "".join(
            markup.relationship(link, f"{markup.R}/image", name) for link, name, _ in body.media
        )
        properties = markup.core_properties(document.title, document.author, document.day)
        title = markup.escape(_running_title(document))
        parts = {
            relationships_of(shell.document_name): markup.with_relationships(self._links, links),
            shell.numbering_name: before + abstract + between + concrete + after,
            shell.properties_name: properties,
            **{name: xml.replace(RUNNING_TITLE, title) for name, xml in self._titled.items()},
        }
        members = {name: xml.encode() for name, xml in parts.items()}
        folder = posixpath.dirname(shell.document_name)
        members |= {posixpath.join(folder, name): data for _, name, data in body.media}
        main = {shell.document_name: joined((self._start, *body.pieces, self._end))}
        return pack(self._unchanging | entries(members) | main)


def _running_title(document: Document) -> str:
    """As mere text, which takes the formatting of the tag that it replaces."""
    return "".join(
        underscores(each.width_mm, SMALL.size) if isinstance(each, Blank) else plain((each,))
        for each in document.running_title
    )
