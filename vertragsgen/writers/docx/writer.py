"""Writes a document's body into the prepared frame."""

import posixpath
from collections.abc import Mapping
from types import MappingProxyType

from vertragsgen.document.blocks import Enclosure
from vertragsgen.document.inline import Blank, plain
from vertragsgen.document.tree import Document, Letterhead
from vertragsgen.writers.docx import markup
from vertragsgen.writers.docx.body.chunks import RenderedBody
from vertragsgen.writers.docx.body.runs import underscores
from vertragsgen.writers.docx.frame.placeholders import TITLE_MARKER, fill_placeholders
from vertragsgen.writers.docx.frame.prepared import load_built_in_frame
from vertragsgen.writers.docx.package import build_entries, deflate, join_segments, pack, rels_name
from vertragsgen.writers.geometry import SMALL


class DocxWriter:
    """The writer of a project's Word files. It is made once and safe to share between threads.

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
            prepared = load_built_in_frame(letterhead.colour)
        else:
            from vertragsgen.writers.docx.frame.custom import load_custom_frame

            prepared = load_custom_frame(letterhead, frame, frame_name, frame_values)
        self.findings = prepared.findings
        """The findings on what was left out of the supplier's letterhead."""
        self._prepared, self._colour = prepared, letterhead.colour
        members = fill_placeholders(prepared, letterhead)
        self._links = members.pop(rels_name(prepared.document_name)).decode()
        for replaced in (prepared.document_name, prepared.numbering_name, prepared.properties_name):
            del members[replaced]
        titled = [n for n in members if n.endswith(".xml") and TITLE_MARKER.encode() in members[n]]
        self._title_parts = {name: members.pop(name).decode() for name in titled}
        self._static_entries = build_entries(members)
        wrapper = markup.render_part("w:document", f"{prepared.document_start}\0</w:body>")
        self._start, self._end = map(deflate, wrapper.split("\0"))

    def write(
        self, document: Document, pdf_names: Mapping[Enclosure, str] = MappingProxyType({})
    ) -> bytes:
        """Write the Word file. It cannot hold PDF annexes, so it refers to their `pdf_names`."""
        prepared = self._prepared
        body = RenderedBody(document, prepared.page, self._colour, pdf_names)
        before, between, after = prepared.numbering_pieces
        abstract, concrete = body.lists
        links = "".join(
            markup.relationship(link, f"{markup.R}/image", name) for link, name, _ in body.media
        )
        properties = markup.core_properties(document.title, document.author, document.day)
        title = markup.escape(_format_running_title(document))
        parts = {
            rels_name(prepared.document_name): markup.add_relationships(self._links, links),
            prepared.numbering_name: before + abstract + between + concrete + after,
            prepared.properties_name: properties,
            **{name: xml.replace(TITLE_MARKER, title) for name, xml in self._title_parts.items()},
        }
        members = {name: xml.encode() for name, xml in parts.items()}
        folder = posixpath.dirname(prepared.document_name)
        members |= {posixpath.join(folder, name): data for _, name, data in body.media}
        main = {prepared.document_name: join_segments((self._start, *body.segments, self._end))}
        return pack(self._static_entries | build_entries(members) | main)


def _format_running_title(document: Document) -> str:
    """Return the running title as plain text, to be formatted like the tag that it replaces."""
    return "".join(
        underscores(each.width_mm, SMALL.size) if isinstance(each, Blank) else plain((each,))
        for each in document.running_title
    )
