"""Renders the customer's yearly and one-off costs, by position and in total."""

from collections.abc import Iterator, Sequence

from vertragsgen.assembly.prices.style import Blocks, PriceStyle, paragraph, small_print
from vertragsgen.assembly.values.value import gap
from vertragsgen.document.blocks import Column, Paragraph, Row, Table
from vertragsgen.document.inline import Inlines, Text, cells, lines
from vertragsgen.german.dates import ONE_DAY, format_date
from vertragsgen.german.numbers import format_euro
from vertragsgen.german.periods import Period
from vertragsgen.pricing.explanation.wording import (
    describe_quantity,
    describe_seasons,
    format_correction,
    format_line,
    format_span,
)
from vertragsgen.pricing.items import Correction, QuoteItem
from vertragsgen.pricing.money import MONTHS, Amount, sum_amounts
from vertragsgen.pricing.quote import Quote
from vertragsgen.pricing.rates import Charge
from vertragsgen.pricing.tariff import Tariff
from vertragsgen.pricing.units import ChargeKind

_RECURRING: tuple[ChargeKind, ...] = ("fest", "verbrauch")
_ONE_OFF: tuple[ChargeKind, ...] = ("einmalig",)
_YEARLY, _REFUNDABLE = "Jahreskosten", "Rückzahlbar insgesamt"
_COLUMNS = (Column(25), Column(33), *[Column(14, "right")] * 3)
_NO_ONE_OFF_COSTS = (paragraph("Einmalige Kosten fallen nicht an."),)


def render_yearly_costs(tariff: Tariff, quote: Quote | None, style: PriceStyle) -> Blocks:
    count = tariff.file.abschlaege
    name = "Monatlicher Abschlag" if count == MONTHS else f"Abschlag, {count}-mal im Jahr"
    abschlag = cells(name, f"Jahreskosten ÷ {count}")
    if not quote:
        rows = _render_form_rows(tariff, _list_positions(tariff, _RECURRING), _YEARLY, style)
        return (_render_table([*rows, Row((*abschlag, *style.render_gaps("€")))], [], style),)
    items = quote.counted_items(*_RECURRING)
    if not items:
        return (paragraph("Laufende Kosten fallen nicht an."),)
    rows = _render_rows(items, quote, quote.yearly, _YEARLY, style)
    rows.append(Row((*abschlag, *style.render_figures(quote.abschlag, "€"))))
    notes = (note for item in items for note in _render_time_notes(item, quote, style))
    return (_render_table(rows, items, style), *_render_rounding_note(items, quote.yearly), *notes)


def render_one_off_costs(tariff: Tariff, quote: Quote | None, style: PriceStyle) -> Blocks:
    if not quote:
        names = _list_positions(tariff, _ONE_OFF)
        rows = _render_form_rows(tariff, names, _name_total(tariff, names), style)
        return (_render_table(rows, [], style),) if names else _NO_ONE_OFF_COSTS
    items, total = quote.counted_items(*_ONE_OFF), quote.total(*_ONE_OFF)
    if not items:
        return _NO_ONE_OFF_COSTS
    rows = _render_rows(
        items, quote, total, _name_total(tariff, [item.id for item in items]), style
    )
    return (_render_table(rows, items, style), *_render_rounding_note(items, total))


def render_refundable(tariff: Tariff, quote: Quote | None, style: PriceStyle) -> Blocks:
    """Render the payments that are paid back, apart from the costs."""
    items = quote.refundable_items if quote else []
    if quote and items:
        rows = _render_rows(items, quote, quote.refundable, _REFUNDABLE, style)
    elif not quote and (names := [n for n, p in tariff.positions.items() if p.rueckzahlbar]):
        rows = _render_form_rows(tariff, names, _REFUNDABLE, style)
    else:
        return (paragraph("Rückzahlbare Zahlungen fallen nicht an."),)
    return (_render_table(rows, items, style),)


def _list_positions(tariff: Tariff, kinds: tuple[ChargeKind, ...]) -> list[str]:
    return [n for n, p in tariff.positions.items() if p.is_in_total and tariff.kind(n) in kinds]


def _name_total(tariff: Tariff, names: list[str]) -> str:
    sums = (p.name for p in tariff.positions.values() if set(p.summe_aus) == set(names))
    return next(sums, "Summe")


