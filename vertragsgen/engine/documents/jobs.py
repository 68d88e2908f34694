"""A job is what `build`, `check` and `batch` are to make of each order."""

from datetime import date
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from msgspec import Struct

from vertragsgen.engine.documents.finished import FinishedDocument, word_files
from vertragsgen.findings import Finding
from vertragsgen.inputs.order import OrderFields
from vertragsgen.outputs import DEFAULT_FORMATS, ContractMode, PdfEngine

if TYPE_CHECKING:
    from vertragsgen.engine.documents.stages import DocumentKind


class Job(Struct, frozen=True):
    document: str = "vertrag"
    mode: ContractMode = "reinschrift"
    formats: tuple[str, ...] = DEFAULT_FORMATS
    pdf_engine: PdfEngine = "typst"
    on: date | None = None
    """The day that the document is about, such as that of a price change."""
    dated: date | None = None
    """The date that letters bear."""
    template: Path | None = None
    """A Word file to fill in place of the document."""

    @property
    def day(self) -> date:
        """The day `on`, for a kind of document that cannot be asked for without one."""
        assert self.on
        return self.on

    @property
    def kind(self) -> "DocumentKind":
        module = "word_template" if self.template else f"kinds.{self.document}"
        kind: DocumentKind = import_module(f"{__package__}.{module}").KIND(self)
        return kind


class JobResult(Struct, frozen=True):
    """What a job made of an order that passed every check."""

    job: Job
    findings: tuple[Finding, ...]
    order: OrderFields | None = None
    """The order's fields. None if no document is due, as when no price changes."""
    document: FinishedDocument | None = None
    filled_template: bytes | None = None

    @property
    def contract_record(self) -> bytes | None:
        """The record, if the document is a contract that can be signed."""
        is_contract = self.job.kind.is_contract and self.job.mode != "blanko"
        return self.document.record if self.document and is_contract else None

    def find_unprintable(self) -> list[Finding]:
        """Report the characters that the PDF's fonts lack, without writing it."""
        return self.document.find_unprintable() if self.document else []

    def files(self) -> dict[str, bytes]:
        """Render the files in the job's formats, and return them by name."""
        job = self.job
        if self.order and self.filled_template:
            stem = job.kind.file_stem(str(self.order.vertragsnummer))
            return word_files(stem, self.filled_template, job.formats, job.pdf_engine)
        return self.document.files(job.formats, job.pdf_engine) if self.document else {}
