"""Lists the price values that a clause can name, from the tariff alone."""

from collections.abc import Iterator, Mapping
from functools import lru_cache

from vertragsgen.pricing.explanation.wording import get_billed_unit
from vertragsgen.pricing.model.positions import Position
from vertragsgen.pricing.tariff import Tariff
from vertragsgen.pricing.units import CENT_PER_KWH

SIDES = ("netto", "ust", "brutto")
_PRICE_PARTS = ("einzelpreis", "monatlich", "ersparnis")
_PLAIN_PARTS = (
    *("name", "ust_satz", "menge", "freimenge", "mindestmenge", "je"),
    *("freimonate", "frei_bis", "endet", "endet_nach"),
    *("anpassung", "erste_anpassung", "preisbindung", "ueberpruefung_ab"),
)


def expand_sides(path: str, unit: str = "€") -> dict[str, str]:
    """Map a path and its parts `netto`, `ust` and `brutto` to a unit."""
    return dict.fromkeys((path, *(f"{path}.{side}" for side in SIDES)), unit)


_TOTALS = {
    **expand_sides("jahreskosten"),
    **expand_sides("jahreskosten.fest"),
    **expand_sides("jahreskosten.je_kwh", CENT_PER_KWH.text),
    **expand_sides("abschlag"),
}
_ONE_OFF = expand_sides("einmalkosten")


def is_price_path(path: str) -> bool:
    """Tell whether some tariff could give this value."""
    root, _, rest = path.partition(".")
    if root != "preise":
        return path in _TOTALS or path in _ONE_OFF
    name, _, part = rest.partition(".")
    first, _, side = part.partition(".")
    if first in _PRICE_PARTS:
        return not side or side in SIDES
    return bool(name) and part in ("", *SIDES, *_PLAIN_PARTS)


@lru_cache(maxsize=32)
def list_price_paths(tariff: Tariff) -> Mapping[str, str]:
    """Map every path that has a value for some customer of `tariff` to its unit, or to ""."""
    paths = dict(_TOTALS)
    for name, position in tariff.positions.items():
        root, kind = f"preise.{name}", tariff.kind(name)
        if kind == "einmalig" and not position.bei_bedarf:
            paths |= _ONE_OFF
        paths |= expand_sides(root) | {f"{root}.name": "", f"{root}.ust_satz": "%"}
        if kind != "einmalig" and not position.bei_bedarf:
            paths |= expand_sides(f"{root}.monatlich")
        if source := position.mindestbetrag_von:
            counted = tariff.variants[source][0].unit.quantity_unit
            paths |= dict.fromkeys((f"{root}.menge", f"{root}.mindestmenge"), counted)
        for variant in () if position.sources else tariff.variants[name]:
            for part, unit in _list_parts(tariff, variant):
                path = f"{root}.{part}"
                paths |= expand_sides(path, unit) if part in _PRICE_PARTS else {path: unit}
    return paths


def _list_parts(tariff: Tariff, variant: Position) -> Iterator[tuple[str, str]]:
    unit, rule = variant.unit, tariff.file.formeln.get(variant.formel or "")
    candidates = (
        (
            True,
            "einzelpreis",
            unit.text if get_billed_unit(variant) == unit.quantity_unit else unit.money,
        ),
        (unit.per and not variant.bei_bedarf, "menge", get_billed_unit(variant)),
        (variant.freimenge, "freimenge", unit.quantity_unit),
        (variant.mindestmenge, "mindestmenge", unit.quantity_unit),
        (variant.je_angefangene, "je", unit.quantity_unit),
        (variant.frei, "freimonate", ""),
        (variant.frei, "frei_bis", ""),
        (variant.frei, "ersparnis", "€"),
        (variant.endet_nach, "endet", ""),
        (variant.endet_nach, "endet_nach", ""),
        (rule, "anpassung", ""),
        (rule, "erste_anpassung", ""),
        (rule and rule.preisbindung, "preisbindung", ""),
        (rule and rule.ueberpruefung_ab, "ueberpruefung_ab", "%"),
    )
    return ((part, unit_text) for present, part, unit_text in candidates if present)
