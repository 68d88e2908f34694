"""Finds references without a target, and annexes without a reference."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from functools import partial

from vertragsgen.checks.clauses.combinations import FORM, Combination, Combinations
from vertragsgen.checks.clauses.forms import printed_on_a_form
from vertragsgen.checks.clauses.occurrences import CONTRACT, Occurrences, under, ways_to_words
from vertragsgen.clause_library.clause import Clause
from vertragsgen.clause_library.contract_type import ContractType
from vertragsgen.clause_library.syntax import Guards, Link, Passage
from vertragsgen.expressions.conditions import Condition, all_of, any_of, negated
from vertragsgen.findings import Finding, suggest


def unknown_targets(contract: ContractType) -> Iterator[Finding]:
    """The references that no choice of options could mend."""
    targets = dict.fromkeys(contract.clauses)
    for name, clause in contract.clauses.items():
        labels = (i.label for i, _ in clause.contents if isinstance(i, Passage) and i.label)
        targets.update(dict.fromkeys(f"{name}.{label}" for label in labels))
    for clause in contract.clauses.values():
        for item, _ in clause.contents:
            if isinstance(item, Link) and item.target not in targets:
                text = f"Das Ziel von [[{item.target}]] gibt es in diesem Vertrag nicht."
                mend = _way_to(item.target, clause, contract, targets)
                yield Finding("verweis-ins-leere", text, mend, file=clause.file, line=item.line)


def _way_to(target: str, clause: Clause, contract: ContractType, known: Collection[str]) -> str:
    name = target.partition(".")[0]
    fetch = f"eine eingebaute Klausel holt „vertragsgen copy {clause.id}“ dazu ins Projekt."
    if name in contract.removed:
        return f"„ohne“ entfernt „{name}“. Streichen Sie auch den Verweis; {fetch}"
    if labels := [k for k in known if k.startswith(f"{name}.") or k.endswith(f".{target}")]:
        return suggest(target, labels)
    if name in contract.clauses:
        return f"Setzen Sie die Marke in „{name}“ an den Anfang eines Absatzes, wie {{#marke}}."
    if name in contract.file_index.clauses:
        return (
            f"Nennen Sie „{name}“ in der Vertragsart unter „abschnitte“ oder „anlagen“. "
            f"Oder streichen Sie den Verweis; {fetch}"
        )
    return suggest(target, known)


def dangling_references(text: Occurrences, combinations: Combinations) -> Iterator[Finding]:
    ways: dict[tuple[str, str], list[Guards]] = defaultdict(list)
    for placement in (p for p in text.placements if p.has_number):
        clause, outer = placement.clause, placement.guards
        ways[placement.document, clause.id] += text.ways_to_content(clause.nodes, outer)
        for item, guards in clause.contents:
            if isinstance(item, Passage) and item.label:
                name = f"{clause.id}.{item.label}"
                ways[placement.document, name] += ways_to_words(item.content, (*outer, *guards))
    for placement, item, guards in text.everything():
        if isinstance(item, Link):
            link, target = (*placement.guards, *guards), ways[placement.document, item.target]
            example = _without_target(link, target, combinations)
            if example is not None:
                yield Finding(
                    "verweis-ins-leere",
                    f"Das Ziel von [[{item.target}]] wird bei {combinations.describe(example)} "
                    "nicht mit Nummer gedruckt.",
                    "Stellen Sie den Verweis unter dieselbe Bedingung wie sein Ziel.",
                    file=placement.clause.file,
                    line=item.line,
                )


def _without_target(
    link: Guards, target: list[Guards], combinations: Combinations
) -> Combination | None:
    example = combinations.example(all_of((under(link), negated(any_of(map(under, target))))))
    if example is None and () not in target:
        # A form also prints the alternatives that this customer cannot choose.
        on_form = partial(printed_on_a_form, combinations)
        missing = negated(any_of(map(on_form, target)))
        example = combinations.example(all_of((on_form(link), missing, FORM)))
    return example


def annexes_without_reference(text: Occurrences, combinations: Combinations) -> Iterator[Finding]:
    links: dict[str, list[tuple[Clause, Condition]]] = defaultdict(list)
    for placement, item, guards in text.everything():
        if isinstance(item, Link):
            links[item.target.partition(".")[0]].append(
                (placement.part, placement.condition(guards))
            )
    annexed = [p for p in text.placements if p.kind == "annex" and p.document == CONTRACT]
    for annex in dict.fromkeys(placement.part for placement in annexed):
        within = [placement for placement in annexed if placement.part is annex]
        referred = [when for p in within for part, when in links[p.clause.id] if part is not annex]
        places = (p.guards for p in within if p.clause is annex)
        printed = any_of(
            under(way) for at in places for way in text.ways_to_content(annex.nodes, at)
        )
        example = combinations.example(all_of((printed, negated(any_of(referred)))))
        if example is not None:
            fault = f"Bei {combinations.describe(example)} verweist keine Klausel auf diese Anlage."
            mend = f"Verweisen Sie mit [[anlage:{annex.id}]] auf sie"
            mend += (
                ", oder geben Sie ihr mit „wenn“ die Bedingung des Verweises." if referred else "."
            )
            yield Finding("anlage-ohne-verweis", fault, mend, "warnung", file=annex.file, line=1)
