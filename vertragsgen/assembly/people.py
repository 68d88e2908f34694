"""Formats customers' names, addresses and salutations, and tells who signs."""

import re

from vertragsgen.german.text import capitalize, join_words
from vertragsgen.inputs.identifiers import GERMANY, get_country_name
from vertragsgen.inputs.parties import COMMUNITIES, COUPLES, GROUP_FORMS, Address, Customer, Person

_AND = re.compile(r"\s(?:und|UND|Und)\s|\su\.|[&+/]")
_NOBLE = re.compile(r"\b(?:von|vom|zu|zur|zum)\b", re.IGNORECASE)
_SPOKEN_TITLE = re.compile(r"(?:Prof|Dr)\b\.?")
_ONE_PERSON = ("Herr", "Frau", "Divers")
ADDRESS_LINES = 6


def full_name(person: Person) -> str:
    return _join_words(person.titel, person.vorname, person.nachname)


def addressed_name(person: Person) -> str:
    """Write a name as it stands after "an" or "durch": Herrn Dr. Max Mustermann."""
    return _join_words(_form_after_preposition(person), full_name(person))


def persons(customer: Customer) -> tuple[Person, ...]:
    """Return everyone who is named, whether in `personen` or in the customer's own name fields."""
    is_alone = not customer.personen and customer.anrede in _ONE_PERSON
    if is_alone and customer.nachname and not _AND.search(customer.vorname or ""):
        return (customer,)
    listed = tuple(
        each
        for person in customer.personen
        for each in _split_person(_with_shared_fields(person, customer))
    )
    if is_named_by_surname(customer) or not customer.nachname:
        return listed
    if listed and not _names_one_more(customer, listed):
        return listed
    own = _split_person(customer)
    if len(own) == 1 and customer.anrede in (*GROUP_FORMS, "Firma"):
        own = (customer.model_copy(update={"anrede": None}),)
    known = {(person.vorname, person.nachname) for person in listed}
    return (*(p for p in own if not p.vorname or (p.vorname, p.nachname) not in known), *listed)


def _split_person(person: Person) -> tuple[Person, ...]:
    """Make a person of each of several first names. The first gets title and date of birth."""
    names = split_names(person.vorname)
    if len(names) == 1 or (person.anrede == "Firma" and not isinstance(person, Customer)):
        return (person,)
    # "Erika Beispiel und Max" reads like "Anna Maria und Max": no surname is guessed for her.
    surnames = [None if _may_hold_surname(name) else person.nachname for name in names[:-1]]
    first, *others = (
        Person.model_construct(vorname=name, nachname=surname)
        for name, surname in zip(names, (*surnames, person.nachname), strict=True)
    )
    own = {"titel": person.titel, "geburtsdatum": person.geburtsdatum}
    return (first.model_copy(update=own), *others)


def _may_hold_surname(name: str) -> bool:
    """Tell whether a name has several words, apart from titles and initials."""
    return sum(not word.endswith(".") for word in name.split()) > 1


def has_unclear_names(customer: Customer) -> bool:
    """Tell whether a signature line would stand for several people or lack its surname."""
    if customer.is_firm or (customer.vertreter and not customer.personen):
        return False
    return any(
        not person.nachname
        or person.anrede in GROUP_FORMS
        or (_AND.search(person.nachname) and not _NOBLE.search(person.nachname))
        for person in persons(customer)
        if person.anrede != "Firma"
    )


def split_names(text: str | None) -> list[str]:
    """Split "Erika, Tom und Max" into three. Commas alone part the first names of one person."""
    text = text or ""
    names = _AND.split(text.replace(",", "/")) if _AND.search(text) else ()
    return [name.strip() for name in names if name.strip()] or [text]


def _with_shared_fields(person: Person, customer: Customer) -> Person:
    """Complete a listed person from the customer's own fields, such as the common surname."""
    surname = person.nachname or customer.nachname
    is_repeated = (person.vorname, surname) == (customer.vorname, customer.nachname)
    shared = ("titel", "geburtsdatum") if is_repeated else ()
    own = {name: getattr(person, name) or getattr(customer, name) for name in shared}
    if is_repeated and customer.anrede in _ONE_PERSON:
        own["anrede"] = person.anrede or customer.anrede
    return person.model_copy(update={"nachname": surname, **own})


def _names_one_more(customer: Customer, listed: tuple[Person, ...]) -> bool:
    """Tell whether the customer's own name fields hold someone who is not in `personen`."""
    if not customer.vorname:
        return customer.anrede in _ONE_PERSON and not any(
            person.nachname == customer.nachname and person.anrede in (None, customer.anrede)
            for person in listed
        )
    known = {(person.vorname, person.nachname) for person in listed}
    return any((name, customer.nachname) not in known for name in split_names(customer.vorname))


