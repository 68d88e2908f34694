"""Applies a formula over time: the adjustments that are due by a day, and the price they give."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import NoReturn

from msgspec import Struct

from vertragsgen.expressions.formula import (
    Constant,
    Expression,
    Variable,
    is_zero_term,
    map_operands,
)
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.german.dates import format_short_date
from vertragsgen.german.errors import quoted
from vertragsgen.pricing.escalation import Escalation, FormulaResult
from vertragsgen.pricing.factor_values import (
    MISSING_INDEX_RULE,
    FactorValue,
    read_base_value,
    read_factor,
)
from vertragsgen.pricing.indices import IndexStore
from vertragsgen.pricing.model.formulas import Factor
from vertragsgen.pricing.schedule import list_adjustment_days
from vertragsgen.pricing.tariff import Tariff


class Adjustment(Struct, frozen=True, eq=False):
    """A day of adjustment, with the value of each factor on that day."""

    day: date
    factor_values: Mapping[str, FactorValue]


class PriceStep(Struct, frozen=True, eq=False):
    """The calculation of one price in one adjustment, or at base values if there is none.

    Customers with the same base price share a step, so what is printed of it can be cached.
    """

    escalation: Escalation
    values: Mapping[str, Decimal]
    result: FormulaResult
    adjustment: Adjustment | None = None
    previous: "PriceStep | None" = None
    """The step before this one, if the formula is chained."""

    @property
    def factor_values(self) -> Mapping[str, FactorValue]:
        return self.adjustment.factor_values if self.adjustment else {}

    @property
    def factors(self) -> dict[str, Decimal]:
        return {symbol: factor.value for symbol, factor in self.factor_values.items()}

    @property
    def chain(self) -> tuple["PriceStep", ...]:
        """All steps that its price depends on, the earliest first."""
        steps = [self]
        while previous := steps[-1].previous:
            steps.append(previous)
        return tuple(reversed(steps))

    def substitute(self, expression: Expression) -> Expression:
        """Replace the names in `expression` with this step's values. It computes the same."""
        if is_zero_term(expression):
            return Constant(Decimal(0))
        if not isinstance(expression, Variable):
            return map_operands(expression, self.substitute)
        ref = self.escalation.refs[expression.name]
        step = {"neu": self, "alt": self.previous}.get(ref.when)
        if step and ref.symbol in step.factor_values:
            return step.factor_values[ref.symbol].operand
        return Constant(self.values[expression.name])


def compute_step(
    escalation: Escalation,
    base: Decimal,
    places: int,
    adjustment: Adjustment | None = None,
    previous: PriceStep | None = None,
) -> PriceStep:
    """Compute the price that a formula gives for a base price in an adjustment."""
    # 68,50 equals 68,500 but is printed otherwise, so the key is the text.
    return _compute_cached_step(escalation, str(base), places, adjustment, previous)


@lru_cache(maxsize=1024)
def _compute_cached_step(
    escalation: Escalation,
    base: str,
    places: int,
    adjustment: Adjustment | None,
    previous: PriceStep | None,
) -> PriceStep:
    old = previous.factors | {escalation.symbol: previous.result.price} if previous else {}
    new = {s: factor.value for s, factor in adjustment.factor_values.items()} if adjustment else {}
    values = escalation.bind_values(Decimal(base), new, old)
    result = escalation.apply(values, places, capped=adjustment is not None)
    return PriceStep(escalation, values, result, adjustment, previous)


class PriceHistory(Struct, frozen=True):
    """The adjustments that a price depends on: all if the formula is chained, else the last."""

    escalation: Escalation
    adjustments: tuple[Adjustment, ...] = ()
    pending: date | None = None
    """The day of the first adjustment that is due but whose index values are still missing."""
    findings: tuple[Finding, ...] = ()

    def compute_last_step(self, base: Decimal, places: int) -> PriceStep | None:
        """Compute the step that gives the price. Return None while the base price is in force."""
        step = None
        for adjustment in self.adjustments:
            step = compute_step(self.escalation, base, places, adjustment, step)
        if not step and self.escalation.has_additions and not self.escalation.since:
            return compute_step(self.escalation, base, places)
        return step


