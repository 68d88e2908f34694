"""A formula over time: which adjustments have happened by a day, and the price they give."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import lru_cache

from msgspec import Struct

from vertragsgen.expressions.formula import Expression, Name, Number, is_void, mapped
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.german.dates import format_short_date
from vertragsgen.german.errors import quoted
from vertragsgen.pricing.escalation import Escalation, Outcome
from vertragsgen.pricing.indices import IndexStore
from vertragsgen.pricing.readings import MISSING, Reading, read_factor
from vertragsgen.pricing.schedule import days_until
from vertragsgen.pricing.tariff import Tariff


class Adjustment(Struct, frozen=True, eq=False):
    day: date
    readings: Mapping[str, Reading]


class Step(Struct, frozen=True, eq=False):
    """One price in one adjustment. Without an adjustment, it is the formula at base values.

    Customers with the same base price share a step, so what is printed of it can be cached.
    """

    escalation: Escalation
    values: Mapping[str, Decimal]
    outcome: Outcome
    adjustment: Adjustment | None = None
    previous: "Step | None" = None
    """Where the formula is chained."""

    @property
    def readings(self) -> Mapping[str, Reading]:
        return self.adjustment.readings if self.adjustment else {}

    @property
    def factors(self) -> dict[str, Decimal]:
        return {symbol: reading.value for symbol, reading in self.readings.items()}

    @property
    def chain(self) -> tuple["Step", ...]:
        """All steps that its price rests on, the earliest first."""
        steps = [self]
        while previous := steps[-1].previous:
            steps.append(previous)
        return tuple(reversed(steps))

    def with_numbers(self, expression: Expression) -> Expression:
        """`expression` with this step's values in place of its names. It computes the same."""
        if is_void(expression):
            return Number(Decimal(0))
        if not isinstance(expression, Name):
            return mapped(expression, self.with_numbers)
        ref = self.escalation.meanings[expression.name]
        step = {"neu": self, "alt": self.previous}.get(ref.when)
        if step and ref.symbol in step.readings:
            return step.readings[ref.symbol].operand
        return Number(self.values[expression.name])


def take_step(
    escalation: Escalation,
    base: Decimal,
    places: int,
    adjustment: Adjustment | None = None,
    previous: Step | None = None,
) -> Step:
    # 68,50 equals 68,500 but is printed otherwise, so the key is the text.
    return _step(escalation, str(base), places, adjustment, previous)


@lru_cache(maxsize=1024)
def _step(
    escalation: Escalation,
    base: str,
    places: int,
    adjustment: Adjustment | None,
    previous: Step | None,
) -> Step:
    old = previous.factors | {escalation.symbol: previous.outcome.price} if previous else {}
    new = {s: reading.value for s, reading in adjustment.readings.items()} if adjustment else {}
    values = escalation.values(Decimal(base), new, old)
    outcome = escalation.apply(values, places, capped=adjustment is not None)
    return Step(escalation, values, outcome, adjustment, previous)


class Course(Struct, frozen=True):
    """The adjustments that a price rests on: all of a chain, otherwise the last."""

    escalation: Escalation
    adjustments: tuple[Adjustment, ...] = ()
    pending: date | None = None
    """The first adjustment that is due but whose index values are not there yet."""
    findings: tuple[Finding, ...] = ()

    def step(self, base: Decimal, places: int) -> Step | None:
        """None while the base price itself is in force."""
        step = None
        for adjustment in self.adjustments:
            step = take_step(self.escalation, base, places, adjustment, step)
        if not step and self.escalation.has_additions:
            return take_step(self.escalation, base, places)
        return step


def course(
    tariff: Tariff, symbol: str, start: date, day: date, indices: IndexStore, lenient: bool
) -> Course:
    """If `lenient`, absent index values leave the latest prices that can be computed."""
    escalation = tariff.escalations[symbol]
    days = days_until(escalation.rule, start, day)
    adjustments: list[Adjustment] = []
    pending, notes = None, []
    for due in days if escalation.is_chained else reversed(days):
        try:
            adjustments.append(_adjustment(tariff, escalation, due, indices))
        except VertragsgenError as error:
            if not lenient or any(finding.rule != MISSING for finding in error.findings):
                raise
            pending, notes = due, [_not_yet(error.findings[0], due)]
            if escalation.is_chained:
                break
        else:
            if not escalation.is_chained:
                break
    doubts = (_placed(tariff, s, f) for a in adjustments for s, f in _doubts(a))
    return Course(escalation, tuple(adjustments), pending, (*notes, *doubts))


@lru_cache(maxsize=256)
def _adjustment(
    tariff: Tariff, escalation: Escalation, day: date, indices: IndexStore
) -> Adjustment:
    """The same for every customer of a list."""
    readings, findings = {}, []
    for symbol in escalation.moving:
        try:
            factor, places = escalation.factors[symbol], escalation.rule.rundung.mittel
            readings[symbol] = read_factor(factor, day, places, indices)
        except VertragsgenError as error:
            findings += [_placed(tariff, symbol, finding) for finding in error.findings]
    if findings:
        raise VertragsgenError(findings)
    return Adjustment(day, readings)


def _placed(tariff: Tariff, symbol: str, finding: Finding) -> Finding:
    return tariff.source.locate(replace(finding, field=f"faktoren.{symbol}"))


def _not_yet(missing: Finding, day: date) -> Finding:
    text = (
        f"Die Anpassung zum {format_short_date(day)} lässt sich noch nicht berechnen; "
        f"der Vertrag nennt den letzten bekannten Preis. {missing.text}"
    )
    return replace(missing, rule="preisstand", text=text, mend="", level="hinweis")


def _doubts(adjustment: Adjustment) -> Iterator[tuple[str, Finding]]:
    for symbol, reading in adjustment.readings.items():
        series = quoted(reading.series)
        if provisional := [s.period.key for s in reading.samples if s.seen.provisional]:
            text = f"Die Reihe {series} hat für {', '.join(provisional)} nur vorläufige Werte."
            mend = "Laden Sie die endgültigen Werte, sobald sie erschienen sind."
            yield symbol, Finding("index-vorlaeufig", text, mend, "warnung")
        if reading.is_stale:
            text = (
                f"Der letzte Wert der Reihe {series} vor dem {format_short_date(adjustment.day)} "
                f"stammt aus {reading.samples[0].period.key}."
            )
            mend = "Prüfen Sie, ob er noch gilt, und tragen Sie ihn dann neu ein."
            yield symbol, Finding("index-veraltet", text, mend, "warnung")
