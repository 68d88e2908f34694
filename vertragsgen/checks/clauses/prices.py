"""Checks clauses against the tariff: the facts that it decides, and the prices that it lacks."""

from collections.abc import Iterator

from vertragsgen.assembly.prices import is_price_path, list_price_paths
from vertragsgen.checks.clauses.solver import ALWAYS, NEVER, CombinationSolver
from vertragsgen.checks.clauses.usage import ClauseUsage
from vertragsgen.clause_library.contract_type import ContractType
from vertragsgen.clause_library.syntax import Placeholder
from vertragsgen.expressions.conditions import Atom, Condition, any_of, iter_atoms
from vertragsgen.findings import Finding, closest_match
from vertragsgen.pricing.tariff import Tariff


def resolve_fact(contract: ContractType, tariff: Tariff | None, fact: str) -> Condition | None:
    """Return the condition that `fact` is equivalent to in this project, or None if it is open."""
    group, name, part = [*fact.split(".", 2), "", ""][:3]
    if group == "angaben" and name in contract.blanks:
        return None if contract.blanks[name].standard is None else ALWAYS
    if not (tariff and is_price_path(fact)):
        return None
    if fact not in list_price_paths(tariff):
        return NEVER
    if group != "preise" or part not in ("", "netto", "ust", "brutto"):
        return None
    position = tariff.positions[name]
    if position.sources:
        return any_of(Atom(f"preise.{source}") for source in position.sources)
    condition = position.wenn or ALWAYS
    # A price that depends on another, perhaps through an option, could form a cycle.
    conditions = (condition, *(o.nur_wenn for o in contract.options.values() if o.nur_wenn))
    return (
        None if any(is_price_path(a.name) for c in conditions for a in iter_atoms(c)) else condition
    )


def check_prices(
    usage: ClauseUsage, solver: CombinationSolver, tariff: Tariff
) -> Iterator[Finding]:
    """Warn of each price that a clause can print although the tariff lacks it."""
    known = list_price_paths(tariff)
    for placement, item, guards in usage.find_all(Placeholder):
        if not is_price_path(item.path) or item.path in known:
            continue
        if (example := solver.find_example(placement.condition(guards))) is not None:
            text = f"Der Tarif liefert „{item.path}“ nicht; "
            text += f"ein Auftrag würde bei {solver.describe(example)} abgelehnt."
            mend = f"Ergänzen Sie den Tarif, oder schreiben Sie „wenn {item.path}“ davor."
            if close := closest_match(item.path, known, 0.85):
                mend = f"Meinten Sie „{close}“?"
            file = placement.clause.file
            yield Finding("preis-fehlt", text, mend, "warnung", file=file, line=item.line)
