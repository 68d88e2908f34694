"""Provides a whole tariff as it stands on a day, for the public price sheet."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date

from msgspec.structs import replace

from vertragsgen.assembly.prices.price_rules import name_sources
from vertragsgen.assembly.prices.style import Blocks, PriceStyle, paragraph
from vertragsgen.assembly.prices.view import PriceView
from vertragsgen.document.blocks import Column, Row, Table
from vertragsgen.document.inline import Inlines, cells
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.german.dates import format_date
from vertragsgen.german.numbers import count_places, format_percent
from vertragsgen.inputs.order import OrderFields
from vertragsgen.inputs.source import is_absent
from vertragsgen.pricing.adjustment import build_history
from vertragsgen.pricing.agreement import PricingInput, resolve_positions
from vertragsgen.pricing.blank_form import build_form_items
from vertragsgen.pricing.explanation.wording import describe_schedule, format_span
from vertragsgen.pricing.indices import IndexStore
from vertragsgen.pricing.items import QuoteItem
from vertragsgen.pricing.model.positions import Position
from vertragsgen.pricing.model.waivers import Waiver
from vertragsgen.pricing.money import Tax
from vertragsgen.pricing.quote_builder import collect_errors
from vertragsgen.pricing.schedule import find_next_adjustment
from vertragsgen.pricing.sums import sum_unit_prices
from vertragsgen.pricing.tariff import Tariff
from vertragsgen.pricing.vat import vat_rate
from vertragsgen.pricing.waivers import ContractWaivers

_CHARGED = {
    "fest": "unabhängig vom Verbrauch",
    "verbrauch": "nach der gemessenen Wärme",
    "einmalig": "einmalig",
}
_CONDITIONS = ("wenn", "unterschrift_bis", "gilt_fuer", "frei")


class _PublicStyle(PriceStyle, frozen=True):
    """Gross first, and with words where a form has gaps."""

    def render_gaps(self, unit: str = "") -> tuple[Inlines, ...]:
        return cells("auf Anfrage", "", "")


class PublicPriceView(PriceView):
    """Every case of every position, priced for a supply that begins on `day`.

    It must not be printed if its `findings` hold an error.
    """

    def __init__(
        self, tariff: Tariff, day: date, indices: IndexStore, waivers: Sequence[Waiver]
    ) -> None:
        super().__init__(tariff, None, True, day, indices)
        self._style = _PublicStyle(is_consumer=True)
        numbered = enumerate(waivers, 1)
        general = {f"verzicht.{n}": w for n, w in numbered if not (w.vertraege or w.ausser)}
        self._waivers = ContractWaivers(general, tariff, day, indices)
        self.findings: list[Finding] = []
        self.items: list[QuoteItem] = []
        for name in (name for name, position in tariff.positions.items() if not position.sources):
            with collect_errors(self.findings):
                cases = build_form_items(tariff, name, day, indices)
                self._form_items[name] = tuple(map(self._price_case, cases, tariff.variants[name]))
                self.items += self._form_items[name]
        for name, position in tariff.positions.items():
            if position.summe_aus and all(p in self._form_items for p in position.summe_aus):
                self._add_sum(name)

    def applies(self, position_id: str) -> bool:
        # A minimum amount is no price of its own, and a sum only if its unit prices add up.
        position = self._tariff.positions.get(position_id)
        return bool(position and (not position.sources or position_id in self._form_items))

    def render_components(self) -> Blocks:
        """Render a table that says of each price how it is charged and how it changes."""
        rows = dict.fromkeys(
            (
                item.position.price_name,
                self._describe_charge(item),
                self._describe_change(item),
            )
            for item in self.items
        )
        columns = (Column(27), Column(32), Column(41))
        head = cells("Bestandteil", "Berechnet", "Änderung")
        return (Table(columns, tuple(Row(cells(*row)) for row in rows), head),)

    def render_waivers(self) -> Blocks:
        """State the terms of each waiver whose effect the price table cannot show for everybody."""
        own = (item for item in self.items if has_own_calendar(item) or has_freeze(item))
        texts = {i.position.price_name: self._describe_waiver(i, i.waiver) for i in own if i.waiver}
        return tuple(paragraph(text, name) for name, text in texts.items())

    def _add_sum(self, name: str) -> None:
        """List a sum's unit prices, as its parts are charged on the day."""
        [total] = build_form_items(self._tariff, name, self._day, self._indices)
        parts = [replace(self._form_items[part][0], lines=()) for part in total.position.summe_aus]
        if total.summed_prices and (prices := sum_unit_prices(total.position, parts)):
            self._form_items[name] = (replace(total, summed_prices=prices),)

    def _price_case(self, item: QuoteItem, variant: Position) -> QuoteItem:
        if item.history:
            # A form makes do with the last known price; here a missing index value raises.
            escalation, day = item.history.escalation, self._day
            self.findings += build_history(
                self._tariff, escalation, day, day, self._indices
            ).findings
        item = self._apply_waiver(item, variant)
        begun = tuple(price for price in item.prices if price.amount or not price.dated)
        if len(begun) == len(item.prices):
            return item
        # A price that begins later has no row; the notes read it from the contractual item.
        return replace(
            item, prices=begun, waiver=item.effective_waiver, waived_from=item.contractual
        )

    def _apply_waiver(self, item: QuoteItem, variant: Position) -> QuoteItem:
        if not (waiver := self._waivers.find(item.id, self._day)):
            return item
        try:
            prices = self._waivers.apply(item.id, variant, self._day, item.prices)
        except VertragsgenError as error:
            if waiver.fuer_altvertraege and all(
                f.rule == "verzicht-einheit" for f in error.findings
            ):
                return item
            raise
        is_lower = any(price.waived_from for price in prices)
        return replace(item, prices=prices, waiver=waiver, waived_from=item if is_lower else None)

    def _describe_waiver(self, item: QuoteItem, waiver: Waiver) -> str:
        if waiver.nachlass:
            charged = f"{format_percent(waiver.nachlass)} weniger, als sein Vertrag ergibt"
        elif waiver.preise_vom:
            charged = f"höchstens den Preis, der für ihn am {format_date(waiver.preise_vom)} galt"
        else:
            assert waiver.price is not None and waiver.einheit
            rate = vat_rate(self._day, item.position.ust)
            places = max(count_places(waiver.price), waiver.einheit.places)
            ceiling = Tax(rate, waiver.brutto_bei if rate else None).sides(waiver.price, places)
            charged = f"höchstens {self._style.unit_value(ceiling, waiver.einheit).text}"
        return f"In der Zeit {format_span(waiver.von, waiver.bis)} zahlt jeder Kunde {charged}."

    def _describe_charge(self, item: QuoteItem) -> str:
        position = item.position
        if position.rueckzahlbar:
            return "rückzahlbar, kein Entgelt"
        if position.prozent_von:
            how = f"in Prozent von {name_sources(self._tariff, position)}"
            how = f"einmalig, {how}" if item.kind == "einmalig" else how
        elif item.kind == "verbrauch" and position.unit.per == "m³":
            how = "nach der gemessenen Menge"
        else:
            how = _CHARGED[item.kind]
        remarks = {
            "als Nachlass abgezogen": position.nachlass,
            "nur bei Bedarf" if position.bei_bedarf else how: True,
            "je nach Saison": position.saisons,
            "mit Mindestbetrag": position.mindestbetrag,
        }
        return ", ".join(text for text, applies in remarks.items() if applies)

    def _describe_change(self, item: QuoteItem) -> str:
        if item.position.prozent_von:
            return f"folgt dem Betrag für {name_sources(self._tariff, item.position)}"
        if not item.history:
            return "ohne Preisformel"
        rule = item.history.escalation.rule
        text = f"nach Formel, {describe_schedule(rule)}"
        if has_own_calendar(item):
            return f"{text}; der erste Termin richtet sich nach dem Lieferbeginn"
        # The calendar alone, as it runs for a customer whose freeze is over.
        common = rule.model_copy(update={"preisbindung": None, "erstes_jahr": None})
        following = find_next_adjustment(common, self._day, self._day)
        return f"{text}; nächster Termin: {format_date(following)}"


