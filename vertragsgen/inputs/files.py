"""Reads files within the size limits, and only from permitted folders."""

import stat
from collections.abc import Iterable
from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING

from vertragsgen import limits
from vertragsgen.file_system import list_visible
from vertragsgen.findings import Finding, VertragsgenError, closest_match
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.inputs.encoding import decode

if TYPE_CHECKING:
    from zipfile import ZipFile


def read_bytes(path: Path, limit: int = limits.DATA_FILE_BYTES) -> bytes:
    try:
        if not stat.S_ISREG(path.stat().st_mode):
            raise file_error(path, "Das ist keine Datei.", "Geben Sie den Pfad einer Datei an.")
        with path.open("rb") as file:
            # Reading up to the limit at once would reserve that much memory for any file.
            data = file.read(min(path.stat().st_size, limit) + 1)
    except (FileNotFoundError, NotADirectoryError):
        raise file_error(path, "Die Datei gibt es nicht.", _suggest_file(path)) from None
    except (OSError, ValueError):
        raise file_error(
            path,
            "Die Datei lässt sich nicht lesen.",
            "Prüfen Sie Pfad und Leserechte, und schließen Sie die Datei in anderen Programmen.",
        ) from None
    if len(data) > limit:
        raise too_large_error(str(path), limit)
    return data


def read_text(path: Path, limit: int = limits.TEXT_FILE_BYTES) -> str:
    return decode(read_bytes(path, limit), str(path))


def too_large_error(file: str, limit: int, what: str = "Die Datei") -> VertragsgenError:
    """Build the error for a file, or a part of it, that exceeds `limit` bytes."""
    text = f"{what} ist größer als die erlaubten {limit // limits.MIB} MB."
    return file_error(file, text, "Verkleinern oder teilen Sie die Datei.", "grenze")


def open_zip(data: bytes, file: str) -> "ZipFile":
    """Open a zip archive. Refuse it if its unpacked members together exceed the limit."""
    from zipfile import BadZipFile, ZipFile

    try:
        archive = ZipFile(BytesIO(data))
    except (BadZipFile, NotImplementedError, OSError, ValueError):
        raise file_error(
            file,
            "Die Datei ist beschädigt oder hat ein anderes Format, als ihr Name sagt.",
            "Speichern Sie sie neu, ohne Kennwort.",
        ) from None
    if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_BYTES:
        raise too_large_error(file, limits.UNPACKED_BYTES, "Der entpackte Inhalt der Datei")
    return archive


def resolve_permitted_path(name: str, base: Path, folders: Iterable[Path]) -> Path:
    """Join `name` to `base`. Refuse a path that is outside `folders` once links are followed."""
    path = base / name.replace("\\", "/")
    permitted = [folder.resolve() for folder in folders]
    try:
        # Resolving a network path would already reach out to its host.
        local = not name.startswith(("//", "\\\\", "/\\", "\\/"))
        inside = local and any(path.resolve().is_relative_to(folder) for folder in permitted)
    except (OSError, RuntimeError, ValueError):
        inside = False
    if not inside:
        raise BadValueError(
            f"{quoted(name)} liegt in keinem freigegebenen Ordner.",
            "Legen Sie die Datei in einen Ordner, der in vertragsgen.yaml unter „ordner“ steht; "
            "Pfade gelten ab dem Projektordner.",
            "pfad-gesperrt",
        )
    return path


def _suggest_file(path: Path) -> str:
    try:
        close = closest_match(path.name, (other.name for other in list_visible(path.parent)), 0.8)
    except OSError:
        close = None
    return f"Meinten Sie „{close}“?" if close else "Prüfen Sie den Pfad."


def file_error(
    file: Path | str, text: str, mend: str, rule: str = "datei", line: int | None = None
) -> VertragsgenError:
    """Build the error that refuses a whole file."""
    return VertragsgenError(Finding(rule, text, mend, file=str(file), line=line))
