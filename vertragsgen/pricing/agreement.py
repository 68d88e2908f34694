"""Narrows a tariff down to the positions and prices that are agreed with one customer."""

from collections.abc import Callable, Iterable, Mapping
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import Any, TypeVar

from msgspec import Struct

from vertragsgen.expressions.conditions import Atom, holds, iter_atoms
from vertragsgen.findings import Finding, raise_on_errors, suggest
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.german.numbers import format_number
from vertragsgen.german.text import join_words
from vertragsgen.inputs.order import OrderFields
from vertragsgen.inputs.source import is_absent
from vertragsgen.inputs.validation import bad_value, missing_field, unknown_field
from vertragsgen.pricing.base_values import bind_base_values
from vertragsgen.pricing.escalation import Escalation
from vertragsgen.pricing.indices import IndexStore
from vertragsgen.pricing.model.file import serialize
from vertragsgen.pricing.model.positions import Conditional, Position
from vertragsgen.pricing.model.waivers import Waiver
from vertragsgen.pricing.own_prices import read_own_price, warn_of_bare_price
from vertragsgen.pricing.tariff import Tariff

_AnyConditional = TypeVar("_AnyConditional", bound=Conditional)
_NO_CONDITION = {"wenn": None, "unterschrift_bis": None}


class PricingInput(Struct, frozen=True):
    """All that prices depend on for one customer: the order, its options and its blanks."""

    order: OrderFields
    is_true: Callable[[Atom], bool]
    blanks: Mapping[str, object] = {}
    """The blanks by name. One that serves as a quantity is a Decimal, or the text of one."""
    waivers: tuple[Waiver, ...] = ()
    """All of the project's waivers. They count only when prices are asked for on a given day."""
    signed_quantities: Mapping[str, object] = {}
    """The quantities at signing by field, if they have changed since. One-off prices keep them."""
    is_precontract: bool = False
    """Whether Lieferbeginn is only planned, so that no base value is taken from it yet."""

    def bind(
        self, tariff: Tariff, indices: IndexStore | None, on: date | None = None
    ) -> tuple[Tariff, tuple[Finding, ...]]:
        """Give a tariff this contract's own base values, as far as they are known."""
        return bind_base_values(tariff, self.order, indices, on, self.is_precontract)


class Agreement:
    """The positions with conditions resolved and the order's prices applied, and any `findings`."""

    def __init__(self, tariff: Tariff, inputs: PricingInput) -> None:
        self._tariff, self._inputs = tariff, inputs
        self._given = {k: v for k, v in inputs.order.preise.items() if not is_absent(v)}
        self.findings: list[Finding] = []
        self.own_prices: dict[str, Any] = {}
        """The order's own prices as they were read."""
        priced = {n: self._resolve(n, p) for n, p in tariff.positions.items() if not p.sources}
        self.positions = {name: position for name, position in priced.items() if position}
        for name in [name for name, position in self.positions.items() if position.prozent_von]:
            self._narrow_percentage(name)
        self.positions = {
            name: agreed
            for name, position in tariff.positions.items()
            if (agreed := self.positions.get(name) or self._resolve_derived(position))
        }
        self._check_unused_prices()

    def _narrow_percentage(self, name: str) -> None:
        """Keep of a percentage's positions those that apply. Without any it does not apply."""
        position = self.positions[name]
        if present := tuple(source for source in position.prozent_von if source in self.positions):
            self.positions[name] = position.model_copy(update={"prozent_von": present})
        else:
            del self.positions[name]

    def _resolve(self, name: str, position: Position) -> Position | None:
        if not self._find_first_match([position]):
            return None
        variant = self._find_first_match(self._tariff.variants[name])
        if not variant:
            self.findings.append(_make_no_case_finding(position))
            return None
        free = self._find_first_match(variant.frei)
        update: dict[str, Any] = {
            **_NO_CONDITION,
            "gilt_fuer": variant.gilt_fuer if position.faelle or position.wenn is None else None,
            "frei": (free.model_copy(update=_NO_CONDITION | {"gilt_fuer": None}),) if free else (),
        }
        if name in self._given:
            try:
                update |= self._replace_price(name, variant)
            except BadValueError as error:
                self.findings.append(bad_value(error, f"preise.{name}"))
                return None
        return variant.model_copy(update=update)

    def _find_first_match(self, candidates: Iterable[_AnyConditional]) -> _AnyConditional | None:
        signed = self._inputs.order.datum
        for candidate in candidates:
            if candidate.wenn is not None and not holds(candidate.wenn, self._inputs.is_true):
                continue
            if candidate.unterschrift_bis and not signed:
                self.findings.append(missing_field("datum", "Datum des Vertrags"))
            elif candidate.unterschrift_bis and signed and signed > candidate.unterschrift_bis:
                continue
            return candidate
        return None

    def _replace_price(self, name: str, variant: Position) -> dict[str, Any]:
        """Return the keys that set the order's own price, with the base values of Lieferbeginn."""
        start = self._inputs.order.lieferbeginn or date.max
        terms, new = variant.apply_new_prices(start), variant.find_new_price(start)
        price = read_own_price(self._tariff, terms, self._given[name])
        if escalation := self._tariff.find_escalation(variant, start):
            for figure in price.figures:
                _check_base_price(escalation, figure)
        self.findings += warn_of_bare_price(name, terms, price)
        self.own_prices[name], own = price.recorded, dict(price.keys)
        if not new:
            return own | {"neue_preise": ()}
        return {"neue_preise": (new.model_copy(update=own | {"zuschlaege": terms.zuschlaege}),)}

    def _resolve_derived(self, position: Position) -> Position | None:
        present = tuple(name for name in position.sources if name in self.positions)
        if not present:
            return None
        if position.mindestbetrag_von:
            return position if self.positions[present[0]].mindestmenge else None
        return position.model_copy(update={"summe_aus": present})

    def _check_unused_prices(self) -> None:
        positions = self._tariff.positions
        for name in self._given:
            place = f"preise.{name}"
            if name not in positions:
                self.findings.append(unknown_field(place, suggest(str(name), positions)))
            elif sources := positions[name].sources:
                text = f"{quoted(positions[name].name)} ergibt sich aus anderen Positionen."
                mend = f"Geben Sie {join_words(f'preise.{s}' for s in sources)} an."
                self.findings.append(Finding("wert-ungueltig", text, mend, field=place))
            elif name not in self.positions and all(f.field != place for f in self.findings):
                text = f"{quoted(positions[name].name)} fällt bei diesem Vertrag nicht an."
                mend = "Der Preis bleibt unbeachtet."
                self.findings.append(Finding("preis-ungenutzt", text, mend, "hinweis", place))


