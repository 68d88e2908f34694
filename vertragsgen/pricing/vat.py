"""The VAT rate of a day of supply."""

from datetime import date
from decimal import Decimal
from typing import Literal, NamedTuple

VatKind = Literal["waerme", "regelsatz", "keine"]


class _Rates(NamedTuple):
    since: date
    standard: int
    heat: int


_RATES = (
    _Rates(date.min, 16, 16),
    _Rates(date(2007, 1, 1), 19, 19),  # UStG § 12 Abs. 1
    _Rates(date(2020, 7, 1), 16, 16),  # UStG § 28 Abs. 1
    _Rates(date(2021, 1, 1), 19, 19),
    _Rates(date(2022, 10, 1), 19, 7),  # UStG § 28 Abs. 6: heat from a network
    _Rates(date(2024, 4, 1), 19, 19),
)
VAT_CHANGES = tuple(rates.since for rates in _RATES[1:])


def vat_rate(day: date, kind: VatKind = "waerme") -> Decimal:
    """In percent: 19, not 0.19."""
    if kind == "keine":
        return Decimal(0)
    rates = next(rates for rates in reversed(_RATES) if rates.since <= day)
    return Decimal(rates.heat if kind == "waerme" else rates.standard)
