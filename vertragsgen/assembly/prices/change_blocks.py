"""The tables, calculations and chart of a price letter."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from msgspec.structs import replace

from vertragsgen.assembly.prices.formulas import bare_formula, heading
from vertragsgen.assembly.prices.legend import factor_figure
from vertragsgen.assembly.prices.style import Blocks, Reader, amount_columns, paragraph, signed
from vertragsgen.assembly.prices.worked import calculation, readings_table
from vertragsgen.document.blocks import Block, Chart, ChartPoint, Column, Heading, Row, Table
from vertragsgen.document.inline import Inlines, Text, cells, lines
from vertragsgen.german.dates import format_date, format_short_date
from vertragsgen.german.numbers import format_number, places_of, with_unit
from vertragsgen.limits import ROUNDING_PLACES
from vertragsgen.pricing.change import Contribution, Move, PriceChange, fuel_amount, fuel_share
from vertragsgen.pricing.escalation import Escalation
from vertragsgen.pricing.explanation.wording import rounding_text, unit_text
from vertragsgen.pricing.grouping import group_by
from vertragsgen.pricing.money import ZERO, Amount, rounded
from vertragsgen.pricing.units import CENT_PER_KWH

_PLACES = 4
_FUEL_SHARE = "Anteil der Brennstoffkosten"
_COLUMNS = (Column(38), Column(10), *amount_columns(3, 14), Column(10, "right"))


def comparison(change: PriceChange, reader: Reader) -> Blocks:
    """Old and new prices, and what they make of the yearly cost and the Abschlag."""
    rows = []
    for move in change.moves:
        unit = move.new.unit
        shown = unit_text(move.new) if reader.unit(unit) == unit else CENT_PER_KWH.text
        before, after = reader.converted(move.before, unit), reader.converted(move.after, unit)
        rows.append(_compared(_name(move), shown, before, after, reader))
    old, new = change.old, change.new
    for item in old.counted("fest", "verbrauch"):
        if item.id not in new.items:
            name = f"{item.position.name} (entfällt)"
            rows.append(_compared(name, "€/Jahr", item.amount, Amount(ZERO, ZERO), reader))
    rows.append(_compared("Jahreskosten", "€/Jahr", old.yearly, new.yearly, reader))
    rows.append(_compared("Abschlag", "€/Monat", old.abschlag, new.abschlag, reader))
    head = cells("Position", "", "bisher", "neu", "Änderung", "in %")
    return (Table(_COLUMNS, tuple(rows), head),)


def _name(move: Move) -> str:
    return ", ".join(filter(None, (move.item.position.price_name, move.new.label)))


def _compared(name: str, unit: str, old: Amount, new: Amount, reader: Reader) -> Row:
    sides = [("brutto", old.gross, new.gross), ("netto", old.net, new.net)]
    places = max(places_of(figure) for _, *figures in sides for figure in figures)
    texts = [
        (
            side,
            format_number(before, places),
            format_number(after, places),
            signed(after - before, places) if after != before else "–",
            signed(rounded((after - before) / before * 100, 1))
            if before and after != before
            else "–",
        )
        for side, before, after in (sides if reader.is_consumer else sides[::-1])
    ]
    columns: list[Inlines] = [
        lines([(Text(first, bold=True),), (Text(second),)])
        for first, second in zip(*texts, strict=True)
    ]
    return Row((lines([(Text(name, bold=True),), (Text(unit),)]), *columns))


def chart(change: PriceChange, reader: Reader) -> Blocks:
    unit = change.lead.new.unit
    values = [(day, reader.first(reader.converted(a, unit))) for day, a in change.history]
    places = max((places_of(value) for _, value in values), default=0)
    points = tuple(
        ChartPoint(day, value, format_short_date(day), format_number(value, places))
        for day, value in values
    )
    if len(points) < 2:
        return ()
    title = f"{_name(change.lead)} in {reader.unit(unit).text} {reader.side}"
    title += f" seit dem {format_date(points[0].day)}"
    course = f"von {points[0].value_label} auf {points[-1].value_label}"
    return (Heading(3, (Text(title),)), Chart(f"{title}: {course}", points))


def calculations(change: PriceChange, reader: Reader) -> Blocks:
    adjusted = (move for move in change.moves if move.contributions)
    by_formula = group_by((m.new.step.escalation, m) for m in adjusted if m.new.step)
    return tuple(b for e, moves in by_formula.items() for b in _calculation(e, moves, reader))


def _calculation(escalation: Escalation, moves: Sequence[Move], reader: Reader) -> Iterator[Block]:
    yield heading([move.item for move in moves])
    yield from bare_formula(escalation)
    steps = [(move, move.new.step) for move in moves if move.new.step]
    yield from readings_table(steps[0][1])
    rounding = rounding_text(escalation, [move.new for move in moves])
    yield paragraph(f"{rounding} Mit den Werten eingesetzt:", keep_with_next=True)
    for move, step in steps:
        if len(steps) > 1:
            yield paragraph(f"{_name(move)}:", keep_with_next=True)
        yield from calculation(step, move.new, reader)
    changed = [move for move in moves if move.is_new_price]
    if not changed:
        yield paragraph("Die Formel lässt den Preis damit unverändert.")
    elif any(part.is_fuel for part in changed[0].contributions):
        for move in changed:
            yield from _fuel_share(escalation, move, named=len(moves) > 1)
    else:
        none = f"{with_unit('0', '%')}; diese Formel enthält keinen solchen Faktor."
        yield paragraph(none, _FUEL_SHARE)


def _fuel_share(escalation: Escalation, move: Move, named: bool) -> Iterator[Block]:
    price = move.new
    is_per_kwh = price.unit.kind == "verbrauch"
    unit = CENT_PER_KWH if is_per_kwh else price.unit
    scale = price.unit.in_cent_per_kwh(Decimal(1)) if is_per_kwh else 1
    parts = _printed_parts(move, scale)
    total, fuel = sum((p.amount for p in parts), ZERO), fuel_amount(parts)
    whole = rounded(((price.value or ZERO) - (move.old.value or ZERO)) * scale, places_of(total))
    rows = [_contribution_row(escalation, part) for part in parts]
    if total != whole:
        rows.append(Row(cells("Summe der Beiträge", "", "", signed(total))))
        rows.append(Row(cells("Rundung", "", "", signed(whole - total))))
    rows.append(Row(cells("Änderung des Preises", "", "", signed(whole)), total=True))
    head = cells("Faktor", "bisher", "neu", f"Beitrag in {unit.text} {price.tax.side}")
    owner = f" ({_name(move)})" if named else ""
    yield paragraph(f"So viel trägt jeder Faktor zur Änderung bei{owner}:", keep_with_next=True)
    yield Table((Column(44), *amount_columns(2, 15), Column(26, "right")), tuple(rows), head)
    figures = f"{format_number(fuel)} von {with_unit(format_number(total), unit.text)}"
    text = _share_text(fuel_share(move.contributions), figures)
    if not parts[0].symbol:
        text += " Was nachgeholt wird, ist dabei keinem Faktor zugerechnet."
    yield paragraph(text, _FUEL_SHARE)


def _printed_parts(move: Move, scale: Decimal | int) -> list[Contribution]:
    """With as many places as it takes to recompute the fuel share from them."""
    for places in range(_PLACES, ROUNDING_PLACES + 1):
        parts = [replace(c, amount=rounded(c.amount * scale, places)) for c in move.contributions]
        if fuel_share(parts) == fuel_share(move.contributions):
            break
    return parts


def _contribution_row(escalation: Escalation, part: Contribution) -> Row:
    if not part.symbol:
        return Row(cells("Nachgeholte, bisher begrenzte Änderung", "", "", signed(part.amount)))
    factor = escalation.factors[part.symbol]

    def figure(value: Decimal | None) -> str:
        if value is None:
            return "–"
        return factor_figure(factor, rounded(value, min(_PLACES, places_of(value))))

    name = f"{factor.name} (Brennstoffkosten)" if part.is_fuel else factor.name
    return Row(cells(name, figure(part.old), figure(part.new), signed(part.amount)))


def _share_text(share: Decimal | None, figures: str) -> str:
    if share is None:
        return "Die Beiträge heben einander auf; ein Anteil lässt sich deshalb nicht angeben."
    text = (
        f"{with_unit(format_number(share), '%')} der Preisänderung "
        f"({figures}; §\xa024 Abs.\xa04 AVBFernwärmeV)."
    )
    if share < 0:
        text += " Der Anteil ist negativ, weil die Brennstoffkosten der Änderung entgegenwirken."
    if share > 100:
        text += " Er liegt über 100\xa0%, weil die übrigen Beiträge gegenläufig wirken."
    return text