def _render_table(rows: list[Row], items: Sequence[QuoteItem], style: PriceStyle) -> Table:
    head = (*cells("Position", "Berechnung"), *style.render_head(item.vat_rate for item in items))
    return Table(_COLUMNS, tuple(rows), head)


def _render_form_rows(tariff: Tariff, ids: list[str], total: str, style: PriceStyle) -> list[Row]:
    positions = (tariff.positions[name] for name in ids)
    names = (f"abzüglich {p.name}" if p.nachlass else p.name for p in positions)
    rows = [Row((*cells(name), gap(width_mm=38), *style.render_gaps("€"))) for name in names]
    return [*rows, Row((*cells(total, ""), *style.render_gaps("€")), total=True)]


def _render_rows(
    items: Sequence[QuoteItem], quote: Quote, total: Amount, name: str, style: PriceStyle
) -> list[Row]:
    rows = []
    for item in items:
        figures = style.render_figures(item.amount, "€")
        rows.append(Row((*cells(item.position.name), _render_lines(item, quote, style), *figures)))
    return [*rows, Row((*cells(name, ""), *style.render_figures(total, "€")), total=True)]


def _render_lines(item: QuoteItem, quote: Quote, style: PriceStyle) -> Inlines:
    def text(line: Charge) -> str:
        price = line.price
        if line.quantity is None and price.unit.times_a_year == 1 and len(item.entries) == 1:
            return f"Stufe {price.label}" if price.label else "pauschal"
        side = f" {price.tax.side_text}" if price.tax.rate else ""
        return format_line(line, per_kwh=style.shown_unit(price.unit) != price.unit) + side

    def correction_text(correction: Correction) -> str:
        side = f" {correction.tax.side_text}" if correction.tax.rate else ""
        if correction.cause == "percent":
            return format_correction(correction) + side
        return f"{format_euro(correction.unrounded)}{side} ({format_correction(correction)})"

    texts = (*map(text, item.lines), *map(correction_text, item.corrections))
    rows: list[Inlines] = [
        (Text(f"+ {part}" if number and part[0] not in "+−" else part),)
        for number, part in enumerate(texts)
    ]
    measured = (
        describe(rate, quote.quantities)
        for rate in item.position.rates
        for describe in (describe_quantity, describe_seasons)
    )
    return lines([*rows, *((Text(text, italic=True),) for text in measured if text)])


def _render_rounding_note(items: Sequence[QuoteItem], total: Amount) -> Blocks:
    if sum_amounts(item.amount for item in items) == total:
        return ()
    text = (
        "Die Umsatzsteuer wird aus der Summe berechnet. Deshalb weicht die Summenzeile um "
        "Centbeträge von den gerundeten Zeilen darüber ab."
    )
    return (small_print(text),)


def _render_time_notes(item: QuoteItem, quote: Quote, style: PriceStyle) -> Iterator[Paragraph]:
    sentences, free = [], item.free
    if item.last_day:
        span = format_span(free.last_day + ONE_DAY if free else quote.start, item.last_day)
        lead = "Gewährt wird der Nachlass nur für" if item.is_deduction else "Berechnet wird nur"
        sentences.append(f"{lead} die Zeit {span}; die Tabelle zeigt ein volles Jahr.")
    elif free and free.last_day >= quote.day:
        sentences.append(f"Bis zum {format_date(free.last_day)} entfällt der Preis.")
        # Later, the day's price need not be that of the whole period.
        if quote.day == quote.start:
            months = Period(free.length, "Monat").decline("dativ")
            sentences.append(f"Das spart in {months} {style.value(free.amount).text}.")
        sentences.append("Die Tabelle zeigt die regulären Beträge ohne diese Ersparnis.")
    if waiver := item.effective_waiver:
        sentences.append(
            f"Die Tabelle rechnet ein volles Jahr mit dem Preis, der wegen unseres Verzichts bis "
            f"zum {format_date(waiver.bis)} gilt. Ohne Verzicht kostet diese Position "
            f"{style.value(item.contractual.amount).text}."
        )
    if part := item.part_year:
        whole = "365 Tagen" if part.unit == "Tage" else "12 Monaten"
        span, amount = format_span(part.first_day, part.last_day), style.value(part.amount).text
        sentences.append(f"Für die Zeit {span} ({part.length} von {whole}) sind es {amount}.")
    if sentences:
        yield paragraph(" ".join(sentences), item.position.name)
