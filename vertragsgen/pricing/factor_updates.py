"""Keeps the factors of a signed tariff up to date with the project's current tariff."""

from typing import Any

from vertragsgen.pricing.model.formulas import Factor
from vertragsgen.pricing.model.values import DatedValues
from vertragsgen.pricing.tariff import Tariff


def update_factors(signed: Tariff, current: Tariff) -> Tariff:
    """Add the new base years, replacement series and dated values of `current` to `signed`.

    Prices, weights, base values and windows stay as they were agreed.
    """
    factors = {}
    for symbol, agreed in signed.file.faktoren.items():
        additions = (_find_additions(agreed, later) for later in current.file.faktoren.values())
        update = next(filter(None, additions), None)
        factors[symbol] = agreed.model_copy(update=update) if update else agreed
    if factors == signed.file.faktoren:
        return signed
    return Tariff(signed.file.model_copy(update={"faktoren": factors}), signed.source)


def _find_additions(agreed: Factor, later: Factor) -> dict[str, Any]:
    if agreed.werte and later.werte and agreed.name == later.name:
        last = agreed.werte.entries[-1][0]
        newer = tuple(entry for entry in later.werte.entries if entry[0] > last)
        return {"werte": DatedValues(agreed.werte.entries + newer)} if newer else {}
    if not agreed.reihe or not later.reihe:
        return {}
    update: dict[str, Any] = {}
    (series, base), stages = _list_series_and_bases(agreed)[-1], _list_series_and_bases(later)
    is_same_start = series == stages[0][0] and later.basiswert in (None, agreed.basiswert)
    if base is None and not agreed.wechsel and is_same_start and later.basis:
        # The record does not say which base its base value is on, and the project does.
        base = update["basis"] = later.basis
    if (series, base) in stages and (since := later.wechsel[stages.index((series, base)) :]):
        update["wechsel"] = agreed.wechsel + since
    return update


def _list_series_and_bases(factor: Factor) -> list[tuple[str, str | None]]:
    """List the factor's series and base year: at first, and after each change."""
    stages = [((factor.reihe or "").casefold(), factor.basis)]
    for change in factor.wechsel:
        stages.append(((change.reihe or stages[-1][0]).casefold(), change.basis))
    return stages
