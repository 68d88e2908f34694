"""An order as it was handed in, before it is read against a project."""

from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any, Self

from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.inputs.bo4e import as_customer
from vertragsgen.inputs.layers import settings_source
from vertragsgen.inputs.source import Source
from vertragsgen.inputs.yaml_reader import load_source


class Order:
    """The fields of one contract. Made like a dict, or loaded from a YAML or JSON file."""

    def __init__(self, fields: Mapping[str, Any] | None = None, /, **more: Any) -> None:
        if not isinstance(fields, Mapping | None):
            text, mend = (
                "Das ist kein Auftrag.",
                "Übergeben Sie ein dict, eine Order oder einen Pfad.",
            )
            raise VertragsgenError(Finding("wert-ungueltig", text, mend))
        self._source = _with_plain_customer(Source({**(fields or {}), **more}))

    @classmethod
    def load(cls, path: str | PathLike[str]) -> Self:
        """Findings on the order will name this file and its lines."""
        order = cls()
        order._source = _with_plain_customer(load_source(Path(path)))
        return order


AnyOrder = Order | Mapping[str, Any] | str | PathLike[str]
Layers = tuple[Source, ...]
"""The order itself, then what is laid over it."""


def layers_of(order: AnyOrder) -> Layers:
    if isinstance(order, str | PathLike):
        return (Order.load(order)._source,)
    return ((order if isinstance(order, Order) else Order(order))._source,)


def order_layers(source: Source, assignments: Iterable[str] = ()) -> Layers:
    """`source` with the `--set` assignments over it."""
    return (_with_plain_customer(source), settings_source(assignments))


def _with_plain_customer(source: Source) -> Source:
    if "kunde" not in source.data:
        return source
    data = {**source.data, "kunde": as_customer(source.data["kunde"])}
    return Source(data, source.file, source.lines, source.prefix)
