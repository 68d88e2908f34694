"""The amounts and days that a clause computes under `werte`, as the contract prints them."""

import pytest

from tests.clause_library.scratch import clause, order, project
from tests.documents import docx_text
from vertragsgen import Project


@pytest.fixture
def printed(tmp_path):
    """Return the text of a contract whose only clause declares the value `w`."""

    def printed(value, text):
        clauses = {"text": clause(text, f"werte:\n  w: {{{value}}}")}
        return docx_text(Project.load(project(tmp_path, clauses)).assemble(order()).docx())

    return printed


def test_each_instalment_bears_its_own_rounded_vat(printed):
    """10,02 € * 1,19 = 11,9238 €. Ten times 11,92 € is not 100,20 € * 1,19 = 119,24 €."""
    plan = "ratenplan: 100.20, anzahl: 10, zins: 0, ab: 2028-01-01"
    text = printed(plan, "{{ werte.w.rate.brutto }}, zusammen {{ werte.w.summe.brutto }}")
    assert "11,92 €, zusammen 119,20 €" in text


def test_half_a_cent_of_interest_rounds_up(printed):
    """A month at 6 % a year on 1.001 € is 5,005 €."""
    plan = "ratenplan: 1001, anzahl: 1, zins: 6, ab: 2028-01-01"
    assert "Zinsen 5,01 €" in printed(plan, "Zinsen {{ werte.w.zinsen.netto }}")


@pytest.mark.parametrize(
    ("period", "last_day"),
    [("1 Tag", "20. Februar"), ("10 Tage", "29. Februar"), ("2 Wochen", "4. März")],
)
def test_a_period_of_days_or_weeks_counts_its_first_day(printed, period, last_day):
    """BGB § 187 Abs. 2 and § 188 Abs. 1 and 2."""
    text = printed(f"fristende: {period}, ab: 2028-02-20", "bis {{ werte.w }}")
    assert f"bis {last_day} 2028" in text
