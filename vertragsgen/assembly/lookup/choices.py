"""Decides conditions on options, and finds choices that are missing or cannot hold together."""

from collections.abc import Callable, Iterable, Iterator, Mapping

from vertragsgen.clause_library.options import Choice, Option
from vertragsgen.expressions.conditions import Atom, simplify
from vertragsgen.findings import Finding
from vertragsgen.inputs.validation import missing_field


class Choices:
    """An order's answers to the options. `decide` settles any atom, and asks here for options."""

    def __init__(
        self,
        options: Mapping[str, Option],
        given: Mapping[str, Choice],
        decide: Callable[[Atom], bool | None],
    ) -> None:
        self._options, self._given, self._decide = options, given, decide
        self.unanswered: dict[str, None] = {}

    def is_chosen(self, atom: Atom) -> bool | None:
        """Tell whether a value is chosen. Return None, and note it, if the order does not say."""
        applies = self.applies(atom.name)
        if not applies:
            return applies
        choice = self._given.get(atom.name)
        if choice is None:
            self.unanswered[atom.name] = None
            return None
        return atom.value in choice if isinstance(choice, tuple) else choice == (atom.value or True)

    def applies(self, name: str) -> bool | None:
        """Tell whether the option's `nur_wenn` holds. Return None if that is open."""
        condition = self._options[name].nur_wenn
        result = True if condition is None else simplify(condition, self._decide)
        return result if isinstance(result, bool) else None

    def in_force(self) -> dict[str, Choice]:
        """Return the answers to those options that apply."""
        return {n: self._given[n] for n in self._options if n in self._given and self.applies(n)}

    def check(self, unanswered: Iterable[str]) -> Iterator[Finding]:
        """Report choices that conflict, and the options that were needed and left `unanswered`."""
        for name, choice in self.in_force().items():
            for value, condition in self._options[name].erfordert.items():
                if value in _values_of(choice) and simplify(condition, self._decide) is False:
                    text = f"„{value}“ lässt sich nur wählen, wenn „{condition}“ gilt."
                    mend = "Ändern Sie diese Wahl oder die andere."
                    yield Finding("optionen-unvereinbar", text, mend, field=f"optionen.{name}")
        for name in (*unanswered, *self.unanswered):
            option = self._options[name]
            yield missing_field(f"optionen.{name}", option.frage, f"Wählen Sie {option.answers}.")


def _values_of(choice: Choice) -> tuple[str, ...]:
    if isinstance(choice, bool):
        return ("ja" if choice else "nein",)
    return (choice,) if isinstance(choice, str) else choice
