"""Packs and unpacks the zip container of a Word file. Equal members give equal bytes.

`zipfile` cannot take what is already deflated, and most of each document is. So the few records
of a zip archive (PKWARE's APPNOTE, 4.3) are written here.
"""

import struct
import zlib
from collections.abc import Iterable, Mapping
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from msgspec import Struct

Members = dict[str, bytes]

CONTENT_TYPES = "[Content_Types].xml"

_LEVEL = 2
_LAST_BLOCK = b"\x03\x00"
_VERSION, _UTF8_NAME, _FIRST_DAY_OF_1980 = 20, 0x800, 0x21


class Segment(Struct, frozen=True):
    """A segment of a member with its deflated form. Segments can be joined in any order."""

    data: bytes
    deflated: bytes


class ZipEntry(Struct, frozen=True):
    """A member as it is stored in the zip file."""

    method: int
    crc: int
    size: int
    content: bytes


def deflate(text: str | bytes) -> Segment:
    data = text.encode() if isinstance(text, str) else text
    deflater = zlib.compressobj(_LEVEL, wbits=-zlib.MAX_WBITS)
    return Segment(data, deflater.compress(data) + deflater.flush(zlib.Z_SYNC_FLUSH))


def join_segments(segments: Iterable[Segment]) -> ZipEntry:
    crc, size, deflated = 0, 0, []
    for each in segments:
        crc, size = zlib.crc32(each.data, crc), size + len(each.data)
        deflated.append(each.deflated)
    return ZipEntry(ZIP_DEFLATED, crc, size, b"".join((*deflated, _LAST_BLOCK)))


def build_entries(members: Mapping[str, bytes], compress: bool = True) -> dict[str, ZipEntry]:
    """Turn members into zip entries. Images are stored without compression."""
    return {
        name: join_segments([deflate(data)])
        if compress and not name.endswith((".png", ".jpeg", ".jpg"))
        else ZipEntry(ZIP_STORED, zlib.crc32(data), len(data), data)
        for name, data in members.items()
    }


def pack(members: Mapping[str, ZipEntry]) -> bytes:
    records: list[bytes] = []
    directory, offset = [], 0
    for name in sorted(members, key=lambda name: (name != CONTENT_TYPES, name)):
        entry, path = members[name], name.encode()
        fields = struct.pack(
            "<5H3L2H",
            *(_VERSION, _UTF8_NAME * (not path.isascii()), entry.method, 0, _FIRST_DAY_OF_1980),
            *(entry.crc, len(entry.content), entry.size, len(path), 0),
        )
        header = b"PK\x03\x04" + fields + path
        records += (header, entry.content)
        directory.append(struct.pack("<4sH26s10xL", b"PK\x01\x02", _VERSION, fields, offset) + path)
        offset += len(header) + len(entry.content)
    listing, count = b"".join(directory), len(members)
    end = struct.pack("<4s4x2H2L2x", b"PK\x05\x06", count, count, len(listing), offset)
    return b"".join((*records, listing, end))


def unpack(archive: ZipFile) -> Members:
    """Read all members, and of each no more than the size that the zip file declares."""
    members = {}
    for entry in archive.infolist():
        if entry.compress_type not in (ZIP_DEFLATED, ZIP_STORED) or len(entry.filename) > 1000:
            raise BadZipFile(entry.filename)
        if not entry.is_dir():
            with archive.open(entry) as member:
                members[entry.filename] = member.read(entry.file_size)
    return members


def rels_name(name: str) -> str:
    """Return the name of the member that lists the relationships of the member `name`."""
    folder, slash, file = name.rpartition("/")
    return f"{folder}{slash}_rels/{file}.rels"
