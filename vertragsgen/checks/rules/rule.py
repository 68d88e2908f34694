"""Defines a rule, and the view of an assembled contract that rules check."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeVar

from msgspec import Struct

from vertragsgen.assembly.assembler import AssembledText
from vertragsgen.assembly.lookup.context import ClauseData, Usage
from vertragsgen.assembly.lookup.scope import Scope
from vertragsgen.assembly.values.value import Value
from vertragsgen.clause_library.clause import Clause
from vertragsgen.clause_library.syntax import Component, Guards
from vertragsgen.expressions.conditions import simplify
from vertragsgen.findings import Finding, Level
from vertragsgen.pricing.quote import Quote
from vertragsgen.pricing.tariff import Tariff

Raw = TypeVar("Raw")


class RuleInput:
    """An assembled contract, as rules see it. What was faulty or missing in its order is None."""

    def __init__(
        self,
        data: ClauseData,
        text: AssembledText,
        used: Usage,
        tariff: Tariff,
        quote: Quote | None,
    ) -> None:
        self.scope, self.order, self.tariff, self.quote = (
            Scope(data),
            data.parsed.order,
            tariff,
            quote,
        )
        self.printed_values = used.values
        self.in_force = [clause for clause in text.clauses if clause.id in text.in_force]

    def may_hold(self, guards: Guards) -> bool:
        return all(simplify(guard.condition, self.scope.decide) is not False for guard in guards)

    def has_chosen(self, option: str) -> bool:
        """Tell whether the order chooses a yes/no option. On a blank form, the defaults decide."""
        return self.scope.choices.in_force().get(option) is True

    def blanks(self, rule: str, printed_only: bool = True) -> Iterator[tuple[str, Any]]:
        """Yield the field and value of each blank that its clause puts under `rule`."""
        for name, spec in self.scope.contract.blanks.items():
            field = f"angaben.{name}"
            if spec.pruefung == rule and (self.prints(field) or not printed_only):
                self.scope.lookup(field)  # The contract rests on it, so the record keeps it.
                yield field, self.scope.data.parsed.blanks.get(name)

    def prints(self, path: str) -> bool:
        """Tell whether the text has a place for the value, be it filled or not."""
        return path in self.printed_values

    def prints_block(self, name: str) -> bool:
        """Tell whether a printed clause calls `baustein.NAME`, under conditions that hold."""
        return any(
            self.may_hold(guards)
            for clause in self.in_force
            for item, guards in clause.contents
            if type(item) is Component and item.name == name
        )

    def with_includes(self, clause: Clause) -> list[Clause]:
        named = (item.clause for item, guards in clause.includes if self.may_hold(guards))
        inner = [each for name in named for each in self.in_force if each.id == name]
        return [clause, *(each for included in inner for each in self.with_includes(included))]

    def printed(self, path: str, kind: type[Raw]) -> Raw | None:
        found = self.printed_values.get(path)
        return found.raw if isinstance(found, Value) and isinstance(found.raw, kind) else None

    def computed(self, kind: str) -> Iterator[tuple[str, Any]]:
        """Yield the printed computed values of one kind, such as `ratenplan`."""
        for name, spec in self.scope.contract.computed.items():
            if (raw := self.printed(f"werte.{name}", object)) is not None and spec.kind == kind:
                yield f"werte.{name}", raw


class Violation(Struct, frozen=True):
    """One breach of a rule. The rule turns it into a finding."""

    text: str
    mend: str
    field: str | None = None
    level: Level | None = None
    """The level, if it is not the rule's usual one."""
    norm: str | None = None
    clause: Clause | None = None
    """The clause, if the fault lies in the wording and not in the order."""


Test = Callable[[RuleInput], Iterable[Violation]]


class Rule(Struct, frozen=True):
    id: str
    level: Level
    norm: str | None
    test: Test
    may_warn: bool
    """Whether the error is only a warning once the customer has agreed to it."""

    def finding(self, fault: Violation) -> Finding:
        level, norm = fault.level or self.level, fault.norm or self.norm
        file = fault.clause.file if fault.clause else None
        return Finding(self.id, fault.text, fault.mend, level, fault.field, file, norm=norm)


def rule(
    rule_id: str, level: Level, norm: str | None = None, may_warn: bool = False
) -> Callable[[Test], Rule]:
    """Declare the decorated function as the rule `rule_id`."""
    return lambda test: Rule(rule_id, level, norm, test, may_warn)
