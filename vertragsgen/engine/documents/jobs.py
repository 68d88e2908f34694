"""What `build` and `batch` make of one order."""

from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from vertragsgen.engine.documents.contracts import draft_contract
from vertragsgen.engine.documents.finished import FinishedDocument, word_files
from vertragsgen.engine.documents.letters import draft_price_letter, no_change, price_letter_stem
from vertragsgen.engine.orders.intake import Intake
from vertragsgen.engine.orders.order import Layers
from vertragsgen.engine.project.loading import LoadedProject
from vertragsgen.engine.template_values import order_values
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.inputs.files import read_bytes
from vertragsgen.inputs.order import OrderFields
from vertragsgen.outputs import FORMATS, ContractMode, DocumentKind, PdfEngine
from vertragsgen.pricing.money import with_decimal_context
from vertragsgen.saving import safe_name

if TYPE_CHECKING:
    from vertragsgen.writers.docx.templating.template import WordTemplate


@dataclass(frozen=True)
class Job:
    """The same for every order of a run."""

    document: DocumentKind = "vertrag"
    mode: ContractMode = "reinschrift"
    formats: tuple[str, ...] = FORMATS
    pdf_engine: PdfEngine = "typst"
    on: date | None = None
    """The day of a price change."""
    dated: date | None = None
    """The date that letters bear."""
    template: Path | None = None
    """A Word file to fill in place of the document."""

    def stem(self, number: str) -> str:
        """What the files of the order with this Vertragsnummer are named."""
        if self.template:
            return f"{safe_name(number)}-{safe_name(self.template.stem)[:60]}"
        return price_letter_stem(number, self.on) if self.on else safe_name(number)


@dataclass(frozen=True)
class JobResult:
    """An order that passed. There is no draft for a Word template or an unchanged price."""

    job: Job
    findings: tuple[Finding, ...]
    order: OrderFields | None = None
    """None where no price changes."""
    draft: FinishedDocument | None = None
    filled: tuple[str, bytes] | None = None

    def files(self) -> dict[str, bytes]:
        if self.draft:
            return self.draft.files(self.job.formats, self.job.pdf_engine)
        return (
            word_files(*self.filled, self.job.formats, self.job.pdf_engine) if self.filled else {}
        )


def run_job(project: LoadedProject, layers: Layers, job: Job) -> JobResult:
    if job.template:
        return _fill(project, layers, job, job.template)
    if job.document == "vertrag":
        contract = draft_contract(project, layers, job.mode)
        return JobResult(job, contract.findings, contract.order, contract)
    assert job.on
    letter = draft_price_letter(project, layers, job.on, job.dated)
    if letter is None:
        return JobResult(job, (no_change(job.on),))
    return JobResult(job, letter.findings, letter.order, letter)


@with_decimal_context
def _fill(project: LoadedProject, layers: Layers, job: Job, path: Path) -> JobResult:
    intake = Intake(project, layers)
    intake.require("vertragsnummer")
    intake.price(job.on)
    findings = intake.conclude()
    try:
        filled = load_template(path).fill(order_values(intake.scope))
    except VertragsgenError as error:
        raise VertragsgenError((*error.findings, *findings)) from None
    stem = job.stem(str(intake.order.vertragsnummer))
    return JobResult(job, findings, intake.order, filled=(stem, filled))


def load_template(path: Path) -> "WordTemplate":
    """Raises VertragsgenError if it is no Word file or a tag is broken."""
    return _template(read_bytes(path), str(path))


@lru_cache(maxsize=4)
def _template(data: bytes, name: str) -> "WordTemplate":
    from vertragsgen.writers.docx.templating.template import WordTemplate

    return WordTemplate(data, name)
