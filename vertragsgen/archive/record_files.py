"""Finds the records of signed documents in files and folders."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from msgspec import Struct

from vertragsgen.archive.records import number_of
from vertragsgen.engine.documents.replacing import warn_of_earlier_version
from vertragsgen.engine.orders.record import (
    PDF_START,
    UNNAMED,
    RecordSource,
    is_record,
    load_record,
    parse_record,
    read_record_bytes,
)
from vertragsgen.file_system import is_hidden
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.german.errors import quoted
from vertragsgen.german.names import normalize_name
from vertragsgen.inputs.files import read_bytes
from vertragsgen.inputs.source import Source

_RECORD_KEYS = (b'"dokument"', b'"auftrag"', b'"klauseln"')


class FoundRecord(Struct, frozen=True):
    """Where a signed document's record is, and what it says of itself. It holds no content."""

    source: RecordSource
    number: str
    document: str
    day: str
    """The day from which a later document counts, or "" for a contract or a price letter."""
    warnings: tuple[Finding, ...]

    @property
    def file(self) -> str:
        return str(self.source) if isinstance(self.source, Path) else UNNAMED


class RecordFinder:
    """A search through files, folders and bytes, which goes on after a fault."""

    def __init__(self, supplier: str) -> None:
        self._supplier = normalize_name(supplier)
        self.refusals: list[tuple[Finding, ...]] = []
        """The errors on each source that is no signed document, or is damaged."""
        self.passed_over: list[Path] = []
        """The JSON and PDF files in folders that hold no signed document."""

    def find(self, sources: Iterable[RecordSource]) -> Iterator[FoundRecord]:
        for source in sources:
            try:
                if isinstance(source, Path) and os.path.isdir(source):  # noqa: PTH112
                    yield from self._find_in_folder(source)
                elif _is_signed_document(record := load_record(source)):
                    yield self._describe(source, record)
                else:
                    text = "Das ist nicht die Akte eines Vertrags oder eines späteren Dokuments."
                    mend = "Nennen Sie die .json-Datei oder das PDF, das vertragsgen erzeugt hat."
                    raise VertragsgenError(Finding("datei", text, mend, file=record.file))
            except VertragsgenError as error:
                self.refusals.append(error.findings)

    def _find_in_folder(self, folder: Path) -> Iterator[FoundRecord]:
        is_empty = True
        for path in _list_candidates(folder):
            try:
                record = read_if_record(path)
            except VertragsgenError as error:
                self.refusals.append(error.findings)
                continue
            if record and _is_signed_document(record):
                is_empty = False
                yield self._describe(path, record)
            else:
                self.passed_over.append(path)
        if is_empty:
            text, mend = "Der Ordner enthält keine Vertragsakte.", "Unterordner zählen nicht mit."
            raise VertragsgenError(Finding("datei", text, mend, file=str(folder)))

    def _describe(self, source: RecordSource, record: Source) -> FoundRecord:
        warnings = warn_of_earlier_version(source) if isinstance(source, Path) else []
        supplier = str(record.part("lieferant").data.get("firma") or self._supplier)
        if normalize_name(supplier) != self._supplier:
            text = f"Die Akte nennt einen anderen Lieferanten als das Projekt: {quoted(supplier)}."
            mend = "Ist das nicht Ihr früherer Name oder Ihr Vorgänger, gehört sie nicht hierher."
            warnings.append(
                Finding("lieferant-abweichend", text, mend, "warnung", file=record.file)
            )
        document, day = str(record.data["dokument"]), str(record.data.get("gilt_ab", ""))
        return FoundRecord(source, number_of(record), document, day, tuple(warnings))


def read_if_record(path: Path) -> Source | None:
    """Read a file of a folder. Return None if it is no record, and raise if it is a damaged one."""
    data = read_bytes(path)
    try:
        record = parse_record(read_record_bytes(data), str(path))
    except VertragsgenError:
        is_json = path.suffix.lower() == ".json" and not data.startswith(PDF_START)
        if is_json and (not data.strip(b"\0") or any(key in data for key in _RECORD_KEYS)):
            raise
        return None
    return record if is_record(record) else None


def _is_signed_document(record: Source) -> bool:
    """Tell a contract or a later document from a blank form or an offer, which nobody signs."""
    kind, is_blank = record.data.get("dokument"), record.data.get("modus") == "blanko"
    is_kept = kind in ("vertrag", "preisanpassung") or (kind and "gilt_ab" in record.data)
    return bool(is_record(record) and number_of(record) and is_kept and not is_blank)


def _list_candidates(folder: Path) -> Iterator[Path]:
    """Yield a folder's JSON files, and those PDF files that have none beside them."""
    try:
        names = sorted(entry.name for entry in os.scandir(folder) if not entry.is_dir())
    except OSError:
        text, mend = "Der Ordner lässt sich nicht lesen.", "Prüfen Sie die Leserechte."
        raise VertragsgenError(Finding("datei", text, mend, file=str(folder))) from None
    known = set(names)
    for path in (folder / name for name in names if not is_hidden(name)):
        suffix = path.suffix.lower()
        if suffix == ".json" or (suffix == ".pdf" and f"{path.stem}.json" not in known):
            yield path
