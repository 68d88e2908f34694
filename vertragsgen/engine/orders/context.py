"""The first stage: reads an order against its project, with defaults, record or pre-contract."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import date
from functools import lru_cache
from typing import Any

from msgspec import Struct, structs

from vertragsgen.assembly.lookup.context import ClauseData, Usage
from vertragsgen.assembly.lookup.parsed_order import ParsedOrder, parse_order
from vertragsgen.assembly.lookup.scope import Scope
from vertragsgen.assembly.lookup.vocabulary import Mode
from vertragsgen.assembly.values.value import Absent
from vertragsgen.engine.orders.history import ContractHistory, SignedContract, contract_on
from vertragsgen.engine.orders.order import Layers
from vertragsgen.engine.orders.precontract import Precontract, load_precontract
from vertragsgen.engine.orders.record import TERMS, recorded_order
from vertragsgen.engine.orders.updates import take_updates
from vertragsgen.engine.project.loading import TARIFF_DEFAULTS, LoadedProject
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.german.dates import FAR_FUTURE, parse_date
from vertragsgen.german.errors import BadValueError
from vertragsgen.inputs.fields import read_text
from vertragsgen.inputs.layers import drop_removed, locate, merge_layers
from vertragsgen.inputs.order import OrderFields
from vertragsgen.inputs.parties import Customer
from vertragsgen.inputs.source import Source, is_absent
from vertragsgen.inputs.validation import bad_value, missing_field
from vertragsgen.pricing.base_values import bind_base_values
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
    signed: SignedContract | None = None
    """The signed contract, if records stand for the order."""
    on: date | None = None
    """The day that the caller asked about, if any."""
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
            return (self.signed.tariff_data if self.signed else self.tariff.source).locate(finding)
        if finding.rule == "feld-fehlt":
            return self.layers[0].locate(finding)
        every_layer = (*self.project.default_layers, *self.inherited, *self.layers)
        return locate(finding, every_layer, self.layers[0])


def read_order(
    project: LoadedProject, layers: Layers, mode: Mode = "reinschrift", on: date | None = None
) -> OrderContext:
    """Lay an order over the project's defaults and parse it. Records count up to the day `on`."""
    if isinstance(layers[0], ContractHistory):
        return structs.replace(
            read_signed(project, contract_on(layers[0], on), layers[1:], mode), on=on
        )
    data = _merge(layers, project.default_data)
    try:
        name, findings = _choose_tariff(project, data, needs_day=mode != "blanko")
        chosen = project.with_tariff(name) if name else project
    except BadValueError as error:
        every_layer = (*project.default_layers, *layers)
        raise VertragsgenError(locate(bad_value(error, "tarif"), every_layer, layers[0])) from None
    if name:
        project, data = chosen, {**_merge(layers, chosen.default_data), "tarif": name}
    tariff, inherited = project.tariff, Layers()
    if precontract := _load_named_precontract(project, layers, data):
        inherited = (precontract.layer(project.contract, Source(data)),)
        tariff = update_factors(precontract.tariff, project.tariff)
        # Default prices belong to the project's tariff, not to the one that was promised.
        defaults = {k: v for k, v in project.default_data.items() if k not in TARIFF_DEFAULTS}
        data = drop_removed(merge_layers((*inherited, *layers), defaults))
    parsed = _add_findings(parse_order(project.contract, data, project.defaults), findings)
    if mode != "blanko":
        # What is known at signing is fixed here, and so in the record. Pricing reports the faults.
        is_planned = project.contract.layout.vorvertrag
        tariff, _ = bind_base_values(tariff, parsed.order, project.indices, None, is_planned)
    return OrderContext(project, layers, parsed, tariff, mode, precontract, inherited, on=on)


def _choose_tariff(
    project: LoadedProject, data: Mapping[str, Any], needs_day: bool
) -> tuple[str | None, tuple[Finding, ...]]:
    """Name the order's tariff, or the one that replaces it on the day of signing."""
    name = None if is_absent(given := data.get("tarif")) else read_text(given)
    choices = project.tariff_files.list_choices(name) if is_absent(data.get("vorvertrag")) else []
    if choices and is_absent(data.get("datum")):
        meaning = "Datum des Vertrags, nach dem sich der Tarif richtet"
        return name, (missing_field("datum", meaning),) if needs_day else ()
    with suppress(BadValueError):  # A faulty date is reported with the order's other fields.
        name = project.tariff_files.choose(name, parse_date(data["datum"])) if choices else name
    return name, ()


def _add_findings(parsed: ParsedOrder, findings: tuple[Finding, ...]) -> ParsedOrder:
    return structs.replace(parsed, findings=(*parsed.findings, *findings)) if findings else parsed


def read_signed(
    project: LoadedProject,
    signed: SignedContract,
    overlays: Layers = (),
    mode: Mode = "reinschrift",
) -> OrderContext:
    """Read a signed contract as an order. Its own prices are part of its tariff."""
    fields = (*TERMS, "kunde", "sondervereinbarungen")
    layers: Layers = (recorded_order(signed.order, fields, project.contract),)
    if signed.history.order:
        layers += (take_updates(signed.history.order, signed.order, project.contract),)
    layers += overlays
    # Today's wording may ask for more than was signed, but the facts are the record's.
    defaults = {k: v for k, v in project.default_data.items() if k in ("optionen", "angaben")}
    parsed = parse_order(project.contract, _merge(layers, defaults), project.defaults)
    if parsed.order.basiswerte:
        text = "Die Basiswerte eines unterschriebenen Vertrags stehen fest."
        mend = "Vereinbaren Sie mit einem Nachtrag einen neuen Preis; er bringt neue Basiswerte."
        parsed = _add_findings(parsed, (Finding("wert-ungueltig", text, mend, field="basiswerte"),))
    tariff = signed.read_tariff()
    if name := signed.order.data.get("tarif"):
        # The tariff's own file may be gone, but while it is there it tells of rebased indices.
        with suppress(BadValueError):
            tariff = _update_factors(tariff, project.with_tariff(str(name)).tariff)
    tariff = _update_factors(tariff, project.tariff)
    return OrderContext(project, layers, parsed, tariff, mode, signed=signed)


def _merge(layers: Layers, defaults: Mapping[str, Any]) -> Any:
    data = merge_layers(layers, defaults)
    return drop_removed(data) if layers[1:] else data


_update_factors = lru_cache(maxsize=64)(update_factors)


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
