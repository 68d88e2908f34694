"""The line of stages from an order to its document, and what a kind of document adds to it."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from datetime import date
from functools import cache
from typing import Any, ClassVar

from msgspec import Struct
from msgspec.structs import replace

from vertragsgen.assembly.assembler import AssembledText, assemble_clause
from vertragsgen.assembly.lookup.context import ClauseData, PriceSource, Usage
from vertragsgen.assembly.values.value import Value, ValueType
from vertragsgen.clause_library.contract_type import DOCUMENT_PREFIX
from vertragsgen.document.tree import Annex, Document
from vertragsgen.engine.documents.enclosed_pdfs import check_enclosed_pdfs
from vertragsgen.engine.documents.finished import FinishedDocument
from vertragsgen.engine.documents.jobs import Job, JobResult
from vertragsgen.engine.documents.record_builder import build_record
from vertragsgen.engine.documents.wording import record_wording
from vertragsgen.engine.orders.borrowed_values import check_borrowed_values
from vertragsgen.engine.orders.context import OrderContext, StageResult, read_order, require_fields
from vertragsgen.engine.orders.finding_filter import gather_findings
from vertragsgen.engine.orders.order import Layers
from vertragsgen.engine.orders.prices import PriceResult, price_order, with_prices
from vertragsgen.engine.project.loading import LoadedProject
from vertragsgen.findings import Finding, has_errors, raise_on_errors
from vertragsgen.outputs import DOCUMENTS
from vertragsgen.pricing.money import with_decimal_context
from vertragsgen.saving import make_safe_name


class DocumentFacts(StageResult, frozen=True):
    """What a kind of document works out for itself, between prices and assembly."""

    values: Mapping[str, Value] = {}
    """Further values for its clauses, by the first step of their path."""
    record: Mapping[str, Any] = {}
    """Further parts of its record."""
    annexes: tuple[Annex, ...] = ()
    """Finished annexes that follow those of its clauses."""
    prices: PriceSource | None = None
    """The prices for its clauses, if they are not those of the order."""
    is_due: bool = True
    """Whether this order needs the document. If not, a note among the findings says why."""


class DocumentKind(ABC):
    """What sets one kind of document apart."""

    name: ClassVar[str]
    value_types: ClassVar[Mapping[str, ValueType]] = {}
    """The paths of the values that `derive` can give."""
    required_fields: tuple[str, ...] = ("vertragsnummer",)
    """The fields that it needs whether or not a clause prints them."""
    needs_day: ClassVar[bool | None] = True
    """Whether the job must name a day, or must not. None leaves it to the caller."""
    needs_order = True
    follows_signing = False
    """Whether it is about a signed contract, whose records then stand for the order."""
    is_contract: ClassVar[bool] = False
    """Whether it has modes, keeps its wording in its record, and is sent with a cover letter."""
    has_record: ClassVar[bool] = True
    has_document_clause: ClassVar[bool] = True
    """Whether its text is the clause `dokument-NAME`, and not part of every contract type."""
    email_reference: ClassVar[str] = "unser Schreiben zum Vertrag"
    """What an e-mail calls it, before its number."""

    def __init__(self, job: Job) -> None:
        self.job = job

    def file_stem(self, number: str) -> str:
        """Name the files for a Vertragsnummer, without their suffix."""
        return f"{make_safe_name(number)}-{self.name}" + f"-{self.job.on}" * bool(self.job.on)

    def name_files(self, context: OrderContext) -> str:
        """Name the files for an order that has been read, without their suffix."""
        unnumbered = f"{context.project.contract.name}-blanko"
        return self.file_stem(context.order.vertragsnummer or unnumbered)

    def prepare(self, project: LoadedProject) -> LoadedProject:
        """Return the project with what this kind needs. Raise if no order could succeed."""
        return with_all_documents(project) if self.has_document_clause else project

    def read(self, project: LoadedProject, layers: Layers) -> OrderContext:
        return read_order(project, layers, self.job.mode, self.job.on)

    def price(self, context: OrderContext) -> PriceResult:
        return price_order(context, self.job.on)

    def derive(self, context: OrderContext, prices: PriceResult) -> DocumentFacts:
        return DocumentFacts()

    def assemble(self, context: OrderContext, data: ClauseData) -> AssembledText:
        return assemble_clause(data, DOCUMENT_PREFIX * self.has_document_clause + self.name)

    def check(
        self, context: OrderContext, prices: PriceResult, text: AssembledText, used: Usage
    ) -> StageResult:
        """Apply the rules for this kind to the assembled text."""
        return StageResult()

    @abstractmethod
    def lay_out(self, context: OrderContext, text: AssembledText) -> Document:
        """Give the assembled text its title, header and date."""

    @with_decimal_context
    def run(self, project: LoadedProject, layers: Layers) -> JobResult:
        """Make the document for an order. Raise VertragsgenError with all findings if refused."""
        context = self.read(self.prepare(project), layers)
        stages = run_stages(self, context)
        raise_on_errors(stages.findings)
        if (text := stages.text) is None:
            return JobResult(self.job, stages.findings)
        document = self.lay_out(context, text)
        record = build_record(self.name, context, stages.prices, text, stages.usage)
        record |= {"wortlaut": record_wording(text)} if self.is_contract else stages.facts.record
        prices, kept = record.get("preise", {}), record if self.has_record else None
        stem = self.name_files(context)
        finished = FinishedDocument(stem, document, context, prices, stages.findings, kept)
        return JobResult(self.job, stages.findings, context.order, finished)


class PipelineResult(Struct, frozen=True):
    """What all stages together have found, up to the assembled text."""

    prices: PriceResult
    facts: DocumentFacts
    findings: tuple[Finding, ...]
    text: AssembledText | None = None
    """The text, or None if no document is due."""
    usage: Usage = Usage()


def run_stages(kind: DocumentKind, context: OrderContext) -> PipelineResult:
    """Run prices, assembly and rules. Each goes on with what is valid, to find all faults."""
    required = require_fields(context, kind.required_fields)
    prices = kind.price(context)
    facts = kind.derive(context, prices)
    if not facts.is_due:
        findings = gather_findings(context, (required, prices, facts))
        if has_errors(findings):
            findings = tuple(f for f in findings if f.level == "fehler")
        return PipelineResult(prices, facts, findings)
    data = with_prices(context, prices)
    data = replace(data, extra={**data.extra, **facts.values}, prices=facts.prices or data.prices)
    text = kind.assemble(context, data)
    text = replace(text, annexes=(*text.annexes, *facts.annexes))
    assembled = StageResult((*text.findings, *context.project.remarks), text.usage)
    used = required.usage | prices.usage | text.usage
    checked = kind.check(context, prices, text, used)
    borrowed = StageResult(tuple(check_borrowed_values(context, used)))
    enclosed = StageResult(tuple(check_enclosed_pdfs(text)) if "pdf" in kind.job.formats else ())
    results = (required, prices, facts, assembled, checked, borrowed, enclosed)
    findings = gather_findings(context, results)
    return PipelineResult(prices, facts, findings, text, used | checked.usage)


def with_all_documents(project: LoadedProject) -> LoadedProject:
    """Return the project with the clauses and values of every kind of document."""
    return project if project.base else project.with_documents(document_value_types())


@cache
def document_value_types() -> dict[str, ValueType]:
    kinds = (Job(name).kind for name in DOCUMENTS)
    return {path: value_type for kind in kinds for path, value_type in kind.value_types.items()}


def run_job(project: LoadedProject, layers: Layers, job: Job) -> JobResult:
    """Make what the job asks for of one order."""
    return job.kind.run(project, layers)


@with_decimal_context
def run_prices(
    context: OrderContext, on: date | None, required_fields: tuple[str, ...] = ()
) -> PriceResult:
    """Run the stages only as far as the prices. Raise VertragsgenError if the order is refused."""
    required, prices = require_fields(context, required_fields), price_order(context, on)
    findings = gather_findings(context, (required, prices))
    raise_on_errors(findings)
    return replace(prices, findings=findings)
