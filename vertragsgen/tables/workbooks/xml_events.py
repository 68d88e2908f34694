"""Streams the XML of a workbook. Element names lose their prefix, and entities are refused."""

from collections.abc import Callable
from functools import lru_cache
from xml.parsers import expat
from zipfile import ZipFile

from vertragsgen.tables.workbooks.zip_limits import XML_ENDINGS

Attributes = dict[str, str]
# A workbook has at most 65,000 styles, each of a few elements.
_MAX_ELEMENTS = 500_000


def stream_xml(
    archive: ZipFile,
    member: str,
    start: Callable[[str, Attributes], None],
    end: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
) -> None:
    """Parse a member, and call the handlers for each start tag, end tag and piece of text."""
    if not member.lower().endswith(XML_ENDINGS):
        raise ValueError("The member has not been measured.")
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = _refuse_doctype
    parser.StartElementHandler = lambda name, attrs: start(_strip_prefix(name), attrs)
    if end:
        parser.EndElementHandler = lambda name: end(_strip_prefix(name))
    parser.CharacterDataHandler = text
    with archive.open(member) as stream:
        while chunk := stream.read(1 << 20):
            parser.Parse(chunk, False)
        parser.Parse(b"", True)


def list_elements(archive: ZipFile, member: str) -> list[tuple[str, Attributes]]:
    """List all elements of a small member in order. Attribute names lose their prefix too."""
    found: list[tuple[str, Attributes]] = []

    def start(name: str, attrs: Attributes) -> None:
        if len(found) == _MAX_ELEMENTS:
            raise ValueError("The member is not small.")
        found.append((name, {_strip_prefix(key): value for key, value in attrs.items()}))

    stream_xml(archive, member, start)
    return found


@lru_cache(maxsize=512)
def _strip_prefix(name: str) -> str:
    return name.rpartition(":")[2]


def _refuse_doctype(*_: object) -> None:
    raise ValueError("A workbook declares no document type.")
