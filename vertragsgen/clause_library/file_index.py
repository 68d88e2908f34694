"""Finds the files of clauses and contract types. A project's own hide the built-in ones."""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from vertragsgen import shipped
from vertragsgen.findings import Finding, raise_on_errors
from vertragsgen.german.text import clean

CONTRACT_TYPES = "vertraege"
_TYPE_SUFFIXES = (".yaml", ".yml")
_TEXT_SUFFIXES = ("", ".txt", ".markdown", ".rtf", ".doc", ".docx", ".odt")


@dataclass(frozen=True)
class FileIndex:
    clauses: dict[str, Path]
    contract_types: dict[str, Path]

    def __or__(self, other: "FileIndex") -> "FileIndex":
        return FileIndex(self.clauses | other.clauses, self.contract_types | other.contract_types)

    def __sub__(self, other: "FileIndex") -> "FileIndex":
        return FileIndex(
            dict(sorted(self.clauses.items() - other.clauses.items())),
            dict(sorted(self.contract_types.items() - other.contract_types.items())),
        )


@cache
def built_in() -> FileIndex:
    return scan(shipped.CLAUSES)


def scan(folder: Path, within: Path | None = None) -> FileIndex:
    """The files below `folder`. None of them may be a link that leads out of `within`.

    A file that was plainly meant to count is refused rather than passed over: the contract would
    be printed with the built-in wording, and nobody would notice.
    """
    file_index, findings = FileIndex({}, {}), list[Finding]()
    texts: dict[Path, str] = {}
    for path in _files(folder, within, findings):
        # Windows takes no notice of case, and macOS decomposes umlauts.
        name, suffix = os.path.splitext(clean(path.name).lower())  # noqa: PTH122
        if name in ("readme", "liesmich"):
            continue
        if suffix == ".md":
            _add(file_index.clauses, name, path, findings)
        elif suffix in _TYPE_SUFFIXES and path.parent == folder / CONTRACT_TYPES:
            _add(file_index.contract_types, name, path, findings)
        elif suffix in _TYPE_SUFFIXES:
            mend = f"Legen Sie eine Vertragsart in den Ordner {folder / CONTRACT_TYPES}."
            findings.append(_passed_over(path, mend))
        elif suffix == ".txt" and name.endswith((".md", *_TYPE_SUFFIXES)):
            findings.append(_passed_over(path, "Entfernen Sie die Endung „.txt“."))
        elif suffix in _TEXT_SUFFIXES and within:
            texts[path] = name
    raise_on_errors([*findings, *_overrides_in_vain(texts, file_index)])
    return file_index


def _overrides_in_vain(texts: dict[Path, str], own: FileIndex) -> Iterator[Finding]:
    """Texts in another format under a built-in name. Beside the real file they are drafts."""
    for path, name in texts.items():
        if name in built_in().clauses and name not in own.clauses:
            yield _passed_over(path, f"Speichern Sie es als reinen Text unter „{name}.md“.")
        elif name in built_in().contract_types and name not in own.contract_types:
            place = f"{CONTRACT_TYPES}/{name}.yaml"
            yield _passed_over(path, f"Speichern Sie es als reinen Text unter „{place}“.")


def _files(path: Path, within: Path | None, findings: list[Finding]) -> Iterator[Path]:
    waiting, entered = [path], set[str]()
    while waiting:
        path = waiting.pop()
        # Unlike `resolve`, `realpath` takes a link that leads to itself.
        if within and not Path(os.path.realpath(path)).is_relative_to(within.resolve()):
            text = "Das ist eine Verknüpfung, die aus dem Projekt hinausführt."
            mend = "Kopieren Sie ihr Ziel in das Projekt."
            findings.append(Finding("pfad-gesperrt", text, mend, file=str(path)))
        elif not os.path.isdir(path):  # noqa: PTH112
            yield path
        elif (real := os.path.realpath(path)) not in entered:
            entered.add(real)
            try:
                names = sorted(os.listdir(path), reverse=True)  # noqa: PTH208
            except OSError:
                findings.append(_passed_over(path, "Prüfen Sie die Leserechte."))
            else:
                waiting += (path / name for name in names if not name.startswith((".", "~")))


def _add(found: dict[str, Path], name: str, path: Path, findings: list[Finding]) -> None:
    if name in found:
        text = f"Den Namen „{name}“ trägt schon {found[name]}."
        mend = "Benennen Sie eine der beiden Dateien um."
        findings.append(Finding("klausel-doppelt", text, mend, file=str(path)))
    found[name] = path


def _passed_over(path: Path, mend: str) -> Finding:
    return Finding("datei", "Das würde so nicht gelesen.", mend, file=str(path))
