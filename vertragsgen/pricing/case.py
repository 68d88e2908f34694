"""One customer's case, and the positions of a tariff as they are agreed with that customer."""

from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from functools import lru_cache
from typing import Any, TypeVar

from msgspec import Struct

from vertragsgen.expressions.conditions import Atom, atoms, holds
from vertragsgen.findings import Finding, raise_on_errors, suggest
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.german.numbers import format_number
from vertragsgen.german.text import enumerate_words
from vertragsgen.inputs.fields import number_reader
from vertragsgen.inputs.order import OrderFields
from vertragsgen.inputs.source import is_absent
from vertragsgen.inputs.validation import bad_value, missing_field, unknown_field
from vertragsgen.pricing.model.file import written
from vertragsgen.pricing.model.positions import NO_PRICE, Conditional, Position
from vertragsgen.pricing.tariff import Tariff
from vertragsgen.pricing.units import Unit

_AnyConditional = TypeVar("_AnyConditional", bound=Conditional)
_SETTLED = {"wenn": None, "unterschrift_bis": None}


class Case(Struct, frozen=True):
    order: OrderFields
    is_true: Callable[[Atom], bool]
    blanks: Mapping[str, object] = {}
    """By name. One that serves as a quantity is a Decimal, or the text of one."""


class Agreement:
    """Settles every condition and takes in the order's own prices. Faults go to `findings`."""

    def __init__(self, tariff: Tariff, case: Case) -> None:
        self._tariff, self._case = tariff, case
        self._given = {k: v for k, v in case.order.preise.items() if not is_absent(v)}
        self.findings: list[Finding] = []
        priced = {n: self._agreed(n, p) for n, p in tariff.positions.items() if not p.sources}
        self.positions = {name: position for name, position in priced.items() if position}
        self.positions = {
            name: agreed
            for name, position in tariff.positions.items()
            if (agreed := self.positions.get(name) or self._restating(position))
        }
        self._check_unused_prices()

    def _agreed(self, name: str, position: Position) -> Position | None:
        if not self._first([position]):
            return None
        variant = self._first(self._tariff.variants[name])
        if not variant:
            self.findings.append(_no_case(position))
            return None
        free = self._first(variant.frei)
        update: dict[str, Any] = {
            **_SETTLED,
            "gilt_fuer": variant.gilt_fuer if position.faelle or position.wenn is None else None,
            "frei": (free.model_copy(update=_SETTLED | {"gilt_fuer": None}),) if free else (),
        }
        if name in self._given:
            try:
                update |= NO_PRICE | {"nach": None} | self._own_price(self._given[name], variant)
            except BadValueError as error:
                self.findings.append(bad_value(error, f"preise.{name}"))
                return None
        return variant.model_copy(update=update)

    def _first(self, candidates: Iterable[_AnyConditional]) -> _AnyConditional | None:
        signed = self._case.order.datum
        for candidate in candidates:
            if candidate.wenn is not None and not holds(candidate.wenn, self._case.is_true):
                continue
            if candidate.unterschrift_bis and not signed:
                self.findings.append(missing_field("datum", "Datum des Vertrags"))
            elif candidate.unterschrift_bis and signed and signed > candidate.unterschrift_bis:
                continue
            return candidate
        return None

    def _own_price(self, given: object, variant: Position) -> dict[str, Decimal]:
        """A bare number is on the side on which the tariff defines the position."""
        escalation = self._tariff.escalations.get(variant.formel or "")
        if escalation and not escalation.uses_price:
            text = f"{quoted(variant.name)} ergibt sich allein aus einer Formel."
            raise BadValueError(text, "Entfernen Sie den Preis aus dem Auftrag.")
        is_gross = any(priced.brutto is not None for priced in (variant, *variant.bands))
        side = "brutto" if is_gross else "netto"
        if isinstance(given, Mapping):
            sides = {key: value for key, value in given.items() if not is_absent(value)}
            if list(sides) not in (["netto"], ["brutto"]):
                mend = "Geben Sie eine Zahl an, oder darunter entweder „netto“ oder „brutto“."
                raise BadValueError("Der Preis ist nicht eindeutig.", mend)
            [(side, given)] = sides.items()
        if side == "brutto" and self._tariff.file.brutto_bei is None:
            mend = "Geben Sie den Preis netto an, oder setzen Sie im Tarif „brutto_bei“."
            raise BadValueError("Der Tarif nennt keinen Steuersatz für Bruttopreise.", mend)
        price = _read_price(given, variant.unit)
        if escalation and (result := escalation.at_base_values(price)) != price:
            raise BadValueError(
                f"Mit den Basiswerten ergibt die Formel {escalation.symbol} "
                f"{format_number(result)} statt des Preises {format_number(price)}.",
                "Ersetzen Sie im Tarif die festen Beträge der Formel durch Anteile von "
                f"{escalation.symbol}0, oder entfernen Sie den Preis aus dem Auftrag.",
                "formel-basispreis",
            )
        return {side: price}

    def _restating(self, position: Position) -> Position | None:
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
                mend = f"Geben Sie {enumerate_words(f'preise.{s}' for s in sources)} an."
                self.findings.append(Finding("wert-ungueltig", text, mend, field=place))
            elif name not in self.positions and all(f.field != place for f in self.findings):
                text = f"{quoted(positions[name].name)} fällt bei diesem Vertrag nicht an."
                mend = "Der Preis bleibt unbeachtet."
                self.findings.append(Finding("preis-ungenutzt", text, mend, "hinweis", place))


