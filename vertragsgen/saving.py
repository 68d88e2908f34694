"""Safe file names, and writing a set of files so that none is ever half there."""

import os
import re
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from errno import EACCES, EDQUOT, EEXIST, EFBIG, EISDIR, ENOSPC, ENOTDIR, EPERM, EROFS
from pathlib import Path

from vertragsgen.findings import Finding, VertragsgenError

PARTIAL_SUFFIX = ".teil"
_LONGEST_STEM_BYTES = 120
_DEVICE_NAME = re.compile(r"(CON|PRN|AUX|NUL|COM\d|LPT\d)(\.|$)", re.IGNORECASE)
_CAUSES = (
    ((ENOSPC, EDQUOT), "Der Datenträger ist voll.", "Schaffen Sie Platz."),
    ((EFBIG,), "Die Datei ist größer, als das System erlaubt.", "Wählen Sie einen anderen Ordner."),
    (
        (EACCES, EPERM, EROFS),
        "Das Schreiben ist nicht erlaubt.",
        "Prüfen Sie die Rechte, und schließen Sie die Datei in anderen Programmen.",
    ),
    (
        (EEXIST, EISDIR, ENOTDIR),
        "Hier steht eine Datei, wo ein Ordner sein müsste, oder umgekehrt.",
        "Wählen Sie einen anderen Ausgabeordner.",
    ),
)


def safe_name(text: str) -> str:
    """A file name that stays in its folder, on any system: `2027/001` gives `2027_001`."""
    name = re.sub(r"[^\w.-]", "_", text).encode()[:_LONGEST_STEM_BYTES].decode(errors="ignore")
    name = re.sub(r"^[.-]+|\.{2,}|\.$", "_", name) or "_"
    return f"_{name}" if _DEVICE_NAME.match(name) else name


def save_files(folder: Path, files: Mapping[str, bytes], force: bool = False) -> list[Path]:
    """Writes all or nothing. Without `force`, a file with other content is not replaced."""
    with writing_to(folder):
        there = [name for name in files if os.path.lexists(folder / name)]
        same = {name for name in there if _holds(folder / name, files[name])}
        changed = {name: data for name, data in files.items() if name not in same}
        taken = [folder / name for name in there if name in changed]
        if taken and not force:
            raise _in_the_way(taken)
        if blocked := next((path for path in taken if path.is_dir()), None):
            raise IsADirectoryError(EISDIR, "", str(blocked))
        for parent in {(folder / name).parent for name in changed}:
            parent.mkdir(parents=True, exist_ok=True)
        earlier = {path: path.read_bytes() for path in taken if path.is_file()}
        with _staged(folder, changed, sync=True) as partial, ExitStack() as undo:
            for name, data in changed.items():
                path = folder / name
                if force:
                    partial[name].replace(path)
                elif not _claim(partial[name], path, data):
                    continue
                undo.callback(_restore, path, earlier.get(path))
            undo.pop_all()
    return [folder / name for name in files]


def left_behind(folder: Path, files: Mapping[str, bytes]) -> list[Finding]:
    """Warns of a document whose record `files` would replace without replacing the document."""
    text = "Diese Datei gehört zur früheren Fassung und passt nicht mehr zur Vertragsakte."
    mend = "Löschen Sie sie, oder erstellen Sie beide Formate."
    with writing_to(folder):
        records = (folder / name for name in files if name.endswith(".json"))
        replaced = [p for p in records if p.is_file() and not _holds(p, files[p.name])]
        documents = (p.with_suffix(suffix) for p in replaced for suffix in (".docx", ".pdf"))
        return [
            Finding("datei-veraltet", text, mend, "warnung", file=str(path))
            for path in documents
            if path.name not in files and path.is_file()
        ]


def replace_files(folder: Path, files: Mapping[str, bytes], sync: bool = True) -> None:
    """Every file is written in full under a passing name before the first takes its own."""
    with _staged(folder, files, sync) as partial:
        for name in files:
            partial[name].replace(folder / name)
            del partial[name]


@contextmanager
def _staged(folder: Path, files: Mapping[str, bytes], sync: bool) -> Iterator[dict[str, Path]]:
    """The files under passing names. Those that are still listed in the end are removed."""
    token = os.urandom(6).hex()
    partial = {
        name: (folder / name).with_name(f".{Path(name).name}.{token}{PARTIAL_SUFFIX}")
        for name in files
    }
    try:
        for name, data in files.items():
            with partial[name].open("xb") as file:
                file.write(data)
                if sync:
                    file.flush()
                    os.fsync(file.fileno())
        yield partial
    finally:
        for path in partial.values():
            with suppress(OSError):
                path.unlink()


def _claim(partial: Path, path: Path, data: bytes) -> bool:
    """Of two who save at once only one gets the name. False if the other saved the same."""
    try:
        os.link(partial, path)
    except OSError:
        if _holds(path, data):
            return False
        if os.path.lexists(path):
            raise _in_the_way([path]) from None
        partial.replace(path)  # Not every file system has links.
    return True


def _restore(path: Path, earlier: bytes | None) -> None:
    """A later file of the set was refused, as Windows does with one that is open."""
    with suppress(OSError):
        if earlier is None:
            path.unlink()
        else:
            replace_files(path.parent, {path.name: earlier})


def _in_the_way(paths: list[Path]) -> VertragsgenError:
    text = "Die Datei gibt es schon, mit anderem Inhalt."
    mend = "Prüfen Sie die Vertragsnummer; --force (force=True) überschreibt die Datei."
    return VertragsgenError(Finding("datei-vorhanden", text, mend, file=str(p)) for p in paths)


@contextmanager
def writing_to(folder: Path) -> Iterator[None]:
    """Turns what the system refuses into a finding."""
    try:
        yield
    except OSError as error:
        otherwise = (f"Das Schreiben ist gescheitert: {error.strerror}.", "Prüfen Sie den Ordner.")
        text, mend = next((cause[1:] for cause in _CAUSES if error.errno in cause[0]), otherwise)
        place = str(error.filename2 or error.filename or folder)
        file = str(folder) if place.endswith(PARTIAL_SUFFIX) else place
        raise VertragsgenError(Finding("schreiben", text, mend, file=file)) from None


def _holds(path: Path, data: bytes) -> bool:
    return path.is_file() and path.stat().st_size == len(data) and path.read_bytes() == data
