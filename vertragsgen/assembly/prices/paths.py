"""Lists the price values that a clause can name, from the tariff alone."""

from collections.abc import Iterator, Mapping
from functools import lru_cache

from vertragsgen.assembly.prices.price_rules import RULE_KINDS
from vertragsgen.pricing.base_values import list_base_factors
from vertragsgen.pricing.explanation.wording import get_billed_unit
from vertragsgen.pricing.model.positions import Position
from vertragsgen.pricing.model.values import DatedValues
from vertragsgen.pricing.money import MONTHS
from vertragsgen.pricing.sums import find_sum_unit
from vertragsgen.pricing.tariff import Tariff
from vertragsgen.pricing.units import CENT_PER_KWH

SIDES = ("netto", "ust", "brutto")
_PRICE_PARTS = (
    *("einzelpreis", "tarifpreis", "monatlich", "ersparnis"),
    *("mindestbetrag", "abzug", "aufschlag"),
)
_PLAIN_PARTS = (
    *("name", "ust_satz", "menge", "freimenge", "mindestmenge", "je"),
    *("freimonate", "frei_bis", "endet", "endet_nach"),
    *("anpassung", "erste_anpassung", "preisbindung", "ueberpruefung_ab"),
    *("prozent", "rueckzahlbar"),
)


def expand_sides(path: str, unit: str = "€") -> dict[str, str]:
    """Map a path and its parts `netto`, `ust` and `brutto` to a unit."""
    return dict.fromkeys((path, *(f"{path}.{side}" for side in SIDES)), unit)


_TOTALS = {
    **expand_sides("jahreskosten"),
    **expand_sides("jahreskosten.fest"),
    **expand_sides("jahreskosten.je_kwh", CENT_PER_KWH.text),
    **expand_sides("abschlag"),
    **dict.fromkeys(("abschlag.anzahl", "abschlag.im_jahr"), ""),
}
_ONE_OFF = expand_sides("einmalkosten")
_REFUNDABLE = expand_sides("rueckzahlbar")
_EACH_MONTH, _DEDUCTED = "abschlag.jeden_monat", expand_sides("einmalkosten.abzug")
_RULES = {f"preisregeln.{kind}": applies for kind, applies in RULE_KINDS.items()}
_OPTIONAL = frozenset((*_ONE_OFF, *_REFUNDABLE, *_DEDUCTED, *_RULES, _EACH_MONTH))


def is_price_path(path: str) -> bool:
    """Tell whether some tariff could give this value."""
    root, _, rest = path.partition(".")
    if root == "basiswerte":
        return bool(rest) and "." not in rest
    if root != "preise":
        return path in _TOTALS or path in _OPTIONAL
    name, _, part = rest.partition(".")
    first, _, side = part.partition(".")
    if first in _PRICE_PARTS:
        return not side or side in SIDES
    return bool(name) and part in ("", *SIDES, *_PLAIN_PARTS)


@lru_cache(maxsize=32)
def list_price_paths(tariff: Tariff) -> Mapping[str, str]:
    """Map every path that has a value for some customer of `tariff` to its unit, or to ""."""
    paths = _TOTALS | ({_EACH_MONTH: ""} if tariff.file.abschlaege == MONTHS else {})
    for symbol, factor in list_base_factors(tariff).items():
        if not isinstance(factor.basiswert, DatedValues):
            paths[f"basiswerte.{symbol}"] = factor.einheit or ""
    for name, position in tariff.positions.items():
        root, kind = f"preise.{name}", tariff.kind(name)
        if kind == "einmalig" and position.is_in_total:
            paths |= _ONE_OFF | (_DEDUCTED if _may_deduct(tariff, name) else {})
        if position.rueckzahlbar:
            paths |= _REFUNDABLE
        for variant in tariff.variants[name]:
            paths |= {path: "" for path, applies in _RULES.items() if applies(variant)}
        if any(_may_deduct(tariff, part) for part in position.summe_aus or (name,)):
            paths |= expand_sides(f"{root}.abzug")
        paths |= _list_sum_paths(tariff, root, position)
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
        if f"{root}.einzelpreis" in paths:
            paths |= expand_sides(f"{root}.tarifpreis", paths[f"{root}.einzelpreis"])
    return paths


def _may_deduct(tariff: Tariff, name: str) -> bool:
    variants = tariff.variants[name]
    percentages = (priced.prozent or 0 for v in variants for priced in (v, *v.bands))
    return variants[0].nachlass or any(percent < 0 for percent in percentages)


def _list_sum_paths(tariff: Tariff, root: str, position: Position) -> dict[str, str]:
    parts = [variant for name in position.summe_aus for variant in tariff.variants[name]]
    paths: dict[str, str] = {}
    if any(part.prozent_von and not part.nachlass for part in parts):
        paths |= expand_sides(f"{root}.aufschlag")
    if parts and (unit := find_sum_unit(position, parts)):
        paths |= expand_sides(f"{root}.einzelpreis", unit.text)
    return paths


def _list_parts(tariff: Tariff, variant: Position) -> Iterator[tuple[str, str]]:
    unit, rule = variant.unit, tariff.file.formeln.get(variant.formel or "")
    candidates = (
        (
            not variant.prozent_von,
            "einzelpreis",
            unit.text if get_billed_unit(variant) == unit.quantity_unit else unit.money,
        ),
        (unit.per and not variant.bei_bedarf, "menge", get_billed_unit(variant)),
        (variant.freimenge, "freimenge", unit.quantity_unit),
        (variant.prozent_von, "prozent", "%"),
        (variant.mindestbetrag, "mindestbetrag", "€"),
        (variant.rueckzahlbar, "rueckzahlbar", ""),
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
