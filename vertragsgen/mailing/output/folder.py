"""The output folder during a run. A run never deletes a file that no run wrote."""

import os
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from itertools import count
from pathlib import Path

from msgspec.structs import replace

from vertragsgen.engine.documents.replacing import OUTDATED, has_other_prices, keep_outdated
from vertragsgen.file_system import check_replaceable, list_visible, retry_while_busy
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.german.names import names_overlap
from vertragsgen.locks import hold_lock
from vertragsgen.mailing.plan import EMAILS, LETTERS, PRINT_FILES, digest
from vertragsgen.mailing.storage.ledger import Ledger, LedgerEntry
from vertragsgen.saving import PARTIAL_SUFFIX, replace_files

STATE = ".vertragsgen"
REPORT, POSTAGE = "bericht.csv", f"{PRINT_FILES}/porto.csv"
EDITED_RULE = "datei-geaendert"
# What a power cut leaves of a file that was just written.
_EMPTY_DIGEST = digest(b"")


class OutputFolder:
    def __init__(self, path: Path, ledger: Ledger, force: bool) -> None:
        self.path, self.ledger, self.force = path, ledger, force
        self.settled: set[str] = set()
        """The keys of the entries that this run has written or found to be up to date."""
        self.deleted: list[str] = []
        self.moved_aside: list[str] = []
        self.displaced: list[LedgerEntry] = []
        """Earlier entries whose numbers have passed to other customers."""
        self.repriced: list[str] = []
        """The records that were replaced by one with other prices, and kept."""
        self._summaries = {entry.key for entry in ledger.entries() if not entry.series}

    def read_digest(self, name: str) -> str | None:
        """Return the digest of a file, or None if the file does not exist."""
        try:
            return digest((self.path / name).read_bytes())
        except FileNotFoundError:
            return None

    def changes(self, entry: LedgerEntry) -> tuple[list[str], list[str]]:
        """Return the files of `entry` that need writing, and those that someone has edited."""
        due: list[str] = []
        edited: list[str] = []
        for name, expected in entry.files.items():
            if (found := self.read_digest(name)) != expected:
                (due if self._may_replace(found, entry) else edited).append(name)
        return due, edited

    def store(
        self, entry: LedgerEntry, files: Mapping[str, bytes]
    ) -> tuple[LedgerEntry, list[str]]:
        """Write all of a row's files or none. Return the stored entry and the edited files."""
        earlier = self.ledger.get(entry.key)
        if earlier and earlier.number != entry.number:
            self._refuse_other_number(earlier)
        found = {name: self.read_digest(name) for name in files}
        due = [name for name in files if found[name] != entry.files[name]]
        edited = [name for name in due if not self._may_replace(found[name], earlier)]
        known = earlier.files if earlier else {}
        if conflicts := [name for name in edited if known.get(name) != entry.files[name]]:
            raise VertragsgenError(_conflict_finding(name, name in known) for name in conflicts)
        due = [name for name in due if name not in edited]
        is_outdated = earlier is not None and earlier.inputs != entry.inputs
        dropped = (name for name in known if is_outdated and name not in files)
        check_replaceable(self.path / name for name in (*due, *dropped))
        if due and not (earlier and earlier.inputs == entry.inputs):
            self._discard_summaries()
        if earlier:
            self._move_displaced_files(earlier, entry)
        self._keep_replaced_records({**dict.fromkeys(known), **files}, due)
        if earlier:
            entry = self._merge_earlier_files(entry, earlier)
            kept = (name for name in entry.files if name not in files)
            edited += (name for name in kept if self.read_digest(name) != entry.files[name])
        replaced = tuple(content for name in due if (content := found[name]))
        self._write(replace(entry, replaced=replaced), {name: files[name] for name in due})
        return entry, edited

    def _keep_replaced_records(self, files: Mapping[str, bytes | None], due: list[str]) -> None:
        """Keep each record that is about to go, or to be replaced by one with other prices."""
        for name in (name for name in files if name in due or files[name] is None):
            if name.endswith(".json") and has_other_prices(self.path / name, files[name]):
                keep_outdated(self.path / name)
                self.repriced.append(name)

    def _move_displaced_files(self, earlier: LedgerEntry, entry: LedgerEntry) -> None:
        """Move another customer's documents aside: they may be sent, and cannot be rebuilt."""
        old, new = earlier.addressee.name, entry.addressee.name
        if not (old and new) or old == new or names_overlap(old, new):
            return
        outdated = (name for name, value in earlier.files.items() if entry.files.get(name) != value)
        if documents := [name for name in outdated if "/" not in name and self.read_digest(name)]:
            for name in documents:
                self._move_aside(name)
            self.displaced.append(earlier)

    def _merge_earlier_files(self, entry: LedgerEntry, earlier: LedgerEntry) -> LedgerEntry:
        """Keep earlier files that this run does not ask for, if they would come out the same."""
        others = {name: value for name, value in earlier.files.items() if name not in entry.files}
        if earlier.inputs != entry.inputs:
            for name in others:
                self._discard_summaries()
                self.discard(name, earlier)
            return entry
        for name, value in others.items():
            # Such as the old content, where a run was cut off between the files of a row.
            if (found := self.read_digest(name)) != value and self._may_replace(found, earlier):
                self.discard(name, earlier)
        left = {name: value for name, value in others.items() if self.read_digest(name)}
        parts = {*entry.parts, *(earlier.parts if left == others else ())}
        findings = (*entry.findings, *(earlier.findings if parts - {*entry.parts} else ()))
        return replace(
            entry,
            files=entry.files | left,
            parts=tuple(sorted(parts)),
            pieces=entry.pieces or earlier.pieces,
            findings=tuple(dict.fromkeys(findings)),
        )

    def _refuse_other_number(self, earlier: LedgerEntry) -> None:
        if not self.force and any(map(self.read_digest, earlier.files)):
            text = f"Im Ordner liegt „{earlier.number}“ unter demselben Dateinamen."
            mend = "Ändern Sie die Nummer oder den Ausgabeordner; --force ersetzt die Dateien."
            raise VertragsgenError(Finding("nummer-doppelt", text, mend, field="vertragsnummer"))

    def _may_replace(self, content: str | None, entry: LedgerEntry | None) -> bool:
        return self.force or _is_safe_to_delete(content, entry)

    def _write(self, entry: LedgerEntry, files: Mapping[str, bytes]) -> None:
        self.ledger.put(entry.key, entry)
        for subfolder in {name.partition("/")[0] for name in files if "/" in name}:
            (self.path / subfolder).mkdir(exist_ok=True)
        replace_files(self.path, files, sync=False)

    def is_summary_current(self, name: str, inputs: str) -> bool:
        """Tell whether a file of the whole run (report, postage or print file) is up to date."""
        entry = self.ledger.get(name)
        if entry is None or entry.inputs != inputs:
            return False
        return self.read_digest(name) == entry.files[name]

    def store_summary(self, name: str, data: bytes, inputs: str = "") -> None:
        value = digest(data)
        is_there = self.read_digest(name) == value
        if not is_there:
            self.discard(name, self.ledger.get(name))
        self._write(LedgerEntry(name, inputs, {name: value}), {} if is_there else {name: data})

    def check_summaries_closed(self) -> None:
        """Raise if Windows could not discard one of the files of the whole run."""
        names = (REPORT, *self.list_files(PRINT_FILES, ".pdf", ".csv"))
        check_replaceable(self.path / name for name in names)

    def _discard_summaries(self) -> None:
        """Discard the files of the whole run first, so that an aborted run leaves no stale ones."""
        if self._summaries:
            self.check_summaries_closed()
        while self._summaries:
            name = max(self._summaries)
            self.discard(name, self.ledger.get(name))
            self._summaries.remove(name)

    def discard(self, name: str, entry: LedgerEntry | None) -> None:
        """Delete an outdated file if it is as `entry` wrote it; otherwise move it aside."""
        path, found = self.path / name, self.read_digest(name)
        if found and _is_safe_to_delete(found, entry):
            retry_while_busy(path.unlink)
            self.deleted.append(name)
        elif found:
            self._move_aside(name)
            self.moved_aside.append(name)
        if entry and not entry.series:
            self.ledger.remove(entry.key)

    def _move_aside(self, name: str) -> None:
        path, aside = self.path / name, self.path / OUTDATED
        aside.mkdir(exist_ok=True)
        places = (aside / f"{path.stem}{f'-{n}' * (n > 1)}{path.suffix}" for n in count(1))
        free = next(place for place in places if not os.path.lexists(place))
        retry_while_busy(lambda: path.rename(free))

    def list_files(self, subfolder: str, *suffixes: str) -> list[str]:
        paths = (path for path in list_visible(self.path / subfolder) if path.suffix in suffixes)
        return sorted(f"{subfolder}/{path.name}" for path in paths if path.is_file())


