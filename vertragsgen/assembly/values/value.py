"""The values that `{{ path }}` prints."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Literal

from msgspec import Struct

from vertragsgen.document.blocks import Block
from vertragsgen.document.inline import Blank, Inlines, Text, lines
from vertragsgen.findings import Finding
from vertragsgen.german.dates import format_date
from vertragsgen.german.numbers import append_unit, format_euro, format_number, format_percent
from vertragsgen.german.periods import Period
from vertragsgen.pricing.money import Amount

LONG_GAP_MM = 80


class Value(Struct, frozen=True):
    """A value as it is printed, with the data behind it."""

    text: str
    raw: object = None
    """The Decimal, date or Period behind the text, for filters and computed values."""
    unit: str = ""
    field: str | None = None
    """The input field, where the text is the user's own."""
    parts: Mapping[str, "Value"] = {}
    """The values that a longer path reaches, such as `netto` below `abschlag`."""
    blocks: tuple[Block, ...] = ()
    """The blocks that are printed when the value stands alone in a paragraph."""

    def inlines(self, bold: bool = False, italic: bool = False, struck: bool = False) -> Inlines:
        if "\n" not in self.text:
            return (Text(self.text, bold, italic, struck, field=self.field),)
        rows = self.text.split("\n")
        return lines([(Text(row, bold, italic, struck, field=self.field),) for row in rows])


def text_value(text: str, field: str | None = None) -> Value:
    return Value(text, text, field=field)


def number_value(number: Decimal, unit: str = "") -> Value:
    return Value(append_unit(format_number(number), unit), number, unit)


def euro_value(amount: Decimal) -> Value:
    return Value(format_euro(amount), amount, "€")


def percent_value(percent: Decimal) -> Value:
    return Value(format_percent(percent), percent, "%")


def date_value(day: date) -> Value:
    return Value(format_date(day), day)


def period_value(period: Period) -> Value:
    return Value(period.decline(), period)


def price_value(net: Value, vat: Value, gross: Value, consumer: bool, **parts: Value) -> Value:
    """Print a price net and gross. A consumer reads the gross price first (PAngV § 3)."""
    sides = [f"{gross.text} brutto", f"{net.text} netto"]
    first, second = sides if consumer else sides[::-1]
    text = net.text if net.text == gross.text else f"{first} ({second})"
    return Value(text, unit=net.unit, parts={"netto": net, "ust": vat, "brutto": gross, **parts})


def amount_value(amount: Amount, consumer: bool, **parts: Value) -> Value:
    net, vat, gross = map(euro_value, (amount.net, amount.vat, amount.gross))
    return price_value(net, vat, gross, consumer, **parts)


def gap(unit: str = "", width_mm: int = 24) -> Inlines:
    """Make a ruled gap to fill in by hand, followed by the value's unit."""
    return (Blank(width_mm), Text(append_unit("", unit))) if unit else (Blank(width_mm),)


ValueKind = Literal["text", "number", "amount", "date", "period", "price", "table"]


class ValueType(Struct, frozen=True):
    """The kind and unit of a value. They suffice to check a clause and to size a gap."""

    kind: ValueKind
    unit: str = ""
    is_long: bool = False
    """Whether it is a name or an address, which needs a wider gap than other text."""

    def gap(self, filter_name: str | None, consumer: bool) -> Inlines:
        if filter_name == "worte":
            return gap(width_mm=70)
        if self.kind == "price":
            first, second = ("brutto", "netto") if consumer else ("netto", "brutto")
            return (*gap(f"{self.unit} {first} ("), *gap(f"{self.unit} {second})"))
        if self.is_long:
            return gap(width_mm=LONG_GAP_MM)
        width = {"text": 55, "date": 32, "period": 28, "number": 18}.get(self.kind, 24)
        return gap("" if filter_name else self.unit, width)


class Absent(Struct, frozen=True):
    """A value that is not there. It has no findings if that is allowed or reported elsewhere."""

    findings: tuple[Finding, ...] = ()
    blocks: tuple[Block, ...] = ()
    """The empty table that stands for a table."""
    pending: str | None = None
    """The option or the `preise` that it waits for, where another stage reports the cause."""
    is_omitted: bool = False
    """Whether nothing is printed in its place, as for a person without a title."""
