"""Adds a newly agreed price to a signed tariff, as a Nachtrag does."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any, TypeVar

from msgspec import structs

from vertragsgen.findings import Finding, VertragsgenError, raise_on_errors, suggest
from vertragsgen.german.dates import format_date, format_short_date
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.german.numbers import count_places
from vertragsgen.german.text import join_words
from vertragsgen.inputs.validation import bad_value, missing_field, unknown_field
from vertragsgen.limits import TARIFF_ENTRIES
from vertragsgen.pricing.adjustment import build_history, refuse_open_base
from vertragsgen.pricing.agreement import PricingInput, resolve_positions
from vertragsgen.pricing.escalation import BASE_PLACES
from vertragsgen.pricing.indices import IndexStore
from vertragsgen.pricing.model.positions import NewPrice, Position, PriceFields, Rate
from vertragsgen.pricing.model.values import DatedValues
from vertragsgen.pricing.money import round_to, with_decimal_context
from vertragsgen.pricing.own_prices import read_own_price
from vertragsgen.pricing.rates import UnitPrice, list_unit_prices, price_position
from vertragsgen.pricing.tariff import Tariff
from vertragsgen.pricing.validation.formulas import check_new_base

_Priced = TypeVar("_Priced", bound=PriceFields)
_Rate = TypeVar("_Rate", bound=Rate)


@with_decimal_context
def agree_price(
    tariff: Tariff,
    case: PricingInput,
    indices: IndexStore,
    position_id: str,
    given: object,
    day: date,
) -> Tariff:
    """Return the signed tariff with a new price for one position from `day`.

    `given` is read like an entry of an order's `preise`. The `preise` of `case` are ignored, as a
    signed tariff contains them. Only the position's `neue_preise` change: an entry for the same
    day is replaced, and one for a later day stays.
    """
    field = f"preise.{position_id}"
    try:
        position = _find_position(tariff, case, position_id, day)
        others = [new for new in position.neue_preise if new.ab != day]
        position = position.model_copy(update={"neue_preise": tuple(others)})
        bound, start = case.bind(tariff, indices, day)[0], case.order.lieferbeginn or day
        own = read_own_price(tariff, position.apply_new_prices(day), given)
        if own.is_for_bands:
            own = read_own_price(
                tariff, _restate_bands(bound, position, start, day, indices), given
            )
        bases = _find_bases(bound, position, start, day, indices)
        new = NewPrice.model_construct(ab=day).model_copy(update={**own.keys, **bases})
        entries = tuple(sorted((*others, new), key=lambda entry: entry.ab))
        if len(entries) > TARIFF_ENTRIES:
            text = f"Eine Position kann höchstens {TARIFF_ENTRIES} neue Preise haben."
            raise BadValueError(text, "Schließen Sie einen neuen Vertrag.", "grenze")
        position = position.model_copy(update={"neue_preise": entries})
        if symbol := position.formel:
            raise_on_errors(list(check_new_base(tariff.escalations[symbol], position, new, field)))
    except BadValueError as error:
        raise VertragsgenError(bad_value(error, field)) from None
    except VertragsgenError as error:
        moved = (replace(f, field=field, file=None, line=None) for f in error.findings)
        raise VertragsgenError(moved) from None
    positions = {**tariff.positions, position_id: position}
    return Tariff(tariff.file.model_copy(update={"positionen": positions}), tariff.source)


def _find_position(tariff: Tariff, case: PricingInput, position_id: str, day: date) -> Position:
    order = case.order.model_copy(update={"preise": {}})
    positions = resolve_positions(tariff, structs.replace(case, order=order))
    if not (position := positions.get(position_id)):
        mend = suggest(position_id, positions)
        raise VertragsgenError(unknown_field(f"preise.{position_id}", mend))
    if position.sources:
        mend = f"Geben Sie {join_words(f'preise.{s}' for s in position.sources)} an."
        raise BadValueError(f"{quoted(position.name)} ergibt sich aus anderen Positionen.", mend)
    if not order.lieferbeginn:
        raise VertragsgenError(missing_field("lieferbeginn", "Erster Tag der Lieferung"))
    if position.endet_nach and (last := position.endet_nach.last_day(order.lieferbeginn)) < day:
        text = f"{quoted(position.name)} fällt nur bis zum {format_short_date(last)} an."
        raise VertragsgenError(Finding("wert-ungueltig", text, "Entfernen Sie den Preis."))
    return position


def _restate_bands(
    tariff: Tariff, position: Position, start: date, day: date, indices: IndexStore
) -> Position:
    """Give each band its current price, so that those which get no new one go on from there."""
    terms, prices = price_position(tariff, position, start, day, indices)
    dated = (band.price for band in terms.bands if isinstance(band.price, DatedValues))
    if any(price.entries[-1][0] > day for price in dated):
        text = f"{quoted(position.name)} hat schon Preise für spätere Tage, die sonst entfielen."
        raise BadValueError(text, "Vereinbaren Sie einen Preis für die ganze Position.")
    if position.prozent_von:
        return terms
    return _restate_rate(terms, (price for price in prices if price.rate is terms))


def _find_bases(
    tariff: Tariff, position: Position, start: date, day: date, indices: IndexStore
) -> dict[str, Any]:
    """Find the index values and the surcharges that are in force on a day, as keys of NewPrice."""
    if not (escalation := tariff.find_escalation(position, day)):
        return {}
    for symbol in escalation.open_factors:
        refuse_open_base(symbol, escalation.factors[symbol], indices)
    history = build_history(tariff, escalation, start, day, indices)
    earlier = position.find_new_price(day)
    values, period = escalation.bases, earlier.basiszeitraum if earlier else None
    if history.adjustments:
        last = history.adjustments[-1]
        values = {symbol: _limit_places(f.value) for symbol, f in last.factor_values.items()}
        period = f"Werte der Anpassung zum {format_date(last.day)}"
    terms = position.apply_new_prices(day)
    prices = list_unit_prices(tariff, terms, day, history)
    return {
        "basiswerte": {symbol: values[symbol] for symbol in escalation.rebased_factors},
        "basiszeitraum": period,
        "zuschlaege": tuple(
            _restate_rate(rate, (price for price in prices if price.rate is rate))
            for rate in terms.zuschlaege
        ),
    }


def _limit_places(value: Decimal) -> Decimal:
    return round_to(value, min(count_places(value), BASE_PLACES))


def _restate_rate(rate: _Rate, prices: Iterator[UnitPrice]) -> _Rate:
    """Give a rate its current prices, so that it goes on from the new base values too."""

    def restate(priced: _Priced) -> _Priced:
        side = "netto" if priced.brutto is None else "brutto"
        return priced.model_copy(update={side: next(prices).value})

    if not rate.bands:
        return restate(rate)
    return rate.model_copy(update={rate.bands_key: tuple(restate(band) for band in rate.bands)})
