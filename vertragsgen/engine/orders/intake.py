"""One order on its way through a project: read, priced, and its findings gathered."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import date
from typing import Any

from vertragsgen.assembly.lookup.parsed_order import parse_order
from vertragsgen.assembly.lookup.scope import Scope
from vertragsgen.assembly.lookup.vocabulary import Mode
from vertragsgen.assembly.people import unprinted_fields
from vertragsgen.assembly.prices import PriceView
from vertragsgen.assembly.values.fields import deadlines
from vertragsgen.assembly.values.value import Absent
from vertragsgen.checks.acknowledging import acknowledged
from vertragsgen.engine.orders.finding_filter import MISSING, UNUSED, sifted
from vertragsgen.engine.orders.order import Layers
from vertragsgen.engine.orders.precontract import Precontract, load_precontract
from vertragsgen.engine.orders.record import is_record, read_signed
from vertragsgen.engine.project.loading import LoadedProject
from vertragsgen.findings import Finding, VertragsgenError, has_errors
from vertragsgen.german.dates import FAR_FUTURE
from vertragsgen.german.errors import BadValueError
from vertragsgen.inputs.fields import read_text
from vertragsgen.inputs.layers import locate, merged, without_removed
from vertragsgen.inputs.order import UNITS
from vertragsgen.inputs.parties import Customer
from vertragsgen.inputs.source import Source, is_absent
from vertragsgen.inputs.validation import bad_value
from vertragsgen.pricing.case import Case
from vertragsgen.pricing.continuation import continued
from vertragsgen.pricing.data import quote_data
from vertragsgen.pricing.quote import Quote, quote

_SEVERITY = {"fehler": 0, "warnung": 1, "hinweis": 2}
_READ_BY_THE_RULES = ("leistung_kw", "waermebedarf_kwh")
_NOT_IN_EVERY_CONTRACT = (
    *(f"objekt.{name}" for name in (*UNITS, "bezeichnung") if name not in _READ_BY_THE_RULES),
    *("kunde.iban", "kunde.kontoinhaber"),
)


class Intake:
    def __init__(self, project: LoadedProject, layers: Layers, mode: Mode = "reinschrift") -> None:
        self.project = project
        self.findings: list[Finding] = []
        self.quote: Quote | None = None
        self.tariff, defaults = project.tariff, project.default_data
        if is_record(layers[0]):
            signed, frozen = read_signed(layers[0], project.contract)
            layers, self.tariff = (signed, *layers[1:]), continued(frozen, project.tariff)
            # Today's wording may ask for more than was signed, but the facts are the record's.
            defaults = {k: v for k, v in defaults.items() if k in ("optionen", "angaben")}
        self._own = self._layers = layers
        data = self._merged(layers, defaults)
        self.precontract = self._precontract(data)
        if self.precontract:
            self._layers = (self.precontract.layer(project.contract, Source(data)), *layers)
            self.tariff = continued(self.precontract.tariff, project.tariff)
            # Default prices belong to the project's tariff, not to the one that was promised.
            defaults = {k: v for k, v in defaults.items() if k != "preise"}
            data = self._merged(self._layers, defaults)
        answers = parse_order(project.contract, data, project.defaults)
        self.findings += answers.findings
        self.order = answers.order
        given = {"vorvertrag": self.precontract.value} if self.precontract else {}
        self.scope = Scope(project.project, answers, mode, given=given)
        if mode == "blanko":
            self.scope = self.form_scope()

    def _merged(self, layers: Layers, defaults: Mapping[str, Any]) -> Any:
        data = merged(layers, defaults)
        return without_removed(data) if len(self._own) > 1 else data

    def _precontract(self, data: Mapping[str, Any]) -> Precontract | None:
        given = data.get("vorvertrag")
        if is_absent(given):
            return None
        try:
            return load_precontract(self.project.permitted(read_text(given)))
        except BadValueError as error:
            faults: Iterable[Finding] = [bad_value(error, "vorvertrag")]
        except VertragsgenError as error:
            faults = (replace(f, field=f.field or "vorvertrag") for f in error.findings)
        # Without the record, customer and prices would all be reported as missing.
        others = parse_order(self.project.contract, data, self.project.defaults).findings
        faults = (*faults, *(f for f in others if f.field != "vorvertrag"))
        raise VertragsgenError(locate(f, self._own, self._own[0]) for f in faults)

    def require(self, *paths: str) -> None:
        """For fields that are needed whether or not a clause prints them."""
        for found in map(self.scope.lookup, paths):
            self.findings += found.findings if isinstance(found, Absent) else ()

    def form_scope(self) -> Scope:
        """The project's defaults alone, for a customer of this order's kind."""
        defaults, consumer = self.project.defaults, self.order.kunde.is_consumer
        nobody = Customer.model_construct(verbraucher=consumer)
        answers = replace(defaults, order=defaults.order.model_copy(update={"kunde": nobody}))
        prices = self.project.form_prices(consumer, self.order.lieferbeginn or FAR_FUTURE)
        return Scope(self.project.project, answers, self.scope.mode, True, prices=prices)

    @property
    def case(self) -> Case:
        return Case(
            self.order, lambda atom: bool(self.scope.decide(atom)), self.scope.answers.blanks
        )

    def price(self, on: date | None = None) -> None:
        try:
            priced = quote(self.tariff, self.case, self.project.indices, on)
        except VertragsgenError as error:
            self.findings += error.findings
            return
        self.use_quote(priced)
        if self.precontract:
            self.findings += self.precontract.broken_promises(priced, self._promised(priced, on))

    def use_quote(self, priced: Quote) -> None:
        consumer, indices = self.order.kunde.is_consumer, self.project.indices
        self.quote = priced
        self.findings += priced.findings
        self.scope.prices = PriceView(self.tariff, priced, consumer, priced.day, indices)

    def _promised(self, priced: Quote, on: date | None) -> Quote | None:
        if not self.order.preise:
            return priced
        case = replace(self.case, order=self.order.model_copy(update={"preise": {}}))
        # Where the pre-contract has no price for this object, it promised none.
        with suppress(VertragsgenError):
            return quote(self.tariff, case, self.project.indices, on)
        return None

    def prices(self) -> dict[str, Any]:
        return (quote_data(self.quote) | {"fristen": deadlines(self.order)}) if self.quote else {}

    def used(self) -> set[str]:
        """The fields that the text printed or the prices rest on."""
        quantities = self.quote.quantities if self.quote else ()
        priced = (field if "." in field else f"objekt.{field}" for field in quantities)
        return {*self.scope.looked_up, *priced}

    def note_unused(self) -> None:
        used, choices = self.used(), self.scope.choices
        unused = [
            f"optionen.{n}" for n in self.scope.answers.choices if choices.applies(n) is False
        ]
        blanks = (f"angaben.{name}" for name in self.scope.answers.blanks)
        unused += [field for field in (*blanks, *_NOT_IN_EVERY_CONTRACT) if field not in used]
        unused += [f"kunde.{name}" for name in unprinted_fields(self.order.kunde)]
        text = "Bei den gewählten Optionen bleibt dieser Wert unbeachtet."
        self.findings += (
            Finding(UNUSED, text, level="hinweis", field=field)
            for field in unused
            if any(layer.has(field) for layer in self._own)
        )

    def conclude(self) -> tuple[Finding, ...]:
        """All findings with their places, the gravest first. Raises if one is an error."""
        found = [*self.findings, *([] if self.scope.is_form else self.scope.choices.findings())]
        kept = map(self.locate, acknowledged([*sifted(found)], self.project.settings.hingenommen))
        findings = sorted(dict.fromkeys(kept), key=lambda finding: _SEVERITY[finding.level])
        if has_errors(findings):
            raise VertragsgenError(findings)
        return tuple(findings)

    def locate(self, finding: Finding) -> Finding:
        group = (finding.field or "").partition(".")[0]
        if finding.file or not (finding.field or finding.level == "fehler"):
            return finding
        if group == "lieferant":
            return self.project.source.locate(finding)
        if group in ("positionen", "formeln"):
            return self.tariff.source.locate(finding)
        if finding.rule == MISSING:
            return self._own[0].locate(finding)
        return locate(finding, (*self.project.default_layers, *self._layers), self._own[0])
