"""Puts into words what a tariff does beyond price times quantity, for Preisblatt and clauses."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date

from vertragsgen.assembly.prices.style import PriceStyle
from vertragsgen.assembly.values.value import Value, text_value
from vertragsgen.german.dates import format_date
from vertragsgen.german.numbers import format_percent
from vertragsgen.german.text import join_words
from vertragsgen.pricing.corrections import get_minimum
from vertragsgen.pricing.explanation.wording import describe_seasons, format_percentage
from vertragsgen.pricing.items import QuoteItem
from vertragsgen.pricing.model.positions import Conditional, Position
from vertragsgen.pricing.money import ZERO, Amount
from vertragsgen.pricing.quote import Quote
from vertragsgen.pricing.rates import list_percentages
from vertragsgen.pricing.tariff import Tariff

ItemsById = Mapping[str, Sequence[QuoteItem]]
"""The customer's one item for each position or, on a form, one for each case."""

RULE_KINDS: Mapping[str, Callable[[Position], object]] = {
    "warmwasser": lambda p: p.unit.per == "m³" and p.is_in_total and not p.nachlass,
    "saisons": lambda p: p.saisons and p.is_in_total,
    "mindestbetraege": lambda p: p.mindestbetrag,
    "prozente": lambda p: p.prozent_von and not p.nachlass,
    "nachlaesse": lambda p: p.nachlass and p.is_in_total,
    "rueckzahlbar": lambda p: p.rueckzahlbar,
}
"""The parts of the value `preisregeln`, each with the test for the positions that it lists."""


def has_rule(tariff: Tariff, position_id: str) -> bool:
    """Tell whether some part of `preisregeln` lists a position in one of its cases."""
    return any(applies(v) for v in tariff.variants[position_id] for applies in RULE_KINDS.values())


def describe_condition(conditional: Conditional) -> str:
    last_day = conditional.unterschrift_bis
    signing = f"bei Unterschrift bis zum {format_date(last_day)}" if last_day else None
    return ", ".join(filter(None, (conditional.gilt_fuer, signing)))


def name_sources(tariff: Tariff, position: Position) -> str:
    """Name the positions that a percentage is taken of, or that a sum adds up."""
    names = position.prozent_von or position.summe_aus
    return join_words(tariff.positions[name].name for name in names)


def compute_minimum(tariff: Tariff, position: Position, day: date) -> Amount | None:
    found = get_minimum(tariff, position, day)
    return found[1].sides(found[0]) if found else None


def describe_rules(tariff: Tariff, item: QuoteItem, style: PriceStyle, day: date) -> Iterator[str]:
    """Yield the Preisblatt's sentences on seasons, minimum, percentage, deduction and refund."""
    position, is_once = item.position, item.kind == "einmalig"
    if any(rate.saisons for rate in position.rates):
        yield "Jeder Preis gilt für die Menge, die in seiner Saison verbraucht wird."
    for rate in position.rates if item.is_form else ():
        if split := describe_seasons(rate, {}):
            yield f"Die Vorausberechnung teilt den Jahresverbrauch so auf: {split}."
    if minimum := compute_minimum(tariff, position, day):
        yield f"Berechnet werden mindestens {style.value(minimum).text}{_get_period(item)}."
        if position.formel:
            yield "Die Preisformel ändert diesen Mindestbetrag nicht."
    if position.prozent_von:
        yield f"Die Prozente gelten vom jeweiligen Betrag für {name_sources(tariff, position)}."
        for new in (new for new in position.neue_preise if new.ab > day):
            later = list_percentages(position.apply_new_prices(new.ab))
            figures = (format_percentage(p) + f" ({p.label})" * bool(p.label) for p in later)
            yield f"Ab dem {format_date(new.ab)} sind es {join_words(figures)}."
    if position.nachlass and position.is_in_total:
        costs = "den einmaligen Kosten" if is_once else "den Jahreskosten"
        yield f"Der Nachlass wird von {costs} abgezogen, höchstens bis auf null."
    if position.rueckzahlbar:
        yield "Die Zahlung ist rückzahlbar. Sie ist kein Entgelt und zählt nicht zu den Kosten."
    if item.summed_prices:
        parts = name_sources(tariff, position)
        yield f"Das ist die Summe aus {parts}; sie fällt nicht zusätzlich an."


def build_rules_value(
    tariff: Tariff, listing: ItemsById, quote: Quote | None, style: PriceStyle, day: date
) -> Value:
    """Build `preisregeln`. Each part lists its positions; a form names them without amounts."""
    parts = {}
    for kind, applies in RULE_KINDS.items():
        phrases = [
            _describe_item(kind, tariff, cases[0], style, day)
            if quote
            else _name_on_form(tariff.positions[name])
            for name, cases in listing.items()
            if any(applies(item.position) for item in cases)
        ]
        if phrases:
            parts[kind] = text_value("; ".join(phrases))
    return Value("", parts=parts)


def _name_on_form(position: Position) -> str:
    condition = describe_condition(position)
    return f"{position.name} ({condition})" if condition else position.name


def _get_period(item: QuoteItem) -> str:
    return "" if item.kind == "einmalig" else " im Jahr"


def _describe_item(kind: str, tariff: Tariff, item: QuoteItem, style: PriceStyle, day: date) -> str:
    position, period = item.position, _get_period(item)
    until = f", bis zum {format_date(item.last_day)}" if item.last_day else ""
    joint = " von " if position.nachlass else " "
    if kind == "saisons":
        return position.price_name
    if kind == "mindestbetraege" and (minimum := compute_minimum(tariff, position, day)):
        return f"{position.name} mindestens {style.value(minimum).text}{period}"
    if item.percentage:
        percent = abs(item.percentage.value or ZERO)
        figure = (
            format_percent(percent) if position.nachlass else format_percentage(item.percentage)
        )
        basis = f"{position.name}{joint}{figure} auf {name_sources(tariff, position)}"
        amount = item.amount.negate() if position.nachlass else item.amount
        return f"{basis}{until}" if period else f"{basis}, das sind {style.value(amount).text}"
    if item.kind == "verbrauch":
        prices = []
        for line in item.lines:
            amount, label = line.price.sides(line.value), line.price.label
            text = style.unit_value(
                amount.negate() if position.nachlass else amount, line.price.unit
            )
            prices.append(f"{label} {text.text}".strip())
        return f"{position.price_name}{joint}{', '.join(prices)}{until}"
    amount = item.amount.negate() if position.nachlass else item.amount
    return f"{position.name}{joint}{style.value(amount).text}{period or ' einmalig'}{until}"
