"""Gives readers an index that is up to date, and one writer at a time the archive."""

import os
import sqlite3
import threading
import time
from collections.abc import Callable
from contextlib import closing, suppress
from pathlib import Path
from typing import TypeVar

from vertragsgen.archive.storage import messages
from vertragsgen.archive.storage.entries import Describe
from vertragsgen.archive.storage.index import ArchiveIndex
from vertragsgen.archive.storage.indexing import refresh_index
from vertragsgen.archive.storage.journal import check_format
from vertragsgen.archive.storage.layout import ArchivePaths
from vertragsgen.archive.storage.writer import ArchiveWriter
from vertragsgen.findings import VertragsgenError
from vertragsgen.locks import hold_lock
from vertragsgen.saving import catch_write_errors

Result = TypeVar("Result")
_State = tuple[Path, str, bool]

_WAIT_SECONDS = 300
_PAUSE_SECONDS = 0.02


class _ThreadState(threading.local):
    writer: ArchiveWriter | None = None
    """The writer of this thread, through which a `check` reads while the lock is held."""


_thread = _ThreadState()
# The index of the last archive that could not be written to, by its place and state.
_memory_index: dict[_State, ArchiveIndex] = {}
_memory_index_lock = threading.RLock()


class ArchiveAccess:
    """The way to one archive's index. It keeps no file open, so threads and forks can share it."""

    def __init__(self, paths: ArchivePaths, describe: Describe) -> None:
        self._paths, self._describe = paths, describe

    def read(self, query: Callable[[ArchiveIndex], Result], exclusive: bool = False) -> Result:
        """Run a query. With `exclusive`, wait until no writer is at work."""
        try:
            if (writer := _thread.writer) and writer.paths.root.samefile(self._paths.root):
                return query(writer.index)
            return self._read(query, exclusive)
        except OSError as error:
            place = Path(error.filename or self._paths.root)
            raise VertragsgenError(messages.report_unreadable(place, error.strerror)) from None

    def write(self, change: Callable[[ArchiveWriter], Result]) -> Result:
        """Make a change under the lock. It is called again if the index turns out damaged."""
        with catch_write_errors(self._paths.root):
            try:
                return self._write(change, _WAIT_SECONDS)
            except sqlite3.DatabaseError:
                raise VertragsgenError(messages.report_index_failure(self._paths.index)) from None

    def _read(self, query: Callable[[ArchiveIndex], Result], exclusive: bool) -> Result:
        paths, deadline = self._paths, time.monotonic() + _WAIT_SECONDS
        while True:
            stamp, is_changing = paths.read_stamp(), paths.work.exists()
            if not is_changing and not exclusive:
                with suppress(sqlite3.DatabaseError):
                    return self._read_saved(query, stamp)
            state = (paths.root.absolute(), stamp, is_changing)
            if state in _memory_index or not paths.is_writable():
                return self._read_in_memory(query, state)
            try:
                return self._write(lambda writer: query(writer.index), 0)
            except (OSError, sqlite3.DatabaseError):  # A full disk must not stop reading.
                return self._read_in_memory(query, state)
            except VertragsgenError as error:
                is_busy = error.findings == (messages.report_busy(paths.root),)
                if not is_busy or time.monotonic() > deadline:
                    raise
            if is_changing and not exclusive:
                # The writer has brought the index up to date before it began.
                with suppress(sqlite3.DatabaseError):
                    return self._read_saved(query, None)
            time.sleep(_PAUSE_SECONDS)

    def _read_saved(self, query: Callable[[ArchiveIndex], Result], stamp: str | None) -> Result:
        """Query the index file if it shows `stamp`, or any finished state if that is None."""
        with closing(ArchiveIndex.open_for_reading(self._paths.index)) as index:
            saved = index.read_stamp()
            if saved is None or stamp not in (None, saved):
                raise sqlite3.DatabaseError("stale index")
            return query(index)

    def _read_in_memory(self, query: Callable[[ArchiveIndex], Result], state: _State) -> Result:
        with _memory_index_lock:
            if state not in _memory_index:
                check_format(self._paths.journal)
                while _memory_index:
                    _memory_index.popitem()[1].close()
                index = ArchiveIndex.open_for_writing(None)
                refresh_index(self._paths, index, self._describe)
                _memory_index[state] = index
            return query(_memory_index[state])

    def _write(self, change: Callable[[ArchiveWriter], Result], wait_seconds: float) -> Result:
        paths = self._paths
        check_format(paths.journal)
        paths.internal.mkdir(parents=True, exist_ok=True)
        with hold_lock(paths.lock, messages.report_busy(paths.root), wait_seconds):
            try:
                return self._run_writer(change)
            except sqlite3.DatabaseError:
                # Emptied in place, as Windows cannot delete a file that a reader has open.
                os.truncate(paths.index, 0)
                Path(f"{paths.index}-journal").unlink(missing_ok=True)
                return self._run_writer(change)

    def _run_writer(self, change: Callable[[ArchiveWriter], Result]) -> Result:
        outer = _thread.writer
        with closing(ArchiveIndex.open_for_writing(self._paths.index)) as index:
            writer = ArchiveWriter(self._paths, index, self._describe)
            writer.recover()
            _thread.writer = writer
            try:
                result = change(writer)
            finally:
                _thread.writer = outer
            writer.finish()
            return result
