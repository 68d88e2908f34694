"""`bericht.csv`: one line for each row of the list, in the list's order.

It describes what the folder holds, not what this run did, so a resumed run gives the same file.
"""

from collections.abc import Iterator, Mapping
from typing import IO

from vertragsgen.findings import Finding
from vertragsgen.mailing.results import RowResult, Status
from vertragsgen.mailing.sending.postage import Envelope
from vertragsgen.mailing.storage.json_lines import JsonLines
from vertragsgen.mailing.storage.ledger import Addressee
from vertragsgen.tables.excel_csv import Cell, encode_csv

_FIRST_COLUMNS = ("Zeile", "Vertragsnummer", "Kunde", "PLZ und Ort", "Status")
_LAST_COLUMNS = ("Fehler und Warnungen", "Hinweise", "Dateien")
_PRINT_COLUMNS = ("Sendungsart", "Blatt", "Gramm", "Druckdatei", "Ab Seite")
_STATUS_LABELS: dict[Status, str] = {
    "erstellt": "erstellt",
    "unveraendert": "erstellt",
    "abgelehnt": "abgelehnt",
    "entfallen": "kein Brief",
}

PrintPosition = tuple[Envelope, str, int]
"""An envelope, the name of its print file, and its first page in that file."""


class BatchReport:
    """The rows of the report, kept in a temporary file until the run ends."""

    def __init__(self, spool: IO[bytes]) -> None:
        self._rows: JsonLines[int, list[str | int]] = JsonLines(spool, list[str | int])

    def add(self, position: int, result: RowResult, to: Addressee, files: list[str]) -> None:
        faults = " | ".join(_format_finding(f) for f in result.findings if f.level != "hinweis")
        notes = " | ".join(_format_finding(f) for f in result.findings if f.level == "hinweis")
        cells = (result.number or "", to.name, f"{to.plz} {to.ort}", _STATUS_LABELS[result.status])
        self._rows.put(position, [result.line, *cells, faults, notes, ", ".join(files)])

    def csv(self, placed: Mapping[int, PrintPosition] | None) -> bytes:
        """Build the file. `placed` has the printed rows by position; None without printing."""
        return encode_csv(self._build_rows(placed))

    def _build_rows(self, placed: Mapping[int, PrintPosition] | None) -> Iterator[tuple[Cell, ...]]:
        yield (*_FIRST_COLUMNS, *(() if placed is None else _PRINT_COLUMNS), *_LAST_COLUMNS)
        for position in sorted(self._rows):
            printed: tuple[Cell, ...] = () if placed is None else (None,) * len(_PRINT_COLUMNS)
            if placed and position in placed:
                envelope, file, page = placed[position]
                printed = (envelope.postage.title, envelope.sheets, envelope.grams, file, page)
            cells = self._rows[position]
            yield (*cells[: len(_FIRST_COLUMNS)], *printed, *cells[len(_FIRST_COLUMNS) :])


def _format_finding(finding: Finding) -> str:
    field = f" ({finding.field})" if finding.field else ""
    return f"{finding.level.capitalize()}{field}: {finding.message}"
