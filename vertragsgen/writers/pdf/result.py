"""A finished PDF, and what a print run needs to know of it."""

from dataclasses import dataclass
from functools import cached_property
from io import BytesIO

from vertragsgen.findings import Finding, VertragsgenError

FRONT_SIDE = "vorderseite."
"""The prefix of the named destinations that mark the start of a sheet, even in a saved file."""


@dataclass(frozen=True)
class Pdf:
    data: bytes

    @property
    def pages(self) -> int:
        return self._sheets[0]

    @property
    def sheet_starts(self) -> tuple[int, ...]:
        """The pages, counted from 0, that must be front sides in duplex print."""
        return self._sheets[1]

    @cached_property
    def _sheets(self) -> tuple[int, tuple[int, ...]]:
        from pypdf import PdfReader

        try:
            # Only a strict reader does without checking every object of the file first.
            reader = PdfReader(BytesIO(self.data), strict=True)
            starts = (
                reader.get_destination_page_number(destination) or 0
                for name, destination in reader.named_destinations.items()
                if str(name).startswith(FRONT_SIDE)
            )
            return len(reader.pages), tuple(sorted(starts))
        except Exception as error:  # A damaged file makes pypdf raise errors of any kind.
            mend = "Löschen Sie die Datei und erstellen Sie sie neu."
            finding = Finding("datei", "Die PDF-Datei ist beschädigt.", mend)
            raise VertragsgenError(finding) from error
