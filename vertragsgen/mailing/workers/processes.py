"""Worker processes, each on a pipe of its own.

The standard pool shares one pipe among its workers. It fails all tasks when one worker dies, and
waits for ever if that worker was just sending a result, as one with a large PDF often is.
"""

import _thread
import gc
import multiprocessing
import os
import pickle
import signal
import sys
import threading
import time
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
"""A process is replaced after this many, as a custom layout can leak memory (`pagination.typ`)."""
_MAX_WORKERS_ON_WINDOWS = 60
# A task this small fits into the pipe while the worker is busy, so that it never has to wait.
_MAX_PREFETCH_BYTES = 4000
_SECONDS_TO_STOP = 5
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
    lifeline: Any
    """A pipe that carries nothing. On Windows, closing it tells the worker to stop."""
    tasks: deque[_Task] = field(default_factory=deque)
    task_count: int = 0

    @property
    def is_exhausted(self) -> bool:
        return self.task_count >= TASKS_PER_PROCESS

    def ask_to_stop(self) -> None:
        if sys.platform == "win32":  # There, `terminate` lets no handler run.
            self.lifeline.close()
            self.pipe.close()
        else:
            self.process.terminate()

    def kill(self) -> None:
        self.process.kill()
        self.process.join()
        self.pipe.close()
        self.lifeline.close()


class ProcessPool:
    """A pool without threads: futures finish within `collect`. A task's error is its result."""

    def __init__(self, jobs: int) -> None:
        self._jobs = min(jobs, _MAX_WORKERS_ON_WINDOWS) if sys.platform == "win32" else jobs
        self._workers: list[_Worker] = []
        self._waiting: deque[_Task] = deque()

    def submit(self, call: Callable[[], Any]) -> Future[Any]:
        self._waiting.append(task := _Task(pickle.dumps(call)))
        self._dispatch()
        return task.future

    def collect(self, timeout: float) -> None:
        ready = wait([worker.pipe for worker in self._workers], timeout)
        for worker in [worker for worker in self._workers if worker.pipe in ready]:
            try:
                result = worker.pipe.recv()
            except (EOFError, OSError):
                self._handle_death(worker)
            else:
                worker.tasks.popleft().future.set_result(result)
                if worker.is_exhausted and not worker.tasks:
                    self._workers.remove(worker)
                    worker.kill()
        self._dispatch()

    def shutdown(self) -> None:
        """Stop all workers at once, and give them a moment to delete their temporary files."""
        workers, self._workers = self._workers, []
        for worker in workers:
            worker.ask_to_stop()
        for worker in workers:
            worker.process.join(_SECONDS_TO_STOP)
            worker.kill()

    def _dispatch(self) -> None:
        while self._waiting:
            usable = [each for each in self._workers if not each.is_exhausted]
            worker = min(usable, key=lambda each: len(each.tasks), default=None)
            if worker is None or (worker.tasks and len(usable) < self._jobs):
                worker = self._start_worker()
            capacity = 2 if len(self._waiting[0].pickled) <= _MAX_PREFETCH_BYTES else 1
            if len(worker.tasks) >= capacity:
                return
            worker.task_count += 1
            worker.tasks.append(task := self._waiting.popleft())
            with suppress(OSError):  # `collect` will find that the worker is gone.
                worker.pipe.send_bytes(task.pickled)

    def _handle_death(self, worker: _Worker) -> None:
        """Requeue a dead worker's tasks. The one that it died on gets only one more try."""
        self._workers.remove(worker)
        worker.kill()
        if worker.tasks and worker.tasks[0].is_retry:
            worker.tasks.popleft().future.set_result(BrokenExecutor())
        elif worker.tasks:
            worker.tasks[0].is_retry = True
        self._waiting.extendleft(reversed(worker.tasks))

    def _start_worker(self) -> _Worker:
        forks = can_fork()
        context: Any = multiprocessing.get_context("fork" if forks else "spawn")
        ours, theirs = context.Pipe()
        watched, lifeline = context.Pipe(duplex=False)
        process = context.Process(target=_serve, args=(theirs, watched), daemon=True)
        worker = _Worker(process, ours, lifeline)
        with theirs, watched, _block_sigint(spawning=not forks):
            worker.process.start()
            self._workers.append(worker)
        return worker


def can_fork() -> bool:
    """Tell whether forking is safe: a child would wait for threads it lacks, such as Typst's."""
    with suppress(OSError):
        return sys.platform == "linux" and len(list(Path("/proc/self/task").iterdir())) == 1
    return False


@contextmanager
def _block_sigint(spawning: bool) -> Iterator[None]:
    """Block SIGINT, so that a new worker inherits the block until it can ignore Ctrl-C itself."""
    if sys.platform == "win32":
        yield
        return
    if spawning:
        resource_tracker.ensure_running()  # Starting it later would unblock the signal.
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(pipe: Any, lifeline: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Leaving by an exception also ends a LibreOffice that is at work, and removes its files.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    threading.Thread(target=_stop_with_parent, args=(lifeline,), daemon=True).start()
    # The other cores have workers too, so Typst's own threads would only cost memory.
    os.environ.setdefault("RAYON_NUM_THREADS", "1")
    # The collector then leaves the project alone, whose pages stay shared with the parent.
    gc.freeze()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    with suppress(EOFError, OSError, SystemExit):
        while True:
            pipe.send(_run_task(pipe.recv()))
    os._exit(0)  # A request to stop must not break into the interpreter's own shutdown.


def _run_task(call: Callable[[], Any]) -> Any:
    try:
        return call()
    except (VertragsgenError, MemoryError) as error:
        return error
    except Exception as error:  # Not every error survives pickling.
        return RuntimeError(repr(error))


def _stop_with_parent(lifeline: Any) -> None:
    """Stop this worker as SIGTERM would, when the parent dies or closes the lifeline."""
    if parent := multiprocessing.parent_process():
        wait([parent.sentinel, lifeline])
        if sys.platform == "win32":
            _thread.interrupt_main(signal.SIGTERM)
        else:
            os.kill(os.getpid(), signal.SIGTERM)
        time.sleep(_SECONDS_TO_STOP)
        os._exit(1)
