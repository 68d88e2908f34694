"""Net and gross amounts. A tariff defines one of the two exactly, and the other is derived."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from decimal import Decimal, localcontext

from msgspec import Struct

from vertragsgen.expressions.formula import drop_guard_digits
from vertragsgen.german.numbers import (
    ARITHMETIC,
    count_places,
    format_percent,
    round_half_up,
    trim_zeros,
)

ZERO = Decimal("0.00")
MONTHS = 12


@contextmanager
def _decimal_context() -> Iterator[None]:
    with localcontext(ARITHMETIC):
        yield


with_decimal_context = _decimal_context()
"""A decorator for each entry into pricing, so that the caller's context changes no price."""


def round_to(value: Decimal, places: int = 2) -> Decimal:
    """Round half up, after dropping the guard digits."""
    return round_half_up(drop_guard_digits(value), places)


def pad_places(value: Decimal, places: int) -> Decimal:
    """Drop trailing zeros, but keep at least `places` decimals."""
    return round_half_up(value, max(places, count_places(trim_zeros(value))))


class Amount(Struct, frozen=True):
    net: Decimal
    gross: Decimal

    @property
    def vat(self) -> Decimal:
        return ARITHMETIC.subtract(self.gross, self.net)

    def minus(self, other: "Amount") -> "Amount":
        return Amount(self.net - other.net, self.gross - other.gross)

    def divide(self, parts: int) -> "Amount":
        return Amount(round_to(self.net / parts), round_to(self.gross / parts))

    def negate(self) -> "Amount":
        return Amount(ARITHMETIC.minus(self.net), ARITHMETIC.minus(self.gross))

    @property
    def is_negative(self) -> bool:
        return self.net < 0 or self.gross < 0


class Tax(Struct, frozen=True):
    """The VAT rate in force, and whether a price is defined net or gross."""

    rate: Decimal
    gross_at: Decimal | None = None
    """The rate contained in a price that is defined gross; None for one that is defined net."""

    @property
    def side(self) -> str:
        return "netto" if self.gross_at is None else "brutto"

    @property
    def side_text(self) -> str:
        """The defined side, with the rate that a gross price contains if another is in force."""
        if self.gross_at in (None, self.rate):
            return self.side
        return f"brutto bei {format_percent(self.gross_at or ZERO)} USt."

    def compute_exact_net(self, defined: Decimal) -> Decimal:
        return defined * 100 / (100 + (self.gross_at or 0))

    def sides(self, defined: Decimal, places: int = 2) -> Amount:
        """Derive net and gross. If the VAT rate changes, a gross price keeps its net."""
        net = defined
        if self.gross_at is not None:
            net = round_to(defined * 100 / (100 + self.gross_at), places)
            if self.gross_at == self.rate:
                return Amount(net, defined)
        return Amount(net, round_to(net * (100 + self.rate) / 100, places))


def sum_with_vat(lines: Iterable[tuple[Decimal, Tax]], places: int = 2) -> Amount:
    """Round each line to `places`, sum net or gross as defined, and derive VAT once per rate."""
    sums: dict[Tax, Decimal] = {}
    for value, tax in lines:
        sums[tax] = sums.get(tax, ZERO) + round_to(value, places)
    for tax in [tax for tax in sums if tax.gross_at not in (None, tax.rate)]:
        # Under another rate only the net of a gross price holds, so it joins the other nets.
        net = tax.sides(sums.pop(tax), places).net
        sums[Tax(tax.rate)] = net + sums.get(Tax(tax.rate), ZERO)
    return sum_amounts(tax.sides(value, places) for tax, value in sums.items())


def sum_amounts(amounts: Iterable[Amount]) -> Amount:
    net = gross = ZERO
    for amount in amounts:
        net, gross = net + amount.net, gross + amount.gross
    return Amount(net, gross)
