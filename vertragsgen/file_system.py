"""File operations that allow for what Windows, macOS and office programs do to files."""

import os
import shutil
import stat
import sys
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from errno import EACCES
from functools import partial
from pathlib import Path

WINDOWS_IN_USE = (32, 33)
"""Windows' error codes for a file that another program has open or locked."""

# "Access is denied" and "not empty" are what Windows says of a folder with an open file in it.
_WINDOWS_BUSY = (5, 145, *WINDOWS_IN_USE)
_EXTENDED_PREFIX = "\\\\?\\"
_PAUSES_SECONDS = (0.01, 0.02, 0.05, 0.1, 0.2, 0.4, 0.8)
_SYSTEM_FILES = ("thumbs.db", "desktop.ini", "icon\r")


def is_hidden(name: str) -> bool:
    """Tell whether a program left this file for itself, like `._Font.ttf` or `~$Liste.xlsx`."""
    return name.startswith((".", "~")) or name.lower() in _SYSTEM_FILES


def list_visible(folder: Path, pattern: str = "*") -> list[Path]:
    """List in order what matches `pattern` in a folder, if there is one, and is not hidden."""
    return sorted(path for path in folder.glob(pattern) if not is_hidden(path.name))


def retry_while_busy(action: Callable[[], object]) -> None:
    """Repeat an action for a moment, as Windows refuses it while a virus scanner reads the file."""
    for pause in _PAUSES_SECONDS:
        try:
            action()
        except OSError as error:
            if getattr(error, "winerror", None) not in _WINDOWS_BUSY:
                raise
            time.sleep(pause)
        else:
            return
    action()


def check_closed(paths: Iterable[Path]) -> None:
    """Raise an `OSError` for a file that Windows could not move, as another program has it open."""
    if sys.platform == "win32":
        for path in paths:
            with suppress(FileNotFoundError):
                # Giving a file its own name changes nothing, but takes the same access as a move.
                retry_while_busy(partial(path.rename, path))


def check_replaceable(paths: Iterable[Path]) -> None:
    """Raise an `OSError` for a file that Windows could not replace: an open or read-only one."""
    if sys.platform == "win32":
        for path in filter(Path.is_file, paths):
            if not os.access(path, os.W_OK):
                raise PermissionError(EACCES, os.strerror(EACCES), str(path))
            check_closed([path])


def extend_path(path: Path) -> Path:
    """Spell a path so that Windows takes it even if it has more than 259 characters."""
    if sys.platform != "win32" or str(path).startswith(_EXTENDED_PREFIX):
        return path
    full = os.path.abspath(path)  # noqa: PTH100 (`resolve` would follow links)
    return Path(_EXTENDED_PREFIX + (f"UNC{full[1:]}" if full.startswith("\\\\") else full))


def shorten_path(path: str) -> str:
    """Undo `extend_path`, for a message."""
    return path.replace(f"{_EXTENDED_PREFIX}UNC", "\\").removeprefix(_EXTENDED_PREFIX)


def delete_tree(folder: Path) -> None:
    """Delete a folder, if there is one, even with read-only files or long paths in it."""
    extended = extend_path(folder)

    def delete() -> None:
        try:
            shutil.rmtree(extended)
        except FileNotFoundError:
            # On a share, macOS deletes `._name` along with `name`.
            shutil.rmtree(extended, ignore_errors=True)
            if extended.exists():
                raise
        except PermissionError:
            for path in (extended, *extended.rglob("*")):
                if not path.is_symlink():
                    path.chmod(stat.S_IRWXU)
            shutil.rmtree(extended)

    retry_while_busy(delete)
