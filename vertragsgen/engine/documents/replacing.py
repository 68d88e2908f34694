"""Keeps a record that a run would replace by one with other prices: it may have been signed."""

from collections.abc import Mapping
from contextlib import suppress
from itertools import count
from pathlib import Path

import msgspec

from vertragsgen.findings import Finding
from vertragsgen.saving import catch_write_errors, find_stale_documents, save_files

OUTDATED = "veraltet"
_SUFFIXES = (".json", ".pdf", ".docx", ".html")


class _Prices(msgspec.Struct):
    """The parts of a record that tell its prices."""

    klauseln: dict[str, object]
    tarif: object = None
    preise: dict[str, object] = {}

    @property
    def compared(self) -> object:
        return self.tarif, [self.preise.get(name) for name in ("jahreskosten", "einmalkosten")]


def has_other_prices(path: Path, replacement: bytes | None) -> bool:
    """Tell whether a file is a record with prices that its replacement, if any, does not have."""
    with suppress(OSError, msgspec.DecodeError):
        old = msgspec.json.decode(path.read_bytes(), type=_Prices)
        new = msgspec.json.decode(replacement, type=_Prices).compared if replacement else None
        return bool(old.tarif) and old.compared != new
    return False


def keep_outdated(record: Path) -> None:
    """Copy a record and its documents to `veraltet/`, under one name that is still free."""
    paths = (record.with_suffix(suffix) for suffix in _SUFFIXES)
    files, aside = (
        {p.suffix: p.read_bytes() for p in paths if p.is_file()},
        record.parent / OUTDATED,
    )
    for stem in (f"{record.stem}{f'-{n}' * (n > 1)}" for n in count(1)):
        there = (aside / f"{stem}{suffix}" for suffix in _SUFFIXES)
        # After a run that was cut off, the same files may be there already.
        if all(p.read_bytes() == files.get(p.suffix) for p in there if p.exists()):
            save_files(aside, {f"{stem}{suffix}": data for suffix, data in files.items()})
            return


def warn_of_replaced(names: str, folder: Path) -> Finding:
    text = f"Die frühere Fassung hatte andere Preise: {names}. Sie liegt jetzt in „{OUTDATED}“."
    mend = "Wurde sie unterschrieben, gilt sie; legen Sie sie mit „vertragsgen archive add“ ab."
    return Finding("akte-ersetzt", text, mend, "warnung", file=str(folder))


def save_document(
    folder: Path, files: Mapping[str, bytes], force: bool
) -> tuple[list[Path], list[Finding]]:
    """Save a document's files, all or none. Return their paths, and warnings on earlier ones."""
    findings = find_stale_documents(folder, files)
    for name in (name for name in files if force and name.endswith(".json")):
        if has_other_prices(folder / name, files[name]):
            with catch_write_errors(folder):
                keep_outdated(folder / name)
            findings.append(warn_of_replaced(name, folder))
    return save_files(folder, files, force), findings
