"""Provides the price values and building blocks that clauses ask for."""

from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal

from msgspec.structs import replace

from vertragsgen.assembly.prices.calculations import render_example
from vertragsgen.assembly.prices.cost_tables import (
    render_one_off_costs,
    render_refundable,
    render_yearly_costs,
)
from vertragsgen.assembly.prices.formulas import (
    render_explained_formula,
    render_formula,
    render_heading,
)
from vertragsgen.assembly.prices.index_table import render_index_table
from vertragsgen.assembly.prices.paths import list_price_paths
from vertragsgen.assembly.prices.position_values import (
    build_common_value,
    build_customer_value,
    build_deduction,
)
from vertragsgen.assembly.prices.price_rules import (
    ItemsById,
    build_rules_value,
    compute_minimum,
    has_rule,
)
from vertragsgen.assembly.prices.price_table import render_price_table
from vertragsgen.assembly.prices.style import Blocks, PriceStyle, paragraph
from vertragsgen.assembly.values.value import Value, number_value, text_value
from vertragsgen.document.blocks import Block
from vertragsgen.findings import Finding, VertragsgenError, suggest
from vertragsgen.german.errors import quoted
from vertragsgen.pricing.blank_form import build_form_items
from vertragsgen.pricing.explanation.wording import describe_abschlaege
from vertragsgen.pricing.grouping import group_by
from vertragsgen.pricing.indices import IndexStore
from vertragsgen.pricing.items import QuoteItem
from vertragsgen.pricing.money import MONTHS, with_decimal_context
from vertragsgen.pricing.quote import Quote
from vertragsgen.pricing.tariff import Tariff
from vertragsgen.pricing.units import CENT_PER_KWH

BLOCKS: Mapping[str, frozenset[str]] = {
    "preistabelle": frozenset({"nur"}),
    "jahreskosten": frozenset(),
    "einmalkosten": frozenset(),
    "rueckzahlbar": frozenset(),
    "preisformeln": frozenset({"position", "kurz"}),
    "rechenbeispiele": frozenset({"position"}),
    "indextabelle": frozenset({"reihe"}),
}
_CHOICES = {"nur": ("laufend", "einmalig"), "kurz": ("ja", "nein")}
_NO_FORMULA = (paragraph("Für diese Preise gilt keine Preisformel."),)


