"""Looks up a clause's values and decides its conditions, for one order."""

from vertragsgen.assembly import people
from vertragsgen.assembly.lookup.choices import Choices
from vertragsgen.assembly.lookup.context import ClauseData, Usage
from vertragsgen.assembly.lookup.vocabulary import STATUTE_TEXT, root_of
from vertragsgen.assembly.prices import is_price_path
from vertragsgen.assembly.values.blanks import absent_blank, blank_value, table_value
from vertragsgen.assembly.values.computed import compute
from vertragsgen.assembly.values.fields import FIELD_VALUES, has_own_address, is_made_from
from vertragsgen.assembly.values.value import Absent, Value, text_value
from vertragsgen.clause_library.blanks import BlankSpec
from vertragsgen.expressions.conditions import Atom, simplify
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.german.errors import BadValueError
from vertragsgen.inputs.validation import bad_value, missing_field

_NOT_GIVEN = ("feld-fehlt", "wert-fehlt")


class Scope:
    """A reader of `ClauseData`. Each stage makes its own, and returns its `usage()`."""

    def __init__(self, data: ClauseData) -> None:
        self.data, self.project, self.contract = data, data.project, data.project.contract
        self.order, self.mode, self.is_form = data.parsed.order, data.mode, data.is_form
        self.choices = Choices(self.contract.options, data.parsed.choices, self.decide)
        self._values: dict[str, Value | Absent] = {}
        self._decided: dict[Atom, bool] = {}

    def usage(self) -> Usage:
        return Usage(dict(self._values), tuple(self.choices.unanswered))

    def decide(self, atom: Atom) -> bool | None:
        """Decide an option or a fact. Return None on a form, or if a fault leaves it open."""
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
        if is_price_path(path) and self.data.prices is None:
            return None
        found = self.lookup(path)
        if isinstance(found, Value):
            return bool(found.text or found.blocks or not found.parts)
        # A faulty value is there: the text that prints it must report it, not fall away.
        is_given = path.removeprefix("angaben.") in self.data.parsed.blanks and not self.is_form
        return is_given or any(finding.rule not in _NOT_GIVEN for finding in found.findings)

    def lookup(self, path: str) -> Value | Absent:
        """Return the value of a path such as `kunde.name`, or the reason why there is none."""
        found = self._values.get(path)
        if found is None:
            found = self._values[path] = self._find(path)
        return found

    def _find(self, path: str) -> Value | Absent:
        for field in sorted(self.data.faulty_fields or ()):
            if is_made_from(path, field):
                return Absent((Finding("wert-ungueltig", "Der Wert ist fehlerhaft.", field=field),))
        if path in FIELD_VALUES:
            return FIELD_VALUES[path].read(self.order, self.project.supplier)
        root, parts = root_of(path)
        found = self.lookup(root) if parts else self._find_root(root)
        for name in parts:
            if isinstance(found, Absent):
                return Absent(found.findings, pending=found.pending)
            found = found.parts.get(name) or _not_in_this_contract(path)
        return found

    def _find_root(self, root: str) -> Value | Absent:
        if root in self.data.extra:
            return self.data.extra[root]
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
            case "vorvertrag":
                return Absent((missing_field(root, "Akte des Vorvertrags"),))
        view = self.data.change if group == "anpassung" else self.data.prices
        if view is None and (is_price_path(root) or root == "preisregeln"):
            return Absent(pending="preise")
        return (view.value(root) if view else None) or _not_in_this_contract(root)

    def _choice(self, name: str) -> Value | Absent:
        if self.is_form or self.choices.is_chosen(Atom(name)) is None:
            return Absent(pending=f"optionen.{name}")
        if not self.choices.applies(name):
            return _not_in_this_contract(f"optionen.{name}")
        return text_value(self.contract.options[name].describe(self.data.parsed.choices[name]))

    def _blank(self, name: str, field: str) -> Value | Absent:
        spec, raw = self.contract.blanks[name], self.data.parsed.blanks.get(name)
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
