"""The expression language."""

import random
from decimal import Decimal

import pytest

from vertragsgen import limits
from vertragsgen.expressions.formula import evaluate, list_names, parse_formula
from vertragsgen.german.errors import BadValueError


def value(text):
    return evaluate(parse_formula(text), {"A": Decimal(8)})


def fault(text):
    with pytest.raises(BadValueError) as refused:
        value(text)
    return refused.value


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2 + 3 * 4", "14"),
        ("(2 + 3) * 4", "20"),
        ("10 - 4 - 3", "3"),
        ("A / 4 / 2", "1"),
        ("A / 4 * 2", "4"),
        ("-A + 10", "2"),
        ("0.1 + 0,2", "0.3"),
        ("1.000,5 − A × 2 ÷ 4", "996.5"),
        ("min(A; 3,5) + max(1; 2; A)", "11.5"),
        ("0 * Unbekannt / 0 + 1", "1"),
        ("1 / 3 * 3", "1"),
    ],
)
def test_a_formula_is_reckoned_as_on_paper(text, expected):
    assert value(text) == Decimal(expected)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "Am Ende"),
        ("A +", "Am Ende"),
        ("(A", "„)“"),
        ("2 A", "Rechenzeichen"),
        ("A ** 2", "Vor „*“"),
        ("min(A)", "„;“"),
        ("max(A,1,2)", "mit „;“"),
        ("AP = A", "rechts vom Gleichheitszeichen"),
        ("85 % * A", "0,85"),
        ("2 x A", "* für „mal“"),
        ("1.500 * A", "1.500"),
        ("__import__('os')", "nicht lesbar"),
        ("1 / (A - 8)", "teilt durch null"),
        ("B", "keinen Wert"),
    ],
)
def test_a_faulty_formula_says_what_is_wrong(text, words):
    error = fault(text)
    assert words in f"{error.text} {error.mend}"


def test_depth_length_and_size_are_limited():
    def nested(depth):
        return "(" * depth + "A" + ")" * depth

    largest = "9" * limits.NUMBER_DIGITS
    assert value(nested(limits.NESTING)) == 8
    assert value(largest) == 10**limits.NUMBER_DIGITS - 1
    beyond = (
        nested(limits.NESTING + 1),
        nested(100_000),
        "+".join("A" * limits.FORMULA_TOKENS),
        "*".join([largest] * 3),
    )
    assert [fault(text).rule for text in beyond] == ["grenze"] * len(beyond)
    for number in (f"{largest}9", f"0,{largest}9"):
        assert str(limits.NUMBER_DIGITS) in fault(number).mend


def test_any_text_gives_a_formula_that_reads_back_or_a_finding():
    operands = ["A", "B0", "Öl_alt", "0", "1", "0,5", "2.25", "1.000", "9" * 12, "(A)", "min(A; 2)"]
    signs = [*"+-*/×−"]
    noise = [*"()[];,.%=_²₀٣½\0\n '\"\\", "min", "max(", "1e9", "", "\ud800"]
    chance, accepted = random.Random(24), 0
    for _ in range(4000):
        tokens = [chance.choice(signs if n % 2 else operands) for n in range(chance.randint(1, 13))]
        for _ in range(chance.randint(0, 2)):
            tokens.insert(chance.randint(0, len(tokens)), chance.choice(noise))
        try:
            formula = parse_formula("".join(tokens))
            result = evaluate(formula, dict.fromkeys(list_names(formula), Decimal(3)))
        except BadValueError as error:
            assert error.text and error.mend
        else:
            assert result.is_finite()
            assert parse_formula(str(formula)) == formula
            accepted += 1
    assert 400 < accepted < 3600
