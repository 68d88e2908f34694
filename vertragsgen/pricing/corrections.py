"""Works out what depends on amounts: minimums, percentages, and the limit of deductions."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal

from msgspec.structs import replace

from vertragsgen.pricing.grouping import group_by
from vertragsgen.pricing.items import Correction, QuoteItem, sum_lines
from vertragsgen.pricing.model.positions import Position
from vertragsgen.pricing.money import ZERO, Tax, round_to
from vertragsgen.pricing.rates import Charge
from vertragsgen.pricing.tariff import Tariff
from vertragsgen.pricing.units import ChargeKind
from vertragsgen.pricing.vat import vat_rate

_Entries = Sequence[Charge | Correction]


def get_minimum(tariff: Tariff, position: Position, day: date) -> tuple[Decimal, Tax] | None:
    """Return a position's minimum amount, with the tax that it bears on a day."""
    if not (minimum := position.mindestbetrag):
        return None
    rate = vat_rate(day, position.vat_kind)
    is_gross = minimum.side == "brutto" and rate
    return minimum.value, Tax(rate, tariff.file.brutto_bei if is_gross else None)


def top_up_to_minimum(
    tariff: Tariff, position: Position, lines: Sequence[Charge], day: date
) -> tuple[Correction, ...]:
    """Return the line that raises a position to its minimum amount, if it stays below it."""
    if not lines or not (found := get_minimum(tariff, position, day)):
        return ()
    minimum, tax = found
    rest = minimum
    for (_, own), value in _sum_by_tax(lines).items():
        net = own.sides(value).net
        rest -= value if own == tax else round_to(net * (100 + (tax.gross_at or 0)) / 100)
    return (Correction("minimum", rest, tax, lines[0].kind, minimum),) if rest > 0 else ()


def settle_items(items: Mapping[str, QuoteItem]) -> dict[str, QuoteItem]:
    """Apply each percentage, and then limit the deductions so that no total falls below zero.

    A percentage is left out if none of its positions is among the items.
    """
    settled = {
        name: _with_corrections(item, [c for c in item.corrections if c.cause == "minimum"])
        if item.is_deduction
        else item
        for name, item in items.items()
    }
    for name, item in items.items():
        if item.percentage:
            sources = [settled[s] for s in item.position.prozent_von if s in settled]
            settled[name] = _with_corrections(item, list(_apply_percentage(item, sources)))
            if not sources:
                del settled[name]
    counted = [item for item in settled.values() if item.position.is_in_total]
    for group in group_by((item.kind == "einmalig", item) for item in counted).values():
        charged = [entry for item in group if not item.is_deduction for entry in item.entries]
        for item in (item for item in group if item.is_deduction):
            if limits := _limit_deduction(item, charged):
                limited = _with_corrections(item, [*item.corrections, *limits])
                settled[item.id] = replace(limited, part_year=None)
            charged += settled[item.id].entries
    return settled


def _with_corrections(item: QuoteItem, corrections: list[Correction]) -> QuoteItem:
    return replace(
        item, corrections=tuple(corrections), amount=sum_lines((*item.lines, *corrections))
    )


def _sum_by_tax(entries: _Entries) -> dict[tuple[ChargeKind, Tax], Decimal]:
    groups = group_by(((entry.kind, entry.tax), round_to(entry.unrounded)) for entry in entries)
    return {key: sum(values, ZERO) for key, values in groups.items()}


def _apply_percentage(item: QuoteItem, sources: list[QuoteItem]) -> Iterator[Correction]:
    """Yield a line for each kind of charge and tax, so that it bears the same VAT as its basis."""
    percent = (item.percentage and item.percentage.value) or ZERO
    entries = [entry for source in sources for entry in source.entries]
    # Where deductions leave nothing, there is nothing to take a percentage of.
    is_void = sum_lines(entries).is_negative
    for (kind, tax), total in _sum_by_tax(entries).items():
        basis = ZERO if is_void else total
        if item.position.nachlass:
            value = round_to(basis * percent / 100)
        else:
            # "70 % of the Grundpreis" rounds the result, and not the 30 % that are taken off.
            value = round_to(basis * (100 + percent) / 100) - basis
        yield Correction("percent", value, tax, kind, basis, percent)


def _limit_deduction(item: QuoteItem, charged: _Entries) -> list[Correction]:
    """Return the lines that take back as much of a deduction as exceeds the cost."""
    limits: list[Correction] = []
    for (kind, tax), value in reversed(_sum_by_tax(item.entries).items()):
        entries = (*charged, *item.entries, *limits)
        if value < 0 and sum_lines(entries).is_negative:
            limits.append(_find_excess(entries, Correction("limit", -value, tax, kind)))
    return limits


def _find_excess(entries: _Entries, whole: Correction) -> Correction:
    """Find the fewest cents of `whole` with which neither net nor gross is below zero."""

    def take(cents: int) -> Correction:
        return replace(whole, unrounded=Decimal(cents).scaleb(-2))

    def suffices(cents: int) -> bool:
        return not sum_lines((*entries, take(cents))).is_negative

    low, high = 0, int(whole.unrounded * 100)
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if suffices(middle) else (middle + 1, high)
    return take(low)
