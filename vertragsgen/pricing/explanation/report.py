"""Formats a quote as plain rows and lines, for a terminal."""

from collections.abc import Iterator

from msgspec import Struct

from vertragsgen.german.dates import format_date, format_short_date
from vertragsgen.german.numbers import format_number, format_percent
from vertragsgen.pricing.explanation.derivation import explain_item
from vertragsgen.pricing.explanation.wording import (
    format_percentage,
    get_abschlag_unit,
    name_contract_price,
)
from vertragsgen.pricing.items import QuoteItem
from vertragsgen.pricing.money import Amount, with_decimal_context
from vertragsgen.pricing.quote import Quote

ReportRow = tuple[str, str, str, str, str]
"""The name, net amount, VAT rate, gross amount and unit."""


class QuoteReport(Struct, frozen=True):
    title: str
    head: ReportRow
    groups: tuple[tuple[ReportRow, ...], ...]
    """The recurring positions, their totals, and the same for the one-off ones."""
    derivations: tuple[tuple[str, tuple[str, ...]], ...]
    """Each position's name, with the lines that explain its amount."""


@with_decimal_context
def build_report(quote: Quote) -> QuoteReport:
    items = quote.items.values()
    once = [item for item in items if item.kind == "einmalig" and not item.position.rueckzahlbar]
    groups = [
        [row for item in items if item.kind != "einmalig" for row in _build_item_rows(item)],
        [
            _build_row("Jahreskosten", quote.yearly, "", "€/Jahr"),
            _build_row(
                "Abschlag", quote.abschlag, "", get_abschlag_unit(quote.tariff.file.abschlaege)
            ),
        ],
        [row for item in once for row in _build_item_rows(item)],
    ]
    if quote.counted_items("einmalig"):
        groups.append([_build_row("Einmalige Kosten", quote.total("einmalig"), "", "€")])
    if refundable := quote.refundable_items:
        groups.append([_build_item_row(item) for item in refundable])
        groups.append([_build_row("Rückzahlbare Zahlungen", quote.refundable, "", "€")])
    return QuoteReport(
        f"Preise am {format_date(quote.day)}",
        ("Position", "netto", "USt.", "brutto", "Einheit"),
        tuple(tuple(group) for group in groups if group),
        tuple((item.position.name, tuple(explain_item(item, quote))) for item in items),
    )


def _build_item_rows(item: QuoteItem) -> Iterator[ReportRow]:
    """Yield a sum's unit prices, the item's row, and under a waiver the contract's price."""
    row = _build_item_row(item)
    name, rate = row[0], row[2]
    for price in item.summed_prices:
        label = ", ".join(filter(None, (name, price.label)))
        yield _build_row(label, price.amount, rate, price.unit.text)
    yield row
    if waiver := item.effective_waiver:
        yield f"  {name_contract_price(item)}", *_build_item_row(item.contractual)[1:]
        first, last = map(format_short_date, (waiver.von, waiver.bis))
        yield f"  Verzicht {first}–{last}", "", "", "", ""


def _build_item_row(item: QuoteItem) -> ReportRow:
    rate = "" if item.vat_rate is None else format_percent(item.vat_rate)
    position = item.position
    aside = " (bei Bedarf)" if position.bei_bedarf else " (enthalten)" if position.sources else ""
    aside = " (Summe)" if position.summe_aus else aside
    if item.percentage:
        aside = f" ({format_percentage(item.percentage)})"
    elif item.position.saisons:
        aside = " (Jahresmittel)"
    return _build_row(item.position.name + aside, item.main_figure, rate, item.main_unit.text)


def _build_row(name: str, amount: Amount | None, rate: str, unit: str) -> ReportRow:
    if not amount:
        return (name, "auf Anfrage", rate, "", "")
    return (name, format_number(amount.net), rate, format_number(amount.gross), unit)
