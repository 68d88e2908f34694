"""Detects the format of an index file, and reads it."""

from itertools import islice
from pathlib import Path

from vertragsgen.german.errors import BadValueError
from vertragsgen.inputs.files import file_error
from vertragsgen.pricing.indices.collector import SeriesCollector
from vertragsgen.pricing.indices.flat_format import count_flat_headings, read_flat_format
from vertragsgen.pricing.indices.notation import is_period
from vertragsgen.pricing.indices.own_format import count_own_headings, is_comment, read_own_format
from vertragsgen.pricing.indices.series import Series
from vertragsgen.tables.cells import Sheet, SheetRow
from vertragsgen.tables.delimited import HEADER_ROWS
from vertragsgen.tables.reading import read_sheets


def read_index_file(path: Path) -> list[Series]:
    """Read the series that have values. Only a file in the project's own format may have none."""
    collector = SeriesCollector(str(path))
    own = [_read_sheet(sheet, collector) for sheet in read_sheets(Path(path), _count_headings)]
    series = collector.build_series()
    if not series and not any(own):
        text = "Die Datei enthält keine Indexreihe mit Werten und Basisjahr."
        mend = (
            "Verwenden Sie einen unveränderten Download aus GENESIS-Online oder eine CSV-Datei "
            "mit den Spalten reihe;periode;wert."
        )
        raise file_error(path, text, mend, "index-format")
    return series


def _count_headings(row: SheetRow) -> int:
    return max(count_own_headings(row), count_flat_headings(row))


def _read_sheet(sheet: Sheet, collector: SeriesCollector) -> bool:
    """Read a sheet into `collector`. Return whether it is in the project's own format."""
    rows = sheet.rows()
    above: list[SheetRow] = []
    for row in islice(rows, HEADER_ROWS):
        if _count_headings(row) > 1:
            _refuse_values(above, collector)
        if count_own_headings(row) > 1:
            read_own_format(row, rows, collector, sheet.separator)
            return True
        if count_flat_headings(row) > 1:
            read_flat_format(row, rows, collector)
            return False
        above.append(row)
    from vertragsgen.pricing.indices.table_format import read_table_format

    read_table_format(sheet.rows(), collector)
    return False


def _refuse_values(above: list[SheetRow], collector: SeriesCollector) -> None:
    """Refuse values above the headings, where sorting the whole sheet may have moved them."""
    for row in above:
        filled = [cell for cell in row.cells if cell != ""]
        if len(filled) > 2 and any(map(is_period, filled)) and not is_comment(row):
            with collector.catch_errors(row.line):
                raise BadValueError(
                    "Die Zeile steht über den Überschriften und würde nicht gelesen.",
                    "Verschieben Sie die Überschriften nach oben. Eine Notiz beginnt mit „#“.",
                    "index-format",
                )
