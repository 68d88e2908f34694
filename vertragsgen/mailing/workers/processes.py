"""Worker processes, each on a pipe of its own.

The standard pool shares one pipe among its workers. It fails all tasks when one worker dies, and
waits for ever if that worker was just sending a result, as one with a large PDF often is.
"""

import gc
import multiprocessing
import os
import pickle
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Future
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from multiprocessing import resource_tracker
from multiprocessing.connection import wait
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Any

from vertragsgen.findings import VertragsgenError

TASKS_PER_PROCESS = 1000
"""A project's own layout can make Typst grow (`pagination.typ`); a new process starts small."""
_MOST_ON_WINDOWS = 60
# A task this small fits into the pipe while the worker is busy, so that it never has to wait.
_AHEAD_BYTES = 4000
_SECONDS_TO_STOP = 3
_OBJECTS_BETWEEN_COLLECTIONS = 50_000


@dataclass
class _Task:
    pickled: bytes
    future: Future[Any] = field(default_factory=Future)
    is_retry: bool = False


@dataclass
class _Worker:
    process: BaseProcess
    pipe: Any
    tasks: deque[_Task] = field(default_factory=deque)
    given: int = 0

    @property
    def is_spent(self) -> bool:
        return self.given >= TASKS_PER_PROCESS

    def end(self) -> None:
        self.process.kill()
        self.process.join()
        self.pipe.close()


class ProcessPool:
    """It has no thread: futures finish within `collect`. What a task raises is its result."""

    def __init__(self, jobs: int) -> None:
        self._jobs = min(jobs, _MOST_ON_WINDOWS) if sys.platform == "win32" else jobs
        self._workers: list[_Worker] = []
        self._waiting: deque[_Task] = deque()

    def submit(self, call: Callable[[], Any]) -> Future[Any]:
        self._waiting.append(task := _Task(pickle.dumps(call)))
        self._hand_out()
        return task.future

    def collect(self, timeout: float) -> None:
        ready = wait([worker.pipe for worker in self._workers], timeout)
        for worker in [worker for worker in self._workers if worker.pipe in ready]:
            try:
                result = worker.pipe.recv()
            except (EOFError, OSError):
                self._lose(worker)
            else:
                worker.tasks.popleft().future.set_result(result)
                if worker.is_spent and not worker.tasks:
                    self._workers.remove(worker)
                    worker.end()
        self._hand_out()

    def shutdown(self) -> None:
        """Workers write no files, so they can be stopped at any point."""
        workers, self._workers = self._workers, []
        for worker in workers:
            worker.process.terminate()
        for worker in workers:
            worker.process.join(_SECONDS_TO_STOP)
            worker.end()

    def _hand_out(self) -> None:
        while self._waiting:
            fresh = [each for each in self._workers if not each.is_spent]
            worker = min(fresh, key=lambda each: len(each.tasks), default=None)
            if worker is None or (worker.tasks and len(fresh) < self._jobs):
                worker = self._start()
            room = 2 if len(self._waiting[0].pickled) <= _AHEAD_BYTES else 1
            if len(worker.tasks) >= room:
                return
            worker.given += 1
            worker.tasks.append(task := self._waiting.popleft())
            with suppress(OSError):  # `collect` will find that the worker is gone.
                worker.pipe.send_bytes(task.pickled)

    def _lose(self, worker: _Worker) -> None:
        """The task that it died on gets one more try; the one behind it was never begun."""
        self._workers.remove(worker)
        worker.end()
        if worker.tasks and worker.tasks[0].is_retry:
            worker.tasks.popleft().future.set_result(BrokenExecutor())
        elif worker.tasks:
            worker.tasks[0].is_retry = True
        self._waiting.extendleft(reversed(worker.tasks))

    def _start(self) -> _Worker:
        forks = can_fork()
        context: Any = multiprocessing.get_context("fork" if forks else "spawn")
        ours, theirs = context.Pipe()
        worker = _Worker(context.Process(target=_serve, args=(theirs,), daemon=True), ours)
        with theirs, _ctrl_c_held_back(spawning=not forks):
            worker.process.start()
            self._workers.append(worker)
        return worker


def can_fork() -> bool:
    """A fork lacks its parent's threads, also those that Typst starts and would wait for."""
    with suppress(OSError):
        return sys.platform == "linux" and len(list(Path("/proc/self/task").iterdir())) == 1
    return False


@contextmanager
def _ctrl_c_held_back(spawning: bool) -> Iterator[None]:
    """A new worker inherits this, which covers the time until it can ignore Ctrl-C itself."""
    if sys.platform == "win32":
        yield
        return
    if spawning:
        resource_tracker.ensure_running()  # Or its start would lift the mask.
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Leaving by an exception also ends a LibreOffice that is at work, and removes its files.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    threading.Thread(target=_end_with_parent, daemon=True).start()
    # The other cores have workers too, so Typst's own threads would only cost memory.
    os.environ.setdefault("RAYON_NUM_THREADS", "1")
    # The collector then leaves the project alone, whose pages stay shared with the parent.
    gc.freeze()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    with suppress(EOFError, OSError):
        while True:
            pipe.send(_result_of(pipe.recv()))


def _result_of(call: Callable[[], Any]) -> Any:
    try:
        return call()
    except (VertragsgenError, MemoryError) as error:
        return error
    except Exception as error:  # Not every error survives pickling.
        return RuntimeError(repr(error))


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        wait([parent.sentinel])
        os._exit(1)
