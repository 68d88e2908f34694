"""Copies of built-in files in a project: making them, and noticing when the original moves on."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from vertragsgen.clause_library.clause import hash_clause_text
from vertragsgen.clause_library.file_index import (
    CONTRACT_TYPES,
    FileIndex,
    get_built_in,
    scan_folder,
)
from vertragsgen.engine.project.loading import CLAUSES
from vertragsgen.findings import Finding, VertragsgenError, closest_match, raise_on_errors, suggest
from vertragsgen.inputs.files import read_text
from vertragsgen.saving import save_files

_WHERE_NAMES_ARE = "„vertragsgen options“ nennt die Klauseln einer Vertragsart."
_ORIGIN = re.compile(r"""^kopie_von:\s*["']?(\w+)""", re.MULTILINE)


def save_copies(
    folder: Path,
    files: Mapping[str, bytes],
    force: bool = False,
    mend: str = "Mit --force wird sie ersetzt; Ihre Änderungen darin gehen dann verloren.",
) -> list[Path]:
    """Save files as `save_files` does, with a mend that does not speak of contracts."""
    try:
        return save_files(folder, files, force)
    except VertragsgenError as error:
        raise VertragsgenError(
            replace(f, mend=mend) if f.rule == "datei-vorhanden" else f for f in error.findings
        ) from None


def copy_into(root: Path, names: Iterable[str], force: bool) -> list[Path]:
    """Copy built-in clauses and contract types, each marked with the digest of its original."""
    originals, own = get_built_in(), scan_folder(root / CLAUSES, within=root)
    files, findings = {}, []
    for name in (re.sub(r"\.(md|ya?ml)$", "", given.lower()) for given in names):
        if name in originals.contract_types:
            text = read_text(originals.contract_types[name])
            target = own.contract_types.get(name, root / CLAUSES / CONTRACT_TYPES / f"{name}.yaml")
            marked = f"{_origin_line(text)}{text}"
        elif name in originals.clauses:
            text = read_text(originals.clauses[name])
            target = own.clauses.get(name, root / CLAUSES / f"{name}.md")
            rest = text.removeprefix("---\n") if text.startswith("---\n") else f"---\n{text}"
            marked = f"---\n{_origin_line(text)}{rest}"
        else:
            known = [*originals.contract_types, *originals.clauses]
            mend = suggest(name, known) if closest_match(name, known) else _WHERE_NAMES_ARE
            findings.append(Finding("klausel-unbekannt", f"„{name}“ ist nicht eingebaut.", mend))
            continue
        files[str(target.relative_to(root))] = marked.encode()
    raise_on_errors(findings)
    return save_copies(root, files, force)


def outdated_copies(own: FileIndex) -> Iterator[Finding]:
    originals = get_built_in()
    pairs = ((own.clauses, originals.clauses), (own.contract_types, originals.contract_types))
    for copies, sources in pairs:
        for name in sorted(copies.keys() & sources.keys()):
            marked, current = (
                _ORIGIN.search(read_text(copies[name])),
                _short_digest(read_text(sources[name])),
            )
            if marked and marked[1] != current:
                yield Finding(
                    "original-geaendert",
                    "Das eingebaute Original hat sich geändert, seit diese Kopie entstand.",
                    f"Vergleichen Sie sie mit {sources[name]}, übernehmen Sie, was Sie brauchen, "
                    f"und tragen Sie „kopie_von: {current}“ ein.",
                    "warnung",
                    "kopie_von",
                    str(copies[name]),
                    marked.string.count("\n", 0, marked.start()) + 1,
                )


def _origin_line(original: str) -> str:
    return f"kopie_von: {_short_digest(original)}  # Stand des Originals, für „vertragsgen check“\n"


def _short_digest(text: str) -> str:
    return hash_clause_text(text)[:16]
