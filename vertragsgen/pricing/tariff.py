"""A tariff: read once, checked as a whole, and never changed."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from msgspec import Struct

from vertragsgen.expressions.conditions import Condition
from vertragsgen.findings import raise_on_errors
from vertragsgen.inputs.fields import NUMBER_SCHEMA
from vertragsgen.inputs.source import Source
from vertragsgen.inputs.validation import validate
from vertragsgen.inputs.yaml_reader import load_source
from vertragsgen.pricing.escalation import Escalation
from vertragsgen.pricing.model.file import TariffFile
from vertragsgen.pricing.model.positions import Conditional, Position
from vertragsgen.pricing.model.values import BLANK_PREFIX
from vertragsgen.pricing.money import with_decimal_context
from vertragsgen.pricing.units import Kind
from vertragsgen.pricing.validation.formulas import formula_faults
from vertragsgen.pricing.validation.positions import position_faults, variants_of


class Elements(Struct, frozen=True):
    """What the formulas of the prices per kWh follow, and where the first of them stands."""

    cost: bool
    market: bool
    field: str
    line: int | None


@dataclass(frozen=True, eq=False)
class Tariff:
    file: TariffFile
    source: Source

    @property
    def positions(self) -> Mapping[str, Position]:
        return self.file.positionen

    @cached_property
    def variants(self) -> Mapping[str, tuple[Position, ...]]:
        return {name: position.variants() for name, position in self.positions.items()}

    @cached_property
    def escalations(self) -> Mapping[str, Escalation]:
        factors = self.file.faktoren
        return {name: Escalation(name, rule, factors) for name, rule in self.file.formeln.items()}

    @cached_property
    def series(self) -> tuple[str, ...]:
        """The names of all index series that its factors read."""
        stages = (s for factor in self.file.faktoren.values() for s in factor.series)
        return tuple(dict.fromkeys(stages))

    def kind(self, position_id: str) -> Kind:
        """A position that restates others counts as fixed unless they are paid once."""
        if sources := self.positions[position_id].sources:
            return "einmalig" if self.kind(sources[0]) == "einmalig" else "fest"
        return self.variants[position_id][0].unit.kind

    def conditions(self) -> Iterator[tuple[Condition, str, int | None]]:
        """Each condition with its field and line."""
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
        """Each blank that serves as a quantity: its name, the field that names it, the line."""
        for field, variant in variants_of(self.file):
            for rate in variant.rates:
                for key, path in (("menge", rate.menge), ("nach", rate.nach)):
                    if path and path.startswith(BLANK_PREFIX):
                        place = f"{field}.{key}"
                        yield path.removeprefix(BLANK_PREFIX), place, self.source.line(place)

    @cached_property
    def elements(self) -> Elements | None:
        """None where no price per kWh has a formula. A zero weight does not count.

        Only the `arbeitspreis` is asked if it has a formula: an Emissionspreis beside it does
        not make it follow the costs.
        """
        by_use = [name for name in self.positions if self.kind(name) == "verbrauch"]
        symbols = {
            name: [variant.formel for variant in self.variants[name] if variant.formel]
            for name in by_use
        }
        asked = symbols.get("arbeitspreis") or next(filter(None, symbols.values()), [])
        found = [self._elements(self.escalations[symbol]) for symbol in asked]
        return min(found, key=lambda elements: elements.cost + elements.market, default=None)

    def _elements(self, escalation: Escalation) -> Elements:
        roles = {escalation.factors[s].rolle for s in escalation.moving if escalation.reacts_to(s)}
        field = f"formeln.{escalation.symbol}.formel"
        cost = not roles.isdisjoint(("brennstoff", "kosten"))
        return Elements(cost, "markt" in roles, field, self.source.line(field))

    def order_schema(self) -> dict[str, Any]:
        """The JSON Schema of an order's `preise`."""
        sides = {
            "type": "object",
            "properties": dict.fromkeys(("netto", "brutto"), NUMBER_SCHEMA),
            "additionalProperties": False,
            "minProperties": 1,
            "maxProperties": 1,
        }
        properties = {
            name: {
                "description": f"{position.name} in {self.variants[name][0].unit.text}",
                "anyOf": [NUMBER_SCHEMA, sides],
            }
            for name, position in self.positions.items()
            if not position.sources
        }
        return {"type": "object", "properties": properties, "additionalProperties": False}


def load_tariff(path: Path) -> Tariff:
    return read_tariff(load_source(path))


@with_decimal_context
def read_tariff(source: Source, is_signed: bool = False) -> Tariff:
    """One that `is_signed` comes from a record."""
    tariff = Tariff(validate(TariffFile, source), source)
    faults = [
        *position_faults(tariff.file),
        *formula_faults(tariff.file, tariff.escalations, is_signed),
    ]
    raise_on_errors(sorted(source.located(faults), key=lambda finding: finding.line or 0))
    return tariff
