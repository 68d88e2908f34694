"""The journal: one line for each checksum file that was filed, and for each erased contract.

It names a contract only by a hash, so a line can stay when its contract is erased.
"""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import IO, Annotated

import msgspec

from vertragsgen.archive.storage.disk import sync_folder
from vertragsgen.archive.storage.messages import report_later_format
from vertragsgen.findings import VertragsgenError

_FORMAT = 1
_MAX_LINE_BYTES = 4096


class FiledLine(msgspec.Struct, frozen=True, tag_field="art", tag="abgelegt"):
    """The note that a checksum file was filed, with the files that it lists."""

    key: str = msgspec.field(name="vertrag")
    entry: str = msgspec.field(name="eintrag")
    part: Annotated[int, msgspec.Meta(ge=1, lt=10**9)] = msgspec.field(name="teil")
    digest: str = msgspec.field(name="sha256")
    day: str = msgspec.field(name="am")


class ErasedLine(msgspec.Struct, frozen=True, tag_field="art", tag="entfernt"):
    """The note that a contract was erased, which cancels its earlier lines."""

    key: str = msgspec.field(name="vertrag")
    day: str = msgspec.field(name="am")


class _JournalHeader(msgspec.Struct, frozen=True):
    format: object


JournalLine = FiledLine | ErasedLine
_LINE_DECODER: msgspec.json.Decoder[JournalLine] = msgspec.json.Decoder(JournalLine)
_DECODE_ERRORS = (msgspec.DecodeError, UnicodeDecodeError, RecursionError)


def check_format(path: Path) -> None:
    """Refuse an archive that a later version has written."""
    if path.exists():
        with path.open("rb") as file:
            header = _decode_header(file.readline(_MAX_LINE_BYTES))
        if header and header.format != _FORMAT:
            raise VertragsgenError(report_later_format(path, header.format))


def read_journal(path: Path) -> Iterator[JournalLine | int]:
    """Yield each line, or its number if it is damaged. Skip a last line that was cut off."""
    if not path.exists():
        return
    with path.open("rb") as file:
        for number, text in enumerate(file, 1):
            if line := _decode_line(text):
                yield line
            elif text.endswith(b"\n") and text.strip() and not _decode_header(text):
                yield number


def append_lines(path: Path, lines: Sequence[JournalLine]) -> None:
    if not lines:
        return
    with path.open("r+b" if path.exists() else "w+b") as file:
        _end_last_line(file)
        if is_new := file.tell() == 0:
            file.write(msgspec.json.encode(_JournalHeader(_FORMAT)) + b"\n")
        file.write(msgspec.json.Encoder().encode_lines(lines))
        file.flush()
        os.fsync(file.fileno())
    if is_new:
        sync_folder(path.parent)


def _end_last_line(file: IO[bytes]) -> None:
    """Go to the end of the file, and drop the half line that a full disk may have left there."""
    size = file.seek(0, os.SEEK_END)
    file.seek(max(0, size - _MAX_LINE_BYTES))
    rest = file.read().rpartition(b"\n")[2]
    if _decode_line(rest) or len(rest) == _MAX_LINE_BYTES:
        file.write(b"\n")
    elif rest:
        file.truncate(file.seek(size - len(rest)))


def _decode_line(text: bytes) -> JournalLine | None:
    try:
        return _LINE_DECODER.decode(text)
    except _DECODE_ERRORS:
        return None


def _decode_header(text: bytes) -> _JournalHeader | None:
    try:
        return msgspec.json.decode(text.removeprefix(b"\xef\xbb\xbf"), type=_JournalHeader)
    except _DECODE_ERRORS:
        return None
