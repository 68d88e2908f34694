"""Decides for each new entry whether it is filed, completed or refused."""

from collections.abc import Iterable, Iterator, Mapping
from hashlib import sha256
from itertools import chain, count
from pathlib import Path

from vertragsgen.archive.storage import layout, messages
from vertragsgen.archive.storage.contract_folder import ContractFolder, describe_record
from vertragsgen.archive.storage.entries import EntryCheck, EntryOutcome, NewEntry
from vertragsgen.archive.storage.writer import ArchiveWriter
from vertragsgen.file_system import is_hidden
from vertragsgen.findings import Finding, VertragsgenError, has_errors
from vertragsgen.saving import make_safe_name

_GROUP_ENTRIES = 200
_GROUP_BYTES = 16_000_000


def group_entries(entries: Iterable[NewEntry]) -> Iterator[list[NewEntry]]:
    """Split entries into groups that each share one turn of the lock and one commit."""
    group, size = [], 0
    for entry in entries:
        group.append(entry)
        size += len(entry.record) + sum(map(len, entry.files.values()))
        if len(group) >= _GROUP_ENTRIES or size >= _GROUP_BYTES:
            yield group
            group, size = [], 0
    if group:
        yield group


def file_group(
    writer: ArchiveWriter, group: list[NewEntry], check: EntryCheck, results: list[EntryOutcome]
) -> None:
    """File those entries that have no result yet, and add to `results` as each takes effect."""
    writer.announce(layout.contract_key(entry.number) for entry in group)
    for entry in group[len(results) :]:
        try:
            contract = _open_contract(writer, entry)
        except VertragsgenError as error:
            results.append((entry, "abgelehnt", error.findings))
            continue
        if same := next((old for old in contract.entries if old.record == entry.record), None):
            findings = _add_missing_files(writer, contract, same.name, entry.files)
            results.append((entry, "unveraendert", findings))
            if not findings and not contract.unjournaled:
                continue
        elif has_errors(findings := tuple(check(entry, list(contract.entries)))):
            results.append((entry, "abgelehnt", findings))
            continue
        else:
            name = f"{contract.last_position + 1:03}-{make_safe_name(entry.label)}"
            files = {layout.RECORD: entry.record}
            for wanted, data in entry.files.items():
                files[next(n for n in _propose_names(wanted) if n not in files)] = data
            writer.add_entry(contract.path / name, files)
            results.append((entry, "abgelegt", findings))
        writer.register(writer.read_contract(contract.path))


def _open_contract(writer: ArchiveWriter, entry: NewEntry) -> ContractFolder:
    """Read the contract that an entry belongs to. Raise if nothing may be added to it."""
    if not entry.number.strip():
        raise VertragsgenError(messages.report_no_number())
    in_record = describe_record(writer.describe, entry.record).number
    if in_record != entry.number:
        raise VertragsgenError(messages.report_wrong_number(entry.number, in_record))
    name = layout.make_folder_name(entry.number)
    row = writer.index.find_row(layout.folder_key(name))
    folder = writer.paths.root / (row.folder if row else name)
    contract = writer.read_contract(folder)
    owner = row.number if row and row.is_exact else None
    owner = owner or next((facts.number for facts in contract.describe_entries()), entry.number)
    if owner != entry.number:
        raise VertragsgenError(messages.report_shared_folder(folder, entry.number, owner))
    if contract.errors:
        raise VertragsgenError(contract.errors)
    return contract


def _add_missing_files(
    writer: ArchiveWriter, contract: ContractFolder, entry_name: str, files: Mapping[str, bytes]
) -> tuple[Finding, ...]:
    """Add each file whose content the entry lacks. One that was lost gets its old name back."""
    folder, listed = contract.path / entry_name, contract.checksums[entry_name]
    names_by_digest = {digest: name for name, digest in listed.items()}
    new: dict[str, bytes] = {}
    restored: dict[str, bytes] = {}
    for wanted, data in files.items():
        if name := names_by_digest.get(sha256(data).hexdigest()):
            if not (folder / name).exists():
                restored[name] = data
        elif data not in new.values():
            unlisted = (n for n in _propose_names(wanted) if n not in listed and n not in new)
            new[next(n for n in unlisted if _is_free(folder / n, data))] = data
    if new or restored:
        writer.add_files(folder, new, restored, contract.last_parts[entry_name] + 1)
    return tuple(messages.report_supplement(folder / name) for name in (*restored, *new))


def _propose_names(wanted: str) -> Iterator[str]:
    """Yield "scan.pdf", "scan-2.pdf" and so on, in lower case so that all systems agree."""
    path = Path(make_safe_name(wanted.lower()))
    if path.suffix == ".sha256" or is_hidden(path.name):
        path = Path(f"{path}.txt")
    return chain([path.name], (f"{path.stem}-{n}{path.suffix}" for n in count(2)))


def _is_free(path: Path, data: bytes) -> bool:
    """Tell whether `data` can have this name, as it can if a clerk has copied it there."""
    return not path.exists() or (path.is_file() and path.read_bytes() == data)
