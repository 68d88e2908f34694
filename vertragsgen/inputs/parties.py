"""The models of the customer and the supplier."""

import re
from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import (
    Field,
    PlainValidator,
    ValidationInfo,
    WithJsonSchema,
    field_validator,
    model_validator,
)

from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.inputs.fields import TEXT_SCHEMA, Date, Text, YesNo, read_choice, read_text
from vertragsgen.inputs.identifiers import GERMANY, Country, CreditorId, Email, Iban
from vertragsgen.inputs.validation import Model

COUPLES = ("Eheleute", "Herr und Frau", "Frau und Herr")
COMMUNITIES = ("Erbengemeinschaft", "Grundstücksgemeinschaft")
GROUP_FORMS = (*COUPLES, "Familie", *COMMUNITIES)
FORMS_OF_ADDRESS = ("Herr", "Frau", "Divers", "Firma", *GROUP_FORMS)
_OTHER_SPELLINGS = {
    "herrn": "Herr",
    "hr.": "Herr",
    "fr.": "Frau",
    "fa.": "Firma",
    "fam.": "Familie",
    "ehepaar": "Eheleute",
    "herrn und frau": "Herr und Frau",
    "frau und herrn": "Frau und Herr",
}
_NAME_FIELDS = ("titel", "vorname", "nachname", "firma", "zusatz", "vertreter")


def _read_form_of_address(given: object) -> str:
    word = read_text(given)
    return _OTHER_SPELLINGS.get(word.lower()) or read_choice(word, FORMS_OF_ADDRESS)


def _is_dash(given: object) -> bool:
    return isinstance(given, str) and not given.strip(" -–—./")


def _is_empty_person(person: object) -> bool:
    return isinstance(person, Mapping) and bool(person) and all(map(_is_dash, person.values()))


FormOfAddress = Annotated[
    str,
    PlainValidator(_read_form_of_address),
    WithJsonSchema(TEXT_SCHEMA | {"examples": list(FORMS_OF_ADDRESS)}),
]


class Address(Model):
    land: Country = Field(default=GERMANY, description="Land")
    strasse: Text | None = Field(default=None, description="Straße und Hausnummer")
    plz: Text | None = Field(default=None, description="Postleitzahl")
    ort: Text | None = Field(default=None, description="Ort")

    @field_validator("plz")
    @classmethod
    def _check_postcode(cls, plz: str, info: ValidationInfo) -> str:
        if info.data.get("land") != GERMANY:
            return plz
        digits = re.sub(r"^DE?[- ]", "", plz)
        if re.fullmatch(r"(?!00)[0-9]{5}", digits):
            return digits
        mend = "Geben Sie fünf Ziffern an, oder für das Ausland auch das Feld „land“."
        if re.fullmatch(r"[1-9][0-9]{3}", digits):
            mend = f'Fehlt die führende Null ("0{digits}")? {mend}'
        raise BadValueError(f"{quoted(plz)} ist keine deutsche Postleitzahl.", mend, "plz")


class Person(Model):
    anrede: FormOfAddress | None = Field(default=None, description="Anrede")
    titel: Text | None = Field(default=None, description="Titel")
    vorname: Text | None = Field(default=None, description="Vorname")
    nachname: Text | None = Field(default=None, description="Nachname")
    geburtsdatum: Date | None = Field(default=None, description="Geburtsdatum")

    @model_validator(mode="before")
    @classmethod
    def _drop_dashes(cls, data: Any) -> Any:
        """Drop names that are only a dash. As a firm's name, one would cost consumer rights."""
        if not isinstance(data, Mapping):
            return data
        dashed = [name for name in _NAME_FIELDS if _is_dash(data.get(name))]
        return {key: v for key, v in data.items() if key not in dashed} if dashed else data


class Customer(Address, Person):
    """One person, several, or a firm. Beside a firm, a person's name is its representative's."""

    firma: Text | None = Field(default=None, description="Name der Firma oder Körperschaft")
    zusatz: Text | None = Field(default=None, description="Zweite Namenszeile")
    personen: tuple[Person, ...] = Field(
        default=(), max_length=50, description="Mehrere Personen, die alle unterschreiben"
    )
    vertreter: Text | None = Field(default=None, description="Wer den Kunden vertritt")
    verbraucher: YesNo | None = Field(
        default=None, description="Verbraucher; ohne Firma vorgegeben"
    )
    kundennummer: Text | None = Field(default=None, description="Kundennummer")
    postfach: Text | None = Field(default=None, description="Postfach für Briefe")
    briefanrede: Text | None = Field(default=None, description="Eigene Anrede für Briefe")
    telefon: Text | None = Field(default=None, description="Telefon")
    email: Email | None = Field(default=None, description="E-Mail-Adresse")
    iban: Iban | None = Field(default=None, description="IBAN für die Lastschrift")
    kontoinhaber: Text | None = Field(default=None, description="Kontoinhaber")

    @field_validator("personen", mode="before")
    @classmethod
    def _drop_empty_persons(cls, given: Any) -> Any:
        """Drop trailing persons of only dashes, who would sign with the customer's surname."""
        people = list(given) if isinstance(given, list | tuple) else given
        while isinstance(people, list) and people and _is_empty_person(people[-1]):
            people.pop()
        return people

    @property
    def is_firm(self) -> bool:
        return bool(self.firma) or self.anrede == "Firma"

    @property
    def is_consumer(self) -> bool:
        return not self.is_firm if self.verbraucher is None else self.verbraucher


class Company(Address):
    firma: Text = Field(description="Name mit Rechtsform")
    strasse: Text = Field(description="Straße und Hausnummer")
    plz: Text = Field(description="Postleitzahl")
    ort: Text = Field(description="Ort")
    kurzname: Text | None = Field(default=None, description="Kurzname")
    vertreter: Text | None = Field(default=None, description="Wer das Unternehmen vertritt")
    registereintrag: Text | None = Field(
        default=None, alias="register", description="Registergericht und Nummer"
    )
    telefon: Text | None = Field(default=None, description="Telefon")
    email: Email | None = Field(default=None, description="E-Mail-Adresse")


class Supplier(Company):
    internet: Text | None = Field(default=None, description="Internetadresse")
    glaeubiger_id: CreditorId | None = Field(
        default=None, description="Gläubiger-Identifikationsnummer"
    )
    iban: Iban | None = Field(default=None, description="IBAN")
    weitere: tuple[Company, ...] = Field(
        default=(), description="Wer auf dieser Seite mit unterschreibt"
    )
