"""The customer's yearly and one-off costs, by position and summed."""

from collections.abc import Iterator, Sequence

from vertragsgen.assembly.prices.style import Blocks, Reader, amount_columns, paragraph, small
from vertragsgen.assembly.values.value import gap
from vertragsgen.document.blocks import Column, Paragraph, Row, Table
from vertragsgen.document.inline import Inlines, Text, cells, lines
from vertragsgen.german.dates import ONE_DAY, format_date
from vertragsgen.german.periods import Period
from vertragsgen.pricing.explanation.wording import line_text, quantity_text, span_text
from vertragsgen.pricing.items import Item
from vertragsgen.pricing.money import Amount, added
from vertragsgen.pricing.quote import Quote
from vertragsgen.pricing.rates import Line
from vertragsgen.pricing.tariff import Tariff
from vertragsgen.pricing.units import Kind

_RECURRING: tuple[Kind, ...] = ("fest", "verbrauch")
_ONE_OFF: tuple[Kind, ...] = ("einmalig",)
_YEARLY, _ABSCHLAG = "Jahreskosten", "Monatlicher Abschlag"
_COLUMNS = (Column(25), Column(33), *amount_columns(3, 14))
_NO_ONE_OFF_COSTS = (paragraph("Einmalige Kosten fallen nicht an."),)


def yearly_costs(tariff: Tariff, quote: Quote | None, reader: Reader) -> Blocks:
    if not quote:
        abschlag = Row((*cells(_ABSCHLAG, "Jahreskosten ÷ 12"), *reader.gaps("€")))
        return (_table([*_empty_rows(tariff, _RECURRING, _YEARLY, reader), abschlag], [], reader),)
    items = quote.counted(*_RECURRING)
    if not items:
        return (paragraph("Laufende Kosten fallen nicht an."),)
    rows = [
        *_rows(items, quote, quote.yearly, _YEARLY, reader),
        Row((*cells(_ABSCHLAG, "Jahreskosten ÷ 12"), *reader.figures(quote.abschlag, "€"))),
    ]
    notes = (note for item in items for note in _time_notes(item, quote, reader))
    return (_table(rows, items, reader), *_rounding_note(items, quote.yearly), *notes)


def one_off_costs(tariff: Tariff, quote: Quote | None, reader: Reader) -> Blocks:
    if not quote:
        names = _counted(tariff, _ONE_OFF)
        rows = _empty_rows(tariff, _ONE_OFF, _sum_name(tariff, names), reader)
        return (_table(rows, [], reader),) if names else _NO_ONE_OFF_COSTS
    items, total = quote.counted(*_ONE_OFF), quote.total(*_ONE_OFF)
    if not items:
        return _NO_ONE_OFF_COSTS
    rows = _rows(items, quote, total, _sum_name(tariff, [item.id for item in items]), reader)
    return (_table(rows, items, reader), *_rounding_note(items, total))


def _counted(tariff: Tariff, kinds: tuple[Kind, ...]) -> list[str]:
    return [n for n, p in tariff.positions.items() if p.is_in_total and tariff.kind(n) in kinds]


def _sum_name(tariff: Tariff, names: list[str]) -> str:
    sums = (p.name for p in tariff.positions.values() if set(p.summe_aus) == set(names))
    return next(sums, "Summe")


def _table(rows: list[Row], items: Sequence[Item], reader: Reader) -> Table:
    head = (*cells("Position", "Berechnung"), *reader.head(item.vat_rate for item in items))
    return Table(_COLUMNS, tuple(rows), head)


def _empty_rows(tariff: Tariff, kinds: tuple[Kind, ...], total: str, reader: Reader) -> list[Row]:
    names = (tariff.positions[name].name for name in _counted(tariff, kinds))
    rows = [Row((*cells(name), gap(width_mm=38), *reader.gaps("€"))) for name in names]
    return [*rows, Row((*cells(total, ""), *reader.gaps("€")), total=True)]


def _rows(
    items: Sequence[Item], quote: Quote, total: Amount, name: str, reader: Reader
) -> list[Row]:
    rows = []
    for item in items:
        calculation, figures = _calculation(item, quote, reader), reader.figures(item.amount, "€")
        rows.append(Row((*cells(item.position.name), calculation, *figures)))
    return [*rows, Row((*cells(name, ""), *reader.figures(total, "€")), total=True)]


def _calculation(item: Item, quote: Quote, reader: Reader) -> Inlines:
    def text(line: Line) -> str:
        price = line.price
        if line.quantity is None and price.unit.times_a_year == 1 and len(item.lines) == 1:
            return f"Stufe {price.label}" if price.label else "pauschal"
        side = f" {price.tax.side_text}" if price.tax.rate else ""
        return line_text(line, per_kwh=reader.unit(price.unit) != price.unit) + side

    rows: list[Inlines] = [
        (Text(f"{'+ ' if number else ''}{text(line)}"),) for number, line in enumerate(item.lines)
    ]
    measured = (quantity_text(rate, quote.quantities) for rate in item.position.rates)
    return lines([*rows, *((Text(text, italic=True),) for text in measured if text)])


def _rounding_note(items: Sequence[Item], total: Amount) -> Blocks:
    if added(item.amount for item in items) == total:
        return ()
    return (
        small(
            "Die Umsatzsteuer wird aus der Summe berechnet. Deshalb weicht die Summenzeile um "
            "Centbeträge von den gerundeten Zeilen darüber ab."
        ),
    )


def _time_notes(item: Item, quote: Quote, reader: Reader) -> Iterator[Paragraph]:
    sentences, free = [], item.free
    if item.last_day:
        span = span_text(free.last_day + ONE_DAY if free else quote.start, item.last_day)
        sentences.append(f"Berechnet wird nur die Zeit {span}; die Tabelle zeigt ein volles Jahr.")
    elif free and free.last_day >= quote.day:
        sentences.append(f"Bis zum {format_date(free.last_day)} entfällt der Preis.")
        # Later, the day's price need not be that of the whole period.
        if quote.day == quote.start:
            months = Period(free.length, "Monat").declined("dativ")
            sentences.append(f"Das spart in {months} {reader.value(free.amount).text}.")
        sentences.append("Die Tabelle zeigt die regulären Beträge ohne diese Ersparnis.")
    if part := item.part_year:
        whole = "365 Tagen" if part.unit == "Tage" else "12 Monaten"
        sentences.append(
            f"Für die Zeit {span_text(part.first_day, part.last_day)} ({part.length} von {whole}) "
            f"sind es {reader.value(part.amount).text}."
        )
    if sentences:
        yield paragraph(" ".join(sentences), item.position.name)
