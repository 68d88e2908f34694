"""A tariff and one customer's prices, as the values and building blocks that clauses ask for."""

from collections.abc import Iterator, Mapping
from datetime import date

from vertragsgen.assembly.prices.cost_tables import one_off_costs, yearly_costs
from vertragsgen.assembly.prices.formulas import bare_formula, explained_formula, heading
from vertragsgen.assembly.prices.index_table import index_table
from vertragsgen.assembly.prices.position_values import customer_value, offered_value
from vertragsgen.assembly.prices.price_table import Listing, price_table
from vertragsgen.assembly.prices.style import Blocks, Reader, paragraph
from vertragsgen.assembly.prices.worked import worked_example
from vertragsgen.assembly.values.value import Value
from vertragsgen.document.blocks import Block
from vertragsgen.findings import Finding, VertragsgenError, suggest
from vertragsgen.german.errors import quoted
from vertragsgen.pricing.grouping import group_by
from vertragsgen.pricing.indices import IndexStore
from vertragsgen.pricing.items import Item
from vertragsgen.pricing.money import with_decimal_context
from vertragsgen.pricing.offers import offers
from vertragsgen.pricing.quote import Quote
from vertragsgen.pricing.tariff import Tariff
from vertragsgen.pricing.units import CENT_PER_KWH

BLOCKS: Mapping[str, frozenset[str]] = {
    "preistabelle": frozenset({"nur"}),
    "jahreskosten": frozenset(),
    "einmalkosten": frozenset(),
    "preisformeln": frozenset({"position", "kurz"}),
    "rechenbeispiele": frozenset({"position"}),
    "indextabelle": frozenset({"reihe"}),
}
_CHOICES = {"nur": ("laufend", "einmalig"), "kurz": ("ja", "nein")}
_NO_FORMULA = (paragraph("Für diese Preise gilt keine Preisformel."),)


class PriceView:
    """Without a quote it is the blank form, with the tariff's prices as of `day`."""

    def __init__(
        self, tariff: Tariff, quote: Quote | None, consumer: bool, day: date, indices: IndexStore
    ) -> None:
        self._tariff, self._quote, self._indices = tariff, quote, indices
        self._reader = Reader(consumer)
        self._day = quote.day if quote else day
        self._known_until = (quote and quote.signed) or day
        self._offers: dict[str, tuple[Item, ...]] = {}
        self._values: dict[str, Value | None] = {}
        self._blocks: dict[tuple[object, ...], Blocks] = {}

    def applies(self, position_id: str) -> bool:
        return position_id in (self._quote.items if self._quote else self._tariff.positions)

    def value(self, name: str) -> Value | None:
        if name not in self._values:
            self._values[name] = self._value(name)
        return self._values[name]

    def block(self, name: str, arguments: Mapping[str, str]) -> Blocks:
        key = (name, *sorted(arguments.items()))
        if key not in self._blocks:
            self._blocks[key] = self._block(name, arguments)
        return self._blocks[key]

    @with_decimal_context
    def _value(self, name: str) -> Value | None:
        quote, reader = self._quote, self._reader
        root, _, position = name.partition(".")
        if root == "preise" and position in self._tariff.positions:
            if quote and position in quote.items:
                return customer_value(quote.items[position], quote, reader)
            return offered_value(self._offered(position), reader, is_form=not quote)
        if quote and name == "jahreskosten":
            fixed, per_kwh = quote.total("fest"), reader.unit_value(quote.per_kwh, CENT_PER_KWH)
            return reader.value(quote.yearly, fest=reader.value(fixed), je_kwh=per_kwh)
        if quote and name == "abschlag":
            return reader.value(quote.abschlag)
        if quote and name == "einmalkosten" and quote.counted("einmalig"):
            return reader.value(quote.total("einmalig"))
        return None

    @with_decimal_context
    def _block(self, name: str, arguments: Mapping[str, str]) -> Blocks:
        self._check(arguments)
        tariff, quote, reader = self._tariff, self._quote, self._reader
        match name:
            case "jahreskosten":
                return yearly_costs(tariff, quote, reader)
            case "einmalkosten":
                return one_off_costs(tariff, quote, reader)
            case "indextabelle":
                return index_table(tariff, arguments.get("reihe"), self._known_until, self._indices)
            case "preistabelle":
                return price_table(tariff, self._listing(arguments.get("nur")), reader, self._day)
        return tuple(self._formulas(name == "rechenbeispiele", arguments)) or _NO_FORMULA

    def _check(self, arguments: Mapping[str, str]) -> None:
        for key, known in (*_CHOICES.items(), ("position", tuple(self._tariff.positions))):
            if key in arguments and arguments[key] not in known:
                text = f"{quoted(arguments[key])} steht bei „{key}“ nicht zur Wahl."
                mend = suggest(arguments[key], known)
                raise VertragsgenError(Finding("wert-unbekannt", text, mend))

    def _offered(self, position: str) -> tuple[Item, ...]:
        if position not in self._offers:
            self._offers[position] = offers(self._tariff, position, self._day, self._indices)
        return self._offers[position]

    def _items(self, position: str) -> tuple[Item, ...]:
        if self._quote and position in self._quote.items:
            return (self._quote.items[position],)
        return self._offered(position)

    def _listing(self, only: str | None = None) -> Listing:
        return {
            name: self._items(name)
            for name in self._tariff.positions
            if self.applies(name)
            and (not only or (self._tariff.kind(name) == "einmalig") == (only == "einmalig"))
        }

    def _formulas(self, as_examples: bool, arguments: Mapping[str, str]) -> Iterator[Block]:
        one = arguments.get("position")
        items = (
            self._items(one) if one else [i for cases in self._listing().values() for i in cases]
        )
        start = self._quote.start if self._quote else None
        by_formula = group_by((item.course.escalation, item) for item in items if item.course)
        for escalation, users in by_formula.items():
            if not one:
                yield heading(users)
            if as_examples:
                yield from worked_example(escalation, users, self._reader)
            elif arguments.get("kurz") == "ja":
                yield from bare_formula(escalation)
            else:
                yield from explained_formula(escalation, users, start, dated=not one)
