"""Hands tasks to an executor, a few at a time, and copes with workers that die."""

import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import (
    FIRST_COMPLETED,
    BrokenExecutor,
    CancelledError,
    Executor,
    Future,
    ProcessPoolExecutor,
    ThreadPoolExecutor,
    wait,
)
from contextlib import suppress
from multiprocessing.connection import wait as wait_for_handles
from pathlib import Path
from typing import Any, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

_MOST_ON_WINDOWS = 61
_SMALL_OBJECTS_BETWEEN_COLLECTIONS = 50_000


def core_count() -> int:
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class Workers:
    """The caller's `executor`, or else `jobs` threads or processes that end with `close`."""

    def __init__(
        self, jobs: int | None = None, executor: Executor | None = None, processes: bool = False
    ) -> None:
        self.jobs = jobs or core_count()
        self._executor = executor
        self._is_own = executor is None
        self._processes = processes

    @property
    def will_fork(self) -> bool:
        return self._is_own and self._processes and self.jobs > 1 and _can_fork()

    def run(
        self,
        tasks: Iterable[tuple[Item, Callable[[], Result] | None]],
        most: int | None = None,
    ) -> Iterator[tuple[Item, Result | BaseException | None]]:
        """Each item with what its task gave or raised, as they finish; None if it has no task.

        `tasks` is read only as far as needed to keep `most` of them under way.
        """
        source = iter(tasks)
        running: dict[Future[Result], tuple[Item, Callable[[], Result]]] = {}
        most = most or 3 * self.jobs
        try:
            while True:
                while len(running) < most and (pair := next(source, None)):
                    item, task = pair
                    if task is None:
                        yield item, None
                    elif self.jobs == 1 and self._is_own:
                        yield item, _attempt(task)
                    else:
                        running[self._submit(task)] = item, task
                if not running:
                    return
                yield from self._finished(running)
        finally:
            for future in running:
                future.cancel()

    def _finished(
        self, running: dict[Future[Result], tuple[Item, Callable[[], Result]]]
    ) -> Iterator[tuple[Item, Result | BaseException]]:
        # Only a timeout lets Ctrl-C through on Windows, and shows a future that was cancelled.
        wait(running, timeout=0.5, return_when=FIRST_COMPLETED)
        done = [future for future in running if future.done()]
        suspects: deque[tuple[Item, Callable[[], Result]]] = deque()
        if any(isinstance(_outcome(future), BrokenExecutor) for future in done):
            # A pool fails everything that it holds when one of its processes dies.
            self._discard_executor()
            done = list(running)
        for future in done:
            item, task = running.pop(future)
            outcome = _outcome(future) if future.done() else BrokenExecutor()
            if isinstance(outcome, BrokenExecutor) and self._processes:
                suspects.append((item, task))
            else:
                yield item, outcome
        for item, task in suspects:
            # Alone, a task that kills its worker takes no other with it.
            outcome = _outcome(self._submit(task))
            if isinstance(outcome, BrokenExecutor):
                self._discard_executor()
            yield item, outcome

    def _submit(self, task: Callable[[], Result]) -> Future[Result]:
        if self._executor is None:
            self._is_own = True
            self._executor = (_Processes if self._processes else ThreadPoolExecutor)(self.jobs)
        try:
            return self._executor.submit(task)
        except BrokenExecutor as error:
            failed: Future[Result] = Future()
            failed.set_exception(error)
            return failed

    def _discard_executor(self) -> None:
        executor, self._executor = self._executor, None
        if executor and self._is_own:
            executor.shutdown(cancel_futures=True)

    def close(self) -> None:
        if self._is_own:
            self._discard_executor()


def _attempt(task: Callable[[], Result]) -> Result | Exception:
    try:
        return task()
    except Exception as error:  # As a future would hold it.
        return error


def _outcome(future: Future[Any]) -> Any:
    """What the task gave or raised."""
    try:
        return future.exception() or future.result()
    except CancelledError as error:
        return error


class _Processes(ProcessPoolExecutor):
    """Its workers take no notice of Ctrl-C, and end when their parent does."""

    def __init__(self, jobs: int) -> None:
        context = multiprocessing.get_context("fork" if _can_fork() else "spawn")
        most = _MOST_ON_WINDOWS if sys.platform == "win32" else jobs
        super().__init__(min(jobs, most), context, _begin_work)

    def submit(self, task: Callable[..., Result], /, *args: Any, **more: Any) -> Future[Result]:
        if sys.platform == "win32":
            return super().submit(task, *args, **more)
        # Workers start here and inherit the mask, which covers the time until they are set up.
        before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            return super().submit(task, *args, **more)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _can_fork() -> bool:
    """A fork lacks its parent's threads, also those that Typst starts and would wait for."""
    with suppress(OSError):
        return sys.platform == "linux" and len(list(Path("/proc/self/task").iterdir())) == 1
    return False


def _begin_work() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    # The collector then leaves the project alone, whose pages stay shared with the parent.
    gc.freeze()
    gc.set_threshold(_SMALL_OBJECTS_BETWEEN_COLLECTIONS)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        wait_for_handles([parent.sentinel])
        os._exit(1)
