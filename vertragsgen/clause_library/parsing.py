"""What the parsers of blocks and of phrases share: their findings, and nested alternatives."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Generic, NamedTuple, TypeVar

from vertragsgen import limits
from vertragsgen.clause_library.roles import Roles
from vertragsgen.clause_library.syntax import Guard
from vertragsgen.expressions.conditions import parse_condition
from vertragsgen.findings import Finding
from vertragsgen.german.errors import BadValueError
from vertragsgen.german.numbers import format_number

Item = TypeVar("Item")


@dataclass
class ParseContext:
    roles: Roles
    file: str
    findings: list[Finding] = field(default_factory=list)

    def object(self, line: int, text: str, mend: str, rule: str = "syntax") -> None:
        # Past a limit, text is skipped, and what then seems wrong only follows from that.
        is_past_limit = bool(self.findings) and self.findings[-1].rule == "grenze"
        if len(self.findings) < limits.CLAUSE_FINDINGS and not is_past_limit:
            self.findings.append(Finding(rule, text, mend, file=self.file, line=line))

    def too_long(self, text: str, line: int) -> bool:
        if len(text) > limits.TEXT_LENGTH:
            fault = f"Der Absatz hat mehr als {format_number(limits.TEXT_LENGTH)} Zeichen."
            self.object(line, fault, "Teilen Sie ihn mit Leerzeilen.", "grenze")
        return len(text) > limits.TEXT_LENGTH

    def guard(self, word: str, condition: str, line: int) -> Guard:
        try:
            return Guard(word == "wahl", parse_condition(" ".join(condition.split())), line)
        except BadValueError as error:
            self.object(line, error.text, error.mend)
            # Parsing goes on under any condition, to find the file's other faults.
            return Guard(False, parse_condition("formular"), line)


class _Opened(NamedTuple, Generic[Item]):
    guard: Guard
    outer: list[Item]
    is_otherwise: bool


class Alternatives(Generic[Item]):
    """Collects what is parsed into the innermost open alternative."""

    def __init__(
        self, context: ParseContext, enclose: Callable[[Guard, tuple[Item, ...]], Item | None]
    ) -> None:
        self.items: list[Item] = []
        self._context = context
        self._enclose = enclose
        self._open: list[_Opened[Item]] = []

    def begin(self, word: str, condition: str, line: int) -> None:
        if len(self._open) < limits.NESTING:
            self._enter(self._context.guard(word, condition, line), is_otherwise=False)
        else:
            text = f"Mehr als {limits.NESTING} Alternativen stehen ineinander."
            self._context.object(line, text, "Vereinfachen Sie die Klausel.", "grenze")

    def end(self, otherwise_follows: bool) -> bool:
        """False if nothing is open that could end like this."""
        if not self._open or (otherwise_follows and self._open[-1].is_otherwise):
            return False
        guard, outer, _ = self._open.pop()
        if (enclosed := self._enclose(guard, tuple(self.items))) is not None:
            outer.append(enclosed)
        self.items = outer
        if otherwise_follows:
            self._enter(guard.opposite(), is_otherwise=True)
        return True

    def finish(self, mend_if_open: str) -> tuple[Item, ...]:
        for guard, _, _ in self._open:
            self._context.object(
                guard.line, "Die Alternative wird nicht geschlossen.", mend_if_open
            )
        return tuple(self.items)

    def _enter(self, guard: Guard, is_otherwise: bool) -> None:
        self._open.append(_Opened(guard, self.items, is_otherwise))
        self.items = []
