"""`check` decides dangling references as trying every order would, on small random libraries."""

import re
from itertools import product
from random import Random

import pytest

from tests.clause_library.scratch import clause, finished_contract, found, order, project
from vertragsgen.checks.clauses.all_combinations import check_all_combinations
from vertragsgen.checks.clauses.solver import CombinationSolver
from vertragsgen.checks.clauses.usage import ClauseUsage
from vertragsgen.clause_library.options import Option
from vertragsgen.engine.orders.order import load_layers
from vertragsgen.engine.project.loading import load_project
from vertragsgen.expressions.conditions import parse_condition

ATOMS = {"art": ["art=x", "art=y", "art=z"], "teile": ["teile=p", "teile=q"], "extra": ["extra"]}
ANSWERS = {"art": ["x", "y", "z"], "teile": ["p", "q", "p, q"], "extra": ["ja", "nein"]}
AGREEMENTS = "sondervereinbarungen"
TARGETS = ["b", "c", "d", "e", "b.m", "c.m", "d.m", "e.m"]


def condition(random, names=tuple(ATOMS), depth=2):
    if depth == 0 or random.random() < 0.5:
        atom = random.choice([AGREEMENTS, *(atom for name in names for atom in ATOMS[name])])
        return random.choice(["", "", "nicht "]) + atom
    left, right = (condition(random, names, depth - 1) for _ in "lr")
    return f"({left} {random.choice(['und', 'oder', 'oder'])} {right})"


def library(random):
    """`b` and `c` are sections, `b` includes `d`, and `d` brings the annex `e`."""

    def perhaps(key, names=tuple(ATOMS)):
        return f"{key}: {condition(random, names)}" if random.random() < 0.5 else ""

    def guarded(text):
        return f"::: wenn {condition(random)}\n{text}\n:::\n" if random.random() < 0.6 else text

    def body(*more):
        links = [
            f"Siehe {{wahl {condition(random)}}}[[{random.choice(TARGETS)}]]{{ende}}" for _ in "12"
        ]
        return "\n\n".join(map(guarded, ["{#m} Ziel.", *links, *more]))

    options = (
        "optionen:\n  art:\n    frage: F\n    eine_von: [x, y, z]\n"
        f"    erfordert: {{{perhaps('x', ['teile', 'extra'])}}}\n"
        f"  teile:\n    frage: F\n    mehrere_von: [p, q]\n    {perhaps('nur_wenn', ['art'])}\n"
        f"  extra:\n    frage: F\n    {perhaps('nur_wenn', ['art', 'teile'])}\n"
        f"    erfordert: {{{perhaps(random.choice(['ja', 'nein']), ['teile'])}}}"
    )
    return {
        "a": clause("Text.", options),
        "b": clause(body("{{ klausel.d }}"), perhaps("wenn")),
        "c": clause(body(), perhaps("wenn")),
        "d": clause(body(), f"anlagen: [e]\n{perhaps('wenn')}"),
        "e": clause(body(), perhaps("wenn")),
    }


def every_order(loaded):
    """The settings of each valid order, with the places of the references that dangle in it."""
    for *answers, agreed in product(*ANSWERS.values(), (False, True)):
        chosen = dict(zip(ANSWERS, answers, strict=True))
        layers = load_layers(order({"optionen": chosen, AGREEMENTS: ["Mehr."] if agreed else None}))
        for mode in ("reinschrift", "angekreuzt"):
            findings = found(finished_contract, loaded, layers, mode)
            if all(finding.rule != "optionen-unvereinbar" for finding in findings):
                dangling = {(f.file, f.line) for f in findings if f.rule == "verweis-ins-leere"}
                yield settings(chosen, agreed, mode), dangling


def settings(chosen, agreed, mode):
    return {
        f"art={chosen['art']}",
        f"extra={chosen['extra']}",
        *(f"teile={v}" if v in chosen["teile"] else f"teile ohne {v}" for v in "pq"),
        f"{AGREEMENTS}={'ja' if agreed else 'nein'}",
        f"formular={'nein' if mode == 'reinschrift' else 'ja'}",
    }


@pytest.mark.parametrize("seed", [*range(8), 30, 32, 57, 68, 100, 101])
def test_the_check_agrees_with_building_every_order(tmp_path, seed):
    loaded = load_project(project(tmp_path, library(Random(seed)), "abschnitte: [a, b, c]"))
    findings = check_all_combinations(ClauseUsage(loaded.contract), loaded.tariff)
    reported = {(f.file, f.line): f.text for f in findings if f.rule == "verweis-ins-leere"}
    outcomes = list(every_order(loaded))
    assert set(reported) == {place for _, dangling in outcomes for place in dangling}
    for place, text in reported.items():
        shown = set(re.search("wird bei (.*) nicht mit", text)[1].split(", "))
        shown -= {"jeder Wahl", "blanko=ja", "blanko=nein"}
        assert any(shown <= chosen and place in dangling for chosen, dangling in outcomes)


def test_sixty_independent_options_are_decided_without_trying_them_all():
    options = {f"{side}{n}": Option(frage="F") for side in "ab" for n in range(30)}
    some_pair = " oder ".join(f"(a{n} und b{n})" for n in range(30))
    contradiction = parse_condition(f"({some_pair}) und nicht ({some_pair})")
    assert CombinationSolver(options).find_example(contradiction) is None


def test_the_fewest_values_of_a_some_of_option_are_respected():
    option = Option(frage="F", mehrere_von=["p", "q", "r"], mindestens=2)
    combinations = CombinationSolver({"t": option})
    assert combinations.find_example(parse_condition("nicht t=p und nicht t=q")) is None
    assert (
        combinations.describe(combinations.find_example(parse_condition("nicht t=p"))) == "t ohne p"
    )
