"""Formats prices for their reader: a consumer sees gross first and in bold (PAngV §§ 3, 14)."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import TypeVar

from msgspec import Struct

from vertragsgen.assembly.values.value import Value, amount_value, gap, price_value
from vertragsgen.document.blocks import Block, Paragraph
from vertragsgen.document.inline import Inline, Inlines, Text, cells
from vertragsgen.german.numbers import append_unit, count_places, format_number
from vertragsgen.pricing.money import Amount
from vertragsgen.pricing.units import CENT_PER_KWH, Unit

Blocks = tuple[Block, ...]
_Side = TypeVar("_Side")


class PriceStyle(Struct, frozen=True):
    """The way in which prices are shown to a consumer or to a business."""

    is_consumer: bool
    keeps_unit: bool = False
    """Whether a consumer too reads a price in the unit of the tariff."""

    @property
    def side(self) -> str:
        return "brutto" if self.is_consumer else "netto"

    def pick_side(self, amount: Amount) -> Decimal:
        return amount.gross if self.is_consumer else amount.net

    def order_sides(self, net: _Side, vat: _Side, gross: _Side) -> tuple[_Side, ...]:
        return (gross, net, vat) if self.is_consumer else (net, vat, gross)

    def render_head(self, vat_rates: Iterable[Decimal | None]) -> tuple[Inlines, ...]:
        rates = set(vat_rates) - {None, 0}
        rate = f" {append_unit(format_number(rates.pop() or 0), '%')}" if len(rates) == 1 else ""
        return cells(*self.order_sides("netto", f"USt.{rate}", "brutto"))

    def render_figures(
        self, amount: Amount, unit: str = "", aligned: bool = True
    ) -> tuple[Inlines, ...]:
        """Render net, VAT and gross as cells. `aligned` gives all three the same places."""
        places = max(count_places(amount.net), count_places(amount.gross)) if aligned else None
        net, vat, gross = (
            append_unit(format_number(figure, places), unit)
            for figure in (amount.net, amount.vat, amount.gross)
        )
        return self.order_sides(
            (Text(net),), (Text(vat if amount.vat else "–"),), (Text(gross, bold=self.is_consumer),)
        )

    def render_gaps(self, unit: str = "") -> tuple[Inlines, ...]:
        return (gap(unit, 15),) * 3

    def shown_unit(self, unit: Unit) -> Unit:
        """Return the unit to print: a consumer reads a price for heat per kWh, not per MWh."""
        is_converted = self.is_consumer and unit.per == "MWh" and not self.keeps_unit
        return CENT_PER_KWH if is_converted else unit

    def convert(self, amount: Amount, unit: Unit) -> Amount:
        return amount if self.shown_unit(unit) == unit else unit.convert_to_kwh(amount)

    def value(self, amount: Amount, **parts: Value) -> Value:
        return amount_value(amount, self.is_consumer, **parts)

    def unit_value(self, amount: Amount, unit: Unit, text: str | None = None) -> Value:
        """Build a unit price's value. Its numbers stay in the tariff's unit, whoever reads it."""
        shown, unit_name = self.convert(amount, unit), text or self.shown_unit(unit).text
        net, vat, gross = (
            Value(append_unit(format_number(printed), unit_name), figure, text or unit.text)
            for printed, figure in zip(
                (shown.net, shown.vat, shown.gross),
                (amount.net, amount.vat, amount.gross),
                strict=True,
            )
        )
        return price_value(net, vat, gross, self.is_consumer)


def join_phrases(phrases: Sequence[Inlines]) -> Inlines:
    """Join phrases as in "A, B und C"."""
    joined: list[Inline] = []
    for number, phrase in enumerate(phrases, 1):
        if number > 1:
            joined.append(Text(" und " if number == len(phrases) else ", "))
        joined += phrase
    return tuple(joined)


def paragraph(text: str, lead: str = "", keep_with_next: bool = False) -> Paragraph:
    content = (Text(f"{lead}: ", bold=True), Text(text)) if lead else (Text(text),)
    return Paragraph(content, keep_with_next=keep_with_next)


def small_print(text: str) -> Paragraph:
    return Paragraph((Text(text),), style="small")


def format_signed(value: Decimal, places: int | None = None) -> str:
    figure = format_number(value, places)
    return f"+{figure}" if value > 0 and figure.strip("0,") else figure
