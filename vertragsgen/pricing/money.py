"""Net and gross: one side of a price is defined and exact, the other follows from it."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from decimal import Decimal, localcontext

from msgspec import Struct

from vertragsgen.expressions.formula import settled
from vertragsgen.german.numbers import ARITHMETIC, format_percent, places_of, round_half_up, trimmed

ZERO = Decimal("0.00")
MONTHS = 12


@contextmanager
def _decimal_context() -> Iterator[None]:
    with localcontext(ARITHMETIC):
        yield


with_decimal_context = _decimal_context()
"""A decorator for each entry into pricing, so that the caller's context changes no price."""


def rounded(value: Decimal, places: int = 2) -> Decimal:
    return round_half_up(settled(value), places)


def padded(value: Decimal, places: int) -> Decimal:
    """The same value without needless zeros, but with at least `places`."""
    return round_half_up(value, max(places, places_of(trimmed(value))))


class Amount(Struct, frozen=True):
    net: Decimal
    gross: Decimal

    @property
    def vat(self) -> Decimal:
        return ARITHMETIC.subtract(self.gross, self.net)

    def minus(self, other: "Amount") -> "Amount":
        return Amount(self.net - other.net, self.gross - other.gross)

    def per_month(self) -> "Amount":
        return Amount(rounded(self.net / MONTHS), rounded(self.gross / MONTHS))


class Tax(Struct, frozen=True):
    rate: Decimal
    gross_at: Decimal | None = None
    """The rate within a price that is defined gross; None for one that is defined net."""

    @property
    def side(self) -> str:
        return "netto" if self.gross_at is None else "brutto"

    @property
    def side_text(self) -> str:
        """Names the rate within a gross price once another rate is in force."""
        if self.gross_at in (None, self.rate):
            return self.side
        return f"brutto bei {format_percent(self.gross_at or ZERO)} USt."

    def sides(self, defined: Decimal, places: int = 2) -> Amount:
        """Under another rate than its own, a gross price keeps its net."""
        net = defined
        if self.gross_at is not None:
            net = rounded(defined * 100 / (100 + self.gross_at), places)
            if self.gross_at == self.rate:
                return Amount(net, defined)
        return Amount(net, rounded(net * (100 + self.rate) / 100, places))


def total(lines: Iterable[tuple[Decimal, Tax]]) -> Amount:
    """Rounds each line to the cent, sums on the defined side, and adds VAT once per rate."""
    sums: dict[Tax, Decimal] = {}
    for value, tax in lines:
        sums[tax] = sums.get(tax, ZERO) + rounded(value)
    for tax in [tax for tax in sums if tax.gross_at not in (None, tax.rate)]:
        # Under another rate only the net of a gross price holds, so it joins the other nets.
        sums[Tax(tax.rate)] = tax.sides(sums.pop(tax)).net + sums.get(Tax(tax.rate), ZERO)
    return added(tax.sides(value) for tax, value in sums.items())


def added(amounts: Iterable[Amount]) -> Amount:
    net = gross = ZERO
    for amount in amounts:
        net, gross = net + amount.net, gross + amount.gross
    return Amount(net, gross)
