"""Decides what becomes of conditional text in each mode: printed, marked or left out."""

from msgspec import Struct

from vertragsgen.assembly.lookup.scope import Scope
from vertragsgen.assembly.lookup.vocabulary import CATALOGUE
from vertragsgen.assembly.selection.form_marks import MarkRenderer
from vertragsgen.clause_library.syntax import Guard
from vertragsgen.expressions.conditions import Atom, Condition, Junction, Not, iter_atoms, simplify


class TextContext(Struct, frozen=True):
    """The conditions around a piece of text."""

    applies: bool
    """Whether the text applies to this order, so that its values are needed."""
    conditions: tuple[Condition, ...] = ()
    """In the form modes, the conditions on options that the text stands under."""


class ConditionResolver:
    """Resolves conditions. `form` gives the values of text that does not apply to `order`."""

    def __init__(self, order: Scope, form: Scope) -> None:
        self.order = order
        self.mode = order.mode
        self.root = TextContext(applies=not order.is_form)
        self.marker = MarkRenderer(order.contract.options, shows_source=self.mode == CATALOGUE)
        self.has_undecided = False
        """Whether a fault left a condition open, so that the target of a reference may be lost."""
        self._form = form
        self._options = order.contract.options

    def scope(self, context: TextContext) -> Scope:
        return self.order if context.applies else self._form

    def is_muted(self, context: TextContext) -> bool:
        return self.mode == "angekreuzt" and not context.applies

    def enter(self, guard: Guard | None, context: TextContext) -> TextContext | None:
        """Return the context of guarded text: None if it is left out, `context` if unmarked."""
        if guard is None:
            return context
        if self.mode == "reinschrift":
            return context if self._holds(guard.condition) else None

        def settle(atom: Atom) -> bool | None:
            if atom.name in self._options:
                # An alternative keeps its box even where the text around it implies it.
                return None if guard.has_checkbox else self._implied_by(atom, context.conditions)
            if self.mode == CATALOGUE:
                return self._implied_by(atom, context.conditions)
            decided = (self.scope(context) if "." in atom.name else self.order).decide(atom)
            self.has_undecided |= decided is None
            return bool(decided)

        rest = simplify(guard.condition, settle)
        if isinstance(rest, bool):
            return context if rest else None
        return TextContext(context.applies and self._holds(rest), (*context.conditions, rest))

    def open_options(self, guard: Guard | None) -> list[str]:
        """In a preview, name the unanswered options that decide whether the text is printed."""
        if guard is None or self.order.data.faulty_fields is None or self.mode != "reinschrift":
            return []
        rest = simplify(guard.condition, self.order.decide)
        names = (
            () if isinstance(rest, bool) else dict.fromkeys(atom.name for atom in iter_atoms(rest))
        )
        return [name for name in names if name in self.order.choices.unanswered]

    def _holds(self, condition: Condition) -> bool:
        result = simplify(condition, self.order.decide)
        self.has_undecided |= not isinstance(result, bool)
        return result is True

    def _implied_by(self, atom: Atom, conditions: tuple[Condition, ...]) -> bool | None:
        for known in conditions:
            if known == atom or known == Not(atom):
                return known == atom
            if isinstance(known, Atom) and known.name == atom.name:
                if self._options[atom.name].eine_von:
                    return False
            elif isinstance(known, Junction) and known.word == "und":
                implied = self._implied_by(atom, known.operands)
                if implied is not None:
                    return implied
        return None
