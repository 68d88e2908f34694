"""Amounts that run down over time: a Bürgschaft, and instalments. Each schedule sums exactly."""

from datetime import date
from decimal import Decimal

from msgspec import Struct

from vertragsgen.german.dates import ONE_DAY, add_months, end_of_months
from vertragsgen.german.errors import BadValueError
from vertragsgen.german.numbers import format_euro, round_half_up
from vertragsgen.pricing.money import ZERO


class Reduction(Struct, frozen=True):
    """A yearly `step` by which a Bürgschaft falls, and the `rest` that remains."""

    day: date
    step: Decimal
    rest: Decimal


class Instalment(Struct, frozen=True):
    due: date
    amount: Decimal
    interest: Decimal
    rest: Decimal


class InstalmentPlan(Struct, frozen=True):
    instalments: tuple[Instalment, ...]
    yearly_percent: Decimal


def plan_reductions(amount: Decimal, steps: int, first_day: date) -> tuple[Reduction, ...]:
    """Plan equal steps after each full year from `first_day`. The last absorbs the rounding."""
    step, rest, schedule = round_half_up(amount / steps), round_half_up(amount), []
    for year in range(1, steps + 1):
        taken = rest if year == steps else min(step, rest)
        rest -= taken
        schedule.append(Reduction(end_of_months(first_day, 12 * year) + ONE_DAY, taken, rest))
    return tuple(schedule)


def plan_from_interest(
    amount: Decimal, count: int, yearly_percent: Decimal, first_due: date
) -> InstalmentPlan:
    """Plan an annuity: each instalment bears one month's interest on what is still owed."""
    monthly = yearly_percent / 1200
    rate = round_half_up(_compute_annuity(amount, count, monthly))
    rest, instalments = amount, []
    for month in range(count):
        interest = round_half_up(rest * monthly)
        paid = rest + interest if month == count - 1 else min(rate, rest + interest)
        rest += interest - paid
        instalments.append(Instalment(add_months(first_due, month), paid, interest, rest))
    return InstalmentPlan(tuple(instalments), yearly_percent)


def plan_from_rate(amount: Decimal, count: int, rate: Decimal, first_due: date) -> InstalmentPlan:
    """Plan instalments that are each `rate`, and derive the interest from that."""
    if rate == round_half_up(amount / count):
        return plan_from_interest(amount, count, ZERO, first_due)
    if not amount < rate * count or rate > amount:
        raise BadValueError(
            f"{count} Raten zu {format_euro(rate)} passen nicht zum Betrag {format_euro(amount)}.",
            f"Ohne Zinsen beträgt die Rate {format_euro(amount / count)}.",
        )
    monthly = _solve_for_interest(amount, count, rate)
    rest, instalments = amount, []
    for month in range(count):
        # Each rest comes from the rates still due, so rounding cannot add up.
        left = count - month - 1
        owed = round_half_up(rate / _compute_annuity(Decimal(1), left, monthly)) if left else ZERO
        instalments.append(Instalment(add_months(first_due, month), rate, rate - rest + owed, owed))
        rest = owed
    return InstalmentPlan(tuple(instalments), round_half_up(monthly * 1200))


def _compute_annuity(amount: Decimal, count: int, monthly: Decimal) -> Decimal:
    return amount * monthly / (1 - (1 + monthly) ** -count) if monthly else amount / count


def _solve_for_interest(amount: Decimal, count: int, rate: Decimal) -> Decimal:
    low, high = Decimal(0), Decimal(1)
    for _ in range(64):
        middle = (low + high) / 2
        low, high = (
            (middle, high) if _compute_annuity(amount, count, middle) < rate else (low, middle)
        )
    return high
