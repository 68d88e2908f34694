"""What a worker does with one row. It reads the project and writes nothing."""

from collections.abc import Mapping
from concurrent.futures import BrokenExecutor, CancelledError
from dataclasses import replace
from typing import Any

from msgspec import Struct

from vertragsgen.archive.lookup import join_history
from vertragsgen.assembly import people
from vertragsgen.checks.acknowledgements import apply_acknowledgements
from vertragsgen.engine.documents.stages import run_job
from vertragsgen.engine.orders.history import build_history
from vertragsgen.engine.orders.order import Layers, load_layers
from vertragsgen.engine.orders.record import parse_record
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.mailing.plan import BatchPlan, Records, digest
from vertragsgen.mailing.sending.address_window import check_address_fits
from vertragsgen.mailing.storage.ledger import Addressee, EnvelopePdf


class TaskResult(Struct, frozen=True):
    findings: tuple[Finding, ...]
    files: dict[str, bytes] = {}
    digests: dict[str, str] = {}
    addressee: Addressee = Addressee()
    pieces: tuple[EnvelopePdf, ...] = ()
    record: bytes | None = None
    """The record, if the document is a contract."""


def build_row(plan: BatchPlan, data: Mapping[str, Any], records: Records) -> TaskResult:
    project = plan.project.load()
    try:
        layers = _read_layers(plan, data, records)
        result = run_job(project, layers, plan.job)
        files, findings = result.files(), result.findings
        pieces: tuple[EnvelopePdf, ...] = ()
        if plan.is_sent and files:
            from vertragsgen.mailing.sending.dispatch import Dispatch

            dispatch = Dispatch(plan, project, layers, result, files)
            files, findings, pieces = dispatch.files, dispatch.findings, dispatch.pieces
    except VertragsgenError as error:
        return TaskResult(error.findings)
    addressee = Addressee()
    if result.order:
        customer = result.order.kunde
        name = people.customer_name(customer) or ""
        addressee = Addressee(name, customer.plz or "", customer.ort or "", customer.land)
    digests = {name: digest(content) for name, content in files.items()}
    return TaskResult(findings, files, digests, addressee, pieces, result.contract_record)


def check_row(plan: BatchPlan, data: Mapping[str, Any], records: Records) -> TaskResult:
    """Return the findings on a row, without writing a document."""
    project = plan.project.load()
    try:
        result = run_job(project, _read_layers(plan, data, records), plan.job)
    except VertragsgenError as error:
        return TaskResult(error.findings)
    if not (result.document and result.order):
        return TaskResult(result.findings)
    unprintable = result.find_unprintable() if "pdf" in plan.job.formats else ()
    address = check_address_fits(result.order.kunde, project.settings.briefkopf.adressprofil)
    # Only a run that prints is stopped by the address.
    doubts = (
        finding if plan.printing else replace(finding, level="warnung") for finding in address
    )
    acknowledged = apply_acknowledgements(doubts, project.settings.hingenommen)
    return TaskResult(
        (*unprintable, *acknowledged, *result.findings), record=result.contract_record
    )


def _read_layers(plan: BatchPlan, data: Mapping[str, Any], records: Records) -> Layers:
    layers = load_layers(data, plan.assignments)
    if not records:
        return layers
    history = build_history(parse_record(record, file) for file, record in records)
    return join_history(history, layers, plan.job)


def findings_of(outcome: TaskResult | BaseException | None) -> tuple[Finding, ...]:
    if outcome is None:
        return ()
    return outcome.findings if isinstance(outcome, TaskResult) else failure(outcome)


def failure(error: object) -> tuple[Finding, ...]:
    """Describe why a task gave no result."""
    if isinstance(error, VertragsgenError):
        return error.findings
    # Dask tells of a worker's death by an error of its own.
    died = isinstance(error, BrokenExecutor | CancelledError | MemoryError)
    if died or type(error).__name__ == "KilledWorker":
        text = "Der Arbeitsprozess wurde beendet, vielleicht aus Mangel an Speicher."
        return (Finding("prozess-beendet", text, "Ein neuer Lauf erstellt, was noch fehlt."),)
    text = f"Das Programm ist hier gescheitert ({type(error).__name__}: {error})."
    return (Finding("programmfehler", text, "Bitte melden Sie den Fehler."),)
