"""Derives from clauses and tariff the condition under which each field of an order counts."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress

from vertragsgen.checks.clauses.solver import ALWAYS, CombinationSolver, TooComplexError
from vertragsgen.checks.clauses.usage import CONTRACT, ClauseUsage, get_declaration_path
from vertragsgen.clause_library.contract_type import ContractType
from vertragsgen.clause_library.syntax import Branch, Placeholder, Span
from vertragsgen.expressions.conditions import (
    Atom,
    Condition,
    Junction,
    all_of,
    any_of,
    iter_atoms,
    negate,
    simplify,
)
from vertragsgen.pricing.tariff import Tariff

Uses = Iterator[tuple[str, Condition]]
"""Paths, each with a condition under which the contract asks for it."""
_CLEAN_COPY = {Atom("formular"): False, Atom("blanko"): False}


def field_conditions(contract: ContractType, *tariffs: Tariff | None) -> dict[str, bool | str]:
    """Return for each field that the clean copy can use True, False, or a condition as text."""
    ways: dict[str, dict[Condition, None]] = defaultdict(dict)
    waiting = [
        *_uses_in_text(contract),
        *(u for t in tariffs if t for u in _uses_in_tariff(contract, t)),
    ]
    while waiting:
        path, condition = waiting.pop(0)
        if condition not in ways[field := get_declaration_path(path)]:
            ways[field][condition] = None
            waiting += ((inner, condition) for inner in _inputs_of(contract, field))
    solver = CombinationSolver(contract.options)
    for name, option in contract.options.items():
        if option.nur_wenn and (field := f"optionen.{name}") in ways:
            ways[field] = {all_of((option.nur_wenn, way)): None for way in ways[field]}
    return {field: _shorten(list(found), solver) for field, found in ways.items()}


def _uses_in_text(contract: ContractType) -> Uses:
    for place in (p for p in ClauseUsage(contract).placements if p.document == CONTRACT):
        if guard := place.clause.guard:
            yield from _asked(guard.condition, all_of(g.condition for g in place.guards[:-1]))
        for item, guards in place.clause.contents:
            if isinstance(item, Branch | Span):
                yield from _asked(item.guard.condition, place.condition(guards[:-1]))
            elif isinstance(item, Placeholder) and not item.path.startswith("preise."):
                yield item.path, place.condition(guards)


def _uses_in_tariff(contract: ContractType, tariff: Tariff) -> Uses:
    for condition, *_ in tariff.conditions():
        yield from _asked(condition, ALWAYS)
    for name, position in tariff.positions.items():
        applies = position.wenn or ALWAYS
        yield f"preise.{name}", applies
        for variant in () if position.bei_bedarf else tariff.variants[name]:
            condition = all_of((applies, variant.wenn or ALWAYS))
            factors = tariff.escalations[variant.formel].factors if variant.formel else ()
            yield from ((f"basiswerte.{symbol}", condition) for symbol in factors)
            fields = [f for rate in variant.rates for f in (rate.counted_field, rate.band_field)]
            fields += (season.menge for rate in variant.rates for season in rate.saisons or ())
            for field in filter(None, fields):
                yield field if "." in field else f"objekt.{field}", condition
    if contribution := tariff.positions.get("baukostenzuschuss"):
        costs = (n for n, blank in contract.blanks.items() if blank.pruefung == "verteilungskosten")
        yield from ((f"angaben.{name}", contribution.wenn or ALWAYS) for name in costs)


def _asked(condition: Condition, where: Condition) -> Uses:
    return (
        (atom.name, where) for atom in iter_atoms(condition) if not atom.name.startswith("preise.")
    )


def _inputs_of(contract: ContractType, field: str) -> list[str]:
    """Return the paths that are needed to work out a computed value, an option or a table."""
    group, _, name = field.partition(".")
    if group == "werte":
        return list(contract.computed[name].paths)
    conditions: list[Condition | None] = []
    if group == "optionen" and (option := contract.options.get(name)):
        conditions = [option.nur_wenn, *option.erfordert.values()]
    elif group == "angaben":
        conditions = [column.nur_wenn for column in contract.blanks[name].spalten.values()]
    return [atom.name for condition in conditions if condition for atom in iter_atoms(condition)]


def _conjuncts(condition: Condition) -> dict[Condition, None]:
    """Split a condition at every `und`, and drop repetitions."""
    if isinstance(condition, Junction) and condition.word == "und":
        return {each: None for operand in condition.operands for each in _conjuncts(operand)}
    return {condition: None}


def _shorten(ways: list[Condition], solver: CombinationSolver) -> bool | str:
    """Join the ways with `oder`, leaving out each that the others imply."""
    simple = dict.fromkeys(simplify(all_of(_conjuncts(way)), _CLEAN_COPY.get) for way in ways)
    kept = [way for way in simple if not isinstance(way, bool)]
    if True in simple or not kept:
        return True in simple
    with suppress(TooComplexError):
        if solver.find_example(negate(any_of(kept))) is None:
            return True
        for way in sorted(kept, key=lambda way: -len(str(way))):
            others = [other for other in kept if other != way]
            if solver.find_example(all_of((way, negate(any_of(others))))) is None:
                kept = others
    return str(any_of(kept)) if kept else False
