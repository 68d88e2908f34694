"""Decides for each row whether it must be built, and stores what the workers make of it."""

import errno
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import cache, partial
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from vertragsgen.archive.lookup import ArchiveLookup
from vertragsgen.engine.project.loading import LoadedProject
from vertragsgen.findings import Finding, VertragsgenError, has_errors
from vertragsgen.german.errors import BadValueError
from vertragsgen.inputs.fields import read_text
from vertragsgen.inputs.files import read_bytes
from vertragsgen.inputs.layers import parse_assignments
from vertragsgen.mailing.numbered_list import NumberedRow
from vertragsgen.mailing.output.folder import EDITED_RULE, OutputFolder
from vertragsgen.mailing.plan import EMAILS, BatchPlan, Records, digest
from vertragsgen.mailing.results import Status
from vertragsgen.mailing.storage.ledger import LedgerEntry
from vertragsgen.mailing.workers.tasks import TaskResult, build_row, check_row, findings_of
from vertragsgen.saving import catch_write_errors

# No other row would fare better.
_FATAL = (errno.ENOSPC, errno.EDQUOT, errno.EROFS, errno.EFBIG)


class PendingRow(Struct, frozen=True):
    row: NumberedRow
    key: str = ""
    inputs: str = ""
    current: LedgerEntry | None = None
    """The row's entry, if it is up to date."""
    edited: tuple[str, ...] = ()


class StoredRow(Struct, frozen=True):
    status: Status
    findings: tuple[Finding, ...]
    entry: LedgerEntry | None = None


def file_key(stem: str) -> str:
    return stem.upper().casefold()


class RowFiles:
    def __init__(self, plan: BatchPlan, project: LoadedProject, folder: OutputFolder) -> None:
        self._plan, self._project, self._folder = plan, project, folder
        self._archive, job = ArchiveLookup(project.root), plan.job
        template = job.template and digest(read_bytes(job.template))
        settings = (job.document, job.mode, job.pdf_engine, job.on, job.dated, template)
        self._common = repr((plan.project.fingerprint, plan.assignments, settings))
        self._shared = (project.default_data, parse_assignments(plan.assignments).data)
        self._file_blanks = [n for n, b in project.contract.blanks.items() if b.typ == "datei"]
        self._find_tariff = cache(project.find_tariff_file)
        self._named_file = cache(self._digest_of_named_file)

    def task(self, row: NumberedRow) -> tuple[PendingRow, Callable[[], TaskResult] | None]:
        key = file_key(self._plan.job.kind.file_stem(row.number)) if row.number else ""
        if row.is_refused:
            check = partial(check_row, self._plan, row.data, row.records)
            return PendingRow(row, key), check if row.data else None
        pending = PendingRow(row, key, self._inputs(row.data, row.records))
        entry = self._folder.ledger.get(key)
        if entry and entry.inputs == pending.inputs and self._plan.parts <= {*entry.parts}:
            try:
                due, edited = self._folder.changes(entry)
            except OSError:  # Storing the row will meet the same fault, and report it.
                due, edited = list(entry.files), []
            if not due and not self._is_superseded(row):
                return replace(pending, current=entry, edited=tuple(edited)), None
        return pending, partial(build_row, self._plan, row.data, row.records)

    def store(self, pending: PendingRow, outcome: TaskResult | BaseException | None) -> StoredRow:
        row, entry, edited = pending.row, pending.current, pending.edited
        findings = entry.findings if entry else findings_of(outcome)
        if not row.records:
            record = outcome.record if isinstance(outcome, TaskResult) else None
            findings += tuple(self._archive.check_not_rebuilt(self._plan.job, row.number, record))
        if isinstance(outcome, TaskResult) and not row.is_refused and not has_errors(findings):
            try:
                entry, edited = self._store(pending, outcome)
            except VertragsgenError as error:
                findings += error.findings
        if entry:
            self._folder.settled.add(entry.key)
            findings += tuple(map(self._edited, edited))
        elif left := self._left_over(pending.key):
            findings += (left,)
        findings = row.merge_findings(findings)
        if not entry or has_errors(findings):
            return StoredRow("abgelehnt", findings)
        status: Status = "unveraendert" if pending.current else "erstellt"
        return StoredRow(status if entry.files else "entfallen", findings, entry)

    def _is_superseded(self, row: NumberedRow) -> bool:
        """Tell whether another contract was filed under the number since the row was built."""
        job = self._plan.job
        is_signable = job.kind.is_contract and job.mode != "blanko"
        if not (is_signable and row.number and row.number in self._archive.store):
            return False
        with suppress(OSError):
            saved = (self._folder.path / f"{job.kind.file_stem(row.number)}.json").read_bytes()
            return bool(self._archive.check_not_rebuilt(job, row.number, saved))
        return True

    def _store(
        self, pending: PendingRow, outcome: TaskResult
    ) -> tuple[LedgerEntry, tuple[str, ...]]:
        entry = LedgerEntry(
            pending.key,
            pending.inputs,
            outcome.digests,
            self._plan.series,
            str(pending.row.number),
            tuple(sorted(self._plan.parts)),
            outcome.addressee,
            outcome.pieces,
            outcome.findings,
        )
        try:
            stored, edited = self._folder.store(entry, outcome.files)
        except OSError as error:
            if error.errno in _FATAL:
                raise
            with catch_write_errors(self._folder.path):
                raise
        return stored, tuple(edited)

    def _edited(self, name: str) -> Finding:
        text = f"„{name}“ wurde von Hand geändert und bleibt, wie es ist."
        if self._plan.is_sent and not name.startswith(f"{EMAILS}/"):
            mend = "Versenden Sie es selbst. Mit --force entsteht es neu und kommt in den Versand."
            return Finding(EDITED_RULE, text, mend)
        return Finding(EDITED_RULE, text, "Mit --force entsteht es neu.", "warnung")

    def _left_over(self, key: str) -> Finding | None:
        earlier = self._folder.ledger.get(key)
        if not (earlier and any((self._folder.path / name).exists() for name in earlier.files)):
            return None
        text = "Im Ordner liegen zu dieser Nummer noch Dateien eines früheren Laufs."
        return Finding("veraltet", text, "Sie gehören nicht zum Versand.", "warnung")

    def _inputs(self, data: Mapping[str, Any], records: Records) -> str:
        """Return a digest of everything that the row's documents rest on."""
        named = [self._named_file(n) for layer in (*self._shared, data) for n in self._named(layer)]
        named += (digest(record) for _, record in records)
        return digest(ascii((self._common, _ordered(data), named)).encode())

    def _named(self, order: Mapping[str, Any]) -> Iterator[str]:
        blanks = order.get("angaben")
        files = map(blanks.get, self._file_blanks) if isinstance(blanks, Mapping) else ()
        tariff = order.get("tarif") and self._find_tariff(str(order["tarif"]))
        return (name for name in (order.get("vorvertrag"), tariff, *files) if isinstance(name, str))

    def _digest_of_named_file(self, name: str) -> str | None:
        try:
            return digest(read_bytes(self._project.permitted(read_text(name))))
        except (BadValueError, VertragsgenError):  # The worker reports it, if the row needs it.
            return None


def _ordered(value: object) -> object:
    """Sort nested fields, so that the order of the columns does not matter."""
    if isinstance(value, Mapping):
        return sorted((str(key), _ordered(inner)) for key, inner in value.items())
    return list(map(_ordered, value)) if isinstance(value, list | tuple) else value
