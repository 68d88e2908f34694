"""A Word file as named members, packed so that equal members give equal bytes.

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


class Piece(Struct, frozen=True):
    """Part of a member. Deflated pieces can be joined in any order."""

    data: bytes
    deflated: bytes


class ZipEntry(Struct, frozen=True):
    """A member as the archive holds it."""

    method: int
    crc: int
    size: int
    content: bytes


def piece(text: str | bytes) -> Piece:
    data = text.encode() if isinstance(text, str) else text
    deflater = zlib.compressobj(_LEVEL, wbits=-zlib.MAX_WBITS)
    return Piece(data, deflater.compress(data) + deflater.flush(zlib.Z_SYNC_FLUSH))


def joined(pieces: Iterable[Piece]) -> ZipEntry:
    crc, size, deflated = 0, 0, []
    for each in pieces:
        crc, size = zlib.crc32(each.data, crc), size + len(each.data)
        deflated.append(each.deflated)
    return ZipEntry(ZIP_DEFLATED, crc, size, b"".join((*deflated, _LAST_BLOCK)))


def entries(members: Mapping[str, bytes], compress: bool = True) -> dict[str, ZipEntry]:
    return {
        name: joined([piece(data)])
        if compress and not name.endswith((".png", ".jpeg", ".jpg"))
        else ZipEntry(ZIP_STORED, zlib.crc32(data), len(data), data)
        for name, data in members.items()
    }


def pack(members: Mapping[str, ZipEntry]) -> bytes:
    records: list[bytes] = []
    directory, offset = [], 0
    for name in sorted(members, key=lambda name: (name != CONTENT_TYPES, name)):
        entry, path = members[name], name.encode()
        about = struct.pack(
            "<5H3L2H",
            *(_VERSION, _UTF8_NAME * (not path.isascii()), entry.method, 0, _FIRST_DAY_OF_1980),
            *(entry.crc, len(entry.content), entry.size, len(path), 0),
        )
        header = b"PK\x03\x04" + about + path
        records += (header, entry.content)
        directory.append(struct.pack("<4sH26s10xL", b"PK\x01\x02", _VERSION, about, offset) + path)
        offset += len(header) + len(entry.content)
    listing, count = b"".join(directory), len(members)
    end = struct.pack("<4s4x2H2L2x", b"PK\x05\x06", count, count, len(listing), offset)
    return b"".join((*records, listing, end))


def unpack(archive: ZipFile) -> Members:
    """Reads no more of a member than the archive declares."""
    members = {}
    for entry in archive.infolist():
        if entry.compress_type not in (ZIP_DEFLATED, ZIP_STORED) or len(entry.filename) > 1000:
            raise BadZipFile(entry.filename)
        if not entry.is_dir():
            with archive.open(entry) as member:
                members[entry.filename] = member.read(entry.file_size)
    return members


def relationships_of(name: str) -> str:
    """The name of the member that lists what the member `name` refers to."""
    folder, slash, file = name.rpartition("/")
    return f"{folder}{slash}_rels/{file}.rels"
