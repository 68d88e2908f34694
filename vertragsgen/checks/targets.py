"""Finds references and prices that are not there under some combination of options."""

from collections import defaultdict
from collections.abc import Iterator

from vertragsgen.assembly.prices import is_price_path, price_paths
from vertragsgen.checks.combinations import (
    ALWAYS,
    FORM,
    NEVER,
    Combination,
    Combinations,
)
from vertragsgen.checks.occurrences import Occurrences, Placement, has_words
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
    printed: dict[tuple[str, str], list[Condition]] = defaultdict(list)
    for placement, item, guards in text.everything():
        if not placement.has_number:
            continue
        name = placement.clause.id
        if isinstance(item, Passage) and item.label:
            printed[placement.document, f"{name}.{item.label}"].append(
                _shown(placement, item, guards)
            )
    for placement in text.placements:
        if placement.has_number:
            printed[placement.document, placement.clause.id].append(text.has_content(placement))
    for placement, item, guards in text.everything():
        if isinstance(item, Link):
            target = any_of(printed[placement.document, item.target])
            example = _without_target(placement.condition(guards), target, combinations)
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
    link: Condition, target: Condition, combinations: Combinations
) -> Combination | None:
    example = combinations.example(all_of((link, negated(target))))
    if example is None:
        # A form also prints the alternatives that this customer cannot choose.
        link, target = map(combinations.on_a_form, (link, target))
        example = combinations.example(all_of((link, negated(target), FORM)))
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


def _shown(placement: Placement, passage: Passage, guards: Guards) -> Condition:
    return all_of((placement.condition(guards), has_words(passage.content)))
