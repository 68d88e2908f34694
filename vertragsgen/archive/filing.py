"""Files signed documents in the archive: records with their PDF and the scan of the paper."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from vertragsgen.archive.record_files import FoundRecord, RecordFinder
from vertragsgen.archive.records import history_of
from vertragsgen.archive.storage.entries import FilingStatus, NewEntry, StoredEntry
from vertragsgen.archive.storage.store import ArchiveStore
from vertragsgen.engine.orders.history import RecordHead, build_history, check_belongs, contract_on
from vertragsgen.engine.orders.record import (
    PDF_START,
    RecordSource,
    encode_canonically,
    find_attached_record,
    parse_record,
    read_record_bytes,
)
from vertragsgen.findings import Finding, VertragsgenError, with_location
from vertragsgen.german.text import join_few
from vertragsgen.inputs.files import read_bytes
from vertragsgen.inputs.source import Source
from vertragsgen.inputs.validation import validate

CONTRACT = "vertrag"
"""The label of a contract's own entry."""
_SCAN_TYPES = {
    PDF_START: ".pdf",
    b"\xff\xd8\xff": ".jpg",
    b"\x89PNG": ".png",
    b"II*\0": ".tif",
    b"MM\0*": ".tif",
}
_SCAN_SUFFIXES = (".pdf", ".jpg", ".jpeg", ".png", ".tif", ".tiff")
_SCAN_MARK = "-scan"
_NAMES_SHOWN = 8

Origin = TypeVar("Origin")


@dataclass(frozen=True)
class FilingResult:
    """What became of one document, or of one row of a list."""

    number: str | None
    status: FilingStatus
    findings: tuple[Finding, ...]


class FilingResults(list[FilingResult]):
    """A result for each document or row."""

    findings: tuple[Finding, ...] = ()
    """Warnings and notes on the list or the folders as a whole."""


def file_documents(
    store: ArchiveStore, supplier: str, sources: Sequence[RecordSource], scan: Path | None = None
) -> FilingResults:
    """File records, PDFs that carry one, and folders of them. One fault stops no other file."""
    finder = RecordFinder(supplier)
    # Contracts come before the documents that follow them.
    found = sorted(finder.find(sources), key=lambda each: (each.document != CONTRACT, each.day))
    if scan and len(found) > 1:
        text, mend = "Ein Scan gehört zu einem einzigen Dokument.", "Legen Sie sie einzeln ab."
        raise VertragsgenError(Finding("aufruf", text, mend, field="scan"))
    results = FilingResults(FilingResult(None, "abgelehnt", each) for each in finder.refusals)
    results.findings = tuple(_report_passed_over(finder.passed_over, found))

    def read_entries() -> Iterator[tuple[NewEntry, FoundRecord]]:
        for record in found:
            try:
                yield _read_entry(store, record, scan), record
            except VertragsgenError as error:
                results.append(FilingResult(record.number, "abgelehnt", error.findings))

    for entry, record, status, findings in file_entries(store, read_entries()):
        if status == "abgelegt":
            findings += (*record.warnings, *_warn_without_pdf(entry, record))
        located = tuple(with_location(finding, record.file, None) for finding in findings)
        results.append(FilingResult(entry.number, status, located))
    return results


def file_entries(
    store: ArchiveStore, entries: Iterable[tuple[NewEntry, Origin]]
) -> Iterator[tuple[NewEntry, Origin, FilingStatus, tuple[Finding, ...]]]:
    """File entries, and yield what became of each together with where it came from."""
    origins: dict[int, Origin] = {}

    def remember_origins() -> Iterator[NewEntry]:
        for entry, origin in entries:
            origins[id(entry)] = origin
            yield entry

    for entry, status, findings in store.add(remember_origins(), _check_entry):
        yield entry, origins.pop(id(entry)), status, findings


def _check_entry(entry: NewEntry, earlier: list[StoredEntry]) -> Iterable[Finding]:
    """Refuse a second contract under one number, and a later document without its contract."""
    if entry.label == CONTRACT and earlier:
        text = f"Unter „{entry.number}“ liegt schon ein anderer Vertrag, oder eine andere Fassung."
        mend = "Prüfen Sie die Nummer. Einen falsch abgelegten löscht „vertragsgen archive remove“."
        return [Finding("archiv-nummer-vergeben", text, mend, field="vertragsnummer")]
    if entry.label != CONTRACT and not earlier:
        text = f"Der Vertrag „{entry.number}“ zu diesem Dokument liegt nicht im Archiv."
        mend = "Legen Sie ihn zuerst ab."
        return [Finding("archiv-unbekannt", text, mend, field="vertragsnummer")]
    try:
        if earlier:
            check_belongs(parse_record(entry.record, ""), history_of(earlier[:1]))
    except VertragsgenError as error:
        return error.findings
    return ()


