"""Fills an archive through the commands, and times what a supplier then does with it."""

import json
import shutil
import sys
from itertools import islice
from pathlib import Path
from typing import Any

from benchmarks.customers import PROJECT, Row, rows, write_list, write_rows
from benchmarks.runs import Bench, Run, run_module

DAY = "2033-01-01"
FULL_EVERY = 10
"""One contract in this many has the full record of a contract that vertragsgen made."""
PAGE = 50
_ONE_OFF = ("preise.baukostenzuschuss", "preise.hausanschluss")


class ArchiveBench:
    """One archive that grows, and the built contracts from which its full records are copied."""

    def __init__(self, bench: Bench, originals: int) -> None:
        self._bench, self._originals = bench, originals
        self._log, self._table = bench.work / "log.txt", bench.work / "bestand.csv"
        self.project = shutil.copytree(PROJECT, bench.work / "gross")
        self.size = 0
        bench.batch(originals, "docx")
        built = bench.out.rename(bench.work / "originale")
        self._records = sorted(built.glob("*.json"))
        self._letter_project = shutil.copytree(PROJECT, bench.work / "briefe")
        self._run(self._letter_project, "archive", "add", built)

    def grow_to(self, size: int) -> Run:
        """Import most new contracts from a list, and add the others from a folder of records."""
        folder = self._bench.work / "akten"
        folder.mkdir()
        for place in range(self.size, size, FULL_EVERY):
            self._copy_record(place, folder)
        new = islice(enumerate(rows(size)), self.size, None)
        imported = (_as_earlier(row) for place, row in new if (place - self.size) % FULL_EVERY)
        table = write_rows(self._table, imported)
        runs = (
            self._run(self.project, "archive", "import", table),
            self._run(self.project, "archive", "add", folder),
        )
        shutil.rmtree(folder)
        self.size = size
        return Run(sum(run.seconds for run in runs), max(run.peak_mb for run in runs))

    def list_all(self) -> Run:
        return self._list(self.size)

    def list_page(self, page: int) -> Run:
        return self._list(min(PAGE, self.size), "--page", page)

    def find(self) -> dict[str, Any]:
        """Time the library's look-ups in a process of their own."""
        run_module(("benchmarks.archive_calls", self.project, DAY), self._log)
        return json.loads(self._log.read_bytes())

    def letters(self, formats: str) -> tuple[Run, Run]:
        """Write the same customers' letters from their full records, and from a list alone."""
        bench, table = self._bench, write_list(self._table, self._originals)
        flags = ("--document", "preisanpassung", "--on", DAY, "--format", formats)
        flags += ("--out", bench.out, "--jobs", bench.jobs)
        from_archive, from_list = (
            bench.timed(("vertragsgen", "batch", *source, *flags), self._originals, formats)
            for source in (
                ("--archive", "--project", self._letter_project),
                (table, "--project", PROJECT),
            )
        )
        return from_archive, from_list

    def _copy_record(self, place: int, folder: Path) -> None:
        original = self._records[place // FULL_EVERY % len(self._records)]
        old, new = int(original.stem.removeprefix("B-")), place + 1
        record = original.read_text(encoding="utf-8").replace(original.stem, f"B-{new:05}")
        record = record.replace(f"Söhne {old} GmbH", f"Söhne {new} GmbH")
        (folder / f"{new}.json").write_text(record, encoding="utf-8")

    def _list(self, expected: int, *flags: object) -> Run:
        run = self._run(self.project, "archive", "list", "--on", DAY, "--json", *flags)
        # Only the end is read, as a child's peak memory starts at that of this process.
        with self._log.open("rb") as output:
            output.seek(max(self._log.stat().st_size - 2000, 0))
            end = output.read()
        if f'"in_kraft": {expected},'.encode() not in end or b'"ohne_preis": 0' not in end:
            sys.exit(f"The overview does not price {expected} contracts:\n{end!r}")
        return run

    def _run(self, project: Path, *command: object) -> Run:
        return run_module(("vertragsgen", *command, "--project", project), self._log)


def _as_earlier(row: Row) -> Row:
    """An earlier customer has paid for the connection long ago."""
    kept = {name: value for name, value in row.items() if name not in _ONE_OFF}
    return kept | {"optionen.anschlusskostenbeitrag": "keiner", "laufzeit_jahre": "10"}
