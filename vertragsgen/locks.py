"""A file lock that the operating system releases when the process ends."""

import errno
import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import Lock

from vertragsgen.findings import Finding, VertragsgenError

_BUSY_ERRNOS = (errno.EACCES, errno.EAGAIN, errno.EDEADLK)
_PAUSE_SECONDS = 0.05

# The system's lock does not keep out another thread, which could even release it.
_held_paths: set[Path] = set()
_held_paths_lock = Lock()


@contextmanager
def hold_lock(path: Path, refusal: Finding, timeout_seconds: float = 0) -> Iterator[None]:
    """Hold a lock on `path`, or raise `refusal`. The empty file stays behind and locks nothing."""
    path, deadline = path.resolve(), time.monotonic() + timeout_seconds
    while (descriptor := _acquire(path)) is None:
        if time.monotonic() >= deadline:
            raise VertragsgenError(refusal)
        time.sleep(_PAUSE_SECONDS)
    try:
        yield
    finally:
        with _held_paths_lock:
            _held_paths.remove(path)
            os.close(descriptor)


def _acquire(path: Path) -> int | None:
    with _held_paths_lock:
        if path in _held_paths:
            return None
        descriptor = os.open(path, os.O_RDWR | os.O_CREAT, 0o666)
        try:
            _lock(descriptor)
        except OSError as error:
            os.close(descriptor)
            if error.errno in _BUSY_ERRNOS:
                return None
            raise
        _held_paths.add(path)
        return descriptor


def _lock(descriptor: int) -> None:
    if sys.platform == "win32":
        import ctypes
        import msvcrt

        # Unlike `msvcrt.locking`, this always says why it failed.
        kernel = ctypes.WinDLL("kernel32", use_last_error=True)
        if not kernel.LockFile(ctypes.c_void_p(msvcrt.get_osfhandle(descriptor)), 0, 0, 1, 0):
            raise ctypes.WinError(ctypes.get_last_error())
    else:
        import fcntl

        # Unlike flock, this lock does not pass to forked workers.
        fcntl.lockf(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
