"""A lock that the system holds for this process, and gives up when the process ends."""

import errno
import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import Lock

from vertragsgen.findings import Finding, VertragsgenError

_TAKEN = (errno.EACCES, errno.EAGAIN, errno.EDEADLK)
_PAUSE_SECONDS = 0.05

# The system's lock does not keep out another thread, which could even release it.
_held: set[Path] = set()
_guard = Lock()


@contextmanager
def locked(path: Path, refusal: Finding, patience_seconds: float = 0) -> Iterator[None]:
    """The file at `path` stays behind, empty, and means nothing by being there."""
    path, deadline = path.resolve(), time.monotonic() + patience_seconds
    while (descriptor := _acquire(path)) is None:
        if time.monotonic() >= deadline:
            raise VertragsgenError(refusal)
        time.sleep(_PAUSE_SECONDS)
    try:
        yield
    finally:
        with _guard:
            _held.remove(path)
            os.close(descriptor)


def _acquire(path: Path) -> int | None:
    with _guard:
        if path in _held:
            return None
        descriptor = os.open(path, os.O_RDWR | os.O_CREAT, 0o666)
        try:
            _lock(descriptor)
        except OSError as error:
            os.close(descriptor)
            if error.errno in _TAKEN:
                return None
            raise
        _held.add(path)
        return descriptor


def _lock(descriptor: int) -> None:
    if sys.platform == "win32":
        import msvcrt

        msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
    else:
        import fcntl

        # Unlike flock, this lock does not pass to forked workers.
        fcntl.lockf(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
