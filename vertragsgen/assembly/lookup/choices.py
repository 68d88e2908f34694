"""Decides conditions on options, and finds choices that are missing or cannot hold together."""

from collections.abc import Callable, Mapping

from vertragsgen.clause_library.options import Choice, Option
from vertragsgen.expressions.conditions import Atom, simplify
from vertragsgen.findings import Finding
from vertragsgen.inputs.validation import missing_field


class Choices:
    def __init__(
        self,
        options: Mapping[str, Option],
        given: Mapping[str, Choice],
        decide: Callable[[Atom], bool | None],
    ) -> None:
        """`decide` settles any atom, and comes back here for those on options."""
        self._options = options
        self._given = given
        self._decide = decide
        self._unanswered: dict[str, None] = {}

    def is_chosen(self, atom: Atom) -> bool | None:
        """None if the order does not say. The option then counts as missing."""
        applies = self.applies(atom.name)
        if not applies:
            return applies
        choice = self._given.get(atom.name)
        if choice is None:
            self._unanswered[atom.name] = None
            return None
        return atom.value in choice if isinstance(choice, tuple) else choice == (atom.value or True)

    def applies(self, name: str) -> bool | None:
        condition = self._options[name].nur_wenn
        result = True if condition is None else simplify(condition, self._decide)
        return result if isinstance(result, bool) else None

    def in_force(self) -> dict[str, Choice]:
        return {n: self._given[n] for n in self._options if n in self._given and self.applies(n)}

    def findings(self) -> list[Finding]:
        conflicts = [
            Finding(
                "optionen-unvereinbar",
                f"„{value}“ lässt sich nur wählen, wenn „{condition}“ gilt.",
                "Ändern Sie diese Wahl oder die andere.",
                field=f"optionen.{name}",
            )
            for name, choice in self.in_force().items()
            for value, condition in self._options[name].erfordert.items()
            if value in _values_of(choice) and simplify(condition, self._decide) is False
        ]
        return conflicts + [self._missing(name) for name in self._unanswered]

    def _missing(self, name: str) -> Finding:
        option = self._options[name]
        return missing_field(f"optionen.{name}", option.frage, f"Wählen Sie {option.answers}.")


def _values_of(choice: Choice) -> tuple[str, ...]:
    if isinstance(choice, bool):
        return ("ja" if choice else "nein",)
    return (choice,) if isinstance(choice, str) else choice