class PriceView:
    """One customer's prices or, without a quote, the tariff's as of `day` for a blank form."""

    def __init__(
        self, tariff: Tariff, quote: Quote | None, consumer: bool, day: date, indices: IndexStore
    ) -> None:
        self._tariff, self._quote, self._indices = tariff, quote, indices
        self._style = PriceStyle(consumer)
        self._day = quote.day if quote else day
        self._known_until = (quote and quote.signed) or day
        self._form_items: dict[str, tuple[QuoteItem, ...]] = {}
        self._values: dict[str, Value | None] = {}
        self._blocks: dict[tuple[object, ...], Blocks] = {}

    def applies(self, position_id: str) -> bool:
        return position_id in (self._quote.items if self._quote else self._tariff.positions)

    def value(self, name: str) -> Value | None:
        if name not in self._values:
            self._values[name] = self._build_value(name)
        return self._values[name]

    def block(self, name: str, arguments: Mapping[str, str]) -> Blocks:
        key = (name, *sorted(arguments.items()))
        if key not in self._blocks:
            self._blocks[key] = self._build_block(name, arguments)
        return self._blocks[key]

    @with_decimal_context
    def _build_value(self, name: str) -> Value | None:
        quote, style = self._quote, self._style
        root, _, position = name.partition(".")
        if root == "preise" and position in self._tariff.positions:
            if quote and position in quote.items:
                return build_customer_value(quote.items[position], quote, style)
            return self._build_form_value(position)
        if root == "basiswerte" and name in list_price_paths(self._tariff):
            factor = (quote.tariff if quote else self._tariff).file.faktoren[position]
            return None if factor.base is None else number_value(factor.base, factor.einheit or "")
        if quote and name == "jahreskosten":
            fixed, per_kwh = quote.total("fest"), style.unit_value(quote.per_kwh, CENT_PER_KWH)
            return style.value(quote.yearly, fest=style.value(fixed), je_kwh=per_kwh)
        if name == "abschlag":
            parts = _describe_abschlaege(self._tariff.file.abschlaege)
            return style.value(quote.abschlag, **parts) if quote else Value("", parts=parts)
        if quote and name == "einmalkosten" and (items := quote.counted_items("einmalig")):
            return style.value(quote.total("einmalig"), **build_deduction(items, style))
        if quote and name == "rueckzahlbar" and quote.refundable_items:
            return style.value(quote.refundable)
        if name == "preisregeln":
            names = (n for n in self._tariff.positions if has_rule(self._tariff, n))
            listing = {n: self._get_items(n) for n in names if self.applies(n)}
            return build_rules_value(self._tariff, listing, quote, style, self._day)
        return None

    def _build_form_value(self, position: str) -> Value:
        cases, style = self._get_form_items(position), self._style
        value = build_common_value(cases, style, is_form=not self._quote)
        minimums = {compute_minimum(self._tariff, item.position, self._day) for item in cases}
        if len(minimums) == 1 and (minimum := minimums.pop()):
            return replace(value, parts={**value.parts, "mindestbetrag": style.value(minimum)})
        return value

    @with_decimal_context
    def _build_block(self, name: str, arguments: Mapping[str, str]) -> Blocks:
        self._check_arguments(arguments)
        tariff, quote, style = self._tariff, self._quote, self._style
        match name:
            case "jahreskosten":
                return render_yearly_costs(tariff, quote, style)
            case "einmalkosten":
                return render_one_off_costs(tariff, quote, style)
            case "rueckzahlbar":
                return render_refundable(tariff, quote, style)
            case "indextabelle":
                return render_index_table(
                    tariff, arguments.get("reihe"), self._known_until, self._indices
                )
            case "preistabelle":
                return render_price_table(
                    tariff, self._list_items(arguments.get("nur")), style, self._day
                )
        return tuple(self._render_formulas(name == "rechenbeispiele", arguments)) or _NO_FORMULA

    def _check_arguments(self, arguments: Mapping[str, str]) -> None:
        for key, known in (*_CHOICES.items(), ("position", tuple(self._tariff.positions))):
            if key in arguments and arguments[key] not in known:
                text = f"{quoted(arguments[key])} steht bei „{key}“ nicht zur Wahl."
                mend = suggest(arguments[key], known)
                raise VertragsgenError(Finding("wert-unbekannt", text, mend))

    def _get_form_items(self, position: str) -> tuple[QuoteItem, ...]:
        if position not in self._form_items:
            self._form_items[position] = build_form_items(
                self._tariff, position, self._day, self._indices
            )
        return self._form_items[position]

    def _get_items(self, position: str) -> tuple[QuoteItem, ...]:
        if self._quote and position in self._quote.items:
            return (self._quote.items[position],)
        return self._get_form_items(position)

    def _list_items(self, only: str | None = None) -> ItemsById:
        return {
            name: self._get_items(name)
            for name in self._tariff.positions
            if self.applies(name)
            and (not only or (self._tariff.kind(name) == "einmalig") == (only == "einmalig"))
        }

    def _render_formulas(self, as_examples: bool, arguments: Mapping[str, str]) -> Iterator[Block]:
        one = arguments.get("position")
        listed = [self._get_items(one)] if one else self._list_items().values()
        items = (item for cases in listed for item in cases)
        start = self._quote.start if self._quote else None
        by_formula = group_by((i.history.escalation, i.contractual) for i in items if i.history)
        for escalation, users in by_formula.items():
            if not one:
                yield render_heading(users)
            if as_examples:
                yield from render_example(escalation, users, self._style)
            elif arguments.get("kurz") == "ja":
                yield from render_formula(escalation)
            else:
                yield from render_explained_formula(escalation, users, start, dated=not one)


def _describe_abschlaege(count: int) -> dict[str, Value]:
    parts = {
        "anzahl": number_value(Decimal(count)),
        "im_jahr": text_value(describe_abschlaege(count)),
    }
    return parts | ({"jeden_monat": text_value("ja")} if count == MONTHS else {})
