"""What `batch` and `check` share: the plan for a list, and how its findings are shown."""

import json
import sys
import time
from argparse import Namespace
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Self

from vertragsgen.cli.inputs import job_for, required_project
from vertragsgen.findings import Finding
from vertragsgen.inputs.files import read_text
from vertragsgen.limits import DATA_FILE_BYTES
from vertragsgen.mailing.plan import Origin, Plan

_LIST_SUFFIXES = ("csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods", "zip", "jsonl", "ndjson")
_SECONDS_BETWEEN_FRAMES = 0.1
_LINES_NAMED = 8


def plan_for(arguments: Namespace, table: Path) -> Plan:
    origin = Origin(required_project(arguments, table), tuple(arguments.index))
    sending = (getattr(arguments, flag, False) for flag in ("print", "email"))
    return Plan(origin, job_for(arguments), tuple(arguments.set), *sending)


def is_list(path: Path) -> bool:
    """By its name, and for JSON by whether it holds more than one order."""
    suffix = path.suffix.lower().removeprefix(".")
    if suffix != "json":
        return suffix in _LIST_SUFFIXES
    text = read_text(path, DATA_FILE_BYTES).strip()
    if not text.startswith("{"):
        return text.startswith("[")
    try:
        first, end = json.JSONDecoder(strict=False).raw_decode(text)
    except (ValueError, RecursionError):
        return False
    only_a_list = [type(value) for value in first.values()] == [list]
    return only_a_list or text[end:].lstrip().startswith("{")


class RowFindings:
    """The rows' findings in the order of the list.

    Unless `every` one is wanted, what many rows have alike is kept once, with their lines.
    """

    def __init__(self, every: bool) -> None:
        self._every = every
        self._kept: list[Finding] = []
        self._first: dict[object, Finding] = {}
        self._counts: Counter[object] = Counter()
        self._lines: dict[object, list[int]] = {}

    @classmethod
    def of(cls, findings: Iterable[Finding]) -> Self:
        gathered = cls(every=False)
        gathered.add(findings)
        return gathered

    def add(self, findings: Iterable[Finding]) -> None:
        for finding in findings:
            if self._every or not finding.line:
                self._kept.append(finding)
                continue
            kind = _kind(finding)
            self._counts[kind] += 1
            self._lines[kind] = sorted((*self._lines.get(kind, ()), finding.line))[:_LINES_NAMED]
            self._first[kind] = min(self._first.get(kind, finding), finding, key=_line)

    def __iter__(self) -> Iterator[Finding]:
        return iter(sorted((*self._kept, *self._first.values()), key=_line))

    def in_words(self) -> Iterator[str]:
        for finding in self:
            kind = _kind(finding)
            others = ", ".join(map(str, self._lines.get(kind, ())[1:]))
            more = f" und {n} mehr" if (n := self._counts[kind] - _LINES_NAMED) > 0 else ""
            yield f"{finding} Ebenso Zeile {others}{more}." if others else str(finding)


def _kind(finding: Finding) -> object:
    wording = None if finding.level == "hinweis" else finding.message
    return finding.rule, finding.level, finding.field, wording, bool(finding.line)


def _line(finding: Finding) -> int:
    return finding.line or 0


@contextmanager
def progress_bar(shown: bool) -> Iterator[Callable[[str, int, int], None]]:
    """Takes the step's name, how much is done and the total. Only a terminal shows it."""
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
