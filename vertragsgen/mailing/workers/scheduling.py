"""Hands tasks to an executor, a few at a time, and gives back their results as they finish."""

import os
import sys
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
from typing import Any, TypeVar

from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.mailing.workers.processes import TASKS_PER_PROCESS, ProcessPool, can_fork

Item = TypeVar("Item")
Result = TypeVar("Result")

_TASKS_PER_WORKER = 3
# Only a timeout lets Ctrl-C through on Windows, and shows a future that was cancelled.
_WAIT_SECONDS = 0.5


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
        self._callers, self._processes = executor, processes
        self._own: ProcessPool | ThreadPoolExecutor | None = None
        self._done_here = 0

    @property
    def will_fork(self) -> bool:
        return self._processes and self.jobs > 1 and can_fork()

    def prepare_typesetting(self) -> None:
        """Threads stand in for a caller's pool whose processes cannot set a PDF."""
        if isinstance(self._callers, ProcessPoolExecutor):
            from vertragsgen.writers.pdf.typesetter import can_typeset

            [(_, answer)] = self.run([(None, can_typeset)])
            if answer is False:
                self._callers = None

    def run(
        self,
        tasks: Iterable[tuple[Item, Callable[[], Result] | None]],
        most: int | None = None,
    ) -> Iterator[tuple[Item, Result | BaseException | None]]:
        """Each item with what its task gave or raised; with None if it has no task.

        `tasks` is read only as far as needed to keep `most` of them under way.
        """
        source, most = iter(tasks), most or _TASKS_PER_WORKER * self.jobs
        running: dict[Future[Result], Item] = {}
        try:
            while True:
                while len(running) < most and (pair := next(source, None)):
                    item, task = pair
                    if task is None:
                        yield item, None
                    elif self._needs_no_worker():
                        self._done_here += 1
                        yield item, _attempt(task)
                    else:
                        running[self._submit(task)] = item
                if not running:
                    return
                for future in self._finished(running):
                    yield running.pop(future), self._outcome(future)
        finally:
            for future in running:
                future.cancel()

    def _needs_no_worker(self) -> bool:
        """A single job runs right here, until this process has done its share."""
        is_spent = self._processes and self._done_here >= TASKS_PER_PROCESS
        return self.jobs == 1 and not self._callers and not is_spent

    def _submit(self, task: Callable[[], Result]) -> Future[Result]:
        if self._callers:
            try:
                return self._callers.submit(task)
            except BrokenExecutor:
                self._callers = None
            except RuntimeError as error:
                text = f"Der Executor nimmt keine Aufgaben an ({error})."
                mend = "Lesen Sie alle Zeilen des Laufs, bevor Sie ihn schließen."
                raise VertragsgenError(Finding("aufruf", text, mend, field="executor")) from None
        if self._own is None:
            self._own = (ProcessPool if self._processes else ThreadPoolExecutor)(self.jobs)
        return self._own.submit(task)

    def _finished(self, running: Iterable[Future[Result]]) -> list[Future[Result]]:
        if isinstance(self._own, ProcessPool):
            self._own.collect(_WAIT_SECONDS)
        else:
            wait(running, _WAIT_SECONDS, FIRST_COMPLETED)
        return [future for future in running if future.done()]

    @staticmethod
    def _outcome(future: Future[Any]) -> Any:
        try:
            return future.exception() or future.result()
        except CancelledError as error:
            return error

    def close(self) -> None:
        own, self._own = self._own, None
        if isinstance(own, ThreadPoolExecutor):
            own.shutdown(cancel_futures=True)
        elif own:
            own.shutdown()


def _attempt(task: Callable[[], Result]) -> Result | Exception:
    try:
        return task()
    except Exception as error:  # As a future would hold it.
        return error
