"""The Vertragsakte: what a document prints and rests on. With it, the document is a draft."""

import hashlib
from collections.abc import Iterable, Mapping
from datetime import date
from decimal import Decimal
from itertools import count
from typing import Any

from vertragsgen.assembly.assembler import Assembled
from vertragsgen.assembly.lookup.scope import Scope
from vertragsgen.assembly.people import unprinted_fields
from vertragsgen.assembly.values.fields import ADDRESS_FIELDS, has_own_address
from vertragsgen.assembly.values.value import Value
from vertragsgen.clause_library.clause import Clause
from vertragsgen.document.blocks import Enclosure
from vertragsgen.document.tree import Document
from vertragsgen.engine.documents.finished import FinishedDocument
from vertragsgen.engine.orders.intake import Intake
from vertragsgen.engine.orders.record import TERMS
from vertragsgen.findings import Finding
from vertragsgen.german.dates import DayOfYear
from vertragsgen.german.periods import Period
from vertragsgen.inputs.format_version import CURRENT_FORMAT
from vertragsgen.inputs.parties import Customer
from vertragsgen.inputs.source import is_absent
from vertragsgen.inputs.validation import Model, fields_of
from vertragsgen.pricing.case import freeze

_ONLY_IF_PRINTED = ("iban", "kontoinhaber", "briefanrede", "postfach")


def finish(
    intake: Intake,
    stem: str,
    kind: str,
    document: Document,
    assembled: Assembled,
    findings: tuple[Finding, ...],
) -> FinishedDocument:
    scope, prices = intake.scope, intake.prices()
    blocks = (block for annex in assembled.annexes for block in annex.blocks)
    files = (block for block in (*assembled.blocks, *blocks) if type(block) is Enclosure)
    earlier = intake.precontract
    parts: dict[str, Any] = {
        "auftrag": _order_as_printed(scope, intake.used(), _own_prices(intake)),
        "vorvertrag": earlier and {"vertragsnummer": earlier.number, "datum": earlier.signed},
        "liefervertrag": scope.contract.layout.liefervertrag.model_dump(exclude_defaults=True),
        "preise": prices,
        "werte": _computed_as_printed(scope),
        "tarif": intake.quote and freeze(intake.tariff, intake.case),
        "dateien": _file_digests(files),
        "klauseln": _clause_digests(assembled.clauses),
    }
    data = _record_head(scope, kind) | {name: part for name, part in parts.items() if part}
    writers = intake.project.writers
    return FinishedDocument(
        stem, document, intake.order, prices, findings, data, writers, intake.locate
    )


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


def _own_prices(intake: Intake) -> dict[str, Any]:
    """As they were read, not as they were typed."""
    items = intake.quote.items if intake.quote else {}
    prices: dict[str, Any] = {}
    for name, given in intake.scope.order.preise.items():
        if name in items and not is_absent(given):
            agreed = items[name].position
            side = "brutto" if agreed.netto is None else "netto"
            prices[name] = {side: agreed.price} if isinstance(given, Mapping) else agreed.price
    return prices


def _order_as_printed(scope: Scope, used: set[str], prices: Mapping[str, Any]) -> dict[str, Any]:
    """Of the order and the defaults, the fields in `used` and those that every contract prints."""
    order = scope.order
    address = (*ADDRESS_FIELDS, "land") if has_own_address(order) else ()
    groups = {
        "kunde": _customer_as_printed(order.kunde, used),
        "objekt": {
            n: v for n, v in _given(order.objekt).items() if n in address or f"objekt.{n}" in used
        },
        "optionen": {} if scope.is_form else scope.choices.in_force(),
        "angaben": {
            n: _plain(v) for n, v in scope.answers.blanks.items() if f"angaben.{n}" in used
        },
        "preise": _plain(dict(prices)),
        "sondervereinbarungen": order.sondervereinbarungen,
    }
    terms = {name: getattr(order, name) for name in TERMS}
    return {name: value for name, value in (terms | groups).items() if value}


def _customer_as_printed(customer: Customer, used: set[str]) -> dict[str, Any]:
    unused = (name for name in _ONLY_IF_PRINTED if f"kunde.{name}" not in used)
    changes: dict[str, Any] = dict.fromkeys((*unused, *unprinted_fields(customer)))
    if customer.is_firm:
        changes["personen"] = tuple(
            person.model_copy(update={"geburtsdatum": None}) for person in customer.personen
        )
    return _given(customer.model_copy(update=changes | {"verbraucher": customer.is_consumer}))


def _computed_as_printed(scope: Scope) -> dict[str, Decimal | date]:
    return {
        path.removeprefix("werte."): found.raw
        for path, found in scope.looked_up.items()
        if path.startswith("werte.") and isinstance(found, Value)
        if isinstance(found.raw, Decimal | date)
    }


def _file_digests(files: Iterable[Enclosure]) -> dict[str, str]:
    """Two files of the same name, from two folders, are numbered."""
    digests: dict[str, str] = {}
    for file in files:
        digest = f"sha256:{hashlib.sha256(file.data).hexdigest()}"
        names = (f"{file.name} ({n})" if n > 1 else file.name for n in count(1))
        digests[next(name for name in names if digests.get(name, digest) == digest)] = digest
    return digests


def _clause_digests(clauses: tuple[Clause, ...]) -> dict[str, str]:
    return {clause.id: f"sha256:{clause.digest}" for clause in clauses}


def _given(model: Model) -> dict[str, Any]:
    values = {name: getattr(model, name) for name in fields_of(type(model))}
    return {name: _plain(value) for name, value in values.items() if value not in (None, ())}


def _plain(value: Any) -> Any:
    if isinstance(value, Period | DayOfYear):
        return str(value).replace("\N{NO-BREAK SPACE}", " ")
    if isinstance(value, Model):
        return _given(value)
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    if isinstance(value, dict):
        return {name: _plain(cell) for name, cell in value.items()}
    if isinstance(value, Decimal):
        # Read back as an order, "1.500" would be ambiguous.
        text = f"{value:f}"
        return f"{text}0" if text[-4:-3] == "." and abs(value) >= 1 else text
    return value
