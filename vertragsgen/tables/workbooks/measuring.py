"""Measures the members of a zip file without parsing them, so that a refusal comes at once."""

from collections.abc import Iterator
from copy import copy
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo

from vertragsgen import limits
from vertragsgen.inputs.files import too_large
from vertragsgen.tables.cells import damaged, past_limit

XML_ENDINGS = (".xml", ".rels")
_ELEMENTS_PER_CELL = 3
# Far more than any workbook has open, since a tag that two chunks share is miscounted.
_MOST_OPEN_ELEMENTS = 10_000


def check_members(archive: ZipFile, file: str) -> None:
    if len(archive.infolist()) > limits.TABLE_PARTS:
        raise past_limit(file, "Teildateien", limits.TABLE_PARTS)
    cells = elements = 0
    for member in archive.infolist():
        is_xml, still_open = member.filename.lower().endswith(XML_ENDINGS), 0
        for chunk in _chunks(archive, member, file):
            if not is_xml:
                continue
            tags, closed = chunk.count(b"<"), chunk.count(b"</")
            cells += chunk.count(b"</c>") + chunk.count(b"</table:table-cell>")
            elements += tags - closed
            still_open += tags - 2 * closed - chunk.count(b"/>")
            if not tags and len(chunk) == limits.TABLE_RECORD_LENGTH:
                raise past_limit(file, "Zeichen am Stück", limits.TABLE_RECORD_LENGTH)
            if max(cells, elements // _ELEMENTS_PER_CELL) > limits.TABLE_CELLS:
                raise past_limit(file, "Zellen", limits.TABLE_CELLS)
            if still_open > _MOST_OPEN_ELEMENTS:
                raise damaged(file)


def check_text_size(size: int, file: str) -> None:
    """A packed table may hold as much text as a CSV file."""
    if size > limits.DATA_FILE_BYTES:
        raise too_large(file, limits.DATA_FILE_BYTES, "Der Text der Tabelle")


def _chunks(archive: ZipFile, member: ZipInfo, file: str) -> Iterator[bytes]:
    """Python stops at the size that a member declares. calamine reads on, so this does too."""
    if member.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
        raise damaged(file)
    unbounded, left = copy(member), member.file_size
    unbounded.file_size = 2 * limits.UNPACKED_BYTES
    with archive.open(unbounded) as stream:
        while chunk := stream.read(limits.TABLE_RECORD_LENGTH):
            if (left := left - len(chunk)) < 0:
                raise damaged(file)
            yield chunk
