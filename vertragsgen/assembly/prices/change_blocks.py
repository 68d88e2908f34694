"""Renders the tables, calculations and chart of a price letter."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from msgspec.structs import replace

from vertragsgen.assembly.prices.calculations import render_calculation, render_factor_table
from vertragsgen.assembly.prices.formulas import render_formula, render_heading
from vertragsgen.assembly.prices.legend import format_factor
from vertragsgen.assembly.prices.style import Blocks, PriceStyle, format_signed, paragraph
from vertragsgen.document.blocks import Block, Chart, ChartPoint, Column, Heading, Row, Table
from vertragsgen.document.inline import Inlines, Text, cells, lines
from vertragsgen.german.dates import format_date, format_short_date
from vertragsgen.german.numbers import append_unit, count_places, format_number, format_percent
from vertragsgen.limits import ROUNDING_PLACES
from vertragsgen.pricing.change import (
    AmountDiff,
    Contribution,
    PriceChange,
    PriceDiff,
    compute_fuel_share,
    sum_fuel,
)
from vertragsgen.pricing.escalation import Escalation
from vertragsgen.pricing.explanation.wording import (
    describe_rounding,
    format_percentage,
    format_span,
    format_unit,
    get_abschlag_unit,
    name_contract_price,
)
from vertragsgen.pricing.grouping import group_by
from vertragsgen.pricing.money import ZERO, Amount, Tax, round_to
from vertragsgen.pricing.units import CENT_PER_KWH

_PLACES = 4
_CAUSES = {"begins": " (neu)", "ends": " (entfällt)", "new_price": "", "correction": ""}
_FUEL_SHARE = "Anteil der Brennstoffkosten"
_COLUMNS = (Column(38), Column(10), *[Column(14, "right")] * 3, Column(10, "right"))


def render_comparison(change: PriceChange, style: PriceStyle) -> Blocks:
    """Render a table of the old and new prices, yearly cost and Abschlag."""
    rows = [row for diff in change.prices for row in _render_price_rows(diff, style)]
    old, new = change.old, change.new
    rows += _render_sum_rows(change, style)
    for total in change.amounts:
        item = total.item
        name = item.position.name + _CAUSES[total.cause] + _describe_correction(change, total)
        rows.append(_render_row(name, "€/Jahr", total.before, total.after, style))
        if item.waived_from and total.cause not in ("ends", "correction"):
            earlier = (
                old.items[item.id].contractual.amount if item.id in old.items else total.before
            )
            name = f"{name_contract_price(item)}, ohne Verzicht"
            after = item.contractual.amount
            rows.append(_render_row(name, "€/Jahr", earlier, after, style, False))
    rows.append(_render_row("Jahreskosten", "€/Jahr", old.yearly, new.yearly, style))
    unit = get_abschlag_unit(new.tariff.file.abschlaege)
    rows.append(_render_row("Abschlag", unit, old.abschlag, new.abschlag, style))
    head = cells("Position", "", "bisher", "neu", "Änderung", "in %")
    return (Table(_COLUMNS, tuple(rows), head),)


def _describe_correction(change: PriceChange, total: AmountDiff) -> str:
    """Say why a position's amount is not its price times its quantity."""
    item = total.item
    if item.percentage and total.cause != "ends":
        earlier = change.old.items.get(item.id, item).percentage or item.percentage
        figures = dict.fromkeys(map(format_percentage, (earlier, item.percentage)))
        return f" ({', dann '.join(figures)})"
    if total.cause != "correction":
        return ""
    return " mit Mindestbetrag" if item.position.mindestbetrag else ", begrenzt auf die Kosten"


def _render_sum_rows(change: PriceChange, style: PriceStyle) -> Iterator[Row]:
    """Yield a row for each sum of recurring unit prices that both days have."""
    for name, item in change.new.items.items():
        earlier = change.old.items[name].summed_prices if name in change.old.items else ()
        before = {(price.label, price.unit): price.amount for price in earlier}
        for price in item.summed_prices if item.kind != "einmalig" else ():
            if old := before.get((price.label, price.unit)):
                label = ", ".join(filter(None, (f"{item.position.name} (Summe)", price.label)))
                first, second = (style.convert(a, price.unit) for a in (old, price.amount))
                yield _render_row(label, style.shown_unit(price.unit).text, first, second, style)


