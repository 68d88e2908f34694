"""Lowers a contract's unit prices by the waiver that is in force on a day."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.german.dates import ONE_DAY, format_short_date
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.german.numbers import count_places
from vertragsgen.inputs.validation import bad_value
from vertragsgen.pricing.indices import IndexStore
from vertragsgen.pricing.model.positions import Position
from vertragsgen.pricing.model.waivers import Waiver
from vertragsgen.pricing.money import Tax, pad_places, round_to
from vertragsgen.pricing.rates import UnitPrice, price_position
from vertragsgen.pricing.tariff import Tariff
from vertragsgen.pricing.validation.waivers import require_recurring

_Ceiling = tuple[Decimal, Tax] | None
"""The most that is charged for a unit price, and whether that figure is net or gross."""


def select_waivers(waivers: Sequence[Waiver], number: str | None) -> dict[str, Waiver]:
    """Return the waivers that cover a contract, by their field in the project file."""
    numbered = enumerate(waivers, 1)
    return {f"verzicht.{n}": waiver for n, waiver in numbered if waiver.covers_contract(number)}


class ContractWaivers(Struct, frozen=True):
    """The waivers of one contract, with what it takes to price that contract on earlier days."""

    by_field: Mapping[str, Waiver]
    tariff: Tariff
    start: date
    indices: IndexStore

    def find(self, name: str, day: date) -> Waiver | None:
        own = (waiver for waiver in self.by_field.values() if waiver.position == name)
        return next((waiver for waiver in own if waiver.covers_day(day)), None)

    def list_change_days(self, name: str) -> list[date]:
        """List the first day of each waiver of a position, and the day after its last."""
        own = (waiver for waiver in self.by_field.values() if waiver.position == name)
        return [day for waiver in own for day in (waiver.von, waiver.bis + ONE_DAY)]

    def check_positions(self, positions: Mapping[str, Position], day: date) -> Iterator[Finding]:
        """Warn of a waiver that names this contract but a position that it does not have."""
        for field, waiver in self.by_field.items():
            if waiver.vertraege and waiver.covers_day(day) and waiver.position not in positions:
                text = f"Dieser Vertrag hat keine Position {quoted(waiver.position)}."
                mend = "Der Verzicht bleibt für ihn unbeachtet."
                yield Finding("preis-ungenutzt", text, mend, "warnung", f"{field}.position")

    def list_charged_prices(
        self, name: str, position: Position, day: date
    ) -> tuple[Position, tuple[UnitPrice, ...]]:
        """Return an agreed position as it stands on a day, and the unit prices charged then."""
        terms, prices = price_position(self.tariff, position, self.start, day, self.indices)
        return terms, self.apply(name, position, day, prices)

    def apply(
        self, name: str, position: Position, day: date, prices: tuple[UnitPrice, ...]
    ) -> tuple[UnitPrice, ...]:
        """Lower the `prices` that an agreed position has on a day. None is ever raised."""
        if not (waiver := self.find(name, day)):
            return prices
        try:
            require_recurring(position)
            if waiver.preise_vom:
                ceilings = self._list_earlier_prices(name, position, waiver.preise_vom, prices)
            else:
                terms = position.apply_new_prices(day)
                ceilings = [_compute_ceiling(waiver, terms, price) for price in prices]
        except BadValueError as error:
            field = next(field for field, other in self.by_field.items() if other is waiver)
            raise VertragsgenError(bad_value(error, field)) from None
        return tuple(map(_lower_price, prices, ceilings))

    def _list_earlier_prices(
        self, name: str, position: Position, day: date, prices: tuple[UnitPrice, ...]
    ) -> list[_Ceiling]:
        _, earlier = self.list_charged_prices(name, position, day)
        then, now = ([(p.label, p.unit, p.value is None) for p in ps] for ps in (earlier, prices))
        if then != now:
            raise BadValueError(
                f"{quoted(position.name)} hatte in diesem Vertrag am {format_short_date(day)} "
                "noch keinen Preis oder andere Bereiche.",
                "Nehmen Sie den Vertrag mit „ausser“ aus, oder verwenden Sie „nachlass“.",
                "verzicht-einheit",
            )
        return [
            None if old.value is None else (old.value, Tax(new.tax.rate, old.tax.gross_at))
            for old, new in zip(earlier, prices, strict=True)
        ]


def _compute_ceiling(waiver: Waiver, position: Position, price: UnitPrice) -> _Ceiling:
    if price.value is None:
        return None
    if waiver.nachlass:
        places = max(count_places(price.value), price.unit.places)
        return round_to(price.value * (100 - waiver.nachlass) / 100, places), price.tax
    # The price keeps the waiver's own side, as converting net to gross would round it.
    value, rate = waiver.convert_price(position), price.tax.rate
    tax = Tax(rate, waiver.brutto_bei if rate else None)
    return pad_places(value, max(2, count_places(value))), tax


def _lower_price(price: UnitPrice, ceiling: _Ceiling) -> UnitPrice:
    if not ceiling or price.value is None:
        return price
    value, tax = ceiling
    if tax.compute_exact_net(value) >= price.tax.compute_exact_net(price.value):
        return price
    return replace(price, value=value, tax=tax, waived_from=price)
