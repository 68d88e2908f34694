"""The output folder during a run. Nothing in it is lost that a run did not write itself."""

import os
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from itertools import count
from pathlib import Path

from msgspec.structs import replace

from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.mailing.numbering.identity import share_a_name
from vertragsgen.mailing.plan import EMAILS, LETTERS, PRINT_FILES, digest
from vertragsgen.mailing.storage.ledger import Ledger, LedgerEntry
from vertragsgen.mailing.storage.locks import locked
from vertragsgen.saving import PARTIAL_SUFFIX, replace_files

STATE, SET_ASIDE = ".vertragsgen", "veraltet"
REPORT, POSTAGE = "bericht.csv", f"{PRINT_FILES}/porto.csv"
EDITED = "datei-geaendert"
# What a power cut leaves of a file that was just written.
_EMPTY = digest(b"")


class OutputFolder:
    def __init__(self, path: Path, ledger: Ledger, force: bool) -> None:
        self.path, self.ledger, self.force = path, ledger, force
        self.settled: set[str] = set()
        """The entries that this run has written or found to be up to date."""
        self.withdrawn: list[str] = []
        self.set_aside: list[str] = []
        self.displaced: list[LedgerEntry] = []
        """Earlier entries whose numbers have passed to other customers."""
        self._summaries = {entry.key for entry in ledger.entries() if not entry.series}

    def content(self, name: str) -> str | None:
        """The digest of a file; None if there is none."""
        try:
            return digest((self.path / name).read_bytes())
        except FileNotFoundError:
            return None

    def changes(self, entry: LedgerEntry) -> tuple[list[str], list[str]]:
        """The files of `entry` that are still to be written, and those that someone has edited."""
        due: list[str] = []
        edited: list[str] = []
        for name, expected in entry.files.items():
            if (found := self.content(name)) != expected:
                (due if self._may_replace(found, entry) else edited).append(name)
        return due, edited

    def store(
        self, entry: LedgerEntry, files: Mapping[str, bytes]
    ) -> tuple[LedgerEntry, list[str]]:
        """Writes all of a row's files or none. Gives the entry as stored, and its edited files."""
        earlier = self.ledger.get(entry.key)
        if earlier and earlier.number != entry.number:
            self._refuse_other_number(earlier)
        found = {name: self.content(name) for name in files}
        due = [name for name in files if found[name] != entry.files[name]]
        edited = [name for name in due if not self._may_replace(found[name], earlier)]
        known = earlier.files if earlier else {}
        if taken := [name for name in edited if known.get(name) != entry.files[name]]:
            raise VertragsgenError(_taken(name, name in known) for name in taken)
        due = [name for name in due if name not in edited]
        if due and not (earlier and earlier.inputs == entry.inputs):
            self.withdraw_summaries()
        if earlier:
            self._make_way(earlier, entry)
            entry = self._with_earlier_files(entry, earlier)
            kept = (name for name in entry.files if name not in files)
            edited += (name for name in kept if self.content(name) != entry.files[name])
        replaced = tuple(content for name in due if (content := found[name]))
        self._write(replace(entry, replaced=replaced), {name: files[name] for name in due})
        return entry, edited

    def _make_way(self, earlier: LedgerEntry, entry: LedgerEntry) -> None:
        """Another customer's documents may have been sent, and the list cannot make them again."""
        old, new = earlier.addressee.name, entry.addressee.name
        if not (old and new) or old == new or share_a_name(old, new):
            return
        outdated = (name for name, made in earlier.files.items() if entry.files.get(name) != made)
        if documents := [name for name in outdated if "/" not in name and self.content(name)]:
            for name in documents:
                self._move_aside(name)
            self.displaced.append(earlier)

    def _with_earlier_files(self, entry: LedgerEntry, earlier: LedgerEntry) -> LedgerEntry:
        """A file that this run does not ask for stays only if it would come out the same."""
        others = {name: made for name, made in earlier.files.items() if name not in entry.files}
        if earlier.inputs != entry.inputs:
            for name in others:
                self.withdraw_summaries()
                self.withdraw(name, earlier)
            return entry
        for name, made in others.items():
            # Such as the old content, where a run was cut off between the files of a row.
            if (found := self.content(name)) != made and self._may_replace(found, earlier):
                self.withdraw(name, earlier)
        left = {name: made for name, made in others.items() if self.content(name)}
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
        if not self.force and any(map(self.content, earlier.files)):
            text = f"Im Ordner liegt „{earlier.number}“ unter demselben Dateinamen."
            mend = "Ändern Sie die Nummer oder den Ausgabeordner; --force ersetzt die Dateien."
            raise VertragsgenError(Finding("nummer-doppelt", text, mend, field="vertragsnummer"))

    def _may_replace(self, content: str | None, entry: LedgerEntry | None) -> bool:
        return self.force or _is_expendable(content, entry)

    def _write(self, entry: LedgerEntry, files: Mapping[str, bytes]) -> None:
        self.ledger.put(entry.key, entry)
        for inner in {name.partition("/")[0] for name in files if "/" in name}:
            (self.path / inner).mkdir(exist_ok=True)
        replace_files(self.path, files, sync=False)

    def has_summary(self, name: str, inputs: str) -> bool:
        """A summary is a file of the whole run: the report, the postage or a print file."""
        entry = self.ledger.get(name)
        return bool(entry and entry.inputs == inputs and self.content(name) == entry.files[name])

    def store_summary(self, name: str, data: bytes, inputs: str = "") -> None:
        made = digest(data)
        is_there = self.content(name) == made
        if not is_there:
            self.withdraw(name, self.ledger.get(name))
        self._write(LedgerEntry(name, inputs, {name: made}), {} if is_there else {name: data})

    def withdraw_summaries(self) -> None:
        """Before the first document changes, so that a run that is cut off leaves none behind."""
        while self._summaries:
            name = max(self._summaries)
            self.withdraw(name, self.ledger.get(name))
            self._summaries.remove(name)

    def withdraw(self, name: str, entry: LedgerEntry | None) -> None:
        """Deletes an outdated file if it is as `entry` wrote it, and else sets it aside."""
        path, found = self.path / name, self.content(name)
        if found and _is_expendable(found, entry):
            path.unlink()
            self.withdrawn.append(name)
        elif found:
            self._move_aside(name)
            self.set_aside.append(name)
        if entry and not entry.series:
            self.ledger.forget(entry.key)

    def _move_aside(self, name: str) -> None:
        path, aside = self.path / name, self.path / SET_ASIDE
        aside.mkdir(exist_ok=True)
        places = (aside / f"{path.stem}{f'-{n}' * (n > 1)}{path.suffix}" for n in count(1))
        path.rename(next(place for place in places if not os.path.lexists(place)))

    def names_in(self, inner: str, *suffixes: str) -> list[str]:
        paths = (self.path / inner).glob("*")
        return sorted(f"{inner}/{p.name}" for p in paths if p.suffix in suffixes and p.is_file())


