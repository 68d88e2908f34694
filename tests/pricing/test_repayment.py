"""A Bürgschaft and instalments run down to exactly nothing."""

from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.pricing.tariffs import seeded
from tests.projects import copy_example, edit_yaml, order, refusal
from vertragsgen import Project
from vertragsgen.german.errors import BadValueError
from vertragsgen.pricing.repayment import plan_from_interest, plan_from_rate, plan_reductions

DAY = date(2027, 10, 1)
amounts = st.decimals("0.01", "5000000", places=2)


def test_a_buergschaft_falls_by_equal_steps_and_the_last_takes_the_rounding():
    schedule = plan_reductions(Decimal(10000), 15, date(2028, 2, 29))
    assert [str(r.step) for r in schedule] == ["666.67"] * 14 + ["666.62"]
    assert (schedule[0].day, schedule[3].day) == (date(2029, 3, 1), date(2032, 2, 29))


@seeded
@given(amounts, st.integers(1, 40))
def test_reductions_sum_to_the_amount(amount, steps):
    schedule = plan_reductions(amount, steps, DAY)
    assert sum(r.step for r in schedule) == amount
    assert str(schedule[-1].rest) == "0.00"
    assert min(min(r.step, r.rest) for r in schedule) >= 0


def test_an_annuity_has_the_rate_of_the_textbook_formula():
    plan = plan_from_interest(Decimal(10000), 12, Decimal(12), date(2028, 1, 31)).instalments
    assert (str(plan[0].amount), str(plan[0].interest)) == ("888.49", "100.00")
    assert [i.due for i in plan[1:3]] == [date(2028, 2, 29), date(2028, 3, 31)]


def test_a_given_rate_implies_its_interest():
    assert str(plan_from_rate(Decimal(10000), 12, Decimal("888.49"), DAY).yearly_percent) == "12.00"


@pytest.mark.parametrize("rate", [800, 10001])
def test_a_rate_that_does_not_fit_the_amount_is_refused(rate):
    with pytest.raises(BadValueError):
        plan_from_rate(Decimal(10000), 12, Decimal(rate), DAY)


def assert_repays(plan, amount):
    rest = amount
    for instalment in plan.instalments:
        rest -= instalment.amount - instalment.interest
        assert instalment.rest == rest >= 0
        assert instalment.amount >= 0 and instalment.interest >= 0
    assert rest == 0


@seeded
@given(amounts, st.integers(1, 180), st.decimals(0, 15, places=2))
def test_an_annuity_repays_the_amount(amount, count, percent):
    assert_repays(plan_from_interest(amount, count, percent, DAY), amount)


@seeded
@given(st.integers(1000, 500000), st.integers(2, 180), st.integers(1, 20000))
def test_given_rates_repay_the_amount(amount, count, extra_cents):
    rate = Decimal(amount * 100 // count + 1 + extra_cents) / 100
    plan = plan_from_rate(Decimal(amount), count, rate, DAY)
    assert_repays(plan, amount)


def test_instalments_add_no_vat_to_a_part_that_bears_none(tmp_path):
    folder = copy_example(tmp_path)
    edit_yaml(folder / "tarif.yaml", {"positionen.baukostenzuschuss.ust": "keine"})
    fields = order(changes={"optionen.anschlusskostenbeitrag": "raten"})
    [found] = refusal(Project.load(folder).assemble, fields)
    assert "einzigen Satz" in found.text
