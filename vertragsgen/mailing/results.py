"""What a run tells of each row."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from vertragsgen.findings import Finding

Status = Literal["erstellt", "unveraendert", "abgelehnt", "entfallen"]


@dataclass(frozen=True, slots=True)
class RowResult:
    line: int
    """The row's line, as the spreadsheet shows it."""
    number: str | None
    """The Vertragsnummer, from the list or from the project's pattern."""
    status: Status
    """The outcome. `entfallen` means that no price changes, so that there is no letter."""
    files: tuple[Path, ...]
    findings: tuple[Finding, ...]
