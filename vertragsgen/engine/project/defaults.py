"""The defaults that lie below every order."""

from collections.abc import Mapping

from vertragsgen.assembly.lookup.parsed_order import ParsedOrder, parse_order
from vertragsgen.assembly.lookup.vocabulary import Vocabulary
from vertragsgen.assembly.values.value import ValueType
from vertragsgen.checks.clauses.declarations import check_declarations
from vertragsgen.checks.clauses.usage import ClauseUsage
from vertragsgen.clause_library.blanks import BlankSpec
from vertragsgen.clause_library.contract_type import ContractType
from vertragsgen.clause_library.options import Option
from vertragsgen.findings import raise_on_errors
from vertragsgen.inputs.layers import locate, merge_layers
from vertragsgen.inputs.source import Source


def default_layers(
    contract: ContractType, project: Source | None, with_legacy: bool = False
) -> tuple[Source, ...]:
    """Return the clauses' own defaults, then the contract type's, then the project's."""
    layers = []
    for clause in contract.clauses.values():
        groups: dict[str, Mapping[str, Option | BlankSpec]] = {
            "optionen": clause.front.optionen,
            "angaben": clause.front.angaben,
        }
        standards = {
            group: {
                name: spec.standard for name, spec in specs.items() if spec.standard is not None
            }
            for group, specs in groups.items()
        }
        for name, blank in clause.front.angaben.items():
            if with_legacy and blank.altvorgabe is not None:
                standards["angaben"].setdefault(name, blank.altvorgabe)
        if any(standards.values()):
            layers.append(Source(standards, clause.file, clause.source.lines))
    return (*layers, *(s.part("vorgaben") for s in (contract.source, project) if s))


def own_defaults(contract: ContractType, values: Mapping[str, ValueType] = {}) -> ParsedOrder:
    """Parse the defaults of a contract type that no project uses. `values` are further paths."""
    layers = default_layers(contract, None)
    defaults = parse_order(contract, merge_layers(layers))
    faults = check_declarations(ClauseUsage(contract), Vocabulary(contract, None, values), None)
    raise_on_errors([*faults, *(locate(f, layers, contract.source) for f in defaults.findings)])
    return defaults
