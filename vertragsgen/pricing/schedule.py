"""The days on which a formula changes a customer's price."""

from collections.abc import Iterator
from datetime import date
from itertools import takewhile

from vertragsgen.german.dates import LAST_YEAR
from vertragsgen.pricing.model.formulas import PriceFormula

# Far enough for the longest freeze of the latest start.
_END_OF_TIME = LAST_YEAR + 300


def iter_adjustment_days(rule: PriceFormula, start: date) -> Iterator[date]:
    """Yield the days of adjustment in order, for a supply from `start`.

    With `ab` the tariff has one calendar for all customers, and earlier adjustments count for a
    later customer too. Without it, the calendar begins with each customer's supply.
    """
    fixed_until = rule.preisbindung.last_day(start) if rule.preisbindung else start
    first_year = start.year + (rule.erstes_jahr or 0)
    anchor = rule.ab.year if rule.ab else None
    for year in range(rule.ab.year if rule.ab else start.year, _END_OF_TIME):
        for day in sorted(term.in_year(year) for term in rule.termine):
            is_free = day > fixed_until and year >= first_year
            if (rule.ab <= day and (day <= start or is_free)) if rule.ab else is_free:
                anchor = anchor or year
                if (year - anchor) % rule.alle_jahre == 0:
                    yield day


def list_adjustment_days(rule: PriceFormula, start: date, last: date) -> list[date]:
    return list(takewhile(lambda day: day <= last, iter_adjustment_days(rule, start)))


def find_next_adjustment(rule: PriceFormula, start: date, after: date) -> date:
    return next(day for day in iter_adjustment_days(rule, start) if day > after)
