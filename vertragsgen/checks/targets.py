"""Finds references and prices that are not there under some combination of options."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial

from vertragsgen.assembly.prices import is_price_path, price_paths
from vertragsgen.checks.combinations import (
    ALWAYS,
    FORM,
    NEVER,
    Combination,
    Combinations,
)
from vertragsgen.checks.forms import printed_on_a_form
from vertragsgen.checks.occurrences import Occurrences, under, ways_to_words
from vertragsgen.expressions.conditions import (
    Atom,
    Condition,
    all_of,
    any_of,
    atoms,
    negated,
)
from vertragsgen.findings import Finding, nearest
from vertragsgen.library.contract_type import ContractType
from vertragsgen.library.syntax import Guards, Insert, Link, Passage
from vertragsgen.pricing.tariff import Tariff


def settled_fact(contract: ContractType, tariff: Tariff | None, fact: str) -> Condition | None:
    group, name, part = [*fact.split(".", 2), "", ""][:3]
    if group == "angaben" and name in contract.blanks:
        return None if contract.blanks[name].standard is None else ALWAYS
    if not (tariff and is_price_path(fact)):
        return None
    if fact not in price_paths(tariff):
        return NEVER
    if group != "preise" or part not in ("", "netto", "ust", "brutto"):
        return None
    position = tariff.positions[name]
    if position.sources:
        return any_of(Atom(f"preise.{source}") for source in position.sources)
    condition = position.wenn or ALWAYS
    # A price that rests on another, perhaps through an option, could lead in a circle.
    asked = (condition, *(o.nur_wenn for o in contract.options.values() if o.nur_wenn))
    return None if any(is_price_path(a.name) for c in asked for a in atoms(c)) else condition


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


def prices_not_in_tariff(
    text: Occurrences, combinations: Combinations, tariff: Tariff | None
) -> Iterator[Finding]:
    known = price_paths(tariff) if tariff else {}
    for placement, item, guards in text.everything() if tariff else ():
        if isinstance(item, Insert) and is_price_path(item.path) and item.path not in known:
            example = combinations.example(placement.condition(guards))
            if example is not None:
                close = nearest(item.path, known, 0.85)
                yield Finding(
                    "preis-fehlt",
                    f"Der Tarif liefert „{item.path}“ nicht; "
                    f"ein Auftrag würde bei {combinations.describe(example)} abgelehnt.",
                    f"Meinten Sie „{close}“?"
                    if close
                    else f"Ergänzen Sie den Tarif, oder schreiben Sie „wenn {item.path}“ davor.",
                    "warnung",
                    file=placement.clause.file,
                    line=item.line,
                )
