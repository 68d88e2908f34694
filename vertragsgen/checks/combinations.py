"""Decides exactly whether some valid combination of options and facts meets a condition."""

from collections.abc import Iterator, Mapping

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
from vertragsgen.library.options import Option

Combination = dict[Atom, bool]


class Combinations:
    def __init__(self, options: Mapping[str, Option], facts: Mapping[str, Condition]) -> None:
        """`facts` are those that follow from other conditions; the rest can be anything."""
        self._options = options
        self._facts = facts
        self._demands = [
            self._expanded(any_of((negated(_answer(name, value)), condition)))
            for name, option in options.items()
            for value, condition in option.erfordert.items()
        ]
        self._demands.append(any_of((Not(Atom("blanko")), Atom("formular"))))
        self._found: dict[Condition, Combination | None] = {}

    def example(self, condition: Condition) -> Combination | None:
        """The settings that make `condition` hold, as few as are needed; None if none do."""
        if condition not in self._found:
            goal = self._expanded(condition)
            self._found[condition] = self._search(all_of((goal, *self._demands_on(goal))), {})
        return self._found[condition]

    def describe(self, combination: Combination) -> str:
        settings = []
        for atom, is_true in combination.items():
            if atom.value is None:
                settings.append(f"{atom.name}={'ja' if is_true else 'nein'}")
            elif is_true or self._options[atom.name].mehrere_von:
                settings.append(str(atom) if is_true else f"{atom.name} ohne {atom.value}")
        return ", ".join(settings) or "jeder Wahl"

    def _expanded(self, condition: Condition) -> Condition:
        """With each dependent option tied to its condition, as an ignored one has no value."""
        if isinstance(condition, Junction):
            return Junction(condition.word, tuple(map(self._expanded, condition.operands)))
        if isinstance(condition, Not):
            return negated(self._expanded(condition.operand))
        if condition.name in self._facts:
            return self._expanded(self._facts[condition.name])
        option = self._options.get(condition.name)
        answer = Not(Atom(condition.name)) if condition.value == "nein" else condition
        if option and option.nur_wenn:
            return all_of((self._expanded(option.nur_wenn), answer))
        return answer

    def _demands_on(self, goal: Condition) -> list[Condition]:
        names, found = {atom.name for atom in atoms(goal)}, list[Condition]()
        while more := [
            demand
            for demand in self._demands
            if demand not in found and any(atom.name in names for atom in atoms(demand))
        ]:
            found += more
            names.update(atom.name for demand in more for atom in atoms(demand))
        return found

    def _search(self, condition: Condition, settled: Combination) -> Combination | None:
        rest = simplify(condition, settled.get)
        if isinstance(rest, bool):
            return settled if rest else None
        for settings in self._settings(next(atoms(rest)), settled):
            found = self._search(rest, settled | settings)
            if found is not None:
                return found
        return None

    def _settings(self, atom: Atom, settled: Combination) -> Iterator[Combination]:
        option = self._options.get(atom.name)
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
