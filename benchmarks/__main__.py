"""Runs the benchmark and prints its tables as Markdown."""

import compileall
import json
import os
import platform
import shutil
import subprocess
import sys
from argparse import ArgumentParser
from itertools import pairwise
from pathlib import Path
from statistics import mean, median, median_low, quantiles
from tempfile import TemporaryDirectory

import vertragsgen
from benchmarks.archive import PAGE, ArchiveBench
from benchmarks.baseline import FILES_PER_CALL, TEMPLATE
from benchmarks.baseline_template import write_template
from benchmarks.customers import as_order, rows
from benchmarks.runs import Bench, Run

BOTH = "docx,pdf"
ROUNDS, COLD_ROUNDS = 3, 7
PARTS = ("baseline", "growth", "print", "archive", "calls")
COSTS = ("Time", "Per row", "Largest process")
MOST_MB, MOST_GROWTH = 300, 11
MOST_FIND_MS, MOST_PAGE_SECONDS, MOST_LETTER_FACTOR = 50, 1, 1.2
LETTERS, FEWEST_CONTRACTS = 200, 1000
LEVEL = 0.02
"""A peak only ever rises: by this much it may, as a rare mix of contracts fills the cache."""


def line(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def head(*cells: str) -> None:
    print()
    line(*cells)
    line(*["---"] * len(cells))


def verdict(is_met: bool) -> str:
    return "met" if is_met else "**missed**"


def compare(work: str, rounds: list[tuple[Run, Run]], target: int) -> None:
    """The sides take turns, as a machine's speed drifts. The round of the median factor counts."""
    ranked = sorted((usual.seconds / own.seconds, own, usual) for own, usual in rounds)
    factor, *runs = median_low(ranked)
    spread = f"{factor:.1f}× ({ranked[0][0]:.1f}–{ranked[-1][0]:.1f})"
    times = (f"{run.seconds:.2f} s" for run in runs)
    line(work, *times, spread, f"{target}×, {verdict(factor >= target)}")


def side_by_side(bench: Bench, count: int) -> None:
    write_template(bench.work / TEMPLATE)
    order = bench.work / "auftrag.json"
    order.write_text(json.dumps(as_order(next(rows(1)))))
    # Untimed, so that each LibreOffice profile exists and all programs are in the disk cache.
    bench.baseline(bench.jobs, BOTH)
    bench.build(order)
    head("Work", "vertragsgen", "Baseline", "Factor (range)", "Target")
    for name, formats in (("DOCX and PDF", BOTH), ("DOCX", "docx")):
        runs = [
            (bench.batch(count, formats), bench.baseline(count, formats)) for _ in range(ROUNDS)
        ]
        compare(f"{count} rows, {name}", runs, 10)
    cold = [(bench.build(order), bench.baseline(1, BOTH)) for _ in range(COLD_ROUNDS)]
    compare("One contract, cold command", cold, 4)


def measure(bench: Bench, work: str, count: int, *flags: str, again: bool = False) -> Run:
    run = bench.batch(count, BOTH, *flags, again=again)
    show_costs(work, run, count)
    return run


def show_costs(work: str, run: Run, count: int) -> None:
    per_row = f"{1000 * run.seconds / count:.1f} ms"
    line(work, f"{run.seconds:.1f} s", per_row, format_memory(run.peak_mb))


def format_memory(peak_mb: float) -> str:
    return f"{peak_mb:.0f} MB, {verdict(peak_mb < MOST_MB)}"


def growth(bench: Bench, count: int) -> None:
    """One short run may fall into a fast or slow minute, so several stand around the long one."""

    def short_runs() -> list[float]:
        return [measure(bench, f"{count} rows", count).seconds for _ in range(ROUNDS)]

    head("Batch, DOCX and PDF", *COSTS)
    before = short_runs()
    measure(bench, "Again, nothing changed", count, again=True)
    long = measure(bench, f"{10 * count} rows", 10 * count).seconds
    factor = long / mean(before + short_runs())
    print(f"\nTen times the rows take {factor:.1f}× the time: {verdict(factor <= MOST_GROWTH)}.")


def printing(bench: Bench, count: int) -> None:
    head("With --print", *COSTS)
    measure(bench, f"{count} rows with letters and print files", count, "--print")
    shutil.rmtree(bench.out / "druck")
    measure(bench, "The print files alone", count, "--print", again=True)


def archive_growth(archive: ArchiveBench, size: int) -> None:
    head("Archive", *COSTS)
    per_contract: dict[str, list[float]] = {"Filing": [], "Listing": []}
    for step in (size // 100, size // 10, size):
        added = step - archive.size
        filing = archive.grow_to(step)
        show_costs(f"Filing {added:,} contracts, to make {step:,}", filing, added)
        listing = archive.list_all()
        show_costs(f"Listing {step:,} contracts", listing, step)
        per_contract["Filing"].append(filing.seconds / added)
        per_contract["Listing"].append(listing.seconds / step)
    print()
    for work, seconds in per_contract.items():
        factors = [10 * larger / smaller for smaller, larger in pairwise(seconds)]
        shown, result = " and ".join(f"{f:.1f}×" for f in factors), max(factors) <= MOST_GROWTH
        print(f"{work} ten times as many takes {shown} the time: {verdict(result)}.")


def archive_lookups(archive: ArchiveBench) -> None:
    head(f"Among {archive.size:,} contracts", "Median", "Slow case", "Target", "Largest process")
    calls = archive.find()
    for name, times in calls["ms"].items():
        slow = quantiles(times, n=20)[-1]
        target = f"{MOST_FIND_MS} ms, {verdict(slow < MOST_FIND_MS)}"
        measured = (f"{median(times):.1f} ms", f"{slow:.1f} ms")
        work = f"Finding one {name.replace('_', ' ')}"
        line(work, *measured, target, format_memory(calls["peak_mb"]))
    last = archive.size // PAGE
    pages = (1 + (last - 1) * step // (COLD_ROUNDS - 1) for step in range(COLD_ROUNDS))
    runs = sorted(map(archive.list_page, pages))
    measured = (f"{median_low(runs).seconds:.2f} s", f"{runs[-1].seconds:.2f} s")
    target = f"{MOST_PAGE_SECONDS} s, {verdict(runs[-1].seconds < MOST_PAGE_SECONDS)}"
    memory = format_memory(max(run.peak_mb for run in runs))
    line("A page of the overview, cold command", *measured, target, memory)


def archive_letters(archive: ArchiveBench) -> None:
    head(f"{LETTERS} price letters", "From the archive", "From a list", "Factor (range)", "Target")
    for name, formats in (("DOCX and PDF", BOTH), ("DOCX", "docx")):
        rounds = (archive.letters(formats) for _ in range(ROUNDS))
        ranked = sorted((own.seconds / listed.seconds, own, listed) for own, listed in rounds)
        factor, *runs = median_low(ranked)
        spread = f"{factor:.2f}× ({ranked[0][0]:.2f}–{ranked[-1][0]:.2f})"
        target = f"{MOST_LETTER_FACTOR}×, {verdict(factor <= MOST_LETTER_FACTOR)}"
        line(name, *(f"{run.seconds:.2f} s" for run in runs), spread, target)


def library_calls(count: int) -> None:
    command = [sys.executable, "-m", "benchmarks.library_calls", str(count)]
    result = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
    head("Warm library call, one thread", "Median")
    for step, milliseconds in result["ms"].items():
        line(f"`{step}()`", f"{milliseconds:.1f} ms")
    print(f"\nTypst takes {result['typst_share']:.0%} of it.")
    head("Calls", *result["peak_mb"])
    peaks = list(result["peak_mb"].values())
    line("Peak memory", *(f"{mb:.0f} MB" for mb in peaks))
    rise = peaks[-1] / peaks[0] - 1
    print(f"\nAfter the first fifth of the calls it rises by {rise:.1%}: {verdict(rise <= LEVEL)}.")


def main() -> None:
    parser = ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"of {PARTS}; all by default")
    parser.add_argument("--rows", type=int, default=300, help="in each round beside the baseline")
    parser.add_argument("--growth", type=int, default=1000, help="rows, and ten times as many")
    parser.add_argument("--contracts", type=int, default=100_000, help="in the archive at last")
    parser.add_argument("--calls", type=int, default=5000)
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="for both sides")
    arguments = parser.parse_args()
    parts = set(arguments.parts or PARTS)
    if unknown := parts - {*PARTS}:
        parser.error(f"unknown part: {', '.join(unknown)}")
    if arguments.contracts < FEWEST_CONTRACTS:
        parser.error(f"--contracts must be at least {FEWEST_CONTRACTS}")
    if "baseline" in parts and not shutil.which("soffice"):
        parser.error("the baseline needs LibreOffice, with Writer and Math")
    # As pip does on installing, and as the baseline's libraries have it.
    compileall.compile_dir(Path(vertragsgen.__file__).parent, quiet=1)
    print(f"{platform.machine()}, {arguments.jobs} jobs, Python {platform.python_version()}")
    with TemporaryDirectory() as folder:
        bench = Bench(Path(folder), arguments.jobs)
        if "baseline" in parts:
            print(f"The baseline is docxtpl, and LibreOffice with {FILES_PER_CALL} files per call.")
            side_by_side(bench, arguments.rows)
        if "growth" in parts:
            growth(bench, arguments.growth)
        if "print" in parts:
            printing(bench, arguments.growth)
        if "archive" in parts:
            archive = ArchiveBench(bench, LETTERS)
            archive_letters(archive)
            archive_growth(archive, arguments.contracts)
            archive_lookups(archive)
    if "calls" in parts:
        library_calls(arguments.calls)


if __name__ == "__main__":
    main()
