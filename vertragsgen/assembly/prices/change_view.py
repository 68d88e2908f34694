"""Provides the values and building blocks of a price letter."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from datetime import date
from decimal import Decimal

from msgspec.structs import replace

from vertragsgen.assembly.prices.change_blocks import (
    render_calculations,
    render_chart,
    render_comparison,
)
from vertragsgen.assembly.prices.paths import expand_sides
from vertragsgen.assembly.prices.style import Blocks, PriceStyle
from vertragsgen.assembly.values.value import Value, date_value, percent_value, text_value
from vertragsgen.german.text import join_words
from vertragsgen.pricing.change import PriceChange, PriceDiff, compute_fuel_share
from vertragsgen.pricing.explanation.wording import format_span
from vertragsgen.pricing.grouping import group_by
from vertragsgen.pricing.items import QuoteItem
from vertragsgen.pricing.money import ZERO, Amount, round_to, with_decimal_context
from vertragsgen.pricing.schedule import find_next_adjustment
from vertragsgen.pricing.units import CONSUMPTIONS

_BLOCKS = {
    "preisvergleich": render_comparison,
    "preisverlauf": render_chart,
    "preisberechnung": render_calculations,
}
CHANGE_BLOCKS: Mapping[str, frozenset[str]] = dict.fromkeys(_BLOCKS, frozenset())

_AMOUNTS = ("jahreskosten_alt", "jahreskosten_neu", "differenz", "abschlag_alt", "abschlag_neu")
_PERCENTAGES = ("prozent", "brennstoffanteil", "ust_satz", "schwelle", "abweichung")
_OTHERS = (
    *("datum", "preise", "naechste", "frei_bis", "ueberpruefung"),
    *("erhoehung", "senkung", "gegenlaeufig", "formel", "preisliste", "neuer_abschlag"),
    *("verbrauchsabhaengig", "warmwasser", "abgerechnet", "planwerte", "ueber_basis"),
    *("neuer_preis", "neue_basis", "beginnt", "entfaellt", "frei_endet"),
    *("verzicht", "verzicht_zeit", "verzicht_grund", "verzicht_endet", "verzicht_ablauf"),
    *("unveraendert", "nachlass_endet"),
)
CHANGE_PATHS: Mapping[str, str] = {
    **{path: "€" for name in _AMOUNTS for path in expand_sides(f"anpassung.{name}")},
    **{f"anpassung.{name}": "%" for name in _PERCENTAGES},
    **{f"anpassung.{name}": "" for name in _OTHERS},
}
"""Every path that some letter has, with its unit."""

_YES = text_value("ja")


class ChangeView:
    """The values of a price letter to a contract that lasts until `last_day`, if it has an end."""

    def __init__(
        self,
        change: PriceChange,
        consumer: bool,
        last_day: date | None = None,
        billed_uses: Collection[str] = (),
    ) -> None:
        self._change, self._style = change, PriceStyle(consumer)
        self._last_day, self._billed_uses = last_day or date.max, billed_uses

    @with_decimal_context
    def value(self, name: str) -> Value | None:
        """Return the value `anpassung` or one of its parts, or None for any other name."""
        root, _, part = name.partition(".")
        if root != "anpassung":
            return None
        parts = dict((*self._list_amounts(), *self._list_causes(), *self._list_remarks()))
        parts.update(self._list_waivers())
        return parts.get(part) if part else Value("", parts=parts)

    @with_decimal_context
    def block(self, name: str, arguments: Mapping[str, str]) -> Blocks:
        return _BLOCKS[name](self._change, self._style)

    def _list_amounts(self) -> Iterator[tuple[str, Value]]:
        old, new, style = self._change.old, self._change.new, self._style
        difference = new.yearly.minus(old.yearly)
        yield "datum", date_value(self._change.day)
        yield "jahreskosten_alt", style.value(old.yearly)
        yield "jahreskosten_neu", style.value(new.yearly)
        yield "differenz", self._format_difference(difference)
        yield "abschlag_alt", style.value(old.abschlag)
        yield "abschlag_neu", style.value(new.abschlag)
        if old.yearly.gross:
            yield "prozent", _format_unsigned_percent(difference.gross / old.yearly.gross * 100)
        if difference.gross:
            yield "erhoehung" if difference.gross > 0 else "senkung", _YES
        if new.abschlag != old.abschlag:
            yield "neuer_abschlag", _YES
        if "waermebedarf_kwh" in new.quantities:
            yield "verbrauchsabhaengig", _YES
        if "warmwasser_m3" in new.quantities:
            yield "warmwasser", _YES
        if self._billed_uses:
            yield "abgerechnet", _YES
            used = (name for name in CONSUMPTIONS if name in new.quantities)
            if planned := [CONSUMPTIONS[name] for name in used if name not in self._billed_uses]:
                yield "planwerte", text_value(join_words(planned))

    def _format_difference(self, difference: Amount) -> Value:
        """Format the change without its sign, and gross alone unless net moves the same way."""
        value = self._style.value(Amount(abs(difference.net), abs(difference.gross)))
        if difference.net * difference.gross > 0:
            return value
        return replace(value, text=f"{value.parts['brutto'].text} brutto")

    def _list_causes(self) -> Iterator[tuple[str, Value]]:
        change = self._change
        changed = [price for price in change.prices if price.is_change]
        totals = [total for total in change.amounts if total.before != total.after]
        items = [*(price.item for price in changed), *(total.item for total in totals)]
        yield from _name_items("preise", items)
        moved = [price for price in changed if price.before != price.after]
        if len({p.after.gross > p.before.gross for p in moved if not p.item.is_deduction}) > 1:
            yield "gegenlaeufig", _YES
        if not moved and not totals:
            yield "unveraendert", _YES
        renewed = [i for i in items if any(n.ab == change.day for n in i.position.neue_preise)]
        for price in changed:
            if price.contributions:
                yield "formel", _YES
            elif price.is_new_price and all(price.item is not item for item in renewed):
                yield "preisliste", _YES
            if price.new.tax.rate != price.old.tax.rate and _bears_usual_vat(price.item):
                yield "ust_satz", percent_value(price.new.tax.rate)
        for item in (total.item for total in totals if total.cause == "new_price"):
            earlier = change.old.items.get(item.id, item)
            is_moved = item.vat_rate != earlier.vat_rate and _bears_usual_vat(item)
            if item.vat_rate is not None and is_moved:
                yield "ust_satz", percent_value(item.vat_rate)
        yield from _name_items("neuer_preis", renewed)
        yield from _name_items("neue_basis", (item for item in renewed if item.history))
        yield from _name_items("beginnt", (t.item for t in totals if t.cause == "begins"))
        ended = [total.item for total in totals if total.cause == "ends"]
        yield from _name_items("entfaellt", (item for item in ended if not item.is_deduction))
        yield from _name_items("nachlass_endet", (item for item in ended if item.is_deduction))
        eve = change.old.day
        yield from _name_items(
            "frei_endet", (i for i in items if i.free and i.free.last_day == eve)
        )
        if (main := change.main) and main.is_new_price:
            share = compute_fuel_share(main.contributions)
            if share is not None:
                yield "brennstoffanteil", percent_value(share)

    def _list_waivers(self) -> Iterator[tuple[str, Value]]:
        old, new = self._change.old, self._change.new
        waived = [(item, w) for item in new.items.values() if (w := item.effective_waiver)]
        yield from _name_items("verzicht", (item for item, _ in waived))
        spans = group_by((format_span(w.von, w.bis), i.position.price_name) for i, w in waived)
        named = (f"{span} ({join_words(names)})" for span, names in spans.items())
        if spans:
            yield "verzicht_zeit", text_value(join_words(named if len(spans) > 1 else spans))
        if reasons := dict.fromkeys(w.grund.rstrip(".") for _, w in waived if w.grund):
            yield "verzicht_grund", text_value("; ".join(reasons))
        in_full = {name for name, item in new.items.items() if not item.waived_from}
        ended = [item for item in old.items.values() if item.waived_from and item.id in in_full]
        yield from _name_items("verzicht_endet", ended)
        if any(item.waiver and item.waiver.bis == old.day for item in ended):
            yield "verzicht_ablauf", date_value(old.day)

    def _list_remarks(self) -> Iterator[tuple[str, Value]]:
        change = self._change
        items = change.new.counted_items("fest", "verbrauch")
        rules = (item.history.escalation.rule for item in items if item.history)
        days = (find_next_adjustment(rule, change.new.start, change.day) for rule in rules)
        if coming := [day for day in days if day <= self._last_day]:
            yield "naechste", date_value(min(coming))
        if free := [i.free.last_day for i in items if i.free and i.free.last_day >= change.day]:
            yield "frei_bis", date_value(max(free))
        if reviewable := [price for price in change.prices if price.review_deviation]:
            yield from _list_review_values(
                max(reviewable, key=lambda price: abs(price.review_deviation or ZERO))
            )


def _bears_usual_vat(item: QuoteItem) -> bool:
    """Tell whether a letter may call the item's rate the VAT on heat."""
    return item.position.ust != "ermaessigt"


def _name_items(key: str, items: Iterable[QuoteItem]) -> Iterator[tuple[str, Value]]:
    """Yield the key with the names of the items' prices, unless there are none."""
    if names := dict.fromkeys(item.position.price_name for item in items):
        yield key, text_value(join_words(names))


def _list_review_values(price: PriceDiff) -> Iterator[tuple[str, Value]]:
    distance, step = price.review_deviation, price.new.step
    assert distance and step and step.escalation.rule.ueberpruefung_ab
    yield "ueberpruefung", text_value(price.item.position.price_name)
    yield "schwelle", percent_value(step.escalation.rule.ueberpruefung_ab)
    yield "abweichung", _format_unsigned_percent(distance, 2)
    if distance > 0:
        yield "ueber_basis", _YES


def _format_unsigned_percent(signed: Decimal, places: int = 1) -> Value:
    """Format a percentage without its sign, which the sentence around it gives."""
    return percent_value(round_to(abs(signed), places))