def _render_price_rows(diff: PriceDiff, style: PriceStyle) -> Iterator[Row]:
    """Yield a row for what is charged and, around a waiver, one for the contract's price."""
    unit, name = diff.new.unit, _format_name(diff)
    shown = format_unit(diff.new) if style.shown_unit(unit) == unit else CENT_PER_KWH.text
    is_waived = bool(diff.old_waiver or diff.new_waiver)
    before, after = style.convert(diff.before, unit), style.convert(diff.after, unit)
    aside = " (bisher ohne Entgelt)" if diff.was_free else ", zu zahlen" if is_waived else ""
    yield _render_row(name + aside, shown, before, after, style)
    if is_waived and diff.old.amount and diff.new.amount:
        before, after = style.convert(diff.old.amount, unit), style.convert(diff.new.amount, unit)
        name = f"{name_contract_price(diff.item)}, ohne Verzicht"
        yield _render_row(name, shown, before, after, style, bold=False)


def _format_name(diff: PriceDiff) -> str:
    return ", ".join(filter(None, (diff.item.position.price_name, diff.new.label)))


def _render_row(
    name: str, unit: str, old: Amount, new: Amount, style: PriceStyle, bold: bool = True
) -> Row:
    sides = [("brutto", old.gross, new.gross), ("netto", old.net, new.net)]
    places = max(count_places(figure) for _, *figures in sides for figure in figures)
    texts = []
    for side, before, after in sides if style.is_consumer else sides[::-1]:
        figures = format_number(before, places), format_number(after, places)
        change = after - before
        percent = (
            format_signed(round_to(change / abs(before) * 100, 1)) if before and change else "–"
        )
        texts.append((side, *figures, format_signed(change, places) if change else "–", percent))
    columns: list[Inlines] = [
        lines([(Text(first, bold=bold),), (Text(second),)])
        for first, second in zip(*texts, strict=True)
    ]
    return Row((lines([(Text(name, bold=bold),), (Text(unit),)]), *columns))


def render_chart(change: PriceChange, style: PriceStyle) -> Blocks:
    if not change.main:
        return ()
    unit = change.main.new.unit
    values = [(day, style.pick_side(style.convert(a, unit))) for day, a in change.timeline]
    places = max((count_places(value) for _, value in values), default=0)
    points = tuple(
        ChartPoint(day, value, format_short_date(day), format_number(value, places))
        for day, value in values
    )
    if len(points) < 2:
        return ()
    title = f"{_format_name(change.main)} in {style.shown_unit(unit).text} {style.side}"
    title += f" seit dem {format_date(points[0].day)}"
    if change.main.old_waiver or change.main.new_waiver:
        title += ", nach Abzug des Verzichts"
    trend = f"von {points[0].value_label} auf {points[-1].value_label}"
    return (Heading(3, (Text(title),)), Chart(f"{title}: {trend}", points))


def render_calculations(change: PriceChange, style: PriceStyle) -> Blocks:
    adjusted = (diff for diff in change.prices if diff.contributions)
    by_formula = group_by((m.new.step.escalation, m) for m in adjusted if m.new.step)
    return tuple(b for e, diffs in by_formula.items() for b in _render_adjustment(e, diffs, style))


def _render_adjustment(
    escalation: Escalation, diffs: Sequence[PriceDiff], style: PriceStyle
) -> Iterator[Block]:
    yield render_heading([diff.item for diff in diffs])
    yield from render_formula(escalation)
    steps = [(diff, diff.new.step) for diff in diffs if diff.new.step]
    yield from render_factor_table(steps[0][1])
    yield from _render_vat_note(diffs[0].new.tax)
    rounding = describe_rounding(escalation, [diff.new for diff in diffs])
    yield paragraph(f"{rounding} Mit den Werten eingesetzt:", keep_with_next=True)
    for diff, step in steps:
        if len(steps) > 1:
            yield paragraph(f"{_format_name(diff)}:", keep_with_next=True)
        yield from render_calculation(step, diff.new, style)
        if waiver := diff.new_waiver:
            charged = style.unit_value(diff.after, diff.new.unit).text
            span = format_span(waiver.von, waiver.bis)
            yield paragraph(f"Wegen unseres Verzichts {span} berechnen wir nur {charged}.")
    changed = [diff for diff in diffs if diff.is_new_price]
    if not changed:
        yield paragraph("Die Formel lässt den Preis damit unverändert.")
    elif any(part.is_fuel for part in changed[0].contributions):
        for diff in changed:
            yield from _render_fuel_share(escalation, diff, named=len(diffs) > 1)
    else:
        none = f"{append_unit('0', '%')}; diese Formel enthält keinen solchen Faktor."
        yield paragraph(none, _FUEL_SHARE)


