"""Tells the formats of index files apart."""

from pathlib import Path

from vertragsgen.pricing.indices.collector import Collector
from vertragsgen.pricing.indices.own_format import own_headings, read_own
from vertragsgen.pricing.indices.series import Series
from vertragsgen.tables.reading import read_sheets


def read_index_file(path: Path) -> list[Series]:
    collector = Collector(str(path))
    for sheet in read_sheets(Path(path), own_headings):
        rows = sheet.rows()
        for row in rows:
            if own_headings(row) > 1:
                read_own(row, rows, collector, sheet.separator is not None)
    return collector.series()
