"""Decides exactly whether some valid combination of options and facts meets a condition."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial

from vertragsgen import limits
from vertragsgen.clause_library.options import Option
from vertragsgen.clause_library.syntax import Guards
from vertragsgen.expressions.conditions import (
    Atom,
    Condition,
    Junction,
    Not,
    all_of,
    any_of,
    iter_atoms,
    negate,
    simplify,
)

ALWAYS, NEVER = all_of(()), any_of(())
FORM = Atom("formular")

Combination = dict[Atom, bool]
FactResolver = Callable[[str], Condition | None]
"""Gives the condition that a fact is equivalent to, or None if the fact can be true or false."""


class TooComplexError(Exception):
    """The search exceeded its step limit. The problem is NP-complete and could take years."""


class CombinationSolver:
    def __init__(self, options: Mapping[str, Option], facts: FactResolver = lambda _: None) -> None:
        self.options = options
        self.facts = facts
        self._steps = 0
        constraints = [
            self._expand(any_of((Not(Atom(name, None if value == "ja" else value)), condition)))
            for name, option in options.items()
            for value, condition in option.erfordert.items()
        ]
        constraints.append(any_of((Not(Atom("blanko")), FORM)))
        self._constraints = {c: {atom.name for atom in iter_atoms(c)} for c in constraints}
        self._examples: dict[Condition, Combination | None] = {}

    def find_example(self, condition: Condition) -> Combination | None:
        """Return the relevant settings under which `condition` holds, or None if it cannot."""
        if condition not in self._examples:
            goal = self._expand(condition)
            self._examples[condition] = self._search(all_of((goal, *self._find_constraints(goal))))
        return self._examples[condition]

    def describe(self, combination: Combination) -> str:
        settings = []
        for atom, is_true in combination.items():
            if atom.value is None:
                settings.append(f"{atom.name}={'ja' if is_true else 'nein'}")
            elif is_true or self.options[atom.name].mehrere_von:
                settings.append(str(atom) if is_true else f"{atom.name} ohne {atom.value}")
        return ", ".join(settings) or "jeder Wahl"

    def condition_on_form(self, guards: Guards, known: Combination | None = None) -> Condition:
        """Return the condition under which a form prints the text under `guards`.

        A form leaves options open, so only facts decide. `known` holds the facts assumed so far and
        what outer guards imply. A test compares this with the assembler's `ConditionResolver`.
        """
        known = dict(known or {})
        for position, guard in enumerate(guards):
            rest = simplify(
                guard.condition, partial(self._decide_on_form, known, guard.has_checkbox)
            )
            if rest is False:
                return NEVER
            if rest is True:
                continue
            if fact := next((a for a in iter_atoms(rest) if a.name not in self.options), None):
                later = partial(self.condition_on_form, guards[position:])
                if_true = all_of((fact, later(known | {fact: True})))
                return any_of((if_true, all_of((Not(fact), later(known | {fact: False})))))
            self._add_implied(rest, known)
        return ALWAYS

    def _decide_on_form(self, known: Combination, has_checkbox: bool, atom: Atom) -> bool | None:
        self._count_step()
        if atom.name in self.options:
            # An alternative keeps its box even where the text around it rules it out.
            return None if has_checkbox else known.get(atom)
        source = self.facts(atom.name)
        # A form shows every price of the tariff.
        return known.get(atom) if source is None else source != NEVER

    def _add_implied(self, condition: Condition, known: Combination) -> None:
        if isinstance(condition, Atom):
            known.setdefault(condition, True)
            for value in self.options[condition.name].eine_von or ():
                known.setdefault(Atom(condition.name, value), False)
        elif isinstance(condition, Not) and isinstance(condition.operand, Atom):
            known.setdefault(condition.operand, False)
        elif isinstance(condition, Junction) and condition.word == "und":
            for operand in condition.operands:
                self._add_implied(operand, known)

    def _count_step(self) -> None:
        self._steps += 1
        if self._steps > limits.COMBINATION_STEPS:
            raise TooComplexError

    def _expand(self, condition: Condition) -> Condition:
        """Substitute facts and add each option's `nur_wenn`, as an ignored option has no value."""
        self._count_step()
        if isinstance(condition, Junction):
            return Junction(condition.word, tuple(map(self._expand, condition.operands)))
        if isinstance(condition, Not):
            return negate(self._expand(condition.operand))
        if (source := self.facts(condition.name)) is not None:
            return self._expand(source)
        option = self.options.get(condition.name)
        answer = Not(Atom(condition.name)) if condition.value == "nein" else condition
        if option and option.nur_wenn:
            return all_of((self._expand(option.nur_wenn), answer))
        return answer

    def _find_constraints(self, goal: Condition) -> list[Condition]:
        names, found = {atom.name for atom in iter_atoms(goal)}, list[Condition]()
        others = dict(self._constraints)
        while more := [c for c, used in others.items() if not names.isdisjoint(used)]:
            found += more
            names.update(*map(others.pop, more))
        return found

    def _search(self, goal: Condition) -> Combination | None:
        """Search depth first, assigning one option or fact at a time."""
        stack: list[tuple[Condition, Combination]] = [(goal, {})]
        tried = set()
        while stack:
            condition, assigned = stack.pop()
            rest = simplify(condition, partial(self._look_up, assigned))
            if rest is True:
                return assigned
            if rest is False:
                continue
            # The same remaining condition fails again, whichever choices led to it.
            excluded = frozenset(a for a in assigned if not assigned[a] and self._is_some_of(a))
            if (rest, excluded) not in tried:
                tried.add((rest, excluded))
                choices = list(self._next_assignments(rest, assigned))
                stack += ((rest, assigned | more) for more in reversed(choices))
        return None

    def _look_up(self, assigned: Combination, atom: Atom) -> bool | None:
        self._count_step()
        return assigned.get(atom)

    def _is_some_of(self, atom: Atom) -> bool:
        return atom.name in self.options and bool(self.options[atom.name].mehrere_von)

    def _next_assignments(self, rest: Condition, assigned: Combination) -> Iterator[Combination]:
        atom = next(iter_atoms(rest))
        option = self.options.get(atom.name)
        if option and option.eine_von:
            for chosen in option.eine_von:
                yield {Atom(atom.name, value): value == chosen for value in option.eine_von}
            return
        yield {atom: True}
        values = (option.mehrere_von if option else None) or {}
        still_possible = sum(assigned.get(Atom(atom.name, value), True) for value in values)
        if not (option and values) or still_possible > option.mindestens:
            yield {atom: False}
