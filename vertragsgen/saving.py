"""Makes safe file names, and writes sets of files so that none is ever half written."""

import os
import re
import sys
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from errno import (
    EACCES,
    EDQUOT,
    EEXIST,
    EFBIG,
    EISDIR,
    ENAMETOOLONG,
    ENOENT,
    ENOSPC,
    ENOTDIR,
    EPERM,
    EROFS,
)
from functools import partial
from pathlib import Path

from vertragsgen.file_system import (
    WINDOWS_IN_USE,
    check_replaceable,
    retry_while_busy,
    shorten_path,
)
from vertragsgen.findings import Finding, VertragsgenError

PARTIAL_SUFFIX = ".teil"
_MAX_STEM_BYTES = 120
_DEVICE_NAME = re.compile(r"(CON|PRN|AUX|NUL|(COM|LPT)[\d¹²³])(\.|$)", re.IGNORECASE)
# Unless long paths are switched on, Windows says of a longer one that it does not exist.
_MAX_WINDOWS_FOLDER_LENGTH = 247
_IN_USE = ("Die Datei ist in einem anderen Programm geöffnet.", "Bitte schließen Sie sie dort.")
_TOO_LONG = (
    "Der Pfad ist länger, als das System erlaubt.",
    "Wählen Sie einen Ordner mit kürzerem Pfad, oder kürzere Namen.",
)
_MESSAGES = (
    ((ENAMETOOLONG,), *_TOO_LONG),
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


def make_safe_name(text: str) -> str:
    """Make a file name that stays in its folder on any system: `2027/001` gives `2027_001`."""
    name = re.sub(r"[^\w.-]", "_", text).encode()[:_MAX_STEM_BYTES].decode(errors="ignore")
    name = re.sub(r"^[.-]+|\.{2,}|\.$", "_", name) or "_"
    return f"_{name}" if _DEVICE_NAME.match(name) else name


def save_files(folder: Path, files: Mapping[str, bytes], force: bool = False) -> list[Path]:
    """Write all files or none. Without `force`, refuse to replace a file with other content."""
    with catch_write_errors(folder):
        existing = [name for name in files if os.path.lexists(folder / name)]
        same = {name for name in existing if _has_content(folder / name, files[name])}
        changed = {name: data for name, data in files.items() if name not in same}
        conflicts = [folder / name for name in existing if name in changed]
        if conflicts and not force:
            raise _file_exists_error(conflicts)
        if blocked := next((path for path in conflicts if path.is_dir()), None):
            raise IsADirectoryError(EISDIR, "", str(blocked))
        check_replaceable(conflicts)
        for parent in {(folder / name).parent for name in changed}:
            parent.mkdir(parents=True, exist_ok=True)
        previous = {path: path.read_bytes() for path in conflicts if path.is_file()}
        with _write_temporary(folder, changed, sync=True) as temporary, ExitStack() as undo:
            for name, data in changed.items():
                path = folder / name
                if force:
                    retry_while_busy(partial(temporary[name].replace, path))
                elif not _link_exclusively(temporary[name], path, data):
                    continue
                undo.callback(_restore, path, previous.get(path))
            undo.pop_all()
    return [folder / name for name in files]


def find_stale_documents(folder: Path, files: Mapping[str, bytes]) -> list[Finding]:
    """Warn about each document whose record `files` would replace while the document stays."""
    text = "Diese Datei gehört zur früheren Fassung und passt nicht mehr zur Vertragsakte."
    mend = "Löschen Sie sie, oder erstellen Sie auch dieses Format."
    with catch_write_errors(folder):
        records = (folder / name for name in files if name.endswith(".json"))
        replaced = [p for p in records if p.is_file() and not _has_content(p, files[p.name])]
        documents = (
            p.with_suffix(suffix) for p in replaced for suffix in (".docx", ".pdf", ".html")
        )
        return [
            Finding("datei-veraltet", text, mend, "warnung", file=str(path))
            for path in documents
            if path.name not in files and path.is_file()
        ]


def replace_files(folder: Path, files: Mapping[str, bytes], sync: bool = True) -> None:
    """Write every file in full under a temporary name, and then rename all of them or none."""
    # Nothing can fail after the last file, so its content is not needed for undoing.
    undoable = [folder / name for name in files][:-1]
    previous = {path: path.read_bytes() for path in undoable if path.is_file()}
    with _write_temporary(folder, files, sync) as temporary, ExitStack() as undo:
        for name in files:
            path = folder / name
            retry_while_busy(partial(temporary[name].replace, path))
            del temporary[name]
            if path in undoable:
                undo.callback(_restore, path, previous.get(path))
        undo.pop_all()


@contextmanager
def _write_temporary(
    folder: Path, files: Mapping[str, bytes], sync: bool
) -> Iterator[dict[str, Path]]:
    """Write the files under temporary names. On exit, delete those still in the yielded dict."""
    token = os.urandom(6).hex()
    temporary = {
        name: (folder / name).with_name(f".{Path(name).name}.{token}{PARTIAL_SUFFIX}")
        for name in files
    }
    try:
        for name, data in files.items():
            with temporary[name].open("xb") as file:
                file.write(data)
                if sync:
                    file.flush()
                    os.fsync(file.fileno())
        yield temporary
    finally:
        for path in temporary.values():
            with suppress(OSError):
                retry_while_busy(path.unlink)


def _link_exclusively(temporary: Path, path: Path, data: bytes) -> bool:
    """Give a file its name unless another process was first. Return False if it saved the same."""
    try:
        os.link(temporary, path)
    except OSError:
        if _has_content(path, data):
            return False
        if os.path.lexists(path):
            raise _file_exists_error([path]) from None
        retry_while_busy(partial(temporary.replace, path))  # Not every file system has links.
    return True


def _restore(path: Path, previous: bytes | None) -> None:
    """Undo one file's write after a later one failed, as an open file does on Windows."""
    with suppress(OSError):
        if previous is None:
            retry_while_busy(path.unlink)
        else:
            replace_files(path.parent, {path.name: previous})


def _file_exists_error(paths: list[Path]) -> VertragsgenError:
    text = "Die Datei gibt es schon, mit anderem Inhalt."
    mend = "Prüfen Sie die Vertragsnummer; --force (force=True) überschreibt die Datei."
    return VertragsgenError(Finding("datei-vorhanden", text, mend, file=str(p)) for p in paths)


@contextmanager
def catch_write_errors(folder: Path) -> Iterator[None]:
    """Turn an `OSError` from writing into an error with a German finding."""
    try:
        yield
    except OSError as error:
        place = shorten_path(str(error.filename2 or error.filename or folder))
        text, mend = _explain_write_error(error, place)
        file = str(folder) if place.endswith(PARTIAL_SUFFIX) else place
        raise VertragsgenError(Finding("schreiben", text, mend, file=file)) from None


def _explain_write_error(error: OSError, place: str) -> tuple[str, str]:
    if getattr(error, "winerror", None) in WINDOWS_IN_USE:
        return _IN_USE
    is_missing = sys.platform == "win32" and error.errno == ENOENT
    if is_missing and len(str(Path(place).absolute())) > _MAX_WINDOWS_FOLDER_LENGTH:
        return _TOO_LONG
    otherwise = (f"Das Schreiben ist gescheitert: {error.strerror}.", "Prüfen Sie den Ordner.")
    return next((cause[1:] for cause in _MESSAGES if error.errno in cause[0]), otherwise)


def _has_content(path: Path, data: bytes) -> bool:
    return path.is_file() and path.stat().st_size == len(data) and path.read_bytes() == data
