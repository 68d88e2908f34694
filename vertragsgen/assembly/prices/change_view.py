"""A price change as the values and building blocks of its letter."""

from collections.abc import Iterator, Mapping
from decimal import Decimal

from msgspec.structs import replace

from vertragsgen.assembly.prices.change_blocks import calculations, chart, comparison
from vertragsgen.assembly.prices.paths import with_sides
from vertragsgen.assembly.prices.style import Blocks, Reader
from vertragsgen.assembly.values.value import Value, date_value, percent_value, text_value
from vertragsgen.german.text import enumerate_words
from vertragsgen.pricing.change import Move, PriceChange, fuel_share
from vertragsgen.pricing.money import ZERO, Amount, rounded, with_decimal_context
from vertragsgen.pricing.schedule import next_adjustment

_BLOCKS = {"preisvergleich": comparison, "preisverlauf": chart, "preisberechnung": calculations}
CHANGE_BLOCKS: Mapping[str, frozenset[str]] = dict.fromkeys(_BLOCKS, frozenset())

_AMOUNTS = ("jahreskosten_alt", "jahreskosten_neu", "differenz", "abschlag_alt", "abschlag_neu")
_PERCENTAGES = ("prozent", "brennstoffanteil", "ust_satz", "schwelle", "abweichung")
_OTHERS = (
    *("datum", "preise", "naechste", "frei_bis", "ueberpruefung"),
    *("erhoehung", "senkung", "gegenlaeufig", "formel", "preisliste", "neuer_abschlag"),
    *("verbrauchsabhaengig", "ueber_basis"),
)
CHANGE_PATHS: Mapping[str, str] = {
    **{path: "€" for name in _AMOUNTS for path in with_sides(f"anpassung.{name}")},
    **{f"anpassung.{name}": "%" for name in _PERCENTAGES},
    **{f"anpassung.{name}": "" for name in _OTHERS},
}
"""Every path that some letter has, with its unit."""

_YES = text_value("ja")


class ChangeView:
    def __init__(self, change: PriceChange, consumer: bool) -> None:
        self._change, self._reader = change, Reader(consumer)

    @with_decimal_context
    def value(self, name: str) -> Value | None:
        """For `anpassung`, or one of its parts."""
        root, _, part = name.partition(".")
        if root != "anpassung":
            return None
        parts = {**dict(self._amounts()), **dict(self._causes()), **dict(self._remarks())}
        return parts.get(part) if part else Value("", parts=parts)

    @with_decimal_context
    def block(self, name: str, arguments: Mapping[str, str]) -> Blocks:
        return _BLOCKS[name](self._change, self._reader)

    def _amounts(self) -> Iterator[tuple[str, Value]]:
        old, new, reader = self._change.old, self._change.new, self._reader
        difference = new.yearly.minus(old.yearly)
        yield "datum", date_value(self._change.day)
        yield "jahreskosten_alt", reader.value(old.yearly)
        yield "jahreskosten_neu", reader.value(new.yearly)
        yield "differenz", self._difference(difference)
        yield "abschlag_alt", reader.value(old.abschlag)
        yield "abschlag_neu", reader.value(new.abschlag)
        if old.yearly.gross:
            yield "prozent", _percent(difference.gross / old.yearly.gross * 100)
        if difference.gross:
            yield "erhoehung" if difference.gross > 0 else "senkung", _YES
        if new.abschlag != old.abschlag:
            yield "neuer_abschlag", _YES
        if "waermebedarf_kwh" in new.quantities:
            yield "verbrauchsabhaengig", _YES

    def _difference(self, difference: Amount) -> Value:
        """Without its sign. A new VAT rate can part the sides; then the gross one is the news."""
        value = self._reader.value(Amount(abs(difference.net), abs(difference.gross)))
        if difference.net * difference.gross > 0:
            return value
        return replace(value, text=f"{value.parts['brutto'].text} brutto")

    def _causes(self) -> Iterator[tuple[str, Value]]:
        changed = [move for move in self._change.moves if move.is_change]
        names = dict.fromkeys(move.item.position.price_name for move in changed)
        yield "preise", text_value(enumerate_words(names))
        if len({move.after.gross > move.before.gross for move in changed}) > 1:
            yield "gegenlaeufig", _YES
        for move in changed:
            if move.contributions:
                yield "formel", _YES
            elif move.is_new_price:
                yield "preisliste", _YES
            if move.new.tax.rate != move.old.tax.rate:
                yield "ust_satz", percent_value(move.new.tax.rate)
        lead = self._change.lead
        if lead.is_new_price and (share := fuel_share(lead.contributions)) is not None:
            yield "brennstoffanteil", percent_value(share)

    def _remarks(self) -> Iterator[tuple[str, Value]]:
        change = self._change
        items = change.new.counted("fest", "verbrauch")
        if rules := [item.course.escalation.rule for item in items if item.course]:
            days = (next_adjustment(rule, change.new.start, change.day) for rule in rules)
            yield "naechste", date_value(min(days))
        # One that ends on the eve still counts: the old amounts are stated without it, too.
        eve = change.old.day
        if free := [i.free.last_day for i in items if i.free and i.free.last_day >= eve]:
            yield "frei_bis", date_value(max(free))
        if beyond := [move for move in change.moves if move.beyond_threshold]:
            yield from _review(max(beyond, key=lambda move: abs(move.beyond_threshold or ZERO)))


def _review(move: Move) -> Iterator[tuple[str, Value]]:
    distance, step = move.beyond_threshold, move.new.step
    assert distance and step and step.escalation.rule.ueberpruefung_ab
    yield "ueberpruefung", text_value(move.item.position.price_name)
    yield "schwelle", percent_value(step.escalation.rule.ueberpruefung_ab)
    yield "abweichung", _percent(distance, 2)
    if distance > 0:
        yield "ueber_basis", _YES


def _percent(signed: Decimal, places: int = 1) -> Value:
    """Without its sign, which the sentence around it gives."""
    return percent_value(rounded(abs(signed), places))