def has_own_calendar(item: QuoteItem) -> bool:
    """Tell whether a price's adjustments count from each customer's start of supply."""
    return bool(item.history and not item.history.escalation.rule.ab)


def has_freeze(item: QuoteItem) -> bool:
    """Tell whether a price follows a common calendar, but stays fixed for a new customer."""
    rule = item.history.escalation.rule if item.history else None
    return bool(rule and rule.ab and (rule.preisbindung or rule.erstes_jahr))


def apply_default_prices(tariff: Tariff, defaults: OrderFields, day: date) -> Tariff:
    """Return the tariff with the prices that a project's defaults give to a supply from `day`."""
    given = {name: price for name, price in defaults.preise.items() if not is_absent(price)}
    if not given:
        return tariff
    positions = dict(tariff.positions)
    for name, position in tariff.positions.items():
        if name in given and not position.sources:
            order = defaults.model_copy(update={"preise": {name: given[name]}, "lieferbeginn": day})
            cases = tuple(_apply_price(tariff, name, order))
            update = {"faelle": cases}
            positions[name] = position.model_copy(update=update) if position.faelle else cases[0]
    return _with_positions(tariff, positions)


def _apply_price(tariff: Tariff, name: str, order: OrderFields) -> Iterator[Position]:
    """Yield each case of a position at the order's price, with its conditions kept."""

    def strip(variant: Position) -> Position:
        return variant.model_copy(update=dict.fromkeys(_CONDITIONS) | {"frei": ()})

    # A percentage applies only beside the positions that it is taken of.
    others = {other: strip(variants[0]) for other, variants in tariff.variants.items()}
    for variant in tariff.variants[name]:
        alone = _with_positions(tariff, others | {name: strip(variant)})
        agreed = resolve_positions(alone, PricingInput(order, lambda _: True))[name]
        yield agreed.model_copy(update={key: getattr(variant, key) for key in _CONDITIONS})


def _with_positions(tariff: Tariff, positions: Mapping[str, Position]) -> Tariff:
    return Tariff(tariff.file.model_copy(update={"positionen": positions}), tariff.source)
