"""What a rule is, and what it may look at."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

from vertragsgen.assembly.lookup.scope import Scope
from vertragsgen.assembly.values.value import Value
from vertragsgen.clause_library.clause import Clause
from vertragsgen.clause_library.syntax import Component, Guards
from vertragsgen.expressions.conditions import simplify
from vertragsgen.findings import Finding, Level
from vertragsgen.inputs.order import OrderFields
from vertragsgen.pricing.quote import Quote
from vertragsgen.pricing.tariff import Tariff

Raw = TypeVar("Raw")


@dataclass(frozen=True)
class RuleInput:
    """An assembled contract. Whatever was faulty or missing in its order is None."""

    scope: Scope
    clauses: tuple[Clause, ...]
    tariff: Tariff
    quote: Quote | None

    @property
    def order(self) -> OrderFields:
        return self.scope.order

    @cached_property
    def in_force(self) -> list[Clause]:
        """A form also prints clauses that were not chosen, and a clause may print nothing."""
        return [clause for clause in self.clauses if clause.id in self.scope.clauses_in_force]

    def may_hold(self, guards: Guards) -> bool:
        return all(simplify(guard.condition, self.scope.decide) is not False for guard in guards)

    def has_chosen(self, option: str) -> bool:
        """On a blank form, whether the project's defaults choose it."""
        return self.scope.choices.in_force().get(option) is True

    def blanks(self, rule: str, printed_only: bool = True) -> Iterator[tuple[str, Any]]:
        """The fields and values of the blanks that their clause puts under `rule`."""
        for name, spec in self.scope.contract.blanks.items():
            field = f"angaben.{name}"
            if spec.pruefung == rule and (self.prints(field) or not printed_only):
                self.scope.lookup(field)
                yield field, self.scope.answers.blanks.get(name)

    def prints(self, path: str) -> bool:
        """Whether the text has a place for the value, be it filled or not."""
        return path in self.scope.looked_up

    def prints_block(self, name: str) -> bool:
        """Whether a printed clause calls `baustein.NAME`, under conditions that hold."""
        return any(
            self.may_hold(guards)
            for clause in self.in_force
            for item, guards in clause.contents
            if type(item) is Component and item.name == name
        )

    def with_includes(self, clause: Clause) -> list[Clause]:
        named = (item.clause for item, guards in clause.includes if self.may_hold(guards))
        inner = self.scope.contract.listed(
            tuple(n for n in named if n in self.scope.clauses_in_force)
        )
        return [clause, *(each for included in inner for each in self.with_includes(included))]

    def printed(self, path: str, kind: type[Raw]) -> Raw | None:
        found = self.scope.looked_up.get(path)
        return found.raw if isinstance(found, Value) and isinstance(found.raw, kind) else None

    def computed(self, kind: str) -> Iterator[tuple[str, Any]]:
        """The printed values of one kind, such as `ratenplan`."""
        for name, spec in self.scope.contract.computed.items():
            if (raw := self.printed(f"werte.{name}", object)) is not None and spec.kind == kind:
                yield f"werte.{name}", raw


class Violation(NamedTuple):
    text: str
    mend: str
    field: str | None = None
    level: Level | None = None
    """Where it is not the rule's usual one."""
    norm: str | None = None
    clause: Clause | None = None
    """Where the fault lies in the wording, not in the order."""


Test = Callable[[RuleInput], Iterable[Violation]]


class Rule(NamedTuple):
    id: str
    level: Level
    norm: str | None
    test: Test
    may_warn: bool
    """An error that is only a warning where the customer has agreed to it."""

    def finding(self, fault: Violation) -> Finding:
        level, norm = fault.level or self.level, fault.norm or self.norm
        file = fault.clause.file if fault.clause else None
        return Finding(self.id, fault.text, fault.mend, level, fault.field, file, norm=norm)

    def apply(self, subject: RuleInput) -> list[Finding]:
        return [self.finding(fault) for fault in self.test(subject)]


def rule(
    rule_id: str, level: Level, norm: str | None = None, may_warn: bool = False
) -> Callable[[Test], Rule]:
    return lambda test: Rule(rule_id, level, norm, test, may_warn)