def _read_price(given: object, unit: Unit) -> Decimal:
    """`600 €` reads as the whole amount, so it is refused where it would be multiplied."""
    currencies = (unit.money, *(("EUR", "Euro") * (unit.money == "€")))
    price = number_reader(unit.text, str(unit), *currencies, least=0)(given)
    is_multiplied = bool(price) and (unit.per not in (None, "kWh") or unit.times_a_year > 1)
    if is_multiplied and str(given).strip().lower().endswith(tuple(map(str.lower, currencies))):
        raise BadValueError(
            f"{quoted(given)} kann ein Gesamtbetrag sein; dieser Preis gilt aber in {unit.text}.",
            f"Geben Sie den Preis in dieser Einheit an: als bloße Zahl oder mit „{unit}“, "
            "in einer Liste auch in der Überschrift.",
        )
    return price


def _no_case(position: Position) -> Finding:
    conditions = (terms.wenn for terms in position.faelle if terms.wenn is not None)
    asked = next((atom.name for condition in conditions for atom in atoms(condition)), None)
    return Finding(
        "tarif-ohne-preis",
        f"Für diesen Fall nennt der Tarif keinen Preis der Position {quoted(position.name)}.",
        "Ändern Sie den Auftrag, oder ergänzen Sie den Fall im Tarif.",
        field=f"optionen.{asked}" if asked else "datum",
    )


def agreed_positions(tariff: Tariff, case: Case) -> dict[str, Position]:
    """Return the positions that apply to a customer. Raise if the order has errors."""
    agreement = Agreement(tariff, case)
    raise_on_errors(agreement.findings)
    return agreement.positions


def freeze(tariff: Tariff, case: Case) -> dict[str, Any]:
    """The tariff as agreed with this customer, for a record. `read_tariff` reads it back.

    Its formulas and factors are shared with other customers' records: do not change them.
    """
    positions = agreed_positions(tariff, case)
    used = {position.formel for position in positions.values()}
    agreed = {"positionen": positions, "formeln": {}, "faktoren": {}}
    frozen: dict[str, Any] = written(tariff.file.model_copy(update=agreed))
    return frozen | _written_formulas(tariff, tuple(s for s in tariff.escalations if s in used))


@lru_cache(maxsize=64)
def _written_formulas(tariff: Tariff, symbols: tuple[str, ...]) -> dict[str, Any]:
    escalations = [tariff.escalations[symbol] for symbol in symbols]
    parts = {
        "formeln": {escalation.symbol: escalation.rule for escalation in escalations},
        "faktoren": {s: f for escalation in escalations for s, f in escalation.factors.items()},
    }
    return {key: written(part) for key, part in parts.items() if part}
