"""Reads a newly agreed price so that it means the same under every signed tariff."""

import re
from collections.abc import Mapping
from contextlib import suppress

from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.german.numbers import parse_number
from vertragsgen.inputs.source import is_absent
from vertragsgen.pricing.model.positions import Position
from vertragsgen.pricing.money import with_decimal_context
from vertragsgen.pricing.units import Unit, parse_unit

_SIDES = ("netto", "brutto")
_FIGURE_AND_UNIT = re.compile(r"([\d\s.,]+)(\D.*)", re.DOTALL)


@with_decimal_context
def convert_price(name: str, given: object, signed: Position, today: Position | None) -> object:
    """Convert an entry of `preise` to the unit of the signed position.

    One figure may go to customers of several tariffs. So where the signed position differs from
    `today`'s in its unit, or in being net or gross, the entry has to say which is meant.
    """
    if signed.prozent_von:
        _check_percentage(name, given, today or signed)
        return given
    return _convert_entry(f"preise.{name}", given, signed, today or signed, False)


def _check_percentage(name: str, given: object, today: Position) -> None:
    """Refuse an entry that may be meant as an amount, where the contract has a percentage."""
    has_side = isinstance(given, Mapping) and any(not is_absent(given.get(s)) for s in _SIDES)
    if has_side or not (today.prozent_von or "%" in str(given)):
        raise BadValueError(
            "Dieser Vertrag nennt hier einen Prozentsatz und keinen Betrag.",
            f'Nennen Sie ihn mit Prozentzeichen: --set "preise.{name}=SATZ %".',
            "preis-mehrdeutig",
        )


def _convert_entry(
    path: str, given: object, signed: Position, today: Position, has_side: bool
) -> object:
    if isinstance(given, Mapping):
        return {
            key: _convert_entry(f"{path}.{key}", value, signed, today, key in _SIDES)
            for key, value in given.items()
            if not is_absent(value)
        }
    figure, unit = _split_unit(given, signed.unit)
    if today.prozent_von:
        if not unit:
            raise BadValueError(
                f"{quoted(given)} ist mehrdeutig: Dieser Vertrag nennt den Preis in "
                f"{signed.unit.text}, der heutige Tarif einen Prozentsatz.",
                f'Nennen Sie den Preis mit seiner Einheit: --set "{path}=PREIS {signed.unit}".',
                "preis-mehrdeutig",
            )
        today = signed
    if (not has_side and signed.side != today.side) or (not unit and signed.unit != today.unit):
        field = path if has_side else f"{path}.{today.side}"
        raise BadValueError(
            f"{quoted(given)} ist mehrdeutig: Dieser Vertrag nennt den Preis in {signed.unit.text} "
            f"{signed.side}, der heutige Tarif in {today.unit.text} {today.side}.",
            f'Nennen Sie Einheit und netto oder brutto: --set "{field}={figure} {today.unit}".',
            "preis-mehrdeutig",
        )
    if not unit or unit == signed.unit:
        return figure if unit else given
    if (converted := unit.convert_exactly(parse_number(figure), signed.unit)) is None:
        text = f"{quoted(given)} lässt sich nicht genau in {signed.unit.text} umrechnen."
        raise BadValueError(text, "Geben Sie den Preis in dieser Einheit des Vertrags an.")
    return converted


def _split_unit(given: object, signed: Unit) -> tuple[object, Unit | None]:
    """Split "12,5 ct/kWh" in two. A currency alone is no unit, and the price's reader checks it."""
    if isinstance(given, str) and (match := _FIGURE_AND_UNIT.fullmatch(given)):
        with suppress(BadValueError):
            unit = parse_unit(match[2])
            if (unit.kind, unit.quantity_unit) == (signed.kind, signed.quantity_unit):
                return match[1].strip(), unit
    return given, None