def build_history(
    tariff: Tariff,
    escalation: Escalation,
    start: date,
    day: date,
    indices: IndexStore,
    lenient: bool = False,
) -> PriceHistory:
    """Build the history up to `day`. If `lenient`, use the latest one that index values allow."""
    # A new price takes the place of all adjustments up to and including its first day.
    since = escalation.since or date.min
    days = [due for due in list_adjustment_days(escalation.rule, start, day) if due > since]
    adjustments: list[Adjustment] = []
    pending, notes = None, []
    for due in days if escalation.is_chained else reversed(days):
        try:
            adjustments.append(_build_adjustment(tariff, escalation, due, indices))
        except VertragsgenError as error:
            if not lenient or any(finding.rule != MISSING_INDEX_RULE for finding in error.findings):
                raise
            pending, notes = due, [_make_pending_note(error.findings[0], due)]
            if escalation.is_chained:
                break
        else:
            if not escalation.is_chained:
                break
    warnings = (_locate_at_factor(tariff, s, f) for a in adjustments for s, f in _find_warnings(a))
    return PriceHistory(escalation, tuple(adjustments), pending, (*notes, *warnings))


def _build_adjustment(
    tariff: Tariff, escalation: Escalation, day: date, indices: IndexStore
) -> Adjustment:
    adjustment, faults = _read_factors(escalation, day, indices)
    if faults:
        raise VertragsgenError(_locate_at_factor(tariff, symbol, f) for symbol, f in faults)
    return adjustment


@lru_cache(maxsize=256)
def _read_factors(
    escalation: Escalation, day: date, indices: IndexStore
) -> tuple[Adjustment, tuple[tuple[str, Finding], ...]]:
    """Read all factors for a day, with the faults of each. That is the same for every customer."""
    factor_values, faults = {}, []
    for symbol in dict.fromkeys((*escalation.variable_factors, *escalation.open_factors)):
        try:
            factor, places = escalation.factors[symbol], escalation.rule.rundung.mittel
            if symbol in escalation.open_factors:
                refuse_open_base(symbol, factor, indices)
            factor_values[symbol] = read_factor(factor, day, places, indices)
        except VertragsgenError as error:
            faults += [(symbol, finding) for finding in error.findings]
    return Adjustment(day, factor_values), tuple(faults)


def refuse_open_base(symbol: str, factor: Factor, indices: IndexStore) -> NoReturn:
    """Raise the error that says why a contract's own base value is not known."""
    lead = f"Der Basiswert von {symbol} ist nicht bekannt."
    try:
        if factor.basistag:
            read_base_value(factor, None, indices)
    except VertragsgenError as error:
        raise VertragsgenError(
            replace(f, text=f"{lead} {f.text}") for f in error.findings
        ) from None
    mend = f"Nennen Sie ihn im Auftrag unter basiswerte.{symbol}."
    raise VertragsgenError(Finding(MISSING_INDEX_RULE, lead, mend))


def _locate_at_factor(tariff: Tariff, symbol: str, finding: Finding) -> Finding:
    return tariff.source.locate(replace(finding, field=f"faktoren.{symbol}"))


def _make_pending_note(missing: Finding, day: date) -> Finding:
    text = (
        f"Die Anpassung zum {format_short_date(day)} lässt sich noch nicht berechnen; "
        f"der Vertrag nennt den letzten bekannten Preis. {missing.text}"
    )
    return replace(missing, rule="preisstand", text=text, mend="", level="hinweis")


def _find_warnings(adjustment: Adjustment) -> Iterator[tuple[str, Finding]]:
    for symbol, factor in adjustment.factor_values.items():
        series = quoted(factor.series)
        yield from ((symbol, doubt) for doubt in factor.doubts)
        if provisional := [s.period.key for s in factor.entries if s.observation.provisional]:
            text = f"Die Reihe {series} hat für {', '.join(provisional)} nur vorläufige Werte."
            mend = "Laden Sie die endgültigen Werte, sobald sie erschienen sind."
            yield symbol, Finding("index-vorlaeufig", text, mend, "warnung")
        if factor.is_stale:
            text = (
                f"Der letzte Wert der Reihe {series} vor dem {format_short_date(adjustment.day)} "
                f"stammt aus {factor.entries[0].period.key}."
            )
            mend = "Prüfen Sie, ob er noch gilt, und tragen Sie ihn dann neu ein."
            yield symbol, Finding("index-veraltet", text, mend, "warnung")
