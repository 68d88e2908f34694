"""Writes the overview of the archive as a workbook, a CSV file or a calendar."""

from collections.abc import Iterable
from contextlib import suppress
from datetime import date
from io import BytesIO
from zipfile import BadZipFile, ZipFile

from vertragsgen.archive.exports.calendar import PRODUCT, build_calendar
from vertragsgen.archive.exports.columns import HEADINGS, STATUS_WORDS, TITLE, OverviewRow
from vertragsgen.archive.exports.csv_file import build_csv
from vertragsgen.archive.exports.totals import Totals
from vertragsgen.findings import Finding, VertragsgenError

__all__ = ["HEADINGS", "STATUS_WORDS", "SUFFIXES", "Totals", "export_overview", "is_overview"]

SUFFIXES = (".xlsx", ".csv", ".ics")


def export_overview(rows: Iterable[OverviewRow], day: date, suffix: str, supplier: str) -> bytes:
    """Write the contracts as they stand on `day`. Equal input gives equal bytes."""
    match suffix.lower():
        case ".xlsx":
            from vertragsgen.archive.exports.workbook import build_workbook

            return build_workbook(rows, day, supplier)
        case ".csv":
            return build_csv(rows)
        case ".ics":
            return build_calendar(rows, day, supplier)
    text = f"Die Übersicht gibt es nicht als Datei mit der Endung „{suffix}“."
    mend = "Wählen Sie .xlsx (Excel), .csv oder .ics (Kalender)."
    raise VertragsgenError(Finding("archiv-export", text, mend))


def is_overview(data: bytes) -> bool:
    """Tell whether a file is an overview from `export_overview`, of any day."""
    with suppress(BadZipFile, KeyError), ZipFile(BytesIO(data)) as workbook:
        return f"<dc:title>{TITLE}".encode() in workbook.read("docProps/core.xml")
    return data.startswith(build_csv(())) or PRODUCT.encode() in data[:200]
