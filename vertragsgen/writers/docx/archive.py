"""A Word file as named members, packed so that equal members give equal bytes."""

from collections.abc import Mapping
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

Members = dict[str, bytes]

CONTENT_TYPES = "[Content_Types].xml"


def pack(members: Mapping[str, bytes], onto: bytes = b"", compress: bool = True) -> bytes:
    """The archive `onto` with `members` added. What it already holds is not compressed again."""
    buffer = BytesIO(onto)
    with ZipFile(buffer, "a" if onto else "w") as archive:
        for name in sorted(members, key=lambda name: (name != CONTENT_TYPES, name)):
            entry = ZipInfo(name)
            entry.create_system = 0
            shrinks = compress and not name.endswith((".png", ".jpeg", ".jpg"))
            archive.writestr(entry, members[name], ZIP_DEFLATED if shrinks else ZIP_STORED, 2)
    return buffer.getvalue()


def unpack(archive: ZipFile) -> Members:
    """Reads no more of a member than the archive declares."""
    members = {}
    for entry in archive.infolist():
        if entry.compress_type not in (ZIP_DEFLATED, ZIP_STORED):
            raise BadZipFile(entry.filename)
        if not entry.is_dir():
            with archive.open(entry) as member:
                members[entry.filename] = member.read(entry.file_size)
    return members


def relationships_of(name: str) -> str:
    """The name of the member that lists what the member `name` refers to."""
    folder, slash, file = name.rpartition("/")
    return f"{folder}{slash}_rels/{file}.rels"
