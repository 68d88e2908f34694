"""Reads the archive's records as contracts."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from vertragsgen.archive import ARCHIVE
from vertragsgen.archive.storage.entries import IndexFacts, StoredEntry
from vertragsgen.archive.storage.store import ArchiveStore
from vertragsgen.engine.orders.history import ContractHistory, build_history
from vertragsgen.engine.orders.record import parse_record
from vertragsgen.german.errors import BadValueError
from vertragsgen.inputs.fields import read_text
from vertragsgen.inputs.source import Source

_SEARCHED = ("firma", "vorname", "nachname", "kundennummer", "strasse", "plz", "ort", "bezeichnung")


def open_archive(project_root: Path) -> ArchiveStore:
    return ArchiveStore(project_root / ARCHIVE, _describe)


def history_of(entries: Iterable[StoredEntry]) -> ContractHistory:
    return build_history(parse_record(entry.record, str(entry.record_path)) for entry in entries)


def read_number(order: Mapping[str, object]) -> str:
    """Return an order's Vertragsnummer, or "" if it has none."""
    with suppress(BadValueError):
        return read_text(order.get("vertragsnummer"))
    return ""


def number_of(record: Source) -> str:
    """Return a record's Vertragsnummer, or "" if it has none."""
    return read_number(record.part("auftrag").data)


def _describe(data: bytes) -> IndexFacts:
    record = parse_record(data, "Vertragsakte")
    order, number = record.part("auftrag"), number_of(record)
    customer = order.part("kunde").data
    persons = (each for each in customer.get("personen") or () if isinstance(each, Mapping))
    groups = (customer, order.part("objekt").data, *persons)
    words = (str(group[name]) for group in groups for name in _SEARCHED if group.get(name))
    replaces = record.part("vorvertrag").data.get("vertragsnummer")
    return IndexFacts(number, " ".join((number, *words)), str(replaces) if replaces else None)
