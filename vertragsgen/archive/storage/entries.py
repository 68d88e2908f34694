"""The values that go into the archive and come out of it."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Literal

from msgspec import Struct

from vertragsgen.findings import Finding


class NewEntry(Struct, frozen=True):
    """A signed document that is to be filed."""

    number: str
    label: str
    """The end of the entry's folder name, such as "vertrag". The journal keeps it for good."""
    record: bytes
    files: Mapping[str, bytes] = {}
    """The files that go with the record, such as "dokument.pdf" and "scan.pdf"."""


class StoredEntry(Struct, frozen=True):
    """A filed document whose record matches its checksum."""

    name: str
    """The name of its folder, such as "001-vertrag"."""
    record: bytes
    record_path: Path
    files: tuple[Path, ...]
    """The files beside the record, in the order in which they were filed."""


class IndexFacts(Struct, frozen=True):
    """What the index needs to know of one record."""

    number: str
    search_text: str
    replaces: str | None = None
    """The number of the pre-contract that this contract replaces."""


Describe = Callable[[bytes], IndexFacts]
EntryCheck = Callable[[NewEntry, list[StoredEntry]], Iterable[Finding]]
FilingStatus = Literal["abgelegt", "unveraendert", "abgelehnt"]
EntryOutcome = tuple[NewEntry, FilingStatus, tuple[Finding, ...]]
