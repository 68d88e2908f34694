from decimal import ROUND_DOWN, Decimal, Inexact, Rounded, localcontext

import pytest
from hypothesis import given
from hypothesis import strategies as st

from vertragsgen.german.errors import BadValueError
from vertragsgen.german.numbers import format_euro, format_number, format_percent, parse_number
from vertragsgen.german.words import spell_amount, spell_number


@pytest.mark.parametrize(
    ("amount", "printed"),
    [
        ("1.785", "1,79"),
        ("2.675", "2,68"),
        ("0.005", "0,01"),
        ("-0.004", "0,00"),
        ("-1234.565", "−1.234,57"),
        ("5000000", "5.000.000,00"),
    ],
)
def test_euros_round_half_up(amount, printed):
    assert format_euro(Decimal(amount)) == f"{printed}\xa0€"


def test_a_number_keeps_the_places_it_was_written_with():
    assert [format_number(Decimal(n)) for n in ("0.064", "14.50", "24000")] == [
        "0,064",
        "14,50",
        "24.000",
    ]
    assert format_percent(Decimal("19.00")) == "19\xa0%"


def test_the_callers_decimal_context_changes_nothing():
    with localcontext(prec=3, rounding=ROUND_DOWN):
        assert format_euro(Decimal("123456.785")) == "123.456,79\xa0€"
        assert spell_amount(Decimal("2739.38")).endswith("achtunddreißig Cent")


@given(st.integers(-(10**70), 10**70), st.integers(-30, 3))
def test_every_digit_is_printed_in_any_decimal_context(digits, exponent):
    number = Decimal(f"{digits}e{exponent}")
    expected = f"{number:,f}".translate(str.maketrans(",.-", ".,−"))
    with localcontext(prec=2, rounding=ROUND_DOWN, traps=[Inexact, Rounded]):
        assert format_number(number) == expected


def test_long_amounts_and_percentages_keep_their_digits():
    number = Decimal("-123456789012.123456789012")
    with localcontext(prec=2, rounding=ROUND_DOWN, traps=[Inexact, Rounded]):
        assert format_percent(number) == "−123.456.789.012,123456789012\xa0%"
        assert format_euro(number) == "−123.456.789.012,12\xa0€"


def test_equal_numbers_keep_their_own_places_and_zero_has_no_sign():
    numbers = ("1", "1.0", "1.00", "-0", "-0.0")
    assert [format_number(Decimal(n)) for n in numbers] == ["1", "1,0", "1,00", "0", "0,0"]


@pytest.mark.parametrize(
    ("written", "value"),
    [
        ("25.00", "25.00"),
        ("0.064", "0.064"),
        ("1.234,5", "1234.5"),
        ("1234.5", "1234.5"),
        ("1,500", "1.500"),
        ("1.500.000", "1500000"),
        ("24 000", "24000"),
        ("500,–", "500.00"),
        ("−3", "-3"),
        ("18 kW", "18"),
        (0.1 + 0.2, "0.3"),
        (18, "18"),
    ],
)
def test_numbers_are_read_as_people_write_them(written, value):
    assert str(parse_number(written, ("kW",))) == value


@pytest.mark.parametrize(
    "written", ["", "1,234.5", "18 MW", "1e3", "NaN", float("inf"), True, "١٢", "1" * 13, [1]]
)
def test_anything_else_is_no_number(written):
    with pytest.raises(BadValueError):
        parse_number(written, ("kW",))


def test_a_point_before_three_digits_is_ambiguous_and_both_readings_are_offered():
    with pytest.raises(BadValueError) as refused:
        parse_number("1.500")
    assert refused.value.rule == "zahl-mehrdeutig"
    assert "1500" in refused.value.mend
    assert "1,500" in refused.value.mend


@given(st.decimals(-(10**11), 10**11, places=2))
def test_a_printed_amount_reads_back(amount):
    assert parse_number(format_euro(amount), ("€",)) == amount


@pytest.mark.parametrize(
    ("amount", "words"),
    [
        ("1", "ein Euro"),
        ("2500", "zweitausendfünfhundert Euro"),
        ("48000", "achtundvierzigtausend Euro"),
        ("101000", "einhunderteintausend Euro"),
        ("1000000", "eine Million Euro"),
        ("2001017.5", "zwei Millionen eintausendsiebzehn Euro und fünfzig Cent"),
        ("0.01", "null Euro und ein Cent"),
        ("66.995", "siebenundsechzig Euro"),
    ],
)
def test_amounts_in_words(amount, words):
    assert spell_amount(Decimal(amount)) == words


def test_counting_ends_in_eins():
    assert [spell_number(n) for n in (1, 21, 101)] == ["eins", "einundzwanzig", "einhunderteins"]
