"""Analyses a price formula, and computes its price for given values of the factors."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property, lru_cache
from typing import Literal

from msgspec import Struct

from vertragsgen.expressions.formula import (
    Constant,
    Expression,
    Product,
    Sum,
    Values,
    Variable,
    compute,
    list_names,
    list_needed_names,
    map_operands,
    walk,
)
from vertragsgen.german.errors import BadValueError
from vertragsgen.german.numbers import count_places, format_number, trim_zeros
from vertragsgen.pricing.model.formulas import Factor, PriceFormula
from vertragsgen.pricing.model.positions import NewPrice
from vertragsgen.pricing.money import pad_places, round_to, with_decimal_context
from vertragsgen.pricing.units import Unit

When = Literal["neu", "basis", "alt"]
_ENDINGS: dict[str, When] = {"": "neu", "_alt": "alt", "_0": "basis", "0": "basis"}
_NUDGE = Decimal("1e-9")
_PROBE = Decimal("0.001")
_EXACT_PLACES = 12
BASE_PLACES = 6
"""The places of a computed base value or base price that has no exact decimal form."""


class SymbolRef(Struct, frozen=True):
    """The meaning of a name: `B0` is the factor B at its base, `AP_alt` the previous price AP."""

    symbol: str
    when: When


class FormulaResult(Struct, frozen=True):
    """A formula's price before and after rounding, and its cap."""

    stages: tuple[Expression, ...]
    """The formula, and a copy with the rounded numbers after each stage of rounding."""
    unrounded: Decimal
    by_formula: Decimal
    cap: Decimal | None

    @property
    def price(self) -> Decimal:
        return self.by_formula if self.cap is None else min(self.by_formula, self.cap)


