"""An order as it was handed in, before it is read against a project."""

from collections.abc import Mapping, Sequence
from io import IOBase
from os import PathLike
from pathlib import Path
from typing import Any, BinaryIO, Self, cast

from vertragsgen import limits
from vertragsgen.engine.orders.history import ContractHistory, build_history
from vertragsgen.engine.orders.record import is_record, load_record
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.inputs.bo4e import convert_bo4e_customer
from vertragsgen.inputs.encoding import decode
from vertragsgen.inputs.files import too_large_error
from vertragsgen.inputs.layers import parse_assignments
from vertragsgen.inputs.source import Source
from vertragsgen.inputs.yaml_reader import load_source, parse_source

_STREAM_NAME = "Standardeingabe"


class Order:
    """The fields of one contract. Made like a dict, or loaded from a YAML or JSON file."""

    def __init__(self, fields: Mapping[str, Any] | None = None, /, **more: Any) -> None:
        if not isinstance(fields, Mapping | None):
            mend = "Übergeben Sie ein dict, eine Order oder einen Pfad."
            raise VertragsgenError(Finding("wert-ungueltig", "Das ist kein Auftrag.", mend))
        self._source = _with_plain_customer(Source({**(fields or {}), **more}))

    @classmethod
    def load(cls, path: str | PathLike[str]) -> Self:
        """Load an order from a file. Findings on it will name that file and its lines."""
        order = cls()
        order._source = _with_plain_customer(load_source(Path(path)))
        return order


AnyRecord = bytes | Mapping[str, Any] | str | PathLike[str]
AnyOrder = Order | AnyRecord | BinaryIO | Sequence[AnyRecord] | ContractHistory
Layers = tuple[Source, ...]
"""The order itself, followed by the `--set` assignments if there are any."""


def load_layers(order: AnyOrder, assignments: Sequence[str] = ()) -> Layers:
    """Read an order in any of its forms, and lay the assignments over it."""
    source: Source
    if isinstance(order, ContractHistory):
        source = order
    elif isinstance(order, list | tuple):
        source = build_history(map(read_any_record, order))
    elif isinstance(order, bytes) or (isinstance(order, str | PathLike) and _is_pdf(order)):
        source = read_any_record(order)
    elif isinstance(order, str | PathLike):
        source = Order.load(order)._source
    elif isinstance(order, IOBase):
        source = _with_plain_customer(_read_stream(order))
    else:
        source = (order if isinstance(order, Order) else Order(cast(Any, order)))._source
    if is_record(source) and not isinstance(source, ContractHistory):
        source = build_history([source])
    return (source, parse_assignments(assignments)) if assignments else (source,)


def read_any_record(record: object) -> Source:
    """Read a record from its bytes, its dict, or its file, which may be the PDF that carries it."""
    if isinstance(record, bytes | str | PathLike):
        return load_record(record if isinstance(record, bytes) else Path(record))
    return Source(record if isinstance(record, Mapping) else {})


def _is_pdf(path: str | PathLike[str]) -> bool:
    return Path(path).suffix.lower() == ".pdf"


def _read_stream(stream: Any) -> Source:
    data = stream.read(limits.TEXT_FILE_BYTES + 1)
    if len(data) > limits.TEXT_FILE_BYTES:
        raise too_large_error(_STREAM_NAME, limits.TEXT_FILE_BYTES)
    return parse_source(data if isinstance(data, str) else decode(data, _STREAM_NAME), _STREAM_NAME)


def _with_plain_customer(source: Source) -> Source:
    if "kunde" not in source.data:
        return source
    data = {**source.data, "kunde": convert_bo4e_customer(source.data["kunde"])}
    return Source(data, source.file, source.lines, source.prefix)
