"""Options as clauses declare them, and reading an order's choice."""

import re
from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from vertragsgen.expressions.conditions import ConditionField
from vertragsgen.findings import suggest
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.german.text import capitalize, join_words
from vertragsgen.inputs.fields import Text, read_choice, read_text, read_yes_no, whole_number
from vertragsgen.inputs.validation import Model

Choice = bool | str | tuple[str, ...]
"""The answer to a yes/no, a one-of or a some-of option."""
_SEPARATOR = re.compile(r"[,;+/\n]|\sund\s")


def _add_default_labels(given: Any) -> Any:
    if isinstance(given, list):
        given = {str(value): capitalize(str(value).replace("_", " ")) for value in given}
    for value in given if isinstance(given, dict) else ():
        if not re.fullmatch(r"[\w-]+", value) or value in ("ja", "nein"):
            mend = (
                "Schreiben Sie ein Wort ohne Leerzeichen. Für ja oder nein braucht es keine Liste."
            )
            raise BadValueError(f"{quoted(value)} taugt nicht als Wert.", mend)
    return given


def _check_name(name: str) -> str:
    if not re.fullmatch(r"[^\W\d]\w*", name) or name in ("und", "oder", "nicht"):
        mend = "Schreiben Sie ein Wort aus Buchstaben, Ziffern und „_“, wie „ausbau_frist“."
        raise BadValueError(f"{quoted(name)} taugt nicht als Name.", mend)
    return name


DeclaredName = Annotated[str, AfterValidator(_check_name)]
"""The name of an option, a blank, a column or a computed value."""
Labels = Annotated[dict[str, Text], BeforeValidator(_add_default_labels), Field(min_length=1)]


def read_value_or_label(given: object, labels: Mapping[str, str]) -> str:
    """Return the value that `given` names, or else the one whose label a clerk has copied."""
    try:
        return read_choice(given, labels)
    except BadValueError:
        word = read_text(given).casefold()
        labelled = [value for value, label in labels.items() if label.casefold() == word]
        if len(labelled) != 1:
            raise
        return labelled[0]


def _split_enumeration(text: str, labels: Mapping[str, str]) -> list[str]:
    """Split an enumeration into words. A label such as "Heizung und Warmwasser" stays whole."""
    for value, label in sorted(labels.items(), key=lambda item: -len(item[1])):
        if _SEPARATOR.search(label):
            text = re.sub(rf"(?<!\w){re.escape(label)}(?!\w)", value, text, flags=re.IGNORECASE)
    return [word for word in _SEPARATOR.split(text) if word.strip()]


class Option(Model):
    """An entry under `optionen`: a yes/no, one-of or some-of question that the order answers."""

    frage: Text = Field(description="Die Frage, die der Auftrag beantwortet")
    hilfe: Text | None = None
    titel: Text | None = None
    eine_von: Labels | None = None
    mehrere_von: Labels | None = None
    mindestens: Annotated[int, whole_number()] = 1
    standard: Any = None
    nur_wenn: ConditionField | None = None
    erfordert: dict[str, ConditionField] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _check_keys(self) -> Self:
        if self.eine_von and self.mehrere_von:
            text = "Die Option hat sowohl „eine_von“ als auch „mehrere_von“."
            raise BadValueError(text, "Entfernen Sie eines von beiden.")
        if self.mindestens > len(self.mehrere_von or ()) and "mindestens" in self.model_fields_set:
            text = "„mindestens“ verlangt mehr Werte, als „mehrere_von“ nennt."
            raise BadValueError(text, "Senken Sie die Zahl, oder entfernen Sie sie.")
        answers = list(self.labels) or ["ja", "nein"]
        for value in self.erfordert:
            if value not in answers:
                text = f"„erfordert“ nennt {quoted(value)}, das kein Wert der Option ist."
                raise BadValueError(text, suggest(value, answers))
        return self

    @property
    def labels(self) -> dict[str, str]:
        """The label of each value. Empty for a yes/no option."""
        return self.eine_von or self.mehrere_von or {}

    @property
    def answers(self) -> str:
        """The allowed answers as a German phrase, for messages."""
        if self.mehrere_von:
            return f"eine Auswahl aus {join_words(self.mehrere_von)}"
        return join_words(self.eine_von or ("ja", "nein"), "oder")

    def read(self, given: object) -> Choice:
        if self.eine_von:
            return read_value_or_label(given, self.eine_von)
        if not self.mehrere_von:
            return read_yes_no(given)
        if isinstance(given, str):
            given = _split_enumeration(given, self.mehrere_von)
        words = given if isinstance(given, list | tuple | set | frozenset) else [given]
        chosen = {read_value_or_label(word, self.mehrere_von) for word in words}
        if len(chosen) < self.mindestens:
            text = f"Es ist zu wenig gewählt; nötig sind mindestens {self.mindestens}."
            raise BadValueError(text, f"Geben Sie {self.answers} an.", "optionen-unvereinbar")
        return tuple(value for value in self.mehrere_von if value in chosen)

    def describe(self, choice: Choice) -> str:
        if isinstance(choice, bool):
            return "ja" if choice else "nein"
        values = (choice,) if isinstance(choice, str) else choice
        return join_words(self.labels[value] for value in values) or "keine"
