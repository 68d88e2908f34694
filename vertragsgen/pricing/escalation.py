"""A price formula with its factors: what its symbols mean, and the price for given values."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Literal

from msgspec import Struct

from vertragsgen.expressions.formula import (
    Expression,
    Name,
    Number,
    Product,
    Sum,
    compute,
    live_names,
    mapped,
    names,
    parts,
)
from vertragsgen.german.errors import BadValueError
from vertragsgen.german.numbers import places_of, trimmed
from vertragsgen.pricing.model.formulas import Factor, PriceFormula
from vertragsgen.pricing.money import rounded, with_decimal_context
from vertragsgen.pricing.units import Unit

When = Literal["neu", "basis", "alt"]
_ENDINGS: dict[str, When] = {"": "neu", "_alt": "alt", "_0": "basis", "0": "basis"}
_NUDGE = Decimal("1e-9")
_PROBE = Decimal("0.001")
_EXACT_PLACES = 12


class Meaning(Struct, frozen=True):
    """`B0` is the factor B at its base, `AP_alt` the price AP before this adjustment."""

    symbol: str
    when: When


class Outcome(Struct, frozen=True):
    stages: tuple[Expression, ...]
    """The formula, and again after each stage of rounding with the rounded numbers in it."""
    unrounded: Decimal
    by_formula: Decimal
    cap: Decimal | None

    @property
    def price(self) -> Decimal:
        return self.by_formula if self.cap is None else min(self.by_formula, self.cap)


@dataclass(frozen=True, eq=False)
class Escalation:
    symbol: str
    rule: PriceFormula
    known: Mapping[str, Factor]
    """All factors of the tariff."""

    @cached_property
    def expressions(self) -> tuple[Expression, ...]:
        formula, cap = self.rule.formel, self.rule.obergrenze
        return (formula,) if cap is None else (formula, cap)

    @cached_property
    def meanings(self) -> dict[str, Meaning]:
        """By name as written. A name that means nothing is absent."""
        found: dict[str, Meaning] = {}
        for name in (name for expression in self.expressions for name in names(expression)):
            for ending, when in _ENDINGS.items():
                symbol = name.removesuffix(ending)
                if name.endswith(ending) and (symbol in self.known or symbol == self.symbol):
                    found.setdefault(name, Meaning(symbol, when))
        return found

    @cached_property
    def factors(self) -> dict[str, Factor]:
        return {s: self.known[s] for s in self._symbols(*self.expressions) if s != self.symbol}

    @cached_property
    def moving(self) -> tuple[str, ...]:
        """The factors that need a value at each adjustment: no constants, no zero weights."""
        live = (self.meanings[n] for e in self.expressions for n in live_names(e))
        symbols = (ref.symbol for ref in live if ref.when != "basis" and ref.symbol in self.factors)
        return tuple(dict.fromkeys(s for s in symbols if not self.factors[s].is_constant))

    @cached_property
    def cap_factors(self) -> list[str]:
        return self._symbols(*self.expressions[1:])

    @cached_property
    def is_chained(self) -> bool:
        return any(ref.when == "alt" for ref in self.meanings.values())

    @cached_property
    def uses_price(self) -> bool:
        """False where the formula alone gives the price, as in `EF * CO2`."""
        return self.symbol in self._symbols(self.rule.formel)

    @cached_property
    def core(self) -> Expression:
        """The formula less what it adds on top of the base price, such as `+ EF * CO2`."""
        formula = self.rule.formel
        if self.is_chained or not self.uses_price or not isinstance(formula, Sum):
            return formula
        return Sum(
            tuple(
                (sign, term)
                for sign, term in formula.terms
                if not names(term) or any(self.meanings[n].when != "neu" for n in names(term))
            )
        )

    @cached_property
    def has_additions(self) -> bool:
        return self.core != self.rule.formel

    @cached_property
    def has_bracket(self) -> bool:
        """Whether the price is multiplied by something: the factor that `rundung.faktor` means."""
        return any(self._price_in(part) for part in parts(self.rule.formel))

    @cached_property
    def bases(self) -> dict[str, Decimal]:
        return {s: factor.base for s, factor in self.factors.items() if factor.base is not None}

    def times(self, symbol: str) -> set[When]:
        """The forms in which `symbol` stands in the formula."""
        return {ref.when for ref in self.meanings.values() if ref.symbol == symbol}

    def starts_afresh(self, symbol: str) -> bool:
        """Whether it moves the last price without its own last value, as in `AP_alt * G/GV`."""
        refs = (self.meanings[name] for name in names(self.rule.formel))
        used = {(ref.symbol, ref.when) for ref in refs}
        wanted = {(self.symbol, "alt"), (symbol, "neu")}
        return wanted <= used and used.isdisjoint({(self.symbol, "basis"), (symbol, "alt")})

    def values(
        self,
        base_price: Decimal,
        new: Mapping[str, Decimal] | None = None,
        old: Mapping[str, Decimal] | None = None,
    ) -> dict[str, Decimal]:
        """By name as written. Whatever `new` and `old` do not give stands at its base."""
        bases = self.bases | {self.symbol: base_price}
        by_time = {"basis": bases, "neu": {**bases, **(new or {})}, "alt": {**bases, **(old or {})}}
        return {
            name: by_time[ref.when][ref.symbol]
            for name, ref in self.meanings.items()
            if ref.symbol in by_time[ref.when]
        }

    def places(self, unit: Unit, base_price: Decimal | None) -> int:
        if self.rule.rundung.preis is not None:
            return self.rule.rundung.preis
        return max(unit.places, places_of(base_price or Decimal(0)))

    def apply(self, values: Mapping[str, Decimal], places: int, capped: bool = True) -> Outcome:
        stages, rounding = [self.rule.formel], self.rule.rundung
        if rounding.term is not None:
            stages.append(self._with_rounded_terms(stages[-1], values, rounding.term))
        if rounding.faktor is not None:
            stages.append(self._with_rounded_bracket(stages[-1], values, rounding.faktor))
        unrounded = compute(stages[-1], values)
        cap = None
        if capped and self.rule.obergrenze and self.can_cap(values):
            cap = rounded(compute(self.rule.obergrenze, values), places)
        outcome = Outcome(tuple(dict.fromkeys(stages)), unrounded, rounded(unrounded, places), cap)
        if outcome.price < 0:
            text = f"Die Formel {self.symbol} ergibt einen negativen Preis."
            raise BadValueError(text, "Prüfen Sie Formel und Indexwerte.", "formel-ergebnis")
        return outcome

    def can_cap(self, values: Mapping[str, Decimal]) -> bool:
        """A factor of the cap alone needs no base value, and then has none before it is read."""
        return all(name in values for name in live_names(self.expressions[-1]))

    def base_price(self, unit: Unit) -> Decimal:
        """Of a formula that alone gives the price."""
        return self.apply(self.values(Decimal(0)), self.places(unit, None), capped=False).price

    @with_decimal_context
    def at_base_values(self, base_price: Decimal) -> Decimal:
        """What the formula makes of a base price, added terms and rounding aside."""
        return trimmed(rounded(compute(self.core, self.values(base_price)), _EXACT_PLACES))

    @with_decimal_context
    def reacts_to(self, symbol: str) -> bool:
        return bool(self._slope(self.rule.formel, symbol, _NUDGE))

    @cached_property
    @with_decimal_context
    def weights(self) -> dict[str, Decimal]:
        """In percent, with nested weights multiplied out; none unless they describe the formula."""
        if not self.uses_price or not self._is_weighted_sum():
            return {}
        found = [self._weights(Decimal(price)) for price in (100, 1000)]
        return found[0] if found[0] == found[1] else {}

    def _is_weighted_sum(self) -> bool:
        """Not so a product or quotient of factors, nor with a factor that starts at 0."""
        price, symbols = Decimal(100), self._symbols(self.core)
        bases = {s: base for s, base in self.bases.items() if s in symbols and s in self.moving}
        moved = {symbol: base * (1 + _PROBE) for symbol, base in bases.items()}
        at_base = compute(self.core, self.values(price))
        together = compute(self.core, self.values(price, moved)) - at_base
        apart = sum(self._slope(self.core, s, base * _PROBE) for s, base in bases.items())
        return all(bases.values()) and not rounded(together - apart, _EXACT_PLACES)

    def _weights(self, price: Decimal) -> dict[str, Decimal]:
        at_base = compute(self.core, self.values(price))
        symbols = self._symbols(self.core)
        return {
            symbol: trimmed(rounded(change / at_base / _NUDGE * 100))
            for symbol, base in self.bases.items()
            if at_base and symbol in symbols and not self.factors[symbol].is_constant
            for change in [self._slope(self.core, symbol, base * _NUDGE, price)]
        }

    def _slope(
        self, expression: Expression, symbol: str, step: Decimal, price: Decimal = Decimal(100)
    ) -> Decimal:
        nudged = self.values(price, {symbol: self.bases.get(symbol, 0) + step})
        return compute(expression, nudged) - compute(expression, self.values(price))

    def _symbols(self, *expressions: Expression) -> list[str]:
        written = (name for expression in expressions for name in names(expression))
        return [self.meanings[name].symbol for name in written if name in self.meanings]

    def _price_in(self, expression: Expression) -> Name | None:
        factors = expression.factors if isinstance(expression, Product) else ()
        named = (part for sign, part in factors if sign == "*" and isinstance(part, Name))
        return next((n for n in named if self.meanings[n.name].symbol == self.symbol), None)

    def _with_rounded_terms(
        self, expression: Expression, values: Mapping[str, Decimal], places: int
    ) -> Expression:
        """A term is a weighted summand that holds a factor but not the price."""

        def term(part: Expression) -> Expression:
            inner = self._with_rounded_terms(part, values, places)
            symbols = self._symbols(part)
            if isinstance(part, Name) or not symbols or self.symbol in symbols:
                return inner
            return Number(rounded(compute(inner, values), places))

        if isinstance(expression, Sum):
            return mapped(expression, term)
        return mapped(expression, lambda part: self._with_rounded_terms(part, values, places))

    def _with_rounded_bracket(
        self, expression: Expression, values: Mapping[str, Decimal], places: int
    ) -> Expression:
        if price := self._price_in(expression):
            bracket = compute(expression, {**values, price.name: Decimal(1)})
            return Product((("*", price), ("*", Number(rounded(bracket, places)))))
        return mapped(expression, lambda part: self._with_rounded_bracket(part, values, places))
