"""The VAT rate of a day of supply."""

from datetime import date
from decimal import Decimal
from typing import Literal

VatKind = Literal["waerme", "regelsatz", "ermaessigt", "keine"]


# The first day, the standard rate, the rate for heat, and the reduced rate.
_RATES = (
    (date.min, 16, 16, 7),
    (date(2007, 1, 1), 19, 19, 7),  # UStG § 12 Abs. 1 and 2
    (date(2020, 7, 1), 16, 16, 5),  # UStG § 28 Abs. 1 and 2
    (date(2021, 1, 1), 19, 19, 7),
    (date(2022, 10, 1), 19, 7, 7),  # UStG § 28 Abs. 6: heat from a network
    (date(2024, 4, 1), 19, 19, 7),
)
VAT_CHANGES = tuple(since for since, *_ in _RATES[1:])


def vat_rate(day: date, kind: VatKind = "waerme") -> Decimal:
    """Return the rate in percent: 19, not 0.19."""
    if kind == "keine":
        return Decimal(0)
    _, standard, heat, reduced = max(rates for rates in _RATES if rates[0] <= day)
    return Decimal({"waerme": heat, "regelsatz": standard, "ermaessigt": reduced}[kind])
