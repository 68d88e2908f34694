"""The Vertragsakte: what a contract prints and rests on, as JSON."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

import msgspec
from pydantic import ConfigDict, Field

from vertragsgen import limits
from vertragsgen.assembly.lookup.scope import Scope
from vertragsgen.assembly.people import unprinted_fields
from vertragsgen.assembly.values.fields import ADDRESS_FIELDS, has_own_address
from vertragsgen.assembly.values.value import Value
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.german.dates import DayOfYear
from vertragsgen.german.periods import Period
from vertragsgen.inputs.encoding import decode
from vertragsgen.inputs.files import read_bytes, too_large
from vertragsgen.inputs.format_version import CURRENT_FORMAT, FormatVersion
from vertragsgen.inputs.parties import Customer
from vertragsgen.inputs.source import Source
from vertragsgen.inputs.validation import Model, fields_of, validate
from vertragsgen.inputs.yaml_reader import parse_json
from vertragsgen.library.clause import Clause
from vertragsgen.library.contract_type import ContractType
from vertragsgen.pricing.tariff import Tariff, read_tariff

ATTACHMENT = "vertragsakte.json"
_TERMS = (
    *("vertragsnummer", "datum", "lieferbeginn"),
    *("laufzeit_jahre", "verlaengerung_jahre", "kuendigungsfrist_monate"),
)
_ONLY_IF_PRINTED = ("iban", "kontoinhaber", "briefanrede", "postfach")


class RecordPart(Model):
    """A later release may add to a record."""

    model_config = ConfigDict(extra="ignore")


class _Stored(RecordPart):
    format: FormatVersion
    tarif: dict[str, Any] = Field(description="Der Tarif, den nur ein ausgefüllter Vertrag hat")


def to_json(data: object) -> bytes:
    """Amounts as strings with a decimal point, dates as ISO."""
    return msgspec.json.format(msgspec.json.encode(data), indent=2) + b"\n"


def record_head(scope: Scope, document: str) -> dict[str, Any]:
    contract, supplier = scope.contract, scope.surroundings.supplier
    return {
        "format": CURRENT_FORMAT,
        "dokument": document,
        "vertrag": contract.name,
        "titel": contract.layout.titel,
        "ist_vorvertrag": contract.layout.vorvertrag,
        "modus": scope.mode,
        "lieferant": {name: getattr(supplier, name) for name in ("firma", *ADDRESS_FIELDS)},
    }


def order_as_printed(scope: Scope, used: set[str], prices: Mapping[str, Any]) -> dict[str, Any]:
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
    terms = {name: getattr(order, name) for name in _TERMS}
    return {name: value for name, value in (terms | groups).items() if value}


def _customer_as_printed(customer: Customer, used: set[str]) -> dict[str, Any]:
    unused = (name for name in _ONLY_IF_PRINTED if f"kunde.{name}" not in used)
    changes: dict[str, Any] = dict.fromkeys((*unused, *unprinted_fields(customer)))
    if customer.is_firm:
        changes["personen"] = tuple(
            person.model_copy(update={"geburtsdatum": None}) for person in customer.personen
        )
    return _given(customer.model_copy(update=changes | {"verbraucher": customer.is_consumer}))


def computed_as_printed(scope: Scope) -> dict[str, Decimal | date]:
    return {
        path.removeprefix("werte."): found.raw
        for path, found in scope.looked_up.items()
        if path.startswith("werte.") and isinstance(found, Value)
        if isinstance(found.raw, Decimal | date)
    }


def clause_digests(clauses: tuple[Clause, ...]) -> dict[str, str]:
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


def is_record(source: Source) -> bool:
    return "auftrag" in source.data and "klauseln" in source.data


def recorded_order(printed: Source, fields: Iterable[str], contract: ContractType) -> Source:
    """Of a record's order, `fields` and those options and blanks that `contract` declares."""
    data = {name: printed.data[name] for name in fields if name in printed.data}
    customer, premises = printed.part("kunde").data, printed.part("objekt").data
    if "strasse" not in premises:
        # The object stays where it was agreed, even if the customer is given another address.
        address = {name: customer[name] for name in (*ADDRESS_FIELDS, "land") if name in customer}
        data["objekt"] = {**address, **premises}
    for declared in (contract.options, contract.blanks):
        given = printed.part(declared.group).data
        data[declared.group] = {name: given[name] for name in given if name in declared}
    return replace(printed, data=data)


def read_signed(record: Source, contract: ContractType) -> tuple[Source, Tariff]:
    """The order and the tariff as they were agreed. The order's own prices are in that tariff."""
    validate(_Stored, record)
    order = recorded_order(record.part("auftrag"), (*_TERMS, "kunde", "objekt"), contract)
    return order, read_tariff(record.part("tarif"))


def load_record(path: Path) -> Source:
    """From the `.json`, or from the PDF that holds it."""
    data = read_bytes(path)
    if data.startswith(b"%PDF-"):
        data = _attachment(data, path)
    if len(data) > limits.TEXT_FILE_BYTES:
        raise too_large(str(path), limits.TEXT_FILE_BYTES)
    return parse_json(decode(data, str(path)), str(path))


def _attachment(data: bytes, path: Path) -> bytes:
    from vertragsgen.writers.pdf.foreign import attachment

    if (record := attachment(data, ATTACHMENT, str(path))) is None:
        text = "Das PDF enthält keine Vertragsakte."
        mend = "Nennen Sie das PDF, das vertragsgen erzeugt hat, oder die .json-Datei daneben."
        raise VertragsgenError(Finding("datei", text, mend, file=str(path)))
    return record
