"""Computed values as clauses declare them."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from vertragsgen.clause_library.blanks import IMPLIED_UNITS
from vertragsgen.expressions.formula import FormulaField, list_names
from vertragsgen.german.errors import BadValueError
from vertragsgen.inputs.fields import Text, whole_number
from vertragsgen.inputs.validation import Model

# Each kind with its required and its optional keys.
_KEYS_BY_KIND: dict[str, tuple[tuple[str, ...], tuple[str, ...]]] = {
    "formel": ((), ("typ", "stellen", "einheit")),
    "fristende": (("ab",), ()),
    "tag_nach": ((), ()),
    "preis": ((), ()),
    "abbauplan": (("schritte", "ab"), ()),
    "ratenplan": (("anzahl", "ab"), ("zins", "rate")),
}


class ComputedSpec(Model):
    """An entry under `werte`. Each operand is the path of a value, or a literal such as 10."""

    formel: FormulaField | None = None
    fristende: Text | None = None
    tag_nach: Text | None = None
    preis: Text | None = None
    abbauplan: Text | None = None
    ratenplan: Text | None = None
    typ: Literal["betrag", "zahl", "prozent"] = "betrag"
    stellen: Annotated[int, whole_number(most=8)] = 2
    einheit: Text | None = None
    ab: Text | None = None
    schritte: Text | None = None
    anzahl: Text | None = None
    zins: Text | None = None
    rate: Text | None = None

    @model_validator(mode="after")
    def _check_keys(self) -> Self:
        given = self.model_fields_set
        if len(given & _KEYS_BY_KIND.keys()) != 1:
            mend = f"Geben Sie genau eines an: {', '.join(_KEYS_BY_KIND)}."
            raise BadValueError("Die Art der Berechnung ist unklar.", mend)
        required, optional = _KEYS_BY_KIND[self.kind]
        if missing := [key for key in required if key not in given]:
            raise BadValueError(f"Zu „{self.kind}“ fehlt „{missing[0]}“.", "Tragen Sie es ein.")
        if surplus := sorted(given - {self.kind, *required, *optional}):
            text = f"„{surplus[0]}“ gehört nicht zu „{self.kind}“."
            raise BadValueError(text, "Entfernen Sie es.")
        loses_unit = self.typ != "zahl" and self.einheit not in (None, IMPLIED_UNITS[self.typ])
        if loses_unit or (self.typ == "betrag" and self.stellen > 2):
            text = f"„{'einheit' if loses_unit else 'stellen'}“ passt nicht zu „typ: {self.typ}“."
            raise BadValueError(text, "Wählen Sie „typ: zahl“, und nennen Sie die „einheit“.")
        if self.kind == "ratenplan" and not (self.zins or self.rate):
            raise BadValueError("Dem Ratenplan fehlt „zins“ oder „rate“.", "Tragen Sie eines ein.")
        return self

    @property
    def kind(self) -> str:
        return next(kind for kind in _KEYS_BY_KIND if kind in self.model_fields_set)

    @property
    def paths(self) -> tuple[str, ...]:
        """The paths of the values that this one is computed from."""
        if self.formel is not None:
            return tuple(sorted(list_names(self.formel)))
        required, optional = _KEYS_BY_KIND[self.kind]
        operands = (getattr(self, key) for key in (self.kind, *required, *optional))
        return tuple(operand for operand in operands if operand and is_path(operand))


def is_path(operand: str) -> bool:
    return operand[0].isalpha()
