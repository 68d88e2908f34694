"""Reads what stands for the rows of a run: a list, a folder, records, or the archive."""

from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from vertragsgen.engine.orders.history import ContractHistory
from vertragsgen.engine.orders.record import load_record
from vertragsgen.service.arguments import path_argument, records_argument
from vertragsgen.tables.customers.detection import is_customer_list

if TYPE_CHECKING:
    from vertragsgen.mailing.sources import RowSource


def has_rows(source: object) -> bool:
    """Tell a list or many contracts from a single order, or from the records of one contract."""
    if not isinstance(source, list | tuple):
        return isinstance(source, str | PathLike) and is_customer_list(Path(source))
    if any(isinstance(each, list | tuple | ContractHistory) for each in source):
        return True
    records = map(load_record, records_argument("source", source))
    return len({str(record.part("auftrag").data.get("vertragsnummer")) for record in records}) > 1


def rows_argument(given: object) -> "RowSource":
    if isinstance(given, str | PathLike):
        return path_argument("table", given)
    return records_argument("table", given)
