"""Stores records as lines of JSON. Memory holds only the offset of each key's latest record."""

import json
import os
from collections.abc import Iterator
from typing import IO, Generic, TypeVar

import msgspec

from vertragsgen.german.errors import BadValueError
from vertragsgen.inputs.files import file_error
from vertragsgen.inputs.format_version import read_format

Key = TypeVar("Key")
Record = TypeVar("Record")


def encode_line(record: object) -> bytes:
    try:
        return msgspec.json.encode(record) + b"\n"
    except UnicodeEncodeError:  # A finding may quote half a character, or a file's odd name.
        text = json.dumps(msgspec.to_builtins(record), ensure_ascii=False)
        return text.encode(errors="replace") + b"\n"


def decode_line(line: bytes, kind: type[Record]) -> Record | None:
    """Decode a line. Return None if it is truncated or damaged."""
    try:
        return msgspec.json.decode(line, type=kind)
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError):
        return None


class _FormatHeader(msgspec.Struct):
    format: int


def check_format_version(first_line: bytes, file: str) -> None:
    try:
        if head := decode_line(first_line, _FormatHeader):
            read_format(head.format)
    except BadValueError as error:
        raise file_error(file, error.text, error.mend, error.rule) from None


class JsonLines(Generic[Key, Record]):
    def __init__(self, file: IO[bytes], kind: type[Record]) -> None:
        self._file = file
        self._decoder = msgspec.json.Decoder(kind)
        self._offsets: dict[Key, int] = {}

    def __contains__(self, key: Key) -> bool:
        return key in self._offsets

    def __iter__(self) -> Iterator[Key]:
        return iter(list(self._offsets))

    def __getitem__(self, key: Key) -> Record:
        self._file.seek(self._offsets[key])
        return self._decoder.decode(self._file.readline())

    def get(self, key: Key) -> Record | None:
        return self[key] if key in self._offsets else None

    def put(self, key: Key, record: Record) -> None:
        """Append a record and flush it, so that it survives if the process is killed."""
        offset = self._file.seek(0, os.SEEK_END)
        self._file.write(encode_line(record))
        self._file.flush()
        self._offsets[key] = offset

    def remove(self, key: Key) -> None:
        self._offsets.pop(key, None)