@dataclass(frozen=True, eq=False)
class Escalation:
    """A price escalation clause: a formula together with its factors."""

    symbol: str
    rule: PriceFormula
    all_factors: Mapping[str, Factor]
    """All factors of the tariff, whether the formula uses them or not."""
    since: date | None = None
    """The day from which its base values hold, if they are those of a new price."""

    def rebase(self, new: NewPrice | None) -> "Escalation":
        """Return the clause with the base values of a new price. Equal ones share one object."""
        if not new:
            return self
        # 120 equals 120,0 but is printed otherwise, so the key is the text.
        values = tuple((symbol, str(value)) for symbol, value in new.basiswerte.items())
        return _rebase(self, new.ab, values, new.basiszeitraum)

    @cached_property
    def expressions(self) -> tuple[Expression, ...]:
        formula, cap = self.rule.formel, self.rule.obergrenze
        return (formula,) if cap is None else (formula, cap)

    @cached_property
    def refs(self) -> dict[str, SymbolRef]:
        """The meaning of each name in the formula. An unknown name is left out."""
        found: dict[str, SymbolRef] = {}
        for name in (name for expression in self.expressions for name in list_names(expression)):
            for ending, when in _ENDINGS.items():
                symbol = name.removesuffix(ending)
                if name.endswith(ending) and (symbol in self.all_factors or symbol == self.symbol):
                    found.setdefault(name, SymbolRef(symbol, when))
        return found

    @property
    def knows_all_names(self) -> bool:
        return all(name in self.refs for e in self.expressions for name in list_names(e))

    @cached_property
    def factors(self) -> dict[str, Factor]:
        symbols = self._list_symbols(*self.expressions)
        return {s: self.all_factors[s] for s in symbols if s != self.symbol}

    @cached_property
    def variable_factors(self) -> tuple[str, ...]:
        """The factors that need a value at each adjustment: no constants, no zero weights."""
        live = (self.refs[n] for e in self.expressions for n in list_needed_names(e))
        symbols = (ref.symbol for ref in live if ref.when != "basis" and ref.symbol in self.factors)
        return tuple(dict.fromkeys(s for s in symbols if not self.factors[s].is_constant))

    @cached_property
    def rebased_factors(self) -> tuple[str, ...]:
        """The factors that need a new base value when a new price is set."""
        with_base = (symbol for symbol in self.variable_factors if symbol in self.bases)
        return tuple(symbol for symbol in with_base if not self.restarts_at_base(symbol))

    @cached_property
    def open_factors(self) -> tuple[str, ...]:
        """The factors that count, and whose base value is not known yet."""
        live = (self.refs[n].symbol for e in self.expressions for n in list_needed_names(e))
        return tuple(
            s for s in dict.fromkeys(live) if s in self.factors and self.factors[s].is_open
        )

    @cached_property
    def cap_factors(self) -> list[str]:
        return self._list_symbols(*self.expressions[1:])

    @cached_property
    def is_chained(self) -> bool:
        """Whether each adjustment builds on the previous one, through a name with `_alt`."""
        return any(ref.when == "alt" for ref in self.refs.values())

    @cached_property
    def uses_price(self) -> bool:
        """Whether the formula contains its own price. `EF * CO2` does not."""
        return self.symbol in self._list_symbols(self.rule.formel)

    @cached_property
    def core(self) -> Expression:
        """The formula without the terms that it adds to the base price, such as `+ EF * CO2`."""
        formula = self.rule.formel
        if self.is_chained or not self.uses_price or not isinstance(formula, Sum):
            return formula
        return Sum(
            tuple(
                (sign, term)
                for sign, term in formula.terms
                if not list_names(term) or any(self.refs[n].when != "neu" for n in list_names(term))
            )
        )

    @cached_property
    def has_additions(self) -> bool:
        return self.core != self.rule.formel

    @cached_property
    def has_multiplier(self) -> bool:
        """Whether the price is multiplied by something, which `rundung.faktor` then rounds."""
        return any(self._find_multiplied_price(part) for part in walk(self.rule.formel))

    @cached_property
    def bases(self) -> dict[str, Decimal]:
        return {s: factor.base for s, factor in self.factors.items() if factor.base is not None}

    def forms_of(self, symbol: str) -> set[When]:
        """Return the forms in which `symbol` occurs: new, at its base, or previous."""
        return {ref.when for ref in self.refs.values() if ref.symbol == symbol}

    def restarts_at_base(self, symbol: str) -> bool:
        """Tell whether a factor scales the last price without its `_alt`, as in `AP_alt * G/GV`."""
        refs = (self.refs[name] for name in list_names(self.rule.formel))
        used = {(ref.symbol, ref.when) for ref in refs}
        wanted = {(self.symbol, "alt"), (symbol, "neu")}
        return wanted <= used and used.isdisjoint({(self.symbol, "basis"), (symbol, "alt")})

    def bind_values(
        self, base_price: Decimal, new: Values | None = None, old: Values | None = None
    ) -> dict[str, Decimal]:
        """Give each name its value. A symbol that `new` or `old` lacks has its base value."""
        bases = self.bases | {self.symbol: base_price}
        by_time = {"basis": bases, "neu": {**bases, **(new or {})}, "alt": {**bases, **(old or {})}}
        return {
            name: by_time[ref.when][ref.symbol]
            for name, ref in self.refs.items()
            if ref.symbol in by_time[ref.when]
        }

    def count_places(self, unit: Unit, base_price: Decimal | None) -> int:
        if self.rule.rundung.preis is not None:
            return self.rule.rundung.preis
        return max(unit.places, count_places(base_price or Decimal(0)))

    def apply(self, values: Values, places: int, capped: bool = True) -> FormulaResult:
        """Compute the price with all stages of rounding. Refuse a negative one."""
        stages, rounding = [self.rule.formel], self.rule.rundung
        if rounding.term is not None:
            stages.append(self._round_terms(stages[-1], values, rounding.term))
        if rounding.faktor is not None:
            stages.append(self._round_multiplier(stages[-1], values, rounding.faktor))
        unrounded = compute(stages[-1], values)
        cap = None
        if capped and self.rule.obergrenze and self.can_cap(values):
            cap = round_to(compute(self.rule.obergrenze, values), places)
        result = FormulaResult(
            tuple(dict.fromkeys(stages)), unrounded, round_to(unrounded, places), cap
        )
        if result.price < 0:
            text = f"Die Formel {self.symbol} ergibt einen negativen Preis."
            raise BadValueError(text, "Prüfen Sie Formel und Indexwerte.", "formel-ergebnis")
        return result

    def can_cap(self, values: Values) -> bool:
        """Tell whether the cap has all values. A factor that only it uses may lack a base value."""
        return all(name in values for name in list_needed_names(self.expressions[-1]))

    def compute_base_price(self, unit: Unit) -> Decimal:
        """Compute the price at base values, for a formula that does not contain its own price."""
        values = self.bind_values(Decimal(0))
        return self.apply(values, self.count_places(unit, None), capped=False).price

    @with_decimal_context
    def compute_core(self, base_price: Decimal) -> Decimal:
        """Apply the formula to a base price at base values, without added terms or rounding."""
        return trim_zeros(round_to(compute(self.core, self.bind_values(base_price)), _EXACT_PLACES))

    @with_decimal_context
    def derive_base_price(self, price: Decimal) -> Decimal:
        """Find the base price for which the formula gives `price` at base values, or refuse it.

        That is the price itself, less any terms that the formula adds.
        """
        base, formula = price, self.rule.formel
        if self.has_additions and isinstance(formula, Sum) and isinstance(self.core, Sum):
            values = self.bind_values(price)
            added: Expression = Sum(tuple(t for t in formula.terms if t not in self.core.terms))
            if self.rule.rundung.term is not None:
                added = self._round_terms(added, values, self.rule.rundung.term)
            addition = round_to(compute(added, values), BASE_PLACES)
            base = pad_places(price - addition, count_places(price))
            if base < 0:
                raise BadValueError(
                    f"Der Preis {format_number(price)} ist kleiner als der Aufschlag der Formel "
                    f"{self.symbol} von {format_number(trim_zeros(addition))}.",
                    "Geben Sie den ganzen Preis an, mit diesem Aufschlag.",
                    "formel-basispreis",
                )
        if (result := self.compute_core(base)) != base:
            raise BadValueError(
                f"Mit den neuen Basiswerten ergibt die Formel {self.symbol} "
                f"{format_number(result)} statt des Preises {format_number(base)}.",
                "Ein neuer Preis braucht eine Formel, die ohne feste Beträge nur mit "
                f"{self.symbol}0 und den Basiswerten rechnet.",
                "formel-basispreis",
            )
        return base

    @with_decimal_context
    def starts_from(self, symbol: str) -> bool:
        """Tell whether the price at base values depends on this factor's base value."""
        values = self.bind_values(Decimal(100))
        doubled = {n: v * 2 if self.refs[n].symbol == symbol else v for n, v in values.items()}
        try:
            change = compute(self.rule.formel, doubled) - compute(self.rule.formel, values)
        except BadValueError:  # The check of the base price reports it.
            return False
        return bool(round_to(change, _EXACT_PLACES))

    @with_decimal_context
    def reacts_to(self, symbol: str) -> bool:
        """Tell whether a small change of this factor changes the price."""
        return bool(self._compute_effect(self.rule.formel, symbol, _NUDGE))

    @cached_property
    @with_decimal_context
    def weights(self) -> dict[str, Decimal]:
        """Each factor's overall weight in percent; empty unless weights describe the formula."""
        if not self.uses_price or not self._is_weighted_sum():
            return {}
        found = [self._compute_weights(Decimal(price)) for price in (100, 1000)]
        return found[0] if found[0] == found[1] else {}

    def _is_weighted_sum(self) -> bool:
        """Tell whether the effects of the factors add up, and no factor has the base value 0."""
        price, symbols = Decimal(100), self._list_symbols(self.core)
        bases = {
            s: base for s, base in self.bases.items() if s in symbols and s in self.variable_factors
        }
        moved = {symbol: base * (1 + _PROBE) for symbol, base in bases.items()}
        at_base = compute(self.core, self.bind_values(price))
        together = compute(self.core, self.bind_values(price, moved)) - at_base
        apart = sum(self._compute_effect(self.core, s, base * _PROBE) for s, base in bases.items())
        return all(bases.values()) and not round_to(together - apart, _EXACT_PLACES)

    def _compute_weights(self, price: Decimal) -> dict[str, Decimal]:
        at_base = compute(self.core, self.bind_values(price))
        symbols = self._list_symbols(self.core)
        return {
            symbol: trim_zeros(round_to(change / at_base / _NUDGE * 100))
            for symbol, base in self.bases.items()
            if at_base and symbol in symbols and not self.factors[symbol].is_constant
            for change in [self._compute_effect(self.core, symbol, base * _NUDGE, price)]
        }

    def _compute_effect(
        self, expression: Expression, symbol: str, step: Decimal, price: Decimal = Decimal(100)
    ) -> Decimal:
        nudged = self.bind_values(price, {symbol: self.bases.get(symbol, 0) + step})
        return compute(expression, nudged) - compute(expression, self.bind_values(price))

    def _list_symbols(self, *expressions: Expression) -> list[str]:
        found = (name for expression in expressions for name in list_names(expression))
        return [self.refs[name].symbol for name in found if name in self.refs]

    def _find_multiplied_price(self, expression: Expression) -> Variable | None:
        factors = expression.factors if isinstance(expression, Product) else ()
        named = (part for sign, part in factors if sign == "*" and isinstance(part, Variable))
        return next((n for n in named if self.refs[n.name].symbol == self.symbol), None)

    def _round_terms(self, expression: Expression, values: Values, places: int) -> Expression:
        """Round each weighted summand that contains a factor but not the price."""

        def term(part: Expression) -> Expression:
            inner = self._round_terms(part, values, places)
            symbols = self._list_symbols(part)
            if isinstance(part, Variable) or not symbols or self.symbol in symbols:
                return inner
            return Constant(round_to(compute(inner, values), places))

        if isinstance(expression, Sum):
            return map_operands(expression, term)
        return map_operands(expression, lambda part: self._round_terms(part, values, places))

    def _round_multiplier(self, expression: Expression, values: Values, places: int) -> Expression:
        if price := self._find_multiplied_price(expression):
            bracket = compute(expression, {**values, price.name: Decimal(1)})
            return Product((("*", price), ("*", Constant(round_to(bracket, places)))))
        return map_operands(expression, lambda part: self._round_multiplier(part, values, places))


@lru_cache(maxsize=256)
def _rebase(
    escalation: Escalation, since: date, values: tuple[tuple[str, str], ...], period: str | None
) -> Escalation:
    factors = dict(escalation.all_factors)
    for symbol, text in values:
        factor, value = factors[symbol], Decimal(text)
        origin = period or (factor.basiszeitraum if value == factor.base else None)
        factors[symbol] = factor.model_copy(update={"basiswert": value, "basiszeitraum": origin})
    return Escalation(escalation.symbol, escalation.rule, factors, since)
