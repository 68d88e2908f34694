"""Where in a document the assembler is, and what each mode makes of a condition there."""

from msgspec import Struct

from vertragsgen.assembly.lookup.scope import Scope
from vertragsgen.assembly.lookup.vocabulary import CATALOGUE
from vertragsgen.assembly.selection.form_marks import Marker
from vertragsgen.clause_library.syntax import Guard
from vertragsgen.expressions.conditions import Atom, Condition, Junction, Not, simplify


class TextContext(Struct, frozen=True):
    live: bool
    """The text applies to this order, so its values are needed."""
    conditions: tuple[Condition, ...] = ()
    """In the form modes, the conditions on options that the text stands under."""


class ConditionResolver:
    def __init__(self, order: Scope, form: Scope) -> None:
        self.order = order
        self.mode = order.mode
        self.root = TextContext(live=not order.is_form)
        self.marker = Marker(order.contract.options, as_written=self.mode == CATALOGUE)
        self.left_open = False
        """A fault left a condition undecided, so text is missing that references may need."""
        self._form = form
        self._options = order.contract.options

    def scope(self, context: TextContext) -> Scope:
        return self.order if context.live else self._form

    def is_muted(self, context: TextContext) -> bool:
        return self.mode == "angekreuzt" and not context.live

    def enter(self, guard: Guard | None, context: TextContext) -> TextContext | None:
        """None if the guarded text is left out, and `context` itself if it needs no mark."""
        if guard is None:
            return context
        if self.mode == "reinschrift":
            return context if self._holds(guard.condition) else None

        def settle(atom: Atom) -> bool | None:
            if atom.name in self._options:
                # An alternative keeps its box even where the text around it implies it.
                return None if guard.ticked else self._implied(atom, context.conditions)
            if self.mode == CATALOGUE:
                return self._implied(atom, context.conditions)
            decided = (self.scope(context) if "." in atom.name else self.order).decide(atom)
            self.left_open |= decided is None
            return bool(decided)

        rest = simplify(guard.condition, settle)
        if isinstance(rest, bool):
            return context if rest else None
        return TextContext(context.live and self._holds(rest), (*context.conditions, rest))

    def _holds(self, condition: Condition) -> bool:
        result = simplify(condition, self.order.decide)
        self.left_open |= not isinstance(result, bool)
        return result is True

    def _implied(self, atom: Atom, conditions: tuple[Condition, ...]) -> bool | None:
        for known in conditions:
            if known == atom or known == Not(atom):
                return known == atom
            if isinstance(known, Atom) and known.name == atom.name:
                if self._options[atom.name].eine_von:
                    return False
            elif isinstance(known, Junction) and known.word == "und":
                implied = self._implied(atom, known.operands)
                if implied is not None:
                    return implied
        return None
