from datetime import date, datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from vertragsgen.german.dates import (
    DayOfYear,
    end_of_months,
    format_date,
    format_short_date,
    last_day_for_notice,
    parse_date,
    parse_day_of_year,
)
from vertragsgen.german.errors import BadValueError
from vertragsgen.german.periods import CASES, parse_period

day = date.fromisoformat
days = st.dates(date(2000, 1, 1), date(2099, 12, 31))


@pytest.mark.parametrize(
    ("start", "end", "notice"),
    [
        ("2012-10-01", "2022-09-30", "2021-12-31"),
        ("2028-02-29", "2038-02-28", "2037-05-31"),
        ("2026-03-01", "2036-02-29", "2035-05-31"),
        ("2027-01-01", "2036-12-31", "2036-03-31"),
        ("2027-06-15", "2037-06-14", "2036-09-14"),
        ("2027-12-01", "2037-11-30", "2037-02-28"),
        ("2027-11-30", "2037-11-29", "2037-02-28"),
    ],
)
def test_ten_years_and_nine_months_notice(start, end, notice):
    assert end_of_months(day(start), 120) == day(end)
    assert last_day_for_notice(day(end), 9) == day(notice)


@given(days, st.integers(1, 24))
def test_notice_is_the_last_day_from_which_the_period_ends_in_time(end, months):
    def ends(arrival):
        """BGB § 188 Abs. 2 and 3, by trying the days of the month downwards."""
        year, month = divmod(arrival.year * 12 + arrival.month - 1 + months, 12)
        first = date(year, month + 1, 1)
        candidates = (first + timedelta(n) for n in reversed(range(arrival.day)))
        return next(candidate for candidate in candidates if candidate.month == first.month)

    last = last_day_for_notice(end, months)
    assert ends(last) <= end < ends(last + timedelta(1))


def test_new_years_day_keeps_its_year():
    assert format_date(date(2027, 1, 1)) == "1.\xa0Januar 2027"
    assert format_short_date(date(2027, 1, 1)) == "01.01.2027"


@pytest.mark.parametrize(
    "written",
    ["2027-03-01", "01.03.2027", "1. 3. 2027", "1. März 2027", datetime(2027, 3, 1, 23, 30)],
)
def test_dates_are_read_as_people_write_them(written):
    assert parse_date(written) == date(2027, 3, 1)


@pytest.mark.parametrize(
    "written", ["03/01/2027", "1.3.27", "29.02.2027", "2027-13-01", "0227-03-01", "morgen", 46447]
)
def test_an_unclear_or_impossible_date_is_refused(written):
    with pytest.raises(BadValueError):
        parse_date(written)


@given(days)
def test_dates_are_printed_with_the_german_month(given_day):
    months = "Januar Februar März April Mai Juni Juli August September Oktober November Dezember"
    name = months.split()[given_day.month - 1]
    assert format_date(given_day) == f"{given_day.day}.\xa0{name} {given_day.year}"
    assert format_short_date(given_day) == given_day.strftime("%d.%m.%Y")
    assert str(DayOfYear(given_day.month, given_day.day)) == f"{given_day.day}.\xa0{name}"


@given(days)
def test_a_printed_date_reads_back(given_day):
    assert parse_date(format_date(given_day)) == given_day
    assert parse_date(format_short_date(given_day)) == given_day


def test_a_day_of_the_year_must_exist_in_every_year():
    assert parse_day_of_year("31.12") == parse_day_of_year("31. Dezember") == DayOfYear(12, 31)
    with pytest.raises(BadValueError):
        parse_day_of_year("29.02.")


@pytest.mark.parametrize(
    ("written", "forms"),
    [
        ("1 Monat", ["ein Monat", "eines Monats", "einem Monat", "einen Monat"]),
        ("eine Woche", ["eine Woche", "einer Woche", "einer Woche", "eine Woche"]),
        ("3 Jahre", ["drei Jahre", "dreier Jahre", "drei Jahren", "drei Jahre"]),
        ("14 Tagen", ["14\xa0Tage", "14\xa0Tage", "14\xa0Tagen", "14\xa0Tage"]),
    ],
)
def test_periods_are_declined(written, forms):
    assert [parse_period(written).decline(case) for case in CASES] == forms


@pytest.mark.parametrize("written", ["4", "0 Tage", "Wochen", "1,5 Jahre", "viele Wochen"])
def test_a_period_needs_a_count_and_a_unit(written):
    with pytest.raises(BadValueError):
        parse_period(written)
