"""Loads a tariff and checks it as a whole. It never changes afterwards."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from dataclasses import field as dataclass_field
from datetime import date
from functools import cached_property, lru_cache
from pathlib import Path

from msgspec import Struct

from vertragsgen.expressions.conditions import Condition
from vertragsgen.findings import raise_on_errors
from vertragsgen.inputs.source import Source
from vertragsgen.inputs.validation import validate
from vertragsgen.inputs.yaml_reader import load_source
from vertragsgen.pricing.escalation import Escalation
from vertragsgen.pricing.model.file import TariffFile
from vertragsgen.pricing.model.formulas import Factor, PriceFormula
from vertragsgen.pricing.model.positions import Conditional, Position
from vertragsgen.pricing.model.values import BLANK_PREFIX
from vertragsgen.pricing.money import with_decimal_context
from vertragsgen.pricing.units import ChargeKind
from vertragsgen.pricing.validation.dated_bases import check_dated_bases, expand_dated_bases
from vertragsgen.pricing.validation.formulas import check_formulas
from vertragsgen.pricing.validation.positions import check_positions, iter_variants


class FormulaElements(Struct, frozen=True):
    """Whether a formula follows the costs and the market, and where it stands in the file."""

    cost: bool
    market: bool
    field: str
    line: int | None


@dataclass(frozen=True)
class _Formulas:
    """A tariff's formulas and factors, as the key of a cache."""

    text: str
    formulas: Mapping[str, PriceFormula] = dataclass_field(hash=False)
    factors: Mapping[str, Factor] = dataclass_field(hash=False)


@lru_cache(maxsize=64)
def _build_escalations(key: _Formulas) -> Mapping[str, Escalation]:
    """Build one set for all signed tariffs that differ only in prices, so they share caches."""
    return {name: Escalation(name, rule, key.factors) for name, rule in key.formulas.items()}


@dataclass(frozen=True, eq=False)
class Tariff:
    """A checked tariff file, with what is derived from it."""

    file: TariffFile
    source: Source

    @property
    def positions(self) -> Mapping[str, Position]:
        return self.file.positionen

    @cached_property
    def variants(self) -> Mapping[str, tuple[Position, ...]]:
        return {name: position.expand_cases() for name, position in self.positions.items()}

    @cached_property
    def escalations(self) -> Mapping[str, Escalation]:
        formulas, factors = self.file.formeln, self.file.faktoren
        # 120 equals 120,0 but is printed otherwise, so the key is the text.
        return _build_escalations(_Formulas(repr((formulas, factors)), formulas, factors))

    @cached_property
    def series(self) -> tuple[str, ...]:
        """The names of all index series that its factors read."""
        stages = (s for factor in self.file.faktoren.values() for s in factor.series)
        return tuple(dict.fromkeys(stages))

    def find_escalation(self, position: Position, day: date) -> Escalation | None:
        """Find a position's formula, with the base values that it has on a day."""
        if not position.formel:
            return None
        return self.escalations[position.formel].rebase(position.find_new_price(day))

    def kind(self, position_id: str) -> ChargeKind:
        """Return how a position is charged. One that rests on others is "fest" if it recurs."""
        position = self.positions[position_id]
        if sources := position.sources or position.prozent_von:
            return "einmalig" if self.kind(sources[0]) == "einmalig" else "fest"
        return self.variants[position_id][0].unit.kind

    def conditions(self) -> Iterator[tuple[Condition, str, int | None]]:
        """Yield each condition with its field and line."""
        for name, position in self.positions.items():
            field = f"positionen.{name}"
            cases = {f"{field}.faelle.{n}": case for n, case in enumerate(position.faelle, 1)}
            for place, terms in {field: position, **cases}.items():
                free = {f"{place}.frei.{n}": period for n, period in enumerate(terms.frei, 1)}
                conditionals: dict[str, Conditional] = {place: terms, **free}
                for inner, conditional in conditionals.items():
                    if conditional.wenn is not None:
                        yield conditional.wenn, f"{inner}.wenn", self.source.line(f"{inner}.wenn")

    def blanks(self) -> Iterator[tuple[str, str, int | None]]:
        """Yield the name, field and line of each blank that serves as a quantity."""
        for field, variant in iter_variants(self.file):
            later = (variant.apply_new_prices(new.ab) for new in variant.neue_preise)
            for rate in (rate for terms in (variant, *later) for rate in terms.rates):
                seasons = (("saisons", season.menge) for season in rate.saisons or ())
                for key, path in (("menge", rate.menge), ("nach", rate.nach), *seasons):
                    if path and path.startswith(BLANK_PREFIX):
                        place = f"{field}.{key}"
                        yield path.removeprefix(BLANK_PREFIX), place, self.source.line(place)

    @cached_property
    def elements(self) -> FormulaElements | None:
        """The elements of the least complete formula for a price per kWh; None if there is none.

        A zero weight does not count. If the `arbeitspreis` has a formula, no other position is
        considered: an Emissionspreis beside it does not make it follow the costs.
        """
        symbols = {
            name: [variant.formel for variant in variants if variant.formel]
            for name, variants in self.variants.items()
            if variants[0].unit.is_heat and not variants[0].nachlass
        }
        asked = symbols.get("arbeitspreis") or next(filter(None, symbols.values()), [])
        found = [self._find_elements(self.escalations[symbol]) for symbol in asked]
        return min(found, key=lambda elements: elements.cost + elements.market, default=None)

    def _find_elements(self, escalation: Escalation) -> FormulaElements:
        weighted = filter(escalation.reacts_to, escalation.variable_factors)
        roles = {escalation.factors[symbol].rolle for symbol in weighted}
        field = f"formeln.{escalation.symbol}.formel"
        cost = not roles.isdisjoint(("brennstoff", "kosten"))
        return FormulaElements(cost, "markt" in roles, field, self.source.line(field))


def load_tariff(path: Path) -> Tariff:
    return read_tariff(load_source(path))


@with_decimal_context
def read_tariff(source: Source, is_signed: bool = False) -> Tariff:
    """Validate a tariff and raise all its errors. `is_signed` marks one from a record."""
    written = validate(TariffFile, source)
    tariff = Tariff(expand_dated_bases(written), source)
    faults = [
        *check_dated_bases(written, tariff.file),
        *check_positions(tariff.file),
        *check_formulas(tariff.file, tariff.escalations, is_signed),
    ]
    raise_on_errors(sorted(source.locate_all(faults), key=lambda finding: finding.line or 0))
    return tariff
