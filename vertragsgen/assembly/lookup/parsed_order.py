"""Parses an order against the options and blanks of its contract type."""

from collections.abc import Mapping
from typing import Any

from msgspec import Struct

from vertragsgen.clause_library.contract_type import ContractType
from vertragsgen.clause_library.options import Choice
from vertragsgen.findings import Finding, closest_match, suggest
from vertragsgen.german.errors import BadValueError
from vertragsgen.inputs.order import OrderFields
from vertragsgen.inputs.source import is_absent
from vertragsgen.inputs.validation import bad_value, unknown_field, validate_partly


class ParsedOrder(Struct, frozen=True):
    """The valid part of an order, with findings on the rest, so that all faults come at once."""

    order: OrderFields
    choices: Mapping[str, Choice]
    blanks: Mapping[str, Any]
    findings: tuple[Finding, ...]


def parse_order(
    contract: ContractType, data: Mapping[str, Any], defaults: ParsedOrder | None = None
) -> ParsedOrder:
    """Parse fields, options and blanks. Blanks taken over from `defaults` are not parsed again."""
    order, findings = validate_partly(OrderFields, data)
    choices: dict[str, Choice] = {}
    for name, given in order.optionen.items():
        if name not in contract.options:
            findings += _unknown(contract, "optionen", name)
        elif not is_absent(given):
            try:
                choices[name] = contract.options[name].read(given)
            except BadValueError as error:
                findings.append(bad_value(error, f"optionen.{name}"))
    blanks: dict[str, Any] = {}
    for name, given in order.angaben.items():
        if defaults and name in defaults.blanks and given is defaults.order.angaben[name]:
            blanks[name] = defaults.blanks[name]
        elif name not in contract.blanks:
            findings += _unknown(contract, "angaben", name)
        elif not is_absent(given):
            value = contract.blanks[name].read(given, f"angaben.{name}", findings)
            if value is not None:
                blanks[name] = value
    return ParsedOrder(order, choices, blanks, tuple(findings))


def _unknown(contract: ContractType, group: str, name: str) -> list[Finding]:
    if contract.documents_declare(group, name):
        return []
    own, other = contract.options, contract.blanks
    names, elsewhere = (own, other) if group == "optionen" else (other, own)
    if name in elsewhere:
        mend = f"Es gehört unter „{elsewhere.group}“."
    elif closest_match(name, names):
        mend = suggest(name, names)
    else:
        mend = "„vertragsgen options“ zeigt, was dieser Vertrag kennt."
    return [unknown_field(f"{group}.{name}", mend)]
