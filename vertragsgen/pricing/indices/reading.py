"""Tells the formats of index files apart."""

from itertools import islice
from pathlib import Path

from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.pricing.indices.collector import Collector
from vertragsgen.pricing.indices.flat_format import flat_headings, read_flat
from vertragsgen.pricing.indices.own_format import own_headings, read_own
from vertragsgen.pricing.indices.series import Series
from vertragsgen.tables.cells import Row, Sheet
from vertragsgen.tables.delimited import HEAD_ROWS
from vertragsgen.tables.reading import read_sheets


def read_index_file(path: Path) -> list[Series]:
    """The series that have values. Only a file in the project's own format may have none."""
    collector = Collector(str(path))
    own = [_read_sheet(sheet, collector) for sheet in read_sheets(Path(path), _headings)]
    series = collector.series()
    if not series and not any(own):
        text = "Die Datei enthält keine Indexreihe mit Werten und Basisjahr."
        mend = (
            "Verwenden Sie einen unveränderten Download aus GENESIS-Online oder eine CSV-Datei "
            "mit den Spalten reihe;periode;wert."
        )
        raise VertragsgenError(Finding("index-format", text, mend, file=str(path)))
    return series


def _headings(row: Row) -> int:
    return max(own_headings(row), flat_headings(row))


def _read_sheet(sheet: Sheet, collector: Collector) -> bool:
    """Whether the sheet is in the project's own format."""
    rows = sheet.rows()
    for row in islice(rows, HEAD_ROWS):
        if own_headings(row) > 1:
            read_own(row, rows, collector, sheet.separator)
            return True
        if flat_headings(row) > 1:
            read_flat(row, rows, collector)
            return False
    from vertragsgen.pricing.indices.table_format import read_table

    read_table(sheet.rows(), collector)
    return False
