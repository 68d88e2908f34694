"""The line of stages from an order to its document, and what a kind of document adds to it."""

from abc import ABC, abstractmethod
from datetime import date
from typing import ClassVar

from msgspec import Struct
from msgspec.structs import replace

from vertragsgen.assembly.assembler import AssembledText, assemble_clause
from vertragsgen.assembly.lookup.context import ClauseData, Usage
from vertragsgen.document.tree import Document
from vertragsgen.engine.documents.finished import FinishedDocument
from vertragsgen.engine.documents.jobs import Job, JobResult
from vertragsgen.engine.documents.record_builder import build_record
from vertragsgen.engine.orders.context import OrderContext, StageResult, read_order, require_fields
from vertragsgen.engine.orders.finding_filter import gather_findings
from vertragsgen.engine.orders.order import Layers
from vertragsgen.engine.orders.prices import PriceResult, price_order, with_prices
from vertragsgen.engine.project.loading import LoadedProject
from vertragsgen.findings import Finding, has_errors, raise_on_errors
from vertragsgen.pricing.money import with_decimal_context
from vertragsgen.saving import make_safe_name


class DocumentKind(ABC):
    """What sets one kind of document apart. The defaults suit a document of one clause."""

    name: ClassVar[str]
    required_fields: tuple[str, ...] = ("vertragsnummer",)
    """The fields that it needs whether or not a clause prints them."""
    needs_day: ClassVar[bool | None] = True
    """Whether the job must name a day, or must not. None leaves it to the caller."""
    is_contract: ClassVar[bool] = False
    """Whether it has modes, and is sent in several copies with a cover letter."""
    has_record: ClassVar[bool] = True

    def __init__(self, job: Job) -> None:
        self.job = job

    def file_stem(self, number: str) -> str:
        """Name the files for a Vertragsnummer, without their suffix."""
        return f"{make_safe_name(number)}-{self.name}-{self.job.on}"

    def prepare(self) -> None:  # noqa: B027
        """Refuse, before the first row of a list, what would fail for every row."""

    def read(self, project: LoadedProject, layers: Layers) -> OrderContext:
        return read_order(project, layers, self.job.mode)

    def price(self, context: OrderContext) -> PriceResult:
        return price_order(context, self.job.on)

    def why_not_due(self, prices: PriceResult) -> Finding | None:
        """Return a note if this order needs no such document."""
        return None

    def assemble(self, context: OrderContext, data: ClauseData) -> AssembledText:
        return assemble_clause(data, self.name)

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
        context = self.read(project, layers)
        stages = run_stages(self, context)
        raise_on_errors(stages.findings)
        if stages.text is None:
            return JobResult(self.job, stages.findings)
        document = self.lay_out(context, stages.text)
        record = build_record(self.name, context, stages.prices, stages.text, stages.usage)
        prices, kept = record.get("preise", {}), record if self.has_record else None
        stem = self.file_stem(context.order.vertragsnummer or f"{project.contract.name}-blanko")
        finished = FinishedDocument(stem, document, context, prices, stages.findings, kept)
        return JobResult(self.job, stages.findings, context.order, finished)


class StageResults(Struct, frozen=True):
    prices: PriceResult
    text: AssembledText | None
    """The text, or None if no document is due."""
    usage: Usage
    findings: tuple[Finding, ...]


def run_stages(kind: DocumentKind, context: OrderContext) -> StageResults:
    """Run prices, assembly and rules. Each goes on with what is valid, to find all faults."""
    required = require_fields(context, kind.required_fields)
    prices = kind.price(context)
    if note := kind.why_not_due(prices):
        findings = gather_findings(context, (required, prices))
        return StageResults(prices, None, Usage(), findings if has_errors(findings) else (note,))
    text = kind.assemble(context, with_prices(context, prices))
    assembled = StageResult((*text.findings, *context.project.remarks), text.usage)
    used = required.usage | prices.usage | text.usage
    checked = kind.check(context, prices, text, used)
    findings = gather_findings(context, (required, prices, assembled, checked))
    return StageResults(prices, text, used | checked.usage, findings)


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
