"""Files signed documents in the archive: records with their PDF and the scan of the paper."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from msgspec import Struct

from vertragsgen.archive.records import find_record_files, history_of, number_of, read_if_record
from vertragsgen.archive.storage.entries import NewEntry, StoredEntry
from vertragsgen.archive.storage.store import ArchiveStore
from vertragsgen.engine.orders.history import RecordHead, build_history, check_belongs, contract_on
from vertragsgen.engine.orders.record import (
    find_attached_record,
    is_record,
    parse_record,
    read_record_bytes,
)
from vertragsgen.findings import Finding, VertragsgenError, with_location
from vertragsgen.inputs.files import read_bytes
from vertragsgen.inputs.source import Source
from vertragsgen.inputs.validation import validate
from vertragsgen.saving import make_safe_name

FilingStatus = Literal["abgelegt", "unveraendert", "abgelehnt"]
_SCANS = {
    b"%PDF-": ".pdf",
    b"\xff\xd8\xff": ".jpg",
    b"\x89PNG": ".png",
    b"II*\0": ".tif",
    b"MM\0*": ".tif",
}
_SCAN_SUFFIXES = (".pdf", ".jpg", ".jpeg", ".png", ".tif", ".tiff")
_SCAN_MARK = "-scan"


@dataclass(frozen=True)
class FilingResult:
    """What became of one document, or of one row of a list."""

    number: str | None
    status: FilingStatus
    findings: tuple[Finding, ...]


class _Candidate(Struct, frozen=True, order=True):
    """A record that is still to be read for filing. Contracts sort before what follows them."""

    is_later: bool
    day: str
    position: int
    source: Path | bytes


def file_documents(
    store: ArchiveStore, sources: Sequence[Path | bytes], scan: Path | None = None
) -> list[FilingResult]:
    """File records, PDFs that carry one, and folders of them. One fault stops no other file."""
    results: list[FilingResult] = []
    candidates: list[_Candidate] = []
    for source, record in _find_records(sources, results):
        is_later, day = (
            record.data.get("dokument") != "vertrag",
            str(record.data.get("gilt_ab", "")),
        )
        candidates.append(_Candidate(is_later, day, len(candidates), source))
    if scan and len(candidates) > 1:
        text, mend = "Ein Scan gehört zu einem einzigen Dokument.", "Legen Sie sie einzeln ab."
        raise VertragsgenError(Finding("aufruf", text, mend, field="scan"))
    origins: dict[tuple[str, str], tuple[str | None, tuple[Finding, ...]]] = {}

    def entries() -> Iterator[NewEntry]:
        for candidate in sorted(candidates):
            try:
                entry, warnings = _read_entry(candidate.source, scan)
            except VertragsgenError as error:
                results.append(FilingResult(None, "abgelehnt", error.findings))
                continue
            file = str(candidate.source) if isinstance(candidate.source, Path) else None
            origins[entry.number, entry.label] = file, warnings
            yield entry

    for entry, status, findings in store.add(entries(), check_entry):
        file, warnings = origins[entry.number, entry.label]
        found = (*findings, *(warnings if status == "abgelegt" else ()))
        located = tuple(with_location(finding, file, None) for finding in found)
        results.append(FilingResult(entry.number, status, located))
    return results


def check_entry(entry: NewEntry, earlier: list[StoredEntry]) -> Iterable[Finding]:
    """Refuse a second contract under one number, and a later document without its contract."""
    if entry.label == "vertrag" and earlier:
        text = f"Unter „{entry.number}“ liegt schon ein anderer Vertrag, oder eine andere Fassung."
        mend = "Prüfen Sie die Nummer. Einen falsch abgelegten löscht „vertragsgen archive remove“."
        return [Finding("archiv-nummer-vergeben", text, mend, field="vertragsnummer")]
    if entry.label != "vertrag" and not earlier:
        text = f"Der Vertrag „{entry.number}“ zu diesem Dokument liegt nicht im Archiv."
        return [
            Finding("archiv-unbekannt", text, "Legen Sie ihn zuerst ab.", field="vertragsnummer")
        ]
    try:
        if earlier:
            check_belongs(parse_record(entry.record, ""), history_of(earlier[:1]))
    except VertragsgenError as error:
        return error.findings
    return ()


def _find_records(
    sources: Sequence[Path | bytes], results: list[FilingResult]
) -> Iterator[tuple[Path | bytes, Source]]:
    """Yield each record with its source. What cannot be read is added to `results`."""
    for given in sources:
        is_folder = isinstance(given, Path) and given.is_dir()
        paths = list(find_record_files(given)) if isinstance(given, Path) and is_folder else [given]
        found = 0
        for source in paths:
            try:
                if isinstance(source, Path) and is_folder:
                    record = (read_if_record(source) or (b"", None))[1]
                else:
                    record = _read_record(source)[1]
            except VertragsgenError as error:
                results.append(FilingResult(None, "abgelehnt", error.findings))
                continue
            # A folder may also hold blank forms and offers, which nobody has signed.
            if record and not (is_folder and not is_signed_document(record)):
                found += 1
                yield source, record
        if is_folder and not found:
            text, mend = "Der Ordner enthält keine Vertragsakte.", "Unterordner zählen nicht mit."
            refusal = Finding("datei", text, mend, file=str(given))
            results.append(FilingResult(None, "abgelehnt", (refusal,)))


def is_signed_document(record: Source) -> bool:
    kind, is_blank = record.data.get("dokument"), record.data.get("modus") == "blanko"
    is_event = "gilt_ab" in record.data or kind == "preisanpassung"
    return bool(number_of(record)) and not is_blank and (kind == "vertrag" or is_event)


def _read_record(source: Path | bytes) -> tuple[bytes, Source]:
    data = read_record_bytes(source) if isinstance(source, Path) else source
    return data, parse_record(data, str(source) if isinstance(source, Path) else "Vertragsakte")


def _read_entry(source: Path | bytes, scan: Path | None) -> tuple[NewEntry, tuple[Finding, ...]]:
    data, record = _read_record(source)
    if not (is_record(record) and is_signed_document(record)):
        text = "Das ist nicht die Akte eines Vertrags oder eines Dokuments, das ihm folgt."
        mend = "Nennen Sie die .json-Datei oder das PDF, das vertragsgen erzeugt hat."
        raise VertragsgenError(Finding("datei", text, mend, file=record.file))
    head, label = validate(RecordHead, record), "vertrag"
    if head.dokument == "vertrag":
        contract_on(build_history([record]), None).read_tariff()
    else:
        label = make_safe_name(
            f"{head.dokument}-{head.gilt_ab or record.part('preise').data.get('stichtag')}"
        )
    files, warnings = {}, []
    if isinstance(source, Path):
        if pdf := _read_pdf(source, data):
            files["dokument.pdf"] = pdf
        else:
            text = "Neben der Akte liegt kein PDF; abgelegt wird nur sie."
            mend = "Legen Sie das PDF später mit demselben Befehl dazu."
            warnings.append(Finding("archiv-ohne-pdf", text, mend, "warnung"))
        beside = (source.with_name(f"{source.stem}{_SCAN_MARK}{each}") for each in _SCAN_SUFFIXES)
        scan = scan or next((path for path in beside if path.is_file()), None)
    files |= [_read_scan(scan)] if scan else []
    return NewEntry(number_of(record), label, data, files), tuple(warnings)


def _read_pdf(source: Path, record: bytes) -> bytes | None:
    path = source if source.suffix.lower() == ".pdf" else source.with_suffix(".pdf")
    if not path.is_file():
        return None
    pdf = read_bytes(path)
    # LibreOffice's PDF carries no record.
    if path != source and find_attached_record(pdf, path) not in (None, record):
        text = "Dieses PDF gehört zu einer anderen Fassung als die Akte daneben."
        mend = "Nennen Sie die Datei, die unterschrieben wurde; ein PDF enthält seine Akte."
        raise VertragsgenError(Finding("datei-veraltet", text, mend, file=str(path)))
    return pdf


def _read_scan(path: Path) -> tuple[str, bytes]:
    data = read_bytes(path)
    if suffix := next((_SCANS[start] for start in _SCANS if data.startswith(start)), None):
        return f"scan{suffix}", data
    text, mend = "Das ist kein Scan.", "Speichern Sie ihn als PDF, JPEG, PNG oder TIFF."
    raise VertragsgenError(Finding("datei", text, mend, file=str(path)))
