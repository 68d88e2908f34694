"""Reads one contract's folder, and compares it with its checksums and the journal."""

import re
from collections.abc import Sequence
from datetime import date
from hashlib import file_digest, sha256
from pathlib import Path

from vertragsgen.archive.storage import layout, messages
from vertragsgen.archive.storage.entries import Describe, IndexFacts, StoredEntry
from vertragsgen.archive.storage.journal import FiledLine
from vertragsgen.findings import Finding, VertragsgenError

_CHECKSUM_LINE = re.compile(r"([0-9a-f]{64}) [ *](\w[\w.-]*)")


class ContractFolder:
    """A contract's folder as it was read. Only `check_files` opens more than the records."""

    def __init__(self, path: Path, journaled: Sequence[FiledLine], describe: Describe) -> None:
        self.path = path
        self.key = layout.folder_key(path.name)
        self.journaled = journaled
        self.entries: list[StoredEntry] = []
        """The intact entries, in filing order."""
        self.errors: list[Finding] = []
        """The faults that make the contract's history unreliable."""
        self.unjournaled: list[FiledLine] = []
        """The lines that the journal lacks for intact entries."""
        self.checksums: dict[str, dict[str, str]] = {}
        """The checksums of each entry's files, by the names of entry and file."""
        self.last_parts: dict[str, int] = {}
        self.last_position = 0
        self.is_contract = bool(journaled)
        """Whether anything here belongs to a contract with this folder's name."""
        self._describe = describe
        self._facts: dict[str, IndexFacts] = {}
        self._strays: list[Path] = []
        try:
            self._read_entries(layout.list_names(path))
        except OSError as error:
            self.is_contract = True
            self.errors.append(messages.report_unreadable(path, error.strerror))

    def describe_entries(self) -> list[IndexFacts]:
        """Return the facts of each intact record, and note those that cannot be read."""
        facts = []
        for entry in self.entries:
            try:
                facts.append(self._describe_entry(entry))
            except VertragsgenError as error:
                self.errors += error.findings
        return facts

    def check_files(self) -> list[Finding]:
        """Compare the files beside the records with their checksums, and report stray ones."""
        findings = []
        for entry, checksums in self.checksums.items():
            for name, expected in checksums.items():
                if name != layout.RECORD and (
                    finding := _check_file(self.path / entry / name, expected)
                ):
                    findings.append(finding)
        return findings + [messages.report_stray(path) for path in self._strays]

    def _read_entries(self, present: list[str]) -> None:
        known: dict[str, dict[int, str]] = {}
        for line in self.journaled:
            known.setdefault(line.entry, {})[line.part] = line.digest
        if known and not self.path.is_dir():
            self.errors.append(messages.report_missing_contract(self.path, f"„{self.path.name}“"))
            return
        ordered = []
        for name in sorted({*present, *known}):
            match = layout.ENTRY_NAME.fullmatch(name)
            if match and (name in known or _looks_like_entry(self.path / name)):
                ordered.append((int(match[1]), name not in known, name))
            else:
                self._strays.append(self.path / name)
        for position, _, name in sorted(ordered):
            folder = self.path / name
            if position > self.last_position + 1:
                self.errors.append(messages.report_missing(self.path, f"Der Eintrag vor „{name}“"))
            try:
                if position == self.last_position:
                    raise VertragsgenError(messages.report_doubled(folder))
                if name not in present:
                    raise VertragsgenError(messages.report_missing(folder, "Der Eintrag"))
                self._read_entry(folder, known.get(name, {}))
                self.is_contract = True
            except VertragsgenError as error:
                self.errors += error.findings
                self.is_contract |= error.findings[0].rule != "archiv-falscher-ordner"
            self.last_position = position

    def _read_entry(self, folder: Path, known: dict[int, str]) -> None:
        present = layout.list_names(folder)
        matches = filter(None, map(layout.CHECKSUM_NAME.fullmatch, present))
        parts = sorted({1, *known, *(int(match[1] or 1) for match in matches)})
        checksums: dict[str, str] = {}
        unjournaled = []
        for part in parts:
            path = folder / layout.make_checksum_name(part)
            content = _read_file(path)
            digest, listed = sha256(content).hexdigest(), _parse_checksums(content)
            if known.get(part, digest) != digest or not listed or listed.keys() & checksums:
                raise VertragsgenError(messages.report_changed(path))
            checksums |= listed
            if part not in known:
                today = date.today().isoformat()
                unjournaled.append(FiledLine(self.key, folder.name, part, digest, today))
        self.checksums[folder.name], self.last_parts[folder.name] = checksums, parts[-1]
        expected = {*checksums, *map(layout.make_checksum_name, parts)}
        self._strays += (folder / name for name in present if name not in expected)
        record_path = folder / layout.RECORD
        record = _read_file(record_path)
        if sha256(record).hexdigest() != checksums.get(layout.RECORD):
            raise VertragsgenError(messages.report_changed(record_path))
        files = (folder / name for name in checksums if name in present and name != layout.RECORD)
        entry = StoredEntry(folder.name, record, record_path, tuple(files))
        if 1 not in known:  # Someone put it here by hand, perhaps into the wrong folder.
            number = self._describe_entry(entry).number
            first = self._describe_entry(self.entries[0]).number if self.entries else number
            if number != first or layout.contract_key(number) != self.key:
                raise VertragsgenError(messages.report_misplaced(folder, number))
        self.entries.append(entry)
        self.unjournaled += unjournaled

    def _describe_entry(self, entry: StoredEntry) -> IndexFacts:
        if entry.name not in self._facts:
            facts = describe_record(self._describe, entry.record, entry.record_path)
            self._facts[entry.name] = facts
        return self._facts[entry.name]


def describe_record(describe: Describe, record: bytes, path: Path | None = None) -> IndexFacts:
    """Call `describe`, and turn its failure into one finding."""
    try:
        return describe(record)
    except VertragsgenError as error:
        reason = " ".join(finding.message for finding in error.findings[:3])
        raise VertragsgenError(messages.report_bad_record(path, reason)) from None
    except (ValueError, LookupError, TypeError, RecursionError):
        raise VertragsgenError(messages.report_bad_record(path)) from None


def _looks_like_entry(folder: Path) -> bool:
    """Tell an entry from a clerk's own folder with a name like "2031-briefe"."""
    return any((folder / name).exists() for name in (layout.RECORD, layout.make_checksum_name(1)))


def _parse_checksums(content: bytes) -> dict[str, str]:
    """Parse the format of sha256sum. Return nothing if any line is damaged."""
    lines = [_CHECKSUM_LINE.fullmatch(s) for s in content.decode(errors="replace").splitlines()]
    return {line[2]: line[1] for line in lines if line} if all(lines) else {}


def _read_file(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise VertragsgenError(_report_read_error(path, error)) from None


def _check_file(path: Path, expected: str) -> Finding | None:
    try:
        with path.open("rb") as file:
            digest = file_digest(file, "sha256").hexdigest()
    except OSError as error:
        return _report_read_error(path, error)
    return None if digest == expected else messages.report_changed(path)


def _report_read_error(path: Path, error: OSError) -> Finding:
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return messages.report_missing(path)
    return messages.report_unreadable(path, error.strerror)
