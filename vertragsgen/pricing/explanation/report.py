"""A quote as plain rows and lines, for a terminal."""

from typing import NamedTuple

from vertragsgen.german.dates import format_date
from vertragsgen.german.numbers import format_number, format_percent
from vertragsgen.pricing.explanation.derivation import derivation
from vertragsgen.pricing.items import Item
from vertragsgen.pricing.money import Amount, with_decimal_context
from vertragsgen.pricing.quote import Quote


class ReportRow(NamedTuple):
    name: str
    net: str
    vat_rate: str
    gross: str
    unit: str


class Report(NamedTuple):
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
        ReportRow("Position", "netto", "USt.", "brutto", "Einheit"),
        tuple(tuple(group) for group in groups if group),
        tuple((item.position.name, tuple(derivation(item, quote))) for item in items),
    )


def _position(item: Item) -> ReportRow:
    rate = "" if item.vat_rate is None else format_percent(item.vat_rate)
    aside = "" if item.counts else " (bei Bedarf)" if item.position.bei_bedarf else " (enthalten)"
    aside = " (Summe)" if item.position.summe_aus else aside
    return _row(item.position.name + aside, item.headline, rate, item.headline_unit.text)


def _row(name: str, amount: Amount | None, rate: str, unit: str) -> ReportRow:
    if not amount:
        return ReportRow(name, "auf Anfrage", rate, "", "")
    return ReportRow(name, format_number(amount.net), rate, format_number(amount.gross), unit)
