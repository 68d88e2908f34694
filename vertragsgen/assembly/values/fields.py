"""The values that every order and every supplier has, by path."""

from collections.abc import Callable
from datetime import date

from msgspec import Struct

from vertragsgen.assembly import people
from vertragsgen.assembly.values.persons import PERSON_READERS
from vertragsgen.assembly.values.value import (
    Absent,
    Value,
    ValueType,
    date_value,
    number_value,
    period_value,
    text_value,
)
from vertragsgen.findings import Finding
from vertragsgen.german.dates import end_of_months, last_day_for_notice
from vertragsgen.german.periods import Period, Unit
from vertragsgen.german.text import join_words
from vertragsgen.inputs.identifiers import get_country_name
from vertragsgen.inputs.order import UNITS, OrderFields, Premises
from vertragsgen.inputs.parties import Address, Customer, Supplier
from vertragsgen.inputs.validation import Model, get_fields, missing_field

ADDRESS_FIELDS = ("strasse", "plz", "ort")
_COMPLETED_AT_SIGNING = ("kundennummer", "telefon", "email", "iban", "kontoinhaber")
_TERM = ("lieferbeginn", "laufzeit_jahre")
_NAME = ("anrede", "titel", "vorname", "nachname", "firma", "personen")
_SOURCES = {
    "fristen.vertragsende": _TERM,
    "fristen.kuendigung_bis": (*_TERM, "kuendigungsfrist_monate"),
    "kunde.name": tuple(f"kunde.{name}" for name in _NAME),
    "kunde.anschrift": tuple(f"kunde.{name}" for name in get_fields(Address)),
    "objekt.anschrift": tuple(f"objekt.{name}" for name in get_fields(Address)),
    **{path: ("kunde.personen", f"kunde.{path.rpartition('.')[2]}") for path in PERSON_READERS},
}
_LONG = ValueType("text", is_long=True)
_GROUPS: dict[str, type[Model]] = {
    "": OrderFields,
    "kunde": Customer,
    "objekt": Premises,
    "lieferant": Supplier,
}


class FieldValue(Struct, frozen=True):
    """A printable field: its type, and the function that reads it."""

    type: ValueType
    read: Callable[[OrderFields, Supplier], Value | Absent]


def missing(*paths: str) -> Absent:
    return Absent(tuple(map(_missing, paths)))


def is_made_from(path: str, field: str) -> bool:
    """Tell whether the value at `path` is made from an order's field, or from a part of it."""
    return any(f"{field}.".startswith(f"{source}.") for source in (path, *_SOURCES.get(path, ())))


def field_description(path: str) -> str:
    """Return the German description of one of the order's or supplier's fields, if it has one."""
    group, _, name = path.rpartition(".")
    declared = get_fields(_GROUPS[group]).get(name) if group in _GROUPS else None
    return (declared and declared.description) or ""


def _missing(path: str) -> Finding:
    meaning = field_description(path)
    if path == "kunde.nachname":
        return missing_field(path, meaning, "Tragen Sie ihn ein, oder „firma“ oder „personen“.")
    return missing_field(path, meaning)


def first_term_deadlines(order: OrderFields) -> dict[str, date]:
    """Compute the end of the first term and the last day for notice, if the order says enough."""
    if not (order.lieferbeginn and order.laufzeit_jahre):
        return {}
    end = end_of_months(order.lieferbeginn, 12 * order.laufzeit_jahre)
    notice = last_day_for_notice(end, order.kuendigungsfrist_monate)
    return {"vertragsende": end, "kuendigung_bis": notice}


def has_own_address(order: OrderFields) -> bool:
    """Tell whether the object has another address than the customer."""
    given = ((getattr(order.objekt, name), getattr(order.kunde, name)) for name in ADDRESS_FIELDS)
    return any(own and own != customers for own, customers in given)


def _address(address: Address, group: str) -> Value | Absent:
    if absent := [f"{group}.{name}" for name in ADDRESS_FIELDS if not getattr(address, name)]:
        return missing(*absent)
    return text_value(people.one_line_address(address), f"{group}.anschrift")


def _object_address(order: OrderFields, _: Supplier) -> Value | Absent:
    if has_own_address(order):
        return _address(order.objekt, "objekt")
    return _address(order.kunde, "kunde")


def _object_field(name: str) -> FieldValue:
    """Print a part of the object's address, which is the customer's unless it has its own."""
    own, customers = (_address_field(f"{group}.{name}") for group in ("objekt", "kunde"))

    def read(order: OrderFields, supplier: Supplier) -> Value | Absent:
        return (own if has_own_address(order) else customers).read(order, supplier)

    return FieldValue(own.type, read)


def _address_field(path: str) -> FieldValue:
    if not path.endswith(".land"):
        return _text(path)
    return _field(path, ValueType("text"), lambda code: text_value(get_country_name(code), path))


