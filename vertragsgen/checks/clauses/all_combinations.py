"""Checks a contract type under every valid combination of its options."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial

from vertragsgen.assembly.prices import is_price_path, list_price_paths
from vertragsgen.checks.clauses.references import check_annexes, check_references
from vertragsgen.checks.clauses.solver import ALWAYS, NEVER, CombinationSolver, TooComplexError
from vertragsgen.checks.clauses.usage import (
    ClauseUsage,
    Placement,
    find_conditions,
    get_declaration_path,
)
from vertragsgen.clause_library.clause import Clause
from vertragsgen.clause_library.contract_type import ContractType
from vertragsgen.clause_library.options import Option
from vertragsgen.clause_library.syntax import Guard, Placeholder
from vertragsgen.expressions.conditions import Atom, Condition, all_of, any_of, iter_atoms, simplify
from vertragsgen.findings import Finding, Level, closest_match
from vertragsgen.pricing.tariff import Tariff


def check_all_combinations(usage: ClauseUsage, tariff: Tariff | None) -> list[Finding]:
    """Run all checks that depend on the choice of options. Every name must be declared."""
    options, findings = usage.contract.options, list[Finding]()
    try:
        # Text for a fact that this project happens to rule out is not unreachable.
        any_project = CombinationSolver(options)
        this_project = CombinationSolver(options, partial(_resolve_fact, usage.contract, tariff))
        findings += _check_unused(usage, tariff)
        findings += check_annexes(usage, this_project)
        findings += check_references(usage, this_project)
        findings += _check_prices(usage, this_project, tariff) if tariff else ()
        findings += _check_unreachable(usage, any_project)
        findings += _check_option_values(usage, any_project)
        findings += _check_printed_twice(usage, this_project)
    except (TooComplexError, RecursionError):
        text = "Die Bedingungen sind zu verwickelt, um jede Wahl zu prüfen."
        mend = "Verknüpfen Sie weniger Optionen miteinander."
        findings.append(Finding("grenze", text, mend, file=usage.contract.source.file))
    return list(dict.fromkeys(findings))


def _find_guards(usage: ClauseUsage) -> Iterator[tuple[Clause, Guard, Condition]]:
    """Yield each guard with its clause and the condition under which its text is printed."""
    for clause in usage.contract.clauses.values():
        for guard, guards in clause.alternatives:
            yield clause, guard, usage.print_condition(clause, guards)


def _check_unreachable(usage: ClauseUsage, solver: CombinationSolver) -> Iterator[Finding]:
    for clause, guard, printed in _find_guards(usage):
        if solver.find_example(printed) is None:
            rule = "alternative-unerreichbar"
            text = f"Der Text unter „{guard.condition}“ wird bei keiner gültigen Wahl gedruckt."
            mend = "Prüfen Sie die Bedingung und die, unter denen sie steht."
            yield Finding(rule, text, mend, "warnung", file=clause.file, line=guard.line)


def _check_option_values(usage: ClauseUsage, solver: CombinationSolver) -> Iterator[Finding]:
    options, guards = usage.contract.options, list(_find_guards(usage))
    inserted = {item.path for _, item, _ in usage.find_all(Placeholder)}
    for name, option in options.items():
        own = [
            (g, when) for _, g, when in guards if name in {a.name for a in iter_atoms(g.condition)}
        ]
        # Where there are boxes to tick, every value needs one.
        checkboxes = [(guard, printed) for guard, printed in own if guard.has_checkbox]
        if not checkboxes and (not own or f"optionen.{name}" in inserted):
            continue
        for value in option.labels:
            chosen = Atom(name, value)
            if solver.find_example(chosen) is not None and not any(
                _covers_value(guard.condition, chosen, option)
                and solver.find_example(all_of((printed, chosen))) is not None
                for guard, printed in checkboxes or own
            ):
                text = f"Für „{chosen}“ gibt es keinen Text."
                mend = f"Ergänzen Sie „::: wahl {chosen}“, oder streichen Sie den Wert."
                level: Level = "fehler" if checkboxes else "warnung"
                yield options.at(name, Finding("wert-ohne-text", text, mend, level))


def _covers_value(condition: Condition, chosen: Atom, option: Option) -> bool:
    """Tell whether `condition` names the chosen value, or rules out another as `sonst` does."""

    def assume(value: str | None) -> Condition | bool:
        return simplify(condition, lambda a: a.value == value if a.name == chosen.name else None)

    tells_apart = any(assume(value) is False for value in option.labels)
    return chosen in iter_atoms(condition) or (tells_apart and assume(chosen.value) is not False)


def _check_unused(usage: ClauseUsage, tariff: Tariff | None) -> Iterator[Finding]:
    contract = usage.contract
    paths = {item.path for _, item, _ in usage.find_all(Placeholder)}
    paths |= {path for spec in contract.computed.values() for path in spec.paths}
    paths |= {f"angaben.{name}" for name, _, _ in (tariff.blanks() if tariff else ())}
    blanks = contract.blanks.items()
    paths |= {f"angaben.{name}" for name, blank in blanks if blank.pruefung == "verteilungskosten"}
    used = {get_declaration_path(path) for path in paths if "." in path}
    for condition, _, _ in find_conditions(contract, tariff):
        used |= {get_declaration_path(atom.name) for atom in iter_atoms(condition)}
    for declared in (contract.options, contract.blanks, contract.computed):
        for name in declared:
            if f"{declared.group}.{name}" not in used:
                text = f"„{name}“ ist erklärt, kommt aber in keinem Text vor."
                mend = "Verwenden Sie es, oder streichen Sie die Erklärung."
                yield declared.at(name, Finding("nicht-verwendet", text, mend, "warnung"))


def _check_printed_twice(usage: ClauseUsage, solver: CombinationSolver) -> Iterator[Finding]:
    earlier: dict[tuple[str, Clause], list[Placement]] = defaultdict(list)
    for placement in usage.placements:
        clause = placement.clause
        others = earlier[placement.document, clause]
        # An annex that several clauses require is still printed once.
        duplicates = [p for p in others if p.kind != "annex" and placement.kind != "annex"]
        both = all_of((placement.condition(), any_of(p.condition() for p in duplicates)))
        if (example := solver.find_example(both)) is not None:
            text = f"Die Klausel wird bei {solver.describe(example)} zweimal gedruckt."
            mend = "Entfernen Sie eine der Einbindungen."
            yield Finding("klausel-doppelt", text, mend, "warnung", file=clause.file, line=1)
        others.append(placement)


def _resolve_fact(contract: ContractType, tariff: Tariff | None, fact: str) -> Condition | None:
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


def _check_prices(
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
