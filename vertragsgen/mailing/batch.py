"""A run through a customer list, from the first row to the print files."""

from collections.abc import Callable, Generator
from contextlib import closing, suppress
from pathlib import Path
from tempfile import TemporaryFile
from typing import Self

from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.mailing.numbering.register import number_key
from vertragsgen.mailing.output import stale_files
from vertragsgen.mailing.output.folder import (
    POSTAGE,
    REPORT,
    STATE,
    OutputFolder,
    open_output_folder,
)
from vertragsgen.mailing.output.report import BatchReport, PrintPosition
from vertragsgen.mailing.output.row_files import RowFiles
from vertragsgen.mailing.plan import BatchPlan
from vertragsgen.mailing.results import RowResult
from vertragsgen.mailing.sending.postage import Envelope, build_envelope
from vertragsgen.mailing.sources import RowSource, open_rows
from vertragsgen.mailing.workers.scheduling import Workers
from vertragsgen.saving import catch_write_errors


class Batch:
    """A run over a list. It builds while it is iterated, and yields a `RowResult` for each row.

    The print files and the report are written after the last row. Closing it earlier ends the run
    as Ctrl-C would: the next one goes on from there.
    """

    findings: tuple[Finding, ...]
    """Warnings and notes on the list and the folder as a whole; complete after the last row."""
    report: Path
    print_files: tuple[Path, ...]
    """The volumes and then the postage summary; known after the last row."""

    def __init__(
        self,
        source: RowSource,
        out: Path,
        plan: BatchPlan,
        workers: Workers,
        force: bool = False,
        print_progress: Callable[[int, int], None] | None = None,
    ) -> None:
        self._plan, self._project = plan.with_current_project()
        self._list = open_rows(source, self._project, self._plan)
        self._workers, self._print_progress = workers, print_progress
        workers.jobs = max(1, min(workers.jobs, len(self._list)))
        self.findings, self.report, self.print_files = (*self._list.findings,), out / REPORT, ()
        self._listed: set[str] = set()
        self._passed: set[str] = set()
        self._envelopes: list[Envelope] = []
        self._documents_digest = 0
        self._results = self._run(out, force)

    def __len__(self) -> int:
        return len(self._list)

    def __iter__(self) -> Generator[RowResult, None, None]:
        # Whoever leaves the loop early thereby frees the folder and the workers.
        with closing(self._results):
            yield from self._results

    def __next__(self) -> RowResult:
        return next(self._results)

    def close(self) -> None:
        self._results.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _run(self, out: Path, force: bool) -> Generator[RowResult, None, None]:
        with (
            catch_write_errors(out),
            open_output_folder(out, force) as folder,
            TemporaryFile(dir=out / STATE) as spool,
            closing(self._workers),
        ):
            row_files, report = RowFiles(self._plan, self._project, folder), BatchReport(spool)
            numbers = {number_key(entry.number) for entry in folder.ledger.entries()}
            self._list.settle_numbers(lambda number: number_key(number) in numbers, keep=True)
            self._warm_up()
            if self._plan.needs_typst:
                self._workers.prepare_typesetting()
            yield from self._rows(row_files, report, out)
            stale_files.discard_stale_emails(folder, self._plan, self._passed)
            folder.check_summaries_closed()
            placed = self._print(folder)
            folder.store_summary(REPORT, report.csv(placed))
            remarks = stale_files.report_stale_files(folder, self._plan, self._listed)
            self.findings = (*self._list.findings, *remarks)

    def _warm_up(self) -> None:
        """Prepare the writers before the workers are forked, so that it is done only once."""
        writers = self._project.writers
        if self._workers.will_fork and not self._plan.job.template:
            with suppress(VertragsgenError):  # The rows will report it.
                for name in self._plan.job.formats:
                    getattr(writers, name)

    def _rows(
        self, row_files: RowFiles, report: BatchReport, out: Path
    ) -> Generator[RowResult, None, None]:
        duplex = self._project.settings.serie.duplex
        for pending, outcome in self._workers.run(map(row_files.task, self._list)):
            row, stored = pending.row, row_files.store(pending, outcome)
            entry = stored.entry
            names = list(entry.files) if entry else []
            self._listed.add(pending.key)
            if entry:
                self._passed.add(entry.key)
                self._documents_digest ^= int(entry.inputs, 16)
            if entry and entry.pieces and self._plan.printing:
                self._envelopes.append(build_envelope(entry, row.position, duplex))
            paths = tuple(out / name for name in names)
            result = RowResult(row.source.line, row.number, stored.status, paths, stored.findings)
            report.add(
                row.position, result, entry.addressee if names and entry else row.addressee, names
            )
            yield result

    def _print(self, folder: OutputFolder) -> dict[int, PrintPosition] | None:
        digest = f"{self._documents_digest:032x}"
        if not self._plan.printing:
            # An earlier run's print files may stay if they hold just these documents.
            earlier = folder.ledger.get(POSTAGE)
            if not earlier or earlier.inputs != digest:
                stale_files.discard_print_files(folder)
            return None
        from vertragsgen.mailing.printing.print_run import PrintRun

        # New processes start without the memory that Typst holds on to.
        self._workers.close()
        run = PrintRun(folder, self._project.settings.serie, self._envelopes)
        run.write(self._workers, digest, self._print_progress or (lambda done, total: None))
        self.print_files = tuple(folder.path / name for name in run.names)
        return run.placed
