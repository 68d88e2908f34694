"""Finds references without a target, and annexes without a reference."""

from collections import defaultdict
from collections.abc import Collection, Iterator

from vertragsgen.checks.clauses.solver import FORM, CombinationSolver
from vertragsgen.checks.clauses.usage import CONTRACT, ClauseUsage, join_guards
from vertragsgen.clause_library.clause import Clause
from vertragsgen.clause_library.contract_type import ContractType
from vertragsgen.clause_library.syntax import Guards, Link, Passage
from vertragsgen.expressions.conditions import Condition, all_of, any_of, negate
from vertragsgen.findings import Finding, suggest


def check_reference_targets(contract: ContractType) -> Iterator[Finding]:
    """Report references whose target does not exist in the contract type at all."""
    targets = dict.fromkeys(contract.clauses)
    for name, clause in contract.clauses.items():
        labels = (passage.label for passage in clause.find_all(Passage) if passage.label)
        targets.update(dict.fromkeys(f"{name}.{label}" for label in labels))
    for clause in contract.clauses.values():
        for item in clause.find_all(Link):
            if item.target not in targets:
                text = f"Das Ziel von [[{item.target}]] gibt es in diesem Vertrag nicht."
                mend = _build_mend(item.target, clause, contract, targets)
                yield Finding("verweis-ins-leere", text, mend, file=clause.file, line=item.line)


def _build_mend(target: str, clause: Clause, contract: ContractType, ids: Collection[str]) -> str:
    name = target.partition(".")[0]
    copy_hint = f"eine eingebaute Klausel holt „vertragsgen copy {clause.id}“ dazu ins Projekt."
    if name in contract.removed:
        return f"„ohne“ entfernt „{name}“. Streichen Sie auch den Verweis; {copy_hint}"
    if labels := [k for k in ids if k.startswith(f"{name}.") or k.endswith(f".{target}")]:
        return suggest(target, labels)
    if name in contract.clauses:
        return f"Setzen Sie die Marke in „{name}“ an den Anfang eines Absatzes, wie {{#marke}}."
    if name in contract.file_index.clauses:
        return (
            f"Nennen Sie „{name}“ in der Vertragsart unter „abschnitte“ oder „anlagen“. "
            f"Oder streichen Sie den Verweis; {copy_hint}"
        )
    return suggest(target, ids)


def check_references(usage: ClauseUsage, solver: CombinationSolver) -> Iterator[Finding]:
    """Report references whose target has no number under some choice of options."""
    targets: dict[tuple[str, str], list[Guards]] = defaultdict(list)
    for placement in (p for p in usage.placements if p.has_number):
        clause, document, outer = placement.clause, placement.document, placement.guards
        targets[document, clause.id] += usage.find_content_guards(clause.nodes, outer)
        for item, guards in clause.contents:
            if isinstance(item, Passage) and item.label:
                chains = usage.find_content_guards(item.content, (*outer, *guards))
                targets[document, f"{clause.id}.{item.label}"] += chains
    for placement, item, guards in usage.find_all(Link):
        link, target = (*placement.guards, *guards), targets[placement.document, item.target]
        missing = negate(any_of(map(join_guards, target)))
        example = solver.find_example(all_of((join_guards(link), missing)))
        if example is None and () not in target:
            # A form also prints the alternatives that this customer cannot choose.
            missing = negate(any_of(map(solver.condition_on_form, target)))
            example = solver.find_example(all_of((solver.condition_on_form(link), missing, FORM)))
        if example is not None:
            text = f"Das Ziel von [[{item.target}]] wird bei {solver.describe(example)} "
            text += "nicht mit Nummer gedruckt."
            mend = "Stellen Sie den Verweis unter dieselbe Bedingung wie sein Ziel."
            file = placement.clause.file
            yield Finding("verweis-ins-leere", text, mend, file=file, line=item.line)


def check_annexes(usage: ClauseUsage, solver: CombinationSolver) -> Iterator[Finding]:
    """Warn of annexes that are printed, under some choice of options, with no reference to them."""
    links: dict[str, list[tuple[Clause, Condition]]] = defaultdict(list)
    for placement, item, guards in usage.find_all(Link):
        links[item.target.partition(".")[0]].append((placement.part, placement.condition(guards)))
    annexed = [p for p in usage.placements if p.kind == "annex" and p.document == CONTRACT]
    for annex in dict.fromkeys(placement.part for placement in annexed):
        within = [placement for placement in annexed if placement.part is annex]
        referred = [when for p in within for part, when in links[p.clause.id] if part is not annex]
        places = (p.guards for p in within if p.clause is annex)
        chains = (chain for at in places for chain in usage.find_content_guards(annex.nodes, at))
        printed = any_of(map(join_guards, chains))
        example = solver.find_example(all_of((printed, negate(any_of(referred)))))
        if example is not None:
            text = f"Bei {solver.describe(example)} verweist keine Klausel auf diese Anlage."
            hint = ", oder geben Sie ihr mit „wenn“ die Bedingung des Verweises" if referred else ""
            mend = f"Verweisen Sie mit [[anlage:{annex.id}]] auf sie{hint}."
            yield Finding("anlage-ohne-verweis", text, mend, "warnung", file=annex.file, line=1)
