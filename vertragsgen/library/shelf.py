"""Finds the files of clauses and contract types. A project's own hide the built-in ones."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

from vertragsgen import shipped
from vertragsgen.findings import Finding, refuse_on_errors

CONTRACT_TYPES = "vertraege"


@dataclass(frozen=True)
class Shelf:
    clauses: dict[str, Path]
    contract_types: dict[str, Path]

    def __or__(self, other: "Shelf") -> "Shelf":
        return Shelf(self.clauses | other.clauses, self.contract_types | other.contract_types)


@cache
def built_in() -> Shelf:
    return scan(shipped.CLAUSES)


def scan(folder: Path, within: Path | None = None) -> Shelf:
    """The files below `folder`. None of them may be a link that leads out of `within`."""
    findings: list[Finding] = []
    types = folder / CONTRACT_TYPES
    shelf = Shelf(
        _by_id(sorted(folder.rglob("*.md")), within, findings),
        _by_id(sorted([*types.glob("*.yaml"), *types.glob("*.yml")]), within, findings),
    )
    refuse_on_errors(findings)
    return shelf


def _by_id(paths: list[Path], within: Path | None, findings: list[Finding]) -> dict[str, Path]:
    found: dict[str, Path] = {}
    for path in paths:
        if path.name.startswith((".", "~")) or path.stem.upper() in ("README", "LIESMICH"):
            continue
        if within and not path.resolve().is_relative_to(within.resolve()):
            text = "Die Datei ist eine Verknüpfung, die aus dem Projekt hinausführt."
            mend = "Kopieren Sie die Datei in das Projekt."
            findings.append(Finding("pfad-gesperrt", text, mend, file=str(path)))
        elif path.stem in found:
            text = f"Den Namen „{path.stem}“ trägt schon {found[path.stem]}."
            mend = "Benennen Sie eine der beiden Dateien um."
            findings.append(Finding("klausel-doppelt", text, mend, file=str(path)))
        found[path.stem] = path
    return found
