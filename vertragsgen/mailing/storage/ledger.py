"""Records which files earlier runs wrote into an output folder, and from which inputs.

An entry is appended before its files are moved into place, with the digests that they replace.
So wherever a run is cut off, each file that it wrote is known. A file that is not known counts as
someone's own work: losing a line, or the whole ledger, never costs a file.
"""

import os
from collections.abc import Container, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Annotated

from msgspec import Meta, Struct, field
from msgspec.structs import replace

from vertragsgen.file_system import retry_while_busy
from vertragsgen.findings import Finding
from vertragsgen.inputs.format_version import CURRENT_FORMAT
from vertragsgen.mailing.plan import EMAILS, LETTERS, PRINT_FILES
from vertragsgen.mailing.storage.json_lines import (
    JsonLines,
    check_format_version,
    decode_line,
    encode_line,
)

FileName = Annotated[str, Meta(pattern=rf"^(?:(?:{LETTERS}|{EMAILS}|{PRINT_FILES})/)?\w[\w.-]*\Z")]
_HEADER_LINE = encode_line({"format": CURRENT_FORMAT})


class EnvelopePdf(Struct, frozen=True):
    """A PDF in an envelope."""

    file: FileName = field(name="datei")
    pages: int = field(name="seiten")
    fronts: tuple[int, ...] = field(default=(), name="vorderseiten")
    """The pages, counted from 0, that must be on the front of a sheet."""
    copies: int = field(default=1, name="exemplare")


class Addressee(Struct, frozen=True):
    name: str = ""
    plz: str = ""
    ort: str = ""
    land: str = ""


class LedgerEntry(Struct, frozen=True, omit_defaults=True):
    """The files of one row, or one file of the whole run."""

    key: str = field(name="schluessel")
    inputs: str = field(name="eingaben")
    files: dict[FileName, str] = field(name="dateien")
    """The digest of each file, by name."""
    series: str = field(default="", name="reihe")
    """The same for rows whose documents replace each other. Empty for a file of the whole run."""
    number: str = field(default="", name="nummer")
    parts: tuple[str, ...] = field(default=(), name="teile")
    addressee: Addressee = field(default=Addressee(), name="kunde")
    pieces: tuple[EnvelopePdf, ...] = field(default=(), name="umschlag")
    findings: tuple[Finding, ...] = field(default=(), name="befunde")
    replaced: tuple[str, ...] = field(default=(), name="ersetzt")

    def has_written(self, content: str | None) -> bool:
        return content in self.files.values() or content in self.replaced


class Ledger(JsonLines[str, LedgerEntry]):
    """The ledger file of an output folder. Open it only while holding the folder's lock."""

    def __init__(self, path: Path) -> None:
        self._path = path
        super().__init__(path.open("a+b"), LedgerEntry)
        try:
            self._read()
        except BaseException:
            self.close()
            raise

    def _read(self) -> None:
        self._file.seek(0)
        offset, line = 0, b""
        for line in self._file:
            if not offset:
                check_format_version(line, str(self._path))
            if entry := decode_line(line, LedgerEntry):
                self._offsets[entry.key] = offset
            offset += len(line)
        if not line.endswith(b"\n"):
            self._file.write(b"\n" if line else _HEADER_LINE)

    def entries(self) -> Iterator[LedgerEntry]:
        return (self[key] for key in sorted(self))

    def compact(self, settled: Container[str]) -> None:
        """Keep one line per key, and close. The entries in `settled` have their files in place."""
        temporary = self._path.with_suffix(".neu")
        with temporary.open("wb") as file:
            file.write(_HEADER_LINE)
            for entry in self.entries():
                kept = replace(entry, replaced=()) if entry.key in settled else entry
                file.write(encode_line(kept))
            file.flush()
            os.fsync(file.fileno())
        self.close()
        retry_while_busy(lambda: temporary.replace(self._path))

    def close(self) -> None:
        # On a full disk, closing fails once more on the line that did not fit.
        with suppress(OSError):
            self._file.close()
