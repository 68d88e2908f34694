"""Reads the members of a zipped workbook safely.

They are first measured without parsing, so refusal is quick. Then their XML is streamed: element
names lose their prefix, and entities are refused.
"""

from collections.abc import Callable, Iterator
from copy import copy
from functools import lru_cache
from xml.parsers import expat
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo

from vertragsgen import limits
from vertragsgen.tables.errors import check_limit, damaged_error, limit_error

_XML_ENDINGS = (".xml", ".rels")
_ELEMENTS_PER_CELL = 3
# Far more than any workbook has open, since a tag that two chunks share is miscounted.
_MAX_OPEN_ELEMENTS = 10_000
Attributes = dict[str, str]
# A workbook has at most 65,000 styles, each of a few elements.
_MAX_ELEMENTS = 500_000


def check_members(archive: ZipFile, file: str) -> None:
    check_limit(len(archive.infolist()), limits.TABLE_PARTS, "Teildateien", file)
    cells = elements = 0
    for member in archive.infolist():
        is_xml, still_open = member.filename.lower().endswith(_XML_ENDINGS), 0
        for chunk in _read_chunks(archive, member, file):
            if not is_xml:
                continue
            tags, closed = chunk.count(b"<"), chunk.count(b"</")
            cells += chunk.count(b"</c>") + chunk.count(b"</table:table-cell>")
            elements += tags - closed
            still_open += tags - 2 * closed - chunk.count(b"/>")
            if not tags and len(chunk) == limits.TABLE_RECORD_LENGTH:
                raise limit_error(file, "Zeichen am Stück", limits.TABLE_RECORD_LENGTH)
            check_limit(
                max(cells, elements // _ELEMENTS_PER_CELL), limits.TABLE_CELLS, "Zellen", file
            )
            if still_open > _MAX_OPEN_ELEMENTS:
                raise damaged_error(file)


def _read_chunks(archive: ZipFile, member: ZipInfo, file: str) -> Iterator[bytes]:
    """Read a member in chunks. Refuse one longer than it declares, as calamine would read on."""
    if member.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
        raise damaged_error(file)
    unbounded, left = copy(member), member.file_size
    unbounded.file_size = 2 * limits.UNPACKED_BYTES
    with archive.open(unbounded) as stream:
        while chunk := stream.read(limits.TABLE_RECORD_LENGTH):
            if (left := left - len(chunk)) < 0:
                raise damaged_error(file)
            yield chunk


def stream_xml(
    archive: ZipFile,
    member: str,
    start: Callable[[str, Attributes], None],
    end: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
) -> None:
    """Parse a member, and call the handlers for each start tag, end tag and piece of text."""
    if not member.lower().endswith(_XML_ENDINGS):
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
