"""What the tariff settles for the library check, and the prices that it lacks."""

from collections.abc import Iterator

from vertragsgen.assembly.prices import is_price_path, price_paths
from vertragsgen.checks.clauses.combinations import (
    ALWAYS,
    NEVER,
    Combinations,
)
from vertragsgen.checks.clauses.occurrences import Occurrences
from vertragsgen.clause_library.contract_type import ContractType
from vertragsgen.clause_library.syntax import Insert
from vertragsgen.expressions.conditions import (
    Atom,
    Condition,
    any_of,
    atoms,
)
from vertragsgen.findings import Finding, closest_match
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


def prices_not_in_tariff(
    text: Occurrences, combinations: Combinations, tariff: Tariff | None
) -> Iterator[Finding]:
    known = price_paths(tariff) if tariff else {}
    for placement, item, guards in text.everything() if tariff else ():
        if isinstance(item, Insert) and is_price_path(item.path) and item.path not in known:
            example = combinations.example(placement.condition(guards))
            if example is not None:
                close = closest_match(item.path, known, 0.85)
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
