"""Writes that survive a power cut."""

import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from vertragsgen.file_system import extend_path, retry_while_busy


def write_folder(folder: Path, files: Mapping[str, bytes]) -> None:
    """Write new files to the disk. They are closed afterwards, so Windows can rename them."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, data in files.items():
        with (folder / name).open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
    sync_folder(folder)


def move(source: Path, target: Path) -> None:
    """Rename a file or folder. In the work folder its path may be longer than Windows allows."""
    retry_while_busy(lambda: extend_path(source).rename(extend_path(target)))


def sync_folder(folder: Path) -> None:
    """Write a folder's names to the disk, except on Windows and shares, which cannot."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