def _check_base_price(escalation: Escalation, price: Decimal) -> None:
    """Refuse an order's price that the formula would not give at its base values."""
    if escalation.since:
        escalation.derive_base_price(price)
    elif (result := escalation.compute_core(price)) != price:
        raise BadValueError(
            f"Mit den Basiswerten ergibt die Formel {escalation.symbol} "
            f"{format_number(result)} statt des Preises {format_number(price)}.",
            "Ersetzen Sie im Tarif die festen Beträge der Formel durch Anteile von "
            f"{escalation.symbol}0, oder entfernen Sie den Preis aus dem Auftrag.",
            "formel-basispreis",
        )


def _make_no_case_finding(position: Position) -> Finding:
    conditions = (terms.wenn for terms in position.faelle if terms.wenn is not None)
    asked = next((atom.name for condition in conditions for atom in iter_atoms(condition)), None)
    return Finding(
        "tarif-ohne-preis",
        f"Für diesen Fall nennt der Tarif keinen Preis der Position {quoted(position.name)}.",
        "Ändern Sie den Auftrag, oder ergänzen Sie den Fall im Tarif.",
        field=f"optionen.{asked}" if asked else "datum",
    )


def resolve_positions(tariff: Tariff, inputs: PricingInput) -> dict[str, Position]:
    """Return the positions that apply to a customer. Raise if the order has errors."""
    agreement = Agreement(tariff, inputs)
    raise_on_errors(agreement.findings)
    return agreement.positions


def serialize_agreed_tariff(tariff: Tariff, inputs: PricingInput) -> dict[str, Any]:
    """Serialize the tariff as agreed with this customer, for a record. `read_tariff` reads it.

    Do not change its formulas and factors: other customers' records share them.
    """
    tariff, _ = inputs.bind(tariff, None)
    positions = resolve_positions(tariff, inputs)
    used = {position.formel for position in positions.values()}
    agreed = {"positionen": positions, "formeln": {}, "faktoren": {}}
    data: dict[str, Any] = serialize(tariff.file.model_copy(update=agreed))
    return data | _serialize_formulas(tariff, tuple(s for s in tariff.escalations if s in used))


@lru_cache(maxsize=64)
def _serialize_formulas(tariff: Tariff, symbols: tuple[str, ...]) -> dict[str, Any]:
    escalations = [tariff.escalations[symbol] for symbol in symbols]
    parts = {
        "formeln": {escalation.symbol: escalation.rule for escalation in escalations},
        "faktoren": {s: f for escalation in escalations for s, f in escalation.factors.items()},
    }
    return {key: serialize(part) for key, part in parts.items() if part}
