"""The progress bar of a run."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_SECONDS_BETWEEN_FRAMES = 0.1


@contextmanager
def progress_bar(shown: bool) -> Iterator[Callable[[str, int, int], None]]:
    """Yield a function that shows a step's name, count and total. Only a terminal shows it."""
    if not (shown and sys.stderr.isatty()):
        yield lambda step, done, total: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    columns = ("{task.description}", BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
    # Refreshing by itself would take a thread, and a process with threads cannot be forked.
    bar = Progress(*columns, console=Console(stderr=True), auto_refresh=False, transient=True)
    task, drawn = bar.add_task("Liste", total=None), 0.0

    def show(step: str, done: int, total: int) -> None:
        nonlocal drawn
        is_due = done in (0, total) or time.monotonic() - drawn > _SECONDS_BETWEEN_FRAMES
        if is_due:
            drawn = time.monotonic()
            bar.update(task, description=step, completed=done, total=total, refresh=True)

    with bar:
        yield show