@contextmanager
def opened(path: Path, force: bool) -> Iterator[OutputFolder]:
    (path / STATE).mkdir(parents=True, exist_ok=True)
    text = "In diesen Ordner schreibt gerade ein anderer Lauf."
    mend = "Warten Sie, bis er fertig ist, oder wählen Sie mit --out einen anderen Ordner."
    busy = Finding("ordner-belegt", text, mend, file=str(path))
    with (
        locked(path / STATE / "sperre", busy),
        closing(Ledger(path / STATE / "stand.jsonl")) as ledger,
    ):
        for inner in ("", LETTERS, EMAILS, PRINT_FILES):
            for partial in (path / inner).glob(f".*{PARTIAL_SUFFIX}"):
                with suppress(OSError):
                    partial.unlink()
        folder = OutputFolder(path, ledger, force)
        yield folder
        ledger.compact(folder.settled)


def _is_expendable(content: str | None, entry: LedgerEntry | None) -> bool:
    return content in (None, _EMPTY) or bool(entry and entry.wrote(content))


def _taken(name: str, is_known: bool) -> Finding:
    mend = "Legen Sie die Datei woanders ab; --force überschreibt sie."
    if is_known:
        text = f"„{name}“ wurde von Hand geändert, und die Zeile ergibt jetzt einen anderen Inhalt."
        return Finding(EDITED, text, mend)
    return Finding("datei-vorhanden", f"„{name}“ gibt es schon, mit anderem Inhalt.", mend)