def _customer_name(order: OrderFields, _: Supplier) -> Value | Absent:
    customer, name = order.kunde, people.customer_name(order.kunde)
    unnamed = tuple(
        missing_field(f"kunde.personen.{position}.nachname", "Nachname")
        for position, person in enumerate(customer.personen, 1)
        if not (person.nachname or customer.nachname)
    )
    if unnamed:
        return Absent(unnamed)
    # Beside a firm or other persons, a first name without its surname would be lost.
    if not name or "vorname" in people.unprinted_fields(customer):
        return missing("kunde.nachname")
    listed = {f"kunde.personen.{n}": person for n, person in enumerate(customer.personen, 1)}
    for field, person in () if customer.is_firm else {"kunde": customer, **listed}.items():
        if all(len(people.split_names(part)) > 1 for part in (person.vorname, person.nachname)):
            text = "Bei mehreren Vor- und Nachnamen ist unklar, wer wie heißt."
            mend = "Nennen Sie jede Person einzeln unter „personen“."
            return Absent((Finding("wert-ungueltig", text, mend, field=f"{field}.nachname"),))
    return text_value(name, "kunde.name")


def _field(
    path: str, kind: ValueType, show: Callable[..., Value], optional: bool = False
) -> FieldValue:
    group, _, name = path.rpartition(".")
    attribute = "registereintrag" if name == "register" else name

    def read(order: OrderFields, supplier: Supplier) -> Value | Absent:
        holder = supplier if group == "lieferant" else getattr(order, group, order)
        raw = getattr(holder, attribute)
        if raw is None:
            return Absent() if optional else missing(path)
        return show(raw)

    return FieldValue(kind, read)


def _text(path: str, optional: bool = False) -> FieldValue:
    return _field(path, ValueType("text"), lambda raw: text_value(raw, path), optional)


def _period(path: str, unit: Unit) -> FieldValue:
    return _field(path, ValueType("period"), lambda raw: period_value(Period(raw, unit)))


def _quantity(name: str) -> FieldValue:
    unit = UNITS[name][0]
    return _field(f"objekt.{name}", ValueType("number", unit), lambda raw: number_value(raw, unit))


def _person_field(path: str) -> FieldValue:
    kind = ValueType("date" if path.endswith("geburtsdatum") else "text")
    return FieldValue(kind, lambda order, _: PERSON_READERS[path](order.kunde))


def _deadline(name: str) -> FieldValue:
    def read(order: OrderFields, _: Supplier) -> Value | Absent:
        if known := first_term_deadlines(order):
            return date_value(known[name])
        return missing(*(field for field in _TERM if not getattr(order, field)))

    return FieldValue(ValueType("date"), read)


def _derived(path: str, derive: Callable[[OrderFields, Supplier], str | None]) -> FieldValue:
    def read(order: OrderFields, supplier: Supplier) -> Value | Absent:
        text = derive(order, supplier)
        return text_value(text, path) if text else Absent()

    return FieldValue(ValueType("text"), read)


_SUPPLIER_TEXTS = (
    *("firma", "telefon", "email", "internet", "vertreter", "register"),
    *("glaeubiger_id", "iban"),
)
_DERIVED: dict[str, Callable[[OrderFields, Supplier], str | None]] = {
    "kunde.briefanrede": lambda order, _: people.salutation(order.kunde),
    "kunde.verbraucher": lambda order, _: "ja" if order.kunde.is_consumer else "nein",
    "kunde.vertreter": lambda order, _: people.representative(order.kunde),
    "lieferant.kurzname": lambda _, supplier: supplier.kurzname or supplier.firma,
    "lieferant.anschrift": lambda _, supplier: people.one_line_address(supplier),
    "lieferant.name": lambda _, s: join_words(c.firma for c in (s, *s.weitere)),
}

FIELD_VALUES: dict[str, FieldValue] = {
    "vertragsnummer": _text("vertragsnummer"),
    "datum": _field("datum", ValueType("date"), date_value),
    "lieferbeginn": _field("lieferbeginn", ValueType("date"), date_value),
    "laufzeit_jahre": _period("laufzeit_jahre", "Jahr"),
    "verlaengerung_jahre": _period("verlaengerung_jahre", "Jahr"),
    "kuendigungsfrist_monate": _period("kuendigungsfrist_monate", "Monat"),
    "tarif": _text("tarif"),
    "fristen.vertragsende": _deadline("vertragsende"),
    "fristen.kuendigung_bis": _deadline("kuendigung_bis"),
    "kunde.name": FieldValue(_LONG, _customer_name),
    "kunde.anschrift": FieldValue(_LONG, lambda order, _: _address(order.kunde, "kunde")),
    **{path: _person_field(path) for path in PERSON_READERS},
    **{
        f"{group}.{name}": _address_field(f"{group}.{name}")
        for group in ("kunde", "lieferant")
        for name in get_fields(Address)
    },
    "kunde.postfach": _text("kunde.postfach"),
    **{f"kunde.{name}": _text(f"kunde.{name}", optional=True) for name in _COMPLETED_AT_SIGNING},
    "objekt.anschrift": FieldValue(_LONG, _object_address),
    **{f"objekt.{name}": _object_field(name) for name in get_fields(Address)},
    "objekt.bezeichnung": _text("objekt.bezeichnung"),
    **{f"objekt.{name}": _quantity(name) for name in UNITS},
    **{f"lieferant.{name}": _text(f"lieferant.{name}") for name in _SUPPLIER_TEXTS},
    **{path: _derived(path, derive) for path, derive in _DERIVED.items()},
}
