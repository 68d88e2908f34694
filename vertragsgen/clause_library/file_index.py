"""Finds the files of clauses and contract types. A project's own override the built-in ones."""

import os
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from msgspec import Struct

from vertragsgen import shipped
from vertragsgen.file_system import is_hidden
from vertragsgen.findings import Finding, raise_on_errors
from vertragsgen.german.text import clean_text

CONTRACT_TYPES = "vertraege"
_TYPE_SUFFIXES = (".yaml", ".yml")
_TEXT_SUFFIXES = ("", ".txt", ".markdown", ".rtf", ".doc", ".docx", ".odt")


class FileIndex(Struct, frozen=True):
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
def get_built_in() -> FileIndex:
    return scan_folder(shipped.CLAUSES)


def scan_folder(folder: Path, within: Path | None = None) -> FileIndex:
    """Index the files below `folder`. Refuse links that lead out of `within`.

    A file that was plainly meant to be read is refused rather than skipped: the contract would
    be printed with the built-in wording, and nobody would notice.
    """
    file_index, findings = FileIndex({}, {}), list[Finding]()
    other_texts: dict[Path, str] = {}
    for path in _walk_files(folder, within, findings):
        # Windows takes no notice of case, and macOS decomposes umlauts.
        name, suffix = os.path.splitext(clean_text(path.name).lower())  # noqa: PTH122
        if name in ("readme", "liesmich"):
            continue
        if suffix == ".md" or (suffix in _TYPE_SUFFIXES and path.parent == folder / CONTRACT_TYPES):
            paths = file_index.clauses if suffix == ".md" else file_index.contract_types
            if name in paths:
                text = f"Den Namen „{name}“ trägt schon {paths[name]}."
                mend = "Benennen Sie eine der beiden Dateien um."
                findings.append(Finding("klausel-doppelt", text, mend, file=str(path)))
            paths[name] = path
        elif suffix in _TYPE_SUFFIXES:
            mend = f"Legen Sie eine Vertragsart in den Ordner {folder / CONTRACT_TYPES}."
            findings.append(_unread_file(path, mend))
        elif suffix == ".txt" and name.endswith((".md", *_TYPE_SUFFIXES)):
            findings.append(_unread_file(path, "Entfernen Sie die Endung „.txt“."))
        elif suffix in _TEXT_SUFFIXES and within:
            other_texts[path] = name
    raise_on_errors([*findings, *_check_override_formats(other_texts, file_index)])
    return file_index


def _check_override_formats(other_texts: dict[Path, str], own: FileIndex) -> Iterator[Finding]:
    """Report files with a built-in name in the wrong format, unless the right file exists too."""
    for path, name in other_texts.items():
        if name in get_built_in().clauses and name not in own.clauses:
            yield _unread_file(path, f"Speichern Sie es als reinen Text unter „{name}.md“.")
        elif name in get_built_in().contract_types and name not in own.contract_types:
            place = f"{CONTRACT_TYPES}/{name}.yaml"
            yield _unread_file(path, f"Speichern Sie es als reinen Text unter „{place}“.")


def _walk_files(path: Path, within: Path | None, findings: list[Finding]) -> Iterator[Path]:
    stack, visited = [path], set[str]()
    while stack:
        path = stack.pop()
        # Unlike `resolve`, `realpath` accepts a link that points to itself.
        if within and not Path(os.path.realpath(path)).is_relative_to(within.resolve()):
            text = "Das ist eine Verknüpfung, die aus dem Projekt hinausführt."
            mend = "Kopieren Sie ihr Ziel in das Projekt."
            findings.append(Finding("pfad-gesperrt", text, mend, file=str(path)))
        elif not os.path.isdir(path):  # noqa: PTH112
            yield path
        elif (real := os.path.realpath(path)) not in visited:
            visited.add(real)
            try:
                names = sorted(os.listdir(path), reverse=True)  # noqa: PTH208
            except OSError:
                findings.append(_unread_file(path, "Prüfen Sie die Leserechte."))
            else:
                stack += (path / name for name in names if not is_hidden(name))


def _unread_file(path: Path, mend: str) -> Finding:
    return Finding("datei", "Das würde so nicht gelesen.", mend, file=str(path))
