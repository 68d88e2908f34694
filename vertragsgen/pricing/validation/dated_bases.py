"""Reads dated base prices and dated base values as the `neue_preise` that they stand for."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from vertragsgen.findings import Finding
from vertragsgen.german.dates import format_short_date
from vertragsgen.pricing.escalation import Escalation
from vertragsgen.pricing.model.file import TariffFile
from vertragsgen.pricing.model.formulas import Factor
from vertragsgen.pricing.model.positions import NewPrice, Position
from vertragsgen.pricing.model.values import DatedValues
from vertragsgen.pricing.validation.common import make_conflict


def expand_dated_bases(file: TariffFile) -> TariffFile:
    """Move later base prices and base values into `neue_preise`, and keep the first ones.

    A dated price that lacks a base value for one of its days stays, to be refused.
    """
    if not any(map(_get_later_bases, file.faktoren.values())):
        return file
    positions = {name: _expand_position(file, p) for name, p in file.positionen.items()}
    factors = {
        symbol: f.model_copy(update={"basiswert": f.base}) if _get_later_bases(f) else f
        for symbol, f in file.faktoren.items()
    }
    return file.model_copy(update={"positionen": positions, "faktoren": factors})


def check_dated_bases(written: TariffFile, expanded: TariffFile) -> Iterator[Finding]:
    """Refuse a dated base value that no base price goes with, as it would have no effect."""
    used = {
        (symbol, new.ab, value)
        for position in expanded.positionen.values()
        for new in position.neue_preise
        for symbol, value in new.basiswerte.items()
    }
    for symbol, factor in written.faktoren.items():
        for day, value in _get_later_bases(factor).items():
            if (symbol, day, value) not in used:
                yield make_conflict(
                    f"faktoren.{symbol}.basiswert",
                    f"Zum Basiswert ab dem {format_short_date(day)} gehört kein neuer Basispreis.",
                    "Nennen Sie Preis und Basiswerte bei der Position unter „neue_preise“.",
                )


def _get_later_bases(factor: Factor) -> dict[date, Decimal]:
    return dict(factor.basiswert.entries[1:]) if isinstance(factor.basiswert, DatedValues) else {}


def _expand_position(file: TariffFile, position: Position) -> Position:
    price, symbol = position.price, position.formel or ""
    is_simple = not (position.faelle or position.zuschlaege or position.neue_preise)
    if not (is_simple and isinstance(price, DatedValues) and symbol in file.formeln):
        return position
    escalation = Escalation(symbol, file.formeln[symbol], file.faktoren)
    if not escalation.knows_all_names or escalation.has_additions:
        return position
    bases = {s: _get_later_bases(file.faktoren[s]) for s in escalation.rebased_factors}
    (_, first), *later = price.entries
    if not later or any(day not in values for day, _ in later for values in bases.values()):
        return position
    side = "brutto" if position.netto is None else "netto"
    new_prices = tuple(
        NewPrice.model_construct(
            ab=day, basiswerte={s: values[day] for s, values in bases.items()}
        ).model_copy(update={side: value})
        for day, value in later
    )
    return position.model_copy(update={side: first, "neue_preise": new_prices})
