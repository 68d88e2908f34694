"""Puts a document's body into the prepared frame."""

import posixpath
from collections.abc import Mapping
from types import MappingProxyType

from vertragsgen.document.inline import Blank, plain
from vertragsgen.document.tree import Document, Letterhead
from vertragsgen.findings import Finding
from vertragsgen.writers.docx.archive import pack
from vertragsgen.writers.docx.body.flow import Flow
from vertragsgen.writers.docx.frame.prepared import RUNNING_TITLE, Frame
from vertragsgen.writers.docx.markup import DECLARATION, R, escape, relationship, root

_UNDERSCORE_MM = 1.6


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
        self._colour = letterhead.colour
        self._frame = Frame(letterhead, frame, frame_name, frame_values)

    @property
    def findings(self) -> tuple[Finding, ...]:
        """Notes on what was left out of the supplier's letterhead."""
        return self._frame.findings

    def write(self, document: Document) -> bytes:
        frame, stationery = self._frame, self._frame.stationery
        flow = Flow(document, stationery.page, self._colour, stationery.backdrop)
        body = f"{stationery.background}<w:body>{flow.xml}</w:body>"
        before, between, after = frame.around_lists
        abstract, concrete = flow.numbering.definitions()
        folder = posixpath.dirname(frame.document_name)
        media = {f"media/{each.relationship}.{each.kind}": each for each in flow.media}
        links = "".join(
            relationship(each.relationship, f"{R}/image", name) for name, each in media.items()
        )
        end = "</Relationships>"
        title = escape(_running_title(document))
        parts = {
            frame.document_name: root("w:document", body),
            frame.relationships_name: frame.relationships.replace(end, links + end),
            frame.numbering_name: before + abstract + between + concrete + after,
            frame.properties_name: _properties(document),
            **{name: xml.replace(RUNNING_TITLE, title) for name, xml in frame.titled.items()},
        }
        members = {name: xml.encode() for name, xml in parts.items()}
        members |= {posixpath.join(folder, name): each.data for name, each in media.items()}
        return pack(members, onto=frame.packed)


def _running_title(document: Document) -> str:
    """As mere text, which takes the formatting of the tag that it replaces."""
    return "".join(
        "_" * int(each.width_mm / _UNDERSCORE_MM) if isinstance(each, Blank) else plain((each,))
        for each in document.running_title
    )


def _properties(document: Document) -> str:
    moment = f'xsi:type="dcterms:W3CDTF">{document.day.isoformat()}T12:00:00Z'
    return (
        f"{DECLARATION}<cp:coreProperties"
        ' xmlns:cp="http://schemas.openxmlformats.org/package/2006/metadata/core-properties"'
        ' xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:dcterms="http://purl.org/dc/terms/"'
        ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">'
        f"<dc:title>{escape(document.title)}</dc:title>"
        f"<dc:creator>{escape(document.author)}</dc:creator><dc:language>de-DE</dc:language>"
        f"<dcterms:created {moment}</dcterms:created><dcterms:modified {moment}</dcterms:modified>"
        "</cp:coreProperties>"
    )
