"""Brings the index up to date with the journal and the contracts' folders."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from msgspec.structs import replace

from vertragsgen.archive.storage import layout
from vertragsgen.archive.storage.contract_folder import ContractFolder
from vertragsgen.archive.storage.entries import Describe
from vertragsgen.archive.storage.index import ArchiveIndex, IndexRow
from vertragsgen.archive.storage.journal import ErasedLine, FiledLine, read_journal
from vertragsgen.archive.storage.search import build_search_text, build_sort_key


def refresh_index(paths: layout.ArchivePaths, index: ArchiveIndex, describe: Describe) -> None:
    """Load the journal anew, and read each contract whose entries have changed."""
    stamp = paths.read_stamp()
    index.clear_journal()
    index.apply_lines(line for line in read_journal(paths.journal) if not isinstance(line, int))
    removed = layout.list_names(paths.removed)
    index.apply_lines(ErasedLine(layout.folder_key(name), "") for name in removed)
    folders = paths.find_contract_folders()
    for key in index.list_keys():
        # A contract that is missing stays in the lists, so that no mailing skips it in silence.
        if key not in folders and not index.find_lines(key):
            index.delete_row(key)
    for key, name in folders.items():
        row, lines, path = index.find_row(key), index.find_lines(key), paths.root / name
        if not row or row.signature != _build_signature(path, lines):
            index_contract(index, ContractFolder(path, lines, describe))
    index.commit(stamp)


def index_contract(index: ArchiveIndex, contract: ContractFolder) -> None:
    """Save a contract's row. A damaged contract keeps the row that it had."""
    key, name = contract.key, contract.path.name
    old, facts = index.find_row(key), contract.describe_entries()
    if not contract.is_contract:
        index.delete_row(key)
        return
    if contract.errors and old and old.is_exact:
        row = replace(old, folder=name, signature="")
    else:
        number = facts[0].number if facts else name
        words = build_search_text([number, *(fact.search_text for fact in facts)])
        replaces = next((layout.hash_text(f.replaces) for f in facts[::-1] if f.replaces), None)
        lines = (*contract.journaled, *contract.unjournaled)
        signature = "" if contract.errors else _build_signature(contract.path, lines)
        sort_key = build_sort_key(number)
        row = IndexRow(key, name, number, bool(facts), sort_key, words, replaces, signature)
    if row != old:
        index.save_row(row)


def _build_signature(folder: Path, lines: Iterable[FiledLine]) -> str:
    names = []
    with suppress(OSError):
        names = layout.list_names(folder)
    return layout.hash_text("/".join([folder.name, *names, *sorted(x.digest for x in lines)]))