@contextmanager
def open_output_folder(path: Path, force: bool) -> Iterator[OutputFolder]:
    """Lock the folder, open its ledger, and delete the half-written files of an aborted run."""
    (path / STATE).mkdir(parents=True, exist_ok=True)
    text = "In diesen Ordner schreibt gerade ein anderer Lauf."
    mend = "Warten Sie, bis er fertig ist, oder wählen Sie mit --out einen anderen Ordner."
    busy = Finding("ordner-belegt", text, mend, file=str(path))
    with (
        hold_lock(path / STATE / "sperre", busy),
        closing(Ledger(path / STATE / "stand.jsonl")) as ledger,
    ):
        for subfolder in ("", LETTERS, EMAILS, PRINT_FILES):
            for partial in (path / subfolder).glob(f".*{PARTIAL_SUFFIX}"):
                with suppress(OSError):
                    partial.unlink()
        folder = OutputFolder(path, ledger, force)
        folder.check_summaries_closed()
        yield folder
        ledger.compact(folder.settled)


def _is_safe_to_delete(content: str | None, entry: LedgerEntry | None) -> bool:
    return content in (None, _EMPTY_DIGEST) or bool(entry and entry.has_written(content))


def _conflict_finding(name: str, is_known: bool) -> Finding:
    mend = "Legen Sie die Datei woanders ab; --force überschreibt sie."
    if is_known:
        text = f"„{name}“ wurde von Hand geändert, und die Zeile ergibt jetzt einen anderen Inhalt."
        return Finding(EDITED_RULE, text, mend)
    return Finding("datei-vorhanden", f"„{name}“ gibt es schon, mit anderem Inhalt.", mend)
