"""The boxes and notes with which forms and the catalogue show what depends on a choice."""

from collections.abc import Mapping

from msgspec import Struct

from vertragsgen.clause_library.options import Option
from vertragsgen.document.inline import Checkbox, Inlines, Text
from vertragsgen.expressions.conditions import Atom, Condition, Junction, Not, all_of, negate
from vertragsgen.german.text import NBSP, capitalize, join_words


class Mark(Struct, frozen=True):
    """The condition of a piece of text, whether it has a box, and whether it applies."""

    condition: Condition
    has_checkbox: bool
    applies: bool


class MarkRenderer(Struct, frozen=True):
    options: Mapping[str, Option]
    shows_source: bool
    """Whether conditions are shown as the clause file has them, without boxes."""

    def lead(self, mark: Mark, opening: str = "Nur ") -> Inlines:
        """Render the box or the note before the first word of conditional text."""
        if mark.has_checkbox and not self.shows_source:
            return (Checkbox(mark.applies), Text(NBSP))
        return (Text(f"{opening}{self._when(mark.condition)}: ", italic=True),)

    def caption(self, mark: Mark, covers: Inlines) -> Inlines:
        """Render the line above an alternative of several paragraphs, which `covers` refers to."""
        words = self._when(mark.condition)
        extent = (Text(" ("), *covers, Text("):")) if covers else (Text(":"),)
        if self.shows_source or not mark.has_checkbox:
            return (Text(f"Nur {words}", italic=True), *extent)
        is_one = isinstance(mark.condition, Atom)
        label = words.removeprefix("bei „").removesuffix("“") if is_one else capitalize(words)
        return (*self.lead(mark), Text(label, bold=True), *extent)

    def applicability(self, conditions: tuple[Condition, ...], muted: bool) -> str:
        """Say when a whole section or annex applies."""
        return f"gilt nur {self._when(all_of(conditions))}" + "; hier nicht vereinbart" * muted

    def _when(self, condition: Condition) -> str:
        """Word a condition, as in "bei „Einmalzahlung“ und ohne „Dienstbarkeit“"."""
        match condition:
            case _ if self.shows_source:
                return f"wenn {condition}"
            case Atom(name, None):
                return f"bei „{self.options[name].titel or capitalize(name.replace('_', ' '))}“"
            case Atom(name, str(value)):
                return f"bei „{self.options[name].labels[value]}“"
            case Junction(word, operands):
                return f" {word} ".join(map(self._nested, operands))
            case Not(Junction(word, operands)):
                opposite = tuple(map(negate, operands))
                return self._when(Junction("oder" if word == "und" else "und", opposite))
            case Not(Atom(name, value)) if self._always_has_one_value(name):
                labels = self.options[name].labels
                others = (f"„{label}“" for key, label in labels.items() if key != value)
                return f"bei {join_words(others, 'oder')}"
            case _:
                return "ohne" + self._when(negate(condition)).removeprefix("bei")

    def _always_has_one_value(self, name: str) -> bool:
        option = self.options[name]
        return len(option.eine_von or ()) > 1 and option.nur_wenn is None

    def _nested(self, condition: Condition) -> str:
        words = self._when(condition)
        return f"({words})" if "“ oder " in words or "“ und " in words else words
