"""Keeps a record that a run would replace by one with other prices: it may have been signed."""

from collections.abc import Mapping
from contextlib import suppress
from itertools import count
from pathlib import Path

from vertragsgen.engine.orders.record import (
    encode_canonically,
    get_agreed_prices,
    parse_record,
    read_record_bytes,
)
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.saving import catch_write_errors, find_stale_documents, save_files

OUTDATED = "veraltet"
_SUFFIXES = (".json", ".pdf", ".docx", ".html")


def has_other_prices(path: Path, replacement: bytes | None) -> bool:
    """Tell whether a saved record has prices that its replacement, if any, does not have.

    If the file is gone, the PDF of the same name may still carry the record.
    """
    saved = next((each for each in (path, path.with_suffix(".pdf")) if each.is_file()), None)
    with suppress(VertragsgenError):
        if saved and (data := read_record_bytes(saved)) != replacement:
            old = parse_record(data, str(saved))
            new = get_agreed_prices(parse_record(replacement or b"{}", ""))
            is_other = encode_canonically(get_agreed_prices(old)) != encode_canonically(new)
            return "klauseln" in old.data and "tarif" in old.data and is_other
        return False
    # A damaged record may still be mended.
    return saved == path and b'"auftrag"' in path.read_bytes()


def keep_outdated(record: Path) -> None:
    """Copy a record and its documents to `veraltet/`, under one name that is still free."""
    paths = (record.with_suffix(suffix) for suffix in _SUFFIXES)
    files = {path.suffix: path.read_bytes() for path in paths if path.is_file()}
    aside = record.parent / OUTDATED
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


def warn_of_earlier_version(record: Path) -> list[Finding]:
    """Warn if a record has replaced another, as the one that was signed may be the earlier."""
    kept = (record.parent / OUTDATED / f"{record.stem}{suffix}" for suffix in (".json", ".pdf"))
    if not any(path.is_file() for path in kept):
        return []
    text = f"Von dieser Akte liegt in „{OUTDATED}“ eine frühere Fassung."
    mend = "Prüfen Sie, welche unterschrieben wurde; nur sie gehört ins Archiv."
    return [Finding("akte-ersetzt", text, mend, "warnung", file=str(record))]


def save_document(
    folder: Path, files: Mapping[str, bytes], force: bool
) -> tuple[list[Path], list[Finding]]:
    """Save a document's files, all or none. Return their paths, and warnings on earlier ones."""
    findings = find_stale_documents(folder, files)
    with catch_write_errors(folder):
        for name in (name for name in files if force and name.endswith(".json")):
            if has_other_prices(folder / name, files[name]):
                keep_outdated(folder / name)
                findings.append(warn_of_replaced(name, folder))
    return save_files(folder, files, force), findings
