"""Finds records in files and folders, and reads the archive's as contracts."""

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from vertragsgen.archive import ARCHIVE
from vertragsgen.archive.storage.entries import IndexFacts, StoredEntry
from vertragsgen.archive.storage.store import ArchiveStore
from vertragsgen.engine.documents.jobs import Job
from vertragsgen.engine.orders.history import ContractHistory, build_history
from vertragsgen.engine.orders.order import Layers
from vertragsgen.engine.orders.record import (
    digest_terms,
    find_attached_record,
    is_record,
    parse_record,
)
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.inputs.fields import read_text
from vertragsgen.inputs.files import read_bytes
from vertragsgen.inputs.layers import drop_removed, merge_layers
from vertragsgen.inputs.source import Source

_SEARCHED = ("firma", "vorname", "nachname", "kundennummer", "strasse", "plz", "ort", "bezeichnung")


def open_archive(project_root: Path) -> ArchiveStore:
    return ArchiveStore(project_root / ARCHIVE, _describe)


def history_of(entries: Iterable[StoredEntry]) -> ContractHistory:
    return build_history(parse_record(entry.record, str(entry.record_path)) for entry in entries)


def require_entries(store: ArchiveStore, number: str) -> list[StoredEntry]:
    if entries := store.entries(number):
        return entries
    text = f"Den Vertrag {quoted(number)} gibt es im Archiv nicht."
    similar = store.numbers(number, limit=1)
    mend = f"Meinten Sie „{similar[0]}“?" if similar else "„vertragsgen archive list“ nennt alle."
    raise VertragsgenError(Finding("archiv-unbekannt", text, mend, field="vertragsnummer"))


def number_of(record: Source) -> str:
    """Return a record's Vertragsnummer, or "" if it has none."""
    with suppress(BadValueError):
        return read_text(record.part("auftrag").data.get("vertragsnummer"))
    return ""


def with_archived_terms(store: ArchiveStore, layers: Layers, job: Job) -> Layers:
    """Let the archived contract stand for an order or record of its number, if the job needs it."""
    first = layers[0]
    given = (first.part("auftrag"),) if isinstance(first, ContractHistory) else layers
    number = number_of(Source({"auftrag": drop_removed(merge_layers(given))}))
    if not (job.kind.follows_signing and number and (entries := store.entries(number))):
        return layers
    return (join_history(history_of(entries), first), *layers[1:])


def join_history(archived: ContractHistory, given: Source) -> ContractHistory:
    """Add to an archived contract what came with the call: an order, or records not yet filed."""
    if not isinstance(given, ContractHistory):
        return ContractHistory(archived.data, archived.file, later=archived.later, order=given)
    first = Source(archived.data, archived.file)
    return build_history((first, *archived.later, Source(given.data, given.file), *given.later))


def check_not_rebuilt(
    store: ArchiveStore, number: str | None, record: bytes | None
) -> list[Finding]:
    """Refuse a contract's record if an archived contract has its number and other terms."""
    if not (record and number and number in store):
        return []
    try:
        archived = [parse_record(entry.record, number).data for entry in store.entries(number)[:1]]
    except VertragsgenError as error:
        return list(error.findings)
    if archived and has_same_terms(archived[0], parse_record(record, number).data):
        return []
    text = f"Unter „{number}“ liegt im Archiv ein Vertrag mit anderen Bedingungen."
    mend = (
        "Er wird nicht neu erstellt. Ändern Sie ihn mit --document nachtrag, "
        "oder geben Sie dem neuen Vertrag eine andere Nummer."
    )
    return [Finding("vertrag-archiviert", text, mend, field="vertragsnummer")]


def has_same_terms(one: Mapping[str, Any], other: Mapping[str, Any]) -> bool:
    """Compare two contracts' orders, tariffs, enclosed files and the clauses that both print."""
    ours, theirs = (Source(each).part("klauseln").data for each in (one, other))
    same_clauses = all(ours[name] == theirs[name] for name in ours.keys() & theirs.keys())
    if one.get("modus") == other.get("modus"):
        same_clauses = ours == theirs and one.get("dateien") == other.get("dateien")
    return same_clauses and digest_terms(one) == digest_terms(other)


def find_record_files(folder: Path) -> Iterator[Path]:
    """Yield a folder's JSON files, and those PDF files that have none beside them."""
    try:
        names = sorted(os.listdir(folder))  # noqa: PTH208
    except OSError:
        text, mend = "Der Ordner lässt sich nicht lesen.", "Prüfen Sie die Leserechte."
        raise VertragsgenError(Finding("datei", text, mend, file=str(folder))) from None
    known = set(names)
    for path in (folder / name for name in names if not name.startswith((".", "~"))):
        suffix = path.suffix.lower()
        if suffix == ".json" or (suffix == ".pdf" and f"{path.stem}.json" not in known):
            yield path


def read_if_record(path: Path) -> tuple[bytes, Source] | None:
    """Read a file of a folder. Return None if it is no record, and raise if it is a damaged one."""
    data: bytes | None = read_bytes(path)
    if data and data.startswith(b"%PDF-"):
        try:
            data = find_attached_record(data, path)
        except VertragsgenError:  # Any other PDF may lie here, such as a scan.
            return None
    if data is None or (data.lstrip().startswith(b"[")):
        return None
    record = parse_record(data, str(path))
    return (data, record) if is_record(record) else None


def _describe(data: bytes) -> IndexFacts:
    record = parse_record(data, "Vertragsakte")
    order, number = record.part("auftrag"), number_of(record)
    customer = order.part("kunde").data
    persons = (each for each in customer.get("personen") or () if isinstance(each, Mapping))
    groups = (customer, order.part("objekt").data, *persons)
    words = (str(group[name]) for group in groups for name in _SEARCHED if group.get(name))
    replaces = record.part("vorvertrag").data.get("vertragsnummer")
    return IndexFacts(number, " ".join((number, *words)), str(replaces) if replaces else None)
