"""The input of a lookup (project, order and prices), and the report of what was looked up."""

from collections.abc import Callable, Mapping
from typing import Protocol

from msgspec import Struct

from vertragsgen.assembly.lookup.parsed_order import ParsedOrder
from vertragsgen.assembly.lookup.vocabulary import Mode, Vocabulary
from vertragsgen.assembly.values.value import Absent, Value
from vertragsgen.clause_library.contract_type import ContractType
from vertragsgen.document.blocks import Block, Enclosure
from vertragsgen.inputs.parties import Supplier


class PriceSource(Protocol):
    """A source of the values and building blocks that come from the tariff."""

    def value(self, name: str) -> Value | None: ...

    def block(self, name: str, arguments: Mapping[str, str]) -> tuple[Block, ...]: ...


class ProjectContext(Struct, frozen=True):
    """What all documents of a project share."""

    contract: ContractType
    vocabulary: Vocabulary
    supplier: Supplier
    statute: tuple[Block, ...]
    open_enclosure: Callable[[str, str], Enclosure]
    """The function that loads a file, given the path in the order and a description."""


class ClauseData(Struct, frozen=True):
    """Everything that the clauses of one document can print or ask for."""

    project: ProjectContext
    parsed: ParsedOrder
    mode: Mode
    is_form: bool = False
    """Whether `parsed` holds only the project's defaults, and options are left open."""
    extra: Mapping[str, Value] = {}
    """Values from outside the order, such as `vorvertrag`, by the first step of their path."""
    prices: PriceSource | None = None
    change: PriceSource | None = None
    faulty_fields: frozenset[str] | None = None
    """In a preview, the fields that are printed as marked gaps. None in any other document."""


class Usage(Struct, frozen=True):
    """What a stage asked of an order. The record and some rules depend on it."""

    values: Mapping[str, Value | Absent] = {}
    """Each path that was looked up, with its result."""
    unanswered: tuple[str, ...] = ()
    """The options that were needed and have no answer."""

    def __or__(self, other: "Usage") -> "Usage":
        return Usage({**self.values, **other.values}, self.unanswered + other.unanswered)
