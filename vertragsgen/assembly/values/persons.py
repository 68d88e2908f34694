"""The single parts of a customer's name, and the dates of birth, as values."""

from collections.abc import Callable, Sequence
from functools import partial

from vertragsgen.assembly import people
from vertragsgen.assembly.values.value import Absent, Value, date_value, text_value
from vertragsgen.findings import Finding
from vertragsgen.german.text import join_words
from vertragsgen.inputs.parties import Customer, Person
from vertragsgen.inputs.validation import get_fields, missing_field

_NUMBERED_PERSONS = 4
_OMITTED = Absent(is_omitted=True)


def _read_part(person: Person, name: str, path: str) -> Value | Absent:
    given = getattr(person, name)
    if name == "geburtsdatum":
        return date_value(given) if given else Absent()
    if given:
        return text_value(given, path)
    return _OMITTED if name in ("anrede", "titel", "zusatz") else _report_missing(path)


def _report_missing(path: str) -> Absent:
    meaning = get_fields(Customer)[path.rpartition(".")[2]].description or ""
    mend = f"Tragen Sie es ein, oder stellen Sie den Text unter „wenn {path}“."
    return Absent((missing_field(path, meaning, mend),))


def _list_persons(customer: Customer) -> Sequence[Person]:
    """List who is named. Beside a firm these are its representatives, whose age does not count."""
    named = people.persons(customer)
    if customer.is_firm:
        return [person.model_copy(update={"geburtsdatum": None}) for person in named]
    return named


def _read_numbered(number: int, name: str, customer: Customer) -> Value | Absent:
    path, named = f"kunde.personen.{number}.{name}", _list_persons(customer)
    return _read_part(named[number - 1] if number <= len(named) else Person(), name, path)


def _read_of_all(name: str, customer: Customer) -> Value | Absent:
    """Read a part of everyone who is named, as in "Erika und Max"."""
    path = f"kunde.{name}"
    values = [_read_part(person, name, path) for person in _list_persons(customer)]
    given = [value for value in values if isinstance(value, Value)]
    if not values or len(given) < len(values):
        # The others' values would pass for everyone's.
        return Absent() if name == "geburtsdatum" else _report_missing(path)
    if len(given) == 1 or (name == "nachname" and len({value.text for value in given}) == 1):
        return given[0]
    if name == "nachname":
        # After the first names, two surnames would read like those of one family.
        text = "Der Text druckt einen einzigen Nachnamen, die Kunden haben aber verschiedene."
        mend = "Drucken Sie {{ kunde.name }}, oder jede Person mit {{ kunde.personen.1.nachname }}."
        return Absent((Finding("wert-passt-nicht", text, mend),))
    return Value(join_words(value.text for value in given), field=path)


def _read_title(customer: Customer) -> Value | Absent:
    """Read the title that stands before the first name of the first person."""
    return _read_part((_list_persons(customer) or [customer])[0], "titel", "kunde.titel")


def _read_firm(customer: Customer) -> Value | Absent:
    name = people.organisation_name(customer)
    return text_value(name, "kunde.firma") if name else _report_missing("kunde.firma")


def _read_names(customer: Customer) -> Value | Absent:
    names = join_words(map(people.full_name, people.persons(customer)))
    return text_value(names, "kunde.personen") if names else _report_missing("kunde.personen")


PERSON_READERS: dict[str, Callable[[Customer], Value | Absent]] = {
    "kunde.anrede": partial(_read_part, name="anrede", path="kunde.anrede"),
    "kunde.titel": _read_title,
    **{f"kunde.{n}": partial(_read_of_all, n) for n in ("vorname", "nachname", "geburtsdatum")},
    "kunde.firma": _read_firm,
    "kunde.zusatz": partial(_read_part, name="zusatz", path="kunde.zusatz"),
    "kunde.personen": _read_names,
    **{
        f"kunde.personen.{number}.{name}": partial(_read_numbered, number, name)
        for number in range(1, _NUMBERED_PERSONS + 1)
        for name in get_fields(Person)
    },
}
"""The function that reads each of these paths from a customer."""
