"""A tariff frozen in a record goes on to follow its indices, as the project keeps them."""

from typing import Any

from vertragsgen.pricing.model.formulas import Factor
from vertragsgen.pricing.model.values import Dated
from vertragsgen.pricing.tariff import Tariff


def continued(frozen: Tariff, current: Tariff) -> Tariff:
    """`frozen` with the rebasings, replaced series and dated values that `current` has added.

    Prices, weights, base values and windows stay as they were agreed.
    """
    factors = {}
    for symbol, agreed in frozen.file.faktoren.items():
        additions = (_additions(agreed, later) for later in current.file.faktoren.values())
        update = next(filter(None, additions), None)
        factors[symbol] = agreed.model_copy(update=update) if update else agreed
    if factors == frozen.file.faktoren:
        return frozen
    return Tariff(frozen.file.model_copy(update={"faktoren": factors}), frozen.source)


def _additions(agreed: Factor, later: Factor) -> dict[str, Any]:
    if agreed.werte and later.werte and agreed.name == later.name:
        last = agreed.werte.entries[-1][0]
        newer = tuple(entry for entry in later.werte.entries if entry[0] > last)
        return {"werte": Dated(agreed.werte.entries + newer)} if newer else {}
    if not agreed.reihe or not later.reihe:
        return {}
    update: dict[str, Any] = {}
    (series, base), stages = _stages(agreed)[-1], _stages(later)
    is_same_start = series == stages[0][0] and later.basiswert in (None, agreed.basiswert)
    if base is None and not agreed.wechsel and is_same_start and later.basis:
        # The record does not say which base its base value is on, and the project does.
        base = update["basis"] = later.basis
    if (series, base) in stages and (since := later.wechsel[stages.index((series, base)) :]):
        update["wechsel"] = agreed.wechsel + since
    return update


def _stages(factor: Factor) -> list[tuple[str, str | None]]:
    """The series and its base: at first, and after each succession."""
    stages = [((factor.reihe or "").casefold(), factor.basis)]
    for succession in factor.wechsel:
        stages.append(((succession.reihe or stages[-1][0]).casefold(), succession.basis))
    return stages
