"""Printed amounts that a customer can add up."""

from datetime import date
from decimal import Decimal

import pytest

from vertragsgen.assembly.values.schedules import instalment_value
from vertragsgen.pricing.money import Amount, Tax
from vertragsgen.pricing.repayment import plan_from_interest


@pytest.mark.parametrize("percent", ["4.5", "0"])
def test_the_interest_is_what_the_instalments_exceed_the_price_by(percent):
    owed = Amount(Decimal("48000.00"), Decimal("57120.00"))
    plan = plan_from_interest(owed.net, 84, Decimal(percent), date(2027, 10, 1))
    parts = instalment_value(plan, owed, Tax(Decimal(19)), consumer=True).parts
    paid, interest = (
        {side: value.raw for side, value in parts[name].parts.items()}
        for name in ("summe", "zinsen")
    )
    assert interest["netto"] == paid["netto"] - 48000
    assert interest["brutto"] == (paid["brutto"] - 57120 if Decimal(percent) else 0)
