"""Answers a clause's questions: what is this value, and does this condition hold?"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Protocol

from vertragsgen.assembly import people
from vertragsgen.assembly.lookup.choices import Choices
from vertragsgen.assembly.lookup.parsed_order import ParsedOrder
from vertragsgen.assembly.lookup.vocabulary import STATUTE_TEXT, Mode, Vocabulary, root_of
from vertragsgen.assembly.prices import is_price_path
from vertragsgen.assembly.values.blanks import absent_blank, blank_value, table_value
from vertragsgen.assembly.values.computed import compute
from vertragsgen.assembly.values.fields import FIELD_VALUES, has_own_address
from vertragsgen.assembly.values.value import Absent, Value, text_value
from vertragsgen.clause_library.blanks import BlankSpec
from vertragsgen.clause_library.contract_type import ContractType
from vertragsgen.document.blocks import Block, Enclosure
from vertragsgen.expressions.conditions import Atom, simplify
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.german.errors import BadValueError
from vertragsgen.inputs.parties import Supplier
from vertragsgen.inputs.validation import bad_value, missing_field

_NOT_GIVEN = ("feld-fehlt", "wert-fehlt")


class View(Protocol):
    """Values and building blocks that come from the tariff."""

    def value(self, name: str) -> Value | None: ...

    def block(self, name: str, arguments: Mapping[str, str]) -> tuple[Block, ...]: ...


@dataclass(frozen=True)
class ProjectContext:
    """What all documents of a project share."""

    contract: ContractType
    vocabulary: Vocabulary
    supplier: Supplier
    statute: tuple[Block, ...]
    open_enclosure: Callable[[str, str], Enclosure]
    """By the path that an order gives, and a description."""


@dataclass
class Scope:
    """The values of one order. With `is_form`, its answers are only the project's defaults."""

    project: ProjectContext
    answers: ParsedOrder
    mode: Mode
    is_form: bool = False
    given: Mapping[str, Value] = field(default_factory=dict)
    """Values from outside the order, by root: those of the pre-contract or the mailing."""
    prices: View | None = None
    """None while prices are being computed, and if that has failed."""
    change: View | None = None

    def __post_init__(self) -> None:
        self.contract = self.project.contract
        self.order = self.answers.order
        self.choices = Choices(self.contract.options, self.answers.choices, self.decide)
        self.looked_up: dict[str, Value | Absent] = {}
        self.clauses_in_force: set[str] = set()
        """Filled by the assembler: those that print text which is not greyed out."""
        self._decided: dict[Atom, bool] = {}

    def decide(self, atom: Atom) -> bool | None:
        """None for an option on a form, and where a fault leaves the answer open."""
        decided = self._decided.get(atom)
        if decided is None and (decided := self._decide(atom)) is not None:
            self._decided[atom] = decided
        return decided

    def _decide(self, atom: Atom) -> bool | None:
        if atom.name in self.contract.options:
            return None if self.is_form else self.choices.is_chosen(atom)
        if "." in atom.name:
            return self._is_present(atom.name)
        customer = self.order.kunde
        return {
            "verbraucher": lambda: customer.is_consumer,
            "firma": lambda: not customer.is_consumer if self.is_form else customer.is_firm,
            "mehrere_kunden": lambda: people.are_several(customer),
            "andere_lieferanschrift": lambda: self.is_form or has_own_address(self.order),
            "sondervereinbarungen": lambda: bool(self.order.sondervereinbarungen),
            "formular": lambda: self.mode != "reinschrift",
            "blanko": lambda: self.mode == "blanko",
        }[atom.name]()

    def _is_present(self, path: str) -> bool | None:
        if path == STATUTE_TEXT:
            return bool(self.project.statute)
        if is_price_path(path) and self.is_form:
            return path in self.project.vocabulary.paths
        if is_price_path(path) and self.prices is None:
            return None
        found = self.lookup(path)
        if isinstance(found, Value):
            return bool(found.text or found.blocks or not found.parts)
        # A faulty value is there: the text that prints it must report it, not fall away.
        is_given = path.removeprefix("angaben.") in self.answers.blanks and not self.is_form
        return is_given or any(finding.rule not in _NOT_GIVEN for finding in found.findings)

    def lookup(self, path: str) -> Value | Absent:
        found = self.looked_up.get(path)
        if found is None:
            found = self.looked_up[path] = self._find(path)
        return found

    def _find(self, path: str) -> Value | Absent:
        if path in FIELD_VALUES:
            return FIELD_VALUES[path].read(self.order, self.project.supplier)
        root, parts = root_of(path)
        found = self.lookup(root) if parts else self._find_root(root)
        for name in parts:
            if isinstance(found, Absent):
                return Absent(found.findings)
            found = found.parts.get(name) or _not_in_this_contract(path)
        return found

    def _find_root(self, root: str) -> Value | Absent:
        group, _, name = root.partition(".")
        match group:
            case "angaben":
                return self._blank(name, root)
            case "werte":
                return self._computed(name)
            case "optionen":
                return self._choice(name)
            case "vertrag":
                return text_value(self.contract.layout.titel)
            case "sendung":
                return self.given.get(root) or _not_in_this_contract(root)
            case "vorvertrag":
                return self.given.get(root) or Absent(
                    (missing_field(root, "Akte des Vorvertrags"),)
                )
        view = self.change if group == "anpassung" else self.prices
        if view is None and group != "anpassung":
            return Absent()
        return (view.value(root) if view else None) or _not_in_this_contract(root)

    def _choice(self, name: str) -> Value | Absent:
        if self.is_form or self.choices.is_chosen(Atom(name)) is None:
            return Absent()
        if not self.choices.applies(name):
            return _not_in_this_contract(f"optionen.{name}")
        return text_value(self.contract.options[name].describe(self.answers.choices[name]))

    def _blank(self, name: str, field: str) -> Value | Absent:
        spec, raw = self.contract.blanks[name], self.answers.blanks.get(name)
        if raw is None or (spec.typ == "datei" and self.is_form):
            return absent_blank(spec, field)
        if spec.typ == "tabelle":
            return table_value(spec, raw, field, self._has_column, self.mode != "reinschrift")
        if spec.typ != "datei":
            return blank_value(spec, raw, field)
        try:
            enclosure = self.project.open_enclosure(raw, spec.frage)
        except BadValueError as error:
            return Absent((bad_value(error, field),))
        except VertragsgenError as error:
            return Absent(
                tuple(
                    Finding(f.rule, f"„{raw}“: {f.text}", f.mend, field=field)
                    for f in error.findings
                )
            )
        return Value(enclosure.name, raw, field=field, blocks=(enclosure,))

    def _has_column(self, column: BlankSpec) -> bool | None:
        result = True if column.nur_wenn is None else simplify(column.nur_wenn, self.decide)
        return result if isinstance(result, bool) else None

    def _computed(self, name: str) -> Value | Absent:
        spec = self.contract.computed[name]
        try:
            return compute(spec, self.lookup, self.order.kunde.is_consumer)
        except BadValueError as error:
            inputs = [path for path in spec.paths if path.startswith(("angaben.", "objekt."))]
            text = f"„werte.{name}“ lässt sich nicht berechnen: {error.text}"
            finding = Finding(error.rule, text, error.mend, field=inputs[-1] if inputs else None)
            blames_order = inputs and error.rule != "wert-passt-nicht"
            return Absent((finding if blames_order else self.contract.computed.at(name, finding),))


def _not_in_this_contract(path: str) -> Absent:
    text = f"Den Wert „{path}“ gibt es bei diesem Auftrag nicht."
    mend = f"Ergänzen Sie ihn im Tarif, oder stellen Sie den Text unter „wenn {path}“."
    return Absent((Finding("wert-fehlt", text, mend),))
