"""`bericht.csv`: one line for each row of the list, in the list's order.

It tells what the folder holds and not how it came about, so a resumed run gives the same file.
"""

from collections.abc import Iterator, Mapping
from typing import IO

from vertragsgen.findings import Finding
from vertragsgen.mailing.results import RowResult, Status
from vertragsgen.mailing.sending.postage import Envelope
from vertragsgen.mailing.storage.excel_csv import Cell, as_csv
from vertragsgen.mailing.storage.json_lines import JsonLines
from vertragsgen.mailing.storage.ledger import Addressee

_HEAD = ("Zeile", "Vertragsnummer", "Kunde", "PLZ und Ort", "Status")
_TAIL = ("Fehler und Warnungen", "Hinweise", "Dateien")
_PRINT_HEAD = ("Sendungsart", "Blatt", "Gramm", "Druckdatei", "Ab Seite")
_WORDS: dict[Status, str] = {
    "erstellt": "erstellt",
    "unveraendert": "erstellt",
    "abgelehnt": "abgelehnt",
    "entfallen": "kein Brief",
}

Placed = tuple[Envelope, str, int]
"""With its print file and its first page there."""


class Report:
    def __init__(self, spool: IO[bytes]) -> None:
        self._rows: JsonLines[int, list[str | int]] = JsonLines(spool, list[str | int])

    def add(self, position: int, result: RowResult, to: Addressee, files: list[str]) -> None:
        faults = " | ".join(_in_words(f) for f in result.findings if f.level != "hinweis")
        notes = " | ".join(_in_words(f) for f in result.findings if f.level == "hinweis")
        cells = (result.number or "", to.name, f"{to.plz} {to.ort}", _WORDS[result.status])
        self._rows.put(position, [result.line, *cells, faults, notes, ", ".join(files)])

    def csv(self, placed: Mapping[int, Placed] | None) -> bytes:
        """`placed` holds the printed rows by position, and is None for a run without print."""
        return as_csv(self._lines(placed))

    def _lines(self, placed: Mapping[int, Placed] | None) -> Iterator[tuple[Cell, ...]]:
        yield (*_HEAD, *(() if placed is None else _PRINT_HEAD), *_TAIL)
        for position in sorted(self._rows):
            printed: tuple[Cell, ...] = () if placed is None else (None,) * len(_PRINT_HEAD)
            if placed and position in placed:
                envelope, file, page = placed[position]
                printed = (envelope.postage.title, envelope.sheets, envelope.grams, file, page)
            cells = self._rows[position]
            yield (*cells[: len(_HEAD)], *printed, *cells[len(_HEAD) :])


def _in_words(finding: Finding) -> str:
    field = f" ({finding.field})" if finding.field else ""
    return f"{finding.level.capitalize()}{field}: {finding.message}"
