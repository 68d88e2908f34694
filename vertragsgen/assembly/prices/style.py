"""How prices look to their reader: a consumer sees gross first and in bold (PAngV §§ 3, 14)."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import TypeVar

from msgspec import Struct

from vertragsgen.assembly.values.value import Value, amount_value, gap, price_value
from vertragsgen.document.blocks import Block, Column, Paragraph
from vertragsgen.document.inline import Inline, Inlines, Text, cells
from vertragsgen.german.numbers import format_number, places_of, with_unit
from vertragsgen.pricing.money import Amount
from vertragsgen.pricing.units import CENT_PER_KWH, Unit

Blocks = tuple[Block, ...]
_Side = TypeVar("_Side")


class Reader(Struct, frozen=True):
    is_consumer: bool

    @property
    def side(self) -> str:
        return "brutto" if self.is_consumer else "netto"

    def first(self, amount: Amount) -> Decimal:
        return amount.gross if self.is_consumer else amount.net

    def ordered(self, net: _Side, vat: _Side, gross: _Side) -> tuple[_Side, ...]:
        return (gross, net, vat) if self.is_consumer else (net, vat, gross)

    def head(self, vat_rates: Iterable[Decimal | None]) -> tuple[Inlines, ...]:
        rates = set(vat_rates) - {None, 0}
        rate = f" {with_unit(format_number(rates.pop() or 0), '%')}" if len(rates) == 1 else ""
        return cells(*self.ordered("netto", f"USt.{rate}", "brutto"))

    def figures(self, amount: Amount, unit: str = "", aligned: bool = True) -> tuple[Inlines, ...]:
        """Net, VAT and gross as cells. `aligned` gives all three the same places."""
        places = max(places_of(amount.net), places_of(amount.gross)) if aligned else None
        net, vat, gross = (
            with_unit(format_number(figure, places), unit)
            for figure in (amount.net, amount.vat, amount.gross)
        )
        return self.ordered(
            (Text(net),),
            (Text(vat if amount.vat else "–"),),
            (Text(gross, bold=self.is_consumer),),
        )

    def gaps(self, unit: str = "") -> tuple[Inlines, ...]:
        return (gap(unit, 15),) * 3

    def unit(self, unit: Unit) -> Unit:
        """A consumer reads a price for heat per kWh."""
        return CENT_PER_KWH if self.is_consumer and unit.per == "MWh" else unit

    def converted(self, amount: Amount, unit: Unit) -> Amount:
        return amount if self.unit(unit) == unit else unit.per_kwh(amount)

    def value(self, amount: Amount, **parts: Value) -> Value:
        return amount_value(amount, self.is_consumer, **parts)

    def unit_value(self, amount: Amount, unit: Unit, text: str | None = None) -> Value:
        """Computed values get the figures in the tariff's unit, whoever reads the text."""
        shown, shown_unit = self.converted(amount, unit), text or self.unit(unit).text
        net, vat, gross = (
            Value(with_unit(format_number(printed), shown_unit), figure, text or unit.text)
            for printed, figure in zip(
                (shown.net, shown.vat, shown.gross),
                (amount.net, amount.vat, amount.gross),
                strict=True,
            )
        )
        return price_value(net, vat, gross, self.is_consumer)


def enumerated(phrases: Sequence[Inlines]) -> Inlines:
    """A, B und C"""
    joined: list[Inline] = []
    for number, phrase in enumerate(phrases, 1):
        if number > 1:
            joined.append(Text(" und " if number == len(phrases) else ", "))
        joined += phrase
    return tuple(joined)


def amount_columns(count: int, weight: int) -> tuple[Column, ...]:
    return (Column(weight, "right"),) * count


def paragraph(text: str, lead: str = "", keep_with_next: bool = False) -> Paragraph:
    content = (Text(f"{lead}: ", bold=True), Text(text)) if lead else (Text(text),)
    return Paragraph(content, keep_with_next=keep_with_next)


def small(text: str) -> Paragraph:
    return Paragraph((Text(text),), style="small")


def signed(value: Decimal, places: int | None = None) -> str:
    figure = format_number(value, places)
    return f"+{figure}" if value > 0 and figure.strip("0,") else figure
