"""Builds the record (Vertragsakte) of a document: what it prints and what it rests on."""

import hashlib
from datetime import date
from decimal import Decimal
from itertools import count
from typing import Any

from vertragsgen.assembly.assembler import AssembledText
from vertragsgen.assembly.lookup.context import Usage
from vertragsgen.assembly.lookup.scope import Scope
from vertragsgen.assembly.people import unprinted_fields
from vertragsgen.assembly.values.fields import ADDRESS_FIELDS, has_own_address
from vertragsgen.assembly.values.value import Value
from vertragsgen.document.blocks import Enclosure
from vertragsgen.engine.orders.context import OrderContext
from vertragsgen.engine.orders.prices import PriceResult, price_data, pricing_case
from vertragsgen.engine.orders.record import TERMS
from vertragsgen.german.dates import DayOfYear
from vertragsgen.german.periods import Period
from vertragsgen.inputs.format_version import CURRENT_FORMAT
from vertragsgen.inputs.order import OrderFields
from vertragsgen.inputs.parties import Customer
from vertragsgen.inputs.source import is_absent
from vertragsgen.inputs.validation import Model, get_fields
from vertragsgen.pricing.agreement import serialize_agreed_tariff
from vertragsgen.pricing.quote import Quote

_ONLY_IF_PRINTED = ("iban", "kontoinhaber", "briefanrede", "postfach")


def build_record(
    kind: str, context: OrderContext, prices: PriceResult, text: AssembledText, used: Usage
) -> dict[str, Any]:
    """Build the record from the results of the stages. Empty parts are left out."""
    scope, earlier = Scope(context.clause_data()), context.precontract
    fields = {*used.values, *prices.fields}
    parts: dict[str, Any] = {
        "auftrag": _order_as_printed(scope, fields, prices.quote),
        "vorvertrag": earlier and {"vertragsnummer": earlier.number, "datum": earlier.signed},
        "liefervertrag": scope.contract.layout.liefervertrag.model_dump(exclude_defaults=True),
        "preise": price_data(context, prices),
        "werte": _computed_as_printed(used),
        "tarif": prices.quote and serialize_agreed_tariff(context.tariff, pricing_case(scope)),
        "dateien": _file_digests(text),
        "klauseln": {clause.id: f"sha256:{clause.digest}" for clause in text.clauses},
    }
    return _record_head(scope, kind) | {name: part for name, part in parts.items() if part}


def _record_head(scope: Scope, document: str) -> dict[str, Any]:
    contract, supplier = scope.contract, scope.project.supplier
    return {
        "format": CURRENT_FORMAT,
        "dokument": document,
        "vertrag": contract.name,
        "titel": contract.layout.titel,
        "ist_vorvertrag": contract.layout.vorvertrag,
        "modus": scope.mode,
        "lieferant": {name: getattr(supplier, name) for name in ("firma", *ADDRESS_FIELDS)},
    }


def _order_as_printed(scope: Scope, used: set[str], quote: Quote | None) -> dict[str, Any]:
    """Return the fields in `used` and those that every contract prints, defaults included."""
    order = scope.order
    address = (*ADDRESS_FIELDS, "land") if has_own_address(order) else ()
    groups = {
        "kunde": _customer_as_printed(order.kunde, used),
        "objekt": {
            n: v
            for n, v in given_fields(order.objekt).items()
            if n in address or f"objekt.{n}" in used
        },
        "optionen": {} if scope.is_form else scope.choices.in_force(),
        "angaben": {
            n: as_recorded(v) for n, v in scope.data.parsed.blanks.items() if f"angaben.{n}" in used
        },
        **(as_recorded(_own_figures(order, quote)) if quote else {}),
        "sondervereinbarungen": order.sondervereinbarungen,
    }
    terms = {name: getattr(order, name) for name in (*TERMS, "tarif")}
    return {name: value for name, value in (terms | groups).items() if value}


def _own_figures(order: OrderFields, quote: Quote) -> dict[str, Any]:
    """Return the order's own prices and base values as they were read, not as they were typed."""
    factors, given = quote.tariff.file.faktoren, order.basiswerte.items()
    return {
        "preise": {name: price for name, price in quote.own_prices.items() if name in quote.items},
        "basiswerte": {symbol: factors[symbol].base for symbol, v in given if not is_absent(v)},
    }


def _customer_as_printed(customer: Customer, used: set[str]) -> dict[str, Any]:
    unused = (name for name in _ONLY_IF_PRINTED if f"kunde.{name}" not in used)
    changes: dict[str, Any] = dict.fromkeys((*unused, *unprinted_fields(customer)))
    if customer.is_firm:
        changes["personen"] = tuple(
            person.model_copy(update={"geburtsdatum": None}) for person in customer.personen
        )
    return given_fields(customer.model_copy(update=changes | {"verbraucher": customer.is_consumer}))


def _computed_as_printed(used: Usage) -> dict[str, Decimal | date]:
    return {
        path.removeprefix("werte."): found.raw
        for path, found in used.values.items()
        if path.startswith("werte.") and isinstance(found, Value)
        if isinstance(found.raw, Decimal | date)
    }


def _file_digests(text: AssembledText) -> dict[str, str]:
    """Return the digest of each enclosed file. Two different ones of one name are numbered."""
    blocks = (*text.blocks, *(block for annex in text.annexes for block in annex.blocks))
    digests: dict[str, str] = {}
    for file in (block for block in blocks if type(block) is Enclosure):
        digest = f"sha256:{hashlib.sha256(file.data).hexdigest()}"
        names = (f"{file.name} ({n})" if n > 1 else file.name for n in count(1))
        digests[next(name for name in names if digests.get(name, digest) == digest)] = digest
    return digests


def given_fields(model: Model) -> dict[str, Any]:
    values = {name: getattr(model, name) for name in get_fields(type(model))}
    return {name: as_recorded(value) for name, value in values.items() if value not in (None, ())}


def as_recorded(value: Any) -> Any:
    if isinstance(value, Period | DayOfYear):
        return str(value).replace("\N{NO-BREAK SPACE}", " ")
    if isinstance(value, Model):
        return given_fields(value)
    if isinstance(value, tuple):
        return [as_recorded(item) for item in value]
    if isinstance(value, dict):
        return {name: as_recorded(cell) for name, cell in value.items()}
    if isinstance(value, Decimal):
        # Read back as an order, "1.500" would be ambiguous.
        text = f"{value:f}"
        return f"{text}0" if text[-4:-3] == "." and abs(value) >= 1 else text
    return value
