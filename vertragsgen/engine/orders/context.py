"""The first stage: reads an order against its project, with defaults, record or pre-contract."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from msgspec import Struct, structs

from vertragsgen.assembly.lookup.context import ClauseData, Usage
from vertragsgen.assembly.lookup.parsed_order import ParsedOrder, parse_order
from vertragsgen.assembly.lookup.scope import Scope
from vertragsgen.assembly.lookup.vocabulary import Mode
from vertragsgen.assembly.values.value import Absent
from vertragsgen.engine.orders.order import Layers
from vertragsgen.engine.orders.precontract import Precontract, load_precontract
from vertragsgen.engine.orders.record import is_record, read_signed
from vertragsgen.engine.project.loading import LoadedProject
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.german.dates import FAR_FUTURE
from vertragsgen.german.errors import BadValueError
from vertragsgen.inputs.fields import read_text
from vertragsgen.inputs.layers import drop_removed, locate, merge_layers
from vertragsgen.inputs.order import OrderFields
from vertragsgen.inputs.parties import Customer
from vertragsgen.inputs.source import Source, is_absent
from vertragsgen.inputs.validation import bad_value
from vertragsgen.pricing.factor_updates import update_factors
from vertragsgen.pricing.tariff import Tariff


class StageResult(Struct, frozen=True):
    """What every stage reports: its findings, and what it asked of the order."""

    findings: tuple[Finding, ...] = ()
    usage: Usage = Usage()


class OrderContext(Struct, frozen=True):
    """An order that has been read, with the project and the tariff that apply to it."""

    project: LoadedProject
    layers: Layers
    parsed: ParsedOrder
    tariff: Tariff
    mode: Mode
    precontract: Precontract | None = None
    inherited: Layers = ()
    """What the order takes over from its pre-contract."""
    faulty_fields: frozenset[str] | None = None
    """In a preview, the fields that are printed as marked gaps."""

    @property
    def order(self) -> OrderFields:
        return self.parsed.order

    def clause_data(self) -> ClauseData:
        """Return what clauses can print of this order, as yet without prices."""
        if self.mode == "blanko":
            return self.form_data()
        extra = {"vorvertrag": self.precontract.value} if self.precontract else {}
        shared, faulty = self.project.context, self.faulty_fields
        return ClauseData(shared, self.parsed, self.mode, extra=extra, faulty_fields=faulty)

    def form_data(self) -> ClauseData:
        """Return what a form prints: the project's defaults, for a customer of this kind."""
        defaults, consumer = self.project.defaults, self.order.kunde.is_consumer
        nobody = {"kunde": Customer.model_construct(verbraucher=consumer)}
        parsed = structs.replace(defaults, order=defaults.order.model_copy(update=nobody))
        prices = self.project.form_prices(consumer, self.order.lieferbeginn or FAR_FUTURE)
        return ClauseData(self.project.context, parsed, self.mode, is_form=True, prices=prices)

    def locate(self, finding: Finding) -> Finding:
        """Give a finding the file and line in which its field was written."""
        group = (finding.field or "").partition(".")[0]
        if finding.file or not (finding.field or finding.level == "fehler"):
            return finding
        if group == "lieferant":
            return self.project.source.locate(finding)
        if group in ("positionen", "formeln"):
            return self.tariff.source.locate(finding)
        if finding.rule == "feld-fehlt":
            return self.layers[0].locate(finding)
        every_layer = (*self.project.default_layers, *self.inherited, *self.layers)
        return locate(finding, every_layer, self.layers[0])


def read_order(project: LoadedProject, layers: Layers, mode: Mode = "reinschrift") -> OrderContext:
    """Lay an order over the project's defaults and parse it. A record brings its signed tariff."""
    tariff, defaults, inherited = project.tariff, project.default_data, Layers()
    if is_record(layers[0]):
        signed, frozen = read_signed(layers[0], project.contract)
        layers, tariff = (signed, *layers[1:]), update_factors(frozen, project.tariff)
        # Today's wording may ask for more than was signed, but the facts are the record's.
        defaults = {k: v for k, v in defaults.items() if k in ("optionen", "angaben")}
    data = (
        drop_removed(merge_layers(layers, defaults))
        if layers[1:]
        else merge_layers(layers, defaults)
    )
    if precontract := _load_named_precontract(project, layers, data):
        inherited = (precontract.layer(project.contract, Source(data)),)
        tariff = update_factors(precontract.tariff, project.tariff)
        # Default prices belong to the project's tariff, not to the one that was promised.
        defaults = {k: v for k, v in defaults.items() if k != "preise"}
        data = drop_removed(merge_layers((*inherited, *layers), defaults))
    parsed = parse_order(project.contract, data, project.defaults)
    return OrderContext(project, layers, parsed, tariff, mode, precontract, inherited)


def require_fields(context: OrderContext, paths: Iterable[str]) -> StageResult:
    """Report the fields that a document needs whether or not a clause prints them."""
    scope = Scope(context.clause_data())
    absent = [found for found in map(scope.lookup, paths) if isinstance(found, Absent)]
    return StageResult(tuple(f for found in absent for f in found.findings), scope.usage())


def _load_named_precontract(
    project: LoadedProject, layers: Layers, data: Mapping[str, Any]
) -> Precontract | None:
    given = data.get("vorvertrag")
    if is_absent(given):
        return None
    try:
        return load_precontract(project.permitted(read_text(given)))
    except BadValueError as error:
        faults: Iterable[Finding] = [bad_value(error, "vorvertrag")]
    except VertragsgenError as error:
        faults = (replace(f, field=f.field or "vorvertrag") for f in error.findings)
    # Without the record, customer and prices would all be reported as missing.
    others = parse_order(project.contract, data, project.defaults).findings
    faults = (*faults, *(f for f in others if f.field != "vorvertrag"))
    raise VertragsgenError(locate(f, layers, layers[0]) for f in faults)
