"""Checks the whole archive against its checksums and its journal."""

from collections.abc import Callable

from vertragsgen.archive.storage import layout, messages
from vertragsgen.archive.storage.contract_folder import ContractFolder
from vertragsgen.archive.storage.entries import Describe
from vertragsgen.archive.storage.index import ArchiveIndex
from vertragsgen.archive.storage.journal import read_journal
from vertragsgen.findings import Finding


def verify_archive(
    paths: layout.ArchivePaths,
    index: ArchiveIndex,
    describe: Describe,
    register: Callable[[ContractFolder], object],
) -> list[Finding]:
    """Report every fault, and pass each contract that was read to `register`."""
    damaged = (line for line in read_journal(paths.journal) if isinstance(line, int))
    findings = [messages.report_damaged_journal(paths.journal, line) for line in damaged]
    has_journal = paths.journal.exists() and paths.journal.stat().st_size > 0
    folders = paths.find_contract_folders()
    for key in index.list_keys():
        if key not in folders:
            findings.append(_report_missing_contract(paths, index, key))
    expected = {layout.JOURNAL}
    for key, name in sorted(folders.items(), key=lambda item: item[1]):
        contract = ContractFolder(paths.root / name, index.find_lines(key), describe)
        register(contract)
        if contract.is_contract or contract.errors:
            expected.add(name)
            findings += contract.errors + contract.check_files()
        if contract.unjournaled and has_journal:
            findings.append(messages.report_unjournaled(contract.path))
    if not has_journal and len(expected) > 1:
        findings.insert(0, messages.report_lost_journal(paths.journal))
    strays = (name for name in layout.list_names(paths.root) if name not in expected)
    findings += (messages.report_stray(paths.root / name) for name in strays)
    return list(dict.fromkeys(findings))


def _report_missing_contract(paths: layout.ArchivePaths, index: ArchiveIndex, key: str) -> Finding:
    if row := index.find_row(key):
        return messages.report_missing_contract(paths.root / row.folder, f"„{row.number}“")
    day = ".".join(reversed(min(line.day for line in index.find_lines(key)).split("-")))
    which = f"mit der Kennung {key} (abgelegt am {day})"
    return messages.report_missing_contract(paths.journal, which)