def unprinted_fields(customer: Customer) -> tuple[str, ...]:
    """Return the customer's name fields that are given but have no place in a contract."""
    named = persons(customer)
    born = () if customer.is_firm else (person.geburtsdatum for person in named)
    whole_name = " ".join((organisation_name(customer) or "", *map(full_name, named)))
    is_printed = {
        "titel": (customer.titel or "") in whole_name,
        "vorname": all(name in whole_name for name in split_names(customer.vorname)),
        "nachname": (customer.nachname or "") in whole_name,
        "geburtsdatum": not customer.geburtsdatum or customer.geburtsdatum in born,
    }
    return tuple(name for name, printed in is_printed.items() if not printed)


def is_named_by_surname(customer: Customer) -> bool:
    """Tell whether the name fields hold the name of a firm or a community, not of a person."""
    if customer.firma:
        return False
    return customer.anrede == "Firma" or (customer.anrede in COMMUNITIES and not customer.vorname)


def organisation_name(customer: Customer) -> str | None:
    """Return the name of the firm or the community, if the customer is one."""
    if customer.firma:
        return customer.firma
    if customer.anrede == "Firma":
        return full_name(customer) or None
    if customer.anrede in COMMUNITIES and (customer.nachname or customer.personen):
        is_repeated = str(customer.anrede) in (customer.nachname or "")
        return _join_words(None if is_repeated else customer.anrede, customer.nachname)
    return None


def are_several(customer: Customer) -> bool:
    if customer.is_firm:
        return False
    return customer.anrede in GROUP_FORMS or len(persons(customer)) > 1


def customer_name(customer: Customer) -> str | None:
    if body := organisation_name(customer):
        return body
    if customer.personen:
        return join_words(map(full_name, persons(customer)))
    if not customer.nachname:
        return None
    return _join_words(
        customer.anrede if customer.anrede in GROUP_FORMS else None, full_name(customer)
    )


def representative(customer: Customer) -> str | None:
    """Name the customer's representative, as after "vertreten durch"."""
    named = persons(customer) if customer.is_firm else ()
    return customer.vertreter or join_words(map(addressed_name, named)) or None


def signer_names(customer: Customer) -> tuple[str, ...]:
    """Return the name below each of the customer's signature lines, or "" if it is unknown."""
    named = persons(customer)
    if customer.is_firm or (customer.vertreter and not customer.personen):
        return (customer_name(customer) or "",)
    names = tuple(map(full_name, named))
    if are_several(customer) and len(names) < 2:
        return (names[0] if named and named[0].vorname else "", "")
    return names or ("",)


def salutation(customer: Customer) -> str:
    """Write a letter's salutation, without the comma. No gender is inferred from a name."""
    named = persons(customer)
    if customer.briefanrede:
        return customer.briefanrede.rstrip(",! ")
    if 0 < len(named) <= 3 and all(p.anrede in ("Herr", "Frau") and p.nachname for p in named):
        return capitalize(", ".join(_greeting(str(p.anrede), p) for p in named))
    if customer.nachname and not customer.personen and not customer.is_firm:
        if customer.anrede in ("Eheleute", "Familie"):
            return f"Sehr geehrte {customer.anrede} {customer.nachname}"
        if customer.anrede in COUPLES:
            return f"Sehr geehrte Frau {customer.nachname}, sehr geehrter Herr {customer.nachname}"
    if organisation_name(customer) or not 0 < len(named) <= 3:
        return "Sehr geehrte Damen und Herren"
    return f"Guten Tag {customer_name(customer)}"


def _greeting(form: str, person: Person) -> str:
    titles = dict.fromkeys(_SPOKEN_TITLE.findall(person.titel or ""))
    return _join_words("sehr geehrte" + "r" * (form == "Herr"), form, *titles, person.nachname)


def place_of(address: Address) -> str:
    return _join_words(address.plz, address.ort)


def one_line_address(address: Address) -> str:
    country = None if address.land == GERMANY else get_country_name(address.land)
    return ", ".join(filter(None, (address.strasse, place_of(address), country)))


def postal_lines(customer: Customer) -> list[str]:
    """Write the recipient of a letter by DIN 5008, in at most six lines."""
    box = customer.postfach
    street = (box if not box[0].isdigit() else f"Postfach {box}") if box else customer.strasse
    if customer.land == GERMANY:
        address = [street, place_of(customer)]
    else:
        address = [street, place_of(customer).upper(), get_country_name(customer.land).upper()]
    body, named = organisation_name(customer), persons(customer)
    if body or customer.personen:
        head = [line for line in (body, customer.zusatz) if line]
        people = list(map(addressed_name, named))
        room = ADDRESS_LINES - len(address) - len(head)
        if len(people) > room:
            people = [*people[: room - 1], f"{people[room - 1]} u. a."]
        names: list[str | None] = [*head, *people] if body else [*people, *head]
    else:
        names = [_form_after_preposition(customer), full_name(customer), customer.zusatz]
    return [line for line in (*names, *address) if line]


def _form_after_preposition(person: Person) -> str | None:
    if person.anrede in (None, "Divers", "Firma"):
        return None
    return str(person.anrede).replace("Herr", "Herrn")


def _join_words(*words: str | None) -> str:
    return " ".join(filter(None, words))
