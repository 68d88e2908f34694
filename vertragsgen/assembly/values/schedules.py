"""The Bürgschaft schedule and the instalment plan as values with their tables."""

from collections.abc import Iterable
from itertools import groupby

from vertragsgen.assembly.values.value import (
    Value,
    amount_value,
    date_value,
    euro_value,
    gap,
    percent_value,
)
from vertragsgen.document.blocks import Column, Row, Table
from vertragsgen.document.inline import Inlines, cells
from vertragsgen.german.dates import format_date
from vertragsgen.german.numbers import format_euro
from vertragsgen.pricing.money import ZERO, Amount, Tax, sum_amounts
from vertragsgen.pricing.repayment import Instalment, InstalmentPlan, Reduction

_RIGHT = Column(4, "right")


def reduction_value(schedule: tuple[Reduction, ...]) -> Value:
    first = schedule[0]
    rows = [
        cells("Anfangsbetrag", "", "", format_euro(first.step + first.rest)),
        *(
            cells(_after(year), format_date(r.day), format_euro(r.step), format_euro(r.rest))
            for year, r in enumerate(schedule, 1)
        ),
    ]
    parts = {"schritt": euro_value(first.step), "ende": date_value(schedule[-1].day)}
    return Value("", schedule, parts=parts, blocks=(_reduction_table(rows),))


def empty_reduction_table(steps: int) -> Table:
    later = ((*cells(_after(n)), gap(), gap("€"), gap("€")) for n in range(1, steps + 1))
    return _reduction_table([(*cells("Anfangsbetrag", "", ""), gap("€")), *later])


def _after(year: int) -> str:
    return f"nach dem {year}. Lieferjahr"


def _reduction_table(rows: Iterable[tuple[Inlines, ...]]) -> Table:
    head = cells("Stufe", "gilt ab", "Minderung", "Restbetrag")
    return Table((Column(5), Column(4), _RIGHT, _RIGHT), tuple(map(Row, rows)), head)


def instalment_value(plan: InstalmentPlan, owed: Amount, tax: Tax, consumer: bool) -> Value:
    """Format an instalment plan. VAT is rounded for each instalment, as each is billed."""
    instalments = plan.instalments

    def paid(group: Iterable[Instalment]) -> Amount:
        return sum_amounts(tax.sides(instalment.amount) for instalment in group)

    def row(label: str, group: tuple[Instalment, ...], is_total: bool = False) -> Row:
        payments, interest = paid(group), sum((each.interest for each in group), ZERO)
        amounts = (payments.gross, payments.net, interest, group[-1].rest)
        return Row(cells(label, str(len(group)), *map(format_euro, amounts)), is_total)

    years = groupby(instalments, lambda instalment: instalment.due.year)
    rows = (
        *(row(str(year), tuple(group)) for year, group in years),
        row("Summe", instalments, True),
    )
    whole = paid(instalments)
    # Without interest, the cents from rounding each instalment's VAT are no interest either.
    interest = whole.minus(owed if whole.net != owed.net else whole)
    parts = {
        "rate": amount_value(paid(instalments[:1]), consumer),
        "letzte_rate": amount_value(paid(instalments[-1:]), consumer),
        "summe": amount_value(whole, consumer),
        "zinsen": amount_value(interest, consumer),
        "zins": percent_value(plan.yearly_percent),
        "erste": date_value(instalments[0].due),
        "letzte": date_value(instalments[-1].due),
    }
    return Value("", plan, parts=parts, blocks=(_instalment_table(rows),))


def empty_instalment_table() -> Table:
    row = Row((gap(width_mm=12), gap(width_mm=8), *[gap("€", 20)] * 4))
    return _instalment_table((row,) * 5)


def _instalment_table(rows: tuple[Row, ...]) -> Table:
    head = cells("Jahr", "Raten", "Zahlung brutto", "Zahlung netto", "darin Zinsen", "Rest netto")
    return Table((Column(2), Column(2, "right"), *[_RIGHT] * 4), rows, head)
