"""What the methods of `Project` return."""

from collections.abc import Iterable
from copy import deepcopy
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from vertragsgen.document.tree import Document
from vertragsgen.engine.documents.finished import FinishedDocument
from vertragsgen.engine.documents.replacing import save_document
from vertragsgen.findings import Finding
from vertragsgen.outputs import DEFAULT_FORMATS
from vertragsgen.pricing.explanation.report import QuoteReport
from vertragsgen.service.arguments import PathArgument, formats_argument, path_argument


class _DocumentResult:
    def __init__(self, finished: FinishedDocument) -> None:
        self._finished = finished
        self._saving_findings: list[Finding] = []

    @property
    def prices(self) -> dict[str, Any]:
        """The prices, shaped like the JSON of `vertragsgen prices`, with Decimals and dates."""
        return deepcopy(dict(self._finished.prices))

    @property
    def findings(self) -> tuple[Finding, ...]:
        return (*self._saving_findings, *self._finished.findings)

    def docx(self) -> bytes:
        return self._finished.docx()

    def html(self) -> bytes:
        return self._finished.html()

    def pdf(self) -> bytes:
        """Write the PDF. Raise VertragsgenError if no font has one of the characters."""
        return self._finished.pdf().data


class Contract(_DocumentResult):
    """A contract or a letter that has passed every check. Its findings are warnings and notes."""

    def record(self) -> bytes:
        """Return the Vertragsakte as JSON."""
        return self._finished.record or b""

    def save(
        self, folder: PathArgument, *, formats: Iterable[str] = DEFAULT_FORMATS, force: bool = False
    ) -> list[Path]:
        """Write all files or none. Only with `force` is a different file replaced.

        Afterwards `findings` tells if an earlier record had other prices, and was kept.
        """
        path, chosen = path_argument("folder", folder), formats_argument(formats)
        paths, self._saving_findings = save_document(path, self._finished.files(chosen), force)
        return paths


class Preview(_DocumentResult):
    """An unfinished contract, marked as a draft. It has no record and no signature lines."""

    @property
    def tree(self) -> Document:
        """The document tree, for vertragsgen's own interfaces. Its shape is not public."""
        return self._finished.document


@dataclass(frozen=True)
class BuildResult:
    files: tuple[Path, ...]
    findings: tuple[Finding, ...]


@dataclass(frozen=True)
class PriceExplanation:
    prices: dict[str, Any]
    findings: tuple[Finding, ...]
    report: QuoteReport
    """The table and the derivations that the command prints. Its shape is not public."""
