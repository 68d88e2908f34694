"""A few choices of options that between them hold every valid pair of values."""

from itertools import combinations
from random import Random

from tests.projects import EXAMPLES
from vertragsgen.engine.project.loading import load_project
from vertragsgen.expressions.conditions import holds

CONSUMER = "verbraucher"
_DRAWS = 1500


def declared_options(name):
    return load_project(EXAMPLES / name).contract.options


def values_of(option):
    labels = list(option.labels)
    if not option.mehrere_von:
        return labels or ["ja", "nein"]
    sizes = range(option.mindestens, len(labels) + 1)
    return [chosen for size in sizes for chosen in combinations(labels, size)]


def in_force(options, choice):
    """`choice` less the options that do not apply; None if it cannot hold together."""

    def applies(name):
        condition = options[name].nur_wenn if name in options else None
        return condition is None or holds(condition, is_true)

    def is_true(atom):
        if atom.name == "firma":
            return choice[CONSUMER] == "nein"
        return atom.name in choice and applies(atom.name) and has(atom.name, atom.value or "ja")

    def has(name, value):
        return value in (choice[name] if isinstance(choice[name], tuple) else (choice[name],))

    for name in filter(applies, options):
        for value, condition in options[name].erfordert.items():
            if has(name, value) and not holds(condition, is_true):
                return None
    return {name: value for name, value in choice.items() if applies(name)}


def covering_choices(name, fixed):
    """Whether the customer is a consumer counts as one more option."""
    options, random = declared_options(name), Random(1)
    values = {n: values_of(option) for n, option in options.items()} | {CONSUMER: ["ja", "nein"]}
    values |= {n: [value] for n, value in fixed.items() if n in values}
    drawn = ({n: random.choice(each) for n, each in values.items()} for _ in range(_DRAWS))
    valid = [choice for choice in (in_force(options, each) for each in drawn) if choice]
    pairs = [set(combinations(choice.items(), 2)) for choice in valid]
    wanted, chosen = set().union(*pairs), []
    free = [n for n in values if n == CONSUMER or not (options[n].nur_wenn or options[n].erfordert)]
    every_value = [(n, value) for n in free for value in values[n]]
    assert {(a, b) for a, b in combinations(every_value, 2) if a[0] != b[0]} <= wanted
    while wanted:
        best = max(range(len(valid)), key=lambda position: len(pairs[position] & wanted))
        wanted -= pairs[best]
        chosen.append(valid[best])
    return chosen
