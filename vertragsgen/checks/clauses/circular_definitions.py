"""Finds computed values and options that depend on each other without end."""

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter

from vertragsgen import limits
from vertragsgen.checks.clauses.usage import get_declaration_path
from vertragsgen.clause_library.contract_type import ContractType
from vertragsgen.expressions.conditions import iter_atoms
from vertragsgen.findings import Finding


def check_cycles(contract: ContractType) -> Iterator[Finding]:
    """Report a cycle of dependencies, or a chain of them that is too deep or too large."""
    graph = _build_dependency_graph(contract)
    depth: dict[str, int] = {}
    size: dict[str, int] = {}
    try:
        for path in TopologicalSorter(graph).static_order():
            depth[path] = 1 + max((depth[other] for other in graph.get(path, ())), default=0)
            size[path] = 1 + sum(size[other] for other in graph.get(path, ()))
        chain = [p for p in depth if depth[p] > limits.NESTING or size[p] > limits.FORMULA_TOKENS]
        rule, text = "grenze", "Zu viele Werte oder Optionen bauen aufeinander auf."
    except CycleError as error:
        chain = error.args[1]
        rule, text = "kreis", f"Diese hängen im Kreis voneinander ab: {' → '.join(chain)}."
    if chain:
        group, _, name = chain[0].partition(".")
        declared = contract.computed if group == "werte" else contract.options
        yield declared.at(name, Finding(rule, text, "Lösen Sie eine Abhängigkeit auf."))


def _build_dependency_graph(contract: ContractType) -> dict[str, list[str]]:
    graph = {
        f"werte.{name}": [get_declaration_path(path) for path in spec.paths if "." in path]
        for name, spec in contract.computed.items()
    }
    for name, option in contract.options.items():
        used = iter_atoms(option.nur_wenn) if option.nur_wenn else ()
        graph[f"optionen.{name}"] = [get_declaration_path(atom.name) for atom in used]
    return graph
