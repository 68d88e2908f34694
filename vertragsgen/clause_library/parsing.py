"""State that the block parser and the phrase parser share: findings and open alternatives."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from vertragsgen import limits
from vertragsgen.clause_library.roles import Roles
from vertragsgen.clause_library.syntax import Guard
from vertragsgen.expressions.conditions import negate, parse_condition
from vertragsgen.findings import Finding
from vertragsgen.german.errors import BadValueError
from vertragsgen.german.numbers import format_number

Item = TypeVar("Item")


@dataclass
class ParseContext:
    roles: Roles
    file: str
    findings: list[Finding] = field(default_factory=list)

    def report(self, line: int, text: str, mend: str, rule: str = "syntax") -> None:
        # Past a limit, text is skipped, so later errors would only be consequences of that.
        is_past_limit = bool(self.findings) and self.findings[-1].rule == "grenze"
        if len(self.findings) < limits.CLAUSE_FINDINGS and not is_past_limit:
            self.findings.append(Finding(rule, text, mend, file=self.file, line=line))

    def report_if_too_long(self, text: str, line: int) -> bool:
        """Report a paragraph that exceeds the length limit. Return True if it does."""
        if len(text) > limits.TEXT_LENGTH:
            fault = f"Der Absatz hat mehr als {format_number(limits.TEXT_LENGTH)} Zeichen."
            self.report(line, fault, "Teilen Sie ihn mit Leerzeilen.", "grenze")
        return len(text) > limits.TEXT_LENGTH

    def parse_guard(self, word: str, condition: str, line: int) -> Guard:
        try:
            return Guard(word == "wahl", parse_condition(" ".join(condition.split())), line)
        except BadValueError as error:
            self.report(line, error.text, error.mend)
            # Parsing goes on under any condition, to find the file's other faults.
            return Guard(False, parse_condition("formular"), line)


class AlternativeStack(Generic[Item]):
    """A stack of open `wenn` and `wahl` alternatives. Parsed items go to the innermost."""

    def __init__(
        self, context: ParseContext, enclose: Callable[[Guard, tuple[Item, ...]], Item | None]
    ) -> None:
        self.items: list[Item] = []
        self._context = context
        self._enclose = enclose
        self._open: list[tuple[Guard, list[Item], bool]] = []
        """For each open alternative: its guard, the items before it, and whether it is `sonst`."""

    def begin(self, word: str, condition: str, line: int) -> None:
        if len(self._open) < limits.NESTING:
            self._push(self._context.parse_guard(word, condition, line), is_otherwise=False)
        else:
            text = f"Mehr als {limits.NESTING} Alternativen stehen ineinander."
            self._context.report(line, text, "Vereinfachen Sie die Klausel.", "grenze")

    def end(self, otherwise_follows: bool) -> bool:
        """Close the innermost alternative. Return False if none is open, or at a second `sonst`."""
        if not self._open or (otherwise_follows and self._open[-1][2]):
            return False
        guard, outer, _ = self._open.pop()
        if (enclosed := self._enclose(guard, tuple(self.items))) is not None:
            outer.append(enclosed)
        self.items = outer
        if otherwise_follows:
            self._push(
                Guard(guard.has_checkbox, negate(guard.condition), guard.line), is_otherwise=True
            )
        return True

    def finish(self, mend: str) -> tuple[Item, ...]:
        """Return the parsed items. Report each alternative that is still open, with `mend`."""
        for guard, _, _ in self._open:
            self._context.report(guard.line, "Die Alternative wird nicht geschlossen.", mend)
        return tuple(self.items)

    def _push(self, guard: Guard, is_otherwise: bool) -> None:
        self._open.append((guard, self.items, is_otherwise))
        self.items = []