def _read_entry(store: ArchiveStore, found: FoundRecord, scan: Path | None) -> NewEntry:
    data = read_record_bytes(found.source)
    record = parse_record(data, found.file)
    label, files = _make_label(record), {}
    if pdf := _read_pdf(found.source, data):
        files["dokument.pdf"] = pdf
    if scan := scan or _find_scan(found.source):
        files |= [_read_scan(scan)]
    # An editor may have saved the record again with other line ends. It is the same document.
    filed = (entry.record for entry in store.entries(found.number) if entry.name.endswith(label))
    data = next((each for each in filed if _is_same_record(each, data)), data)
    return NewEntry(found.number, label, data, files)


def _make_label(record: Source) -> str:
    """Name a record's entry. Refuse a record that could not be read again later."""
    head = validate(RecordHead, record)
    if head.dokument == CONTRACT:
        contract_on(build_history([record]), None).read_tariff()
        return CONTRACT
    return f"{head.dokument}-{head.gilt_ab or record.part('preise').data.get('stichtag')}"


def _is_same_record(one: bytes, other: bytes) -> bool:
    if one == other:
        return True
    return len({encode_canonically(parse_record(each, "").data) for each in (one, other)}) == 1


def _read_pdf(source: RecordSource, record: bytes) -> bytes | None:
    """Read the PDF that was given, or else the one beside the record."""
    given = source if isinstance(source, bytes) else read_bytes(source)
    if given.startswith(PDF_START):
        return given
    if isinstance(source, bytes) or not (path := source.with_suffix(".pdf")).is_file():
        return None
    pdf = read_bytes(path)
    # LibreOffice's PDF carries no record.
    if not _is_same_record(find_attached_record(pdf, str(path)) or record, record):
        text = "Dieses PDF gehört zu einer anderen Fassung als die Akte daneben."
        mend = "Nennen Sie die Datei, die unterschrieben wurde; ein PDF enthält seine Akte."
        raise VertragsgenError(Finding("datei-veraltet", text, mend, file=str(path)))
    return pdf


def _warn_without_pdf(entry: NewEntry, found: FoundRecord) -> Iterator[Finding]:
    if isinstance(found.source, Path) and "dokument.pdf" not in entry.files:
        text = "Neben der Akte liegt kein PDF; abgelegt wird nur sie."
        mend = "Legen Sie das PDF später mit demselben Befehl dazu."
        yield Finding("archiv-ohne-pdf", text, mend, "warnung")


def _find_scan(source: RecordSource) -> Path | None:
    if isinstance(source, bytes):
        return None
    suffixes = (*_SCAN_SUFFIXES, *map(str.upper, _SCAN_SUFFIXES))
    beside = (source.with_name(f"{source.stem}{_SCAN_MARK}{suffix}") for suffix in suffixes)
    return next((path for path in beside if path.is_file()), None)


def _read_scan(path: Path) -> tuple[str, bytes]:
    data = read_bytes(path)
    for start, suffix in _SCAN_TYPES.items():
        if data.startswith(start):
            return f"scan{suffix}", data
    text, mend = "Das ist kein Scan.", "Speichern Sie ihn als PDF, JPEG, PNG oder TIFF."
    raise VertragsgenError(Finding("datei", text, mend, file=str(path)))


def _report_passed_over(paths: list[Path], found: list[FoundRecord]) -> Iterator[Finding]:
    """Name the files of folders that are not filed, such as a scan under another name."""
    scans = {_find_scan(record.source) for record in found} if paths else set()
    if names := [path.name for path in paths if path not in scans]:
        text = f"Ohne unterschriebene Akte und nicht abgelegt: {join_few(names, _NAMES_SHOWN)}."
        mend = f"Ein Scan heißt wie seine Akte, mit „{_SCAN_MARK}“ am Ende."
        yield Finding("datei-uebergangen", text, mend, "hinweis")
