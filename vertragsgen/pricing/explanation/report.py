"""A quote as plain rows and lines, for a terminal."""

from msgspec import Struct

from vertragsgen.german.dates import format_date
from vertragsgen.german.numbers import format_number, format_percent
from vertragsgen.pricing.explanation.derivation import derivation
from vertragsgen.pricing.items import Item
from vertragsgen.pricing.money import Amount, with_decimal_context
from vertragsgen.pricing.quote import Quote

ReportRow = tuple[str, str, str, str, str]
"""The name, net amount, VAT rate, gross amount and unit."""


class Report(Struct, frozen=True):
    title: str
    head: ReportRow
    groups: tuple[tuple[ReportRow, ...], ...]
    """The recurring positions, their totals, and the same for the one-off ones."""
    derivations: tuple[tuple[str, tuple[str, ...]], ...]
    """Each position's name with its lines."""


@with_decimal_context
def report(quote: Quote) -> Report:
    items = quote.items.values()
    once = [item for item in items if item.kind == "einmalig"]
    groups = [
        [_position(item) for item in items if item.kind != "einmalig"],
        [
            _row("Jahreskosten", quote.yearly, "", "€/Jahr"),
            _row("Abschlag", quote.abschlag, "", "€/Monat"),
        ],
        [_position(item) for item in once],
    ]
    if quote.counted("einmalig"):
        groups.append([_row("Einmalige Kosten", quote.total("einmalig"), "", "€")])
    return Report(
        f"Preise am {format_date(quote.day)}",
        ("Position", "netto", "USt.", "brutto", "Einheit"),
        tuple(tuple(group) for group in groups if group),
        tuple((item.position.name, tuple(derivation(item, quote))) for item in items),
    )


def _position(item: Item) -> ReportRow:
    rate = "" if item.vat_rate is None else format_percent(item.vat_rate)
    position = item.position
    aside = " (bei Bedarf)" if position.bei_bedarf else " (enthalten)" if position.sources else ""
    aside = " (Summe)" if position.summe_aus else aside
    return _row(item.position.name + aside, item.headline, rate, item.headline_unit.text)


def _row(name: str, amount: Amount | None, rate: str, unit: str) -> ReportRow:
    if not amount:
        return (name, "auf Anfrage", rate, "", "")
    return (name, format_number(amount.net), rate, format_number(amount.gross), unit)
