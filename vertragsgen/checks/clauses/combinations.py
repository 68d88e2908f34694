"""Decides exactly whether some valid combination of options and facts meets a condition."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial

from vertragsgen import limits
from vertragsgen.clause_library.options import Option
from vertragsgen.expressions.conditions import (
    Atom,
    Condition,
    Junction,
    Not,
    all_of,
    any_of,
    atoms,
    negated,
    simplify,
)

ALWAYS, NEVER = all_of(()), any_of(())
FORM = Atom("formular")

Combination = dict[Atom, bool]
Facts = Callable[[str], Condition | None]
"""The condition that a fact follows from; None for one that can be anything."""


class TooIntricateError(Exception):
    """The question is NP-complete, so conditions can be written that would take years."""


class Combinations:
    def __init__(self, options: Mapping[str, Option], facts: Facts = lambda _: None) -> None:
        self.options = options
        self.facts = facts
        self._steps = 0
        demands = [
            self._expanded(any_of((negated(_answer(name, value)), condition)))
            for name, option in options.items()
            for value, condition in option.erfordert.items()
        ]
        demands.append(any_of((Not(Atom("blanko")), FORM)))
        self._demands = {demand: {atom.name for atom in atoms(demand)} for demand in demands}
        self._found: dict[Condition, Combination | None] = {}

    def example(self, condition: Condition) -> Combination | None:
        """The settings that make `condition` hold, without those that do not matter; or None."""
        if condition not in self._found:
            goal = self._expanded(condition)
            self._found[condition] = self._search(all_of((goal, *self._demands_on(goal))))
        return self._found[condition]

    def describe(self, combination: Combination) -> str:
        settings = []
        for atom, is_true in combination.items():
            if atom.value is None:
                settings.append(f"{atom.name}={'ja' if is_true else 'nein'}")
            elif is_true or self.options[atom.name].mehrere_von:
                settings.append(str(atom) if is_true else f"{atom.name} ohne {atom.value}")
        return ", ".join(settings) or "jeder Wahl"

    def step(self) -> None:
        """Counts work against the limit."""
        self._steps += 1
        if self._steps > limits.COMBINATION_STEPS:
            raise TooIntricateError

    def _expanded(self, condition: Condition) -> Condition:
        """With each dependent option tied to its condition, as an ignored one has no value."""
        self.step()
        if isinstance(condition, Junction):
            return Junction(condition.word, tuple(map(self._expanded, condition.operands)))
        if isinstance(condition, Not):
            return negated(self._expanded(condition.operand))
        if (source := self.facts(condition.name)) is not None:
            return self._expanded(source)
        option = self.options.get(condition.name)
        answer = Not(Atom(condition.name)) if condition.value == "nein" else condition
        if option and option.nur_wenn:
            return all_of((self._expanded(option.nur_wenn), answer))
        return answer

    def _demands_on(self, goal: Condition) -> list[Condition]:
        names, found = {atom.name for atom in atoms(goal)}, list[Condition]()
        others = dict(self._demands)
        while more := [demand for demand, asked in others.items() if not names.isdisjoint(asked)]:
            found += more
            names.update(*map(others.pop, more))
        return found

    def _search(self, goal: Condition) -> Combination | None:
        """Depth first, settling one option or fact at a time."""
        waiting: list[tuple[Condition, Combination]] = [(goal, {})]
        tried = set()
        while waiting:
            condition, settled = waiting.pop()
            rest = simplify(condition, partial(self._look_up, settled))
            if rest is True:
                return settled
            if rest is False:
                continue
            # What is left to meet fails the same way, whichever choices led to it.
            state = (rest, frozenset(a for a in settled if not settled[a] and self._is_some_of(a)))
            if state not in tried:
                tried.add(state)
                ways = [(rest, settled | more) for more in self._settings(rest, settled)]
                waiting += reversed(ways)
        return None

    def _look_up(self, settled: Combination, atom: Atom) -> bool | None:
        self.step()
        return settled.get(atom)

    def _is_some_of(self, atom: Atom) -> bool:
        return atom.name in self.options and bool(self.options[atom.name].mehrere_von)

    def _settings(self, rest: Condition, settled: Combination) -> Iterator[Combination]:
        atom = next(atoms(rest))
        option = self.options.get(atom.name)
        if option and option.eine_von:
            for chosen in option.eine_von:
                yield {Atom(atom.name, value): value == chosen for value in option.eine_von}
            return
        yield {atom: True}
        values = (option.mehrere_von if option else None) or {}
        still_possible = sum(settled.get(Atom(atom.name, value), True) for value in values)
        if not (option and values) or still_possible > option.mindestens:
            yield {atom: False}


def _answer(name: str, value: str) -> Atom:
    return Atom(name, None if value == "ja" else value)
