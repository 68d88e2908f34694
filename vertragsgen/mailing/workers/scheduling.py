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


def _count_cores() -> int:
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class Workers:
    """A runner of tasks on the caller's `executor`, or else on `jobs` own threads or processes."""

    def __init__(
        self, jobs: int | None = None, executor: Executor | None = None, processes: bool = False
    ) -> None:
        self.jobs = jobs or _count_cores()
        self._executor, self._use_processes = executor, processes
        self._own_pool: ProcessPool | ThreadPoolExecutor | None = None
        self._inline_count = 0

    @property
    def will_fork(self) -> bool:
        return self._use_processes and self.jobs > 1 and can_fork()

    def prepare_typesetting(self) -> None:
        """Fall back to threads if the processes of the caller's pool cannot typeset a PDF."""
        if isinstance(self._executor, ProcessPoolExecutor):
            from vertragsgen.writers.pdf.typesetter import can_typeset

            [(_, answer)] = self.run([(None, can_typeset)])
            if answer is False:
                self._executor = None

    def run(
        self,
        tasks: Iterable[tuple[Item, Callable[[], Result] | None]],
        limit: int | None = None,
    ) -> Iterator[tuple[Item, Result | BaseException | None]]:
        """Yield each item with its task's result or exception, or with None if it has no task.

        `tasks` is read only as far as needed to keep `limit` of them running.
        """
        source, limit = iter(tasks), limit or _TASKS_PER_WORKER * self.jobs
        running: dict[Future[Result], Item] = {}
        try:
            while True:
                while len(running) < limit and (pair := next(source, None)):
                    item, task = pair
                    if task is None:
                        yield item, None
                    elif self._should_run_inline():
                        self._inline_count += 1
                        yield item, _run_inline(task)
                    else:
                        running[self._submit(task)] = item
                if not running:
                    return
                for future in self._wait_for_some(running):
                    yield running.pop(future), self._get_outcome(future)
        finally:
            for future in running:
                future.cancel()

    def _should_run_inline(self) -> bool:
        """Tell whether to run a task in this process: for a single job, up to the task limit."""
        is_exhausted = self._use_processes and self._inline_count >= TASKS_PER_PROCESS
        return self.jobs == 1 and not self._executor and not is_exhausted

    def _submit(self, task: Callable[[], Result]) -> Future[Result]:
        if self._executor:
            try:
                return self._executor.submit(task)
            except BrokenExecutor:
                self._executor = None
            except RuntimeError as error:
                text = f"Der Executor nimmt keine Aufgaben an ({error})."
                mend = "Lesen Sie alle Zeilen des Laufs, bevor Sie ihn schließen."
                raise VertragsgenError(Finding("aufruf", text, mend, field="executor")) from None
        if self._own_pool is None:
            self._own_pool = (ProcessPool if self._use_processes else ThreadPoolExecutor)(self.jobs)
        return self._own_pool.submit(task)

    def _wait_for_some(self, running: Iterable[Future[Result]]) -> list[Future[Result]]:
        if isinstance(self._own_pool, ProcessPool):
            self._own_pool.collect(_WAIT_SECONDS)
        else:
            wait(running, _WAIT_SECONDS, FIRST_COMPLETED)
        return [future for future in running if future.done()]

    @staticmethod
    def _get_outcome(future: Future[Any]) -> Any:
        try:
            return future.exception() or future.result()
        except CancelledError as error:
            return error

    def close(self) -> None:
        own, self._own_pool = self._own_pool, None
        if isinstance(own, ThreadPoolExecutor):
            own.shutdown(cancel_futures=True)
        elif own:
            own.shutdown()


def _run_inline(task: Callable[[], Result]) -> Result | Exception:
    try:
        return task()
    except Exception as error:  # Returned, as `_get_outcome` does for a future.
        return error
