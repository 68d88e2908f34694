"""The one way to the archive's files."""

from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path

from vertragsgen.archive.storage import layout, messages
from vertragsgen.archive.storage.access import ArchiveAccess
from vertragsgen.archive.storage.contract_folder import ContractFolder
from vertragsgen.archive.storage.entries import (
    Describe,
    EntryCheck,
    EntryOutcome,
    IndexFacts,
    NewEntry,
    StoredEntry,
)
from vertragsgen.archive.storage.filing import file_group, group_entries
from vertragsgen.archive.storage.index import ArchiveIndex
from vertragsgen.archive.storage.indexing import refresh_index
from vertragsgen.archive.storage.verification import verify_archive
from vertragsgen.archive.storage.writer import ArchiveWriter
from vertragsgen.findings import Finding, VertragsgenError

__all__ = ["ArchiveStore", "IndexFacts", "NewEntry", "StoredEntry"]


class ArchiveStore:
    """The signed documents in one folder. It is cheap to make, and threads can share it.

    `describe` reads one record. A contract is found by its number and by the search texts of
    all its records.
    """

    def __init__(self, folder: Path, describe: Describe) -> None:
        self._paths = layout.ArchivePaths(folder)
        self._describe = describe
        self._access = ArchiveAccess(self._paths, describe)

    def add(self, entries: Iterable[NewEntry], check: EntryCheck) -> Iterator[EntryOutcome]:
        """File each entry unless `check` finds an error, and yield what became of it.

        `check` runs under the lock with the contract's entries so far, and may read the archive.
        An entry whose record is there already is not checked, and only gains the files that it
        lacks. Entries are taken in groups, so `entries` is read ahead of the results.
        """
        for group in group_entries(entries):
            results: list[EntryOutcome] = []
            try:
                self._access.write(partial(file_group, group=group, check=check, results=results))
            except VertragsgenError:
                yield from results  # These took effect before the failure.
                raise
            yield from results

    def entries(self, number: str) -> list[StoredEntry]:
        """Return a contract's entries in filing order. Raise if one is changed or missing."""
        if self._paths.is_unused():
            return []
        read = partial(self._read_contract, number=number)
        contract = self._access.read(read)
        if contract and contract.errors:  # It may only have been erased while it was read.
            contract = self._access.read(read, exclusive=True)
        if contract and contract.errors:
            raise VertragsgenError(contract.errors)
        return contract.entries if contract else []

    def __contains__(self, number: str) -> bool:
        """Tell whether this number is taken, also by one that would share its folder."""
        key = layout.contract_key(number)
        return not self._paths.is_unused() and self._access.read(
            lambda index: bool(index.find_row(key) or index.find_lines(key))
        )

    def numbers(self, search: str = "", offset: int = 0, limit: int | None = None) -> list[str]:
        """List in natural order the contracts in which every word of `search` occurs."""
        if self._paths.is_unused():
            return []
        return self._access.read(lambda index: index.list_numbers(search, offset, limit))

    def count(self, search: str = "") -> int:
        """Count the contracts in which every word of `search` occurs."""
        if self._paths.is_unused():
            return 0
        return self._access.read(lambda index: index.count(search))

    def replaced_by(self, number: str) -> str | None:
        """Return the number of the contract whose record replaces this one."""
        if self._paths.is_unused():
            return None
        return self._access.read(lambda index: index.find_successor(number))

    def verify(self) -> list[Finding]:
        """Check every file, refresh the index, and take in folders that the journal lacks."""
        paths, describe = self._paths, self._describe
        if paths.is_unused():
            return []
        if not paths.is_writable():
            return self._access.read(
                lambda index: verify_archive(
                    paths, index, describe, ContractFolder.describe_entries
                ),
                exclusive=True,
            )

        def verify_and_register(writer: ArchiveWriter) -> list[Finding]:
            writer.index.check_integrity()
            refresh_index(paths, writer.index, describe)
            return verify_archive(paths, writer.index, describe, writer.register)

        return self._access.write(verify_and_register)

    def remove(self, number: str) -> None:
        """Erase a contract wholly, even a damaged one. Raise if there is none with this number.

        A contract of which only the journal knows can also be named by the key that `verify` gives.
        """
        unknown = VertragsgenError(messages.report_unknown(self._paths.root, number))
        if self._paths.is_unused():
            raise unknown
        is_removed = False

        def remove_folder(writer: ArchiveWriter) -> None:
            nonlocal is_removed
            contract = self._read_contract(writer.index, number)
            if contract and contract.is_contract:
                writer.remove_contract(contract.path)
                is_removed = True
            elif (
                layout.CONTRACT_KEY.fullmatch(number)
                and writer.index.find_lines(number)
                and not writer.index.find_row(number)
            ):
                writer.forget_contract(number)
                is_removed = True

        self._access.write(remove_folder)
        if not is_removed:
            raise unknown

    def _read_contract(self, index: ArchiveIndex, number: str) -> ContractFolder | None:
        """Read the folder of `number`. Return None if it belongs to another number."""
        name = layout.make_folder_name(number)
        key = layout.folder_key(name)
        row = index.find_row(key)
        if row and row.is_other_than(number):
            return None
        folder = self._paths.root / (row.folder if row else name)
        contract = ContractFolder(folder, index.find_lines(key), self._describe)
        if not (row and row.is_exact) and (facts := contract.describe_entries()):
            return contract if facts[0].number == number else None
        return contract
