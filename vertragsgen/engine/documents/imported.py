"""The record of a contract that was signed before the supplier had vertragsgen."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from msgspec import structs

from vertragsgen.assembly.lookup.scope import Scope
from vertragsgen.engine.documents.record_builder import as_recorded, given_fields
from vertragsgen.engine.orders.context import OrderContext, StageResult, read_order, require_fields
from vertragsgen.engine.orders.finding_filter import gather_findings
from vertragsgen.engine.orders.order import Layers
from vertragsgen.engine.orders.prices import PriceResult, price_order, pricing_case
from vertragsgen.engine.orders.record import PERIODS, TERMS
from vertragsgen.engine.project.loading import LoadedProject
from vertragsgen.expressions.conditions import iter_atoms
from vertragsgen.findings import Finding, raise_on_errors
from vertragsgen.german.dates import format_short_date
from vertragsgen.inputs.format_version import CURRENT_FORMAT
from vertragsgen.pricing.agreement import serialize_agreed_tariff
from vertragsgen.pricing.money import with_decimal_context

_REQUIRED = (
    "vertragsnummer",
    "kunde.name",
    "kunde.anschrift",
    "objekt.anschrift",
    "lieferbeginn",
    "laufzeit_jahre",
)
_BUILT_IN_DEFAULTS = ("tarif", "verlaengerung_jahre", "kuendigungsfrist_monate")


def without_customer_defaults(project: LoadedProject) -> LoadedProject:
    """Drop the defaults that cannot be facts of an earlier contract, such as its dates."""
    kept = ("optionen", "angaben", "objekt", "tarif", *PERIODS)
    data = {name: value for name, value in project.default_data.items() if name in kept}
    if premises := data.get("objekt"):
        # The default town completes a street, but is not where a customer without one is supplied.
        data["objekt"] = {name: value for name, value in premises.items() if name != "strasse"}
    return replace(project, default_data=data)


@with_decimal_context
def build_imported_record(
    project: LoadedProject, layers: Layers
) -> tuple[dict[str, Any], tuple[Finding, ...]]:
    """Record what the order says and its tariff. No default passes for a signed fact in silence."""
    context = read_order(project, layers)
    prices = price_order(context)
    assumed = [path for path in _decisive_fields(context, prices) if _is_default(context, path)]
    own = StageResult((*map(_warn_of_default, assumed), *_check_dates(context)))
    kept = structs.replace(
        prices, findings=tuple(f for f in prices.findings if f.rule != "preisstand")
    )
    findings = gather_findings(context, (require_fields(context, _REQUIRED), kept, own))
    raise_on_errors(findings)
    order, scope = context.order, Scope(context.clause_data())
    groups = {"objekt": given_fields(order.objekt), "optionen": scope.choices.in_force()}
    groups["angaben"] = as_recorded(dict(context.parsed.blanks))
    data = {name: getattr(order, name) for name in (*TERMS, "tarif", "sondervereinbarungen")}
    data["kunde"] = given_fields(order.kunde) | {"verbraucher": order.kunde.is_consumer}
    for group, values in groups.items():
        paths = {name: f"{group}.{name}" for name in values}
        data[group] = {
            n: values[n] for n, p in paths.items() if p in assumed or _is_given(context, p)
        }
    record = {
        "format": CURRENT_FORMAT,
        "dokument": "vertrag",
        "uebernommen": True,
        "auftrag": {name: value for name, value in data.items() if value},
        "tarif": serialize_agreed_tariff(context.tariff, pricing_case(scope)),
        "klauseln": {},
    }
    return record, findings


def _decisive_fields(context: OrderContext, prices: PriceResult) -> list[str]:
    """List the fields that the prices, the deadlines and the place of supply rest on."""
    atoms = (
        atom for condition, *_ in context.tariff.conditions() for atom in iter_atoms(condition)
    )
    options = {f"optionen.{atom.name}" for atom in atoms if atom.name in context.parsed.choices}
    address = ("objekt.plz", "objekt.ort") if context.order.objekt.strasse else ()
    return ["tarif", *PERIODS, *address, *sorted({*prices.fields, *options})]


def _is_given(context: OrderContext, path: str) -> bool:
    return any(layer.has(path) for layer in context.layers)


def _is_default(context: OrderContext, path: str) -> bool:
    """Tell whether a default fills a field that the list leaves open."""
    has_default = any(layer.has(path) for layer in context.project.default_layers)
    # A tariff that no layer names was chosen by `tarifwahl`, from the row's own date.
    has_default |= path in _BUILT_IN_DEFAULTS and not (path == "tarif" and context.order.tarif)
    return has_default and not _is_given(context, path)


def _warn_of_default(path: str) -> Finding:
    text = "Die Liste nennt diesen Wert nicht; abgelegt wird die heutige Vorgabe des Projekts."
    mend = f"Gilt für diese Verträge ein anderer, ergänzen Sie die Spalte „{path}“ oder --set."
    return Finding("vorgabe-verwendet", text, mend, "warnung", path)


def _check_dates(context: OrderContext) -> Iterator[Finding]:
    order, since = context.order, context.tariff.file.stand
    if order.datum and order.lieferbeginn and order.lieferbeginn < order.datum:
        text = "Der Lieferbeginn liegt vor dem Vertragsdatum."
        yield Finding("daten-reihenfolge", text, "Prüfen Sie beide.", "warnung", "lieferbeginn")
    is_older = since and order.lieferbeginn and order.lieferbeginn < since
    if since and is_older and not _is_given(context, "tarif"):
        which = f"„{order.tarif}“" if order.tarif else "des Projekts"
        text = f"Der Tarif {which} gilt erst seit dem {format_short_date(since)}."
        mend = "Nennen Sie in der Spalte „Tarif“ die Datei des Tarifs, der unterschrieben wurde."
        yield Finding("tarif-zu-neu", text, mend, field="tarif")
