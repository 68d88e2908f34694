"""Times whole commands, from the start of Python to the last file."""

import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from time import perf_counter

from benchmarks.customers import PROJECT, write_list
from benchmarks.library_calls import megabytes


@dataclass(frozen=True, order=True)
class Run:
    seconds: float
    peak_mb: float
    """Of the largest single process."""


@dataclass(frozen=True)
class Bench:
    work: Path
    jobs: int

    @property
    def out(self) -> Path:
        return self.work / "out"

    def batch(self, count: int, formats: str, *flags: str, again: bool = False) -> Run:
        table = write_list(self.work / "kunden.csv", count)
        settings = ("--project", PROJECT, "--out", self.out, "--jobs", self.jobs)
        command = ("vertragsgen", "batch", table, *settings, "--format", formats, *flags)
        return self.timed(command, count, formats, again)

    def build(self, order: Path) -> Run:
        command = ("vertragsgen", "build", order, "--project", PROJECT, "--out", self.out)
        return self.timed(command, 1, "docx,pdf")

    def baseline(self, count: int, formats: str) -> Run:
        table = write_list(self.work / "kunden.csv", count)
        command = ("benchmarks.baseline", self.work, table, self.out, self.jobs, formats)
        return self.timed(command, count, formats)

    def timed(
        self, command: tuple[object, ...], count: int, formats: str, again: bool = False
    ) -> Run:
        if not again:
            shutil.rmtree(self.out, ignore_errors=True)
        log = self.work / "log.txt"
        run = run_module(command, log)
        made = {len(list(self.out.glob(f"*.{suffix}"))) for suffix in formats.split(",")}
        if made != {count}:
            sys.exit(f"{command[0]} made {made} of {count} files:\n{log.read_text()[-2000:]}")
        return run


def run_module(command: tuple[object, ...], log: Path) -> Run:
    """Time `python -m` with these arguments. End the benchmark if it fails."""
    with log.open("wb") as output:
        start = perf_counter()
        arguments = [sys.executable, "-m", *map(str, command)]
        process = subprocess.Popen(arguments, stdout=output, stderr=output)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"{command[0]} failed:\n{log.read_text()[-2000:]}")
    return Run(seconds, megabytes(usage.ru_maxrss))
