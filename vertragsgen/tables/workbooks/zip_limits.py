"""Checks a zip file's members against the limits without parsing them, so refusal is quick."""

from collections.abc import Iterator
from copy import copy
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo

from vertragsgen import limits
from vertragsgen.tables.errors import check_limit, damaged_error, limit_error

XML_ENDINGS = (".xml", ".rels")
_ELEMENTS_PER_CELL = 3
# Far more than any workbook has open, since a tag that two chunks share is miscounted.
_MAX_OPEN_ELEMENTS = 10_000


def check_members(archive: ZipFile, file: str) -> None:
    check_limit(len(archive.infolist()), limits.TABLE_PARTS, "Teildateien", file)
    cells = elements = 0
    for member in archive.infolist():
        is_xml, still_open = member.filename.lower().endswith(XML_ENDINGS), 0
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