def _render_vat_note(tax: Tax) -> Iterator[Block]:
    """Say so if the formula's gross prices contain another VAT rate than the one in force."""
    if tax.gross_at is not None and tax.gross_at != tax.rate:
        yield paragraph(
            f"Die Formel rechnet wie Ihr Vertrag mit Bruttopreisen bei "
            f"{format_percent(tax.gross_at)} Umsatzsteuer. Ihr Ergebnis wird auf den geltenden "
            f"Satz von {format_percent(tax.rate)} umgerechnet."
        )


def _render_fuel_share(escalation: Escalation, diff: PriceDiff, named: bool) -> Iterator[Block]:
    price = diff.new
    is_per_kwh = price.unit.is_heat
    unit = CENT_PER_KWH if is_per_kwh else price.unit
    scale = price.unit.to_cent_per_kwh(Decimal(1)) if is_per_kwh else 1
    parts = _round_contributions(diff, scale)
    total, fuel = sum((p.amount for p in parts), ZERO), sum_fuel(parts)
    whole = round_to(
        ((price.value or ZERO) - (diff.old.value or ZERO)) * scale, count_places(total)
    )
    what = "Nachlasses" if price.is_deduction else "Preises"
    rows = [_render_contribution(escalation, part) for part in parts]
    if total != whole:
        rows.append(Row(cells("Summe der Beiträge", "", "", format_signed(total))))
        rows.append(Row(cells("Rundung", "", "", format_signed(whole - total))))
    rows.append(Row(cells(f"Änderung des {what}", "", "", format_signed(whole)), total=True))
    head = cells("Faktor", "bisher", "neu", f"Beitrag in {unit.text} {price.tax.side_text}")
    owner = f" ({_format_name(diff)})" if named else ""
    yield paragraph(f"So viel trägt jeder Faktor zur Änderung bei{owner}:", keep_with_next=True)
    yield Table((Column(44), *[Column(15, "right")] * 2, Column(26, "right")), tuple(rows), head)
    figures = f"{format_number(fuel)} von {append_unit(format_number(total), unit.text)}"
    text = _describe_share(compute_fuel_share(diff.contributions), figures)
    if diff.old_waiver or diff.new_waiver:
        text += " Gemeint ist die Änderung des Preises nach der Formel, ohne den Verzicht."
    if not parts[0].symbol:
        text += " Was nachgeholt wird, ist dabei keinem Faktor zugerechnet."
    yield paragraph(text, _FUEL_SHARE)


def _round_contributions(diff: PriceDiff, scale: Decimal | int) -> list[Contribution]:
    """Round to as many places as it takes to recompute the fuel share from the result."""
    for places in range(_PLACES, ROUNDING_PLACES + 1):
        parts = [replace(c, amount=round_to(c.amount * scale, places)) for c in diff.contributions]
        if compute_fuel_share(parts) == compute_fuel_share(diff.contributions):
            break
    return parts


def _render_contribution(escalation: Escalation, part: Contribution) -> Row:
    amount = format_signed(part.amount)
    if not part.symbol:
        return Row(cells("Nachgeholte, bisher begrenzte Änderung", "", "", amount))
    factor = escalation.factors[part.symbol]

    def figure(value: Decimal | None) -> str:
        if value is None:
            return "–"
        return format_factor(factor, round_to(value, min(_PLACES, count_places(value))))

    name = f"{factor.name} (Brennstoffkosten)" if part.is_fuel else factor.name
    return Row(cells(name, figure(part.old), figure(part.new), amount))


def _describe_share(share: Decimal | None, figures: str) -> str:
    if share is None:
        return "Die Beiträge heben einander auf; ein Anteil lässt sich deshalb nicht angeben."
    text = (
        f"{append_unit(format_number(share), '%')} der Preisänderung "
        f"({figures}; §\xa024 Abs.\xa04 AVBFernwärmeV)."
    )
    if share < 0:
        text += " Der Anteil ist negativ, weil die Brennstoffkosten der Änderung entgegenwirken."
    if share > 100:
        text += " Er liegt über 100\xa0%, weil die übrigen Beiträge gegenläufig wirken."
    return text
