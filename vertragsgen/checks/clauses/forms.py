"""When a form prints a text. It leaves options open, so only facts decide."""

from functools import partial

from vertragsgen.checks.clauses.combinations import ALWAYS, NEVER, Combination, Combinations
from vertragsgen.clause_library.syntax import Guards
from vertragsgen.expressions.conditions import (
    Atom,
    Condition,
    Junction,
    Not,
    all_of,
    any_of,
    atoms,
    simplify,
)


def printed_on_a_form(
    combinations: Combinations, guards: Guards, known: Combination | None = None
) -> Condition:
    """A condition on facts. `known` holds those settled so far, and what outer guards imply.

    It follows the assembler's `Judge`; a test compares the two on random libraries.
    """
    known = dict(known or {})
    for position, guard in enumerate(guards):
        rest = simplify(guard.condition, partial(_settle, combinations, known, guard.ticked))
        if rest is False:
            return NEVER
        if rest is True:
            continue
        if fact := next((a for a in atoms(rest) if a.name not in combinations.options), None):
            later = partial(printed_on_a_form, combinations, guards[position:])
            holding = all_of((fact, later(known | {fact: True})))
            return any_of((holding, all_of((Not(fact), later(known | {fact: False})))))
        _note_implied(combinations, rest, known)
    return ALWAYS


def _settle(
    combinations: Combinations, known: Combination, is_ticked: bool, atom: Atom
) -> bool | None:
    combinations.step()
    if atom.name in combinations.options:
        # An alternative keeps its box even where the text around it rules it out.
        return None if is_ticked else known.get(atom)
    source = combinations.facts(atom.name)
    # A form shows every price of the tariff.
    return known.get(atom) if source is None else source != NEVER


def _note_implied(combinations: Combinations, condition: Condition, known: Combination) -> None:
    if isinstance(condition, Atom):
        known.setdefault(condition, True)
        for value in combinations.options[condition.name].eine_von or ():
            known.setdefault(Atom(condition.name, value), False)
    elif isinstance(condition, Not) and isinstance(condition.operand, Atom):
        known.setdefault(condition.operand, False)
    elif isinstance(condition, Junction) and condition.word == "und":
        for operand in condition.operands:
            _note_implied(combinations, operand, known)
