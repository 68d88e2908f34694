"""Rules on whether the customer's name says who the party is, and whether that is a consumer."""

from collections.abc import Iterator

from vertragsgen.assembly import people
from vertragsgen.checks.rules.rule import RuleInput, Violation, rule
from vertragsgen.german import party_names
from vertragsgen.german.errors import quoted
from vertragsgen.german.names import names_overlap
from vertragsgen.inputs.parties import GROUP_FORMS, Customer, Person

_DECIDE = "Mit „kunde.verbraucher“ (ja oder nein) entscheiden Sie es selbst."
_NO_NOTICE = "gilt aber als Firma und erhält keine Widerrufsbelehrung."


@rule("partei-unklar", "warnung", "§ 13 BGB")
def party_is_clear(subject: RuleInput) -> Iterator[Violation]:
    customer = subject.order.kunde
    name = people.customer_name(customer)
    if not name or customer.verbraucher is not None:
        return
    field = "kunde.firma" if customer.firma else "kunde.nachname"
    if not customer.is_firm:
        if _is_misplaced_firm(customer, name):
            text = f"{quoted(name)} sieht aus wie eine Firma, gilt aber als Verbraucher."
            yield Violation(text, f"Eine Firma gehört in „kunde.firma“. {_DECIDE}", field)
    elif party_names.is_private_community(name):
        text = f"Eine Gemeinschaft wie {quoted(name)} ist oft Verbraucher, {_NO_NOTICE}"
        yield Violation(text, _DECIDE, field)
    elif customer.firma and _is_misplaced_person(customer, name):
        text = f"{quoted(name)} sieht aus wie eine Person, {_NO_NOTICE}"
        mend = f"Eine Person gehört in „kunde.vorname“ und „kunde.nachname“. {_DECIDE}"
        yield Violation(text, mend, field)
    elif customer.anrede in GROUP_FORMS and not party_names.is_organisation(name):
        text = f"{quoted(name)} hat die Anrede „{customer.anrede}“, {_NO_NOTICE}"
        yield Violation(text, _DECIDE, field)


def _is_misplaced_firm(customer: Customer, name: str) -> bool:
    """Tell whether a consumer's name is an organisation's. "Frau Kirche" is a person."""
    if customer.anrede or customer.vorname or customer.personen:
        return party_names.has_legal_form(name)
    return party_names.is_organisation(name) and not party_names.is_private_community(name)


def _is_misplaced_person(customer: Customer, name: str) -> bool:
    """Tell whether a firm's name is a person's. One that someone else represents rarely is."""
    representative = people.representative(customer)
    if representative and not names_overlap(name, representative):
        return party_names.is_plainly_person(name)
    return name == customer.nachname or party_names.may_be_person(name)


@rule("vorname-fehlt", "warnung")
def first_names_are_given(subject: RuleInput) -> Iterator[Violation]:
    customer = subject.order.kunde
    # Of a couple or a family without first names, the rule `unterzeichner` warns.
    if customer.anrede in GROUP_FORMS and not customer.personen:
        return
    for field, person in _list_private_persons(customer):
        if not person.vorname and party_names.count_name_words(person.nachname or "") == 1:
            text = f"Zu {quoted(person.nachname)} fehlt der Vorname; wer gemeint ist, bleibt offen."
            mend = "Ergänzen Sie ihn. Eine Firma gehört in „kunde.firma“."
            yield Violation(text, mend, f"{field}.vorname")


@rule("name-unklar", "warnung")
def names_are_in_their_fields(subject: RuleInput) -> Iterator[Violation]:
    for field, person in _list_private_persons(subject.order.kunde):
        first, surname = person.vorname or "", person.nachname or ""
        is_doubled = bool(first) and first != surname and f" {first} " in f" {surname} "
        if ("," in surname or is_doubled) and not party_names.is_organisation(surname):
            text = f"Der Name wird als {quoted(people.full_name(person))} gedruckt."
            mend = "Geben Sie Vorname und Nachname getrennt an, und jede Person für sich."
            yield Violation(text, mend, f"{field}.nachname")


def _list_private_persons(customer: Customer) -> Iterator[tuple[str, Person]]:
    """Yield each person who is a party, with the path of the group that names them."""
    for person in () if customer.is_firm else people.persons(customer):
        listed = (n for n, each in enumerate(customer.personen, 1) if each == person)
        if person.anrede != "Firma":
            yield next((f"kunde.personen.{n}" for n in listed), "kunde"), person
